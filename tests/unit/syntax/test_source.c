#include "base/utf8.h"
#include "syntax/characters.h"
#include "syntax/print.h"
#include "tests/unit/texts.h"

TestSuite(source, .fini = release, .timeout = 60);

static const char *transitions_of(const Source *source) {
  Buffer text = {.arena = &arena};
  for (uint32_t at = 0; at < source->named.model.machine.transition_count; at++) {
    buffer_add_string(&text, at ? "; " : "");
    show_transition(&text, &source->named, at);
  }
  return buffer_text(&text).bytes;
}

Test(source, reads_every_spelling) {
  static const char *const CASES[][2] = {
      {"a-->b:x/0\rb->a:x/1", "a -> b : x / 0; b -> a : x / 1; initial a"},
      {"a--->a-:x/-", "a- -> a- : x / -; initial a-"},
      {"p -> q : a / 0", "p -> q : a / 0; q -> q : a / -; initial p"},
      {"states q p\np -> ? : a / 0", "q -> q : a / -; p -> q : a / 0; p -> p : a / 0; initial p"},
      {"p -> p : a / ?\np -> p : b / - | 0",
       "p -> p : a / 0; p -> p : b / -; p -> p : b / 0; initial p"},
      {"outputs 0, \"-\"\np -> p : a / ?", "p -> p : a / 0; p -> p : a / -; initial p"},
      {"outputs 0\np -> p : a / ? | -", "p -> p : a / 0; p -> p : a / -; initial p"},
      {"p -> p : a / ? | 0\nreject a/1", "p -> p : a / 0; initial p"},
      {"INITIAL q|p\np, # one\n\t# two\n q -> p : a / 0",
       "q -> p : a / 0; p -> p : a / 0; initial q; initial p"},
      {"test -> test : expect / \"?\"", "test -> test : expect / \"?\"; initial test"},
      {"\xef\xbb\xbfé\xc2\xa0->\xe3\x80\x80é : \"#\\\"\\\\\\t\" / 開 # \xff",
       "é -> é : \"#\\\"\\\\\\t\" / 開; initial é"},
  };
  for (size_t at = 0; at < LENGTH_OF(CASES); at++)
    ASSERT_SAME(transitions_of(read_valid(CASES[at][0])), CASES[at][1]);
}

Test(source, reads_answers_and_tests) {
  const Source *source =
      read_valid("Expect a/0,\r\n  b / ?\np -> p : a, b / 0\nreject a/zz\ntest b,a");
  Buffer text = {.arena = &arena};
  print_model(&text, &source->named);
  ASSERT_SAME(buffer_text(&text).bytes,
              "states p\ninputs a b\ninitial p\n\np -> p : a / 0\n"
              "p -> p : b / 0\n\nexpect a/0 b/?\nreject a/zz\ntest b a\n");
  cr_expect_eq(source->tree.lines.items[source->answer_lines.items[1]].number, 4);
}

Test(source, marks_each_mistake_and_says_how_to_fix_it) {
  static const char *const CASES[][3] = {
      {"", "syntax[]", "no transition"},
      {"p -> : a / 0\np -> p : a\n-> p : a / 0", "syntax[:] syntax[a] syntax[->]", "target state"},
      {"p q : a / 0", "syntax[q]", "`->`"},
      {"p → q : a / 0", "syntax[→]", "`->`"},
      {"p –> q : a / 0", "syntax[>]", "plain hyphen"},
      {"inputs: a\np -> p : a / 0", "syntax[:]", "No colon"},
      {"p => q : a / 0", "syntax[=>]", "`->`"},
      {"p -> p : “a b” / ‘c’", "syntax[“a b”] syntax[‘c’]", "straight"},
      {"p -> p : \"a / 0\np -> p : a / 0", "syntax[\"a / 0]", "closing quote"},
      {"p -> p : \"a\\q\" / \"\"", "syntax[\\q] syntax[\"\"]", "escape"},
      {"p -> p : send(a) / 0", "syntax[(]", "double quotes"},
      {"p -> p : insert coin / 0", "syntax[coin]", "double quotes"},
      {"p -> p : a b / 0", "syntax[b]", "several names with `,`"},
      {"initial p q\np -> q : a / 0", "syntax[q]", "several names with `|`"},
      {"p -> q -> r : a / 0", "syntax[->]", "one arrow"},
      {"p -> p : a / 0 // why", "syntax[/]", "`#`"},
      {"states p | q\np -> q : a / 0", "syntax[|]", "with spaces"},
      {"[*] --> p\np -> p : a / 0", "syntax[[*]]", "`initial`"},
      {"p -> p : a / 0, 1", "syntax[,]", "`x+y`"},
      {"p -> p, q : a / 0", "syntax[,]", "`|`"},
      {"p | q -> p : a / 0", "syntax[|]", "`,`"},
      {"? -> p : a / 0", "syntax[?]", "target or an output"},
      {"p -> p : a\xff / 0", "syntax[\xff]", "UTF-8"},
      {"// note: x\np -> p : a / 0", "syntax[/]", "`#`"},
      {"inputs a,\noutputs 0\np -> p : a / 0", "syntax[,]", "Indent"},
      {"inputs a,\n\n  b\np -> p : a, b / 0", "syntax[,] syntax[b]", "Indent"},
      {"p -> p : a / 0\nexcpet a/0", "syntax[excpet]", "`expect`"},
      {"p -> p : a / 0\nexpect a a/0\nreject", "syntax[a] syntax[reject]", "/output"},
      {"p -> p : a / 0\notherwise fail", "syntax[fail]", "otherwise ignore"},
      {"initial p\ninitial q\np -> q : a / 0", "syntax[initial q]", "Line 1"},
      {"p -> : a / 0\nexpect a/0 z/0", "syntax[:] unknown-name[z]", "target"},
      {"p -> p : a / ? | -", "unknown-name[?]", "`outputs`"},
      {"states idle\nidle -> Idle : a / 0", "unknown-name[Idle]", "case-sensitive"},
      {"p -> p : start / 0\ntest strat", "unknown-name[strat]", "Did you mean `start`?"},
      {"outputs 0\np -> p : a / -\nexpect a/1", "unknown-name[1]", "`outputs` line"},
      {"inputs a a\np -> p : a / 0", "duplicate[a]", "already declared"},
      {"p -> p : a / 0\np -> p : a / 0 # again", "duplicate[p -> p : a / 0]", "line 1"},
      {"p -> p : a / 0\np -> p : a / 1 | \"0\"", "duplicate[\"0\"]", "counts once"},
      {"p -> p : a / 0\np -> p : a, b / 1 | 0", "duplicate[->]", "`p -> p : a / 0`"},
      {"outputs 0 1\np -> p : a / 0\np -> p : a, b / ?", "", ""},
      {"idle -> Idle : a / 0", "incomplete[Idle]", "case matters"},
      {"p -> q : a / 0\notherwise IGNORE", "", ""},
      {"p -> p : a / 0\nq -> p : a / 0", "unreachable[q]", "cannot be reached"},
  };
  for (size_t at = 0; at < LENGTH_OF(CASES); at++) {
    const Source *source = source_read(&arena, text_of(CASES[at][0]));
    ASSERT_SAME(marked(source, &source->diagnostics, CODE_COUNT), CASES[at][1]);
    const char *message = source->diagnostics.count ? source->diagnostics.items[0].message : "";
    cr_expect(strstr(message, CASES[at][2]), "%s: %s", CASES[at][0], message);
  }
}

Test(source, a_nul_is_an_error_except_in_a_comment) {
  cr_expect(source_read(&arena, BYTES("# \0\np -> p : a / 0"))->valid);
  cr_expect_not(source_read(&arena, BYTES("p -> p : a / 0\0"))->valid);
  cr_expect_not(source_read(&arena, BYTES("p -> p : a / \"0\0\""))->valid);
}

// `before`, then `item` and a number `count` times, then `after`.
static const char *listing(const char *before, const char *item, size_t count, const char *after) {
  Buffer text = {.arena = &arena};
  buffer_add_string(&text, before);
  for (size_t at = 0; at < count; at++)
    buffer_format(&text, "%s%zu", item, at);
  buffer_add_string(&text, after);
  return buffer_text(&text).bytes;
}

static void expect_only_limit(const char *text) {
  const Source *source = source_read(&arena, text_of(text));
  cr_expect_not(source->valid);
  cr_assert_eq(source->diagnostics.count, 1);
  cr_expect_eq(source->diagnostics.items[0].code, CODE_LIMIT);
}

Test(source, refuses_what_passes_a_limit) {
  const char *states = listing("states", " s", 2000, "\n");
  expect_only_limit(listing(states, "\noutputs y", 2000, "\ns0 -> ? : a / ?"));
  expect_only_limit(listing(states, "\ninputs x", 1000, "\ns0 -> s0 : x0 / 0"));
  // The pairs alone fit, and so do the written transitions alone.
  expect_only_limit(listing(states, "\ninputs x", 999, "\ns0, s1 -> ? : x0 / 0"));
  expect_only_limit(listing("p -> p : a / 0\nexpect", " a/", ANSWER_MOST_STEPS + 1, ""));
  expect_only_limit(listing("p -> p : a / ", "y", NAME_MOST_BYTES, ""));
  char *huge = ARENA_NEW(&arena, char, TEXT_MOST_BYTES + 2);
  expect_only_limit(memset(huge, ' ', TEXT_MOST_BYTES + 1));
}

Test(source, says_how_many_diagnostics_are_left_out) {
  const Source *source =
      source_read(&arena, text_of(listing("", "\nword", DIAGNOSTICS_MOST + 7, "")));
  cr_assert_eq(source->diagnostics.count, DIAGNOSTICS_MOST);
  cr_expect(strstr(source->diagnostics.items[DIAGNOSTICS_MOST - 1].message, "(7 more"));
}

static void assert_only_spaces(Text text, size_t start, size_t end) {
  cr_assert_leq(start, end);
  while (start < end) {
    uint32_t character = utf8_next(text, &start);
    cr_assert(character_is_space(character) || character_ends_line(character));
  }
}

static void assert_plain(const char *message) {
  for (size_t at = 0; message[at];) {
    uint32_t character = utf8_next(text_of(message), &at);
    cr_assert(character != UTF8_INVALID && !character_is_control(character), "%s", message);
  }
}

Test(source, any_bytes_give_a_lossless_tree_and_plain_messages) {
  static const char *const PIECES[] = {"p",        "q",        " ",
                                       "->",       "-",        ">",
                                       ":",        "/",        "|",
                                       ",",        "?",        "#",
                                       "\"",       "\\",       "\n",
                                       "\r",       "\xff",     "\x1b",
                                       "“",        "→",        "\xc2\xa0",
                                       "expect ",  "states ",  "initial ",
                                       "\"\x1b\"", "\xe2\x80", "\np -> q : a / 0\n"};
  Random random = {1};
  for (int round = 0; round < 5000; round++, release()) {
    Buffer buffer = {.arena = &arena};
    for (uint32_t left = random_below(&random, 14); left > 0; left--)
      buffer_add_string(&buffer, PIECES[random_below(&random, LENGTH_OF(PIECES))]);
    // An exact copy, so that the sanitizer sees any read past the end.
    Text text = {ARENA_COPY(&arena, buffer.bytes.items, buffer.bytes.count), buffer.bytes.count};
    const Source *source = source_read(&arena, text);
    size_t end = 0;
    for (size_t at = 0; at < source->tree.tokens.count; at++) {
      assert_only_spaces(text, end, source->tree.tokens.items[at].span.start);
      end = source->tree.tokens.items[at].span.end;
    }
    assert_only_spaces(text, end, text.length);
    cr_assert_neq(source->valid, diagnostics_have_error(&source->diagnostics));
    for (size_t at = 0; at < source->diagnostics.count; at++) {
      cr_assert_leq(source->diagnostics.items[at].span.end, text.length);
      assert_plain(source->diagnostics.items[at].message);
    }
  }
}

Test(source, printed_names_read_back) {
  static const char *const NAMES[] = {"a-", "-", "?", "a->b", "a b", "\"\\\n\r\t", "test", "#",
                                      "\x1b[0m",
                                      // Beyond ASCII.
                                      "“x”→", "\xc2\xa0", "😀"};
  for (size_t at = 0; at < LENGTH_OF(NAMES); at++) {
    Buffer name = {.arena = &arena};
    print_name(&name, text_of(NAMES[at]));
    const char *spelled = buffer_text(&name).bytes;
    const Source *source = read_valid(arena_format(&arena, "%s -> q : a / 0", spelled));
    ASSERT_SAME(names_get(&source->named.names.states, 0), NAMES[at]);
  }
  ASSERT_SAME(shown_name(&arena, text_of("\x1b[0m\xff")), "\"\\u001B[0m\\xFF\"");
}
