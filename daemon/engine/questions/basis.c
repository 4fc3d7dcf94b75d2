#include "engine/questions/basis.h"

#include "base/key_map.h"
#include "engine/questions/stepwise.h"
#include "model/trail.h"

enum {
  TESTS_OF_A_KIND = 3,
  EXPLORATIONS = 4,        // That are offered.
  EXPLORATIONS_DRAWN = 48, // Most of the others have been answered already.
  COUPLES_TRIED = 6,
  SEPARATOR_MOST_COUPLES = 4000,
};

typedef struct {
  Operation *operation;
  Arena *arena;
  const Machine *machine;
  Folding *folding;
  TestVisitor visitor;
  size_t max_options;
  bool wanted;     // The visitor wants more.
  uint32_t offers; // Of the kind at hand.
  Trail trail;
  Indices basis;    // Nearest first.
  uint32_t *access; // For each state of the basis, a shortest test to it, in the trail.
  Indices frontier; // The pairs of the basis that have no transition, nearest first.
  // For each of those, a state of the basis that fits it, or NONE. With the folding's transitions,
  // these make the hypothesis.
  uint32_t *guess;
  double *interest; // For each pair of the basis, how likely an exploration is to take it.
} Learner;

static void enter(Learner *learner, uint32_t pair, uint32_t test) {
  uint32_t taken = learner->folding->slots[pair].taken;
  if (taken == NONE) {
    ARRAY_PUSH(learner->arena, &learner->frontier, pair);
    return;
  }
  uint32_t target = learner->machine->transitions[taken].target;
  learner->guess[pair] = target;
  if (learner->access[target] == NONE) {
    learner->access[target] = test;
    ARRAY_PUSH(learner->arena, &learner->basis, target);
  }
}

static void find_basis(Learner *learner) {
  const Machine *machine = learner->machine;
  learner->access = indices_unset(learner->arena, machine->state_count);
  learner->guess = indices_unset(learner->arena, machine->pair_count);
  enter(learner, machine_start_pair(machine), trail_start(learner->arena, &learner->trail, 0));
  for (size_t at = 0; at < learner->basis.count; at++) {
    uint32_t state = learner->basis.items[at];
    for (uint32_t input = 0; input < machine->input_count; input++)
      enter(learner, machine_pair(machine, state, input),
            trail_extend(learner->arena, &learner->trail, learner->access[state], input));
  }
  learner->folding->work += 8 * learner->trail.count;
}

static uint32_t append(Learner *learner, uint32_t test, Test suffix) {
  for (size_t step = 0; step < suffix.length; step++)
    test = trail_extend(learner->arena, &learner->trail, test, suffix.inputs[step]);
  return test;
}

static uint32_t test_to_pair(Learner *learner, uint32_t pair) {
  uint32_t input_count = learner->machine->input_count;
  return trail_extend(learner->arena, &learner->trail, learner->access[pair / input_count],
                      pair % input_count);
}

// How many steps from a place on have an output that no answer gives.
static size_t unknown_steps(const Folding *folding, uint32_t place, Test test) {
  size_t unknown = 0;
  for (size_t step = 0; step < test.length; step++) {
    uint32_t output = ANY_OUTPUT;
    if (place != NONE)
      place = folding_follow(folding, place, test.inputs[step], &output);
    unknown += output == ANY_OUTPUT;
  }
  return unknown;
}

// Counts no further than `most` + 1.
static size_t count_outputs(const Learner *learner, uint32_t input, size_t most) {
  const Machine *machine = learner->machine;
  const uint32_t *sorted = learner->folding->twins->sorted;
  uint32_t pair = machine_pair(machine, learner->basis.items[learner->basis.count - 1], input);
  size_t count = 1;
  for (uint32_t at = machine->first[pair] + 1; at < machine->first[pair + 1] && count <= most; at++)
    count += machine->transitions[sorted[at]].output != machine->transitions[sorted[at - 1]].output;
  return count;
}

// With few outputs, a question has room for more steps. Any inputs will bring some evidence.
static uint32_t fill_question(Learner *learner, uint32_t last, size_t unknown) {
  size_t outputs = count_outputs(learner, learner->trail.items[last].input, learner->max_options);
  size_t options = outputs;
  for (size_t steps = 2; outputs > 1 && (options *= outputs) <= learner->max_options; steps++)
    if (steps > unknown)
      last = trail_extend(learner->arena, &learner->trail, last,
                          random_below(&learner->operation->random, learner->machine->input_count));
  return last;
}

static void offer(Learner *learner, uint32_t last) {
  size_t unknown = unknown_steps(learner->folding, folding_root(learner->folding),
                                 trail_test(learner->arena, &learner->trail, last));
  if (!learner->wanted || unknown == 0)
    return;
  learner->offers++;
  last = fill_question(learner, last, unknown);
  learner->wanted = learner->visitor.visit(learner->visitor.context,
                                           trail_test(learner->arena, &learner->trail, last));
}

static bool may_offer(const Learner *learner) {
  return learner->wanted && learner->offers < TESTS_OF_A_KIND;
}

static void offer_new_pairs(Learner *learner) {
  for (size_t at = 0; at < learner->frontier.count && may_offer(learner); at++)
    if (learner->folding->slots[learner->frontier.items[at]].output == ANY_OUTPUT)
      offer(learner, test_to_pair(learner, learner->frontier.items[at]));
}

typedef struct {
  uint32_t left, right; // Places.
  uint32_t test;
} Couple;

// Follows the answers or, if `guesses`, the hypothesis.
static uint32_t follow(const Learner *learner, bool guesses, uint32_t place, uint32_t input,
                       uint32_t *output) {
  uint32_t next = folding_follow(learner->folding, place, input, output);
  if (!guesses)
    return next;
  uint32_t target = learner->guess[machine_pair(learner->machine, place & ~PLACE_STATE, input)];
  return target == NONE ? NONE : PLACE_STATE | target;
}

// A shortest sequence to which two states respond differently, or an empty one. Inputs are tried
// from `first_input` on.
static Test separate(Learner *learner, bool guesses, uint32_t left, uint32_t right,
                     uint32_t first_input) {
  Arena scratch = {0};
  Trail trail = {0};
  KeyMap seen = {.arena = &scratch};
  ARRAY(Couple) couples = {0};
  ARRAY_PUSH(&scratch, &couples,
             (Couple){PLACE_STATE | left, PLACE_STATE | right, trail_start(&scratch, &trail, 0)});
  uint32_t input_count = learner->machine->input_count;
  uint32_t found = 0;
  for (size_t at = 0; at < couples.count && at < SEPARATOR_MOST_COUPLES && !found; at++) {
    for (uint32_t tried = 0; tried < input_count && !found; tried++) {
      uint32_t input = (first_input + tried) % input_count;
      uint32_t outputs[2];
      Couple from = couples.items[at];
      Couple next = {follow(learner, guesses, from.left, input, &outputs[0]),
                     follow(learner, guesses, from.right, input, &outputs[1]),
                     trail_extend(&scratch, &trail, from.test, input)};
      uint32_t fresh = (uint32_t)couples.count;
      if (outputs[0] != outputs[1] && outputs[0] != ANY_OUTPUT && outputs[1] != ANY_OUTPUT)
        found = next.test;
      else if (next.left != NONE && next.right != NONE && next.left != next.right &&
               key_map_add(&seen, key_of(next.left, next.right), fresh) == fresh)
        ARRAY_PUSH(&scratch, &couples, next);
    }
  }
  learner->folding->work += 10 * trail.count;
  Test test = trail_test(learner->arena, &trail, found);
  arena_release(&scratch);
  return test;
}

// The states of the basis that the answers do not tell from where a pair leads.
static Indices fitting_states(Learner *learner, uint32_t pair) {
  Folding *folding = learner->folding;
  TransitionRange range = folding_range(folding, pair);
  Indices states = {0};
  for (uint32_t at = range.first; at < range.end; at++) {
    uint32_t transition = folding->twins->sorted[at];
    uint32_t target = learner->machine->transitions[transition].target;
    if (learner->access[target] != NONE && folding_fits(folding, transition))
      ARRAY_PUSH(learner->arena, &states, target);
  }
  return states;
}

static bool are_apart(const Folding *folding, uint32_t left, uint32_t right, Test suffix) {
  for (size_t step = 0; step < suffix.length && left != NONE && right != NONE; step++) {
    uint32_t outputs[2];
    left = folding_follow(folding, left, suffix.inputs[step], &outputs[0]);
    right = folding_follow(folding, right, suffix.inputs[step], &outputs[1]);
    if (outputs[0] != outputs[1] && outputs[0] != ANY_OUTPUT && outputs[1] != ANY_OUTPUT)
      return true;
  }
  return false;
}

// The couples of states that a suffix tells apart, for each step that the expert must answer.
static double worth_of(Learner *learner, const Indices *states, uint32_t place, Test suffix) {
  enum { MOST_STATES = 24 };
  size_t unknown = unknown_steps(learner->folding, place, suffix);
  size_t count = states->count < MOST_STATES ? states->count : MOST_STATES;
  size_t apart = 0;
  for (size_t one = 0; one < count && unknown; one++)
    for (size_t other = 0; other < one; other++)
      apart += are_apart(learner->folding, PLACE_STATE | states->items[one],
                         PLACE_STATE | states->items[other], suffix);
  learner->folding->work += 4 * count * count;
  return unknown ? (double)apart / (double)unknown : 0;
}

// Among single inputs, and the separators of a few of the states.
static Test best_separator(Learner *learner, const Indices *states, uint32_t place) {
  uint32_t input_count = learner->machine->input_count;
  Test best = {0};
  double most = 0;
  for (uint32_t at = 0; at < input_count + COUPLES_TRIED && at + 1 < input_count + states->count;
       at++) {
    Test suffix = at < input_count
                      ? (Test){.inputs = ARENA_COPY(learner->arena, &at, 1), .length = 1}
                      : separate(learner, false, states->items[at - input_count],
                                 states->items[at - input_count + 1], 0);
    double worth = worth_of(learner, states, place, suffix);
    if (worth > most) {
      most = worth;
      best = suffix;
    }
  }
  return best;
}

// For a pair that several states fit, a test that tells which. Makes the hypothesis on the way.
static void offer_identifiers(Learner *learner) {
  for (size_t at = 0; at < learner->frontier.count && learner->wanted; at++) {
    uint32_t pair = learner->frontier.items[at];
    Indices states = fitting_states(learner, pair);
    if (states.count)
      learner->guess[pair] = states.items[0];
    if (states.count < 2 || !may_offer(learner))
      continue;
    Test suffix = best_separator(learner, &states, learner->folding->slots[pair].step);
    if (suffix.length)
      offer(learner, append(learner, test_to_pair(learner, pair), suffix));
  }
}

// A step of the tree, and the state in which the hypothesis is after it.
typedef struct {
  uint32_t step, state;
  uint32_t test; // What led here from the frontier, after the access to the state guessed there.
} Visit;

// Where an answer refutes the hypothesis, its last steps are tried after the state that was guessed
// for its first. Either that guess is refuted, or there is a shorter refutation.
static void offer_refutations(Learner *learner) {
  const Folding *folding = learner->folding;
  const TreeStep *steps = folding->steps.items;
  ARRAY(Visit) visits = {0};
  for (size_t at = 0; at < learner->frontier.count; at++) {
    uint32_t pair = learner->frontier.items[at];
    uint32_t state = learner->guess[pair];
    if (state != NONE && folding->slots[pair].step != NONE)
      ARRAY_PUSH(learner->arena, &visits,
                 (Visit){folding->slots[pair].step, state, learner->access[state]});
  }
  for (size_t at = 0; at < visits.count && may_offer(learner); at++) {
    Visit from = visits.items[at];
    for (uint32_t step = steps[from.step].child; step != NONE; step = steps[step].sibling) {
      uint32_t pair = machine_pair(learner->machine, from.state, steps[step].input);
      uint32_t test = trail_extend(learner->arena, &learner->trail, from.test, steps[step].input);
      uint32_t output = folding->slots[pair].output;
      if (output != steps[step].output && steps[step].output != ANY_OUTPUT)
        offer(learner, test);
      else if (learner->guess[pair] != NONE && steps[step].child != NONE)
        ARRAY_PUSH(learner->arena, &visits, (Visit){step, learner->guess[pair], test});
      learner->folding->work += 8;
    }
  }
}

static uint64_t effect_of(const Learner *learner, uint32_t pair) {
  return key_of(learner->folding->slots[pair].output, learner->guess[pair]);
}

// Many transitions of a real system just refuse an input, and all in the same way. Those with a
// rare output and target are the likely ways to a state that is yet to be found.
static void rate_pairs(Learner *learner) {
  uint32_t input_count = learner->machine->input_count;
  KeyMap firsts = {.arena = learner->arena};
  uint32_t *counts = ARENA_NEW(learner->arena, uint32_t, learner->machine->pair_count);
  learner->interest = ARENA_NEW(learner->arena, double, learner->machine->pair_count);
  for (int pass = 0; pass < 2; pass++) {
    for (size_t at = 0; at < learner->basis.count * input_count; at++) {
      uint32_t pair = machine_pair(learner->machine, learner->basis.items[at / input_count],
                                   (uint32_t)(at % input_count));
      uint32_t *count = &counts[key_map_add(&firsts, effect_of(learner, pair), pair)];
      if (pass == 0)
        ++*count;
      else
        learner->interest[pair] = 1.0 / *count;
    }
  }
}

// One of `count` pairs: those listed, or else those from `first` on.
static uint32_t draw_pair(const Learner *learner, const uint32_t *listed, uint32_t first,
                          size_t count, Random *random) {
  uint32_t drawn = NONE;
  double total = 0;
  for (uint32_t at = 0; at < count; at++) {
    uint32_t pair = listed ? listed[at] : first + at;
    total += learner->interest[pair];
    if (random_fraction(random) * total <= learner->interest[pair])
      drawn = pair;
  }
  return drawn;
}

// Mostly one that gives nearly the same outputs. Where two such states are known, a third is
// likely.
static uint32_t draw_look_alike(const Learner *learner, uint32_t state, Random *random) {
  enum { WEIGHT_OF_SAME_OUTPUTS = 16 };
  const Machine *machine = learner->machine;
  const FoldedPair *own = &learner->folding->slots[machine_pair(machine, state, 0)];
  uint32_t drawn = state;
  double total = 0;
  for (size_t at = 0; at < learner->basis.count; at++) {
    uint32_t other = learner->basis.items[at];
    const FoldedPair *slots = &learner->folding->slots[machine_pair(machine, other, 0)];
    uint32_t differences = 0;
    for (uint32_t input = 0; input < machine->input_count; input++)
      differences += own[input].output != slots[input].output;
    double weight = differences ? 1.0 / differences : WEIGHT_OF_SAME_OUTPUTS;
    if (other == state)
      continue;
    total += weight;
    if (random_fraction(random) * total <= weight)
      drawn = other;
  }
  return drawn;
}

static bool happens(Random *random, uint32_t percent) {
  return random_below(random, 100) < percent;
}

// A pair of the frontier, perhaps more inputs, and mostly what tells the state after them from a
// look-alike. Each new step costs a question, so short tests find the most for their price.
// They grow with the tests `drawn` in vain before.
static uint32_t draw_exploration(Learner *learner, uint32_t drawn, Random *random) {
  enum { SEPARATES = 70, ONE_MORE = 30, YET_MORE = 20 }; // In percent.
  uint32_t input_count = learner->machine->input_count;
  uint32_t pair = draw_pair(learner, learner->frontier.items, 0, learner->frontier.count, random);
  uint32_t test = test_to_pair(learner, pair);
  bool separates = happens(random, SEPARATES);
  for (bool more = !separates || happens(random, ONE_MORE + drawn); more;
       more = happens(random, YET_MORE + drawn)) {
    uint32_t state = learner->guess[pair] == NONE ? pair / input_count : learner->guess[pair];
    pair = draw_pair(learner, NULL, state * input_count, input_count, random);
    test = trail_extend(learner->arena, &learner->trail, test, pair % input_count);
  }
  uint32_t state = learner->guess[pair];
  if (!separates || state == NONE)
    return test;
  uint32_t other = draw_look_alike(learner, state, random);
  return append(learner, test,
                separate(learner, true, state, other, random_below(random, input_count)));
}

// How many answers came before the last run of them in which each lengthens the one before.
static size_t start_of_last_run(const Answers *answers) {
  size_t start = answers->count - (answers->count > 0);
  while (start > 0 && test_starts_with(answers->items[start].test, answers->items[start - 1].test))
    start--;
  return start;
}

// A test is mostly asked a step at a time. So the tests that were drawn before its first answer are
// drawn again, to find the one that is under way.
static void offer_explorations(Learner *learner, uint64_t seed) {
  const Answers *answers = &learner->operation->engine->model.answers;
  rate_pairs(learner);
  Random random = {random_mix(seed + start_of_last_run(answers))};
  for (uint32_t drawn = 0; drawn < EXPLORATIONS_DRAWN && answers->count && learner->wanted;
       drawn++) {
    uint32_t test = draw_exploration(learner, drawn, &random);
    if (test_starts_with(trail_test(learner->arena, &learner->trail, test),
                         answers->items[answers->count - 1].test)) {
      offer(learner, test);
      break;
    }
  }
  random = (Random){random_mix(seed + answers->count)};
  for (uint32_t drawn = 0;
       drawn < EXPLORATIONS_DRAWN && learner->offers < EXPLORATIONS && learner->wanted; drawn++)
    offer(learner, draw_exploration(learner, drawn, &random));
}

void basis_offer_tests(Operation *operation, const QuestionPolicy *policy, TestVisitor visitor) {
  Learner learner = {.operation = operation,
                     .arena = &operation->scratch,
                     .machine = &operation->engine->model.machine,
                     .folding = folding_copy(&operation->scratch, operation->engine->space.folding),
                     .visitor = visitor,
                     .max_options = stepwise_option_limit(policy),
                     .wanted = true};
  find_basis(&learner);
  if (learner.basis.count == 0 || learner.frontier.count == 0)
    return;
  void (*const kinds[])(Learner *) = {offer_new_pairs, offer_identifiers, offer_refutations};
  for (size_t at = 0; at < LENGTH_OF(kinds) && learner.wanted; at++) {
    kinds[at](&learner);
    learner.offers = 0;
    learner.wanted &= folding_pay(learner.folding, &operation->budget);
  }
  if (learner.wanted)
    offer_explorations(&learner, random_mix(policy->seed));
  folding_pay(learner.folding, &operation->budget);
}
