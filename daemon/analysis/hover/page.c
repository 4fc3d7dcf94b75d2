#include "analysis/hover/page.h"

#include <string.h>

#include "analysis/wording.h"
#include "syntax/print.h"

enum { MOST_BLAMED = 6, MOST_LINE_NUMBERS = 20, MOST_STEPS_QUOTED = 12 };

void page_paragraph(Page *page, const char *words) {
  buffer_format(&page->text, "%s%s", page->text.bytes.count ? "\n\n" : "", words);
}

// Nothing has a meaning inside a code span, whose fence must be longer than any run of backticks in
// it. Spaces, which Markdown drops, keep a backtick at either end off the fence.
void page_code(Page *page, const char *code) {
  size_t longest = 0;
  for (const char *at = code; (at = strchr(at, '`')) != NULL;) {
    size_t run = strspn(at, "`");
    longest = run > longest ? run : longest;
    at += run;
  }
  size_t length = page->markdown ? longest + 1 : 0;
  char *fence = ARENA_NEW(page->text.arena, char, length + 1);
  memset(fence, '`', length);
  const char *pad = length > 1 && (code[0] == '`' || code[strlen(code) - 1] == '`') ? " " : "";
  buffer_format(&page->text, "%s%s%s%s%s", fence, pad, code, pad, fence);
}

bool page_item(Page *page, const char *code, size_t index, size_t count, size_t most,
               const char *last) {
  if (index == most) {
    buffer_format(&page->text, "%s%zu more", last, count - most);
    return false;
  }
  show_separator(&page->text, index, count, last);
  page_code(page, code);
  return true;
}

static void add_line_numbers(Page *page, const Indices *lines, size_t most) {
  buffer_add_string(&page->text, lines->count == 1 ? "line " : "lines ");
  for (size_t at = 0; at < lines->count && at < most; at++) {
    show_separator(&page->text, at, lines->count, " and ");
    buffer_format(&page->text, "%u", page->source->tree.lines.items[lines->items[at]].number);
  }
  if (lines->count > most)
    buffer_format(&page->text, " and %zu more", lines->count - most);
}

void page_line_numbers(Page *page, const Indices *lines) {
  add_line_numbers(page, lines, MOST_LINE_NUMBERS);
}

void page_setting(Page *page, const char *before, Setting setting, const char *after) {
  Buffer printed = {.arena = page->text.arena};
  print_setting(&printed, &page->source->named.names, setting);
  if (printed.bytes.count == 0)
    return;
  Buffer code = {.arena = page->text.arena};
  show_text(&code, buffer_text(&printed));
  buffer_add_string(&page->text, before);
  page_code(page, buffer_text(&code).bytes);
  buffer_add_string(&page->text, after);
}

static void quote_answer(Page *page, uint32_t number) {
  Buffer code = {.arena = page->text.arena};
  source_show_answer(&code, page->source, number, MOST_STEPS_QUOTED);
  page_code(page, buffer_text(&code).bytes);
}

static void add_blame(Page *page, Use use, bool quoting) {
  const Source *source = page->source;
  Blame blame = engine_blame_use(page->text.arena, page->engine, &use, 1);
  size_t count = blame.answers.count;
  buffer_add_string(&page->text, "ruled out");
  if (count == 0)
    return;
  Indices lines = {0};
  size_t assumed = 0;
  for (size_t at = 0; at < count; at++) {
    uint32_t answer = blame.answers.items[at];
    ARRAY_PUSH(page->text.arena, &lines, source->answer_lines.items[answer]);
    assumed += source->named.model.answers.items[answer].kind == ANSWER_ASSUME;
  }
  buffer_format(&page->text, " by the %s%s on ", assumed == count ? "assumption" : "answer",
                count == 1 ? "" : "s");
  add_line_numbers(page, &lines, MOST_BLAMED);
  if (count > 1)
    buffer_add_string(&page->text, blame.minimal ? " together" : ", or by fewer of them");
  for (size_t at = 0; quoting && at < count && at < MOST_BLAMED; at++) {
    buffer_add_string(&page->text, at ? "\n- " : "\n\n- ");
    quote_answer(page, blame.answers.items[at]);
  }
}

void page_share(Page *page, const char *share) {
  Arena *arena = page->text.arena;
  if (share)
    buffer_format(&page->text, "used by %s of %s", share, count_phrase(arena, page->census.count));
  else
    buffer_add_string(&page->text, "its share is unknown, as the work limit came first");
}

void page_standing(Page *page, Use use, bool quoting) {
  Usage usage = page->census.usage[use.pick];
  if (usage.standing == STANDING_RULED_OUT)
    add_blame(page, use, quoting);
  else if (usage.standing == STANDING_CERTAIN)
    buffer_add_string(&page->text, "used by every candidate");
  else
    page_share(page, share_text(page->text.arena, usage));
}
