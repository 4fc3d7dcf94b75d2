#include "analysis/fixes/repair/changes.h"

#include <string.h>

#include "analysis/fixes/repair/search.h"
#include "analysis/fixes/repair/suspects.h"
#include "syntax/print.h"
#include "syntax/text.h"

static const char *shown(Arena *arena, Text text) {
  Buffer buffer = {.arena = arena};
  show_text(&buffer, text);
  return buffer_text(&buffer).bytes;
}

static Amendment amendment_for(const RepairSearch *search) {
  return (Amendment){.arena = search->arena, .source = search->source};
}

static void try_reading(RepairSearch *search, uint32_t doubt, int64_t value) {
  const Specification *spec = &search->source->spec;
  const Word *word = &spec->words.items[doubt];
  if (domain_rank(&word->domain, value) != NONE)
    return;
  Buffer reading = {.arena = search->arena};
  spec_print_value(&reading, spec, word->domain.type, value);
  uint32_t end = spec->tree->lines.items[word->line].span.end;
  Amendment amendment = amendment_for(search);
  amend_replace(&amendment, (Span){end, end},
                text_of(arena_format(search->arena, " | %s", buffer_text(&reading).bytes)));
  repair_search_try(search,
                    arena_format(search->arena, "Add the reading `%s` to the doubt `%s`",
                                 buffer_text(&reading).bytes,
                                 shown_number(search->arena, &spec->word_names, doubt)),
                    &amendment);
}

// The numbers next to its readings, and those that an assumption names.
static void try_readings_of(RepairSearch *search, uint32_t doubt, const Line *line) {
  const Tree *tree = &search->source->tree;
  const Domain *domain = &search->source->spec.words.items[doubt].domain;
  if (domain->type == TYPE_TRUTH)
    try_reading(search, doubt, !domain_value(domain, 0));
  if (domain->type != TYPE_NUMBER)
    return;
  for (uint32_t rank = domain->count; rank-- > 0 && repair_search_goes_on(search);) {
    int64_t value = domain_value(domain, rank);
    try_reading(search, doubt, value + 1);
    if (value != 0)
      try_reading(search, doubt, value - 1);
    budget_spend(&search->budget, domain->count);
  }
  uint32_t root = line->kind == LINE_ASSUME ? tree_guard(tree, line)->root : NONE;
  for (uint32_t at = root == NONE ? NONE : tree->terms.items[root].first; at < root; at++)
    if (tree->terms.items[at].kind == TERM_NUMBER)
      try_reading(search, doubt, tree->terms.items[at].value);
}

static void try_readings(RepairSearch *search, const Line *line) {
  const Specification *spec = &search->source->spec;
  for (uint32_t at = line->first; at < line->end && repair_search_goes_on(search); at++)
    if (spec->tree->tokens.items[at].role == ROLE_WORD &&
        spec->words.items[spec->meanings[at]].kind == WORD_DOUBT)
      try_readings_of(search, spec->meanings[at], line);
}

// Puts the text in the place of a part of the comparison.
static void try_comparison(RepairSearch *search, const Line *line, const Term *comparison,
                           Span part, const char *text) {
  Arena *arena = search->arena;
  Text whole = search->source->tree.text;
  Amendment amendment = amendment_for(search);
  amend_replace(&amendment, part, text_of(text));
  repair_search_try(
      search,
      arena_format(arena, "Change `%s` to `%s%s%s` on line %u",
                   shown(arena, span_text(whole, comparison->span)),
                   shown(arena, text_slice(whole, comparison->span.start, part.start)), text,
                   shown(arena, text_slice(whole, part.end, comparison->span.end)), line->number),
      &amendment);
}

// Moves each bound of the guard by one, either way: what it gives up, an `[else]` may gain.
static void try_comparisons(RepairSearch *search, const Line *line) {
  static const char *const TWINS[] = {
      [TERM_LESS] = "<=", [TERM_AT_MOST] = "<", [TERM_MORE] = ">=", [TERM_AT_LEAST] = ">"};
  const Tree *tree = &search->source->tree;
  const Clause *guard = line->kind == LINE_TRANSITION ? tree_guard(tree, line) : NULL;
  if (!guard || guard->root == NONE)
    return;
  const Term *terms = tree->terms.items;
  for (uint32_t at = terms[guard->root].first; at <= guard->root && repair_search_goes_on(search);
       at++) {
    TermKind kind = terms[at].kind;
    if (kind < TERM_LESS || kind > TERM_AT_LEAST)
      continue;
    try_comparison(search, line, &terms[at], tree->tokens.items[terms[at].token].span, TWINS[kind]);
    const Term *bound = &terms[term_right(at)];
    bool raise = kind == TERM_AT_MOST || kind == TERM_MORE;
    if (bound->kind == TERM_NUMBER)
      try_comparison(search, line, &terms[at], bound->span,
                     arena_format(search->arena, "%d", bound->value + (raise ? 1 : -1)));
    else
      try_comparison(search, line, &terms[at], (Span){bound->span.end, bound->span.end},
                     raise ? " + 1" : " - 1");
  }
}

// The lines that could have decided the suspects' steps, the assumptions to blame, and the
// declarations of variables, whose initial values may be in doubt.
static Indices lines_near(Arena *arena, const Source *source, const Suspects *suspects,
                          const Indices *blamed) {
  const Specification *spec = &source->spec;
  Indices all = {0};
  for (size_t at = 0; at < blamed->count; at++)
    ARRAY_PUSH(arena, &all, source->answer_lines.items[blamed->items[at]]);
  for (size_t index = 0; index < suspects->count; index++)
    for (uint32_t scope = suspects->items[index].state; scope != NONE;
         scope = spec_outer_scope(spec, scope)) {
      const uint32_t *first =
          &spec->first_scope_line[spec_cell(spec, scope, suspects->items[index].input)];
      for (uint32_t at = first[0]; at < first[1]; at++)
        ARRAY_PUSH(arena, &all, spec->scope_lines[at]);
    }
  for (size_t at = 0; at < spec->variables.count; at++)
    ARRAY_PUSH(arena, &all, spec->words.items[spec->variables.items[at]].line);
  bool *seen = ARENA_NEW(arena, bool, source->tree.lines.count);
  Indices lines = {0};
  for (size_t at = 0; at < all.count; at++) {
    if (!seen[all.items[at]])
      ARRAY_PUSH(arena, &lines, all.items[at]);
    seen[all.items[at]] = true;
  }
  return lines;
}

// What an answer expects of a step, as a line would say it.
typedef struct {
  uint32_t target;    // A state, TARGET_NEVER, or NONE for any.
  const char *output; // NULL for any.
  bool is_new;        // No line has the output yet.
} ExpectedStep;

static ExpectedStep wish_of(Arena *arena, const Source *source, uint32_t wanted) {
  const Specification *spec = &source->spec;
  if (wanted == ANY_OUTPUT)
    return (ExpectedStep){.target = NONE};
  Text name = source->named.names.outputs.texts.items[wanted];
  if (text_is(name, NEVER_NAME))
    return (ExpectedStep){.target = TARGET_NEVER};
  OutputParts parts = spec_split_output(spec, name);
  if (parts.state != NONE)
    name = parts.state_span.end < name.length
               ? text_slice(name, parts.state_span.end + 1, name.length)
               : text_of(SILENT_NAME);
  const char *bracket = names_find(&spec->names.outputs, name) < spec->names.own_output_count
                            ? NULL
                            : memchr(name.bytes, '(', name.length);
  bool has_values = bracket && bracket != name.bytes && name.bytes[name.length - 1] == ')';
  Text base = has_values ? text_slice(name, 0, (size_t)(bracket - name.bytes)) : name;
  Buffer output = {.arena = arena};
  print_name(&output, base);
  buffer_add(&output, text_slice(name, base.length, name.length));
  return (ExpectedStep){
      parts.state, buffer_text(&output).bytes,
      vocabulary_is_foreign(&spec->names, names_find(&spec->names.outputs, base))};
}

static const char *printed_target(Arena *arena, const Specification *spec, uint32_t target) {
  if (target == TARGET_NEVER)
    return NEVER_NAME;
  Buffer text = {.arena = arena};
  print_name(&text, spec->names.states.texts.items[target]);
  return buffer_text(&text).bytes;
}

// A new output must not widen what `?` stands for.
static void try_with_output(RepairSearch *search, const char *title, Amendment *amendment,
                            bool is_new) {
  size_t before = amendment->edits.count;
  if (is_new && !amend_pin(amendment, PART_OUTPUT))
    return;
  if (amendment->edits.count > before)
    title = arena_format(search->arena, "%s, writing out `?` first", title);
  repair_search_try(search, title, amendment);
}

// Adds to the line's targets or outputs.
static void try_alternative(RepairSearch *search, const Line *line, Part part, const char *text,
                            bool is_new) {
  const Tree *tree = &search->source->tree;
  uint32_t closer = tree_find(tree, line, part == PART_TARGET ? TOKEN_COLON : TOKEN_OPEN_CURLY);
  uint32_t end = closer == NONE ? line->span.end : tree->tokens.items[closer - 1].span.end;
  Amendment amendment = amendment_for(search);
  amend_replace(&amendment, (Span){end, end}, text_of(arena_format(search->arena, " | %s", text)));
  try_with_output(search,
                  arena_format(search->arena, "Add the %s `%s` to line %u",
                               part == PART_TARGET ? "target" : "output",
                               shown(search->arena, text_of(text)), line->number),
                  &amendment, is_new);
}

// The line that spells the suspect's alternative, or NULL if it is implied.
static const Line *line_of(const Specification *spec, const Suspect *suspect) {
  uint32_t mention = spec->alternatives.items[suspect->alternative].first_mention;
  return mention == NONE ? NULL : &spec->tree->lines.items[spec->mentions.items[mention].line];
}

// The targets to try, from rank 0 on: the one wished for, or else each state from the suspect's
// own. NONE after the last.
static uint32_t target_to_try(const RepairSearch *search, const Suspect *suspect,
                              ExpectedStep expected, uint32_t rank) {
  uint32_t count = expected.target == NONE ? search->source->spec.state_count : 1;
  if (rank >= count || !repair_search_goes_on(search))
    return NONE;
  return expected.target == NONE ? (suspect->state + rank) % count : expected.target;
}

static void try_alternatives(RepairSearch *search, const Suspect *suspect) {
  const Specification *spec = &search->source->spec;
  const Line *line = line_of(spec, suspect);
  ExpectedStep expected = wish_of(search->arena, search->source, suspect->wanted);
  if (suspect->lead == 0 && expected.output)
    try_alternative(search, line, PART_OUTPUT, expected.output, expected.is_new);
  // Where it fails, only a target that the answer names can make a difference.
  if (suspect->lead == 0 && expected.target == NONE && expected.output)
    return;
  uint32_t target;
  for (uint32_t rank = 0; (target = target_to_try(search, suspect, expected, rank)) != NONE; rank++)
    try_alternative(search, line, PART_TARGET, printed_target(search->arena, spec, target), false);
}

// Where a new line for the suspect's step stands, and under which guard. It rivals the suspect's
// line or, if no line covers the step, takes only what the lines for it leave.
typedef struct {
  uint32_t scope;
  const Line *after;
  Text guard;
} NewLinePlace;

static NewLinePlace opening_for(const RepairSearch *search, const Suspect *suspect) {
  const Specification *spec = &search->source->spec;
  const Tree *tree = spec->tree;
  const Line *rival = line_of(spec, suspect);
  if (rival) {
    const Clause *guard = tree_guard(tree, rival);
    return (NewLinePlace){
        spec->cases.items[spec->alternatives.items[suspect->alternative].choice].scope, rival,
        guard ? span_text(tree->text, guard->span) : text_of("")};
  }
  uint32_t anchor = amend_anchors(search->arena, search->source)[suspect->state];
  NewLinePlace place = {suspect->state, &tree->lines.items[anchor], text_of("")};
  for (uint32_t scope = suspect->state; scope != NONE; scope = spec_outer_scope(spec, scope)) {
    const uint32_t *first = &spec->first_scope_line[spec_cell(spec, scope, suspect->input)];
    if (first[0] < first[1])
      place = (NewLinePlace){scope, &tree->lines.items[spec->scope_lines[first[1] - 1]],
                             text_of("[else]")};
  }
  return place;
}

static void try_lines(RepairSearch *search, const Suspect *suspect) {
  Arena *arena = search->arena;
  const Specification *spec = &search->source->spec;
  ExpectedStep expected = wish_of(arena, search->source, suspect->wanted);
  NewLinePlace place = opening_for(search, suspect);
  uint32_t target;
  for (uint32_t rank = 0; (target = target_to_try(search, suspect, expected, rank)) != NONE;
       rank++) {
    Buffer text = {.arena = arena};
    bool stays = target == suspect->state && place.scope != target;
    buffer_format(&text, "%s -> %s : ",
                  place.scope == spec_any_scope(spec) ? "*"
                                                      : printed_target(arena, spec, place.scope),
                  stays ? "(stay)" : printed_target(arena, spec, target));
    print_name(&text, spec->names.inputs.texts.items[suspect->input]);
    buffer_add_string(&text, place.guard.length ? " " : "");
    buffer_add(&text, place.guard);
    if (target != TARGET_NEVER)
      buffer_format(&text, " / %s", expected.output ? expected.output : SILENT_NAME);
    Amendment amendment = amendment_for(search);
    amend_add_after(&amendment, place.after, buffer_text(&text));
    try_with_output(search, arena_format(arena, "Add `%s`", shown(arena, buffer_text(&text))),
                    &amendment, expected.is_new);
  }
}

static Action action_copy(Arena *arena, const Action *action) {
  Action copy = {.title = action->title ? arena_format(arena, "%s", action->title) : NULL};
  for (size_t at = 0; at < action->edits.count; at++) {
    Buffer text = {.arena = arena};
    buffer_add(&text, action->edits.items[at].text);
    ARRAY_PUSH(arena, &copy.edits, (Edit){action->edits.items[at].span, buffer_text(&text)});
  }
  return copy;
}

// A change that explains the failure comes before one that only allows it.
Action changes_search(Arena *arena, const Source *source, const Indices *blamed, Effort effort) {
  Arena scratch = {0};
  RepairSearch search = repair_search_start(&scratch, source, effort);
  Suspects suspects = suspects_find(&scratch, source, blamed, search.effort);
  Indices lines = lines_near(&scratch, source, &suspects, blamed);
  for (size_t at = 0; at < lines.count; at++)
    try_readings(&search, &source->tree.lines.items[lines.items[at]]);
  for (size_t at = 0; at < lines.count; at++)
    try_comparisons(&search, &source->tree.lines.items[lines.items[at]]);
  for (size_t at = 0; at < suspects.count && repair_search_goes_on(&search); at++)
    (line_of(&source->spec, &suspects.items[at]) ? try_alternatives
                                                 : try_lines)(&search, &suspects.items[at]);
  for (size_t at = 0; at < suspects.count && repair_search_goes_on(&search); at++)
    if (line_of(&source->spec, &suspects.items[at]))
      try_lines(&search, &suspects.items[at]);
  Action found = action_copy(arena, &search.found);
  arena_release(&scratch);
  return found;
}
