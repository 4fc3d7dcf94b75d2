// What the answers have decided about each doubt and uncertain line, for the author of the
// requirements. The arena owns a report, which borrows its valid source.
#pragma once

#include "analysis/points.h"

// In the order in which a reader needs them.
typedef enum {
  POINT_OPEN,          // Several readings are proved to be left.
  POINT_UNDECIDED,     // The work limit came first.
  POINT_SETTLED,       // Proved: one reading is left.
  POINT_NO_DIFFERENCE, // Proved: no response depends on which of those left holds.
  POINT_STATUS_COUNT,
} PointStatus;

typedef struct {
  Point point;
  PointStatus status;
  Indices left, ruled_out; // Picks.

  // The rest is set by report_add_evidence.
  bool explained;      // False if the work limit came before `answers` were found.
  Indices answers;     // Together they rule those picks out, and each is needed.
  Certainty confirmed; // Whether they stay ruled out without any one `expect` or `reject`.
  uint32_t rests_on;   // If not, an answer that cannot be spared. Else NONE.
  Indices skips;       // Those of the model's that would have told about it.
} ReportEntry;

typedef struct {
  const Source *source;
  const Engine *engine;
  Status status;
  Count count;
  Certainty confirmed; // Set by report_add_evidence.
  Names matches;       // Likewise: the merged files that have the behaviour, once it is resolved.
  ARRAY(ReportEntry) entries; // In the order of the text. There are none on a conflict.
  size_t status_counts[POINT_STATUS_COUNT];
} Report;

// Only the fates, which take one count and one decision.
Report report_outline(Arena *arena, const Source *source, Effort effort);
// All entries share the budget.
void report_add_evidence(Arena *arena, Report *report, Effort effort);

// "open", "undecided", "settled" or "no-difference".
const char *point_status_name(PointStatus status);
// "3 settled, 1 still open", for a report with entries.
const char *report_tally(Arena *arena, const Report *report);
// A doubt's reading or a spelled-out alternative, safe to show.
const char *report_pick_text(Arena *arena, const Source *source, uint32_t pick);
// A line of the tree without comments, on one line and safe to show. A long one is cut short.
const char *report_line_text(Arena *arena, const Source *source, uint32_t line);
// The doubt's name, or else the text of the first line.
const char *report_point_name(Arena *arena, const Source *source, const Point *point);
// Whether some candidate is proved to have the pick. The census is that of usage_census.
bool report_pick_is_used(const Source *source, const Census *census, uint32_t pick);
