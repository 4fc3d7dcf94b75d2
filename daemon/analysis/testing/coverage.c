#include "analysis/testing/coverage.h"

enum { LINES_SHOWN = 20 };

struct Coverage {
  Arena *arena;
  const Source *source;
  const bool *usable;      // For each transition.
  const uint32_t *line_of; // For each transition, its line in the tree, or NONE.
  bool *listed;            // For each state, whether it is in `next`.
  bool *covered;           // For each line.
  bool *started;           // For each setting.
  bool is_fresh;
  Indices states, next;
};

static uint32_t written_line(const Source *source, uint32_t transition) {
  const Machine *machine = &source->named.model.machine;
  uint32_t number = source->map.alternative_of[transition];
  if (number == NONE || machine->transitions[transition].pair >= machine_start_pair(machine))
    return NONE;
  const Alternative *alternative = &source->spec.alternatives.items[number];
  if (alternative->first_mention == NONE || alternative->target == TARGET_NEVER)
    return NONE;
  return source->spec.mentions.items[alternative->first_mention].line;
}

Coverage *coverage_open(Arena *arena, const Source *source, const Engine *engine) {
  const Machine *machine = &source->named.model.machine;
  uint32_t *line_of = ARENA_NEW(arena, uint32_t, machine->transition_count);
  for (uint32_t at = 0; at < machine->transition_count; at++)
    line_of[at] = written_line(source, at);
  return coverage_fork(&(Coverage){arena, source, engine_usable(arena, engine), line_of,
                                   .listed = ARENA_NEW(arena, bool, machine->state_count)});
}

Coverage *coverage_fork(const Coverage *original) {
  Arena *arena = original->arena;
  const Source *source = original->source;
  Coverage fork = {arena,
                   source,
                   original->usable,
                   original->line_of,
                   original->listed,
                   .covered = ARENA_NEW(arena, bool, source->tree.lines.count),
                   .started = ARENA_NEW(arena, bool, source->named.model.machine.setting_count),
                   .is_fresh = true};
  return ARENA_COPY(arena, &fork, 1);
}

// `line` is that of all the transitions followed in this step, or NONE if they differ.
static void follow(Coverage *coverage, uint32_t pair, uint32_t output, uint32_t *line) {
  const Machine *machine = &coverage->source->named.model.machine;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    const Transition *move = &machine->transitions[at];
    if (!coverage->usable[at] || (output != ANY_OUTPUT && output != move->output))
      continue;
    *line =
        coverage->next.count == 0 || *line == coverage->line_of[at] ? coverage->line_of[at] : NONE;
    if (!coverage->listed[move->target])
      ARRAY_PUSH(coverage->arena, &coverage->next, move->target);
    coverage->listed[move->target] = true;
  }
}

static void arrive(Coverage *coverage) {
  Indices spare = coverage->states;
  coverage->states = coverage->next;
  coverage->next = spare;
  coverage->next.count = 0;
  for (size_t at = 0; at < coverage->states.count; at++)
    coverage->listed[coverage->states.items[at]] = false;
}

void coverage_start(Coverage *coverage, Setting setting) {
  coverage->started[setting.number] = true;
  coverage->is_fresh = false;
  follow(coverage, machine_start_pair(&coverage->source->named.model.machine) + setting.number,
         ANY_OUTPUT, &(uint32_t){NONE});
  arrive(coverage);
}

void coverage_step(Coverage *coverage, uint32_t input, uint32_t output) {
  const Machine *machine = &coverage->source->named.model.machine;
  uint32_t line = NONE;
  for (size_t at = 0; at < coverage->states.count; at++)
    follow(coverage, machine_pair(machine, coverage->states.items[at], input), output, &line);
  arrive(coverage);
  if (line != NONE)
    coverage->covered[line] = true;
}

void coverage_add_test(Coverage *coverage, Test test, const uint32_t *outputs) {
  coverage_start(coverage, test.setting);
  for (size_t at = 0; at < test.length; at++)
    coverage_step(coverage, test.inputs[at], outputs ? outputs[at] : ANY_OUTPUT);
}

static const bool *lines_in_reach(Arena *arena, const Coverage *coverage) {
  const Machine *machine = &coverage->source->named.model.machine;
  bool *in_reach = ARENA_NEW(arena, bool, coverage->source->tree.lines.count);
  Indices reached = machine_access(arena, machine, coverage->usable).order;
  for (size_t rank = 0; rank < reached.count; rank++) {
    uint32_t state = reached.items[rank];
    if (!coverage->is_fresh && !coverage->started[state / coverage->source->map.location_count])
      continue;
    uint32_t end = machine->first[machine_pair(machine, state + 1, 0)];
    for (uint32_t at = machine->first[machine_pair(machine, state, 0)]; at < end; at++)
      if (coverage->usable[at] && coverage->line_of[at] != NONE)
        in_reach[coverage->line_of[at]] = true;
  }
  return in_reach;
}

CoveredLines coverage_lines(Arena *arena, const Coverage *coverage) {
  Arena scratch = {0};
  const Tree *tree = &coverage->source->tree;
  const bool *in_reach = lines_in_reach(&scratch, coverage);
  CoveredLines lines = {0};
  for (size_t at = 0; at < tree->lines.count; at++) {
    if (coverage->covered[at])
      lines.covered++;
    else if (in_reach[at])
      ARRAY_PUSH(arena, &lines.uncovered, tree->lines.items[at].number);
  }
  lines.total = lines.covered + lines.uncovered.count;
  arena_release(&scratch);
  return lines;
}

const char *coverage_sentence(Arena *arena, const CoveredLines *lines) {
  Buffer text = {.arena = arena};
  size_t count = lines->uncovered.count;
  buffer_format(&text, "Covered %zu of the model's %zu line%s.", lines->covered, lines->total,
                lines->total == 1 ? "" : "s");
  for (size_t at = 0; at < count && at < LINES_SHOWN; at++)
    buffer_format(&text, "%s%u", at ? ", " : " Not covered: ", lines->uncovered.items[at]);
  if (count > LINES_SHOWN)
    buffer_format(&text, " and %zu more", count - LINES_SHOWN);
  buffer_add_string(&text, count ? "." : "");
  return buffer_text(&text).bytes;
}
