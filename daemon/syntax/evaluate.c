#include "syntax/evaluate.h"

void evaluator_narrow(Evaluator *evaluator, uint32_t word, Ranks ranks) {
  const Domain *domain = ranks.domain;
  Bounds bounds = {domain->low + ranks.first, domain->low + ranks.end - 1, word};
  if (domain->listed) {
    bounds.low = bounds.high = domain->listed[ranks.first];
    for (uint32_t rank = ranks.first + 1; rank < ranks.end; rank++) {
      bounds.low = domain->listed[rank] < bounds.low ? domain->listed[rank] : bounds.low;
      bounds.high = domain->listed[rank] > bounds.high ? domain->listed[rank] : bounds.high;
    }
    evaluator->work += (ranks.end - ranks.first) / 8;
  }
  bounds.open = bounds.low < bounds.high ? word : NONE;
  evaluator->ranks[word] = ranks;
  evaluator->words[word] = bounds;
}

void evaluator_free(Evaluator *evaluator, uint32_t word) {
  const Domain *domain = &evaluator->spec->words.items[word].domain;
  evaluator_narrow(evaluator, word, (Ranks){domain, 0, domain->count});
}

void evaluator_free_parameters(Evaluator *evaluator, uint32_t input) {
  const Signature *signature = &evaluator->spec->signatures[input];
  for (size_t at = 0; at < signature->parameters.count; at++) {
    const Parameter *parameter = &signature->parameters.items[at];
    evaluator_narrow(evaluator, parameter->word,
                     (Ranks){&parameter->domain, 0, parameter->domain.count});
  }
}

Evaluator evaluator_open(Arena *arena, const Specification *spec) {
  Evaluator evaluator = {.spec = spec,
                         .ranks = ARENA_NEW(arena, Ranks, spec->words.count),
                         .words = ARENA_NEW(arena, Bounds, spec->words.count),
                         .terms = ARENA_NEW(arena, Bounds, spec->tree->terms.count)};
  for (uint32_t word = 0; word < spec->words.count; word++)
    evaluator_free(&evaluator, word);
  return evaluator;
}

// Doubts come before options, so that an option is consulted only where it matters.
static uint32_t sooner(const Evaluator *evaluator, uint32_t left, uint32_t right) {
  if (left == NONE || right == NONE)
    return left == NONE ? right : left;
  const Word *words = evaluator->spec->words.items;
  return words[right].kind < words[left].kind ? right : left;
}

static int64_t lesser(int64_t left, int64_t right) {
  return left < right ? left : right;
}

static int64_t greater(int64_t left, int64_t right) {
  return left > right ? left : right;
}

static Bounds between(int64_t low, int64_t high) {
  return (Bounds){low, high, NONE};
}

static Bounds multiply(Bounds left, Bounds right) {
  int64_t corners[] = {left.low * right.low, left.low * right.high, left.high * right.low,
                       left.high * right.high};
  return between(lesser(lesser(corners[0], corners[1]), lesser(corners[2], corners[3])),
                 greater(greater(corners[0], corners[1]), greater(corners[2], corners[3])));
}

// A truth's lower bound is whether it must hold, and its upper bound whether it may.
static Bounds combine(TermKind kind, Bounds left, Bounds right) {
  bool meet = left.low <= right.high && right.low <= left.high;
  bool same = meet && left.open == NONE && right.open == NONE;
  switch (kind) {
  case TERM_TIMES:
    return multiply(left, right);
  case TERM_PLUS:
    return between(left.low + right.low, left.high + right.high);
  case TERM_LESS:
    return between(left.high < right.low, left.low < right.high);
  case TERM_AT_MOST:
    return between(left.high <= right.low, left.low <= right.high);
  case TERM_MORE:
    return between(left.low > right.high, left.high > right.low);
  case TERM_AT_LEAST:
    return between(left.low >= right.high, left.high >= right.low);
  case TERM_EQUAL:
    return between(same, meet);
  case TERM_UNEQUAL:
    return between(!meet, !same);
  case TERM_AND:
    return between(left.low & right.low, left.high & right.high);
  case TERM_OR:
    return between(left.low | right.low, left.high | right.high);
  default:
    return between(left.low - right.high, left.high - right.low);
  }
}

static Bounds apply(const Evaluator *evaluator, TermKind kind, Bounds left, Bounds right) {
  Bounds result = combine(kind, left, right);
  if (result.low < result.high)
    result.open = sooner(evaluator, left.open, right.open);
  return result;
}

static Bounds negation(const Evaluator *evaluator, Bounds truth) {
  return apply(evaluator, TERM_MINUS, between(1, 1), truth);
}

Bounds evaluate(Evaluator *evaluator, uint32_t root) {
  const Term *terms = evaluator->spec->tree->terms.items;
  Bounds *values = evaluator->terms;
  for (uint32_t at = terms[root].first; at <= root; at++) {
    TermKind kind = terms[at].kind;
    if (kind < TERM_WORD)
      values[at] = between(terms[at].value, terms[at].value);
    else if (kind == TERM_WORD)
      values[at] = evaluator->words[evaluator->spec->meanings[terms[at].token]];
    else if (kind == TERM_NOT)
      values[at] = negation(evaluator, values[term_right(at)]);
    else if (kind == TERM_NEGATE)
      values[at] = apply(evaluator, TERM_MINUS, between(0, 0), values[term_right(at)]);
    else
      values[at] = apply(evaluator, kind, values[term_left(terms, at)], values[term_right(at)]);
  }
  evaluator->work += root + 1 - terms[root].first;
  return values[root];
}

Type expression_type(const Specification *spec, uint32_t root, uint32_t input) {
  const Term *term = &spec->tree->terms.items[root];
  if (term->kind != TERM_WORD) {
    bool is_truth = term->kind == TERM_TRUTH || term->kind == TERM_NOT || term->kind >= TERM_LESS;
    return is_truth ? TYPE_TRUTH : TYPE_NUMBER;
  }
  uint32_t word = spec->meanings[term->token];
  return spec->words.items[word].kind == WORD_PARAMETER
             ? spec_parameter(spec, input, word)->domain.type
             : spec->words.items[word].domain.type;
}

static bool is_else(const Specification *spec, uint32_t line) {
  const Clause *guard = tree_guard(spec->tree, &spec->tree->lines.items[line]);
  return guard && guard->root == NONE;
}

// `[else]` counts as false here.
static Bounds evaluate_guard(Evaluator *evaluator, uint32_t line) {
  const Tree *tree = evaluator->spec->tree;
  const Clause *guard = tree_guard(tree, &tree->lines.items[line]);
  if (!guard)
    return between(1, 1);
  evaluator->work++;
  return guard->root == NONE ? between(0, 0) : evaluate(evaluator, guard->root);
}

uint32_t evaluate_cell(Evaluator *evaluator, Arena *arena, uint32_t cell, Indices *enabled) {
  const Specification *spec = evaluator->spec;
  const uint32_t *first = spec->scope_lines + spec->first_scope_line[cell];
  const uint32_t *end = spec->scope_lines + spec->first_scope_line[cell + 1];
  uint32_t open = NONE;
  enabled->count = 0;
  for (const uint32_t *line = first; line < end; line++) {
    Bounds guard = evaluate_guard(evaluator, *line);
    open = sooner(evaluator, open, guard.open);
    if (guard.low)
      ARRAY_PUSH(arena, enabled, *line);
  }
  bool falls_back = enabled->count == 0 && open == NONE;
  for (const uint32_t *line = first; falls_back && line < end; line++)
    if (is_else(spec, *line))
      ARRAY_PUSH(arena, enabled, *line);
  return open;
}

Bounds evaluate_case(Evaluator *evaluator, uint32_t cell, const Indices *lines) {
  const Specification *spec = evaluator->spec;
  Bounds all = between(1, 1);
  size_t member = 0;
  for (uint32_t at = spec->first_scope_line[cell];
       at < spec->first_scope_line[cell + 1] && all.high; at++) {
    uint32_t line = spec->scope_lines[at];
    bool is_member = member < lines->count && lines->items[member] == line;
    member += is_member;
    Bounds guard = evaluate_guard(evaluator, line);
    if (!is_else(spec, line))
      all = apply(evaluator, TERM_AND, all, is_member ? guard : negation(evaluator, guard));
  }
  return all;
}

// Each call is matched by `depth--`.
static bool descend(Evaluator *evaluator) {
  if (++evaluator->depth > EVALUATION_MOST_DEPTH)
    evaluator->work = EVALUATION_MOST_WORK;
  evaluator->work += 10;
  return evaluator_holds(evaluator);
}

bool evaluator_halve(Evaluator *evaluator, uint32_t word, Explore *explore, void *context) {
  Ranks whole = evaluator->ranks[word];
  uint32_t middle = whole.first + (whole.end - whole.first) / 2;
  const Ranks halves[] = {{whole.domain, whole.first, middle}, {whole.domain, middle, whole.end}};
  bool going = descend(evaluator);
  for (size_t at = 0; at < LENGTH_OF(halves) && going; at++) {
    evaluator_narrow(evaluator, word, halves[at]);
    going = explore(context);
  }
  evaluator_narrow(evaluator, word, whole);
  evaluator->depth--;
  return going;
}

uint32_t evaluator_fork(Evaluator *evaluator, SelectorBuilder *selectors, uint32_t doubt,
                        Select *select, void *context) {
  const Domain *readings = &evaluator->spec->words.items[doubt].domain;
  uint32_t *exits = ARENA_NEW(&selectors->draft_arena, uint32_t, readings->count);
  Bounds whole = evaluator->words[doubt];
  descend(evaluator);
  evaluator->work += 20 * (uint64_t)readings->count;
  for (uint32_t rank = 0; rank < readings->count && evaluator_holds(evaluator); rank++) {
    evaluator_fix(evaluator, doubt, domain_value(readings, rank));
    exits[rank] = select(context);
  }
  evaluator->words[doubt] = whole;
  evaluator->depth--;
  if (!evaluator_holds(evaluator))
    return EXIT_LEAF;
  return selectors_fork(selectors, spec_doubt_choice(evaluator->spec, doubt), exits);
}

void evaluation_refuse(Arena *arena, Diagnostics *diagnostics, const Line *line) {
  const char *message = "Too many combinations of values matter to this line and those for the "
                        "same input. Use fewer names in their expressions, or smaller ranges.";
  if (line->kind == LINE_ASSUME)
    message = "Too many combinations of readings matter to the assumptions up to here. Use fewer "
              "doubts in each.";
  else if (line_kind_answers(line->kind))
    message = "The answers up to here speak of too many settings. Narrow them with guards, or use "
              "fewer options.";
  diagnostics_add(arena, diagnostics, CODE_LIMIT, line->span, "%s", message);
}
