#include "engine/sampling/draws.h"

#include <assert.h>
#include <math.h>

#include "engine/search/frontier.h"

enum { SWEEP_STEPS = 4000000, SWEEP_WIDTH = 80, SWEEPS_TRIED = 3 };

Draws draws_start(Operation *operation) {
  return (Draws){.operation = operation,
                 .seed = random_next(&operation->random),
                 .places = {.arena = &operation->scratch}};
}

static Random random_for(const Draws *draws, uint32_t choice) {
  return (Random){draws->seed + random_mix(choice)};
}

static void record(Draws *draws, uint32_t choice, DrawnPicks picks) {
  assert(picks.count > 0 && key_map_find(&draws->places, choice) == NONE);
  key_map_add(&draws->places, choice, (uint32_t)draws->drawn.count);
  ARRAY_PUSH(&draws->operation->scratch, &draws->drawn, picks);
}

static SampleSet *empty_users(Draws *draws, uint32_t degree) {
  ARRAY_RESERVE(&draws->operation->scratch, &draws->users, degree);
  return draws->users.items;
}

// Records the working room's users of these picks, and empties it.
static void record_users(Draws *draws, uint32_t choice, const uint32_t *picks, uint32_t degree) {
  DrawnPick *items = ARENA_NEW(&draws->operation->scratch, DrawnPick,
                               degree < SAMPLE_COUNT ? degree : SAMPLE_COUNT);
  uint32_t count = 0;
  for (uint32_t rank = 0; rank < degree; rank++) {
    SampleSet *users = &draws->users.items[rank];
    if (!sample_set_is_empty(users))
      items[count++] = (DrawnPick){picks[rank], *users};
    *users = (SampleSet){0};
  }
  record(draws, choice, (DrawnPicks){items, count});
}

static void follow_witness(Draws *draws, uint32_t choice) {
  DrawnPick only = {draws->operation->engine->witness.chosen[choice], sample_set_full()};
  record(draws, choice, (DrawnPicks){ARENA_COPY(&draws->operation->scratch, &only, 1), 1});
}

// Each of the samples in one word of a set gets a random number below `span`, a power of two, a bit
// at a time. Those whose number is below `count` join its users. Returns the others.
// NOLINTNEXTLINE(misc-no-recursion): each call halves the span.
static uint64_t deal(SampleSet *users, size_t word, uint64_t samples, uint32_t count, uint32_t span,
                     Random *random) {
  for (; span > 1 && samples; span /= 2) {
    uint64_t high = samples & random_next(random);
    samples ^= high;
    if (count <= span / 2)
      return high | deal(users, word, samples, count, span / 2, random);
    deal(users, word, samples, span / 2, span / 2, random);
    samples = high;
    users += span / 2;
    count -= span / 2;
  }
  users->words[word] |= samples;
  return 0;
}

// Adds each of the samples to the users of one of `degree` picks, at random.
static void scatter(SampleSet *users, uint32_t degree, const SampleSet *samples, Random *random) {
  uint32_t span = 1;
  while (span < degree)
    span *= 2;
  for (size_t word = 0; word < SAMPLE_WORDS; word++)
    for (uint64_t left = samples->words[word]; left;)
      left = deal(users, word, left, degree, span, random);
}

static void draw_free_choice(Draws *draws, uint32_t choice) {
  const Picks *picks = &draws->operation->engine->space.picks;
  const uint32_t *first = picks->machine->choices.first_pick + choice;
  draws->live.count = 0;
  for (uint32_t pick = first[0]; pick < first[1]; pick++)
    if (picks->live[pick])
      ARRAY_PUSH(&draws->operation->scratch, &draws->live, pick);
  uint32_t degree = picks->degree[choice];
  assert(degree == draws->live.count);
  Random random = random_for(draws, choice);
  SampleSet all = sample_set_full();
  scatter(empty_users(draws, degree), degree, &all, &random);
  record_users(draws, choice, draws->live.items, degree);
  budget_spend(&draws->operation->budget, SAMPLE_COUNT);
}

static bool keep_cube(void *context, const Cube *cube) {
  cubes_push(context, cube);
  return true;
}

static void sweep_for_cubes(Operation *operation, const CubeSearch *search, Random *random,
                            Cubes *cubes) {
  size_t width = frontier_affordable_width(search, SWEEP_STEPS, SWEEP_WIDTH);
  for (int tried = 0; tried < SWEEPS_TRIED && cubes->count == 0; tried++, width *= 8)
    frontier_sweep(search, width, random, &operation->budget, (CubeVisitor){keep_cube, cubes});
}

// One cube for each sample, in proportion to their weights and then shuffled, so that components
// are paired at random. Returns log2 of the total weight.
static double pick_cubes(const Cubes *cubes, Random *random, uint32_t *drawn) {
  double most = -INFINITY;
  for (size_t at = 0; at < cubes->count; at++)
    most = cubes_at(cubes, at)->bits > most ? cubes_at(cubes, at)->bits : most;
  double *weights = ARENA_NEW(cubes->arena, double, cubes->count);
  double total = 0;
  for (size_t at = 0; at < cubes->count; at++)
    weights[at] = total += exp2f((float)(cubes_at(cubes, at)->bits - most));
  double offset = random_fraction(random);
  for (uint32_t sample = 0, at = 0; sample < SAMPLE_COUNT; sample++) {
    while (at + 1 < cubes->count && weights[at] <= (sample + offset) * total / SAMPLE_COUNT)
      at++;
    drawn[sample] = at;
  }
  random_shuffle(random, drawn, SAMPLE_COUNT);
  return most + log2(total);
}

typedef struct {
  const Cube *cube;
  SampleSet users;
} DrawnCube;

typedef ARRAY(DrawnCube) DrawnCubes;

// Each cube that some sample has, once.
static DrawnCubes gather_by_cube(const Cubes *cubes, const uint32_t *drawn) {
  DrawnCubes gathered = {0};
  uint32_t *places = indices_unset(cubes->arena, cubes->count);
  ARRAY_RESERVE(cubes->arena, &gathered, cubes->count < SAMPLE_COUNT ? cubes->count : SAMPLE_COUNT);
  for (uint32_t sample = 0; sample < SAMPLE_COUNT; sample++) {
    uint32_t *place = &places[drawn[sample]];
    if (*place == NONE) {
      *place = (uint32_t)gathered.count;
      ARRAY_PUSH(cubes->arena, &gathered, (DrawnCube){.cube = cubes_at(cubes, drawn[sample])});
    }
    gathered.items[*place].users.words[sample / 64] |= (uint64_t)1 << sample % 64;
  }
  return gathered;
}

static void draw_from_cubes(Draws *draws, const CubeSearch *search, const Cubes *cubes,
                            Random *random) {
  uint32_t drawn[SAMPLE_COUNT];
  draws->share_bits += pick_cubes(cubes, random, drawn);
  DrawnCubes gathered = gather_by_cube(cubes, drawn);
  for (uint32_t at = 0; at < search->variable_count; at++) {
    const CubeVariable *variable = &search->variables[at];
    // The last set holds the samples whose cube leaves the variable free.
    SampleSet *users = empty_users(draws, variable->degree + 1);
    for (const DrawnCube *one = gathered.items; one < gathered.items + gathered.count; one++) {
      uint32_t value = one->cube->cells[at];
      sample_set_add_all(&users[value < variable->degree ? value : variable->degree], &one->users);
    }
    scatter(users, variable->degree, &users[variable->degree], random);
    users[variable->degree] = (SampleSet){0};
    record_users(draws, search->component->choices.items[at], variable->picks, variable->degree);
  }
}

static void draw_component(Draws *draws, const Component *component) {
  Operation *operation = draws->operation;
  Arena scratch = {0};
  Random random = random_for(draws, component->choices.items[0]);
  CubeSearch search =
      search_prepare(&scratch, &operation->engine->space, component, &operation->budget);
  Cubes cubes = {.arena = &scratch, .size = search.cube_size};
  sweep_for_cubes(operation, &search, &random, &cubes);
  if (cubes.count)
    draw_from_cubes(draws, &search, &cubes, &random);
  for (size_t at = 0; !cubes.count && at < component->choices.count; at++)
    follow_witness(draws, component->choices.items[at]);
  arena_release(&scratch);
}

static const Component *component_of(Draws *draws, uint32_t choice) {
  const Space *space = &draws->operation->engine->space;
  if (!draws->component_of) {
    draws->component_of =
        ARENA_NEW(&draws->operation->scratch, uint32_t, space->picks.machine->choices.count);
    for (uint32_t index = 0; index < space->components.count; index++) {
      const Indices *choices = &space->components.items[index].choices;
      for (size_t at = 0; at < choices->count; at++)
        draws->component_of[choices->items[at]] = index;
    }
  }
  const Component *component = &space->components.items[draws->component_of[choice]];
  assert(component->choices.items[space->variable_of[choice]] == choice);
  return component;
}

DrawnPicks draws_of(Draws *draws, uint32_t choice) {
  uint32_t place = key_map_find(&draws->places, choice);
  if (place != NONE)
    return draws->drawn.items[place];
  const Space *space = &draws->operation->engine->space;
  if (space->picks.degree[choice] == 1)
    follow_witness(draws, choice);
  else if (space->variable_of[choice] == NONE)
    draw_free_choice(draws, choice);
  else
    draw_component(draws, component_of(draws, choice));
  return draws->drawn.items[key_map_find(&draws->places, choice)];
}
