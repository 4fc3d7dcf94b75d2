#include "formats/table/state_meanings.h"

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
} MeaningFinder;

static Text take_word(Text *rest) {
  size_t end = cell_find(*rest, " ");
  Text word = text_slice(*rest, 0, end);
  *rest = text_from(*rest, end + (end < rest->length));
  return word;
}

// `a, b or c`, if each of them is a state.
static bool find_members(const MeaningFinder *finder, Text list, Indices *members) {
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
    uint32_t number = names_find(&finder->states->names, name);
    if (number == NONE && name.length > 0)
      return false;
    if (number != NONE)
      ARRAY_PUSH(finder->importer->arena, members, number);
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
static bool read_phrase(const MeaningFinder *finder, Text rest, StateMeaning *meaning) {
  Text word = take_word(&rest);
  if (cell_is_one_of(word, "state states"))
    word = take_word(&rest);
  Indices excepted = {0};
  bool unfinished = cell_is_one_of(word, "nonterminal nonfinal active") &&
                    (rest.length == 0 || cell_is_one_of(rest, "state states"));
  if (!unfinished && !(cell_is_one_of(word, "except but") &&
                       find_members(finder, without_closing(rest), &excepted)))
    return false;
  Arena *arena = finder->importer->arena;
  bool *left_out = ARENA_NEW(arena, bool, finder->states->items.count);
  for (size_t at = 0; at < excepted.count; at++)
    left_out[excepted.items[at]] = true;
  for (uint32_t at = 0; at < finder->states->items.count; at++)
    if (!left_out[at] && (!unfinished || finder->is_left[at]))
      ARRAY_PUSH(arena, &meaning->members, at);
  meaning->yields = true;
  return true;
}

// `a (remark)` or `a [condition]`. A source's remark tells its rows from the state's others.
static const char *read_remark(const MeaningFinder *finder, const TableState *state,
                               StateMeaning *meaning) {
  FoundName name = state->node.name;
  size_t open = cell_find(name.text, "([");
  uint32_t number =
      names_find(&finder->states->names, text_trimmed(text_slice(name.text, 0, open)));
  if (open == name.text.length || number == NONE)
    return NULL;
  ARRAY_PUSH(finder->importer->arena, &meaning->members, number);
  Text remark = without_closing(text_from(name.text, open + 1));
  Text rest = remark;
  if (cell_is_one_of(take_word(&rest), "if when"))
    remark = rest;
  else if (cell_is_one_of(remark, "initial start") ||
           (state->is_target && name.text.bytes[open] == '('))
    return "the state before the brackets";
  meaning->condition = (FoundName){.text = remark, .span = name.span};
  return "the state before the brackets, with a condition in them";
}

// Returns how a name that is no state was read, or NULL.
static const char *read_prose(MeaningFinder *finder, const TableState *state,
                              StateMeaning *meaning) {
  FoundName name = state->node.name;
  Text rest = name.text;
  if (state->has_row && table_says_any(take_word(&rest))) {
    if (++finder->phrases <= MOST_PHRASES && read_phrase(finder, rest, meaning))
      return "each state that it describes, where a terminal state is one without a row";
    importer_warn(finder->importer, name.span,
                  "%s is read as the name of one state. For several, list them, or write `any`.",
                  importer_quote(finder->importer, name.text));
    return NULL;
  }
  if (find_members(finder, name.text, &meaning->members) && meaning->members.count > 1)
    return state->has_row ? "each of these states" : "any one of these states";
  meaning->members.count = 0;
  const char *table = read_remark(finder, state, meaning);
  if (!table)
    label_warn_of_doubt(finder->importer, name, "state");
  return table;
}

// `a (b), c` is no list of states if `a (b)` is not one itself.
static void check_members(Importer *importer, const TableStates *states,
                          const StateMeaning *meanings) {
  for (size_t at = 0; at < states->items.count; at++) {
    const StateMeaning *meaning = &meanings[at];
    for (size_t member = 0; !meaning->yields && member < meaning->members.count; member++) {
      uint32_t number = meaning->members.items[member];
      if (meanings[number].kind != MEANS_STATE)
        importer_error(importer, states->items.items[at].node.name.span,
                       "%s is not one state. Give it a row of its own.",
                       importer_quote(importer, states->names.texts.items[number]));
    }
  }
}

static void find_left(MeaningFinder *finder) {
  Arena *arena = finder->importer->arena;
  const TableStates *states = finder->states;
  finder->is_left = ARENA_NEW(arena, bool, states->items.count);
  for (size_t at = 0; at < states->items.count; at++) {
    const TableState *state = &states->items.items[at];
    StateMeaning meaning = {0};
    finder->is_left[at] |= state->has_row;
    if (!state->has_row || state->is_target)
      continue;
    if (!find_members(finder, state->node.name.text, &meaning.members) ||
        meaning.members.count < 2) {
      meaning.members.count = 0;
      read_remark(finder, state, &meaning);
    }
    for (size_t member = 0; member < meaning.members.count; member++)
      finder->is_left[meaning.members.items[member]] = true;
  }
}

const StateMeaning *state_meanings_find(Importer *importer, const TableStates *states,
                                        bool is_prose) {
  MeaningFinder finder = {.importer = importer, .states = states};
  if (is_prose)
    find_left(&finder);
  StateMeaning *meanings = ARENA_NEW(importer->arena, StateMeaning, states->items.count);
  for (size_t at = 0; at < states->items.count; at++) {
    const TableState *state = &states->items.items[at];
    FoundName name = state->node.name;
    StateMeaning *meaning = &meanings[at];
    const char *table = NULL;
    if (state->is_literal || (state->has_row && state->is_target))
      continue;
    if (state->is_target && table_says_never(name.text)) {
      meaning->kind = MEANS_NEVER;
      table = "an input that cannot happen in its state";
    } else if (state->is_target && table_says_stay(name.text)) {
      meaning->kind = MEANS_STAY;
      table = "staying in the state";
    } else if (state->has_row && table_says_any(name.text)) {
      meaning->kind = MEANS_ANY;
      table = text_is(name.text, "*") ? NULL : "every state";
    } else if (state->has_row != state->is_target && is_prose) {
      table = read_prose(&finder, state, meaning);
      meaning->kind = table ? MEANS_SEVERAL : MEANS_STATE;
    }
    if (table)
      importer_note(importer, name.span, "%s is read as %s.", importer_quote(importer, name.text),
                    table);
  }
  check_members(importer, states, meanings);
  return meanings;
}
