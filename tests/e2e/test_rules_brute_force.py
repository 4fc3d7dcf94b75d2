"""Random models with rules: the server against an interpreter that tries every candidate."""
import math
import os
from collections import Counter
from random import Random

from lsp_client import ServerTest
from rules_interpreter import NEVER, Answer, Candidate, combinations, spell, status_of
from rules_random import Drawing, Writer

SEEDS = range(int(os.environ.get("RULES_SEEDS", "120")))
MOST_CANDIDATES = 150


def given_of(setting):
    return {name: spell(value) for name, value in setting.items()}


def up_to_never(outputs):
    return outputs[:outputs.index(NEVER) + 1] if NEVER in outputs else outputs


def counts_of(options):
    return {tuple(option["outputs"]): int(option["count"]["value"]) for option in options}


class Oracle:
    """A `Machine` from the protocol, as the interpreter steps through one."""

    def __init__(self, machine):
        self.initial = machine["initial"]
        self.moves = {(move["source"], move["input"]): (move["output"], move["target"])
                      for move in machine["transitions"]}

    def step(self, state, instance):
        return self.moves[state, instance]


class Case:
    """A model with a few answers, as text and as the candidates that are left."""

    def __init__(self, seed):
        self.random = Random(seed)
        while True:
            self.drawing = Drawing(self.random)
            self.model = model = self.drawing.model
            choices = model.choices()
            if math.prod(map(len, [*choices.values(), *model.doubts.values()])) <= MOST_CANDIDATES:
                break
        self.settings = combinations(model.options)
        self.left = [Candidate(model, readings, chosen) for readings in combinations(model.doubts)
                     for chosen in combinations(choices)]
        self.text = Writer(self.random).model(model)
        for _ in range(self.random.randint(0, 2)):
            if self.left:
                answer = self.answer()
                self.text += Writer(self.random).answer(answer)
                self.left = [candidate for candidate in self.left if candidate.agrees(answer)]

    def test(self):
        return self.random.choices(list(self.model.instances()), k=self.random.randint(1, 5))

    def answer(self):
        verdict = self.random.choice(["expect", "expect", "reject", "assume"])
        if verdict == "assume":
            return Answer(verdict, self.drawing.truth(self.model.doubts), [])
        options, test = self.model.options, self.test()
        machine = self.random.choice(self.random.choice(self.left).machines)
        outputs = ["?" if self.drawing.chance(0.15) else output
                   for output in up_to_never(machine.respond(test))]
        guard = self.drawing.truth(options) if options and self.drawing.chance(0.7) else None
        return Answer(verdict, guard, list(zip(test, outputs)))

    def responses(self, test, setting):
        return dict(Counter(candidate.machines[setting].respond(test) for candidate in self.left))

    def standing(self, doubt, value):
        share = sum(candidate.readings[doubt] == value for candidate in self.left)
        return "ruled-out" if share == 0 else "certain" if share == len(self.left) else "uncertain"


class BruteForce(ServerTest):
    def test_counts_responses_and_mining_agree_with_enumeration(self):
        self.server = self.start()
        statuses = Counter()
        for seed in SEEDS:
            case = Case(seed)
            with self.subTest(case.text, seed=seed):
                statuses[self.check_analysis(case)] += 1
                if case.left:
                    self.check_responses(case)
                    self.check_mining(case, case.random.choice(case.left))
        self.assertEqual(set(statuses), {"open", "resolved", "conflict"})

    def ask(self, method, case, **params):
        return self.server.result(f"nfsm/{method}", text=case.text, **params)

    def check_analysis(self, case):
        analysis = self.ask("analyze", case)
        self.assertEqual(analysis["status"], status_of(case.left), analysis["diagnostics"])
        self.assertEqual(analysis["count"]["kind"], "exact")
        self.assertEqual(int(analysis["count"]["value"]), len(case.left))
        if case.left:
            self.assertEqual(
                {doubt["name"]: doubt["readings"] for doubt in analysis.get("doubts", [])},
                {name: [{"value": spell(value), "standing": case.standing(name, value)}
                        for value in values] for name, values in case.model.doubts.items()})
        return analysis["status"]

    def check_responses(self, case):
        for number, setting in enumerate(case.settings):
            test = case.test()
            found = self.ask("responses", case, inputs=test, given=given_of(setting))
            self.assertEqual(counts_of(found["options"]), case.responses(test, number), test)

    def check_question(self, case, question):
        """It must hold in every setting that it leaves open. Returns one of them."""
        self.assertEqual("given" in question, bool(case.model.options))
        meant = [number for number, setting in enumerate(case.settings)
                 if question.get("given", {}).items() <= given_of(setting).items()]
        options = counts_of(question["options"])
        for number in meant:
            self.assertEqual(options, case.responses(question["inputs"], number), question)
        self.assertGreater(len(options), 1)
        self.assertNotIn({NEVER}, map(set, zip(*options)))
        return meant[0]

    def check_mining(self, case, truth):
        strategy = case.random.choice(["best", "paper"])
        while question := self.ask("nextQuestion", case, strategy=strategy)["question"]:
            setting, test = self.check_question(case, question), question["inputs"]
            outputs = truth.machines[setting].respond(test)
            case.text = self.ask("answer", case, inputs=test, outputs=outputs,
                                 given=question.get("given", {}))["text"]
            case.left = [candidate for candidate in case.left
                         if candidate.machines[setting].respond(test) == outputs]
        self.assertEqual(self.check_analysis(case), "resolved")
        for setting, machine in zip(case.settings, truth.machines):
            oracle = Oracle(self.ask("oracle", case, given=given_of(setting))["machine"])
            self.assertTrue(machine.behaves_like(oracle), setting)
