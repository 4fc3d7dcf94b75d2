#include "analysis/diagram/drawing.h"

#include <string.h>

#include "analysis/diagram/drawing_dot.h"
#include "analysis/diagram/short_names.h"
#include "analysis/shares.h"
#include "base/columns.h"
#include "syntax/parts.h"

enum {
  LIST_MOST_COLUMNS = 24,
  MOST_ROWS = 8,
  MOST_BRIEF_ROWS = 3,
  MOST_OUTPUTS_APART = 3,   // More alternatives of one pair on one arrow share a row.
  FULL_MOST_COLUMNS = 1500, // Of all rows together. Past that, the drawing is brief.
};

typedef struct {
  Arena *arena;
  const Source *source;
  const Machine *machine;
  Drawing *drawing;
  ShortNames *inputs, *outputs;
} Drafter;

// "a, b +3": the first name, those after it that fit in the columns, and how many do not.
static void add_list(Buffer *buffer, const Drafter *drafter, const ArrowRow *row, Part part) {
  Indices numbers = {0};
  for (size_t at = 0; at < row->transitions.count; at++)
    ARRAY_PUSH(drafter->arena, &numbers,
               part_of(drafter->machine, row->transitions.items[at], part));
  indices_sort(&numbers);
  size_t columns = 0;
  for (size_t at = 0; at < numbers.count; at++) {
    Buffer item = {.arena = drafter->arena};
    buffer_add_string(&item, at == 0 ? "" : part == PART_INPUT ? ", " : " | ");
    buffer_add_string(&item, short_name(part == PART_INPUT ? drafter->inputs : drafter->outputs,
                                        numbers.items[at]));
    columns += text_columns(buffer_text(&item));
    if (at > 0 && columns > LIST_MOST_COLUMNS) {
      buffer_format(buffer, " +%zu", numbers.count - at);
      return;
    }
    buffer_add(buffer, buffer_text(&item));
  }
}

static const char *row_text(const Drafter *drafter, const Arrow *arrow, const ArrowRow *row) {
  if (arrow->source == NONE)
    return "initial";
  const char *mark = arrow->source == arrow->target ? "↻ " : "";
  if (row->kind == ROW_REST)
    return arena_format(drafter->arena, "%s+%zu more", mark, row->transitions.count);
  if (row->kind == ROW_IMPLIED)
    return arena_format(drafter->arena, "%s(otherwise)", mark);
  Buffer text = {.arena = drafter->arena};
  buffer_add_string(&text, mark);
  add_list(&text, drafter, row, PART_INPUT);
  if (!drafter->drawing->brief) {
    buffer_add_string(&text, " / ");
    add_list(&text, drafter, row, PART_OUTPUT);
  }
  return buffer_text(&text).bytes;
}

static RowKind row_kind(const Drafter *drafter, uint32_t transition) {
  if (drafter->source->spec.alternatives.items[transition].first_mention == NONE)
    return ROW_IMPLIED;
  uint32_t pair = drafter->machine->transitions[transition].pair;
  return machine_degree(drafter->machine, pair) > 1 ? ROW_CHOICE : ROW_FIXED;
}

static bool has_many_outputs(const Machine *machine, const Transition *transition) {
  size_t count = 0;
  for (uint32_t at = machine->first[transition->pair];
       at < machine->first[transition->pair + 1] && count <= MOST_OUTPUTS_APART; at++)
    count += machine->transitions[at].target == transition->target;
  return count > MOST_OUTPUTS_APART;
}

// Whether a transition of the row's arrow and kind belongs in it.
static bool row_takes(const Drafter *drafter, const ArrowRow *row, uint32_t number) {
  const Transition *first = &drafter->machine->transitions[row->transitions.items[0]];
  const Transition *transition = &drafter->machine->transitions[number];
  bool brief = drafter->drawing->brief;
  if (row->kind != ROW_CHOICE)
    return brief || first->output == transition->output;
  return first->pair == transition->pair && (brief || has_many_outputs(drafter->machine, first));
}

static ArrowRow *row_for(const Drafter *drafter, Arrow *arrow, RowKind kind, uint32_t transition) {
  for (size_t at = 0; at < arrow->rows.count; at++) {
    ArrowRow *row = &arrow->rows.items[at];
    if (row->kind == ROW_REST || (row->kind == kind && row_takes(drafter, row, transition)))
      return row;
  }
  if (arrow->rows.count < (drafter->drawing->brief ? MOST_BRIEF_ROWS : MOST_ROWS))
    ARRAY_PUSH(drafter->arena, &arrow->rows, (ArrowRow){.kind = kind});
  else
    arrow->rows.items[arrow->rows.count - 1].kind = ROW_REST;
  return &arrow->rows.items[arrow->rows.count - 1];
}

// Choices come first, as they matter most if not all rows fit.
static void fill_rows(const Drafter *drafter, Arrow *arrow) {
  arrow->rows.count = 0;
  RowKind last = arrow->source == NONE ? ROW_CHOICE : ROW_IMPLIED;
  for (RowKind kind = ROW_CHOICE; kind <= last; kind++)
    for (size_t at = 0; at < arrow->transitions.count; at++) {
      uint32_t transition = arrow->transitions.items[at];
      if (row_kind(drafter, transition) != kind)
        continue;
      ArrowRow *row = row_for(drafter, arrow, kind, transition);
      ARRAY_PUSH(drafter->arena, &row->transitions, transition);
    }
}

// Returns the columns of all rows together.
static size_t label_arrows(const Drafter *drafter) {
  size_t columns = 0;
  for (size_t index = 0; index < drafter->drawing->arrows.count; index++) {
    Arrow *arrow = &drafter->drawing->arrows.items[index];
    fill_rows(drafter, arrow);
    for (size_t at = 0; at < arrow->rows.count; at++) {
      ArrowRow *row = &arrow->rows.items[at];
      row->text = row_text(drafter, arrow, row);
      columns += text_columns(text_of(row->text));
    }
  }
  return columns;
}

static void gather_pair(const Drafter *drafter, KeyMap *known, uint32_t source, uint32_t pair) {
  const Machine *machine = drafter->machine;
  Drawing *drawing = drafter->drawing;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    uint32_t target = machine->transitions[at].target;
    uint32_t index = key_map_add(known, key_of(source, target), (uint32_t)drawing->arrows.count);
    if (index == drawing->arrows.count)
      ARRAY_PUSH(drafter->arena, &drawing->arrows, (Arrow){.source = source, .target = target});
    ARRAY_PUSH(drafter->arena, &drawing->arrows.items[index].transitions, at);
  }
}

static void gather_arrows(const Drafter *drafter) {
  const Machine *machine = drafter->machine;
  KeyMap known = {.arena = drafter->arena};
  gather_pair(drafter, &known, NONE, machine_start_pair(machine));
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++)
    gather_pair(drafter, &known, pair / machine->input_count, pair);
}

static const char *refusal(Arena *arena, size_t count, const char *things, int most) {
  return arena_format(arena, "the model is too large to draw: it has %zu %s, and the limit is %d",
                      count, things, most);
}

const char *drawing_make(Arena *arena, const Source *source, Drawing *drawing) {
  const Machine *machine = &source->named.model.machine;
  uint32_t transition_count = machine->first[machine_start_pair(machine)];
  if (machine->state_count > DRAWING_MOST_STATES)
    return refusal(arena, machine->state_count, "states", DRAWING_MOST_STATES);
  if (transition_count > DRAWING_MOST_TRANSITIONS)
    return refusal(arena, transition_count, "transitions", DRAWING_MOST_TRANSITIONS);
  *drawing = (Drawing){0};
  const Vocabulary *names = &source->named.names;
  Drafter drafter = {arena,
                     source,
                     machine,
                     drawing,
                     short_names_new(arena, &names->inputs),
                     short_names_new(arena, &names->outputs)};
  gather_arrows(&drafter);
  if (drawing->arrows.count > DRAWING_MOST_ARROWS)
    return refusal(arena, drawing->arrows.count, "arrows", DRAWING_MOST_ARROWS);
  if (label_arrows(&drafter) > FULL_MOST_COLUMNS) {
    drawing->brief = true;
    label_arrows(&drafter);
  }
  drawing->dot = drawing_dot(arena, &source->named, drawing);
  return NULL;
}

// `strongest` if one of the transitions has it, and else any standing but ruled out that one has.
static Standing joint_standing(const Usage *usage, const Indices *transitions, Standing strongest) {
  Standing joint = STANDING_RULED_OUT;
  for (size_t at = 0; at < transitions->count && joint != strongest; at++)
    if (usage[transitions->items[at]].standing != STANDING_RULED_OUT)
      joint = usage[transitions->items[at]].standing;
  return joint;
}

Standing drawing_row_standing(const Usage *usage, const ArrowRow *row) {
  return joint_standing(usage, &row->transitions, STANDING_UNCERTAIN);
}

Standing drawing_arrow_standing(const Usage *usage, const Arrow *arrow) {
  return joint_standing(usage, &arrow->transitions, STANDING_CERTAIN);
}

const char *drawing_caption(Arena *arena, const Machine *machine, const Usage *usage,
                            const ArrowRow *row) {
  if (row->kind != ROW_CHOICE || drawing_row_standing(usage, row) != STANDING_UNCERTAIN)
    return row->text;
  const char *share = shares_text(arena, machine, usage, &row->transitions);
  // If the row holds all that is left of its pair, only the output is in doubt.
  bool telling = share && strcmp(share, "100%") != 0;
  return arena_format(arena, "%s (%s)", row->text, telling ? share : "?");
}
