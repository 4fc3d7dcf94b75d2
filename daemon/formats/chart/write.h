// Writing a model as a flat state diagram, into the caller's buffer.
#pragma once

#include "base/buffer.h"
#include "syntax/named.h"

typedef struct {
  const char *header, *footer;
  const char *indent;
  const char *declaration; // What stands before a state that needs no alias.
  const char *separator;   // Between the actions of an arrow.
  // Adds a character that would not stay text, or not show as itself.
  void (*escape)(Buffer *buffer, uint32_t character);
} ChartStyle;

extern const ChartStyle MERMAID_STYLE, PLANTUML_STYLE;

// So that it stays text.
void chart_add_name(Buffer *buffer, Text name, const ChartStyle *style);
// Adds a line without its indent, and returns the state's id. If it `opens`, the line ends in `{`.
const char *chart_declare(Buffer *buffer, const Names *states, uint32_t state, bool opens,
                          const ChartStyle *style);
void chart_write(Buffer *buffer, const NamedModel *named, const ChartStyle *style);
