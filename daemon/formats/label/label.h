// The text on a drawing's arrows and in its states, as UML writes it: `event [guard] / actions`.
// The importer's arena owns the results, and the importer is told of every doubt.
#pragma once

#include "formats/importer.h"

typedef struct {
  Text text; // Its line breaks are `\n`.
  Span span; // If it is as long as the text, each part gets its own place.
  // May be NULL. Otherwise the text still has its escapes, so that an escaped `/` or `[` splits
  // nothing, and this frees each part of them. Runs of spaces are one space by then.
  Text (*unescape)(const void *context, Text part);
  const void *context;
} Label;

// Sets the arrow's trigger, events, guard and actions. Without an event it is TRIGGER_UNLABELLED.
// A list or a time-out is one event, named as it is written. False after an error.
bool label_split(Importer *importer, Label label, ChartArrow *arrow);
// Adds the arrow with this label, or one for each line if every line has a `/` after some text.
// `ends` has its place, source and targets.
void label_add_arrows(Importer *importer, Label label, ChartArrow ends);

// Reads `entry / x`, `Exit: x`, `do / x`, `Internal: event/x` or `event / x` into the node, or into
// an arrow that does not leave it. The lines after the first go on with it, unless they are of this
// kind themselves. False, with nothing done, if the text only describes the state.
bool label_read_state_line(Importer *importer, Label label, uint32_t node);

// Warns if a name seems to hold a doubt: `?`, `0 | 1` or `cancel or timeout`. The functions above
// do so themselves. `noun` is "input" or "output".
void label_warn_of_doubt(Importer *importer, FoundName name, const char *noun);

// The offset of the `[` of a guard that ends the text, or else the length. `key[0]` has no guard.
size_t label_find_guard(Text text);
// Whether a comma stands outside all brackets and quotes, as in a list of inputs.
bool label_has_list(Text text);
