"""Reading DOT and JSON, and what the commands and the server do with foreign files."""
import base64
import json
import shutil
import subprocess

from commands import ROOT, CommandTest
from lsp_client import ServerTest

DIALECTS = sorted((ROOT / "tests/e2e/dot").glob("*.dot"))
TURNSTILE = {("s0", "push", "alarm|lamp", "s0"), ("s0", "coin(1,2)", "click & whirr", "s1"),
             ("s1", "push", "turn / lock", "s0"), ("s1", "coin(1,2)", "turn / lock", "s1")}
COIN = 'digraph {\n__start0 -> p\np -> p [label="toss/é"]\np -> p [label="toss/tails"]\n}\n'
COIN_MODEL = ("states p\ninputs toss\noutputs é tails\ninitial p\n\n"
              "p -> p : toss / é\np -> p : toss / tails\n")


def rows(machine):
    return {(row["source"], row["input"], row["output"], row["target"])
            for row in machine["transitions"]}


class ReaderTest(CommandTest):
    def machine(self, content):
        self.write("model", content)
        return json.loads(self.nfsm("convert", "model", "--to", "json").stdout)

    def assert_says(self, content, name, code, line, words):
        self.write(name, content)
        found = self.json("check", name, code=1 if code in ("syntax", "limit") else 0)
        said = [(item["range"]["start"]["line"] + 1, item["message"])
                for item in found["diagnostics"] if item["code"] == code]
        self.assertEqual([place for place, _ in said], [line], found)
        self.assertIn(words, said[0][1])


class Dot(ReaderTest):
    def test_every_dialect_gives_the_same_machine_however_it_is_saved(self):
        self.assertEqual(len(DIALECTS), 5)
        for path in DIALECTS:
            text = path.read_text(encoding="utf-8")
            for saved in (text, text.replace("\n", "\r\n").encode("utf-16"),
                          text.replace("\n", "\r").rstrip().encode("utf-8-sig"),
                          text.replace(" ", "\xa0").encode("cp1252")):
                with self.subTest(path.name, saved=saved[:20]):
                    machine = self.machine(saved)
                    self.assertEqual((machine["initial"], rows(machine)), ("s1", TURNSTILE))

    def test_chains_lists_and_groups_are_written_out(self):
        for body, want in {
            'p -> q -> p [label="a/0"]': {"pa0q", "qa0p"},
            '{p q p} -> {q} [label="a/0"]': {"pa0q", "qa0q"},
            'p, q -> p [xlabel="a/0"]': {"pa0p", "qa0p"},
            "p -> p [label=<a | b<br/>0>]": {"pa0p", "pb0p"},
            "p -> p [label=<a /<br/>0>]": {"pa0p"},
            r'p -> p [label="a/0\lb/1\l"]': {"pa0p", "pb1p"},
            r'p -> p [label="\"a\\ /"]': {'p"a\\-p'},
            "p -> p [label=<<table><tr><td>a|b</td><td>0</td></tr><tr><td>c</td><td>1</td></tr>"
            "</table>>]": {"pa0p", "pb0p", "pc1p"},
            'subgraph s {edge [label="a/0"]} edge [label="a/1"] subgraph s {p -> q} q -> p':
                {"pa0q", "qa1p"},
            '-1 -> .5 -> -1 [label="a/0"]': {"-1a0.5", ".5a0-1"},
        }.items():
            with self.subTest(body):
                self.assertEqual(set(map("".join, rows(self.machine(f"digraph{{{body}}}")))), want)

    def test_the_initial_state_is_marked_else_circled_else_first(self):
        edges = 'edge [label="a/0"] p -> q -> r'
        for more, want in {"q [shape=doublecircle] __start0 -> r": ["r"],
                           "q [shape=doublecircle] r -> p": ["q"], "": ["p"],
                           "q [shape=doublecircle]": ["p"],
                           "node [shape=doublecircle] q": ["p"],
                           "q, r [shape=doublecircle]": ["p"],
                           "__start0 -> {q r}": ["q", "r"]}.items():
            machine = self.machine(f"digraph {{ {edges} {more} }}")
            self.assertEqual(machine.get("initials", [machine["initial"]]), want, more)
        self.assertIn("model:1:30: information: No initial state is marked, so it is `p`",
                      self.nfsm("responses", self.write("model", f"digraph {{ {edges} }}").name,
                                "a").stderr)

    def test_each_fault_and_doubt_has_its_line_and_cause(self):
        for line, code, words in [
            ("p -> p", "assumed", "`to p`"),
            ('p -> p [label="b, c"]', "ambiguous", "one input"),
            ('p -> p [label="/0"]', "assumed", "`to p`"),
            ("p -> p [label=“b/0”]", "syntax", "Curly"),
            ("p → p", "syntax", "Write `->`"),
            ("p -- p", "syntax", "needs `->`"),
            ('p -> s-1 [label="b/0"]', "syntax", "`s-1` is not one name"),
            ('p -> p [label="b/0]', "syntax", "never closed"),
            ("/* p", "syntax", "never closed"),
            ('p -> __start0 [label="b/0"]', "syntax", "no edge may enter"),
            ('"&#112;"', "syntax", "also shown as `p`"),
            ("} digraph {", "syntax", "only one graph"),
            ("p -> p [label=<<table><tr><td>b</td><td>c</td><td>0</td></tr>"
             "<tr><td>b</td><td>0</td></tr></table>>]", "syntax", "3 cells"),
            ("p -> p [label=<b<x>/0>]", "syntax", "no tag `x`"),
            ("p -> p [label=<b/0<br/>c/1>]", "ambiguous", "read as inputs"),
            ('e [shape=point] e -> p [label="a/0"]', "ambiguous", "read as a state"),
            ("{}" * 250001, "limit", "250000 subgraphs"),
            ("{" * 200, "limit", "nest"),
            ("{%s} -> {%s}" % ((" ".join(map(str, range(3000))),) * 2), "limit", "too large"),
            ('p -> P [label="a/0"]', "ambiguous", "differ only by case"),
            ('p -> p [label="b/0, c/1"]', "ambiguous", "one transition"),
            ('p -> p [label="b/0" dir=back]', "ambiguous", "backwards"),
            ('p -> p [label="b/&euro;"]', "ambiguous", "`&euro;`"),
            ('p -> p [label="a / 0"]', "duplicate", "counts once"),
            ("p -> p [style=invis]", "assumed", "no transition"),
            ('p -> q [label="a/1"]', "incomplete", "outputs `-`. Add one."),
        ]:
            with self.subTest(line[:50]):
                self.assert_says(f'digraph {{\n__start0 -> p p -> p [label="a/0"]\n{line}\n}}',
                                 "model.dot", code, 3, words)

    def test_graphviz_accepts_the_fixtures_and_counts_our_edges(self):
        self.assertTrue(shutil.which("dot"), "Graphviz is not installed")
        self.write("odd.nfsm", r'"%a" -> "__start0" : "\\" / "\"\n&lt;" | "node"' + "\n")
        written = self.nfsm("convert", "odd.nfsm", "--to", "dot").stdout
        for text in [path.read_text(encoding="utf-8") for path in DIALECTS] + [written]:
            drawn = subprocess.run(["dot", "-Tjson0"], input=text, capture_output=True,
                                   encoding="utf-8", check=True)
            markers = 0 if "doublecircle" in text else 1
            self.assertEqual(len(json.loads(drawn.stdout)["edges"]),
                             len(self.machine(text)["transitions"]) + markers)


class Json(ReaderTest):
    ROW = '{"source": "p", "input": "a", "output": "0", "target": "p"}'

    def test_members_come_in_any_order_and_numbers_are_names(self):
        machine = self.machine(r'{"transitions": [{"target": 1, "output": "\ud83d\ude00\n",'
                               ' "input": "a", "source": 1}], "initial": 2, "states": [2, 1]}')
        self.assertEqual((machine["initial"], rows(machine)),
                         ("2", {("1", "a", "😀\n", "1"), ("2", "a", "-", "2")}))

    def test_the_result_of_mining_is_a_machine(self):
        mined = self.json("mine", "paper.nfsm", "--expert", "paper.truth.nfsm")
        self.assertEqual(self.machine(json.dumps(mined)), mined["machine"])

    def test_each_fault_has_its_line_and_cause(self):
        for old, new, words in [('"0"', r'"a\u0000b"', "NUL"), ('"0"', r'"\ud800"', "escape"),
                                ('"0"', "null", "a name"), ('"0"', '""', "no name"),
                                ('"0"', "“0”", "Curly"), ('"input"', '"target"', "twice"),
                                ('"p"}', '"P"}', '`P` is not in "states"'),
                                ("}", "},", "no comma"), ("}", "}]} {", "only one machine"),
                                ('"0"', "[" * 200, "nest"), ('"input": "a",', "", 'no "input"')]:
            row = self.ROW.replace(old, new if words != "twice" else f'{new}: "p", {old}')
            with self.subTest(row[:80]):
                self.assert_says(f'{{"states": ["p"], "transitions": [\n{self.ROW},\n{row}\n]}}',
                                 "model.json", "syntax", 3, words)


class Commands(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("coin.dot", COIN)

    def tearDown(self):
        self.assertEqual(self.read("coin.dot"), COIN)

    def test_the_format_comes_from_the_flag_the_extension_or_the_content(self):
        self.write("coin.json", COIN)
        self.nfsm("check", "coin.json", code=1)
        for words in ["coin.dot"], ["-"], ["coin.json", "--from", "dot"]:
            self.assertEqual(self.nfsm("convert", *words, "--to", "nfsm", typed=COIN).stdout,
                             COIN_MODEL)
        self.nfsm("check", "-", "--from", "nfsm", typed=COIN, code=1)
        refusal = self.nfsm("check", "-", "--from=dimacs", code=2)
        self.assertIn("--from takes nfsm, json", refusal.stderr)

    def test_an_expert_may_be_foreign(self):
        truth = self.nfsm("convert", "paper.truth.nfsm", "--to", "dot").stdout
        mined = self.json("mine", "paper.nfsm", "--expert", "-", "--from", "dot", typed=truth)
        self.assertEqual(mined["status"], "resolved")

    def test_no_command_writes_to_a_foreign_file(self):
        self.assertIn("left alone", self.nfsm("fmt", "coin.dot", code=1).stderr)
        for command in "reduce", "convert", "mine":
            self.nfsm(command, "coin.dot", "-o", "coin.dot", code=2)
        self.write("truth.nfsm", "p -> p : toss / tails")
        self.nfsm("mine", "coin.dot", "--from", "dot", "--expert", "truth.nfsm", "--save")
        self.assertIn("expect toss/tails", self.read("coin.nfsm"))

    def test_mining_goes_on_beside_it_and_resumes_there(self):
        self.write("coin.nfsm", "# Mine.\n")
        self.assertIn("new file coin-2.nfsm", self.nfsm("mine", "coin.dot", typed="tails\n").stderr)
        self.assertIn("resuming from coin-2.nfsm", self.nfsm("mine", "coin.dot").stderr)
        self.assertEqual(self.read("coin.nfsm"), "# Mine.\n")
        self.assertEqual(self.read("coin-2.nfsm").split(),
                         (COIN_MODEL + "expect toss/tails").split())

    def test_convert_says_what_is_lost_and_can_give_the_oracle(self):
        self.nfsm("convert", "coin.dot", code=2)
        self.nfsm("convert", "coin.dot", "--to", "json", "--oracle", code=1)
        self.write("coin.nfsm", COIN_MODEL + "expect toss/tails\n")
        self.assertIn("cannot hold the model's 1 answer",
                      self.nfsm("convert", "coin.nfsm", "--to", "dot").stderr)
        self.assertEqual(self.nfsm("convert", "coin.nfsm", "--oracle", "-o", "o.json").stderr, "")
        self.assertEqual(rows(json.loads(self.read("o.json"))), {("p", "toss", "tails", "p")})

    def test_written_models_are_formatted_and_fit_their_extension(self):
        self.nfsm("generate", "--states", "12", "-o", "a.nfsm", "--truth", "truth.dot")
        self.nfsm("mine", "a.nfsm", "--expert", "truth.dot", "--save", "-o", "b.nfsm")
        self.nfsm("reduce", "truth.dot", "-o", "c.nfsm")
        self.nfsm("reduce", "a.nfsm", "-o", "c.json")
        self.nfsm("convert", "c.json", "-o", "d.nfsm")
        self.nfsm("fmt", "--check", "a.nfsm", "b.nfsm", "c.nfsm", "d.nfsm")


class Requests(ServerTest):
    def test_import_takes_text_or_bytes(self):
        server = self.start()
        saved = base64.b64encode(COIN.encode("utf-16")).decode()
        for params in {"text": "\ufeff" + COIN}, {"bytes": saved, "fileName": "coin.gv"}:
            self.assertEqual(server.result("nfsm/import", **params),
                             {"text": COIN_MODEL, "format": "dot", "diagnostics": []})
        saved = base64.b64encode(COIN.encode("cp1252")).decode()
        guessed = server.result("nfsm/import", bytes=saved)
        self.assertEqual(guessed["text"], COIN_MODEL)
        self.assertIn("Windows-1252", guessed["diagnostics"][0]["message"])
        broken = server.result("nfsm/import", text=COIN.replace('"toss/tails"', ""))
        self.assertIsNone(broken["text"])
        self.assertEqual(broken["diagnostics"][0]["range"]["start"], {"line": 3, "character": 14})

    def test_wrong_params_are_refused(self):
        server = self.start()
        for params in ({}, {"bytes": "!"}, {"bytes": 1}, {"bytes": "", "text": ""},
                       {"text": "", "format": "dimacs"}, {"text": "", "fileName": 1}):
            response = server.response(server.begin("nfsm/import", **params))
            self.assertEqual(response["error"]["code"], -32602, params)

    def test_export_warns_of_answers_and_gives_only_a_proved_oracle(self):
        server = self.start()
        answered = COIN_MODEL + "expect toss/tails\n"
        exported = server.result("nfsm/export", text=answered, format="dot")
        self.assertIn("1 answer", exported["warning"])
        oracle = server.result("nfsm/export", text=answered, format="json", oracle=True)
        self.assertIsNone(oracle["warning"])
        self.assertEqual(rows(json.loads(oracle["text"])), {("p", "toss", "tails", "p")})
        refusal = server.response(
            server.begin("nfsm/export", text=COIN_MODEL, format="dot", oracle=True))
        self.assertEqual(refusal["error"]["code"], -32803)
