#include "analysis/analysis.h"
#include "analysis/asking/questions.h"
#include "analysis/diagnose.h"
#include "analysis/fixes/reduce.h"
#include "analysis/wording.h"
#include "tests/unit/texts.h"

TestSuite(analysis, .fini = release, .timeout = 60);

static void expect_finding(const char *text, Code code, const char *marks, const char *message) {
  const Source *source = read_valid(text);
  Analysis analysis = analysis_run(&arena, source, (Effort){0}, PRECISION_QUICK, 0);
  ASSERT_SAME(marked(source, &analysis.diagnostics, code), marks);
  const char *said = first_message(&analysis.diagnostics, code);
  cr_expect(strstr(said, message), "%s", said);
}

Test(analysis, an_invalid_text_has_its_errors_and_no_count) {
  const Source *source = source_read(&arena, text_of("p -> : a / 0"));
  Analysis analysis = analysis_run(&arena, source, (Effort){0}, PRECISION_QUICK, 0);
  cr_expect_eq(analysis.status, STATUS_INVALID);
  cr_expect_null(analysis.count.digits);
  ASSERT_SAME(marked(source, &analysis.diagnostics, CODE_COUNT), "syntax[:]");
}

Test(analysis, summarises_once) {
  expect_finding("# top\n" FIGURE_1, CODE_SUMMARY, "summary[# top]",
                 "8 candidates, open: at most 3 bits left, about 1 question");
  expect_finding("p -> p : a / 0\nq -> q : a / 0 | 1", CODE_SUMMARY, "summary[p -> p : a / 0]",
                 "2 candidates, resolved");
  expect_finding("p -> p : a / 0\nreject a/0", CODE_SUMMARY, "summary[p -> p : a / 0]",
                 "0 candidates, conflict");
}

Test(analysis, marks_only_what_is_ruled_out) {
  expect_finding(FIGURE_1 "expect b/0 a/0 b/0 a/1 a/0 b/0", CODE_RULED_OUT, "ruled-out[3]",
                 "no candidate uses `3 -> 3 : b / 0`");
  expect_finding("p -> p : a / 0\np -> p : a / 1 | 2 # no\nexpect a/0", CODE_RULED_OUT,
                 "ruled-out[p -> p : a / 1 | 2]", "`p -> p : a / 1` or `p -> p : a / 2`");
  expect_finding("p -> p : a, b / 0 | 1\nexpect b/0", CODE_RULED_OUT, "ruled-out[->]",
                 "in part: no candidate uses `p -> p : b / 1`.");
  expect_finding("initial p | q\np -> p : a / 0\nq -> q : a / 1\nexpect a/1", CODE_RULED_OUT,
                 "ruled-out[p]", "`initial p`");
}

Test(analysis, marks_only_pairs_still_in_doubt) {
  expect_finding("p -> p : a / 0 | 1\np -> p : b / 0\np -> p : b / 1 | 2\nexpect a/0\nreject b/0",
                 CODE_UNCERTAIN, "uncertain[p -> p : b / 1 | 2]",
                 "Uncertain output for `b` in state `p`: `1` (50%) or `2` (50%).");
  expect_finding("initial p | q\np, q -> p : a / 0", CODE_UNCERTAIN, "uncertain[initial p | q]",
                 "No test tells");
}

Test(analysis, marks_only_the_answers_in_conflict) {
  expect_finding("p -> p : a, b / 0 | 1\nexpect a/0\nexpect b/0\nreject a/0", CODE_CONFLICT,
                 "conflict[expect a/0] conflict[reject a/0]", "the one on line 4");
  expect_finding("p -> p : a / grant\nexpect a/grnat", CODE_CONFLICT, "conflict[expect a/grnat]",
                 "No transition outputs `grnat` (step 1). Did you mean `grant`?");
}

Test(analysis, counts_read_as_what_they_are) {
  ASSERT_SAME(count_text(&arena, (Count){COUNT_EXACT, "999999", 0}), "999999");
  ASSERT_SAME(count_text(&arena, (Count){COUNT_EXACT, "1073741824", 0}), "1.07e9");
  ASSERT_SAME(count_text(&arena, (Count){COUNT_ESTIMATE, "9995000", 0}), "≈1.00e7");
  ASSERT_SAME(count_text(&arena, (Count){COUNT_AT_MOST, "1070000001", 0}), "at most 1.08e9");
  ASSERT_SAME(count_text(&arena, (Count){COUNT_AT_MOST, "1070000000", 0}), "at most 1.07e9");
  ASSERT_SAME(progress_text(&arena, (Count){COUNT_ESTIMATE, "1500", 10.55}, 4),
              "at most ≈11 bits left, about 6 questions");
}

// Any of the states may follow any step, and the answers come from one machine among all those,
// which uses `used_count` of them.
static const Source *entangled_source(uint32_t state_count, uint32_t used_count,
                                      size_t answer_count, size_t length) {
  Buffer text = {.arena = &arena};
  for (uint32_t state = 0; state < state_count; state++)
    buffer_format(&text, "s%u -> ? : a, b / 0 | 1\n", state);
  Random random = {1};
  for (size_t answer = 0; answer < answer_count; answer++) {
    buffer_add_string(&text, "expect");
    for (uint32_t step = 0, state = 0; step < length; step++) {
      uint32_t input = random_below(&random, 2);
      buffer_format(&text, " %c/%u", "ab"[input], state % 2);
      state = (state + 1 + input) % used_count;
    }
    buffer_add_byte(&text, '\n');
  }
  return read_valid(buffer_text(&text).bytes);
}

Test(analysis, claims_nothing_when_the_budget_runs_out) {
  const Source *source = entangled_source(40, 39, 1, 2000);
  Effort effort = {.budget = 1};
  Analysis analysis = analysis_run(&arena, source, effort, PRECISION_QUICK, 0);
  cr_expect_eq(analysis.status, STATUS_UNDECIDED);
  cr_expect_eq(analysis.count.kind, COUNT_AT_MOST);
  // Each of the 80 pairs has 80 transitions.
  ASSERT_SAME(first_message(&analysis.diagnostics, CODE_SUMMARY),
              "at most 1.77e152 candidates, undecided: the work limit came first");
  cr_expect_null(strchr(first_message(&analysis.diagnostics, CODE_UNCERTAIN), '%'));
  cr_expect_eq(analysis.diagnostics.seen[CODE_CONFLICT], 0);

  QuestionResult found = questions_next(&arena, source, effort, &(QuestionPolicy){0});
  cr_expect(found.status == STATUS_UNDECIDED && found.question.options.count == 0);
  cr_expect_eq(questions_oracle(&arena, source, effort, (Setting){0}, &(NamedModel){0}),
               STATUS_UNDECIDED);
  Reduction reduction = reduce_source(&arena, source, effort);
  cr_expect(!reduction.complete && !reduction.conflict && reduction.removed == 0);
}

Test(analysis, marks_an_estimated_count_and_its_shares) {
  Analysis analysis =
      analysis_run(&arena, entangled_source(8, 3, 3, 8), (Effort){0}, PRECISION_QUICK, 0);
  cr_expect_eq(analysis.status, STATUS_OPEN);
  cr_expect(analysis.count.kind == COUNT_ESTIMATE && analysis.refinable);
  const char *summary = first_message(&analysis.diagnostics, CODE_SUMMARY);
  cr_expect(strstr(summary, "≈") == summary, "%s", summary);
  cr_expect(strstr(first_message(&analysis.diagnostics, CODE_UNCERTAIN), "(≈"));
}

// How the doubt between two outputs reads, if the first has this share.
static const char *shares_text(CountKind kind, double share) {
  const Source *source = read_valid("p -> p : a / x | y");
  const Usage usage[] = {{STANDING_UNCERTAIN, kind, share},
                         {STANDING_UNCERTAIN, kind, 1 - share},
                         {STANDING_CERTAIN, COUNT_EXACT, 1}};
  Diagnostics diagnostics = {0};
  diagnose_uncertain(&(Diagnoser){&arena, &arena, source, &diagnostics}, usage, STATUS_OPEN);
  return strchr(first_message(&diagnostics, CODE_UNCERTAIN), ':');
}

Test(analysis, shares_never_read_as_proofs) {
  ASSERT_SAME(shares_text(COUNT_EXACT, 0.001), ": `x` (<1%) or `y` (>99%).");
  ASSERT_SAME(shares_text(COUNT_ESTIMATE, 0), ": `x` (≈1%) or `y` (≈99%).");
  ASSERT_SAME(shares_text(COUNT_ESTIMATE, 0.25), ": `x` (≈25%) or `y` (≈75%).");
  ASSERT_SAME(shares_text(COUNT_AT_MOST, 1), ": `x` or `y`.");
}

Test(analysis, a_conflict_says_when_its_blame_may_be_too_wide) {
  const Source *source = read_valid("p -> p : a / 0 | 1\nexpect a/0\nexpect a/1");
  Diagnostics diagnostics = {0};
  Blame blame = {.answers = {(uint32_t[]){0, 1}, 2, 2}, .minimal = false};
  diagnose_conflict(&(Diagnoser){&arena, &arena, source, &diagnostics}, &blame, (Effort){0});
  cr_expect(strstr(first_message(&diagnostics, CODE_CONFLICT), "fewer may be to blame"));
}
