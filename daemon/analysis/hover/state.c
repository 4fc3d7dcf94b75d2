// The hover on a state: a shortest way to it, and a sure one if that is not.
#include "analysis/hover/page.h"
#include "syntax/print.h"

enum { MOST_STEPS_SHOWN = 40 };

static Test test_of(Page *page, const Indices *way) {
  const Machine *machine = &page->source->named.model.machine;
  uint32_t *inputs = ARENA_NEW(page->text.arena, uint32_t, way->count);
  for (size_t at = 1; at < way->count; at++)
    inputs[at - 1] = machine->transitions[way->items[at]].pair % machine->input_count;
  return (Test){.inputs = inputs, .length = way->count - 1};
}

static void add_way(Page *page, const char *title, const Indices *way) {
  const NamedModel *named = &page->source->named;
  Test test = test_of(page, way);
  bool cut = test.length > MOST_STEPS_SHOWN;
  Buffer inputs = {.arena = page->text.arena};
  show_steps(&inputs, &named->names, test_prefix(test, cut ? MOST_STEPS_SHOWN : test.length), NULL);
  page_paragraph(page, title);
  page_code(page, buffer_text(&inputs).bytes);
  if (cut)
    buffer_format(&page->text, " and %zu more", test.length - MOST_STEPS_SHOWN);
  for (size_t at = 0; !cut && at < way->count; at++) {
    buffer_add_string(&page->text, at ? " → " : ", through ");
    page_code(page, shown_number(page->text.arena, &named->names.states,
                                 named->model.machine.transitions[way->items[at]].target));
  }
  buffer_add_byte(&page->text, '.');
}

// A shortest way on which each step has one target left, or none.
static Indices find_sure_way(Page *page, uint32_t state) {
  Arena *arena = page->text.arena;
  const Machine *machine = &page->source->named.model.machine;
  bool *sure = ARENA_NEW(arena, bool, machine->transition_count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    uint32_t first = NONE;
    for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
      if (page->census.usage[at].standing == STANDING_RULED_OUT)
        continue;
      if (first == NONE)
        sure[first = at] = true;
      sure[first] &= machine->transitions[at].target == machine->transitions[first].target;
    }
  }
  Access access = machine_access(arena, machine, sure);
  return machine_way(arena, machine, &access, state);
}

// Candidates may part on the way and still all arrive.
static bool add_sureness(Page *page, const Indices *way, uint32_t state) {
  const Machine *machine = &page->source->named.model.machine;
  Test test = test_of(page, way);
  Paths paths = engine_paths(page->text.arena, page->engine, test);
  bool sure = paths.taken != NULL;
  for (size_t at = 0; sure && at < paths.taken[test.length].count; at++)
    sure = machine->transitions[paths.taken[test.length].items[at]].target == state;
  if (sure)
    buffer_add_string(&page->text, " Sure: every candidate ends there.");
  else if (paths.exact)
    buffer_add_string(&page->text, " Only possible: some candidates end elsewhere.");
  else
    buffer_add_string(&page->text, " Possible, and not proved to be sure.");
  return sure;
}

void page_add_state(Page *page, uint32_t state) {
  Arena *arena = page->text.arena;
  page_paragraph(page, "State ");
  page_code(page, shown_number(arena, &page->source->named.names.states, state));
  const Machine *machine = &page->source->named.model.machine;
  bool *entering = ARENA_NEW(arena, bool, machine->transition_count);
  for (uint32_t at = 0; at < machine->transition_count; at++)
    entering[at] = machine->transitions[at].target == state;
  Way way = engine_way(arena, page->engine, entering);
  bool has_candidate = !way.undecided || page->census.count.kind != COUNT_AT_MOST;
  Indices sure = has_candidate ? find_sure_way(page, state) : (Indices){0};
  if (sure.count == 1) {
    page_paragraph(page, "It is the initial state.");
    return;
  }
  if (sure.count && !way.undecided && sure.count == way.transitions.count) {
    add_way(page, "A shortest way: ", &sure);
    buffer_add_string(&page->text, " Sure: every candidate goes that way.");
    return;
  }
  bool arrived = false;
  if (way.transitions.count == 0) {
    page_paragraph(page, way.undecided ? "The work limit came before a shortest way was found."
                                       : "No candidate reaches it.");
  } else if (way.transitions.count == 1) {
    page_paragraph(page, "It is a possible initial state.");
  } else {
    add_way(page, way.undecided ? "A way, perhaps not the shortest: " : "A shortest way: ",
            &way.transitions);
    arrived = add_sureness(page, &way.transitions, state);
  }
  if (sure.count && !arrived)
    add_way(page, "A sure way: ", &sure);
}
