#include "formats/formats.h"

#include <string.h>
#include <strings.h>

#include "formats/chart/mermaid.h"
#include "formats/chart/plantuml.h"
#include "formats/dimacs.h"
#include "formats/dot/dot.h"
#include "formats/json/json.h"
#include "formats/scxml/scxml.h"
#include "formats/table/page.h"
#include "formats/table/table.h"
#include "formats/unknown.h"
#include "formats/writing/diagram.h"
#include "formats/writing/losses.h"
#include "formats/writing/scxml.h"
#include "syntax/print.h"

static const char *nfsm_write(Buffer *buffer, const NamedModel *named, Effort effort) {
  (void)effort;
  print_model(buffer, named);
  return NULL;
}

static const char *nfsm_write_rules(Buffer *buffer, const Source *source, Effort effort) {
  (void)effort;
  buffer_add(buffer, source->tree.text);
  return NULL;
}

static const Format FORMATS[] = {
    {.name = "nfsm",
     .extensions = {".nfsm"},
     .holds_answers = true,
     .write = nfsm_write,
     .write_rules = nfsm_write_rules},
    {.name = "json",
     .extensions = {".json"},
     .write = json_write,
     .read = json_read,
     .recognises = json_recognises},
    {.name = "dot",
     .extensions = {".dot", ".gv"},
     .write = dot_write,
     .read = dot_read,
     .recognises = dot_recognises},
    {.name = "mermaid",
     .extensions = {".mmd", ".mermaid"},
     .write = mermaid_write,
     .write_rules = mermaid_write_rules,
     .add_losses = diagram_add_losses,
     .read = mermaid_read,
     .recognises = mermaid_recognises},
    {.name = "plantuml",
     .extensions = {".puml", ".plantuml", ".pu", ".iuml", ".wsd"},
     .write = plantuml_write,
     .write_rules = plantuml_write_rules,
     .add_losses = diagram_add_losses,
     .read = plantuml_read,
     .recognises = plantuml_recognises},
    {.name = "scxml",
     .extensions = {".scxml"},
     .write = scxml_write,
     .read = scxml_read,
     .recognises = scxml_recognises},
    {.name = "markdown", .read = page_read, .recognises = page_recognises},
    {.name = "csv",
     .extensions = {".csv"},
     .write = csv_write,
     .read = table_read,
     .recognises = table_recognises},
    {.name = "tsv", .extensions = {".tsv", ".tab"}, .write = tsv_write, .read = table_read},
    {.name = "dimacs",
     .extensions = {".cnf"},
     .holds_answers = true,
     .write = dimacs_write,
     .write_rules = dimacs_write_rules},
};

// A page with a diagram goes by the diagram's name.
static const Format PAGES[] = {
    [PAGE_NOTHING] = {.name = "markdown", .read = page_read},
    [PAGE_TABLE] = {.name = "markdown", .read = page_read},
    [PAGE_MERMAID] = {.name = "mermaid", .read = page_read},
    [PAGE_PLANTUML] = {.name = "plantuml", .read = page_read},
};

static const Format UNKNOWN = {.name = "unknown", .read = unknown_read};

const Format *format_native(void) {
  return &FORMATS[0];
}

const Format *format_at(size_t index) {
  return index < LENGTH_OF(FORMATS) ? &FORMATS[index] : NULL;
}

bool format_serves(const Format *format, FormatUse use) {
  return use == FORMATS_WRITTEN ? format->write != NULL : format->read || format == format_native();
}

const Format *format_of_content(Text text) {
  for (size_t at = 0; at < LENGTH_OF(FORMATS); at++)
    if (FORMATS[at].recognises && FORMATS[at].recognises(text))
      return &FORMATS[at];
  return unknown_recognises(text) ? &UNKNOWN : NULL;
}

const Format *format_named(const char *name) {
  for (size_t at = 0; at < LENGTH_OF(FORMATS); at++)
    if (strcmp(FORMATS[at].name, name) == 0)
      return &FORMATS[at];
  return NULL;
}

const Format *format_of_markdown(const char *path, Text text) {
  const char *extension = strrchr(path, '.');
  if (!extension || (strcasecmp(extension, ".md") != 0 && strcasecmp(extension, ".markdown") != 0))
    return NULL;
  return &PAGES[page_content(text)];
}

const Format *format_of_path(const char *path) {
  const char *extension = strrchr(path, '.');
  for (size_t at = 0; extension && at < LENGTH_OF(FORMATS); at++)
    for (size_t other = 0; other < FORMAT_MOST_EXTENSIONS; other++)
      if (FORMATS[at].extensions[other] &&
          strcasecmp(FORMATS[at].extensions[other], extension) == 0)
        return &FORMATS[at];
  return NULL;
}

const char *format_names(Arena *arena, FormatUse use) {
  Buffer names = {.arena = arena};
  for (size_t at = 0; at < LENGTH_OF(FORMATS); at++)
    if (format_serves(&FORMATS[at], use))
      buffer_format(&names, "%s%s", at ? ", " : "", FORMATS[at].name);
  return buffer_text(&names).bytes;
}
