// The hover on a transition line or one of its alternatives: who uses it, or what rules it out.
#include "analysis/hover/page.h"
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
static void add_case(Page *page, const Mention *mention) {
  const Specification *spec = &page->source->spec;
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
      ARRAY_PUSH(page->text.arena, &others, own->lines.items[at]);
  buffer_add_string(&page->text, others.count ? ", where " : ", where no other line holds");
  if (others.count == 0)
    return;
  page_line_numbers(page, &others);
  buffer_add_string(&page->text, others.count == 1 ? " holds too" : " hold too");
}

static void add_standing(Page *page, const Indices *mentions, uint32_t alternative, bool alone) {
  const Specification *spec = &page->source->spec;
  const Mention *mention = &spec->mentions.items[mentions->items[0]];
  for (size_t at = 1; mention->alternative != alternative; at++)
    mention = &spec->mentions.items[mentions->items[at]];
  Buffer code = {.arena = page->text.arena};
  spec_show_mention(&code, spec, mention);
  page_code(page, buffer_text(&code).bytes);
  add_case(page, mention);
  buffer_add_string(&page->text, ": ");
  page_standing(page, usage_of_alternative(page->source, alternative), alone);
}

// A target or an output that stands for several alternatives of one case gets their sum.
static void add_total(Page *page, const Cursor *cursor, const Indices *alternatives) {
  const Specification *spec = &page->source->spec;
  const Alternative *first = &spec->alternatives.items[alternatives->items[0]];
  const Alternative *last = &spec->alternatives.items[alternatives->items[alternatives->count - 1]];
  bool output = cursor->role == ROLE_OUTPUT;
  if ((!output && cursor->role != ROLE_TARGET) || first->choice != last->choice ||
      spec->tree->tokens.items[cursor->token].kind == TOKEN_ANY)
    return;
  Buffer code = {.arena = page->text.arena};
  if (output)
    show_name(&code, spec->names.outputs.texts.items[spec->meanings[cursor->token]]);
  else
    spec_show_target(&code, spec, first->target);
  page_paragraph(page, output ? "Output " : "Target ");
  page_code(page, buffer_text(&code).bytes);
  buffer_add_string(&page->text, ": ");
  page_share(page,
             shares_of_alternatives(code.arena, page->source, page->census.usage, alternatives));
}

// In a list that must be cut short, those that are still in use matter most.
static Indices ruled_out_last(Page *page, const Indices *alternatives) {
  Indices sorted = {0};
  for (int late = 0; late <= 1; late++)
    for (size_t at = 0; at < alternatives->count; at++)
      if ((page->census.usage[alternatives->items[at]].standing == STANDING_RULED_OUT) == late)
        ARRAY_PUSH(page->text.arena, &sorted, alternatives->items[at]);
  return sorted;
}

void page_add_transitions(Page *page, const Cursor *cursor) {
  Indices mentions = cursor_mentions(page->text.arena, page->source, cursor);
  Indices alternatives = shares_transitions(page->text.arena, page->source, cursor);
  if (alternatives.count == 0) {
    page_paragraph(page, "No candidate uses this, whatever the answers.");
    return;
  }
  if (alternatives.count == 1) {
    page_paragraph(page, "");
    add_standing(page, &mentions, alternatives.items[0], true);
    return;
  }
  add_total(page, cursor, &alternatives);
  if (alternatives.count > MOST_LISTED)
    alternatives = ruled_out_last(page, &alternatives);
  page_paragraph(page, "");
  for (size_t at = 0; at < alternatives.count && at < MOST_LISTED; at++) {
    buffer_add_string(&page->text, at ? "\n- " : "- ");
    add_standing(page, &mentions, alternatives.items[at], false);
  }
  if (alternatives.count > MOST_LISTED)
    buffer_format(&page->text, "\n- and %zu more", alternatives.count - MOST_LISTED);
}
