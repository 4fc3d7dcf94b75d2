// The values that each variable can take, worked out on intervals.
#include <stdlib.h>

#include "formats/label/variables.h"

enum { MOST_ROUNDS = 8 };

static const Bounds EMPTY = {1, 0};

static bool is_empty(Bounds bounds) {
  return bounds.low > bounds.high;
}

static Bounds hull(Bounds one, Bounds other) {
  if (is_empty(one) || is_empty(other))
    return is_empty(one) ? other : one;
  return (Bounds){one.low < other.low ? one.low : other.low,
                  one.high > other.high ? one.high : other.high};
}

// Far past any bounds that are kept, but small enough to multiply.
static int64_t capped(int64_t number) {
  const int64_t most = 10 * (int64_t)SCRIPT_MOST_NUMBER;
  return number > most ? most : number < -most ? -most : number;
}

static Bounds between(int64_t one, int64_t other) {
  return hull((Bounds){capped(one), capped(one)}, (Bounds){capped(other), capped(other)});
}

static Bounds truth_of(Bounds bounds) {
  return (Bounds){bounds.low > 0 || bounds.high < 0, bounds.low != 0 || bounds.high != 0};
}

static Bounds denied(Bounds truth) {
  return (Bounds){!truth.high, !truth.low};
}

static Bounds less(Bounds smaller, Bounds larger) {
  return (Bounds){smaller.high < larger.low, smaller.low < larger.high};
}

static Bounds combined(TermKind kind, Bounds left, Bounds right) {
  if (is_empty(left) || is_empty(right))
    return EMPTY;
  Bounds difference = between(left.low - right.high, left.high - right.low);
  Bounds one = truth_of(left), other = truth_of(right);
  switch (kind) {
  case TERM_NOT:
    return denied(one);
  case TERM_OR:
    return (Bounds){one.low || other.low, one.high || other.high};
  case TERM_AND:
    return (Bounds){one.low && other.low, one.high && other.high};
  case TERM_EQUAL:
    return denied(truth_of(difference));
  case TERM_UNEQUAL:
    return truth_of(difference);
  case TERM_LESS:
    return less(left, right);
  case TERM_AT_MOST:
    return denied(less(right, left));
  case TERM_MORE:
    return less(right, left);
  case TERM_AT_LEAST:
    return denied(less(left, right));
  case TERM_PLUS:
    return between(left.low + right.low, left.high + right.high);
  case TERM_MINUS:
    return difference;
  default:
    return hull(between(left.low * right.low, left.low * right.high),
                between(left.high * right.low, left.high * right.high));
  }
}

// NOLINTBEGIN(misc-no-recursion): terms are shallow.
Bounds bounds_of(const CodeFacts *facts, const Term *term) {
  if (term->kind <= TERM_TRUTH)
    return (Bounds){term->number, term->number};
  if (!term->left) {
    const Variable *variable = variable_of(facts, term);
    return variable && variable->sort != SORT_SYMBOL ? variable->bounds : (Bounds){0, 1};
  }
  Bounds left = bounds_of(facts, term->left);
  return combined(term->kind, left, term->right ? bounds_of(facts, term->right) : left);
}

// Whether the term reads this variable.
static bool reads(const CodeFacts *facts, const Term *term, const Variable *variable) {
  return term && (variable_of(facts, term) == variable || reads(facts, term->left, variable) ||
                  reads(facts, term->right, variable));
}

// The first counter in the term, other than this one.
static Variable *counter_in(const CodeFacts *facts, const Term *term, const Variable *except) {
  if (!term)
    return NULL;
  Variable *found = variable_of(facts, term);
  if (found)
    return found->counts && found != except ? found : NULL;
  found = counter_in(facts, term->left, except);
  return found ? found : counter_in(facts, term->right, except);
}

static int64_t magnitude(Bounds bounds) {
  return llabs(bounds.low) > llabs(bounds.high) ? llabs(bounds.low) : llabs(bounds.high);
}

// Tells each counter the numbers near which the term's value changes.
static void find_comparisons(CodeFacts *facts, const Term *term) {
  bool is_arithmetic = term->kind >= TERM_PLUS || !term->left;
  if (!is_arithmetic && sort_of(facts, term->left) != SORT_NUMBER) {
    find_comparisons(facts, term->left);
    if (term->right)
      find_comparisons(facts, term->right);
    return;
  }
  bool compares = term_compares(term);
  if (!is_arithmetic && !compares && term->right) {
    find_comparisons(facts, term->left);
    find_comparisons(facts, term->right);
    return;
  }
  Variable *counter = counter_in(facts, term, NULL);
  if (!counter)
    return;
  if (counter_in(facts, term, counter)) {
    variable_give_up(facts, counter, "it is compared with another counter, so no range is enough");
    return;
  }
  const Term *one = is_arithmetic ? term : term->left;
  Bounds left = bounds_of(facts, one);
  Bounds right = compares ? bounds_of(facts, term->right) : (Bounds){0, 0};
  int64_t reach = magnitude(left) + magnitude(right) + magnitude(counter->bounds);
  Bounds near = between(-reach, reach);
  if (variable_of(facts, one) == counter)
    near = right;
  else if (compares && variable_of(facts, term->right) == counter)
    near = left;
  counter->compared = hull(counter->compared, near);
}
// NOLINTEND(misc-no-recursion)

// Takes in the values that do not come from counting. True if the bounds grew.
static bool take_in_values(CodeFacts *facts, Variable *variable) {
  Bounds before = variable->bounds;
  for (size_t at = 0; at < variable->values.count; at++) {
    const Term *value = variable->values.items[at];
    bool from_counter = counter_in(facts, value, NULL);
    if (variable->sort == SORT_TRUTH && (from_counter || value->left))
      variable->bounds = (Bounds){0, 1};
    else if (counter_in(facts, value, variable))
      variable_give_up(facts, variable, "it is worked out from a counter, so no range is enough");
    else if (!from_counter)
      variable->bounds = hull(variable->bounds, bounds_of(facts, value));
  }
  return before.low != variable->bounds.low || before.high != variable->bounds.high;
}

static void widen(const CodeFacts *facts, Variable *counter) {
  Bounds seen = hull(counter->bounds, counter->compared);
  Bounds most = seen;
  if (!is_empty(counter->compared))
    most = hull(seen, between(counter->compared.low - 1, counter->compared.high + 1));
  for (int round = 0; round < 3; round++)
    for (size_t at = 0; at < counter->values.count; at++) {
      Bounds next = bounds_of(facts, counter->values.items[at]);
      counter->is_cut = counter->is_cut || next.low < most.low || next.high > most.high;
      if (next.low < counter->bounds.low)
        counter->bounds.low = most.low;
      if (next.high > counter->bounds.high)
        counter->bounds.high = most.high;
    }
}

// Without a first value it is 0, but that shows nothing of a number that is only ever set.
static void begin(const CodeFacts *facts, Variable *variable) {
  variable->counts = variable->is_cut = false;
  for (size_t at = 0; variable->sort == SORT_NUMBER && at < variable->values.count; at++)
    variable->counts = variable->counts || reads(facts, variable->values.items[at], variable);
  variable->compared = EMPTY;
  variable->bounds = variable->counts || variable->sort == SORT_TRUTH ? (Bounds){0, 0} : EMPTY;
  if (variable->first)
    variable->bounds = (Bounds){variable->first->number, variable->first->number};
}

static bool has_bounds(const Variable *variable) {
  return variable->is_real && variable->sort != SORT_SYMBOL;
}

static void take_in_all_values(CodeFacts *facts) {
  bool grew = true;
  for (int round = 0; grew && round <= MOST_ROUNDS; round++) {
    grew = false;
    for (size_t at = 0; at < facts->variables.count; at++) {
      Variable *variable = &facts->variables.items[at];
      if (!has_bounds(variable) || !take_in_values(facts, variable))
        continue;
      grew = true;
      if (round == MOST_ROUNDS)
        variable_give_up(facts, variable, "no range is enough for it");
    }
  }
}

void bounds_settle(CodeFacts *facts) {
  Variable *variables = facts->variables.items;
  for (size_t at = 0; at < facts->variables.count; at++)
    if (has_bounds(&variables[at]))
      begin(facts, &variables[at]);
  take_in_all_values(facts);
  for (size_t at = 0; at < facts->conditions.count; at++)
    if (is_condition(facts, facts->conditions.items[at]))
      find_comparisons(facts, facts->conditions.items[at]);
  for (size_t at = 0; at < facts->variables.count; at++)
    for (size_t value = 0; variables[at].is_real && variables[at].sort == SORT_TRUTH &&
                           value < variables[at].values.count;
         value++)
      find_comparisons(facts, variables[at].values.items[value]);
  for (size_t at = 0; at < facts->variables.count; at++) {
    if (has_bounds(&variables[at]) && variables[at].counts)
      widen(facts, &variables[at]);
    if (has_bounds(&variables[at]) && (is_empty(variables[at].bounds) ||
                                       magnitude(variables[at].bounds) > SCRIPT_MOST_NUMBER + 1))
      variable_give_up(facts, &variables[at], "no range is enough for it");
  }
}

static int compare_numbers(const void *one, const void *other) {
  int64_t left = *(const int64_t *)one, right = *(const int64_t *)other;
  return (left > right) - (left < right);
}

Constants constants_of(Arena *arena, const Variable *variable) {
  Constants constants = {0};
  ARRAY_PUSH(arena, &constants, variable->first ? variable->first->number : 0);
  for (size_t at = 0; at < variable->values.count; at++) {
    if (variable->values.items[at]->kind != TERM_NUMBER)
      return (Constants){0};
    ARRAY_PUSH(arena, &constants, variable->values.items[at]->number);
  }
  qsort(constants.items, constants.count, sizeof *constants.items, compare_numbers);
  size_t kept = 1;
  for (size_t at = 1; at < constants.count; at++)
    if (constants.items[at] != constants.items[kept - 1])
      constants.items[kept++] = constants.items[at];
  constants.count = kept;
  return constants;
}
