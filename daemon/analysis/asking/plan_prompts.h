// A plan as a person goes through it: one prompt for each step at which the options left differ.
// The arena owns the prompts, which borrow the plan's questions.
#pragma once

#include "analysis/asking/plan.h"
#include "analysis/asking/stake.h"

typedef struct {
  uint32_t output;
  uint32_t next; // A later prompt, or NONE,
  PlanEnd end;   // in which case this says why.
} PlanReply;

typedef struct {
  Test test;               // Up to the step that is asked.
  const uint32_t *outputs; // Of the steps before it.
  size_t seen;             // The steps of the reply before, if the test goes on from it. Else 0.
  Stake stake;             // Without readings, since a plan has no branches for those.
  ARRAY(PlanReply) replies;
} PlanPrompt;

typedef ARRAY(PlanPrompt) PlanPrompts;

// The first is where to start. There are none if the plan has no question.
PlanPrompts plan_prompts(Arena *arena, const Plan *plan, Workers workers);
