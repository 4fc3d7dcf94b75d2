"""Each section is a module, a row here, and a pair of markers in docs/benchmarks.md."""
from collections.abc import Callable

from harness import Bench
from report import Report

from . import (blank, cancel, confirm, counts, editor, growth, judge, options, paper, plan, rules,
               sizes, stepwise)

SECTIONS: dict[str, Callable[[Bench], Report]] = {
    "paper": paper.measure,
    "options": options.measure,
    "stepwise": stepwise.measure,
    "confirm": confirm.measure,
    "counts": counts.measure,
    "sizes": sizes.measure,
    "model": sizes.measure_named,
    "growth": growth.measure,
    "blank": blank.measure,
    "judge": judge.measure,
    "plan": plan.measure,
    "cancel": cancel.measure,
    "editor": editor.measure,
    "rules": rules.measure,
}
