#include "engine/sampling/samples.h"

#include <assert.h>
#include <string.h>

// So few components cost little, and drawing them all gives a better estimate of the count.
enum { FEW_COMPONENTS = 8 };

Samples samples_draw(Operation *operation) {
  const Space *space = &operation->engine->space;
  const Machine *machine = space->picks.machine;
  Samples samples = {.machine = machine,
                     .draws = draws_start(operation),
                     .place = indices_unset(&operation->scratch, machine->pair_count)};
  if (space->components.count <= FEW_COMPONENTS)
    for (size_t at = 0; at < space->components.count; at++)
      draws_of(&samples.draws, space->components.items[at].choices.items[0]);
  return samples;
}

// Sends all samples through the pair's selector. Returns those at each leaf, for the caller to
// empty.
static SampleSet *pass_selector(Samples *samples, uint32_t pair) {
  const ChoiceTable *choices = &samples->machine->choices;
  Selector selector = samples->machine->selectors[pair];
  size_t fork_count = selector.end - selector.first;
  ARRAY_RESERVE(&samples->draws.operation->scratch, &samples->arrivals,
                fork_count + machine_degree(samples->machine, pair));
  SampleSet *forks = samples->arrivals.items;
  SampleSet *leaves = forks + fork_count;
  forks[0] = sample_set_full();
  for (size_t at = 0; at < fork_count; at++) {
    if (sample_set_is_empty(&forks[at]))
      continue;
    Fork fork = choices->forks[selector.first + at];
    DrawnPicks picks = draws_of(&samples->draws, fork.choice);
    for (const DrawnPick *drawn = picks.items; drawn < picks.items + picks.count; drawn++) {
      uint32_t exit = fork_exit(choices, fork, drawn->pick);
      SampleSet leaving;
      if (sample_sets_meet(&forks[at], &drawn->users, &leaving))
        sample_set_add_all(
            exit < EXIT_LEAF ? &forks[exit - selector.first] : &leaves[exit - EXIT_LEAF], &leaving);
    }
    forks[at] = (SampleSet){0};
  }
  return leaves;
}

void samples_work_out(Samples *samples, uint32_t pair) {
  Arena *arena = &samples->draws.operation->scratch;
  const Machine *machine = samples->machine;
  const Transition *transitions = machine->transitions + machine->first[pair];
  uint32_t degree = machine_degree(machine, pair);
  SampleSet all = sample_set_full();
  SampleSet *users = degree == 1 ? &all : pass_selector(samples, pair);
  size_t count = 0;
  for (uint32_t rank = 0; rank < degree; rank++)
    count += !sample_set_is_empty(&users[rank]);
  assert(count > 0);
  SampledMove *moves = ARENA_NEW(arena, SampledMove, count);
  samples->place[pair] = (uint32_t)samples->known.count;
  ARRAY_PUSH(arena, &samples->known, (SampledMoves){moves, moves + count});
  for (uint32_t rank = 0; rank < degree; rank++) {
    if (!sample_set_is_empty(&users[rank]))
      *moves++ = (SampledMove){transitions[rank].output, transitions[rank].target, users[rank]};
    users[rank] = (SampleSet){0};
  }
}

// Follows one sample through a pair, and keeps in `company` only those that go with it.
static const SampledMove *follow(Samples *samples, uint32_t pair, uint32_t sample,
                                 SampleSet *company) {
  const SampledMove *move = samples_moves(samples, pair).first;
  while (!sample_set_has(&move->users, sample))
    move++;
  sample_sets_meet(company, &move->users, company);
  return move;
}

// Fills in one sample's response. Returns the samples that take the same transitions.
static SampleSet run_sample(Samples *samples, uint32_t sample, Test test, uint32_t *outputs) {
  const Machine *machine = samples->machine;
  SampleSet company = sample_set_full();
  const SampledMove *move =
      follow(samples, machine_start_pair(machine) + test.setting.number, sample, &company);
  for (size_t step = 0; step < test.length; step++) {
    move =
        follow(samples, machine_pair(machine, move->target, test.inputs[step]), sample, &company);
    outputs[step] = move->output;
  }
  return company;
}

Responses samples_respond(Arena *arena, Samples *samples, Test test) {
  Responses responses = {0};
  uint32_t *outputs = ARENA_NEW(arena, uint32_t, test.length);
  SampleSet done = {0};
  for (uint32_t sample = 0; sample < SAMPLE_COUNT; sample++) {
    if (sample_set_has(&done, sample))
      continue;
    SampleSet company = run_sample(samples, sample, test, outputs);
    sample_set_add_all(&done, &company);
    size_t same = 0;
    while (same < responses.count &&
           memcmp(responses.items[same], outputs, test.length * sizeof *outputs) != 0)
      same++;
    if (same == responses.count)
      ARRAY_PUSH(arena, &responses, ARENA_COPY(arena, outputs, test.length));
  }
  return responses;
}
