#include "formats/json/value.h"

#include "syntax/text.h"

static JsonKind kind_of(char first) {
  switch (first) {
  case '{':
    return JSON_OBJECT;
  case '[':
    return JSON_ARRAY;
  case '"':
    return JSON_STRING;
  case 't':
    return JSON_TRUE;
  case 'f':
    return JSON_FALSE;
  case 'n':
    return JSON_NULL;
  default:
    return JSON_NUMBER;
  }
}

JsonValue json_value(JsonScanner *scanner) {
  JsonValue value = {.kind = kind_of(json_peek(scanner))};
  value.start = *scanner;
  json_skip_value(scanner);
  value.span = (Span){value.start.offset, scanner->offset};
  return value;
}

JsonValues json_members(JsonValue object) {
  Importer *importer = json_importer(&object.start);
  JsonValues members = {0};
  Arena scratch = {0};
  Names keys = {0};
  FoundName key;
  for (size_t at = 0; json_is_given(object) && json_next_member(&object.start, at, &key); at++) {
    JsonValue member = json_value(&object.start);
    member.key = key;
    if (names_add(&scratch, &keys, key.text) == members.count)
      ARRAY_PUSH(importer->arena, &members, member);
    else
      importer_error(importer, key.span, "This object has %s twice. Keep one.",
                     importer_quote(importer, key.text));
  }
  arena_release(&scratch);
  return members;
}

JsonValues json_items(JsonValue list) {
  JsonValues items = {0};
  if (list.kind != JSON_ARRAY && json_is_given(list))
    ARRAY_PUSH(list.start.arena, &items, list);
  for (size_t at = 0; list.kind == JSON_ARRAY && json_next_item(&list.start, at); at++) {
    JsonValue item = json_value(&list.start);
    ARRAY_PUSH(list.start.arena, &items, item);
  }
  return items;
}

JsonValue json_member(const JsonValues *members, const char *key) {
  for (size_t at = 0; at < members->count; at++)
    if (text_is(members->items[at].key.text, key))
      return members->items[at];
  return (JsonValue){0};
}

JsonValue json_either(const JsonValues *members, const char *key, const char *other_key) {
  JsonValue value = json_member(members, key);
  return json_is_given(value) ? value : json_member(members, other_key);
}

FoundName json_name(JsonValue value) {
  return json_is_given(value) ? json_scan_name(&value.start)
                              : (FoundName){.text = text_of(""), .span = value.span};
}

Text json_spelling(JsonValue value) {
  return span_text(value.start.text, value.span);
}
