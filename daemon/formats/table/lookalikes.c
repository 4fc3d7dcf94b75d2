#include "formats/table/lookalikes.h"

#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"

// Stands in a key for any accented Latin letter, which spares a table of them.
#define ACCENTED '\1'

enum { FULL_WIDTH_FIRST = 0xff01, FULL_WIDTH_LAST = 0xff5e, EXACT_DIGITS = 15 };

static bool is_combining(uint32_t character) {
  return character >= 0x300 && character <= 0x36f;
}

static bool is_decomposed(Text name) {
  for (size_t at = 0; at < name.length;)
    if (is_combining(utf8_next(name, &at)))
      return true;
  return false;
}

// Strings of bits such as `01` and `001` are common names, and are left apart.
static Text fold_number(Arena *arena, Text key) {
  if (key.length > EXACT_DIGITS || strspn(key.bytes, "0123456789.eE+-") < key.length ||
      !strpbrk(key.bytes, ".+"))
    return key;
  char *end = NULL;
  double value = strtod(key.bytes, &end);
  return *end ? key : text_of(arena_format(arena, "%.*g", EXACT_DIGITS, value));
}

static Text key_for(Arena *arena, Text name) {
  Buffer key = {.arena = arena};
  for (size_t at = 0; at < name.length;) {
    uint32_t character = utf8_next(name, &at);
    if (character >= FULL_WIDTH_FIRST && character <= FULL_WIDTH_LAST)
      character -= FULL_WIDTH_FIRST - '!';
    if (is_combining(character) && key.bytes.count > 0)
      key.bytes.items[key.bytes.count - 1] = ACCENTED;
    else if (character != '.' || at < name.length)
      utf8_add(&key, character >= 0xc0 && character <= 0x24f ? ACCENTED : character);
  }
  return fold_number(arena, buffer_text(&key));
}

void lookalikes_check(Importer *importer, Lookalikes *lookalikes, FoundName name) {
  Arena *arena = importer->arena;
  uint32_t number = names_count(&lookalikes->seen);
  if (names_add(arena, &lookalikes->seen, name.text) != number)
    return;
  Text key = key_for(arena, name.text);
  uint32_t place = names_add(arena, &lookalikes->keys, key);
  if (place == lookalikes->firsts.count) {
    ARRAY_PUSH(arena, &lookalikes->firsts, number);
    return;
  }
  Text first = lookalikes->seen.texts.items[lookalikes->firsts.items[place]];
  bool accented = memchr(key.bytes, ACCENTED, key.length) != NULL;
  if (!accented || is_decomposed(first) != is_decomposed(name.text))
    importer_warn(importer, name.span,
                  "%s and %s are read as two names%s. Spell them alike if they are one, or else "
                  "put `'` in front.",
                  importer_quote(importer, name.text), importer_quote(importer, first),
                  accented ? ", as their accents are stored differently" : "");
}
