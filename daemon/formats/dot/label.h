// What the label of an edge means. The importer's arena owns the results, and the importer is told
// of every doubt.
#pragma once

#include "formats/dot/lexer.h"

// What the labels of a graph have in common.
typedef struct {
  bool is_learned; // A program wrote `input / output` on each edge, so brackets are parts of names.
  bool is_drawn;   // Some edge has no `/`.
  bool has_code;   // Something may be assigned.
} DotStyle;

typedef struct {
  FoundName event, guard;
  ChartActions
      actions; // None without a `/`. The name of the one is empty if nothing follows the `/`.
} DotStep;

typedef ARRAY(DotStep) DotSteps;

// One step for each transition that the label stands for.
DotSteps dot_label_steps(Importer *importer, const DotToken *label, DotStyle style);
