#include "protocol/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/json_scanner.h"
#include "base/utf8.h"

// cJSON ends strings at a NUL, so inside it a byte that UTF-8 never uses stands for one. Where
// that byte itself turns up, it is exchanged for another that is just as invalid.
static const char HIDDEN_NUL = '\xFF';
static const char OTHER_INVALID = '\xFE';

enum { ESCAPE_SIZE = 6 }; // \uXXXX

// A string on the heap, for cJSON to free.
static char *with_nuls_hidden(Text text) {
  char *string = memory_checked(malloc(text.length + 1));
  for (size_t at = 0; at < text.length; at++) {
    string[at] = text.bytes[at];
    if (string[at] == HIDDEN_NUL)
      string[at] = OTHER_INVALID;
    else if (string[at] == '\0')
      string[at] = HIDDEN_NUL;
  }
  string[text.length] = '\0';
  return string;
}

// cJSON's own constructors would copy the text once more.
static cJSON *new_text(int type, Text text) {
  cJSON *value = memory_checked(cJSON_CreateNull());
  value->type = type;
  value->valuestring = with_nuls_hidden(text);
  return value;
}

static cJSON *new_number(Text spelling) {
  char *string = with_nuls_hidden(spelling);
  cJSON *number = cJSON_CreateNumber(strtod(string, NULL));
  free(string);
  return number;
}

static bool has_leading_zero(Text number) {
  size_t first = number.bytes[0] == '-';
  return number.length > first + 1 && number.bytes[first] == '0' &&
         !strchr(".eE", number.bytes[first + 1]);
}

static cJSON *build_scalar(JsonScanner *scanner, bool is_id) {
  bool is_string = json_peek(scanner) == '"';
  JsonScalar scalar = json_scan_scalar(scanner, "a value");
  if (scanner->failed || (!is_string && has_leading_zero(scalar.text)))
    return NULL;
  if (is_id)
    return new_text(cJSON_Raw, text_slice(scanner->text, scalar.start, scalar.end));
  return is_string ? new_text(cJSON_String, scalar.text) : new_number(scalar.text);
}

static cJSON *build_literal(JsonScanner *scanner, char first) {
  json_skip_value(scanner);
  return first == 'n' ? cJSON_CreateNull() : cJSON_CreateBool(first == 't');
}

typedef struct {
  JsonScanner scanner;
  size_t values, most_values;
} TreeBuilder;

static cJSON *build(TreeBuilder *builder, unsigned depth, bool is_id);

// NOLINTNEXTLINE(misc-no-recursion): `build` bounds the depth.
static cJSON *build_container(TreeBuilder *builder, unsigned depth, bool is_object) {
  JsonScanner *scanner = &builder->scanner;
  cJSON *container = memory_checked(is_object ? cJSON_CreateObject() : cJSON_CreateArray());
  JsonScalar key = {0};
  for (size_t at = 0; is_object ? json_next_key(scanner, at, &key) : json_next_item(scanner, at);
       at++) {
    cJSON *item = build(builder, depth + 1, is_object && text_equal(key.text, text_of("id")));
    if (item && is_object)
      item->string = with_nuls_hidden(key.text);
    cJSON_AddItemToArray(container, item);
  }
  return container;
}

// If the scanner fails, the result is NULL or only a part of the value.
// NOLINTNEXTLINE(misc-no-recursion): it bounds the depth, as cJSON's recursion needs too.
static cJSON *build(TreeBuilder *builder, unsigned depth, bool is_id) {
  JsonScanner *scanner = &builder->scanner;
  char first = json_peek(scanner);
  bool has_room = ++builder->values <= builder->most_values;
  cJSON *value = NULL;
  if (has_room && (first == '{' || first == '['))
    value = depth < CJSON_NESTING_LIMIT ? build_container(builder, depth, first == '{') : NULL;
  else if (has_room && (first == 't' || first == 'f' || first == 'n'))
    value = build_literal(scanner, first);
  else if (has_room)
    value = build_scalar(scanner, is_id);
  scanner->failed |= !value;
  return value;
}

static bool is_blank(uint32_t character) {
  return character > '\0' && character <= ' ';
}

cJSON *json_parse_at_most(const char *data, size_t length, size_t most_values, bool *crowded) {
  static const JsonDialect MESSAGES = {.is_blank = is_blank, .mends_strings = true};
  Arena scratch = {0};
  Text text = {data, length};
  TreeBuilder builder = {{&MESSAGES, NULL, &scratch, text, .offset = utf8_mark_length(text)},
                         .most_values = most_values};
  cJSON *value = length < UINT32_MAX ? build(&builder, 0, false) : NULL;
  json_expect_end(&builder.scanner, "the end");
  arena_release(&scratch);
  *crowded = builder.values > most_values;
  if (!builder.scanner.failed)
    return value;
  cJSON_Delete(value);
  return NULL;
}

cJSON *json_parse(const char *data, size_t length) {
  return json_parse_at_most(data, length, SIZE_MAX, &(bool){false});
}

// NOLINTNEXTLINE(misc-no-recursion): parsing has bounded the depth.
size_t json_footprint(const cJSON *value) {
  size_t size = sizeof *value + (value->string ? strlen(value->string) : 0) +
                (value->valuestring ? strlen(value->valuestring) : 0);
  for (const cJSON *child = value->child; child; child = child->next)
    size += json_footprint(child);
  return size;
}

static void add_escape(Bytes *bytes, char byte) {
  unsigned unit = (unsigned char)byte < ' ' ? (unsigned char)byte : 0xFFFDU;
  char escape[ESCAPE_SIZE + 1];
  (void)snprintf(escape, sizeof escape, "\\u%04x", byte == HIDDEN_NUL ? 0 : unit);
  bytes_add_string(bytes, escape);
}

Bytes json_print(const cJSON *value) {
  char *printed = memory_checked(cJSON_PrintUnformatted(value));
  size_t length = strlen(printed);
  Bytes result = {0};
  size_t copied = 0;
  for (size_t at = 0; at < length;) {
    size_t start = at;
    uint32_t character = utf8_next((Text){printed, length}, &at);
    if (character >= ' ' && character != UTF8_INVALID)
      continue;
    bytes_add(&result, printed + copied, start - copied);
    add_escape(&result, printed[start]);
    copied = at;
  }
  bytes_add(&result, printed + copied, length - copied);
  cJSON_free(printed);
  return result;
}

cJSON *json_string(const char *data, size_t length) {
  return new_text(cJSON_String, (Text){data, length});
}

Bytes json_bytes(const cJSON *string) {
  Bytes bytes = {0};
  bytes_add_string(&bytes, string->valuestring);
  for (size_t at = 0; at < bytes.length; at++)
    if (bytes.data[at] == HIDDEN_NUL)
      bytes.data[at] = '\0';
  return bytes;
}

static const cJSON *member(const cJSON *object, const char *name, size_t length) {
  for (const cJSON *child = cJSON_IsObject(object) ? object->child : NULL; child;
       child = child->next)
    if (strncmp(child->string, name, length) == 0 && child->string[length] == '\0')
      return cJSON_IsNull(child) ? NULL : child;
  return NULL;
}

const cJSON *json_get(const cJSON *object, const char *path) {
  for (const char *dot; (dot = strchr(path, '.')); path = dot + 1)
    object = member(object, path, (size_t)(dot - path));
  return member(object, path, strlen(path));
}

const char *json_get_string(const cJSON *object, const char *path) {
  return cJSON_GetStringValue(json_get(object, path));
}

bool json_integer(const cJSON *value, int64_t least, int64_t most, int64_t *integer) {
  if (!cJSON_IsNumber(value))
    return false;
  double number = value->valuedouble;
  if (!(number >= (double)least && number <= (double)most) || (double)(int64_t)number != number)
    return false;
  *integer = (int64_t)number;
  return true;
}

void json_set(cJSON *object, const char *name, cJSON *value) {
  cJSON_AddItemToObjectCS(object, name, value ? value : cJSON_CreateNull());
}

cJSON *json_object_of(const char *name, cJSON *value) {
  cJSON *object = cJSON_CreateObject();
  json_set(object, name, value);
  return object;
}

cJSON *json_array_of(cJSON *item) {
  cJSON *array = cJSON_CreateArray();
  cJSON_AddItemToArray(array, item);
  return array;
}
