// Writing a listing as `.nfsm` text.
#pragma once

#include "formats/meaning/listing.h"
#include "formats/translation.h"

// Fills in the text and the origins. The listing must have no error.
void spell_listing(const Listing *listing, Translation *translation);
