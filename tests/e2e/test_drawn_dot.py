"""DOT graphs as people draw them."""
import json
import subprocess

from commands import CommandTest


class DrawnDot(CommandTest):
    def graph(self, body):
        self.write("a.dot", f"digraph {{ {body} }}")
        return "a.dot"

    def responses(self, body, *inputs):
        reply = json.loads(self.nfsm("responses", self.graph(body), "--json", *inputs).stdout)
        return sorted(" ".join(option["outputs"]) for option in reply["options"])

    def codes(self, body, code=0):
        found = self.json("check", self.graph(body), code=code)
        return {item["code"] for item in found["diagnostics"]}

    def test_labels_need_no_slash_and_may_be_missing(self):
        self.assertEqual(self.responses('a -> b [label="wake (key/timer)"] b -> c',
                                        "wake (key/timer)", "to c"), ["b c"])

    def test_a_drawing_names_its_states_as_shown_if_that_tells_them_apart(self):
        for first, want in ("Idle", "Hard at work"), ("Hard at work", "n2"):
            body = rf'n1 [label="{first}"] n2 [label="Hard at\nwork"] n1 -> n2 [label=go]'
            self.assertEqual(self.responses(body, "go"), [want])

    def test_guards_are_variables_or_prose(self):
        body = 'a -> a [label="try [n < 1] / n++; no"] a -> b [label="try [n >= 1] / yes"]'
        self.assertEqual(self.responses(body, "try", "try"), ["no yes"])
        for name, output in ("coin [enough]", "x=1"), ("coin[enough]", "send(a)"):
            self.assertEqual(self.responses(f'a -> a [label="{name} / {output}"]', name), [output])

    def test_node_labels_give_outputs(self):
        for looks in (r'label="b / on"', r'label="b\n/on"', r'label="b\nentry / on"',
                      'shape=record label="{<p> b|on}"', 'shape=Mrecord label="b|entry/ on"',
                      "label=<<table><tr><td><b>b</b></td></tr><tr><td>entry / on</td></tr>"
                      "</table>>"):
            with self.subTest(looks):
                self.assertEqual(self.responses(f"a -> b -> b [label=go] b [{looks}]", "go", "go"),
                                 ["on on"])

    def test_the_initial_state(self):
        for more, want in {"s [shape=point] s -> b": "c", "s [shape=none] s -> b": "c",
                           "c [shape=doublecircle]": "b",
                           "b [shape=doublecircle] c -> a": "c",
                           "b, c [shape=doublecircle] c -> a": "b",
                           "a, b, c [shape=plaintext]": "b"}.items():
            self.assertEqual(self.responses(f"a -> b -> c [label=go] {more}", "go"), [want], more)

    def test_a_cluster_is_a_group_only_if_an_edge_leaves_its_border(self):
        body = ("subgraph cluster_on { a -> b [label=go] } "
                "a -> off [label=stop ltail=cluster_on]")
        self.assertEqual(self.responses("compound=true " + body, "go", "stop"), ["b off"])
        self.assertEqual(self.responses(body, "go", "stop"), ["b b"])

    def test_an_edge_to_a_border_enters_at_the_marker_inside(self):
        body = ("compound=true s [shape=point] s -> off "
                "subgraph cluster_on { t [shape=point] t -> b a } "
                "off -> a [label=go lhead=cluster_on]")
        self.assertEqual(self.responses(body, "go"), ["b"])

    def test_edges_with_one_key_are_one_as_in_graphviz(self):
        body = 'a -> a [key=k label="x/0"] a -> a [key=k label="x/1"] a -> a [key=j label="x/2"]'
        self.assertEqual(self.responses(body, "x"), ["1", "2"])
        counted = subprocess.run(["gc", "-e"], input=self.read("a.dot"), capture_output=True,
                                 encoding="utf-8", check=True)
        self.assertEqual(counted.stdout.split()[0], "2")

    def test_a_star_is_every_state(self):
        self.assertEqual(self.responses('"*" -> c [label=stop] a -> b [label=go]', "go", "stop"),
                         ["b c"])

    def test_invisible_edges_are_skipped(self):
        self.assertEqual(self.responses('a -> b [label=go] a -> c [label=go style="bold,invis"]',
                                        "go"), ["b"])

    def test_a_doubt_in_a_name_is_warned_of(self):
        for label, warned in ("x / ?", True), ("y / 0 | 1", True), ("y/ACK|FIN", False):
            self.assertEqual("ambiguous" in self.codes(f'a -> a [label="{label}"]'), warned, label)

    def test_the_limits_are_as_stated(self):
        for most, subgraphs in (100, lambda n: "{" * n + "}" * n), (250000, lambda n: "{}" * n):
            self.assertNotIn("limit", self.codes('a -> a [label="x/0"] ' + subgraphs(most)))
            self.assertIn("limit", self.codes('a -> a [label="x/0"] ' + subgraphs(most + 1), 1))
