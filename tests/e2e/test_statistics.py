"""--statistics: where the budget went."""
import random

from commands import CommandTest

COLUMNS = "steps", "share", "solver_steps", "solver_calls", "overruns"


def table_of(messages):
    lines = messages[messages.index("Activity  "):].splitlines()[1:]
    rows = (line.replace("%", "").rsplit(maxsplit=len(COLUMNS)) for line in lines)
    return {name: dict(zip(COLUMNS, map(int, numbers))) for name, *numbers in rows}


def column(table, name):
    return [row[name] for activity, row in table.items() if activity != "Total"]


class Statistics(CommandTest):
    def test_it_changes_no_result_and_its_rows_add_up(self):
        words = "mine", "card-pin.nfsm", "--expert", "card-pin.truth.nfsm", "--confirm"
        plain, shown = self.nfsm(*words), self.nfsm(*words, "--statistics")
        self.assertEqual(shown.stdout, plain.stdout)
        self.assertTrue(shown.stderr.startswith(plain.stderr))
        table = table_of(shown.stderr)
        for activity in "Propagating answers", "Choosing questions", "Confirming":
            self.assertGreater(table[activity]["steps"], 0)
        self.assertEqual(sum(column(table, "steps")), table["Total"]["steps"])
        self.assertEqual(table["Total"]["overruns"], 0)

    def test_it_names_the_activity_in_which_the_budget_ran_out(self):
        luck = random.Random(1)
        steps = " ".join(f"{luck.choice('ab')}/{luck.choice('01')}" for _ in range(400))
        blank = "".join(f"s{state} -> ? : a, b / 0 | 1\n" for state in range(30))
        self.write("hard.nfsm", f"{blank}expect {steps}\n")
        done = self.nfsm("check", "hard.nfsm", "--budget", "100", "--statistics", code=3)
        finding = table_of(done.stderr)["Finding a candidate"]
        self.assertEqual(finding["overruns"], 1)
        self.assertGreater(finding["share"], 50)

    def test_it_shows_the_solvers_part(self):
        self.write("loose.nfsm", "p, q -> p | q | r : a, b / 0 | 1\nr -> p | q : a, b / 0 | 1\n")
        self.write("truth.nfsm", "p -> q : a, b / 0\nq -> p : a, b / 1\n")
        done = self.nfsm("mine", "loose.nfsm", "--expert", "truth.nfsm", "--statistics")
        total = table_of(done.stderr)["Total"]
        self.assertGreater(total["solver_calls"], 0)
        self.assertTrue(0 < total["solver_steps"] < total["steps"])
