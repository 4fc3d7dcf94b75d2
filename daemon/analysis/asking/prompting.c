// The screens that ask for an output, and what their replies record.
#include "analysis/asking/answer.h"
#include "analysis/asking/rows.h"
#include "analysis/asking/sitting.h"
#include "analysis/asking/stake.h"
#include "analysis/fixes/amend.h"
#include "analysis/wording.h"
#include "syntax/print.h"
#include "syntax/text.h"

// A doubt with more readings than this is quicker to narrow down by outputs.
enum { MOST_READINGS_OFFERED = 8, MOST_STEPS_DISPUTED = 12 };

static const char *safe_text(Arena *arena, Text text) {
  Buffer shown = {.arena = arena};
  show_text(&shown, text);
  return buffer_text(&shown).bytes;
}

static Answer answer_with(Arena *arena, const Prompt *prompt, AnswerKind kind, uint32_t output) {
  uint32_t *outputs = ARENA_COPY(arena, prompt->outputs, prompt->test.length);
  outputs[prompt->test.length - 1] = output;
  return answer_of(kind, prompt->test, outputs);
}

// Where both insert at one place, the first one's text comes first.
static Edits joined(Arena *arena, Edits first, Edits second) {
  Edits edits = {0};
  for (size_t left = 0, right = 0; left < first.count || right < second.count;) {
    bool takes_first =
        right == second.count ||
        (left < first.count && first.items[left].span.start <= second.items[right].span.start);
    Edit edit = takes_first ? first.items[left++] : second.items[right++];
    Edit *last = edits.count ? &edits.items[edits.count - 1] : NULL;
    if (last && last->span.end == edit.span.start) {
      Buffer text = {.arena = arena};
      buffer_add(&text, last->text);
      buffer_add(&text, edit.text);
      *last = (Edit){{last->span.start, edit.span.end}, buffer_text(&text)};
    } else {
      ARRAY_PUSH(arena, &edits, edit);
    }
  }
  return edits;
}

// Whether the interview keeps to a `test` line, and the answer leaves that one response.
static bool settles_test(const Sitting *sitting, const Answer *answer) {
  Test test = line_given_test(sitting->source, sitting->line);
  if (test.length == 0 || answer->test.setting.named || !test_starts_with(test, answer->test))
    return false;
  if (answer->test.length == test.length)
    return true;
  Model model = sitting->source->named.model;
  if (model.machine.setting_count > 1)
    return false;
  Arena scratch = {0};
  model.answers.capacity = model.answers.count; // So that the push makes a copy.
  ARRAY_PUSH(&scratch, &model.answers, *answer);
  const Engine *engine = engine_open(&scratch, &model, sitting->settings->effort);
  Partition partition = engine_partition(&scratch, engine, test, 1);
  arena_release(&scratch);
  return partition.question.options.count == 1 && !partition.truncated;
}

// The steps that were never shown are left unjudged.
static Edits replace_test(const Sitting *sitting, const Vocabulary *names, const Answer *answer,
                          const Line *continued) {
  Arena *arena = sitting->arena;
  Test test = line_given_test(sitting->source, sitting->line);
  uint32_t *outputs = indices_unset(arena, test.length);
  for (size_t step = 0; step < answer->test.length; step++)
    outputs[step] = answer->outputs[step];
  Answer whole = answer_of(ANSWER_EXPECT, test, outputs);
  Amendment removal = {.arena = arena, .source = sitting->source};
  if (continued)
    amend_restate(&removal, continued, text_of(""));
  return joined(arena, answer_edits_at(arena, sitting->source, names, sitting->line, &whole),
                amend_finish(&removal));
}

static Edits record(const Sitting *sitting, const Prompt *prompt, const Vocabulary *names,
                    const Answer *answer, Standpoint *next) {
  const Source *source = sitting->source;
  // A cross-check has to be an answer of its own, or it would confirm nothing.
  bool stands_apart = prompt->is_blind && sitting->now.said.length == 0;
  const Line *continued =
      stands_apart ? NULL : answer_continued_line(sitting->arena, source, names, answer);
  if (prompt->is_blind || !settles_test(sitting, answer))
    return answer_edits_at(sitting->arena, source, names, continued, answer);
  next->line_answered = true;
  script_leave(next);
  return replace_test(sitting, names, answer, continued);
}

static void uphold(const Sitting *sitting, Standpoint *next) {
  next->upheld = list_with(sitting->arena, next->upheld, sitting->now.suspect);
  script_leave(next);
}

// A second answer changes the text only if it differs from the first.
static Edits record_again(const Sitting *sitting, const Prompt *prompt, const Vocabulary *names,
                          const Answer *answer, Standpoint *next) {
  Arena *arena = sitting->arena;
  size_t step = answer->test.length - 1;
  const SuspectAnswer *suspect = prompt->suspect;
  uint32_t before = suspect->check.outputs[step];
  bool differs = answer->outputs[step] != before && before != ANY_OUTPUT;
  if (!suspect_is_refuted(suspect, answer->outputs, step + 1)) {
    if (prompt->is_last || differs)
      uphold(sitting, next);
    return (Edits){0};
  }
  const Line *line = source_answer_line(sitting->source, suspect->answer);
  Buffer note = {.arena = arena};
  buffer_format(&note, "Line %u was wrong, and is replaced: at step %zu, %s gives %s", line->number,
                step + 1, shown_input(arena, names, answer->test.inputs[step]),
                shown_output(arena, names, answer->outputs[step]));
  if (differs)
    buffer_format(&note, " and not %s", shown_output(arena, names, before));
  buffer_add_byte(&note, '.');
  next->note = buffer_text(&note);
  script_leave(next);
  return answer_edits_at(arena, sitting->source, names, line, answer);
}

static const char *output_title(Arena *arena, const Vocabulary *names, PlausibleOutput choice) {
  const char *shown = shown_output(arena, names, choice.output);
  const char *meaning = choice.output == names->silent ? "no output" : NULL;
  if (names->has_never && text_is(names->outputs.texts.items[choice.output], NEVER_NAME))
    meaning = "this cannot happen";
  if (!choice.count.digits && text_is(text_of(shown), UNDO_TITLE))
    meaning = "the output";
  if (!choice.count.digits)
    return meaning ? arena_format(arena, "%s (%s)", shown, meaning) : shown;
  return arena_format(arena, "%s (%s%sleaves %s)", shown, meaning ? meaning : "",
                      meaning ? ", " : "", count_text(arena, choice.count));
}

static void add_output(Sitting *sitting, const Prompt *prompt, const Vocabulary *names,
                       PlausibleOutput choice, Edits declaration) {
  Arena *arena = sitting->arena;
  Text name = names->outputs.texts.items[choice.output];
  Answer answer = answer_with(arena, prompt, ANSWER_EXPECT, choice.output);
  Standpoint next = sitting_next(sitting);
  next.asked++;
  if (prompt->is_blind)
    next.said = list_with(arena, next.said, name);
  if (prompt->is_last)
    script_leave(&next);
  if (declaration.count)
    next.note = text_of("Added it to the `outputs` line.");
  Edits edits = (prompt->suspect ? record_again : record)(sitting, prompt, names, &answer, &next);
  sitting_add_reply(sitting,
                    (ScreenReply){REPLY_OUTPUT, output_title(arena, names, choice), name,
                                  choice.count, .edits = joined(arena, declaration, edits)},
                    next);
}

// Returns its number, or NONE if it can be no output of this model.
static uint32_t add_typed_output(Sitting *sitting, const Prompt *prompt) {
  const Source *source = sitting->source;
  Text name = sitting->settings->typed;
  if (name.length == 0)
    return NONE;
  Amendment declaration = {.arena = sitting->arena, .source = source};
  if (name.length > NAME_MOST_BYTES || !text_is_clean(name) ||
      (!spec_admits_output(&source->spec, name) &&
       !amend_declare(&declaration, PART_OUTPUT, name))) {
    sitting->screen.note = "That name cannot be an output of this model.";
    return NONE;
  }
  Vocabulary names = vocabulary_extensible(sitting->arena, &source->named.names);
  uint32_t output = names_add(sitting->arena, &names.outputs, name);
  add_output(sitting, prompt, &names, (PlausibleOutput){.output = output},
             amend_finish(&declaration));
  return output;
}

static void add_rejection(Sitting *sitting, const Prompt *prompt) {
  Arena *arena = sitting->arena;
  Answer *answers = ARENA_NEW(arena, Answer, prompt->choices.count);
  for (size_t at = 0; at < prompt->choices.count; at++)
    answers[at] = answer_with(arena, prompt, ANSWER_REJECT, prompt->choices.items[at].output);
  Standpoint next = sitting_next(sitting);
  next.asked++;
  script_leave(&next);
  Edits edits = answer_edits(arena, sitting->source, answers, prompt->choices.count);
  sitting_add_reply(sitting, (ScreenReply){REPLY_REJECT, "I can't say", .edits = edits}, next);
}

// Every candidate can be wrong in the same way, and only the expert would know.
static void add_disputes(Sitting *sitting, const Prompt *prompt) {
  Arena *arena = sitting->arena;
  const Vocabulary *names = &sitting->source->named.names;
  size_t last = prompt->test.length - 1;
  for (size_t step = last > MOST_STEPS_DISPUTED ? last - MOST_STEPS_DISPUTED : 0; step < last;
       step++) {
    if (prompt->outputs[step] == ANY_OUTPUT)
      continue;
    Standpoint next = sitting_next(sitting);
    next.correcting = true;
    next.disputed = (uint32_t)step + 1;
    const char *title = arena_format(arena, "Step %zu is wrong: %s / %s", step + 1,
                                     shown_input(arena, names, prompt->test.inputs[step]),
                                     shown_output(arena, names, prompt->outputs[step]));
    sitting_add_reply(sitting, (ScreenReply){REPLY_DISPUTE, .title = title}, next);
  }
}

static void offer_corrections(Sitting *sitting, const Prompt *prompt) {
  const Vocabulary *names = &sitting->source->named.names;
  bool *listed = ARENA_NEW(sitting->arena, bool, names_count(&names->outputs) + 1);
  for (size_t at = 0; at < prompt->choices.count; at++)
    listed[prompt->choices.items[at].output] = true;
  uint32_t typed = add_typed_output(sitting, prompt);
  for (uint32_t output = 0; output < names_count(&names->outputs); output++)
    if (!listed[output] && output != typed)
      add_output(sitting, prompt, names, (PlausibleOutput){.output = output}, (Edits){0});
  if (!prompt->suspect)
    add_rejection(sitting, prompt);
  if (!prompt->is_blind && !sitting->now.disputed)
    add_disputes(sitting, prompt);
  sitting_add_reply(sitting, (ScreenReply){REPLY_BACK, .title = "Go back"}, sitting_next(sitting));
}

static void add_skip(Sitting *sitting, const Prompt *prompt) {
  Standpoint next = sitting_next(sitting);
  next.asked++;
  script_leave(&next);
  Edits edits = {0};
  if (prompt->suspect)
    uphold(sitting, &next);
  else
    edits = answer_edits_skipping(sitting->arena, sitting->source, prompt->test);
  sitting_add_reply(sitting, (ScreenReply){REPLY_SKIP, "I don't know", .edits = edits}, next);
}

static void offer_choices(Sitting *sitting, const Prompt *prompt, const Stake *stake) {
  Arena *arena = sitting->arena;
  for (size_t at = 0; at < prompt->choices.count; at++)
    add_output(sitting, prompt, &sitting->source->named.names, prompt->choices.items[at],
               (Edits){0});
  size_t readings = stake->readings.count <= MOST_READINGS_OFFERED ? stake->readings.count : 0;
  for (size_t at = 0; readings > 1 && at < readings; at++) {
    const StakeReading *reading = &stake->readings.items[at];
    Standpoint next = sitting_next(sitting);
    next.asked++;
    script_leave(&next);
    const char *title = arena_format(arena, "Assume %s", safe_text(arena, reading->guard));
    sitting_add_reply(sitting,
                      (ScreenReply){REPLY_READING, title, reading->value,
                                    .edits = stake_assume(arena, sitting->source, reading)},
                      next);
  }
  add_skip(sitting, prompt);
  Standpoint next = sitting_next(sitting);
  next.correcting = true;
  sitting_add_reply(sitting, (ScreenReply){REPLY_NONE, .title = "None of these"}, next);
}

static Stake show_stake(Sitting *sitting, const Prompt *prompt) {
  Arena *arena = sitting->arena;
  const Source *source = sitting->source;
  Stake stake = stake_of(arena, source, sitting->engine, prompt->test, prompt->outputs);
  if (stake.line != NONE)
    sitting->screen.stake = (ScreenStake){
        &source->tree.lines.items[stake.line],
        stake.wording.length ? safe_text(arena, stake.wording) : NULL,
        stake.state == NONE ? NULL : shown_number(arena, &source->spec.names.states, stake.state)};
  return stake;
}

// The number of steps that the expert has just been through.
static size_t steps_seen(const Sitting *sitting, const Prompt *prompt) {
  const Source *source = sitting->source;
  const Answers *answers = &source->named.model.answers;
  Answer answer = answer_with(sitting->arena, prompt, ANSWER_EXPECT, ANY_OUTPUT);
  bool goes_on =
      prompt->is_blind ? sitting->now.said.length && !prompt->suspect : sitting->latest != NULL;
  return goes_on && answer_continued_line(sitting->arena, source, &source->named.names, &answer)
             ? answers->items[answers->count - 1].test.length
             : 0;
}

static void show_rows(Sitting *sitting, const Prompt *prompt) {
  Arena *arena = sitting->arena;
  const Vocabulary *names = &sitting->source->named.names;
  FoldedRows rows = fold_steps(arena, prompt->test, prompt->outputs);
  size_t seen = steps_seen(sitting, prompt);
  for (size_t at = 0; at < rows.count; at++) {
    FoldedRow run = rows.items[at];
    ScreenRow row = {run.step, run.repeat, shown_input(arena, names, run.input),
                     .is_new = run.step + run.repeat > seen};
    if (at + 1 < rows.count)
      row.output = run.output == ANY_OUTPUT ? "?" : shown_output(arena, names, run.output);
    ARRAY_PUSH(arena, &sitting->screen.rows, row);
  }
}

// The prompt for an earlier step, whose one choice is the output that was shown.
static const Prompt *disputed_prompt(Arena *arena, const Prompt *prompt, size_t length) {
  Prompt earlier = {test_prefix(prompt->test, length), prompt->outputs, .is_last = true};
  ARRAY_PUSH(arena, &earlier.choices, (PlausibleOutput){.output = prompt->outputs[length - 1]});
  return ARENA_COPY(arena, &earlier, 1);
}

void sitting_ask(Sitting *sitting, const Prompt *prompt) {
  Arena *arena = sitting->arena;
  uint32_t disputed = sitting->now.disputed;
  if (disputed && disputed < prompt->test.length && prompt->outputs[disputed - 1] != ANY_OUTPUT)
    prompt = disputed_prompt(arena, prompt, disputed);
  Screen *screen = &sitting->screen;
  bool correcting = sitting->now.correcting;
  const char *purpose = prompt->suspect ? ", asked again" : ", a cross-check";
  screen->kind = correcting ? SCREEN_CORRECTION : SCREEN_PROMPT;
  screen->heading =
      arena_format(arena, "Question %u%s", sitting->now.asked + 1, prompt->is_blind ? purpose : "");
  screen->test = prompt->test;
  show_rows(sitting, prompt);
  screen->message =
      arena_format(arena, "%s is the output for %s?", correcting ? "Then what" : "What",
                   screen->rows.items[screen->rows.count - 1].input);
  Stake stake = prompt->is_blind ? (Stake){0} : show_stake(sitting, prompt);
  if (correcting)
    offer_corrections(sitting, prompt);
  else
    offer_choices(sitting, prompt, &stake);
}
