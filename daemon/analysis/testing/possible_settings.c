#include "analysis/testing/possible_settings.h"

#include <string.h>

enum { MOST_STATES_HELD = 1 << 25 }; // Over all the nodes of a product.

PossibleSettings possible_settings_open(Arena *arena, const Source *source, Candidate oracle,
                                        Setting given) {
  PossibleSettings settings = {.source = source, .oracle = oracle};
  for (uint32_t setting = 0; setting < oracle.machine->setting_count; setting++)
    if (setting_covers(&source->named.names, given, setting))
      ARRAY_PUSH(arena, &settings.possible, setting);
  return settings;
}

// How many steps can happen in the setting, and give the outputs unless those are NULL.
static size_t follow(Candidate oracle, uint32_t setting, Test test, const uint32_t *outputs) {
  uint32_t state = candidate_initial(oracle, setting);
  for (size_t at = 0; at < test.length; at++) {
    Transition step = candidate_step(oracle, state, test.inputs[at]);
    if (step.output == oracle.machine->never || (outputs && step.output != outputs[at]))
      return at;
    state = step.target;
  }
  return test.length;
}

Test possible_settings_safe_part(const PossibleSettings *settings, Test test) {
  for (size_t at = 0; at < settings->possible.count; at++)
    test.length = follow(settings->oracle, settings->possible.items[at], test, NULL);
  return test;
}

size_t possible_settings_fit(const PossibleSettings *settings, Test test, const uint32_t *outputs,
                             uint32_t *closest) {
  size_t longest = 0;
  *closest = settings->possible.items[0];
  for (size_t at = 0; at < settings->possible.count && longest < test.length; at++) {
    size_t length = follow(settings->oracle, settings->possible.items[at], test, outputs);
    if (length > longest) {
      longest = length;
      *closest = settings->possible.items[at];
    }
  }
  return longest;
}

void possible_settings_narrow(PossibleSettings *settings, Test test, const uint32_t *outputs) {
  Indices *possible = &settings->possible;
  size_t kept = 0;
  for (size_t at = 0; at < possible->count; at++)
    if (follow(settings->oracle, possible->items[at], test, outputs) == test.length)
      possible->items[kept++] = possible->items[at];
  possible->count = kept;
}

uint32_t *possible_settings_pairs(Arena *arena, const PossibleSettings *settings, uint32_t setting,
                                  Test test) {
  uint32_t *pairs = ARENA_NEW(arena, uint32_t, test.length);
  uint32_t state = candidate_initial(settings->oracle, setting);
  for (size_t at = 0; at < test.length; at++) {
    pairs[at] = machine_pair(settings->oracle.machine, state, test.inputs[at]);
    state = candidate_step(settings->oracle, state, test.inputs[at]).target;
  }
  return pairs;
}

uint32_t possible_settings_last_alternative(const PossibleSettings *settings, Test test) {
  Candidate oracle = settings->oracle;
  uint32_t state = candidate_initial(oracle, test.setting.number);
  for (size_t at = 0; at + 1 < test.length; at++)
    state = candidate_step(oracle, state, test.inputs[at]).target;
  uint32_t pair = machine_pair(oracle.machine, state, test.inputs[test.length - 1]);
  return settings->source->map.alternative_of[machine_taken(oracle.machine, oracle.chosen, pair)];
}

// The possible settings in step with each other. A node has a state for each, and nodes are
// numbered breadth first.
typedef struct {
  Arena arena;
  const PossibleSettings *settings;
  const Indices *barred;
  Names nodes;
  Indices entered_by; // For each node, a node and an input as a pair.
  Indices here, next;
  ARRAY(Transition) steps; // For each pair. The target is NONE unless the settings agree.
  uint32_t first_dispute;  // A pair that can happen in all, with several outputs. Or NONE.
  bool withholds;
} SettingProduct;

static uint32_t enter(SettingProduct *product, uint32_t pair) {
  uint32_t node = names_add(&product->arena, &product->nodes, text_of_indices(&product->next));
  if (node == product->entered_by.count)
    ARRAY_PUSH(&product->arena, &product->entered_by, pair);
  return node;
}

static Transition take_step(SettingProduct *product, uint32_t pair, uint32_t input) {
  Candidate oracle = product->settings->oracle;
  uint32_t output = candidate_step(oracle, product->here.items[0], input).output;
  bool is_disputed = false, is_safe = true;
  for (size_t at = 0; at < product->here.count; at++) {
    Transition step = candidate_step(oracle, product->here.items[at], input);
    is_disputed |= step.output != output;
    is_safe &= step.output != oracle.machine->never && !indices_contain(product->barred, step.pair);
    product->next.items[at] = step.target;
  }
  product->withholds |= is_disputed;
  if (is_disputed && is_safe && product->first_dispute == NONE)
    product->first_dispute = pair;
  return (Transition){pair, output, is_safe && !is_disputed ? enter(product, pair) : NONE};
}

static bool explore(SettingProduct *product, bool until_dispute, Budget *budget) {
  const PossibleSettings *settings = product->settings;
  size_t width = settings->possible.count;
  uint32_t inputs = settings->oracle.machine->input_count;
  for (size_t at = 0; at < width; at++) {
    ARRAY_PUSH(&product->arena, &product->here, NONE);
    ARRAY_PUSH(&product->arena, &product->next,
               candidate_initial(settings->oracle, settings->possible.items[at]));
  }
  product->first_dispute = NONE;
  enter(product, NONE);
  for (uint32_t node = 0; node < product->entered_by.count; node++) {
    if (!budget_spend(budget, width * inputs) ||
        product->entered_by.count * width > MOST_STATES_HELD ||
        product->entered_by.count * inputs > MACHINE_MOST_TRANSITIONS)
      return false;
    memcpy(product->here.items, names_get(&product->nodes, node), width * sizeof(uint32_t));
    for (uint32_t input = 0; input < inputs; input++) {
      Transition step = take_step(product, node * inputs + input, input);
      ARRAY_PUSH(&product->arena, &product->steps, step);
    }
    if (until_dispute && product->first_dispute != NONE)
      break;
  }
  return true;
}

bool possible_settings_probe(Arena *arena, const PossibleSettings *settings, const Indices *barred,
                             Budget *budget, Test *probe) {
  *probe = (Test){0};
  if (settings->possible.count == 1)
    return true;
  SettingProduct product = {.settings = settings, .barred = barred};
  bool is_decided = explore(&product, true, budget);
  uint32_t width = settings->oracle.machine->input_count;
  const uint32_t *before = product.entered_by.items;
  for (uint32_t pair = product.first_dispute; pair != NONE; pair = before[pair / width])
    probe->length++;
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, probe->length);
  size_t at = probe->length;
  for (uint32_t pair = product.first_dispute; pair != NONE; pair = before[pair / width])
    inputs[--at] = pair % width;
  probe->inputs = inputs;
  arena_release(&product.arena);
  return is_decided;
}

static Machine machine_of(Arena *arena, SettingProduct *product, uint32_t never) {
  uint32_t inputs = product->settings->oracle.machine->input_count;
  uint32_t sink = (uint32_t)product->entered_by.count;
  MachineDraft draft = {.arena = &product->arena, .state_count = sink, .input_count = inputs};
  for (size_t at = 0; at < product->steps.count; at++)
    if (product->steps.items[at].target == NONE)
      draft.state_count = sink + 1;
  for (uint32_t pair = 0; pair < product->steps.count; pair++) {
    Transition step = product->steps.items[pair];
    bool can_happen = step.target != NONE;
    machine_draft_add(&draft, pair / inputs, pair % inputs, can_happen ? step.output : never,
                      can_happen ? step.target : sink);
  }
  Machine machine = machine_build(arena, &draft, never, NULL);
  machine.never = draft.state_count > sink ? never : NONE;
  return machine;
}

bool possible_settings_common_machine(Arena *arena, const PossibleSettings *settings,
                                      uint32_t spare_output, Budget *budget,
                                      CommonMachine *common) {
  SettingProduct product = {.settings = settings, .barred = &(Indices){0}};
  bool is_decided = explore(&product, false, budget);
  if (is_decided)
    *common = (CommonMachine){machine_of(arena, &product, spare_output), product.withholds};
  arena_release(&product.arena);
  return is_decided;
}
