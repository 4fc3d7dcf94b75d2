// Trying changes to a text in conflict, one after another, until one leaves a candidate.
#pragma once

#include "analysis/asking/actions.h"
#include "analysis/fixes/amend.h"

typedef struct {
  Arena *arena; // For all that is tried.
  const Source *source;
  Effort effort; // For one call of the engine.
  Budget budget;
  Names tried;  // Their titles.
  Action found; // Its title is NULL until a change is proved to help.
} RepairSearch;

RepairSearch repair_search_start(Arena *arena, const Source *source, Effort effort);
// False once a change is found, or the work limit has come.
bool repair_search_goes_on(const RepairSearch *search);
// Reads the amended text, and keeps the change if it is valid and has a candidate.
void repair_search_try(RepairSearch *search, const char *title, Amendment *amendment);
