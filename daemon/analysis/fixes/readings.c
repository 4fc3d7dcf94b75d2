#include "analysis/fixes/readings.h"

#include "analysis/fixes/restate.h"
#include "analysis/usage.h"
#include "syntax/evaluate.h"

typedef enum { TRUTH_OPEN, TRUTH_FALSE, TRUTH_TRUE } Truth;

typedef struct {
  Truth truth;
  bool narrowed;  // It names a doubt that loses readings.
  bool parameter; // It names a parameter, whose values depend on the input.
  bool cut;       // A change around it takes it away.
} SettledTerm;

typedef struct {
  Amendment amendment;
  const Specification *spec;
  const Term *terms;
  Domain *domains; // For each word, what it has left.
  Evaluator evaluator;
  SettledTerm *settled_terms; // For each term.
  const Line *line;
  Edits changes; // To that line.
} Settler;

static void change(Settler *settler, Span span, const char *text) {
  ARRAY_PUSH(settler->amendment.arena, &settler->changes, (Edit){span, text_of(text)});
}

static bool is_narrowed(const Settler *settler, uint32_t word) {
  return settler->domains[word].count < settler->spec->words.items[word].domain.count;
}

static void narrow_doubt(Settler *settler, uint32_t word, const bool *dropped) {
  const Domain *whole = &settler->spec->words.items[word].domain;
  int64_t *values = ARENA_NEW(settler->amendment.arena, int64_t, whole->count);
  Domain *left = &settler->domains[word];
  left->count = 0;
  left->listed = values;
  for (uint32_t rank = 0; rank < whole->count; rank++)
    if (!dropped[usage_reading_pick(settler->amendment.source, word, rank)])
      values[left->count++] = domain_value(whole, rank);
  evaluator_narrow(&settler->evaluator, word, (Ranks){left, 0, left->count});
}

// Ranges are used only if the line has one.
static void list_readings(Settler *settler, uint32_t word) {
  const Tree *tree = settler->spec->tree;
  const Domain *left = &settler->domains[word];
  bool has_range = tree_find(tree, settler->line, TOKEN_RANGE) != NONE;
  Buffer text = {.arena = settler->amendment.arena};
  for (uint32_t rank = 0; rank < left->count; rank++) {
    buffer_add_string(&text, rank ? " | " : "");
    spec_print_value(&text, settler->spec, left->type, left->listed[rank]);
    uint32_t first = rank;
    while (has_range && rank + 1 < left->count && left->listed[rank + 1] == left->listed[rank] + 1)
      rank++;
    if (rank > first) {
      buffer_add_string(&text, "..");
      spec_print_value(&text, settler->spec, left->type, left->listed[rank]);
    }
  }
  change(
      settler,
      (Span){tree->clauses.items[settler->line->first_clause].span.start, settler->line->span.end},
      buffer_text(&text).bytes);
}

static bool may_have(const Settler *settler, uint32_t word, int64_t value) {
  const Specification *spec = settler->spec;
  if (spec->words.items[word].kind != WORD_PARAMETER)
    return domain_rank(&settler->domains[word], value) != NONE;
  for (uint32_t at = settler->line->first; at < settler->line->end; at++)
    if (spec->tree->tokens.items[at].role == ROLE_INPUT &&
        domain_rank(&spec_parameter(spec, spec->meanings[at], word)->domain, value) != NONE)
      return true;
  return false;
}

// Whether the term compares a narrowed doubt of symbols with a word that has none of those left.
static bool compares_strangers(const Settler *settler, uint32_t term) {
  const Term *terms = settler->terms;
  if ((terms[term].kind != TERM_EQUAL && terms[term].kind != TERM_UNEQUAL) ||
      terms[term].first + 2 != term || terms[term - 1].kind != TERM_WORD ||
      terms[term - 2].kind != TERM_WORD)
    return false;
  bool is_right = settler->settled_terms[term - 1].narrowed;
  const uint32_t *meanings = settler->spec->meanings;
  const Domain *left = &settler->domains[meanings[terms[term - 2 + is_right].token]];
  for (uint32_t rank = 0; rank < left->count; rank++)
    if (may_have(settler, meanings[terms[term - 1 - is_right].token], domain_value(left, rank)))
      return false;
  return left->type == TYPE_SYMBOL;
}

static Truth outcome_of(bool holds) {
  return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

// The term has been evaluated, if `settles`.
static Truth find_outcome(const Settler *settler, uint32_t term, bool settles) {
  const SettledTerm *settled_terms = settler->settled_terms;
  TermKind kind = settler->terms[term].kind;
  if (kind == TERM_NOT) {
    Truth inner = settled_terms[term_right(term)].truth;
    return inner ? outcome_of(inner == TRUTH_FALSE) : TRUTH_OPEN;
  }
  if (kind >= TERM_AND) {
    Truth left = settled_terms[term_left(settler->terms, term)].truth;
    Truth right = settled_terms[term_right(term)].truth;
    Truth decisive = outcome_of(kind == TERM_OR);
    if (left == decisive || right == decisive)
      return decisive;
    return left == right ? left : TRUTH_OPEN;
  }
  if (compares_strangers(settler, term))
    return outcome_of(kind == TERM_UNEQUAL);
  if (!settles || settled_terms[term].parameter ||
      expression_type(settler->spec, term, NONE) != TYPE_TRUTH)
    return TRUTH_OPEN;
  Bounds value = settler->evaluator.terms[term];
  return value.open == NONE ? outcome_of(value.low) : TRUTH_OPEN;
}

static void fold(Settler *settler, uint32_t root, bool settles) {
  const Term *terms = settler->terms;
  evaluate(&settler->evaluator, root);
  for (uint32_t at = terms[root].first; at <= root; at++) {
    SettledTerm *settled = &settler->settled_terms[at];
    if (terms[at].kind == TERM_WORD) {
      uint32_t word = settler->spec->meanings[terms[at].token];
      settled->narrowed = is_narrowed(settler, word);
      settled->parameter = settler->spec->words.items[word].kind == WORD_PARAMETER;
    } else if (terms[at].kind > TERM_WORD) {
      SettledTerm right = settler->settled_terms[term_right(at)];
      SettledTerm left =
          terms[at].kind > TERM_NOT ? settler->settled_terms[term_left(terms, at)] : right;
      settled->narrowed = left.narrowed || right.narrowed;
      settled->parameter = left.parameter || right.parameter;
    }
    if (settled->narrowed)
      settled->truth = find_outcome(settler, at, settles);
  }
}

// From the root down, so that only the outermost settled terms change.
static void cut_settled(Settler *settler, uint32_t root) {
  const Term *terms = settler->terms;
  SettledTerm *settled_terms = settler->settled_terms;
  for (uint32_t at = root + 1; at-- > terms[root].first;) {
    if (settled_terms[at].truth) {
      if (!settled_terms[at].cut)
        change(settler, terms[at].span, settled_terms[at].truth == TRUTH_TRUE ? "yes" : "no");
      at = terms[at].first;
    } else if (terms[at].kind >= TERM_AND) {
      uint32_t left = term_left(terms, at);
      uint32_t right = term_right(at);
      settled_terms[left].cut = settled_terms[left].truth;
      settled_terms[right].cut = settled_terms[right].truth;
      if (settled_terms[left].cut)
        change(settler, (Span){terms[left].span.start, terms[right].span.start}, "");
      else if (settled_terms[right].cut)
        change(settler, (Span){terms[left].span.end, terms[right].span.end}, "");
    }
  }
}

static void settle_line(Settler *settler) {
  const Tree *tree = settler->spec->tree;
  const Line *line = settler->line;
  for (uint32_t at = line->first_clause; at < line->end_clause; at++) {
    const Clause *clause = &tree->clauses.items[at];
    if (clause->kind == CLAUSE_VALUE || clause->root == NONE)
      continue;
    bool is_guard = clause->kind == CLAUSE_GUARD;
    fold(settler, clause->root, is_guard && line->kind == LINE_TRANSITION);
    if (!is_guard || settler->settled_terms[clause->root].truth != TRUTH_TRUE)
      cut_settled(settler, clause->root);
    else if (line->kind == LINE_ASSUME)
      change(settler, line->span, "");
    else
      change(settler, restate_with_separator(tree, line, clause->span), "");
  }
  if (line->kind == LINE_DOUBT) {
    uint32_t word = settler->spec->meanings[tree->clauses.items[line->first_clause].owner];
    if (is_narrowed(settler, word))
      list_readings(settler, word);
  }
}

Edits readings_drop(Arena *arena, const Source *source, const bool *dropped) {
  const Specification *spec = &source->spec;
  const Tree *tree = &source->tree;
  Settler settler = {.amendment = {.arena = arena, .source = source},
                     .spec = spec,
                     .terms = tree->terms.items,
                     .domains = ARENA_NEW(arena, Domain, spec->words.count),
                     .evaluator = evaluator_open(arena, spec),
                     .settled_terms = ARENA_NEW(arena, SettledTerm, tree->terms.count)};
  for (uint32_t word = 0; word < spec->words.count; word++) {
    settler.domains[word] = spec->words.items[word].domain;
    if (spec->words.items[word].kind == WORD_DOUBT)
      narrow_doubt(&settler, word, dropped);
    // Its first declaration may be for another input, with values that would overflow here.
    if (spec->words.items[word].kind == WORD_PARAMETER)
      evaluator_fix(&settler.evaluator, word, 0);
  }
  for (size_t at = 0; at < tree->lines.count; at++) {
    settler.line = &tree->lines.items[at];
    settler.changes.count = 0;
    settle_line(&settler);
    restate_line(&settler.amendment, settler.line, &settler.changes);
  }
  return settler.amendment.edits;
}

Edits readings_drop_lone_else(Arena *arena, const Source *source) {
  const Specification *spec = &source->spec;
  const Tree *tree = &source->tree;
  bool *has_company = ARENA_NEW(arena, bool, tree->lines.count);
  for (uint32_t cell = 0; cell < spec_cell(spec, spec_any_scope(spec) + 1, 0); cell++) {
    const uint32_t *first = spec->first_scope_line + cell;
    for (uint32_t at = first[0]; at < first[1]; at++)
      has_company[spec->scope_lines[at]] |= first[1] - first[0] > 1;
  }
  Amendment amendment = {.arena = arena, .source = source};
  for (size_t at = 0; at < tree->lines.count; at++) {
    const Line *line = &tree->lines.items[at];
    const Clause *guard = tree_guard(tree, line);
    if (!guard || guard->root != NONE || has_company[at])
      continue;
    Edit cut = {restate_with_separator(tree, line, guard->span), text_of("")};
    restate_line(&amendment, line, &(Edits){&cut, 1, 1});
  }
  return amendment.edits;
}

static void delete_assignments(Amendment *amendment, const Line *line, uint32_t word) {
  const Tree *tree = &amendment->source->tree;
  Buffer kept = {.arena = amendment->arena};
  bool assigns = false;
  for (uint32_t at = line->first_clause; at < line->end_clause; at++) {
    const Clause *clause = &tree->clauses.items[at];
    if (clause->kind != CLAUSE_ASSIGNMENT)
      continue;
    if (amendment->source->spec.meanings[clause->owner] == word) {
      assigns = true;
      continue;
    }
    buffer_add_string(&kept, kept.bytes.count ? "; " : " { ");
    restate_copy(&kept, tree, line, clause->span);
  }
  if (!assigns)
    return;
  buffer_add_string(&kept, kept.bytes.count ? " }" : "");
  Span braces = {tree->tokens.items[tree_find(tree, line, TOKEN_OPEN_CURLY)].span.start,
                 line->span.end};
  Edit edit = {restate_with_separator(tree, line, braces), buffer_text(&kept)};
  restate_line(amendment, line, &(Edits){&edit, 1, 1});
}

Edits readings_delete_word(Arena *arena, const Source *source, uint32_t word) {
  Amendment amendment = {.arena = arena, .source = source};
  for (size_t at = 0; at < source->tree.lines.count; at++) {
    const Line *line = &source->tree.lines.items[at];
    if (at == source->spec.words.items[word].line)
      amend_restate(&amendment, line, text_of(""));
    else if (line->kind == LINE_TRANSITION)
      delete_assignments(&amendment, line, word);
  }
  return amendment.edits;
}
