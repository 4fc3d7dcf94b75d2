"""How the time of a whole run grows with ten times the states, or the inputs."""
from dataclasses import replace
from statistics import median

from figures import milliseconds
from harness import Bench, Shape
from report import Report, table

RUNS = 3
SHAPES = {"states": Shape(1000, 3, inputs=10, outputs=5, share=0.05),
          "inputs": Shape(100, 3, inputs=100, outputs=5, share=0.05)}
TINY_SHAPE = Shape(4, 3, share=0.5)


def seconds(bench: Bench, shape: Shape) -> float:
    case = bench.generate(shape, 0)
    return median(bench.command("mine", case.model, "--expert", case.expert).seconds
                  for _ in range(RUNS))


def measure(bench: Bench) -> Report:
    rows = []
    for varied, shape in SHAPES.items():
        small = TINY_SHAPE if bench.tiny else shape
        large = replace(small, **{varied: 10 * getattr(small, varied)})
        before, after = seconds(bench, small), seconds(bench, large)
        rows.append({"Model": f"{small.states:,} states, {small.inputs} inputs",
                     "Time, ms": milliseconds(before), "Ten times the": varied,
                     "Then, ms": milliseconds(after), "Ratio": f"{after / before:.0f}"})
    return Report(table(rows))
