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
} Search;

Search search_start(Arena *arena, const Source *source, Effort effort);
// False once a change is found, or the work limit has come.
bool search_goes_on(const Search *search);
// Reads the amended text, and keeps the change if it is valid and has a candidate.
void search_try(Search *search, const char *title, Amendment *amendment);
