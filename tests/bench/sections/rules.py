"""The waits on models with doubts, variables and guards."""
import random
import time
from pathlib import Path

from harness import Bench, Failure, Server
from mining import read_model
from report import Report, table

from .editor import TYPIST, Editor, waits

INPUTS = ["a", "b", "c", "d"]


def keystrokes(bench: Bench, rounds: int) -> list[float]:
    """Each makes or unmakes an assumption, so the count must change."""
    times = []
    with Server(bench.program) as server:
        editor = Editor(server)
        editor.open(read_model(Path(__file__).with_name("lease.nfsm")))
        count = editor.news("nfsm/status")["count"]
        for done in range(rounds):
            time.sleep(TYPIST)
            start = time.perf_counter()
            editor.type(("#" if done % 2 else "") + "assume [tries == 2]")
            status = editor.news("nfsm/status")
            times.append(time.perf_counter() - start)
            if status["status"] != "open" or status["count"] == count:
                raise Failure("a keystroke gave a wrong status")
            count = status["count"]
    return times


def tied_model(states: int, doubts: int) -> str:
    """A ring with a counter. Each doubt decides the target or the output of two pairs."""
    draw = random.Random(0)
    lines = ["var n : 0..3", *(f"doubt d{doubt} = no | yes" for doubt in range(doubts))]
    pairs = [(state, name) for state in range(states) for name in INPUTS[1:]]
    draw.shuffle(pairs)
    for state in range(states):
        step = f"s{state} -> s{(state + 1) % states} : {INPUTS[0]}"
        lines += [f"{step} [n < 3] / y{draw.randrange(3)} {{ n = n + 1 }}",
                  f"{step} [else] / full {{ n = 0 }}"]
    for index, (state, name) in enumerate(pairs):
        doubt = f"d{index % doubts}"
        guard = draw.choice([doubt, f"{doubt} and n > 0", f"{doubt} or n == 3"])
        targets, outputs = draw.sample(range(states), 2), draw.sample(range(3), 2)
        alike = draw.choice([targets, outputs])
        alike[1] = alike[0]
        lines += [f"s{state} -> s{target} : {name} [{condition}] / y{output}"
                  for target, condition, output in zip(targets, [guard, "else"], outputs)]
    return "\n".join(lines) + "\n"


def answers(bench: Bench, states: int, doubts: int) -> list[float]:
    """A whole run, in which the expert has a reading drawn at random for each doubt."""
    server, text, draw = bench.server, tied_model(states, doubts), random.Random(1)
    truth = text + "".join(f"assume [d{doubt} == {draw.choice(['no', 'yes'])}]\n"
                           for doubt in range(doubts))
    times = []
    result = server.result("nfsm/nextQuestion", text=text)
    while result["question"]:
        inputs = result["question"]["inputs"]
        (response,) = server.result("nfsm/responses", text=truth, inputs=inputs)["options"]
        start = time.perf_counter()
        text = server.with_answer(text, inputs, response["outputs"])
        result = server.result("nfsm/nextQuestion", text=text)
        times.append(time.perf_counter() - start)
    if result["status"] != "resolved":
        raise Failure(f"the run with doubts ended as {result['status']}")
    return times


def measure(bench: Bench) -> Report:
    states, doubts = (6, 9) if bench.tiny else (100, 150)
    run = answers(bench, states, doubts)
    rows = [waits("Keystroke to status, lease client", 50,
                  keystrokes(bench, 2 if bench.tiny else 100)),
            waits(f"Answer to next question, {states} states and {doubts} doubts", 100, run)]
    return Report(f"{table(rows)}\n\nThe run took {len(run)} questions.")
