// Turning the outcomes of steps into the lines of a listing.
#pragma once

#include "formats/meaning/listing.h"
#include "formats/meaning/step.h"

typedef struct {
  CompiledChart *compiled;
  Stepper *stepper;
  Listing *listing;
  ChartOutcomes starts;
  bool starts_by_input; // How it starts is up to the tester, so it begins in a state of its own.
  bool has_output;
  FoundName first_silent; // The first input whose arrow names no output.
  bool *branched;         // For each stimulus: some step adds to its name.
} Lister;

// With a state for each leaf and a group for each state around them.
void list_grouped(Lister *lister);
// With a state for each configuration that can be reached.
void list_expanded(Lister *lister);

// Adds the outcome's line, given its ends and the input without any branches.
void lister_add(Lister *lister, const ChartOutcome *outcome, ListedLine ends, FoundName input);
// Makes this an initial state, or else the target of a line from the state before the start.
void lister_add_start(Lister *lister, const ChartOutcome *start, NameUse target);
// Says so if the offer is in doubt, as it is about to be listed for several states.
void lister_note_copied_doubt(Lister *lister, InputLink input_link);
// Declares the inputs that no line has.
void lister_add_idle_inputs(Lister *lister);
// Whether the state is observed, once all lines are added. Call it once.
bool lister_observes_state(Lister *lister);
