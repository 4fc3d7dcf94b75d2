#include "analysis/fixes/guards.h"

#include "analysis/fixes/restate.h"
#include "syntax/print.h"

// A line's guard, or its opposite.
typedef struct {
  uint32_t line;
  bool holds;
} Literal;

typedef ARRAY(Literal) Literals;

// A comparison is the set of orders for which it holds.
enum { BELOW = 1, SAME = 2, ABOVE = 4, ANY_ORDER = 7 };

static unsigned orders_of(TermKind kind) {
  static const unsigned ORDERS[TERM_OR + 1] = {
      [TERM_LESS] = BELOW, [TERM_AT_MOST] = BELOW | SAME,  [TERM_EQUAL] = SAME,
      [TERM_MORE] = ABOVE, [TERM_AT_LEAST] = ABOVE | SAME, [TERM_UNEQUAL] = BELOW | ABOVE};
  return ORDERS[kind];
}

// NONE for a line without a guard, and for `[else]`.
static uint32_t root_of(const Tree *tree, uint32_t line) {
  const Clause *guard = tree_guard(tree, &tree->lines.items[line]);
  return guard ? guard->root : NONE;
}

static void add_term(Buffer *text, const Tree *tree, uint32_t line, uint32_t term) {
  restate_copy(text, tree, &tree->lines.items[line], tree->terms.items[term].span);
}

static void add_comparison(Buffer *text, const Tree *tree, uint32_t line, unsigned orders) {
  static const char *const SIGNS[] = {"", "<", "==", "<=", ">", "!=", ">="};
  uint32_t root = root_of(tree, line);
  add_term(text, tree, line, term_left(tree->terms.items, root));
  buffer_format(text, " %s ", SIGNS[orders]);
  add_term(text, tree, line, term_right(root));
}

static unsigned literal_orders(const Tree *tree, Literal literal) {
  unsigned orders = orders_of(tree->terms.items[root_of(tree, literal.line)].kind);
  return literal.holds || !orders ? orders : ANY_ORDER & ~orders;
}

// It may stand beside `and`.
static void add_literal(Buffer *text, const Tree *tree, Literal literal) {
  const Term *terms = tree->terms.items;
  uint32_t root = root_of(tree, literal.line);
  if (!literal.holds && literal_orders(tree, literal)) {
    add_comparison(text, tree, literal.line, literal_orders(tree, literal));
    return;
  }
  bool negates = !literal.holds;
  if (negates && terms[root].kind == TERM_NOT) {
    root = term_right(root);
    negates = false;
  }
  bool is_loose = terms[root].kind >= (negates ? TERM_AND : TERM_OR) &&
                  terms[root].span.end == terms[term_right(root)].span.end;
  buffer_format(text, "%s%s", negates ? "not " : "", is_loose ? "(" : "");
  add_term(text, tree, literal.line, root);
  buffer_add_string(text, is_loose ? ")" : "");
}

static bool holds_in(const Specification *spec, Literal literal, uint32_t choice) {
  return indices_contain(&spec->cases.items[choice].lines, literal.line) == literal.holds;
}

static bool any_holds_in(const Specification *spec, const Literals *literals, uint32_t choice) {
  for (size_t at = 0; at < literals->count; at++)
    if (holds_in(spec, literals->items[at], choice))
      return true;
  return false;
}

// Of those that hold in the wanted case and not in the dropped one, that for the most kept cases.
static Literal best_literal(const Specification *spec, const Indices *kept, uint32_t wanted,
                            uint32_t dropped) {
  Literal best = {0};
  size_t best_count = 0;
  for (int holds = 0; holds < 2; holds++) {
    const Indices *lines = &spec->cases.items[holds ? wanted : dropped].lines;
    for (size_t at = 0; at < lines->count; at++) {
      Literal literal = {lines->items[at], holds};
      if (holds_in(spec, literal, dropped) || !holds_in(spec, literal, wanted))
        continue;
      size_t count = 0;
      for (size_t each = 0; each < kept->count; each++)
        count += holds_in(spec, literal, kept->items[each]);
      if (count > best_count) {
        best = literal;
        best_count = count;
      }
    }
  }
  return best;
}

// One of the literals holds in each kept case, and none in the dropped one.
static Literals tell_apart(Arena *arena, const Specification *spec, const Indices *kept,
                           uint32_t dropped) {
  Literals literals = {0};
  for (size_t at = 0; at < kept->count; at++)
    if (!any_holds_in(spec, &literals, kept->items[at]))
      ARRAY_PUSH(arena, &literals, best_literal(spec, kept, kept->items[at], dropped));
  return literals;
}

static void add_any_of(Buffer *text, const Tree *tree, const Literals *literals) {
  buffer_add_string(text, literals->count > 1 ? "(" : "");
  for (size_t at = 0; at < literals->count; at++) {
    buffer_add_string(text, at ? " or " : "");
    add_literal(text, tree, literals->items[at]);
  }
  buffer_add_string(text, literals->count > 1 ? ")" : "");
}

// Both terms must be comparisons.
static bool compare_alike(const Tree *tree, uint32_t one, uint32_t other) {
  const Term *terms = tree->terms.items;
  return text_equal(span_text(tree->text, terms[term_left(terms, one)].span),
                    span_text(tree->text, terms[term_left(terms, other)].span)) &&
         text_equal(span_text(tree->text, terms[term_right(one)].span),
                    span_text(tree->text, terms[term_right(other)].span));
}

Text guard_narrowed(Arena *arena, const Specification *spec, uint32_t line, const Indices *kept,
                    const Indices *dropped) {
  const Tree *tree = spec->tree;
  uint32_t root = root_of(tree, line);
  unsigned own_orders = root == NONE ? 0 : orders_of(tree->terms.items[root].kind);
  unsigned orders = own_orders;
  bool *excluded = ARENA_NEW(arena, bool, dropped->count);
  Buffer rest = {.arena = arena};
  for (size_t at = 0; at < dropped->count; at++) {
    if (excluded[at])
      continue;
    Literals literals = tell_apart(arena, spec, kept, dropped->items[at]);
    for (size_t later = at; later < dropped->count; later++)
      excluded[later] |= !any_holds_in(spec, &literals, dropped->items[later]);
    // `n <= 50 and n < 50` is `n < 50`.
    if (orders && literals.count == 1 && literal_orders(tree, literals.items[0]) &&
        compare_alike(tree, root, root_of(tree, literals.items[0].line))) {
      orders &= literal_orders(tree, literals.items[0]);
      continue;
    }
    buffer_add_string(&rest, root != NONE || rest.bytes.count ? " and " : "");
    add_any_of(&rest, tree, &literals);
  }
  Buffer text = {.arena = arena};
  if (orders != own_orders)
    add_comparison(&text, tree, line, orders);
  else if (root != NONE)
    add_literal(&text, tree, (Literal){line, true});
  buffer_add(&text, buffer_text(&rest));
  return buffer_text(&text);
}

Text guard_of_case(Arena *arena, const Specification *spec, uint32_t choice) {
  const Tree *tree = spec->tree;
  const Case *found = &spec->cases.items[choice];
  uint32_t line = found->lines.items[0];
  Buffer text = {.arena = arena};
  if (root_of(tree, line) != NONE) {
    add_literal(&text, tree, (Literal){line, true});
  } else if (tree_guard(tree, &tree->lines.items[line])) {
    const uint32_t *first = spec->first_scope_line + spec_cell(spec, found->scope, found->input);
    for (uint32_t at = first[0]; at < first[1]; at++) {
      if (spec->scope_lines[at] == line)
        continue;
      buffer_add_string(&text, text.bytes.count ? " and " : "");
      add_literal(&text, tree, (Literal){spec->scope_lines[at], false});
    }
  }
  return buffer_text(&text);
}

Text guard_of_reading(Arena *arena, const Specification *spec, uint32_t doubt, uint32_t rank) {
  const Domain *domain = &spec->words.items[doubt].domain;
  int64_t value = domain_value(domain, rank);
  Buffer text = {.arena = arena};
  buffer_add_string(&text, domain->type == TYPE_TRUTH && !value ? "not " : "");
  print_word(&text, spec->word_names.texts.items[doubt]);
  if (domain->type != TYPE_TRUTH) {
    buffer_add_string(&text, " == ");
    spec_print_value(&text, spec, domain->type, value);
  }
  return buffer_text(&text);
}
