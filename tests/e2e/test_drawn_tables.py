"""Tables that were written for people: without outputs, with conditions, and in Markdown."""
from commands import CommandTest
from lsp_client import ServerTest

DOOR = "| State | Event | Next state |\n|:--|--|--:|\n| shut | push | open |\n"
DIAGRAM = "```mermaid\nstateDiagram-v2\n[*] --> a\na --> b : push / ding\n```\n"


class TableTest(CommandTest):
    def responses(self, name, content, *inputs, flags=()):
        self.write(name, content)
        found = self.json("responses", name, *flags, *inputs)
        return sorted(" ".join(option["outputs"]) for option in found["options"])

    def said(self, name, content, code=0):
        self.write(name, content)
        return "".join(f"{each['range']['start']['line'] + 1}: {each['message']}\n"
                       for each in self.json("check", name, code=code)["diagnostics"])


class Sheets(TableTest):
    def test_without_outputs_the_state_is_observed(self):
        for content in ("State,Event,New_State\na,go,b\na,go,c\n", "state,go\na,b|c\nb,\nc,-\n",
                        "Current,Command,Resulting state\na,go,b | c\n",
                        ",go,stop\na,b|c,a\nb,,a\nc,,a\n"):
            with self.subTest(content):
                self.assertEqual(self.responses("t.csv", content, "go"), ["b", "c"])

    def test_a_grid_may_have_inputs_named_like_headings(self):
        self.assertEqual(self.responses("t.csv", "state,next,exit\na,b,a\nb,b,a\n", "next", "exit"),
                         ["b a"])
        self.assertEqual(self.responses("t.csv", "state,event,to\na,a/0,a/1\n", "to"), ["1"])

    def test_a_condition_is_part_of_the_input(self):
        table = "state,event,guard,action,to\na,call,[here],open,a\na,call,away,,a\na,go,,ok,a\n"
        self.assertEqual(self.responses("t.csv", table, "call [here]", "call [away]", "go"),
                         ["open - ok"])

    def test_any_is_every_state_unless_it_is_entered(self):
        for word in "*", "any", "Any state":
            table = f"state,event,to\na,go,b\n{word},quit,c\n"
            self.assertEqual(self.responses("t.csv", table, "go", "quit"), ["b c"])
        table = "state,event,to\na,go,any\nany,quit,c\n"
        self.assertEqual(self.responses("t.csv", table, "quit", "go", "quit"), ["a any c"])

    def test_entry_and_exit_belong_to_the_state_of_the_row(self):
        for table in ("state,entry,exit,event,action,to\na,,bye,go,ok,b\nb,hi,,go,-,b\n",
                      "state,On entry,Exit,go\na,,bye,b/ok\nb,hi,,\n"):
            self.assertEqual(self.responses("t.csv", table, "go"), ["bye+ok+hi"])

    def test_a_dropped_column_gets_a_note(self):
        for table in "state,event,to,Notes\na,go,a,why\n", "state,go,Notes\na,a,why\n":
            self.assertIn("1: The column `Notes` is left out.", self.said("t.csv", table))

    def test_words_in_place_of_a_target(self):
        for word, seen in ("N/A", "(never)"), ("impossible", "(never)"), ("ignore", "b"):
            table = f"state,go\na,b\nb,{word}\n"
            self.assertEqual(self.responses("t.csv", table, "go", "go"), [f"b {seen}"])
            self.assertIn(f"3: `{word}` is read as", self.said("t.csv", table))

    def test_only_what_is_called_impossible_cannot_happen(self):
        table = "state,event,to\na,go,b\nb,stop,a\n*,quit,a\nb,quit,impossible\n"
        self.assertEqual(self.responses("t.csv", table, "stop", "quit", "go", "go", "quit"),
                         ["a a b b (never)"])

    def test_a_gap_is_not_taken_for_a_label_without_an_output(self):
        said = self.said("t.csv", "state,input,output,target\np,a,x,q\nq,b,-,impossible\n")
        self.assertIn("the machine stays in its state", said)
        self.assertNotIn("names no output", said)


class Markdown(TableTest):
    def test_markup_is_not_part_of_a_name(self):
        for cell, name in {"`a_b*`": "a_b*", "**a** _b_": "a b", "a_b_c": "a_b_c",
                           "[a](http://b)": "a", r"\*a\*": "*a*", "a<br/>b": "a b", "#1": "#1",
                           "<b>a</b> &lt; 2 * 3": "a < 2 * 3", "***`a`***": "a"}.items():
            with self.subTest(cell):
                self.assertEqual(self.responses("t.md", DOOR.replace("open", cell), "push"), [name])

    def test_a_grid(self):
        grid = ("State \\ Event | go | stop\n--- | --- | ---\n"
                "**a** | → b / 0<br>a / 1 \\| 2 | —\n**b** | | a / 3\n")
        self.assertEqual(self.responses("t.md", grid, "go", "stop"), ["0 3", "1 -", "2 -"])

    def test_sources_in_prose(self):
        for source, seen in (("`shut`, `open`", "gone gone"), ("any non-terminal", "gone gone"),
                             ("any (except shut)", "shut gone"), ("", "gone open")):
            page = DOOR + f"| {source} | burn | gone |\n| open | pull | shut |\n"
            found = [self.responses("t.md", page, *test)[0].split()[-1]
                     for test in (["burn"], ["push", "burn"])]
            self.assertEqual(" ".join(found), seen, source)

    def test_a_state_that_is_left_as_one_of_several_is_not_terminal(self):
        page = DOOR + "| open, shut | burn | gone |\n| any non-terminal | kick | bent |\n"
        self.assertEqual(self.responses("t.md", page, "push", "kick"), ["open bent"])
        self.assertEqual(self.responses("t.md", page, "burn", "kick"), ["gone gone"])

    def test_a_grid_with_the_outputs_of_its_states(self):
        grid = "State | go | Output | Exit\n--|--|--|--\na | b | dark | x\nb | | lit | y\n"
        self.assertEqual(self.responses("t.md", grid, "go"), ["x+lit"])

    def test_targets_in_prose(self):
        for target, event, seen in (("shut or open", "pull", ["open", "shut"]),
                                    ("shut (again)", "pull", ["shut"]),
                                    ("shut (if free)", "pull [free]", ["shut"]),
                                    ("shut [free]", "pull [free]", ["shut"])):
            page = DOOR + f"| open | pull | {target} |\n| gone | — | — |\n"
            self.assertEqual(self.responses("t.md", page, "push", event),
                             ["open " + state for state in seen])
            self.assertIn(f"4: `{target}` is read as", self.said("t.md", page))

    def test_a_state_diagram_or_else_the_first_table_is_read_and_the_others_are_named(self):
        other = "| State | Meaning |\n|--|--|\n| shut | Closed |\n\n"
        hidden = DOOR.replace("open", "ajar")
        for page, seen, note in [
            (other + DOOR + "\n" + DIAGRAM, "ding", "5: .*this table is left out"),
            (DIAGRAM + DOOR, "ding", "6: .*this table is left out"),
            (f"```\n{hidden}```\n<!--\n{hidden}-->\n{DOOR}\n{hidden}", "open", "15: .*this table"),
        ]:
            with self.subTest(page):
                self.assertEqual(self.responses("t.md", page, "push"), [seen])
                self.assertRegex(self.said("t.md", page), note)

    def test_it_is_known_by_its_content(self):
        self.assertEqual(self.responses("page", "Door\n\n" + DOOR, "push"), ["open"])


class Detection(TableTest):
    def test_an_unknown_format_gets_one_error(self):
        for name, text in {
            "a.txt": "Dear all,\n\nthe door is open.\nState, if you can, why.\nThanks!\n",
            "a.yaml": "states:\n  - name: a\n    on: {go: b}\n  - name: b\ninitial: a\n",
            "a.xml": '<?xml version="1.0"?>\n<model>\n<state id="a"/>\n</model>\n',
            "a.c": "#include <a.h>\nint main(void) {\n  p->x = 1;\n  return 0;\n}\n",
            "a": "sequenceDiagram\nA->>B: hi\nB-->>A: bye\n",
            "b.mmd": "sequenceDiagram\nA->>B: hi\nB-->>A: bye\n",
            "a.bin": "\x01\x02\x7f\n\x03(\n\x04\n",
        }.items():
            with self.subTest(name):
                self.assertEqual(self.said(name, text, code=1).count("\n"), 1)

    def test_a_model_with_mistakes_keeps_its_own_errors(self):
        self.assertRegex(self.said("model", "a -> b x\nb -> a y\n", code=1), "^1: .*\n2: ")

    def test_scxml_is_known_by_its_content(self):
        text = ('<?xml version="1.0"?>\n<scxml xmlns="http://www.w3.org/2005/07/scxml">'
                '<state id="a"><transition event="go" target="b"/></state><state id="b"/></scxml>')
        self.assertEqual(self.responses("a.xml", text, "go"), ["b"])


class Observing(TableTest):
    def test_the_flag_overrides_the_file(self):
        table = "state,event,action,to\na,go,ok,b\n"
        self.assertEqual(self.responses("t.csv", table, "go", flags=["--observe=state"]), ["b+ok"])
        self.assertEqual(self.responses("t.md", DOOR, "push", flags=["--observe=outputs"]), ["-"])

    def test_a_model_of_our_own_gets_a_note_but_a_working_copy_does_not(self):
        self.assertIn("--observe does not apply",
                      self.nfsm("check", "paper.nfsm", "--observe", "state").stderr)
        self.write("t.md", DOOR)
        self.assertNotIn("does not apply", self.nfsm("mine", "t.md", "--observe", "state").stderr)


class Requests(ServerTest):
    def test_import_takes_what_is_observed(self):
        server = self.start()
        for observe in "state", "outputs":
            found = server.result("nfsm/import", text=DOOR, observe=observe)
            self.assertEqual("observe state" in found["text"], observe == "state")
        native = server.result("nfsm/import", text="a -> a : x / y\n", observe="state")
        self.assertIn("does not apply", native["diagnostics"][0]["message"])
        refusal = server.response(server.begin("nfsm/import", text=DOOR, observe="all"))
        self.assertEqual(refusal["error"]["code"], -32602)
