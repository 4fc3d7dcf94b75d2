// Walking JSON text in place. cJSON will not do for models: it keeps no places for messages, cuts a
// string at a NUL, and builds a tree many times the size of the text.
#pragma once

#include "formats/importer.h"

// A copy is a bookmark. The first error goes to the importer, and after it nothing more is found.
typedef struct {
  Importer *importer;
  Text text;
  uint32_t offset;
  bool failed;
} JsonScanner;

// The first byte of what comes next, after white space, or NUL at the end.
char json_peek(JsonScanner *scanner);
// Fails, saying what should come next.
void json_expected(JsonScanner *scanner, const char *what);

// To walk an array or an object, call with an index from 0 until false, reading one value each
// time.
bool json_next_item(JsonScanner *scanner, size_t index);
bool json_next_member(JsonScanner *scanner, size_t index, FoundName *key);

// A string, or a number as it is spelled. It borrows from the text or lies in the importer's arena.
FoundName json_scan_name(JsonScanner *scanner);
void json_skip_value(JsonScanner *scanner);
