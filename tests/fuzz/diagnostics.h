// What must hold of any diagnostics, whatever the text.
#pragma once

#include <string.h>

#include "base/utf8.h"
#include "fuzz.h"
#include "syntax/diagnostic.h"

static inline void check_message(const char *message) {
  size_t length = strlen(message);
  REQUIRE(length > 0);
  for (size_t at = 0; at < length;) {
    uint32_t character = utf8_next((Text){message, length}, &at);
    REQUIRE(character != UTF8_INVALID && character >= ' ');
  }
}

static inline void check_diagnostics(const Diagnostics *diagnostics, Text text) {
  size_t previous = 0;
  for (size_t index = 0; index < diagnostics->count; index++) {
    Span span = diagnostics->items[index].span;
    REQUIRE(previous <= span.start && span.start <= span.end && span.end <= text.length);
    check_message(diagnostics->items[index].message);
    previous = span.start;
  }
}
