// Code actions. Editors ask at every move of the cursor, so the engine runs only for lines that it
// could have something to say about.
#include <string.h>

#include "analysis/asking/line_question.h"
#include "analysis/fixes/doubts.h"
#include "analysis/fixes/fixes.h"
#include "protocol/json.h"
#include "server/connection/params.h"
#include "server/handlers/lsp/handlers.h"
#include "server/snapshots/snapshot_json.h"
#include "shapes/shapes.h"

// A selection may hold thousands of diagnostics, and each fix takes a pass over the text.
enum { MOST_DIAGNOSTICS_FIXED = 24 };

typedef struct {
  Request *request;
  Span lines; // The whole lines that the range touches.
  cJSON *list;
} ActionList;

// Kinds form a tree: asking for "quickfix" asks for "quickfix.nfsm.answer" too.
static bool is_wanted(const Request *request, const char *kind) {
  const cJSON *only = json_get(request->params, "context.only");
  const cJSON *item = NULL;
  cJSON_ArrayForEach(item, only) {
    if (!cJSON_IsString(item))
      continue;
    size_t length = strlen(item->valuestring);
    if (strncmp(kind, item->valuestring, length) == 0 &&
        (length == 0 || kind[length] == '\0' || kind[length] == '.'))
      return true;
  }
  return !only || !only->child;
}

static bool touches(const ActionList *offered, Span span) {
  return span.start <= offered->lines.end && span.end >= offered->lines.start;
}

static bool was_passed(const Request *request, Code code) {
  const cJSON *passed = json_get(request->params, "context.diagnostics");
  const cJSON *item = NULL;
  cJSON_ArrayForEach(item, passed) {
    const char *name = json_get_string(item, "code");
    if (name && strcmp(name, code_traits(code)->name) == 0)
      return true;
  }
  return false;
}

// Not every client passes the diagnostics back, so it is those on the lines that count.
static const Diagnostic *find_diagnostic(const ActionList *offered, const Diagnostics *all,
                                         Code code) {
  for (size_t index = 0; index < all->count; index++)
    if (all->items[index].code == code && touches(offered, all->items[index].span))
      return &all->items[index];
  return NULL;
}

// A doubt can rule out a line that has no alternatives, and an assumption can be in conflict.
static bool may_be_ruled_out(const Source *source, const Line *line) {
  return line->kind == LINE_DOUBT || line->kind == LINE_ASSUME ||
         (line->kind == LINE_TRANSITION && source->spec.has_rules);
}

static bool needs_engine(const ActionList *offered) {
  const Source *source = offered->request->source;
  for (size_t index = 0; source->valid && index < source->tree.lines.count; index++) {
    const Line *line = &source->tree.lines.items[index];
    if (touches(offered, line->span) &&
        (index == 0 || line_kind_answers(line->kind) || may_be_ruled_out(source, line) ||
         line_open_choices(offered->request->arena, source, line).count))
      return true;
  }
  return false;
}

// A client that can run no edit from a command is left with the literals.
static bool takes_literals(const Request *request) {
  return request->capabilities.action_literals || !request->capabilities.applies_edits;
}

static cJSON *add_literal(const ActionList *offered, const char *title, const char *kind) {
  cJSON *action = json_object_of("title", cJSON_CreateString(title));
  json_set(action, "kind", cJSON_CreateString(kind));
  cJSON_AddItemToArray(offered->list, action);
  return action;
}

// Returns the literal, or NULL if the client gets a command.
static cJSON *add_edit(const ActionList *offered, const Action *action, const char *kind) {
  Request *request = offered->request;
  cJSON *edit =
      snapshot_workspace_edit(request->job.snapshot, &action->edits, request->capabilities);
  if (takes_literals(request)) {
    cJSON *literal = add_literal(offered, action->title, kind);
    json_set(literal, "edit", edit);
    return literal;
  }
  cJSON_AddItemToArray(offered->list, command_apply(action->title, request->job.snapshot, edit));
  return NULL;
}

// `line` is NULL for the next question.
static void add_ask(const ActionList *offered, const char *title, const Line *line) {
  const Request *request = offered->request;
  const char *kind = line ? KIND_ASK_HERE : KIND_ASK;
  if (!capabilities_allow_interview(request->capabilities) || !is_wanted(request, kind))
    return;
  cJSON *command = command_ask(title, request->job.snapshot, line ? line->number - 1 : NONE);
  if (takes_literals(request))
    json_set(add_literal(offered, title, kind), "command", command);
  else
    cJSON_AddItemToArray(offered->list, command);
}

static void add_fix(const ActionList *offered, const Fix *fix) {
  Request *request = offered->request;
  cJSON *literal = NULL;
  if (!fix->obstacle) {
    literal = add_edit(offered, &fix->action, KIND_FIX);
  } else if (request->capabilities.disabled_actions && takes_literals(request)) {
    literal = add_literal(offered, fix->action.title, KIND_FIX);
    json_set(literal, "disabled", json_object_of("reason", cJSON_CreateString(fix->obstacle)));
  }
  if (literal && fix->preferred && request->capabilities.preferred_actions)
    json_set(literal, "isPreferred", cJSON_CreateTrue());
  if (literal && fix->diagnostic) {
    Diagnostic diagnostic = *fix->diagnostic;
    json_set(literal, "diagnostics",
             shape_diagnostics(snapshot_positions(request->job.snapshot),
                               &(Diagnostics){.items = &diagnostic, .count = 1}));
  }
}

static void add_fixes(const ActionList *offered, const Diagnostics *diagnostics, const Usage *usage,
                      bool writes_oracle) {
  Request *request = offered->request;
  const Source *source = request->source;
  Fixer fixer = {.arena = request->arena,
                 .source = source,
                 .effort = job_effort(&request->job),
                 .usage = usage};
  size_t fixed = 0;
  for (size_t index = 0; index < diagnostics->count && fixed < MOST_DIAGNOSTICS_FIXED &&
                         !job_cancelled(&request->job);
       index++) {
    if (touches(offered, diagnostics->items[index].span))
      fixed += fixes_add(&fixer, &diagnostics->items[index]);
  }
  if (writes_oracle)
    fixes_add_oracle(&fixer);
  for (size_t index = 0; index < fixer.fixes.count; index++)
    add_fix(offered, &fixer.fixes.items[index]);
}

static void add_next_question(const ActionList *offered) {
  Request *request = offered->request;
  Job *job = &request->job;
  bool answers = is_wanted(request, KIND_ANSWER);
  bool interviews = capabilities_allow_interview(request->capabilities);
  if (!answers && !(interviews && is_wanted(request, KIND_ASK)))
    return;
  QuestionPolicy policy = client_settings_policy(job->settings);
  const Question *question =
      &snapshot_next_question(job->snapshot, request->arena, job_effort(job), &policy)->question;
  if (question->options.count == 0 || job_cancelled(job))
    return;
  add_ask(offered, actions_ask_title(request->arena, request->source, question), NULL);
  Actions actions = answers
                        ? actions_answering(request->arena, request->source, question, interviews)
                        : (Actions){0};
  for (size_t index = 0; index < actions.count; index++)
    add_edit(offered, &actions.items[index], KIND_ANSWER);
}

// The question itself is sought only if the user takes up the offer.
static void add_question_here(const ActionList *offered, const Diagnostic *doubt) {
  const Source *source = offered->request->source;
  for (size_t index = 0; source->valid && index < source->tree.lines.count; index++) {
    const Line *line = &source->tree.lines.items[index];
    if (line->kind == LINE_TEST && touches(offered, line->span)) {
      add_ask(offered, "Answer this test", line);
      return;
    }
    if (doubt && line->span.start == doubt->span.start) {
      const char *title = line->kind == LINE_DOUBT ? "Ask about this doubt" : "Ask about this pair";
      add_ask(offered, line->kind == LINE_INITIAL ? "Ask about the initial state" : title, line);
      return;
    }
  }
}

static void add_rewrites(const ActionList *offered, Span range, const Usage *usage) {
  const Request *request = offered->request;
  Actions actions = doubts_actions(request->arena, request->source, usage, range);
  for (size_t index = 0; index < actions.count; index++)
    add_edit(offered, &actions.items[index], KIND_REWRITE);
}

static Span whole_lines(const Positions *positions, Span span) {
  LspPosition start = {position_at(positions, span.start).line, 0};
  LspPosition end = {position_at(positions, span.end).line, SIZE_MAX};
  return (Span){(uint32_t)position_offset(positions, start),
                (uint32_t)position_offset(positions, end)};
}

cJSON *handle_code_action(Request *request) {
  Job *job = &request->job;
  Span range;
  if (!params_span(request, &range))
    return NULL;
  ActionList offered = {request, whole_lines(snapshot_positions(job->snapshot), range), NULL};
  bool fixes = is_wanted(request, KIND_FIX);
  bool rewrites = is_wanted(request, KIND_REWRITE);
  if (!fixes && !rewrites && !is_wanted(request, KIND_ANSWER) && !is_wanted(request, KIND_ASK) &&
      !is_wanted(request, KIND_ASK_HERE))
    return cJSON_CreateArray();
  bool analyses = needs_engine(&offered);
  bool passed_doubt = was_passed(request, CODE_UNCERTAIN) || was_passed(request, CODE_SUMMARY);
  if ((analyses || passed_doubt) && request_move_to_heavy_lane(request))
    return NULL;

  offered.list = cJSON_CreateArray();
  const Analysis *analysis = analyses ? job_analysis(job) : NULL;
  const Diagnostics *diagnostics =
      analysis ? &analysis->diagnostics : &request->source->diagnostics;
  bool resolved = analysis && analysis->status == STATUS_RESOLVED;
  const Diagnostic *doubt = find_diagnostic(&offered, diagnostics, CODE_UNCERTAIN);
  bool invited = doubt || find_diagnostic(&offered, diagnostics, CODE_SUMMARY);
  add_question_here(&offered, resolved ? NULL : doubt);
  if (invited || passed_doubt)
    add_next_question(&offered);
  if (fixes)
    add_fixes(&offered, diagnostics, analysis ? analysis->usage : NULL,
              resolved && (invited || find_diagnostic(&offered, diagnostics, CODE_RULED_OUT)));
  if (rewrites && analysis)
    add_rewrites(&offered, range, analysis->usage);
  return offered.list;
}
