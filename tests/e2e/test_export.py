"""Models with rules as diagrams, and oracles as SCXML."""
import itertools
import json
from xml.etree import ElementTree

from commands import CommandTest

SCXML = "{http://www.w3.org/2005/07/scxml}"
COUNTER = """\
doubt most = 2
var n : 0..3 = 0
var armed : bool
group on = low, high
initial off
otherwise ignore
off -> on : power / hello { n = 0 }
on -> off : power / bye { armed = not armed }
low -> high : turn [n < most and not (armed or n == 1)] / tick { n = n + 1 }
low -> (stay) : turn [else] / stuck
high -> low : turn / -
"""
HANDED_DOWN = """\
var lit : bool
group all = inner, c
group inner = a, b
initial all
otherwise ignore
a -> b : go / one { lit = not lit }
b -> c : go / two
c -> all : go / three
a -> c : ask [lit] / own
inner -> (stay) : ask / inner
all -> d : ask [lit] / outer
* -> a : ask / any
"""


class Diagrams(CommandTest):
    def behaviour(self, name):
        """The outputs for every sequence of six inputs."""
        machine = json.loads(self.nfsm("convert", name, "--oracle", "--to", "json").stdout)
        steps = {(each["source"], each["input"]): each for each in machine["transitions"]}

        def outputs(inputs):
            state = machine["initial"]
            for name in inputs:
                yield steps[state, name]["output"]
                state = steps[state, name]["target"]

        return {inputs: list(outputs(inputs))
                for inputs in itertools.product(machine["inputs"], repeat=6)}

    def assert_reads_back(self, model):
        self.write("m.nfsm", model)
        for name in ("m.mmd", "m.puml"):
            with self.subTest(name):
                self.nfsm("convert", "m.nfsm", "-o", name)
                self.assertEqual(self.behaviour(name), self.behaviour("m.nfsm"))

    def exported(self, model, code=0):
        return self.nfsm("convert", "-", "--to", "plantuml", typed=model, code=code)

    def test_groups_and_guards_are_drawn(self):
        drawn = self.exported(COUNTER).stdout
        for part in ("state on {\n  state low\n  state high\n  [*] --> low\n}\n",
                     "[*] --> off : / n = 0; armed = false\n",
                     "on --> off : power / bye; armed = not armed\n",
                     "low --> high : turn [n < 2 and not (armed or n == 1)] / tick; n = n + 1\n",
                     "low --> low : turn [else] / stuck\n"):
            self.assertIn(part, drawn)

    def test_variables_read_back(self):
        self.assert_reads_back(COUNTER)

    def test_symbols_read_back(self):
        self.assert_reads_back('var mode : eco, "full power"\n'
                               'p -> p : a [mode == eco] / x { mode = "full power" }\n'
                               "p -> p : a [else] / y { mode = eco }\n")

    def test_lines_that_are_handed_down_yield_to_inner_ones(self):
        self.assert_reads_back(HANDED_DOWN)
        self.assertEqual(self.exported(HANDED_DOWN).stderr, "")

    def test_an_observed_state_reads_back(self):
        self.assert_reads_back("observe state\ngroup g = a, b\ninitial a\notherwise ignore\n"
                               "a -> b : go\ng -> c : stop\nc -> g : go\n")

    def test_names_that_look_like_guards_or_code_read_back(self):
        self.assert_reads_back('p -> "q#1" : "a [n > 0]" / "n = 1; x"\n'
                               '"q#1" -> p : "a [else]" / "n++"\notherwise ignore\n')

    def test_each_loss_is_named(self):
        for model, loss in (
                ("doubt d = 1 | 2\np -> p : a [d == 1] / x", "readings of `d`"),
                ("option o = no | yes\np -> p : a [o] / x", "values of `o`"),
                ("var n : 0..2\np -> p : a [n < 1] / x { n = 1 }", "range of `n`"),
                ("var f : bool\np -> p : a / x { f = yes }", "No guard reads `f`"),
                ("inputs a(size : 1, 2)\np -> p : a / x", "values of `size`"),
                ("p -> p : a / x(1 + 1)", "values of `x`"),
                ("inputs a b\np -> (stay) : a / x", "No arrow has `b`"),
                ("states p q\n* -> p : a / x | y", "Ties are lost"),
                ("p -> (never) : a", "`(never)` becomes"),
                ("otherwise never\np -> q : a / x", "`otherwise never` is lost"),
                ("observe state\np -> q : a / x", "--observe state")):
            with self.subTest(loss):
                self.assertIn(loss, self.exported(f"initial p\n{model}\n").stderr)


class Scxml(CommandTest):
    def test_names_become_ids_and_events(self):
        self.write("m.nfsm", '"1 <p>" -> "1 <p>" : a.b / "x_x"\n"1 <p>" -> "1 <p>" : error / -\n')
        self.nfsm("convert", "m.nfsm", "-o", "m.scxml")
        root = ElementTree.fromstring(self.read("m.scxml"))
        self.assertEqual(root.get("initial"), "_x0031__x0020__x003C_p_x003E_")
        self.assertEqual([each.get("event") for each in root.iter(SCXML + "transition")],
                         ["a_x002E_b", "_x0065_rror"])
        self.assertEqual([each.attrib for each in root.iter(SCXML + "send")],
                         [{"event": "x_x005F_x", "target": "#_parent"}])

    def test_only_a_deterministic_machine_is_written(self):
        self.write("m.nfsm", "p -> p : a / x | y\nexpect a/y\n")
        done = self.nfsm("convert", "m.nfsm", "-o", "m.scxml", code=2)
        self.assertIn("`p` has 2 transitions for `a`", done.stderr)
        self.assertFalse((self.folder / "m.scxml").exists())
        self.nfsm("convert", "m.nfsm", "--oracle", "-o", "m.scxml")
        self.nfsm("judge", "m.scxml", "-", typed="a/y a/y\n")
