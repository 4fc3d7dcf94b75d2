// The words in expressions, and their types. An unknown type follows from an error, and causes no
// second one.

#include "syntax/print.h"
#include "syntax/resolve/resolver.h"
#include "syntax/suggest.h"

// Far enough inside 64 bits that no evaluation can overflow.
static const double MAGNITUDE_MOST = 1e18;

typedef struct {
  Type type;
  double magnitude; // No value of a number is farther from 0.
  Domain domain;    // Of a word.
} Typing;

// What the checker remembers of a word, so that long lines and long lists are read once.
typedef struct {
  const Line *line; // Of a parameter: where it has this domain.
  Domain domain;
  size_t set; // Of a symbol: the latest set that it was put in.
} Note;

typedef struct {
  Resolver *resolver;
  Arena *scratch;
  const Line *line;
  const Term *terms;
  Typing *typings; // For each term.
  Note *notes;     // For each word.
  size_t set;      // The set of symbols at hand.
} Checker;

typedef ARRAY(int64_t) Symbols;

// Adds them to the set at hand, and lists those that it lacked.
static void add_symbols(Checker *checker, const Domain *domain, Symbols *fresh) {
  for (uint32_t rank = 0; rank < domain->count; rank++) {
    int64_t symbol = domain_value(domain, rank);
    if (fresh && checker->notes[symbol].set != checker->set)
      ARRAY_PUSH(checker->scratch, fresh, symbol);
    checker->notes[symbol].set = checker->set;
  }
}

static const char *shown_word(const Resolver *resolver, uint32_t word) {
  return shown_number(resolver->arena, &resolver->spec->word_names, word);
}

// `symbols` collects those of every domain that is united with `all`.
static Domain united(Checker *checker, Domain all, Domain own, Symbols *symbols) {
  if (own.type == TYPE_SYMBOL) {
    if (symbols->count == 0)
      add_symbols(checker, &all, symbols);
    add_symbols(checker, &own, symbols);
    own.listed = symbols->items;
    own.count = (uint32_t)symbols->count;
  }
  own.low = all.low < own.low ? all.low : own.low;
  own.high = all.high > own.high ? all.high : own.high;
  return own;
}

// The type, the bounds and any symbols that the parameter has in all the line's inputs.
static Domain parameter_domain(Checker *checker, uint32_t word, Span span) {
  Resolver *resolver = checker->resolver;
  Domain all = {0};
  Symbols symbols = {0};
  checker->set++;
  for (uint32_t at = checker->line->first; at < checker->line->end; at++) {
    uint32_t input = resolver->meanings[at];
    if (resolver_token(resolver, at)->role != ROLE_INPUT || input == NONE)
      continue;
    const Parameter *parameter = spec_parameter(resolver->spec, input, word);
    if (parameter && parameter->domain.type == TYPE_UNKNOWN)
      return (Domain){0};
    if (!parameter || (all.type && all.type != parameter->domain.type)) {
      resolver_report(resolver, parameter ? CODE_TYPE : CODE_UNKNOWN_NAME, span,
                      "The input `%s` has no parameter `%s`%s.",
                      shown_number(resolver->arena, &resolver->spec->names.inputs, input),
                      shown_word(resolver, word), parameter ? " of the same type" : "");
      return (Domain){0};
    }
    all = all.type ? united(checker, all, parameter->domain, &symbols) : parameter->domain;
  }
  return all;
}

// NULL if the line may use a word of this kind.
static const char *restriction(const Line *line, WordKind kind) {
  if (kind == WORD_SYMBOL || line->kind == LINE_TRANSITION)
    return NULL;
  if (line->kind == LINE_VAR)
    return kind <= WORD_OPTION ? NULL : "An initial value may use only doubts and options";
  if (line->kind == LINE_ASSUME)
    return kind == WORD_DOUBT ? NULL : "An assumption may speak only of doubts";
  return kind == WORD_OPTION ? NULL : "The guard of an answer may speak only of options";
}

static uint32_t look_up(Resolver *resolver, uint32_t token) {
  const Names *known = &resolver->spec->word_names;
  resolver->meanings[token] = names_find(known, resolver_name(resolver, token));
  if (resolver->meanings[token] == NONE)
    resolver_report_unknown(resolver, token, "name", known,
                            " Declare it with `doubt`, `option` or `var`, or as a parameter.");
  return resolver->meanings[token];
}

static Typing type_word(Checker *checker, const Term *term) {
  Resolver *resolver = checker->resolver;
  uint32_t number = look_up(resolver, term->token);
  if (number == NONE)
    return (Typing){0};
  const Word *word = &resolver->spec->words.items[number];
  Span span = resolver_token(resolver, term->token)->span;
  const char *rule = restriction(checker->line, word->kind);
  if (rule) {
    resolver_report(resolver, CODE_TYPE, span, "%s, and `%s` is %s %s.", rule,
                    shown_word(resolver, number), word->kind == WORD_OPTION ? "an" : "a",
                    word_kind_noun(word->kind));
    return (Typing){0};
  }
  Note *note = &checker->notes[number];
  if (word->kind == WORD_PARAMETER && note->line != checker->line) {
    note->domain = parameter_domain(checker, number, span);
    note->line = checker->line;
  }
  Domain domain = word->kind == WORD_PARAMETER ? note->domain : word->domain;
  int64_t farthest = -domain.low > domain.high ? -domain.low : domain.high;
  return (Typing){domain.type, (double)farthest, domain};
}

static bool require(Checker *checker, uint32_t term, Type wanted) {
  Type type = checker->typings[term].type;
  if (type != wanted && type != TYPE_UNKNOWN && wanted != TYPE_UNKNOWN)
    resolver_report(checker->resolver, CODE_TYPE, checker->terms[term].span,
                    "This is %s, but %s is needed here.%s", type_phrase(type), type_phrase(wanted),
                    wanted == TYPE_TRUTH ? " Compare it with a value." : "");
  return type == wanted && type != TYPE_UNKNOWN;
}

// The first symbol of `some` that `all` has, or that it lacks. NONE if there is none.
static uint32_t first_symbol(Checker *checker, const Domain *some, const Domain *all, bool had) {
  checker->set++;
  add_symbols(checker, all, NULL);
  for (uint32_t rank = 0; rank < some->count; rank++)
    if ((checker->notes[domain_value(some, rank)].set == checker->set) == had)
      return (uint32_t)domain_value(some, rank);
  return NONE;
}

static void check_equality(Checker *checker, uint32_t left, uint32_t right) {
  const Typing *typings = checker->typings;
  if (require(checker, right, typings[left].type) && typings[left].type == TYPE_SYMBOL &&
      first_symbol(checker, &typings[right].domain, &typings[left].domain, true) == NONE)
    resolver_report(
        checker->resolver, CODE_TYPE, checker->terms[right].span,
        "`%s` and `%s` have no value in common.",
        shown_word(checker->resolver, checker->resolver->meanings[checker->terms[left].token]),
        shown_word(checker->resolver, checker->resolver->meanings[checker->terms[right].token]));
}

static Typing type_arithmetic(Checker *checker, uint32_t term, uint32_t left, uint32_t right) {
  double one = require(checker, left, TYPE_NUMBER) ? checker->typings[left].magnitude : 0;
  double other = require(checker, right, TYPE_NUMBER) ? checker->typings[right].magnitude : 0;
  double magnitude = checker->terms[term].kind == TERM_TIMES ? one * other : one + other;
  if (magnitude <= MAGNITUDE_MOST)
    return (Typing){.type = TYPE_NUMBER, .magnitude = magnitude};
  resolver_report(checker->resolver, CODE_LIMIT, checker->terms[term].span,
                  "This could pass the limit of 1e18. Use smaller numbers or ranges.");
  return (Typing){0};
}

static Typing type_operation(Checker *checker, uint32_t term) {
  TermKind kind = checker->terms[term].kind;
  uint32_t right = term_right(term);
  if (kind == TERM_NEGATE || kind == TERM_NOT) {
    Type type = kind == TERM_NOT ? TYPE_TRUTH : TYPE_NUMBER;
    require(checker, right, type);
    return (Typing){.type = type, .magnitude = checker->typings[right].magnitude};
  }
  uint32_t left = term_left(checker->terms, term);
  if (kind <= TERM_MINUS)
    return type_arithmetic(checker, term, left, right);
  if (kind == TERM_EQUAL || kind == TERM_UNEQUAL) {
    check_equality(checker, left, right);
  } else {
    require(checker, left, kind >= TERM_AND ? TYPE_TRUTH : TYPE_NUMBER);
    require(checker, right, kind >= TERM_AND ? TYPE_TRUTH : TYPE_NUMBER);
  }
  return (Typing){.type = TYPE_TRUTH};
}

static void type_expression(Checker *checker, uint32_t root) {
  for (uint32_t at = checker->terms[root].first; at <= root; at++) {
    const Term *term = &checker->terms[at];
    if (term->kind == TERM_WORD)
      checker->typings[at] = type_word(checker, term);
    else if (term->kind < TERM_WORD)
      checker->typings[at] = (Typing){.type = term->kind == TERM_TRUTH ? TYPE_TRUTH : TYPE_NUMBER,
                                      .magnitude = term->value};
    else
      checker->typings[at] = type_operation(checker, at);
  }
}

static void check_assignment(Checker *checker, const Clause *clause) {
  Resolver *resolver = checker->resolver;
  uint32_t number = look_up(resolver, clause->owner);
  if (number == NONE)
    return;
  const Word *word = &resolver->spec->words.items[number];
  if (word->kind != WORD_VARIABLE) {
    if (checker->line->kind != LINE_VAR)
      resolver_report(resolver, CODE_TYPE, resolver_token(resolver, clause->owner)->span,
                      "Only a variable can be assigned, and not the %s `%s`.",
                      word_kind_noun(word->kind), shown_word(resolver, number));
    return;
  }
  if (!require(checker, clause->root, word->domain.type) || word->domain.type != TYPE_SYMBOL)
    return;
  uint32_t stray =
      first_symbol(checker, &checker->typings[clause->root].domain, &word->domain, false);
  if (stray != NONE)
    resolver_report(resolver, CODE_TYPE, checker->terms[clause->root].span,
                    "`%s` is not among the values of `%s`.", shown_word(resolver, stray),
                    shown_word(resolver, number));
}

// In `/ error(busy)`, a word that is nothing else can only be a symbol, unless it is a slip.
static void admit_lone_symbol(Resolver *resolver, const Term *term, const Names *declared) {
  Specification *spec = resolver->spec;
  Text name = resolver_name(resolver, term->token);
  if (names_find(&spec->word_names, name) != NONE ||
      names_find(&resolver->unexplained, name) != NONE ||
      (spec->words.count - names_count(declared) < SUGGESTIONS_MOST &&
       suggest_name(declared, name) != NONE))
    return;
  uint32_t word = names_add(resolver->arena, &spec->word_names, name);
  Word symbol = {WORD_SYMBOL, 0, term->token, resolver->line, {TYPE_SYMBOL, 1, word, word, NULL},
                 NONE};
  ARRAY_PUSH(resolver->arena, &spec->words, symbol);
  diagnostics_add(resolver->arena, resolver->diagnostics, CODE_ASSUMED, term->span,
                  "`%s` is declared nowhere, so it is read as a symbol that stands for itself.",
                  shown_name(resolver->arena, name));
}

void resolve_expressions(Resolver *resolver) {
  const Tree *tree = resolver->spec->tree;
  Arena scratch = {0};
  // Any term may turn out to be a symbol of its own.
  size_t most_words = resolver->spec->words.count + tree->terms.count;
  Checker checker = {.resolver = resolver,
                     .scratch = &scratch,
                     .terms = tree->terms.items,
                     .typings = ARENA_NEW(&scratch, Typing, tree->terms.count),
                     .notes = ARENA_NEW(&scratch, Note, most_words)};
  // It shares the table, so only its count and its texts hold.
  const Names declared = resolver->spec->word_names;
  for (resolver->line = 0; resolver->line < tree->lines.count; resolver->line++) {
    checker.line = &tree->lines.items[resolver->line];
    for (uint32_t at = checker.line->first_clause; at < checker.line->end_clause; at++) {
      const Clause *clause = &tree->clauses.items[at];
      if (clause->kind == CLAUSE_VALUE || clause->root == NONE)
        continue;
      if (clause->kind == CLAUSE_ARGUMENT && checker.terms[clause->root].kind == TERM_WORD)
        admit_lone_symbol(resolver, &checker.terms[clause->root], &declared);
      type_expression(&checker, clause->root);
      if (clause->kind == CLAUSE_GUARD)
        require(&checker, clause->root, TYPE_TRUTH);
      else if (clause->kind == CLAUSE_ASSIGNMENT)
        check_assignment(&checker, clause);
    }
  }
  arena_release(&scratch);
}
