#include "analysis/testing/conformance.h"

#include "analysis/asking/questions.h"
#include "analysis/wording.h"

static const char *refuse(Arena *arena, const Suite *suite, uint32_t most_steps,
                          const char *setting) {
  const char *advice =
      suite->extra_states == 0
          ? "Split the model, or leave out some inputs."
          : arena_format(arena, "Lower %s: each one multiplies the size by about %u.", setting,
                         suite->minimal.input_count);
  return arena_format(arena, "The suite for %s and %s would pass the limit of %u steps. %s",
                      counted(arena, suite->minimal.state_count, "state"),
                      counted(arena, suite->extra_states, "extra state"), most_steps, advice);
}

Conformance conformance_suite(Arena *arena, const Source *source, Effort effort,
                              uint32_t extra_states, uint32_t most_steps, const char *setting) {
  NamedModel oracle;
  Conformance result = {.status = questions_oracle(arena, source, effort, (Setting){0}, &oracle)};
  if (result.status != STATUS_RESOLVED)
    return result;
  Budget budget = budget_start(effort);
  SuiteOutcome outcome = suite_build(arena, candidate_first(arena, &oracle.model.machine),
                                     extra_states, most_steps, &budget, &result.suite);
  if (outcome == SUITE_UNDECIDED)
    result.status = STATUS_UNDECIDED;
  if (outcome == SUITE_TOO_LARGE)
    result.refusal = refuse(arena, &result.suite, most_steps, setting);
  return result;
}

Text conformance_guarantee(Arena *arena, const Suite *suite, const char *margin) {
  uint32_t states = suite->minimal.state_count;
  Buffer text = {.arena = arena};
  buffer_format(&text, "%sA complete suite (HSI) of %s and %s. Reset before each test.\n", margin,
                counted(arena, suite->leaves.count, "test"),
                counted(arena, suite->step_count, "step"));
  buffer_format(&text,
                "%sA deterministic implementation that passes them all responds like the oracle\n"
                "%sto every sequence of the model's inputs, provided that it has at most\n",
                margin, margin);
  buffer_format(&text, "%s%s: the minimised oracle's %u, and %u extra.\n", margin,
                counted(arena, states + suite->extra_states, "state"), states, suite->extra_states);
  return buffer_text(&text);
}
