#include "analysis/asking/actions.h"
#include "analysis/asking/answer.h"
#include "analysis/asking/expert.h"
#include "analysis/asking/question_walk.h"
#include "analysis/asking/questions.h"
#include "syntax/print.h"
#include "tests/unit/texts.h"

TestSuite(policy, .fini = release, .timeout = 60);

// The source's first `test` line as a question.
static Question question_of(const Source *source) {
  Test test = source->named.model.tests.items[0];
  return questions_responses(&arena, source, (Effort){0}, test, RESPONSES_DEFAULT).question;
}

static const char *choices_of(const QuestionWalk *walk, const Source *source) {
  Buffer text = {.arena = &arena};
  PlausibleOutputs choices = question_walk_plausible_outputs(&arena, walk);
  for (size_t at = 0; at < choices.count; at++)
    buffer_format(&text, "[%s (leaves %s)]",
                  shown_output(&arena, &source->named.names, choices.items[at].output),
                  choices.items[at].count.digits);
  return buffer_text(&text).bytes;
}

static const char *added(const Source *source, const Answer *answers, size_t count) {
  return answer_edits(&arena, source, answers, count).items[0].text.bytes;
}

Test(policy, a_walk_stops_only_where_there_is_doubt) {
  const Source *source = read_valid(FIGURE_1 "test b a b a a b\n");
  Question question = question_of(source);
  QuestionWalk walk = question_walk_start(&arena, &question);
  Answer answer;
  cr_expect_not(question_walk_back(&walk));
  cr_expect_not(question_walk_answer(&arena, &walk, &answer));
  cr_expect_eq(walk.step, 3);
  ASSERT_SAME(choices_of(&walk, source), "[0 (leaves 2)][1 (leaves 6)]");
  question_walk_reply(&walk, 0);
  cr_assert(question_walk_done(&walk) && question_walk_answer(&arena, &walk, &answer));
  ASSERT_SAME(added(source, &answer, 1), "expect b/0 a/0 b/0 a/0 a/0 b/0\n");

  cr_assert(question_walk_back(&walk));
  question_walk_reply(&walk, 1);
  ASSERT_SAME(choices_of(&walk, source), "[0 (leaves 4)][1 (leaves 2)]");
  cr_expect_eq(question_walk_test_to_avoid(&walk).length, 5);
  cr_assert(question_walk_answer(&arena, &walk, &answer));
  ASSERT_SAME(added(source, &answer, 1), "expect b/0 a/0 b/0 a/1\n");
  Answers none = question_walk_none_of_these(&arena, &walk);
  ASSERT_SAME(added(source, none.items, none.count),
              "expect b/0 a/0 b/0 a/1\nreject b/0 a/0 b/0 a/1 a/0\nreject b/0 a/0 b/0 a/1 a/1\n");
}

static const char *title_of(const char *text, size_t option) {
  const Source *source = read_valid(text);
  Question question = question_of(source);
  return actions_answering(&arena, source, &question, true).items[option].title;
}

#define LONG_NAME "ClientKeyExchange+ChangeCipherSpec+Finished"

Test(policy, titles_shrink_as_names_grow) {
  ASSERT_SAME(title_of(FIGURE_1 "test b a b a a b", 1), "Expect b a b a/1 a/0 b (leaves 4)");
  ASSERT_SAME(title_of("p -> p : " LONG_NAME " / 0\np -> p : a / 0 | 1\n"
                       "test " LONG_NAME " a " LONG_NAME " a",
                       1),
              "Expect step 2: a/1, step 4: a/1 (leaves 1)");
  ASSERT_SAME(title_of("p -> p : a / 0 | " LONG_NAME "\ntest a a a", 1),
              "Expect step 1: a/" LONG_NAME " (leaves 1)");
}

#define ALERT "Alert Fatal (Unexpected message)"

Test(policy, titles_cut_long_outputs_only_where_no_other_output_starts_alike) {
  const char *text = "p -> p : a / \"" ALERT " & ConnectionClosed\" | -\n"
                     "p -> p : b / \"Alert Fatal (Handshake failure) & ConnectionClosed\" | -\n"
                     "test a b\n";
  ASSERT_SAME(title_of(text, 1), "Expect step 1: a/\"Alert Fatal (Unexpected\"…, "
                                 "step 2: b/\"Alert Fatal (Handshake\"… (leaves 1)");
  ASSERT_SAME(title_of(arena_format(&arena, "%sp -> p : c / \"" ALERT " & Empty\"", text), 0),
              "Expect step 1: a/\"" ALERT " & ConnectionClosed\", step 2: b/- (leaves 1)");
}

Test(policy, offers_at_most_32_actions) {
  const Source *source = read_valid("p -> p : a, b, c / 0 | 1 | 2 | 3\ntest a b c");
  Question question = question_of(source);
  cr_expect_eq(question.options.count, 64);
  cr_expect_eq(actions_answering(&arena, source, &question, true).count, 32);
}

// The text with the answer `input/output`, or the error.
static const char *answered(const char *text, const char *input, Text output) {
  Edits edits = {0};
  Text name = text_of(input);
  const char *error =
      answer_edits_named(&arena, read_valid(text), NULL,
                         &(NamedAnswer){ANSWER_REJECT, &name, &output, 1, {0}, false}, 1, &edits);
  return error ? error : edits_apply(&arena, text_of(text), &edits).bytes;
}

Test(policy, an_answer_only_adds_a_line) {
  ASSERT_SAME(answered("p->p:a/0\r\n# é", "a", text_of("x y")),
              "p->p:a/0\r\n# é\r\nreject a/\"x y\"\r\n");
  ASSERT_SAME(answered("p->p:a/0\r", "a", (Text){0}), "p->p:a/0\rreject a/?\r");
  ASSERT_SAME(answered("p->p:a,b/0", "z", text_of("0")),
              "Unknown input `z`. The model has `a` and `b`.");
  ASSERT_SAME(answered("outputs grant\np->p:a/?", "a", text_of("grunt")),
              "Unknown output `grunt`. Did you mean `grant`?");
  cr_expect(strstr(answered("p->p:a/0", "a", text_of("")), "not a name"));
  cr_expect(strstr(answered("p->p:a/0", "a", BYTES("a\0")), "not a name"));
}

static const char *hire(const char *truth, const Source *source, MachineExpert *expert) {
  return expert_from_machine(&arena, read_valid(truth), &source->named, (Effort){0}, expert);
}

Test(policy, a_machine_answers_by_the_text_of_names) {
  const Source *source = read_valid("p -> p : a, b / x | y\ntest a b a");
  MachineExpert hired;
  cr_assert_null(hire("s -> s : c / y\ns -> t : b / new\ns -> s : a / x", source, &hired));
  NextQuestion next = {.question = question_of(source)};
  uint32_t outputs[3];
  cr_assert(hired.expert.respond(hired.expert.context, &next, outputs));
  Buffer text = {.arena = &arena};
  show_steps(&text, &hired.names, next.question.test, outputs);
  ASSERT_SAME(buffer_text(&text).bytes, "a/x b/new a/-");
  cr_expect_eq(names_find(&source->named.names.outputs, text_of("new")), NONE);
  cr_expect_null(hired.warning);

  cr_assert_null(hire("s -> t : a / x\nt -> s : a / y", source, &hired));
  cr_expect(strstr(hired.warning, "lacks the input b, so"));
  cr_assert(hired.expert.respond(hired.expert.context, &next, outputs));
  text = (Buffer){.arena = &arena};
  show_steps(&text, &hired.names, next.question.test, outputs);
  ASSERT_SAME(buffer_text(&text).bytes, "a/x b/- a/y");

  cr_expect(strstr(hire("s -> s : a, b / x | y", source, &hired), "deterministic"));
  cr_expect(strstr(hire("s -> s : a, b / x\nexpect a/y", source, &hired), "contradict"));
}

Test(policy, there_is_an_oracle_only_when_resolved) {
  NamedModel oracle;
  cr_expect_eq(questions_oracle(&arena, read_valid(FIGURE_1), (Effort){0}, (Setting){0}, &oracle),
               STATUS_OPEN);
  const Source *source = read_valid("p -> p : a / 0 | 1\nexpect a/1");
  cr_assert_eq(questions_oracle(&arena, source, (Effort){0}, (Setting){0}, &oracle),
               STATUS_RESOLVED);
  Buffer text = {.arena = &arena};
  print_model(&text, &oracle);
  ASSERT_SAME(buffer_text(&text).bytes,
              "states p\ninputs a\noutputs 0 1\ninitial p\n\np -> p : a / 1\n");
}
