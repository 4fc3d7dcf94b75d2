#include "syntax/parts.h"

#include "syntax/print.h"

uint32_t part_of(const Machine *machine, uint32_t transition, Part part) {
  const Transition *found = &machine->transitions[transition];
  switch (part) {
  case PART_SOURCE:
    return found->pair / machine->input_count;
  case PART_TARGET:
    return found->target;
  case PART_INPUT:
    return found->pair % machine->input_count;
  default:
    return found->output;
  }
}

const Names *part_names(const Vocabulary *names, Part part) {
  if (part == PART_INPUT)
    return &names->inputs;
  return part == PART_OUTPUT ? &names->outputs : &names->states;
}

Part part_of_role(Role role) {
  switch (role) {
  case ROLE_SOURCE:
    return PART_SOURCE;
  case ROLE_TARGET:
  case ROLE_STATE:
  case ROLE_GROUP:
    return PART_TARGET;
  case ROLE_INPUT:
    return PART_INPUT;
  case ROLE_OUTPUT:
    return PART_OUTPUT;
  default:
    return PART_COUNT;
  }
}

// Equal for two bundles just when they agree in every list but one.
static Text key_without(Buffer *key, const Bundle *bundle, Part left_out) {
  key->bytes.count = 0;
  for (Part part = 0; part < PART_COUNT; part++) {
    const Indices *list = &bundle->parts[part];
    if (part == left_out)
      continue;
    buffer_add(key, (Text){(const char *)&list->count, sizeof list->count});
    buffer_add(key, (Text){(const char *)list->items, list->count * sizeof *list->items});
  }
  return buffer_text(key);
}

// Joins the bundles that differ only in this part, where each still has a single number.
static void merge_along(Arena *arena, Bundles *bundles, Part part) {
  Arena scratch = {0};
  Buffer key = {.arena = &scratch};
  Names keys = {0};
  size_t kept = 0;
  for (size_t at = 0; at < bundles->count; at++) {
    Bundle bundle = bundles->items[at];
    uint32_t index = names_add(&scratch, &keys, key_without(&key, &bundle, part));
    if (index == kept)
      bundles->items[kept++] = bundle;
    else
      ARRAY_PUSH(arena, &bundles->items[index].parts[part], bundle.parts[part].items[0]);
  }
  bundles->count = kept;
  arena_release(&scratch);
}

Bundles bundles_of_rows(Arena *arena, const Indices *rows) {
  static const Part MERGE_ORDER[] = {PART_OUTPUT, PART_TARGET, PART_INPUT, PART_SOURCE};
  Bundles bundles = {0};
  ARRAY_RESERVE(arena, &bundles, rows->count / PART_COUNT);
  for (size_t at = 0; at < rows->count; at += PART_COUNT) {
    uint32_t *numbers = ARENA_COPY(arena, rows->items + at, PART_COUNT);
    Bundle bundle = {0};
    for (Part part = 0; part < PART_COUNT; part++)
      bundle.parts[part] = (Indices){&numbers[part], 1, 1};
    ARRAY_PUSH(arena, &bundles, bundle);
  }
  for (size_t at = 0; at < LENGTH_OF(MERGE_ORDER) && bundles.count > 1; at++)
    merge_along(arena, &bundles, MERGE_ORDER[at]);
  return bundles;
}

Bundles bundles_of(Arena *arena, const Machine *machine, const Indices *transitions) {
  Indices rows = {0};
  ARRAY_RESERVE(arena, &rows, transitions->count * PART_COUNT);
  for (size_t at = 0; at < transitions->count; at++)
    for (Part part = 0; part < PART_COUNT; part++)
      ARRAY_PUSH(arena, &rows, part_of(machine, transitions->items[at], part));
  return bundles_of_rows(arena, &rows);
}

const char *part_separator(Part part) {
  return part == PART_SOURCE || part == PART_INPUT ? ", " : " | ";
}

void bundle_print_part(Buffer *buffer, const Vocabulary *names, const Bundle *bundle, Part part) {
  const Indices *list = &bundle->parts[part];
  for (size_t at = 0; at < list->count; at++) {
    if (at > 0)
      buffer_add_string(buffer, part_separator(part));
    print_name(buffer, part_names(names, part)->texts.items[list->items[at]]);
  }
}
