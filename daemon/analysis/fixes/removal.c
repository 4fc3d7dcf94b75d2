#include "analysis/fixes/removal.h"

#include <string.h>

#include "analysis/fixes/amend.h"
#include "analysis/fixes/guards.h"
#include "analysis/fixes/needed_mentions.h"
#include "analysis/fixes/repack.h"
#include "syntax/print.h"
#include "syntax/resolve/resolver.h"

// What a `?` covers depends on what is named, so a removal can change it. Spelling out one `?`
// names all that it covers, which mostly keeps the meaning of the others. A declaration could not:
// `outputs` makes errors of some answers.
typedef struct {
  uint32_t first_line;  // The first line that keeps a `?`, or NONE.
  uint32_t pinned_line; // The line that spells out its `?`, or NONE.
  bool all_pinned;
} Cover;

typedef struct {
  Amendment amendment;
  const Specification *spec;
  const bool *removed; // For each mention.
  const bool *deleted; // For each line without mentions.
  Cover covers[PART_COUNT];
  bool declares[PART_COUNT]; // The new text gains a declaration of these names.
  bool pins_initial;
} Remover;

static bool has_any(const Tree *tree, uint32_t index, Part part) {
  const Line *line = &tree->lines.items[index];
  for (uint32_t at = line->first; line->kind == LINE_TRANSITION && at < line->end; at++)
    if (tree->tokens.items[at].kind == TOKEN_ANY &&
        part_of_role(tree->tokens.items[at].role) == part)
      return true;
  return false;
}

// Sets the guard of one combination in each case of its run. `guards` starts at the run.
static void guard_combination(Arena *arena, const Remover *remover, MentionRun run, size_t rank,
                              Text *guards) {
  const Specification *spec = remover->spec;
  Indices kept = {0};
  Indices dropped = {0};
  for (size_t at = run.start + rank; run.end - run.start > run.width && at < run.end;
       at += run.width) {
    Indices *list = remover->removed[at] ? &dropped : &kept;
    ARRAY_PUSH(arena, list, mention_case(spec, at));
  }
  Text guard = text_of("");
  if (kept.count && dropped.count)
    guard = guard_narrowed(arena, spec, spec->mentions.items[run.start].line, &kept, &dropped);
  for (size_t at = run.start + rank; at < run.end; at += run.width)
    guards[at - run.start] = remover->removed[at] ? (Text){0} : guard;
}

static void rewrite_line(Remover *remover, Repacking *repacking, uint32_t index) {
  Arena scratch = {0};
  Text *guards = ARENA_NEW(&scratch, Text, repacking->end - repacking->start);
  for (MentionRun run = {.end = repacking->start}; run.end < repacking->end;) {
    run = mention_run_at(remover->spec, run.end);
    for (size_t rank = 0; rank < run.width; rank++)
      guard_combination(&scratch, remover, run, rank, guards + (run.start - repacking->start));
  }
  repacking->guards = guards;
  amend_replace(&remover->amendment, remover->spec->tree->lines.items[index].whole,
                repack_line(repacking));
  repacking->guards = NULL;
  arena_release(&scratch);
}

static void visit_line(Remover *remover, uint32_t index, size_t start, size_t end) {
  const Tree *tree = remover->spec->tree;
  Repacking repacking = {.arena = remover->amendment.arena,
                         .source = remover->amendment.source,
                         .start = start,
                         .end = end};
  bool changes = memchr(remover->removed + start, true, end - start);
  for (Part part = 0; part < PART_COUNT; part++) {
    const Cover *cover = &remover->covers[part];
    repacking.spells_out[part] =
        cover->pinned_line == index || (cover->all_pinned && has_any(tree, index, part));
    changes |= repacking.spells_out[part];
  }
  if (changes)
    rewrite_line(remover, &repacking, index);
  for (Part part = 0; part < PART_COUNT; part++)
    if (remover->covers[part].first_line == NONE && (!changes || repacking.copied[part]) &&
        has_any(tree, index, part))
      remover->covers[part].first_line = index;
}

// The state that is initial because it is the first source. It is empty if a line says which is.
static Text default_initial(const Specification *spec) {
  const Line *first = NULL;
  for (size_t at = spec->tree->lines.count; at--;) {
    const Line *line = &spec->tree->lines.items[at];
    if (line->kind == LINE_INITIAL)
      return text_of("");
    first = line->kind == LINE_TRANSITION ? line : first;
  }
  uint32_t scope = first ? spec->meanings[first->first] : NONE;
  if (scope == NONE || spec->state_count == 0)
    return text_of("");
  return spec->names.states.texts.items[scope == spec_any_scope(spec) ? 0 : spec->entries[scope]];
}

static void add_declaration(Buffer *text, const Specification *spec, Part part) {
  const Names *names = part_names(&spec->names, part);
  buffer_add_string(text, part == PART_INPUT ? "inputs" : "states");
  for (uint32_t at = 0; at < (part == PART_INPUT ? names_count(names) : spec->state_count); at++) {
    buffer_add_byte(text, ' ');
    print_name(text, names->texts.items[at]);
  }
  buffer_add_string(text, spec->tree->line_end);
}

// They go before the first line that changes.
static void add_pins(Remover *remover) {
  Buffer text = {.arena = remover->amendment.arena};
  for (Part part = 0; part < PART_COUNT; part++)
    if (remover->declares[part])
      add_declaration(&text, remover->spec, part);
  if (remover->pins_initial) {
    buffer_add_string(&text, "initial ");
    print_name(&text, default_initial(remover->spec));
    buffer_add_string(&text, remover->spec->tree->line_end);
  }
  Edit *first = &remover->amendment.edits.items[0];
  buffer_add(&text, first->text);
  first->text = buffer_text(&text);
}

static void rewrite_text(Remover *remover) {
  const Specification *spec = remover->spec;
  remover->amendment.edits.count = 0;
  size_t start = 0;
  for (uint32_t index = 0; index < spec->tree->lines.count; index++) {
    if (start < spec->mentions.count && spec->mentions.items[start].line == index) {
      size_t end = spec_mentions_end(spec, start);
      visit_line(remover, index, start, end);
      start = end;
    } else if (remover->deleted[index]) {
      amend_restate(&remover->amendment, &spec->tree->lines.items[index], text_of(""));
    }
  }
  if (remover->amendment.edits.count)
    add_pins(remover);
}

static bool covers_alike(const Specification *before, const Specification *after, Part part) {
  if (part == PART_TARGET)
    return before->state_count == after->state_count;
  if (before->any_outputs.count != after->any_outputs.count)
    return false;
  for (size_t at = 0; at < after->any_outputs.count; at++) {
    Text name = after->names.outputs.texts.items[after->any_outputs.items[at]];
    if (!indices_contain(&before->any_outputs, names_find(&before->names.outputs, name)))
      return false;
  }
  return true;
}

static bool pin_cover(Remover *remover, const Specification *after, Part part) {
  Cover *cover = &remover->covers[part];
  if (cover->first_line == NONE || cover->all_pinned || covers_alike(remover->spec, after, part))
    return false;
  cover->all_pinned = cover->pinned_line != NONE;
  cover->pinned_line = cover->first_line;
  return true;
}

static bool turn_on(bool *flag, bool needed) {
  bool changes = needed && !*flag;
  *flag |= needed;
  return changes;
}

// Adds a pin for something that the new text has lost. False if no further pin would help.
static bool pin_losses(Remover *remover, const Specification *after, bool valid) {
  const Specification *before = remover->spec;
  bool targets = pin_cover(remover, after, PART_TARGET);
  return pin_cover(remover, after, PART_OUTPUT) || targets ||
         turn_on(&remover->declares[PART_INPUT],
                 names_count(&after->names.inputs) < names_count(&before->names.inputs)) ||
         turn_on(&remover->declares[PART_TARGET],
                 !valid && after->state_count < before->state_count) ||
         turn_on(&remover->pins_initial,
                 !text_equal(default_initial(before), default_initial(after)));
}

static bool has_transition(const Tree *tree) {
  for (size_t at = 0; at < tree->lines.count; at++)
    if (tree->lines.items[at].kind == LINE_TRANSITION)
      return true;
  return false;
}

static Edits remove_all(Arena *arena, const Source *source, const bool *removed,
                        const bool *deleted) {
  Remover remover = {.amendment = {.arena = arena, .source = source},
                     .spec = &source->spec,
                     .removed = removed,
                     .deleted = deleted};
  for (Part part = 0; part < PART_COUNT; part++)
    remover.covers[part] = (Cover){NONE, NONE, false};
  bool valid = false;
  for (bool again = true; again;) {
    rewrite_text(&remover);
    if (remover.amendment.edits.count == 0)
      break;
    Arena scratch = {0};
    Diagnostics diagnostics = {0};
    Text text = edits_apply(&scratch, source->tree.text, &remover.amendment.edits);
    Tree tree = tree_parse(&scratch, text, &diagnostics);
    Specification after = specification_resolve(&scratch, &tree, &diagnostics);
    valid = !memchr(after.faulty, true, tree.lines.count) && has_transition(&tree);
    again = pin_losses(&remover, &after, valid);
    arena_release(&scratch);
  }
  return valid ? remover.amendment.edits : (Edits){0};
}

Edits removal_of_mentions(Arena *arena, const Source *source, bool *removed) {
  mentions_keep_needed(&source->spec, removed);
  return remove_all(arena, source, removed, ARENA_NEW(arena, bool, source->tree.lines.count));
}

Edits removal_of_dead_lines(Arena *arena, const Source *source, uint32_t line) {
  const Tree *tree = &source->tree;
  bool *deleted = ARENA_NEW(arena, bool, tree->lines.count);
  for (size_t at = 0; at < tree->lines.count; at++)
    deleted[at] = tree->lines.items[at].kind == LINE_TRANSITION && (line == NONE || line == at);
  return remove_all(arena, source, ARENA_NEW(arena, bool, source->spec.mentions.count), deleted);
}
