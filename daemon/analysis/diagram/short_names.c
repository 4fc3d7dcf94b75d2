#include "analysis/diagram/short_names.h"

#include "base/utf8.h"
#include "syntax/print.h"

enum { NAME_KEPT = 12, PHRASE_KEPT = 22 }; // Characters, at each end.

struct ShortNames {
  Arena *arena;
  const Names *names;
  const char **results; // For each name, once it has been asked for.
  bool phrases;
  Names cuts;
  Indices uses; // For each cut, how many names gave it.
};

ShortNames *short_names_new(Arena *arena, const Names *names) {
  ShortNames *table = ARENA_NEW(arena, ShortNames, 1);
  *table =
      (ShortNames){arena, names, .results = ARENA_NEW(arena, const char *, names_count(names))};
  return table;
}

ShortNames *short_phrases_new(Arena *arena, const Names *phrases) {
  ShortNames *table = short_names_new(arena, phrases);
  table->phrases = true;
  return table;
}

// The middle goes, since related names tend to differ at one end.
static const char *cut(Arena *arena, const char *whole, size_t kept) {
  Text name = text_of(whole);
  size_t count = 0;
  size_t head_end = 0;
  size_t latest[PHRASE_KEPT] = {0}; // Where the latest characters start, in a ring.
  for (size_t offset = 0; offset < name.length; utf8_next(name, &offset)) {
    head_end = count == kept ? offset : head_end;
    latest[count++ % kept] = offset;
  }
  if (count <= 2 * kept + 2)
    return whole;
  return arena_format(arena, "%.*s…%s", (int)head_end, whole, whole + latest[count % kept]);
}

const char *short_name(ShortNames *table, uint32_t number) {
  if (table->results[number])
    return table->results[number];
  const char *result =
      table->phrases
          ? cut(table->arena, names_get(table->names, number), PHRASE_KEPT)
          : cut(table->arena, shown_number(table->arena, table->names, number), NAME_KEPT);
  uint32_t index = names_add(table->arena, &table->cuts, text_of(result));
  if (index == table->uses.count)
    ARRAY_PUSH(table->arena, &table->uses, 0);
  uint32_t uses = ++table->uses.items[index];
  table->results[number] = uses == 1 ? result : arena_format(table->arena, "%s#%u", result, uses);
  return table->results[number];
}
