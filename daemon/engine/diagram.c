#include "engine/diagram.h"

#include <string.h>

// High for what unrolling does, because it also bounds the memory that diagrams take.
enum { STEPS_PER_BRANCH = 40 };

bool diagram_accepts(const Diagram *diagram, const uint32_t *chosen) {
  uint32_t at = 0;
  while (at < REFUSE) {
    Node node = diagram->nodes[at];
    at = REFUSE;
    for (uint32_t branch = node.first; branch < node.end; branch++)
      if (diagram->branches[branch].transition == chosen[node.pair])
        at = diagram->branches[branch].next;
  }
  return at == ACCEPT;
}

bool diagram_is_stale(const Diagram *diagram, const Choices *choices) {
  for (const Node *node = diagram->nodes; node < diagram->nodes + diagram->node_count; node++)
    if (node->degree != choices->degree[node->pair])
      return true;
  return false;
}

// One step of an answer: its nodes end at `end`, where those of the next step begin.
typedef struct {
  uint32_t end;
  uint32_t output;
  uint32_t on_mismatch, on_match; // ACCEPT or REFUSE; `on_match` only counts at the last step.
  uint32_t next_input;            // NONE at the last step.
} Layer;

static uint32_t node_after(Workshop *workshop, const Layer *layer, Transition transition) {
  if (layer->output != ANY_OUTPUT && layer->output != transition.output)
    return layer->on_mismatch;
  if (layer->next_input == NONE)
    return layer->on_match;
  uint32_t known = workshop->node_of[transition.target];
  if (known >= layer->end && known < workshop->nodes.count &&
      workshop->states.items[known] == transition.target)
    return known;
  uint32_t pair = machine_pair(workshop->choices->machine, transition.target, layer->next_input);
  workshop->node_of[transition.target] = (uint32_t)workshop->nodes.count;
  ARRAY_PUSH(workshop->arena, &workshop->nodes, (Node){.pair = pair});
  ARRAY_PUSH(workshop->arena, &workshop->states, transition.target);
  return workshop->node_of[transition.target];
}

// Returns how many transitions it looked at.
static uint32_t add_branches(Workshop *workshop, const Layer *layer, uint32_t node) {
  const Choices *choices = workshop->choices;
  const Machine *machine = choices->machine;
  uint32_t pair = workshop->nodes.items[node].pair;
  uint32_t first = (uint32_t)workshop->branches.count;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    uint32_t next =
        choices->live[at] ? node_after(workshop, layer, machine->transitions[at]) : REFUSE;
    if (next != REFUSE)
      ARRAY_PUSH(workshop->arena, &workshop->branches, (Branch){at, next});
  }
  workshop->nodes.items[node] =
      (Node){pair, choices->degree[pair], first, (uint32_t)workshop->branches.count};
  return machine_degree(machine, pair);
}

bool diagram_unroll(Workshop *workshop, const Answer *answer, Diagram *diagram) {
  const Machine *machine = workshop->choices->machine;
  if (!workshop->node_of)
    workshop->node_of = ARENA_NEW(workshop->arena, uint32_t, machine->state_count);
  workshop->nodes.count = workshop->branches.count = workshop->states.count = 0;
  ARRAY_PUSH(workshop->arena, &workshop->nodes, (Node){.pair = machine_start_pair(machine)});
  ARRAY_PUSH(workshop->arena, &workshop->states, NONE);
  bool expected = answer->verdict == VERDICT_EXPECT;
  uint32_t node = 0;
  // Step 0 chooses the initial state.
  for (size_t step = 0; step <= answer->test.length; step++) {
    Layer layer = {.end = (uint32_t)workshop->nodes.count,
                   .output = step ? answer->outputs[step - 1] : ANY_OUTPUT,
                   .on_mismatch = expected ? REFUSE : ACCEPT,
                   .on_match = expected ? ACCEPT : REFUSE,
                   .next_input = step < answer->test.length ? answer->test.inputs[step] : NONE};
    size_t before = workshop->branches.count;
    uint64_t cost = 0;
    for (; node < layer.end; node++)
      cost += add_branches(workshop, &layer, node);
    cost += STEPS_PER_BRANCH * (workshop->branches.count - before);
    if (!budget_spend(workshop->budget, cost) || workshop->branches.count > INT32_MAX)
      return budget_exhaust(workshop->budget);
  }
  *diagram = (Diagram){workshop->nodes.items, workshop->branches.items, node};
  return true;
}

bool diagram_unroll_ending(Workshop *workshop, Test test, uint32_t transition, Diagram *diagram) {
  Answer unjudged = answer_of(VERDICT_EXPECT, test, indices_unset(workshop->arena, test.length));
  if (!diagram_unroll(workshop, &unjudged, diagram))
    return false;
  Branch *branches = workshop->branches.items;
  for (Node *node = workshop->nodes.items; node < workshop->nodes.items + diagram->node_count;
       node++) {
    uint32_t end = node->end;
    node->end = node->first;
    for (uint32_t at = node->first; at < end; at++)
      if (branches[at].next != ACCEPT || branches[at].transition == transition)
        branches[node->end++] = branches[at];
  }
  return true;
}

// Where a branch leads once the nodes that do not matter are skipped.
static uint32_t destination(const Workshop *workshop, Branch branch) {
  if (!workshop->choices->live[branch.transition])
    return REFUSE;
  return branch.next == ACCEPT ? ACCEPT : workshop->stands_for.items[branch.next];
}

typedef struct {
  uint32_t count;       // Branches that are not refused.
  uint32_t least, most; // The nearest and the farthest of their destinations.
} Spread;

static Spread spread_of(const Workshop *workshop, const Diagram *diagram, Node node) {
  Spread spread = {.least = ACCEPT};
  for (uint32_t branch = node.first; branch < node.end; branch++) {
    uint32_t next = destination(workshop, diagram->branches[branch]);
    if (next == REFUSE)
      continue;
    spread.count++;
    spread.least = next < spread.least ? next : spread.least;
    spread.most = next > spread.most ? next : spread.most;
  }
  return spread;
}

// Backwards: each node stands for itself, for REFUSE, or for the one place that it always leads to.
static void skip_needless_nodes(Workshop *workshop, const Diagram *diagram) {
  ARRAY_RESERVE(workshop->arena, &workshop->stands_for, diagram->node_count);
  for (uint32_t at = diagram->node_count; at--;) {
    Node node = diagram->nodes[at];
    Spread spread = spread_of(workshop, diagram, node);
    bool needless =
        spread.count == workshop->choices->degree[node.pair] && spread.least == spread.most;
    uint32_t kept = needless ? spread.least : at;
    workshop->stands_for.items[at] = spread.count ? kept : REFUSE;
  }
}

// A run of nodes from one cut up to the next, which is ACCEPT for the last piece.
typedef struct {
  uint32_t root, next_cut;
  uint32_t node_count, branch_count;
} Piece;

// Forwards: numbers the nodes reached from the root, until one that no branch jumps over.
static Piece number_piece(Workshop *workshop, const Diagram *diagram, uint32_t root) {
  uint32_t *numbers = workshop->numbers.items;
  Piece piece = {.root = root, .next_cut = root};
  for (uint32_t at = root; at == root || (at < piece.next_cut && at < diagram->node_count); at++) {
    if (at != root && numbers[at] == NONE)
      continue;
    numbers[at] = piece.node_count++;
    for (uint32_t branch = diagram->nodes[at].first; branch < diagram->nodes[at].end; branch++) {
      uint32_t next = destination(workshop, diagram->branches[branch]);
      if (next == REFUSE)
        continue;
      piece.branch_count++;
      piece.next_cut = next > piece.next_cut ? next : piece.next_cut;
      if (next != ACCEPT)
        numbers[next] = 0;
    }
  }
  return piece;
}

static Diagram copy_piece(const Workshop *workshop, const Diagram *diagram, Piece piece,
                          Arena *arena) {
  const uint32_t *numbers = workshop->numbers.items;
  Node *nodes = ARENA_NEW(arena, Node, piece.node_count);
  Branch *branches = ARENA_NEW(arena, Branch, piece.branch_count);
  uint32_t end = 0;
  for (uint32_t at = piece.root; at < piece.next_cut && at < diagram->node_count; at++) {
    if (numbers[at] == NONE)
      continue;
    Node node = diagram->nodes[at];
    uint32_t first = end;
    for (const Branch *old = diagram->branches + node.first; old < diagram->branches + node.end;
         old++) {
      uint32_t next = destination(workshop, *old);
      if (next != REFUSE)
        branches[end++] =
            (Branch){old->transition, next == piece.next_cut ? ACCEPT : numbers[next]};
    }
    // The root's refused transitions are about to be struck.
    uint32_t degree = at == piece.root ? end - first : workshop->choices->degree[node.pair];
    nodes[numbers[at]] = (Node){node.pair, degree, first, end};
  }
  return (Diagram){nodes, branches, piece.node_count};
}

// False if the pair has no transition left.
static bool strike_refused(Workshop *workshop, const Diagram *diagram, Node node) {
  Choices *choices = workshop->choices;
  const uint32_t *first = choices->machine->first;
  uint32_t branch = node.first;
  for (uint32_t transition = first[node.pair]; transition < first[node.pair + 1]; transition++) {
    bool listed = branch < node.end && diagram->branches[branch].transition == transition;
    bool taken = listed && destination(workshop, diagram->branches[branch]) != REFUSE;
    branch += listed;
    if (choices->live[transition] && !taken) {
      choices->live[transition] = false;
      choices->degree[node.pair]--;
    }
  }
  return choices->degree[node.pair] > 0;
}

bool diagram_reduce(Workshop *workshop, const Diagram *diagram, Arena *arena, Diagrams *pieces) {
  skip_needless_nodes(workshop, diagram);
  uint32_t cut = workshop->stands_for.items[0];
  if (cut >= REFUSE)
    return cut == ACCEPT;
  ARRAY_RESERVE(workshop->arena, &workshop->numbers, diagram->node_count);
  memset(workshop->numbers.items, 0xff, diagram->node_count * sizeof(uint32_t));
  workshop->cuts.count = 0;
  while (cut != ACCEPT) {
    Piece piece = number_piece(workshop, diagram, cut);
    // Striking says all that a piece of one node would.
    if (piece.node_count > 1)
      ARRAY_PUSH(arena, pieces, copy_piece(workshop, diagram, piece, arena));
    ARRAY_PUSH(workshop->arena, &workshop->cuts, cut);
    cut = piece.next_cut;
  }
  // Last, because the passes above must all see the same live transitions.
  for (size_t at = 0; at < workshop->cuts.count; at++)
    if (!strike_refused(workshop, diagram, diagram->nodes[workshop->cuts.items[at]]))
      return false;
  return true;
}
