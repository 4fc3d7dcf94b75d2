"""What a person must read and answer under `best` and `stepwise`, and how well that is foretold."""
import random
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from figures import Row, percentile
from harness import Bench, Failure, Json, Server, Shape
from mining import behave_alike, bits_of, read_model
from report import Report, table

from .rules import tied_model

LONGEST_SCENARIO = 12
FEWEST_FORETOLD = 5  # With fewer prompts left, an error of one is a large share.


@dataclass
class Reading:
    """The sums over several runs."""
    bits: float = 0
    prompts: int = 0
    steps: int = 0
    errors: list[float] = field(default_factory=list)


def settled_at_random(server: Server, text: str, seed: int) -> str:
    draw = random.Random(seed)
    while question := server.result("nfsm/nextQuestion", text=text)["question"]:
        outputs = draw.choice(question["options"])["outputs"]
        text = server.with_answer(text, question["inputs"], outputs)
    return text


def count_prompts(question: Json, outputs: list[str]) -> int:
    """The steps at which some option parts from the true response."""
    return len({next(step for step, output in enumerate(option["outputs"])
                     if output != outputs[step])
                for option in question["options"] if option["outputs"] != outputs})


def interview(server: Server, text: str, truth: str, strategy: str, reading: Reading) -> None:
    reading.bits += bits_of(server.result("nfsm/analyze", text=text)["count"])
    foretold = []
    scenario: list[str] = []
    while True:
        question = server.result("nfsm/nextQuestion", text=text, strategy=strategy)["question"]
        if not question:
            break
        screen = server.result("nfsm/interview", text=text, strategy=strategy, state="")["screen"]
        foretold.append((reading.prompts, screen["progress"]["promptsLeft"]))
        inputs = question["inputs"]
        continues = inputs[:len(scenario)] == scenario and len(inputs) <= LONGEST_SCENARIO
        (response,) = server.result("nfsm/responses", text=truth, inputs=inputs)["options"]
        reading.prompts += count_prompts(question, response["outputs"])
        reading.steps += len(inputs) - (len(scenario) if continues else 0)
        scenario = inputs
        text = server.result("nfsm/answer", text=text, inputs=inputs, outputs=response["outputs"],
                             continues=continues)["text"]
    oracle, wanted = (server.result("nfsm/oracle", text=each)["machine"] for each in (text, truth))
    if not oracle or not behave_alike(oracle, wanted):
        raise Failure("the mined oracle does not behave like the expert")
    reading.errors += [abs(estimate / (reading.prompts - before) - 1)
                       for before, estimate in foretold
                       if reading.prompts - before >= FEWEST_FORETOLD]


def compare(server: Server, name: str, cases: list[tuple[str, str]]) -> list[Row]:
    rows = []
    for strategy in "best", "stepwise":
        reading = Reading()
        for text, truth in cases:
            interview(server, text, truth, strategy, reading)
        row = {"Model": name if strategy == "best" else "", "Strategy": f"`{strategy}`",
               "Prompts": f"{reading.prompts / len(cases):.1f}",
               "Prompts a bit": f"{reading.prompts / reading.bits:.2f}",
               "Steps a bit": f"{reading.steps / reading.bits:.2f}"}
        if reading.errors:
            row["Median error"] = f"{median(reading.errors):.0%}"
            row["90th percentile"] = f"{percentile(reading.errors, 90):.0%}"
        rows.append(row)
    return rows


def random_shapes(tiny: bool) -> dict[str, Shape]:
    if tiny:
        return {"3 states, degree 2": Shape(3, 2)}
    return {"10 states, degree 2": Shape(10, 2), "10 states, degree 3": Shape(10, 3),
            "20 states, 20% uncertain": Shape(20, 3, inputs=8, outputs=6, share=0.2)}


def measure(bench: Bench) -> Report:
    seeds = range(1 if bench.tiny else 10)
    rows = []
    for name, shape in random_shapes(bench.tiny).items():
        generated = (bench.generate(shape, seed) for seed in seeds)
        rows += compare(bench.server, name,
                        [(read_model(case.model), read_model(case.expert)) for case in generated])
    for name, text in {"Lease client": read_model(Path(__file__).with_name("lease.nfsm")),
                       "20 states, 30 doubts": tied_model(20, 30)}.items():
        rows += compare(bench.server, name,
                        [(text, settled_at_random(bench.server, text, seed)) for seed in seeds])
    return Report(table(rows))
