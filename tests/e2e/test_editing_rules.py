"""Seeded properties of editing rules: formatting and renaming keep the meaning, and half-typed
text gets an answer to every request."""
import random
import re

from feature_cases import Case, FeatureTest, Refusal
from lsp_client import FULL_CLIENT, URI

DECLARATIONS = """\
doubt most = 1 | 2
doubt clears = no | yes
option loud = no | yes
var count : -1 .. 2 = most - 1
var mode : eco , boost
inputs go stop put ( size : 1 , 2 ; how : eco , boost )
group busy = run , wait
initial idle
idle -> run : go / ok ( most )
run -> wait | idle : stop / is ( mode )
"""
GUARDS = ["", "[ else ]", "[ clears ]", "[ ! loud ]", "[ count - - 1 < most * 2 ]",
          "[ not ( mode == eco ) || clears ]"]
EFFECTS = ["/ -", "/ ok ( - count )", "/ is ( mode ) { mode = boost }", "/ hum | is ( eco )",
           "/ hum { count = count + 1 ; mode = eco }"]
ANSWERS = ["assume [ most == 2 or clears ]", "expect go/{}ok(1)", "reject go/? stop/{}is(eco)",
           "reject [ loud ] put(1,boost)/{}is(boost)", "test put(2,eco) go"]
NAMES = ["fresh", "é", "a b", "a-b", "7", "yes", "else", "and", "var", "group", "idle", "eco", "ok",
         "run+ok", "ok(1)", "a,b", "(never)", "(stay)", "*", "x.", "-", 'a"b']


def draw_rules(rng):
    lines = DECLARATIONS.splitlines()
    observed = rng.random() < 0.5
    lines += ["observe state"] * observed + [f"otherwise {rng.choice(['ignore', 'never'])}"]
    for _ in range(rng.randint(2, 5)):
        lines.append(" ".join([
            rng.choice(["*", "busy", "idle , wait"]), "->",
            rng.choice(["(stay)", "busy", "idle | wait", "(never)"]), ":",
            rng.choice(["go", "stop , put", "put"]), rng.choice(GUARDS), rng.choice(EFFECTS)]))
    lines += [answer.format("run+" * observed) for answer in rng.sample(ANSWERS, 3)]
    # A space beside a sign may go, except that `-` can be part of a name.
    return re.sub(r"(?<=[,:;=|\[\]{}]) | (?=[,:;|\[\]{}])",
                  lambda _: rng.choice(["", " ", "  "]), "\n".join(lines) + "\n")


class EditingRules(FeatureTest):
    def setUp(self):
        super().setUp()
        self.server = self.start_initialized(FULL_CLIENT)

    def about(self, text, ask):
        return self.run_case(ask, Case(self.server, text, {}, "\n", "utf-16"))

    def meaning(self, text):
        analysis = self.about(text, lambda case: self.server.result("nfsm/analyze", uri=URI))
        self.assertNotEqual(analysis["status"], "invalid", text)
        return analysis["status"], analysis["count"]

    def formatted(self, text):
        return self.about(text, lambda case: case.edited(case.request("formatting", options={})))

    def test_formatting_keeps_the_meaning_and_settles_at_once(self):
        rng = random.Random(1)
        for _ in range(30):
            text = draw_rules(rng)
            tidy = self.formatted(text)
            self.assertEqual("".join(tidy.split()), "".join(text.split()))
            self.assertEqual(self.formatted(tidy), tidy)
            self.assertEqual(self.meaning(tidy), self.meaning(text), text)

    def test_renaming_keeps_the_meaning(self):
        rng = random.Random(2)
        renamed = 0

        def rename(case):
            place = rng.choice(list(re.finditer("[a-z]+", case.buffer.text))).start()
            try:
                return case.edited(case.request("rename", position=case.position_at(place),
                                                newName=rng.choice(NAMES)))
            except Refusal:
                return case.buffer.text

        for _ in range(25):
            text = draw_rules(rng)
            meaning = self.meaning(text)
            for _ in range(6):
                before, text = text, self.about(text, rename)
                renamed += text != before
                self.assertEqual(self.meaning(text), meaning, f"{before}\n{text}")
        self.assertGreater(renamed, 50)

    def test_half_typed_rules_get_answers(self):
        rng = random.Random(3)

        def ask_all(case):
            for item in case.request("completion", position=case.position)["items"]:
                ends = item["textEdit"]["range"]
                self.assertLessEqual(case.index(ends["start"]), case.index(case.position))
                self.assertLessEqual(case.index(case.position), case.index(ends["end"]))
            for method in "definition", "documentHighlight":
                case.request(method, position=case.position)
            for method in "documentSymbol", "foldingRange", "semanticTokens/full", "formatting":
                case.request(method)

        for _ in range(150):
            text = draw_rules(rng)
            cut = rng.randrange(len(text))
            rest = rng.choice([cut, cut + 1, text.index("\n", cut)])
            self.assertIsNone(self.about(text[:cut] + "‸" + text[rest:], ask_all))
