// Which mentions must stay, although they are ruled out, for the rest of a text to keep its
// meaning.
#pragma once

#include "syntax/specification.h"

// The mentions of one source and one input of a line: the same combinations in each of its cases.
typedef struct {
  size_t start, end;
  size_t width; // How many combinations there are.
} MentionRun;

MentionRun mention_run_at(const Specification *spec, size_t start);

static inline uint32_t mention_case(const Specification *spec, size_t mention) {
  return spec->alternatives.items[spec->mentions.items[mention].alternative].choice;
}

// `removed` has an entry for each mention. This clears those that are needed:
// - A case keeps an alternative. Otherwise an `[else]` or an outer scope would take over, and
//   readings that the answers rule out could fit them again.
// - Two cases that still have a choice stay different. Otherwise they would choose together.
void mentions_keep_needed(const Specification *spec, bool *removed);
