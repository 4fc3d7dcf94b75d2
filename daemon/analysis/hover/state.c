// The hover on a state: its lines, a shortest way to it, and a sure one if that is not.
#include "analysis/hover/writer.h"
#include "syntax/print.h"

enum { MOST_STEPS_SHOWN = 40 };

// The written state in which the transition ends, or NONE.
static uint32_t target_of(const Source *source, uint32_t transition) {
  return map_state(&source->map, source->named.model.machine.transitions[transition].target);
}

static bool is_ruled_out(const HoverWriter *writer, uint32_t transition) {
  uint32_t alternative = writer->source->map.alternative_of[transition];
  return alternative != NONE && writer->census.usage[alternative].standing == STANDING_RULED_OUT;
}

static Test test_of(HoverWriter *writer, const Indices *way) {
  const Machine *machine = &writer->source->named.model.machine;
  uint32_t *inputs = ARENA_NEW(writer->text.arena, uint32_t, way->count);
  for (size_t at = 1; at < way->count; at++)
    inputs[at - 1] = machine->transitions[way->items[at]].pair % machine->input_count;
  Setting setting = {machine->transitions[way->items[0]].pair - machine_start_pair(machine), 0};
  return test_with_options_named(machine, (Test){inputs, way->count - 1, setting});
}

static void add_way(HoverWriter *writer, const char *title, const Indices *way) {
  const NamedModel *named = &writer->source->named;
  Test test = test_of(writer, way);
  bool cut = test.length > MOST_STEPS_SHOWN;
  Buffer inputs = {.arena = writer->text.arena};
  show_steps(&inputs, &named->names, test_prefix(test, cut ? MOST_STEPS_SHOWN : test.length), NULL);
  hover_write_paragraph(writer, title);
  hover_write_code(writer, buffer_text(&inputs).bytes);
  if (cut)
    buffer_format(&writer->text, " and %zu more", test.length - MOST_STEPS_SHOWN);
  hover_write_setting(writer, " with ", test.setting, "");
  for (size_t at = 0; !cut && at < way->count; at++) {
    buffer_add_string(&writer->text, at ? " → " : ", through ");
    hover_write_code(writer, shown_number(writer->text.arena, &writer->source->spec.names.states,
                                          target_of(writer->source, way->items[at])));
  }
  buffer_add_byte(&writer->text, '.');
}

// A shortest way on which each step has one target left, or none.
static Indices find_sure_way(HoverWriter *writer, uint32_t state) {
  Arena *arena = writer->text.arena;
  const Machine *machine = &writer->source->named.model.machine;
  bool *sure = ARENA_NEW(arena, bool, machine->transition_count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    uint32_t first = NONE;
    for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
      if (is_ruled_out(writer, at))
        continue;
      if (first == NONE)
        sure[first = at] = true;
      sure[first] &= machine->transitions[at].target == machine->transitions[first].target;
    }
  }
  Access access = machine_access(arena, machine, sure);
  for (size_t at = 0; at < access.order.count; at++)
    if (map_state(&writer->source->map, access.order.items[at]) == state)
      return machine_way(arena, machine, &access, access.order.items[at]);
  return (Indices){0};
}

static bool is_only_initial(const HoverWriter *writer, uint32_t state) {
  const Machine *machine = &writer->source->named.model.machine;
  for (uint32_t at = machine->first[machine_start_pair(machine)]; at < machine->transition_count;
       at++)
    if (!is_ruled_out(writer, at) && target_of(writer->source, at) != state)
      return false;
  return true;
}

// The lines of the state, then those of each scope around it.
static void add_lines(HoverWriter *writer, uint32_t state) {
  const Specification *spec = &writer->source->spec;
  const char *start = "\n\n- ";
  for (uint32_t scope = state; scope != NONE; scope = spec_outer_scope(spec, scope)) {
    Indices lines = {0};
    for (uint32_t at = spec->first_scope_line[spec_cell(spec, scope, 0)];
         at < spec->first_scope_line[spec_cell(spec, scope + 1, 0)]; at++)
      ARRAY_PUSH(writer->text.arena, &lines, spec->scope_lines[at]);
    if (lines.count == 0)
      continue;
    indices_sort(&lines);
    buffer_format(&writer->text, "%s%s", start, scope == state ? "Its own" : "From ");
    start = "\n- ";
    Buffer code = {.arena = writer->text.arena};
    spec_show_scope(&code, spec, scope);
    if (scope != state)
      hover_write_code(writer, buffer_text(&code).bytes);
    buffer_add_string(&writer->text, ": ");
    hover_write_line_numbers(writer, &lines);
  }
}

// Candidates may part on the way and still all arrive.
static bool add_sureness(HoverWriter *writer, const Indices *way, uint32_t state) {
  Test test = test_of(writer, way);
  Paths paths = engine_paths(writer->text.arena, writer->engine, test);
  bool sure = paths.taken != NULL;
  for (size_t at = 0; sure && at < paths.taken[test.length].count; at++)
    sure = target_of(writer->source, paths.taken[test.length].items[at]) == state;
  if (sure)
    buffer_add_string(&writer->text, " Sure: every candidate ends there.");
  else if (paths.exact)
    buffer_add_string(&writer->text, " Only possible: some candidates end elsewhere.");
  else
    buffer_add_string(&writer->text, " Possible, and not proved to be sure.");
  return sure;
}

void hover_add_state(HoverWriter *writer, uint32_t state) {
  Arena *arena = writer->text.arena;
  hover_write_paragraph(writer, "State ");
  hover_write_code(writer, shown_number(arena, &writer->source->spec.names.states, state));
  if (writer->source->spec.has_rules)
    add_lines(writer, state);
  const Machine *machine = &writer->source->named.model.machine;
  bool *entering = ARENA_NEW(arena, bool, machine->transition_count);
  for (uint32_t at = 0; at < machine->transition_count; at++)
    entering[at] = target_of(writer->source, at) == state;
  Way way = engine_way(arena, writer->engine, entering);
  bool has_candidate = !way.undecided || writer->census.count.kind != COUNT_AT_MOST;
  Indices sure = has_candidate ? find_sure_way(writer, state) : (Indices){0};
  if (has_candidate && is_only_initial(writer, state)) {
    hover_write_paragraph(writer, "It is the initial state.");
    return;
  }
  if (sure.count && !way.undecided && sure.count == way.transitions.count) {
    add_way(writer, "A shortest way: ", &sure);
    buffer_add_string(&writer->text, " Sure: every candidate goes that way.");
    return;
  }
  bool arrived = false;
  if (way.transitions.count == 0) {
    hover_write_paragraph(writer, way.undecided
                                      ? "The work limit came before a shortest way was found."
                                      : "No candidate reaches it.");
  } else if (way.transitions.count == 1) {
    hover_write_paragraph(writer, "It is a possible initial state.");
  } else {
    add_way(writer, way.undecided ? "A way, perhaps not the shortest: " : "A shortest way: ",
            &way.transitions);
    arrived = add_sureness(writer, &way.transitions, state);
  }
  if (sure.count && !arrived)
    add_way(writer, "A sure way: ", &sure);
}
