// What a statechart means, as `.nfsm` text. Nested states become groups, and only parallel regions
// and history are expanded.
#pragma once

#include "formats/translation.h"

// Spells the importer's chart, unless that reports an error. False if it has no transition.
bool meaning_spell(Importer *importer, Translation *translation);
