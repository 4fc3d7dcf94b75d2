"""Quick fixes, and the ways out of a conflict."""
import itertools
import json
import random

from feature_cases import FeatureTest
from lsp_client import FULL_CLIENT, URI, Buffer, ServerTest, span

CLIENT = {**FULL_CLIENT, "textDocument": {"codeAction": {
    **FULL_CLIENT["textDocument"]["codeAction"], "disabledSupport": True}}}


def render(case):
    shown = ""
    for action in case.request("codeAction", range=case.range, context={"diagnostics": []}):
        if action["kind"] != "quickfix":
            continue
        shown += f"> {action['title']}\n"
        if "disabled" in action:
            shown += action["disabled"]["reason"] + "\n"
            continue
        shown += case.edited(action["edit"])
        for edit in action["edit"]["documentChanges"][0]["edits"]:
            for place in edit["range"].values():
                line = case.buffer.text.split("\n")[place["line"]]
                assert line.isascii() or place["character"] == 0, f"{edit} splits a line"
    return shown


class Fixes(FeatureTest):
    def test_cases(self):
        self.check_cases("fixes", render, CLIENT)

    def test_a_client_without_literals_gets_commands_that_check_the_version(self):
        server = self.start_initialized({"workspace": FULL_CLIENT["workspace"]})
        buffer = Buffer(server, "é -> é : a / 0 | 1\r\n")
        commands = buffer.actions(0)
        self.assertEqual([each["command"] for each in commands],
                         ["nfsm.ask", "nfsm.ask", "nfsm.apply", "nfsm.apply"])
        self.assertEqual(commands[0]["title"], "Ask about this pair")
        params = {key: commands[3][key] for key in ("command", "arguments")}
        server.result("workspace/executeCommand", **params)
        buffer.apply(server.expect("workspace/applyEdit")["params"]["edit"])
        self.assertEqual(buffer.text, "é -> é : a / 0 | 1\r\nexpect a/1\r\n")
        self.assertEqual(server.error("workspace/executeCommand", **params)["code"], -32801)

    def test_a_reading_can_be_chosen_and_a_doubt_named(self):
        server = self.start_initialized()
        buffer = Buffer(server, "p -> p : a / x | y\n")

        def rewrites(line, column):
            place = {"line": line, "character": column}
            actions = server.result(
                "textDocument/codeAction", textDocument={"uri": URI},
                range={"start": place, "end": place},
                context={"diagnostics": [], "only": ["refactor"]})
            return {action["title"]: action["edit"] for action in actions}

        offered = rewrites(0, 17)
        self.assertEqual(list(offered), ["This reading is right: `y`", "Name this doubt"])
        buffer.apply(offered["Name this doubt"])
        named = "doubt p_a = x | y\np -> p : a [p_a == x] / x\np -> p : a [p_a == y] / y\n"
        self.assertEqual(buffer.text, named)
        buffer.apply(rewrites(0, 0)["This reading is right: `p_a == y`"])
        self.assertEqual(buffer.text, named + "assume [p_a == y]\n")

    def test_a_pair_and_a_test_can_be_asked_about(self):
        buffer = Buffer(self.start_initialized(), "# é\r\né -> é : a / 0 | 1\r\ntest a\r\n")
        for line, title in (1, "Ask about this pair"), (2, "Answer this test"):
            (action,) = buffer.actions(line, only=["quickfix.nfsm.here"])
            self.assertEqual(action["title"], title)
            self.assertEqual(action["command"]["arguments"], [URI, {"line": line}])


class Repair(ServerTest):
    def test_the_reply_gives_both_ways_out(self):
        model = "é -> q : a / 0 | 1\r\nq -> q : a / 1\r\n"
        reply = self.start().result("nfsm/repair", text=model + "reject a/0\r\nreject a/1\r\n")
        self.assertEqual(reply["outcome"], "found")
        self.assertEqual(reply["answers"], [
            {"range": span(2, 0, 10), "title": "Retract line 3: `reject a/0`",
             "retraction": {"text": model + "reject a/1\r\n"}},
            {"range": span(3, 0, 10), "title": "Retract line 4: `reject a/1`",
             "retraction": {"text": model + "reject a/0\r\n"}}])
        self.assertEqual(reply["additions"],
                         [{"source": "é", "input": "a", "output": "-", "target": "q"}])
        self.assertEqual(reply["title"], "Add `é -> q : a / -`")
        self.assertIn("\r\né -> q : a / -\r\n", reply["repair"]["text"])

    def test_other_outcomes_have_no_repair(self):
        server = self.start()
        for answers, outcome in [("expect a/0", "consistent"), ("expect a/0 a/1", "impossible"),
                                 ("expect a/0\nreject a/0", "contradictory")]:
            reply = server.result("nfsm/repair", text="é -> é : a / 0 | 1\n" + answers)
            self.assertEqual((reply["outcome"], reply["repair"]), (outcome, None))
        self.assertEqual(server.error("nfsm/repair", text="é ->")["code"], -32602)

    def test_a_draft_that_is_wrong_in_many_places_is_repaired_within_the_budget(self):
        reply = self.start().result("nfsm/repair", text="""
            p -> r : a / 0
            p -> r : b / 0 | 1
            p -> q : b / 2
            p -> s : b / 1
            p -> t : c / 0
            q -> s : a / 2
            q -> s : b / 1
            q -> t | q : c / 1
            q -> t | s : c / 0
            r -> p : a / 2
            r -> s : b, c / 2
            r -> p | r | q : b / 0
            s -> q : a / 1
            s -> t : b / 0
            s, t -> s : c / 1
            t -> t | p | q | s : a / 0
            t -> q : b / 0
            expect a/1 a/1 a/2 a/0 a/2 c/1 b/2
            expect b/2 c/0 a/0 c/0 b/0 c/0 c/1
            expect a/? b/0 b/? b/0 b/0
            expect b/? a/2 a/1 b/1 b/0 b/0
            expect b/2 b/1
            expect c/0 b/0 b/1 b/0
        """.replace("            ", ""))
        self.assertEqual((reply["outcome"], len(reply["additions"])), ("found", 6))

    def test_the_message_of_a_conflict_says_what_is_known(self):
        server = self.start()
        for answers, words in [("expect é/0 é/0 é/0 é/1 é/1", "first fails at step 4, `é/1`"),
                               ("expect é/-", "first fails at step 1"),
                               ("expect é/0 é/x", "`x` (step 2)"),
                               ("expect é/0\nexpect é/1", "no added transition can help")]:
            found = server.result("nfsm/analyze", text="s -> s : é / 0 | 1\n" + answers)
            self.assertIn(words, found["diagnostics"][-1]["message"])


STATES, INPUTS, OUTPUTS = ["p", "é", '"q-"'], ["a", "ç"], ["0", "1", "-"]


def random_text(chance):
    def some(names, separator):
        return separator.join(chance.choices(names, k=chance.choice([1, 1, 1, 2])))

    lines = [f"{some(STATES, ', ')} -> {some(STATES * 2 + ['?'], ' | ')} : {some(INPUTS, ',')} / "
             + some(OUTPUTS * 2 + ["?"], "|") for _ in range(chance.randint(1, 4))]
    lines += [chance.choice(["expect ", "reject "]) + " ".join(
        f"{chance.choice(INPUTS)}/{chance.choice(OUTPUTS + ['?', 'new'])}"
        for _ in range(chance.randint(1, 2))) for _ in range(chance.randint(0, 2))]
    lines += [line for line in ["states p é, p q-", "inputs a a ç", "outputs 0 1 new 1",
                                "initial p | é | p"] if chance.random() < 0.2]
    chance.shuffle(lines)
    end = chance.choice(["\n", "\r\n"])
    return end.join(line + chance.choice(["", " # ü"]) for line in lines) + chance.choice(["", end])


class Meaning(ServerTest):
    """Seeded texts, with their candidates enumerated here."""

    def transitions(self, text):
        machine = json.loads(self.server.result("nfsm/export", text=text, format="json")["text"])
        return machine.get("initials", [machine["initial"]]), {
            (each["source"], each["input"], each["output"], each["target"])
            for each in machine["transitions"]}

    def candidates(self, text):
        """Pairs that stay put in silence are left out, since a state may go with them."""
        initials, transitions = self.transitions(text)
        pairs = [list(group) for _, group in
                 itertools.groupby(sorted(transitions), lambda each: each[:2])]
        answers = [line.partition("#")[0].split() for line in text.splitlines()
                   if line.startswith(("expect", "reject"))]

        def gives(table, state, steps):
            for symbol, expected in (step.split("/") for step in steps):
                output, state = table[state, symbol]
                if expected not in ("?", output):
                    return False
            return True

        found = set()
        for initial, *chosen in itertools.product(initials, *pairs):
            table = {each[:2]: each[2:] for each in chosen}
            if all(gives(table, initial, steps) == (verdict == "expect")
                   for verdict, *steps in answers):
                found.add((initial, *(each for each in chosen if each[2:] != ("-", each[0]))))
        return found

    def check_fix(self, text, title, fixed):
        self.assertEqual(fixed.count("#"), text.count("#"))
        if title.startswith(("Remove", "Add `otherwise")) or "stay" in title:
            self.assertEqual(self.candidates(fixed), self.candidates(text))
            self.assertNotEqual(fixed, text)
        elif title.startswith("Write out"):
            (oracle,) = self.candidates(fixed)
            self.assertIn(oracle, self.candidates(text))
        elif title.startswith("Add"):
            self.assertTrue(self.candidates(fixed))
            (initials, before), (still, after) = self.transitions(text), self.transitions(fixed)
            self.assertEqual((still, len(after - before)), (initials, title.count("->")))
        elif title.startswith("Fill"):
            self.assertLessEqual(self.candidates(text), self.candidates(fixed))

    def test_fixes_keep_the_candidates_and_repairs_add_only_what_they_say(self):
        self.server, seen = self.start_initialized(), set()
        for seed in range(150):
            text = random_text(random.Random(seed))
            count = self.server.result("nfsm/analyze", text=text)["count"]
            if not count or len(self.transitions(text)[1]) > 16:
                continue
            Buffer(self.server, text)
            for action in self.server.result(
                    "textDocument/codeAction", textDocument={"uri": URI}, range=span(0, 0, 0, 99),
                    context={"diagnostics": []}):
                if action["kind"] == "quickfix":
                    buffer = Buffer(self.server, text)
                    buffer.apply(action["edit"])
                    with self.subTest(action["title"], text=text, fixed=buffer.text):
                        self.check_fix(text, action["title"], buffer.text)
                    seen.add(" ".join(action["title"].split()[:3]))
            self.server.backlog.clear()
        self.assertLessEqual({"Remove the duplicate", "Remove the ruled-out", "Write out the",
                              "Remove all ruled-out", "Fill in the", "Add `p ->"}, seen)
