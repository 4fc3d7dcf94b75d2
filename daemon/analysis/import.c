#include "analysis/import.h"

#include <string.h>

#include "analysis/editing/layout.h"

static bool is_sound_model(Text text) {
  Arena scratch = {0};
  Diagnostics diagnostics = {0};
  tree_parse(&scratch, text, &diagnostics);
  bool sound = !diagnostics_have_error(&diagnostics);
  arena_release(&scratch);
  return sound;
}

const Format *import_format(const char *path, Text text) {
  const Format *format = path ? format_of_path(path) : NULL;
  if (path && !format)
    format = format_of_markdown(path, text);
  if (format)
    return format;
  format = text.length <= TEXT_MOST_BYTES ? format_of_content(text) : NULL;
  return format && !is_sound_model(text) ? format : format_native();
}

Import import_text(Arena *arena, const Format *format, Text text, Observe observe) {
  Import import = {.format = format, .text = text};
  if (format != format_native()) {
    import.translation = translate(arena, format, text, observe);
    text = layout_text(arena, import.translation.text);
  }
  import.source = source_read(arena, text);
  return import;
}

// The layout keeps the tokens, so each still has its origin.
static Span origin_of(const Import *import, Span span) {
  const Tree *tree = &import->source->tree;
  if (tree->tokens.count == 0)
    return (Span){0, 0};
  size_t low = 0;
  for (size_t high = tree->tokens.count - 1; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (tree->tokens.items[middle].span.end <= span.start)
      low = middle + 1;
    else
      high = middle;
  }
  const Origin *origin = &import->translation.origins.items[low];
  return span.end <= tree->tokens.items[low].span.end ? origin->name : origin->statement;
}

static const char *without_native_advice(Arena *arena, const char *message) {
  const char *advice = strstr(message, ADVICE_TO_IGNORE);
  return advice ? arena_format(arena, "%.*s%s", (int)(advice - message), message,
                               advice + strlen(ADVICE_TO_IGNORE))
                : message;
}

Diagnostics import_diagnostics(Arena *arena, const Import *import, const Diagnostics *diagnostics) {
  if (import->format == format_native())
    return *diagnostics;
  const Diagnostics *own = &import->translation.diagnostics;
  if (diagnostics_have_error(own))
    return *own;
  Diagnostics placed = {0};
  for (size_t at = 0; at < diagnostics->count; at++) {
    Diagnostic diagnostic = diagnostics->items[at];
    if (diagnostic.code == CODE_DUPLICATE) // It would cite a line of the translation.
      diagnostic.message = "This repeats an earlier transition. A repeat counts once.";
    if (diagnostic.code == CODE_INCOMPLETE)
      diagnostic.message = without_native_advice(arena, diagnostic.message);
    diagnostic.span = origin_of(import, diagnostic.span);
    placed.seen[diagnostic.code]++;
    ARRAY_PUSH(arena, &placed, diagnostic);
  }
  diagnostics_join(arena, &placed, own);
  return placed;
}
