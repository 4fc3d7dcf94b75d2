"""What a statechart means, whatever its format: nesting, actions, guards, choices and regions."""
import json
import random

from commands import CommandTest


def state(name, *inside, kind="state", **attributes):
    said = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f'<{kind} id="{name}"{said}>{"".join(inside)}</{kind}>'


def arrow(event, target, *inside, **attributes):
    said = {"event": event, "target": target, **attributes}
    said = "".join(f' {key}="{value}"' for key, value in said.items() if value)
    return f'<transition{said}>{"".join(inside)}</transition>'


def region_of_two(name):
    return state(name, state(f"{name}0", arrow(name, f"{name}1")),
                 state(f"{name}1", arrow(name, f"{name}0")))


class Statecharts(CommandTest):
    def scxml(self, *states):
        return self.write("x.scxml", '<scxml xmlns="http://www.w3.org/2005/07/scxml" '
                          f'version="1.0">{"".join(states)}</scxml>').name

    def drawing(self, *lines):
        return self.write("x.puml", "\n".join(["@startuml", *lines, "@enduml", ""])).name

    def xstate(self, **machine):
        return self.write("x.json", json.dumps({"id": "m", **machine})).name

    def responses(self, name, *inputs):
        options = self.json("responses", name, *inputs)["options"]
        return sorted(" ".join(option["outputs"]) for option in options)

    def lines(self, name):
        text = self.nfsm("convert", name, "--to", "nfsm").stdout
        return [" ".join(line.split()) for line in text.splitlines() if line]

    def said(self, name, code=0):
        return self.nfsm("convert", name, "--to", "nfsm", code=code).stderr

    def test_actions_that_are_left_out_are_noted(self):
        for label, said in (("p --> q : a / ?", "the actions beside this `?` are left out"),
                            ("p --> ? : a / x", "gives no state's entry actions")):
            name = self.drawing("[*] --> p", "q : entry / lamp", label, label.replace(": a", ": c"),
                                "q --> p : b / y")
            self.assertEqual(self.said(name).count(said), 1)
        name = self.xstate(initial="p", states={"p": {"on": {"a": "q"}},
                                                "q": {"type": "final", "exit": "bye"}})
        self.assertIn("its exit actions are left out", self.said(name))

    def test_a_nested_state_is_a_group_that_starts_with_its_initial_state(self):
        name = self.scxml(state("off", arrow("power", "on")),
                          state("on", arrow("power", "off"), state("high", arrow("power", "low")),
                                state("low", arrow("turn", "high")), initial="low"))
        self.assertEqual(self.lines(name), [
            "states off high low", "inputs power turn", "group on = low, high", "initial off",
            "observe state", "otherwise ignore", "off -> on : power", "on -> off : power",
            "high -> low : power", "low -> high : turn"])
        self.assertIn("observes the state", self.said(name))

    def test_exit_actions_give_the_members_lines_of_their_own(self):
        name = self.drawing("[*] --> on", "state on {", "[*] --> a", "a --> b : go", "b --> c : go",
                            "c : exit / cool", "}", "on : exit / dim", "off : entry / rest",
                            "on --> off : stop / click", "off --> on : go")
        self.assertIn("a, b -> off : stop / dim+click+rest", self.lines(name))
        self.assertIn("c -> off : stop / cool+dim+click+rest", self.lines(name))

    def test_an_inner_guard_wins_over_a_line_for_the_members(self):
        name = self.drawing("[*] --> on : / n = 0", "state on {", "[*] --> a", "a --> b : go",
                            "a --> a : stop [n < 1] / n++", "b : exit / cool", "}",
                            "on --> off : stop / click")
        self.assertEqual(self.responses(name, "stop", "stop"), ["- click"])

    def test_a_choice_sees_what_the_arrow_into_it_assigned(self):
        name = self.drawing("state c <<choice>>", "[*] --> a : / n = 0", "a --> c : try / n++",
                            "c --> a : [n < 2]", "c --> b : [else]")
        self.assertEqual(self.responses(name, "try", "try"), ["a b"])
        self.assertIn("a -> b : try [n + 1 >= 2] { n = n + 1 }", self.lines(name))

    def test_branches_in_prose_are_part_of_the_input(self):
        name = self.drawing("state c <<choice>>", "state f <<fork>>", "[*] --> a", "a --> c : ask",
                            "c --> f : [true]", "c --> a : [else]", "f --> p", "f --> q")
        self.assertEqual(self.responses(name, "ask [else]", "ask [true] [to q]"), ["a q"])

    def test_an_outer_arrow_does_not_show_through_an_inner_choice(self):
        name = self.drawing("[*] --> g", "state g {", "state c <<choice>>", "[*] --> a",
                            "a --> c : go", "c --> a : [p]", "c --> b : [q]", "}", "g --> z : go")
        self.assertEqual(self.responses(name, "go", "go [q]", "go"), ["a b z"])

    def test_a_choice_at_the_start_is_the_first_input(self):
        name = self.drawing("state c <<choice>>", "[*] --> c", "c --> a : [new]", "c --> b : [old]",
                            "a --> b : go")
        self.assertEqual(self.responses(name, "[new]", "go"), ["a b"])

    def test_a_fork_enters_regions_and_a_join_waits_for_them(self):
        name = self.drawing("state f <<fork>>", "state j <<join>>", "state both {", "[*] --> a0",
                            "a1 --> a2 : x", "--", "[*] --> b0", "b1 --> b2 : y", "}",
                            "[*] --> idle", "idle --> f : go", "f --> a1", "f --> b1", "a2 --> j",
                            "b2 --> j", "j --> idle")
        self.assertEqual(self.responses(name, "go", "x", "to j", "y", "to j"),
                         ["a1+b1 a2+b1 a2+b1 a2+b2 idle"])

    def test_eventless_arrows_raised_events_and_done_events_make_one_step(self):
        name = self.scxml(
            state("a", arrow("go", "b", '<raise event="inner"/>')), state("b", arrow("", "job")),
            state("job", arrow("done.state.job", "z"), state("c", arrow("inner", "end")),
                  state("end", kind="final")), state("z"))
        self.assertEqual(self.responses(name, "go"), ["z"])
        self.assertIn("`b` is left as soon as it is entered", self.said(name))

    def test_a_loop_without_an_input_is_one_error(self):
        name = self.scxml(state("a", arrow("go", "b")), state("b", arrow("", "c")),
                          state("c", arrow("", "b")))
        said = self.said(name, code=1)
        self.assertEqual(said.count("error:"), 1)
        self.assertIn("loop that needs no input", said)

    def test_a_chart_whose_arrows_are_all_dead_is_refused_at_one_of_them(self):
        name = self.scxml(state("a", arrow("go", "b", cond="false")), state("b"))
        self.assertIn("No input can trigger this transition", self.said(name, code=1))

    def test_the_first_arrow_wins_and_an_event_matches_its_prefixes(self):
        name = self.scxml(state("a", arrow("x.y", "c", cond="false"), arrow("x", "b"),
                                arrow("x.y", "c")), state("b", arrow("*", "a")), state("c"))
        self.assertEqual(self.responses(name, "x.y", "x", "x"), ["b a b"])
        self.assertEqual(self.said(name).count("never taken"), 1)

    def test_an_event_with_a_condition_is_still_that_event(self):
        name = self.xstate(initial="a", states={
            "a": {"on": {"GO": [{"guard": "ready", "target": "b"}, {"target": "a"}]}},
            "b": {"on": {"GO": "c"}}, "c": {}})
        self.assertEqual(self.responses(name, "GO", "GO [ready]", "GO [ready]"), ["a b c"])

    def test_a_region_may_ask_for_the_state_of_another(self):
        asking = state("q", state("q0", arrow("try", "q1", cond="In('p1')")), state("q1"))
        name = self.scxml(state("all", region_of_two("p"), asking, kind="parallel"))
        self.assertEqual(self.responses(name, "try", "p", "try"), ["p0+q0 p1+q0 p1+q1"])

    def test_history_is_remembered_but_not_observed(self):
        for depth, last in (("deep", "p1"), ("shallow", "p0")):
            name = self.scxml(state("off", arrow("on", "h")), state(
                "on", state("h", arrow("", "first"), kind="history", type=depth),
                state("first", arrow("on", "p")), region_of_two("p"), arrow("off", "off")))
            self.assertEqual(self.responses(name, "on", "on", "p", "off", "p", "on"),
                             [f"first p0 p1 off off {last}"])

    def test_a_large_product_is_one_error(self):
        regions = [region_of_two(f"r{number}_") for number in range(40)]
        said = self.said(self.scxml(state("all", *regions, kind="parallel")), code=1)
        self.assertEqual(said.count("error:"), 1)
        self.assertRegex(said, r"parallel regions .*\[limit\]")

    def test_states_of_one_name_are_told_apart_by_their_parents(self):
        def side(other):
            return {"initial": "idle", "states": {"idle": {}}, "on": {"SWAP": other}}

        name = self.xstate(initial="p", states={"p": side("q"), "q": side("p")})
        self.assertEqual(self.responses(name, "SWAP", "SWAP"), ["q.idle p.idle"])

    def test_the_flag_is_suggested_only_if_no_output_shows_the_doubts(self):
        doubt = ["[*] --> a", "a --> b : go / ok", "a --> c : go / ok", "b --> a : go / ok"]
        self.assertIn("--observe state", self.said(self.drawing(*doubt, "c --> b : go / ok")))
        self.assertNotIn("--observe", self.said(self.drawing(*doubt, "c --> b : go / no")))

    def test_groups_mean_what_the_expanded_chart_does(self):
        """An idle region beside a chart has it expanded, and must change no output."""
        for seed in range(25):
            chance = random.Random(seed)
            chart = random_chart(chance)
            test = chance.choices("xyz", k=40)
            idle = {"type": "parallel", "states": {"s": chart, "idle": {}}}
            found = [self.responses(self.xstate(initial="top",
                                                states={"top": top}), *test)
                     for top in ({"initial": "s", "states": {"s": chart}}, idle)]
            self.assertEqual(found[0], found[1], seed)


def random_chart(chance):
    """An XState state with arrows, guards and actions at every level below it."""
    nodes = {}

    def grow(name, depth):
        node = nodes[name] = {"id": name}
        for key in ("entry", "exit"):
            if chance.random() < 0.3 and depth:
                node[key] = f"{key}_{name}"
        if depth == 0 or (depth < 3 and chance.random() < 0.5):
            node["states"] = {name + letter: grow(name + letter, depth + 1) for letter in "ab"}
            node["initial"] = chance.choice(list(node["states"]))
        return node

    def transition(number):
        made = {"actions": f"act{number}"}
        if chance.random() < 0.8:
            made["target"] = "#" + chance.choice(list(nodes)[1:])
        if chance.random() < 0.4:
            made["guard"] = {"type": "xstate.stateIn",
                             "params": {"stateValue": "#" + chance.choice(list(nodes))}}
        return made

    top = grow("s", 0)
    top["on"] = {event: {"actions": "other"} for event in "xyz"}
    for number, node in enumerate(list(nodes.values())[1:]):
        node["on"] = {event: [transition(number), transition(-number)]
                      for event in "xyz" if chance.random() < 0.5}
    return top
