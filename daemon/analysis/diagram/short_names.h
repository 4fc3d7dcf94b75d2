// Names cut short for a picture, but never so that two look alike. The arena owns everything, and
// the table borrows the names.
#pragma once

#include "base/names.h"

typedef struct ShortNames ShortNames;

ShortNames *short_names_new(Arena *arena, const Names *names);
// For texts that are ready to be shown, such as guards. More of each is kept.
ShortNames *short_phrases_new(Arena *arena, const Names *phrases);
// "Connection…Closed". If another name has come out the same before, this one ends in "#2".
const char *short_name(ShortNames *table, uint32_t number);
