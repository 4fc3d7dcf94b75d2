// Writing new guards out of those that a text has. The results have no square brackets, and the
// arena owns them.
#pragma once

#include "syntax/source.h"

// The line's guard, narrowed to hold in the kept cases and in none of the dropped ones. All must be
// cases of one cell that have the line, and neither list may be empty.
Text guard_narrowed(Arena *arena, const Specification *spec, uint32_t line, const Indices *kept,
                    const Indices *dropped);
// What enables the case's only line, as the left side of an `and`. It is empty if the line is
// always enabled.
Text guard_of_case(Arena *arena, const Specification *spec, uint32_t choice);
// `limit == 3`, `fast` or `not fast`.
Text guard_of_reading(Arena *arena, const Specification *spec, uint32_t doubt, uint32_t rank);
