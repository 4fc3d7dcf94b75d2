#include "engine/search/cubes.h"

#include <assert.h>
#include <math.h>
#include <stdalign.h>
#include <string.h>

enum { MOST_STACK_BYTES = 32 << 20, MOST_TABLE_ENTRIES = 32 << 20 };

static CubeVariable *prepare_variables(Arena *arena, const Space *space,
                                       const Component *component) {
  const Picks *picks = &space->picks;
  CubeVariable *variables = ARENA_NEW(arena, CubeVariable, component->choices.count);
  for (size_t at = 0; at < component->choices.count; at++) {
    uint32_t choice = component->choices.items[at];
    uint32_t degree = picks->degree[choice];
    uint32_t *values = ARENA_NEW(arena, uint32_t, degree);
    for (uint32_t pick = picks->machine->choices.first_pick[choice], value = 0; value < degree;
         pick++)
      if (picks->live[pick])
        values[value++] = pick;
    variables[at] = (CubeVariable){degree, values, log2(degree)};
  }
  return variables;
}

static float promise_at(const SearchNode *nodes, uint32_t node) {
  return node == ACCEPT ? 0 : nodes[node].promise;
}

// Fills in a node's table from its branches, and returns the best promise after it. The diagram's
// nodes are numbered from `root` in the search, and the later ones are rated.
static float fill_table(SearchNode *node, uint32_t *table, const CubeVariable *variable,
                        const DiagramBranch *branch, const DiagramBranch *end,
                        const SearchNode *nodes, uint32_t root) {
  float best = -INFINITY;
  uint32_t viable = 0;
  for (uint32_t value = 0; value < variable->degree; value++) {
    table[value] = REFUSE;
    if (branch == end || branch->pick != variable->picks[value])
      continue;
    table[value] = branch->next == ACCEPT ? ACCEPT : root + branch->next;
    node->forced = viable++ ? NONE : value;
    node->viable |= (uint64_t)1 << value % 64;
    float promise = promise_at(nodes, table[value]);
    best = promise > best ? promise : best;
    branch++;
  }
  return best;
}

// Chances are summed relative to the best, or long answers underflow.
static void rate_node(SearchNode *node, const SearchNode *nodes, const uint32_t *table,
                      const CubeVariable *variable, float best) {
  float sum = 0;
  for (uint32_t value = 0; value < variable->degree; value++) {
    if (table[value] == REFUSE)
      continue;
    float promise = promise_at(nodes, table[value]);
    sum += promise < best ? exp2f(promise - best) : 1;
  }
  node->promise = best + (sum > 1 ? log2f(sum) : 0) - (float)variable->bits;
  // Never 0, which marks a variable that no node waits for.
  node->urgency = 0.1F + fabsf(node->promise);
}

typedef struct {
  const Space *space;
  const CubeVariable *variables;
  SearchNode *nodes;
  uint32_t *tables;
  uint32_t node_count, table_size; // Filled so far.
} Compiler;

static bool compile_diagram(Compiler *compiler, const Diagram *diagram, Budget *budget) {
  uint32_t root = compiler->node_count;
  for (uint32_t at = diagram->node_count; at--;) {
    uint32_t index = compiler->space->variable_of[diagram->nodes[at].choice];
    const CubeVariable *variable = &compiler->variables[index];
    uint32_t *table = compiler->tables + compiler->table_size;
    compiler->nodes[root + at] = (SearchNode){.variable = index, .table = compiler->table_size};
    SearchNode *node = &compiler->nodes[root + at];
    float best = fill_table(node, table, variable, diagram->branches + diagram->nodes[at].first,
                            diagram->branches + diagram->nodes[at].end, compiler->nodes, root);
    rate_node(node, compiler->nodes, table, variable, best);
    compiler->table_size += variable->degree;
    if (!budget_spend(budget, 4 * (uint64_t)variable->degree))
      return false;
  }
  compiler->node_count += diagram->node_count;
  return true;
}

static bool compile(Arena *arena, CubeSearch *search, const Space *space, Cube *root,
                    Budget *budget) {
  const Diagrams *diagrams = &search->component->diagrams;
  size_t node_count = 0;
  size_t table_size = 0;
  for (size_t at = 0; at < diagrams->count; at++)
    for (uint32_t node = 0; node < diagrams->items[at].node_count; node++, node_count++)
      table_size += diagrams->items[at].nodes[node].degree;
  if (table_size > MOST_TABLE_ENTRIES || !budget_holds(budget))
    return false;
  Compiler compiler = {space,
                       search->variables,
                       ARENA_NEW(arena, SearchNode, node_count),
                       ARENA_NEW(arena, uint32_t, table_size),
                       0,
                       0};
  search->nodes = compiler.nodes;
  search->tables = compiler.tables;
  for (size_t at = 0; at < diagrams->count; at++) {
    root->cells[search->variable_count + root->waiting++] = compiler.node_count;
    if (!compile_diagram(&compiler, &diagrams->items[at], budget))
      return false;
  }
  return true;
}

CubeSearch search_prepare(Arena *arena, const Space *space, const Component *component,
                          Budget *budget) {
  size_t variable_count = component->choices.count;
  size_t size = sizeof(Cube) + (variable_count + component->diagrams.count) * sizeof(uint32_t);
  size = (size + alignof(Cube) - 1) / alignof(Cube) * alignof(Cube);
  Cube *root = arena_allocate(arena, 1, size);
  memset(root->cells, 0xff, variable_count * sizeof *root->cells);
  CubeSearch search = {.component = component,
                       .variable_count = (uint32_t)variable_count,
                       .variables = prepare_variables(arena, space, component),
                       .cube_size = size,
                       .root = root,
                       .demands = ARENA_NEW(arena, Demand, variable_count),
                       .demanded = ARENA_NEW(arena, uint32_t, variable_count + 1)};
  search.ready = compile(arena, &search, space, root, budget);
  return search;
}

Cube *cubes_push(Cubes *cubes, const Cube *cube) {
  if (cubes->count == cubes->capacity)
    cubes->bytes =
        array_grow(cubes->arena, cubes->bytes, cubes->count, &cubes->capacity, 1, cubes->size);
  return memcpy(cubes_at(cubes, cubes->count++), cube, cubes->size);
}

// Follows one diagram as far as the cube's values, and those that it forces, decide.
static uint32_t advance(const CubeSearch *search, Cube *cube, uint32_t at, bool *forced,
                        uint64_t *steps) {
  while (at < REFUSE) {
    const SearchNode *node = &search->nodes[at];
    uint32_t value = cube->cells[node->variable];
    if (value == NONE) {
      if (node->forced == NONE)
        break;
      value = cube->cells[node->variable] = node->forced;
      cube->bits -= search->variables[node->variable].bits;
      *forced = true;
    }
    at = search->tables[node->table + value];
    ++*steps;
  }
  return at;
}

// False if a diagram refuses.
static bool settle(const CubeSearch *search, Cube *cube, uint64_t *steps) {
  uint32_t *waits = cube->cells + search->variable_count;
  for (bool forced = true; forced;) {
    forced = false;
    *steps += cube->waiting;
    uint32_t kept = 0;
    float promise = 0;
    for (uint32_t at = 0, end = cube->waiting; at < end; at++) {
      uint32_t node = advance(search, cube, waits[at], &forced, steps);
      if (node == REFUSE)
        return false;
      if (node != ACCEPT) {
        waits[kept++] = node;
        promise += search->nodes[node].promise;
      }
    }
    cube->waiting = kept;
    cube->promise = promise;
  }
  return true;
}

uint64_t search_assign(const CubeSearch *search, const Cube *parent, uint32_t variable,
                       uint32_t value, Cubes *children) {
  Cube *child = cubes_push(children, parent);
  if (variable != NONE) {
    child->cells[variable] = value;
    child->bits -= search->variables[variable].bits;
  }
  uint64_t steps = 6 + search->cube_size / 64;
  if (!settle(search, child, &steps))
    children->count--;
  return steps;
}

// Counts up to a few, which is as far as the choice of a variable cares. It has no branch, as a
// loop over the bits would be mispredicted most times.
static uint32_t count_few_bits(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555U;
  bits = (bits & 0x3333333333333333U) + (bits >> 2 & 0x3333333333333333U);
  bits = ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >> 56;
  return bits < 8 ? (uint32_t)bits : 8;
}

// Sums up the demands of the waiting nodes. Returns how many variables it has put in `demanded`.
static uint32_t gather_demands(const CubeSearch *search, const Cube *cube) {
  const uint32_t *waits = cube->cells + search->variable_count;
  uint32_t count = 0;
  for (uint32_t at = 0, end = cube->waiting; at < end; at++) {
    const SearchNode *node = &search->nodes[waits[at]];
    Demand *demand = &search->demands[node->variable];
    search->demanded[count] = node->variable;
    count += demand->urgency <= 0;
    demand->refused |= ~node->viable;
    demand->urgency += node->urgency;
  }
  return count;
}

// The waited-for variable that holds up the most for the fewest children. Sets `viable` to the
// values that no waiting node refuses.
static uint32_t most_urgent(const CubeSearch *search, const Cube *cube, uint64_t *viable) {
  assert(cube->waiting > 0);
  uint32_t count = gather_demands(search, cube);
  uint32_t best = search->demanded[0];
  float most = -1;
  for (uint32_t at = 0; at < count; at++) {
    Demand demand = search->demands[search->demanded[at]];
    uint32_t children = count_few_bits(~demand.refused);
    float score = children ? demand.urgency / ((float)children - 0.5F) : INFINITY;
    best = score > most ? search->demanded[at] : best;
    most = score > most ? score : most;
  }
  *viable = ~search->demands[best].refused;
  for (uint32_t at = 0; at < count; at++)
    search->demands[search->demanded[at]] = (Demand){0};
  return best;
}

uint64_t search_branch(const CubeSearch *search, const Cube *parent, Cubes *children) {
  uint64_t viable = 0;
  uint32_t variable = most_urgent(search, parent, &viable);
  uint64_t steps = 6 + 2 * (uint64_t)parent->waiting;
  for (uint32_t value = 0; value < search->variables[variable].degree; value++)
    if (viable >> value % 64 & 1)
      steps += search_assign(search, parent, variable, value, children);
  return steps;
}

// Moves one of the cubes from `first` on to the top, favouring those with more solutions.
static void raise_likely(Cubes *stack, size_t first, Random *random, Cube *spare) {
  size_t top = stack->count - 1;
  size_t best = top;
  double best_score = -INFINITY;
  for (size_t at = first; at <= top; at++) {
    const Cube *cube = cubes_at(stack, at);
    double score = cube->bits + cube->promise + 2 * random_fraction(random);
    if (score > best_score) {
      best_score = score;
      best = at;
    }
  }
  if (best == top)
    return;
  memcpy(spare, cubes_at(stack, best), stack->size);
  memcpy(cubes_at(stack, best), cubes_at(stack, top), stack->size);
  memcpy(cubes_at(stack, top), spare, stack->size);
}

bool search_descend(const CubeSearch *search, Descent descent, Budget *budget,
                    CubeVisitor visitor) {
  if (!search->ready)
    return false;
  Arena scratch = {0};
  Cubes stack = {.arena = &scratch, .size = search->cube_size};
  Cube *cube = arena_allocate(&scratch, 1, search->cube_size);
  uint64_t start = budget->spent;
  bool going = true;
  budget_spend(budget,
               search_assign(search, search->root, descent.variable, descent.value, &stack));
  while (going && stack.count) {
    memcpy(cube, cubes_at(&stack, --stack.count), stack.size);
    if (cube->waiting == 0) {
      if (!visitor.visit(visitor.context, cube))
        break;
      budget_spend(budget, search->variable_count);
      continue;
    }
    size_t first = stack.count;
    going = budget_spend(budget, search_branch(search, cube, &stack)) &&
            budget->spent - start <= descent.most_steps &&
            stack.count * stack.size <= MOST_STACK_BYTES;
    if (descent.random && stack.count > first + 1)
      raise_likely(&stack, first, descent.random, cube);
  }
  arena_release(&scratch);
  return going;
}
