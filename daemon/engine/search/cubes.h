// The search tree of one component. A cube gives values to some of the component's choices, here
// called variables, and knows how far that takes each diagram. Branching splits a cube into
// disjoint ones. A cube is solved when every diagram has accepted, whatever the other variables do.
#pragma once

#include "base/random.h"
#include "engine/space/space.h"

typedef struct {
  double bits;      // log2 of the share of all assignments that it stands for.
  float promise;    // log2 of the share of those that would pass if diagrams were independent.
  uint32_t waiting; // How many diagrams have yet to accept.
  // First, for each variable, the rank of its live pick or NONE. Then the nodes waited at.
  uint32_t cells[];
} Cube;

typedef struct {
  uint32_t variable;
  uint32_t table;  // Where its next nodes begin in `tables`, one for each value.
  uint32_t forced; // Its only value that is not refused, or NONE.
  float promise;   // log2 of the chance that random choices lead from here to ACCEPT.
  float urgency;   // How much it asks for its variable to be branched on.
  uint64_t viable; // Bit `value % 64` is set for each value that is not refused.
} SearchNode;

// What the nodes that a cube waits at ask of one variable.
typedef struct {
  uint64_t refused; // As SearchNode.viable, inverted.
  float urgency;
} Demand;

typedef struct {
  uint32_t degree;
  const uint32_t *picks; // For each value.
  double bits;           // log2 of the degree.
} CubeVariable;

// The arena owns the tables. It borrows the component.
typedef struct {
  const Component *component;
  uint32_t variable_count;
  const CubeVariable *variables;
  const SearchNode *nodes;
  const uint32_t *tables;
  size_t cube_size;
  const Cube *root;   // Not settled.
  Demand *demands;    // Working room: zero between calls.
  uint32_t *demanded; // Working room: the variables with a demand, and one more.
  bool ready; // If not, it was too large or the budget ran out, and every walk gives up at once.
} CubeSearch;

CubeSearch search_prepare(Arena *arena, const Space *space, const Component *component,
                          Budget *budget);

// Cubes of one search, end to end. Set `arena` and `size`, and zero the rest.
typedef struct {
  Arena *arena;
  size_t size;
  char *bytes;
  size_t count, capacity;
} Cubes;

static inline Cube *cubes_at(const Cubes *cubes, size_t index) {
  void *cube = cubes->bytes + index * cubes->size;
  return cube;
}

// The original must not be one of `cubes`.
Cube *cubes_push(Cubes *cubes, const Cube *cube);

// Pushes the parent with one more value and all that this forces, unless a diagram then refuses.
// With a `variable` of NONE it only settles what is forced. Returns the steps that this took.
uint64_t search_assign(const CubeSearch *search, const Cube *parent, uint32_t variable,
                       uint32_t value, Cubes *children);
// Pushes the children of an unsolved cube, and returns the steps that this took.
uint64_t search_branch(const CubeSearch *search, const Cube *parent, Cubes *children);

// Receives solved cubes, and returns whether it wants more.
typedef struct {
  bool (*visit)(void *context, const Cube *cube);
  void *context;
} CubeVisitor;

typedef struct {
  uint32_t variable, value; // Only cubes with this value, unless `variable` is NONE.
  Random *random;           // If set, likely cubes tend to come first.
  uint64_t most_steps;
} Descent;

// Visits solved cubes depth first. False if it gave up before the tree or the visitor ended.
bool search_descend(const CubeSearch *search, Descent descent, Budget *budget, CubeVisitor visitor);
