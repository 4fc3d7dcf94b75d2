#include <criterion/criterion.h>
#include <string.h>

#include "formats/label/code.h"
#include "formats/label/label.h"

TestSuite(labels, .timeout = 60);

static Label label_of(const char *text) {
  return (Label){.text = text_of(text), .span = {0, (uint32_t)strlen(text)}};
}

static void show(Buffer *shown, const char *before, Text text, const char *after) {
  if (text.length > 0)
    buffer_format(shown, "%s%.*s%s", before, (int)text.length, text.bytes, after);
}

static void show_actions(Buffer *shown, const char *before, const ChartActions *actions) {
  for (size_t at = 0; at < actions->count; at++)
    show(shown, before, actions->items[at].what.text, ">");
}

static void show_arrows(Buffer *shown, const Statechart *chart) {
  for (size_t at = 0; at < chart->arrows.count; at++) {
    const ChartArrow *arrow = &chart->arrows.items[at];
    if (arrow->trigger == TRIGGER_EVENT)
      show(shown, "<on ", arrow->events.items[0].text, ">");
    show(shown, "<if ", arrow->guard.text, ">");
    show_actions(shown, "<do ", &arrow->actions);
    buffer_add_byte(shown, '.');
  }
}

Test(labels, split_only_outside_brackets_and_quotes) {
  static const char *const CASES[][2] = {
      {"", "."},
      {"wake (key/timer)", "<on wake (key/timer)>."},
      {"tick [n/2 > 1] / tock", "<on tick><if n/2 > 1><do tock>."},
      {"say \"a/b\" / it's", "<on say \"a/b\"><do it's>."},
      {"key[0]/x", "<on key[0]><do x>."},
      {"[a[1] > 2]", "<if a[1] > 2>."},
      {"after(5s)\n/ a,\n b", "<on after(5s)><do a, b>."},
      {"a/0\nb/1", "<on a><do 0>.<on b><do 1>."},
      {"sad :( / x", "<on sad :(><do x>."},
      {"a/b/c", ""},
  };
  for (size_t at = 0; at < LENGTH_OF(CASES); at++) {
    Arena arena = {0};
    Importer importer = {.arena = &arena};
    Buffer shown = {.arena = &arena};
    label_add_arrows(&importer, label_of(CASES[at][0]), (ChartArrow){.source = 0});
    show_arrows(&shown, &importer.chart);
    cr_expect_str_eq(buffer_text(&shown).bytes, CASES[at][1]);
    arena_release(&arena);
  }
}

Test(labels, a_line_of_a_state_is_an_action_or_a_description) {
  static const char *const CASES[][2] = {
      {"OnEntry/ a,\nb\nExit: c", "<in a, b><out c>"},
      {"do / hum", "<in hum>"},
      {"Internal: tick/count()", "<on tick><do count()>."},
      {"key [ok] / beep", "<on key><if ok><do beep>."},
      {"TCP/IP is up", ""},
      {"waits for a card / a coin", ""},
      {"entry hall", ""},
  };
  for (size_t at = 0; at < LENGTH_OF(CASES); at++) {
    Arena arena = {0};
    Importer importer = {.arena = &arena};
    Buffer shown = {.arena = &arena};
    uint32_t node = importer_add_node(&importer, (ChartNode){.parent = NONE});
    cr_expect_eq(label_read_state_line(&importer, label_of(CASES[at][0]), node),
                 *CASES[at][1] != 0);
    show_actions(&shown, "<in ", &importer.chart.nodes.items[node].entry);
    show_actions(&shown, "<out ", &importer.chart.nodes.items[node].exit);
    show_arrows(&shown, &importer.chart);
    cr_expect_str_eq(buffer_text(&shown).bytes, CASES[at][1]);
    arena_release(&arena);
  }
}

Test(labels, only_a_name_that_seems_to_hold_a_doubt_is_warned_of) {
  static const char *const NAMES[] = {"?",  "0 | 1", "cancel or timeout", "ACK|FIN", "ready?",
                                      "or", "door"};
  for (size_t at = 0; at < LENGTH_OF(NAMES); at++) {
    Arena arena = {0};
    Importer importer = {.arena = &arena};
    label_warn_of_doubt(&importer, (FoundName){.text = text_of(NAMES[at])}, "output");
    cr_expect_eq(importer.diagnostics.seen[CODE_AMBIGUOUS], at < 3, "%s", NAMES[at]);
    arena_release(&arena);
  }
}

static void show_code(Buffer *shown, Importer *importer) {
  ChartCode code = code_study(importer);
  for (size_t at = 0; at < code.variables.count; at++)
    show(shown, "<", code.variables.items[at].declaration, ">");
  const ChartArrow *arrow = &importer->chart.arrows.items[0];
  CodeGuard guard = code_guard(&code, arrow->guard.text);
  show(shown, "<if ", guard.expression, ">");
  show(shown, "<prose ", guard.prose, ">");
  CodeAssignments assignments = {0};
  FoundNames outputs = {0};
  code_action(&code, &arrow->actions.items[0], &assignments, &outputs);
  for (size_t at = 0; at < assignments.count; at++)
    show(shown, "<", assignments.items[at], ">");
  for (size_t at = 0; at < outputs.count; at++)
    show(shown, "<out ", outputs.items[at].text, ">");
}

Test(labels, variables_are_real_only_if_the_file_models_them) {
  static const char *const CASES[][2] = {
      {"a / x=1; send(a)", "<out x=1; send(a)>"},
      {"a [n < 3] / n++; beep()", "<var n : 0..4 = 0><if n < 3><n = n + 1><out beep()>"},
      {"a [context.n === 2 && door is shut] / context.n += 2",
       "<var n : 0..3 = 0><if n == 2><prose door is shut><n = n + 2>"},
      {"a [n > 0] / --n\nb / n := 2", "<var n : -1..2 = 0><if n > 0><n = n - 1>"},
      {"a [!on || n] / on = true, n = 7\nb / n = 0",
       "<var on : bool = no><var n : 0, 7 = 0><if (not on or n != 0)><on = yes><n = 7>"},
      {"a [m == 'eco'] / m = 'full-on'\nb / m = \"eco\"",
       "<var m : \"full-on\", eco = \"full-on\"><if m == eco><m = \"full-on\">"},
      {"a [timer > 50] / timer = 0", "<prose timer > 50><out timer = 0>"},
      {"a [t > 50] / t = 0\nb / t = 9", "<prose t > 50><out t = 0>"},
      {"a [n < 3] / n++\nb / n = read()", "<prose n < 3><out n++>"},
      {"a [n < 3] / n++\nb / if (x) n = 0", "<prose n < 3><out n++>"},
      {"a [n < m] / n++\nb / m++", "<prose n < m><out n++>"},
      {"a [n < 9000000] / n++", "<prose n < 9000000><out n++>"},
      {"a [n > 1 or late] / n++", "<prose n > 1 or late><out n++>"},
  };
  for (size_t at = 0; at < LENGTH_OF(CASES); at++) {
    Arena arena = {0};
    Importer importer = {.arena = &arena};
    Buffer shown = {.arena = &arena};
    label_add_arrows(&importer, label_of(CASES[at][0]), (ChartArrow){.source = 0});
    show_code(&shown, &importer);
    cr_expect_str_eq(buffer_text(&shown).bytes, CASES[at][1]);
    arena_release(&arena);
  }
}
