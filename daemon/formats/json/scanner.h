// Scans the JSON in a user's file for an importer, which gets each fault as an error with advice.
#pragma once

#include "base/json_scanner.h"
#include "formats/importer.h"

// Its strings borrow from the text or lie in the importer's arena.
JsonScanner json_scanner_for(Importer *importer, Text text);
// NULL for a scanner that is `{0}`.
Importer *json_importer(const JsonScanner *scanner);
// Whether the text starts like an object.
bool json_starts_object(Text text);

// As json_next_key.
bool json_next_member(JsonScanner *scanner, size_t index, FoundName *key);
// A string, or a number as it is spelled.
FoundName json_scan_name(JsonScanner *scanner);
