// What a text says, in its own terms: names resolved, types checked, and lines spelled out into the
// alternatives between which a candidate chooses. The arena owns it, and it borrows the tree.
//
// Editing, fixes and the diagram work on this. For a flat model it mirrors the machine: cases are
// numbered like pairs, and alternatives like transitions.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "syntax/named.h"
#include "syntax/tree.h"

enum {
  DOUBT_MOST_READINGS = 10000,
  OPTIONS_MOST_DECLARED = 32,
  SETTINGS_MOST = 4096,
  INSTANCES_MOST = 200000, // Of the inputs with parameters, in all.
};

// Distinct values of one type, in the order of writing. A truth is 0 or 1, and a symbol is the
// number of its word.
typedef struct {
  Type type;
  uint32_t count;
  int64_t low, high;
  const int64_t *listed; // NULL if they are just those from `low` to `high`.
} Domain;

static inline int64_t domain_value(const Domain *domain, uint32_t rank) {
  return domain->listed ? domain->listed[rank] : domain->low + rank;
}

// The value's rank, or NONE.
uint32_t domain_rank(const Domain *domain, int64_t value);

typedef enum { WORD_DOUBT, WORD_OPTION, WORD_VARIABLE, WORD_PARAMETER, WORD_SYMBOL } WordKind;

// A name that expressions can use. Parameters of one name are one word, whatever their inputs.
typedef struct {
  WordKind kind;
  uint32_t rank;        // Among the doubts, the options or the variables.
  uint32_t token, line; // Where it is first declared.
  Domain domain;        // For a parameter, that of its first declaration.
  uint32_t initial;     // A variable's clause for its initial value, or NONE.
} Word;

typedef struct {
  uint32_t word, token;
  Domain domain;
} Parameter;

typedef struct {
  ARRAY(Parameter) parameters;
  // Its instances are the machine's inputs from here on. The last parameter changes fastest.
  uint32_t first_instance, instance_count;
} Signature;

// Targets that are no place.
#define TARGET_STAY (NONE - 1)
#define TARGET_NEVER (NONE - 2)

// A scope and an input with one set of enabled lines: one choice of a candidate. An implied case
// stands for what no line covers in a state. The last case is that of the initial state.
typedef struct {
  uint32_t scope, input; // Both NONE for the initial state.
  uint32_t first, end;   // Its alternatives.
  Indices lines;         // Ascending. There are none in an implied case.
} Case;

// Alternatives that are written alike are one. Its number is that of the machine's pick.
typedef struct {
  uint32_t choice;        // Its case.
  uint32_t target;        // A place, TARGET_STAY or TARGET_NEVER.
  uint32_t output;        // A written one. `-` if none is written.
  uint32_t first_mention; // NONE if it is implied.
} Alternative;

// One combination of a line's lists, in one of the cases that have the line.
typedef struct {
  uint32_t alternative, line;
  // The tokens of its parts. An initial state has only a target. The output is NONE if the line has
  // none, and for `(never)`.
  uint32_t source, target, input, output;
} Mention;

typedef enum { OTHERWISE_WARN, OTHERWISE_IGNORE, OTHERWISE_NEVER } Otherwise;

typedef struct {
  const Tree *tree;
  bool has_rules; // It uses something that a flat model does not.
  bool has_never; // It has `(never)` or `otherwise never`.
  bool observes_state;
  Otherwise otherwise;

  // The written names: inputs and outputs without values. `states` has the places: first the
  // states, then the groups. A scope is a place, or else `*`, which has the next number.
  Vocabulary names;
  uint32_t state_count;
  bool states_declared, inputs_declared, outputs_declared;
  bool silent_declared;    // So `?` includes `-`.
  Indices any_outputs;     // What `?` stands for. It leaves out those that always have values.
  const uint32_t *parents; // For each place, the scope around it.
  const uint32_t *entries; // For each place, the state that it means as a target.

  Names word_names;
  ARRAY(Word) words;
  Indices doubts, options, variables; // Their words, in the order of the text.
  const Signature *signatures;        // For each written input.
  Names instances;                    // The machine's inputs.

  // For each token, its place, input, output or word, by its role. NONE if it has none, as for `?`,
  // `(stay)` and an unknown name. `*` has its scope. A step of an answer has the written input or
  // output within its name.
  const uint32_t *meanings;
  const bool *faulty; // For each line: it has an error, or a name that another's error hides.

  // The rest is set only if the text has no errors but in answers and tests.
  ARRAY(Case) cases; // By scope and input, with a state's implied case after its own.
  ARRAY(Alternative) alternatives;
  ARRAY(Mention) mentions; // In the order of the text. A line whose guard never holds has none.
  // For each cell, and one more: where its cases begin, and where its lines do in `scope_lines`.
  const uint32_t *first_case, *first_scope_line, *scope_lines;
} Specification;

static inline uint32_t spec_any_scope(const Specification *spec) {
  return names_count(&spec->names.states);
}

// The scope that is tried after this one, or NONE after `*`.
static inline uint32_t spec_outer_scope(const Specification *spec, uint32_t scope) {
  return scope == spec_any_scope(spec) ? NONE : spec->parents[scope];
}

// A cell is a scope with an input.
static inline uint32_t spec_cell(const Specification *spec, uint32_t scope, uint32_t input) {
  return scope * names_count(&spec->names.inputs) + input;
}

// The cell's case with just these lines, which must be one.
uint32_t spec_find_case(const Specification *spec, uint32_t cell, const Indices *lines);
// The state's implied case for the input, or NONE if its scopes always have an enabled line.
uint32_t spec_implied_case(const Specification *spec, uint32_t state, uint32_t input);

// The first line of the innermost scope that has any for the state and the input, or NONE.
uint32_t spec_first_line_for(const Specification *spec, uint32_t state, uint32_t input);

static inline uint32_t spec_initial_case(const Specification *spec) {
  return (uint32_t)spec->cases.count - 1;
}

// The machine's choices are the cases, then the doubts.
static inline uint32_t spec_doubt_choice(const Specification *spec, uint32_t word) {
  return (uint32_t)spec->cases.count + spec->words.items[word].rank;
}

// Where the mentions of one line end, given where they start.
size_t spec_mentions_end(const Specification *spec, size_t start);
// For each place, the token that declares the group, or where the state is first a source, or else
// first named.
const uint32_t *spec_place_homes(Arena *arena, const Specification *spec);
// What one CLAUSE_VALUE of a valid text stands for.
Domain spec_clause_values(const Specification *spec, const Clause *clause);
// The input's parameter of this word, or NULL.
const Parameter *spec_parameter(const Specification *spec, uint32_t input, uint32_t word);

// The parts of an output as an answer spells it, `state+output(values)`, as offsets in that name.
typedef struct {
  uint32_t state, output; // Written ones, or NONE.
  Span state_span, output_span;
} OutputParts;

OutputParts spec_split_output(const Specification *spec, Text name);
// Whether an answer may name this output. Only an `outputs` line forbids any.
bool spec_admits_output(const Specification *spec, Text name);

// "doubt", "option", "variable", "parameter" or "symbol".
const char *word_kind_noun(WordKind kind);
// A value as it stands in names and in JSON: `3`, `yes` or `eco`.
void spec_add_value(Buffer *buffer, const Specification *spec, Type type, int64_t value);
// The same in an expression, where a symbol may need quotes.
void spec_print_value(Buffer *buffer, const Specification *spec, Type type, int64_t value);
// The mention's guard, its output's values or its assignments, with their punctuation. `add_text`
// copies or shows each as written. The mention is NULL for an implied alternative, which has none.
void spec_add_clauses(Buffer *buffer, const Specification *spec, const Mention *mention,
                      ClauseKind kind, void (*add_text)(Buffer *, Text));

// For messages, as print.h's `show_` functions. A place, `(stay)` or `(never)`.
void spec_show_target(Buffer *buffer, const Specification *spec, uint32_t target);
// A place or `*`.
void spec_show_scope(Buffer *buffer, const Specification *spec, uint32_t scope);
// `retry(n - 1) { n = 0 }`: the mention's output with its values, and its line's assignments.
void spec_show_effect(Buffer *buffer, const Specification *spec, const Mention *mention);
// `p -> q : a [guard] / x { n = 0 }`, or `initial q`.
void spec_show_mention(Buffer *buffer, const Specification *spec, const Mention *mention);
