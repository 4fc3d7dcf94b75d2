// DIMACS CNF: a formula with one solution for each candidate. Comments name the variables.
#pragma once

#include "base/budget.h"
#include "base/buffer.h"
#include "syntax/source.h"

// Returns NULL, or why it could not.
const char *dimacs_write(Buffer *buffer, const NamedModel *named, Effort effort);
const char *dimacs_write_rules(Buffer *buffer, const Source *source, Effort effort);
