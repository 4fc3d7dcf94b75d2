// The configuration of an XState machine, of version 4 or 5, as JSON.
#pragma once

#include "formats/json/value.h"

void xstate_read(Importer *importer, JsonValue machine);
