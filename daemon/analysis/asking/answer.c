#include "analysis/asking/answer.h"

#include "analysis/asking/line_question.h"
#include "analysis/fixes/amend.h"
#include "analysis/lookup.h"
#include "syntax/characters.h"
#include "syntax/print.h"
#include "syntax/text.h"

// `lines` ends in a line end.
static Edits append_lines(Arena *arena, const Tree *tree, Text lines) {
  Text text = tree->text;
  Buffer added = {.arena = arena};
  if (text.length && !character_ends_line((unsigned char)text.bytes[text.length - 1]))
    buffer_add_string(&added, tree->line_end);
  buffer_add(&added, lines);
  uint32_t end = (uint32_t)text.length;
  Edits edits = {0};
  ARRAY_PUSH(arena, &edits, (Edit){{end, end}, buffer_text(&added)});
  return edits;
}

static Edits append_answers(Arena *arena, const Tree *tree, const Vocabulary *names,
                            const Answer *answers, size_t count) {
  Buffer lines = {.arena = arena};
  for (size_t at = 0; at < count; at++) {
    print_answer(&lines, names, &answers[at]);
    buffer_add_string(&lines, tree->line_end);
  }
  return count ? append_lines(arena, tree, buffer_text(&lines)) : (Edits){0};
}

Edits answer_edits_skipping(Arena *arena, const Source *source, Test test) {
  Buffer line = {.arena = arena};
  print_test(&line, &source->named.names, "skip", test);
  buffer_add_string(&line, source->tree.line_end);
  return append_lines(arena, &source->tree, buffer_text(&line));
}

static bool is_spelled(Arena *arena, Text statement, const Vocabulary *names, Answer answer) {
  Buffer text = {.arena = arena};
  print_answer(&text, names, &answer);
  return text_equal(buffer_text(&text), statement);
}

// It goes by the spelling, so a line with a wider guard or a `?` is never narrowed or filled in.
const Line *answer_continued_line(Arena *arena, const Source *source, const Vocabulary *names,
                                  const Answer *answer) {
  const Model *model = &source->named.model;
  if (!source->valid || model->answers.count == 0 || answer->kind != ANSWER_EXPECT)
    return NULL;
  size_t length = model->answers.items[model->answers.count - 1].test.length;
  if (length == 0 || length >= answer->test.length)
    return NULL;
  const Line *line = source_answer_line(source, model->answers.count - 1);
  Text statement = span_text(source->tree.text, line->span);
  Answer start = answer_of(ANSWER_EXPECT, test_prefix(answer->test, length), answer->outputs);
  if (is_spelled(arena, statement, names, start))
    return line;
  start.test = test_with_options_named(&model->machine, start.test);
  return is_spelled(arena, statement, names, start) ? line : NULL;
}

Edits answer_edits(Arena *arena, const Source *source, const Answer *answers, size_t count) {
  return append_answers(arena, &source->tree, &source->named.names, answers, count);
}

Edits answer_edits_at(Arena *arena, const Source *source, const Vocabulary *names, const Line *line,
                      const Answer *answer) {
  if (!line)
    return append_answers(arena, &source->tree, names, answer, 1);
  Amendment amendment = {.arena = arena, .source = source};
  Buffer text = {.arena = arena};
  print_answer(&text, names, answer);
  amend_restate(&amendment, line, buffer_text(&text));
  return amend_finish(&amendment);
}

// Outputs that are new join `names`.
static const char *resolve_answer(Arena *arena, const Source *source, Vocabulary *names,
                                  NamedAnswer answer, Answer *numbered) {
  if (answer.length == 0)
    return "An answer needs at least one step.";
  uint32_t *outputs = indices_unset(arena, answer.length);
  *numbered = (Answer){.kind = answer.kind, .outputs = outputs};
  const char *error = lookup_test(arena, source, answer.inputs, answer.length, &numbered->test);
  if (error)
    return error;
  numbered->test.setting = answer.setting;
  for (size_t step = 0; step < answer.length; step++) {
    Text output = answer.outputs[step];
    if (!output.bytes)
      continue;
    if (output.length == 0 || output.length > NAME_MOST_BYTES || !text_is_clean(output))
      return arena_format(arena,
                          "The output of step %zu is not a name: that takes 1 to %d bytes of "
                          "UTF-8, without NUL.",
                          step + 1, NAME_MOST_BYTES);
    if (!spec_admits_output(&source->spec, output))
      return lookup_unknown_message(arena, "output", &names->outputs, output);
    outputs[step] = names_add(arena, &names->outputs, output);
  }
  return NULL;
}

static bool settles(const Answer *answer, Test test) {
  if (answer->kind != ANSWER_EXPECT || answer->test.length != test.length ||
      answer->test.setting.named)
    return false;
  for (size_t step = 0; step < test.length; step++)
    if (answer->test.inputs[step] != test.inputs[step] || answer->outputs[step] == ANY_OUTPUT)
      return false;
  return true;
}

const char *answer_edits_named(Arena *arena, const Source *source, const Line *line,
                               const NamedAnswer *answers, size_t count, Edits *edits) {
  Vocabulary names = vocabulary_extensible(arena, &source->named.names);
  Answer *numbered = ARENA_NEW(arena, Answer, count);
  for (size_t at = 0; at < count; at++) {
    const char *error = resolve_answer(arena, source, &names, answers[at], &numbered[at]);
    if (error)
      return error;
  }
  const Line *replaced = NULL;
  if (count == 1 && source->valid && settles(numbered, line_given_test(source, line)))
    replaced = line;
  else if (count == 1 && answers->continues)
    replaced = answer_continued_line(arena, source, &names, numbered);
  *edits = replaced ? answer_edits_at(arena, source, &names, replaced, numbered)
                    : append_answers(arena, &source->tree, &names, numbered, count);
  return NULL;
}
