"""nfsm/interview, and recording what it offers with nfsm/answer."""
import random

from lsp_client import ServerTest, example

PAPER = example("paper")
CARD = example("card-pin")
TEST_LINE = PAPER.splitlines().index("test b a b a a b")


class Interview(ServerTest):
    def setUp(self):
        self.server = self.start()

    def ask(self, text, **params):
        return self.server.result("nfsm/interview", text=text, **params)

    def record(self, text, answers, **params):
        return self.server.result("nfsm/answer", text=text, answers=answers, **params)["text"]

    def count(self, text):
        return self.server.result("nfsm/analyze", text=text)["count"]["value"]

    def walk(self, text, reply, index, said):
        """Checks a prompt and those below it. Returns the options that they lead to."""
        inputs, prompt = reply["question"]["inputs"], reply["prompts"][index]
        step = prompt["step"]
        fitting = [option["outputs"] for option in reply["question"]["options"]
                   if option["outputs"][:len(said)] == said]
        agreed = [column[0] if len(set(column)) == 1 else None for column in zip(*fitting)]
        self.assertEqual((prompt["outputs"], step), (agreed, agreed.index(None)))
        self.assertEqual(prompt["unknown"]["avoid"], inputs[:step + 1])
        self.assertEqual([answer["outputs"] for answer in prompt["unknown"]["answers"]],
                         [said] if said else [])
        self.assertEqual(self.count(self.record(text, prompt["none"])), "0")
        reached = []
        for choice in prompt["choices"]:
            outputs = [*agreed[:step], choice["output"]]
            answered = self.record(text, [{"inputs": inputs[:step + 1], "outputs": outputs}])
            self.assertEqual(choice["count"]["value"], self.count(answered))
            if "prompt" in choice:
                reached += self.walk(text, reply, choice["prompt"], outputs)
            else:
                option = reply["question"]["options"][choice["option"]]
                self.assertEqual(option["outputs"][:step + 1], outputs)
                reached.append(choice["option"])
        return reached

    def test_the_prompts_lead_to_each_option_once_and_count_what_is_left(self):
        for text, most in (PAPER, 8), (CARD, 2), (CARD, 30):
            reply = self.ask(text, maxOptions=most)
            question = self.server.result("nfsm/nextQuestion", text=text,
                                          maxOptions=most)["question"]
            self.assertEqual(reply["question"], question)
            self.assertEqual(self.walk(text, reply, 0, []), list(range(len(question["options"]))))

    def test_progress_runs_from_all_the_bits_to_none(self):
        self.assertEqual(self.ask(PAPER, maxOptions=2)["progress"],
                         {"bits": 3, "total": 3, "text": "at most 3 bits left, about 3 questions"})
        self.assertEqual(self.ask(PAPER + "expect b/0 a/0 a/1\n")["progress"]["bits"], 2)
        resolved = self.ask("initial s | t\ns, t -> s : a / 0\n")
        self.assertEqual(resolved["progress"], {"bits": 0, "total": 1, "text": "no questions left"})

    def test_each_state_without_a_question_says_why(self):
        for text, status, reason in (("s ->", "invalid", "has errors"),
                                     ("s -> s : a / 0", "resolved", "Nothing is left")):
            for params in {}, {"line": 0}:
                reply = self.ask(text, **params)
                self.assertEqual((reply["status"], reply["prompts"]), (status, []))
            self.assertIn(reason, self.ask(text)["reason"])
        conflict = self.ask("s -> s : a / 0\nexpect a/1\n")
        self.assertEqual((conflict["status"], conflict["reason"]), ("conflict", None))
        self.assertEqual(conflict["latest"], {"title": "Retract line 2: `expect a/1`",
                                              "retraction": {"text": "s -> s : a / 0\n"}})

    def test_avoided_tests_may_have_lost_their_inputs(self):
        reply = self.ask("s -> s : a / 0 | 1", avoid=[["gone"], ["a"]])
        self.assertEqual((reply["status"], reply["question"]), ("open", None))
        self.assertIn("could not answer", reply["reason"])

    def test_only_a_whole_answer_replaces_its_test_line(self):
        question = self.ask(PAPER, line=TEST_LINE)["question"]
        whole = {"inputs": question["inputs"], "outputs": list("000100")}
        self.assertEqual(self.record(PAPER, [whole], line=TEST_LINE),
                         PAPER.replace("test b a b a a b", "expect b/0 a/0 b/0 a/1 a/0 b/0"))
        for change in ({"verdict": "reject"}, {"inputs": list("aaaaaa")},
                       {"outputs": [None, *"00100"]}, {"inputs": ["b"], "outputs": ["0"]}):
            self.assertTrue(self.record(PAPER, [whole | change], line=TEST_LINE).startswith(PAPER))
        settled = self.ask(self.record(PAPER, [whole]), line=TEST_LINE)["settled"]
        self.assertEqual(settled, whole | {"verdict": "expect"})

    def test_a_line_with_nothing_to_ask_keeps_the_status_of_the_model(self):
        for line in 0, PAPER.splitlines().index("1 -> 1 : a / 0"), 10**6:
            reply = self.ask(PAPER, line=line)
            self.assertEqual((reply["status"], reply["question"]), ("open", None))
            self.assertIn("nothing to ask", reply["reason"])

    def test_an_answer_lengthens_the_last_line_only_when_asked(self):
        model = "p -> p : a, b / x | y\n"
        longer = [{"inputs": ["a", "b"], "outputs": ["x", "y"]}]
        self.assertEqual(self.record(model + "expect a/x # why\n", longer, continues=True),
                         model + "expect a/x b/y # why\n")
        for last, continues in ("expect a/x", False), ("expect a/y", True), ("reject a/x", True):
            self.assertEqual(self.record(f"{model}{last}\n", longer, continues=continues),
                             f"{model}{last}\nexpect a/x b/y\n")

    def test_bad_params_are_refused(self):
        good = {"inputs": ["a"], "outputs": ["0"]}
        for method, params in (("interview", {"line": -1}), ("interview", {"avoid": [1]}),
                               ("interview", {"state": "nonsense"}), ("interview", {"state": 1}),
                               ("interview", {"state": "", "name": 1}),
                               ("answer", {"continues": 1, **good}),
                               ("answer", {"answers": []}), ("answer", {"answers": [good, 1]}),
                               ("answer", {"answers": [good], **good}),
                               ("answer", {"line": "1", **good})):
            response = self.server.response(self.server.begin(f"nfsm/{method}", text=PAPER,
                                                              **params))
            self.assertEqual(response["error"]["code"], -32602, params)


class Screens(ServerTest):
    def setUp(self):
        self.server = self.start()

    def show(self, text, state="", **params):
        self.text, self.state = text, state
        self.screen = self.server.result("nfsm/interview", text=text, state=state,
                                         **params)["screen"]
        return self.screen

    def replies(self, kind):
        return [reply for reply in self.screen["replies"] if reply["kind"] == kind]

    def take(self, reply, **params):
        return self.show((reply["change"] or {"text": self.text})["text"], reply["state"], **params)

    def test_any_one_slip_is_caught(self):
        truth = example("card-pin.truth")

        def mine(slip):
            self.show(CARD, confirm=True)
            asked, notes = 0, ""
            while self.screen["kind"] == "prompt":
                right = self.server.result("nfsm/responses", text=truth,
                                           inputs=self.screen["inputs"])["options"][0]["outputs"]
                fitting = [reply for reply in self.replies("output")
                           if (reply["output"] == right[-1]) != (asked == slip)]
                if not fitting:
                    self.take(self.replies("none")[0])
                    fitting = self.show(self.text, self.state, name=right[-1])["replies"]
                notes += self.take(fitting[0], confirm=True)["note"] or ""
                asked += 1
            self.assertEqual(self.screen["heading"], "Confirmed")
            return asked, notes, self.server.result("nfsm/suite", text=self.text)["suite"]

        asked, notes, suite = mine(None)
        self.assertEqual(notes, "")
        for slip in range(asked):
            _, notes, mended = mine(slip)
            self.assertIn("was wrong, and is replaced", notes)
            self.assertEqual(mended, suite)

    def test_a_cross_check_looks_the_same_whatever_is_expected(self):
        shown = []
        for output in "xy":
            screen = self.show(f"p -> p : a / x | y\nexpect a/{output}\n", confirm=True)
            shown.append({**screen, "replies": [(reply["title"], reply["count"])
                                                for reply in screen["replies"]]})
        self.assertEqual(shown[0], shown[1])
        self.assertEqual(shown[0]["kind"], "prompt")

    def test_undoing_any_replies_restores_each_text_before(self):
        rng = random.Random(1)
        for text in PAPER, CARD, PAPER.rstrip().replace("\n", "\r\n"):
            for strategy in "stepwise", "best":
                before = []
                self.show(text, strategy=strategy)
                for _ in range(12):
                    replies = [reply for reply in self.screen["replies"] if reply["kind"] != "undo"]
                    if not replies:
                        break
                    reply = rng.choice(replies)
                    if reply["kind"] not in ("none", "back", "dispute"):
                        before.append(self.text)
                    self.take(reply, strategy=strategy)
                if self.replies("back"):
                    self.take(self.replies("back")[0])
                while before:
                    self.take(self.replies("undo")[0], strategy=strategy)
                    self.assertEqual(self.text, before.pop())
                self.assertEqual(self.replies("undo"), [])

    def test_a_typed_output_is_declared(self):
        self.show("p -> p : a / x | y\noutputs x y")
        self.take(self.replies("none")[0])
        self.take(self.show(self.text, self.state, name="z")["replies"][0])
        self.assertEqual(self.text, "p -> p : a / x | y\noutputs x y z\nexpect a/z\n")
        self.assertEqual(self.screen["kind"], "conflict")

    def test_a_scenario_keeps_its_setting(self):
        model = "option fast = yes | no\np -> p : a [fast] / x | y\np -> p : a [else] / z\n"
        self.assertEqual(self.show(model)["given"], {"fast": "yes"})
        self.take(self.replies("output")[0], confirm=True)
        self.take(self.replies("output")[0], confirm=True)
        self.assertEqual(self.text, model + "expect [fast] a/x\n" * 2)
        self.assertEqual(self.screen["heading"], "Confirmed")
