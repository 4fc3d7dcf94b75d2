// A plan as stored JSON, in the format that docs/planning.md describes.
#pragma once

#include "analysis/asking/plan.h"

#define PLAN_FORMAT "nfsm-plan"
enum { PLAN_VERSION = 1 };

// The file that `split` writes for an option, counted from 1.
#define PART_NAME "part-%u.nfsm"

// "resolved", "undecided", "depth" or "size".
const char *end_name(PlanEnd end);
// The arena owns the text, which has one node a line.
Text plan_file_text(Arena *arena, const Plan *plan);

typedef struct {
  const char *maker;       // The version of nfsm.
  const char *solver;      // That of its solver, or NULL if the file does not say.
  const char *fingerprint; // Of the model that it was made for.
  Plan plan;               // Only its nodes are set.
  const char *misfit;      // NULL, or why the nodes are unusable. The fingerprint may explain it.
} PlanFile;

// Reads a plan that is to be joined into `whole`. Returns NULL, or why it cannot be, in words that
// follow the file's name. The arena owns those and the file.
const char *plan_file_read(Arena *arena, const char *path, const Plan *whole, PlanFile *file);
