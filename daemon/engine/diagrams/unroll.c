// A selector unrolls into a block, which has a node for each of its forks.
#include "engine/diagrams/unroll.h"

// High for what unrolling does, because it also bounds the memory that diagrams take.
enum { STEPS_PER_BRANCH = 40 };

// Where the leaves of some blocks lead: those of one step of an answer, or of one condition.
typedef struct {
  uint32_t end;    // Of its nodes, where those of the next step begin.
  uint32_t wanted; // The only transition or leaf that matches, or NONE if the output decides.
  uint32_t output;
  uint32_t on_mismatch, on_match; // `on_match` only counts at the last step.
  uint32_t next_input;            // NONE at the last step.
} Layer;

// Until it has branches, a node's degree only says whether it is reached.
static inline uint32_t reserve_block(DiagramBuilder *builder, Selector selector, uint32_t pair) {
  const Fork *forks = builder->picks->machine->choices.forks;
  uint32_t root = (uint32_t)builder->nodes.count;
  for (uint32_t at = selector.first; at < selector.end; at++) {
    ARRAY_PUSH(builder->arena, &builder->nodes,
               (DiagramNode){.choice = forks[at].choice, .degree = at == selector.first});
    ARRAY_PUSH(builder->arena, &builder->pairs, at == selector.first ? pair : NONE);
  }
  return root;
}

static inline uint32_t node_after(DiagramBuilder *builder, const Layer *layer, uint32_t leaf) {
  if (layer->wanted != NONE)
    return leaf == layer->wanted ? layer->on_match : layer->on_mismatch;
  const Machine *machine = builder->picks->machine;
  Transition transition = machine->transitions[leaf];
  if (layer->output != ANY_OUTPUT && layer->output != transition.output)
    return layer->on_mismatch;
  if (layer->next_input == NONE)
    return layer->on_match;
  uint32_t pair = machine_pair(machine, transition.target, layer->next_input);
  uint32_t *known = &builder->node_of[transition.target];
  if (*known < layer->end || *known >= builder->nodes.count || builder->pairs.items[*known] != pair)
    *known = reserve_block(builder, machine->selectors[pair], pair);
  return *known;
}

// Gives branches to the block at `root`, whose leaves are numbered from `first_leaf`. Returns how
// many picks it looked at.
static uint64_t fill_block(DiagramBuilder *builder, const Layer *layer, uint32_t root,
                           Selector selector, uint32_t first_leaf) {
  const ChoiceTable *choices = &builder->picks->machine->choices;
  const bool *live = builder->picks->live;
  uint64_t looked_at = 0;
  for (uint32_t at = selector.first, node = root; at < selector.end; at++, node++) {
    Fork fork = choices->forks[at];
    uint32_t first = (uint32_t)builder->branches.count;
    uint32_t pick = choices->first_pick[fork.choice];
    uint32_t degree = builder->nodes.items[node].degree ? choice_degree(choices, fork.choice) : 0;
    const uint32_t *exit = choices->exits + fork.first_exit;
    for (uint32_t end = pick + degree; pick < end; pick++, exit++) {
      if (!live[pick])
        continue;
      uint32_t next = *exit < EXIT_LEAF
                          ? root + *exit - selector.first
                          : node_after(builder, layer, first_leaf + *exit - EXIT_LEAF);
      if (*exit < EXIT_LEAF)
        builder->nodes.items[next].degree = 1;
      if (next != REFUSE)
        ARRAY_PUSH(builder->arena, &builder->branches, (DiagramBranch){pick, next});
    }
    builder->nodes.items[node] = (DiagramNode){fork.choice, builder->picks->degree[fork.choice],
                                               first, (uint32_t)builder->branches.count};
    looked_at += degree ? degree : STEPS_PER_BRANCH;
  }
  return looked_at;
}

static void clear(DiagramBuilder *builder) {
  builder->nodes.count = builder->branches.count = builder->pairs.count = 0;
}

// Pays for the branches from `first_branch` on.
static bool pay(DiagramBuilder *builder, size_t first_branch, uint64_t looked_at) {
  uint64_t cost = looked_at + STEPS_PER_BRANCH * (builder->branches.count - first_branch);
  if (!budget_spend(builder->budget, cost) || builder->branches.count > INT32_MAX ||
      builder->nodes.count > INT32_MAX)
    return budget_exhaust(builder->budget);
  return true;
}

static Diagram finished(const DiagramBuilder *builder) {
  return (Diagram){builder->nodes.items, builder->branches.items, (uint32_t)builder->nodes.count};
}

// `outputs` may be NULL, to judge none. Unless `ending` is NONE, it judges the last step instead.
static bool unroll_steps(DiagramBuilder *builder, Test test, const uint32_t *outputs, bool expected,
                         uint32_t ending, Diagram *diagram) {
  const Machine *machine = builder->picks->machine;
  if (!builder->node_of)
    builder->node_of = ARENA_NEW(builder->arena, uint32_t, machine->state_count);
  clear(builder);
  uint32_t start = machine_start_pair(machine) + test.setting.number;
  uint32_t node = reserve_block(builder, machine->selectors[start], start);
  // Step 0 chooses the initial state.
  for (size_t step = 0; step <= test.length; step++) {
    Layer layer = {.end = (uint32_t)builder->nodes.count,
                   .wanted = step == test.length ? ending : NONE,
                   .output = step && outputs ? outputs[step - 1] : ANY_OUTPUT,
                   .on_mismatch = expected ? REFUSE : ACCEPT,
                   .on_match = expected ? ACCEPT : REFUSE,
                   .next_input = step < test.length ? test.inputs[step] : NONE};
    size_t before = builder->branches.count;
    uint64_t looked_at = 0;
    while (node < layer.end) {
      uint32_t pair = builder->pairs.items[node];
      Selector selector = machine->selectors[pair];
      looked_at += fill_block(builder, &layer, node, selector, machine->first[pair]);
      node += selector.end - selector.first;
    }
    if (!pay(builder, before, looked_at))
      return false;
  }
  *diagram = finished(builder);
  return true;
}

bool unroll_answer(DiagramBuilder *builder, const Answer *part, Diagram *diagram) {
  if (part->kind == ANSWER_ASSUME)
    return unroll_uses(builder, &(Use){NONE, &part->assumed}, 1, true, diagram);
  return unroll_steps(builder, part->test, part->outputs, part->kind == ANSWER_EXPECT, NONE,
                      diagram);
}

bool unroll_ending(DiagramBuilder *builder, Test test, uint32_t transition, Diagram *diagram) {
  return unroll_steps(builder, test, NULL, true, transition, diagram);
}

// A node that leads on by one pick, which may be NONE, and elsewhere by all others.
static uint64_t add_pick_node(DiagramBuilder *builder, uint32_t wanted, uint32_t on_match,
                              uint32_t on_mismatch) {
  const Picks *picks = builder->picks;
  const ChoiceTable *choices = &picks->machine->choices;
  uint32_t choice = wanted == NONE ? 0 : choices->choice_of[wanted];
  uint32_t first = (uint32_t)builder->branches.count;
  for (uint32_t pick = choices->first_pick[choice]; pick < choices->first_pick[choice + 1];
       pick++) {
    uint32_t next = pick == wanted ? on_match : on_mismatch;
    if (picks->live[pick] && next != REFUSE)
      ARRAY_PUSH(builder->arena, &builder->branches, (DiagramBranch){pick, next});
  }
  ARRAY_PUSH(
      builder->arena, &builder->nodes,
      (DiagramNode){choice, picks->degree[choice], first, (uint32_t)builder->branches.count});
  return choice_degree(choices, choice);
}

static uint32_t nodes_for(Use use) {
  if (!use.condition)
    return 1;
  return (use.pick != NONE) + use.condition->selector.end - use.condition->selector.first;
}

static uint64_t add_use(DiagramBuilder *builder, Use use, uint32_t on_match, uint32_t on_mismatch) {
  if (!use.condition)
    return add_pick_node(builder, use.pick, on_match, use.pick == NONE ? on_match : on_mismatch);
  uint64_t looked_at = 0;
  if (use.pick != NONE)
    looked_at = add_pick_node(builder, use.pick, (uint32_t)builder->nodes.count + 1, on_mismatch);
  Layer layer = {.wanted = use.condition->leaf, .on_mismatch = on_mismatch, .on_match = on_match};
  Selector selector = use.condition->selector;
  return looked_at +
         fill_block(builder, &layer, reserve_block(builder, selector, NONE), selector, 0);
}

// A use that fails leads to the next.
bool unroll_uses(DiagramBuilder *builder, const Use *uses, size_t count, bool wanted,
                 Diagram *diagram) {
  uint32_t on_any = wanted ? ACCEPT : REFUSE;
  uint32_t on_none = wanted ? REFUSE : ACCEPT;
  clear(builder);
  if (count == 0)
    add_pick_node(builder, NONE, on_any, on_none);
  for (size_t at = 0; at < count; at++) {
    size_t before = builder->branches.count;
    uint32_t next = (uint32_t)builder->nodes.count + nodes_for(uses[at]);
    if (!pay(builder, before, add_use(builder, uses[at], on_any, at + 1 < count ? next : on_none)))
      return false;
  }
  *diagram = finished(builder);
  return true;
}
