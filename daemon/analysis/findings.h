// The diagnostics that rest on the engine's results. For analysis.c alone.
#pragma once

#include "engine/engine.h"
#include "syntax/source.h"

typedef struct {
  Arena *arena;   // For the diagnostics.
  Arena *scratch; // For all else.
  const Source *source;
  Diagnostics *diagnostics;
} Findings;

void findings_conflict(const Findings *findings, const Blame *blame, Effort effort);
// `alone` is as in Confirmation.
void findings_unconfirmed(const Findings *findings, const bool *alone);
// standings.c
void findings_ruled_out(const Findings *findings, const Usage *usage);
void findings_uncertain(const Findings *findings, const Usage *usage, Status status);
// An assignment that some candidate is proved to take beyond its variable's range.
void findings_range(const Findings *findings, const Engine *engine);
