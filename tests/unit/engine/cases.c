#include "cases.h"

#include <criterion/criterion.h>
#include <string.h>

#include "engine/diagrams/picks.h"

Case case_of(Arena *arena, Machine uncertain, Machine truth) {
  return (Case){{.machine = uncertain}, candidate_first(arena, ARENA_COPY(arena, &truth, 1))};
}

Case case_random(Arena *arena, uint32_t states, uint32_t inputs, uint32_t outputs, uint32_t degree,
                 Random *random) {
  Machine truth = machine_random(arena, states, inputs, outputs, random);
  Widening widening = {degree, outputs, true, true, NULL};
  return case_of(arena, machine_widen(arena, &truth, &widening, random), truth);
}

Test test_random(Arena *arena, const Machine *machine, size_t length, Random *random) {
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, length);
  for (size_t step = 0; step < length; step++)
    inputs[step] = random_below(random, machine->input_count);
  uint32_t setting = machine->setting_count > 1 ? random_below(random, machine->setting_count) : 0;
  return (Test){inputs, length, {.number = setting}};
}

void case_add_true_answer(Arena *arena, Case *item, Test test) {
  Answer answer = answer_of(ANSWER_EXPECT, test, candidate_run(arena, item->truth, test));
  ARRAY_PUSH(arena, &item->model.answers, answer);
}

static Machine with_second_initial(Arena *arena, const Machine *machine, uint32_t state) {
  MachineDraft draft = {arena, machine->state_count, machine->input_count, {0}};
  for (uint32_t at = 0; at < machine->transition_count; at++)
    ARRAY_PUSH(arena, &draft.added, machine->transitions[at]);
  machine_draft_add_initial(&draft, state);
  return machine_build(arena, &draft, 0, NULL);
}

static Answer doubtful_answer(Arena *arena, const Case *item, uint32_t output_count,
                              Random *random) {
  Test test = test_random(arena, &item->model.machine, 1 + random_below(random, 7), random);
  uint32_t *outputs = candidate_run(arena, item->truth, test);
  bool honest = random_below(random, 4) > 0;
  for (size_t step = 0; step < test.length; step++) {
    if (!honest)
      outputs[step] = random_below(random, output_count);
    if (random_below(random, 6) == 0)
      outputs[step] = ANY_OUTPUT;
  }
  return answer_of(honest || random_below(random, 4) == 0 ? ANSWER_EXPECT : ANSWER_REJECT, test,
                   outputs);
}

Case case_with_doubtful_answers(Arena *arena, Case item, uint32_t output_count, Random *random) {
  for (uint32_t left = random_below(random, 7); left > 0; left--) {
    Answer answer = doubtful_answer(arena, &item, output_count, random);
    ARRAY_PUSH(arena, &item.model.answers, answer);
  }
  return item;
}

Case case_tiny(Arena *arena, Random *random) {
  uint32_t states = 1 + random_below(random, 6);
  uint32_t outputs = 1 + random_below(random, 3);
  Machine truth = machine_random(arena, states, 1 + random_below(random, 3), outputs, random);
  uint32_t degree = 2 + random_below(random, 3);
  bool *pairs = ARENA_NEW(arena, bool, truth.pair_count);
  for (uint32_t size = degree; size <= 1100; size *= degree)
    pairs[random_below(random, truth.pair_count)] = true;
  Widening widening = {degree, outputs, random_below(random, 4) > 0, true, pairs};
  Machine uncertain = machine_widen(arena, &truth, &widening, random);
  if (states > 1 && random_below(random, 4) == 0)
    uncertain = with_second_initial(arena, &uncertain, states - 1);
  return case_with_doubtful_answers(arena, case_of(arena, uncertain, truth), outputs, random);
}

// Makes a few copies of each state. A transition goes from every copy to every copy.
static Machine with_copies(Arena *arena, const Machine *machine, Random *random) {
  uint32_t states = machine->state_count + 1 + random_below(random, 3);
  uint32_t *original = ARENA_NEW(arena, uint32_t, states);
  for (uint32_t state = 0; state < states; state++)
    original[state] =
        state < machine->state_count ? state : random_below(random, machine->state_count);
  MachineDraft draft = {arena, states, machine->input_count, {0}};
  for (uint32_t at = 0; at < machine->transition_count; at++) {
    Transition move = machine->transitions[at];
    for (uint32_t target = 0; target < states; target++) {
      if (original[target] != move.target)
        continue;
      if (move.pair == machine_start_pair(machine))
        machine_draft_add_initial(&draft, target);
      for (uint32_t source = 0; source < states; source++)
        if (original[source] == move.pair / machine->input_count)
          machine_draft_add(&draft, source, move.pair % machine->input_count, move.output, target);
    }
  }
  return machine_build(arena, &draft, 0, NULL);
}

Case case_twins(Arena *arena, Random *random) {
  for (;;) {
    Case item =
        case_random(arena, 1 + random_below(random, 3), 1 + random_below(random, 2), 2, 2, random);
    item.model.machine = with_copies(arena, &item.model.machine, random);
    Picks picks = picks_all(arena, &item.model.machine);
    if (picks_bits(&picks) <= 11)
      return case_with_doubtful_answers(arena, item, 2, random);
  }
}

typedef enum { ANY_TARGET, ITSELF, FIRST_STATE } Targets;

static void add_blank_input(MachineDraft *draft, uint32_t input, uint32_t outputs,
                            Targets targets) {
  for (uint32_t source = 0; source < draft->state_count; source++)
    for (uint32_t target = 0; target < draft->state_count; target++)
      if (targets == ANY_TARGET || target == (targets == ITSELF ? source : 0))
        for (uint32_t output = 0; output < outputs; output++)
          machine_draft_add(draft, source, input, output, target);
}

Machine machine_blank(Arena *arena, uint32_t states, uint32_t inputs, uint32_t outputs) {
  MachineDraft draft = {arena, states, inputs, {0}};
  for (uint32_t input = 0; input < inputs; input++)
    add_blank_input(&draft, input, outputs, ANY_TARGET);
  return machine_build(arena, &draft, 0, NULL);
}

Case case_blank(Arena *arena, Random *random) {
  for (;;) {
    MachineDraft draft = {arena, 2 + random_below(random, 3), 1 + random_below(random, 2), {0}};
    for (uint32_t input = 0; input < draft.input_count; input++)
      add_blank_input(&draft, input, 1 + random_below(random, 5),
                      input ? (Targets)random_below(random, 3) : ANY_TARGET);
    for (uint32_t left = random_below(random, 3) ? 0 : draft.state_count; left--;)
      machine_draft_add_initial(&draft, left);
    Case item = {.model.machine = machine_build(arena, &draft, 0, NULL)};
    Picks picks = picks_all(arena, &item.model.machine);
    if (picks_bits(&picks) > 11.5)
      continue;
    const Machine *machine = ARENA_COPY(arena, &item.model.machine, 1);
    uint32_t *chosen = ARENA_NEW(arena, uint32_t, machine->pair_count);
    for (uint32_t pair = 0; pair < machine->pair_count; pair++)
      chosen[pair] = machine->first[pair] + random_below(random, machine_degree(machine, pair));
    item.truth = (Candidate){machine, chosen};
    return case_with_doubtful_answers(arena, item, 2, random);
  }
}

static bool respond(void *context, const NextQuestion *next, uint32_t *outputs) {
  Arena scratch = {0};
  Test test = next->question.test;
  memcpy(outputs, candidate_run(&scratch, *(Candidate *)context, test),
         test.length * sizeof *outputs);
  arena_release(&scratch);
  return true;
}

Expert expert_knowing(Candidate *truth) {
  return (Expert){.respond = respond, .context = truth};
}

// Independent of the product's own comparison: a fixed point over all pairs of states.
bool are_equivalent(Candidate left, Candidate right) {
  Arena scratch = {0};
  size_t width = right.machine->state_count;
  size_t size = left.machine->state_count * width;
  bool *reached = ARENA_NEW(&scratch, bool, size);
  for (uint32_t setting = 0; setting < left.machine->setting_count; setting++)
    reached[candidate_initial(left, setting) * width + candidate_initial(right, setting)] = true;
  bool alike = true;
  for (bool grew = true; grew && alike;) {
    grew = false;
    for (size_t both = 0; both < size; both++) {
      for (uint32_t input = 0; reached[both] && input < left.machine->input_count; input++) {
        Transition one = candidate_step(left, (uint32_t)(both / width), input);
        Transition other = candidate_step(right, (uint32_t)(both % width), input);
        alike &= one.output == other.output;
        grew |= !reached[one.target * width + other.target];
        reached[one.target * width + other.target] = true;
      }
    }
  }
  arena_release(&scratch);
  return alike;
}

Mining mine_to_the_truth(Arena *arena, Case item, QuestionPolicy policy) {
  Mining mining =
      engine_mine(arena, &item.model, (Effort){0}, &policy, expert_knowing(&item.truth));
  cr_assert_eq(mining.next.decision.status, STATUS_RESOLVED);
  cr_assert(are_equivalent(mining.next.decision.oracle, item.truth));
  return mining;
}
