// The screens that ask for an output, and what their replies record.
#include "analysis/asking/answer.h"
#include "analysis/asking/scenario_rows.h"
#include "analysis/asking/screen_builder.h"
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
static bool settles_test(const ScreenBuilder *builder, const Answer *answer) {
  Test test = line_given_test(builder->source, builder->line);
  if (test.length == 0 || answer->test.setting.named || !test_starts_with(test, answer->test))
    return false;
  if (answer->test.length == test.length)
    return true;
  Model model = builder->source->named.model;
  if (model.machine.setting_count > 1)
    return false;
  Arena scratch = {0};
  model.answers.capacity = model.answers.count; // So that the push makes a copy.
  ARRAY_PUSH(&scratch, &model.answers, *answer);
  const Engine *engine = engine_open(&scratch, &model, builder->settings->effort);
  Partition partition = engine_partition(&scratch, engine, test, 1);
  arena_release(&scratch);
  return partition.question.options.count == 1 && !partition.truncated;
}

// The steps that were never shown are left unjudged.
static Edits replace_test(const ScreenBuilder *builder, const Vocabulary *names,
                          const Answer *answer, const Line *continued) {
  Arena *arena = builder->arena;
  Test test = line_given_test(builder->source, builder->line);
  uint32_t *outputs = indices_unset(arena, test.length);
  for (size_t step = 0; step < answer->test.length; step++)
    outputs[step] = answer->outputs[step];
  Answer whole = answer_of(ANSWER_EXPECT, test, outputs);
  Amendment removal = {.arena = arena, .source = builder->source};
  if (continued)
    amend_restate(&removal, continued, text_of(""));
  return joined(arena, answer_edits_at(arena, builder->source, names, builder->line, &whole),
                amend_finish(&removal));
}

static Edits record(const ScreenBuilder *builder, const Prompt *prompt, const Vocabulary *names,
                    const Answer *answer, InterviewState *next) {
  const Source *source = builder->source;
  // A cross-check has to be an answer of its own, or it would confirm nothing.
  bool stands_apart = prompt->is_blind && builder->now.said.length == 0;
  const Line *continued =
      stands_apart ? NULL : answer_continued_line(builder->arena, source, names, answer);
  if (prompt->is_blind || !settles_test(builder, answer))
    return answer_edits_at(builder->arena, source, names, continued, answer);
  next->line_answered = true;
  scenario_leave(next);
  return replace_test(builder, names, answer, continued);
}

static void uphold(const ScreenBuilder *builder, InterviewState *next) {
  next->upheld = name_list_with(builder->arena, next->upheld, builder->now.suspect);
  scenario_leave(next);
}

// A second answer changes the text only if it differs from the first.
static Edits record_again(const ScreenBuilder *builder, const Prompt *prompt,
                          const Vocabulary *names, const Answer *answer, InterviewState *next) {
  Arena *arena = builder->arena;
  size_t step = answer->test.length - 1;
  const SuspectAnswer *suspect = prompt->suspect;
  uint32_t before = suspect->check.outputs[step];
  bool differs = answer->outputs[step] != before && before != ANY_OUTPUT;
  if (!suspect_is_refuted(suspect, answer->outputs, step + 1)) {
    if (prompt->is_last || differs)
      uphold(builder, next);
    return (Edits){0};
  }
  const Line *line = source_answer_line(builder->source, suspect->answer);
  Buffer note = {.arena = arena};
  buffer_format(&note, "Line %u was wrong, and is replaced: at step %zu, %s gives %s", line->number,
                step + 1, shown_input(arena, names, answer->test.inputs[step]),
                shown_output(arena, names, answer->outputs[step]));
  if (differs)
    buffer_format(&note, " and not %s", shown_output(arena, names, before));
  buffer_add_byte(&note, '.');
  next->note = buffer_text(&note);
  scenario_leave(next);
  return answer_edits_at(arena, builder->source, names, line, answer);
}

static const char *output_title(Arena *arena, const Vocabulary *names, PlausibleOutput offered) {
  const char *shown = shown_output(arena, names, offered.output);
  const char *meaning = offered.output == names->silent ? "no output" : NULL;
  if (names->has_never && text_is(names->outputs.texts.items[offered.output], NEVER_NAME))
    meaning = "this cannot happen";
  if (!offered.count.digits && text_is(text_of(shown), UNDO_TITLE))
    meaning = "the output";
  if (!offered.count.digits)
    return meaning ? arena_format(arena, "%s (%s)", shown, meaning) : shown;
  return arena_format(arena, "%s (%s%sleaves %s)", shown, meaning ? meaning : "",
                      meaning ? ", " : "", count_text(arena, offered.count));
}

static void add_output(ScreenBuilder *builder, const Prompt *prompt, const Vocabulary *names,
                       PlausibleOutput offered, Edits declaration) {
  Arena *arena = builder->arena;
  Text name = names->outputs.texts.items[offered.output];
  Answer answer = answer_with(arena, prompt, ANSWER_EXPECT, offered.output);
  InterviewState next = screen_next_state(builder);
  next.asked++;
  if (prompt->is_blind)
    next.said = name_list_with(arena, next.said, name);
  if (prompt->is_last)
    scenario_leave(&next);
  if (declaration.count)
    next.note = text_of("Added it to the `outputs` line.");
  Edits edits = (prompt->suspect ? record_again : record)(builder, prompt, names, &answer, &next);
  screen_add_reply(builder,
                   (ScreenReply){REPLY_OUTPUT, output_title(arena, names, offered), name,
                                 offered.count, .edits = joined(arena, declaration, edits)},
                   next);
}

// Returns its number, or NONE if it can be no output of this model.
static uint32_t add_typed_output(ScreenBuilder *builder, const Prompt *prompt) {
  const Source *source = builder->source;
  Text name = builder->settings->typed;
  if (name.length == 0)
    return NONE;
  Amendment declaration = {.arena = builder->arena, .source = source};
  if (name.length > NAME_MOST_BYTES || !text_is_clean(name) ||
      (!spec_admits_output(&source->spec, name) &&
       !amend_declare(&declaration, PART_OUTPUT, name))) {
    builder->screen.note = "That name cannot be an output of this model.";
    return NONE;
  }
  Vocabulary names = vocabulary_extensible(builder->arena, &source->named.names);
  uint32_t output = names_add(builder->arena, &names.outputs, name);
  add_output(builder, prompt, &names, (PlausibleOutput){.output = output},
             amend_finish(&declaration));
  return output;
}

static void add_rejection(ScreenBuilder *builder, const Prompt *prompt) {
  Arena *arena = builder->arena;
  Answer *answers = ARENA_NEW(arena, Answer, prompt->plausible.count);
  for (size_t at = 0; at < prompt->plausible.count; at++)
    answers[at] = answer_with(arena, prompt, ANSWER_REJECT, prompt->plausible.items[at].output);
  InterviewState next = screen_next_state(builder);
  next.asked++;
  scenario_leave(&next);
  Edits edits = answer_edits(arena, builder->source, answers, prompt->plausible.count);
  screen_add_reply(builder, (ScreenReply){REPLY_REJECT, "I can't say", .edits = edits}, next);
}

// Every candidate can be wrong in the same way, and only the expert would know.
static void add_disputes(ScreenBuilder *builder, const Prompt *prompt) {
  Arena *arena = builder->arena;
  const Vocabulary *names = &builder->source->named.names;
  size_t last = prompt->test.length - 1;
  for (size_t step = last > MOST_STEPS_DISPUTED ? last - MOST_STEPS_DISPUTED : 0; step < last;
       step++) {
    if (prompt->outputs[step] == ANY_OUTPUT)
      continue;
    InterviewState next = screen_next_state(builder);
    next.correcting = true;
    next.disputed = (uint32_t)step + 1;
    const char *title = arena_format(arena, "Step %zu is wrong: %s / %s", step + 1,
                                     shown_input(arena, names, prompt->test.inputs[step]),
                                     shown_output(arena, names, prompt->outputs[step]));
    screen_add_reply(builder, (ScreenReply){REPLY_DISPUTE, .title = title}, next);
  }
}

static void offer_corrections(ScreenBuilder *builder, const Prompt *prompt) {
  const Vocabulary *names = &builder->source->named.names;
  bool *listed = ARENA_NEW(builder->arena, bool, names_count(&names->outputs) + 1);
  for (size_t at = 0; at < prompt->plausible.count; at++)
    listed[prompt->plausible.items[at].output] = true;
  uint32_t typed = add_typed_output(builder, prompt);
  for (uint32_t output = 0; output < names_count(&names->outputs); output++)
    if (!listed[output] && output != typed)
      add_output(builder, prompt, names, (PlausibleOutput){.output = output}, (Edits){0});
  if (!prompt->suspect)
    add_rejection(builder, prompt);
  if (!prompt->is_blind && !builder->now.disputed)
    add_disputes(builder, prompt);
  screen_add_reply(builder, (ScreenReply){REPLY_BACK, .title = "Go back"},
                   screen_next_state(builder));
}

static void add_skip(ScreenBuilder *builder, const Prompt *prompt) {
  InterviewState next = screen_next_state(builder);
  next.asked++;
  scenario_leave(&next);
  Edits edits = {0};
  if (prompt->suspect)
    uphold(builder, &next);
  else
    edits = answer_edits_skipping(builder->arena, builder->source, prompt->test);
  screen_add_reply(builder, (ScreenReply){REPLY_SKIP, "I don't know", .edits = edits}, next);
}

static void offer_choices(ScreenBuilder *builder, const Prompt *prompt, const Stake *stake) {
  Arena *arena = builder->arena;
  for (size_t at = 0; at < prompt->plausible.count; at++)
    add_output(builder, prompt, &builder->source->named.names, prompt->plausible.items[at],
               (Edits){0});
  size_t readings = stake->readings.count <= MOST_READINGS_OFFERED ? stake->readings.count : 0;
  for (size_t at = 0; readings > 1 && at < readings; at++) {
    const StakeReading *reading = &stake->readings.items[at];
    InterviewState next = screen_next_state(builder);
    next.asked++;
    scenario_leave(&next);
    const char *title = arena_format(arena, "Assume %s", safe_text(arena, reading->guard));
    screen_add_reply(builder,
                     (ScreenReply){REPLY_READING, title, reading->value,
                                   .edits = stake_assume(arena, builder->source, reading)},
                     next);
  }
  add_skip(builder, prompt);
  InterviewState next = screen_next_state(builder);
  next.correcting = true;
  screen_add_reply(builder, (ScreenReply){REPLY_NONE, .title = "None of these"}, next);
}

static Stake show_stake(ScreenBuilder *builder, const Prompt *prompt) {
  Arena *arena = builder->arena;
  const Source *source = builder->source;
  Stake stake = stake_of(arena, source, builder->engine, prompt->test, prompt->outputs);
  if (stake.line != NONE)
    builder->screen.stake = (ScreenStake){
        &source->tree.lines.items[stake.line],
        stake.wording.length ? safe_text(arena, stake.wording) : NULL,
        stake.state == NONE ? NULL : shown_number(arena, &source->spec.names.states, stake.state)};
  return stake;
}

// The number of steps that the expert has just been through.
static size_t steps_seen(const ScreenBuilder *builder, const Prompt *prompt) {
  const Source *source = builder->source;
  const Answers *answers = &source->named.model.answers;
  Answer answer = answer_with(builder->arena, prompt, ANSWER_EXPECT, ANY_OUTPUT);
  bool goes_on =
      prompt->is_blind ? builder->now.said.length && !prompt->suspect : builder->latest != NULL;
  return goes_on && answer_continued_line(builder->arena, source, &source->named.names, &answer)
             ? answers->items[answers->count - 1].test.length
             : 0;
}

static void show_rows(ScreenBuilder *builder, const Prompt *prompt) {
  Arena *arena = builder->arena;
  const Vocabulary *names = &builder->source->named.names;
  ScenarioRows rows = scenario_rows(arena, prompt->test, prompt->outputs);
  size_t seen = steps_seen(builder, prompt);
  for (size_t at = 0; at < rows.count; at++) {
    ScenarioRow run = rows.items[at];
    ScreenRow row = {run.step, run.repeat, shown_input(arena, names, run.input),
                     .is_new = run.step + run.repeat > seen};
    if (at + 1 < rows.count)
      row.output = run.output == ANY_OUTPUT ? "?" : shown_output(arena, names, run.output);
    ARRAY_PUSH(arena, &builder->screen.rows, row);
  }
}

// The prompt for an earlier step, whose one choice is the output that was shown.
static const Prompt *disputed_prompt(Arena *arena, const Prompt *prompt, size_t length) {
  Prompt earlier = {test_prefix(prompt->test, length), prompt->outputs, .is_last = true};
  ARRAY_PUSH(arena, &earlier.plausible, (PlausibleOutput){.output = prompt->outputs[length - 1]});
  return ARENA_COPY(arena, &earlier, 1);
}

void screen_ask(ScreenBuilder *builder, const Prompt *prompt) {
  Arena *arena = builder->arena;
  uint32_t disputed = builder->now.disputed;
  if (disputed && disputed < prompt->test.length && prompt->outputs[disputed - 1] != ANY_OUTPUT)
    prompt = disputed_prompt(arena, prompt, disputed);
  Screen *screen = &builder->screen;
  bool correcting = builder->now.correcting;
  const char *purpose = prompt->suspect ? ", asked again" : ", a cross-check";
  screen->kind = correcting ? SCREEN_CORRECTION : SCREEN_PROMPT;
  screen->heading =
      arena_format(arena, "Question %u%s", builder->now.asked + 1, prompt->is_blind ? purpose : "");
  screen->test = prompt->test;
  show_rows(builder, prompt);
  screen->message =
      arena_format(arena, "%s is the output for %s?", correcting ? "Then what" : "What",
                   screen->rows.items[screen->rows.count - 1].input);
  Stake stake = prompt->is_blind ? (Stake){0} : show_stake(builder, prompt);
  if (correcting)
    offer_corrections(builder, prompt);
  else
    offer_choices(builder, prompt, &stake);
}
