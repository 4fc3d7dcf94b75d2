// The hover on a transition line or one of its alternatives: who uses it, or what rules it out.
#include "analysis/hover/writer.h"
#include "analysis/shares.h"
#include "analysis/usage.h"
#include "syntax/print.h"

enum { MOST_LISTED = 8 };

static bool case_has_line(const Case *choice, uint32_t line) {
  for (size_t at = 0; at < choice->lines.count; at++)
    if (choice->lines.items[at] == line)
      return true;
  return false;
}

// Where guards overlap, a line is in several cases, which its text alone does not tell apart.
static void add_case(HoverWriter *writer, const Mention *mention) {
  const Specification *spec = &writer->source->spec;
  const Case *own = &spec->cases.items[spec->alternatives.items[mention->alternative].choice];
  if (own->scope == NONE)
    return;
  uint32_t cell = spec_cell(spec, own->scope, own->input);
  size_t count = 0;
  for (uint32_t at = spec->first_case[cell]; at < spec->first_case[cell + 1]; at++)
    count += case_has_line(&spec->cases.items[at], mention->line);
  if (count < 2)
    return;
  Indices others = {0};
  for (size_t at = 0; at < own->lines.count; at++)
    if (own->lines.items[at] != mention->line)
      ARRAY_PUSH(writer->text.arena, &others, own->lines.items[at]);
  buffer_add_string(&writer->text, others.count ? ", where " : ", where no other line holds");
  if (others.count == 0)
    return;
  hover_write_line_numbers(writer, &others);
  buffer_add_string(&writer->text, others.count == 1 ? " holds too" : " hold too");
}

static void add_standing(HoverWriter *writer, const Indices *mentions, uint32_t alternative,
                         bool alone) {
  const Specification *spec = &writer->source->spec;
  const Mention *mention = &spec->mentions.items[mentions->items[0]];
  for (size_t at = 1; mention->alternative != alternative; at++)
    mention = &spec->mentions.items[mentions->items[at]];
  Buffer code = {.arena = writer->text.arena};
  spec_show_mention(&code, spec, mention);
  hover_write_code(writer, buffer_text(&code).bytes);
  add_case(writer, mention);
  buffer_add_string(&writer->text, ": ");
  hover_write_standing(writer, usage_of_alternative(writer->source, alternative), alone);
}

// A target or an output that stands for several alternatives of one case gets their sum.
static void add_total(HoverWriter *writer, const Cursor *cursor, const Indices *alternatives) {
  const Specification *spec = &writer->source->spec;
  const Alternative *first = &spec->alternatives.items[alternatives->items[0]];
  const Alternative *last = &spec->alternatives.items[alternatives->items[alternatives->count - 1]];
  bool output = cursor->role == ROLE_OUTPUT;
  if ((!output && cursor->role != ROLE_TARGET) || first->choice != last->choice ||
      spec->tree->tokens.items[cursor->token].kind == TOKEN_ANY)
    return;
  Buffer code = {.arena = writer->text.arena};
  if (output)
    show_name(&code, spec->names.outputs.texts.items[spec->meanings[cursor->token]]);
  else
    spec_show_target(&code, spec, first->target);
  hover_write_paragraph(writer, output ? "Output " : "Target ");
  hover_write_code(writer, buffer_text(&code).bytes);
  buffer_add_string(&writer->text, ": ");
  hover_write_share(writer, shares_of_alternatives(code.arena, writer->source, writer->census.usage,
                                                   alternatives));
}

// In a list that must be cut short, those that are still in use matter most.
static Indices ruled_out_last(HoverWriter *writer, const Indices *alternatives) {
  Indices sorted = {0};
  for (int late = 0; late <= 1; late++)
    for (size_t at = 0; at < alternatives->count; at++)
      if ((writer->census.usage[alternatives->items[at]].standing == STANDING_RULED_OUT) == late)
        ARRAY_PUSH(writer->text.arena, &sorted, alternatives->items[at]);
  return sorted;
}

void hover_add_transitions(HoverWriter *writer, const Cursor *cursor) {
  Indices mentions = cursor_mentions(writer->text.arena, writer->source, cursor);
  Indices alternatives = shares_transitions(writer->text.arena, writer->source, cursor);
  if (alternatives.count == 0) {
    hover_write_paragraph(writer, "No candidate uses this, whatever the answers.");
    return;
  }
  if (alternatives.count == 1) {
    hover_write_paragraph(writer, "");
    add_standing(writer, &mentions, alternatives.items[0], true);
    return;
  }
  add_total(writer, cursor, &alternatives);
  if (alternatives.count > MOST_LISTED)
    alternatives = ruled_out_last(writer, &alternatives);
  hover_write_paragraph(writer, "");
  for (size_t at = 0; at < alternatives.count && at < MOST_LISTED; at++) {
    buffer_add_string(&writer->text, at ? "\n- " : "- ");
    add_standing(writer, &mentions, alternatives.items[at], false);
  }
  if (alternatives.count > MOST_LISTED)
    buffer_format(&writer->text, "\n- and %zu more", alternatives.count - MOST_LISTED);
}
