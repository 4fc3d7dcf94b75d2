// A plan: the tree of questions for every possible answer. It grows a whole level at a time, and
// each node depends only on the answers that lead to it. So neither threads nor planning in parts
// with one version of the solver can change the result. The arena owns a plan, which borrows the
// model and any stored plans.
#pragma once

#include "base/parallel.h"
#include "engine/engine.h"
#include "syntax/source.h"

enum {
  PLAN_DEPTH_DEFAULT = 1000,
  PLAN_SIZE_DEFAULT = 5000,
  PLAN_SIZE_MOST = 1000000,
  PLAN_MOST_BYTES = 128 << 20, // Of the names in all questions and options, with their commas.
};

typedef struct {
  QuestionPolicy policy; // It avoids nothing.
  uint32_t budget;
  uint32_t depth;    // The most questions on one path.
  uint32_t max_size; // The most questions in all.
} PlanSettings;

// Why a node has no question.
typedef enum {
  PLAN_END_NONE,
  PLAN_END_RESOLVED,
  PLAN_END_UNDECIDED,
  PLAN_END_DEPTH,
  PLAN_END_SIZE,
  PLAN_END_COUNT
} PlanEnd;

typedef struct Plan Plan;

typedef struct {
  Status status;
  PlanEnd end;
  Question question;    // Without counts.
  uint32_t parent;      // NONE for the root.
  uint32_t first_child; // That of the first option. Those of the others follow it.
  const Plan *stored;   // A plan that has this node already, or NULL,
  uint32_t stored_node; // and its number there.
} PlanNode;

struct Plan {
  const Source *source;
  const NamedModel *named; // The source's.
  PlanSettings settings;
  const char *maker;     // The version of nfsm that chose the questions,
  const char *solver;    // and that of its solver, or NULL if a stored plan did not say.
  ARRAY(PlanNode) nodes; // Level by level, in the order of their parents and options.

  size_t level_start; // The nodes from here on are still to be worked out.
  uint32_t depth;     // The levels of questions so far.
  size_t size, bytes; // What counts towards the limits.

  // Either of these stops the growth and leaves the plan unusable.
  bool too_large;        // It passed PLAN_MOST_BYTES.
  const Plan *too_short; // A stored plan that was cut where this one goes on.
};

// Just a root. Before a level grows, the caller may set `stored` in its nodes.
Plan plan_start(Arena *arena, const Source *source, PlanSettings settings);
bool plan_is_growing(const Plan *plan);
// Works out the next level. If the model is in conflict, the root's status says so.
void plan_grow(Arena *arena, Plan *plan, Workers workers);

// The answer that leads to a node other than the root.
Answer plan_answer(const Plan *plan, uint32_t node);
// An engine for the model with all the answers that lead to a node.
const Engine *plan_engine(Arena *arena, const Plan *plan, uint32_t node);
// Of the model at the root or at one of its children. It catches a mix-up of models, though not a
// forgery. Comments and layout do not count.
const char *plan_fingerprint(Arena *arena, const Plan *plan, uint32_t node);
