// Keeps edits as whole lines before and after, so that they can be made or taken back in a text
// that has been edited meanwhile. The arena owns the results, which may borrow from the texts.
#pragma once

#include "analysis/edit.h"
#include "syntax/tree.h"

typedef struct {
  Text before, after;
  uint32_t offset;    // Where `before` stood.
  uint32_t remaining; // How many bytes followed it.
} Hunk;

typedef ARRAY(Hunk) Patch;

Patch patch_of(Arena *arena, Text text, const Edits *edits);
Patch patch_reversed(Arena *arena, const Patch *patch);
// False if some lines that it replaces are gone. Added lines that have lost their place go last.
bool patch_edits(Arena *arena, const Tree *tree, const Patch *patch, Edits *edits);
