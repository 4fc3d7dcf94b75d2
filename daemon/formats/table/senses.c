#include "formats/table/senses.h"

#include "formats/label/label.h"
#include "formats/table/cell.h"
#include "syntax/text.h"

// Each phrase such as `any except a` takes a pass over all the states.
enum { MOST_PHRASES = 100 };

typedef struct {
  Importer *importer;
  const TableStates *states;
  size_t phrases;
  bool *is_left; // For each name: whether a row leaves it, also as one of several.
} Resolver;

static Text take_word(Text *rest) {
  size_t end = cell_find(*rest, " ");
  Text word = text_slice(*rest, 0, end);
  *rest = text_from(*rest, end + (end < rest->length));
  return word;
}

// `a, b or c`, if each of them is a state.
static bool find_members(const Resolver *resolver, Text list, Indices *members) {
  while (list.length > 0) {
    size_t end = 0;
    size_t next = 0;
    for (; end < list.length && !next; end += !next) {
      Text rest = text_from(list, end);
      if (cell_find(text_slice(rest, 0, 1), ",/|") == 0)
        next = end + 1;
      else if (text_starts_with(rest, " or ") || text_starts_with(rest, " and "))
        next = end + 1 + cell_find(text_from(rest, 1), " ");
    }
    Text name = text_trimmed(text_slice(list, 0, end));
    uint32_t number = names_find(&resolver->states->names, name);
    if (number == NONE && name.length > 0)
      return false;
    if (number != NONE)
      ARRAY_PUSH(resolver->importer->arena, members, number);
    list = text_from(list, next ? next : end);
  }
  return members->count > 0;
}

static Text without_closing(Text text) {
  return text_slice(text, 0,
                    text.length -
                        (text.length && cell_find(text_from(text, text.length - 1), ")]") == 0));
}

// What follows `any` in `any non-terminal state` or `any (except a, b)`.
static bool read_phrase(const Resolver *resolver, Text rest, Sense *sense) {
  Text word = take_word(&rest);
  if (cell_is_one_of(word, "state states"))
    word = take_word(&rest);
  Indices excepted = {0};
  bool unfinished = cell_is_one_of(word, "nonterminal nonfinal active") &&
                    (rest.length == 0 || cell_is_one_of(rest, "state states"));
  if (!unfinished && !(cell_is_one_of(word, "except but") &&
                       find_members(resolver, without_closing(rest), &excepted)))
    return false;
  Arena *arena = resolver->importer->arena;
  bool *left_out = ARENA_NEW(arena, bool, resolver->states->items.count);
  for (size_t at = 0; at < excepted.count; at++)
    left_out[excepted.items[at]] = true;
  for (uint32_t at = 0; at < resolver->states->items.count; at++)
    if (!left_out[at] && (!unfinished || resolver->is_left[at]))
      ARRAY_PUSH(arena, &sense->members, at);
  sense->yields = true;
  return true;
}

// `a (remark)` or `a [condition]`. A source's remark tells its rows from the state's others.
static const char *read_remark(const Resolver *resolver, const TableState *state, Sense *sense) {
  FoundName name = state->node.name;
  size_t open = cell_find(name.text, "([");
  uint32_t number =
      names_find(&resolver->states->names, text_trimmed(text_slice(name.text, 0, open)));
  if (open == name.text.length || number == NONE)
    return NULL;
  ARRAY_PUSH(resolver->importer->arena, &sense->members, number);
  Text remark = without_closing(text_from(name.text, open + 1));
  Text rest = remark;
  if (cell_is_one_of(take_word(&rest), "if when"))
    remark = rest;
  else if (cell_is_one_of(remark, "initial start") ||
           (state->is_target && name.text.bytes[open] == '('))
    return "the state before the brackets";
  sense->condition = (FoundName){.text = remark, .span = name.span};
  return "the state before the brackets, with a condition in them";
}

// Returns how a name that is no state was read, or NULL.
static const char *read_prose(Resolver *resolver, const TableState *state, Sense *sense) {
  FoundName name = state->node.name;
  Text rest = name.text;
  if (state->has_row && table_says_any(take_word(&rest))) {
    if (++resolver->phrases <= MOST_PHRASES && read_phrase(resolver, rest, sense))
      return "each state that it describes, where a terminal state is one without a row";
    importer_warn(resolver->importer, name.span,
                  "%s is read as the name of one state. For several, list them, or write `any`.",
                  importer_quote(resolver->importer, name.text));
    return NULL;
  }
  if (find_members(resolver, name.text, &sense->members) && sense->members.count > 1)
    return state->has_row ? "each of these states" : "any one of these states";
  sense->members.count = 0;
  const char *reading = read_remark(resolver, state, sense);
  if (!reading)
    label_warn_of_doubt(resolver->importer, name, "state");
  return reading;
}

// `a (b), c` is no list of states if `a (b)` is not one itself.
static void check_members(Importer *importer, const TableStates *states, const Sense *senses) {
  for (size_t at = 0; at < states->items.count; at++) {
    const Sense *sense = &senses[at];
    for (size_t member = 0; !sense->yields && member < sense->members.count; member++) {
      uint32_t number = sense->members.items[member];
      if (senses[number].kind != SENSE_STATE)
        importer_error(importer, states->items.items[at].node.name.span,
                       "%s is not one state. Give it a row of its own.",
                       importer_quote(importer, states->names.texts.items[number]));
    }
  }
}

static void find_left(Resolver *resolver) {
  Arena *arena = resolver->importer->arena;
  const TableStates *states = resolver->states;
  resolver->is_left = ARENA_NEW(arena, bool, states->items.count);
  for (size_t at = 0; at < states->items.count; at++) {
    const TableState *state = &states->items.items[at];
    Sense sense = {0};
    resolver->is_left[at] |= state->has_row;
    if (!state->has_row || state->is_target)
      continue;
    if (!find_members(resolver, state->node.name.text, &sense.members) || sense.members.count < 2) {
      sense.members.count = 0;
      read_remark(resolver, state, &sense);
    }
    for (size_t member = 0; member < sense.members.count; member++)
      resolver->is_left[sense.members.items[member]] = true;
  }
}

const Sense *senses_find(Importer *importer, const TableStates *states, bool is_prose) {
  Resolver resolver = {.importer = importer, .states = states};
  if (is_prose)
    find_left(&resolver);
  Sense *senses = ARENA_NEW(importer->arena, Sense, states->items.count);
  for (size_t at = 0; at < states->items.count; at++) {
    const TableState *state = &states->items.items[at];
    FoundName name = state->node.name;
    Sense *sense = &senses[at];
    const char *reading = NULL;
    if (state->is_literal || (state->has_row && state->is_target))
      continue;
    if (state->is_target && table_says_never(name.text)) {
      sense->kind = SENSE_NEVER;
      reading = "an input that cannot happen in its state";
    } else if (state->is_target && table_says_stay(name.text)) {
      sense->kind = SENSE_STAY;
      reading = "staying in the state";
    } else if (state->has_row && table_says_any(name.text)) {
      sense->kind = SENSE_ANY;
      reading = text_is(name.text, "*") ? NULL : "every state";
    } else if (state->has_row != state->is_target && is_prose) {
      reading = read_prose(&resolver, state, sense);
      sense->kind = reading ? SENSE_SEVERAL : SENSE_STATE;
    }
    if (reading)
      importer_note(importer, name.span, "%s is read as %s.", importer_quote(importer, name.text),
                    reading);
  }
  check_members(importer, states, senses);
  return senses;
}
