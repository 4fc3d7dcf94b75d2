#include "analysis/hover/writer.h"

#include <string.h>

#include "analysis/wording.h"
#include "syntax/print.h"

enum { MOST_BLAMED = 6, MOST_LINE_NUMBERS = 20, MOST_STEPS_QUOTED = 12 };

void hover_write_paragraph(HoverWriter *writer, const char *words) {
  buffer_format(&writer->text, "%s%s", writer->text.bytes.count ? "\n\n" : "", words);
}

// Nothing has a meaning inside a code span, whose fence must be longer than any run of backticks in
// it. Spaces, which Markdown drops, keep a backtick at either end off the fence.
void hover_write_code(HoverWriter *writer, const char *code) {
  size_t longest = 0;
  for (const char *at = code; (at = strchr(at, '`')) != NULL;) {
    size_t run = strspn(at, "`");
    longest = run > longest ? run : longest;
    at += run;
  }
  size_t length = writer->markdown ? longest + 1 : 0;
  char *fence = ARENA_NEW(writer->text.arena, char, length + 1);
  memset(fence, '`', length);
  const char *pad = length > 1 && (code[0] == '`' || code[strlen(code) - 1] == '`') ? " " : "";
  buffer_format(&writer->text, "%s%s%s%s%s", fence, pad, code, pad, fence);
}

bool hover_write_item(HoverWriter *writer, const char *code, size_t index, size_t count,
                      size_t most, const char *last) {
  if (index == most) {
    buffer_format(&writer->text, "%s%zu more", last, count - most);
    return false;
  }
  show_separator(&writer->text, index, count, last);
  hover_write_code(writer, code);
  return true;
}

static void add_line_numbers(HoverWriter *writer, const Indices *lines, size_t most) {
  buffer_add_string(&writer->text, lines->count == 1 ? "line " : "lines ");
  for (size_t at = 0; at < lines->count && at < most; at++) {
    show_separator(&writer->text, at, lines->count, " and ");
    buffer_format(&writer->text, "%u", writer->source->tree.lines.items[lines->items[at]].number);
  }
  if (lines->count > most)
    buffer_format(&writer->text, " and %zu more", lines->count - most);
}

void hover_write_line_numbers(HoverWriter *writer, const Indices *lines) {
  add_line_numbers(writer, lines, MOST_LINE_NUMBERS);
}

void hover_write_setting(HoverWriter *writer, const char *before, Setting setting,
                         const char *after) {
  Buffer printed = {.arena = writer->text.arena};
  print_setting(&printed, &writer->source->named.names, setting);
  if (printed.bytes.count == 0)
    return;
  Buffer code = {.arena = writer->text.arena};
  show_text(&code, buffer_text(&printed));
  buffer_add_string(&writer->text, before);
  hover_write_code(writer, buffer_text(&code).bytes);
  buffer_add_string(&writer->text, after);
}

static void quote_answer(HoverWriter *writer, uint32_t number) {
  Buffer code = {.arena = writer->text.arena};
  source_show_answer(&code, writer->source, number, MOST_STEPS_QUOTED);
  hover_write_code(writer, buffer_text(&code).bytes);
}

static void add_blame(HoverWriter *writer, Use use, bool quoting) {
  const Source *source = writer->source;
  Blame blame = engine_blame_use(writer->text.arena, writer->engine, &use, 1);
  size_t count = blame.answers.count;
  buffer_add_string(&writer->text, "ruled out");
  if (count == 0)
    return;
  Indices lines = {0};
  size_t assumed = 0;
  for (size_t at = 0; at < count; at++) {
    uint32_t answer = blame.answers.items[at];
    ARRAY_PUSH(writer->text.arena, &lines, source->answer_lines.items[answer]);
    assumed += source->named.model.answers.items[answer].kind == ANSWER_ASSUME;
  }
  buffer_format(&writer->text, " by the %s%s on ", assumed == count ? "assumption" : "answer",
                count == 1 ? "" : "s");
  add_line_numbers(writer, &lines, MOST_BLAMED);
  if (count > 1)
    buffer_add_string(&writer->text, blame.minimal ? " together" : ", or by fewer of them");
  for (size_t at = 0; quoting && at < count && at < MOST_BLAMED; at++) {
    buffer_add_string(&writer->text, at ? "\n- " : "\n\n- ");
    quote_answer(writer, blame.answers.items[at]);
  }
}

void hover_write_share(HoverWriter *writer, const char *share) {
  Arena *arena = writer->text.arena;
  if (share)
    buffer_format(&writer->text, "used by %s of %s", share,
                  count_phrase(arena, writer->census.count));
  else
    buffer_add_string(&writer->text, "its share is unknown, as the work limit came first");
}

void hover_write_standing(HoverWriter *writer, Use use, bool quoting) {
  Usage usage = writer->census.usage[use.pick];
  if (usage.standing == STANDING_RULED_OUT)
    add_blame(writer, use, quoting);
  else if (usage.standing == STANDING_CERTAIN)
    buffer_add_string(&writer->text, "used by every candidate");
  else
    hover_write_share(writer, share_text(writer->text.arena, usage));
}
