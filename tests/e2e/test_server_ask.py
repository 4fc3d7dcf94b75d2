"""The command nfsm.ask."""
from lsp_client import URI, Buffer, ServerTest, example, span

PROMPT, APPLY, SHOW = "window/showMessageRequest", "workspace/applyEdit", "window/showMessage"
TWO_DOUBTS = "s -> s : a / no | yes\ns -> s : b / no | yes\ns -> s : c / ok\ntest c a c b\n"


def titles(prompt):
    return [action["title"].partition(" (")[0] for action in prompt["params"]["actions"]]


class Ask(ServerTest):
    def ask(self, text, *more, settings=None):
        self.server = self.start_initialized(settings=settings)
        self.buffer = Buffer(self.server, text)
        return self.ask_again(*more)

    def ask_again(self, *more):
        self.server.result("workspace/executeCommand", command="nfsm.ask", arguments=[URI, *more])
        return self.next()

    def next(self):
        return self.server.expect(PROMPT, APPLY, SHOW)

    def pick(self, prompt, title):
        self.server.respond(prompt, prompt["params"]["actions"][titles(prompt).index(title)])
        return self.next()

    def accept(self, request, change_first=True):
        self.assertEqual(request["method"], APPLY)
        steps = [lambda: self.buffer.apply(request["params"]["edit"]),
                 lambda: self.server.respond(request, {"applied": True})]
        for step in steps if change_first else reversed(steps):
            step()
        return self.next()

    def assert_silent(self):
        self.server.result("nfsm/nextQuestion", uri=URI)
        self.server.finish()
        self.assertEqual([message for message in self.server.backlog
                          if message.get("method") in (PROMPT, APPLY, SHOW)], [])

    def test_a_change_of_settings_loses_no_answer_and_repeats_no_question(self):
        prompt = self.ask("s -> s : a / no | yes\n")
        self.server.notify("workspace/didChangeConfiguration", settings={"maxOptions": 2})
        request = self.pick(prompt, "yes")
        self.assertEqual(request["method"], APPLY)
        self.server.respond(request, {"applied": True})
        self.server.notify("workspace/didChangeConfiguration", settings={"maxOptions": 4})
        self.server.result("nfsm/nextQuestion", uri=URI)
        self.buffer.apply(request["params"]["edit"])
        self.assertEqual(titles(self.next()), ["Cross-check", "Finish", "Undo"])

    def test_stops_only_at_steps_in_doubt_and_can_go_back(self):
        first = self.ask(TWO_DOUBTS)
        self.assertEqual(titles(first), ["no", "yes", "I don't know", "None of these"])
        second = self.answer(first, "no")
        self.assertIn("c/ok a/no c/ok", second["params"]["message"])
        again = self.answer(second, "Undo")
        self.assertEqual((again["params"], self.buffer.text), (first["params"], TWO_DOUBTS))
        end = self.answer(again, "yes", "no", "Finish")
        self.assertEqual(self.buffer.text, TWO_DOUBTS + "expect c/ok a/yes c/ok b/no\n")
        self.assertIn("resolved", end["params"]["message"])

    def test_a_slip_is_caught_by_cross_checking(self):
        end = self.answer(self.ask("s -> s : a / no | yes\n"), "no", "Cross-check", *["yes"] * 3)
        self.assertIn("Line 2 was wrong", end["params"]["message"])
        self.assertIn("It is confirmed", end["params"]["message"])
        self.assertEqual(self.buffer.text, "s -> s : a / no | yes\n" + "expect a/yes\n" * 2)

    def test_the_setting_cross_checks_without_an_offer(self):
        check = self.answer(self.ask("s -> s : a / no | yes\n", settings={"confirm": True}), "no")
        self.assertIn("a cross-check", check["params"]["message"])

    def test_an_output_is_never_taken_for_another_reply(self):
        text = "s -> s : a / Undo | yes\n"
        check = self.answer(self.ask(text, settings={"confirm": True}), "yes")
        self.server.respond(check, check["params"]["actions"][-1])
        self.accept(self.next())
        self.assertEqual(self.buffer.text, text)

    def test_goes_on_until_resolved_whichever_way_the_client_confirms(self):
        for change_first in True, False:
            message, answers = self.ask(example("card-pin")), 0
            while message["method"] != SHOW:
                if message["method"] == PROMPT:
                    message = self.pick(message, titles(message)[0])
                else:
                    message, answers = self.accept(message, change_first), answers + 1
            self.assertGreater(answers, 1)
            self.assertEqual(self.buffer.status()["status"], "resolved")

    def test_not_knowing_keeps_what_was_said_and_asks_something_else(self):
        second = self.answer(self.ask(TWO_DOUBTS), "yes")
        other = self.answer(second, "I don't know")
        self.assertIn("expect c/ok a/yes\nskip c a c b\n", self.buffer.text)
        self.assertEqual(other["method"], PROMPT)
        self.assertNotEqual(other["params"]["message"], second["params"]["message"])

    def answer(self, prompt, *picks):
        for title in picks:
            prompt = self.pick(prompt, title)
            if prompt["method"] == APPLY:
                prompt = self.accept(prompt)
        return prompt

    def test_none_of_these_takes_the_real_output_and_offers_the_repair(self):
        first = self.ask("é -> é : a / non | oui\r\né -> é : b / sûr\r\ntest a\r\n")
        others = self.pick(first, "None of these")
        self.assertEqual(titles(others), ["sûr", "-", "I can't say", "Go back"])
        self.assertEqual(self.pick(others, "Go back")["params"], first["params"])
        ways = self.answer(self.ask_again(), "None of these", "sûr")
        self.assertEqual(titles(ways), ["Add `é -> é : a / sûr`", "Retract line 4: `expect a/sûr`",
                                        "Ask the clashing answers again", "Take the answer back"])
        end = self.accept(self.pick(ways, titles(ways)[0]))
        self.assertIn("resolved", end["params"]["message"])
        self.assertEqual(self.buffer.text, "é -> é : a / non | oui\r\né -> é : a / sûr\r\n"
                                           "é -> é : b / sûr\r\ntest a\r\nexpect a/sûr\r\n")

    def test_none_of_these_can_be_taken_back(self):
        first = self.ask(TWO_DOUBTS.rstrip())
        ways = self.answer(first, "None of these", "I can't say")
        self.assertEqual(self.buffer.status()["status"], "conflict")
        again = self.accept(self.pick(ways, "Take the answer back"))
        self.assertEqual(self.buffer.text, TWO_DOUBTS.rstrip())
        self.assertEqual(again["params"], first["params"])

    def test_an_old_conflict_offers_to_retract(self):
        ways = self.ask("é -> é : a / 0 | 1\nexpect a/0\nexpect a/1\n")
        self.assertIn("No added transition can help", ways["params"]["message"])
        self.accept(self.pick(ways, "Retract line 2: `expect a/0`"))
        self.assertEqual(self.buffer.text, "é -> é : a / 0 | 1\nexpect a/1\n")

    def test_the_answer_replaces_the_test_that_was_asked(self):
        model = "é -> é : a, ç / 0 | 1\r\ntest a\r\n"
        end = self.answer(self.ask(model + "  test ç ç # why\r\n", {"line": 2}), "1")
        self.assertEqual(self.buffer.text, model + "  expect ç/1 ç/? # why\r\n")
        self.assertEqual(end["params"]["message"], "The test is answered.")

    def test_a_test_with_too_many_responses_is_asked_a_prefix_at_a_time(self):
        model = "é -> é : a, b / 0 | 1\n"
        first = self.ask(model + "test a b a # why\n", {"line": 1}, settings={"maxOptions": 2})
        request = self.pick(self.accept(self.pick(first, "1")), "0")
        self.buffer.apply(request["params"]["edit"])
        self.assertEqual(self.buffer.text, model + "expect a/1 b/0 a/? # why\n")

    def test_a_transition_is_asked_about_until_it_is_settled(self):
        prompt = self.ask("é -> é : a / 0 | 1\r\né -> é : ç / 0 | 1\r\ntest a\r\n", {"line": 1})
        end = self.accept(self.pick(prompt, "1"))
        self.assertTrue(self.buffer.text.endswith("test a\r\nexpect ç/1\r\n"))
        self.assertIn("no pair of this line is in doubt", end["params"]["message"])

    def test_a_client_that_shows_lines_gets_the_steps_as_a_table(self):
        self.server = self.start_initialized({"workspace": {"applyEdit": True},
                                              "experimental": {"multilineMessages": True}})
        Buffer(self.server, "s -> s : 開始 / ok\ns -> s : a / no | yes\ntest 開始 a 開始\n")
        self.assertEqual(self.ask_again()["params"]["message"],
                         "Question 1 (0 of 1 doubt settled, about 1 prompt left).\nLine 2\n"
                         "  開始 / ok\n  a    / ?\nWhat is the output for a? (in state s)")

    def test_the_first_code_action_on_an_uncertain_line_is_about_that_line(self):
        self.server = self.start_initialized()
        Buffer(self.server, TWO_DOUBTS)
        for line in 0, 1:
            actions = self.server.result("textDocument/codeAction", textDocument={"uri": URI},
                                         range=span(line, 0, 0), context={"diagnostics": []})
            self.assertEqual(actions[0]["command"]["arguments"], [URI, {"line": line}])

    def test_running_the_status_lens_does_nothing(self):
        self.server = self.start_initialized()
        Buffer(self.server, TWO_DOUBTS)
        lens = self.server.result("textDocument/codeLens", textDocument={"uri": URI})[0]
        self.assertIsNone(self.server.result("workspace/executeCommand", **lens["command"]))
        self.assert_silent()

    def test_a_line_with_nothing_to_ask_says_why(self):
        self.ask("é -> é : a / 0 | 1\né -> é : b / 0\n\ntest b\nq -> q : a, b / 0 | 1\n")
        for line, words in [(1, "no pair"), (2, "Choose a `test`"), (3, "responds b/0"),
                            (4, "No test was found"), (99, "Choose a `test`")]:
            self.assertIn(words, self.ask_again({"line": line})["params"]["message"])
        for wrong in {"line": -1}, {"line": "1"}, 1:
            self.assertEqual(self.server.error("workspace/executeCommand", command="nfsm.ask",
                                               arguments=[URI, wrong])["code"], -32602)

    def test_a_stale_question_is_asked_anew_and_never_applied(self):
        prompt = self.ask("s -> s : a / no | yes\n")
        self.buffer.edit((span(0, 13, 15), "maybe"))
        self.assertIn("not recorded", self.pick(prompt, "no")["params"]["message"])
        self.assertEqual(titles(self.next())[:2], ["maybe", "yes"])

    def test_dismissing_ends_it(self):
        prompt = self.ask(TWO_DOUBTS)
        self.server.respond(prompt, None)
        self.assert_silent()

    def test_asking_again_voids_the_earlier_prompt(self):
        earlier = self.ask(TWO_DOUBTS)
        self.assertEqual(self.ask_again()["params"], earlier["params"])
        self.server.respond(earlier, earlier["params"]["actions"][0])
        self.assert_silent()

    def test_a_refused_edit_is_reported(self):
        request = self.pick(self.ask("s -> s : a / no | yes\n"), "no")
        self.server.respond(request, {"applied": False})
        self.assertIn("not recorded", self.next()["params"]["message"])
        self.assert_silent()

    def test_names_do_not_become_links(self):
        prompt = self.ask('s -> s : "[a](command:x)" / "[b](file:y)" | "[b] (file:y)"\n')
        self.assertNotIn("](", str(prompt["params"]))
        self.server.respond(prompt, prompt["params"]["actions"][1])
        self.accept(self.next())
        self.assertIn('expect "[a](command:x)"/"[b] (file:y)"', self.buffer.text)
