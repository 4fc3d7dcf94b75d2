"""DOT export and `nfsm/graph`, against real Graphviz and against listing every candidate."""
import itertools
import json
import random
import re
import subprocess
from xml.etree import ElementTree

from lsp_client import PATIENCE, URI, Buffer, ServerTest, example, span

SVG = "{http://www.w3.org/2000/svg}"
NAMES = ["a/b", " a", "a ", "a  b", "\u00a0", 'say "hi"', "\\", "a\\", "\\N", "\\l", "\\\\n",
         "\\\"", "&amp;", "&#47;", "<b>x</b>", "<script>", "a|b", "{a}", "%1", "__start0", "node",
         "é😀", "a\nb", "a␊b", "\t", "\x01\x7f", '"]; x -> y [URL="z', "?", "-", "a, b"]
STRING = r'"((?:[^"\\]|\\.)*)"'


def quoted(name):
    return '"' + re.sub(r'["\\]', r"\\\g<0>", name).replace("\n", "\\n").replace("\t", "\\t") + '"'


def ring(names):
    """Each name is a state, and the input and output that lead to the next."""
    return "".join(f"{quoted(name)} -> {quoted(after)} : {quoted(name)} / {quoted(name)}\n"
                   for name, after in zip(names, names[1:] + names[:1]))


PICTURES = {**{code: 0x2400 + code for code in range(32)}, 0x7f: 0x2421}


def unescape(text):
    controls = {picture: code for code, picture in PICTURES.items()}

    def undo(match):
        if match[1]:
            return chr(controls.get(int(match[1]), int(match[1])))
        return "\\" if match[0] == "\\\\" else ""
    return re.sub(r"&#(\d+);|\\\\|\\\n", undo, text)


def drawn(dot):
    """The lines of text in each node and edge, by its id."""
    done = subprocess.run(["dot", "-Tsvg"], input=dot.encode(), capture_output=True, check=True,
                          timeout=PATIENCE)
    assert not done.stderr, done.stderr
    return {group.get("id"): [text.text.replace("\u00a0", " ") for text in group.iter(SVG + "text")]
            for group in ElementTree.fromstring(done.stdout).iter(SVG + "g")
            if group.get("class") != "graph"}


def spelled(item):
    return "{source} -> {target} : {input} / {output}".format(**item)


class Export(ServerTest):
    def export(self, text):
        return self.start().result("nfsm/export", text=text, format="dot")["text"]

    def test_one_edge_for_each_transition_and_initial_state(self):
        self.assertEqual(self.export("initial p | q\np -> q : a / 0 | 1\n").splitlines(), [
            "digraph model {", '  __start0 [label="", shape=none];', '  "p";', '  "q";',
            '  __start0 -> "p";', '  __start0 -> "q";', '  "p" -> "q" [label="a / 0"];',
            '  "p" -> "q" [label="a / 1"];', '  "q" -> "q" [label="a / -"];', "}"])

    def test_names_survive_splitting_and_trimming(self):
        names = NAMES + ["/" * 4096, "\\" * 4096]
        dot = self.export(ring(names))
        read = {(unescape(source), *(unescape(part.strip()) for part in label.split("/", 1)))
                for source, _, label in re.findall(rf"{STRING} -> {STRING} \[label={STRING}\]",
                                                   dot, re.DOTALL)}
        self.assertEqual(read, {(state, name, name if name == state else "-")
                                for state in names for name in names})
        self.assertNotIn('"__start', dot)

    def test_graphviz_shows_names_as_they_are(self):
        server = self.start()
        for name in NAMES:
            with self.subTest(name=name):
                dot = server.result("nfsm/export", text=ring([name]), format="dot")["text"]
                shown = name.translate(PICTURES).replace("\u00a0", " ")
                self.assertCountEqual(drawn(dot).values(),
                                      [[], [], [shown], [f"{shown} / {shown}"]])

    def test_graphviz_reads_the_longest_names(self):
        counted = subprocess.run(["gc", "-n", "-e"], input=self.export(ring(["/" * 4096])),
                                 capture_output=True, check=True, text=True, timeout=PATIENCE)
        self.assertEqual((counted.stdout.split()[:2], counted.stderr), (["2", "2"], ""))


class Graph(ServerTest):
    def setUp(self):
        self.server = self.start_initialized()

    def graph(self, text, **params):
        return self.server.result("nfsm/graph", text=text, **params)

    def rows(self, text):
        return {arrow["id"]: (arrow["standing"], [row["text"] for row in arrow["rows"]])
                for arrow in self.graph(text)["drawing"]["arrows"]}

    def test_places_and_implied_transitions(self):
        Buffer(self.server, "states 😀 q\n  😀 -> q : a / 0 # why\n😀 -> q : a / 0\n")
        graph = self.server.result("nfsm/graph", uri=URI)
        self.assertEqual(graph["states"], [{"id": "s0", "name": "😀", "range": span(1, 2, 4)},
                                           {"id": "s1", "name": "q", "range": span(0, 10, 11)}])
        self.assertEqual([(spelled(item), item["implied"], item["range"])
                          for item in graph["transitions"]],
                         [("😀 -> q : a / 0", False, span(1, 2, 17)),
                          ("q -> q : a / -", True, None)])
        self.assertEqual([(item["target"], item["implied"]) for item in graph["initials"]],
                         [("😀", True)])
        self.assertIsNone(graph["paths"])

    def test_standings_shares_and_paths_agree_with_the_candidates(self):
        chance = random.Random(1)
        for _ in range(40):
            pairs = {(state, name): chance.sample(list(itertools.product("pqr", "01")),
                                                  chance.randint(1, 2))
                     for state in "pqr" for name in "ab"}
            self.check_against_candidates(pairs, chance)

    def check_against_candidates(self, pairs, chance):
        def line(pair, choice):
            return f"{pair[0]} -> {choice[0]} : {pair[1]} / {choice[1]}"

        def walk(candidate, inputs):
            state, lines = "p", []
            for name in inputs:
                lines.append(line((state, name), candidate[state, name]))
                state = candidate[state, name][0]
            return lines

        def outputs(candidate):
            return [taken[-1] for taken in walk(candidate, answered)]

        answered, asked = chance.choices("ab", k=3), chance.choices("ab", k=4)
        every = [dict(zip(pairs, picks)) for picks in itertools.product(*pairs.values())]
        response = outputs(chance.choice(every))
        left = [candidate for candidate in every if outputs(candidate) == response]
        text = "".join(line(pair, choice) + "\n" for pair in pairs for choice in pairs[pair])
        graph = self.graph(text + "expect " + " ".join(map("/".join, zip(answered, response))),
                           inputs=asked)
        for item in graph["transitions"]:
            share = sum(candidate[item["source"], item["input"]] == (item["target"], item["output"])
                        for candidate in left) / len(left)
            self.assertAlmostEqual(item["share"]["value"], share)
            self.assertEqual(item["standing"],
                             {0: "ruled-out", 1: "certain"}.get(share, "uncertain"))
        self.assertEqual([{spelled(graph["transitions"][number]) for number in step}
                          for step in graph["paths"]["steps"]],
                         [set(step) for step in zip(*(walk(each, asked) for each in left))])
        self.assertEqual(graph["drawing"]["dot"], self.graph(text)["drawing"]["dot"])

    def test_a_conflict_is_drawn_as_written(self):
        graph = self.graph("p -> p : a / 0 | 1\np -> p : b / 0\nexpect b/1\n", inputs=["a"])
        self.assertEqual((graph["status"], graph["paths"]), ("conflict", None))
        self.assertEqual([(item["standing"], item["share"]) for item in graph["transitions"]],
                         [("uncertain", None), ("uncertain", None), ("certain", None)])

    def test_parallel_transitions_share_an_arrow(self):
        self.assertEqual(self.rows("initial p | q\np -> q : a, b / 0\np -> q | p : c / 1\n"
                                   "q -> p : a / 0 | 1 | 2 | 3\n"), {
            "start-s0": ("uncertain", ["initial (50%)"]),
            "start-s1": ("uncertain", ["initial (50%)"]),
            "s0-s1": ("certain", ["c / 1 (50%)", "a, b / 0"]),
            "s0": ("uncertain", ["↻ c / 1 (50%)"]),
            "s1-s0": ("uncertain", ["a / 0 | 1 | 2 | 3 (?)"]),
            "s1": ("certain", ["↻ (otherwise)"])})

    def test_what_does_not_fit_is_counted(self):
        _, rows = self.rows("".join(f"p -> q : i{at} / o{at}\n" for at in range(12)))["s0-s1"]
        self.assertEqual(rows[-2:], ["i6 / o6", "+5 more"])
        _, rows = self.rows(f"p -> q : {'a' * 20}{'z' * 20}, b, c / 0\n")["s0-s1"]
        self.assertEqual(rows, [f"{'a' * 12}…{'z' * 12} +2 / 0"])

    def test_shortened_names_stay_distinct(self):
        _, rows = self.rows("".join(f"p -> q : a / {'x' * 20}{at}{'x' * 20}\n"
                                    for at in range(2)))["s0-s1"]
        short = f"a / {'x' * 12}…{'x' * 12}"
        self.assertEqual(rows, [f"{short} (50%)", f"{short}#2 (50%)"])

    def test_graphviz_draws_each_row_in_its_element(self):
        large = "".join(f"s{state} -> s{(state + step) % 20} : request_{step} / a_long_reply\n"
                        for state in range(20) for step in range(4))
        for text in example("handshake"), ring(NAMES), large:
            graph = self.graph(text)
            texts = drawn(graph["drawing"]["dot"])
            self.assertEqual(graph["drawing"]["brief"], text is large)
            in_rows = []
            for arrow in graph["drawing"]["arrows"]:
                lines = texts[arrow["id"]][arrow["source"] == arrow["target"]:]
                self.assertEqual([line.strip() for line in lines],
                                 [re.sub(r" \(\d+%\)$", "", row["text"]).replace("\u00a0", " ")
                                  for row in arrow["rows"]])
                in_rows += [number for row in arrow["rows"] for number in row["transitions"]]
            self.assertCountEqual(in_rows, [item["id"] for item in graph["transitions"]])

    def test_refusals_name_their_cause(self):
        def states(count):
            return "states " + " ".join(f"s{at}" for at in range(count)) + "\n"

        self.assertEqual(len(self.graph(states(100) + "s0 -> s0 : a / 0")["states"]), 100)
        wide = "outputs " + " ".join(map(str, range(10001))) + "\np -> p : a / ?"
        dense = states(18) + ", ".join(f"s{at}" for at in range(18)) + " -> ? : a / 0"
        for params, code, words in [
            ({"text": states(101) + "s0 -> s0 : a/0"}, -32803, "101 states, and the limit is 100"),
            ({"text": dense}, -32803, "325 arrows, and the limit is 300"),
            ({"text": wide}, -32803, "10001 transitions, and the limit is 10000"),
            ({"text": "p -> p : a / 0\np ->"}, -32602, "line 2"),
            ({"text": "p -> p : a / 0", "inputs": ["nope"]}, -32602, "nope"),
        ]:
            with self.subTest(words=words):
                error = self.server.error("nfsm/graph", **params)
                self.assertEqual(error["code"], code)
                self.assertIn(words, error["message"])


CARD = """doubt limit = 2 | 3
doubt clears = yes | no
option loud = no | yes
var tries : 0..3
inputs pin bad reset ring pay(sum : 1..3)
group ready = idle, open
group powered = ready, locked
initial powered
otherwise never
ready -> open : pin / ok { tries = 0 }
ready -> (stay) : bad [tries + 1 < limit] / retry(tries) { tries = tries + 1 }
ready -> locked : bad [else] / -
locked -> ready : reset [clears] / ok
locked -> (never) : pin
open -> (stay) : pay [sum <= 2] / paid
open -> idle : pay [sum >= 2] / denied
* -> (stay) : ring [loud] / bell
* -> (stay) : ring [else] / -
"""


class Rules(ServerTest):
    def setUp(self):
        self.server = self.start_initialized()

    def graph(self, text=CARD, **params):
        return self.server.result("nfsm/graph", text=text, **params)

    def rows(self, text):
        graph = self.graph(text)
        names = {box["id"]: box["name"] for box in graph["states"] + graph.get("groups", [])}
        return {(names.get(arrow["source"]), names[arrow["target"]]):
                [(row["text"], row["standing"]) for row in arrow["rows"]]
                for arrow in graph["drawing"]["arrows"]}

    def lines_taken(self, inputs, **params):
        graph = self.graph(inputs=inputs, **params)
        return [[graph["transitions"][number]["range"]["start"]["line"] + 1 for number in step]
                for step in graph["paths"]["steps"]]

    def test_each_line_is_drawn_once_between_the_written_states(self):
        self.assertEqual(self.rows(CARD), {
            (None, "idle"): [],
            ("ready", "open"): [("pin / ok { tries = 0 }", "certain")],
            ("ready", "ready"): [
                ("↻ bad [tries + 1 < limit] / retry(tries) { tries = tries + 1 }", "certain")],
            ("ready", "locked"): [("bad [else] / -", "certain")],
            ("locked", "idle"): [("reset [clears] / ok (50%)", "uncertain")],
            ("locked", "locked"): [("⊘ pin / (never)", "certain")],
            ("open", "open"): [("↻ pay [sum <= 2] / paid (?)", "uncertain")],
            ("open", "idle"): [("pay [sum >= 2] / denied (?)", "uncertain")],
            ("*", "*"): [("↻ ring [loud] / bell", "certain"), ("↻ ring [else] / -", "certain")]})

    def test_an_assumption_settles_a_line_and_leaves_the_layout(self):
        for condition, standing in ("clears", "certain"), ("not clears", "ruled-out"):
            text = f"{CARD}assume [{condition}]\n"
            self.assertEqual(self.rows(text)["locked", "idle"], [("reset [clears] / ok", standing)])
            self.assertEqual(self.graph(text)["drawing"]["dot"], self.graph()["drawing"]["dot"])

    def test_in_a_conflict_a_line_that_hangs_on_a_doubt_is_uncertain(self):
        self.assertEqual(self.rows(CARD + "expect pin/paid\n")["locked", "idle"],
                         [("reset [clears] / ok (?)", "uncertain")])

    def test_a_line_has_a_standing_in_each_of_its_cases(self):
        graph = self.graph(CARD + "expect pin/ok pay(2)/denied\n")
        self.assertCountEqual([(item["standing"], item.get("overlaps"))
                               for item in graph["transitions"] if item["output"] == "paid"],
                              [("certain", None), ("ruled-out", [span(15, 0, 38)])])

    def test_paths_lead_back_to_lines_in_the_given_setting(self):
        self.assertEqual(self.lines_taken(["bad", "bad", "pin", "pay(1)"]),
                         [[11], [11, 12], [14, 10], [15]])
        self.assertEqual(self.lines_taken(["ring"]), [[18]])
        self.assertEqual(self.lines_taken(["ring"], given={"loud": "yes"}), [[17]])

    def test_graphviz_nests_the_frames_of_groups(self):
        graph = self.graph()
        boxes = {box["name"]: box for box in graph["states"] + graph["groups"]}
        self.assertEqual([boxes[name]["range"] for name in ("ready", "*")],
                         [span(5, 6, 11), span(16, 0, 1)])
        self.assertEqual(boxes["ready"]["group"], boxes["powered"]["id"])
        laid_out = subprocess.run(["dot", "-Tjson0"], input=graph["drawing"]["dot"], check=True,
                                  capture_output=True, encoding="utf-8", timeout=PATIENCE)
        parts = json.loads(laid_out.stdout)["objects"]
        frames = {part["id"]: {parts[node]["id"] for node in part["nodes"]}
                  for part in parts if "nodes" in part}
        self.assertEqual(frames, {
            boxes[members[0]]["frame"]: {boxes[name]["id"] for name in members}
            for members in [("ready", "idle", "open"),
                            ("powered", "ready", "idle", "open", "locked")]})

    def test_an_observed_state_needs_no_output(self):
        self.assertEqual(self.rows("observe state\nvar n : 0..500\np -> p : a { n = n + 1 }\n"),
                         {(None, "p"): [], ("p", "p"): [("↻ a { n = n + 1 }", "certain")]})

    def test_guards_stay_text(self):
        name = quoted('"]; \\N &amp; <b>')
        graph = self.graph(f"var v : x, {name}\np -> q : a [v == {name}] / 0\n")
        self.assertEqual(drawn(graph["drawing"]["dot"])["s0-s1"], [f" a [v == {name}] / 0"])
