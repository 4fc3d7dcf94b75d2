#include "analysis/fixes/removal.h"

#include <string.h>

#include "base/key_map.h"
#include "syntax/parts.h"
#include "syntax/print.h"

// What the new text does with the names of one kind. Without a declaration, a `?` covers
// only what is named somewhere, so losing the last mention of a name would narrow it.
typedef struct {
  bool *named;          // For each name: the new text spells it.
  uint32_t any_line;    // The first line that keeps a `?`, or NONE.
  uint32_t pinned_line; // The line that must spell out its `?`, or NONE.
} Cover;

typedef struct {
  Arena *arena;
  const Source *source;
  const bool *removed; // For each mention.
  const char *line_end;
  Cover states, inputs, outputs;
  uint32_t first_source; // Of the new text's first transition.
  Edits edits;
} Remover;

// A line that is being rewritten. The new lines copy its spelling wherever they can.
typedef struct {
  uint32_t index;
  const Line *line;
  Span lists[PART_COUNT];     // Empty for a part that it lacks.
  size_t lengths[PART_COUNT]; // How many different names each list stands for.
  bool inner_comments;        // These move out of the lists, to lines of their own.
} Pattern;

static Cover *cover_of(Remover *remover, Part part) {
  if (part == PART_OUTPUT)
    return &remover->outputs;
  return part == PART_INPUT ? &remover->inputs : &remover->states;
}

// Records that one list of the line stays as it is written.
static void note_kept(Remover *remover, uint32_t index, Part part) {
  const Source *source = remover->source;
  const Line *line = &source->tree.lines.items[index];
  Cover *cover = cover_of(remover, part);
  for (uint32_t at = line->first; at < line->end; at++) {
    const Token *token = &source->tree.tokens.items[at];
    if (part_of_role(token->role) != part)
      continue;
    if (token->kind == TOKEN_NAME)
      cover->named[source->spec.meanings[at]] = true;
    else if (cover->any_line == NONE)
      cover->any_line = index;
  }
}

static void note_source(Remover *remover, const Line *line, uint32_t state) {
  if (line->kind == LINE_TRANSITION && remover->first_source == NONE)
    remover->first_source = state;
}

static void copy_text(const Remover *remover, Buffer *text, uint32_t start, uint32_t end) {
  buffer_add(text, text_slice(remover->source->tree.text, start, end));
}

static void write_list(Remover *remover, Buffer *text, const Pattern *pattern, const Bundle *bundle,
                       Part part) {
  const Indices *list = &bundle->parts[part];
  Cover *cover = cover_of(remover, part);
  bool pinned = part != PART_SOURCE && cover->pinned_line == pattern->index;
  if (list->count == pattern->lengths[part] && !pattern->inner_comments && !pinned) {
    copy_text(remover, text, pattern->lists[part].start, pattern->lists[part].end);
    note_kept(remover, pattern->index, part);
    return;
  }
  bundle_print_part(text, &remover->source->named.names, bundle, part);
  for (size_t at = 0; at < list->count; at++)
    cover->named[list->items[at]] = true;
  // A hyphen at the end of the last source must not run into the arrow.
  if (text->bytes.items[text->bytes.count - 1] == '-' && part == PART_SOURCE &&
      remover->source->tree.text.bytes[pattern->lists[part].end] == '-')
    buffer_add_byte(text, ' ');
}

// With the line's indentation, but without its comment or line end.
static void write_bundle(Remover *remover, Buffer *text, const Pattern *pattern,
                         const Bundle *bundle) {
  uint32_t copied = pattern->line->whole.start;
  for (Part part = 0; part < PART_COUNT; part++) {
    if (pattern->lists[part].end == 0)
      continue;
    copy_text(remover, text, copied, pattern->lists[part].start);
    write_list(remover, text, pattern, bundle, part);
    copied = pattern->lists[part].end;
  }
  note_source(remover, pattern->line, bundle->parts[PART_SOURCE].items[0]);
}

// Gives each comment that starts before `end` a line of its own.
static void write_comments(const Remover *remover, Buffer *text, const Line *line, uint32_t end) {
  for (uint32_t at = line->first; at < line->end; at++) {
    const Token *token = &remover->source->tree.tokens.items[at];
    if (token->kind != TOKEN_COMMENT || token->span.start >= end)
      continue;
    copy_text(remover, text, line->whole.start, line->span.start);
    copy_text(remover, text, token->span.start, token->span.end);
    buffer_add_string(text, remover->line_end);
  }
}

static Pattern pattern_of(Arena *scratch, const Source *source, size_t start, size_t end) {
  Pattern pattern = {.index = source->spec.mentions.items[start].line};
  pattern.line = &source->tree.lines.items[pattern.index];
  for (uint32_t at = pattern.line->first; at < pattern.line->end; at++) {
    const Token *token = &source->tree.tokens.items[at];
    Part part = part_of_role(token->role);
    if (part != PART_COUNT) {
      Span *list = &pattern.lists[part];
      *list = (Span){list->end ? list->start : token->span.start, token->span.end};
    }
    pattern.inner_comments |= token->kind == TOKEN_COMMENT && at + 1 < pattern.line->end;
  }
  for (Part part = 0; part < PART_COUNT; part++) {
    KeyMap seen = {.arena = scratch};
    for (size_t at = start; at < end; at++)
      key_map_add(
          &seen,
          part_of(&source->named.model.machine, source->spec.mentions.items[at].alternative, part),
          0);
    pattern.lengths[part] = seen.count;
  }
  return pattern;
}

static Bundles surviving_bundles(Arena *scratch, const Remover *remover, size_t start, size_t end) {
  Indices kept = {0};
  KeyMap seen = {.arena = scratch};
  for (size_t at = start; at < end; at++) {
    uint32_t transition = remover->source->spec.mentions.items[at].alternative;
    if (!remover->removed[at] && key_map_add(&seen, transition, (uint32_t)at) == at)
      ARRAY_PUSH(scratch, &kept, transition);
  }
  return bundles_of(scratch, &remover->source->named.model.machine, &kept);
}

// A list cannot be copied if one of its tokens goes, even if another stands for the same name.
static void forbid_copying(Arena *scratch, const Remover *remover, Pattern *pattern, size_t start,
                           size_t end) {
  const Line *line = pattern->line;
  bool *needed = ARENA_NEW(scratch, bool, line->end - line->first);
  for (size_t at = start; at < end; at++) {
    const Mention *mention = &remover->source->spec.mentions.items[at];
    const uint32_t tokens[] = {mention->source, mention->target, mention->input, mention->output};
    for (Part part = 0; part < PART_COUNT; part++)
      if (!remover->removed[at] && tokens[part] != NONE)
        needed[tokens[part] - line->first] = true;
  }
  for (uint32_t at = line->first; at < line->end; at++) {
    Part part = part_of_role(remover->source->tree.tokens.items[at].role);
    if (part != PART_COUNT && !needed[at - line->first])
      pattern->lengths[part] = 0;
  }
}

static void rewrite_line(Remover *remover, size_t start, size_t end) {
  Arena scratch = {0};
  Pattern pattern = pattern_of(&scratch, remover->source, start, end);
  forbid_copying(&scratch, remover, &pattern, start, end);
  Bundles bundles = surviving_bundles(&scratch, remover, start, end);
  const Line *line = pattern.line;
  Buffer text = {.arena = remover->arena};
  write_comments(remover, &text, line, bundles.count ? line->span.end : line->whole.end);
  for (size_t at = 0; at < bundles.count; at++) {
    write_bundle(remover, &text, &pattern, &bundles.items[at]);
    if (at + 1 < bundles.count)
      buffer_add_string(&text, remover->line_end);
    else
      copy_text(remover, &text, line->span.end, line->whole.end);
  }
  ARRAY_PUSH(remover->arena, &remover->edits, (Edit){line->whole, buffer_text(&text)});
  arena_release(&scratch);
}

static void visit_line(Remover *remover, size_t start, size_t end) {
  const Source *source = remover->source;
  const Mention *first = &source->spec.mentions.items[start];
  bool changes =
      first->line == remover->states.pinned_line || first->line == remover->outputs.pinned_line;
  for (size_t at = start; at < end && !changes; at++)
    changes = remover->removed[at];
  if (changes) {
    rewrite_line(remover, start, end);
    return;
  }
  for (Part part = 0; part < PART_COUNT; part++)
    note_kept(remover, first->line, part);
  note_source(remover, &source->tree.lines.items[first->line],
              part_of(&source->named.model.machine, first->alternative, PART_SOURCE));
}

static void rewrite_text(Remover *remover) {
  remover->edits.count = 0;
  for (size_t start = 0, end = 0; start < remover->source->spec.mentions.count; start = end) {
    end = spec_mentions_end(&remover->source->spec, start);
    visit_line(remover, start, end);
  }
}

// Spelling out one `?` names everything that it covers, which keeps the meaning of all the others.
// A declaration could not: `outputs` makes errors of some answers. Returns whether one is needed.
static bool pin_cover(Cover *cover, bool declared, uint32_t count) {
  if (!declared && memchr(cover->named, false, count))
    cover->pinned_line = cover->any_line;
  return cover->pinned_line != NONE;
}

// If the default initial state changed, so did the first transition, and the first edit is its.
static void pin_initial(Remover *remover) {
  const Source *source = remover->source;
  const Machine *machine = &source->named.model.machine;
  uint32_t start = machine->first[machine_start_pair(machine)];
  if (source->spec.alternatives.items[start].first_mention != NONE ||
      machine->transitions[start].target == remover->first_source)
    return;
  Buffer text = {.arena = remover->arena};
  buffer_add_string(&text, "initial ");
  print_name(&text, source->named.names.states.texts.items[machine->transitions[start].target]);
  buffer_add_string(&text, remover->line_end);
  buffer_add(&text, remover->edits.items[0].text);
  remover->edits.items[0].text = buffer_text(&text);
}

Edits removal_of_mentions(Arena *arena, const Source *source, const bool *removed) {
  const Vocabulary *names = &source->named.names;
  uint32_t state_count = names_count(&names->states);
  Remover remover = {.arena = arena,
                     .source = source,
                     .removed = removed,
                     .line_end = source->tree.line_end,
                     .states = {ARENA_NEW(arena, bool, state_count), NONE, NONE},
                     .inputs = {ARENA_NEW(arena, bool, names_count(&names->inputs)), NONE, NONE},
                     .outputs = {ARENA_NEW(arena, bool, names_count(&names->outputs)), NONE, NONE},
                     .first_source = NONE};
  remover.outputs.named[names->silent] = true; // Undeclared, it is never covered.
  rewrite_text(&remover);
  bool states = pin_cover(&remover.states, source->spec.states_declared, state_count);
  bool outputs =
      pin_cover(&remover.outputs, source->spec.outputs_declared, names->own_output_count);
  if (states || outputs)
    rewrite_text(&remover);
  if (remover.edits.count)
    pin_initial(&remover);
  return remover.edits;
}

Edits removal_edits(Arena *arena, const Source *source, const bool *removed) {
  bool *mentions = ARENA_NEW(arena, bool, source->spec.mentions.count);
  for (size_t at = 0; at < source->spec.mentions.count; at++)
    mentions[at] = removed[source->spec.mentions.items[at].alternative];
  return removal_of_mentions(arena, source, mentions);
}
