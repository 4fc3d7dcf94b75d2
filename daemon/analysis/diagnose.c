#include "analysis/diagnose.h"

#include "analysis/fixes/remedy.h"
#include "model/contradiction.h"
#include "syntax/print.h"
#include "syntax/suggest.h"

enum { MOST_LINES_SHOWN = 6 };

// A mistyped output is the likeliest cause of an answer that nothing fits.
static void explain_lone_answer(Buffer *text, const Source *source, uint32_t number,
                                Effort effort) {
  const Answer *answer = &source->named.model.answers.items[number];
  const Vocabulary *names = &source->named.names;
  if (answer->kind == ANSWER_ASSUME) {
    buffer_add_string(text, "No readings of the doubts satisfy this.");
    return;
  }
  if (answer->kind == ANSWER_REJECT) {
    buffer_add_string(text, "This rejects a response that the transitions always give.");
    return;
  }
  for (size_t step = 0; step < answer->test.length; step++) {
    uint32_t output = answer->outputs[step];
    if (output == ANY_OUTPUT || !vocabulary_is_foreign(names, output))
      continue;
    Names own = vocabulary_own_outputs(text->arena, names);
    buffer_format(text, "No transition outputs `%s` (step %zu).%s",
                  shown_output(text->arena, names, output), step + 1,
                  suggest_sentence(text->arena, &own, names->outputs.texts.items[output]));
    return;
  }
  buffer_add_string(text, "No choice of transitions gives this response");
  uint32_t step = remedy_failing_step(&source->named.model, number, effort);
  if (step != NONE) {
    buffer_format(text, ": it first fails at step %u, `", step + 1);
    show_steps(text, names, (Test){.inputs = answer->test.inputs + step, .length = 1},
               answer->outputs + step);
    buffer_add_byte(text, '`');
  }
  buffer_add_byte(text, '.');
}

static const char *way_out(const Diagnoser *diagnoser, const Indices *blamed) {
  const Answers *all = &diagnoser->source->named.model.answers;
  Answers answers = {0};
  for (size_t at = 0; at < blamed->count; at++)
    ARRAY_PUSH(diagnoser->scratch, &answers, all->items[blamed->items[at]]);
  bool only_assumed = true;
  for (size_t at = 0; at < answers.count; at++)
    only_assumed &= answers.items[at].kind == ANSWER_ASSUME;
  if (only_assumed)
    return blamed->count == 1 ? "Correct the assumption, or add the reading that a doubt lacks."
                              : "Correct one of them, or add the reading that a doubt lacks.";
  if (answers_contradict(&answers))
    return blamed->count == 1 ? "No added transition can help, so correct the answer."
                              : "They contradict each other, so no added transition can help. "
                                "Correct one of them.";
  return blamed->count == 1 ? "Correct the answer, or add the transition that the model lacks."
                            : "Correct one of them, or add the transition that the model lacks.";
}

static void name_other_answers(Buffer *text, const Source *source, const Indices *answers,
                               size_t own) {
  size_t others = answers->count - 1;
  const Answer *all = source->named.model.answers.items;
  bool are_alike = (all[answers->items[0]].kind == ANSWER_ASSUME) ==
                   (all[answers->items[1]].kind == ANSWER_ASSUME);
  const char *one_other = are_alike ? "the one on line" : "line";
  buffer_format(text, "No candidate agrees with both this %s and %s ",
                source_answer_line(source, answers->items[own])->kind == LINE_ASSUME ? "assumption"
                                                                                     : "answer",
                others > 1 ? "those on lines" : one_other);
  for (size_t at = 0; at < others && at < MOST_LINES_SHOWN; at++) {
    show_separator(text, at, others, " and ");
    buffer_format(text, "%u", source_answer_line(source, answers->items[at + (at >= own)])->number);
  }
  if (others > MOST_LINES_SHOWN)
    buffer_format(text, " and %zu more", others - MOST_LINES_SHOWN);
  buffer_add_byte(text, '.');
}

void diagnose_conflict(const Diagnoser *diagnoser, const Blame *blame, Effort effort) {
  const Indices *answers = &blame->answers;
  const char *advice = way_out(diagnoser, answers);
  for (size_t at = 0; at < answers->count; at++) {
    if (!diagnostics_admit(diagnoser->diagnostics, CODE_CONFLICT))
      continue;
    Buffer text = {.arena = diagnoser->scratch};
    if (answers->count == 1)
      explain_lone_answer(&text, diagnoser->source, answers->items[at], effort);
    else
      name_other_answers(&text, diagnoser->source, answers, at);
    diagnostics_add(diagnoser->arena, diagnoser->diagnostics, CODE_CONFLICT,
                    source_answer_line(diagnoser->source, answers->items[at])->span, "%s %s%s",
                    buffer_text(&text).bytes, advice,
                    blame->minimal ? "" : " The work limit came first, so fewer may be to blame.");
  }
}

void diagnose_unconfirmed(const Diagnoser *diagnoser, const bool *alone) {
  const Source *source = diagnoser->source;
  for (size_t at = 0; alone && at < source->named.model.answers.count; at++)
    if (alone[at])
      diagnostics_add(diagnoser->arena, diagnoser->diagnostics, CODE_UNCONFIRMED,
                      source_answer_line(source, at)->span,
                      "This answer stands alone: if it is wrong, the oracle may be too.");
}
