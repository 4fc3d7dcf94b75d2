// What a state diagram leaves out of a model with rules. See Format in formats.h.
#pragma once

#include "syntax/source.h"

void diagram_add_losses(Buffer *loss, const Source *source);
