// Writing a listing as `.nfsm` text.
#pragma once

#include "formats/meaning/listing.h"
#include "formats/translation.h"

// Fills in the text and the origins, in the arena. The listing must have no error.
void spell_listing(Arena *arena, const Listing *listing, Translation *translation);
