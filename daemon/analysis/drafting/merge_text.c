#include "analysis/drafting/merge_text.h"

#include "analysis/drafting/merge_heading.h"
#include "analysis/editing/layout.h"
#include "syntax/print.h"

// Comments get names only through show_name, whose escapes keep them on their line.
static void add_label(Buffer *text, const Merge *merge, uint32_t member) {
  show_name(text, text_of(merge->contributors.items[member].label));
}

// For each state, a comment with what it is called in each file that has it.
static Buffer *describe_states(Arena *arena, const Merge *merge) {
  Buffer *comments = ARENA_NEW(arena, Buffer, merge->united.machine.state_count);
  for (uint32_t at = 0; at < merge->contributors.count; at++) {
    const Contributor *contributor = &merge->contributors.items[at];
    for (size_t state = 0; state < contributor->states.count; state++) {
      Buffer *comment = &comments[merge->members[at].places[state]];
      comment->arena = arena;
      buffer_add_string(comment, comment->bytes.count ? ", " : "# ");
      show_name(comment,
                contributor->named->names.states.texts.items[contributor->states.items[state]]);
      buffer_add_string(comment, " in ");
      add_label(comment, merge, at);
    }
  }
  return comments;
}

static void add_origins(Buffer *text, const Merge *merge, uint32_t transition) {
  const Union *united = &merge->united;
  uint32_t first = united->first_origin[transition];
  for (uint32_t at = first; at < united->first_origin[transition + 1]; at++) {
    buffer_add_string(text, at > first ? ", " : "");
    add_label(text, merge, united->origins[at]);
  }
}

static void add_alternative(Buffer *text, const Merge *merge, uint32_t transition) {
  print_transition(text, &merge->named, transition);
  buffer_add_string(text, " # ");
  add_origins(text, merge, transition);
  buffer_add_byte(text, '\n');
}

// A file has only one `initial` line, so the origins stand above it.
static void add_initial(Buffer *text, const Merge *merge) {
  const Machine *machine = &merge->united.machine;
  uint32_t pair = machine_start_pair(machine);
  bool explains = merge->kind == MERGE_ALIGNED && machine_degree(machine, pair) > 1;
  for (uint32_t at = machine->first[pair]; explains && at < machine->transition_count; at++) {
    buffer_add_string(text, "# ");
    show_transition(text, &merge->named, at);
    buffer_add_string(text, " in ");
    add_origins(text, merge, at);
    buffer_add_byte(text, '\n');
  }
  print_pair(text, &merge->named, pair);
}

static void add_state(Buffer *text, const Merge *merge, uint32_t state) {
  const Machine *machine = &merge->united.machine;
  for (uint32_t input = 0; input < machine->input_count; input++) {
    uint32_t pair = machine_pair(machine, state, input);
    if (merge->kind == MERGE_ONE_OF || machine_degree(machine, pair) == 1) {
      print_pair(text, &merge->named, pair);
      continue;
    }
    for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
      add_alternative(text, merge, at);
  }
}

Text merge_text(Arena *arena, const Merge *merge) {
  Buffer text = {.arena = arena};
  merge_heading_add(&text, merge);
  print_declarations(&text, &merge->named);
  add_initial(&text, merge);
  Buffer *comments = merge->kind == MERGE_ALIGNED ? describe_states(arena, merge) : NULL;
  for (uint32_t state = 0;
       state < merge->united.machine.state_count && text.bytes.count <= TEXT_MOST_BYTES; state++) {
    buffer_add_byte(&text, '\n');
    if (comments)
      buffer_format(&text, "%s\n", buffer_text(&comments[state]).bytes);
    add_state(&text, merge, state);
  }
  print_answers_and_tests(&text, &merge->named);
  return layout_text(arena, buffer_text(&text));
}
