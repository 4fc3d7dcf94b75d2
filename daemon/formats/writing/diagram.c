#include "formats/writing/diagram.h"

#include "formats/writing/arrows.h"
#include "formats/writing/expression.h"

enum { GROUPS_MOST_DEPTH = 64 }; // As deep as the readers go.

#define NEVER_ID "never_"

typedef struct {
  ExpressionWriter writer;
  const char **ids; // For each place.
  Indices *members; // For each scope.
} DiagramWriter;

static void add(const ExpressionWriter *writer, const char *string) {
  buffer_add_string(writer->buffer, string);
}

static void add_name(const ExpressionWriter *writer, const Names *names, uint32_t number) {
  chart_add_name(writer->buffer, names->texts.items[number], writer->style);
}

static void indent(const ExpressionWriter *writer, uint32_t depth) {
  add(writer, writer->style->indent);
  buffer_format(writer->buffer, "%*s", (int)depth * 2, "");
}

// False if the groups are nested too deeply.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than GROUPS_MOST_DEPTH.
static bool declare_members(DiagramWriter *drawing, uint32_t scope, uint32_t depth) {
  const ExpressionWriter *writer = &drawing->writer;
  const Specification *spec = writer->spec;
  uint32_t entry = NONE;
  for (size_t at = 0; at < drawing->members[scope].count; at++) {
    uint32_t place = drawing->members[scope].items[at];
    bool is_group = place >= spec->state_count;
    if (depth > 0 && spec->entries[place] == spec->entries[scope])
      entry = place;
    indent(writer, depth);
    drawing->ids[place] =
        chart_declare(writer->buffer, &spec->names.states, place, is_group, writer->style);
    if (!is_group)
      continue;
    if (depth == GROUPS_MOST_DEPTH || !declare_members(drawing, place, depth + 1))
      return false;
    indent(writer, depth);
    add(writer, "}\n");
  }
  if (entry != NONE) {
    indent(writer, depth);
    buffer_format(writer->buffer, "[*] --> %s\n", drawing->ids[entry]);
  }
  return true;
}

static void add_initial(const DiagramWriter *drawing, uint32_t place) {
  const ExpressionWriter *writer = &drawing->writer;
  const Specification *spec = writer->spec;
  buffer_format(writer->buffer, "%s[*] --> %s", writer->style->indent, drawing->ids[place]);
  for (size_t at = 0; at < spec->variables.count; at++) {
    const Word *variable = &spec->words.items[spec->variables.items[at]];
    add(writer, at == 0 ? " : / " : writer->style->separator);
    expression_write_word(writer, spec->variables.items[at]);
    add(writer, " = ");
    if (variable->initial == NONE)
      expression_write_value(writer, variable->domain.type, domain_value(&variable->domain, 0));
    else
      expression_write(writer, spec->tree->clauses.items[variable->initial].root, TERM_OR);
  }
  add(writer, "\n");
}

static void add_input(const ExpressionWriter *writer, uint32_t input) {
  const Signature *signature = &writer->spec->signatures[input];
  add_name(writer, &writer->spec->names.inputs, input);
  for (size_t at = 0; at < signature->parameters.count; at++) {
    add(writer, at == 0 ? "(" : ", ");
    expression_write_word(writer, signature->parameters.items[at].word);
  }
  add(writer, signature->parameters.count ? ")" : "");
}

static void add_guard(const ExpressionWriter *writer, const RuleArrow *arrow) {
  if (!arrow->guard && arrow->yields_to.count == 0)
    return;
  if (arrow->guard && arrow->guard->root == NONE) {
    add(writer, " [else]");
    return;
  }
  add(writer, " [");
  if (arrow->guard)
    expression_write(writer, arrow->guard->root, arrow->yields_to.count ? TERM_AND : TERM_OR);
  for (size_t at = 0; at < arrow->yields_to.count; at++) {
    add(writer, arrow->guard || at > 0 ? " and not " : "not ");
    expression_write(writer, arrow->yields_to.items[at], TERM_NOT);
  }
  add(writer, "]");
}

static void add_arguments(const ExpressionWriter *writer, const Mention *mention) {
  const Tree *tree = writer->spec->tree;
  const Line *line = &tree->lines.items[mention->line];
  bool any = false;
  for (uint32_t at = line->first_clause; at < line->end_clause; at++) {
    const Clause *clause = &tree->clauses.items[at];
    if (clause->kind != CLAUSE_ARGUMENT || clause->owner != mention->output)
      continue;
    add(writer, any ? ", " : "(");
    expression_write(writer, clause->root, TERM_OR);
    any = true;
  }
  add(writer, any ? ")" : "");
}

static void add_effect(const ExpressionWriter *writer, const Mention *mention) {
  const Specification *spec = writer->spec;
  const Line *line = &spec->tree->lines.items[mention->line];
  uint32_t output = spec->alternatives.items[mention->alternative].output;
  bool any = output != spec->names.silent;
  if (any) {
    add(writer, " / ");
    add_name(writer, &spec->names.outputs, output);
    add_arguments(writer, mention);
  }
  for (uint32_t at = line->first_clause; at < line->end_clause; at++) {
    const Clause *clause = &spec->tree->clauses.items[at];
    if (clause->kind != CLAUSE_ASSIGNMENT)
      continue;
    add(writer, any ? writer->style->separator : " / ");
    expression_write_word(writer, spec->meanings[clause->owner]);
    add(writer, " = ");
    expression_write(writer, clause->root, TERM_OR);
    any = true;
  }
  if (!any && !spec->observes_state)
    add(writer, " / " SILENT_NAME);
}

static void add_arrow(const DiagramWriter *drawing, const RuleArrow *arrow) {
  const ExpressionWriter *writer = &drawing->writer;
  bool never = arrow->target == TARGET_NEVER;
  buffer_format(writer->buffer, "%s%s --> %s : ", writer->style->indent,
                drawing->ids[arrow->source], never ? NEVER_ID : drawing->ids[arrow->target]);
  add_input(writer, arrow->input);
  add_guard(writer, arrow);
  if (!never)
    add_effect(writer, arrow->mention);
  add(writer, "\n");
}

static const char *write_diagram(Buffer *buffer, const Specification *spec,
                                 const ChartStyle *style) {
  Arena *arena = buffer->arena;
  uint32_t places = spec_any_scope(spec);
  RuleArrows found = rule_arrows(arena, spec);
  if (found.too_many)
    return arena_format(arena, "The diagram would have more than %d arrows.",
                        MACHINE_MOST_TRANSITIONS);
  DiagramWriter drawing = {{buffer, spec, style},
                           ARENA_NEW(arena, const char *, places),
                           ARENA_NEW(arena, Indices, (size_t)places + 1)};
  for (uint32_t place = 0; place < places; place++)
    ARRAY_PUSH(arena, &drawing.members[spec->parents[place]], place);
  buffer_add_string(buffer, style->header);
  if (!declare_members(&drawing, places, 0))
    return arena_format(arena, "The groups are nested more than %d deep.", GROUPS_MOST_DEPTH);
  if (found.has_never)
    buffer_format(buffer, "%sstate \"" NEVER_NAME "\" as " NEVER_ID "\n", style->indent);
  for (size_t at = 0; at < found.initials.count; at++)
    add_initial(&drawing, found.initials.items[at]);
  for (size_t at = 0; at < found.arrows.count; at++)
    add_arrow(&drawing, &found.arrows.items[at]);
  buffer_add_string(buffer, style->footer);
  return NULL;
}

const char *mermaid_write_rules(Buffer *buffer, const Source *source, Effort effort) {
  (void)effort;
  return write_diagram(buffer, &source->spec, &MERMAID_STYLE);
}

const char *plantuml_write_rules(Buffer *buffer, const Source *source, Effort effort) {
  (void)effort;
  return write_diagram(buffer, &source->spec, &PLANTUML_STYLE);
}
