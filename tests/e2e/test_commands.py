"""The commands that need no person: check, responses, mine --expert, adequacy and reduce."""
import json
import re
import shlex

from commands import ROOT, CommandTest

CONFLICT = "p -> p : a / 0 | 1\nexpect a/0\nexpect a/1\n"
INVALID = "p -> p : a / 0\np -> : b / 0\n"


def equivalent(left, right):
    """Whether two deterministic JSON machines respond alike to every test."""
    one, other = ({(t["source"], t["input"]): t for t in machine["transitions"]}
                  for machine in (left, right))
    reached = [(left["initial"], right["initial"])]
    for here, there in reached:
        for symbol in left["inputs"]:
            step, twin = one[here, symbol], other[there, symbol]
            if step["output"] != twin["output"]:
                return False
            if (step["target"], twin["target"]) not in reached:
                reached.append((step["target"], twin["target"]))
    return True


class Check(CommandTest):
    def test_an_open_model_passes_unless_it_must_be_resolved(self):
        shown = self.nfsm("check", "paper.nfsm").stdout
        self.assertEqual(shown.count("[uncertain]"), 3)
        self.assertIn("paper.nfsm: 8 candidates, open", shown)
        self.nfsm("check", "--resolved", "paper.nfsm", code=1)
        self.nfsm("check", "--resolved", "paper.truth.nfsm")

    def test_an_error_has_its_place_and_an_excerpt(self):
        self.assertRegex(self.nfsm("check", "-", typed=INVALID, code=1).stdout,
                         r"^<stdin>:2:6: error: .*\[syntax\]\n    p -> : b / 0\n {9}\^\n")

    def test_every_file_gets_a_line_and_the_worst_decides(self):
        self.write("conflict.nfsm", CONFLICT)
        done = self.nfsm("check", "--json", "conflict.nfsm", "gone.nfsm", "paper.nfsm", code=2)
        lines = [json.loads(line) for line in done.stdout.splitlines()]
        self.assertEqual([(line["file"], line["status"], line["count"]["value"]) for line in lines],
                         [("conflict.nfsm", "conflict", "0"), ("paper.nfsm", "open", "8")])

    def test_the_examples_have_no_warnings(self):
        shown = self.nfsm("check", *self.folder.glob("*.nfsm")).stdout
        self.assertNotIn("warning", shown)


class Responses(CommandTest):
    def test_the_partition_of_the_paper(self):
        options = self.json("responses", "paper.nfsm", *"babaab")["options"]
        self.assertEqual({"".join(o["outputs"]): o["count"]["value"] for o in options},
                         {"000100": "4", "000110": "2", "000000": "2"})
        self.assertIn("b/0 a/0 b/0 a/1 a/0 b/0  # 4 candidates\n",
                      self.nfsm("responses", "paper.nfsm", *"babaab").stdout)

    def test_a_cut_list_says_so(self):
        self.assertTrue(self.json("responses", "paper.nfsm", *"babaab", "--limit=2")["truncated"])
        self.assertIn("--limit", self.nfsm("responses", "paper.nfsm", *"baba", "--limit=1").stderr)

    def test_an_input_may_start_with_a_dash(self):
        shown = self.nfsm("responses", "-", "--", "-x", typed="p -> p : -x / 0\n").stdout
        self.assertIn("-x/0", shown)


class MineWithMachine(CommandTest):
    def test_each_example_is_mined_back_to_its_truth(self):
        for name in "paper", "card-pin", "handshake":
            model, truth = f"{name}.nfsm", f"{name}.truth.nfsm"
            wanted = self.json("mine", truth, "--expert", truth)["machine"]
            before = self.read(model)
            for strategy in "best", "paper":
                with self.subTest(name=name, strategy=strategy):
                    mined = self.json("mine", model, "--expert", truth, "--strategy", strategy)
                    self.assertEqual(mined["status"], "resolved")
                    self.assertGreaterEqual(len(mined["questions"]), 2)
                    self.assertTrue(equivalent(mined["machine"], wanted))
                    self.assertEqual(self.read(model), before)

    def test_each_question_is_followed_by_the_count_that_its_answer_leaves(self):
        model = self.read("paper.nfsm")
        log = self.nfsm("mine", "paper.nfsm", "--expert", "paper.truth.nfsm", "--max-options", "2")
        exchanges = re.findall(r"\d\. (.*)\n.* leaves (\d+) candidate", log.stderr)
        self.assertGreaterEqual(len(exchanges), 2)
        for steps, left in exchanges:
            model += f"expect {steps}\n"
            self.assertIn(f" {left} candidate", self.nfsm("check", "-", typed=model).stdout)

    def test_the_readme_starts_with_questions_a_falling_count_and_the_oracle(self):
        readme = (ROOT / "README.md").read_text(encoding="utf-8")
        words = shlex.split(re.search(r"^\./run (.*)", readme, re.MULTILINE)[1])
        done = self.nfsm(*(word.removeprefix("examples/") for word in words))
        counts = [int(n.replace(",", "")) for n in re.findall(r"([\d,]+) candidate", done.stderr)]
        self.assertEqual(counts, [64, 8, 1])
        self.assertEqual(counts, sorted(set(counts), reverse=True))
        self.nfsm("check", "--resolved", "-", typed=done.stdout)

    def test_save_and_output(self):
        mined = self.json("mine", "card-pin.nfsm", "--expert", "card-pin.truth.nfsm", "--save",
                          "-o", "oracle.json", "--max-options", "3", "--seed", "7")
        self.assertEqual(self.read("card-pin.nfsm").count("\nexpect "), len(mined["questions"]))
        self.assertLessEqual(max(q["optionCount"] for q in mined["questions"]), 3)
        self.assertEqual(json.loads(self.read("oracle.json")), mined["machine"])
        self.nfsm("check", "--resolved", "card-pin.nfsm")

    def test_the_oracle_never_overwrites_an_input(self):
        for name in "paper.nfsm", "paper.truth.nfsm":
            before = self.read(name)
            self.nfsm("mine", "paper.nfsm", "--expert", "paper.truth.nfsm", "-o", name, code=2)
            self.assertEqual(self.read(name), before)

    def test_an_implausible_response_is_shown_and_not_saved(self):
        self.write("m.nfsm", "p -> p : a / 0 | 1\n")
        self.write("truth.nfsm", "p -> p : a / other\n")
        done = self.nfsm("mine", "m.nfsm", "--expert", "truth.nfsm", "--save", "--json", code=1)
        self.assertIn("a/other", done.stderr)
        self.assertEqual(json.loads(done.stdout)["implausible"]["outputs"][0], "other")
        self.assertNotIn("expect", self.read("m.nfsm"))

    def test_an_uncertain_expert_is_refused(self):
        self.nfsm("mine", "paper.nfsm", "--expert", "paper.nfsm", code=2)


class Adequacy(CommandTest):
    def test_adding_each_missing_test_makes_the_tests_adequate(self):
        words = "adequacy", "paper.nfsm", "--expert", "paper.truth.nfsm"
        verdict = self.json(*words, code=1)
        self.assertEqual((verdict["adequate"], verdict["count"]["value"]), (False, "4"))
        self.assertEqual(sum(int(o["count"]["value"]) for o in verdict["question"]["options"]), 4)
        self.assertRegex(self.nfsm(*words, code=1).stdout, r"Not adequate.*\ntest b a ")
        self.write("paper.nfsm", self.read("paper.nfsm") + "test b a a\ntest b a b a a a\n"
                   "test b a b a b a a\ntest b a b a a b a b a\n")
        verdict = self.json(*words)
        self.assertEqual((verdict["adequate"], verdict["question"]), (True, None))


class Reduce(CommandTest):
    def test_only_the_ruled_out_transition_goes(self):
        self.write("m.nfsm", self.read("paper.nfsm") + "expect b/0 a/0 b/0 a/1 a/0 b/0\n")
        reduced = self.nfsm("reduce", "m.nfsm").stdout
        left = self.read("m.nfsm").replace("3 -> 3 | 4 :", "3 -> 4 :")
        self.assertEqual(reduced, self.nfsm("fmt", "-", typed=left).stdout)
        self.nfsm("reduce", "m.nfsm", "-o", "m.nfsm")
        self.assertEqual(self.read("m.nfsm"), reduced)


class Obstacles(CommandTest):
    def test_every_command_places_errors_and_conflicts(self):
        self.write("truth.nfsm", "p -> p : a, b / 0\n")
        for text in INVALID, CONFLICT:
            self.write("m.nfsm", text)
            for words in ("reduce", "responses a", "mine", "mine --expert truth.nfsm",
                          "adequacy --expert truth.nfsm", "mine --expert truth.nfsm --json"):
                with self.subTest(text=text, words=words):
                    command, *rest = words.split()
                    self.assertRegex(self.nfsm(command, "m.nfsm", *rest, code=1).stderr,
                                     r"m\.nfsm:2:\d+: error")
