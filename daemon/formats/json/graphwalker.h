// GraphWalker's JSON: models of vertices and edges, joined at their shared states.
#pragma once

#include "formats/json/value.h"

void graphwalker_read(Importer *importer, JsonValue models);
