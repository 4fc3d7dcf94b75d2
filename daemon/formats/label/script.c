#include "formats/label/script.h"

#include <string.h>

#include "formats/label/brackets.h"
#include "syntax/characters.h"
#include "syntax/text.h"

enum { SCRIPT_MOST_TOKENS = 48 };

typedef enum { PIECE_END, PIECE_WORD, PIECE_STRING, PIECE_MARK } PieceKind;

typedef struct {
  Arena *arena;
  Text rest, token;
  PieceKind kind;
  size_t count;
} Scanner;

static size_t mark_length(Text text) {
  static const char *const MARKS[] = {
      "===", "!==", "<<=", ">>=", "||=", "&&=", "==", "!=", "<>", "<=", ">=", "&&", "||", "++",
      "--",  "+=",  "-=",  "*=",  "/=",  "%=",  "|=", "&=", "^=", ":=", "=>", "≤",  "≥",  "≠"};
  for (size_t at = 0; at < LENGTH_OF(MARKS); at++)
    if (*MARKS[at] == *text.bytes && text_starts_with(text, MARKS[at]))
      return strlen(MARKS[at]);
  return 0;
}

static size_t word_length(Text text) {
  size_t length = 0;
  for (size_t at = 0; at < text.length && !mark_length(text_from(text, at)); length = at)
    if (!character_is_in_word(utf8_next(text, &at)))
      break;
  return length;
}

static size_t string_length(Text text) {
  if (*text.bytes != '"' && *text.bytes != '\'')
    return 0;
  const char *close = memchr(text.bytes + 1, *text.bytes, text.length - 1);
  return close ? (size_t)(close - text.bytes) + 1 : 0;
}

static void advance(Scanner *scanner) {
  Text rest = text_trimmed(scanner->rest);
  size_t length = 0;
  if (rest.length == 0) {
    scanner->kind = PIECE_END;
  } else if (string_length(rest)) {
    scanner->kind = PIECE_STRING;
    length = string_length(rest);
  } else if (word_length(rest)) {
    scanner->kind = PIECE_WORD;
    length = word_length(rest);
  } else {
    scanner->kind = PIECE_MARK;
    length = mark_length(rest) ? mark_length(rest) : 1;
  }
  scanner->token = text_slice(rest, 0, length);
  scanner->rest = text_from(rest, length);
  scanner->count++;
}

static Scanner scanner_of(Arena *arena, Text text) {
  Scanner scanner = {.arena = arena, .rest = text};
  advance(&scanner);
  return scanner;
}

// Whether the token is one of these, which spaces separate.
static bool is_at(const Scanner *scanner, const char *spellings) {
  Text token = scanner->token;
  for (size_t length; *spellings; spellings += length + (spellings[length] == ' ')) {
    length = strcspn(spellings, " ");
    size_t same = 0;
    while (same < length && length == token.length &&
           character_lower(token.bytes[same]) == spellings[same])
      same++;
    if (same == length)
      return true;
  }
  return false;
}

static bool accept(Scanner *scanner, const char *spellings) {
  bool found = is_at(scanner, spellings);
  if (found)
    advance(scanner);
  return found;
}

Text script_name(Text word) {
  static const char *const OWNERS[] = {"context.", "ctx.", "this.", "self.", "global."};
  for (size_t at = 0; at < LENGTH_OF(OWNERS); at++)
    if (text_starts_with(word, OWNERS[at]) && word.length > strlen(OWNERS[at]))
      word = text_from(word, strlen(OWNERS[at]));
  return word;
}

static const ScriptTerm *new_term(Arena *arena, ScriptTerm term) {
  return ARENA_COPY(arena, &term, 1);
}

static const ScriptTerm *joined(Arena *arena, ScriptTermKind kind, const ScriptTerm *left,
                                const ScriptTerm *right) {
  return left && right ? new_term(arena, (ScriptTerm){.kind = kind, .left = left, .right = right})
                       : NULL;
}

// A leading zero may mean octal.
static const ScriptTerm *number_of(Arena *arena, Text digits) {
  int64_t number = 0;
  for (size_t at = 0; at < digits.length; at++) {
    number = number * 10 + (digits.bytes[at] - '0');
    if (digits.bytes[at] < '0' || digits.bytes[at] > '9' || number > SCRIPT_MOST_NUMBER ||
        (at > 0 && digits.bytes[0] == '0'))
      return NULL;
  }
  return new_term(arena, (ScriptTerm){.kind = SCRIPT_NUMBER, .number = number});
}

static const ScriptTerm *read_leaf(Scanner *scanner) {
  Scanner leaf = *scanner;
  Text token = leaf.token;
  advance(scanner);
  if (leaf.kind == PIECE_STRING && token.length > 2 && !memchr(token.bytes, '\\', token.length))
    return new_term(leaf.arena, (ScriptTerm){.kind = SCRIPT_STRING,
                                             .text = text_slice(token, 1, token.length - 1)});
  if (leaf.kind != PIECE_WORD)
    return NULL;
  if (*token.bytes >= '0' && *token.bytes <= '9')
    return number_of(leaf.arena, token);
  if (is_at(&leaf, "true false yes no"))
    return new_term(leaf.arena,
                    (ScriptTerm){.kind = SCRIPT_TRUTH, .number = is_at(&leaf, "true yes")});
  return new_term(leaf.arena, (ScriptTerm){.kind = SCRIPT_WORD, .text = script_name(token)});
}

enum { LEVEL_OR, LEVEL_AND, LEVEL_COMPARISON, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_VALUE };

static const struct {
  const char *spellings;
  ScriptTermKind kind;
  int level;
} OPERATORS[] = {
    {"|| or", SCRIPT_OR, LEVEL_OR},
    {"&& and", SCRIPT_AND, LEVEL_AND},
    {"== === =", SCRIPT_EQUAL, LEVEL_COMPARISON},
    {"!= !== <> ≠", SCRIPT_UNEQUAL, LEVEL_COMPARISON},
    {"<", SCRIPT_LESS, LEVEL_COMPARISON},
    {"<= ≤", SCRIPT_AT_MOST, LEVEL_COMPARISON},
    {">", SCRIPT_MORE, LEVEL_COMPARISON},
    {">= ≥", SCRIPT_AT_LEAST, LEVEL_COMPARISON},
    {"+", SCRIPT_PLUS, LEVEL_SUM},
    {"-", SCRIPT_MINUS, LEVEL_SUM},
    {"*", SCRIPT_TIMES, LEVEL_PRODUCT},
};

// NOLINTBEGIN(misc-no-recursion): each level of nesting takes a token, up to SCRIPT_MOST_TOKENS.
static const ScriptTerm *read_level(Scanner *scanner, int level);

static const ScriptTerm *read_value(Scanner *scanner) {
  Arena *arena = scanner->arena;
  if (scanner->count > SCRIPT_MOST_TOKENS)
    return NULL;
  if (accept(scanner, "(")) {
    const ScriptTerm *inner = read_level(scanner, LEVEL_OR);
    return accept(scanner, ")") ? inner : NULL;
  }
  if (accept(scanner, "-")) {
    const ScriptTerm *value = read_value(scanner);
    if (value && value->kind == SCRIPT_NUMBER)
      return new_term(arena, (ScriptTerm){.kind = SCRIPT_NUMBER, .number = -value->number});
    return joined(arena, SCRIPT_MINUS, number_of(arena, text_of("0")), value);
  }
  int level = is_at(scanner, "not") ? LEVEL_COMPARISON : LEVEL_VALUE;
  if (!accept(scanner, "! not"))
    return read_leaf(scanner);
  const ScriptTerm *denied = read_level(scanner, level);
  return denied ? new_term(arena, (ScriptTerm){.kind = SCRIPT_NOT, .left = denied}) : NULL;
}

static const ScriptTerm *read_level(Scanner *scanner, int level) {
  if (level == LEVEL_VALUE)
    return read_value(scanner);
  const ScriptTerm *term = read_level(scanner, level + 1);
  for (size_t at = 0; term && at < LENGTH_OF(OPERATORS);) {
    if (OPERATORS[at].level != level || !accept(scanner, OPERATORS[at].spellings)) {
      at++;
      continue;
    }
    term = joined(scanner->arena, OPERATORS[at].kind, term, read_level(scanner, level + 1));
    if (level == LEVEL_COMPARISON) // Languages disagree on `a < b < c`.
      break;
    at = 0;
  }
  return term;
}
// NOLINTEND(misc-no-recursion)

const ScriptTerm *script_term(Arena *arena, Text text) {
  Scanner scanner = scanner_of(arena, text);
  const ScriptTerm *term = read_level(&scanner, LEVEL_OR);
  return scanner.kind == PIECE_END ? term : NULL;
}

static void add_part(Arena *arena, ScriptParts *parts, Text part) {
  part = text_trimmed(part);
  if (part.length > 0)
    ARRAY_PUSH(arena, parts, part);
}

ScriptParts script_conjuncts(Arena *arena, Text guard) {
  ScriptParts parts = {0};
  size_t start = 0, depth = 0;
  for (Scanner scanner = scanner_of(arena, guard); scanner.kind != PIECE_END; advance(&scanner)) {
    depth += is_at(&scanner, "( [ {");
    depth -= depth > 0 && is_at(&scanner, ") ] }");
    if (depth == 0 && is_at(&scanner, "|| or ? =>")) {
      parts.count = start = 0;
      break;
    }
    if (depth == 0 && is_at(&scanner, "&& and")) {
      size_t end = (size_t)(scanner.token.bytes - guard.bytes);
      add_part(arena, &parts, text_slice(guard, start, end));
      start = end + scanner.token.length;
    }
  }
  add_part(arena, &parts, text_from(guard, start));
  return parts;
}

static bool has_control_flow(Text code) {
  for (Scanner scanner = scanner_of(NULL, code); scanner.kind != PIECE_END; advance(&scanner))
    if (is_at(&scanner, "if else while for switch return"))
      return true;
  return false;
}

ScriptParts script_statements(Arena *arena, Text code) {
  ScriptParts parts = {0};
  const char *separators = has_control_flow(code) ? "" : ";,\n";
  BracketScanner outside = {.text = code};
  for (size_t start = 0; start < code.length; start = outside.at)
    add_part(arena, &parts, text_slice(code, start, outside_next(&outside, separators)));
  return parts;
}

// The value that the statement gives the name, if it does nothing else.
static const ScriptTerm *value_assigned(Arena *arena, Text statement) {
  Scanner scanner = scanner_of(arena, statement);
  accept(&scanner, "var let const int bool set");
  Scanner change = scanner;
  bool is_prefix = accept(&scanner, "++ --");
  const ScriptTerm *name = read_leaf(&scanner);
  if (!is_prefix) {
    change = scanner;
    advance(&scanner);
  }
  ScriptTermKind kind = is_at(&change, "++ +=") ? SCRIPT_PLUS : SCRIPT_MINUS;
  if (is_at(&change, "*="))
    kind = SCRIPT_TIMES;
  if (is_at(&change, "++ --"))
    return scanner.kind == PIECE_END ? joined(arena, kind, name, number_of(arena, text_of("1")))
                                     : NULL;
  if (!is_at(&change, "= := += -= *="))
    return NULL;
  const ScriptTerm *value = script_term(arena, change.rest);
  return is_at(&change, "= :=") ? value : joined(arena, kind, name, value);
}

ScriptAssignments script_assignments(Arena *arena, Text statement) {
  ScriptAssignments found = {0};
  Scanner before = {0};
  for (Scanner scanner = scanner_of(arena, statement); scanner.kind != PIECE_END;
       advance(&scanner)) {
    if (before.kind == PIECE_WORD &&
        is_at(&scanner, "= := += -= *= /= %= |= &= ^= <<= >>= ||= &&= ++ --"))
      ARRAY_PUSH(arena, &found, (ScriptAssignment){.name = script_name(before.token)});
    else if (scanner.kind == PIECE_WORD && is_at(&before, "++ --"))
      ARRAY_PUSH(arena, &found, (ScriptAssignment){.name = script_name(scanner.token)});
    before = scanner;
  }
  if (found.count == 1)
    found.items[0].value = value_assigned(arena, statement);
  return found;
}
