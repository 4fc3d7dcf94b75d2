#include "formats/translation.h"

#include "formats/meaning/meaning.h"
#include "syntax/tree.h"

Translation translate(Arena *arena, const Format *format, Text foreign, Observe observe) {
  Importer importer = {.arena = arena, .observe = observe};
  Translation translation = {.text = text_of("")};
  if (foreign.length > TEXT_MOST_BYTES)
    diagnostics_add(arena, &importer.diagnostics, CODE_LIMIT, (Span){0, 0},
                    "The text passes the limit of %d MiB.", TEXT_MOST_BYTES >> 20);
  else if (!format->read)
    importer_error(&importer, (Span){0, 0}, "nfsm writes %s, but cannot read it. It reads %s.",
                   format->name, format_names(arena, FORMATS_READ));
  else
    format->read(&importer, foreign);
  if (!importer_failed(&importer) && !meaning_spell(&importer, &translation) &&
      !importer_failed(&importer))
    importer_error(&importer, (Span){0, 0}, "Read as %s, the text has no transition.",
                   format->name);
  diagnostics_finish(arena, &importer.diagnostics);
  translation.diagnostics = importer.diagnostics;
  return translation;
}
