// An answer as a decision diagram over the choices. A node is a fork that the machine may come to
// at some step, so the size is linear in the answer, though its executions are exponentially many.
// A candidate agrees with the answer if following its picks from the root reaches ACCEPT.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/budget.h"
#include "engine/diagrams/picks.h"
#include "model/model.h"

#define ACCEPT NONE
#define REFUSE (NONE - 1)

typedef struct {
  uint32_t pick;
  uint32_t next; // A later node, or ACCEPT.
} DiagramBranch;

typedef struct {
  uint32_t choice;
  uint32_t degree; // The choice's degree when the node was made. If it falls, the node is stale.
  uint32_t first, end; // Its branches, by ascending pick. Any other pick is refused.
} DiagramNode;

// Borrows its tables. Node 0 is the root.
typedef struct {
  const DiagramNode *nodes;
  const DiagramBranch *branches;
  uint32_t node_count;
} Diagram;

typedef ARRAY(Diagram) Diagrams;

// In branches.
static inline uint64_t diagram_size(const Diagram *diagram) {
  return diagram->nodes[diagram->node_count - 1].end;
}

bool diagram_accepts(const Diagram *diagram, const uint32_t *chosen);
bool diagram_is_stale(const Diagram *diagram, const Picks *picks);

// Working tables that are reused from one diagram to the next. Set the first three fields.
typedef struct {
  Arena *arena; // Owns the tables.
  Picks *picks;
  Budget *budget;
  ARRAY(DiagramNode) nodes;
  ARRAY(DiagramBranch) branches;
  uint32_t *node_of; // For each state, the root of its latest block.
  Indices pairs;     // For each root of a block, its pair.
  Indices stands_for, numbers, cuts;
  Diagrams waiting; // To be reduced again.
} DiagramBuilder;

// Drops dead ends and nodes whose choice does not matter. Then cuts the diagram at each node that
// every path goes through, and strikes the picks that such a node refuses. Adds what is left
// to `pieces`, in `arena`. False if no candidate is accepted.
bool diagram_reduce(DiagramBuilder *builder, const Diagram *diagram, Arena *arena,
                    Diagrams *pieces);
