"""Runs one kind of test for tests/run, and appends `passed NAME` or `failed NAME` for each.

Usage: tally.py criterion BUILD_FOLDER TALLY_FILE
       tally.py unittest TEST_FOLDER TALLY_FILE [FILE_PATTERN]

Tests run side by side, one on each processor. A skipped test counts as failed.
"""
import io
import json
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

SLOW_SECONDS = 20

Results = list[tuple[str, bool]]
Job = Callable[[], Results]

# The workers inherit these by forking, since a test case cannot be pickled.
jobs: list[Job] = []


def run_criterion(build: Path, program: dict[str, Any]) -> Results:
    with tempfile.NamedTemporaryFile() as report:
        # Criterion itself leaks when tests with different time-outs run side by side.
        status = subprocess.call([*program["cmd"], "--jobs=1", f"--tap={report.name}"],
                                 cwd=program["workdir"] or build,
                                 env={**os.environ, **program["env"]})
        lines = Path(report.name).read_text(errors="replace").splitlines()
    results = [(line.split(" - ")[1].split()[0], line.startswith("ok") and "# SKIP" not in line)
               for line in lines if line.startswith(("ok - ", "not ok - "))]
    # Criterion calls a test passed even if it leaks. Only the exit status tells.
    if not results or (status != 0 and all(passed for _, passed in results)):
        results.append((f"{program['name']} runs tests and exits cleanly", False))
    return results


def criterion_jobs(build: Path) -> list[Job]:
    programs = json.loads((build / "meson-info/intro-tests.json").read_text())
    return [partial(run_criterion, build, program) for program in programs]


def cases_of(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for member in suite:
        if isinstance(member, unittest.TestSuite):
            yield from cases_of(member)
        else:
            yield member


def run_case(case: unittest.TestCase) -> Results:
    report, start = io.StringIO(), time.monotonic()
    result = unittest.TextTestRunner(report, verbosity=2).run(unittest.TestSuite([case]))
    passed = (result.wasSuccessful() and result.testsRun == 1
              and not result.skipped and not result.expectedFailures)
    seconds = time.monotonic() - start
    if not passed:
        print(report.getvalue(), flush=True)
    elif seconds > SLOW_SECONDS:
        print(f"{case.id()} took {seconds:.0f} s", flush=True)
    return [(case.id(), passed)]


def unittest_jobs(folder: Path, pattern: str = "test*.py") -> list[Job]:
    suite = unittest.defaultTestLoader.discover(str(folder), pattern)
    return [partial(run_case, case) for case in cases_of(suite)]


def run_job(index: int) -> Results:
    return jobs[index]()


def run_jobs() -> Iterator[tuple[str, bool]]:
    processors = len(os.sched_getaffinity(0))
    with ProcessPoolExecutor(processors, multiprocessing.get_context("fork")) as workers:
        for results in workers.map(run_job, range(len(jobs))):
            yield from results


def main(kind: str, folder: str, tally: str, *pattern: str) -> None:
    # A shell's background job ignores Ctrl-C, and so would every program under test.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    jobs.extend(criterion_jobs(Path(folder)) if kind == "criterion"
                else unittest_jobs(Path(folder), *pattern))
    with open(tally, "a", encoding="utf-8", buffering=1) as lines:
        for name, passed in run_jobs():
            print("passed" if passed else "failed", name, file=lines)


if __name__ == "__main__":
    main(*sys.argv[1:])
