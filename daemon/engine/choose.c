#include "engine/choose.h"

#include <math.h>

#include "engine/stepwise.h"
#include "model/avoidance.h"
#include "model/trail.h"

enum {
  BEAM_WIDTH = 24,
  PROPOSALS = 4,
  PATIENCE = 5,           // Steps past the best test so far after which the beam is given up.
  PLANNED_RESPONSES = 16, // How far `stepwise` looks ahead.
};

// All in bits. A higher STEP_COST gives shorter questions, and more of them.
static const double STEP_COST = 0.05;
static const double HIDDEN_WORTH = 0.3;
static const double DISTANCE_COST = 0.1;
// In steps read. A prompt with too many options counts as several.
static const double PROMPT_COST = 1;
static const double CROWDED_PROMPTS = 4;

// The samples that have given the same outputs and are in the same state.
typedef struct {
  SampleSet members;
  uint32_t state;
  uint32_t group; // Cells with the same outputs share a group, and are neighbours.
} Cell;

// A test, and where it leaves the samples.
typedef struct {
  uint32_t test;       // In the trail.
  uint32_t place;      // In the avoidance tree.
  uint32_t first, end; // Its cells.
  uint32_t group_count;
  uint32_t length;
  bool continues; // It starts with the scenario that the expert has just read.
  double prompts; // The mean number of steps at which a sample's group splits. For `stepwise`.
  double outlook; // How good its extensions are likely to be.
} Probe;

typedef struct {
  ARRAY(Cell) cells;
  ARRAY(Probe) sure;  // With a single cell. All are kept: they are the ways to every sure state.
  ARRAY(Probe) split; // The others, which compete for the beam.
} Level;

typedef struct {
  Arena *arena;
  const Samples *samples;
  bool stepwise;
  uint32_t max_options;
  uint32_t most_groups;
  double most_bits; // That a test can give.
  Avoidance avoidance;
  const bool *shunned;
  uint32_t *distance; // For each state, the steps to a pair on which the samples disagree.
  double information[SAMPLE_COUNT + 1]; // The term of the entropy for a group of each size.
  KeyMap seen;
  Trail trail;
  ARRAY(double) scores;       // For each test in the trail.
  Indices best;               // In the trail, by falling score.
  size_t length, best_length; // In steps to read.
  Indices outputs;            // Working room: the output of each part of one group.
  uint64_t steps;
} Beam;

static bool is_disputed(const Samples *samples, uint32_t state) {
  const uint32_t *first = samples->first + machine_pair(samples->machine, state, 0);
  return first[samples->machine->input_count] - first[0] > samples->machine->input_count;
}

// A few rounds are enough: beyond them, all distances are equally bad.
static uint32_t *measure_distances(Arena *arena, const Samples *samples) {
  enum { FAR = 4 };
  const Machine *machine = samples->machine;
  uint32_t *distance = ARENA_NEW(arena, uint32_t, machine->state_count);
  for (uint32_t state = 0; state < machine->state_count; state++)
    distance[state] = is_disputed(samples, state) ? 0 : FAR;
  for (uint32_t round = 1; round < FAR; round++) {
    for (uint32_t state = 0; state < machine->state_count; state++) {
      const SampledMove *moves = samples->moves + samples->first[machine_pair(machine, state, 0)];
      for (uint32_t input = 0; distance[state] == FAR && input < machine->input_count; input++)
        if (distance[moves[input].target] == round - 1)
          distance[state] = round;
    }
  }
  return distance;
}

static uint32_t group_for(Beam *beam, uint32_t output) {
  for (uint32_t at = 0; at < beam->outputs.count; at++)
    if (beam->outputs.items[at] == output)
      return at;
  ARRAY_PUSH(beam->arena, &beam->outputs, output);
  return (uint32_t)beam->outputs.count - 1;
}

// Adds to the cells from `first` on, which stay ordered by group and state.
static inline void add_members(Beam *beam, Level *level, size_t first, const Cell *cell) {
  size_t at = level->cells.count;
  uint64_t key = key_of(cell->group, cell->state);
  while (at > first &&
         key_of(level->cells.items[at - 1].group, level->cells.items[at - 1].state) > key)
    at--;
  Cell *before = at > first ? &level->cells.items[at - 1] : NULL;
  if (before && before->group == cell->group && before->state == cell->state) {
    sample_set_add_all(&before->members, &cell->members);
    return;
  }
  ARRAY_RESERVE(beam->arena, &level->cells, 1);
  Cell *cells = level->cells.items;
  for (size_t later = level->cells.count++; later > at; later--)
    cells[later] = cells[later - 1];
  cells[at] = *cell;
}

// For a group that has just split into the cells from `first` on.
static double prompts_at_split(const Beam *beam, const Level *level, size_t first) {
  uint32_t size = 0;
  for (size_t at = first; at < level->cells.count; at++)
    size += sample_set_size(&level->cells.items[at].members);
  return (beam->outputs.count > beam->max_options ? CROWDED_PROMPTS : 1) * size / SAMPLE_COUNT;
}

// Moves the cells of one group by an input, and adds its parts to the probe that `next` ends with.
static const Cell *step_group(Beam *beam, const Cell *cell, const Cell *end, uint32_t input,
                              Level *next, Probe *probe) {
  const Samples *samples = beam->samples;
  size_t first = next->cells.count;
  beam->outputs.count = 0;
  for (uint32_t group = cell->group; cell < end && cell->group == group; cell++) {
    const uint32_t *moves = samples->first + machine_pair(samples->machine, cell->state, input);
    for (const SampledMove *move = samples->moves + moves[0]; move < samples->moves + moves[1];
         move++) {
      Cell moved;
      if (!sample_sets_meet(&cell->members, &move->users, &moved.members))
        continue;
      moved.state = move->target;
      moved.group = probe->group_count + group_for(beam, move->output);
      add_members(beam, next, first, &moved);
    }
    beam->steps += 6 * (uint64_t)(moves[1] - moves[0]);
  }
  probe->group_count += (uint32_t)beam->outputs.count;
  if (beam->stepwise && beam->outputs.count > 1)
    probe->prompts += prompts_at_split(beam, next, first);
  return cell;
}

typedef struct {
  double entropy; // Of the response.
  double hidden;  // Of the state, given the response: what later steps may yet reveal.
  double distance;
  uint64_t fingerprint;
} Measures;

static Measures measure(const Beam *beam, const Cell *cell, const Cell *end) {
  Measures measures = {0};
  uint32_t distance = 0;
  while (cell < end) {
    uint32_t group_size = 0;
    uint64_t fingerprint = 0;
    const Cell *first = cell;
    for (; cell < end && cell->group == first->group; cell++) {
      uint32_t size = sample_set_size(&cell->members);
      group_size += size;
      measures.hidden += beam->information[size];
      distance += size * beam->distance[cell->state];
      fingerprint += (cell->members.words[0] + size) * (cell->state * 0x9e3779b97f4a7c16U + 1);
    }
    measures.entropy += beam->information[group_size];
    measures.fingerprint += random_mix(fingerprint);
  }
  measures.hidden -= measures.entropy;
  measures.distance = (double)distance / SAMPLE_COUNT;
  return measures;
}

static void consider(Beam *beam, uint32_t test) {
  Indices *best = &beam->best;
  const double *scores = beam->scores.items;
  if (best->count < PROPOSALS)
    ARRAY_PUSH(beam->arena, best, test);
  else if (scores[test] <= scores[best->items[best->count - 1]])
    return;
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

// Records the test that ends `next`. Returns whether it is worth extending.
static bool judge(Beam *beam, const Probe *parent, uint32_t input, const Level *next,
                  Probe *probe) {
  Measures measures =
      measure(beam, next->cells.items + probe->first, next->cells.items + probe->end);
  // Fingerprints may collide, which only costs one test of many.
  uint32_t fresh = (uint32_t)beam->seen.count;
  if (probe->place == CLEAR &&
      key_map_add(&beam->seen, measures.fingerprint + probe->continues, fresh) != fresh)
    return false;
  // Too many options are allowed in a single step, but only as a last resort.
  double worth = probe->group_count > beam->most_groups
                     ? fmin(measures.entropy, beam->most_bits) / 2
                     : measures.entropy;
  probe->test = trail_extend(beam->arena, &beam->trail, parent->test, input);
  ARRAY_PUSH(beam->arena, &beam->scores, score_of(beam, worth, beam->length, probe->prompts));
  if (probe->group_count > parent->group_count)
    consider(beam, probe->test);
  probe->outlook =
      measures.entropy + HIDDEN_WORTH * measures.hidden - DISTANCE_COST * measures.distance;
  // Past this length, a scenario cannot go on from an answer.
  if (probe->length >= SCENARIO_MOST_STEPS && (probe->continues || probe->prompts > 0))
    return false;
  return probe->group_count < beam->most_groups;
}

// Keeps the probes with the best outlook, in order. Of equals, the earlier wins.
static void enter_beam(Beam *beam, Level *level, const Probe *probe) {
  if (level->split.count < BEAM_WIDTH)
    ARRAY_PUSH(beam->arena, &level->split, *probe);
  Probe *probes = level->split.items;
  size_t at = level->split.count - 1;
  for (; at > 0 && probes[at - 1].outlook < probe->outlook; at--)
    probes[at] = probes[at - 1];
  probes[at] = *probe;
}

static bool is_outdone(const Level *level, const Probe *probe) {
  return probe->end - probe->first > 1 && level->split.count == BEAM_WIDTH &&
         probe->outlook <= level->split.items[BEAM_WIDTH - 1].outlook;
}

static void extend(Beam *beam, const Level *level, const Probe *parent, uint32_t input,
                   Level *next) {
  Probe probe = {.place = avoidance_step(&beam->avoidance, parent->place, input),
                 .first = (uint32_t)next->cells.count,
                 .length = parent->length + 1,
                 .continues = parent->continues,
                 .prompts = parent->prompts};
  bool fits = probe.place != AVOIDED;
  const Cell *end = level->cells.items + parent->end;
  for (const Cell *cell = level->cells.items + parent->first; beam->shunned && cell < end; cell++)
    fits &= !beam->shunned[machine_pair(beam->samples->machine, cell->state, input)];
  for (const Cell *cell = level->cells.items + parent->first; fits && cell < end;) {
    cell = step_group(beam, cell, end, input, next, &probe);
    fits = parent->group_count == 1 || probe.group_count <= beam->most_groups;
  }
  probe.end = (uint32_t)next->cells.count;
  beam->steps += 20;
  if (!fits || !judge(beam, parent, input, next, &probe) || is_outdone(next, &probe))
    next->cells.count = probe.first;
  else if (probe.end - probe.first == 1)
    ARRAY_PUSH(beam->arena, &next->sure, probe);
  else
    enter_beam(beam, next, &probe);
}

static bool advance(Beam *beam, const Level *level, Level *next, Budget *budget) {
  next->cells.count = next->sure.count = next->split.count = 0;
  beam->length++;
  for (size_t at = 0; at < level->sure.count + level->split.count; at++) {
    const Probe *probe = at < level->sure.count ? &level->sure.items[at]
                                                : &level->split.items[at - level->sure.count];
    beam->steps = 0;
    for (uint32_t input = 0; input < beam->samples->machine->input_count; input++)
      extend(beam, level, probe, input, next);
    if (!budget_spend(budget, beam->steps))
      return false;
  }
  return true;
}

static bool is_worth_going_on(const Beam *beam, const Level *level) {
  // Samples that are apart but have not differed for this long are probably equivalent.
  enum { LONGEST_FRUITLESS = 64 };
  if (level->sure.count + level->split.count == 0)
    return false;
  if (beam->best.count == 0)
    return level->sure.count > 0 || beam->length < LONGEST_FRUITLESS;
  double ceiling = score_of(beam, beam->most_bits, beam->length + 1, 1);
  return ceiling > beam->scores.items[beam->best.items[0]] &&
         (level->sure.count > 0 || beam->length < beam->best_length + PATIENCE);
}

static Probe empty_probe(Beam *beam, Level *level, uint32_t setting) {
  const Samples *samples = beam->samples;
  const uint32_t *moves = samples->first + machine_start_pair(samples->machine) + setting;
  uint32_t first = (uint32_t)level->cells.count;
  for (uint32_t at = moves[0]; at < moves[1]; at++)
    add_members(beam, level, first,
                &(Cell){samples->moves[at].users, samples->moves[at].target, 0});
  ARRAY_PUSH(beam->arena, &beam->scores, 0);
  return (Probe){.test = trail_start(beam->arena, &beam->trail, setting),
                 .place = beam->avoidance.root,
                 .first = first,
                 .end = (uint32_t)level->cells.count,
                 .group_count = 1};
}

// Lets tests start where a scenario ends, at no cost for its steps. A new one has none.
static void start_after(Beam *beam, Level *level, Test scenario) {
  Probe probe = empty_probe(beam, level, scenario.setting.number);
  for (size_t step = 0; step < scenario.length; step++) {
    uint32_t input = scenario.inputs[step];
    size_t count = probe.end - probe.first;
    const Cell *cells = ARENA_COPY(beam->arena, level->cells.items + probe.first, count);
    probe = (Probe){.test = trail_extend(beam->arena, &beam->trail, probe.test, input),
                    .place = avoidance_step(&beam->avoidance, probe.place, input),
                    .first = (uint32_t)level->cells.count,
                    .length = probe.length + 1,
                    .continues = true};
    step_group(beam, cells, cells + count, input, level, &probe);
    probe.end = (uint32_t)level->cells.count;
    ARRAY_PUSH(beam->arena, &beam->scores, 0);
  }
  ARRAY_PUSH(beam->arena, &level->sure, probe);
}

static Proposal propose(const Beam *beam, uint32_t last) {
  Test test = trail_test(beam->arena, &beam->trail, last);
  double *scores = ARENA_NEW(beam->arena, double, test.length + 1);
  for (size_t length = test.length; length > 0; length--, last = beam->trail.items[last].before)
    scores[length] = beam->scores.items[last];
  // A prompt is worth the plan that it opens.
  for (size_t length = 1; beam->stepwise && length < test.length; length++)
    if (scores[length] > 0)
      scores[length] = scores[test.length];
  return (Proposal){test, scores};
}

Proposals choose_tests(Call *call, const Samples *samples, const Asking *asking,
                       const bool *shunned) {
  Arena *arena = &call->scratch;
  bool stepwise = asking->strategy == STRATEGY_STEPWISE;
  uint32_t most_groups = asking->max_options;
  if (stepwise && most_groups < PLANNED_RESPONSES)
    most_groups = PLANNED_RESPONSES;
  Beam beam = {.arena = arena,
               .stepwise = stepwise,
               .most_groups = most_groups,
               .samples = samples,
               .max_options = asking->max_options,
               .most_bits = log2(most_groups),
               .avoidance = avoidance_build(arena, &asking->avoid),
               .shunned = shunned,
               .distance = measure_distances(arena, samples),
               .seen = {.arena = arena}};
  for (uint32_t size = 1; size <= SAMPLE_COUNT; size++)
    beam.information[size] = -log2((double)size / SAMPLE_COUNT) * size / SAMPLE_COUNT;
  Level levels[2] = {0};
  Test scenario = stepwise_scenario(&call->engine->model, asking);
  if (scenario.length)
    start_after(&beam, &levels[0], scenario);
  for (uint32_t setting = 0; setting < samples->machine->setting_count; setting++)
    start_after(&beam, &levels[0], (Test){.setting = {.number = setting}});
  for (size_t now = 0; is_worth_going_on(&beam, &levels[now]); now = !now)
    if (!advance(&beam, &levels[now], &levels[!now], &call->budget))
      break;
  Proposals proposals = {0};
  for (size_t at = 0; at < beam.best.count; at++)
    ARRAY_PUSH(arena, &proposals, propose(&beam, beam.best.items[at]));
  return proposals;
}
