#include "analysis/testing/conformance.h"

#include "analysis/asking/questions.h"
#include "analysis/export.h"
#include "analysis/wording.h"

static const char *refuse(Arena *arena, const Suite *suite, uint32_t most_steps,
                          const char *extra_name) {
  const char *advice =
      suite->extra_states == 0
          ? "Split the model, or leave out some inputs."
          : arena_format(arena, "Lower %s: each one multiplies the size by about %u.", extra_name,
                         suite->minimal.input_count);
  return arena_format(arena, "The suite for %s and %s would pass the limit of %u steps. %s",
                      counted(arena, suite->states.count, "state"),
                      counted(arena, suite->extra_states, "extra state"), most_steps, advice);
}

Conformance conformance_suite(Arena *arena, const Source *source, Effort effort, Setting setting,
                              SuiteMethod method, uint32_t extra_states, uint32_t most_steps,
                              const char *extra_name) {
  NamedModel oracle;
  Conformance result = {.status = questions_oracle(arena, source, effort, setting, &oracle),
                        .names = &source->named.names,
                        .setting = export_whole_setting(&source->named.names, setting)};
  if (result.status != STATUS_RESOLVED)
    return result;
  Budget budget = budget_start(effort);
  SuiteOutcome outcome = suite_build(arena, candidate_first(arena, &oracle.model.machine), method,
                                     extra_states, most_steps, &budget, &result.suite);
  if (outcome == SUITE_UNDECIDED)
    result.status = STATUS_UNDECIDED;
  if (outcome == SUITE_TOO_LARGE)
    result.refusal = refuse(arena, &result.suite, most_steps, extra_name);
  return result;
}

Answer conformance_test(Arena *arena, const Conformance *conformance, size_t index) {
  Answer test = suite_test(arena, &conformance->suite, index);
  test.test.setting = conformance->setting;
  return test;
}

static void add_promise(Buffer *text, const Suite *suite, const char *margin) {
  size_t states = suite->states.count;
  buffer_format(text,
                "%sA deterministic implementation that passes them all responds like the oracle\n"
                "%sto every sequence of the model's inputs%s, provided that it has at most\n",
                margin, margin, suite->partial ? " that can happen" : "");
  buffer_format(text, "%s%s: the minimised oracle's %zu, and %u extra.\n", margin,
                counted(text->arena, states + suite->extra_states, "state"), states,
                suite->extra_states);
}

static void add_weakness(Buffer *text, const Suite *suite, const char *margin) {
  buffer_format(
      text,
      "%sSteps that cannot happen, `(never)`, weaken its guarantee: only they tell apart\n"
      "%s%s of the minimised oracle's %zu states. It checks the output of every possible\n"
      "%sstep, and tells its target from all the states that it can, but may miss a wrong "
      "target.\n",
      margin, margin, counted(text->arena, suite->inseparable, "pair"), suite->states.count,
      margin);
}

static const char *const FALLBACK_REASONS[] = {
    [FALLBACK_INSEPARABLE] = "needs possible steps to tell all states apart",
    [FALLBACK_COSTLY] = "would take too long",
    [FALLBACK_SMALLER] = "gives a larger suite",
};

Text conformance_guarantee(Arena *arena, const Conformance *conformance, const char *margin) {
  const Suite *suite = &conformance->suite;
  Buffer text = {.arena = arena};
  buffer_format(&text, "%s%s suite (%s) of %s and %s. Reset before each test.\n", margin,
                suite->inseparable ? "An incomplete" : "A complete",
                suite->method == SUITE_METHOD_S ? "S-method" : "HSI",
                counted(arena, suite->leaves.count, "test"),
                counted(arena, suite->tree.step_count, "step"));
  if (suite->inseparable)
    add_weakness(&text, suite, margin);
  else
    add_promise(&text, suite, margin);
  if (suite->fallback != FALLBACK_NONE)
    buffer_format(&text, "%sHSI stands in for the S-method, which %s here.\n", margin,
                  FALLBACK_REASONS[suite->fallback]);
  if (conformance->setting.named)
    buffer_format(&text, "%sIt is for the setting `%s` only.\n", margin,
                  export_shown_setting(arena, conformance->names, conformance->setting));
  return buffer_text(&text);
}
