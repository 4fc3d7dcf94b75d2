#include "model/test_tree.h"

enum { STEPS_PER_NODE = 16 };

TestTree tree_start(Arena *arena) {
  TestTree tree = {.arena = arena};
  ARRAY_PUSH(arena, &tree.nodes, (TreeNode){0});
  return tree;
}

uint32_t tree_step(TestTree *tree, uint32_t parent, uint32_t input, Budget *budget) {
  ARRAY_RESERVE(tree->arena, &tree->nodes, 1);
  TreeNode *nodes = tree->nodes.items;
  uint32_t *link = &nodes[parent].child;
  uint64_t steps = STEPS_PER_NODE;
  for (; *link != TREE_ROOT && nodes[*link].input > input; steps++)
    link = &nodes[*link].sibling;
  budget_spend(budget, steps);
  if (*link != TREE_ROOT && nodes[*link].input == input)
    return *link;
  uint32_t depth = nodes[parent].depth + 1;
  bool is_new_test = parent == TREE_ROOT || !tree_is_leaf(tree, parent);
  tree->test_count += is_new_test;
  tree->step_count += is_new_test ? depth : 1;
  nodes[tree->nodes.count] = (TreeNode){parent, input, depth, TREE_ROOT, *link};
  *link = (uint32_t)tree->nodes.count++;
  return *link;
}

Test tree_test(Arena *arena, const TestTree *tree, uint32_t node) {
  const TreeNode *at = &tree->nodes.items[node];
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, at->depth);
  Test test = {.inputs = inputs, .length = at->depth};
  for (; at->depth > 0; at = &tree->nodes.items[at->parent])
    inputs[at->depth - 1] = at->input;
  return test;
}
