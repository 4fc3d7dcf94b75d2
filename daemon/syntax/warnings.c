#include "syntax/warnings.h"

#include "syntax/marks.h"
#include "syntax/print.h"
#include "syntax/suggest.h"

enum { MOST_INPUTS_SHOWN = 5 };

static bool spells_any(const Source *source, const Mention *mention) {
  const Token *tokens = source->tree.tokens.items;
  return tokens[mention->target].kind == TOKEN_ANY ||
         (mention->output != NONE && tokens[mention->output].kind == TOKEN_ANY);
}

static Text guard_text(const Tree *tree, uint32_t line) {
  const Clause *guard = tree_guard(tree, &tree->lines.items[line]);
  return guard ? span_text(tree->text, guard->span) : text_of("");
}

static const Mention *original_of(const Specification *spec, const Mention *mention) {
  return &spec->mentions.items[spec->alternatives.items[mention->alternative].first_mention];
}

// Lines with different guards may well agree where both hold.
bool mention_repeats(const Specification *spec, const Mention *mention) {
  const Mention *original = original_of(spec, mention);
  return original != mention &&
         text_equal(guard_text(spec->tree, original->line), guard_text(spec->tree, mention->line));
}

static void warn_of_duplicates(Arena *arena, Arena *scratch, Source *source) {
  const Mention *mentions = source->spec.mentions.items;
  bool *repeats = ARENA_NEW(scratch, bool, source->spec.mentions.count);
  for (size_t at = 0; at < source->spec.mentions.count; at++)
    repeats[at] = mention_repeats(&source->spec, &mentions[at]);
  Marks marks = marks_find(scratch, source, repeats);
  for (size_t at = 0; at < marks.count; at++) {
    const Mark *mark = &marks.items[at];
    const Mention *repeat = &mentions[mark->mentions.items[0]];
    // A `?` that overlaps in part could not be written any other way.
    if ((mark->partial && spells_any(source, repeat)) ||
        !diagnostics_admit(&source->diagnostics, CODE_DUPLICATE))
      continue;
    const Mention *original = original_of(&source->spec, repeat);
    diagnostics_add(arena, &source->diagnostics, CODE_DUPLICATE, mark->span,
                    "This repeats %s, first written on line %u. A repeat counts once.",
                    mark_text(scratch, source, mark, " and "),
                    source->tree.lines.items[original->line].number);
  }
}

typedef struct {
  Arena *arena, *scratch;
  Source *source;
  const uint32_t *homes;
  const bool *met; // For each case: it gives a transition.
  // A stray capital is the usual cause of these warnings. Found when the first one needs them.
  const uint32_t *state_twins, *input_twins;
} Warner;

static const char *twin_note(Arena *scratch, const Names *names, const uint32_t **twins,
                             uint32_t number) {
  if (!*twins)
    *twins = suggest_case_twins(scratch, names);
  if ((*twins)[number] == NONE)
    return "";
  return arena_format(scratch, " `%s` and `%s` are different names: case matters.",
                      shown_number(scratch, names, number),
                      shown_number(scratch, names, (*twins)[number]));
}

static void warn_of_state(Warner *warner, Code code, uint32_t state, const char *predicate) {
  Source *source = warner->source;
  const Names *states = &source->spec.names.states;
  diagnostics_add(warner->arena, &source->diagnostics, code,
                  source->tree.tokens.items[warner->homes[state]].span, "State `%s` %s%s",
                  shown_number(warner->scratch, states, state), predicate,
                  twin_note(warner->scratch, states, &warner->state_twins, state));
}

// Some step comes to it, and no line speaks of it at all.
static bool is_missing(const Warner *warner, uint32_t state, uint32_t input) {
  const Specification *spec = &warner->source->spec;
  uint32_t implied = spec_implied_case(spec, state, input);
  return implied != NONE && warner->met[implied] && spec_first_line_for(spec, state, input) == NONE;
}

static void warn_if_incomplete(Warner *warner, uint32_t state) {
  Source *source = warner->source;
  const Names *inputs = &source->spec.names.inputs;
  uint32_t missing[MOST_INPUTS_SHOWN];
  size_t count = 0;
  for (uint32_t input = 0; input < names_count(inputs); input++)
    if (is_missing(warner, state, input) && count++ < MOST_INPUTS_SHOWN)
      missing[count - 1] = input;
  if (count == 0 || !diagnostics_admit(&source->diagnostics, CODE_INCOMPLETE))
    return;
  Buffer text = {.arena = warner->scratch};
  buffer_add_string(&text, "has no transition for ");
  for (size_t at = 0; at < count && at < MOST_INPUTS_SHOWN; at++) {
    show_separator(&text, at, count, " or ");
    buffer_format(&text, "`%s`", shown_number(warner->scratch, inputs, missing[at]));
  }
  if (count > MOST_INPUTS_SHOWN)
    buffer_format(&text, " or %zu more", count - MOST_INPUTS_SHOWN);
  buffer_format(&text, ", so it stays put%s. Add %s" ADVICE_TO_IGNORE ".%s",
                source->spec.observes_state ? "" : " and outputs `-`", count == 1 ? "one" : "them",
                twin_note(warner->scratch, inputs, &warner->input_twins, missing[0]));
  warn_of_state(warner, CODE_INCOMPLETE, state, buffer_text(&text).bytes);
}

static const bool *find_met_cases(Arena *scratch, const Source *source) {
  bool *met = ARENA_NEW(scratch, bool, source->spec.cases.count);
  for (uint32_t at = 0; at < source->named.model.machine.transition_count; at++)
    if (source->map.alternative_of[at] != NONE)
      met[source->spec.alternatives.items[source->map.alternative_of[at]].choice] = true;
  return met;
}

static const bool *find_reached_states(Arena *scratch, const Source *source) {
  bool *reached = ARENA_NEW(scratch, bool, source->spec.state_count);
  Access access = machine_access(scratch, &source->named.model.machine, NULL);
  for (size_t at = 0; at < access.order.count; at++)
    if (map_state(&source->map, access.order.items[at]) != NONE)
      reached[map_state(&source->map, access.order.items[at])] = true;
  return reached;
}

void source_warn(Arena *arena, Source *source) {
  Arena scratch = {0};
  warn_of_duplicates(arena, &scratch, source);
  Warner warner = {arena,
                   &scratch,
                   source,
                   spec_place_homes(&scratch, &source->spec),
                   find_met_cases(&scratch, source),
                   NULL,
                   NULL};
  const bool *reached = find_reached_states(&scratch, source);
  for (uint32_t state = 0; state < source->spec.state_count; state++) {
    if (source->spec.otherwise == OTHERWISE_WARN)
      warn_if_incomplete(&warner, state);
    if (!reached[state] && diagnostics_admit(&source->diagnostics, CODE_UNREACHABLE))
      warn_of_state(&warner, CODE_UNREACHABLE, state,
                    "cannot be reached from the initial state. Add a transition to it, or delete "
                    "it.");
  }
  if (source->spec.has_rules)
    warn_of_rules(arena, source);
  arena_release(&scratch);
}
