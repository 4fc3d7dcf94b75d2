#include "analysis/import.h"

#include <string.h>

#include "analysis/editing/layout.h"

static bool is_sound_model(Text text) {
  Arena scratch = {0};
  Diagnostics diagnostics = {0};
  tree_parse(&scratch, text, &diagnostics);
  bool sound = !diagnostics_have_error(&diagnostics);
  arena_release(&scratch);
  return sound;
}

const Format *import_format(const char *path, Text text) {
  const Format *format = path ? format_of_path(path) : NULL;
  if (path && !format)
    format = format_of_markdown(path, text);
  if (format)
    return format;
  format = text.length <= TEXT_MOST_BYTES ? format_of_content(text) : NULL;
  return format && !is_sound_model(text) ? format : format_native();
}

static uint32_t class_of(uint32_t *classes, uint32_t state) {
  while (classes[state] != state)
    state = classes[state] = classes[classes[state]];
  return state;
}

// Whether the two give one output. Their targets are then left to be compared.
static bool agree(Arena *scratch, Indices *to_compare, Transition left, Transition right) {
  if (left.target != right.target) {
    ARRAY_PUSH(scratch, to_compare, left.target);
    ARRAY_PUSH(scratch, to_compare, right.target);
  }
  return left.output == right.output;
}

// Whether some targets are in doubt, and all the targets of each doubt behave alike.
static bool hides_doubts(Arena *scratch, const Machine *machine) {
  const Transition *transitions = machine->transitions;
  Indices to_compare = {0};
  for (uint32_t at = 0; at < machine->transition_count; at++)
    if (!agree(scratch, &to_compare, transitions[machine->first[transitions[at].pair]],
               transitions[at]))
      return false;
  if (to_compare.count == 0)
    return false;
  uint32_t *classes = ARENA_NEW(scratch, uint32_t, machine->state_count);
  for (uint32_t state = 0; state < machine->state_count; state++)
    classes[state] = state;
  for (size_t at = 0; at < to_compare.count; at += 2) {
    uint32_t left = class_of(classes, to_compare.items[at]);
    uint32_t right = class_of(classes, to_compare.items[at + 1]);
    classes[left] = right;
    for (uint32_t input = 0; left != right && input < machine->input_count; input++)
      if (!agree(scratch, &to_compare,
                 transitions[machine->first[machine_pair(machine, left, input)]],
                 transitions[machine->first[machine_pair(machine, right, input)]]))
        return false;
  }
  return true;
}

static void advise_observing_state(Arena *arena, Import *import) {
  Arena scratch = {0};
  Diagnostics advice = {0};
  if (hides_doubts(&scratch, &import->source->named.model.machine))
    diagnostics_add(arena, &advice, CODE_ASSUMED, (Span){0, 0},
                    "Some targets are in doubt, but no output tells them apart. If the state can "
                    "be seen, use `--observe state`.");
  diagnostics_join(arena, &import->translation.diagnostics, &advice);
  arena_release(&scratch);
}

Import import_text(Arena *arena, const Format *format, Text text, Observe observe) {
  Import import = {.format = format, .text = text};
  if (format != format_native()) {
    import.translation = translate(arena, format, text, observe);
    text = layout_text(arena, import.translation.text);
  }
  import.source = source_read(arena, text);
  if (import.translation.assumes_outputs && import.source->valid)
    advise_observing_state(arena, &import);
  return import;
}

// The layout keeps the tokens, so each still has its origin.
static Origin origin_of(const Import *import, Span span) {
  const Tree *tree = &import->source->tree;
  if (tree->tokens.count == 0)
    return (Origin){0};
  size_t low = 0;
  for (size_t high = tree->tokens.count - 1; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (tree->tokens.items[middle].span.end <= span.start)
      low = middle + 1;
    else
      high = middle;
  }
  Origin origin = import->translation.origins.items[low];
  if (span.end > tree->tokens.items[low].span.end)
    origin.name = origin.statement;
  return origin;
}

static const char *without_native_advice(Arena *arena, const char *message) {
  const char *advice = strstr(message, ADVICE_TO_IGNORE);
  return advice ? arena_format(arena, "%.*s%s", (int)(advice - message), message,
                               advice + strlen(ADVICE_TO_IGNORE))
                : message;
}

Diagnostics import_diagnostics(Arena *arena, const Import *import, const Diagnostics *diagnostics) {
  if (import->format == format_native())
    return *diagnostics;
  const Diagnostics *own = &import->translation.diagnostics;
  if (diagnostics_have_error(own))
    return *own;
  Diagnostics placed = {0};
  for (size_t at = 0; at < diagnostics->count; at++) {
    Diagnostic diagnostic = diagnostics->items[at];
    Origin origin = origin_of(import, diagnostic.span);
    if (origin.derived && diagnostic.code == CODE_NEVER_HOLDS)
      continue;
    if (diagnostic.code == CODE_DUPLICATE) // It would cite a line of the translation.
      diagnostic.message = "This repeats an earlier transition. A repeat counts once.";
    if (diagnostic.code == CODE_INCOMPLETE)
      diagnostic.message = without_native_advice(arena, diagnostic.message);
    diagnostic.span = origin.name;
    placed.seen[diagnostic.code]++;
    ARRAY_PUSH(arena, &placed, diagnostic);
  }
  diagnostics_join(arena, &placed, own);
  return placed;
}
