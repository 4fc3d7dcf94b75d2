// Tests as the leaves of a prefix tree, so that none is a prefix of another.
#pragma once

#include "base/budget.h"
#include "model/candidate.h"

enum { TREE_ROOT = 0 };

// Children are listed by falling input, so adding them in order takes no search.
typedef struct {
  uint32_t parent, input, depth;
  uint32_t child, sibling; // TREE_ROOT for none.
} TreeNode;

typedef struct {
  Arena *arena; // Owns the nodes.
  ARRAY(TreeNode) nodes;
  uint64_t test_count, step_count;
} TestTree;

TestTree tree_start(Arena *arena);
// The node's child for the input, which is added if it is new.
uint32_t tree_step(TestTree *tree, uint32_t parent, uint32_t input, Budget *budget);
// The inputs that lead to the node.
Test tree_test(Arena *arena, const TestTree *tree, uint32_t node);

static inline bool tree_is_leaf(const TestTree *tree, uint32_t node) {
  return tree->nodes.items[node].child == TREE_ROOT;
}

// What it takes to run the tests, if a reset counts as a step.
static inline uint64_t tree_size(const TestTree *tree) {
  return tree->test_count + tree->step_count;
}

// A step of a deterministic flat machine. The target is NONE if the step cannot happen.
static inline Transition possible_step(const Machine *machine, uint32_t state, uint32_t input) {
  Transition taken = machine->transitions[machine->first[machine_pair(machine, state, input)]];
  if (taken.output == machine->never)
    taken.target = NONE;
  return taken;
}
