#include "formats/importer.h"
#include "syntax/characters.h"
#include "syntax/print.h"
#include "syntax/tree.h"

enum { QUOTE_MOST_BYTES = 60 };

#define DEFINE_REPORT(name, code)                                                                  \
  void name(Importer *importer, Span span, const char *format, ...) {                              \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    diagnostics_add_list(importer->arena, &importer->diagnostics, code, span, format, values);     \
    va_end(values);                                                                                \
  }

DEFINE_REPORT(importer_error, CODE_SYNTAX)
DEFINE_REPORT(importer_warn, CODE_AMBIGUOUS)
DEFINE_REPORT(importer_note, CODE_ASSUMED)

const char *importer_quote(Importer *importer, Text text) {
  size_t end = 0;
  while (end < text.length && end < QUOTE_MOST_BYTES)
    utf8_next(text, &end);
  Buffer quote = {.arena = importer->arena};
  buffer_add_byte(&quote, '`');
  show_text(&quote, text_slice(text, 0, end));
  buffer_add_string(&quote, end < text.length ? "…`" : "`");
  return buffer_text(&quote).bytes;
}

void importer_refuse(Importer *importer, Span span, const char *format, ...) {
  if (importer->full)
    return;
  importer->full = true;
  va_list values;
  va_start(values, format);
  diagnostics_add_list(importer->arena, &importer->diagnostics, CODE_LIMIT, span, format, values);
  va_end(values);
}

bool importer_count_bytes(Importer *importer, Span span, size_t bytes) {
  importer->spelled_bytes += bytes;
  if (importer->spelled_bytes > TEXT_MOST_BYTES)
    importer_refuse(importer, span,
                    "From here on, the model passes the limit of %d MiB as `.nfsm` text. Use fewer "
                    "transitions or shorter names.",
                    TEXT_MOST_BYTES >> 20);
  return !importer->full;
}

uint32_t importer_add_node(Importer *importer, ChartNode node) {
  importer_count_bytes(importer, node.name.span, 1);
  ARRAY_PUSH(importer->arena, &importer->chart.nodes, node);
  return (uint32_t)importer->chart.nodes.count - 1;
}

uint32_t importer_add_arrow(Importer *importer, ChartArrow arrow) {
  importer_count_bytes(importer, arrow.span, PUNCTUATION_BYTES);
  ARRAY_PUSH(importer->arena, &importer->chart.arrows, arrow);
  return (uint32_t)importer->chart.arrows.count - 1;
}
