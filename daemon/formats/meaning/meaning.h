// What a statechart means, as `.nfsm` text. Nested states become groups, and only parallel regions
// and history are expanded.
#pragma once

#include "formats/translation.h"

// Spells the importer's chart in the arena, unless that reports an error. False if it has no
// transition.
bool meaning_spell(Arena *arena, Importer *importer, Translation *translation);
