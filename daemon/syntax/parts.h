// Packing transitions into few lines. The arena owns the result.
#pragma once

#include "base/buffer.h"
#include "syntax/named.h"
#include "syntax/tree.h"

// The lists of a transition line, in the order of writing.
typedef enum { PART_SOURCE, PART_TARGET, PART_INPUT, PART_OUTPUT, PART_COUNT } Part;

// Every combination of one number from each list. Of initial states, only the targets matter.
typedef struct {
  Indices parts[PART_COUNT];
} Bundle;

typedef ARRAY(Bundle) Bundles;

// The transition's source, target, input or output.
uint32_t part_of(const Machine *machine, uint32_t transition, Part part);
const Names *part_names(const Vocabulary *names, Part part);
// PART_COUNT for a token that is no state, input or output.
Part part_of_role(Role role);

// Bundles that hold exactly these transitions, each once. None may be given twice.
Bundles bundles_of(Arena *arena, const Machine *machine, const Indices *transitions);
// The same for rows of PART_COUNT numbers each.
Bundles bundles_of_rows(Arena *arena, const Indices *rows);
const char *part_separator(Part part);
// `a, b` or `p | q`.
void bundle_print_part(Buffer *buffer, const Vocabulary *names, const Bundle *bundle, Part part);
