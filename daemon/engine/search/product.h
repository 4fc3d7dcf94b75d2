// The product of one candidate with every live transition. A node is the candidate's state together
// with a state that another candidate may be in after the same test and the same response. Another
// candidate differs exactly if its own transitions lead from node 0 to DIFFERS.
#pragma once

#include "engine/diagrams/diagram.h"
#include "model/candidate.h"
#include "model/trail.h"

#define DIFFERS NONE

typedef struct {
  uint32_t from, to; // `to` may be DIFFERS.
  uint32_t transition;
} ProductEdge;

// The arena owns the tables.
typedef struct {
  const Machine *machine;
  uint32_t node_count;
  ARRAY(ProductEdge) edges; // By ascending `from`, which is breadth first.
  Indices first_edge;       // For each node, and one more.
  Trail trail;
  Indices suspects; // In the trail: tests that may show a difference, shortest first.
  // The edges into each node, as linked lists. Those into DIFFERS are at index `node_count`.
  uint32_t *last_into, *previous_into;
} RivalProduct;

// `live` has an entry for each transition. False if the budget ran out.
bool product_build(Arena *arena, Candidate fixed, const bool *live, Budget *budget,
                   RivalProduct *product);

// For each node, whether it is reached from node 0 by the transitions of `chosen`.
bool *product_reached(Arena *arena, const RivalProduct *product, const uint32_t *chosen);
// For each node, whether it leads to DIFFERS by the transitions of `chosen`, or by any if NULL.
bool *product_differing(Arena *arena, const RivalProduct *product, const uint32_t *chosen);
