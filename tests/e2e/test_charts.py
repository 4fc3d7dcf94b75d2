"""Mermaid and PlantUML state diagrams, read and written through `convert`."""
import json
import random
import re
from pathlib import Path

from commands import CommandTest

FIXTURES = Path(__file__).parent / "charts"
NAMES = json.loads((FIXTURES / "names.json").read_text())
FRAMES = {"mmd": "stateDiagram-v2\n{}\n", "puml": "@startuml\n{}\n@enduml\n"}
GATE = [("Wide open", "coin", "café", "Wide open"), ("Wide open", "push", "lock", "shut"),
        ("shut", "coin", "unlock", "Wide open"), ("shut", "push", "alarm", "shut")]


def quoted(name):
    return '"' + re.sub(r'["\\\n\r\t]', lambda mark: json.dumps(mark[0])[1:-1], name) + '"'


class Charts(CommandTest):
    def transitions(self, name):
        done = self.nfsm("convert", name, "--to", "json")
        found = json.loads(done.stdout)["transitions"]
        rows = [(t["source"], t["input"], t["output"], t["target"]) for t in found]
        return sorted(rows), done.stderr

    def diagrams(self, body, only=None):
        """The file of each language. The body starts in line 2."""
        for extension in [only] if only else FRAMES:
            yield self.write(f"x.{extension}", FRAMES[extension].format(body)).name

    def assert_reads(self, body, transitions, said, only=None):
        for name in self.diagrams(body + "\n[*] --> p", only):
            with self.subTest(name=name, body=body):
                found, messages = self.transitions(name)
                self.assertEqual([t for t in found if t in transitions or t[2] != "-"], transitions)
                self.assertRegex(messages, said)

    def assert_refuses(self, body, line, cause, only=None):
        for name in self.diagrams(body, only):
            with self.subTest(name=name, body=body):
                done = self.nfsm("convert", name, "--to", "json", code=1)
                self.assertRegex(done.stderr, rf"{name}:{line}:\d+: error: .*{re.escape(cause)}")

    def test_decoration_changes_nothing_however_the_file_is_saved(self):
        for name in ("gate.mmd", "gate.puml", "gate.md"):
            text = (FIXTURES / name).read_text(encoding="utf-8")
            self.assertEqual(self.transitions(FIXTURES / name), (GATE, ""))
            for saved in (text.encode("utf-16"), text.encode("cp1252"), text.replace("\n", "\r"),
                          text.replace("\n", "\r\n").rstrip(), text.replace(" ", "\xa0")):
                with self.subTest(name=name, saved=saved):
                    self.assertEqual(self.transitions(self.write("by-content.txt", saved))[0], GATE)

    def test_every_name_survives(self):
        chance = random.Random(1)
        mixed = {"".join(chance.choices(NAMES, k=3)) for _ in range(500)}
        names = NAMES + sorted(mixed - set(NAMES))
        for start in range(0, len(names), 50):
            some = [quoted(name) for name in names[start:start + 50]]
            self.write("x.nfsm", f"initial {some[0]} | {some[1]}\n" + "".join(
                f"{name} -> {some[at - 1]} | {name} : {name} / {name}\n"
                for at, name in enumerate(some)))
            want = json.loads(self.nfsm("convert", "x.nfsm", "--to", "json").stdout)
            for language in ("mermaid", "plantuml"):
                text = self.nfsm("convert", "x.nfsm", "--to", language).stdout
                self.assertNotRegex(text, r"(?m)^\s*[!']|%|<(?!U\+)|\[(?!\*\] -->)")
                done = self.nfsm("convert", self.write("copy", text), "--to", "json")
                got = json.loads(done.stdout)
                self.assertEqual({**got, "outputs": set(got["outputs"])},
                                 {**want, "outputs": set(want["outputs"])})
                self.assertNotRegex(done.stderr, "left out|is read as|names no output")

    def test_labels(self):
        for label, pairs, said in [
            ("a", [("a", "p")], "observe"),
            ("a / x\\nb / y", [("a", "x"), ("b", "y")], "^$"),
            ("GET /a / 200", [("GET /a", "200")], ":2:.*more than one `/`"),
            ("a [n > 0] / x", [("a [n > 0]", "x")], "^$"),
            ("a, b / x", [("a, b", "x")], ":2:.*one input"),
            ("f(a, b) / x, y", [("f(a, b)", "x, y")], "^$"),
            ("a / x | y", [("a", "x | y")], ":2:.*one output"),
            ("a / x\np --> p : b / ?", [("a", "x"), ("b", "x")], "^$"),
        ]:
            self.assert_reads(f"p --> p : {label}", [("p", *pair, "p") for pair in pairs], said)

    def test_each_language_has_its_own_escapes_and_comments(self):
        self.assert_reads("p --> p : #quot;a#47;b&amp; / x#59; %% why", [("p", '"a/b&', "x;", "p")],
                          "read as a comment", "mmd")
        self.assert_reads("p --> p : a&#47;<U+e9> / x ' why", [("p", "a/é", "x ' why", "p")],
                          "part of a name", "puml")

    def test_arrows(self):
        for arrow in ("p->o", "p ---> o", "p -d-> o", "p-left->o", "p -[bold]-> o", "o <- p",
                      "o <-r- p",
                      "p x--> o", "p -->o o", "p #red --> o <<calm>>"):
            self.assert_reads(f"{arrow} : a / 0", [("p", "a", "0", "o")], "^(?!.*left out)")

    def test_the_end_is_a_state_if_an_input_leads_there(self):
        self.assert_reads("p --> [*] : a / 0", [("p", "a", "0", "end")], ":2:.*named `end`")
        self.assert_reads("p --> [*] : a / 0\np --> end : a / 1",
                          [("p", "a", "0", "end ([*])"), ("p", "a", "1", "end")],
                          "also named `end`")

    def test_states_that_show_alike_stay_apart(self):
        self.assert_reads('p --> q : a / 0\nstate "p" as q', [("p", "a", "0", "p (q)")],
                          ":3:.*also named")

    def test_what_may_be_a_transition_is_never_left_out_silently(self):
        for line in ("q : big b / 1", "[*] --> p : b / 1", "Title Page --> p : b / 1",
                     "p -[hidden]-> p : b / 1",
                     "note left of p\np --> p : b / 1\nend note"):
            self.assert_reads(f"p --> p : a / 0\n{line}", [("p", "a", "0", "p")],
                              ":[34]:.*left out")
        self.assert_reads("[*] --> p\np --> p : a / 0\n@enduml\np --> p : b / 1",
                          [("p", "a", "0", "p")], ":5:.*left out", "puml")
        self.assert_reads("p --> p : a / 0\np --> [*]", [("p", "a", "0", "p")],
                          ":3:.*no transition")

    def test_only_the_first_of_several_diagrams_is_read(self):
        first, second = (FRAMES["puml"].format(f"[*] --> p\np --> p : a / {n}") for n in "01")
        for text, line in ((first + second, 5), (f"```\n{first}```\n```plantuml\n{second}```\n", 7),
                           (f"```\n{first}```\n```mermaid\nstateDiagram\n```\n", 7)):
            found, said = self.transitions(self.write("x.md", text))
            self.assertEqual(found, [("p", "a", "0", "p")])
            self.assertRegex(said, f":{line}:.*several diagrams")

    def test_what_cannot_be_read_gets_its_line_and_cause(self):
        for body, cause in [
            ("state b {", "never closed"), ("}", "cannot be read"),
            ("p --> q : a/0, b/1", "more than one `/`"), ("p → q : a / 0", "typographic"),
            ("p --> q --> r : a / 0", "Write one"), ("p <--> q : a / 0", "Write one"),
            ("wait-ack --> q : a / 0", "spaces or dashes"), ("p -->|a / 0| q", "Write one"),
            ("p --> q : a; q --> p : b / 0", "Write one"), ("note left of p", "never ends"),
            ("[*] --> [*]", "touches no state"), ("? --> p : a / 0", "cannot be unknown"),
        ]:
            self.assert_refuses(body, 2, cause)
        for body, cause in [("!define GO p --> q\nGO", "preprocessor"), ("/' why", "never closed"),
                            ("skinparam state {", "never closed")]:
            self.assert_refuses(body, 2, cause, "puml")
        done = self.nfsm("convert", self.write("x.mmd", "\nclassDiagram\n"), "--to", "json", code=1)
        self.assertRegex(done.stderr, ":2:.*The file has no state diagram")

    def test_lost_answers_are_said_to_add_candidates_only_if_they_can(self):
        for outputs, ending in [("0", "."), ("1", ", so the result may have more candidates."),
                                ("0 | 1", ", so the result may have more candidates.")]:
            model = self.write("m.nfsm", f"s -> s : a / {outputs}\nexpect a/0\n")
            self.assertIn("the model's 1 answer" + ending,
                          self.nfsm("convert", model, "--to", "mermaid").stderr)

    def test_markdown_without_a_state_diagram_gets_one_error_that_says_so(self):
        for name, text in [("a.md", "# Notes\n\nSome prose.\nMore of it.\n"), ("b.MD", "# Title\n"),
                           ("c.markdown", "```mermaid\nclassDiagram\n  a --> b\n```\n"),
                           ("d.md", "Its state, input, and so on\n"), ("e.md", "")]:
            with self.subTest(name=name):
                found = self.json("check", self.write(name, text), code=1)["diagnostics"]
                self.assertEqual([each["message"].split(".")[0] for each in found],
                                 ["The file has no state diagram"])
