// Quick fixes for text that reads like a rule but is none yet, or was never meant as one.
#pragma once

#include "analysis/fixes/fixes.h"

// For a name in an expression that nothing declares: declares it, or quotes the guard as a part of
// the input's name.
void fix_unknown_word(Fixer *fixer, uint32_t token);
// If the error is at the comma of `a / x, y`: joins the outputs, or makes them alternatives.
void fix_output_list(Fixer *fixer, const Line *line);
// If the error is in an input such as `send(a)`: quotes it.
void fix_input_brackets(Fixer *fixer, const Line *line);
