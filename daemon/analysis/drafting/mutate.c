#include "analysis/drafting/mutate.h"

#include "analysis/editing/layout.h"
#include "analysis/fixes/amend.h"
#include "base/key_map.h"
#include "base/share.h"
#include "model/generate.h"
#include "syntax/print.h"

// Faults are drawn for a machine that has a pair for each case, in order, and a transition for each
// written target and output. For a flat model, that is its own machine.
typedef struct {
  const Source *source;
  Indices outputs; // Those that a fault may have. A transition's output is a rank among them.
  Widening widening;
  Machine written, widened;
  const uint32_t *anchors;
  Buffer *additions; // For each line of the source, the lines to add after it.
  Arena *arena;
} Mutator;

typedef ARRAY(Transition) Transitions;

static Indices fault_outputs(Arena *arena, const Specification *spec) {
  bool *usable = ARENA_NEW(arena, bool, names_count(&spec->names.outputs));
  for (size_t at = 0; at < spec->any_outputs.count; at++)
    usable[spec->any_outputs.items[at]] = true;
  for (uint32_t at = 0; at < spec->cases.items[spec_initial_case(spec)].first; at++)
    usable[spec->names.silent] |= spec->alternatives.items[at].output == spec->names.silent &&
                                  spec->alternatives.items[at].target != TARGET_NEVER;
  Indices outputs = {0};
  for (uint32_t output = 0; output < names_count(&spec->names.outputs); output++)
    if (usable[output])
      ARRAY_PUSH(arena, &outputs, output);
  return outputs;
}

// `(stay)` in a group is no one state, and gets a number past them all.
static uint32_t written_target(const Specification *spec, const Alternative *alternative) {
  uint32_t scope = spec->cases.items[alternative->choice].scope;
  if (alternative->target == TARGET_STAY)
    return scope < spec->state_count ? scope : spec->state_count;
  return spec->entries[alternative->target];
}

static Machine written_machine(const Mutator *mutator) {
  Arena *arena = mutator->arena;
  const Specification *spec = &mutator->source->spec;
  uint32_t *ranks = indices_unset(arena, names_count(&spec->names.outputs));
  for (uint32_t rank = 0; rank < mutator->outputs.count; rank++)
    ranks[mutator->outputs.items[rank]] = rank;
  uint32_t cases = spec_initial_case(spec);
  MachineDraft draft = {
      arena, spec->state_count, (cases + spec->state_count - 1) / spec->state_count, {0}};
  for (uint32_t pair = 0; pair < cases; pair++) {
    Arena scratch = {0};
    KeyMap seen = {.arena = &scratch};
    for (uint32_t at = spec->cases.items[pair].first; at < spec->cases.items[pair].end; at++) {
      const Alternative *alternative = &spec->alternatives.items[at];
      if (alternative->target == TARGET_NEVER)
        continue;
      uint32_t rank = ranks[alternative->output];
      Transition move = {
          pair, rank != NONE ? rank : (uint32_t)mutator->outputs.count + alternative->output,
          written_target(spec, alternative)};
      if (key_map_add(&seen, key_of(move.output, move.target), at) == at)
        ARRAY_PUSH(arena, &draft.added, move);
    }
    arena_release(&scratch);
  }
  return machine_build(arena, &draft, 0, NULL);
}

// The alternative that faults vary: the case's first that can happen, or NULL.
static const Alternative *original_of(const Specification *spec, const Case *found) {
  for (uint32_t at = found->first; at < found->end; at++)
    if (spec->alternatives.items[at].target != TARGET_NEVER)
      return &spec->alternatives.items[at];
  return NULL;
}

static const char *fault_comment(Transition original, Transition fault) {
  if (fault.target == original.target)
    return " # output fault";
  return fault.output == original.output ? " # transfer fault" : " # output and transfer fault";
}

static void add_place(Buffer *lines, const Specification *spec, uint32_t place,
                      const char *otherwise, uint32_t end) {
  if (place < end)
    print_name(lines, spec->names.states.texts.items[place]);
  else
    buffer_add_string(lines, otherwise);
}

// Stands for `?` as the target of a line.
#define ANY_TARGET NONE

static const Mention *original_mention(const Specification *spec, uint32_t pair) {
  uint32_t mention = original_of(spec, &spec->cases.items[pair])->first_mention;
  return mention == NONE ? NULL : &spec->mentions.items[mention];
}

// Up to the output. The line has the original's guard, so it is enabled just where that is.
static void begin_line(const Mutator *mutator, Buffer *lines, uint32_t pair, uint32_t target) {
  const Specification *spec = &mutator->source->spec;
  const Case *found = &spec->cases.items[pair];
  lines->arena = mutator->arena;
  if (lines->bytes.count)
    buffer_add_string(lines, spec->tree->line_end);
  add_place(lines, spec, found->scope, "*", spec_any_scope(spec));
  buffer_add_string(lines, " -> ");
  add_place(lines, spec, target, target == ANY_TARGET ? "?" : "(stay)", spec->state_count);
  buffer_add_string(lines, " : ");
  print_name(lines, spec->names.inputs.texts.items[found->input]);
  spec_add_clauses(lines, spec, original_mention(spec, pair), CLAUSE_GUARD, buffer_add);
  buffer_add_string(lines, " / ");
}

static void end_line(const Mutator *mutator, Buffer *lines, uint32_t pair, const char *comment) {
  const Specification *spec = &mutator->source->spec;
  spec_add_clauses(lines, spec, original_mention(spec, pair), CLAUSE_ASSIGNMENT, buffer_add);
  buffer_add_string(lines, comment);
}

static void add_line(const Mutator *mutator, Buffer *lines, Transition move, const char *comment) {
  const Specification *spec = &mutator->source->spec;
  uint32_t original = original_of(spec, &spec->cases.items[move.pair])->output;
  uint32_t output =
      move.output < mutator->outputs.count ? mutator->outputs.items[move.output] : original;
  begin_line(mutator, lines, move.pair, move.target);
  print_name(lines, spec->names.outputs.texts.items[output]);
  if (output == original)
    spec_add_clauses(lines, spec, original_mention(spec, move.pair), CLAUSE_ARGUMENT, buffer_add);
  end_line(mutator, lines, move.pair, comment);
}

// A `?` also spells the case's own transitions. They count once only if they are written alike.
static bool any_repeats_own_transitions(const Specification *spec, const Case *found) {
  for (uint32_t at = found->first; at < found->end; at++) {
    uint32_t target = spec->alternatives.items[at].target;
    if (found->lines.count && target >= spec->state_count && target != TARGET_NEVER)
      return false;
  }
  for (size_t at = 0; at < found->lines.count; at++) {
    const Line *line = &spec->tree->lines.items[found->lines.items[at]];
    for (uint32_t clause = line->first_clause; clause < line->end_clause; clause++)
      if (found->lines.count > 1 || spec->tree->clauses.items[clause].kind == CLAUSE_ARGUMENT)
        return false;
  }
  return true;
}

// Leaves out a `?` or `-` that no fault needs, since it would be warned of as a repeat.
static const char *outputs_of_all(const Mutator *mutator, const Transitions *faults) {
  const Specification *spec = &mutator->source->spec;
  bool needs_any = false;
  bool needs_silent = false;
  for (size_t at = 0; at < faults->count; at++) {
    bool beyond_any = !spec->silent_declared &&
                      mutator->outputs.items[faults->items[at].output] == spec->names.silent;
    needs_silent |= beyond_any;
    needs_any |= !beyond_any;
  }
  if (!needs_any)
    return SILENT_NAME;
  return needs_silent ? "? | " SILENT_NAME : "?";
}

// One line for all that the pair can have. A line for each would make large models too long.
static void add_every_fault(const Mutator *mutator, Buffer *lines, Transition original,
                            const Transitions *faults) {
  const Widening *widening = &mutator->widening;
  if (!widening->changes_output) {
    original.target = ANY_TARGET;
    add_line(mutator, lines, original, " # any transfer fault");
    return;
  }
  begin_line(mutator, lines, original.pair,
             widening->changes_target ? ANY_TARGET : original.target);
  buffer_add_string(lines, outputs_of_all(mutator, faults));
  end_line(mutator, lines, original.pair,
           widening->changes_target ? " # any fault" : " # any output fault");
}

static Transitions faults_of(Arena *scratch, const Mutator *mutator, uint32_t pair) {
  const Machine *machine = &mutator->written;
  const Machine *widened = &mutator->widened;
  KeyMap originals = {.arena = scratch};
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    key_map_add(&originals,
                key_of(machine->transitions[at].output, machine->transitions[at].target), at);
  Transitions faults = {0};
  for (uint32_t at = widened->first[pair]; at < widened->first[pair + 1]; at++) {
    Transition fault = widened->transitions[at];
    if (key_map_find(&originals, key_of(fault.output, fault.target)) == NONE)
      ARRAY_PUSH(scratch, &faults, fault);
  }
  return faults;
}

// Returns how many bytes it has added. It stops once they pass the limit on a text.
static size_t add_faults(const Mutator *mutator, uint32_t pair) {
  const Specification *spec = &mutator->source->spec;
  const Case *found = &spec->cases.items[pair];
  const Machine *machine = &mutator->written;
  Transition original = machine->transitions[machine->first[pair]];
  uint32_t mention = spec->alternatives.items[found->end - 1].first_mention;
  Buffer *lines = &mutator->additions[mention == NONE ? mutator->anchors[found->scope]
                                                      : spec->mentions.items[mention].line];
  size_t before = lines->bytes.count;
  if (mention == NONE) // A pair implies its transition only while it has no line.
    add_line(mutator, lines, original, "");
  Arena scratch = {0};
  Transitions faults = faults_of(&scratch, mutator, pair);
  bool has_all = machine_degree(&mutator->widened, pair) ==
                 machine_widest_degree(machine, &mutator->widening, pair);
  if (has_all && faults.count > 1 && any_repeats_own_transitions(spec, found))
    add_every_fault(mutator, lines, original, &faults);
  else
    for (size_t at = 0; at < faults.count && lines->bytes.count <= TEXT_MOST_BYTES; at++)
      add_line(mutator, lines, faults.items[at], fault_comment(original, faults.items[at]));
  arena_release(&scratch);
  return lines->bytes.count - before;
}

static Text text_with_additions(const Mutator *mutator) {
  const Tree *tree = &mutator->source->tree;
  Amendment amendment = {.arena = mutator->arena, .source = mutator->source};
  for (size_t line = 0; line < tree->lines.count; line++)
    if (mutator->additions[line].bytes.count)
      amend_add_after(&amendment, &tree->lines.items[line], buffer_text(&mutator->additions[line]));
  Edits edits = amend_finish(&amendment);
  Text text = edits_apply(mutator->arena, tree->text, &edits);
  return layout_like(mutator->arena, tree, text);
}

const char *mutate_source(Arena *arena, const Source *source, Mutation mutation, Random *random,
                          Mutant *mutant) {
  Mutator mutator = {.source = source,
                     .outputs = fault_outputs(arena, &source->spec),
                     .anchors = amend_anchors(arena, source),
                     .additions = ARENA_NEW(arena, Buffer, source->tree.lines.count),
                     .arena = arena};
  mutator.written = written_machine(&mutator);
  const Machine *machine = &mutator.written;
  mutator.widening = (Widening){.degree = mutation.degree,
                                .output_count = (uint32_t)mutator.outputs.count,
                                .changes_output = mutation.faults != FAULTS_TRANSFER &&
                                                  (mutator.outputs.count > 0),
                                .changes_target = mutation.faults != FAULTS_OUTPUT,
                                .pairs = mutation.cases};
  if (machine_widened_size(machine, &mutator.widening) > MACHINE_MOST_TRANSITIONS)
    return arena_format(arena, "the result would pass the limit of %d transitions",
                        MACHINE_MOST_TRANSITIONS);
  mutator.widened = machine_widen(arena, machine, &mutator.widening, random);
  *mutant = (Mutant){.added = mutator.widened.transition_count - machine->transition_count};
  size_t length = source->tree.text.length;
  for (uint32_t pair = 0; pair < machine_start_pair(machine) && length <= TEXT_MOST_BYTES; pair++)
    if (machine_degree(&mutator.widened, pair) > machine_degree(machine, pair)) {
      length += add_faults(&mutator, pair);
      mutant->widened_pairs++;
    }
  if (length <= TEXT_MOST_BYTES)
    mutant->text = text_with_additions(&mutator);
  if (length > TEXT_MOST_BYTES || mutant->text.length > TEXT_MOST_BYTES)
    return arena_format(arena, "the result would pass the limit of %d MiB of text",
                        TEXT_MOST_BYTES >> 20);
  return NULL;
}

// For each scope, whether it is marked, or lies in or around a marked place.
static const bool *touched_scopes(Arena *arena, const Specification *spec, const bool *places) {
  uint32_t any = spec_any_scope(spec);
  bool *touched = ARENA_NEW(arena, bool, any + 1);
  for (uint32_t state = 0; state < spec->state_count; state++) {
    bool marked = false;
    for (uint32_t scope = state; scope != any; scope = spec_outer_scope(spec, scope))
      marked |= places[scope];
    for (uint32_t scope = state; marked && scope != NONE; scope = spec_outer_scope(spec, scope))
      touched[scope] = true;
  }
  return touched;
}

// What guards leave uncovered has no line to copy, and a line without a guard would cover more.
static bool can_widen(const Specification *spec, const Case *found) {
  return original_of(spec, found) &&
         (found->lines.count > 0 || spec_first_line_for(spec, found->scope, found->input) == NONE);
}

const bool *mutate_draw_cases(Arena *arena, const Specification *spec, const bool *places,
                              const bool *inputs, uint32_t share, Random *random) {
  const bool *scopes = touched_scopes(arena, spec, places);
  Indices eligible = {0};
  for (uint32_t at = 0; at < spec_initial_case(spec); at++) {
    const Case *found = &spec->cases.items[at];
    if (scopes[found->scope] && inputs[found->input] && can_widen(spec, found))
      ARRAY_PUSH(arena, &eligible, at);
  }
  random_shuffle(random, eligible.items, (uint32_t)eligible.count);
  // There is room for the pairs that fill up the last state of the written machine.
  bool *drawn = ARENA_NEW(arena, bool, spec->cases.count + spec->state_count);
  for (size_t at = 0; at < share_of(share, eligible.count); at++)
    drawn[eligible.items[at]] = true;
  return drawn;
}
