#include "formats/label/code.h"

#include <inttypes.h>

#include "formats/label/variables.h"
#include "syntax/print.h"
#include "syntax/text.h"

static ScriptVariable *variable_named(CodeFacts *facts, Text name, Span span) {
  Arena *arena = facts->importer->arena;
  uint32_t number = names_add(arena, &facts->names, script_name(name));
  if (number == facts->variables.count)
    ARRAY_PUSH(arena, &facts->variables,
               (ScriptVariable){.name = {.text = facts->names.texts.items[number], .span = span},
                                .is_real = true});
  return &facts->variables.items[number];
}

static void gather_declaration(CodeFacts *facts, const ChartVariable *declared) {
  ScriptVariable *variable = variable_named(facts, declared->name.text, declared->name.span);
  if (declared->value.text.length == 0)
    return;
  const ScriptTerm *first = script_term(facts->importer->arena, declared->value.text);
  if (first && !first->left && first->kind != SCRIPT_WORD)
    variable->first = first;
  else
    variable->is_real = false;
}

// `starts`: it is done once, before all else, so a constant is the first value.
static void gather_statement(CodeFacts *facts, Text statement, Span span, bool starts) {
  Arena *arena = facts->importer->arena;
  ScriptAssignments found = script_assignments(arena, statement);
  for (size_t at = 0; at < found.count; at++) {
    const ScriptTerm *value = found.items[at].value;
    ScriptVariable *variable = variable_named(facts, found.items[at].name, span);
    if (!value)
      variable->is_real = false;
    else if (starts && !variable->first && !value->left && value->kind != SCRIPT_WORD)
      variable->first = value;
    else
      ARRAY_PUSH(arena, &variable->values, value);
  }
}

static void gather_actions(CodeFacts *facts, const ChartActions *actions, bool starts) {
  for (size_t at = 0; at < actions->count; at++) {
    const ChartAction *action = &actions->items[at];
    if (action->kind == ACTION_OPAQUE && action->assigned.length > 0)
      variable_named(facts, action->assigned, action->what.span)->is_real = false;
    if (action->kind != ACTION_CODE || action->what.unknown)
      continue;
    ScriptParts statements = script_statements(facts->importer->arena, action->what.text);
    for (size_t part = 0; part < statements.count; part++)
      gather_statement(facts, statements.items[part], action->what.span, starts);
  }
}

static void gather_conditions(CodeFacts *facts, Text guard) {
  Arena *arena = facts->importer->arena;
  ScriptParts parts = script_conjuncts(arena, guard);
  for (size_t at = 0; at < parts.count; at++) {
    const ScriptTerm *term = script_term(arena, parts.items[at]);
    if (term)
      ARRAY_PUSH(arena, &facts->conditions, term);
  }
}

static void gather(CodeFacts *facts) {
  const Statechart *chart = &facts->importer->chart;
  for (size_t at = 0; at < chart->arrows.count; at++)
    if (chart->arrows.items[at].guard.text.length > 0)
      gather_conditions(facts, chart->arrows.items[at].guard.text);
  if (facts->conditions.count == 0)
    return;
  for (size_t at = 0; at < chart->variables.count; at++)
    gather_declaration(facts, &chart->variables.items[at]);
  for (size_t at = 0; at < chart->arrows.count; at++) {
    const ChartArrow *arrow = &chart->arrows.items[at];
    gather_actions(facts, &arrow->actions,
                   arrow->trigger == TRIGGER_INITIAL && arrow->source == NONE);
  }
  for (size_t at = 0; at < chart->nodes.count; at++) {
    gather_actions(facts, &chart->nodes.items[at].entry, false);
    gather_actions(facts, &chart->nodes.items[at].exit, false);
  }
}

// From the loosest to the tightest.
enum { BINDS_OR, BINDS_AND, BINDS_NOT, BINDS_COMPARISON, BINDS_SUM, BINDS_PRODUCT, BINDS_VALUE };

static const struct {
  const char *spelling;
  int binds;
} OPERATORS[] = {
    [SCRIPT_NOT] = {"not ", BINDS_NOT},
    [SCRIPT_OR] = {" or ", BINDS_OR},
    [SCRIPT_AND] = {" and ", BINDS_AND},
    [SCRIPT_EQUAL] = {" == ", BINDS_COMPARISON},
    [SCRIPT_UNEQUAL] = {" != ", BINDS_COMPARISON},
    [SCRIPT_LESS] = {" < ", BINDS_COMPARISON},
    [SCRIPT_AT_MOST] = {" <= ", BINDS_COMPARISON},
    [SCRIPT_MORE] = {" > ", BINDS_COMPARISON},
    [SCRIPT_AT_LEAST] = {" >= ", BINDS_COMPARISON},
    [SCRIPT_PLUS] = {" + ", BINDS_SUM},
    [SCRIPT_MINUS] = {" - ", BINDS_SUM},
    [SCRIPT_TIMES] = {" * ", BINDS_PRODUCT},
};

static void print_leaf(Buffer *buffer, const ScriptTerm *term) {
  if (term->kind == SCRIPT_NUMBER)
    buffer_format(buffer, "%" PRId64, term->number);
  else if (term->kind == SCRIPT_TRUTH)
    buffer_add_string(buffer, term->number ? "yes" : "no");
  else
    print_word(buffer, term->text);
}

// NOLINTBEGIN(misc-no-recursion): terms are shallow.
static void print_term(Buffer *buffer, const CodeFacts *facts, const ScriptTerm *term, int least);

static void print_condition(Buffer *buffer, const CodeFacts *facts, const ScriptTerm *term,
                            int least) {
  ScriptTerm test = {
      .kind = SCRIPT_UNEQUAL, .left = term, .right = &(ScriptTerm){.kind = SCRIPT_NUMBER}};
  print_term(buffer, facts, script_type_of(facts, term) == SCRIPT_TYPE_NUMBER ? &test : term,
             least);
}

// In parentheses if it binds less tightly than `least`.
static void print_term(Buffer *buffer, const CodeFacts *facts, const ScriptTerm *term, int least) {
  if (!term->left) {
    print_leaf(buffer, term);
    return;
  }
  int binds = OPERATORS[term->kind].binds;
  void (*print)(Buffer *, const CodeFacts *, const ScriptTerm *, int) =
      binds <= BINDS_NOT ? print_condition : print_term;
  buffer_add_string(buffer, binds < least ? "(" : "");
  if (term->right)
    print(buffer, facts, term->left, binds + (binds == BINDS_COMPARISON));
  buffer_add_string(buffer, OPERATORS[term->kind].spelling);
  print(buffer, facts, term->right ? term->right : term->left,
        term->right ? binds + 1 : BINDS_VALUE);
  buffer_add_string(buffer, binds < least ? ")" : "");
}

static bool reads_variable(const CodeFacts *facts, const ScriptTerm *term) {
  return term && (variable_of(facts, term) || reads_variable(facts, term->left) ||
                  reads_variable(facts, term->right));
}

// A symbol that is only asked about must be declared too.
static void add_symbols_compared(CodeFacts *facts, const ScriptTerm *term) {
  if (!term || !term->left)
    return;
  if (term_compares(term) && script_type_of(facts, term) == SCRIPT_TYPE_TRUTH &&
      script_type_of(facts, term->left) == SCRIPT_TYPE_SYMBOL) {
    bool is_left = variable_of(facts, term->left);
    ScriptVariable *variable = variable_of(facts, is_left ? term->left : term->right);
    names_add(facts->importer->arena, &variable->symbols,
              (is_left ? term->right : term->left)->text);
  }
  add_symbols_compared(facts, term->left);
  add_symbols_compared(facts, term->right);
}
// NOLINTEND(misc-no-recursion)

static void print_numbers(Buffer *buffer, const ScriptVariable *variable) {
  Constants constants = constants_of(buffer->arena, variable);
  ValueRange bounds = variable->bounds;
  if (!variable->first)
    bounds = (ValueRange){bounds.low < 0 ? bounds.low : 0, bounds.high > 0 ? bounds.high : 0};
  if (constants.count == 0 || bounds.high - bounds.low + 1 == (int64_t)constants.count)
    buffer_format(buffer, "%" PRId64 "..%" PRId64, bounds.low, bounds.high);
  else
    for (size_t at = 0; at < constants.count; at++)
      buffer_format(buffer, "%s%" PRId64, at ? ", " : "", constants.items[at]);
}

static ScriptTerm first_value(const ScriptVariable *variable) {
  if (variable->first)
    return *variable->first;
  if (variable->type == SCRIPT_TYPE_SYMBOL)
    return (ScriptTerm){.kind = SCRIPT_STRING, .text = variable->symbols.texts.items[0]};
  return (ScriptTerm){.kind = variable->type == SCRIPT_TYPE_TRUTH ? SCRIPT_TRUTH : SCRIPT_NUMBER};
}

static Text declaration_of(Importer *importer, const ScriptVariable *variable) {
  Buffer line = {.arena = importer->arena};
  buffer_add_string(&line, "var ");
  print_word(&line, variable->name.text);
  buffer_add_string(&line, variable->type == SCRIPT_TYPE_TRUTH ? " : bool" : " : ");
  if (variable->type == SCRIPT_TYPE_NUMBER)
    print_numbers(&line, variable);
  for (size_t at = 0; at < variable->symbols.texts.count; at++) {
    buffer_add_string(&line, at ? ", " : "");
    print_word(&line, variable->symbols.texts.items[at]);
  }
  buffer_add_string(&line, " = ");
  ScriptTerm first = first_value(variable);
  print_leaf(&line, &first);
  return buffer_text(&line);
}

static void add_variable(ChartCode *code, const ScriptVariable *variable) {
  Importer *importer = code->importer;
  Text declaration = declaration_of(importer, variable);
  ARRAY_PUSH(importer->arena, &code->variables, (CodeVariable){variable->name, declaration});
  if (variable->is_cut)
    importer_note(
        importer, variable->name.span,
        "%s has no range, so it is kept from %" PRId64 " to %" PRId64
        ", just past the numbers that it is compared with. Widen that if it must count further.",
        importer_quote(importer, variable->name.text), variable->bounds.low, variable->bounds.high);
  if (variable->first)
    return;
  ScriptTerm first = first_value(variable);
  Buffer value = {.arena = importer->arena};
  print_leaf(&value, &first);
  importer_note(
      importer, variable->name.span, "%s has no first value, so it is %s until it is assigned.",
      importer_quote(importer, variable->name.text), importer_quote(importer, buffer_text(&value)));
}

ChartCode code_study(Importer *importer) {
  CodeFacts *facts = ARENA_NEW(importer->arena, CodeFacts, 1);
  facts->importer = importer;
  gather(facts);
  variables_settle(facts);
  for (size_t at = 0; at < facts->conditions.count; at++)
    add_symbols_compared(facts, facts->conditions.items[at]);
  for (size_t at = 0; at < facts->variables.count; at++)
    for (size_t value = 0;
         facts->variables.items[at].is_real && value < facts->variables.items[at].values.count;
         value++)
      add_symbols_compared(facts, facts->variables.items[at].values.items[value]);
  ChartCode code = {.importer = importer, .facts = facts};
  for (size_t at = 0; at < facts->variables.count; at++)
    if (facts->variables.items[at].is_real)
      add_variable(&code, &facts->variables.items[at]);
  return code;
}

CodeGuard code_guard(const ChartCode *code, Text guard) {
  Arena *arena = code->importer->arena;
  if (guard.length == 0)
    return (CodeGuard){0};
  if (text_is_word(text_trimmed(guard), "else") || text_is_word(text_trimmed(guard), "otherwise"))
    return (CodeGuard){.is_else = true};
  Buffer expression = {.arena = arena}, prose = {.arena = arena};
  ScriptParts parts = script_conjuncts(arena, guard);
  for (size_t at = 0; at < parts.count; at++) {
    const ScriptTerm *term = script_term(arena, parts.items[at]);
    bool is_real = is_condition(code->facts, term) && reads_variable(code->facts, term);
    Buffer *part = is_real ? &expression : &prose;
    buffer_add_string(part, part->bytes.count ? " and " : "");
    if (is_real)
      print_condition(part, code->facts, term, BINDS_AND);
    else
      buffer_add(part, parts.items[at]);
  }
  if (expression.bytes.count == 0)
    return (CodeGuard){.prose = guard};
  return (CodeGuard){.expression = buffer_text(&expression), .prose = buffer_text(&prose)};
}

// Empty unless the statement assigns a real variable.
static Text assignment_of(const ChartCode *code, Text statement) {
  Buffer text = {.arena = code->importer->arena};
  ScriptAssignments found = script_assignments(text.arena, statement);
  if (found.count != 1 || !found.items[0].value ||
      !variable_of(code->facts, &(ScriptTerm){.kind = SCRIPT_WORD, .text = found.items[0].name}))
    return (Text){0};
  print_word(&text, found.items[0].name);
  buffer_add_string(&text, " = ");
  print_term(&text, code->facts, found.items[0].value, BINDS_OR);
  return buffer_text(&text);
}

void code_action(const ChartCode *code, const ChartAction *action, CodeAssignments *assignments,
                 FoundNames *outputs) {
  Arena *arena = code->importer->arena;
  if (action->kind != ACTION_CODE && action->kind != ACTION_OUTPUT)
    return;
  size_t assignment_count = assignments->count, output_count = outputs->count;
  ScriptParts statements = {0};
  if (action->kind == ACTION_CODE && code->variables.count > 0)
    statements = script_statements(arena, action->what.text);
  for (size_t at = 0; at < statements.count; at++) {
    Text assignment = assignment_of(code, statements.items[at]);
    if (assignment.length > 0)
      ARRAY_PUSH(arena, assignments, assignment);
    else
      ARRAY_PUSH(arena, outputs,
                 (FoundName){.text = statements.items[at], .span = action->what.span});
  }
  if (assignments->count == assignment_count) {
    outputs->count = output_count;
    ARRAY_PUSH(arena, outputs, action->what);
  }
}
