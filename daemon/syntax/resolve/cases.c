// A cell is a scope with an input. Each set of its lines that some values enable is a case.

#include "syntax/resolve/cases.h"

#include <stdlib.h>

#include "syntax/evaluate.h"
#include "syntax/resolve/lists.h"

typedef struct {
  Arena *arena;
  Arena scratch;
  Specification *spec;
  Diagnostics *diagnostics;
  uint32_t input_count, cell_count;
  Lists lists;
  Evaluator evaluator;
  bool *covered;      // For each cell: some line is enabled whatever the values.
  Indices enabled;    // Working room.
  ARRAY(Case) drafts; // The cases with lines, by cell.
  KeyMap written;     // From an alternative's parts to its place in the order of writing.
} Expander;

static bool refuse_line(Expander *expander, const Line *line, double total) {
  diagnostics_add(expander->arena, expander->diagnostics, CODE_LIMIT, line->span,
                  "With every `?` and list written out, this line brings the model to %.0f "
                  "transitions, and the limit is %d. Name fewer alternatives.",
                  total, MACHINE_MOST_TRANSITIONS);
  return false;
}

static bool measure(Expander *expander) {
  const Tree *tree = expander->spec->tree;
  size_t unknown = expander->diagnostics->seen[CODE_UNKNOWN_NAME];
  double total = 0;
  for (const Line *line = tree->lines.items; line < tree->lines.items + tree->lines.count; line++) {
    if (line_kind_spells_transitions(line->kind))
      total += lists_measure(expander->arena, expander->spec, line, expander->diagnostics);
    if (total > MACHINE_MOST_TRANSITIONS)
      return refuse_line(expander, line, total);
  }
  ARRAY_RESERVE(expander->arena, &expander->spec->mentions, (size_t)total);
  return expander->diagnostics->seen[CODE_UNKNOWN_NAME] == unknown;
}

static bool fits(Expander *expander, uint64_t transitions) {
  const Specification *spec = expander->spec;
  if (transitions > MACHINE_MOST_TRANSITIONS)
    diagnostics_add(expander->arena, expander->diagnostics, CODE_LIMIT,
                    spec->tree->lines.items[0].span,
                    "With one for each missing pair of %u states and %u inputs, the model passes "
                    "the limit of %d transitions. Use fewer states or inputs.",
                    spec_any_scope(spec), expander->input_count, MACHINE_MOST_TRANSITIONS);
  return transitions <= MACHINE_MOST_TRANSITIONS;
}

// Each cell and line that belong together, once, in the order of the lines.
static Indices pair_cells_with_lines(Expander *expander) {
  const Specification *spec = expander->spec;
  const ListItems *sources = &expander->lists.parts[PART_SOURCE];
  const ListItems *inputs = &expander->lists.parts[PART_INPUT];
  uint32_t *latest = indices_unset(&expander->scratch, expander->cell_count);
  Indices both = {0};
  ARRAY_RESERVE(&expander->scratch, &both, 2 * spec->tree->lines.count);
  for (uint32_t line = 0; line < spec->tree->lines.count; line++) {
    if (spec->tree->lines.items[line].kind != LINE_TRANSITION)
      continue;
    lists_gather_cells(&expander->lists, &spec->tree->lines.items[line]);
    for (size_t at = 0; at < sources->count * inputs->count; at++) {
      uint32_t cell = spec_cell(spec, sources->items[at / inputs->count].number,
                                inputs->items[at % inputs->count].number);
      if (latest[cell] == line)
        continue;
      latest[cell] = line;
      ARRAY_PUSH(&expander->scratch, &both, cell);
      ARRAY_PUSH(&expander->scratch, &both, line);
    }
  }
  return both;
}

// A counting sort: first[cell] is set to the end of the cell's range, and filled downwards.
static void index_lines(Expander *expander) {
  Indices both = pair_cells_with_lines(expander);
  uint32_t *first = ARENA_NEW(expander->arena, uint32_t, (size_t)expander->cell_count + 1);
  uint32_t *lines = ARENA_NEW(expander->arena, uint32_t, both.count / 2);
  for (size_t at = 0; at < both.count; at += 2)
    first[both.items[at]]++;
  for (uint32_t cell = 0; cell < expander->cell_count; cell++)
    first[cell + 1] += first[cell];
  for (size_t at = both.count; at > 0; at -= 2)
    lines[--first[both.items[at - 2]]] = both.items[at - 1];
  expander->spec->first_scope_line = first;
  expander->spec->scope_lines = lines;
}

// The search for the cases of one cell.
typedef struct {
  Expander *expander;
  uint32_t cell;
  Arena arena;
  Names found;
} CaseSearch;

static void add_draft(Expander *expander, uint32_t cell) {
  const Specification *spec = expander->spec;
  size_t count = expander->enabled.count;
  const uint32_t *first = spec->first_scope_line + cell;
  // With all the cell's lines, it shares their list, to which nothing is added.
  uint32_t *lines = count == first[1] - first[0]
                        ? (uint32_t *)spec->scope_lines + first[0]
                        : ARENA_COPY(expander->arena, expander->enabled.items, count);
  Case draft = {cell / expander->input_count, cell % expander->input_count, 0, 0,
                (Indices){lines, count, count}};
  ARRAY_PUSH(&expander->scratch, &expander->drafts, draft);
}

static bool hunt_cases(void *context) {
  CaseSearch *search = context;
  Expander *expander = search->expander;
  Evaluator *evaluator = &expander->evaluator;
  uint32_t open = evaluate_cell(evaluator, &expander->scratch, search->cell, &expander->enabled);
  if (open != NONE)
    return evaluator_halve(evaluator, open, hunt_cases, search);
  uint32_t known = names_count(&search->found);
  if (expander->enabled.count == 0) {
    expander->covered[search->cell] = false;
  } else if (evaluator->depth == 0) {
    add_draft(expander, search->cell);
  } else if (names_add(&search->arena, &search->found, text_of_indices(&expander->enabled)) ==
             known) {
    add_draft(expander, search->cell);
    evaluator->work += 100 + 10 * expander->enabled.count;
  }
  return true;
}

static int compare_lines(const void *left_item, const void *right_item) {
  return indices_compare(&((const Case *)left_item)->lines, &((const Case *)right_item)->lines);
}

static bool draft_cases(Expander *expander) {
  const Specification *spec = expander->spec;
  uint32_t listed = spec->first_scope_line[expander->cell_count];
  ARRAY_RESERVE(&expander->scratch, &expander->drafts,
                listed < expander->cell_count ? listed : expander->cell_count);
  for (uint32_t cell = 0; cell < expander->cell_count; cell++) {
    if (spec->first_scope_line[cell] == spec->first_scope_line[cell + 1])
      continue;
    size_t before = expander->drafts.count;
    CaseSearch search = {.expander = expander, .cell = cell};
    expander->covered[cell] = true;
    evaluator_free_parameters(&expander->evaluator, cell % expander->input_count);
    hunt_cases(&search);
    arena_release(&search.arena);
    if (!evaluator_holds(&expander->evaluator)) {
      evaluation_refuse(expander->arena, expander->diagnostics,
                        &spec->tree->lines.items[spec->scope_lines[spec->first_scope_line[cell]]]);
      return false;
    }
    if (expander->drafts.count > before + 1)
      qsort(expander->drafts.items + before, expander->drafts.count - before, sizeof(Case),
            compare_lines);
  }
  return true;
}

static bool may_fall_through(const Expander *expander, uint32_t state, uint32_t input) {
  uint32_t scope = state;
  while (scope != NONE && !expander->covered[spec_cell(expander->spec, scope, input)])
    scope = spec_outer_scope(expander->spec, scope);
  return scope == NONE;
}

static void list_cases(Expander *expander) {
  Specification *spec = expander->spec;
  uint32_t *first = ARENA_NEW(expander->arena, uint32_t, (size_t)expander->cell_count + 1);
  const Case *draft = expander->drafts.items;
  const Case *end = draft + expander->drafts.count;
  ARRAY_RESERVE(expander->arena, &spec->cases, (size_t)expander->cell_count + 1);
  for (uint32_t cell = 0; cell < expander->cell_count; cell++) {
    Case implied = {.scope = cell / expander->input_count, .input = cell % expander->input_count};
    for (; draft < end && draft->scope == implied.scope && draft->input == implied.input; draft++)
      ARRAY_PUSH(expander->arena, &spec->cases, *draft);
    if (implied.scope < spec->state_count &&
        may_fall_through(expander, implied.scope, implied.input))
      ARRAY_PUSH(expander->arena, &spec->cases, implied);
    first[cell + 1] = (uint32_t)spec->cases.count;
  }
  ARRAY_PUSH(expander->arena, &spec->cases, (Case){.scope = NONE, .input = NONE});
  spec->first_case = first;
}

// Until they are sorted, alternatives stand in the order of writing, and a case's `end` counts its
// own.
static void add_mention(Expander *expander, uint32_t choice, Mention mention, ListItem target,
                        ListItem output) {
  Specification *spec = expander->spec;
  // The limits keep cases and places below 2^21, and the forms that fit in a text below 2^22.
  uint64_t key = (uint64_t)choice << 43 | (uint64_t)(target.number & 0x1fffff) << 22 | output.form;
  uint32_t fresh = (uint32_t)spec->alternatives.count;
  mention.alternative = key_map_add(&expander->written, key, fresh);
  mention.target = target.token;
  mention.output = output.token;
  if (mention.alternative == fresh) {
    ARRAY_PUSH(&expander->scratch, &spec->alternatives,
               (Alternative){choice, target.number, output.number, (uint32_t)spec->mentions.count});
    spec->cases.items[choice].end++;
  }
  ARRAY_PUSH(expander->arena, &spec->mentions, mention);
}

static void mention_case(Expander *expander, uint32_t choice, Mention mention) {
  const ListItems *targets = &expander->lists.parts[PART_TARGET];
  const ListItems *outputs = &expander->lists.parts[PART_OUTPUT];
  uint32_t silent = expander->spec->names.silent;
  for (const ListItem *target = targets->items; target < targets->items + targets->count;
       target++) {
    if (target->number == TARGET_NEVER)
      add_mention(expander, choice, mention, *target, (ListItem){NONE, silent, silent});
    for (size_t at = 0; target->number != TARGET_NEVER && at < outputs->count; at++)
      add_mention(expander, choice, mention, *target, outputs->items[at]);
  }
}

static bool mention_cell(Expander *expander, uint32_t line, ListItem source, ListItem input) {
  const Specification *spec = expander->spec;
  const uint32_t *first = spec->first_case + spec_cell(spec, source.number, input.number);
  for (uint32_t choice = first[0]; choice < first[1]; choice++) {
    if (indices_contain(&spec->cases.items[choice].lines, line))
      mention_case(expander, choice,
                   (Mention){.line = line, .source = source.token, .input = input.token});
    if (spec->mentions.count > MACHINE_MOST_TRANSITIONS)
      return refuse_line(expander, &spec->tree->lines.items[line], (double)spec->mentions.count);
  }
  return true;
}

static bool mention_lines(Expander *expander) {
  Specification *spec = expander->spec;
  const ListItems *sources = &expander->lists.parts[PART_SOURCE];
  const ListItems *inputs = &expander->lists.parts[PART_INPUT];
  ARRAY_RESERVE(&expander->scratch, &spec->alternatives, spec->mentions.capacity);
  for (uint32_t line = 0; line < spec->tree->lines.count; line++) {
    const Line *found = &spec->tree->lines.items[line];
    if (!line_kind_spells_transitions(found->kind))
      continue;
    lists_gather(&expander->lists, found);
    if (found->kind == LINE_INITIAL) {
      ARRAY_PUSH(expander->arena, &spec->cases.items[spec_initial_case(spec)].lines, line);
      mention_case(expander, spec_initial_case(spec),
                   (Mention){.line = line, .source = NONE, .input = NONE});
    }
    for (size_t at = 0; at < sources->count * inputs->count; at++)
      if (!mention_cell(expander, line, sources->items[at / inputs->count],
                        inputs->items[at % inputs->count]))
        return false;
  }
  return true;
}

static uint32_t implied_target(const Specification *spec, uint32_t choice) {
  if (choice != spec_initial_case(spec))
    return spec->otherwise == OTHERWISE_NEVER ? TARGET_NEVER : TARGET_STAY;
  const Line *line = spec->tree->lines.items;
  while (line->kind != LINE_TRANSITION)
    line++;
  return spec->meanings[line->first] == spec_any_scope(spec) ? 0 : spec->meanings[line->first];
}

static bool sort_alternatives(Expander *expander) {
  Specification *spec = expander->spec;
  uint32_t total = 0;
  for (Case *each = spec->cases.items; each < spec->cases.items + spec->cases.count; each++) {
    each->first = total;
    total += each->end ? each->end : 1;
    each->end = each->first;
  }
  if (!fits(expander, total))
    return false;
  Alternative *sorted = ARENA_NEW(expander->arena, Alternative, total);
  uint32_t *numbers = ARENA_NEW(&expander->scratch, uint32_t, spec->alternatives.count);
  for (size_t at = 0; at < spec->alternatives.count; at++) {
    numbers[at] = spec->cases.items[spec->alternatives.items[at].choice].end++;
    sorted[numbers[at]] = spec->alternatives.items[at];
  }
  for (uint32_t choice = 0; choice < spec->cases.count; choice++)
    if (spec->cases.items[choice].lines.count == 0)
      sorted[spec->cases.items[choice].end++] =
          (Alternative){choice, implied_target(spec, choice), spec->names.silent, NONE};
  for (size_t at = 0; at < spec->mentions.count; at++)
    spec->mentions.items[at].alternative = numbers[spec->mentions.items[at].alternative];
  spec->alternatives.items = sorted;
  spec->alternatives.count = spec->alternatives.capacity = total;
  return true;
}

static bool expand(Expander *expander) {
  Specification *spec = expander->spec;
  if (!measure(expander) ||
      !fits(expander, (uint64_t)spec_any_scope(spec) * expander->input_count + 1))
    return false;
  expander->cell_count = (spec_any_scope(spec) + 1) * expander->input_count;
  expander->covered = ARENA_NEW(&expander->scratch, bool, expander->cell_count);
  expander->evaluator = evaluator_open(&expander->scratch, spec);
  index_lines(expander);
  if (!draft_cases(expander))
    return false;
  list_cases(expander);
  return fits(expander, spec->cases.count) && mention_lines(expander) &&
         sort_alternatives(expander);
}

bool specification_expand(Arena *arena, Specification *spec, Diagnostics *diagnostics) {
  if (spec->cases.count)
    return true;
  Specification expanded = *spec;
  Expander expander = {.arena = arena,
                       .spec = &expanded,
                       .diagnostics = diagnostics,
                       .input_count = names_count(&spec->names.inputs)};
  expander.lists = (Lists){.arena = &expander.scratch, .spec = &expanded};
  expander.written.arena = &expander.scratch;
  bool sound = expand(&expander);
  if (sound)
    *spec = expanded;
  arena_release(&expander.scratch);
  return sound;
}
