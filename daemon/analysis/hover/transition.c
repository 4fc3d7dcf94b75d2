// The hover on a transition or one of its alternatives: who uses it, or what rules it out.
#include "analysis/hover/page.h"
#include "analysis/shares.h"
#include "analysis/wording.h"
#include "syntax/print.h"

enum { MOST_LISTED = 8, MOST_BLAMED = 6, MOST_STEPS_QUOTED = 12 };

static void quote_answer(Page *page, uint32_t number) {
  Buffer code = {.arena = page->text.arena};
  source_show_answer(&code, page->source, number, MOST_STEPS_QUOTED);
  page_code(page, buffer_text(&code).bytes);
}

static void add_blame(Page *page, uint32_t transition, bool quoting) {
  const Source *source = page->source;
  Blame blame = engine_blame_use(page->text.arena, page->engine, &(Use){transition, NULL}, 1);
  size_t count = blame.answers.count;
  buffer_format(&page->text, "ruled out by the answer%s ", count == 1 ? " on line" : "s on lines");
  for (size_t at = 0; at < count && at < MOST_BLAMED; at++) {
    show_separator(&page->text, at, count, " and ");
    buffer_format(&page->text, "%u", source_answer_line(source, blame.answers.items[at])->number);
  }
  if (count > MOST_BLAMED)
    buffer_format(&page->text, " and %zu more", count - MOST_BLAMED);
  if (count > 1)
    buffer_add_string(&page->text, blame.minimal ? " together" : ", or by fewer of them");
  for (size_t at = 0; quoting && at < count && at < MOST_BLAMED; at++) {
    buffer_add_string(&page->text, at ? "\n- " : "\n\n- ");
    quote_answer(page, blame.answers.items[at]);
  }
}

static void add_share(Page *page, const char *share) {
  Arena *arena = page->text.arena;
  if (share)
    buffer_format(&page->text, "used by %s of %s", share, count_phrase(arena, page->census.count));
  else
    buffer_add_string(&page->text, "its share is unknown, as the work limit came first");
}

static void add_standing(Page *page, uint32_t transition, bool alone) {
  Usage usage = page->census.usage[transition];
  page_transition(page, transition);
  buffer_add_string(&page->text, ": ");
  if (usage.standing == STANDING_RULED_OUT)
    add_blame(page, transition, alone);
  else if (usage.standing == STANDING_CERTAIN)
    buffer_add_string(&page->text, "used by every candidate");
  else
    add_share(page, share_text(page->text.arena, usage));
}

// An alternative that stands for several transitions gets their sum.
static void add_total(Page *page, const Cursor *cursor, const Indices *transitions) {
  const Machine *machine = &page->source->named.model.machine;
  uint32_t pair = machine->transitions[transitions->items[0]].pair;
  if (cursor->symbol.number == NONE || cursor->role == ROLE_INPUT ||
      machine->transitions[transitions->items[transitions->count - 1]].pair != pair)
    return;
  Arena *arena = page->text.arena;
  page_paragraph(page, cursor->role == ROLE_OUTPUT ? "Output " : "Target ");
  page_code(page, shown_number(arena, symbol_names(page->source, cursor->symbol.kind),
                               cursor->symbol.number));
  buffer_add_string(&page->text, ": ");
  add_share(page, shares_text(arena, machine, page->census.usage, transitions));
}

// In a list that must be cut short, those that are still in use matter most.
static Indices ruled_out_last(Page *page, const Indices *transitions) {
  Indices sorted = {0};
  for (int late = 0; late <= 1; late++)
    for (size_t at = 0; at < transitions->count; at++)
      if ((page->census.usage[transitions->items[at]].standing == STANDING_RULED_OUT) == late)
        ARRAY_PUSH(page->text.arena, &sorted, transitions->items[at]);
  return sorted;
}

void page_add_transitions(Page *page, const Cursor *cursor) {
  Indices transitions = shares_transitions(page->text.arena, page->source, cursor);
  if (transitions.count == 1) {
    page_paragraph(page, "");
    add_standing(page, transitions.items[0], true);
    return;
  }
  add_total(page, cursor, &transitions);
  if (transitions.count > MOST_LISTED)
    transitions = ruled_out_last(page, &transitions);
  page_paragraph(page, "");
  for (size_t at = 0; at < transitions.count && at < MOST_LISTED; at++) {
    buffer_add_string(&page->text, at ? "\n- " : "- ");
    add_standing(page, transitions.items[at], false);
  }
  if (transitions.count > MOST_LISTED)
    buffer_format(&page->text, "\n- and %zu more", transitions.count - MOST_LISTED);
}
