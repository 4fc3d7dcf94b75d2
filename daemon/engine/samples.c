#include "engine/samples.h"

#include <math.h>
#include <string.h>

#include "engine/frontier.h"

enum { SWEEP_STEPS = 4000000, SWEEP_WIDTH = 160, SWEEPS_TRIED = 3 };

typedef struct {
  Call *call;
  // For each pick of an uncertain choice, its place in `users`. NONE while it has no user.
  uint32_t *place;
  ARRAY(SampleSet) users;
  double bits;
} Drawing;

static void add_place(Drawing *drawing, uint32_t pick) {
  drawing->place[pick] = (uint32_t)drawing->users.count;
  ARRAY_PUSH(&drawing->call->scratch, &drawing->users, (SampleSet){0});
}

static inline void add_user(Drawing *drawing, uint32_t pick, uint32_t sample) {
  if (drawing->place[pick] == NONE)
    add_place(drawing, pick);
  drawing->users.items[drawing->place[pick]].words[sample / 64] |= (uint64_t)1 << sample % 64;
}

static void draw_free_choice(Drawing *drawing, uint32_t choice, Indices *live) {
  const Picks *picks = &drawing->call->engine->space.picks;
  live->count = 0;
  ARRAY_RESERVE(&drawing->call->scratch, live, picks->degree[choice]);
  for (uint32_t at = picks->machine->choices.first_pick[choice];
       at < picks->machine->choices.first_pick[choice + 1]; at++)
    if (picks->live[at])
      live->items[live->count++] = at;
  for (uint32_t sample = 0; sample < SAMPLE_COUNT; sample++)
    add_user(drawing, live->items[random_below(&drawing->call->random, (uint32_t)live->count)],
             sample);
  drawing->bits += log2((double)live->count);
}

static bool keep_cube(void *context, const Cube *cube) {
  cubes_push(context, cube);
  return true;
}

static void sweep_for_cubes(Call *call, const Search *search, Cubes *cubes) {
  size_t width = frontier_affordable_width(search, SWEEP_STEPS, SWEEP_WIDTH);
  for (int tried = 0; tried < SWEEPS_TRIED && cubes->count == 0; tried++, width *= 6)
    frontier_sweep(search, width, &call->random, &call->budget, (Visitor){keep_cube, cubes});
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

static void draw_from_cubes(Drawing *drawing, const Search *search, const Cubes *cubes) {
  Random *random = &drawing->call->random;
  uint32_t drawn[SAMPLE_COUNT];
  drawing->bits += pick_cubes(cubes, random, drawn);
  for (uint32_t at = 0; at < search->variable_count; at++) {
    const Variable *variable = &search->variables[at];
    drawing->bits += variable->bits;
    for (uint32_t sample = 0; sample < SAMPLE_COUNT; sample++) {
      uint32_t value = cubes_at(cubes, drawn[sample])->cells[at];
      uint32_t spare = random_below(random, variable->degree);
      add_user(drawing, variable->picks[value == NONE ? spare : value], sample);
    }
  }
}

// If no cube survives, the component's choices get no users, and follow the witness.
static void draw_component(Drawing *drawing, const Component *component) {
  Arena scratch = {0};
  Search search =
      search_prepare(&scratch, &drawing->call->engine->space, component, &drawing->call->budget);
  Cubes cubes = {.arena = &scratch, .size = search.cube_size};
  sweep_for_cubes(drawing->call, &search, &cubes);
  if (cubes.count)
    draw_from_cubes(drawing, &search, &cubes);
  arena_release(&scratch);
}

typedef struct {
  const Drawing *drawing;
  Arena *arena;
  Candidate witness;
  ARRAY(SampledMove) moves;
  uint32_t *move_of;         // For each transition, or NONE.
  ARRAY(SampleSet) arrivals; // For each fork of the selector at hand. Empty between pairs.
} Tabulator;

static inline void send(Tabulator *tabulator, uint32_t pair, uint32_t exit,
                        const SampleSet *samples) {
  const Machine *machine = tabulator->witness.machine;
  if (exit < EXIT_LEAF) {
    sample_set_add_all(&tabulator->arrivals.items[exit - machine->selectors[pair].first], samples);
    return;
  }
  uint32_t transition = machine->first[pair] + exit - EXIT_LEAF;
  uint32_t *move = &tabulator->move_of[transition];
  if (*move != NONE) {
    sample_set_add_all(&tabulator->moves.items[*move].users, samples);
    return;
  }
  *move = (uint32_t)tabulator->moves.count;
  Transition taken = machine->transitions[transition];
  ARRAY_PUSH(tabulator->arena, &tabulator->moves,
             (SampledMove){taken.output, taken.target, *samples});
}

static inline void pass_fork(Tabulator *tabulator, uint32_t pair, Fork fork,
                             const SampleSet *arrived) {
  const ChoiceTable *choices = &tabulator->witness.machine->choices;
  const Drawing *drawing = tabulator->drawing;
  bool drawn = false;
  for (uint32_t pick = choices->first_pick[fork.choice];
       pick < choices->first_pick[fork.choice + 1]; pick++) {
    if (drawing->place[pick] == NONE)
      continue;
    drawn = true;
    SampleSet leaving;
    if (sample_sets_meet(arrived, &drawing->users.items[drawing->place[pick]], &leaving))
      send(tabulator, pair, fork_exit(choices, fork, pick), &leaving);
  }
  if (!drawn)
    send(tabulator, pair, fork_exit(choices, fork, tabulator->witness.chosen[fork.choice]),
         arrived);
}

static void pass_selector(Tabulator *tabulator, uint32_t pair, const SampleSet *all) {
  const Machine *machine = tabulator->witness.machine;
  Selector selector = machine->selectors[pair];
  const Fork *forks = machine->choices.forks + selector.first;
  ARRAY_RESERVE(tabulator->arena, &tabulator->arrivals, selector.end - selector.first);
  pass_fork(tabulator, pair, forks[0], all);
  for (uint32_t at = 1; at < selector.end - selector.first; at++) {
    SampleSet arrived;
    if (sample_sets_meet(&tabulator->arrivals.items[at], all, &arrived))
      pass_fork(tabulator, pair, forks[at], &arrived);
    tabulator->arrivals.items[at] = (SampleSet){0};
  }
}

static Samples tabulate(const Drawing *drawing) {
  Arena *arena = &drawing->call->scratch;
  Candidate witness = drawing->call->engine->witness;
  const Machine *machine = witness.machine;
  Tabulator tabulator = {drawing, arena, witness,
                         .move_of = indices_unset(arena, machine->transition_count)};
  ARRAY_RESERVE(arena, &tabulator.moves, machine->pair_count + drawing->users.count);
  uint32_t *first = ARENA_NEW(arena, uint32_t, (size_t)machine->pair_count + 1);
  SampleSet all;
  memset(&all, 0xff, sizeof all);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    const Transition *only = &machine->transitions[machine->first[pair]];
    if (machine_degree(machine, pair) == 1)
      ARRAY_PUSH(arena, &tabulator.moves, (SampledMove){only->output, only->target, all});
    else
      pass_selector(&tabulator, pair, &all);
    first[pair + 1] = (uint32_t)tabulator.moves.count;
  }
  return (Samples){machine, first, tabulator.moves.items, drawing->bits};
}

Samples samples_draw(Call *call) {
  const Space *space = &call->engine->space;
  const Machine *machine = space->picks.machine;
  Drawing drawing = {.call = call,
                     .place = indices_unset(&call->scratch, machine->choices.pick_count)};
  Indices live = {0};
  for (size_t at = 0; at < space->components.count && budget_holds(&call->budget); at++)
    draw_component(&drawing, &space->components.items[at]);
  for (uint32_t choice = 0; choice < machine->choices.count; choice++)
    if (space->picks.degree[choice] > 1 && space->variable_of[choice] == NONE &&
        budget_spend(&call->budget, SAMPLE_COUNT))
      draw_free_choice(&drawing, choice, &live);
  return tabulate(&drawing);
}

static const SampledMove *move_of(const Samples *samples, uint32_t pair, uint32_t sample) {
  const SampledMove *move = &samples->moves[samples->first[pair]];
  while (!(move->users.words[sample / 64] >> sample % 64 & 1))
    move++;
  return move;
}

Responses samples_respond(Arena *arena, const Samples *samples, Test test) {
  Responses responses = {0};
  uint32_t *outputs = ARENA_NEW(arena, uint32_t, test.length);
  for (uint32_t sample = 0; sample < SAMPLE_COUNT; sample++) {
    uint32_t state =
        move_of(samples, machine_start_pair(samples->machine) + test.setting.number, sample)
            ->target;
    for (size_t step = 0; step < test.length; step++) {
      const SampledMove *move =
          move_of(samples, machine_pair(samples->machine, state, test.inputs[step]), sample);
      outputs[step] = move->output;
      state = move->target;
    }
    size_t same = 0;
    while (same < responses.count &&
           memcmp(responses.items[same], outputs, test.length * sizeof *outputs) != 0)
      same++;
    if (same == responses.count)
      ARRAY_PUSH(arena, &responses, ARENA_COPY(arena, outputs, test.length));
  }
  return responses;
}
