#include "analysis/asking/expert.h"

#include "analysis/lookup.h"
#include "analysis/wording.h"
#include "syntax/print.h"
#include "syntax/suggest.h"

typedef struct {
  Candidate truth;
  const uint32_t *inputs;   // From the model's numbers to the machine's, or NONE.
  const uint32_t *outputs;  // From the machine's numbers to the model's.
  const uint32_t *settings; // From the model's numbers to the machine's.
  uint32_t silent;          // The machine's number for it.
} MachineResponder;

static bool respond(void *context, const NextQuestion *next, uint32_t *outputs) {
  const MachineResponder *responder = context;
  Test test = next->question.test;
  uint32_t state = candidate_initial(responder->truth, responder->settings[test.setting.number]);
  for (size_t step = 0; step < test.length; step++) {
    uint32_t input = responder->inputs[test.inputs[step]];
    Transition taken = {.output = responder->silent, .target = state};
    if (input != NONE)
      taken = candidate_step(responder->truth, state, input);
    else if (step > 0 && responder->truth.machine->never != NONE &&
             outputs[step - 1] == responder->outputs[responder->truth.machine->never])
      taken.output = responder->truth.machine->never;
    outputs[step] = responder->outputs[taken.output];
    state = taken.target;
  }
  return true;
}

// Names the first thing that the text leaves to choose.
static const char *describe_choice(Arena *arena, const Specification *spec) {
  Buffer message = {.arena = arena};
  buffer_add_string(&message, "The expert must be deterministic, but it has ");
  for (size_t at = 0; at < spec->doubts.count; at++)
    if (spec->words.items[spec->doubts.items[at]].domain.count > 1)
      return arena_format(arena, "%sseveral readings of `%s`.", buffer_text(&message).bytes,
                          shown_number(arena, &spec->word_names, spec->doubts.items[at]));
  const Case *found = spec->cases.items;
  while (found->end - found->first == 1)
    found++;
  for (uint32_t at = found->first; at < found->first + 2; at++) {
    buffer_add_string(&message, at == found->first ? "both `" : "` and `");
    spec_show_mention(&message, spec,
                      &spec->mentions.items[spec->alternatives.items[at].first_mention]);
  }
  buffer_add_string(&message, "`.");
  return buffer_text(&message).bytes;
}

// Its own answers may settle what its lines leave open.
static const char *find_truth(Arena *arena, const Source *source, Effort effort, Candidate *truth) {
  const Model *model = &source->named.model;
  if (model->machine.choices.pick_count > model->machine.choices.count) {
    Decision decision = engine_decide(arena, engine_open(arena, model, effort));
    *truth = decision.oracle;
    return decision.status == STATUS_RESOLVED ? NULL : describe_choice(arena, &source->spec);
  }
  *truth = candidate_first(arena, &model->machine);
  for (size_t at = 0; at < model->answers.count; at++)
    if (!candidate_agrees(*truth, &model->answers.items[at]))
      return "The expert's transitions contradict an answer in its own file.";
  return NULL;
}

// The expert ignores an option that it lacks, and takes the first value of one that only it has.
static const char *match_settings(Arena *arena, const Source *truth, const NamedModel *named,
                                  uint32_t *settings) {
  Setting shared = {0};
  for (size_t at = 0; at < named->names.options.count; at++) {
    uint32_t word = names_find(&truth->spec.word_names, named->names.options.items[at].name);
    if (word != NONE && truth->spec.words.items[word].kind == WORD_OPTION)
      shared.named |= 1U << at;
  }
  const char *problem = NULL;
  for (; shared.number < named->model.machine.setting_count && !problem; shared.number++) {
    Setting setting = {0};
    problem = lookup_setting(arena, truth, &named->names, shared, &setting);
    settings[shared.number] = setting.number;
  }
  return problem;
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

const char *expert_from_machine(Arena *arena, const Source *source, const NamedModel *named,
                                Effort effort, MachineExpert *expert) {
  const NamedModel *truth = &source->named;
  const Vocabulary *names = &named->names;
  Candidate candidate = {0};
  uint32_t *settings = ARENA_NEW(arena, uint32_t, named->model.machine.setting_count);
  const char *error = find_truth(arena, source, effort, &candidate);
  if (!error)
    error = match_settings(arena, source, named, settings);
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
  MachineResponder *responder = ARENA_NEW(arena, MachineResponder, 1);
  *responder = (MachineResponder){candidate, inputs, outputs, settings, truth->names.silent};
  expert->expert = (Expert){.respond = respond, .context = responder};
  return NULL;
}
