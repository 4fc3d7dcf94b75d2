"""Reading the statecharts that programs run: SCXML, XState's JSON and GraphWalker's JSON."""
import json

from commands import CommandTest

NAMESPACE = "http://www.w3.org/2005/07/scxml"
FLIP = '<state id="a"><transition event="go" target="é"/></state><state id="é"/>'


def scxml(body, attributes=""):
    return f'<scxml xmlns="{NAMESPACE}" version="1.0" {attributes}>\n{body}\n</scxml>\n'


class MachineTest(CommandTest):
    name = "model"

    def save(self, model):
        self.write(self.name, json.dumps(model, indent=1) if isinstance(model, dict) else model)

    def assert_gives(self, model, inputs, outputs, *flags):
        self.save(model)
        reply = self.nfsm("responses", self.name, "--json", *flags, "--", *inputs).stdout
        self.assertEqual([option["outputs"] for option in json.loads(reply)["options"]],
                         [outputs])

    def messages(self, model, code=0):
        self.save(model)
        return [item["message"] for item in self.json("check", self.name, code=code)["diagnostics"]]

    def assert_mentions(self, model, words):
        self.assertIn(words, "\n".join(self.messages(model)))

    def assert_one_error(self, model, words):
        messages = self.messages(model, code=1)
        self.assertEqual(len(messages), 1, messages)
        self.assertIn(words, messages[0])


class Xml(MachineTest):
    name = "model.scxml"

    def test_the_bytes_decide_the_encoding(self):
        text = '\n<?xml version="1.0" encoding="UTF-16"?>' + scxml(FLIP)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
            with self.subTest(encoding):
                self.assert_gives(text.encode(encoding), ["go"], ["é"])

    def test_it_is_recognised_without_an_extension(self):
        self.name = "model"
        self.assert_gives("<?xml version='1.0'?><!-- <a> --><!DOCTYPE scxml>" + scxml(FLIP),
                          ["go"], ["é"])

    def test_only_elements_of_its_namespace_count(self):
        self.assert_gives(
            f'<s:scxml xmlns:s="{NAMESPACE}" xmlns="{NAMESPACE}"><state xmlns="urn:x" id="no"/>'
            f'<s:state xmlns:s="urn:x" id="nor"/>{FLIP}</s:scxml>', ["go"], ["é"])

    def test_entities_are_neither_expanded_nor_loaded(self):
        self.write("more.xml", FLIP)
        doubling = "".join(f'<!ENTITY e{n + 1} "&e{n};&e{n};">' for n in range(40))
        for doctype in ('[<!ENTITY e40 SYSTEM "more.xml">]', 'SYSTEM "more.xml"',
                        f'[<!ENTITY e0 "x">{doubling}]'):
            with self.subTest(doctype[:30]):
                self.assert_one_error(f"<!DOCTYPE scxml {doctype}>" + scxml("&e40;"), "DOCTYPE")

    def test_elements_nest_up_to_the_limit(self):
        def nested(depth):
            return scxml(FLIP + '<x xmlns="urn:x">' * (depth - 1) + "</x>" * (depth - 1))

        self.assert_gives(nested(100), ["go"], ["é"])
        self.assert_one_error(nested(101), "100 deep")

    def test_each_fault_gets_one_error(self):
        for text, words in {
            "<html/>": "not SCXML",
            scxml("<state>"): "mismatched tag",
            scxml('<state><transition cond="a < b"/></state>'): "&lt;",
            scxml(""): "no states",
            scxml(FLIP + '<state id="a"/>'): "Another state",
            scxml('<state><transition event="go" target="b"/></state>'): "`b`",
            scxml(FLIP + '<state id="b" src="more.xml"/>'): "Other files",
            scxml(FLIP + '<state id="b"><onentry><if cond="x"><raise event="go"/></if></onentry>'
                  "</state>"): "`<if>`",
        }.items():
            with self.subTest(words):
                self.assert_one_error(text, words)


class Scxml(MachineTest):
    name = "model.scxml"

    def test_sends_are_outputs_and_an_internal_transition_stays_inside(self):
        model = scxml("""
          <state id="on">
            <onentry><send event="in"/></onentry><onexit><send event="out"/></onexit>
            <transition event="soft" type="internal" target="low"><send event="s"/></transition>
            <transition event="hard firm" target="low"><send event="h"/></transition>
            <transition event="poke"><send eventexpr="'p'" target="#_parent"/></transition>
            <state id="low"/>
          </state>""")
        self.assert_gives(model, ["soft", "firm", "poke"], ["s", "out+h+in", "p"])

    def test_a_send_to_itself_is_raised_or_is_a_time_out(self):
        model = scxml("""
          <state id="a"><transition event="go" target="b"><send event="on.ward"/></transition>
          </state>
          <state id="b"><transition event="on.*" target="c"/></state>
          <state id="c"><onentry><send event="late" delay="2s" id="t"/></onentry>
            <onexit><cancel sendid="t"/></onexit><transition event="late" target="a"/></state>""")
        self.assert_gives(model, ["go", "late"], ["c", "a"])
        self.assert_mentions(model, "time-out `late`")

    def test_data_are_variables(self):
        self.assert_gives(scxml("""
          <datamodel><data id="n" expr="0"/></datamodel>
          <state id="a"><transition event="go" cond="n &gt;= 2" target="b"/>
            <transition event="go"><assign location="n" expr="n + 1"/></transition></state>
          <state id="b"/>"""), ["go"] * 3, ["a", "a", "b"])

    def test_a_variable_that_a_script_changes_is_left_to_the_tester(self):
        model = scxml("""
          <datamodel><data id="n" expr="0"/></datamodel>
          <state id="a"><transition event="go" cond="n == 7" target="b"/>
            <transition event="roll"><script>n = dice()</script></transition></state>
          <state id="b"/>""")
        self.assert_gives(model, ["go [n == 7]"], ["b"])
        self.assert_mentions(model, "<script>")

    def test_an_assignment_that_is_not_modelled_is_no_output(self):
        model = scxml("""
          <datamodel><data id="n" expr="0"/><data id="k" expr="0"/></datamodel>
          <state id="a"><transition event="go" cond="n == 7" target="b"/>
            <transition event="roll"><assign location="n" expr="dice()"/>
              <assign location="k" expr="1"/></transition></state>
          <state id="b"/>""")
        self.assert_gives(model, ["roll", "go [n == 7]"], ["a", "b"])
        self.assert_mentions(model, "`k`")

    def test_regions_finish_together(self):
        regions = "".join(
            f'<state id="{x}"><state id="{x}1"><transition event="{x}" target="{x}2"/></state>'
            f'<final id="{x}2"/></state>' for x in "pq")
        self.assert_gives(scxml(
            f'<state id="end"/><parallel id="both">{regions}'
            '<transition event="done.state.both" target="end"/></parallel>', 'initial="both"'),
            ["p", "q"], ["p2+q1", "end"])

    def test_an_outer_state_hears_that_an_inner_one_is_done(self):
        self.assert_gives(scxml("""
          <state id="outer"><transition event="done.state.job" target="end"/>
            <state id="job"><state id="a"><transition event="go" target="z"/></state>
              <final id="z"/></state></state>
          <state id="end"/>"""), ["go"], ["end"])


def machine(states, **more):
    return {"id": "m", "initial": next(iter(states)), "states": states, **more}


class Xstate(MachineTest):
    def test_transitions_and_targets_in_each_shape(self):
        inner = {"id": "x.y", "initial": {"target": "c"}, "states": {"c": {}, "d": {}}}
        for on in ({"go": "b.d"}, {"go": {"target": "#m.b.d"}}, {"go": [{"target": ["#x.y.d"]}]},
                   [{"event": "go", "target": "b.d"}]):
            with self.subTest(on):
                self.assert_gives(machine({"a": {"on": on}, "b": inner}), ["go"], ["d"])

    def test_the_machine_takes_what_no_state_takes_until_it_ends(self):
        model = machine({"a": {"on": {"go": "b"}}, "b": {"on": {"reset": None, "go": "c"}},
                         "c": {"on": {"go": "z"}}, "z": {"type": "final"}}, on={"reset": ".a"})
        self.assert_gives(model, ["go", "reset", "go", "reset"], ["b", "b", "c", "a"])
        self.assert_gives(model, ["go", "go", "go", "reset"], ["b", "c", "z", "z"])

    def test_only_wildcards_match_other_events_and_they_come_last(self):
        model = machine({"a": {"on": {"*": "any", "key.*": "key", "key.up": "up", "tap": "up"}},
                         "any": {"on": {"key.down": "a", "tap.twice": "a"}}, "key": {}, "up": {}})
        for event, state in {"key.up": "up", "key.down": "key", "tap.twice": "any"}.items():
            self.assert_gives(model, [event], [state])

    def test_the_version_decides_whether_a_state_is_entered_again(self):
        def looping(more, **root):
            on = {"go": {"target": "a", "actions": "act", **more}}
            return machine({"a": {"entry": "in", "exit": [{"type": "out"}], "on": on}}, **root)

        self.assert_gives(looping({}), ["go"], ["act"])
        self.assert_mentions(looping({}), "XState 5")
        self.assert_gives(looping({"reenter": True}), ["go"], ["out+act+in"])
        self.assert_gives(looping({}, predictableActionArguments=True), ["go"], ["out+act+in"])
        self.assert_gives(looping({"internal": True}), ["go"], ["act"])

    def test_delays_actors_and_named_guards_are_inputs(self):
        self.assert_gives(
            machine({"a": {"after": {"2000": "b"}},
                     "b": {"invoke": {"src": "load", "onDone": "c", "onError": "a"}},
                     "c": {"on": {"go": [{"guard": {"type": "paid"}, "target": "a"}]}}}),
            ["after 2s", "error.platform.load", "after 2s", "done.invoke.load", "go [paid]"],
            ["b", "a", "b", "c", "a"])

    def test_guards_without_names_stay_apart(self):
        on = {"go": [{"guard": "inline:m.a#go", "target": target} for target in "bc"]}
        self.assert_gives(machine({"a": {"on": on}, "b": {}, "c": {}}), ["go [a guard 2]"], ["c"])

    def test_history_and_done(self):
        job = {"initial": "a", "on": {"pause": "rest"}, "onDone": "end", "states": {
            "a": {"on": {"go": "b"}}, "b": {"on": {"go": "z"}}, "z": {"type": "final"},
            "last": {"type": "history"}}}
        self.assert_gives(machine({"job": job, "rest": {"on": {"go": "job.last"}}, "end": {}}),
                          ["go", "pause", "go", "go"], ["b", "rest", "b", "end"])

    def test_a_region_may_ask_for_the_state_of_another(self):
        self.assert_gives({"type": "parallel", "states": {
            "p": {"initial": "a", "states": {"a": {"on": {"x": "b"}}, "b": {}}},
            "q": {"initial": "c",
                  "states": {"c": {"on": {"y": {"target": "d", "in": "p.b"}}}, "d": {}}}}},
            ["y", "x", "y"], ["a+c", "b+c", "b+d"])

    def test_context_that_the_file_assigns_is_a_variable(self):
        on = {"arm": {"actions": {"type": "xstate.assign", "assignment": {"level": 2}}},
              "go": {"cond": "context.level > 1", "target": "b"}}
        self.assert_gives(machine({"a": {"on": on}, "b": {}}, context={"level": 0}),
                          ["go", "arm", "go"], ["a", "a", "b"])

    def test_a_wrong_target_gets_one_error(self):
        self.assert_one_error(machine({"a": {"on": {"go": ".a"}}}), "`.a`")


def edge(name, source, target, **more):
    return {"id": name, "name": name, "sourceVertexId": source, "targetVertexId": target, **more}


class GraphWalker(MachineTest):
    SHOP = {"models": [
        {"startElementId": "open", "actions": ["global.items = 0; var n = 0;"],
         "vertices": [{"id": "0", "name": "home"}, {"id": "1", "name": "cart", "sharedState": "C"}],
         "edges": [edge("open", None, "0"), edge("add", "0", "0", actions=["global.items++; n++"]),
                   edge("view", "0", "1", guard="global.items > 0 && n > 0")]},
        {"actions": ["n = 0;"],
         "vertices": [{"id": "0", "name": "till", "sharedState": "C"}, {"id": "1", "name": "paid"}],
         "edges": [edge("pay", "0", "1", guard="global.items > 0 && n == 0")]}]}

    def test_models_share_states_and_globals_but_not_their_own_variables(self):
        self.assert_gives(self.SHOP, ["open", "add", "view", "pay"],
                          ["home", "home", "cart", "paid"])

    def test_actions_are_not_observed(self):
        go = edge("go", "0", "0", actions=["seen = 1; log('x');"])
        model = {"models": [{"vertices": [{"id": "0", "name": "home"}], "edges": [go]}]}
        self.assert_gives(model, ["go"], ["home"])
        self.assert_mentions(model, "`log('x')`")

    def test_what_no_edge_allows_never_happens(self):
        self.save(self.SHOP)
        self.assertIn("otherwise never", self.nfsm("convert", self.name, "--to", "nfsm").stdout)

    def test_a_missing_vertex_gets_one_error(self):
        self.assert_one_error(
            {"models": [{"vertices": [{"id": "0"}], "edges": [edge("go", "0", "9")]}]}, "`9`")


class Json(MachineTest):
    name = "model.json"

    def test_an_unknown_shape_gets_one_error(self):
        for text in ('{"name": "x", "version": 2}', "[1, 2]", '{"states": ["a"]}'):
            with self.subTest(text):
                self.assertEqual(len(self.messages(text, code=1)), 1)

    def test_a_name_that_looks_like_a_doubt_gets_a_warning(self):
        for output in ("?", "0 | 1"):
            row = {"source": "a", "input": "x", "output": output, "target": "a"}
            model = {"transitions": [row]}
            self.assert_mentions(model, f"`{output}`")
            self.assert_gives(model, ["x"], [output])
