// Reads machines from JSON, and writes the JSON `Machine`: every transition, those of missing pairs
// included, and no answers.
#pragma once

#include "base/budget.h"
#include "base/buffer.h"
#include "formats/importer.h"
#include "syntax/named.h"

// Always returns NULL. The text spans several lines.
const char *json_write(Buffer *buffer, const NamedModel *named, Effort effort);
void json_read(Importer *importer, Text text);
bool json_recognises(Text text);
