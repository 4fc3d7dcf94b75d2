#include "model/convergence.h"

enum { STEPS_PER_ENTRY = 8 };

static void link_classes(Convergence *known, uint32_t class, uint32_t input, uint32_t next) {
  known->next.items[(size_t)known->machine->input_count * class + input] = next;
}

static uint32_t add_class(Convergence *known, uint32_t state, uint32_t parent, uint32_t input) {
  ARRAY_PUSH(known->arena, &known->classes, (Class){state, parent, input, NONE});
  for (uint32_t at = 0; at < known->machine->input_count; at++)
    ARRAY_PUSH(known->arena, &known->next, NONE);
  budget_spend(known->budget, (uint64_t)STEPS_PER_ENTRY * known->machine->input_count);
  return (uint32_t)known->classes.count - 1;
}

static void add_end(Convergence *known, uint32_t class, uint32_t node) {
  ARRAY_PUSH(known->arena, &known->ends, (TestEnd){node, known->classes.items[class].end});
  known->classes.items[class].end = (uint32_t)known->ends.count - 1;
  known->approaches_stale |= class_is_home(known, class);
}

// Forgets the first ends of the class while they have been extended.
static void prune_ends(Convergence *known, uint32_t class) {
  uint32_t *end = &known->classes.items[class].end;
  while (*end != NONE && !tree_is_leaf(&known->tree, known->ends.items[*end].node)) {
    *end = known->ends.items[*end].next;
    known->approaches_stale |= class_is_home(known, class);
  }
}

Convergence convergence_start(Arena *arena, const Machine *machine, const Indices *states,
                              Budget *budget) {
  Convergence known = {.arena = arena,
                       .budget = budget,
                       .machine = machine,
                       .states = states,
                       .tree = tree_start(arena),
                       .access = indices_unset(arena, machine->state_count),
                       .approaches = ARENA_NEW(arena, Approach, machine->state_count),
                       .approaches_stale = true};
  for (uint32_t state = 0; state < machine->state_count; state++)
    add_class(&known, state, NONE, NONE);
  known.access[0] = TREE_ROOT;
  for (size_t at = 0; at < states->count; at++) {
    uint32_t state = states->items[at];
    for (uint32_t input = 0; input < machine->input_count; input++) {
      uint32_t target = possible_step(machine, state, input).target;
      if (target == NONE || known.access[target] != NONE)
        continue;
      known.access[target] = tree_step(&known.tree, known.access[state], input, budget);
      known.classes.items[target] = (Class){target, state, input, NONE};
      link_classes(&known, state, input, target);
    }
    if (tree_is_leaf(&known.tree, known.access[state]))
      add_end(&known, state, known.access[state]);
  }
  return known;
}

// A home is reached by a new test, or by verified transitions from where a test ends.
static void find_approaches(Convergence *known) {
  Indices *queue = &known->work;
  queue->count = 0;
  for (size_t at = 0; at < known->states->count; at++) {
    uint32_t state = known->states->items[at];
    bool has_end = known->classes.items[state].end != NONE;
    uint32_t afresh = 1 + known->tree.nodes.items[known->access[state]].depth;
    known->approaches[state] = (Approach){has_end ? 0 : afresh, NONE, NONE};
    if (has_end)
      ARRAY_PUSH(known->arena, queue, state);
  }
  for (size_t at = 0; at < queue->count; at++) {
    uint32_t from = queue->items[at];
    uint32_t cost = known->approaches[from].cost + 1;
    for (uint32_t input = 0; input < known->machine->input_count; input++) {
      uint32_t next = class_after(known, from, input);
      if (class_is_home(known, next) && cost < known->approaches[next].cost) {
        known->approaches[next] = (Approach){cost, from, input};
        ARRAY_PUSH(known->arena, queue, next);
      }
    }
  }
  budget_spend(known->budget, known->states->count + queue->count * known->machine->input_count);
  known->approaches_stale = false;
}

uint32_t class_cost(Convergence *known, uint32_t class) {
  if (known->approaches_stale)
    find_approaches(known);
  uint32_t steps = 0;
  for (; !class_is_home(known, class); class = known->classes.items[class].parent, steps++)
    if (known->classes.items[class].end != NONE)
      return steps;
  return steps + known->approaches[class].cost;
}

typedef struct {
  uint32_t class, node;
} ClassPosition;

static ClassPosition advance(Convergence *known, ClassPosition from, uint32_t input) {
  uint32_t node = tree_step(&known->tree, from.node, input, known->budget);
  prune_ends(known, from.class);
  if (class_after(known, from.class, input) == NONE) {
    uint32_t state = possible_step(known->machine, class_state(known, from.class), input).target;
    link_classes(known, from.class, input, add_class(known, state, from.class, input));
  }
  return (ClassPosition){class_after(known, from.class, input), node};
}

// A node of the class, by the way that class_cost counts.
static ClassPosition approach(Convergence *known, uint32_t class) {
  if (known->approaches_stale)
    find_approaches(known);
  Indices *backwards = &known->work;
  backwards->count = 0;
  while (known->classes.items[class].end == NONE) {
    const Class *entered = &known->classes.items[class];
    Approach last = class_is_home(known, class) ? known->approaches[class]
                                                : (Approach){0, entered->parent, entered->input};
    if (last.from == NONE)
      break;
    ARRAY_PUSH(known->arena, backwards, last.input);
    class = last.from;
  }
  uint32_t end = known->classes.items[class].end;
  ClassPosition position = {class,
                            end == NONE ? known->access[class] : known->ends.items[end].node};
  while (backwards->count > 0)
    position = advance(known, position, backwards->items[--backwards->count]);
  return position;
}

uint32_t convergence_extend(Convergence *known, uint32_t class, Test test) {
  size_t at = 0;
  for (; at < test.length && class_after(known, class, test.inputs[at]) != NONE; at++)
    class = class_after(known, class, test.inputs[at]);
  budget_spend(known->budget, at);
  if (at == test.length)
    return class;
  ClassPosition position = approach(known, class);
  for (; at < test.length; at++)
    position = advance(known, position, test.inputs[at]);
  add_end(known, position.class, position.node);
  return position.class;
}

// A rival, by its index, and the class to which some inputs have led it.
typedef struct {
  uint32_t rival, class;
} Follower;

// The class to which the same inputs have led the subject, and its run of followers.
typedef struct {
  uint32_t class;
  size_t first, end;
} ComparedClass;

typedef struct {
  Arena scratch;
  ARRAY(Follower) followers;
  ARRAY(ComparedClass) branches;
  bool *separated;
} Comparison;

static void compare_step(const Convergence *known, Comparison *comparison, ComparedClass branch,
                         uint32_t input) {
  Transition own = possible_step(known->machine, class_state(known, branch.class), input);
  size_t first = comparison->followers.count;
  for (size_t at = branch.first; at < branch.end; at++) {
    Follower follower = comparison->followers.items[at];
    uint32_t next = class_after(known, follower.class, input);
    if (next == NONE || comparison->separated[follower.rival])
      continue;
    Transition taken = possible_step(known->machine, class_state(known, follower.class), input);
    if (taken.output != own.output)
      comparison->separated[follower.rival] = true;
    else if (taken.target != own.target)
      ARRAY_PUSH(&comparison->scratch, &comparison->followers, (Follower){follower.rival, next});
  }
  budget_spend(known->budget, 2 * (branch.end - branch.first));
  if (comparison->followers.count > first)
    ARRAY_PUSH(&comparison->scratch, &comparison->branches,
               (ComparedClass){class_after(known, branch.class, input), first,
                               comparison->followers.count});
}

void convergence_drop_separated(Convergence *known, uint32_t class, Indices *rivals) {
  Comparison comparison = {0};
  comparison.separated = ARENA_NEW(&comparison.scratch, bool, rivals->count);
  for (uint32_t at = 0; at < rivals->count; at++)
    ARRAY_PUSH(&comparison.scratch, &comparison.followers, (Follower){at, rivals->items[at]});
  ARRAY_PUSH(&comparison.scratch, &comparison.branches, (ComparedClass){class, 0, rivals->count});
  while (comparison.branches.count > 0 &&
         budget_spend(known->budget, known->machine->input_count)) {
    ComparedClass branch = comparison.branches.items[--comparison.branches.count];
    comparison.followers.count = branch.end; // Those after it belong to finished branches.
    for (uint32_t input = 0; input < known->machine->input_count; input++)
      if (class_after(known, branch.class, input) != NONE)
        compare_step(known, &comparison, branch, input);
  }
  size_t kept = 0;
  for (size_t at = 0; at < rivals->count; at++)
    if (!comparison.separated[at] &&
        class_state(known, rivals->items[at]) != class_state(known, class))
      rivals->items[kept++] = rivals->items[at];
  budget_spend(known->budget, 2 * rivals->count);
  rivals->count = kept;
  arena_release(&comparison.scratch);
}

static void move_ends(Convergence *known, uint32_t from, uint32_t to) {
  for (uint32_t end = known->classes.items[from].end; end != NONE;) {
    TestEnd *moved = &known->ends.items[end];
    uint32_t next = moved->next;
    moved->next = known->classes.items[to].end;
    known->classes.items[to].end = end;
    end = next;
  }
  prune_ends(known, to);
}

// What follows converging sequences converges too, so the class's whole tree is folded in.
void convergence_merge(Convergence *known, uint32_t state, uint32_t input) {
  Indices *pending = &known->work; // Each class to be merged, then the one that it joins.
  uint32_t merged = class_after(known, state, input);
  pending->count = 0;
  ARRAY_PUSH(known->arena, pending, merged);
  ARRAY_PUSH(known->arena, pending, class_state(known, merged));
  link_classes(known, state, input, class_state(known, merged));
  while (pending->count > 0) {
    uint32_t to = pending->items[--pending->count];
    uint32_t from = pending->items[--pending->count];
    move_ends(known, from, to);
    for (uint32_t step = 0; step < known->machine->input_count; step++) {
      uint32_t child = class_after(known, from, step);
      if (child == NONE)
        continue;
      if (class_after(known, to, step) == NONE) {
        link_classes(known, to, step, child);
        known->classes.items[child].parent = to;
      } else {
        ARRAY_PUSH(known->arena, pending, child);
        ARRAY_PUSH(known->arena, pending, class_after(known, to, step));
      }
    }
  }
  known->approaches_stale = true;
}
