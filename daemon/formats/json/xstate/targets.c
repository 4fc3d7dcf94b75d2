// Finding states by their ids and paths.
#include "formats/json/xstate/reader.h"
#include "syntax/text.h"
#include "syntax/tree.h"

static Text path_key(Arena *arena, uint32_t parent, Text name) {
  Buffer key = {.arena = arena};
  buffer_format(&key, "%u ", parent);
  buffer_add(&key, name);
  return buffer_text(&key);
}

void xstate_register(XstateReader *reader, uint32_t node, Text id) {
  Arena *arena = reader->importer->arena;
  const ChartNode *child = node == reader->root ? NULL : &reader->importer->chart.nodes.items[node];
  if (child && names_add(arena, &reader->paths, path_key(arena, child->parent, child->name.text)) ==
                   reader->path_nodes.count)
    ARRAY_PUSH(arena, &reader->path_nodes, node);
  if (!id.length)
    return;
  uint32_t number = names_add(arena, &reader->ids, id);
  if (number == reader->id_nodes.count) {
    ARRAY_PUSH(arena, &reader->id_nodes, node);
    return;
  }
  reader->id_nodes.items[number] = node;
  importer_warn(reader->importer, reader->importer->chart.nodes.items[node].name.span,
                "An earlier state also has the id %s, which is taken to mean this one.",
                importer_quote(reader->importer, id));
}

// Takes the first name off a path. A backslash keeps a dot in the name.
static Text next_name(Arena *arena, Text *path) {
  Buffer name = {.arena = arena};
  size_t at = 0;
  for (; at < path->length && path->bytes[at] != '.'; at++) {
    at += path->bytes[at] == '\\' && at + 1 < path->length;
    buffer_add_byte(&name, path->bytes[at]);
  }
  *path = text_from(*path, at + (at < path->length));
  return buffer_text(&name);
}

static bool descend(const XstateReader *reader, Arena *scratch, Text path, uint32_t *node) {
  uint32_t whole = names_find(&reader->paths, path_key(scratch, *node, path));
  if (whole != NONE)
    *node = reader->path_nodes.items[whole];
  while (whole == NONE && path.length) {
    uint32_t child =
        names_find(&reader->paths, path_key(scratch, *node, next_name(scratch, &path)));
    if (child == NONE)
      return false;
    *node = reader->path_nodes.items[child];
  }
  return true;
}

// An id may itself hold dots, so the longest is tried first.
static bool find_by_id(const XstateReader *reader, Arena *scratch, Text path, uint32_t *node) {
  for (size_t end = path.length < NAME_MOST_BYTES ? path.length : NAME_MOST_BYTES; end > 0; end--) {
    if (end < path.length && path.bytes[end] != '.')
      continue;
    Text id = text_slice(path, 0, end);
    uint32_t number = names_find(&reader->ids, id);
    if (number == NONE) {
      Text rest = id, unescaped = next_name(scratch, &rest);
      number = rest.length ? NONE : names_find(&reader->ids, unescaped);
    }
    if (number != NONE) {
      *node = reader->id_nodes.items[number];
      return descend(reader, scratch, text_from(path, end + (end < path.length)), node);
    }
  }
  return false;
}

bool xstate_find(XstateReader *reader, uint32_t source, uint32_t scope, FoundName target,
                 uint32_t *found) {
  Arena scratch = {0};
  bool is_child = text_starts_with(target.text, ".");
  *found = is_child ? source : scope;
  bool exists = text_starts_with(target.text, "#")
                    ? find_by_id(reader, &scratch, text_from(target.text, 1), found)
                    : descend(reader, &scratch, text_from(target.text, is_child), found);
  arena_release(&scratch);
  if (!exists)
    importer_error(reader->importer, target.span,
                   "No state is %s from here. Write `sibling`, `.child` or `#id`.",
                   importer_quote(reader->importer, target.text));
  return exists;
}
