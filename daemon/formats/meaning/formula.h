// Working with `.nfsm` expressions as text. Results are in the arena, or views of the argument.
#pragma once

#include "base/names.h"

// The value as it is written, such as `3` or `yes`. Empty if the text is no constant expression.
// Each word that is not among `variables` is a symbol, and with NULL there may be no word.
Text formula_value(Arena *arena, Text formula, const Names *variables);
// With each variable replaced by its entry in `values`, unless that is empty.
Text formula_with(Arena *arena, Text formula, const Names *variables, const Text *values);
Text formula_negated(Arena *arena, Text formula);
// `left` may be empty.
Text formula_both(Arena *arena, Text left, Text right);
