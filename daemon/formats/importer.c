#include "formats/importer.h"

#include "syntax/characters.h"
#include "syntax/named.h"
#include "syntax/print.h"
#include "syntax/text.h"
#include "syntax/tree.h"

enum { QUOTE_MOST_BYTES = 60, PUNCTUATION_BYTES = sizeof " ->  :  / \n" - 1 };

static const char *const NOUNS[NAME_KIND_COUNT] = {"state", "input", "output"};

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

static const char *flaw_of(FoundName name) {
  if (name.unknown)
    return "cannot be unknown: only a target or an output can. Name it";
  if (name.text.length == 0)
    return "has no name. Give it one";
  if (!text_is_clean(name.text))
    return "has a NUL or a byte that is not UTF-8 in its name. Delete that";
  return NULL;
}

static void count_bytes(Importer *importer, Span span, size_t bytes) {
  importer->spelled_bytes += bytes;
  if (importer->spelled_bytes <= TEXT_MOST_BYTES || importer->full)
    return;
  importer->full = true;
  diagnostics_add(importer->arena, &importer->diagnostics, CODE_LIMIT, span,
                  "From here on, the model passes the limit of %d MiB as `.nfsm` text. Use fewer "
                  "transitions or shorter names.",
                  TEXT_MOST_BYTES >> 20);
}

// After an error the number means nothing, as no text is spelled.
static NameUse use(Importer *importer, NameKind kind, FoundName name) {
  NameUse found = {NONE, name.span};
  if (importer->full)
    return found;
  if (name.text.length > NAME_MOST_BYTES && !name.unknown) {
    diagnostics_add(importer->arena, &importer->diagnostics, CODE_LIMIT, name.span,
                    "The name of this %s has %zu bytes. Shorten it to %d or fewer.", NOUNS[kind],
                    name.text.length, NAME_MOST_BYTES);
    return found;
  }
  const char *flaw = flaw_of(name);
  if (flaw) {
    importer_error(importer, name.span, "This %s %s.", NOUNS[kind], flaw);
    return found;
  }
  found.number = names_add(importer->arena, &importer->kinds[kind].names, name.text);
  if (found.number == importer->kinds[kind].homes.count) {
    ARRAY_PUSH(importer->arena, &importer->kinds[kind].homes, name.span);
    count_bytes(importer, name.span, name.text.length);
  }
  return found;
}

static NameUse use_or_unknown(Importer *importer, NameKind kind, FoundName name) {
  return name.unknown ? (NameUse){NONE, name.span} : use(importer, kind, name);
}

static size_t length_of(FoundName name) {
  return name.unknown ? 1 : name.text.length;
}

void importer_declare(Importer *importer, NameKind kind, FoundName name) {
  use(importer, kind, name);
  if (kind == NAME_OUTPUT && !name.unknown && text_is(name.text, SILENT_NAME))
    importer->silent_declared = true;
}

void importer_initial(Importer *importer, FoundName state) {
  NameUse initial = use_or_unknown(importer, NAME_STATE, state);
  count_bytes(importer, state.span, length_of(state) + 1);
  if (!importer->full)
    ARRAY_PUSH(importer->arena, &importer->initials, initial);
}

void importer_transition(Importer *importer, TermTransition transition) {
  ImportedTransition added = {.span = transition.span};
  added.source = use(importer, NAME_STATE, transition.source);
  added.target = use_or_unknown(importer, NAME_STATE, transition.target);
  added.input = use(importer, NAME_INPUT, transition.input);
  added.output = use_or_unknown(importer, NAME_OUTPUT, transition.output);
  count_bytes(importer, transition.span,
              length_of(transition.source) + length_of(transition.target) +
                  length_of(transition.input) + length_of(transition.output) + PUNCTUATION_BYTES);
  if (!importer->full)
    ARRAY_PUSH(importer->arena, &importer->transitions, added);
}

uint32_t importer_add_node(Importer *importer, ChartNode node) {
  count_bytes(importer, node.name.span, 1);
  ARRAY_PUSH(importer->arena, &importer->chart.nodes, node);
  return (uint32_t)importer->chart.nodes.count - 1;
}

uint32_t importer_add_arrow(Importer *importer, ChartArrow arrow) {
  count_bytes(importer, arrow.span, PUNCTUATION_BYTES);
  ARRAY_PUSH(importer->arena, &importer->chart.arrows, arrow);
  return (uint32_t)importer->chart.arrows.count - 1;
}
