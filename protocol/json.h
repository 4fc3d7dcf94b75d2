// Reads and prints cJSON values, without losing what any peer may send.
//
// - A NUL in a string survives. Read and make such strings with json_bytes and json_string.
// - A lone surrogate becomes U+FFFD, which is as long in both UTF-8 and UTF-16.
// - Bytes that are not UTF-8 are kept on the way in, and become U+FFFD on the way out.
// - A string or number named "id" is kept as it was spelled, in a cJSON_Raw.
#pragma once

#include <cJSON.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "protocol/bytes.h"

// Up to here, a JSON number holds every whole number exactly.
#define JSON_LARGEST_INTEGER ((INT64_C(1) << 53) - 1)

// The caller owns the value. NULL unless the bytes are one whole value, nested no deeper than
// cJSON allows. Any thread may parse.
cJSON *json_parse(const char *data, size_t length);
// The same, but NULL also if it holds more values than that, which `crowded` then says.
cJSON *json_parse_at_most(const char *data, size_t length, size_t most_values, bool *crowded);
// Roughly how many bytes of memory a value takes.
size_t json_footprint(const cJSON *value);
// Valid UTF-8, all on one line. The caller owns it.
Bytes json_print(const cJSON *value);

cJSON *json_string(const char *data, size_t length);
// A copy of a string's contents, which the caller owns.
Bytes json_bytes(const cJSON *string);

// A borrowed member, by a path of names such as "range.start". NULL if it is missing or null.
const cJSON *json_get(const cJSON *object, const char *path);
// The same, if it is a string.
const char *json_get_string(const cJSON *object, const char *path);
// False unless the value is a whole number from `least` to `most`.
bool json_integer(const cJSON *value, int64_t least, int64_t most, int64_t *integer);

// Adds a member, with null for NULL. The object takes the value and borrows the name.
void json_set(cJSON *object, const char *name, cJSON *value);
// A new object with that one member.
cJSON *json_object_of(const char *name, cJSON *value);
// A new array that takes that one item.
cJSON *json_array_of(cJSON *item);
