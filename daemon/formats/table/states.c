#include "formats/table/states.h"

#include "formats/table/cell.h"
#include "formats/table/state_meanings.h"
#include "syntax/text.h"

typedef struct {
  Importer *importer;
  const TableStates *states;
  const StateMeaning *meanings;
  uint32_t *nodes;          // For each name.
  Names own_rows;           // Keys of a name and an event.
  Names covered;            // Keys of a node and an input, if something is impossible.
  ARRAY(ChartArrow) inputs; // Likewise: each row's event and condition.
  bool has_never;
  Buffer key;
} StateLinker;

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

static void add_nodes(StateLinker *linker) {
  Importer *importer = linker->importer;
  linker->nodes = ARENA_NEW(importer->arena, uint32_t, linker->states->items.count);
  for (size_t at = 0; at < linker->states->items.count; at++) {
    ChartNode node = linker->states->items.items[at].node;
    StateMeaningKind kind = linker->meanings[at].kind;
    linker->has_never |= kind == MEANS_NEVER;
    linker->nodes[at] = kind == MEANS_STATE ? importer_add_node(importer, node) : ANY_NODE;
    if (kind != MEANS_STATE && node.entry.count + node.exit.count > 0)
      importer_warn(importer, node.name.span,
                    "%s is not one state, so its entry and exit actions are left out.",
                    importer_quote(importer, node.name.text));
  }
}

static Text row_key(StateLinker *linker, uint32_t source, const ChartArrow *arrow) {
  Buffer *key = &linker->key;
  key->bytes.count = 0;
  buffer_add(key, (Text){(const char *)&source, sizeof source});
  if (arrow->events.count > 0)
    buffer_add(key, arrow->events.items[0].text);
  buffer_add_byte(key, '\0');
  buffer_add(key, arrow->guard.text);
  return buffer_text(key);
}

static void add_condition(Arena *arena, ChartArrow *arrow, FoundName condition) {
  if (condition.text.length == 0)
    return;
  Buffer both = {.arena = arena};
  buffer_add(&both, condition.text);
  buffer_add_string(&both, arrow->guard.text.length ? " and " : "");
  buffer_add(&both, arrow->guard.text);
  arrow->guard = (FoundName){.text = buffer_text(&both), .span = condition.span};
}

// Its source is a node by now.
static void add_to_targets(StateLinker *linker, ChartArrow arrow) {
  Importer *importer = linker->importer;
  static const StateMeaning NO_TARGET = {.kind = MEANS_STAY};
  const uint32_t *name = arrow.targets.items;
  const StateMeaning *meaning = arrow.targets.count ? &linker->meanings[*name] : &NO_TARGET;
  add_condition(importer->arena, &arrow, meaning->condition);
  if (linker->has_never && arrow.trigger == TRIGGER_EVENT) {
    names_add(importer->arena, &linker->covered, row_key(linker, arrow.source, &arrow));
    ChartArrow input = {.span = arrow.span, .events = arrow.events, .guard = arrow.guard};
    ARRAY_PUSH(importer->arena, &linker->inputs, input);
  }
  if (meaning->kind == MEANS_NEVER) {
    importer_count_bytes(importer, arrow.span, PUNCTUATION_BYTES);
    if (arrow.events.count > 0 && arrow.guard.text.length == 0)
      ARRAY_PUSH(importer->arena, &importer->chart.inputs, arrow.events.items[0]);
  } else if (meaning->kind == MEANS_STAY) {
    arrow.targets = (Indices){0};
    importer_add_arrow(importer, arrow);
  } else {
    bool several = meaning->kind == MEANS_SEVERAL;
    for (size_t at = 0; at < (several ? meaning->members.count : 1); at++) {
      uint32_t node = linker->nodes[several ? meaning->members.items[at] : *name];
      arrow.targets = (Indices){ARENA_COPY(importer->arena, &node, 1), 1, 1};
      importer_add_arrow(importer, arrow);
    }
  }
}

static void add_from_sources(StateLinker *linker, ChartArrow arrow) {
  Importer *importer = linker->importer;
  if (arrow.source == NONE) {
    add_to_targets(linker, arrow);
    return;
  }
  const StateMeaning *meaning = &linker->meanings[arrow.source];
  // An arrow from every state would fill the gaps that stand for what is impossible.
  bool is_all = meaning->kind == MEANS_ANY && linker->has_never;
  if (meaning->kind != MEANS_SEVERAL && !is_all) {
    arrow.source = linker->nodes[arrow.source];
    add_to_targets(linker, arrow);
    return;
  }
  add_condition(importer->arena, &arrow, meaning->condition);
  size_t count = is_all ? linker->states->items.count : meaning->members.count;
  for (uint32_t at = 0; at < count && importer_count_bytes(importer, arrow.span, 1); at++) {
    uint32_t member = is_all ? at : meaning->members.items[at];
    arrow.source = linker->nodes[member];
    if (linker->meanings[member].kind == MEANS_STATE &&
        !((is_all || meaning->yields) &&
          names_find(&linker->own_rows, row_key(linker, member, &arrow)) != NONE))
      add_to_targets(linker, arrow);
  }
}

// What is impossible has no arrow, so all else that the table leaves open needs one that stays.
static void fill_gaps(StateLinker *linker) {
  Importer *importer = linker->importer;
  Statechart *chart = &importer->chart;
  chart->dialect.missing_never = true;
  Names seen = {0};
  size_t before = chart->arrows.count;
  for (size_t at = 0; at < linker->inputs.count && !importer_stopped(importer); at++) {
    ChartArrow stay = linker->inputs.items[at];
    stay.fills_gap = true;
    uint32_t known = names_count(&seen);
    if (names_add(importer->arena, &seen, row_key(linker, NONE, &stay)) < known)
      continue;
    for (stay.source = 0; stay.source < chart->nodes.count; stay.source++)
      if (names_find(&linker->covered, row_key(linker, stay.source, &stay)) == NONE)
        importer_add_arrow(importer, stay);
  }
  if (chart->arrows.count > before)
    importer_note(importer, (Span){0, 0},
                  "Where the table says nothing of an input, the machine stays in its state.");
}

static void check_never(Importer *importer, const ChartArrow *arrow) {
  if (arrow->trigger == TRIGGER_UNLABELLED)
    importer_error(importer, arrow->span,
                   "A table that calls something impossible needs an input in each row. Add it.");
  else if (arrow->actions.count > 0 && arrow->actions.items[0].kind == ACTION_CODE)
    importer_error(importer, arrow->span,
                   "A table cannot both assign variables and call something impossible. Delete "
                   "the impossible rows, and add them as `(never)` after the import.");
}

void table_states_finish(Importer *importer, const TableStates *states, bool is_prose) {
  StateLinker linker = {.importer = importer,
                        .states = states,
                        .meanings = state_meanings_find(importer, states, is_prose),
                        .key.arena = importer->arena};
  add_nodes(&linker);
  const ChartArrow *arrows = importer->chart.arrows.items;
  size_t count = importer->chart.arrows.count;
  for (size_t at = 0; at < count && (is_prose || linker.has_never); at++)
    names_add(importer->arena, &linker.own_rows, row_key(&linker, arrows[at].source, &arrows[at]));
  importer->chart.arrows.items = NULL;
  importer->chart.arrows.count = importer->chart.arrows.capacity = 0;
  ARRAY_RESERVE(importer->arena, &importer->chart.arrows, count);
  for (size_t at = 0; at < count && !importer_stopped(importer); at++)
    add_from_sources(&linker, arrows[at]);
  if (!linker.has_never)
    return;
  for (size_t at = 0; at < count && !importer_failed(importer); at++)
    check_never(importer, &arrows[at]);
  fill_gaps(&linker);
}
