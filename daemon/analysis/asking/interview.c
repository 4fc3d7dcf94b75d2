#include "analysis/asking/interview.h"

#include <math.h>

#include "analysis/asking/sitting.h"
#include "analysis/asking/stake.h"
#include "analysis/fixes/amend.h"
#include "analysis/fixes/remedy.h"
#include "analysis/usage.h"
#include "analysis/wording.h"

enum { MOST_RETRACTIONS_OFFERED = 6 };

Standpoint sitting_next(const Sitting *sitting) {
  Standpoint next = sitting->now;
  next.correcting = false;
  next.disputed = 0;
  next.note = (Text){0};
  return next;
}

void sitting_add_reply(Sitting *sitting, ScreenReply reply, Standpoint next) {
  Arena *arena = sitting->arena;
  reply.next = (Interview){next, sitting->latest};
  if (reply.kind != REPLY_NONE && reply.kind != REPLY_BACK && reply.kind != REPLY_DISPUTE) {
    Patch patch = patch_of(arena, sitting->source->tree.text, &reply.edits);
    bool answers =
        reply.kind == REPLY_OUTPUT || reply.kind == REPLY_REJECT || reply.kind == REPLY_READING;
    Turn turn = {sitting_next(sitting), patch_reversed(arena, &patch), answers && patch.count,
                 sitting->latest};
    reply.next.latest = ARENA_COPY(arena, &turn, 1);
  }
  ARRAY_PUSH(arena, &sitting->screen.replies, reply);
}

static void add_undo(Sitting *sitting) {
  const Turn *turn = sitting->latest;
  if (!turn)
    return;
  bool clashes = sitting->screen.kind == SCREEN_CONFLICT && turn->is_answer;
  ScreenReply reply = {REPLY_UNDO, clashes ? "Take the answer back" : UNDO_TITLE,
                       .next = {turn->before, turn->earlier}};
  if (!patch_edits(sitting->arena, &sitting->source->tree, &turn->undoing, &reply.edits)) {
    script_leave(&reply.next.now);
    reply.next.now.note = text_of("What that reply wrote was edited meanwhile, so it stays.");
  }
  ARRAY_PUSH(sitting->arena, &sitting->screen.replies, reply);
}

static void add_unskip(Sitting *sitting) {
  const Source *source = sitting->source;
  if (source->skip_lines.count == 0)
    return;
  Amendment amendment = {.arena = sitting->arena, .source = source};
  for (size_t at = 0; at < source->skip_lines.count; at++)
    amend_restate(&amendment, &source->tree.lines.items[source->skip_lines.items[at]], text_of(""));
  sitting_add_reply(sitting,
                    (ScreenReply){REPLY_UNSKIP, "Ask the skipped questions again",
                                  .edits = amend_finish(&amendment)},
                    sitting_next(sitting));
}

static void tell(Sitting *sitting, ScreenKind kind, const char *heading, const char *message) {
  sitting->screen.kind = kind;
  sitting->screen.heading = heading;
  sitting->screen.message = message;
}

static void show_conflict(Sitting *sitting) {
  Arena *arena = sitting->arena;
  Standpoint *now = &sitting->now;
  if ((now->rechecking || now->stage == STAGE_CONFIRMING) && sitting_recheck(sitting))
    return;
  script_leave(now);
  Remedy remedy = remedy_find(arena, sitting->source, sitting->settings->effort);
  tell(sitting, SCREEN_CONFLICT, "The answers clash",
       arena_format(arena, "No candidate agrees with all the answers. %s", remedy.message));
  Standpoint next = sitting_next(sitting);
  if (remedy.addition.title)
    sitting_add_reply(
        sitting, (ScreenReply){REPLY_REPAIR, remedy.addition.title, .edits = remedy.addition.edits},
        next);
  const Indices *blamed = &remedy.blame.answers;
  for (size_t at = 0; at < blamed->count && at < MOST_RETRACTIONS_OFFERED; at++) {
    Action retraction = remedy_retraction(arena, sitting->source, blamed->items[at]);
    sitting_add_reply(
        sitting, (ScreenReply){REPLY_RETRACT, retraction.title, .edits = retraction.edits}, next);
  }
  next.rechecking = true;
  if (sitting_next_suspect(sitting))
    sitting_add_reply(
        sitting, (ScreenReply){REPLY_CONFIRM, .title = "Ask the clashing answers again"}, next);
}

static void show_offer(Sitting *sitting) {
  tell(sitting, SCREEN_OFFER, "Resolved",
       "The model is resolved, but one wrong answer could have gone unnoticed. Cross-check it with "
       "new scenarios?");
  Standpoint next = sitting_next(sitting);
  next.stage = STAGE_CONFIRMING;
  sitting_add_reply(sitting, (ScreenReply){REPLY_CONFIRM, .title = "Cross-check"}, next);
  next.stage = STAGE_FINISHED;
  sitting_add_reply(sitting, (ScreenReply){REPLY_FINISH, .title = "Finish"}, next);
}

static void show_resolved(Sitting *sitting) {
  Arena *arena = sitting->arena;
  Stage stage = sitting->now.stage;
  // Cross-checks are about the whole model, as is all that they bring to light.
  sitting->now.line_number = 0;
  sitting->now.line_answered = false;
  if (stage == STAGE_CONFIRMING && sitting_cross_check(sitting))
    return;
  script_leave(&sitting->now);
  const char *reason = sitting->screen.found.reason;
  if (stage != STAGE_FINISHED &&
      engine_confirmation(arena, sitting->engine).confirmed == CERTAINTY_YES) {
    tell(sitting, SCREEN_DONE, "Confirmed",
         arena_format(arena, "%s. It is confirmed: it rests on no single answer.", reason));
  } else if (stage == STAGE_ASKING) {
    show_offer(sitting);
  } else if (stage == STAGE_FINISHED) {
    tell(sitting, SCREEN_DONE, "Resolved", reason);
  } else {
    sitting->screen.unconfirmed = true;
    tell(sitting, SCREEN_DONE, "Resolved",
         "The model is resolved but not confirmed, and no further cross-check was found.");
    add_unskip(sitting);
  }
}

static void show_progress(Sitting *sitting, const Usage *usage) {
  Arena *arena = sitting->arena;
  DoubtCount doubts = doubts_settled(sitting->source, usage);
  size_t left = (size_t)round(sitting->screen.found.prompts_left);
  Buffer text = {.arena = arena};
  buffer_format(&text, "%zu of %s settled", doubts.settled, counted(arena, doubts.total, "doubt"));
  if (left)
    buffer_format(&text, ", about %s left", counted(arena, left, "prompt"));
  sitting->screen.progress =
      (ScreenProgress){doubts.settled, doubts.total, left, buffer_text(&text).bytes};
}

static void show_question(Sitting *sitting) {
  Arena *arena = sitting->arena;
  const Question *question = &sitting->screen.found.question;
  Walk walk = walk_start(arena, question);
  script_follow(arena, &sitting->source->named.names, (Script){.test = question->test},
                &sitting->now);
  sitting_ask(sitting, &(Prompt){test_prefix(question->test, walk.step + 1), walk.outputs,
                                 walk_plausible_outputs(arena, &walk),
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
static const Line *find_line(Sitting *sitting) {
  const Tree *tree = &sitting->source->tree;
  Standpoint *now = &sitting->now;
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

static QuestionResult question_on_line(Sitting *sitting) {
  if (sitting->now.line_answered)
    return (QuestionResult){.status = STATUS_UNDECIDED, .reason = "The test is answered."};
  const InterviewSettings *settings = sitting->settings;
  QuestionResult found = line_question(sitting->arena, sitting->source, settings->effort,
                                       &settings->policy, sitting->line);
  if (!sitting->line && sitting->now.statement.length)
    found.reason = "The line that was asked about has changed.";
  return found;
}

// The rest of a test that the strategy chose in advance. It has no options if none is in doubt.
static Question question_followed(const Sitting *sitting) {
  Script script = script_followed(sitting->arena, sitting->source, &sitting->now);
  if (script.test.length == 0 || script.outputs)
    return (Question){0};
  Partition rest = engine_partition(sitting->arena, sitting->engine, script.test, OPTIONS_MOST);
  if (rest.truncated || rest.question.options.count < 2)
    return (Question){0};
  engine_count_options(sitting->arena, sitting->engine, &rest.question);
  return rest.question;
}

static QuestionResult find_question(Sitting *sitting) {
  Arena *arena = sitting->arena;
  Count count = sitting->screen.count;
  Question followed = question_followed(sitting);
  if (!sitting->now.line_number) {
    QuestionResult found =
        questions_next_from(arena, sitting->engine, &sitting->settings->policy, count);
    if (followed.options.count && found.status == STATUS_OPEN)
      found.question = followed;
    return found;
  }
  sitting->line = sitting->now.line_answered ? NULL : find_line(sitting);
  if (followed.options.count)
    return (QuestionResult){.status = STATUS_OPEN, .question = followed};
  QuestionResult found = question_on_line(sitting);
  if (found.question.options.count)
    return found;
  // A line with nothing to ask says nothing of the whole model.
  found.status = engine_decide(arena, sitting->engine).status;
  if (found.status == STATUS_RESOLVED)
    return questions_none(arena, found.status, count);
  return found;
}

static void show_model(Sitting *sitting) {
  Arena *arena = sitting->arena;
  Screen *screen = &sitting->screen;
  sitting->engine = engine_open(arena, &sitting->source->named.model, sitting->settings->effort);
  Census census = usage_census(arena, sitting->source, sitting->engine, PRECISION_QUICK);
  screen->count = census.count;
  screen->found = find_question(sitting);
  if (screen->found.status == STATUS_CONFLICT) {
    show_conflict(sitting);
    return;
  }
  sitting->now.rechecking = false;
  sitting->now.upheld = (Text){0};
  if (screen->found.status == STATUS_OPEN && census.usage)
    show_progress(sitting, census.usage);
  if (screen->found.status == STATUS_RESOLVED) {
    show_resolved(sitting);
  } else if (screen->found.question.options.count) {
    show_question(sitting);
  } else {
    tell(sitting, sitting->now.line_number ? SCREEN_DONE : SCREEN_OBSTACLE, "Nothing to ask",
         screen->found.reason);
    if (!sitting->now.line_answered)
      add_unskip(sitting);
  }
}

Screen interview_screen(Arena *arena, const Source *source, const Interview *interview,
                        const InterviewSettings *settings) {
  Sitting sitting = {arena, source, settings, .now = interview->now, .latest = interview->latest};
  Screen *screen = &sitting.screen;
  if (settings->confirms && sitting.now.stage == STAGE_ASKING)
    sitting.now.stage = STAGE_CONFIRMING;
  if (sitting.now.note.length)
    screen->note = arena_string(arena, sitting.now.note.bytes, sitting.now.note.length);
  if (source->valid) {
    show_model(&sitting);
  } else {
    screen->found = questions_none(arena, STATUS_INVALID, (Count){0});
    tell(&sitting, SCREEN_OBSTACLE, "Nothing to ask", screen->found.reason);
  }
  if (screen->kind != SCREEN_CORRECTION)
    add_undo(&sitting);
  return *screen;
}
