"""Confirming: answers that stand alone, cross-checks, and experts that slip."""
import shlex
import sys

from commands import CommandTest
from lsp_client import URI, Buffer, ServerTest

COINS = "p -> p : a, b, c / 0 | 1\n"
ONCE = COINS + "expect a/1 b/1\nexpect c/1\nexpect c/1 a/1\n"
# Answers 1 at every step, but starts the responses with these numbers with a wrong output.
FLAKY = """
import json, sys
for number, line in enumerate(sys.stdin):
    outputs = ["1" for _ in json.loads(line)["inputs"]]
    if str(number) in sys.argv[2:]:
        outputs[0] = sys.argv[1]
    print(json.dumps({"outputs": outputs}), flush=True)
"""


def lone_lines(diagnostics):
    return [each["range"]["start"]["line"] for each in diagnostics if each["code"] == "unconfirmed"]


class Commands(CommandTest):
    def mine(self, text, *slips, flags=(), code=0):
        self.write("m.nfsm", text)
        self.write("flaky.py", FLAKY)
        return self.json("mine", "m.nfsm", "--confirm", "--save", *flags, "--expert-command",
                         shlex.join([sys.executable, "flaky.py", *slips]), code=code)

    def assert_right_and_confirmed(self, result):
        self.assertEqual({each["output"] for each in result["machine"]["transitions"]}, {"1"})
        self.assertIs(result["confirmed"], True)
        self.nfsm("check", "--confirmed", "m.nfsm")

    def test_check_names_the_answers_that_stand_alone(self):
        self.write("m.nfsm", ONCE)
        result = self.json("check", "m.nfsm")
        self.assertEqual((result["confirmed"], lone_lines(result["diagnostics"])), (False, [1]))
        self.assertIn("not confirmed: 1 answer stands alone",
                      self.nfsm("check", "--confirmed", "m.nfsm", code=1).stdout)
        self.write("m.nfsm", ONCE + "reject b/0\n")
        self.assertIn("; confirmed", self.nfsm("check", "--confirmed", "m.nfsm").stdout)
        self.write("m.nfsm", COINS)
        self.assertIs(self.json("check", "--confirmed", "m.nfsm", code=1)["confirmed"], False)

    def test_a_slip_is_corrected_wherever_it_comes(self):
        for wrong in "0", "unheard_of":
            for number in "0", "1":
                for strategy in "best", "stepwise":
                    with self.subTest(wrong=wrong, number=number, strategy=strategy):
                        result = self.mine(COINS, wrong, number, flags=["--strategy", strategy])
                        self.assert_right_and_confirmed(result)
                        self.assertEqual(len(result["corrections"]), 1)
                        self.assertNotIn("/" + wrong, self.read("m.nfsm"))

    def test_a_wrong_line_is_replaced_in_its_place(self):
        for wrong in "expect b/0", "reject b/1":
            for clash in "", "expect b/1\n":
                result = self.mine(f"{COINS}{wrong} # Monday\nexpect a/1\n{clash}")
                self.assert_right_and_confirmed(result)
                self.assertEqual(result["corrections"],
                                 [{"line": 2, "was": wrong, "now": "expect b/1"}])
                self.assertEqual(self.read("m.nfsm").splitlines()[1], "expect b/1 # Monday")

    def test_a_machine_corrects_the_file_and_says_so(self):
        self.write("m.nfsm", COINS + "expect b/0\n")
        self.write("truth.nfsm", "p -> p : a, b, c / 1\n")
        done = self.nfsm("mine", "m.nfsm", "--confirm", "--save", "--expert", "truth.nfsm")
        self.assertIn("Corrected the answer on line 2", done.stderr)
        self.assertNotIn("/0", self.read("m.nfsm"))

    def test_a_response_that_is_meant_is_still_implausible(self):
        result = self.mine(ONCE, "2", *map(str, range(20)), code=1)
        self.assertEqual((result["status"], result["machine"], result["confirmed"]),
                         ("conflict", None, False))
        self.assertEqual(result["implausible"]["outputs"][0], "2")
        self.assertEqual(self.read("m.nfsm"), ONCE)

    def test_skipped_cross_checks_leave_no_verdict(self):
        result = self.mine("p -> p : a / 0 | 1\nexpect a/1\nskip a\n", "0", code=3)
        self.assertIs(result["confirmed"], False)

    def test_stepwise_lengthens_the_last_line(self):
        self.write("m.nfsm", "p -> q : a / 1\nq -> r : a / 0 | 1\nr -> r : a / 0 | 1\n")
        self.write("truth.nfsm", "p -> p : a / 1\n")
        self.nfsm("mine", "m.nfsm", "--strategy", "stepwise", "--save", "--expert", "truth.nfsm")
        self.assertEqual(self.read("m.nfsm").splitlines()[3:], ["expect a/1 a/1 a/1"])


class Server(ServerTest):
    def test_idle_time_shows_the_answers_that_stand_alone(self):
        buffer = Buffer(self.start_initialized(), ONCE)
        self.assertEqual([buffer.news("nfsm/status")["confirmed"] for _ in range(2)], [None, False])
        published = [buffer.news("textDocument/publishDiagnostics") for _ in range(2)]
        # A slow analysis is published in two parts.
        if not lone_lines(published[-1]["diagnostics"]):
            published.append(buffer.news("textDocument/publishDiagnostics"))
        self.assertEqual(lone_lines(published[-1]["diagnostics"]), [1])

    def test_the_next_question_is_a_cross_check_only_if_asked(self):
        server = self.start_initialized()
        Buffer(server, ONCE)
        self.assertIsNone(server.result("nfsm/nextQuestion", uri=URI)["question"])
        question = server.result("nfsm/nextQuestion", uri=URI, confirm=True)["question"]
        self.assertEqual((question["inputs"], question["checks"]),
                         (["b"], [{"step": 1, "outputs": ["0", "1"]}]))
        self.assertEqual([each["count"] for each in question["options"]], [None, None])
        result = server.result("nfsm/nextQuestion", text=ONCE + "expect b/1\n", confirm=True)
        self.assertEqual((result["question"], result["confirmed"]), (None, True))
