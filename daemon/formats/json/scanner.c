#include "formats/json/scanner.h"

#include "syntax/characters.h"

static bool is_blank(uint32_t character) {
  return character_is_space(character) || character_ends_line(character);
}

static void report_unexpected(const JsonScanner *scanner, Span span, const char *expected) {
  Importer *importer = json_importer(scanner);
  if (span.start == span.end) {
    importer_error(importer, span, "The text ends where it needs %s.", expected);
    return;
  }
  uint32_t character = utf8_next(scanner->text, &(size_t){span.start});
  const char *cause = "";
  if (character_is_curly_quote(character) || character == '\'')
    cause = " Curly or single quotes do not quote in JSON. Use straight double ones.";
  else if (character == '/')
    cause = " JSON has no comments.";
  importer_error(importer, span, "This should be %s, not %s.%s", expected,
                 importer_quote(importer, span_text(scanner->text, span)), cause);
}

static void report(const JsonScanner *scanner, JsonFault fault) {
  Importer *importer = json_importer(scanner);
  Span span = {fault.start, fault.end};
  switch (fault.kind) {
  case JSON_UNEXPECTED:
    report_unexpected(scanner, span, fault.expected);
    break;
  case JSON_LAST_COMMA:
    importer_error(importer, span, "JSON allows no comma after the last item. Delete it.");
    break;
  case JSON_OPEN_STRING:
    importer_error(importer, span,
                   "This string needs a straight `\"` before the end of its line, and an escape "
                   "for any control character.");
    break;
  case JSON_BAD_ESCAPE:
    importer_error(importer, span, "This escape gives no character. For a backslash, write two.");
    break;
  case JSON_TOO_DEEP:
    importer_error(importer, span, "Values may nest only %d deep.", JSON_MOST_SKIPPED_DEPTH);
    break;
  }
}

static const JsonDialect FILES = {.is_blank = is_blank, .report = report};

JsonScanner json_scanner_for(Importer *importer, Text text) {
  return (JsonScanner){&FILES, importer, importer->arena, .text = text};
}

Importer *json_importer(const JsonScanner *scanner) {
  return scanner->owner;
}

bool json_starts_object(Text text) {
  return json_peek(&(JsonScanner){&FILES, .text = text}) == '{';
}

static FoundName name_of(JsonScalar scalar) {
  return (FoundName){.text = scalar.text, .span = {scalar.start, scalar.end}};
}

bool json_next_member(JsonScanner *scanner, size_t index, FoundName *key) {
  JsonScalar scalar = {0};
  bool found = json_next_key(scanner, index, &scalar);
  *key = name_of(scalar);
  return found;
}

FoundName json_scan_name(JsonScanner *scanner) {
  return name_of(json_scan_scalar(scanner, "a name in double quotes"));
}
