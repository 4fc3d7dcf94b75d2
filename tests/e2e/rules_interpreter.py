"""What a model with rules means, worked out by trying every candidate. It reads no text.

An expression is a number, a truth, a name, or a tuple of an operator and its operands. A name that
has no value is a symbol.
"""
import itertools
import operator
from dataclasses import dataclass, field

STAY, NEVER = "(stay)", "(never)"
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "negate": operator.neg,
             "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
             ">": operator.gt, ">=": operator.ge,
             "and": operator.and_, "or": operator.or_, "not": operator.not_}


def evaluate(expression, values):
    if isinstance(expression, tuple):
        return OPERATORS[expression[0]](*(evaluate(part, values) for part in expression[1:]))
    return values.get(expression, expression)


def spell(value):
    return ("no", "yes")[value] if isinstance(value, bool) else str(value)


def with_values(name, values):
    return f"{name}({','.join(map(spell, values))})" if values else name


def combinations(domains):
    return [dict(zip(domains, values)) for values in itertools.product(*domains.values())]


@dataclass
class Rule:
    sources: list
    targets: list
    inputs: list
    guard: object  # An expression, "else" or None.
    outputs: list  # Each a name and its expressions.
    assignments: list  # Each a variable and an expression.


@dataclass
class Answer:
    verdict: str
    guard: object
    steps: list  # Each an input and an output or "?". An assumption has none.


@dataclass
class Model:
    states: list
    groups: dict
    inputs: dict  # The domains of each one's parameters.
    doubts: dict
    options: dict
    variables: dict
    initial_values: dict = field(default_factory=dict)
    initials: list = field(default_factory=list)
    rules: list = field(default_factory=list)
    observes_state: bool = False
    otherwise: str = ""

    def instances(self):
        return {with_values(name, list(values.values())): (name, values)
                for name, parameters in self.inputs.items() for values in combinations(parameters)}

    def scopes_of(self, place):
        around = [group for group, members in self.groups.items() if place in members]
        return [place, *(self.scopes_of(around[0]) if around else ["*"])]

    def entry(self, place):
        return self.entry(self.groups[place][0]) if place in self.groups else place

    def enabled(self, scope, name, values):
        rules = {number: rule for number, rule in enumerate(self.rules)
                 if scope in rule.sources and name in rule.inputs}
        holding = tuple(number for number, rule in rules.items() if rule.guard != "else"
                        and (rule.guard is None or evaluate(rule.guard, values)))
        return holding or tuple(number for number, rule in rules.items() if rule.guard == "else")

    def any_outputs(self):
        return [(name, ()) for rule in self.rules for name, values in rule.outputs
                if not values and name not in "?-"]

    def alternatives(self, numbers):
        found = {}
        for rule in (self.rules[number] for number in numbers):
            targets = self.states if rule.targets == ["?"] else rule.targets
            outputs = self.any_outputs() if rule.outputs == [("?", ())] else rule.outputs
            for target, output in itertools.product(targets, outputs or [("-", ())]):
                written = (NEVER, None, None) if target == NEVER else (
                    target, output, rule.assignments)
                found[repr(written)] = written  # Python takes 1 and True to be equal.
        return list(found.values())

    def choices(self):
        found = {"initial": self.initials or self.rules[0].sources[:1]}
        for name, parameters in self.inputs.items():
            domains = {**self.doubts, **self.options, **self.variables, **parameters}
            for values in combinations(domains):
                for scope in [*self.states, *self.groups, "*"]:
                    numbers = self.enabled(scope, name, values)
                    if numbers and (scope, name, numbers) not in found:
                        found[scope, name, numbers] = self.alternatives(numbers)
        return found

    def stored(self, variable, value):
        domain = self.variables[variable]
        return value if value in domain else min(domain, key=lambda other: abs(other - value))


class Machine:
    """One candidate in one setting. A location is a state and the variables' values, or NEVER."""

    def __init__(self, model, readings, chosen, setting):
        self.model, self.chosen, self.constants = model, chosen, {**readings, **setting}
        self.instances = model.instances()
        self.initial = model.entry(chosen["initial"]), tuple(
            model.stored(name, evaluate(model.initial_values.get(name, domain[0]), self.constants))
            for name, domain in model.variables.items())

    def alternative(self, state, name, values):
        for scope in self.model.scopes_of(state):
            if numbers := self.model.enabled(scope, name, values):
                return self.chosen[scope, name, numbers]
        return NEVER if self.model.otherwise == "never" else STAY, ("-", ()), []

    def step(self, location, instance):
        if location == NEVER:
            return NEVER, NEVER
        model, (name, parameters) = self.model, self.instances[instance]
        values = {**self.constants, **parameters, **dict(zip(model.variables, location[1]))}
        target, written, assignments = self.alternative(location[0], name, values)
        if target == NEVER:
            return NEVER, NEVER
        state = location[0] if target == STAY else model.entry(target)
        output = with_values(written[0], [evaluate(part, values) for part in written[1]])
        if model.observes_state:
            output = state if output == "-" else f"{state}+{output}"
        for variable, expression in assignments:
            values[variable] = model.stored(variable, evaluate(expression, values))
        return output, (state, tuple(values[variable] for variable in model.variables))

    def respond(self, test):
        location, outputs = self.initial, []
        for instance in test:
            output, location = self.step(location, instance)
            outputs.append(output)
        return tuple(outputs)

    def behaves_like(self, other):
        waiting, seen = [(self.initial, other.initial)], set()
        while waiting:
            here, there = both = waiting.pop()
            for instance in () if both in seen else self.instances:
                outputs, targets = zip(self.step(here, instance), other.step(there, instance))
                if outputs[0] != outputs[1]:
                    return False
                waiting.append(targets)
            seen.add(both)
        return True


class Candidate:
    def __init__(self, model, readings, chosen):
        self.readings, self.settings = readings, combinations(model.options)
        self.machines = [Machine(model, readings, chosen, setting) for setting in self.settings]

    def agrees(self, answer):
        if answer.verdict == "assume":
            return evaluate(answer.guard, self.readings)
        test, outputs = zip(*answer.steps)
        return all(all(wanted in ("?", got) for wanted, got in zip(outputs, machine.respond(test)))
                   == (answer.verdict == "expect")
                   for setting, machine in zip(self.settings, self.machines)
                   if answer.guard is None or evaluate(answer.guard, setting))

    def behaves_like(self, other):
        return all(map(Machine.behaves_like, self.machines, other.machines))


def status_of(candidates):
    if not candidates:
        return "conflict"
    return "resolved" if all(map(candidates[0].behaves_like, candidates[1:])) else "open"
