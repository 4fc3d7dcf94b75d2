#include "model/contradiction.h"

#include "base/key_map.h"

// The expected outputs as a prefix tree of tests for each setting.
typedef struct {
  Arena *arena;
  KeyMap children;
  Indices outputs; // For each node, that of the step into it.
} Expectations;

// Roots are numbered from the top, apart from all other nodes.
static uint32_t root_of(const Answer *answer) {
  return NONE - answer->test.setting.number;
}

static bool add_expectation(Expectations *tree, const Answer *answer) {
  uint32_t node = root_of(answer);
  for (size_t step = 0; step < answer->test.length; step++) {
    uint32_t fresh = (uint32_t)tree->outputs.count;
    node = key_map_add(&tree->children, key_of(node, answer->test.inputs[step]), fresh);
    if (node >= fresh)
      ARRAY_PUSH(tree->arena, &tree->outputs, ANY_OUTPUT);
    uint32_t *known = &tree->outputs.items[node];
    if (*known == ANY_OUTPUT)
      *known = answer->outputs[step];
    else if (answer->outputs[step] != ANY_OUTPUT && answer->outputs[step] != *known)
      return false;
  }
  return true;
}

static bool is_implied(const Expectations *tree, const Answer *answer) {
  uint32_t node = root_of(answer);
  bool in_tree = true;
  for (size_t step = 0; step < answer->test.length; step++) {
    node = key_map_find(&tree->children, key_of(node, answer->test.inputs[step]));
    in_tree &= node < tree->outputs.count;
    uint32_t output = answer->outputs[step];
    if (output != ANY_OUTPUT && !(in_tree && tree->outputs.items[node] == output))
      return false;
  }
  return true;
}

bool answers_contradict(const Answers *answers) {
  Arena scratch = {0};
  Expectations tree = {.arena = &scratch, .children = {.arena = &scratch}};
  bool found = false;
  for (size_t at = 0; at < answers->count && !found; at++)
    for (const Answer *part = &answers->items[at]; part && !found; part = part->also)
      found = part->kind == ANSWER_EXPECT && !add_expectation(&tree, part);
  for (size_t at = 0; at < answers->count && !found; at++)
    for (const Answer *part = &answers->items[at]; part && !found; part = part->also)
      found = part->kind == ANSWER_REJECT && is_implied(&tree, part);
  arena_release(&scratch);
  return found;
}
