#include "analysis/asking/expert.h"

#include "analysis/wording.h"
#include "syntax/print.h"
#include "syntax/suggest.h"

typedef struct {
  Machine machine;
  const uint32_t *inputs;  // From the model's numbers to the machine's, or NONE.
  const uint32_t *outputs; // From the machine's numbers to the model's.
  uint32_t silent;         // The machine's number for it.
} Responder;

static bool respond(void *context, const NextQuestion *next, uint32_t *outputs) {
  const Responder *responder = context;
  Candidate only = {&responder->machine, responder->machine.first};
  Test test = next->question.test;
  uint32_t state = candidate_initial(only, 0);
  for (size_t step = 0; step < test.length; step++) {
    uint32_t input = responder->inputs[test.inputs[step]];
    Transition taken = input == NONE ? (Transition){.output = responder->silent, .target = state}
                                     : candidate_step(only, state, input);
    outputs[step] = responder->outputs[taken.output];
    state = taken.target;
  }
  return true;
}

static const char *check_deterministic(Arena *arena, const NamedModel *truth) {
  const Machine *machine = &truth->model.machine;
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    if (machine_degree(machine, pair) == 1)
      continue;
    Buffer message = {.arena = arena};
    buffer_add_string(&message, "The expert must be deterministic, but it has both `");
    show_transition(&message, truth, machine->first[pair]);
    buffer_add_string(&message, "` and `");
    show_transition(&message, truth, machine->first[pair] + 1);
    buffer_add_string(&message, "`.");
    return buffer_text(&message).bytes;
  }
  for (size_t at = 0; at < truth->model.answers.count; at++)
    if (!candidate_agrees((Candidate){machine, machine->first}, &truth->model.answers.items[at]))
      return "The expert's transitions contradict an answer in its own file.";
  return NULL;
}

static Names names_without(Arena *arena, const Names *names, const Names *others) {
  Names left = {0};
  for (uint32_t at = 0; at < names_count(names); at++)
    if (names_find(others, names->texts.items[at]) == NONE)
      names_add(arena, &left, names->texts.items[at]);
  return left;
}

// NULL if the machine has every input of the model.
static const char *describe_lack(Arena *arena, const Names *had, const Names *wanted) {
  Names lacked = names_without(arena, wanted, had);
  if (names_count(&lacked) == 0)
    return NULL;
  Names spare = names_without(arena, had, wanted);
  const char *advice = suggest_sentence(arena, &spare, lacked.texts.items[0]);
  return arena_format(arena, "%s%s%s", lacked_inputs_text(arena, &lacked), *advice ? "." : "",
                      advice);
}

const char *expert_from_machine(Arena *arena, const NamedModel *truth, const Vocabulary *names,
                                MachineExpert *expert) {
  const char *error = check_deterministic(arena, truth);
  if (error)
    return error;
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, names_count(&names->inputs));
  for (uint32_t input = 0; input < names_count(&names->inputs); input++)
    inputs[input] = names_find(&truth->names.inputs, names->inputs.texts.items[input]);
  expert->warning = describe_lack(arena, &truth->names.inputs, &names->inputs);
  expert->names = vocabulary_extensible(arena, names);
  const Names *given = &truth->names.outputs;
  uint32_t *outputs = ARENA_NEW(arena, uint32_t, names_count(given));
  for (uint32_t output = 0; output < names_count(given); output++)
    outputs[output] = names_add(arena, &expert->names.outputs, given->texts.items[output]);
  Responder *responder = ARENA_NEW(arena, Responder, 1);
  *responder = (Responder){truth->model.machine, inputs, outputs, truth->names.silent};
  expert->expert = (Expert){respond, responder};
  return NULL;
}
