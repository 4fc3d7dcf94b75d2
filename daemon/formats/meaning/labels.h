// What guards and actions say, and the names of inputs that are made from them.
#pragma once

#include "formats/meaning/compiled_chart.h"
#include "formats/meaning/listing.h"

// Finds the chart's variables. The other functions need that.
void labels_read_code(CompiledChart *compiled);
void labels_list_variables(const CompiledChart *compiled, Listing *listing, const Text *values);

ChartEffects labels_effects(CompiledChart *compiled, const ChartActions *actions);
// Makes the drawn guard the link's condition, prose and state test, or `else`.
void labels_read_guard(CompiledChart *compiled, Link *link);

// Whether a link's `state_test` holds while these leaves are active.
bool labels_test_holds(const CompiledChart *compiled, Arena *arena, Text test,
                       const Indices *leaves);

// `to TARGET`
Text labels_direction(CompiledChart *compiled, const Link *link);
// `event [prose]`. Either may be empty.
Text labels_input(Arena *arena, Text event, Text prose);
