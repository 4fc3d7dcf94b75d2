#include "formats/writing/arrows.h"

// What the lines of one scope and input say.
typedef struct {
  Indices mentions; // One for each arrow.
  Indices guards;   // Their roots.
  bool stays;
  bool total; // Some line is always enabled.
  bool has_unguarded, has_choice;
} CellLines;

typedef struct {
  Arena *arena;
  const Specification *spec;
  CellLines *cells;
  RuleArrows found;
} ArrowFinder;

static const Clause *guard_of(const Specification *spec, const Mention *mention) {
  return tree_guard(spec->tree, &spec->tree->lines.items[mention->line]);
}

static void add_to_cell(ArrowFinder *finder, CellLines *cell, uint32_t number) {
  const Specification *spec = finder->spec;
  const Mention *mention = &spec->mentions.items[number];
  const Clause *guard = guard_of(spec, mention);
  ARRAY_PUSH(finder->arena, &cell->mentions, number);
  cell->stays |= spec->alternatives.items[mention->alternative].target == TARGET_STAY;
  cell->has_unguarded |= !guard;
  if (!guard || guard->root == NONE)
    cell->total = true;
  else if (cell->guards.count == 0 || cell->guards.items[cell->guards.count - 1] != guard->root)
    ARRAY_PUSH(finder->arena, &cell->guards, guard->root);
}

// A line is mentioned again in each case that enables it, but is drawn once.
static void fill_cells(ArrowFinder *finder) {
  const Specification *spec = finder->spec;
  Names seen = {0};
  for (uint32_t at = 0; at < spec->mentions.count; at++) {
    const Mention *mention = &spec->mentions.items[at];
    const Alternative *alternative = &spec->alternatives.items[mention->alternative];
    const Case *found = &spec->cases.items[alternative->choice];
    if (found->scope == NONE)
      continue;
    uint32_t cell = spec_cell(spec, found->scope, found->input);
    finder->cells[cell].has_choice |= found->end - found->first > 1;
    uint32_t key[] = {cell, mention->line, alternative->target, alternative->output,
                      mention->output};
    uint32_t known = names_count(&seen);
    if (names_add(finder->arena, &seen, (Text){(const char *)key, sizeof key}) == known)
      add_to_cell(finder, &finder->cells[cell], at);
  }
}

static bool hands_down(const ArrowFinder *finder, uint32_t scope, uint32_t input) {
  const Specification *spec = finder->spec;
  if (scope == spec_any_scope(spec))
    return true;
  for (; scope != NONE; scope = spec_outer_scope(spec, scope)) {
    const CellLines *cell = &finder->cells[spec_cell(spec, scope, input)];
    if (cell->stays || cell->total)
      return cell->stays;
  }
  return false;
}

static void add_cell(ArrowFinder *finder, const CellLines *cell, RuleArrow arrow) {
  const Specification *spec = finder->spec;
  for (size_t at = 0; at < cell->mentions.count; at++) {
    arrow.mention = &spec->mentions.items[cell->mentions.items[at]];
    arrow.guard = guard_of(spec, arrow.mention);
    if (arrow.guard && arrow.guard->root == NONE && cell->has_unguarded)
      continue;
    uint32_t target = spec->alternatives.items[arrow.mention->alternative].target;
    arrow.target = target == TARGET_STAY ? arrow.source : target;
    finder->found.has_never |= target == TARGET_NEVER;
    ARRAY_PUSH(finder->arena, &finder->found.arrows, arrow);
  }
}

static void add_arrows(ArrowFinder *finder, uint32_t place, uint32_t input) {
  const Specification *spec = finder->spec;
  if (place >= spec->state_count && hands_down(finder, place, input))
    return;
  RuleArrow arrow = {.source = place, .input = input};
  for (uint32_t scope = place;;) {
    const CellLines *cell = &finder->cells[spec_cell(spec, scope, input)];
    add_cell(finder, cell, arrow);
    finder->found.unties |= scope != place && cell->has_choice;
    scope = spec_outer_scope(spec, scope);
    if (cell->total || scope == NONE || !hands_down(finder, scope, input))
      return;
    for (size_t at = 0; at < cell->guards.count; at++)
      ARRAY_PUSH(finder->arena, &arrow.yields_to, cell->guards.items[at]);
  }
}

RuleArrows rule_arrows(Arena *arena, const Specification *spec) {
  uint32_t places = spec_any_scope(spec);
  uint32_t inputs = names_count(&spec->names.inputs);
  CellLines *cells = ARENA_NEW(arena, CellLines, ((size_t)places + 1) * inputs);
  ArrowFinder finder = {.arena = arena, .spec = spec, .cells = cells};
  fill_cells(&finder);
  for (uint32_t place = 0; place < places; place++)
    for (uint32_t input = 0; input < inputs && !finder.found.too_many; input++) {
      add_arrows(&finder, place, input);
      finder.found.too_many = finder.found.arrows.count > MACHINE_MOST_TRANSITIONS;
    }
  const Case *start = &spec->cases.items[spec_initial_case(spec)];
  for (uint32_t at = start->first; at < start->end; at++)
    ARRAY_PUSH(arena, &finder.found.initials, spec->alternatives.items[at].target);
  return finder.found;
}
