#include "engine/search/product.h"

#include "base/key_map.h"
#include "model/minimise.h"

// High for the work, because it also bounds the product's memory.
enum { STEPS_PER_EDGE = 100 };

typedef struct {
  uint32_t fixed, other; // The two states.
  uint32_t test;         // In the trail.
} ProductNode;

typedef struct {
  Arena *arena;
  Candidate fixed;
  const uint32_t *stand_ins; // Equivalent states of the fixed candidate need not be told apart.
  const bool *live;
  RivalProduct *product;
  ARRAY(ProductNode) positions;
  KeyMap nodes;
} Builder;

// Node 0 has a setting in place of an input.
static uint32_t extend_test(Builder *builder, uint32_t node, uint32_t input) {
  Trail *trail = &builder->product->trail;
  return node == 0
             ? trail_start(builder->arena, trail, input)
             : trail_extend(builder->arena, trail, builder->positions.items[node].test, input);
}

// The edges of one pair of the other candidate, while the fixed one takes `own`.
static void add_edges(Builder *builder, uint32_t from, uint32_t input, uint32_t pair,
                      Transition own) {
  const Machine *machine = builder->fixed.machine;
  bool suspect = false;
  own.target = builder->stand_ins[own.target];
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    if (!builder->live[at])
      continue;
    Transition other = machine->transitions[at];
    uint32_t fresh = (uint32_t)builder->positions.count;
    uint32_t to = from == 0 || other.output == own.output
                      ? key_map_add(&builder->nodes, key_of(own.target, other.target), fresh)
                      : DIFFERS;
    if (to == fresh) {
      ProductNode position = {own.target, other.target, extend_test(builder, from, input)};
      ARRAY_PUSH(builder->arena, &builder->positions, position);
    }
    suspect |= to == DIFFERS;
    ARRAY_PUSH(builder->arena, &builder->product->edges, (ProductEdge){from, to, at});
  }
  if (suspect)
    ARRAY_PUSH(builder->arena, &builder->product->suspects, extend_test(builder, from, input));
}

// An input on which every live transition differs, or NONE.
static uint32_t telling_input(const Builder *builder, ProductNode position) {
  const Machine *machine = builder->fixed.machine;
  for (uint32_t input = 0; input < machine->input_count; input++) {
    uint32_t output = candidate_step(builder->fixed, position.fixed, input).output;
    uint32_t pair = machine_pair(machine, position.other, input);
    bool may_agree = false;
    for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1] && !may_agree; at++)
      may_agree = builder->live[at] && machine->transitions[at].output == output;
    if (!may_agree)
      return input;
  }
  return NONE;
}

static void expand_start(Builder *builder) {
  const Machine *machine = builder->fixed.machine;
  for (uint32_t setting = 0; setting < machine->setting_count; setting++)
    add_edges(builder, 0, setting, machine_start_pair(machine) + setting,
              (Transition){.target = candidate_initial(builder->fixed, setting)});
}

static void expand(Builder *builder, uint32_t node) {
  const Machine *machine = builder->fixed.machine;
  ProductNode position = builder->positions.items[node];
  // Whoever gets to a node with a telling input differs, so the other inputs need no edges. That
  // keeps the product close to the size of the machine.
  uint32_t telling = telling_input(builder, position);
  for (uint32_t input = 0; input < machine->input_count; input++)
    if (telling == NONE || telling == input)
      add_edges(builder, node, input, machine_pair(machine, position.other, input),
                candidate_step(builder->fixed, position.fixed, input));
}

static void link_backwards(Arena *arena, RivalProduct *product) {
  product->last_into = indices_unset(arena, (size_t)product->node_count + 1);
  product->previous_into = ARENA_NEW(arena, uint32_t, product->edges.count);
  for (uint32_t at = 0; at < product->edges.count; at++) {
    uint32_t to = product->edges.items[at].to;
    uint32_t *last = &product->last_into[to == DIFFERS ? product->node_count : to];
    product->previous_into[at] = *last;
    *last = at;
  }
}

static const uint32_t *find_stand_ins(Arena *arena, Candidate fixed, Budget *budget) {
  uint64_t limit = budget_narrow(budget, budget_left(budget) / 20);
  uint32_t *stand_ins = candidate_first_equivalents(arena, fixed, budget);
  budget_restore(budget, limit);
  if (stand_ins)
    return stand_ins;
  stand_ins = ARENA_NEW(arena, uint32_t, fixed.machine->state_count);
  for (uint32_t state = 0; state < fixed.machine->state_count; state++)
    stand_ins[state] = state;
  return stand_ins;
}

bool product_build(Arena *arena, Candidate fixed, const bool *live, Budget *budget,
                   RivalProduct *product) {
  const Machine *machine = fixed.machine;
  *product = (RivalProduct){.machine = machine};
  Builder builder = {arena, fixed,   find_stand_ins(arena, fixed, budget),
                     live,  product, .nodes = {.arena = arena}};
  // Node 0 comes before the setting and the initial state.
  ARRAY_PUSH(arena, &builder.positions, (ProductNode){NONE, NONE, NONE});
  ARRAY_PUSH(arena, &product->first_edge, 0);
  for (uint32_t node = 0; node < builder.positions.count; node++) {
    size_t before = product->edges.count;
    if (node == 0)
      expand_start(&builder);
    else
      expand(&builder, node);
    if (product->edges.count > INT32_MAX ||
        !budget_spend(budget, STEPS_PER_EDGE * (product->edges.count - before)))
      return budget_exhaust(budget);
    ARRAY_PUSH(arena, &product->first_edge, (uint32_t)product->edges.count);
  }
  product->node_count = (uint32_t)builder.positions.count;
  link_backwards(arena, product);
  return true;
}

static bool is_taken(const RivalProduct *product, ProductEdge edge, const uint32_t *chosen) {
  const Machine *machine = product->machine;
  return !chosen || machine_taken(machine, chosen, machine->transitions[edge.transition].pair) ==
                        edge.transition;
}

bool *product_reached(Arena *arena, const RivalProduct *product, const uint32_t *chosen) {
  bool *reached = ARENA_NEW(arena, bool, product->node_count);
  Indices stack = {0};
  reached[0] = true;
  ARRAY_PUSH(arena, &stack, 0);
  while (stack.count) {
    uint32_t node = stack.items[--stack.count];
    const uint32_t *first = product->first_edge.items;
    for (uint32_t at = first[node]; at < first[node + 1]; at++) {
      ProductEdge edge = product->edges.items[at];
      if (edge.to != DIFFERS && !reached[edge.to] && is_taken(product, edge, chosen)) {
        reached[edge.to] = true;
        ARRAY_PUSH(arena, &stack, edge.to);
      }
    }
  }
  return reached;
}

bool *product_differing(Arena *arena, const RivalProduct *product, const uint32_t *chosen) {
  bool *differing = ARENA_NEW(arena, bool, product->node_count);
  Indices stack = {0};
  ARRAY_PUSH(arena, &stack, product->node_count);
  while (stack.count) {
    uint32_t node = stack.items[--stack.count];
    for (uint32_t at = product->last_into[node]; at != NONE; at = product->previous_into[at]) {
      ProductEdge edge = product->edges.items[at];
      if (!differing[edge.from] && is_taken(product, edge, chosen)) {
        differing[edge.from] = true;
        ARRAY_PUSH(arena, &stack, edge.from);
      }
    }
  }
  return differing;
}
