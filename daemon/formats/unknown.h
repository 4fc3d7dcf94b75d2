// A text that is in no format that nfsm reads, and gets one error for that.
#pragma once

#include "formats/importer.h"

// Whether it is too far from `.nfsm` to be a model with mistakes.
bool unknown_recognises(Text text);
void unknown_read(Importer *importer, Text text);
