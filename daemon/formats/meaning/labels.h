// What guards and actions say, and the names of inputs that are made from them.
#pragma once

#include "formats/meaning/listing.h"
#include "formats/meaning/wiring.h"

// Finds the chart's variables. The other functions need that.
void labels_read_code(Wiring *wiring);
void labels_list_variables(const Wiring *wiring, Listing *listing, const Text *values);

ChartEffects labels_effects(Wiring *wiring, const Deeds *deeds);
// Makes the drawn guard the link's condition, prose and state test, or `else`.
void labels_read_guard(Wiring *wiring, Link *link);

// Whether a link's `state_test` holds while these leaves are active.
bool labels_test_holds(const Wiring *wiring, Arena *arena, Text test, const Indices *leaves);

// `to TARGET`
Text labels_direction(Wiring *wiring, const Link *link);
// `event [prose]`. Either may be empty.
Text labels_input(Arena *arena, Text event, Text prose);
