#include "formats/table/states.h"

#include "formats/table/cell.h"
#include "syntax/named.h"
#include "syntax/text.h"

typedef enum { SENSE_STATE, SENSE_NEVER, SENSE_STAY, SENSE_ANY, SENSE_SEVERAL } SenseKind;

// What a name stands for.
typedef struct {
  SenseKind kind;
  uint32_t node;
  Indices members; // The numbers of their names.
  bool yields;     // A member's own row for the event wins.
  FoundName remark;
} Sense;

typedef struct {
  Importer *importer;
  const TableStates *states;
  Sense *senses;
  Names own_rows;
} Resolver;

// Each phrase such as `any except a` takes a pass over all the states.
enum { MOST_PHRASES = 100 };

bool table_says_never(Text cell) {
  return cell_is_one_of(cell, "impossible na notapplicable never canthappen cannothappen "
                              "notpossible notallowed forbidden illegal") ||
         text_is(cell, "✗") || text_is(cell, "❌");
}

bool table_says_stay(Text cell) {
  return cell_is_one_of(cell, "ignore ignored same samestate self stay stays unchanged nochange "
                              "noop") ||
         cell_is_blank(cell);
}

bool table_says_any(Text cell) {
  return text_is(cell, "*") || cell_is_one_of(cell, "any anystate all allstates anyother");
}

uint32_t table_states_add(Importer *importer, TableStates *states, FoundName name) {
  uint32_t number = names_add(importer->arena, &states->names, name.text);
  if (number == states->items.count) {
    FoundName kept = {.text = states->names.texts.items[number], .span = name.span};
    TableState state = {.node = {.kind = NODE_STATE, .parent = NONE, .name = kept}};
    ARRAY_PUSH(importer->arena, &states->items, state);
  }
  return number;
}

static bool is_entered(const Resolver *resolver, uint32_t number) {
  return number != NONE && resolver->states->items.items[number].is_target &&
         resolver->senses[number].kind == SENSE_STATE;
}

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
  return text_slice(text, 0, text.length - (text.length && text.bytes[text.length - 1] == ')'));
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
    if (!left_out[at] && (!unfinished || resolver->states->items.items[at].has_row))
      ARRAY_PUSH(arena, &sense->members, at);
  sense->yields = true;
  return true;
}

// Returns how a source that is no state was read, or NULL.
static const char *read_prose(const Resolver *resolver, FoundName name, Sense *sense,
                              size_t *phrases) {
  Text rest = name.text;
  if (table_says_any(take_word(&rest))) {
    if (++*phrases <= MOST_PHRASES && read_phrase(resolver, rest, sense))
      return "each state that it describes, where a terminal state is one without a row";
    importer_warn(resolver->importer, name.span,
                  "%s is read as the name of one state. For several, list them, or write `any`.",
                  importer_quote(resolver->importer, name.text));
    return NULL;
  }
  if (find_members(resolver, name.text, &sense->members) && sense->members.count > 1)
    return "each of these states";
  sense->members.count = 0;
  size_t open = cell_find(name.text, "(");
  uint32_t state =
      names_find(&resolver->states->names, text_trimmed(text_slice(name.text, 0, open)));
  if (open == name.text.length || !is_entered(resolver, state))
    return NULL;
  ARRAY_PUSH(resolver->importer->arena, &sense->members, state);
  sense->remark =
      (FoundName){.text = without_closing(text_from(name.text, open + 1)), .span = name.span};
  return "the state before the brackets, with a condition in them";
}

static void find_senses(Resolver *resolver, bool is_prose) {
  size_t phrases = 0;
  for (size_t at = 0; at < resolver->states->items.count; at++) {
    const TableState *state = &resolver->states->items.items[at];
    FoundName name = state->node.name;
    Sense *sense = &resolver->senses[at];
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
    } else if (state->has_row && is_prose) {
      reading = read_prose(resolver, name, sense, &phrases);
      sense->kind = reading ? SENSE_SEVERAL : SENSE_STATE;
    }
    if (reading)
      importer_note(resolver->importer, name.span, "%s is read as %s.",
                    importer_quote(resolver->importer, name.text), reading);
  }
}

static void add_nodes(Resolver *resolver) {
  Importer *importer = resolver->importer;
  for (size_t at = 0; at < resolver->states->items.count; at++) {
    ChartNode node = resolver->states->items.items[at].node;
    Sense *sense = &resolver->senses[at];
    sense->node = sense->kind == SENSE_STATE ? importer_add_node(importer, node) : ANY_NODE;
    if (sense->kind != SENSE_STATE && node.entry.count + node.exit.count > 0)
      importer_warn(importer, node.name.span,
                    "%s is not one state, so its entry and exit actions are left out.",
                    importer_quote(importer, node.name.text));
  }
}

static void point_target(const Resolver *resolver, ChartArrow *arrow) {
  if (arrow->targets.count == 0)
    return;
  Arena *arena = resolver->importer->arena;
  const Sense *sense = &resolver->senses[arrow->targets.items[0]];
  arrow->targets.items[0] = sense->node;
  if (sense->kind != SENSE_STATE)
    arrow->targets.count = 0;
  if (sense->kind == SENSE_NEVER) {
    Deed never = {.kind = DEED_OUTPUT, .what = {.text = text_of(NEVER_NAME), .span = arrow->span}};
    arrow->deeds.items = ARENA_COPY(arena, &never, 1);
    arrow->deeds.count = arrow->deeds.capacity = 1;
  }
}

static Text row_key(Buffer *key, uint32_t source, const ChartArrow *arrow) {
  key->bytes.count = 0;
  buffer_add(key, (Text){(const char *)&source, sizeof source});
  if (arrow->events.count > 0)
    buffer_add(key, arrow->events.items[0].text);
  return buffer_text(key);
}

static void add_for_members(Resolver *resolver, ChartArrow arrow, const Sense *sense) {
  Importer *importer = resolver->importer;
  Buffer key = {.arena = importer->arena};
  if (sense->remark.text.length > 0 && arrow.guard.text.length > 0) {
    Buffer both = {.arena = importer->arena};
    buffer_add(&both, sense->remark.text);
    buffer_add_string(&both, ", ");
    buffer_add(&both, arrow.guard.text);
    arrow.guard.text = buffer_text(&both);
  } else if (sense->remark.text.length > 0) {
    arrow.guard = sense->remark;
  }
  for (size_t at = 0; at < sense->members.count && !importer_stopped(importer); at++) {
    uint32_t member = sense->members.items[at];
    arrow.source = resolver->senses[member].node;
    if (resolver->senses[member].kind == SENSE_STATE &&
        !(sense->yields && names_find(&resolver->own_rows, row_key(&key, member, &arrow)) != NONE))
      importer_add_arrow(importer, arrow);
  }
}

void table_states_finish(Importer *importer, const TableStates *states, bool is_prose) {
  Resolver resolver = {.importer = importer, .states = states};
  resolver.senses = ARENA_NEW(importer->arena, Sense, states->items.count);
  find_senses(&resolver, is_prose);
  add_nodes(&resolver);
  ChartArrow *arrows = importer->chart.arrows.items;
  size_t count = importer->chart.arrows.count;
  Buffer key = {.arena = importer->arena};
  for (size_t at = 0; at < count && is_prose; at++)
    if (arrows[at].guard.text.length == 0)
      names_add(importer->arena, &resolver.own_rows, row_key(&key, arrows[at].source, &arrows[at]));
  importer->chart.arrows.items = NULL;
  importer->chart.arrows.count = importer->chart.arrows.capacity = 0;
  ARRAY_RESERVE(importer->arena, &importer->chart.arrows, count);
  for (size_t at = 0; at < count; at++) {
    ChartArrow arrow = arrows[at];
    point_target(&resolver, &arrow);
    const Sense *sense = arrow.source == NONE ? NULL : &resolver.senses[arrow.source];
    if (sense && sense->kind == SENSE_SEVERAL) {
      add_for_members(&resolver, arrow, sense);
    } else {
      arrow.source = sense ? sense->node : NONE;
      ARRAY_PUSH(importer->arena, &importer->chart.arrows, arrow);
    }
  }
}
