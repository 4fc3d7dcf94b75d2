// From the names that a user or a client gives to the model's numbers.
#pragma once

#include <stddef.h>

#include "syntax/source.h"

// Returns NULL, or a message in the arena that names the unknown input or the limit. The source
// need not be valid.
const char *lookup_test(Arena *arena, const Source *source, const Text *inputs, size_t length,
                        Test *test);
// Adds an option's value to the setting, and names that option. Returns NULL, or a message.
const char *lookup_option(Arena *arena, const Source *source, Text name, Text value,
                          Setting *setting);
// The same for all the options that a setting of another model, or another version, names.
const char *lookup_setting(Arena *arena, const Source *source, const Vocabulary *names,
                           Setting theirs, Setting *setting);
// The message for a name that is not among the known ones. `noun` is such as "input".
const char *lookup_unknown_message(Arena *arena, const char *noun, const Names *known, Text name);
