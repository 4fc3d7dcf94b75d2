// Writing some of a line's combinations as few lines, in its own spelling wherever that can stay.
#pragma once

#include "syntax/parts.h"
#include "syntax/source.h"

// Set the first five fields and zero the rest.
typedef struct {
  Arena *arena; // It owns the result.
  const Source *source;
  size_t start, end; // The line's mentions.
  // For each of them, its new guard without brackets. An empty one leaves the guard as it is, and
  // one whose bytes are NULL leaves the mention out.
  const Text *guards;
  bool spells_out[PART_COUNT]; // A `?` in this list is replaced by what it stands for.
  bool copied[PART_COUNT];     // The result has this list as it was written.
} Repacking;

// What replaces the whole line. Its comments stay.
Text repack_line(Repacking *repacking);
// The mention's part as the language spells it. It is empty for an output that is not written.
Text repack_spelling(Arena *arena, const Specification *spec, const Mention *mention, Part part);

static inline uint32_t mention_token(const Mention *mention, Part part) {
  const uint32_t tokens[] = {mention->source, mention->target, mention->input, mention->output};
  return tokens[part];
}
