#include "syntax/tree.h"

#include <string.h>

#include "syntax/characters.h"
#include "syntax/lexer.h"
#include "syntax/named.h"
#include "syntax/parse/parser.h"
#include "syntax/suggest.h"
#include "syntax/text.h"

static const struct {
  const char *word;
  LineKind kind;
  bool (*parse)(Parser *);
} KEYWORDS[] = {
    {"expect", LINE_EXPECT, parse_answer},    {"reject", LINE_REJECT, parse_answer},
    {"test", LINE_TEST, parse_test},          {"states", LINE_STATES, parse_states},
    {"inputs", LINE_INPUTS, parse_inputs},    {"outputs", LINE_OUTPUTS, parse_outputs},
    {"initial", LINE_INITIAL, parse_initial}, {"otherwise", LINE_OTHERWISE, parse_otherwise},
    {"doubt", LINE_DOUBT, parse_readings},    {"option", LINE_OPTION, parse_readings},
    {"var", LINE_VAR, parse_variable},        {"group", LINE_GROUP, parse_group},
    {"observe", LINE_OBSERVE, parse_observe}, {"assume", LINE_ASSUME, parse_assumption},
    {"skip", LINE_SKIP, parse_test},
};

const char *tree_keyword_near(Text word) {
  Arena scratch = {0};
  Names keywords = {0};
  for (size_t at = 0; at < LENGTH_OF(KEYWORDS); at++)
    names_add(&scratch, &keywords, text_of(KEYWORDS[at].word));
  uint32_t near = suggest_name(&keywords, word);
  arena_release(&scratch);
  return near == NONE ? NULL : KEYWORDS[near].word;
}

static bool fail_on_unknown_line(Parser *parser) {
  if (parser_at(parser, TOKEN_SLASH))
    return parser_fail(parser, "Unexpected `/`. A comment starts with `#`.");
  const char *advice = "";
  if (parser_at(parser, TOKEN_NAME) && parser->diagnostics->seen[CODE_SYNTAX] < SUGGESTIONS_MOST) {
    const char *keyword = tree_keyword_near(parser_text(parser));
    advice = keyword ? arena_format(parser->arena, " Did you mean `%s`?", keyword) : "";
  }
  if (!parser->line->broken && diagnostics_admit(parser->diagnostics, CODE_SYNTAX))
    parser_fail(
        parser,
        arena_format(parser->arena, "Expected a transition, " TRANSITION_FORM ", or a keyword.%s",
                     *advice ? advice
                             : " The keywords are `states`, `inputs`, `outputs`, `initial`, "
                               "`otherwise`, `doubt`, `option`, `var`, `group`, `observe`, "
                               "`assume`, `expect`, `reject`, `test` and `skip`."));
  parser->line->broken = true;
  return false;
}

static void parse_line(Parser *parser) {
  Line *line = parser->line;
  if (parser_at(parser, TOKEN_COMMENT)) {
    line->kind = LINE_COMMENT;
    return;
  }
  bool has_arrow = tree_find(parser->tree, line, TOKEN_ARROW) != NONE;
  for (size_t at = 0; !has_arrow && at < LENGTH_OF(KEYWORDS); at++) {
    if (parser_take_keyword(parser, KEYWORDS[at].word)) {
      line->kind = KEYWORDS[at].kind;
      KEYWORDS[at].parse(parser);
      return;
    }
  }
  // Without a keyword only a transition has a colon, so this one lacks its arrow.
  bool has_colon = tree_find(parser->tree, line, TOKEN_COLON) != NONE;
  if (has_arrow || (has_colon && !parser_at(parser, TOKEN_SLASH))) {
    line->kind = LINE_TRANSITION;
    parse_transition(parser);
  } else {
    line->kind = LINE_UNKNOWN;
    fail_on_unknown_line(parser);
  }
}

static bool has_line(const Tree *tree, LineKind kind) {
  for (size_t at = 0; at < tree->lines.count; at++)
    if (tree->lines.items[at].kind == kind)
      return true;
  return false;
}

// It takes the whole text to know whether a line may leave out its output.
static void require_outputs(Arena *arena, Tree *tree, Diagnostics *diagnostics) {
  for (Line *line = tree->lines.items; line < tree->lines.items + tree->lines.count; line++) {
    if (line->kind != LINE_TRANSITION || line->broken || tree_find(tree, line, TOKEN_SLASH) != NONE)
      continue;
    bool can_happen = false;
    Span last_input = line->span;
    for (const Token *token = tree->tokens.items + line->first;
         token < tree->tokens.items + line->end; token++) {
      can_happen |= token->role == ROLE_TARGET && token->kind != TOKEN_NEVER;
      last_input = token->role == ROLE_INPUT ? token->span : last_input;
    }
    line->broken = can_happen;
    if (can_happen)
      diagnostics_add(arena, diagnostics, CODE_SYNTAX, last_input, MISSING_OUTPUT);
  }
}

static const char *first_line_end(Text text) {
  for (size_t at = 0; at < text.length; at++) {
    if (text.bytes[at] == '\n')
      break;
    if (text.bytes[at] == '\r')
      return at + 1 < text.length && text.bytes[at + 1] == '\n' ? "\r\n" : "\r";
  }
  return "\n";
}

// Doubling would leave the outgrown arrays in the arena, so it guesses: a token for each word, and
// for each comma or slash between them.
static void reserve_room(Arena *arena, Tree *tree) {
  size_t tokens = 1;
  size_t lines = 1;
  bool in_word = false;
  bool in_comment = false;
  for (size_t at = 0; at < tree->text.length; at++) {
    uint8_t byte = (uint8_t)tree->text.bytes[at];
    bool is_mark = byte == ',' || byte == '/';
    tokens += !in_comment && byte > ' ' && (is_mark || !in_word);
    lines += byte == '\n' && (in_word || in_comment);
    in_word = byte == '\r' ? in_word : byte > ' ' && !is_mark;
    in_comment = byte == '#' || (in_comment && byte != '\n');
  }
  ARRAY_RESERVE(arena, &tree->tokens, tokens);
  ARRAY_RESERVE(arena, &tree->lines, lines);
}

Tree tree_parse(Arena *arena, Text text, Diagnostics *diagnostics) {
  Tree tree = {.text = text, .line_end = first_line_end(text)};
  if (text.length > TEXT_MOST_BYTES) {
    diagnostics_add(arena, diagnostics, CODE_LIMIT, (Span){0, 0},
                    "The text has %zu bytes, and the limit is %d MiB.", text.length,
                    TEXT_MOST_BYTES >> 20);
    return tree;
  }
  reserve_room(arena, &tree);
  Lexer lexer = {.arena = arena, .tree = &tree, .diagnostics = diagnostics};
  while (lexer.offset < text.length) {
    Line line = lexer_next_line(&lexer);
    if (line.first == line.end)
      continue;
    line.first_clause = (uint32_t)tree.clauses.count;
    parse_line(&(Parser){arena, &tree, diagnostics, &line, line.first, line.first, 0});
    line.end_clause = (uint32_t)tree.clauses.count;
    ARRAY_PUSH(arena, &tree.lines, line);
  }
  if (tree.lines.count && !has_line(&tree, LINE_OBSERVE))
    require_outputs(arena, &tree, diagnostics);
  return tree;
}

// The one spelling of a name with values: no spaces, and `yes` and `no` for `true` and `false`.
static Text with_plain_values(Arena *arena, Text spelled) {
  if (spelled.bytes[0] == '(')
    return text_of(NEVER_NAME);
  Buffer name = {.arena = arena};
  for (size_t start = 0, end = 0; start < spelled.length; start = end + 1) {
    for (end = start; !strchr("(,)", spelled.bytes[end]);)
      end++;
    Text part = text_trimmed(text_slice(spelled, start, end));
    if (start > 0 && (text_is(part, "true") || text_is(part, "false")))
      part = text_of(text_is(part, "true") ? "yes" : "no");
    buffer_add(&name, part);
    buffer_add_byte(&name, spelled.bytes[end]);
  }
  return buffer_text(&name);
}

Text tree_name(Arena *arena, const Tree *tree, uint32_t token) {
  Text spelled = span_text(tree->text, tree->tokens.items[token].span);
  if (spelled.bytes[0] != '"')
    return spelled.bytes[spelled.length - 1] == ')' ? with_plain_values(arena, spelled) : spelled;
  Text inner = text_slice(spelled, 1, spelled.length - 1);
  if (!memchr(inner.bytes, '\\', inner.length))
    return inner;
  Buffer name = {.arena = arena};
  for (size_t at = 0; at < inner.length; at++) {
    char byte = inner.bytes[at];
    if (byte == '\\') {
      const char *letters = ESCAPE_LETTERS;
      byte = ESCAPED_BYTES[strchr(letters, inner.bytes[++at]) - letters];
    }
    buffer_add_byte(&name, byte);
  }
  return buffer_text(&name);
}

uint32_t tree_find(const Tree *tree, const Line *line, TokenKind kind) {
  for (uint32_t token = line->first; token < line->end; token++)
    if (tree->tokens.items[token].kind == kind)
      return token;
  return NONE;
}

size_t tree_paragraph_end(const Tree *tree, size_t first) {
  const Line *lines = tree->lines.items;
  size_t end = first + 1;
  while (end < tree->lines.count && lines[end].whole.start == lines[end - 1].whole.end)
    end++;
  return end;
}

const Clause *tree_guard(const Tree *tree, const Line *line) {
  // Nothing that has an expression can come before a guard.
  bool has_guard = line->first_clause < line->end_clause &&
                   tree->clauses.items[line->first_clause].kind == CLAUSE_GUARD;
  return has_guard ? &tree->clauses.items[line->first_clause] : NULL;
}

static void add_comments(Buffer *wording, const Tree *tree, const Line *line) {
  for (uint32_t at = line->first; at < line->end; at++) {
    if (tree->tokens.items[at].kind != TOKEN_COMMENT)
      continue;
    Text comment = span_text(tree->text, tree->tokens.items[at].span);
    while (text_starts_with(comment, "#"))
      comment = text_from(comment, 1);
    comment = text_trimmed(comment);
    buffer_add_string(wording, wording->bytes.count && comment.length ? " " : "");
    buffer_add(wording, comment);
  }
}

Text tree_wording(Arena *arena, const Tree *tree, size_t line) {
  const Line *lines = tree->lines.items;
  Buffer wording = {.arena = arena};
  add_comments(&wording, tree, &lines[line]);
  size_t first = line;
  while (!wording.bytes.count && first > 0 && lines[first - 1].kind == LINE_COMMENT &&
         lines[first - 1].whole.end == lines[first].whole.start)
    first--;
  for (; first < line; first++)
    add_comments(&wording, tree, &lines[first]);
  return buffer_text(&wording);
}

size_t tree_count_steps(const Tree *tree, const Line *line) {
  size_t count = 0;
  for (uint32_t token = line->first; token < line->end; token++)
    count += tree->tokens.items[token].role == ROLE_INPUT;
  return count;
}
