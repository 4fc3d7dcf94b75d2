#include "syntax/marks.h"

#include <string.h>

#include "syntax/print.h"

enum { MOST_SHOWN = 3 };

typedef struct {
  Arena *arena;
  const Source *source;
  const bool *flagged;
  bool *spared;      // For each token: one of its mentions is not flagged.
  uint32_t *mark_of; // For each token.
  Marks marks;
} Marker;

static void add_to_mark(Marker *marker, uint32_t token, Span span, size_t mention) {
  if (marker->mark_of[token] == NONE) {
    marker->mark_of[token] = (uint32_t)marker->marks.count;
    bool partial = marker->source->tree.tokens.items[token].kind == TOKEN_ARROW;
    ARRAY_PUSH(marker->arena, &marker->marks, (Mark){.span = span, .partial = partial});
  }
  Mark *mark = &marker->marks.items[marker->mark_of[token]];
  ARRAY_PUSH(marker->arena, &mark->mentions, (uint32_t)mention);
}

static void spare_tokens(Marker *marker, const Mention *mention) {
  const uint32_t tokens[] = {mention->source, mention->target, mention->input, mention->output};
  for (size_t at = 0; at < LENGTH_OF(tokens); at++)
    if (tokens[at] != NONE)
      marker->spared[tokens[at]] = true;
}

static void mark_names(Marker *marker, size_t index, uint32_t arrow) {
  const Mention *mention = &marker->source->spec.mentions.items[index];
  const Token *tree_tokens = marker->source->tree.tokens.items;
  const uint32_t tokens[] = {mention->source, mention->target, mention->input, mention->output};
  bool named = false;
  for (size_t at = 0; at < LENGTH_OF(tokens); at++)
    if (tokens[at] != NONE && !marker->spared[tokens[at]]) {
      add_to_mark(marker, tokens[at], tree_tokens[tokens[at]].span, index);
      named = true;
    }
  if (!named)
    add_to_mark(marker, arrow, tree_tokens[arrow].span, index);
}

static void mark_line(Marker *marker, size_t start, size_t end) {
  const Source *source = marker->source;
  const Line *line = &source->tree.lines.items[source->spec.mentions.items[start].line];
  bool whole = true;
  for (size_t at = start; at < end; at++)
    if (!marker->flagged[at]) {
      spare_tokens(marker, &source->spec.mentions.items[at]);
      whole = false;
    }
  // An `initial` line needs none: each of its mentions has a name of its own.
  uint32_t arrow = tree_find(&source->tree, line, TOKEN_ARROW);
  for (size_t at = start; at < end; at++) {
    if (whole)
      add_to_mark(marker, line->first, line->span, at);
    else if (marker->flagged[at])
      mark_names(marker, at, arrow);
  }
}

Marks marks_find(Arena *arena, const Source *source, const bool *flagged) {
  if (!memchr(flagged, true, source->spec.mentions.count))
    return (Marks){0};
  Marker marker = {.arena = arena,
                   .source = source,
                   .flagged = flagged,
                   .spared = ARENA_NEW(arena, bool, source->tree.tokens.count),
                   .mark_of = indices_unset(arena, source->tree.tokens.count)};
  for (size_t start = 0, end = 0; start < source->spec.mentions.count; start = end) {
    end = spec_mentions_end(&source->spec, start);
    mark_line(&marker, start, end);
  }
  return marker.marks;
}

const char *mark_text(Arena *arena, const Source *source, const Mark *mark, const char *last) {
  Buffer text = {.arena = arena};
  uint32_t shown[MOST_SHOWN];
  size_t count = 0;
  // A line that is in several cases has each of its mentions once for each.
  Arena scratch = {0};
  Names seen = {0};
  for (size_t at = 0; at < mark->mentions.count; at++) {
    const Mention *mention = &source->spec.mentions.items[mark->mentions.items[at]];
    const Alternative *alternative = &source->spec.alternatives.items[mention->alternative];
    const uint32_t key[] = {mention->source, mention->target,     mention->input,
                            mention->output, alternative->target, alternative->output};
    if (names_add(&scratch, &seen, (Text){(const char *)key, sizeof key}) != count)
      continue;
    if (count < MOST_SHOWN)
      shown[count] = mark->mentions.items[at];
    count++;
  }
  arena_release(&scratch);
  size_t listed = count > MOST_SHOWN ? MOST_SHOWN - 1 : count;
  for (size_t at = 0; at < listed; at++) {
    show_separator(&text, at, count, last);
    buffer_add_byte(&text, '`');
    spec_show_mention(&text, &source->spec, &source->spec.mentions.items[shown[at]]);
    buffer_add_byte(&text, '`');
  }
  if (listed < count)
    buffer_format(&text, "%s%zu more", last, count - listed);
  return buffer_text(&text).bytes;
}
