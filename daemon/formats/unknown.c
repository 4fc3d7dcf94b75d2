#include "formats/unknown.h"

#include "formats/formats.h"
#include "syntax/text.h"
#include "syntax/tree.h"

enum { LINES_TRIED = 60 };

// As in `a -> b`, and not `a->b`, `a --> b` or `a ->> b`.
static bool has_arrow(Text line) {
  for (size_t at = 0; at < line.length; at++)
    if (text_starts_with(text_from(line, at), " -> "))
      return true;
  return false;
}

static bool has_error(const Diagnostics *diagnostics, size_t start, size_t end) {
  for (size_t at = 0; at < diagnostics->count; at++) {
    const Diagnostic *diagnostic = &diagnostics->items[at];
    if (diagnostic->code == CODE_SYNTAX && diagnostic->span.start >= start &&
        diagnostic->span.start <= end)
      return true;
  }
  return false;
}

bool unknown_recognises(Text text) {
  Span lines[LINES_TRIED];
  size_t count = 0;
  for (size_t start = 0, end = 0; start < text.length && count < LINES_TRIED; start = end + 1) {
    end = text_find_line_end(text, start);
    Text line = text_trimmed(text_slice(text, start, end));
    if (line.length > 0 && line.bytes[0] != '#')
      lines[count++] = (Span){(uint32_t)start, (uint32_t)end};
  }
  if (count == 0)
    return false;
  Arena scratch = {0};
  Diagnostics diagnostics = {0};
  tree_parse(&scratch, text_slice(text, 0, lines[count - 1].end), &diagnostics);
  size_t strange = 0;
  for (size_t at = 0; at < count; at++)
    strange += has_error(&diagnostics, lines[at].start, lines[at].end) &&
               !has_arrow(text_slice(text, lines[at].start, lines[at].end));
  arena_release(&scratch);
  return strange > 1 && strange * 2 > count;
}

void unknown_read(Importer *importer, Text text) {
  (void)text;
  importer_error(importer, (Span){0, 0},
                 "The text is not a state machine in a format that nfsm knows. If it is, name the "
                 "format with an extension or `--from`: %s.",
                 format_names(importer->arena, FORMATS_READ));
}
