#include "analysis/asking/interview.h"

#include <math.h>

#include "analysis/asking/screen_builder.h"
#include "analysis/asking/stake.h"
#include "analysis/fixes/amend.h"
#include "analysis/fixes/remedy.h"
#include "analysis/usage.h"
#include "analysis/wording.h"

enum { MOST_RETRACTIONS_OFFERED = 6 };

InterviewState screen_next_state(const ScreenBuilder *builder) {
  InterviewState next = builder->now;
  next.correcting = false;
  next.disputed = 0;
  next.note = (Text){0};
  return next;
}

void screen_add_reply(ScreenBuilder *builder, ScreenReply reply, InterviewState next) {
  Arena *arena = builder->arena;
  reply.next = (Interview){next, builder->latest};
  if (reply.kind != REPLY_NONE && reply.kind != REPLY_BACK && reply.kind != REPLY_DISPUTE) {
    Patch patch = patch_of(arena, builder->source->tree.text, &reply.edits);
    bool answers =
        reply.kind == REPLY_OUTPUT || reply.kind == REPLY_REJECT || reply.kind == REPLY_READING;
    Turn turn = {screen_next_state(builder), patch_reversed(arena, &patch), answers && patch.count,
                 builder->latest};
    reply.next.latest = ARENA_COPY(arena, &turn, 1);
  }
  ARRAY_PUSH(arena, &builder->screen.replies, reply);
}

static void add_undo(ScreenBuilder *builder) {
  const Turn *turn = builder->latest;
  if (!turn)
    return;
  bool clashes = builder->screen.kind == SCREEN_CONFLICT && turn->is_answer;
  ScreenReply reply = {REPLY_UNDO, clashes ? "Take the answer back" : UNDO_TITLE,
                       .next = {turn->before, turn->earlier}};
  if (!patch_edits(builder->arena, &builder->source->tree, &turn->undoing, &reply.edits)) {
    scenario_leave(&reply.next.now);
    reply.next.now.note = text_of("What that reply wrote was edited meanwhile, so it stays.");
  }
  ARRAY_PUSH(builder->arena, &builder->screen.replies, reply);
}

static void add_unskip(ScreenBuilder *builder) {
  const Source *source = builder->source;
  if (source->skip_lines.count == 0)
    return;
  Amendment amendment = {.arena = builder->arena, .source = source};
  for (size_t at = 0; at < source->skip_lines.count; at++)
    amend_restate(&amendment, &source->tree.lines.items[source->skip_lines.items[at]], text_of(""));
  screen_add_reply(builder,
                   (ScreenReply){REPLY_UNSKIP, "Ask the skipped questions again",
                                 .edits = amend_finish(&amendment)},
                   screen_next_state(builder));
}

static void tell(ScreenBuilder *builder, ScreenKind kind, const char *heading,
                 const char *message) {
  builder->screen.kind = kind;
  builder->screen.heading = heading;
  builder->screen.message = message;
}

static void show_conflict(ScreenBuilder *builder) {
  Arena *arena = builder->arena;
  InterviewState *now = &builder->now;
  if ((now->rechecking || now->stage == INTERVIEW_CONFIRMING) && screen_recheck(builder))
    return;
  scenario_leave(now);
  Remedy remedy = remedy_find(arena, builder->source, builder->settings->effort);
  tell(builder, SCREEN_CONFLICT, "The answers clash",
       arena_format(arena, "No candidate agrees with all the answers. %s", remedy.message));
  InterviewState next = screen_next_state(builder);
  if (remedy.addition.title)
    screen_add_reply(
        builder, (ScreenReply){REPLY_REPAIR, remedy.addition.title, .edits = remedy.addition.edits},
        next);
  const Indices *blamed = &remedy.blame.answers;
  for (size_t at = 0; at < blamed->count && at < MOST_RETRACTIONS_OFFERED; at++) {
    Action retraction = remedy_retraction(arena, builder->source, blamed->items[at]);
    screen_add_reply(
        builder, (ScreenReply){REPLY_RETRACT, retraction.title, .edits = retraction.edits}, next);
  }
  next.rechecking = true;
  if (screen_next_suspect(builder))
    screen_add_reply(builder,
                     (ScreenReply){REPLY_CONFIRM, .title = "Ask the clashing answers again"}, next);
}

static void show_offer(ScreenBuilder *builder) {
  tell(builder, SCREEN_OFFER, "Resolved",
       "The model is resolved, but one wrong answer could have gone unnoticed. Cross-check it?");
  InterviewState next = screen_next_state(builder);
  next.stage = INTERVIEW_CONFIRMING;
  screen_add_reply(builder, (ScreenReply){REPLY_CONFIRM, .title = "Cross-check"}, next);
  next.stage = INTERVIEW_FINISHED;
  screen_add_reply(builder, (ScreenReply){REPLY_FINISH, .title = "Finish"}, next);
}

static void show_resolved(ScreenBuilder *builder) {
  Arena *arena = builder->arena;
  InterviewStage stage = builder->now.stage;
  // Cross-checks are about the whole model, as is all that they bring to light.
  builder->now.line_number = 0;
  builder->now.line_answered = false;
  if (stage == INTERVIEW_CONFIRMING && screen_cross_check(builder))
    return;
  scenario_leave(&builder->now);
  const char *reason = builder->screen.found.reason;
  if (stage != INTERVIEW_FINISHED &&
      engine_confirmation(arena, builder->engine).confirmed == CERTAINTY_YES) {
    tell(builder, SCREEN_DONE, "Confirmed",
         arena_format(arena, "%s. It is confirmed: it rests on no single answer.", reason));
  } else if (stage == INTERVIEW_ASKING) {
    show_offer(builder);
  } else if (stage == INTERVIEW_FINISHED) {
    tell(builder, SCREEN_DONE, "Resolved", reason);
  } else {
    builder->screen.unconfirmed = true;
    tell(builder, SCREEN_DONE, "Resolved",
         "The model is resolved but not confirmed, and no further cross-check was found.");
    add_unskip(builder);
  }
}

static void show_progress(ScreenBuilder *builder, const Usage *usage) {
  Arena *arena = builder->arena;
  DoubtCount doubts = doubts_settled(builder->source, usage);
  size_t left = (size_t)round(builder->screen.found.prompts_left);
  Buffer text = {.arena = arena};
  buffer_format(&text, "%zu of %s settled", doubts.settled, counted(arena, doubts.total, "doubt"));
  if (left)
    buffer_format(&text, ", about %s left", counted(arena, left, "prompt"));
  builder->screen.progress =
      (ScreenProgress){doubts.settled, doubts.total, left, buffer_text(&text).bytes};
}

static void show_question(ScreenBuilder *builder) {
  Arena *arena = builder->arena;
  const Question *question = &builder->screen.found.question;
  QuestionWalk walk = question_walk_start(arena, question);
  scenario_follow(arena, &builder->source->named.names, (Scenario){.test = question->test},
                  &builder->now);
  screen_ask(builder, &(Prompt){test_prefix(question->test, walk.step + 1), walk.outputs,
                                question_walk_plausible_outputs(arena, &walk),
                                .is_last = walk.step + 1 == question->test.length});
}

static uint32_t line_count(const Tree *tree, const Line *line) {
  uint32_t count = 1;
  for (uint32_t at = line->span.start; at < line->span.end; at++)
    count += tree->text.bytes[at] == '\n' ||
             (tree->text.bytes[at] == '\r' && tree->text.bytes[at + 1] != '\n');
  return count;
}

// NULL if the line is blank or gone.
static const Line *find_line(ScreenBuilder *builder) {
  const Tree *tree = &builder->source->tree;
  InterviewState *now = &builder->now;
  const Line *found = NULL;
  for (size_t at = 0; at < tree->lines.count; at++) {
    const Line *line = &tree->lines.items[at];
    Text statement = span_text(tree->text, line->span);
    bool is_there = line->number <= now->line_number &&
                    now->line_number < line->number + line_count(tree, line);
    if (now->statement.length ? text_equal(statement, now->statement) && (is_there || !found)
                              : is_there)
      found = line;
  }
  if (found)
    now->statement = span_text(tree->text, found->span);
  return found;
}

static QuestionResult question_on_line(ScreenBuilder *builder) {
  if (builder->now.line_answered)
    return (QuestionResult){.status = STATUS_UNDECIDED, .reason = "The test is answered."};
  const InterviewSettings *settings = builder->settings;
  QuestionResult found = line_question(builder->arena, builder->source, settings->effort,
                                       &settings->policy, builder->line);
  if (!builder->line && builder->now.statement.length)
    found.reason = "The line that was asked about has changed.";
  return found;
}

// The rest of a test that the strategy chose in advance. It has no options if none is in doubt.
static Question question_followed(const ScreenBuilder *builder) {
  Scenario scenario = scenario_followed(builder->arena, builder->source, &builder->now);
  if (scenario.test.length == 0 || scenario.outputs)
    return (Question){0};
  Partition rest = engine_partition(builder->arena, builder->engine, scenario.test, OPTIONS_MOST);
  if (rest.truncated || rest.question.options.count < 2)
    return (Question){0};
  engine_count_options(builder->arena, builder->engine, &rest.question);
  return rest.question;
}

static QuestionResult find_question(ScreenBuilder *builder) {
  Arena *arena = builder->arena;
  Count count = builder->screen.count;
  Question followed = question_followed(builder);
  if (!builder->now.line_number) {
    QuestionResult found =
        questions_next_from(arena, builder->engine, &builder->settings->policy, count);
    if (followed.options.count && found.status == STATUS_OPEN)
      found.question = followed;
    return found;
  }
  builder->line = builder->now.line_answered ? NULL : find_line(builder);
  if (followed.options.count)
    return (QuestionResult){.status = STATUS_OPEN, .question = followed};
  QuestionResult found = question_on_line(builder);
  if (found.question.options.count)
    return found;
  // A line with nothing to ask says nothing of the whole model.
  found.status = engine_decide(arena, builder->engine).status;
  if (found.status == STATUS_RESOLVED)
    return questions_none(arena, found.status, count);
  return found;
}

static void show_model(ScreenBuilder *builder) {
  Arena *arena = builder->arena;
  Screen *screen = &builder->screen;
  builder->engine = engine_open(arena, &builder->source->named.model, builder->settings->effort);
  Census census = usage_census(arena, builder->source, builder->engine, PRECISION_QUICK);
  screen->count = census.count;
  screen->found = find_question(builder);
  if (screen->found.status == STATUS_CONFLICT) {
    show_conflict(builder);
    return;
  }
  builder->now.rechecking = false;
  builder->now.upheld = (Text){0};
  if (screen->found.status == STATUS_OPEN && census.usage)
    show_progress(builder, census.usage);
  if (screen->found.status == STATUS_RESOLVED) {
    show_resolved(builder);
  } else if (screen->found.question.options.count) {
    show_question(builder);
  } else {
    tell(builder, builder->now.line_number ? SCREEN_DONE : SCREEN_OBSTACLE, "Nothing to ask",
         screen->found.reason);
    if (!builder->now.line_answered)
      add_unskip(builder);
  }
}

Screen interview_screen(Arena *arena, const Source *source, const Interview *interview,
                        const InterviewSettings *settings) {
  ScreenBuilder builder = {arena, source, settings, .now = interview->now,
                           .latest = interview->latest};
  Screen *screen = &builder.screen;
  if (settings->confirms && builder.now.stage == INTERVIEW_ASKING)
    builder.now.stage = INTERVIEW_CONFIRMING;
  if (builder.now.note.length)
    screen->note = arena_string(arena, builder.now.note.bytes, builder.now.note.length);
  if (source->valid) {
    show_model(&builder);
  } else {
    screen->found = questions_none(arena, STATUS_INVALID, (Count){0});
    tell(&builder, SCREEN_OBSTACLE, "Nothing to ask", screen->found.reason);
  }
  if (screen->kind != SCREEN_CORRECTION)
    add_undo(&builder);
  return *screen;
}
