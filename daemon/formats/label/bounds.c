// The values that each variable can take, worked out on intervals.
#include <stdlib.h>

#include "formats/label/variables.h"

enum { MOST_ROUNDS = 8 };

static const ValueRange EMPTY = {1, 0};

static bool is_empty(ValueRange bounds) {
  return bounds.low > bounds.high;
}

static ValueRange hull(ValueRange one, ValueRange other) {
  if (is_empty(one) || is_empty(other))
    return is_empty(one) ? other : one;
  return (ValueRange){one.low < other.low ? one.low : other.low,
                      one.high > other.high ? one.high : other.high};
}

// Far past any bounds that are kept, but small enough to multiply.
static int64_t capped(int64_t number) {
  const int64_t most = 10 * (int64_t)SCRIPT_MOST_NUMBER;
  if (number > most)
    return most;
  return number < -most ? -most : number;
}

static ValueRange between(int64_t one, int64_t other) {
  return hull((ValueRange){capped(one), capped(one)}, (ValueRange){capped(other), capped(other)});
}

static ValueRange truth_of(ValueRange bounds) {
  return (ValueRange){bounds.low > 0 || bounds.high < 0, bounds.low != 0 || bounds.high != 0};
}

static ValueRange denied(ValueRange truth) {
  return (ValueRange){!truth.high, !truth.low};
}

static ValueRange less(ValueRange smaller, ValueRange larger) {
  return (ValueRange){smaller.high < larger.low, smaller.low < larger.high};
}

static ValueRange combined(ScriptTermKind kind, ValueRange left, ValueRange right) {
  if (is_empty(left) || is_empty(right))
    return EMPTY;
  ValueRange difference = between(left.low - right.high, left.high - right.low);
  ValueRange one = truth_of(left), other = truth_of(right);
  switch (kind) {
  case SCRIPT_NOT:
    return denied(one);
  case SCRIPT_OR:
    return (ValueRange){one.low || other.low, one.high || other.high};
  case SCRIPT_AND:
    return (ValueRange){one.low && other.low, one.high && other.high};
  case SCRIPT_EQUAL:
    return denied(truth_of(difference));
  case SCRIPT_UNEQUAL:
    return truth_of(difference);
  case SCRIPT_LESS:
    return less(left, right);
  case SCRIPT_AT_MOST:
    return denied(less(right, left));
  case SCRIPT_MORE:
    return less(right, left);
  case SCRIPT_AT_LEAST:
    return denied(less(left, right));
  case SCRIPT_PLUS:
    return between(left.low + right.low, left.high + right.high);
  case SCRIPT_MINUS:
    return difference;
  default:
    return hull(between(left.low * right.low, left.low * right.high),
                between(left.high * right.low, left.high * right.high));
  }
}

// NOLINTBEGIN(misc-no-recursion): terms are shallow.
ValueRange bounds_of(const CodeFacts *facts, const ScriptTerm *term) {
  if (term->kind <= SCRIPT_TRUTH)
    return (ValueRange){term->number, term->number};
  if (!term->left) {
    const ScriptVariable *variable = variable_of(facts, term);
    return variable && variable->type != SCRIPT_TYPE_SYMBOL ? variable->bounds : (ValueRange){0, 1};
  }
  ValueRange left = bounds_of(facts, term->left);
  return combined(term->kind, left, term->right ? bounds_of(facts, term->right) : left);
}

// Whether the term reads this variable.
static bool reads(const CodeFacts *facts, const ScriptTerm *term, const ScriptVariable *variable) {
  return term && (variable_of(facts, term) == variable || reads(facts, term->left, variable) ||
                  reads(facts, term->right, variable));
}

// The first counter in the term, other than this one.
static ScriptVariable *counter_in(const CodeFacts *facts, const ScriptTerm *term,
                                  const ScriptVariable *except) {
  if (!term)
    return NULL;
  ScriptVariable *found = variable_of(facts, term);
  if (found)
    return found->counts && found != except ? found : NULL;
  found = counter_in(facts, term->left, except);
  return found ? found : counter_in(facts, term->right, except);
}

static int64_t magnitude(ValueRange bounds) {
  return llabs(bounds.low) > llabs(bounds.high) ? llabs(bounds.low) : llabs(bounds.high);
}

// Tells each counter the numbers near which the term's value changes.
static void find_comparisons(CodeFacts *facts, const ScriptTerm *term) {
  bool is_arithmetic = term->kind >= SCRIPT_PLUS || !term->left;
  if (!is_arithmetic && script_type_of(facts, term->left) != SCRIPT_TYPE_NUMBER) {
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
  ScriptVariable *counter = counter_in(facts, term, NULL);
  if (!counter)
    return;
  if (counter_in(facts, term, counter)) {
    variable_give_up(facts, counter, "it is compared with another counter, so no range is enough");
    return;
  }
  const ScriptTerm *one = is_arithmetic ? term : term->left;
  ValueRange left = bounds_of(facts, one);
  ValueRange right = compares ? bounds_of(facts, term->right) : (ValueRange){0, 0};
  int64_t reach = magnitude(left) + magnitude(right) + magnitude(counter->bounds);
  ValueRange near = between(-reach, reach);
  if (variable_of(facts, one) == counter)
    near = right;
  else if (compares && variable_of(facts, term->right) == counter)
    near = left;
  counter->compared = hull(counter->compared, near);
}
// NOLINTEND(misc-no-recursion)

// Takes in the values that do not come from counting. True if the bounds grew.
static bool take_in_values(CodeFacts *facts, ScriptVariable *variable) {
  ValueRange before = variable->bounds;
  for (size_t at = 0; at < variable->values.count; at++) {
    const ScriptTerm *value = variable->values.items[at];
    bool from_counter = counter_in(facts, value, NULL);
    if (variable->type == SCRIPT_TYPE_TRUTH && (from_counter || value->left))
      variable->bounds = (ValueRange){0, 1};
    else if (counter_in(facts, value, variable))
      variable_give_up(facts, variable, "it is worked out from a counter, so no range is enough");
    else if (!from_counter)
      variable->bounds = hull(variable->bounds, bounds_of(facts, value));
  }
  return before.low != variable->bounds.low || before.high != variable->bounds.high;
}

static void widen(const CodeFacts *facts, ScriptVariable *counter) {
  ValueRange seen = hull(counter->bounds, counter->compared);
  ValueRange most = seen;
  if (!is_empty(counter->compared))
    most = hull(seen, between(counter->compared.low - 1, counter->compared.high + 1));
  for (int round = 0; round < 3; round++)
    for (size_t at = 0; at < counter->values.count; at++) {
      ValueRange next = bounds_of(facts, counter->values.items[at]);
      counter->is_cut = counter->is_cut || next.low < most.low || next.high > most.high;
      if (next.low < counter->bounds.low)
        counter->bounds.low = most.low;
      if (next.high > counter->bounds.high)
        counter->bounds.high = most.high;
    }
}

// Without a first value it is 0, but that shows nothing of a number that is only ever set.
static void begin(const CodeFacts *facts, ScriptVariable *variable) {
  variable->counts = variable->is_cut = false;
  for (size_t at = 0; variable->type == SCRIPT_TYPE_NUMBER && at < variable->values.count; at++)
    variable->counts = variable->counts || reads(facts, variable->values.items[at], variable);
  variable->compared = EMPTY;
  variable->bounds =
      variable->counts || variable->type == SCRIPT_TYPE_TRUTH ? (ValueRange){0, 0} : EMPTY;
  if (variable->first)
    variable->bounds = (ValueRange){variable->first->number, variable->first->number};
}

static bool has_bounds(const ScriptVariable *variable) {
  return variable->is_real && variable->type != SCRIPT_TYPE_SYMBOL;
}

static void take_in_all_values(CodeFacts *facts) {
  bool grew = true;
  for (int round = 0; grew && round <= MOST_ROUNDS; round++) {
    grew = false;
    for (size_t at = 0; at < facts->variables.count; at++) {
      ScriptVariable *variable = &facts->variables.items[at];
      if (!has_bounds(variable) || !take_in_values(facts, variable))
        continue;
      grew = true;
      if (round == MOST_ROUNDS)
        variable_give_up(facts, variable, "no range is enough for it");
    }
  }
}

void bounds_settle(CodeFacts *facts) {
  ScriptVariable *variables = facts->variables.items;
  for (size_t at = 0; at < facts->variables.count; at++)
    if (has_bounds(&variables[at]))
      begin(facts, &variables[at]);
  take_in_all_values(facts);
  for (size_t at = 0; at < facts->conditions.count; at++)
    if (is_condition(facts, facts->conditions.items[at]))
      find_comparisons(facts, facts->conditions.items[at]);
  for (size_t at = 0; at < facts->variables.count; at++)
    for (size_t value = 0; variables[at].is_real && variables[at].type == SCRIPT_TYPE_TRUTH &&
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

Constants constants_of(Arena *arena, const ScriptVariable *variable) {
  Constants constants = {0};
  ARRAY_PUSH(arena, &constants, variable->first ? variable->first->number : 0);
  for (size_t at = 0; at < variable->values.count; at++) {
    if (variable->values.items[at]->kind != SCRIPT_NUMBER)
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
