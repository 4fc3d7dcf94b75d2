#include "formats/translation.h"

#include "formats/meaning/meaning.h"
#include "syntax/tree.h"

static Diagnostics copy_of(Arena *arena, Diagnostics diagnostics) {
  diagnostics.items = ARENA_COPY(arena, diagnostics.items, diagnostics.count);
  diagnostics.capacity = diagnostics.count;
  for (size_t at = 0; at < diagnostics.count; at++)
    diagnostics.items[at].message = arena_format(arena, "%s", diagnostics.items[at].message);
  return diagnostics;
}

Translation translate(Arena *arena, const Format *format, Text foreign, Observe observe) {
  Arena scratch = {0};
  Importer importer = {.arena = &scratch, .observe = observe};
  Translation translation = {.text = text_of("")};
  if (foreign.length > TEXT_MOST_BYTES)
    diagnostics_add(&scratch, &importer.diagnostics, CODE_LIMIT, (Span){0, 0},
                    "The text passes the limit of %d MiB.", TEXT_MOST_BYTES >> 20);
  else if (!format->read)
    importer_error(&importer, (Span){0, 0}, "nfsm writes %s, but cannot read it. It reads %s.",
                   format->name, format_names(&scratch, FORMATS_READ));
  else
    format->read(&importer, foreign);
  if (!importer_failed(&importer) && !meaning_spell(arena, &importer, &translation) &&
      !importer_failed(&importer))
    importer_error(&importer, (Span){0, 0}, "Read as %s, the text has no transition.",
                   format->name);
  diagnostics_finish(&scratch, &importer.diagnostics);
  translation.diagnostics = copy_of(arena, importer.diagnostics);
  arena_release(&scratch);
  return translation;
}
