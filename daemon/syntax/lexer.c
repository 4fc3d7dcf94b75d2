#include "syntax/lexer.h"

#include <string.h>

#include "syntax/characters.h"
#include "syntax/text.h"

static uint32_t decode_at(Text text, uint32_t offset, uint32_t *next) {
  size_t after = offset;
  uint32_t character = utf8_next(text, &after);
  *next = (uint32_t)after;
  return character;
}

// What lies past the last character reads as a line end.
static inline uint32_t character_at(const Lexer *lexer, uint32_t offset, uint32_t *next) {
  Text text = lexer->tree->text;
  if (offset >= text.length) {
    *next = offset;
    return '\n';
  }
  *next = offset + 1;
  uint32_t byte = (unsigned char)text.bytes[offset];
  return byte < 0x80 ? byte : decode_at(text, offset, next);
}

static uint32_t peek(const Lexer *lexer) {
  uint32_t next = 0;
  return character_at(lexer, lexer->offset, &next);
}

static uint32_t take(Lexer *lexer) {
  return character_at(lexer, lexer->offset, &lexer->offset);
}

static inline bool looking_at(const Lexer *lexer, const char *string) {
  Text text = lexer->tree->text;
  size_t length = strlen(string);
  return text.length - lexer->offset >= length &&
         memcmp(text.bytes + lexer->offset, string, length) == 0;
}

static inline bool take_string(Lexer *lexer, const char *string) {
  if (!looking_at(lexer, string))
    return false;
  lexer->offset += (uint32_t)strlen(string);
  return true;
}

static inline bool at_arrow(const Lexer *lexer) {
  return looking_at(lexer, "->") || looking_at(lexer, "-->");
}

// Reports the text from `start` to the lexer's place.
static void complain(Lexer *lexer, uint32_t start, const char *message) {
  diagnostics_add(lexer->arena, lexer->diagnostics, CODE_SYNTAX, (Span){start, lexer->offset}, "%s",
                  message);
}

static TokenKind name_within_limit(Lexer *lexer, uint32_t start, uint32_t length) {
  if (length <= NAME_MOST_BYTES)
    return TOKEN_NAME;
  diagnostics_add(lexer->arena, lexer->diagnostics, CODE_LIMIT, (Span){start, lexer->offset},
                  "This name has %u bytes. Shorten it to %d or fewer.", length, NAME_MOST_BYTES);
  return TOKEN_INVALID;
}

// Takes `(2, yes)`, if that is what comes next.
static bool take_values(Lexer *lexer) {
  Lexer ahead = *lexer;
  if (!take_string(&ahead, "(") || looking_at(&ahead, ")"))
    return false;
  for (uint32_t next = 0;
       next = peek(&ahead), character_is_bare(next) || next == ',' || next == ' ';)
    take(&ahead);
  if (!take_string(&ahead, ")"))
    return false;
  *lexer = ahead;
  return true;
}

// Most of a text is these, and they need no decoding.
static uint32_t skip_letters_and_digits(Text text, uint32_t offset) {
  for (; offset < text.length; offset++) {
    unsigned byte = (unsigned char)text.bytes[offset];
    if (byte - '0' > 9 && (byte | 0x20U) - 'a' > 25)
      break;
  }
  return offset;
}

static TokenKind scan_bare_name(Lexer *lexer) {
  uint32_t start = lexer->offset;
  lexer->offset = skip_letters_and_digits(lexer->tree->text, start);
  for (uint32_t next = 0;; lexer->offset = next) {
    uint32_t character = character_at(lexer, lexer->offset, &next);
    if (character <= ' ' || !character_is_bare(character) || (character == '-' && at_arrow(lexer)))
      break;
  }
  if (lexer->mode == LEX_STEPS)
    take_values(lexer);
  return name_within_limit(lexer, start, lexer->offset - start);
}

static TokenKind scan_word(Lexer *lexer) {
  uint32_t start = lexer->offset;
  bool has_letter = false;
  bool has_dot = false;
  while (character_is_in_word(peek(lexer)) && !looking_at(lexer, "..")) {
    uint32_t character = take(lexer);
    has_dot |= character == '.';
    has_letter |= character != '.' && (character < '0' || character > '9');
  }
  if (has_letter)
    return name_within_limit(lexer, start, lexer->offset - start);
  if (has_dot)
    complain(lexer, start,
             "Numbers are whole. Count in a smaller unit, and write a range as `0..3`.");
  return has_dot ? TOKEN_INVALID : TOKEN_NUMBER;
}

static const char NOT_UTF8[] = "This byte is not valid UTF-8. Save the file as UTF-8.";

// Takes one character or escape of a quoted name. Returns what is wrong with it, or NULL.
static const char *scan_quoted_character(Lexer *lexer) {
  uint32_t character = take(lexer);
  if (character == UTF8_INVALID)
    return NOT_UTF8;
  if (character == '\0')
    return "A name cannot hold a NUL character. Delete it.";
  if (character != '\\' || character_ends_line(peek(lexer)))
    return NULL;
  uint32_t letter = take(lexer);
  if (letter != '\0' && letter < 0x80 && strchr(ESCAPE_LETTERS, (int)letter))
    return NULL;
  return "Unknown escape. Write `\\\\` for a backslash; the others are `\\\"`, `\\n`, `\\r` and "
         "`\\t`.";
}

static TokenKind scan_quoted_name(Lexer *lexer) {
  uint32_t start = lexer->offset++;
  uint32_t length = 0;
  bool sound = true;
  while (!take_string(lexer, "\"")) {
    uint32_t at = lexer->offset;
    uint32_t character = peek(lexer);
    if (character_ends_line(character)) {
      complain(lexer, start, "This name has no closing quote. End it with a straight `\"`.");
      return TOKEN_INVALID;
    }
    const char *fault = scan_quoted_character(lexer);
    if (fault)
      complain(lexer, at, fault);
    sound = sound && !fault;
    length += character == '\\' ? 1 : lexer->offset - at;
  }
  if (length == 0)
    complain(lexer, start, "A name cannot be empty. For the output \"nothing\", write `-`.");
  return sound && length ? name_within_limit(lexer, start, length) : TOKEN_INVALID;
}

static bool is_quote(uint32_t character) {
  return character_is_curly_quote(character) || character == '\'' || character == '"';
}

// Takes the rest of a name whose opening quote is of the wrong kind, if the line closes it.
static void skip_to_closing_quote(Lexer *lexer) {
  uint32_t next = lexer->offset;
  for (uint32_t character = 0; !character_ends_line(character);) {
    character = character_at(lexer, next, &next);
    if (is_quote(character)) {
      lexer->offset = next;
      return;
    }
  }
}

// One error is enough for a word such as `send(a)`.
static void skip_rest_of_word(Lexer *lexer) {
  for (uint32_t character = peek(lexer);
       !character_ends_line(character) && !character_is_space(character) && !at_arrow(lexer) &&
       (character == '\0' || character >= 0x80 || !strchr(":/|,#\"", (int)character));
       character = peek(lexer))
    take(lexer);
}

static const char *stray_character_advice(Arena *arena, uint32_t character) {
  if (character == UTF8_INVALID)
    return NOT_UTF8;
  if (character_is_control(character))
    return arena_format(arena, "Stray control character U+%04X. Delete it.", character);
  if (character_is_curly_quote(character))
    return "A name with a curly quote in it goes in straight double quotes: `\"name\"`.";
  if (character == '>')
    return "Unexpected `>`. Write an arrow as `->`, with a plain hyphen, or put a name that holds "
           "`>` in double quotes.";
  if (character == ';')
    return "Unexpected `;`. Put each statement on a line of its own, with nothing to end it.";
  return arena_format(arena, "Unexpected `%c`. Put a name that holds it in double quotes.",
                      (char)character);
}

static TokenKind scan_mistake(Lexer *lexer, bool inside_word) {
  uint32_t start = lexer->offset;
  uint32_t character = take(lexer);
  if (character_is_arrow(character) || (character == '>' && !inside_word) ||
      (character == '=' && take_string(lexer, ">"))) {
    complain(lexer, start, "Write the arrow as `->`: a hyphen and a greater-than sign.");
  } else if (character == '[' && take_string(lexer, "*]")) {
    complain(lexer, start, "There is no `[*]` state. Name the first state in an `initial` line.");
  } else if (is_quote(character) && !inside_word) {
    skip_to_closing_quote(lexer);
    complain(lexer, start,
             character == '\''
                 ? "Single quotes do not quote a name. Use double quotes: `\"name\"`."
                 : "Curly quotes do not quote a name. Use straight ones: `\"name\"`.");
  } else {
    if (diagnostics_admit(lexer->diagnostics, CODE_SYNTAX))
      complain(lexer, start, stray_character_advice(lexer->arena, character));
    skip_rest_of_word(lexer);
  }
  return TOKEN_INVALID;
}

static TokenKind scan_comment(Lexer *lexer) {
  while (!character_ends_line(peek(lexer)))
    lexer->offset++;
  return TOKEN_COMMENT;
}

static TokenKind scan_punctuation(Lexer *lexer, TokenKind kind) {
  lexer->offset++;
  return kind;
}

static bool follows_name(const Lexer *lexer) {
  const Tree *tree = lexer->tree;
  const Token *last = tree->tokens.count ? &tree->tokens.items[tree->tokens.count - 1] : NULL;
  return last && last->kind == TOKEN_NAME && last->span.end == lexer->offset;
}

// Returns the first character after the spaces.
static inline uint32_t skip_spaces(Lexer *lexer) {
  Text text = lexer->tree->text;
  uint32_t offset = lexer->offset;
  while (offset < text.length && text.bytes[offset] == ' ')
    offset++;
  lexer->offset = offset;
  if (offset < text.length && (signed char)text.bytes[offset] > ' ')
    return (unsigned char)text.bytes[offset];
  for (uint32_t next = 0;; lexer->offset = next) {
    uint32_t character = character_at(lexer, lexer->offset, &next);
    if (!character_is_space(character))
      return character;
  }
}

static TokenKind scan_opening(Lexer *lexer, TokenKind kind) {
  lexer->open_brackets++;
  return scan_punctuation(lexer, kind);
}

static TokenKind scan_closing(Lexer *lexer, TokenKind kind) {
  lexer->open_brackets -= lexer->open_brackets > 0;
  return scan_punctuation(lexer, kind);
}

// Takes `(word)`, in any case and with any spaces, if that is what comes next.
static bool take_bracketed(Lexer *lexer, const char *word) {
  Lexer ahead = *lexer;
  take(&ahead);
  skip_spaces(&ahead);
  uint32_t start = ahead.offset;
  while (character_is_bare(peek(&ahead)))
    take(&ahead);
  if (!text_is_word(text_slice(lexer->tree->text, start, ahead.offset), word) ||
      skip_spaces(&ahead) != ')')
    return false;
  lexer->offset = ahead.offset + 1;
  return true;
}

static TokenKind scan_among_values(Lexer *lexer, uint32_t first) {
  static const struct {
    char sign[3];
    TokenKind kind;
  } SIGNS[] = {{"..", TOKEN_RANGE},    {"==", TOKEN_OPERATOR}, {"!=", TOKEN_OPERATOR},
               {"<=", TOKEN_OPERATOR}, {">=", TOKEN_OPERATOR}, {"&&", TOKEN_OPERATOR},
               {"<", TOKEN_OPERATOR},  {">", TOKEN_OPERATOR},  {"!", TOKEN_OPERATOR},
               {"+", TOKEN_OPERATOR},  {"-", TOKEN_OPERATOR},  {"=", TOKEN_EQUALS},
               {";", TOKEN_SEMICOLON}};
  for (size_t at = 0; at < LENGTH_OF(SIGNS); at++)
    if (first == (uint32_t)SIGNS[at].sign[0] && take_string(lexer, SIGNS[at].sign))
      return SIGNS[at].kind;
  switch (first) {
  case '(':
    return scan_opening(lexer, TOKEN_OPEN_ROUND);
  case ')':
    return scan_closing(lexer, TOKEN_CLOSE_ROUND);
  case ']':
    return scan_closing(lexer, TOKEN_CLOSE_SQUARE);
  case '}':
    return scan_closing(lexer, TOKEN_CLOSE_CURLY);
  default:
    if (character_is_in_word(first))
      return scan_word(lexer);
    if (first >= 0x80 || character_is_control(first) || is_quote(first))
      return scan_mistake(lexer, false);
    lexer->offset++;
    complain(lexer, lexer->offset - 1,
             "This sign has no place in an expression. The operators are `+ - *`, "
             "`== != < <= > >=`, `and`, `or` and `not`.");
    return TOKEN_INVALID;
  }
}

static TokenKind scan_round_bracket(Lexer *lexer) {
  bool alone = !follows_name(lexer);
  if (lexer->mode == LEX_STEPS)
    return alone && take_bracketed(lexer, "never") ? TOKEN_NAME : scan_mistake(lexer, !alone);
  if (alone && take_bracketed(lexer, "stay"))
    return TOKEN_STAY;
  if (alone && take_bracketed(lexer, "never"))
    return TOKEN_NEVER;
  return scan_opening(lexer, TOKEN_OPEN_ROUND);
}

static TokenKind scan_among_names(Lexer *lexer, uint32_t first) {
  if (character_is_bare(first))
    return scan_bare_name(lexer);
  if (first == '(')
    return scan_round_bracket(lexer);
  if (first == '[' && !looking_at(lexer, "[*]") && !lexer->only_steps)
    return scan_opening(lexer, TOKEN_OPEN_SQUARE);
  if (first == '{' && lexer->mode == LEX_NAMES)
    return scan_opening(lexer, TOKEN_OPEN_CURLY);
  if (first == '=' && lexer->mode == LEX_MEMBERS)
    return scan_punctuation(lexer, TOKEN_EQUALS);
  return scan_mistake(lexer, follows_name(lexer));
}

static TokenKind scan_token(Lexer *lexer, uint32_t first) {
  bool among_values = lexer->mode == LEX_VALUES || lexer->open_brackets > 0;
  switch (first) {
  case '#':
    return scan_comment(lexer);
  case '"':
    return scan_quoted_name(lexer);
  case '?':
    return scan_punctuation(lexer, TOKEN_ANY);
  case ':':
    return scan_punctuation(lexer, TOKEN_COLON);
  case '/':
    return scan_punctuation(lexer, TOKEN_SLASH);
  case '|':
    return among_values && take_string(lexer, "||") ? TOKEN_OPERATOR
                                                    : scan_punctuation(lexer, TOKEN_BAR);
  case '*':
    return among_values || !follows_name(lexer) ? scan_punctuation(lexer, TOKEN_STAR)
                                                : scan_mistake(lexer, true);
  case ',':
    return scan_punctuation(lexer, TOKEN_COMMA);
  default:
    if (first == '-' && (take_string(lexer, "->") || take_string(lexer, "-->")))
      return TOKEN_ARROW;
    return among_values ? scan_among_values(lexer, first) : scan_among_names(lexer, first);
  }
}

// The first word decides, unless what follows shows it to be the source of a transition.
static LexMode mode_after(const Lexer *lexer, Token first) {
  static const struct {
    const char *keyword;
    LexMode mode;
  } MODES[] = {{"expect", LEX_STEPS},  {"reject", LEX_STEPS},  {"test", LEX_STEPS},
               {"doubt", LEX_VALUES},  {"option", LEX_VALUES}, {"var", LEX_VALUES},
               {"group", LEX_MEMBERS}, {"skip", LEX_STEPS}};
  Lexer ahead = *lexer;
  if (skip_spaces(&ahead) == ',' || at_arrow(&ahead))
    return LEX_NAMES;
  Text word = span_text(lexer->tree->text, first.span);
  for (size_t at = 0; at < LENGTH_OF(MODES); at++)
    if (character_lower(word.bytes[0]) == MODES[at].keyword[0] &&
        text_is_word(word, MODES[at].keyword))
      return MODES[at].mode;
  return LEX_NAMES;
}

// Scans up to and including a line end. Leaves `last` on the latest token that is no comment.
static void scan_to_line_end(Lexer *lexer, Line *line, Token *last) {
  for (uint32_t first = 0; !character_ends_line(first = skip_spaces(lexer));) {
    Token token = {.span.start = lexer->offset};
    token.kind = scan_token(lexer, first);
    token.span.end = lexer->offset;
    ARRAY_PUSH(lexer->arena, &lexer->tree->tokens, token);
    if (lexer->tree->tokens.count == line->first + 1 && !lexer->only_steps)
      lexer->mode = mode_after(lexer, token);
    line->broken = line->broken || token.kind == TOKEN_INVALID;
    if (token.kind != TOKEN_COMMENT)
      *last = token;
  }
  if (!take_string(lexer, "\r\n"))
    take(lexer);
  lexer->line_number++;
}

static bool at_indented_text(const Lexer *lexer) {
  Lexer ahead = *lexer;
  return !character_ends_line(skip_spaces(&ahead)) && ahead.offset > lexer->offset;
}

Line lexer_next_line(Lexer *lexer) {
  Tree *tree = lexer->tree;
  // A byte-order mark belongs to no line, so edits to the first one leave it alone.
  if (lexer->offset == 0)
    take_string(lexer, "\xef\xbb\xbf");
  Line line = {.whole.start = lexer->offset,
               .first = (uint32_t)tree->tokens.count,
               .number = lexer->line_number + 1};
  Token last = {.kind = TOKEN_COMMENT};
  lexer->mode = lexer->only_steps ? LEX_STEPS : LEX_NAMES;
  lexer->open_brackets = 0;
  do
    scan_to_line_end(lexer, &line, &last);
  while (last.kind == TOKEN_COMMA && at_indented_text(lexer));
  line.whole.end = lexer->offset;
  line.end = (uint32_t)tree->tokens.count;
  if (line.end > line.first) {
    line.span = tree->tokens.items[line.first].span;
    if (last.kind != TOKEN_COMMENT)
      line.span.end = last.span.end;
  }
  return line;
}
