// Writing a deterministic machine as SCXML. See Format in formats.h.
#pragma once

#include "base/budget.h"
#include "base/buffer.h"
#include "syntax/named.h"

const char *scxml_write(Buffer *buffer, const NamedModel *named, Effort effort);
