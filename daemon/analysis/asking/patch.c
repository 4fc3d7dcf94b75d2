#include "analysis/asking/patch.h"

#include "syntax/characters.h"

static bool starts_line(Text text, size_t offset) {
  if (offset == 0)
    return true;
  bool splits_pair =
      offset < text.length && text.bytes[offset - 1] == '\r' && text.bytes[offset] == '\n';
  return character_ends_line((unsigned char)text.bytes[offset - 1]) && !splits_pair;
}

static bool is_whole(Text lines) {
  return starts_line(lines, lines.length);
}

static uint32_t line_start(Text text, uint32_t offset) {
  while (!starts_line(text, offset))
    offset--;
  return offset;
}

static uint32_t lines_end(Text text, const Edit *edit) {
  uint32_t end = edit->span.end;
  bool runs_on =
      !is_whole(edit->text) || (!edit->text.length && !starts_line(text, edit->span.start));
  end += runs_on && end < text.length;
  while (end < text.length && !starts_line(text, end))
    end++;
  return end;
}

Patch patch_of(Arena *arena, Text text, const Edits *edits) {
  Patch patch = {0};
  for (size_t at = 0; at < edits->count;) {
    uint32_t start = line_start(text, edits->items[at].span.start);
    uint32_t copied = start;
    uint32_t end;
    Buffer after = {.arena = arena};
    do {
      const Edit *edit = &edits->items[at++];
      buffer_add(&after, text_slice(text, copied, edit->span.start));
      buffer_add(&after, edit->text);
      copied = edit->span.end;
      end = lines_end(text, edit);
    } while (at < edits->count && line_start(text, edits->items[at].span.start) <= end);
    buffer_add(&after, text_slice(text, copied, end));
    ARRAY_PUSH(arena, &patch,
               (Hunk){text_slice(text, start, end), buffer_text(&after), start,
                      (uint32_t)text.length - end});
  }
  return patch;
}

Patch patch_reversed(Arena *arena, const Patch *patch) {
  Patch reversed = {0};
  // Growth wraps round if it is negative, which adding it to an offset undoes.
  uint32_t growth_after = 0;
  for (size_t at = 0; at < patch->count; at++)
    growth_after += (uint32_t)(patch->items[at].after.length - patch->items[at].before.length);
  uint32_t growth_before = 0;
  for (size_t at = 0; at < patch->count; at++) {
    Hunk hunk = patch->items[at];
    uint32_t growth = (uint32_t)(hunk.after.length - hunk.before.length);
    growth_after -= growth;
    ARRAY_PUSH(arena, &reversed,
               (Hunk){hunk.after, hunk.before, hunk.offset + growth_before,
                      hunk.remaining + growth_after});
    growth_before += growth;
  }
  return reversed;
}

static bool stands_at(Text text, size_t start, Text lines) {
  size_t end = start + lines.length;
  return end <= text.length && starts_line(text, start) &&
         (end == text.length || starts_line(text, end)) &&
         text_equal(text_slice(text, start, end), lines);
}

// NONE if the lines are gone. Answers are added at the end, so of equal lines the last is meant.
static uint32_t locate(Text text, const Hunk *hunk, uint32_t from) {
  bool unmoved = (size_t)hunk->offset + hunk->before.length + hunk->remaining == text.length;
  if (unmoved && hunk->offset >= from && stands_at(text, hunk->offset, hunk->before))
    return hunk->offset;
  if (hunk->before.length == 0)
    return (uint32_t)text.length;
  for (size_t start = text.length; start-- > from;)
    if (stands_at(text, start, hunk->before))
      return (uint32_t)start;
  return NONE;
}

bool patch_edits(Arena *arena, const Tree *tree, const Patch *patch, Edits *edits) {
  Text text = tree->text;
  Edits found = {0};
  Buffer tail = {.arena = arena};
  uint32_t from = 0;
  for (size_t at = 0; at < patch->count; at++) {
    const Hunk *hunk = &patch->items[at];
    uint32_t start = locate(text, hunk, from);
    if (start == NONE)
      return false;
    if (start == text.length) {
      if (!is_whole(tail.bytes.count ? buffer_text(&tail) : text))
        buffer_add_string(&tail, tree->line_end);
      buffer_add(&tail, hunk->after);
      continue;
    }
    from = start + (uint32_t)hunk->before.length;
    Buffer after = {.arena = arena};
    buffer_add(&after, hunk->after);
    if (from < text.length && !is_whole(hunk->after))
      buffer_add_string(&after, tree->line_end);
    ARRAY_PUSH(arena, &found, (Edit){{start, from}, buffer_text(&after)});
  }
  uint32_t end = (uint32_t)text.length;
  if (tail.bytes.count)
    ARRAY_PUSH(arena, &found, (Edit){{end, end}, buffer_text(&tail)});
  *edits = found;
  return true;
}
