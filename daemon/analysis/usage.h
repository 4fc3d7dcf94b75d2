// The engine's census in the terms of the text. A candidate uses an alternative if it picks it and
// its readings let some declared values enable the case, whether or not a test can get there.
#pragma once

#include "engine/engine.h"
#include "syntax/source.h"

Use usage_of_alternative(const Source *source, uint32_t alternative);
// The pick of a doubt's reading, by the doubt's word and the reading's rank.
uint32_t usage_reading_pick(const Source *source, uint32_t doubt, uint32_t rank);

// As engine_census, for an engine of the source's machine. The usage is numbered like the picks:
// first the alternatives, each with its case's condition, then the readings.
Census usage_census(Arena *arena, const Source *source, const Engine *engine, unsigned precision);

// How many picks of a case or a doubt are not ruled out.
size_t usage_count_left(const Source *source, const Usage *usage, uint32_t choice);
// For each mention, whether what it spells is ruled out in every case that has its line.
bool *usage_ruled_out_mentions(Arena *arena, const Source *source, const Usage *usage);
