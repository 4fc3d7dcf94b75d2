#include "analysis/asking/question_walk.h"

#include <gmp.h>
#include <math.h>

// Whether the option's steps so far come before (below 0) or after (above 0) those of the
// walk.
static int compare_so_far(const QuestionWalk *walk, const Option *option) {
  for (size_t step = 0; step < walk->step; step++)
    if (option->outputs[step] != walk->outputs[step])
      return option->outputs[step] < walk->outputs[step] ? -1 : 1;
  return 0;
}

// The first option for which compare_so_far gives at least this.
static const Option *first_option_from(const QuestionWalk *walk, int order) {
  const Option *options = walk->question->options.items;
  size_t low = 0;
  for (size_t high = walk->question->options.count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (compare_so_far(walk, &options[middle]) < order)
      low = middle + 1;
    else
      high = middle;
  }
  return options + low;
}

typedef struct {
  const Option *first, *end;
} FittingOptions;

// Options come in order, so those that fit the steps so far stand together.
static FittingOptions fitting_options(const QuestionWalk *walk) {
  return (FittingOptions){first_option_from(walk, 0), first_option_from(walk, 1)};
}

// Passes over the steps on which all the options that still fit agree.
static void advance(QuestionWalk *walk) {
  FittingOptions fitting = fitting_options(walk);
  if (fitting.first == fitting.end)
    return;
  // As they are in order, all agree for as long as the first and the last do.
  const uint32_t *first = fitting.first->outputs;
  const uint32_t *last = fitting.end[-1].outputs;
  for (size_t step = walk->step; !question_walk_done(walk) && first[step] == last[step];
       walk->step = ++step) {
    walk->outputs[step] = first[step];
    walk->chosen[step] = false;
  }
}

QuestionWalk question_walk_start(Arena *arena, const Question *question) {
  QuestionWalk walk = {.question = question,
                       .outputs = ARENA_NEW(arena, uint32_t, question->test.length),
                       .chosen = ARENA_NEW(arena, bool, question->test.length)};
  advance(&walk);
  return walk;
}

bool question_walk_done(const QuestionWalk *walk) {
  return walk->step == walk->question->test.length;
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

PlausibleOutputs question_walk_plausible_outputs(Arena *arena, const QuestionWalk *walk) {
  PlausibleOutputs plausible = {0};
  FittingOptions fitting = fitting_options(walk);
  for (const Option *option = fitting.first; option < fitting.end; option++) {
    // Those that share this output stand together too.
    uint32_t output = option->outputs[walk->step];
    PlausibleOutput *last = plausible.count ? &plausible.items[plausible.count - 1] : NULL;
    if (last && last->output == output)
      last->count = count_sum(arena, last->count, option->count);
    else
      ARRAY_PUSH(arena, &plausible, (PlausibleOutput){output, option->count});
  }
  return plausible;
}

const uint32_t *question_walk_known_outputs(Arena *arena, const QuestionWalk *walk) {
  const Question *question = walk->question;
  uint32_t *known = NULL;
  FittingOptions fitting = fitting_options(walk);
  for (const Option *option = fitting.first; option < fitting.end; option++) {
    known = known ? known : ARENA_COPY(arena, option->outputs, question->test.length);
    for (size_t step = walk->step; step < question->test.length; step++)
      if (option->outputs[step] != known[step])
        known[step] = ANY_OUTPUT;
  }
  return known;
}

void question_walk_reply(QuestionWalk *walk, uint32_t output) {
  walk->outputs[walk->step] = output;
  walk->chosen[walk->step++] = true;
  advance(walk);
}

// The number of steps up to and including the latest choice.
static size_t chosen_length(const QuestionWalk *walk) {
  size_t length = walk->step;
  while (length > 0 && !walk->chosen[length - 1])
    length--;
  return length;
}

bool question_walk_back(QuestionWalk *walk) {
  size_t length = chosen_length(walk);
  if (length > 0)
    walk->step = length - 1;
  return length > 0;
}

bool question_walk_answer(Arena *arena, const QuestionWalk *walk, Answer *answer) {
  size_t length = question_walk_done(walk) ? walk->step : chosen_length(walk);
  if (length > 0)
    *answer = answer_of(ANSWER_EXPECT, test_prefix(walk->question->test, length),
                        ARENA_COPY(arena, walk->outputs, length));
  return length > 0;
}

Test question_walk_test_to_avoid(const QuestionWalk *walk) {
  return test_prefix(walk->question->test, walk->step + 1);
}

static Answer answer_with(Arena *arena, const QuestionWalk *walk, uint32_t output) {
  Test test = question_walk_test_to_avoid(walk);
  uint32_t *outputs = ARENA_COPY(arena, walk->outputs, test.length);
  outputs[walk->step] = output;
  return answer_of(ANSWER_EXPECT, test, outputs);
}

Answers question_walk_none_of_these(Arena *arena, const QuestionWalk *walk) {
  Answers answers = {0};
  Answer said = {0};
  if (question_walk_answer(arena, walk, &said))
    ARRAY_PUSH(arena, &answers, said);
  PlausibleOutputs plausible = question_walk_plausible_outputs(arena, walk);
  for (size_t at = 0; at < plausible.count; at++) {
    Answer rejected = answer_with(arena, walk, plausible.items[at].output);
    rejected.kind = ANSWER_REJECT;
    ARRAY_PUSH(arena, &answers, rejected);
  }
  return answers;
}
