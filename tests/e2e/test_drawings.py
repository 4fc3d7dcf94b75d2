"""What Mermaid and PlantUML drawings mean: nesting, marks, behaviour lines and flowcharts."""
import json

from commands import CommandTest

FRAMES = {"mermaid": "stateDiagram-v2\n{}\n", "plantuml": "@startuml\n{}\n@enduml\n",
          "flowchart": "flowchart LR\n{}\n"}
BOTH = ("mermaid", "plantuml")


class Drawings(CommandTest):
    def drawn(self, language, body):
        return self.write("drawing.txt", FRAMES[language].format(body)).name

    def assert_runs(self, languages, body, inputs, *responses, said=None):
        """Inputs and outputs are set apart by commas."""
        for language in languages:
            with self.subTest(language=language, body=body):
                name = self.drawn(language, body)
                done = self.nfsm("responses", name, "--json", "--", *inputs.split(","))
                found = [",".join(each["outputs"]) for each in json.loads(done.stdout)["options"]]
                self.assertEqual(sorted(found), sorted(responses))
                if said:
                    self.assertIn(said, self.nfsm("convert", name, "--to", "json").stderr)

    def errors(self, language, body):
        found = self.json("check", self.drawn(language, body), code=1)["diagnostics"]
        return [each["message"] for each in found if each["severity"] == 1]


class StateDiagrams(Drawings):
    def test_mermaid_ids_hold_nearly_anything(self):
        self.assert_runs(["mermaid"], "[*] --> Bay#1\nBay#1 --> Bay#2 : a\nBay#2 --> k=1 : a\n"
                         "k=1:::hot --> q[0] : #ast; #eacute;", "a,a,* é", "Bay#2,k=1,q[0]")

    def test_a_guard_in_prose_keeps_its_spacing(self):
        self.assert_runs(BOTH, "[*] --> p\np --> q : coin[enough] / ok", "coin[enough]", "ok")

    def test_a_label_without_an_output_among_others_is_noted(self):
        self.assert_runs(BOTH, "[*] --> p\np --> q : a / x\nq --> p : b", "a,b", "x,-",
                         said="`b` names no output")

    def test_only_mermaid_draws_a_description_as_the_name(self):
        body = "[*] --> a\na --> w : go\nw : Waiting\nw : for long"
        self.assert_runs(["mermaid"], body, "go", "Waiting")
        self.assert_runs(["plantuml"], body, "go", "w")

    def test_a_state_is_in_the_block_that_declares_it(self):
        self.assert_runs(BOTH, "[*] --> off\noff --> high : boost\nstate on {\n[*] --> low\n"
                         "state high\n}\non --> off : cut\noff --> on : go\nhigh --> low : cut",
                         "boost,cut,cut,go", "high,low,off,low")

    def test_a_state_in_two_blocks_is_warned_of(self):
        self.assert_runs(BOTH, "[*] --> a\nstate a {\nstate x\n}\nstate b {\nstate x\n}\n"
                         "a --> x : go", "go", "x", said="also in another block")

    def test_an_initial_state_that_a_mention_moves_is_warned_of(self):
        self.assert_runs(["mermaid"], "[*] --> a\nstate box {\n[*] --> b\nb --> a : x\n}\n"
                         "box --> c : y", "y", "c", said="as Mermaid draws it")

    def test_blocks_on_one_line(self):
        self.assert_runs(BOTH, "state a { state b { c --> d : x } }\nstate e {}\n[*] --> c\n"
                         "a --> e : y\nd --> d : y", "x,y", "d,d")
        self.assert_runs(BOTH, "state a { c }\nstate e { }\n[*] --> c\na --> e : y", "y", "e")

    def test_regions_run_side_by_side(self):
        for divider in ("--", "||"):
            self.assert_runs(BOTH, f"[*] --> pad\nstate pad {{\n[*] --> a\na --> b : x\n{divider}\n"
                             "[*] --> c\nc --> d : y\n}", "y,x", "a+d,b+d")

    def test_an_inner_end_lets_the_block_be_left(self):
        self.assert_runs(BOTH, "[*] --> job\nstate job {\n[*] --> a\na --> b : x\n"
                         "b --> [*] : y\n}\njob --> rest", "x,y", "b,rest")

    def test_a_block_that_cannot_end_is_left_by_an_input(self):
        self.assert_runs(BOTH, "[*] --> job\nstate job {\n[*] --> a\na --> [*] : x\n--\n"
                         "[*] --> b\n}\njob --> rest", "to rest", "rest")

    def test_the_history_of_a_block_covers_all_its_regions(self):
        self.assert_runs(["plantuml"], "[*] --> on\nstate on {\n[*] --> a\na --> b : x\n--\n"
                         "[*] --> c\nc --> d : x\n}\non --> off : cut\noff --> on[H*] : back",
                         "x,cut,back", "b+d,off,b+d")

    def test_choices_and_forks_are_passed_through(self):
        for mark in ("<<choice>>", "<<fork>>", "[[choice]]"):
            self.assert_runs(BOTH, f"state c {mark}\n[*] --> a\na --> c : go\nc --> b : [wet]\n"
                             "c --> [*] : [dry]", "go [wet]", "b")

    def test_history(self):
        body = ("[*] --> on\nstate on {{\n[*] --> a\na --> deep : x\nstate deep {{\n[*] --> b\n"
                "b --> c : x\n}}\n}}\non --> off : cut\noff --> on{} : back")
        for mark, last in (("", "a"), ("[H]", "b"), ("[H*]", "c")):
            self.assert_runs(["plantuml"], body.format(mark), "x,x,cut,back", f"b,c,off,{last}")

    def test_named_starts_and_ways_in(self):
        self.assert_runs(["plantuml"], "b --> a : y\nstate s <<start>>\ns --> a\nstate box {\n"
                         "state door <<entryPoint>>\n[*] --> c\ndoor --> d\n}\na --> door : x",
                         "x", "d")

    def test_a_dot_leads_into_a_block_only(self):
        self.assert_runs(["plantuml"], "[*] --> v1\nstate box {\n[*] --> a\nstate b\n}\n"
                         "v1 --> v1.1 : x\nv1.1 --> box.b : x\nbox --> v1 : x",
                         "x,x,x", "v1.1,b,v1")

    def test_lines_of_behaviour(self):
        self.assert_runs(BOTH, "[*] --> a\na --> b : go / step\na : exit / bye\nb : Busy\n"
                         "b : entry / hi\nb : poke / ouch", "go,poke", "bye+step+hi,ouch")

    def test_a_star_is_every_state(self):
        self.assert_runs(BOTH, "[*] --> a\na --> b : go\n* --> a : stop", "go,stop", "b,a")

    def test_styles_and_their_macros_are_skipped(self):
        self.assert_runs(["plantuml"], "!include skin.iuml\n!define WARM #f80\n!$cold = \"#08f\"\n"
                         "!ifdef DARK\nskinparam monochrome reverse\n!endif\nLEGEND()\n"
                         "skinparam state\n{\nFontSize 9\n}\n"
                         "state b $cold #$edge : <color:$cold>calm\n[*] --> a\n"
                         "a -[$cold]-> b : <b>go</b> \\\n  on", "go on", "b", said="only styles")

    def test_a_macro_that_draws_is_one_error(self):
        for body in ("!procedure $go($a)\n$a --> b\n!endprocedure\n$go(p)\n$go(q)",
                     "!ifdef FULL\na --> b : x\n!endif", "!include lib\nStep(a, b)\nStep(b, c)"):
            with self.subTest(body):
                [error] = self.errors("plantuml", body)
                self.assertIn("preprocessor", error)

    def test_the_limit_on_nesting(self):
        def nested(depth):
            blocks = "".join(f"state s{level} {{\n" for level in range(depth))
            return blocks + "[*] --> a\na --> b : x\n" + "}\n" * depth

        self.assert_runs(BOTH, nested(64), "x", "b")
        self.assertEqual(self.errors("mermaid", nested(65)),
                         ["This is nested more than 64 deep. Nest it less."])


class Flowcharts(Drawings):
    def assert_flows(self, *arguments, **options):
        self.assert_runs(["flowchart"], *arguments, **options)

    def test_links(self):
        for link in ("-->|go|", " ---> | go | ", "-- go -->", "--go-->", "==>|\"go\"|", "== go ==>",
                     "-.->|go|", "-. go .->", "-. go -.->", "--o|go|", " -- go --x ", " e1@-->|go|",
                     "---|go|"):
            self.assert_flows(f"at-rest{link}b;", "go", "b")
        self.assert_flows("a <-->|go| b\nb ~~~ c", "go,go", "b,a")

    def test_shapes(self):
        for shape in ("[x y]", "(x y)", "([x y])", "[[x y]]", "[(x y)]", "((x y))", "(((x y)))",
                      ">x y]", "{{x y}}", "[/x y/]", "[\\x y/]", '["x<br>y"]:::hot', '["`x y`"]',
                      '@{ shape: rect, label: "x y" }'):
            self.assert_flows(f"a -->|go| b{shape}\nstyle b fill:#f9f,stroke:#333", "go", "x y")

    def test_chains_and_lists(self):
        self.assert_flows("a -->|x| b & c -->|y| d; d --> a %% again", "x,y,to a", "b,d,a", "c,d,a")

    def test_a_diamond_is_a_choice(self):
        self.assert_flows("a -->|pay| ok{Enough?}\nok -->|yes| b\nok -->|no| a",
                          "pay [no],pay [yes]", "a,b", said="`Enough?` is a choice")

    def test_a_subgraph_is_a_state_only_if_a_link_names_it(self):
        self.assert_flows("a -->|x| b\nsubgraph on [Running]\nb -->|x| c\nend\non -->|cut| a",
                          "x,x,cut", "b,c,a")
        self.assert_flows("a -->|x| b\nsubgraph b\nb -->|x| c\nend", "x,x", "b,c")

    def test_markdown_prefers_a_state_diagram(self):
        flow = "```mermaid\ngraph TD\na -->|go| flow\n```\n"
        states = "```mermaid\nstateDiagram\na --> state1 : go\n```\n"
        for text, target in ((flow, "flow"), (flow + states, "state1")):
            done = self.nfsm("convert", self.write("x.md", text), "--to", "json")
            self.assertEqual(json.loads(done.stdout)["states"], ["a", target])

    def test_errors_name_their_cause(self):
        for body, cause in (("a --> b[open", "cannot be read"), ("a -> b", "cannot be read"),
                            ("subgraph s\na --> b", "never ends"), ("a --> b\nend", "cannot be")):
            with self.subTest(body):
                [error] = self.errors("flowchart", body)
                self.assertIn(cause, error)
