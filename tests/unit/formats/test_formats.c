#include <stdlib.h>

#include "formats/formats.h"
#include "tests/unit/texts.h"

TestSuite(formats, .fini = release, .timeout = 60);

static const char *written(const char *text, const char *format) {
  Buffer buffer = {.arena = &arena};
  cr_assert_null(format_named(format)->write(&buffer, &read_valid(text)->named, (Effort){0}));
  return buffer_text(&buffer).bytes;
}

Test(formats, are_found_by_name_and_extension) {
  cr_expect_eq(format_of_path("a.b/ORACLE.JSON"), format_named("json"));
  cr_expect_null(format_of_path("a.json/oracle"));
  cr_expect_null(format_named("xml"));
  ASSERT_SAME(format_names(&arena, FORMATS_WRITTEN),
              "nfsm, json, dot, mermaid, plantuml, scxml, csv, tsv, dimacs");
}

Test(formats, nfsm_groups_alternatives_and_reads_back) {
  const char *text =
      written("initial q | p\np -> ? : a / 0 | 1\np -> q : a / 2\nexpect a/?", "nfsm");
  ASSERT_SAME(text, "states q p\ninputs a\noutputs 0 1 2\ninitial q | p\n\nq -> q : a / -\n\n"
                    "p -> q : a / 0 | 1 | 2\np -> p : a / 0 | 1\n\nexpect a/?\n");
  ASSERT_SAME(written(text, "nfsm"), text);
}

Test(formats, json_lists_initials_and_missing_pairs_and_escapes_names) {
  ASSERT_SAME(
      written("initial p | q\np -> q : a / \"\\\"\\n\"\nreject a/other", "json"),
      "{\n  \"initial\": \"p\",\n  \"initials\": [\"p\", \"q\"],\n  \"states\": [\"p\", \"q\"],\n"
      "  \"inputs\": [\"a\"],\n  \"outputs\": [\"\\\"\\u000a\", \"-\"],\n  \"transitions\": [\n"
      "    {\"source\": \"p\", \"input\": \"a\", \"output\": \"\\\"\\u000a\", \"target\": \"q\"},\n"
      "    {\"source\": \"q\", \"input\": \"a\", \"output\": \"-\", \"target\": \"q\"}\n  ]\n}\n");
}

static bool satisfies(unsigned long assignment, char *clauses, long clause_count) {
  for (; clause_count > 0; clause_count--) {
    bool satisfied = false;
    for (long literal = 0; (literal = strtol(clauses, &clauses, 10));)
      satisfied |= (assignment >> (labs(literal) - 1) & 1) == (literal > 0);
    if (!satisfied)
      return false;
  }
  return true;
}

Test(formats, dimacs_has_one_solution_for_each_candidate) {
  const char *text = written("p -> p | q : a / 0\nq -> q : a / 0 | 1\nexpect a/0 a/0", "dimacs");
  cr_expect(strstr(text, "\nc 2 = p -> q : a / 0\n"));
  char *rest = strstr(text, "\np cnf ");
  cr_assert(rest);
  long variable_count = strtol(rest + strlen("\np cnf "), &rest, 10);
  long clause_count = strtol(rest, &rest, 10);
  cr_assert_leq(variable_count, 20);
  int solutions = 0;
  for (unsigned long assignment = 0; assignment >> variable_count == 0; assignment++)
    solutions += satisfies(assignment, rest, clause_count);
  cr_expect_eq(solutions, 3);
}
