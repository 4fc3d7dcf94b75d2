// Reads JSON text in place, for files and for messages alike. cJSON's own parser would not do: it
// keeps no places for errors, cuts a string at a NUL, rounds ids, and always builds a tree, which
// is many times the size of the text.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"

enum { JSON_MOST_SKIPPED_DEPTH = 100 };

typedef enum {
  JSON_UNEXPECTED, // A character, or with an empty place the end of the text.
  JSON_LAST_COMMA,
  JSON_OPEN_STRING,
  JSON_BAD_ESCAPE,
  JSON_TOO_DEEP,
} JsonFaultKind;

typedef struct {
  JsonFaultKind kind;
  uint32_t start, end;
  const char *expected; // What should have come instead of something unexpected.
} JsonFault;

typedef struct JsonScanner JsonScanner;

// How the JSON from one kind of source may stray from the standard, and who hears of its faults.
typedef struct {
  bool (*is_blank)(uint32_t character);
  bool mends_strings; // They may hold control characters, and a lone surrogate becomes U+FFFD.
  void (*report)(const JsonScanner *scanner, JsonFault fault); // May be NULL.
} JsonDialect;

// A copy is a bookmark. Only the first fault is reported, and after it nothing more is found.
struct JsonScanner {
  const JsonDialect *dialect;
  void *owner;  // For the dialect's `report`.
  Arena *arena; // Owns the strings that had escapes. Others borrow from the text.
  Text text;
  uint32_t offset;
  bool failed;
};

// A string's contents or a number's spelling, and where it is written.
typedef struct {
  Text text;
  uint32_t start, end;
} JsonScalar;

// The first byte of what comes next, after blanks, or NUL at the end.
char json_peek(JsonScanner *scanner);
// Fails, saying what should come next.
void json_expected(JsonScanner *scanner, const char *what);
// Fails with that unless only blanks are left.
void json_expect_end(JsonScanner *scanner, const char *what);

// To walk an array or an object, call with an index from 0 until false, reading one value each
// time.
bool json_next_item(JsonScanner *scanner, size_t index);
bool json_next_key(JsonScanner *scanner, size_t index, JsonScalar *key);

// A string or a number, which may have leading zeros. At anything else it fails, expecting `what`.
JsonScalar json_scan_scalar(JsonScanner *scanner, const char *what);
// Passes any value, which must be sound.
void json_skip_value(JsonScanner *scanner);
