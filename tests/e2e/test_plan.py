"""`plan`, `split` and joining, checked against the server's own questions."""
import json
import os
import re
import subprocess

from commands import NFSM, PATIENCE, ROOT, CommandTest

ODD = '''"<a>" -> "<a>" | b : "x \\"y\\"", "\\n" / - | "</script>"
b -> b | "<a>" : "x \\"y\\"" / é | "?"
otherwise ignore
test "\\n" "\\n"'''


class PlanTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.nfsm("generate", "--states", "5", "-o", "random.nfsm")
        self.write("odd.nfsm", ODD)

    def plan(self, *words, **options):
        return self.nfsm("plan", *words, **options).stdout

    def ends(self, *words, **options):
        nodes = json.loads(self.plan(*words, **options))["nodes"]
        return {node["end"] for node in nodes if "end" in node}


class Planning(PlanTest):
    def next_questions(self, texts, params):
        requests = "".join(json.dumps({"jsonrpc": "2.0", "id": at, "method": "nfsm/nextQuestion",
                                       "params": {"text": text, **params}}) + "\n"
                           for at, text in enumerate(texts))
        replies = map(json.loads, self.nfsm("serve", typed=requests).stdout.splitlines())
        return [reply["result"] for reply in sorted(replies, key=lambda reply: reply["id"])]

    def test_each_node_is_what_the_server_says(self):
        for model, flags, params in [
                ("card-pin.nfsm", ["--depth=2"], {}), ("odd.nfsm", [], {}),
                ("paper.nfsm", ["--strategy=paper"], {"strategy": "paper"}),
                ("random.nfsm", ["--depth=3", "--seed=7", "--max-options=3"],
                 {"seed": 7, "maxOptions": 3})]:
            nodes = json.loads(self.plan(model, *flags))["nodes"]
            texts = [self.read(model) + "\n"]
            for at, node in enumerate(nodes):
                for option in node.get("options", []):
                    self.assertEqual(option["node"], len(texts))
                    steps = ["/".join(json.dumps(name, ensure_ascii=False) for name in step)
                             for step in zip(node["inputs"], option["outputs"])]
                    texts.append(f"{texts[at]}expect {' '.join(steps)}\n")
            self.assertGreater(len(nodes), 3)
            for node, said in zip(nodes, self.next_questions(texts, params), strict=True):
                self.assertEqual(node["status"], said["status"])
                self.assertEqual(node.get("end") == "resolved", said["status"] == "resolved")
                if "options" in node:
                    self.assertEqual(node["inputs"], said["question"]["inputs"])
                    self.assertEqual([option["outputs"] for option in node["options"]],
                                     [option["outputs"] for option in said["question"]["options"]])

    def test_any_number_of_jobs_gives_the_same(self):
        for flags in ["--max-size=80"], ["--depth=3", "--strategy=paper", "--html"]:
            runs = [self.nfsm("plan", "random.nfsm", *flags, "--jobs", jobs) for jobs in "1270"]
            self.assertEqual(len({(run.stdout, run.stderr) for run in runs}), 1)

    def test_jobs_show_progress_in_a_terminal(self):
        self.nfsm("generate", "--degree=3", "-o", "big.nfsm")
        terminal = self.terminal("plan", "big.nfsm", "--max-size=1000000", "--jobs=2")
        self.assertRegex(terminal.read(until=b"%"), rb"Planning \d+ paths? at depth \d+ \[")

    def test_limits_cut_whole_levels_and_say_so(self):
        self.assertEqual(self.ends("paper.nfsm"), {"resolved"})
        self.assertEqual(self.ends("random.nfsm", "--depth=0"), {"depth"})
        self.assertIn("--depth 1 cut", self.nfsm("plan", "random.nfsm", "--depth=1").stderr)
        said = self.nfsm("plan", "random.nfsm", "--max-size=1").stderr
        needed = int(re.search(r"at depth 1\. One more level needs --max-size (\d+)", said)[1])
        for size, questions in (needed - 1, 1), (needed, needed):
            text = self.plan("random.nfsm", f"--max-size={size}")
            self.assertEqual(text.count('"options"'), questions)
            self.assertIn('"end":"size"', text)

    def test_too_many_bytes_are_refused(self):
        inputs = ", ".join(f"i{number}" for number in range(20))
        self.write("long.nfsm", f"s -> s : {inputs} / {'x' * 4000} | {'y' * 4000}\n")
        for jobs in "1", "3":
            done = self.nfsm("plan", "long.nfsm", "--jobs", jobs, code=2)
            self.assertIn("the limit of 128 MiB. Try --depth 4.", done.stderr)
            self.assertEqual(done.stdout, "")

    def test_a_spent_budget_is_undecided(self):
        steps = "expect " + "a/? b/? " * 400 + "a/0\n"
        self.write("hard.nfsm", "states " + " ".join(f"s{n}" for n in range(60)) + "\n"
                   + "".join(f"s{n} -> ? : a, b / 0 | 1\n" for n in range(60)) + steps)
        self.assertEqual(self.ends("hard.nfsm", "--budget=1", "--depth=1", code=3), {"undecided"})

    def test_no_plan_for_a_broken_model(self):
        for text in "s ->", "s -> s : a / 0\nexpect a/1\n":
            self.write("bad.nfsm", text)
            self.assertEqual(self.plan("bad.nfsm", code=1), "")
            self.nfsm("split", "bad.nfsm", "parts", code=1)
            self.assertFalse((self.folder / "parts").exists())

    def test_usage(self):
        for words in ["--html", "--json"], ["--join"], ["odd.nfsm"], ["-o", "paper.nfsm"]:
            self.plan("paper.nfsm", *words, code=2)


class Parts(PlanTest):
    def parts(self, model, *flags, limits=(), folder="parts"):
        paths = self.nfsm("split", model, folder, *flags).stdout.splitlines()
        for path in paths:
            self.plan(path, *flags, *limits, "-o", path + ".json")
        return [path + ".json" for path in paths]

    def test_joining_gives_the_plan_made_alone(self):
        self.nfsm("convert", "paper.nfsm", "--to", "csv", "-o", "paper.csv")
        for at, (model, flags, limits) in enumerate([
                ("odd.nfsm", [], []), ("paper.csv", ["--strategy=paper"], []),
                ("random.nfsm", ["--seed=9007199254740991", "--max-options=3"], ["--depth=3"]),
                ("random.nfsm", [], ["--max-size=12"]), ("card-pin.nfsm", [], ["--depth=1"])]):
            plans = self.parts(model, *flags, limits=limits, folder=f"parts{at}")
            for form in "--json", "--html":
                words = [model, form, *flags, *limits]
                self.assertEqual(self.plan(*words, "--join", *reversed(plans)), self.plan(*words))

    def test_a_joined_part_joins_again(self):
        plans = self.parts("random.nfsm", limits=["--depth=2"])
        inner = self.parts("parts/part-1.nfsm", limits=["--depth=1"], folder="inner")
        self.plan("parts/part-1.nfsm", "--depth=2", "--join", *inner, "-o", plans[0])
        self.assertEqual(self.plan("random.nfsm", "--depth=3", "--join", *plans),
                         self.plan("random.nfsm", "--depth=3"))

    def test_split_overwrites_nothing(self):
        (self.folder / "parts").mkdir()
        self.write("parts/part-2.nfsm", "mine")
        self.assertIn("part-2.nfsm", self.nfsm("split", "random.nfsm", "parts", code=2).stderr)
        self.assertEqual(os.listdir(self.folder / "parts"), ["part-2.nfsm"])
        self.assertEqual(self.read("parts/part-2.nfsm"), "mine")
        self.assertIn("nothing to split", self.nfsm("split", "paper.truth.nfsm", "none").stderr)

    def refusal(self, *plans, depth=2):
        done = self.nfsm("plan", "random.nfsm", f"--depth={depth}", "--join", *plans, code=2)
        self.assertEqual(done.stdout, "")
        return done.stderr

    def test_wrong_parts_are_named(self):
        first, *rest = self.parts("random.nfsm", limits=["--depth=1"])
        self.assertIn("part-1.nfsm is missing (expect ", self.refusal(*rest))
        self.assertIn(f"{first} is a second plan of part 1", self.refusal(first, first, *rest))
        self.assertIn(f"{first} stops too early. Join with --depth 2",
                      self.refusal(first, *rest, depth=3))
        self.assertIn("gone.json cannot be read", self.refusal("gone.json", *rest))
        for flag in "--seed 1", "--strategy paper", "--max-options 4", "--budget 999":
            self.plan("parts/part-1.nfsm", "--depth=1", *flag.split(), "-o", "x.json")
            self.assertIn(f"x.json was made with {flag},", self.refusal("x.json", *rest))
        self.plan("paper.nfsm", "-o", "x.json")
        self.assertIn("x.json is not the plan of a part", self.refusal("x.json", first, *rest))
        self.plan("random.nfsm", "--depth=2", "--join", first, *rest, "-o", first, code=2)
        self.write("random.nfsm", "# A comment\n" + self.read("random.nfsm"))
        self.plan("random.nfsm", "--depth=2", "--join", first, *rest)
        self.write("random.nfsm", self.read("random.nfsm") + "states new\n")
        self.assertIn(f"{first} is not the plan of a part", self.refusal(first, *rest))

    def restamp(self, name, solver):
        plan = json.loads(self.read(name))
        del plan["solver"]
        self.write(name, json.dumps({**plan, "solver": solver} if solver else plan))

    def test_parts_from_another_solver_are_refused(self):
        first, second, *rest = plans = self.parts("random.nfsm", limits=["--depth=1"])
        ours = re.search(r"CryptoMiniSat (\d+\.\d+\.\d+)\n", self.nfsm("--help").stdout)[1]
        self.assertEqual(json.loads(self.read(first))["solver"], ours)
        self.restamp(second, "4.0.1")
        self.assertIn(f"{second} was made with CryptoMiniSat 4.0.1, but {first} has {ours},",
                      self.refusal(*plans))
        for name in first, *rest:
            self.restamp(name, "4.0.1")
        self.assertIn(f"{first} was made with CryptoMiniSat 4.0.1, but this run has {ours},",
                      self.refusal(*plans))
        alone = self.json("plan", "parts/part-1.nfsm", "--depth=1", "--join", first)
        self.assertEqual(alone["solver"], "4.0.1")

    def test_a_part_that_names_no_solver_joins(self):
        plans = self.parts("random.nfsm", limits=["--depth=1"])
        self.restamp(plans[1], None)
        whole = self.json("plan", "random.nfsm", "--depth=2")
        del whole["solver"]
        self.assertEqual(self.json("plan", "random.nfsm", "--depth=2", "--join", *plans), whole)

    def test_damaged_parts_are_named(self):
        first, *rest = self.parts("random.nfsm", limits=["--depth=1"])
        text = self.read(first)
        for old, new, cause in [
                (text, "", "is empty"), ("\n]}", "", "cut short"), (text, "[1]", "not a plan"),
                ('"version":1', '"version":2', "newer nfsm"), ('"seed"', '"s"', "which --seed"),
                ('"nfsm":"', '"nfsm":"9', "made by nfsm 9"), ('"model"', '"m"', "damaged"),
                ('"solver":', '"solver":5,"s":', '"solver" is not a string'),
                ('"node":1}', '"node":0}', "node 0 has an option"),
                ('"inputs":["', '"inputs":["z', "node 0 needs"),
                ('"outputs":[', '"outputs":["0",', "node 0 needs"),
                ('"end":"depth"', '"end":"resolved"', "go together"),
                (',\n{"status":"open","end":"depth"}', "", "is missing"),
                ("\n]}", ",{}]}", "follows no option")]:
            self.write("x.json", text.replace(old, new, 1))
            self.assertRegex(self.refusal("x.json", *rest), f"x.json .*{cause}")

    def test_a_stored_plan_of_version_1_opens(self):
        self.write("m.nfsm", "s -> s : a / 0 | 1\n")
        stored = {"format": "nfsm-plan", "version": 1, "nfsm": "0.0.1",
                  "model": "5f023c1f04b485ad",
                  "settings": {"strategy": "best", "maxOptions": 8, "seed": 0, "budget": 1000,
                               "depth": 1000, "maxSize": 5000},
                  "nodes": [{"status": "open", "inputs": ["a"], "options": [
                      {"outputs": ["0"], "node": 1}, {"outputs": ["1"], "node": 2}]},
                      *[{"status": "resolved", "end": "resolved"}] * 2]}
        self.write("m.json", json.dumps({**stored, "later": 1}, indent=2).encode("utf-16"))
        self.assertEqual(json.loads(self.plan("m.nfsm", "--join", "m.json")), stored)

    def test_the_manual_works_with_gnu_parallel(self):
        page = (ROOT / "docs/planning.md").read_text(encoding="utf-8")
        send, spread, remote, render = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
        self.write("hosts", ":\n")
        script = send + spread + "rm parts/*.json\n" + remote + spread.splitlines(True)[-1] + render
        path = os.path.dirname(NFSM) + os.pathsep + os.environ["PATH"]
        done = subprocess.run(["bash", "-ec", script], cwd=self.folder, capture_output=True,
                              stdin=subprocess.DEVNULL, timeout=5 * PATIENCE,
                              env={**os.environ, "PATH": path, "HOME": str(self.folder)})
        self.assertEqual(done.returncode, 0, done.stderr)
        for name, form in ("plan.json", "--json"), ("questions.html", "--html"):
            self.assertEqual(self.read(name), self.plan("handshake.nfsm", "--depth=3", form))
