// Running a statechart, by the W3C's algorithm for SCXML: from one configuration at rest, through
// choices, eventless arrows and raised events, to the next. Variables have no values here, so a
// step has one outcome for each way that its guards and doubts can fall.
#pragma once

#include "formats/meaning/compiled_chart.h"

typedef struct {
  Text branches; // What the input's name gains, such as ` [valid]`.
  Text guard, assignments;
  FoundName output; // Empty if there is none.
  // The configuration: the active leaves in order, then NONE and the places of each memory.
  Indices end;
  const Link *first, *last; // `last` is the last with a target, and else NULL.
  const Text *values;       // After the start, those of the variables.
  bool any_target;
  bool guarded_later; // The guard says more than that `first` is taken.
} ChartOutcome;

typedef ARRAY(ChartOutcome) ChartOutcomes;

typedef struct Stepper Stepper;

// The wiring's arena owns it.
Stepper *stepper_new(CompiledChart *compiled);

// Each of these replaces the result of the last. After an error, results mean nothing.
const ChartOutcomes *step_start(Stepper *stepper);
// Ways in which no arrow is taken are left out.
const ChartOutcomes *step_on_input(Stepper *stepper, const Indices *configuration,
                                   uint32_t stimulus);
// The ways that begin with one link, in a chart without regions or memories. With
// `inner_first`, only where no link of a place further in is enabled.
const ChartOutcomes *step_by_input_link(Stepper *stepper, uint32_t state, InputLink input_link,
                                        bool inner_first);
// Counts work against the limit, and refuses the chart once that is passed.
void stepper_charge(Stepper *stepper, size_t work);
void stepper_release(Stepper *stepper);

// Copies that last as long as the arena.
Text text_kept(Arena *arena, Text text);
ChartOutcome outcome_kept(Arena *arena, const ChartOutcome *outcome);
