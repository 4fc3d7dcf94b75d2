#include "analysis/asking/answer.h"

#include "analysis/asking/topic.h"
#include "analysis/fixes/amend.h"
#include "analysis/resolve.h"
#include "syntax/characters.h"
#include "syntax/print.h"
#include "syntax/text.h"

static Edits append_answers(Arena *arena, const Tree *tree, const Vocabulary *names,
                            const Answer *answers, size_t count) {
  Edits edits = {0};
  if (count == 0)
    return edits;
  Text text = tree->text;
  Buffer lines = {.arena = arena};
  if (text.length && !character_ends_line((unsigned char)text.bytes[text.length - 1]))
    buffer_add_string(&lines, tree->line_end);
  for (size_t at = 0; at < count; at++) {
    print_answer(&lines, names, &answers[at]);
    buffer_add_string(&lines, tree->line_end);
  }
  uint32_t end = (uint32_t)text.length;
  ARRAY_PUSH(arena, &edits, (Edit){{end, end}, buffer_text(&lines)});
  return edits;
}

Edits answer_edits(Arena *arena, const Source *source, const Answer *answers, size_t count) {
  return append_answers(arena, &source->tree, &source->named.names, answers, count);
}

static Edits restate(Arena *arena, const Source *source, const Vocabulary *names, const Line *line,
                     const Answer *answer) {
  Amendment amendment = {.arena = arena, .source = source};
  Buffer text = {.arena = arena};
  print_answer(&text, names, answer);
  amend_restate(&amendment, line, buffer_text(&text));
  return amend_finish(&amendment);
}

Edits answer_edits_in_place(Arena *arena, const Source *source, const Line *line,
                            const Answer *answer) {
  return restate(arena, source, &source->named.names, line, answer);
}

// Outputs that are new join `names`.
static const char *resolve_answer(Arena *arena, const Source *source, Vocabulary *names,
                                  NamedAnswer answer, Answer *numbered) {
  if (answer.length == 0)
    return "An answer needs at least one step.";
  uint32_t *outputs = indices_unset(arena, answer.length);
  *numbered = (Answer){.verdict = answer.verdict, .outputs = outputs};
  const char *error = resolve_test(arena, source, answer.inputs, answer.length, &numbered->test);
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
      return resolve_unknown(arena, "output", &names->outputs, output);
    outputs[step] = names_add(arena, &names->outputs, output);
  }
  return NULL;
}

static bool settles(const Answer *answer, Test test) {
  if (answer->verdict != VERDICT_EXPECT || answer->test.length != test.length ||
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
  *edits = count == 1 && source->valid && settles(numbered, topic_test(source, line))
               ? restate(arena, source, &names, line, numbered)
               : append_answers(arena, &source->tree, &names, numbered, count);
  return NULL;
}
