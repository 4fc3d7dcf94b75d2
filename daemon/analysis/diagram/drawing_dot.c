#include "analysis/diagram/drawing_dot.h"

#include "analysis/diagram/short_names.h"
#include "base/columns.h"
#include "formats/dot/dot.h"

enum {
  THOROUGH_MOST_ARROWS = 150,
  // In hundredths of an inch. A box has room for its title at 15 points, so a view may enlarge it.
  TITLE_COLUMN_WIDTH = 13,
  TITLE_MARGINS = 30,
};

typedef struct {
  Buffer dot;
  const Specification *spec;
  const Drawing *drawing;
  ShortNames *titles;
  const uint32_t *depths;
} Writer;

const char *drawing_box_id(Arena *arena, uint32_t scope) {
  return scope == NONE ? "start" : arena_format(arena, "s%u", scope);
}

const char *drawing_frame_id(Arena *arena, uint32_t group) {
  return arena_format(arena, "cluster%u", group);
}

const char *drawing_arrow_id(Arena *arena, const Arrow *arrow) {
  const char *source = drawing_box_id(arena, arrow->source);
  if (arrow->source == arrow->target)
    return source;
  return arena_format(arena, "%s-%s", source, drawing_box_id(arena, arrow->target));
}

// For each scope, the fewest inputs that lead into it from an initial state. 0 if none do.
static const uint32_t *scope_depths(Arena *arena, const Source *source) {
  const Specification *spec = &source->spec;
  const Machine *machine = &source->named.model.machine;
  Access access = machine_access(arena, machine, NULL);
  uint32_t *steps = ARENA_NEW(arena, uint32_t, machine->state_count);
  uint32_t *depths = ARENA_NEW(arena, uint32_t, spec_any_scope(spec) + 1);
  bool *seen = ARENA_NEW(arena, bool, spec_any_scope(spec) + 1);
  for (size_t at = 0; at < access.order.count; at++) {
    uint32_t state = access.order.items[at];
    uint32_t pair = machine->transitions[access.by[state]].pair;
    if (pair < machine_start_pair(machine))
      steps[state] = steps[pair / machine->input_count] + 1;
    for (uint32_t scope = map_state(&source->map, state); scope != NONE && !seen[scope];
         scope = spec_outer_scope(spec, scope)) {
      seen[scope] = true;
      depths[scope] = steps[state];
    }
  }
  return depths;
}

// The spaces after a choice are room for its share.
static void write_rows(Buffer *dot, const Arrow *arrow) {
  for (size_t at = 0; at < arrow->rows.count; at++) {
    const ArrowRow *row = &arrow->rows.items[at];
    buffer_add_string(dot, arrow->source == arrow->target ? "" : " ");
    dot_escape(dot, text_of(row->text));
    buffer_add_string(dot, row->kind == ROW_CHOICE ? "      \\l" : "\\l");
  }
}

// Graphviz would draw a loop's label beside the box, where other arrows cross it.
static void write_box(Writer *writer, uint32_t scope) {
  Buffer *dot = &writer->dot;
  const Drawing *drawing = writer->drawing;
  const char *id = drawing_box_id(dot->arena, scope);
  Text title = text_of(scope == spec_any_scope(writer->spec) ? "* (any state)"
                                                             : short_name(writer->titles, scope));
  size_t width = TITLE_COLUMN_WIDTH * text_columns(title) + TITLE_MARGINS;
  buffer_format(dot, "  %s [id=%s, %swidth=%zu.%02zu, label=\"", id, id,
                scope < writer->spec->state_count ? "" : "class=group, style=\"rounded,dashed\", ",
                width / 100, width % 100);
  dot_escape(dot, title);
  buffer_add_string(dot, "\\n");
  for (size_t at = 0; at < drawing->arrows.count; at++)
    if (drawing->arrows.items[at].source == scope && drawing->arrows.items[at].target == scope)
      write_rows(dot, &drawing->arrows.items[at]);
  buffer_add_string(dot, "\"];\n");
}

// The first place from `start` on that lies directly in the scope, or NONE.
static uint32_t next_member(const Specification *spec, uint32_t scope, uint32_t start) {
  for (uint32_t place = start; place < spec_any_scope(spec); place++)
    if (spec->parents[place] == scope)
      return place;
  return NONE;
}

// A group's arrows leave from a box of its own inside its frame, since Graphviz cannot draw one
// from a frame to a member.
static void write_places(Writer *writer) {
  const Specification *spec = writer->spec;
  uint32_t scope = spec_any_scope(spec);
  uint32_t place = next_member(spec, scope, 0);
  while (place != NONE || scope != spec_any_scope(spec)) {
    if (place == NONE) {
      buffer_add_string(&writer->dot, "  }\n");
      place = next_member(spec, spec->parents[scope], scope + 1);
      scope = spec->parents[scope];
      continue;
    }
    bool group = place >= spec->state_count;
    if (group) {
      const char *id = drawing_frame_id(writer->dot.arena, place);
      buffer_format(&writer->dot, "  subgraph %s {\n  graph [id=%s, style=rounded, color=gray];\n",
                    id, id);
      scope = place;
    }
    write_box(writer, place);
    place = next_member(spec, scope, group ? 0 : place + 1);
  }
}

// An arrow back towards the start is written in reverse, so that the picture reads one way.
static void write_arrow(Writer *writer, const Arrow *arrow) {
  Buffer *dot = &writer->dot;
  bool back =
      arrow->source != NONE && writer->depths[arrow->target] < writer->depths[arrow->source];
  buffer_format(dot, "  %s -> %s [id=\"%s\", %slabel=\"",
                drawing_box_id(dot->arena, back ? arrow->target : arrow->source),
                drawing_box_id(dot->arena, back ? arrow->source : arrow->target),
                drawing_arrow_id(dot->arena, arrow), back ? "dir=back, " : "");
  write_rows(dot, arrow);
  buffer_add_string(dot, "\"];\n");
}

// The font is one whose widths are known wherever the layout is made.
Text drawing_dot(Arena *arena, const Drawing *drawing) {
  const Source *source = drawing->graph.source;
  const Specification *spec = &source->spec;
  Writer writer = {{.arena = arena},
                   spec,
                   drawing,
                   short_names_new(arena, &spec->names.states),
                   scope_depths(arena, source)};
  buffer_format(
      &writer.dot,
      "digraph model {\n"
      "  graph [nodesep=%s, ranksep=0.35%s];\n"
      "  node [shape=box, style=rounded, margin=\"0.1,0.1\", fontname=Courier, fontsize=12];\n"
      "  edge [arrowsize=0.8, fontname=Courier, fontsize=12];\n"
      "  start [id=start, shape=point, width=0.12];\n",
      drawing->brief ? "0.45" : "0.2",
      drawing->arrows.count > THOROUGH_MOST_ARROWS ? ", nslimit=1, mclimit=0.2" : "");
  write_places(&writer);
  if (drawing->box_count > spec_any_scope(spec))
    write_box(&writer, spec_any_scope(spec));
  for (size_t at = 0; at < drawing->arrows.count; at++)
    if (drawing->arrows.items[at].source != drawing->arrows.items[at].target)
      write_arrow(&writer, &drawing->arrows.items[at]);
  buffer_add_string(&writer.dot, "}\n");
  return buffer_text(&writer.dot);
}
