#include "engine/questions/beam.h"

#include <assert.h>
#include <math.h>

#include "engine/questions/guide.h"
#include "engine/questions/stepwise.h"
#include "engine/sampling/mover.h"
#include "model/avoidance.h"
#include "model/trail.h"

enum {
  BEAM_CELLS = 300, // What the probes of a level may have in all, within these widths.
  NARROWEST_EARLY = 16,
  WIDEST = 64,
  WIDEST_IF_LARGE = 12,
  LATE_PARTS = 4, // A level without a sure probe has one such part of that width,
  NARROWEST = 6,  // and no level has less than this.
  PROPOSALS = 4,
  PATIENCE = 5,           // Steps past the best test so far after which the beam is given up.
  PLANNED_RESPONSES = 16, // How far `stepwise` looks ahead.
  MANY_PAIRS = 4000,      // Beyond these, a narrow search is tried first.
};

// All in bits. A higher STEP_COST gives shorter questions, and more of them.
static const double STEP_COST = 0.03;
static const double HIDDEN_WORTH = 0.7;
static const double POTENTIAL_WORTH = 3;
static const double DISTANCE_COST = 0.1;
static const double UNEVENNESS = 0.1; // What even a good test falls short of the most bits by.
// In steps read. A prompt with too many options counts as several.
static const double PROMPT_COST = 1;
static const double CROWDED_PROMPTS = 4;

// A test, and where it leaves the samples.
typedef struct {
  uint32_t test;       // In the trail.
  uint32_t place;      // In the avoidance tree.
  Spread spread;       // In its level's parts.
  uint32_t cell_count; // The combinations of a response and a state.
  uint32_t length;
  bool continues; // It starts with the scenario that the expert has just read.
  double prompts; // The mean number of steps at which a sample's group splits. For `stepwise`.
  double outlook; // How good its extensions are likely to be.
} Probe;

typedef struct {
  SampleParts parts;
  size_t width; // The most probes in `split`.
  ARRAY(Probe)
  sure; // With one state and one group. All are kept: they are the ways to every sure state.
  ARRAY(Probe) split; // The others, which compete for the beam.
} Level;

typedef struct {
  Arena *arena;
  Samples *samples;
  bool stepwise;
  uint32_t most_groups;
  double most_bits; // That a test can give.
  Avoidance avoidance;
  const bool *shunned;
  Guide guide;
  Mover mover;
  KeyMap seen;
  Trail trail;
  ARRAY(double) scores;       // For each test in the trail.
  Indices best;               // In the trail, by falling score.
  size_t length, best_length; // In steps to read.
  Indices states;             // Working room.
  double richest;             // The most bits that a test has given.
} Beam;

// Those of the last step, for the mean sample.
static double new_prompts(const Mover *mover) {
  return (mover->prompted + (CROWDED_PROMPTS - 1) * mover->crowded) / SAMPLE_COUNT;
}

// Whether all samples are in one state and have given the same outputs.
static bool is_sure(const Probe *probe) {
  return probe->spread.end - probe->spread.first_state == 2;
}

// What a test must score above to be among the best.
static double score_to_beat(const Beam *beam) {
  return beam->best.count < PROPOSALS ? -INFINITY
                                      : beam->scores.items[beam->best.items[PROPOSALS - 1]];
}

static void enter_best(Beam *beam, uint32_t test) {
  Indices *best = &beam->best;
  const double *scores = beam->scores.items;
  assert(scores[test] > score_to_beat(beam));
  if (best->count < PROPOSALS)
    ARRAY_PUSH(beam->arena, best, test);
  size_t at = best->count - 1;
  for (; at > 0 && scores[best->items[at - 1]] < scores[test]; at--)
    best->items[at] = best->items[at - 1];
  best->items[at] = test;
  if (at == 0)
    beam->best_length = beam->length;
}

static double score_of(const Beam *beam, double bits, size_t steps, double prompts) {
  if (beam->stepwise)
    return prompts > 0 ? bits / ((double)steps + PROMPT_COST * prompts) : 0;
  return bits - STEP_COST * (double)steps;
}

static bool is_outdone(const Level *level, const Probe *probe) {
  return level->split.count == level->width &&
         probe->outlook <= level->split.items[level->width - 1].outlook;
}

static bool is_worth_extending(const Beam *beam, const Probe *probe, double potential) {
  // Past this length, a scenario cannot go on from an answer.
  if (probe->length >= SCENARIO_MOST_STEPS && (probe->continues || probe->prompts > 0))
    return false;
  double prompts = probe->prompts > 1 ? probe->prompts : 1;
  return spread_group_count(probe->spread) < beam->most_groups &&
         score_of(beam, potential - UNEVENNESS, beam->length + 1, prompts) > score_to_beat(beam);
}

// Fingerprints may collide, which only costs one test of many.
static bool is_new(Beam *beam, const Level *level, const Probe *probe) {
  uint32_t fresh = (uint32_t)beam->seen.count;
  uint64_t fingerprint = spread_fingerprint(level->parts.items, probe->spread);
  return probe->place != CLEAR ||
         key_map_add(&beam->seen, fingerprint + probe->continues, fresh) == fresh;
}

// Sets the probe's outlook. What the response leaves unknown of the state, later steps may reveal.
static bool is_promising(Beam *beam, const Level *level, Probe *probe, Measures measures) {
  double hidden =
      mover_joint_entropy(&beam->mover, level->parts.items, probe->spread, &probe->cell_count) -
      measures.entropy;
  probe->outlook = measures.entropy + HIDDEN_WORTH * hidden + POTENTIAL_WORTH * measures.potential;
  return is_sure(probe) || !is_outdone(level, probe);
}

// Records the test that ends `next`, if it is of any use. Returns whether to extend it.
static bool judge(Beam *beam, const Probe *parent, uint32_t input, const Level *next,
                  Probe *probe) {
  Measures measures = mover_measure(&beam->mover, next->parts.items, probe->spread);
  uint32_t group_count = spread_group_count(probe->spread);
  // Too many options are allowed in a single step, but only as a last resort.
  double worth = group_count > beam->most_groups ? fmin(measures.entropy, beam->most_bits) / 2
                                                 : measures.entropy;
  beam->richest = worth > beam->richest ? worth : beam->richest;
  double score = score_of(beam, worth, beam->length, probe->prompts);
  bool is_good = group_count > spread_group_count(parent->spread) && score > score_to_beat(beam);
  bool goes_on = is_worth_extending(beam, probe, measures.potential) &&
                 is_promising(beam, next, probe, measures);
  if (!(is_good || goes_on) || !is_new(beam, next, probe))
    return false;
  probe->test = trail_extend(beam->arena, &beam->trail, parent->test, input);
  ARRAY_PUSH(beam->arena, &beam->scores, score);
  if (is_good)
    enter_best(beam, probe->test);
  return goes_on;
}

// Keeps the probes with the best outlook, in order. Of equals, the earlier wins.
static void enter_beam(Beam *beam, Level *level, const Probe *probe) {
  if (level->split.count < level->width)
    ARRAY_PUSH(beam->arena, &level->split, *probe);
  Probe *probes = level->split.items;
  size_t at = level->split.count - 1;
  assert(at < level->width);
  for (; at > 0 && probes[at - 1].outlook < probe->outlook; at--)
    probes[at] = probes[at - 1];
  probes[at] = *probe;
}

// Returns whether the level keeps the probe. Distances cost the most to find, so they come last.
static bool keep(Beam *beam, Level *level, Probe *probe) {
  if (is_sure(probe)) {
    ARRAY_PUSH(beam->arena, &level->sure, *probe);
    return true;
  }
  for (uint32_t at = probe->spread.first_state;
       at < probe->spread.first_group && !is_outdone(level, probe); at++) {
    const SamplePart *state = &level->parts.items[at];
    probe->outlook -=
        DISTANCE_COST / SAMPLE_COUNT * state->size * guide_distance(&beam->guide, state->key);
  }
  if (is_outdone(level, probe))
    return false;
  enter_beam(beam, level, probe);
  return true;
}

static bool is_shunned(const Beam *beam, const Level *level, Spread spread, uint32_t input) {
  for (uint32_t at = spread.first_state; beam->shunned && at < spread.first_group; at++)
    if (beam->shunned[machine_pair(beam->samples->machine, level->parts.items[at].key, input)])
      return true;
  return false;
}

static void extend(Beam *beam, const Level *level, const Probe *parent, uint32_t input,
                   Level *next) {
  Probe probe = {.place = avoidance_step(&beam->avoidance, parent->place, input),
                 .length = parent->length + 1,
                 .continues = parent->continues};
  beam->mover.steps += 20;
  if (probe.place == AVOIDED || is_shunned(beam, level, parent->spread, input))
    return;
  bool fits = mover_step(&beam->mover, level->parts.items, parent->spread, input, &next->parts,
                         &probe.spread);
  if (beam->stepwise)
    probe.prompts = parent->prompts + new_prompts(&beam->mover);
  if (!fits || !judge(beam, parent, input, next, &probe) || !keep(beam, next, &probe))
    next->parts.count = probe.spread.first_state;
}

// Until the next call.
static const Indices *states_of(Beam *beam, const Level *level, const Probe *probes, size_t count) {
  beam->states.count = 0;
  for (const Probe *probe = probes; probe < probes + count; probe++)
    for (uint32_t at = probe->spread.first_state; at < probe->spread.first_group; at++)
      ARRAY_PUSH(beam->arena, &beam->states, level->parts.items[at].key);
  return &beam->states;
}

static Indices inputs_to_try(Beam *beam, const Level *level, const Probe *probe) {
  if (is_sure(probe))
    return guide_inputs_together(&beam->guide, level->parts.items[probe->spread.first_state].key);
  return guide_inputs_apart(&beam->guide, states_of(beam, level, probe, 1));
}

// Few cells mean that doubts are far apart. A wide beam then finds better tests, and costs little.
// Once no new starting point can come, a few probes do as well as many.
static size_t width_after(const Beam *beam, const Level *level) {
  if (guide_picks_inputs(&beam->guide)) // Among so many, every probe has good extensions.
    return NARROWEST;
  size_t cells = 0;
  for (size_t at = 0; at < level->split.count; at++)
    cells += level->split.items[at].cell_count;
  size_t most = guide_is_narrow(&beam->guide) ? WIDEST_IF_LARGE : WIDEST;
  size_t width = cells ? BEAM_CELLS * level->split.count / cells : most;
  width = width < NARROWEST_EARLY ? NARROWEST_EARLY : width;
  width = width > most ? most : width;
  width = level->sure.count ? width : width / LATE_PARTS;
  return width < NARROWEST ? NARROWEST : width;
}

static bool advance(Beam *beam, const Level *level, Level *next, Budget *budget) {
  next->parts.count = next->sure.count = next->split.count = 0;
  next->width = width_after(beam, level);
  beam->length++;
  for (size_t at = 0; at < level->sure.count + level->split.count; at++) {
    const Probe *probe = at < level->sure.count ? &level->sure.items[at]
                                                : &level->split.items[at - level->sure.count];
    beam->mover.steps = 0;
    Indices inputs = inputs_to_try(beam, level, probe);
    for (size_t tried = 0; tried < inputs.count; tried++)
      extend(beam, level, probe, inputs.items[tried], next);
    if (!budget_spend(budget, beam->mover.steps))
      return false;
  }
  return true;
}

static double best_score(const Beam *beam) {
  return beam->best.count ? beam->scores.items[beam->best.items[0]] : -INFINITY;
}

static bool is_worth_going_on(const Beam *beam, const Level *level) {
  // Samples that are apart but have not differed for this long are probably equivalent.
  enum { LONGEST_FRUITLESS = 64 };
  if (level->sure.count + level->split.count == 0)
    return false;
  if (beam->best.count == 0)
    return level->sure.count > 0 || beam->length < LONGEST_FRUITLESS;
  double ceiling = score_of(beam, beam->most_bits - UNEVENNESS, beam->length + 1, 1);
  return ceiling > best_score(beam) &&
         (level->sure.count > 0 || beam->length < beam->best_length + PATIENCE);
}

static Probe empty_probe(Beam *beam, Level *level, uint32_t setting) {
  ARRAY_PUSH(beam->arena, &beam->scores, 0);
  return (Probe){.test = trail_start(beam->arena, &beam->trail, setting),
                 .place = beam->avoidance.root,
                 .spread = mover_begin(&beam->mover, setting, &level->parts)};
}

// Lets tests start where a scenario ends, at no cost for its steps. A new one has none.
static void start_after(Beam *beam, Level *level, Test scenario) {
  Probe probe = empty_probe(beam, level, scenario.setting.number);
  for (size_t step = 0; step < scenario.length; step++) {
    uint32_t input = scenario.inputs[step];
    Spread from = probe.spread;
    const SamplePart *parts = ARENA_COPY(beam->arena, level->parts.items, level->parts.count);
    probe = (Probe){.test = trail_extend(beam->arena, &beam->trail, probe.test, input),
                    .place = avoidance_step(&beam->avoidance, probe.place, input),
                    .length = probe.length + 1,
                    .continues = true};
    mover_step(&beam->mover, parts, from, input, &level->parts, &probe.spread);
    ARRAY_PUSH(beam->arena, &beam->scores, 0);
  }
  ARRAY_PUSH(beam->arena, &level->sure, probe);
}

static TestProposal propose(const Beam *beam, uint32_t last) {
  Test test = trail_test(beam->arena, &beam->trail, last);
  double *scores = ARENA_NEW(beam->arena, double, test.length + 1);
  for (size_t length = test.length; length > 0; length--, last = beam->trail.items[last].before)
    scores[length] = beam->scores.items[last];
  // A prompt is worth the plan that it opens.
  for (size_t length = 1; beam->stepwise && length < test.length; length++)
    if (scores[length] > 0)
      scores[length] = scores[test.length];
  return (TestProposal){test, scores};
}

static Beam beam_start(Operation *operation, Samples *samples, const QuestionPolicy *policy,
                       const bool *shunned) {
  Arena *arena = &operation->scratch;
  bool stepwise = policy->strategy == STRATEGY_STEPWISE;
  uint32_t most_groups = policy->max_options;
  if (stepwise && most_groups < PLANNED_RESPONSES)
    most_groups = PLANNED_RESPONSES;
  Beam beam = {.arena = arena,
               .stepwise = stepwise,
               .most_groups = most_groups,
               .samples = samples,
               .most_bits = log2(most_groups),
               .avoidance = avoidance_build(arena, &policy->avoid),
               .shunned = shunned,
               .seen = {.arena = arena}};
  mover_start(&beam.mover, arena, samples, most_groups, policy->max_options);
  return beam;
}

static void start_tests(Beam *beam, Level *level, Test scenario) {
  if (scenario.length) {
    start_after(beam, level, scenario);
    guide_add_starts(&beam->guide, states_of(beam, level, level->sure.items, 1));
  }
  size_t first = level->sure.count;
  uint32_t setting_count = beam->samples->machine->setting_count;
  for (uint32_t setting = 0; setting < setting_count; setting++)
    start_after(beam, level, (Test){.setting = {.number = setting}});
  guide_add_starts(&beam->guide, states_of(beam, level, level->sure.items + first, setting_count));
}

static Beam run_beam(Operation *operation, Samples *samples, const QuestionPolicy *policy,
                     const bool *shunned, uint32_t nearest_pairs) {
  Beam beam = beam_start(operation, samples, policy, shunned);
  beam.guide = guide_start(operation, samples, shunned, nearest_pairs);
  Level levels[2] = {0};
  start_tests(&beam, &levels[0], stepwise_scenario(&operation->engine->model, policy));
  for (size_t now = 0; is_worth_going_on(&beam, &levels[now]); now = !now)
    if (!advance(&beam, &levels[now], &levels[!now], &operation->budget))
      break;
  return beam;
}

TestProposals choose_tests(Operation *operation, Samples *samples, const QuestionPolicy *policy,
                           const bool *shunned) {
  // The nearest doubts may be ones that no test shows, or may be cut off from all the others. So a
  // poor search is followed by a wider one, and the last has no bound.
  static const uint32_t NEAREST_PAIRS[] = {12, 150, 0};
  size_t round = samples->machine->pair_count > MANY_PAIRS ? 0 : LENGTH_OF(NEAREST_PAIRS) - 1;
  Beam beam = run_beam(operation, samples, policy, shunned, NEAREST_PAIRS[round]);
  while (beam.richest < beam.most_bits / 2 && ++round < LENGTH_OF(NEAREST_PAIRS)) {
    Beam wider = run_beam(operation, samples, policy, shunned, NEAREST_PAIRS[round]);
    if (best_score(&wider) > best_score(&beam))
      beam = wider;
  }
  TestProposals proposals = {0};
  for (size_t at = 0; at < beam.best.count; at++)
    ARRAY_PUSH(&operation->scratch, &proposals, propose(&beam, beam.best.items[at]));
  return proposals;
}
