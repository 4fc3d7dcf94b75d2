// The diagnostics that rest on the engine's results. For analysis.c alone.
#pragma once

#include "engine/engine.h"
#include "syntax/source.h"

typedef struct {
  Arena *arena;   // For the diagnostics.
  Arena *scratch; // For all else.
  const Source *source;
  Diagnostics *diagnostics;
} Diagnoser;

void diagnose_conflict(const Diagnoser *diagnoser, const Blame *blame, Effort effort);
// `alone` is as in Confirmation.
void diagnose_unconfirmed(const Diagnoser *diagnoser, const bool *alone);
// diagnose_usage.c
void diagnose_ruled_out(const Diagnoser *diagnoser, const Usage *usage);
void diagnose_uncertain(const Diagnoser *diagnoser, const Usage *usage, Status status);
// An assignment that some candidate is proved to take beyond its variable's range.
void diagnose_range(const Diagnoser *diagnoser, const Engine *engine);
