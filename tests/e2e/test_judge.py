"""`nfsm judge` and `nfsm/judge`: verdicts, the formats of traces, and reports."""
import itertools
import json
import random
import select
import subprocess
from xml.etree import ElementTree

from commands import NFSM, PATIENCE, CommandTest
from lsp_client import ServerTest

# Only the second `a` is in doubt.
MODEL = """\
p -> q : a / 0
p -> p : b / é
q -> p : a / 0 | 1
q -> q : b / 😀
"""
CONFLICT = MODEL + "expect a/1\n"
SAMPLES = {
    "txt": "# Recorded\nexpect b/é a/0, # more\n  b/😀\n\na/? a/1\nEXPECT a/0 \"a\"/2\n",
    "jsonl": '{"inputs": ["b", "a", "b"], "outputs": ["\\u00e9", 0, "😀"], "at": [{}]}\n\n# Two\n'
             '{"outputs": [null, "1"], "inputs": ["a", "a"]}\n'
             '{"inputs": ["a", "a"], "outputs": ["0", "2"]}\n',
    "csv": "Recorded\nOutput;time;Test ID;Input\né;1;x;b\n0;2;;a\n;;;\n😀;3;x;b\n"
           "?;4;y;a\n1;5;y;a\nOutput;time;Test ID;Input\n0;6;z;a\n\"2\";7;z; a\n",
    "tsv": "input\toutput\nb\té\na\t0\nb\t😀\n\na\t?\na\t1\n\na\t0\na\t2\n",
}


class JudgeTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("m.nfsm", MODEL)

    def judge(self, *words, code, model="m.nfsm", **options):
        done = self.nfsm("judge", model, *words, "--json", code=code, **options)
        return [json.loads(line) for line in done.stdout.split("\n")[:-1]]

    def verdicts(self, *words, **options):
        return [result["verdict"] for result in self.judge(*words, **options)]


def spell(inputs, outputs):
    return " ".join(f"{name}/{output or '?'}" for name, output in zip(inputs, outputs))


def respond(candidate, inputs):
    state, outputs = candidate["initial"], []
    for name in inputs:
        output, state = candidate[state, name]
        outputs.append(output)
    return outputs


def gives(candidate, inputs, outputs):
    return all(wanted in (None, given)
               for wanted, given in zip(outputs, respond(candidate, inputs)))


def random_model(chance):
    """Its text, and all its candidates."""
    states = "pqrs"[:chance.randint(1, 4)]
    moves = list(itertools.product("012"[:chance.randint(2, 3)], states))
    choices = {pair: chance.sample(moves, min(len(moves), chance.choice([1, 1, 2, 3])))
               for pair in itertools.product(states, "ab")}
    lines = [f"{state} -> {target} : {name} / {output}"
             for (state, name), options in choices.items() for output, target in options]
    choices["initial"] = states[:chance.choice([1, 1, 2])]
    lines.append("initial " + " | ".join(choices["initial"]))
    candidates = [dict(zip(choices, picks)) for picks in itertools.product(*choices.values())]
    truth = chance.choice(candidates)
    for _ in range(chance.choice([0, 1, 3, 12])):
        inputs = chance.choices("ab", k=chance.randint(1, 6))
        outputs = [output if chance.random() < 0.7 else None
                   for output in respond(chance.choice([truth, *candidates[:1]]), inputs)]
        kept = gives(truth, inputs, outputs)
        lines.append(("expect " if kept else "reject ") + spell(inputs, outputs))
        candidates = [one for one in candidates if gives(one, inputs, outputs) == kept]
    return "\n".join(lines) + "\n", candidates


def by_enumeration(candidates, inputs, outputs):
    left = [respond(candidate, inputs) for candidate in candidates]
    for step, output in enumerate(outputs):
        allowed = {response[step] for response in left}
        left = [response for response in left if output in (None, response[step])]
        if not left:
            return "fail", (step + 1, inputs[step], output, sorted(allowed))
    return "pass" if len(left) == len(candidates) else "inconclusive", None


class Verdicts(JudgeTest):
    def test_they_agree_with_enumeration(self):
        seen = set()
        for seed in range(120):
            chance = random.Random(seed)
            text, candidates = random_model(chance)
            traces = []
            for _ in range(25):
                inputs = chance.choices("ab", k=chance.randint(1, 10))
                traces.append((inputs, [
                    chance.choices([output, None, chance.choice("012x")], [6, 2, 1])[0]
                    for output in respond(chance.choice(candidates), inputs)]))
            expected = [by_enumeration(candidates, *trace) for trace in traces]
            kinds = {verdict for verdict, _ in expected}
            seen |= kinds
            self.write("m.nfsm", text)
            results = self.judge("-", typed="".join(spell(*trace) + "\n" for trace in traces),
                                 code=1 if "fail" in kinds else 3 * ("inconclusive" in kinds))
            got = [(result["verdict"], (wrong := result.get("failure")) and
                    (wrong["step"], wrong["input"], wrong["output"], sorted(wrong["allowed"])))
                   for result in results]
            self.assertEqual(got, expected, f"seed {seed}")
        self.assertEqual(seen, {"pass", "fail", "inconclusive"})

    def test_a_small_budget_gives_no_false_verdict(self):
        self.write("m.nfsm", "states " + " ".join(f"s{at}" for at in range(20)) + "\noutputs 0 1\n"
                   + "".join(f"s{at} -> ? : a, b / ?\n" for at in range(20)))
        # Whether 20 states can give a long random trace is a hard question.
        rng = random.Random(1)
        steps = "".join(f"{rng.choice('ab')}/{rng.randrange(2)} " for _ in range(300))
        self.assertEqual(self.verdicts("-", "--budget=1", code=3, typed=steps), ["undecided"])
        [wrong] = self.judge("-", "--budget=1", code=1, typed=steps + "a/x a/y a/?")
        self.assertEqual(wrong["failure"], {"step": 301, "line": 1, "input": "a", "output": "x",
                                            "allowed": None})

    def test_a_conflict_is_refused(self):
        self.write("m.nfsm", CONFLICT)
        done = self.nfsm("judge", "m.nfsm", "-", typed="a/0\n", code=1)
        self.assertEqual(done.stdout, "")
        self.assertIn("m.nfsm:5:1: error", done.stderr)

    def test_a_long_trace_is_judged_to_its_end(self):
        self.write("long.txt", 'expect ' + 'b/é "b" / "é", ' * 100_000 + "b/0 # " + "é " * 99_999)
        self.write("long.csv", "input,output\n" + "b,é\n" * 200_000 + "b,0\n")
        for name, line in ("long.txt", 1), ("long.csv", 200_002):
            self.assertEqual(self.judge(name, code=1)[0]["failure"], {
                "step": 200_001, "line": line, "input": "b", "output": "0", "allowed": ["é"]})

    def test_past_the_limit_a_doubt_is_undecided(self):
        typed = "b/é " * 100_000 + "a/0 a/1\n"
        [result] = self.judge("-", typed=typed, code=3)
        self.assertEqual(result["verdict"], "undecided")
        self.assertIn("100000 steps", result["message"])
        self.write("m.nfsm", MODEL + "expect a/0 a/1\n")
        self.assertEqual(self.verdicts("-", typed=typed, code=0), ["pass"])


class Reading(JudgeTest):
    def test_every_format_reads_the_same_however_it_is_saved(self):
        for (extension, text), encoding, end in itertools.product(
                SAMPLES.items(), ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"],
                ["\n", "\r\n", "\r"]):
            with self.subTest(extension=extension, encoding=encoding, end=end):
                names = f"traces.{extension}", "traces"
                for name in names:
                    self.write(name, text.replace("\n", end).rstrip().encode(encoding))
                self.assertEqual(self.verdicts(*names, code=1),
                                 ["pass", "inconclusive", "fail"] * 2)

    def test_windows_1252_may_show_late(self):
        self.write("t", ("a/0\n" * 20_000 + "b/é\n").encode("cp1252"))
        done = self.nfsm("judge", "m.nfsm", "t")
        self.assertEqual(done.stdout, "20001 traces: 20001 pass, 0 fail\n")
        self.assertIn("Windows-1252", done.stderr)

    def test_what_cannot_be_read_is_placed_and_never_passes(self):
        header = "trace,input,output\n"
        for name, text, line, cause in [
            ("t", "", 1, "no trace"),
            ("t", "# Nothing\n", 1, "no trace"),
            ("t", "\nexpect a/0,\n c/0\n", 3, "Unknown input `c`"),
            ("t", "expect a/0 b\n", 1, "Expected `/output`"),
            ("t", "expect\n", 1, "Expected a step"),
            ("t", "expect a/0,\n  b/😀,\n", 2, "ends in a comma"),
            ("t", "expect a/0,\n  b/😀,", 2, "ends in a comma"),
            ("t", "expect a;,\n  a/0\n", 1, "Unexpected `;`"),
            ("t", "reject a/0\n", 1, "like `expect"),
            ("t", "expect b/é".encode() + b"\xff\n", 1, "not UTF-8"),
            ("t", '{"inputs": ["a"], "outputs": ["0"]', 1, "text ends"),
            ("t", '{"inputs": ["a"], "outputs": ["0"]} {}', 1, "end of the line"),
            ("t", '{"inputs": ["a", "a"], "outputs": ["0"]}', 1, "differ in length"),
            ("t", '{"inputs": [], "outputs": []}', 1, "no steps"),
            ("t", '{"inputs": ["a"]}', 1, "needs"),
            ("t", '{"inputs": ["a"], "outputs": [""]}', 1, "empty"),
            ("t", '{"inputs": ["a"], "outputs": [1], "outputs": [0]}', 1, "twice"),
            ("t", '[\n{"inputs": ["a"], "outputs": ["0"]}\n]', 1, "not JSON Lines"),
            ("t.jsonl", " " * (17 << 20) + "{}", 1, "16 MiB"),
            ("t.csv", "a,0\n", 1, "no header"),
            ("t.csv", header, 1, "no trace"),
            ("t.csv", "input,output,response\na,0,1\n", 1, "mean the same"),
            ("t.csv", header + "x,a,0\nx,b\n", 3, "no output"),
            ("t.csv", header + "x,a,0,1\n", 2, "more cells"),
            ("t.csv", header + 'x,a,"0\n', 2, "never closed"),
        ]:
            with self.subTest(cause=cause):
                self.write(name, text)
                [result] = self.judge(name, code=2)
                self.assertEqual((result["verdict"], result["file"], result["line"]),
                                 ("error", name, line))
                self.assertIn(cause, result["message"])

    def test_other_traces_are_still_judged(self):
        self.write("t.csv", "trace,input,output\nx,a,0\ny,a,1\nx,a,0\n")
        self.assertEqual(self.verdicts("missing", "t.csv", "-", code=2,
                                       typed="expect a/0\n  a/0\nexpect a/0\n"),
                         ["error", "pass", "fail", "error", "pass", "error", "pass"])

    def test_a_verdict_comes_before_the_input_ends(self):
        with subprocess.Popen([NFSM, "judge", "m.nfsm", "-"], cwd=self.folder,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            process.stdin.write(b"expect a/1\n")
            process.stdin.flush()
            self.assertTrue(select.select([process.stdout], [], [], PATIENCE)[0])
            self.assertIn(b"<stdin>:1: fail", process.communicate()[0])


class Reports(JudgeTest):
    def test_text_shows_the_wrong_step_and_what_was_allowed(self):
        self.write("t.csv", SAMPLES["csv"])
        self.assertEqual(self.nfsm("judge", "m.nfsm", "t.csv", code=1).stdout.splitlines(), [
            "t.csv:7: inconclusive: y: Some candidates give this response, and some do not.",
            "t.csv:11: fail: z: At step 2, `a` gave `2`, but the model allows only `0` or `1`. "
            "It follows `a/0`.",
            "3 traces: 1 pass, 1 fail, 1 inconclusive"])

    def test_a_name_that_only_looks_right_is_explained(self):
        done = self.nfsm("judge", "m.nfsm", "-", typed="b/e\u0301", code=1)
        self.assertIn("the form of accents", done.stdout)

    def test_the_expert_is_asked_the_inconclusive_traces(self):
        done = self.nfsm("judge", "m.nfsm", "-", "--tests", typed="a/0\nb/é a/0 a/1\n", code=3)
        self.assertEqual(done.stdout, "test b a a\n")
        self.write("truth.nfsm", MODEL.replace("0 | 1", "1"))
        self.write("m.nfsm", MODEL + done.stdout)
        self.assertTrue(self.json("adequacy", "m.nfsm", "--expert", "truth.nfsm")["adequate"])

    def test_junit_is_well_formed_for_any_name(self):
        name = "<a b='c'>&\"]]>\0\x1b\n\uffff😀"
        traces = [(["a"], ["0"]), (["a"], [name]), (["a", "a"], ["0", "1"]), ([name], ["0"])]
        self.write("<&>", "".join(json.dumps({"name": name, "inputs": inputs, "outputs": outputs})
                                  + "\n" for inputs, outputs in traces))
        [suite] = ElementTree.fromstring(self.nfsm("judge", "m.nfsm", "<&>", "--junit",
                                                   code=2).stdout)
        self.assertEqual(suite.get("name"), "<&>")
        self.assertEqual([[child.tag for child in case] for case in suite],
                         [[], ["failure"], ["skipped"], ["error"]])
        self.assertEqual(suite[0].get("name"), "<a b='c'>&\"]]>\\u0000\\u001b\\u000a\\uffff😀")


class Junit(JudgeTest):
    def test_totals_times_and_unique_names(self):
        self.write("t", "".join(
            json.dumps({"name": name, "inputs": list(inputs), "outputs": list(outputs)}) + "\n"
            for name, inputs, outputs in [("x", "a", "0"), ("x (2)", "a", "1"), ("x", "aa", "01"),
                                          ("x", "c", "0")]))
        root = ElementTree.fromstring(
            self.nfsm("judge", "m.nfsm", "t", "t", "--junit", code=2).stdout)
        keys = "tests", "failures", "errors", "skipped"
        self.assertEqual([[each.get(key) for key in keys] for each in (root, *root)],
                         [["8", "2", "2", None], ["4", "1", "1", "1"], ["4", "1", "1", "1"]])
        self.assertEqual([case.get("name") for case in root.iter("testcase")],
                         ["x", *(f"x ({number})" for number in (2, 3, 4, 5)), "x (2) (2)",
                          "x (6)", "x (7)"])
        for element in root, *root, *root.iter("testcase"):
            self.assertRegex(element.get("time"), r"^\d+\.\d{3}$")


class Request(ServerTest):
    def test_texts_and_arrays_get_the_same_verdicts(self):
        server = self.start()
        array = [json.loads(line) for line in SAMPLES["jsonl"].splitlines() if "{" in line]
        for traces in array, *SAMPLES.values():
            result = server.result("nfsm/judge", text=MODEL, traces=traces)
            self.assertEqual(result["status"], "open")
            self.assertEqual(result["counts"],
                             {"pass": 1, "fail": 1, "inconclusive": 1, "undecided": 0})
            self.assertEqual(result["traces"][1]["test"], "test a a")
            self.assertEqual(result["traces"][2]["failure"]["allowed"], ["0", "1"])

    def test_refusals(self):
        server = self.start()
        for text, traces, code, cause in [
            (CONFLICT, "a/0", -32803, "conflict"),
            ("p ->", "a/0", -32602, "error on line 1"),
            (MODEL, "a/0\nc/0", -32602, "line 2: Unknown input"),
            (MODEL, [], -32602, "no trace"),
            (MODEL, "", -32602, "no trace"),
            (MODEL, [7], -32602, "an object"),
            (MODEL, 7, -32602, "array or a string"),
            (MODEL, "a/0\n" * 100_001, -32602, "at most"),
        ]:
            error = server.error("nfsm/judge", text=text, traces=traces)
            self.assertEqual(error["code"], code)
            self.assertIn(cause, error["message"])
