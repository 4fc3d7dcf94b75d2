"""Draws small models with rules, and writes them as text in any of the language's spellings."""
from rules_interpreter import NEVER, STAY, Model, Rule, spell

TRUTHS = [[False, True], [True, False]]
# No number is equally near to two values of a domain.
NUMBERS = [[0, 1], [0, 1, 2], [-1, 0, 1], [-2, -1], [4, 0, 1], [2, -1], [1]]
SYMBOLS = [["eco", "boost"], ["off", "eco", "boost"]]
LEVELS = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "negate": 7}
COMPARISON = 4
SPELLINGS = {"or": [" or ", "||"], "and": [" and ", " AND ", "&&"], "==": [" == ", "="]}


class Drawing:
    def __init__(self, random):
        self.random = random
        states = ["p", "q", "r"][:random.randint(2, 3)]
        groups = random.choice([{}, {"g": ["q", "p"]}, {"h": ["g", "p"], "g": states[:0:-1]}])
        inputs = {"a": self.domains("m", "k"), "b": self.domains("m")}
        if "m" in inputs["a"] and "m" in inputs["b"]:
            inputs["b"]["m"] = inputs["a"]["m"][::-1]
        self.model = model = Model(states, groups, inputs, self.domains("d", "e"),
                                   self.domains("o", "u", chance=0.35), self.domains("v", "w"))
        model.observes_state = self.chance(0.25)
        model.otherwise = random.choice(["", "", "ignore", "never"])
        model.initial_values = {name: self.value_for(domain, {**model.doubts, **model.options})
                                for name, domain in model.variables.items() if self.chance(0.5)}
        model.rules = [self.rule() for _ in range(random.randint(2, 7))]
        model.rules[0].outputs = [("x", ())]  # So that `?` stands for something.
        if "*" in model.rules[0].sources or self.chance(0.6):
            model.initials = self.some([*states, *groups])

    def chance(self, share):
        return self.random.random() < share

    def some(self, items):
        return self.random.sample(items, 1 + self.chance(0.25))

    def domains(self, *names, chance=0.55):
        kinds = [TRUTHS, NUMBERS, NUMBERS, SYMBOLS]
        return {name: self.random.choice(self.random.choice(kinds))
                for name in names if self.chance(chance)}

    def name_of(self, kind, words):
        names = [name for name, domain in words.items() if type(domain[0]) is kind]
        return self.random.choice(names) if names else None

    def number(self, words, depth=2):
        if depth and self.chance(0.4):
            sign = self.random.choice(["+", "-", "*", "negate"])
            return sign, *(self.number(words, depth - 1) for _ in range(1 + (sign != "negate")))
        return self.chance(0.7) and self.name_of(int, words) or self.random.randint(0, 2)

    def truth(self, words, depth=2):
        if depth and self.chance(0.35):
            sign = self.random.choice(["and", "or", "not", "==", "!="])
            return sign, *(self.truth(words, depth - 1) for _ in range(1 + (sign != "not")))
        if not words:
            return self.chance(0.7)
        name, domain = self.random.choice(list(words.items()))
        if isinstance(domain[0], bool):
            return name
        if isinstance(domain[0], str):
            other = self.random.choice([*domain, self.name_of(str, words)])
            return self.random.choice(["==", "!="]), name, other
        return self.random.choice(["==", "!=", "<", "<=", ">", ">="]), name, self.number(words)

    def value_for(self, domain, words):
        if isinstance(domain[0], str):
            fitting = [name for name, other in words.items() if set(other) <= set(domain)]
            return self.random.choice(domain + fitting)
        return self.truth(words, 1) if isinstance(domain[0], bool) else self.number(words)

    def output(self, words):
        if not words or self.chance(0.7):
            return self.random.choice("xyz-"), ()
        values = [self.number(words), self.truth(words, 1), self.random.choice(list(words))]
        return "n", tuple(self.some(values))

    def rule(self):
        model = self.model
        places, inputs = [*model.states, *model.groups], self.some(list(model.inputs))
        shared = {name: domain for name, domain in model.inputs[inputs[0]].items()
                  if all(name in model.inputs[other] for other in inputs)}
        words = {**model.doubts, **model.options, **model.variables, **shared}
        targets = ["?"] if self.chance(0.05) else self.some([*places, *places, STAY, STAY, NEVER])
        guard = self.random.choice([None, "else", self.truth(words), self.truth(words)])
        outputs = [self.output(words) for _ in range(1 + self.chance(0.15))]
        if self.chance(0.05):
            outputs = [("?", ())]
        elif targets == [NEVER] or (model.observes_state and self.chance(0.5)):
            outputs = []
        assigned = [*model.variables, *model.variables]
        self.random.shuffle(assigned)
        assignments = [(name, self.value_for(model.variables[name], words))
                       for name in assigned if outputs and self.chance(0.3)]
        return Rule(self.some([*places, "*"]), targets, inputs, guard, outputs, assignments)


class Writer:
    def __init__(self, random):
        self.random = random

    def expression(self, tree, around=0):
        """It has only the brackets that precedence needs."""
        if isinstance(tree, bool):
            return self.random.choice([spell(tree), str(tree).lower()])
        if not isinstance(tree, tuple):
            return str(tree)
        sign, level = tree[0], LEVELS.get(tree[0], COMPARISON)
        if sign == "negate":
            text = "-" + self.expression(tree[1], level)
        elif sign == "not":
            text = self.random.choice(["not " + self.expression(tree[1], level),
                                       "!" + self.expression(tree[1], LEVELS["negate"])])
        else:
            text = (self.expression(tree[1], level + (level == COMPARISON))
                    + self.random.choice(SPELLINGS.get(sign, [sign, f" {sign} "]))
                    + self.expression(tree[2], level + 1))
        return f"({text})" if level < around else text

    def domain(self, values, separator):
        if values is TRUTHS[0] and separator == ", ":
            return "bool"
        if type(values[0]) is int and values == list(range(values[0], values[-1] + 1)):
            return f"{values[0]}..{values[-1]}"
        return separator.join(map(self.expression, values))

    def guard(self, tree):
        return "" if tree is None else f" [{self.expression(tree)}]"

    def rule(self, rule):
        outputs = [name + (f"({', '.join(map(self.expression, values))})" if values else "")
                   for name, values in rule.outputs]
        assignments = [f"{name} = {self.expression(tree)}" for name, tree in rule.assignments]
        return (f"{', '.join(rule.sources)} -> {' | '.join(rule.targets)} : "
                + ", ".join(rule.inputs) + self.guard(rule.guard)
                + (f" / {' | '.join(outputs)}" if outputs else "")
                + (f" {{ {'; '.join(assignments)} }}" if assignments else ""))

    def declarations(self, model):
        yield "states " + " ".join(model.states)
        for name, domains in model.inputs.items():
            listed = [f"{word} : {self.domain(values, ', ')}" for word, values in domains.items()]
            yield f"inputs {name}" + (f"({'; '.join(listed)})" if listed else "")
        for keyword, words in ("doubt", model.doubts), ("option", model.options):
            for name, values in words.items():
                yield f"{keyword} {name} = {self.domain(values, ' | ')}"
        for name, values in model.variables.items():
            initial = model.initial_values.get(name)
            yield (f"var {name} : {self.domain(values, ', ')}"
                   + ("" if initial is None else f" = {self.expression(initial)}"))
        yield from (f"group {name} = {', '.join(inner)}" for name, inner in model.groups.items())
        yield f"initial {' | '.join(model.initials)}" if model.initials else ""
        yield "observe state" if model.observes_state else ""
        yield f"otherwise {model.otherwise}" if model.otherwise else ""

    def model(self, model):
        parts = [list(filter(None, self.declarations(model))), list(map(self.rule, model.rules))]
        self.random.shuffle(parts)
        return "".join(line + "\n" for part in parts for line in part)

    def answer(self, answer):
        steps = "".join(f" {name}/{output}" for name, output in answer.steps)
        return f"{answer.verdict}{self.guard(answer.guard)}{steps}\n"
