"""Models in which every state may lead to every other, resolved from recorded traces."""
import json
import time

from figures import Row, milliseconds
from harness import Bench, Failure, Json, Shape
from report import Report, table

from .judge import Trace, as_lines, walks

TRACE_STEPS = 30


def blank_with(machine: Json, traces: list[Trace]) -> str:
    states = sorted({move["source"] for move in machine["transitions"]})
    return (f"{', '.join(states)} -> ? : {', '.join(machine['inputs'])} / o0 | o1\n"
            + "".join(as_lines(0, trace) for trace in traces))


def traces_of_random_machine(bench: Bench, states: int, count: int) -> tuple[Json, list[Trace]]:
    truth = bench.generate(Shape(states, 2), 0).expert
    machine = json.loads(bench.command("convert", truth, "--to", "json").output)
    return machine, list(walks(machine, count, TRACE_STEPS))


def check(bench: Bench, name: str, text: str, status: str) -> tuple[Row, Json]:
    path = bench.folder / "blank.nfsm"
    path.write_text(text, encoding="utf-8")
    run = bench.command("check", path, "--json", code=int(status == "conflict"))
    result = json.loads(run.output)
    if result["status"] != status:
        raise Failure(f"{name}: the status is {result['status']}")
    return {"Case": name, "Result": f"`{status}`", "Time, ms": milliseconds(run.seconds),
            "Memory, MB": f"{run.megabytes:.0f}"}, result


def true_traces(bench: Bench, states: int, count: int) -> Row:
    text = blank_with(*traces_of_random_machine(bench, states, count))
    return check(bench, f"{states} states, {count:,} traces", text, "resolved")[0]


def one_wrong_step(bench: Bench, states: int, count: int) -> Row:
    machine, traces = traces_of_random_machine(bench, states, count)
    name, output = traces[-1][TRACE_STEPS // 2]
    traces[-1][TRACE_STEPS // 2] = name, "o1" if output == "o0" else "o0"
    row, result = check(bench, f"{states} states, {count} traces, one wrong step",
                        blank_with(machine, traces), "conflict")
    blamed = sum(found["code"] == "conflict" for found in result["diagnostics"])
    return {**row, "Result": f"`conflict` of {blamed} traces"}


def many_outputs(bench: Bench, count: int) -> Row:
    text = "s -> s : a / " + " | ".join(f"o{output}" for output in range(count)) + "\n"
    start = time.perf_counter()
    options = bench.server.result("nfsm/nextQuestion", text=text)["question"]["options"]
    seconds = time.perf_counter() - start
    if len(options) != count:
        raise Failure(f"a step with {count} outputs has {len(options)} options")
    return {"Case": f"{count:,} outputs in one step", "Result": "a question",
            "Time, ms": milliseconds(seconds)}


def measure(bench: Bench) -> Report:
    sizes = [(3, 20)] if bench.tiny else [(5, 10_000), (20, 1000)]
    return Report(table([*(true_traces(bench, *size) for size in sizes),
                         one_wrong_step(bench, 5, 30),
                         many_outputs(bench, 20 if bench.tiny else 20_000)]))
