// The hover on an answer or a test: the lines that candidates take at each step.
#include "analysis/hover/writer.h"
#include "syntax/print.h"

enum {
  MOST_STEPS_SHOWN = 20,
  MOST_ALTERNATIVES_SHOWN = 3,
  MOST_NAMES_SHOWN = 6,
  MOST_RESPONSES = 64
};

// The step that the cursor is in, from 1, or 0 before the first.
static size_t step_at(const Tree *tree, const Cursor *cursor) {
  const Line *line = &tree->lines.items[cursor->line];
  size_t step = 0;
  for (uint32_t at = line->first; at < line->end; at++)
    step += tree->tokens.items[at].role == ROLE_INPUT &&
            tree->tokens.items[at].span.start <= cursor->offset;
  return step;
}

static const char *shown_alternative(Arena *arena, const Specification *spec, uint32_t number) {
  const Alternative *alternative = &spec->alternatives.items[number];
  Buffer code = {.arena = arena};
  if (alternative->first_mention != NONE) {
    spec_show_mention(&code, spec, &spec->mentions.items[alternative->first_mention]);
    return buffer_text(&code).bytes;
  }
  const Case *implied = &spec->cases.items[alternative->choice];
  const char *state = shown_number(arena, &spec->names.states, implied->scope);
  bool never = alternative->target == TARGET_NEVER;
  return arena_format(arena, "%s -> %s : %s%s", state, never ? NEVER_NAME : state,
                      shown_number(arena, &spec->names.inputs, implied->input),
                      never ? "" : " / " SILENT_NAME);
}

// What the transitions of one step come to in the text.
typedef struct {
  Indices states, alternatives, outputs;
  bool hides_state, hides_output; // The lines alone do not say it.
} WrittenStep;

static WrittenStep step_of(Arena *arena, const Source *source, const Indices *taken) {
  const Specification *spec = &source->spec;
  const Machine *machine = &source->named.model.machine;
  WrittenStep step = {0};
  for (size_t at = 0; at < taken->count; at++) {
    const Transition *transition = &machine->transitions[taken->items[at]];
    uint32_t number = source->map.alternative_of[taken->items[at]];
    if (number == NONE)
      continue;
    const Alternative *alternative = &spec->alternatives.items[number];
    uint32_t state = map_state(&source->map, transition->pair / machine->input_count);
    ARRAY_PUSH(arena, &step.states, state);
    ARRAY_PUSH(arena, &step.alternatives, number);
    ARRAY_PUSH(arena, &step.outputs, transition->output);
    step.hides_state |= spec->cases.items[alternative->choice].scope != state;
    step.hides_output |= alternative->target != TARGET_NEVER &&
                         !text_equal(source->named.names.outputs.texts.items[transition->output],
                                     spec->names.outputs.texts.items[alternative->output]);
  }
  indices_sort(&step.states);
  indices_sort(&step.alternatives);
  indices_sort(&step.outputs);
  return step;
}

static void add_step(HoverWriter *writer, const Indices *taken) {
  Arena *arena = writer->text.arena;
  const Source *source = writer->source;
  WrittenStep step = step_of(arena, source, taken);
  if (step.alternatives.count == 0)
    buffer_add_string(&writer->text, "Not reached: an earlier step cannot happen");
  buffer_add_string(&writer->text, step.hides_state ? "In " : "");
  for (size_t at = 0; step.hides_state && at < step.states.count; at++)
    if (!hover_write_item(writer,
                          shown_number(arena, &source->spec.names.states, step.states.items[at]),
                          at, step.states.count, MOST_NAMES_SHOWN, " or "))
      break;
  buffer_add_string(&writer->text, step.hides_state ? ": " : "");
  for (size_t at = 0; at < step.alternatives.count; at++)
    if (!hover_write_item(writer,
                          shown_alternative(arena, &source->spec, step.alternatives.items[at]), at,
                          step.alternatives.count, MOST_ALTERNATIVES_SHOWN, " or "))
      break;
  buffer_add_string(&writer->text, step.hides_output ? ", giving " : "");
  for (size_t at = 0; step.hides_output && at < step.outputs.count; at++)
    if (!hover_write_item(writer, shown_output(arena, &source->named.names, step.outputs.items[at]),
                          at, step.outputs.count, MOST_NAMES_SHOWN, " or "))
      break;
}

static void add_responses(HoverWriter *writer, Test test) {
  Partition partition = engine_partition(writer->text.arena, writer->engine, test, MOST_RESPONSES);
  const Question *question = &partition.question;
  if (question->options.count == 0)
    return;
  if (question->options.count == 1)
    hover_write_paragraph(writer, "All candidates give the same response");
  else
    hover_write_paragraph(
        writer, arena_format(writer->text.arena, "It has %s%zu plausible responses",
                             partition.truncated ? "more than " : "", question->options.count));
  hover_write_setting(writer, " with ", test.setting, "");
  buffer_add_byte(&writer->text, '.');
}

void hover_add_path(HoverWriter *writer, const Cursor *cursor) {
  Arena *arena = writer->text.arena;
  const Model *model = &writer->source->named.model;
  Test test = cursor->test != NONE ? model->tests.items[cursor->test]
                                   : model->answers.items[cursor->answer].test;
  // A long test shows the steps around the cursor.
  size_t current = step_at(&writer->source->tree, cursor);
  size_t last = current + MOST_STEPS_SHOWN / 2;
  last = last < MOST_STEPS_SHOWN ? MOST_STEPS_SHOWN : last;
  last = last < test.length ? last : test.length;
  size_t first = last > MOST_STEPS_SHOWN ? last - MOST_STEPS_SHOWN + 1 : 1;
  Paths paths = engine_paths(arena, writer->engine, test_prefix(test, last));
  if (!paths.taken) {
    bool conflict = engine_decide(arena, writer->engine).status == STATUS_CONFLICT;
    hover_write_paragraph(writer, conflict ? HOVER_NO_CANDIDATE
                                           : "The work limit came before the path was found.");
    return;
  }
  test = test_with_options_named(&model->machine, test);
  if (cursor->test != NONE)
    add_responses(writer, test);
  hover_write_paragraph(writer, "The path that the candidates take");
  hover_write_setting(writer, " with ", test.setting, "");
  if (last - first + 1 < test.length)
    buffer_format(&writer->text, ", in steps %zu to %zu of %zu", first, last, test.length);
  buffer_add_string(&writer->text, ":\n");
  for (size_t step = first; step <= last; step++) {
    buffer_format(&writer->text, "\n%zu. ", step);
    add_step(writer, &paths.taken[step]);
    buffer_add_string(&writer->text, step == current ? " ← here" : "");
  }
  if (!paths.exact)
    hover_write_paragraph(writer, "The work limit came first, so some of these may be ruled out.");
}
