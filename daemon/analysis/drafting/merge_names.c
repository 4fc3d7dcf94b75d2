#include "analysis/drafting/merge_names.h"

#include <string.h>

#include "syntax/characters.h"

enum { LABEL_MOST_BYTES = 60 };

// The path without its extension, and with `_` for what a bare name cannot hold.
static Text bare_path(Arena *arena, const char *path) {
  const char *dot = strrchr(path, '.');
  bool has_extension = dot && dot > path && dot[-1] != '/' && !strchr(dot, '/');
  Text text = has_extension ? (Text){path, (size_t)(dot - path)} : text_of(path);
  Buffer bare = {.arena = arena};
  for (size_t at = 0; at < text.length;) {
    size_t start = at;
    uint32_t character = utf8_next(text, &at);
    bool stays = character == '/' || (character != UTF8_INVALID && character_is_bare(character));
    buffer_add(&bare, stays ? text_slice(text, start, at) : text_of("_"));
  }
  return strcmp(path, "-") == 0 ? text_of("stdin") : buffer_text(&bare);
}

// The length of the longest ending that starts with a separator, is common to all the paths, and
// leaves a letter or digit at the end of each.
static size_t common_ending(const Text *paths, uint32_t count) {
  size_t ending = 0;
  for (size_t length = 1; length < paths[0].length; length++) {
    char byte = paths[0].bytes[paths[0].length - length];
    bool parts_words = strchr("/_-.", byte);
    for (uint32_t at = 0; at < count; at++) {
      if (length >= paths[at].length || paths[at].bytes[paths[at].length - length] != byte)
        return ending;
      parts_words = parts_words && !strchr("/_-.", paths[at].bytes[paths[at].length - length - 1]);
    }
    if (parts_words)
      ending = length;
  }
  return ending;
}

static Text last_part(Text path) {
  size_t start = path.length;
  while (start > 0 && path.bytes[start - 1] != '/')
    start--;
  size_t end = start;
  while (end < path.length && end - start < LABEL_MOST_BYTES)
    utf8_next(path, &end);
  return end > start ? text_slice(path, start, end) : text_of("model");
}

// Adds the name, or else the first of `name-2`, `name-3` and so on that is free. `tried` has the
// last number that each name was given, since thousands of files may want the same one.
static const char *add_unique(Arena *arena, Names *names, Indices *tried, Text name) {
  uint32_t first = names_find(names, name);
  ARRAY_PUSH(arena, tried, 1);
  Text unique = name;
  while (names_find(names, unique) != NONE)
    unique = text_of(
        arena_format(arena, "%.*s-%u", (int)name.length, name.bytes, ++tried->items[first]));
  return names_get(names, names_add(arena, names, unique));
}

static void give_labels(Arena *arena, Merge *merge) {
  uint32_t count = (uint32_t)merge->files.count;
  Text *paths = ARENA_NEW(arena, Text, count);
  bool all_alike = true;
  for (uint32_t at = 0; at < count; at++) {
    paths[at] = bare_path(arena, merge->files.items[at].path);
    all_alike = all_alike && text_equal(paths[at], paths[0]);
  }
  size_t ending = all_alike ? 0 : common_ending(paths, count);
  Names labels = {0};
  Indices tried = {0};
  for (size_t at = 0; at < merge->contributors.count; at++) {
    Contributor *contributor = &merge->contributors.items[at];
    Text path = paths[contributor->files.items[0]];
    contributor->label =
        add_unique(arena, &labels, &tried, last_part(text_slice(path, 0, path.length - ending)));
  }
}

void merge_give_names(Arena *arena, Merge *merge) {
  give_labels(arena, merge);
  Names *states = &merge->named.names.states;
  Indices tried = {0};
  for (uint32_t at = 0; at < merge->contributors.count; at++) {
    const Contributor *contributor = &merge->contributors.items[at];
    for (size_t state = 0; state < contributor->states.count; state++) {
      if (merge->members[at].places[state] < names_count(states))
        continue;
      const char *name =
          names_get(&contributor->named->names.states, contributor->states.items[state]);
      if (merge->kind == MERGE_ONE_OF || names_find(states, text_of(name)) != NONE)
        name = arena_format(arena, "%s.%s", contributor->label, name);
      add_unique(arena, states, &tried, text_of(name));
    }
  }
}
