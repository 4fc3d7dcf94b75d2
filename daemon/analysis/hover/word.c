// The hover on a doubt, an option, a variable, a parameter or a group: what is declared of it, and
// for a doubt where each reading stands.
#include "analysis/hover/writer.h"
#include "analysis/usage.h"
#include "syntax/print.h"

enum { MOST_LISTED = 12 };

static const char *shown_value(HoverWriter *writer, const Domain *domain, uint32_t rank) {
  Buffer value = {.arena = writer->text.arena};
  spec_print_value(&value, &writer->source->spec, domain->type, domain_value(domain, rank));
  Buffer code = {.arena = writer->text.arena};
  show_text(&code, buffer_text(&value));
  return buffer_text(&code).bytes;
}

static void add_quoted(HoverWriter *writer, Text text) {
  Buffer code = {.arena = writer->text.arena};
  show_text(&code, text);
  hover_write_code(writer, buffer_text(&code).bytes);
}

static void add_values(HoverWriter *writer, const Domain *domain) {
  if (domain->type == TYPE_NUMBER && !domain->listed && domain->count > 2) {
    hover_write_code(writer,
                     arena_format(writer->text.arena, "%s..%s", shown_value(writer, domain, 0),
                                  shown_value(writer, domain, domain->count - 1)));
    return;
  }
  for (uint32_t rank = 0; rank < domain->count; rank++)
    if (!hover_write_item(writer, shown_value(writer, domain, rank), rank, domain->count,
                          MOST_LISTED, " or "))
      break;
}

// In a list that must be cut short, the readings that are left come first.
static void add_readings(HoverWriter *writer, uint32_t doubt) {
  const Domain *domain = &writer->source->spec.words.items[doubt].domain;
  uint32_t first_pick = usage_reading_pick(writer->source, doubt, 0);
  size_t listed = 0;
  hover_write_paragraph(writer, "");
  for (int late = 0; late <= 1; late++)
    for (uint32_t rank = 0; rank < domain->count && listed < MOST_LISTED; rank++) {
      bool gone = writer->census.usage[first_pick + rank].standing == STANDING_RULED_OUT;
      if ((gone && domain->count > MOST_LISTED) != late)
        continue;
      buffer_add_string(&writer->text, listed++ ? "\n- " : "- ");
      hover_write_code(writer, shown_value(writer, domain, rank));
      buffer_add_string(&writer->text, ": ");
      hover_write_standing(writer, (Use){first_pick + rank, NULL}, false);
    }
  if (domain->count > listed)
    buffer_format(&writer->text, "\n- and %zu more", domain->count - listed);
}

static void add_initial_value(HoverWriter *writer, const Word *variable) {
  const Tree *tree = &writer->source->tree;
  buffer_add_string(&writer->text, " It starts at ");
  if (variable->initial == NONE)
    hover_write_code(writer, shown_value(writer, &variable->domain, 0));
  else
    add_quoted(
        writer,
        span_text(tree->text, tree->terms.items[tree->clauses.items[variable->initial].root].span));
  buffer_add_byte(&writer->text, '.');
}

// Inputs may share a parameter's name, each with values of its own.
static void add_parameter(HoverWriter *writer, uint32_t word) {
  const Specification *spec = &writer->source->spec;
  size_t listed = 0;
  for (uint32_t input = 0; input < names_count(&spec->names.inputs); input++) {
    const Parameter *parameter = spec_parameter(spec, input, word);
    if (!parameter || parameter->domain.count == 0 || listed++ >= MOST_LISTED)
      continue;
    buffer_add_string(&writer->text, listed == 1 ? "\n\n- Of " : "\n- Of ");
    hover_write_code(writer, shown_number(writer->text.arena, &spec->names.inputs, input));
    buffer_add_string(&writer->text, ": ");
    add_values(writer, &parameter->domain);
  }
  if (listed > MOST_LISTED)
    buffer_format(&writer->text, "\n- and %zu more", listed - MOST_LISTED);
}

void hover_add_word(HoverWriter *writer, const Cursor *cursor) {
  static const char *const TITLES[] = {[WORD_DOUBT] = "Doubt ",
                                       [WORD_OPTION] = "Option ",
                                       [WORD_VARIABLE] = "Variable ",
                                       [WORD_PARAMETER] = "Parameter "};
  const Specification *spec = &writer->source->spec;
  uint32_t number = spec->meanings[cursor->token];
  const Word *word = &spec->words.items[number];
  hover_write_paragraph(writer, TITLES[word->kind]);
  hover_write_code(writer, shown_number(writer->text.arena, &spec->word_names, number));
  if (word->kind == WORD_PARAMETER) {
    add_parameter(writer, number);
    return;
  }
  Text wording = tree_wording(writer->text.arena, spec->tree, word->line);
  if (wording.length) {
    buffer_add_string(&writer->text, ": ");
    add_quoted(writer, wording);
  }
  if (spec->faulty[word->line] || word->domain.count == 0)
    return;
  if (writer->census.usage) {
    add_readings(writer, number);
    return;
  }
  hover_write_paragraph(writer, "It is ");
  add_values(writer, &word->domain);
  buffer_add_byte(&writer->text, '.');
  if (word->kind == WORD_VARIABLE)
    add_initial_value(writer, word);
  else if (word->kind == WORD_OPTION)
    buffer_add_string(&writer->text, " Each implementation chooses, and all values are right.");
}

void hover_add_group(HoverWriter *writer, uint32_t scope) {
  Arena *arena = writer->text.arena;
  const Specification *spec = &writer->source->spec;
  if (scope == spec_any_scope(spec)) {
    hover_write_paragraph(writer, "Every state. Its own lines and those of its groups come first.");
    return;
  }
  hover_write_paragraph(writer, "Group ");
  hover_write_code(writer, shown_number(arena, &spec->names.states, scope));
  Indices members = {0};
  for (uint32_t place = 0; place < spec_any_scope(spec); place++)
    if (spec->parents[place] == scope)
      ARRAY_PUSH(arena, &members, place);
  buffer_add_string(&writer->text, members.count ? " of " : "");
  for (size_t at = 0; at < members.count; at++)
    if (!hover_write_item(writer, shown_number(arena, &spec->names.states, members.items[at]), at,
                          members.count, MOST_LISTED, " and "))
      break;
  buffer_add_byte(&writer->text, '.');
  if (!writer->source->valid)
    return;
  buffer_add_string(&writer->text, " As a target it means ");
  hover_write_code(writer, shown_number(arena, &spec->names.states, spec->entries[scope]));
  buffer_add_byte(&writer->text, '.');
}
