// The hover on an answer or a test: the transitions that candidates take at each step.
#include "analysis/hover/page.h"
#include "syntax/print.h"

enum { MOST_STEPS_SHOWN = 20, MOST_ALTERNATIVES_SHOWN = 3, MOST_RESPONSES = 64 };

// The step that the cursor is in, from 1, or 0 before the first.
static size_t step_at(const Tree *tree, const Cursor *cursor) {
  const Line *line = &tree->lines.items[cursor->line];
  size_t step = 0;
  for (uint32_t at = line->first; at < line->end; at++)
    step += tree->tokens.items[at].role == ROLE_INPUT &&
            tree->tokens.items[at].span.start <= cursor->offset;
  return step;
}

static void add_step(Page *page, const Indices *taken) {
  for (size_t at = 0; at < taken->count && at < MOST_ALTERNATIVES_SHOWN; at++) {
    show_separator(&page->text, at, taken->count, " or ");
    page_transition(page, taken->items[at]);
  }
  if (taken->count > MOST_ALTERNATIVES_SHOWN)
    buffer_format(&page->text, " or %zu more", taken->count - MOST_ALTERNATIVES_SHOWN);
}

static void add_responses(Page *page, Test test) {
  Partition partition = engine_partition(page->text.arena, page->engine, test, MOST_RESPONSES);
  const Question *question = &partition.question;
  if (question->options.count == 1)
    page_paragraph(page, "All candidates give the same response.");
  else if (question->options.count)
    page_paragraph(page,
                   arena_format(page->text.arena, "It has %s%zu plausible responses.",
                                partition.truncated ? "more than " : "", question->options.count));
}

void page_add_path(Page *page, const Cursor *cursor) {
  Arena *arena = page->text.arena;
  const Model *model = &page->source->named.model;
  Test test = cursor->test != NONE ? model->tests.items[cursor->test]
                                   : model->answers.items[cursor->answer].test;
  // A long test shows the steps around the cursor.
  size_t current = step_at(&page->source->tree, cursor);
  size_t last = current + MOST_STEPS_SHOWN / 2;
  last = last < MOST_STEPS_SHOWN ? MOST_STEPS_SHOWN : last;
  last = last < test.length ? last : test.length;
  size_t first = last > MOST_STEPS_SHOWN ? last - MOST_STEPS_SHOWN + 1 : 1;
  Paths paths = engine_paths(arena, page->engine, test_prefix(test, last));
  if (!paths.taken) {
    bool conflict = engine_decide(arena, page->engine).status == STATUS_CONFLICT;
    page_paragraph(page, conflict ? HOVER_NO_CANDIDATE
                                  : "The work limit came before the path was found.");
    return;
  }
  if (cursor->test != NONE)
    add_responses(page, test);
  page_paragraph(page, "The path that the candidates take");
  if (last - first + 1 < test.length)
    buffer_format(&page->text, ", in steps %zu to %zu of %zu", first, last, test.length);
  buffer_add_string(&page->text, ":\n");
  for (size_t step = first; step <= last; step++) {
    buffer_format(&page->text, "\n%zu. ", step);
    add_step(page, &paths.taken[step]);
    buffer_add_string(&page->text, step == current ? " ← here" : "");
  }
  if (!paths.exact)
    page_paragraph(page, "The work limit came first, so some of these may be ruled out.");
}
