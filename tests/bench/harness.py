"""Drives the built program from outside: its commands, and its server."""
import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]


class Failure(Exception):
    """nfsm failed or was wrong, so no figure may be reported."""


@dataclass(frozen=True)
class Case:
    model: Path
    expert: Path


@dataclass(frozen=True)
class Shape:
    """The flags of `nfsm generate`."""
    states: int
    degree: int
    inputs: int = 3
    outputs: int = 2
    share: float = 1


class Server:
    """One `nfsm serve`, with one request at a time."""

    def __init__(self, program: str) -> None:
        self.process = subprocess.Popen([program, "serve"], stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE)
        self.latest_id = 0

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if failure:
            self.process.kill()
        self.process.communicate()

    def send(self, **message: object) -> None:
        assert self.process.stdin
        self.process.stdin.write(json.dumps({"jsonrpc": "2.0", **message}).encode() + b"\n")
        self.process.stdin.flush()

    def begin(self, method: str, **params: object) -> None:
        self.latest_id += 1
        self.send(id=self.latest_id, method=method, params=params)

    def response(self) -> Json:
        assert self.process.stdout
        for line in self.process.stdout:
            message: Json = json.loads(line)
            if "method" not in message:
                return message
        raise Failure("the server ended")

    def result(self, method: str, **params: object) -> Json:
        self.begin(method, **params)
        response = self.response()
        if "error" in response:
            raise Failure(f"{method}: {response['error']['message']}")
        return dict(response["result"])

    def with_answer(self, text: str, inputs: list[str], outputs: list[str]) -> str:
        return str(self.result("nfsm/answer", text=text, inputs=inputs, outputs=outputs)["text"])


@dataclass(frozen=True)
class Measured:
    output: str
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Bench:
    """What every section is given."""
    program: str
    server: Server
    folder: Path  # Scratch space.
    tiny: bool
    named_files: list[Path]  # Those of --model.

    def command(self, *words: object, code: int = 0) -> Measured:
        # A direct child's peak memory would include what it inherited from Python.
        usage = self.folder / "usage"
        line = ["time", "-q", "-f", "%M", "-o", str(usage), self.program, *map(str, words)]
        start = time.perf_counter()
        done = subprocess.run(line, capture_output=True, encoding="utf-8")
        seconds = time.perf_counter() - start
        if done.returncode != code:
            raise Failure(f"nfsm {' '.join(map(str, words))} gave exit code {done.returncode}\n"
                          f"{done.stderr}")
        return Measured(done.stdout, seconds, int(usage.read_text()) * 1024 / 1e6)

    def generate(self, shape: Shape, seed: int) -> Case:
        """The files last until the next call."""
        case = Case(self.folder / "model.nfsm", self.folder / "truth.nfsm")
        self.command("generate", *(f"--{flag}={value}" for flag, value in vars(shape).items()),
                     "--seed", seed, "--truth", case.expert, "-o", case.model)
        return case

    def mutate(self, machine: Path, share: float, degree: int) -> Case:
        """The files last until the next call, or that of `generate`."""
        case = Case(self.folder / "model.nfsm", self.folder / "truth.nfsm")
        self.command("convert", machine, "--to", "nfsm", "-o", case.expert)
        self.command("mutate", case.expert, "--share", share, "--degree", degree, "-o", case.model)
        return case
