#include "syntax/source.h"

#include "syntax/print.h"
#include "syntax/resolve/cases.h"
#include "syntax/resolve/resolver.h"
#include "syntax/warnings.h"

static void check_one_initial(Arena *arena, Source *source) {
  const Line *first = NULL;
  for (size_t at = 0; at < source->tree.lines.count; at++) {
    const Line *line = &source->tree.lines.items[at];
    if (line->kind != LINE_INITIAL)
      continue;
    if (!first)
      first = line;
    else
      diagnostics_add(arena, &source->diagnostics, CODE_SYNTAX, line->span,
                      "Line %u already gives the initial state. If it is uncertain, write one "
                      "line: `initial idle | busy`.",
                      first->number);
  }
}

static void check_some_transition(Arena *arena, Source *source) {
  const Tree *tree = &source->tree;
  for (size_t at = 0; at < tree->lines.count; at++)
    if (tree->lines.items[at].kind == LINE_TRANSITION)
      return;
  diagnostics_add(arena, &source->diagnostics, CODE_SYNTAX,
                  tree->lines.count ? tree->lines.items[0].span : (Span){0, 0},
                  "The model has no transition. Write one such as `idle -> busy : start / ok`.");
}

static void check_step_limits(Arena *arena, Source *source) {
  size_t total = 0;
  for (size_t at = 0; at < source->tree.lines.count && total <= ANSWERS_MOST_STEPS; at++) {
    const Line *line = &source->tree.lines.items[at];
    size_t steps = line_kind_has_steps(line->kind) ? tree_count_steps(&source->tree, line) : 0;
    total += steps;
    if (steps > ANSWER_MOST_STEPS)
      diagnostics_add(arena, &source->diagnostics, CODE_LIMIT, line->span,
                      "This line has %zu steps. Shorten it to %d or fewer.", steps,
                      ANSWER_MOST_STEPS);
    else if (total > ANSWERS_MOST_STEPS)
      diagnostics_add(arena, &source->diagnostics, CODE_LIMIT, line->span,
                      "With this line, answers and tests pass the limit of %d steps in all. "
                      "Delete some.",
                      ANSWERS_MOST_STEPS);
  }
}

static bool is_sound(const Source *source) {
  return !diagnostics_have_error(&source->diagnostics);
}

static bool expand_and_lower(Arena *arena, Source *source, uint32_t skipped_line) {
  check_one_initial(arena, source);
  check_step_limits(arena, source);
  if (is_sound(source))
    check_some_transition(arena, source);
  Lowered lowered = {0};
  if (!is_sound(source) || !specification_expand(arena, &source->spec, &source->diagnostics) ||
      !specification_lower(arena, &source->spec, skipped_line, &source->diagnostics, &lowered))
    return false;
  source->named = lowered.named;
  source->map = lowered.map;
  source->answer_lines = lowered.answer_lines;
  source->test_lines = lowered.test_lines;
  source->skip_lines = lowered.skip_lines;
  return true;
}

const Source *source_read(Arena *arena, Text text) {
  Source *source = ARENA_NEW(arena, Source, 1);
  source->tree = tree_parse(arena, text, &source->diagnostics);
  source->spec = specification_resolve(arena, &source->tree, &source->diagnostics);
  source->named.names = source->spec.names;
  source->named.names.inputs = source->spec.instances;
  source->named.names.has_rules = source->spec.has_rules;
  source->valid = expand_and_lower(arena, source, NONE);
  if (source->valid)
    source_warn(arena, source);
  diagnostics_finish(arena, &source->diagnostics);
  return source;
}

static bool salvage_invalid(Arena *arena, const Source *source, uint32_t skipped_line,
                            NamedModel *named) {
  for (size_t at = 0; at < source->tree.lines.count; at++)
    if (source->spec.faulty[at] && !line_kind_has_steps(source->tree.lines.items[at].kind) &&
        source->tree.lines.items[at].kind != LINE_ASSUME)
      return false;
  Source copy = *source;
  copy.diagnostics = (Diagnostics){0};
  bool lowered = expand_and_lower(arena, &copy, skipped_line);
  *named = copy.named;
  named->model.tests = named->model.skips = (Tests){0};
  return lowered;
}

bool source_salvage(Arena *arena, const Source *source, uint32_t skipped_line, NamedModel *named) {
  if (!source->valid)
    return salvage_invalid(arena, source, skipped_line, named);
  *named = (NamedModel){{.machine = source->named.model.machine}, source->named.names};
  for (size_t at = 0; at < source->answer_lines.count; at++)
    if (source->answer_lines.items[at] != skipped_line)
      ARRAY_PUSH(arena, &named->model.answers, source->named.model.answers.items[at]);
  return true;
}

const Line *source_answer_line(const Source *source, size_t answer) {
  return &source->tree.lines.items[source->answer_lines.items[answer]];
}

void source_show_answer(Buffer *buffer, const Source *source, size_t answer, size_t most_steps) {
  const Answer *found = &source->named.model.answers.items[answer];
  const Line *line = source_answer_line(source, answer);
  const Clause *guard = tree_guard(&source->tree, line);
  buffer_add_string(buffer,
                    answer_kind_name(line->kind == LINE_REJECT ? ANSWER_REJECT : found->kind));
  buffer_add_string(buffer, guard ? " " : "");
  if (guard)
    show_text(buffer, span_text(source->tree.text, guard->span));
  bool cut = found->test.length > most_steps;
  buffer_add_string(buffer, found->test.length ? " " : "");
  show_steps(buffer, &source->named.names,
             test_prefix(found->test, cut ? most_steps : found->test.length), found->outputs);
  buffer_add_string(buffer, cut ? " …" : "");
}
