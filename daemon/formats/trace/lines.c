// Traces as `expect` lines, with or without the keyword. The language's lexer gets a long line a
// piece at a time, so the grammar is a state machine here.

#include "formats/trace/readers.h"
#include "syntax/characters.h"
#include "syntax/lexer.h"
#include "syntax/text.h"

// A name is shorter even if each of its bytes is escaped.
enum { TOKEN_MOST_BYTES = 4 * NAME_MOST_BYTES };

static const char *const COMPLAINTS[] = {
    [AWAIT_INPUT] = "Expected a step: `input/output`.",
    [AWAIT_SLASH] = "Expected `/output` after each input. A trace is like `expect a/0 b/?`.",
    [AWAIT_OUTPUT] = "Expected an output, or `-` for none, or `?` to leave it unjudged.",
    [AWAIT_MORE] = "Expected another step, `input/output`, or the end of the line.",
};

static void fail(ExpectReader *reader, uint64_t line, const char *problem) {
  if (reader->problem.bytes.count)
    return;
  buffer_add_string(&reader->problem, problem);
  reader->problem_line = line;
}

static void end_trace(ExpectReader *reader, uint64_t line) {
  if (reader->awaited == AWAIT_TRACE)
    return;
  if (reader->comma_line)
    fail(reader, reader->comma_line,
         "The trace ends in a comma. Indent the line that continues it.");
  if (reader->awaited != AWAIT_MORE)
    fail(reader, line, COMPLAINTS[reader->awaited]);
  TraceEnd end = {.line = reader->line};
  if (reader->problem.bytes.count)
    end = (TraceEnd){.line = reader->problem_line, .problem = buffer_text(&reader->problem).bytes};
  reader->sink.end(reader->sink.context, &end);
  reader->awaited = AWAIT_TRACE;
  reader->comma_line = 0;
  reader->problem.bytes.count = 0;
}

// Returns whether the token is the keyword.
static bool start_trace(ExpectReader *reader, const Tree *tree, uint32_t token, uint64_t line) {
  Text word = span_text(tree->text, tree->tokens.items[token].span);
  bool is_input =
      token + 1 < tree->tokens.count && tree->tokens.items[token + 1].kind == TOKEN_SLASH;
  bool is_keyword = !is_input && text_is_word(word, "expect");
  reader->awaited = AWAIT_INPUT;
  reader->line = line;
  if (!is_keyword && reader->indented && reader->had_keyword)
    fail(reader, line, "To continue a trace, end the line before this one with a comma.");
  else
    reader->had_keyword = is_keyword;
  return is_keyword;
}

static void take_token(ExpectReader *reader, const Lexer *lexer, uint32_t token, uint64_t line) {
  TokenKind kind = lexer->tree->tokens.items[token].kind;
  Awaited awaited = reader->awaited;
  if (kind == TOKEN_INVALID) {
    fail(reader, line, lexer->diagnostics->items[0].message);
  } else if (kind == TOKEN_NAME && (awaited == AWAIT_INPUT || awaited == AWAIT_MORE)) {
    reader->input.bytes.count = 0;
    buffer_add(&reader->input, tree_name(lexer->arena, lexer->tree, token));
    reader->awaited = AWAIT_SLASH;
  } else if (kind == TOKEN_SLASH && awaited == AWAIT_SLASH) {
    reader->awaited = AWAIT_OUTPUT;
  } else if ((kind == TOKEN_NAME || kind == TOKEN_ANY) && awaited == AWAIT_OUTPUT) {
    TraceStep step = {.input = buffer_text(&reader->input), .line = line};
    if (kind == TOKEN_NAME)
      step.output = tree_name(lexer->arena, lexer->tree, token);
    reader->sink.step(reader->sink.context, &step);
    reader->awaited = AWAIT_MORE;
  } else if (kind == TOKEN_COMMA && awaited == AWAIT_MORE) {
    reader->awaited = AWAIT_INPUT;
  } else {
    fail(reader, line, COMPLAINTS[awaited]);
  }
}

// Takes the token if it is spelled so.
static bool take_word(const Tree *tree, uint32_t *at, const char *word) {
  bool fits = *at < tree->tokens.count &&
              text_is(span_text(tree->text, tree->tokens.items[*at].span), word);
  *at += fits;
  return fits;
}

// Takes a name or a number. Empty if there is none.
static Text take_value(const Lexer *lexer, uint32_t *at) {
  const Tree *tree = lexer->tree;
  bool negative = take_word(tree, at, "-");
  if (*at == tree->tokens.count)
    return (Text){0};
  Token token = tree->tokens.items[(*at)++];
  Text text = span_text(tree->text, token.span);
  if (token.kind == TOKEN_NUMBER)
    return text_of(
        arena_format(lexer->arena, "%s%.*s", negative ? "-" : "", (int)text.length, text.bytes));
  return token.kind == TOKEN_NAME && !negative ? tree_name(lexer->arena, tree, *at - 1) : (Text){0};
}

// Reads `[fast and not quiet and mode == eco]` from its bracket on. Returns its last token.
static uint32_t read_setting(ExpectReader *reader, const Lexer *lexer, uint32_t at, uint64_t line) {
  const Tree *tree = lexer->tree;
  bool sound = true;
  at++;
  do {
    bool negated = take_word(tree, &at, "not");
    Text name = take_value(lexer, &at);
    Text value = text_of(negated ? "no" : "yes");
    if (!negated && (take_word(tree, &at, "==") || take_word(tree, &at, "=")))
      value = take_value(lexer, &at);
    sound = name.length && value.length;
    if (sound)
      reader->sink.option(reader->sink.context, name, value, line);
  } while (sound && take_word(tree, &at, "and"));
  if (!sound || !take_word(tree, &at, "]"))
    fail(reader, line, "A trace has one setting, such as `[fast and not quiet and mode == eco]`.");
  return at - 1;
}

static bool opens_with_setting(const ExpectReader *reader, Text text) {
  Text content = text_trimmed(text);
  return reader->sink.option && reader->awaited == AWAIT_TRACE &&
         text_starts_with(content, "expect") &&
         text_starts_with(text_trimmed(text_from(content, sizeof "expect" - 1)), "[");
}

static size_t read_tokens(ExpectReader *reader, Text text, uint64_t line, bool whole) {
  Arena scratch = {0};
  Tree tree = {.text = text};
  Diagnostics diagnostics = {0};
  Lexer lexer = {.arena = &scratch,
                 .tree = &tree,
                 .diagnostics = &diagnostics,
                 .only_steps = !opens_with_setting(reader, text)};
  lexer_next_line(&lexer);
  size_t taken = text.length;
  for (uint32_t at = 0; at < tree.tokens.count; at++) {
    Token token = tree.tokens.items[at];
    if (token.kind == TOKEN_COMMENT) {
      reader->in_comment = true;
    } else if (at == 1 && token.kind == TOKEN_OPEN_SQUARE) {
      at = read_setting(reader, &lexer, at, line);
    } else if (!whole && token.span.end == text.length &&
               token.span.end - token.span.start <= TOKEN_MOST_BYTES) {
      taken = token.span.start;
    } else {
      bool is_keyword = reader->awaited == AWAIT_TRACE && start_trace(reader, &tree, at, line);
      reader->comma_line = token.kind == TOKEN_COMMA ? line : 0;
      if (!is_keyword && !reader->problem.bytes.count)
        take_token(reader, &lexer, at, line);
    }
  }
  arena_release(&scratch);
  return taken;
}

size_t expect_lines_read(ExpectReader *reader, Text text, uint64_t line, bool whole) {
  if (!reader->mid_line) {
    reader->indented = text.length > 0 && character_is_space(utf8_next(text, &(size_t){0}));
    if (!reader->indented)
      end_trace(reader, line - 1);
  }
  size_t taken = reader->in_comment ? text.length : read_tokens(reader, text, line, whole);
  reader->mid_line = !whole;
  reader->in_comment &= !whole;
  if (whole && !reader->comma_line)
    end_trace(reader, line);
  return taken;
}

void expect_lines_finish(ExpectReader *reader) {
  end_trace(reader, reader->line);
}
