// Writing a model with rules as a state diagram with composite states and guards. See Format in
// formats.h.
#pragma once

#include "base/budget.h"
#include "syntax/source.h"

const char *mermaid_write_rules(Buffer *buffer, const Source *source, Effort effort);
const char *plantuml_write_rules(Buffer *buffer, const Source *source, Effort effort);
