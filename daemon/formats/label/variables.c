#include "formats/label/variables.h"

#include "model/machine.h"

enum { MOST_ROUNDS = 32, MOST_STATES = 200000 };

ScriptVariable *variable_of(const CodeFacts *facts, const ScriptTerm *term) {
  uint32_t number = term->kind == SCRIPT_WORD ? names_find(&facts->names, term->text) : NONE;
  ScriptVariable *variable = number == NONE ? NULL : &facts->variables.items[number];
  return variable && variable->is_real ? variable : NULL;
}

void variable_give_up(CodeFacts *facts, ScriptVariable *variable, const char *reason) {
  if (!variable->is_real)
    return;
  variable->is_real = false;
  facts->changed = true;
  if (reason)
    importer_note(facts->importer, variable->name.span,
                  "%s is not read as a variable, as %s. A guard on it is a condition that the "
                  "tester brings about.",
                  importer_quote(facts->importer, variable->name.text), reason);
}

// As constants are written in C: `ECO`, `MODE_2`.
static bool is_in_capitals(Text word) {
  for (size_t at = 0; at < word.length; at++)
    if (word.bytes[at] >= 'a' || word.bytes[at] < '0')
      return false;
  return word.length > 1;
}

static bool is_symbol(const CodeFacts *facts, const ScriptTerm *term) {
  return (term->kind == SCRIPT_STRING ||
          (term->kind == SCRIPT_WORD && is_in_capitals(term->text))) &&
         names_find(&facts->names, term->text) == NONE;
}

// NOLINTBEGIN(misc-no-recursion): terms are shallow.
bool is_condition(const CodeFacts *facts, const ScriptTerm *term) {
  ScriptType type = term ? script_type_of(facts, term) : SCRIPT_TYPE_NONE;
  return type == SCRIPT_TYPE_TRUTH || type == SCRIPT_TYPE_NUMBER;
}

ScriptType script_type_of(const CodeFacts *facts, const ScriptTerm *term) {
  if (term->kind == SCRIPT_NUMBER || term->kind == SCRIPT_TRUTH)
    return term->kind == SCRIPT_NUMBER ? SCRIPT_TYPE_NUMBER : SCRIPT_TYPE_TRUTH;
  if (!term->left) {
    const ScriptVariable *variable = variable_of(facts, term);
    if (variable)
      return variable->type;
    return is_symbol(facts, term) ? SCRIPT_TYPE_SYMBOL : SCRIPT_TYPE_NONE;
  }
  if (term->kind <= SCRIPT_AND) {
    bool fits =
        is_condition(facts, term->left) && (!term->right || is_condition(facts, term->right));
    return fits ? SCRIPT_TYPE_TRUTH : SCRIPT_TYPE_NONE;
  }
  ScriptType type = script_type_of(facts, term->left);
  if (type == SCRIPT_TYPE_NONE || type != script_type_of(facts, term->right))
    return SCRIPT_TYPE_NONE;
  if (type == SCRIPT_TYPE_NUMBER)
    return term_compares(term) ? SCRIPT_TYPE_TRUTH : SCRIPT_TYPE_NUMBER;
  bool fits =
      (term->kind == SCRIPT_EQUAL || term->kind == SCRIPT_UNEQUAL) &&
      (type == SCRIPT_TYPE_TRUTH || is_symbol(facts, term->left) != is_symbol(facts, term->right));
  return fits ? SCRIPT_TYPE_TRUTH : SCRIPT_TYPE_NONE;
}

static void mark_needed(CodeFacts *facts, const ScriptTerm *term) {
  ScriptVariable *variable = variable_of(facts, term);
  if (variable && !variable->is_needed)
    variable->is_needed = facts->changed = true;
  if (term->left)
    mark_needed(facts, term->left);
  if (term->right)
    mark_needed(facts, term->right);
}

// Whether the values that the file gives can make a test of one variable come out as wanted.
static bool can_be(const CodeFacts *facts, const ScriptVariable *variable, const ScriptTerm *test,
                   bool wanted) {
  if (variable->type == SCRIPT_TYPE_SYMBOL && test->left && test->right) {
    const ScriptTerm *symbol = variable_of(facts, test->left) ? test->right : test->left;
    bool is_given = names_find(&variable->symbols, symbol->text) != NONE;
    return wanted == (test->kind == SCRIPT_EQUAL) ? is_given
                                                  : names_count(&variable->symbols) > is_given;
  }
  ValueRange bounds = bounds_of(facts, test);
  return wanted ? bounds.low != 0 || bounds.high != 0 : bounds.low <= 0 && bounds.high >= 0;
}

// A guard that cannot hold shows that something outside the file changes its variable.
static void check_can_be(CodeFacts *facts, const ScriptTerm *term, bool wanted) {
  if (term->kind >= SCRIPT_NOT && term->kind <= SCRIPT_AND) {
    check_can_be(facts, term->left, wanted != (term->kind == SCRIPT_NOT));
    if (term->right)
      check_can_be(facts, term->right, wanted);
    return;
  }
  ScriptVariable *variable = variable_of(facts, term->left ? term->left : term);
  if (!variable && term->right)
    variable = variable_of(facts, term->right);
  if (variable && is_condition(facts, term) && !can_be(facts, variable, term, wanted))
    variable_give_up(facts, variable, "a guard asks for a value that the file never gives it");
}
// NOLINTEND(misc-no-recursion)

static ScriptType sort_guessed(const CodeFacts *facts, const ScriptVariable *variable) {
  ScriptType type = variable->first ? script_type_of(facts, variable->first) : SCRIPT_TYPE_NONE;
  for (size_t at = 0; type == SCRIPT_TYPE_NONE && at < variable->values.count; at++) {
    const ScriptTerm *value = variable->values.items[at];
    if (value->kind >= SCRIPT_PLUS)
      return SCRIPT_TYPE_NUMBER;
    type = value->left ? SCRIPT_TYPE_TRUTH : script_type_of(facts, value);
  }
  return type;
}

static void check_values(CodeFacts *facts, ScriptVariable *variable) {
  Arena *arena = facts->importer->arena;
  bool fits = variable->type != SCRIPT_TYPE_NONE;
  for (size_t at = variable->first ? 0 : 1; fits && at <= variable->values.count; at++) {
    const ScriptTerm *value = at == 0 ? variable->first : variable->values.items[at - 1];
    fits = script_type_of(facts, value) == variable->type;
    if (fits && variable->type == SCRIPT_TYPE_SYMBOL) {
      fits = is_symbol(facts, value);
      names_add(arena, &variable->symbols, value->text);
    }
  }
  if (!fits)
    variable_give_up(facts, variable, NULL);
}

static void give_up_unneeded(CodeFacts *facts) {
  for (size_t at = 0; at < facts->variables.count; at++)
    facts->variables.items[at].is_needed = false;
  for (size_t at = 0; at < facts->conditions.count; at++)
    if (is_condition(facts, facts->conditions.items[at]))
      mark_needed(facts, facts->conditions.items[at]);
  for (int round = 0; facts->changed && round < MOST_ROUNDS; round++) {
    facts->changed = false;
    for (size_t at = 0; at < facts->variables.count; at++) {
      const ScriptVariable *variable = &facts->variables.items[at];
      for (size_t value = 0; variable->is_needed && value < variable->values.count; value++)
        mark_needed(facts, variable->values.items[value]);
    }
  }
  for (size_t at = 0; at < facts->variables.count; at++)
    if (!facts->variables.items[at].is_needed)
      variable_give_up(facts, &facts->variables.items[at], NULL);
}

static uint64_t size_of(Arena *arena, const ScriptVariable *variable) {
  if (variable->type != SCRIPT_TYPE_NUMBER)
    return variable->type == SCRIPT_TYPE_TRUTH ? 2 : names_count(&variable->symbols);
  size_t constants = constants_of(arena, variable).count;
  return constants ? constants : (uint64_t)(variable->bounds.high - variable->bounds.low) + 1;
}

static void give_up_too_large(CodeFacts *facts) {
  const Statechart *chart = &facts->importer->chart;
  uint64_t states = MACHINE_MOST_TRANSITIONS / (chart->arrows.count + 1);
  uint64_t room = (states < MOST_STATES ? states : MOST_STATES) / (chart->nodes.count + 1);
  for (size_t at = 0; at < facts->variables.count; at++) {
    ScriptVariable *variable = &facts->variables.items[at];
    uint64_t size = variable->is_real ? size_of(facts->importer->arena, variable) : 0;
    if (size > room)
      variable_give_up(facts, variable, "its values would make the model too large");
    else if (size > 0)
      room /= size;
  }
}

// One value, that is given again and again, is the reset of a clock or the like.
static void give_up_changed_outside(CodeFacts *facts) {
  for (size_t at = 0; at < facts->variables.count; at++) {
    ScriptVariable *variable = &facts->variables.items[at];
    bool is_fixed = variable->type == SCRIPT_TYPE_SYMBOL
                        ? names_count(&variable->symbols) == 1
                        : variable->bounds.low == variable->bounds.high;
    if (is_fixed && variable->values.count > 0)
      variable_give_up(facts, variable, "the file only resets it");
  }
  for (size_t at = 0; at < facts->conditions.count; at++)
    if (is_condition(facts, facts->conditions.items[at]))
      check_can_be(facts, facts->conditions.items[at], true);
}

// Each step leans on those before it, so a change ends the round.
static void settle_once(CodeFacts *facts) {
  facts->changed = false;
  for (size_t at = 0; at < facts->variables.count; at++)
    if (facts->variables.items[at].is_real)
      check_values(facts, &facts->variables.items[at]);
  if (!facts->changed)
    give_up_unneeded(facts);
  if (!facts->changed)
    bounds_settle(facts);
  if (!facts->changed)
    give_up_changed_outside(facts);
  if (!facts->changed)
    give_up_too_large(facts);
}

void variables_settle(CodeFacts *facts) {
  for (int round = 0; round < 3; round++) // A copy has the sort of its original.
    for (size_t at = 0; at < facts->variables.count; at++)
      facts->variables.items[at].type = sort_guessed(facts, &facts->variables.items[at]);
  for (int round = 0; round < MOST_ROUNDS; round++) {
    settle_once(facts);
    if (!facts->changed)
      return;
  }
  for (size_t at = 0; at < facts->variables.count; at++)
    variable_give_up(facts, &facts->variables.items[at], "too many variables depend on each other");
}
