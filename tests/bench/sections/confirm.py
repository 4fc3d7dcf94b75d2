"""What confirming costs, with and without one wrong answer."""
import json
import random
import shlex
import sys
from pathlib import Path

from harness import Bench, Case, Failure, Json
from mining import Run, behave_alike, mine, read_model
from report import Report, table

from .stepwise import random_shapes

EXPERT = Path(__file__).resolve().parents[1] / "slipping_expert.py"


def differences(left: list[str], right: list[str]) -> int:
    return sum(one != other for one, other in zip(left, right))


def draw_slip(bench: Bench, run: Run) -> Json:
    """For a question drawn at random, the plausible wrong response nearest to the right one."""
    number = random.Random(run.text).randrange(len(run.questions))
    text = run.text
    for question in run.questions[:number]:
        text = bench.server.with_answer(text, question["inputs"], question["outputs"])
    inputs, right = run.questions[number]["inputs"], run.questions[number]["outputs"]
    options = bench.server.result("nfsm/responses", text=text, inputs=inputs)["options"]
    outputs = min((option["outputs"] for option in options if option["outputs"] != right),
                  key=lambda wrong: differences(wrong, right))
    return {"number": number, "inputs": inputs, "outputs": outputs}


def confirmed_steps(bench: Bench, case: Case, slip: Json | None) -> int:
    truth = bench.server.result("nfsm/oracle", text=read_model(case.expert))["machine"]
    script, log = bench.folder / "script.json", bench.folder / "steps"
    script.write_text(json.dumps({"machine": truth, "slip": slip}))
    log.write_text("")
    expert = shlex.join([sys.executable, "-B", str(EXPERT), str(script), str(log)])
    mined = bench.command("mine", case.model, "--expert-command", expert, "--confirm", "--json")
    if not behave_alike(json.loads(mined.output)["machine"], truth):
        raise Failure("a confirmed oracle does not behave like the expert")
    return sum(map(int, log.read_text().split()))


def measure(bench: Bench) -> Report:
    seeds = 1 if bench.tiny else 10
    rows = []
    for name, shape in random_shapes(bench.tiny).items():
        plain = careful = mended = 0
        for seed in range(seeds):
            case = bench.generate(shape, seed)
            run = mine(bench, case)
            plain += run.steps
            careful += confirmed_steps(bench, case, None)
            mended += confirmed_steps(bench, case, draw_slip(bench, run))
        rows.append({"Model": name, "Steps of a plain run": f"{plain / seeds:.0f}",
                     "Confirmed": f"{careful / plain:.2f}×",
                     "With a slip": f"{mended / plain:.2f}×",
                     "Oracles right despite it": str(seeds)})
    return Report(table(rows))
