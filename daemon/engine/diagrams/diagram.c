#include "engine/diagrams/diagram.h"

#include <string.h>

bool diagram_accepts(const Diagram *diagram, const uint32_t *chosen) {
  uint32_t at = 0;
  while (at < REFUSE) {
    DiagramNode node = diagram->nodes[at];
    at = REFUSE;
    for (uint32_t branch = node.first; branch < node.end; branch++)
      if (diagram->branches[branch].pick == chosen[node.choice])
        at = diagram->branches[branch].next;
  }
  return at == ACCEPT;
}

bool diagram_is_stale(const Diagram *diagram, const Picks *picks) {
  for (const DiagramNode *node = diagram->nodes; node < diagram->nodes + diagram->node_count;
       node++)
    if (node->degree != picks->degree[node->choice])
      return true;
  return false;
}

// Where a branch leads once the nodes that do not matter are skipped.
static uint32_t destination(const DiagramBuilder *builder, DiagramBranch branch) {
  if (!builder->picks->live[branch.pick])
    return REFUSE;
  return branch.next == ACCEPT ? ACCEPT : builder->stands_for.items[branch.next];
}

typedef struct {
  uint32_t count;       // Branches that are not refused.
  uint32_t least, most; // The nearest and the farthest of their destinations.
} Spread;

static Spread spread_of(const DiagramBuilder *builder, const Diagram *diagram, DiagramNode node) {
  Spread spread = {.least = ACCEPT};
  for (uint32_t branch = node.first; branch < node.end; branch++) {
    uint32_t next = destination(builder, diagram->branches[branch]);
    if (next == REFUSE)
      continue;
    spread.count++;
    spread.least = next < spread.least ? next : spread.least;
    spread.most = next > spread.most ? next : spread.most;
  }
  return spread;
}

// Backwards: each node stands for itself, for REFUSE, or for the one place that it always leads to.
static void skip_needless_nodes(DiagramBuilder *builder, const Diagram *diagram) {
  ARRAY_RESERVE(builder->arena, &builder->stands_for, diagram->node_count);
  for (uint32_t at = diagram->node_count; at--;) {
    DiagramNode node = diagram->nodes[at];
    Spread spread = spread_of(builder, diagram, node);
    bool needless =
        spread.count == builder->picks->degree[node.choice] && spread.least == spread.most;
    uint32_t kept = needless ? spread.least : at;
    builder->stands_for.items[at] = spread.count ? kept : REFUSE;
  }
}

// A run of nodes from one cut up to the next, which is ACCEPT for the last piece.
typedef struct {
  uint32_t root, next_cut;
  uint32_t node_count, branch_count;
} DiagramPiece;

// Forwards: numbers the nodes reached from the root, until one that no branch jumps over.
static DiagramPiece number_piece(DiagramBuilder *builder, const Diagram *diagram, uint32_t root) {
  uint32_t *numbers = builder->numbers.items;
  DiagramPiece piece = {.root = root, .next_cut = root};
  for (uint32_t at = root; at == root || (at < piece.next_cut && at < diagram->node_count); at++) {
    if (at != root && numbers[at] == NONE)
      continue;
    numbers[at] = piece.node_count++;
    for (uint32_t branch = diagram->nodes[at].first; branch < diagram->nodes[at].end; branch++) {
      uint32_t next = destination(builder, diagram->branches[branch]);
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

static Diagram copy_piece(const DiagramBuilder *builder, const Diagram *diagram, DiagramPiece piece,
                          Arena *arena) {
  const uint32_t *numbers = builder->numbers.items;
  DiagramNode *nodes = ARENA_NEW(arena, DiagramNode, piece.node_count);
  DiagramBranch *branches = ARENA_NEW(arena, DiagramBranch, piece.branch_count);
  uint32_t end = 0;
  for (uint32_t at = piece.root; at < piece.next_cut && at < diagram->node_count; at++) {
    if (numbers[at] == NONE)
      continue;
    DiagramNode node = diagram->nodes[at];
    uint32_t first = end;
    for (const DiagramBranch *old = diagram->branches + node.first;
         old < diagram->branches + node.end; old++) {
      uint32_t next = destination(builder, *old);
      if (next != REFUSE)
        branches[end++] =
            (DiagramBranch){old->pick, next == piece.next_cut ? ACCEPT : numbers[next]};
    }
    // The root's refused picks are about to be struck.
    uint32_t degree = at == piece.root ? end - first : builder->picks->degree[node.choice];
    nodes[numbers[at]] = (DiagramNode){node.choice, degree, first, end};
  }
  return (Diagram){nodes, branches, piece.node_count};
}

// False if the choice has no pick left.
static bool strike_refused(DiagramBuilder *builder, const Diagram *diagram, DiagramNode node) {
  Picks *picks = builder->picks;
  const uint32_t *first = picks->machine->choices.first_pick;
  uint32_t branch = node.first;
  for (uint32_t pick = first[node.choice]; pick < first[node.choice + 1]; pick++) {
    bool listed = branch < node.end && diagram->branches[branch].pick == pick;
    bool taken = listed && destination(builder, diagram->branches[branch]) != REFUSE;
    branch += listed;
    if (picks->live[pick] && !taken) {
      picks->live[pick] = false;
      picks->degree[node.choice]--;
    }
  }
  return picks->degree[node.choice] > 0;
}

bool diagram_reduce(DiagramBuilder *builder, const Diagram *diagram, Arena *arena,
                    Diagrams *pieces) {
  skip_needless_nodes(builder, diagram);
  uint32_t cut = builder->stands_for.items[0];
  if (cut >= REFUSE)
    return cut == ACCEPT;
  ARRAY_RESERVE(builder->arena, &builder->numbers, diagram->node_count);
  memset(builder->numbers.items, 0xff, diagram->node_count * sizeof(uint32_t));
  builder->cuts.count = 0;
  while (cut != ACCEPT) {
    DiagramPiece piece = number_piece(builder, diagram, cut);
    // Striking says all that a piece of one node would.
    if (piece.node_count > 1)
      ARRAY_PUSH(arena, pieces, copy_piece(builder, diagram, piece, arena));
    ARRAY_PUSH(builder->arena, &builder->cuts, cut);
    cut = piece.next_cut;
  }
  // Last, because the passes above must all see the same live picks.
  for (size_t at = 0; at < builder->cuts.count; at++)
    if (!strike_refused(builder, diagram, diagram->nodes[builder->cuts.items[at]]))
      return false;
  return true;
}
