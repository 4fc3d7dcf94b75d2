#include "analysis/findings.h"

#include "analysis/fixes/remedy.h"
#include "analysis/wording.h"
#include "model/contradiction.h"
#include "syntax/marks.h"
#include "syntax/print.h"
#include "syntax/suggest.h"

enum { MOST_LINES_SHOWN = 6, MOST_ALTERNATIVES_SHOWN = 4 };

// A mistyped output is the likeliest cause of an answer that nothing fits.
static void explain_lone_answer(Buffer *text, const Source *source, uint32_t number,
                                Effort effort) {
  const Answer *answer = &source->named.model.answers.items[number];
  const Vocabulary *names = &source->named.names;
  if (answer->verdict == VERDICT_REJECT) {
    buffer_add_string(text, "This rejects a response that the transitions always give.");
    return;
  }
  for (size_t step = 0; step < answer->test.length; step++) {
    uint32_t output = answer->outputs[step];
    if (output == ANY_OUTPUT || !vocabulary_is_foreign(names, output))
      continue;
    Names own = vocabulary_own_outputs(text->arena, names);
    buffer_format(text, "No transition outputs `%s` (step %zu).%s",
                  shown_number(text->arena, &names->outputs, output), step + 1,
                  suggest_sentence(text->arena, &own, names->outputs.texts.items[output]));
    return;
  }
  buffer_add_string(text, "No choice of transitions gives this response");
  uint32_t step = remedy_failing_step(&source->named.model, number, effort);
  if (step != NONE) {
    buffer_format(text, ": it first fails at step %u, `", step + 1);
    show_steps(text, names, (Test){.inputs = answer->test.inputs + step, .length = 1},
               answer->outputs + step);
    buffer_add_byte(text, '`');
  }
  buffer_add_byte(text, '.');
}

static const char *way_out(const Findings *findings, const Indices *blamed) {
  const Answers *all = &findings->source->named.model.answers;
  Answers answers = {0};
  for (size_t at = 0; at < blamed->count; at++)
    ARRAY_PUSH(findings->scratch, &answers, all->items[blamed->items[at]]);
  if (answers_contradict(&answers))
    return blamed->count == 1 ? "No added transition can help, so correct the answer."
                              : "They contradict each other, so no added transition can help. "
                                "Correct one of them.";
  return blamed->count == 1 ? "Correct the answer, or add the transition that the model lacks."
                            : "Correct one of them, or add the transition that the model lacks.";
}

static void name_other_answers(Buffer *text, const Source *source, const Indices *answers,
                               size_t own) {
  size_t others = answers->count - 1;
  buffer_format(text, "No candidate agrees with both this answer and %s ",
                others == 1 ? "the one on line" : "those on lines");
  for (size_t at = 0; at < others && at < MOST_LINES_SHOWN; at++) {
    show_separator(text, at, others, " and ");
    buffer_format(text, "%u", source_answer_line(source, answers->items[at + (at >= own)])->number);
  }
  if (others > MOST_LINES_SHOWN)
    buffer_format(text, " and %zu more", others - MOST_LINES_SHOWN);
  buffer_add_byte(text, '.');
}

void findings_conflict(const Findings *findings, const Blame *blame, Effort effort) {
  const Indices *answers = &blame->answers;
  const char *advice = way_out(findings, answers);
  for (size_t at = 0; at < answers->count; at++) {
    if (!diagnostics_admit(findings->diagnostics, CODE_CONFLICT))
      continue;
    Buffer text = {.arena = findings->scratch};
    if (answers->count == 1)
      explain_lone_answer(&text, findings->source, answers->items[at], effort);
    else
      name_other_answers(&text, findings->source, answers, at);
    diagnostics_add(findings->arena, findings->diagnostics, CODE_CONFLICT,
                    source_answer_line(findings->source, answers->items[at])->span, "%s %s%s",
                    buffer_text(&text).bytes, advice,
                    blame->minimal ? "" : " The work limit came first, so fewer may be to blame.");
  }
}

void findings_ruled_out(const Findings *findings, const Usage *usage) {
  const Source *source = findings->source;
  bool *flagged = ARENA_NEW(findings->scratch, bool, source->spec.mentions.count);
  for (size_t at = 0; at < source->spec.mentions.count; at++)
    flagged[at] = usage[source->spec.mentions.items[at].alternative].standing == STANDING_RULED_OUT;
  Marks marks = marks_find(findings->scratch, source, flagged);
  for (size_t at = 0; at < marks.count; at++)
    if (diagnostics_admit(findings->diagnostics, CODE_RULED_OUT))
      diagnostics_add(findings->arena, findings->diagnostics, CODE_RULED_OUT, marks.items[at].span,
                      "Ruled out%s: no candidate uses %s.",
                      marks.items[at].partial ? " in part" : "",
                      mark_text(findings->scratch, source, &marks.items[at], " or "));
}

// The transitions of one pair that are not ruled out, and how they differ.
typedef struct {
  uint32_t shown[MOST_ALTERNATIVES_SHOWN];
  size_t count;
  bool targets_differ, outputs_differ;
} Doubt;

static Doubt find_doubt(const Machine *machine, const Usage *usage, uint32_t pair) {
  Doubt doubt = {0};
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    if (usage[at].standing == STANDING_RULED_OUT)
      continue;
    if (doubt.count++ < MOST_ALTERNATIVES_SHOWN)
      doubt.shown[doubt.count - 1] = at;
    const Transition *first = &machine->transitions[doubt.shown[0]];
    doubt.targets_differ |= machine->transitions[at].target != first->target;
    doubt.outputs_differ |= machine->transitions[at].output != first->output;
  }
  return doubt;
}

static void name_doubt(Buffer *text, const NamedModel *named, uint32_t pair, const Doubt *doubt) {
  const Machine *machine = &named->model.machine;
  if (pair == machine_start_pair(machine)) {
    buffer_add_string(text, "Uncertain initial state: ");
    return;
  }
  const char *what = doubt->targets_differ ? "target" : "output";
  buffer_format(text, "Uncertain %s for `%s` in state `%s`: ",
                doubt->targets_differ && doubt->outputs_differ ? "target and output" : what,
                shown_number(text->arena, &named->names.inputs, pair % machine->input_count),
                shown_number(text->arena, &named->names.states, pair / machine->input_count));
}

static void list_alternatives(Buffer *text, const NamedModel *named, const Usage *usage,
                              const Doubt *doubt) {
  for (size_t at = 0; at < doubt->count && at < MOST_ALTERNATIVES_SHOWN; at++) {
    const Transition *transition = &named->model.machine.transitions[doubt->shown[at]];
    show_separator(text, at, doubt->count, " or ");
    buffer_add_byte(text, '`');
    if (doubt->targets_differ)
      show_name(text, named->names.states.texts.items[transition->target]);
    if (doubt->targets_differ && doubt->outputs_differ)
      buffer_add_string(text, " / ");
    if (doubt->outputs_differ)
      show_name(text, named->names.outputs.texts.items[transition->output]);
    buffer_add_byte(text, '`');
    const char *share = share_text(text->arena, usage[doubt->shown[at]]);
    if (share)
      buffer_format(text, " (%s)", share);
  }
  if (doubt->count > MOST_ALTERNATIVES_SHOWN)
    buffer_format(text, " or %zu more", doubt->count - MOST_ALTERNATIVES_SHOWN);
}

void findings_uncertain(const Findings *findings, const Usage *usage, Status status) {
  const Source *source = findings->source;
  const Machine *machine = &source->named.model.machine;
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    Doubt doubt = find_doubt(machine, usage, pair);
    if (doubt.count < 2 || !diagnostics_admit(findings->diagnostics, CODE_UNCERTAIN))
      continue;
    Buffer text = {.arena = findings->scratch};
    name_doubt(&text, &source->named, pair, &doubt);
    list_alternatives(&text, &source->named, usage, &doubt);
    const Mention *mention =
        &source->spec.mentions.items[source->spec.alternatives.items[doubt.shown[0]].first_mention];
    diagnostics_add(findings->arena, findings->diagnostics, CODE_UNCERTAIN,
                    source->tree.lines.items[mention->line].span, "%s.%s", buffer_text(&text).bytes,
                    status == STATUS_RESOLVED ? " No test tells the candidates apart." : "");
  }
}
