// Whether a model survives being written and read again. The unit tests and a fuzz target share it.
#pragma once

#include "formats/translation.h"
#include "syntax/print.h"
#include "syntax/source.h"

// SCXML is written only for an oracle.
static inline bool format_holds_models(const Format *format) {
  return format_serves(format, FORMATS_READ) && format_serves(format, FORMATS_WRITTEN) &&
         format != format_named("scxml");
}

static inline bool same_names(const Names *left, const Names *right) {
  for (uint32_t at = 0; at < names_count(left); at++)
    if (names_find(right, left->texts.items[at]) == NONE)
      return false;
  return names_count(left) == names_count(right);
}

// Each transition and initial state, spelled by name.
static inline Names spelled_transitions(Arena *memory, const NamedModel *named) {
  Names spelled = {0};
  for (uint32_t at = 0; at < named->model.machine.transition_count; at++) {
    Buffer line = {.arena = memory};
    show_transition(&line, named, at);
    names_add(memory, &spelled, buffer_text(&line));
  }
  return spelled;
}

// NULL, or what went wrong, with the text that was written.
static inline const char *round_trip_fault(Arena *memory, const NamedModel *named,
                                           const Format *format) {
  Buffer buffer = {.arena = memory};
  const char *fault = format->write(&buffer, named, (Effort){0});
  Text written = buffer_text(&buffer);
  Translation translation = {.text = written};
  if (format != format_native())
    translation = translate(memory, format, written, OBSERVE_OUTPUTS);
  const Source *source = source_read(memory, translation.text);
  if (!fault && translation.diagnostics.count && diagnostics_have_error(&translation.diagnostics))
    fault = translation.diagnostics.items[0].message;
  if (!fault && !source->valid)
    fault = source->diagnostics.items[0].message;
  if (!fault) {
    Names before = spelled_transitions(memory, named);
    Names after = spelled_transitions(memory, &source->named);
    if (!same_names(&before, &after))
      fault = arena_format(memory, "It reads back as\n%s", translation.text.bytes);
  }
  return fault ? arena_format(memory, "%s: %s\nIt was written as\n%s", format->name, fault,
                              written.bytes)
               : NULL;
}
