// One way through a step, for the files that run it. Every way is found by running the step again
// with other decisions.
#pragma once

#include "formats/meaning/step.h"

typedef struct {
  uint32_t taken, count;
} PathDecision;

typedef struct {
  uint32_t place;
  const Link *link;
} PlacedLink;

typedef ARRAY(PlacedLink) PlacedLinks;

struct Stepper {
  CompiledChart *compiled;
  Arena scratch; // For the texts and lists of outcomes.
  size_t work, scratch_work;
  bool noted_unknown; // That an unknown output hides other actions.
  ChartOutcomes outcomes;
  ARRAY(PathDecision) decisions;
  // The path so far.
  size_t decided;
  bool abandoned;
  Indices leaves, queue, taken;
  Indices *memories;
  Text *values; // In terms of those before the step. Empty where nothing was assigned.
  ARRAY(Text) conditions;
  ARRAY(FoundName) outputs;
  Buffer branches, assignments;
  ChartOutcome outcome;
  uint8_t *times_taken; // For each link.
  // The microstep so far. Each link is placed at the state inside which it changes things.
  PlacedLinks chosen, entrances;
  Indices moving;
  uint32_t stamp;
  uint32_t *asked_at, *entered_at; // Stamps, for each place.
  uint32_t *filled_at;             // Something inside it is entered.
};

static inline bool path_goes_on(const Stepper *stepper) {
  return !stepper->abandoned && !stepper->compiled->importer->full;
}

static inline bool path_is_active(const Stepper *stepper, uint32_t place) {
  return place_is_active(stepper->compiled, &stepper->leaves, place);
}

// These abandon the path if it cannot be so. A position past the last means that none is enabled.
const Link *path_take(Stepper *stepper, const Reaction *reaction, size_t position);
// Any of the menu's links, or NULL for none. The menu may be NULL.
const Link *path_choose(Stepper *stepper, const Reaction *reaction);
// Counts the link as taken, and does what it says.
void path_follow(Stepper *stepper, const Link *link);
void path_perform(Stepper *stepper, const ChartEffects *effects);

// Adds the link to those that are taken together, unless it conflicts with one that wins.
void microstep_add(Stepper *stepper, const Link *link);
// Takes them. With none, it enters the whole machine.
void microstep_run(Stepper *stepper);
