"""judge, suite, plan, split, merge, mutate and convert on models with rules."""
import itertools
import json
import re
import shutil

from commands import ROOT, CommandTest
from lsp_client import ServerTest

CARD = """\
# At the second wrong PIN, or at the third?
doubt limit = 2 | 3
option loud = no | yes
var tries : 0..3 = 0
inputs pin bad pay(amount : 49, 50)
group active = idle, open
initial idle
otherwise ignore
active -> open : pin / ok { tries = 0 }
active -> idle : bad [tries + 1 < limit] / retry(limit - tries - 1) { tries = tries + 1 }
active -> locked : bad [else] / blocked
open -> idle | (stay) : pay / paid
idle -> (stay) : pay [loud] / beep | buzz
locked -> (never) : pay
"""
SETTLED = CARD + "assume [limit == 3]\nexpect [loud] pin/ok pay(49)/paid pay(49)/beep\n"
MAYBE = "p -> q : a / x\nq -> p | (never) : a / y\np, q -> (stay) : b / z\n"


class Judge(CommandTest):
    def judge(self, model, traces, *words, code):
        self.write("m.nfsm", model)
        done = self.nfsm("judge", "m.nfsm", "-", "--json", *words, typed=traces, code=code)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def verdicts(self, *words, **options):
        return [found["verdict"] for found in self.judge(*words, **options)]

    def test_a_trace_is_judged_up_to_an_impossible_step(self):
        start = "bad/retry(2) bad/retry(1) bad/"
        ends = ("blocked pay(50)/paid pin/wrong", "blocked pay(50)/?", "ok pay(50)/paid", "blocked")
        found = self.judge(SETTLED, "".join(f"{start}{end}\n" for end in ends), code=1)
        self.assertEqual([each["verdict"] for each in found],
                         ["inconclusive", "inconclusive", "fail", "pass"])
        self.assertIn("At step 4, `pay(50)` cannot happen, so", found[0]["message"])

    def test_a_step_that_only_some_candidates_forbid(self):
        traces = "a/x a/wrong\na/x a/?\na/x a/y\na/y a/y\n"
        self.assertEqual(self.verdicts(MAYBE, traces, code=1), ["inconclusive"] * 3 + ["fail"])
        answered = MAYBE + "p -> p | q : c / x\nq -> q : c / x\nexpect a/x a/y\n"
        self.assertEqual(self.verdicts(answered, traces, code=1), ["fail", "pass", "pass", "fail"])

    def test_settings(self):
        traces = "expect pay(49)/beep\nexpect [loud] pay(49)/beep\nexpect [not loud] pay(49)/-\n"
        self.assertEqual(self.verdicts(SETTLED, traces, "--set=loud=no", code=1),
                         ["fail", "pass", "pass"])
        self.assertEqual(self.verdicts(SETTLED, traces, "--set", "loud=yes", code=0), ["pass"] * 3)
        faulty = "expect [lod] pin/ok\nexpect [loud or x] pin/ok\nexpect [\n"
        self.assertEqual(self.verdicts(SETTLED, faulty, code=2), ["error"] * 3)
        table = "input,output\nbad,retry(2)\npay(50),-\n"
        self.assertEqual(self.verdicts(SETTLED, table, code=0), ["pass"])


class Suite(CommandTest):
    def test_judge_passes_the_suite_of_each_setting(self):
        self.write("m.nfsm", SETTLED)
        for value, name in itertools.product(("no", "yes"), ("s.txt", "s.jsonl")):
            self.nfsm("suite", "m.nfsm", "--set", f"loud={value}", "--extra-states=1", "-o", name)
            self.assertEqual("beep" in self.read(name), value == "yes")
            self.assertIn(" 0 fail", self.nfsm("judge", "m.nfsm", name).stdout)

    def test_it_says_when_only_impossible_steps_tell_states_apart(self):
        self.write("m.nfsm", MAYBE.replace("p | ", ""))
        self.assertIn("1 pair of the minimised oracle's 2", self.nfsm("suite", "m.nfsm").stdout)
        lines = self.nfsm("suite", "m.nfsm", "--json").stdout.splitlines()
        self.assertEqual({json.loads(line)["complete"] for line in lines}, {False})

    def test_possible_steps_catch_every_wrong_target(self):
        moves = {("p", "a"): "q", ("p", "b"): "p", ("q", "b"): "r",
                 ("r", "a"): "p", ("r", "b"): "q"}
        outputs = {("q", "b"): 2, ("r", "b"): 1}

        def text(targets):
            return "".join(f"{state} -> {target} : {step} / {outputs.get((state, step), 0)}\n"
                           for (state, step), target in targets.items())
        self.write("m.nfsm", text(moves) + "otherwise never\n")
        self.nfsm("suite", "m.nfsm", "-o", "s.txt")
        self.assertIn("A complete suite", self.read("s.txt"))
        for pair, target in itertools.product(moves, "pqr"):
            self.write("fault.nfsm", text({**moves, pair: target}) + "q -> q : a / 0\n")
            self.nfsm("judge", "fault.nfsm", "s.txt", code=int(target != moves[pair]))


class Plan(CommandTest):
    def test_joined_parts_give_the_same_plan(self):
        for folder, model in (("card", CARD), ("maybe", MAYBE)):
            self.write("m.nfsm", model)
            parts = self.nfsm("split", "m.nfsm", folder).stdout.split()
            for part in parts:
                self.assertTrue(self.read(part).startswith(model))
                self.nfsm("fmt", part)
                self.nfsm("plan", part, "-o", part + ".json")
            whole = self.nfsm("plan", "m.nfsm").stdout
            joined = self.nfsm("plan", "m.nfsm", "--join", *(part + ".json" for part in parts))
            self.assertEqual(joined.stdout, whole)
            self.assertEqual('"given":{"loud":"yes"}' in whole, model == CARD)

    def test_the_fingerprint_sees_ties_but_not_layout(self):
        def fingerprint(text):
            self.write("m.nfsm", text)
            return self.json("plan", "m.nfsm")["model"]
        tied = "group g = p, q\np -> q : b / x\nq -> p : b / y\ng -> p : a / x | y\n"
        self.assertEqual(fingerprint(tied), fingerprint("# A comment\n" + tied.replace(" ", "  ")))
        self.assertNotEqual(fingerprint(tied), fingerprint(tied.replace("g ->", "p, q ->")))

    def test_stored_files_of_the_first_release_still_join(self):
        shutil.copytree(ROOT / "tests/e2e/stored", self.folder / "stored")
        self.assertEqual(self.json("check", "stored/gate.nfsm")["count"]["value"], "48")
        stored = json.loads(self.read("stored/gate.plan.json"))
        joined = self.json("plan", "stored/gate.nfsm", "--join", "stored/gate.plan.json")
        self.assertEqual(joined, stored)


class Models(CommandTest):
    def count(self, name):
        return int(self.json("check", name)["count"]["value"])

    def test_convert_keeps_rules_or_says_what_is_lost(self):
        self.write("m.nfsm", SETTLED)
        self.assertEqual(self.nfsm("convert", "m.nfsm", "--to", "nfsm").stdout, SETTLED)
        done = self.nfsm("convert", "m.nfsm", "--set", "loud=yes", "-o", "m.dot")
        for loss in ("1 answer and 1 assumption", "Ties are lost", "Variables",
                     "setting `loud`", "`(never)`"):
            self.assertIn(loss, done.stderr)
        self.assertGreater(self.count("m.dot"), self.count("m.nfsm"))
        self.nfsm("convert", "m.nfsm", "--oracle", "--set", "loud=yes", "-o", "oracle.nfsm")
        self.nfsm("judge", "oracle.nfsm", "-", typed="bad/retry(2) pay(50)/beep\n")

    def test_dimacs_has_a_solution_for_each_candidate(self):
        self.write("m.nfsm", "doubt d = 1 | 2 | 3\np -> p : a / x(d) | y\nassume [d != 2]\n")
        text = self.nfsm("convert", "m.nfsm", "--to", "dimacs").stdout
        self.assertRegex(text, r"c \d+ = doubt d = 3\n")
        self.assertIn("= p -> p : a / x(d)\n", text)
        size = int(re.search(r"p cnf (\d+)", text)[1])
        clauses = [[int(word) for word in line.split()[:-1]]
                   for line in text.splitlines() if line[0] not in "cp"]
        self.assertEqual(sum(all(any(values[abs(literal) - 1] == (literal > 0)
                                     for literal in clause) for clause in clauses)
                             for values in itertools.product((False, True), repeat=size)), 4)

    def test_merge(self):
        self.write("open.nfsm", CARD)
        self.write("a.nfsm", SETTLED)
        self.write("b.nfsm", SETTLED.replace("== 3", "== 2"))
        done = self.nfsm("merge", "--one-of", "a.nfsm", "b.nfsm", "-o", "m.nfsm")
        self.assertIn("flat oracle", done.stderr)
        self.assertEqual(self.count("m.nfsm"), 2)
        self.assertIn("Ties are lost", self.nfsm("merge", "a.nfsm", "open.nfsm").stderr)
        done = self.nfsm("merge", "--one-of", "a.nfsm", "open.nfsm", code=2)
        self.assertIn("Mine it first", done.stderr)

    def test_a_mutant_keeps_the_rules_and_the_behaviour(self):
        self.write("m.nfsm", SETTLED)
        suite = self.nfsm("suite", "m.nfsm", "--set", "loud=yes").stdout
        for faults in ("output", "transfer", "both"):
            mutant = self.nfsm("mutate", "m.nfsm", "--faults", faults, "--degree", "3").stdout
            self.assertLessEqual(set(SETTLED.splitlines()), set(mutant.splitlines()))
            self.assertRegex(mutant, r"< limit\] / .* \{ tries = tries \+ 1 \} # .* fault")
            self.write("wide.nfsm", mutant)
            self.assertGreater(self.count("wide.nfsm"), 1)
            self.write("wide.nfsm", mutant + suite)
            self.assertGreater(self.count("wide.nfsm"), 0)


class Requests(ServerTest):
    def test_each_takes_a_setting(self):
        server = self.start()
        loud = {"text": SETTLED, "given": {"loud": "yes"}}
        suite = server.result("nfsm/suite", **loud)["suite"]
        self.assertIs(suite["complete"], True)
        judged = server.result("nfsm/judge", text=SETTLED, traces=suite["tests"])
        self.assertEqual(judged["counts"]["pass"], len(suite["tests"]))
        judged = server.result("nfsm/judge", traces="pay(49)/beep\npay(49)/-", **loud)
        self.assertEqual([trace["verdict"] for trace in judged["traces"]], ["pass", "fail"])
        exported = server.result("nfsm/export", format="csv", **loud)
        self.assertIn("idle(tries=0),pay(49),beep", exported["text"])
        self.assertIn("setting `loud`", exported["warning"])
