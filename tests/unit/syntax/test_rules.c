#include "tests/unit/texts.h"

TestSuite(rules, .fini = release, .timeout = 120);

#define LOOP "\np -> p : a / x\n"
#define COUNTER "var n : 0..3\n"

// A text, what is marked in it, and a part of the first message.
typedef const char *const Row[3];

static void expect_marks(const Row row) {
  const Source *source = source_read(&arena, text_of(row[0]));
  const char *marks = marked(source, &source->diagnostics, CODE_COUNT);
  const char *message = source->diagnostics.count ? source->diagnostics.items[0].message : "";
  cr_expect(strcmp(marks, row[1]) == 0 && strstr(message, row[2]), "%.200s\ngave %.200s: %s",
            row[0], marks, message);
}

static void expect_rows(const Row *rows, size_t count) {
  for (size_t at = 0; at < count; at++)
    expect_marks(rows[at]);
}

Test(rules, marks_mistakes_of_syntax) {
  static const Row ROWS[] = {
      {"doubt d = 1, 2" LOOP, "syntax[,]", "with `|`"},
      {"var v : 1 | 2" LOOP, "syntax[|]", "with `,`"},
      {"var v = 0" LOOP, "syntax[=]", "var tries : 0..3"},
      {"var my-count : bool" LOOP, "syntax[-]", "Use `_`"},
      {"doubt not = 1" LOOP, "syntax[not]", "another name"},
      {"var v : 0.5, 1" LOOP, "syntax[0.5]", "whole"},
      {"doubt n = 1\nvar n : bool" LOOP, "syntax[n]", "doubt on line 1"},
      {"inputs a(k : bool; k : bool)" LOOP, "syntax[k]", "already has"},
      {"inputs a(k : 1), \"a(1)\"" LOOP, "syntax[\"a(1)\"]", "spelled like another"},
      {COUNTER "p -> p : a [0 < n < 3] / x", "syntax[<]", "do not chain"},
      {COUNTER "p -> p : a [n == 1 | n == 2] / x", "syntax[|]", "`or`"},
      {COUNTER "p -> p : a [n == 1..2] / x", "syntax[..]", "`>=`"},
      {COUNTER "p -> p : a [n % 2] / x", "syntax[%]", "operators"},
      {COUNTER "p -> p : a [n > 1 or else] / x", "syntax[else]", "stands alone"},
      {COUNTER "p -> p : a / x [n > 1]", "syntax[[]", "follows the input"},
      {COUNTER "p -> p : a / x { n = 1, n = 2 }", "syntax[,]", "`;`"},
      {COUNTER "p -> p : a { n = 1 } / x", "syntax[/]", "come last"},
      {"p -> p : a / x()", "syntax[)]", "empty brackets"},
      {"p -> * : a / x", "syntax[*]", "only be a source"},
      {"(stay) -> p : a / x", "syntax[(stay)]", "only be targets"},
      {"p -> p | (never) : a", "syntax[a]", "`/ output`"},
      {"p -> (never) | p : a / \"(never)\"", "syntax[\"(never)\"]", "cannot happen"},
      {"otherwise never\notherwise ignore" LOOP, "syntax[otherwise ignore]", "contradict"},
      {"observe output" LOOP, "syntax[output]", "`observe state`"},
      {"doubt d = yes | no\nassume d" LOOP, "syntax[d]", "in brackets"},
  };
  expect_rows(ROWS, LENGTH_OF(ROWS));
}

Test(rules, marks_wrong_types) {
  static const Row ROWS[] = {
      {COUNTER "p -> p : a [n + 1] / x", "type[n + 1]", "Compare it"},
      {COUNTER "p -> p : a [n == yes] / x", "type[yes]", "a number is needed"},
      {COUNTER "p -> p : a [!n] / x", "type[n]", "This is a number"},
      {COUNTER "p -> p : a / x(1 + (n > 1))", "type[(n > 1)]", "a number is needed"},
      {COUNTER "p -> p : a / x { n = no }", "type[no]", "a number is needed"},
      {"doubt d = 1 | 2\np -> p : a / x { d = 1 }", "type[d]", "not the doubt"},
      {"doubt d = 1 | yes" LOOP, "type[yes]", "first value is a number"},
      {"var v : 3..1" LOOP, "type[3..1]", "empty"},
      {"doubt d = 1\nvar v : 0..d" LOOP, "type[d]", "plain numbers"},
      {"var v : s, t\nvar w : u\np -> p : a [v == u] / x", "type[u]", "no value in common"},
      {"var v : s, t\nvar w : t, u\np -> p : a / x { v = w }", "type[w]", "`u` is not among"},
      {"var v : s, t\np -> p : a [v < 1] / x", "type[v]", "a number is needed"},
      {COUNTER "var w : 0..3 = n" LOOP, "type[n]", "only doubts and options"},
      {"option o = no | yes\nassume [o]" LOOP, "type[o]", "only of doubts"},
      {"doubt d = no | yes\nexpect [d] a/x" LOOP, "type[d]", "only of options"},
      {"inputs a(k : 1) b(k : bool)\np -> p : a, b [k] / x", "type[k]", "same type"},
      {"inputs a(k : s) b(k : t)\nvar v : s\np -> p : a, b / x { v = k }", "type[k]", "`t` is not"},
  };
  expect_rows(ROWS, LENGTH_OF(ROWS));
}

Test(rules, marks_unknown_names_and_overlapping_groups) {
  static const Row ROWS[] = {
      {"var tries : 0..3\np -> p : a [treis > 1] / x", "unknown-name[treis]", "`tries`?"},
      {"var tries : 0..3\np -> p : a / x(treis)", "unknown-name[treis]", "`tries`?"},
      {"p -> p : a / x { n = 1 }", "unknown-name[n]", "Declare it"},
      {"inputs a(k : bool) b\np -> p : a, b [k] / x", "unknown-name[k]", "`b` has no parameter"},
      {"inputs a(k : 1, 2)" LOOP "expect a(3)/x", "unknown-name[a(3)]", "`a(1)`"},
      {"inputs a(k : 1, 2)" LOOP "test a", "unknown-name[a]", "`a(1)`"},
      {"states p\ngroup g = p, q" LOOP, "unknown-name[q]", "Unknown state"},
      {"group g = p\ngroup h = q, p" LOOP, "overlap[p]", "already in the group `g`"},
      {"group g = p\ngroup g = q" LOOP, "overlap[g]", "already declared"},
      {"states p g\ngroup g = p" LOOP, "overlap[g]", "cannot be a state"},
      {"group g = g, p" LOOP, "overlap[g]", "inside itself"},
      {"group g = h, p\ngroup h = g" LOOP, "overlap[h]", "inside itself"},
  };
  expect_rows(ROWS, LENGTH_OF(ROWS));
}

Test(rules, warns_of_what_has_no_effect_and_of_what_no_line_covers) {
  static const Row ROWS[] = {
      {COUNTER "p -> p : a [n > 3] / y" LOOP, "never-holds[[n > 3]]", "none of the declared"},
      {COUNTER "p -> p : a [n * n == 2] / y" LOOP, "never-holds[[n * n == 2]]", "none of"},
      {COUNTER "p -> p : a [n < 2] / x\np -> p : a [n > 1] / y\np -> p : a [else] / z",
       "never-holds[[else]]", "cover all values"},
      {"option o = 1 | 2\np -> p : a / x(o)\nreject [o > 2] a/x(1)", "never-holds[[o > 2]]",
       "no setting"},
      {"doubt d = 1 | 2" LOOP, "unused[d]", "the doubt `d`"},
      {COUNTER "p -> p : a / x { n = n + 1 }", "unused[n]", "the variable `n`"},
      {"option o = no | yes\nexpect [o] a/x" LOOP, "unused[o]", "the option `o`"},
      {"doubt d = 0..2 | 1\np -> p : a / x(d)", "duplicate[1]", "counts once"},
      {"group g = p, p" LOOP, "duplicate[p]", "already in this group"},
      {"p -> p : a / error(busy)", "assumed[busy]", "symbol"},
      {COUNTER "p -> p : a [n < 3] / x { n = n + 1 }", "incomplete[[n < 3]]", "`n == 3`"},
      {COUNTER "p -> p : a [n < 3] / x", "", ""},
      {COUNTER "p -> p : a [n < 3] / x { n = n + 1 }\notherwise never", "", ""},
      {COUNTER "p -> p : a [n < 3] / x { n = n + 1 }\n* -> p : a / y", "", ""},
      {"inputs a(k : 1..3)\np -> p : a [k != 2] / x", "incomplete[[k != 2]]", "`a(2)`"},
      {"doubt d = s | t\noption o = no | yes\np -> p : a [d == s or o] / x",
       "incomplete[[d == s or o]]", "`d == t and o == no`"},
      {COUNTER "p -> q : a [n > 0] / x\n* -> p : a / y", "unreachable[q]", "cannot be reached"},
  };
  expect_rows(ROWS, LENGTH_OF(ROWS));
}

#define UP_TO_LIMIT "doubt d = 2 | 3\n" COUNTER "p -> p : a [n < d] / x { n = n + 1 }\n"

Test(rules, values_are_uncovered_only_if_one_reading_leads_to_them) {
  expect_marks((Row){UP_TO_LIMIT "p -> p : a [n == d] / y { n = 0 }", "", ""});
  expect_marks((Row){UP_TO_LIMIT "p -> p : a [n == 2 and d == 2] / y", "incomplete[[n < d]]",
                     "`d == 3 and n == 3`"});
}

// `count` items, with the number of each for every `@`.
static const char *repeated(const char *before, const char *item, size_t count, const char *after) {
  Buffer text = {.arena = &arena};
  buffer_add_string(&text, before);
  for (size_t number = 0; number < count; number++) {
    for (const char *at = item; *at; at++) {
      if (*at == '@')
        buffer_format(&text, "%zu", number);
      else
        buffer_add_byte(&text, *at);
    }
  }
  buffer_add_string(&text, after);
  return buffer_text(&text).bytes;
}

Test(rules, uncovered_values_are_found_behind_many_doubts) {
  const char *chain = repeated("var n : 0..30\np -> p : a [n < 30] / x { n = n + 1 }\n",
                               "doubt d@ = 0 | 1\np -> p : b [n == @] / y(d@) { n = n + 1 }\n", 30,
                               "p -> p : b [else] / y\n");
  expect_marks((Row){chain, "incomplete[[n < 30]]", "`n == 30`"});
}

Test(rules, a_limit_blames_its_name_or_line) {
  const Row rows[] = {
      {"var v : bool\nvar n : 0..1000000000\np -> p : a / x { n = n + 1; v = !v }", "limit[n]",
       "`n` has the most"},
      {"inputs a(k : 1..100000)\nvar n : 0..99\np -> p : a / x { n = k }", "limit[k]", "`k` has"},
      {"inputs a(j : 1..1000; k : 1..1000)" LOOP, "limit[k]", "200000 instances"},
      {"var n : 0..1000000001" LOOP, "limit[1000000001]", "at most"},
      {"var n : 0..1000000000\np -> p : a / x(n * n * n)", "limit[n * n * n]", "1e18"},
      {"doubt d = 0..10000" LOOP, "limit[d]", "10000 readings"},
      {"var v : 0..9999, 20000" LOOP, "limit[20000]", "10000 values"},
      {repeated("", "option o@ = no | yes\n", 13, LOOP), "limit[o12]", "4096 settings"},
      {repeated("", "option o@ = 1\n", 33, LOOP), "limit[o32]", "32 options"},
      {repeated("option o = 1..4096\ninputs a", " b@", 500, LOOP), "limit[o]", "4096 settings"},
      {repeated("inputs a(", "k@ : 0; ", 100, "last : 0)" LOOP), "limit[last]", "100 parameters"},
      {repeated("p -> p : a [", "(", 101, "yes] / x"), "limit[yes]", "100 deep"},
      {repeated("p -> p : a [", "not ", 101, "yes] / x"), "limit[yes]", "100 deep"},
      {repeated("p -> p : a / ", "x(@) | ", 1000, "x(last)"), "limit[last]", "1000 expressions"},
      {repeated("", "doubt d@ = no | yes\np -> p : a [d@] / x@\n", 40, ""),
       "limit[p -> p : a [d0] / x0]", "Too many combinations"},
      {repeated("option o = 1..4096\np -> p : a / x(o)\n", "reject a/y\n", 200, ""),
       "limit[reject a/y]", "too many settings"},
  };
  expect_rows(rows, LENGTH_OF(rows));
}

Test(rules, a_long_interview_fits_with_the_most_settings) {
  const char *model = repeated("", "option o@ = no | yes\np -> p : a@ / x(o@)\n", 12, "");
  const char *answer = repeated("expect [", "o@ == no and ", 12, "yes] a0/x(no)\n");
  expect_marks((Row){repeated(model, answer, 2000, ""), "", ""});
}

Test(rules, groups_nest_a_hundred_deep) {
  Buffer text = {.arena = &arena};
  buffer_add_string(&text, LOOP "group g1 = p\n");
  for (int depth = 2; depth <= 100; depth++)
    buffer_format(&text, "group g%d = g%d\n", depth, depth - 1);
  expect_marks((Row){buffer_text(&text).bytes, "", ""});
  buffer_add_string(&text, "group g101 = g100\n");
  expect_marks((Row){buffer_text(&text).bytes, "limit[p]", "100 groups"});
}

Test(rules, keywords_are_still_names_in_a_flat_model) {
  const Source *source = read_valid("var -> doubt : group / else\n"
                                    "doubt, group -> option | test : group / never\n"
                                    "option , test-->var:group/\"(never)\"\n"
                                    "assume,\n observe -> var : group / 1..2\n"
                                    "expect group/else group/never group/\"(never)\"");
  cr_expect_not(source->spec.has_rules);
  cr_expect_eq(source->named.model.machine.state_count, 7);
  cr_expect_eq(source->named.model.machine.never, NONE);
}
