"""What `judge` works out for itself: a table's columns, the setting, and the lines covered."""
import itertools
import random

from lsp_client import ServerTest
from test_judge import MODEL, JudgeTest

DOOR = """\
shut -> open : push / creak
shut -> shut : pull / -
open -> open : push / -
open -> shut : pull / click
"""
OPTIONS = """\
option x = no | yes
option y = no | yes
p -> p : a [x] / 1
p -> p : a [not x] / 0
p -> p : b [y] / 1
p -> p : b [not y] / 0
"""


class Tables(JudgeTest):
    def check(self, table, code, said=""):
        self.write("door.nfsm", DOOR)
        self.write("t.csv", table)
        done = self.nfsm("judge", "door.nfsm", "t.csv", code=code)
        self.assertIn(said, done.stderr)
        return done

    def test_headings_that_name_the_trace(self):
        for heading in "Test No.", "test_case_id", "TC #", "Run number", "Scenario name":
            with self.subTest(heading):
                self.check(f"{heading},input,output\n1,push,creak\n2,pull,click\n", 1)
                self.check(f"id,{heading},input,output\n1,a,push,creak\n2,a,pull,click\n", 0,
                           "Ignored: `id`")

    def test_an_id_numbers_the_rows_or_names_the_traces(self):
        head = "id,input,output\n"
        self.check(head + "1,push,creak\n2,push,creak\n", 1, "`id` is read as a row number")
        self.check(head + "1,push,creak\n2,push,creak\n2,pull,click\n", 0, "`id` is read as the")
        self.check(head + "x,push,creak\ny,pull,click\n", 1, "`id` is read as the name")
        many = head + "".join(f"{row},pull,-\n" for row in range(1500))
        self.assertEqual(self.check(many, 0).stdout, "1 trace: 1 pass, 0 fail\n")
        self.check(many + "1499,pull,-\n", 2, "`id` has numbered the rows so far")

    def test_what_happened_is_judged(self):
        for wish, fact in itertools.product(["Response", "Expected", "Output (expected)"],
                                            ["Actual result", "Output (actual)", "observed"]):
            with self.subTest(wish=wish, fact=fact):
                self.check(f"input,{wish},{fact}\npush,creak,bang\n", 1, f"Ignored: `{wish}`")

    def test_steps_must_be_in_order(self):
        head = "trace,Step No.,input,output\n"
        self.check(head + "t,2,push,creak\nt,1,pull,click\n", 2, "`Step No.` is out of order")
        self.check(head + "t,Step 10,push,creak\nt,Step 9,pull,click\n", 2, "9 follows 10")
        self.check("step,input,output\n1,push,creak\n1,pull,click\n", 2, "name each trace")
        self.check(head + "t,1,push,creak\nt,3,pull,click\n", 0, "skips a number")
        self.check(head + "t,open it,push,creak\n", 0, "holds no whole number")
        done = self.check(head + "t,1,push,creak\nt,2,pull,click\nu,1,pull,-\n", 0)
        self.assertEqual(done.stderr, "Covered 3 of the model's 4 lines. Not covered: 3.\n")

    def test_an_unknown_column_is_named(self):
        self.check("Versuch,input,output\n1,push,creak\n2,pull,click\n", 0,
                   "Ignored: `Versuch`. The outputs are read from `output`. No column names")

    def test_a_second_header_may_not_move_the_columns(self):
        self.check("trace,input,output,note\nt,push,creak\ntrace,input,note,output\n"
                   "u,push,creak,bang\n", 2, "other columns")


class Settings(JudgeTest):
    def run_on(self, traces, *words, code, model=OPTIONS):
        self.write("m.nfsm", model)
        return self.nfsm("judge", "m.nfsm", "-", *words, typed=traces, code=code)

    def test_the_setting_is_found_and_named(self):
        self.assertIn("fit the setting `x and not y`.\n", self.run_on("a/1\nb/0\n", code=0).stderr)
        self.assertIn("1 other does as well", self.run_on("a/1\n", code=0).stderr)
        self.run_on("a/1\n", "--set", "x=no", code=1)
        self.run_on("expect [not x] a/0\nexpect a/1\n", code=0)
        self.assertIn("`x and y`, in which 1 of the traces fails",
                      self.run_on("a/0\na/1 b/1\na/1\n", code=1).stderr)

    def test_as_many_traces_fail_as_in_the_best_setting(self):
        self.write("m.nfsm", OPTIONS)
        for seed in range(30):
            chance = random.Random(seed)
            traces = [[(chance.choice("ab"), chance.choice("0111"))
                       for _ in range(chance.randint(1, 3))] for _ in range(chance.randint(1, 6))]
            fewest = min(sum(any(gives[name] != output for name, output in trace)
                             for trace in traces)
                         for gives in ({"a": x, "b": y} for x in "01" for y in "01"))
            typed = "".join(" ".join(map("/".join, trace)) + "\n" for trace in traces)
            verdicts = self.verdicts("-", typed=typed, code=int(fewest > 0))
            self.assertEqual(verdicts.count("fail"), fewest, f"seed {seed}")

    def test_passes_in_different_settings_do_not_add_up(self):
        model = ("option x = no | yes\np -> p : a [x] / 0 | 1\np -> p : a [not x] / 0\n"
                 "p -> p : b [x] / 0\np -> p : b [not x] / 0 | 1\n")
        self.run_on("a/0\n", code=0, model=model)
        self.run_on("b/0\n", code=0, model=model)
        self.run_on("a/0\nb/0\n", code=3, model=model)
        model = model.replace("[not x] / 0 | 1", "[not x] / 1")
        done = self.run_on("a/0\nb/0\n", code=3, model=model)
        self.assertIn(":2: inconclusive: It passes only in settings that", done.stdout)

    def test_coverage_goes_to_standard_error(self):
        self.assertIn("Covered 1 of the model's 2 lines. Not covered: 6.",
                      self.run_on("a/1\n", "--json", code=0).stderr)


class Coverage(ServerTest):
    def test_only_what_is_proved_to_be_taken_counts(self):
        server = self.start()
        fork = "p -> q : a / 0\np -> r : a / 0\nq -> q : a / 1\nr -> r : a / 2\n"
        for text, traces, covered, uncovered in [
            (MODEL, "a/0 a/1", 2, [2, 4]),
            (MODEL, "a/1 b/?", 0, [1, 2, 3, 4]),
            (fork, "a/0 a/?", 0, [1, 2, 3, 4]),
            (fork, "a/0 a/2", 1, [1, 2, 3]),
            (fork + "expect a/0 a/1\n", "a/0", 1, [3]),
        ]:
            with self.subTest(text=text, traces=traces):
                result = server.result("nfsm/judge", text=text, traces=traces)
                self.assertEqual(result["coverage"], {
                    "covered": covered, "total": covered + len(uncovered), "uncovered": uncovered})

    def test_the_result_has_the_setting_and_the_notes(self):
        result = self.start().result("nfsm/judge", text=OPTIONS,
                                     traces="input,output,who\na,1,me\nb,0,me\n")
        self.assertEqual(result["given"], {"x": "yes", "y": "no"})
        self.assertIn("`who`", result["notes"][0]["message"])
