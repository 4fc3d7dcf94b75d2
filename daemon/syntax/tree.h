// The syntax tree of a `.nfsm` text: lines of tokens. Only white space lies between the tokens, so
// nothing is lost. The arena owns the tree, which borrows the text.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/array.h"
#include "base/buffer.h"
#include "syntax/diagnostic.h"
#include "syntax/span.h"

typedef enum {
  TOKEN_NAME, // Bare or quoted. In an answer or a test it takes in any values: `pay(50)`.
  TOKEN_ANY,  // `?`
  TOKEN_ARROW,
  TOKEN_COLON,
  TOKEN_SLASH,
  TOKEN_BAR,
  TOKEN_COMMA,
  TOKEN_COMMENT,
  TOKEN_INVALID,
  TOKEN_STAR, // Every state, or a product.
  TOKEN_STAY,
  TOKEN_NEVER,
  TOKEN_NUMBER,   // Only among values and in expressions. Elsewhere digits are a name.
  TOKEN_OPERATOR, // Such as `+`, `<=` or `&&`. `and`, `or` and `not` are keywords.
  TOKEN_EQUALS,
  TOKEN_RANGE, // `..`
  TOKEN_SEMICOLON,
  TOKEN_OPEN_ROUND,
  TOKEN_CLOSE_ROUND,
  TOKEN_OPEN_SQUARE,
  TOKEN_CLOSE_SQUARE,
  TOKEN_OPEN_CURLY,
  TOKEN_CLOSE_CURLY,
} TokenKind;

// What a name, `?`, `*`, `(stay)` or `(never)` stands for in its place.
typedef enum {
  ROLE_NONE,    // Also a name that an error before it leaves unexplained.
  ROLE_KEYWORD, // Also `else`, `and`, `yes`, `bool` and the like.
  ROLE_SOURCE,
  ROLE_TARGET,
  ROLE_STATE, // In `states` or `initial`, or a member of a group.
  ROLE_INPUT,
  ROLE_OUTPUT,
  ROLE_GROUP,    // The name that a `group` line declares.
  ROLE_DECLARED, // The name of a doubt, option, variable or parameter, where it is declared.
  ROLE_SYMBOL,   // A name among the values of one of those.
  ROLE_WORD,     // A name in an expression, or the variable of an assignment.
} Role;

typedef struct {
  Span span;
  TokenKind kind;
  Role role;
} Token;

typedef enum {
  LINE_COMMENT, // Nothing but a comment.
  LINE_TRANSITION,
  LINE_STATES,
  LINE_INPUTS,
  LINE_OUTPUTS,
  LINE_INITIAL,
  LINE_OTHERWISE,
  LINE_EXPECT,
  LINE_REJECT,
  LINE_TEST,
  LINE_DOUBT,
  LINE_OPTION,
  LINE_VAR,
  LINE_GROUP,
  LINE_OBSERVE,
  LINE_ASSUME,
  LINE_SKIP,
  LINE_UNKNOWN,
} LineKind;

static inline bool line_kind_declares(LineKind kind) {
  return kind == LINE_STATES || kind == LINE_INPUTS || kind == LINE_OUTPUTS;
}

// Each initial state counts as a transition of the start pair.
static inline bool line_kind_spells_transitions(LineKind kind) {
  return kind == LINE_TRANSITION || kind == LINE_INITIAL;
}

// It has steps with outputs. An `assume` line is an answer too, but has none.
static inline bool line_kind_answers(LineKind kind) {
  return kind == LINE_EXPECT || kind == LINE_REJECT;
}

static inline bool line_kind_has_steps(LineKind kind) {
  return line_kind_answers(kind) || kind == LINE_TEST || kind == LINE_SKIP;
}

typedef enum {
  TERM_NUMBER,
  TERM_TRUTH,
  TERM_WORD,
  // With one operand.
  TERM_NEGATE,
  TERM_NOT,
  // With two.
  TERM_TIMES,
  TERM_PLUS,
  TERM_MINUS,
  TERM_RANGE, // Only among declared values.
  TERM_LESS,
  TERM_AT_MOST,
  TERM_MORE,
  TERM_AT_LEAST,
  TERM_EQUAL,
  TERM_UNEQUAL,
  TERM_AND,
  TERM_OR,
} TermKind;

// An expression is a run of terms, each after its operands, and is known by the last: its root.
typedef struct {
  TermKind kind;
  uint32_t token; // The number, name or operator.
  uint32_t first; // Where the expression that it is the root of begins.
  int32_t value;  // Of a number, or 1 for `yes`.
  Span span;      // Of that expression, with any brackets around it.
} Term;

// The roots of a term's operands. A single operand is the right one.
static inline uint32_t term_right(uint32_t term) {
  return term - 1;
}

static inline uint32_t term_left(const Term *terms, uint32_t term) {
  return terms[term_right(term)].first - 1;
}

typedef enum {
  CLAUSE_GUARD,      // Its owner is the `[`. That of `[else]` has no expression.
  CLAUSE_ARGUMENT,   // Its owner is the output.
  CLAUSE_ASSIGNMENT, // Its owner is the variable, in braces or in its `var` line.
  CLAUSE_VALUE,      // One value or range of the owner, a declared name. `bool` has no expression.
} ClauseKind;

// An expression, and what it is for.
typedef struct {
  ClauseKind kind;
  uint32_t owner; // A token.
  uint32_t root;  // A term, or NONE.
  Span span;      // A guard's has its brackets, and an assignment's its variable.
} Clause;

// A line that is not blank, together with the lines that continue it.
typedef struct {
  LineKind kind;
  bool broken;         // It has a syntax error. The tokens before the error have their roles.
  Span span;           // From its first token to its last, without a comment at the end.
  Span whole;          // With its indentation, comment and line end.
  uint32_t first, end; // Its tokens.
  uint32_t number;     // Of its first line in the text, from 1.
  uint32_t first_clause, end_clause;
} Line;

typedef struct {
  Text text;
  const char *line_end; // The one that the text uses first, or "\n".
  ARRAY(Token) tokens;
  ARRAY(Line) lines;
  ARRAY(Term) terms;
  ARRAY(Clause) clauses;
} Tree;

enum {
  TEXT_MOST_BYTES = 16 << 20,
  NAME_MOST_BYTES = 4096,
  NUMBER_MOST = 1000000000,
  EXPRESSION_MOST_DEPTH = 100, // Of brackets, `not` and signs.
};

// Never fails: errors go to `diagnostics`. A text past the limit gives an empty tree.
Tree tree_parse(Arena *arena, Text text, Diagnostics *diagnostics);

// Whether a name without quotes would be read as something else in an expression.
bool is_expression_keyword(Text word);
// The keyword that this word may be a slip for, or NULL.
const char *tree_keyword_near(Text word);

// The name that a TOKEN_NAME spells, without quotes, escapes or spaces between its values. It may
// borrow from the text.
Text tree_name(Arena *arena, const Tree *tree, uint32_t token);
// The first token of this kind in the line, or NONE.
uint32_t tree_find(const Tree *tree, const Line *line, TokenKind kind);
// Where the lines end that follow the one at `first` with no blank line in between.
size_t tree_paragraph_end(const Tree *tree, size_t first);
// The line's guard, or NULL.
const Clause *tree_guard(const Tree *tree, const Line *line);
// The comment beside a line, or else the comment lines just above it, as one line without the `#`.
// It is empty if there is none.
Text tree_wording(Arena *arena, const Tree *tree, size_t line);
// Of an answer or a test.
size_t tree_count_steps(const Tree *tree, const Line *line);
