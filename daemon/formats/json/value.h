// Looks into JSON that the scanner has already found sound, one level at a time.
#pragma once

#include "formats/json/scanner.h"

typedef enum {
  JSON_MISSING,
  JSON_NULL,
  JSON_FALSE,
  JSON_TRUE,
  JSON_NUMBER,
  JSON_STRING,
  JSON_ARRAY,
  JSON_OBJECT,
} JsonKind;

typedef struct {
  JsonKind kind;
  FoundName key; // If it is a member.
  Span span;
  JsonScanner start;
} JsonValue;

typedef ARRAY(JsonValue) JsonValues;

// The value that comes next, which the scanner then passes.
JsonValue json_value(JsonScanner *scanner);
// None if it is missing or null. Reports any other value that is no object, and a repeated key.
JsonValues json_members(JsonValue object);
// The items of an array. None if it is missing or null, and any other value is its own only item.
JsonValues json_items(JsonValue list);
JsonValue json_member(const JsonValues *members, const char *key);
// The member under either key.
JsonValue json_either(const JsonValues *members, const char *key, const char *other_key);
// A string, or a number as it is spelled. Empty if it is missing or null. Reports any other value.
FoundName json_name(JsonValue value);
// As it is written.
Text json_spelling(JsonValue value);

static inline bool json_is_given(JsonValue value) {
  return value.kind > JSON_NULL;
}
