#include "analysis/asking/interview.h"

#include <gmp.h>
#include <math.h>

#include "analysis/wording.h"
#include "base/columns.h"
#include "syntax/print.h"
#include "syntax/text.h"

// Whether the option's steps so far come before (below 0) or after (above 0) those of the
// interview.
static int compare_so_far(const Interview *interview, const Option *option) {
  for (size_t step = 0; step < interview->step; step++)
    if (option->outputs[step] != interview->outputs[step])
      return option->outputs[step] < interview->outputs[step] ? -1 : 1;
  return 0;
}

// The first option for which compare_so_far gives at least this.
static const Option *first_option_from(const Interview *interview, int order) {
  const Option *options = interview->question->options.items;
  size_t low = 0;
  for (size_t high = interview->question->options.count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (compare_so_far(interview, &options[middle]) < order)
      low = middle + 1;
    else
      high = middle;
  }
  return options + low;
}

typedef struct {
  const Option *first, *end;
} Fitting;

// Options come in order, so those that fit the steps so far stand together.
static Fitting fitting_options(const Interview *interview) {
  return (Fitting){first_option_from(interview, 0), first_option_from(interview, 1)};
}

// Passes over the steps on which all the options that still fit agree.
static void advance(Interview *interview) {
  Fitting fitting = fitting_options(interview);
  if (fitting.first == fitting.end)
    return;
  // As they are in order, all agree for as long as the first and the last do.
  const uint32_t *first = fitting.first->outputs;
  const uint32_t *last = fitting.end[-1].outputs;
  for (size_t step = interview->step; !interview_done(interview) && first[step] == last[step];
       interview->step = ++step) {
    interview->outputs[step] = first[step];
    interview->chosen[step] = false;
  }
}

Interview interview_start(Arena *arena, const Question *question) {
  Interview interview = {.question = question,
                         .outputs = ARENA_NEW(arena, uint32_t, question->test.length),
                         .chosen = ARENA_NEW(arena, bool, question->test.length)};
  advance(&interview);
  return interview;
}

bool interview_done(const Interview *interview) {
  return interview->step == interview->question->test.length;
}

static Count count_sum(Arena *arena, Count left, Count right) {
  mpz_t sum;
  mpz_t addend;
  mpz_init_set_str(sum, left.digits, 10);
  mpz_init_set_str(addend, right.digits, 10);
  mpz_add(sum, sum, addend);
  // With an estimate in it, the sum is no proved bound.
  bool estimate = left.kind == COUNT_ESTIMATE || right.kind == COUNT_ESTIMATE;
  CountKind proved = left.kind == COUNT_EXACT ? right.kind : left.kind;
  long exponent = 0;
  double mantissa = mpz_get_d_2exp(&exponent, sum);
  Count count = {estimate ? COUNT_ESTIMATE : proved,
                 mpz_get_str(ARENA_NEW(arena, char, mpz_sizeinbase(sum, 10) + 2), 10, sum),
                 mantissa > 0 ? log2(mantissa) + (double)exponent : 0};
  mpz_clear(sum);
  mpz_clear(addend);
  return count;
}

Choices interview_choices(Arena *arena, const Interview *interview) {
  Choices choices = {0};
  Fitting fitting = fitting_options(interview);
  for (const Option *option = fitting.first; option < fitting.end; option++) {
    // Those that share this output stand together too.
    uint32_t output = option->outputs[interview->step];
    Choice *last = choices.count ? &choices.items[choices.count - 1] : NULL;
    if (last && last->output == output)
      last->count = count_sum(arena, last->count, option->count);
    else
      ARRAY_PUSH(arena, &choices, (Choice){output, option->count});
  }
  return choices;
}

const uint32_t *interview_known_outputs(Arena *arena, const Interview *interview) {
  const Question *question = interview->question;
  uint32_t *known = NULL;
  Fitting fitting = fitting_options(interview);
  for (const Option *option = fitting.first; option < fitting.end; option++) {
    known = known ? known : ARENA_COPY(arena, option->outputs, question->test.length);
    for (size_t step = interview->step; step < question->test.length; step++)
      if (option->outputs[step] != known[step])
        known[step] = ANY_OUTPUT;
  }
  return known;
}

void interview_choose(Interview *interview, uint32_t output) {
  interview->outputs[interview->step] = output;
  interview->chosen[interview->step++] = true;
  advance(interview);
}

// The number of steps up to and including the latest choice.
static size_t chosen_length(const Interview *interview) {
  size_t length = interview->step;
  while (length > 0 && !interview->chosen[length - 1])
    length--;
  return length;
}

bool interview_back(Interview *interview) {
  size_t length = chosen_length(interview);
  if (length > 0)
    interview->step = length - 1;
  return length > 0;
}

bool interview_answer(Arena *arena, const Interview *interview, Answer *answer) {
  size_t length = interview_done(interview) ? interview->step : chosen_length(interview);
  if (length > 0)
    *answer = answer_of(VERDICT_EXPECT, test_prefix(interview->question->test, length),
                        ARENA_COPY(arena, interview->outputs, length));
  return length > 0;
}

Test interview_test_to_avoid(const Interview *interview) {
  return test_prefix(interview->question->test, interview->step + 1);
}

Indices interview_other_outputs(Arena *arena, const Interview *interview, const Vocabulary *names) {
  Choices choices = interview_choices(arena, interview);
  Indices others = {0};
  size_t next = 0;
  for (uint32_t output = 0; output < names_count(&names->outputs); output++) {
    if (next < choices.count && choices.items[next].output == output)
      next++;
    else
      ARRAY_PUSH(arena, &others, output);
  }
  return others;
}

Answer interview_correction(Arena *arena, const Interview *interview, uint32_t output) {
  Test test = interview_test_to_avoid(interview);
  uint32_t *outputs = ARENA_COPY(arena, interview->outputs, test.length);
  outputs[interview->step] = output;
  return answer_of(VERDICT_EXPECT, test, outputs);
}

const char *interview_correction_prompt(Arena *arena, const Interview *interview,
                                        const Vocabulary *names) {
  uint32_t input = interview->question->test.inputs[interview->step];
  return arena_format(arena, "Then what is the output for %s at step %zu?",
                      shown_input(arena, names, input), interview->step + 1);
}

Answers interview_none_of_these(Arena *arena, const Interview *interview) {
  Answers answers = {0};
  Answer said = {0};
  if (interview_answer(arena, interview, &said))
    ARRAY_PUSH(arena, &answers, said);
  Choices choices = interview_choices(arena, interview);
  for (size_t at = 0; at < choices.count; at++) {
    Answer rejected = interview_correction(arena, interview, choices.items[at].output);
    rejected.verdict = VERDICT_REJECT;
    ARRAY_PUSH(arena, &answers, rejected);
  }
  return answers;
}

const char *interview_prompt(Arena *arena, const Interview *interview, const Vocabulary *names) {
  Test test = interview->question->test;
  Buffer prompt = {.arena = arena};
  show_guard(&prompt, names, test.setting, "Given [", "]. ");
  buffer_add_string(&prompt, interview->step ? "After " : "At the start");
  show_steps(&prompt, names, test_prefix(test, interview->step), interview->outputs);
  buffer_format(&prompt, ", what is the output for %s? (step %zu of %zu)",
                shown_input(arena, names, test.inputs[interview->step]), interview->step + 1,
                test.length);
  return buffer_text(&prompt).bytes;
}

const char *interview_table(Arena *arena, const Interview *interview, const Vocabulary *names) {
  enum { WIDEST_ALIGNED = 40 }; // One very long name should not push the other outputs aside.
  Test test = interview->question->test;
  const char **inputs = ARENA_NEW(arena, const char *, interview->step + 1);
  size_t width = 0;
  for (size_t step = 0; step <= interview->step; step++) {
    inputs[step] = shown_input(arena, names, test.inputs[step]);
    size_t columns = text_columns(text_of(inputs[step]));
    if (columns > width && columns <= WIDEST_ALIGNED)
      width = columns;
  }
  Buffer table = {.arena = arena};
  show_guard(&table, names, test.setting, "Given [", "]:\n");
  for (size_t step = 0; step <= interview->step; step++) {
    size_t columns = text_columns(text_of(inputs[step]));
    const char *output =
        step < interview->step ? shown_output(arena, names, interview->outputs[step]) : "?";
    buffer_format(&table, "  %s%*s / %s\n", inputs[step],
                  columns < width ? (int)(width - columns) : 0, "", output);
  }
  buffer_format(&table, "\nWhat is the output for %s? (step %zu of %zu)", inputs[interview->step],
                interview->step + 1, test.length);
  return buffer_text(&table).bytes;
}

static const char *meaning_of(const Vocabulary *names, uint32_t output) {
  if (names->has_never && text_is(names->outputs.texts.items[output], NEVER_NAME))
    return "this cannot happen, ";
  return output == names->silent ? "no output, " : "";
}

const char *interview_choice_title(Arena *arena, Choice choice, const Vocabulary *names) {
  return arena_format(arena, "%s (%sleaves %s)", shown_output(arena, names, choice.output),
                      meaning_of(names, choice.output), count_text(arena, choice.count));
}
