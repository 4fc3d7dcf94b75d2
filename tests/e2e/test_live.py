"""`test`: a running program against the oracle."""
import json
import shlex
import sys
from xml.etree import ElementTree

from commands import CommandTest

KETTLE = """\
# "It gives up after a few tries"
doubt tries = 2 | 3
option chime = no | yes
option keep_warm = no | yes
var failed : 0..3 = 0
inputs on dry boiled cool
initial off
otherwise never
off -> heating : on [failed < tries] / heat
off -> (stay) : on [else] / refuse
heating -> off : dry / alarm { failed = failed + 1 }
heating -> hot : boiled [chime] / ding
heating -> hot : boiled [else] / -
hot -> warm : cool [keep_warm] / heat
hot -> off : cool [else] / -
warm -> off : on / stop
expect on/heat dry/alarm on/heat dry/alarm on/refuse
"""
# Each program defines `respond`, which yields the outputs. `asked` counts the tests before.
LOOP = """
import json, os, sys, time
for asked, line in enumerate(sys.stdin):
    request = json.loads(line)
    with open("log", "a") as log:
        log.write(line)
    print(json.dumps({"outputs": list(respond(request["inputs"]))}), flush=True)
"""
# It dies at a step that cannot happen.
KETTLE_PROGRAM = """
def respond(inputs, chime={chime!r}, keep_warm={keep_warm}, tries={tries}):
    state, failed = "off", 0
    for x in inputs:
        state, y = {{("off", "on"): ("heating", "heat") if failed < tries else ("off", "refuse"),
                    ("heating", "dry"): ("off", "alarm"), ("heating", "boiled"): ("hot", chime),
                    ("hot", "cool"): ("warm", "heat") if keep_warm else ("off", "-"),
                    ("warm", "on"): ("off", "stop")}}[state, x]
        failed += x == "dry"
        yield y
"""
RING = "".join(f"s{n} -> s{(n + 1) % 6} : next / tick\ns{n} -> s{n} : read / v{n}\n"
               f"s{n} -> s0 : clear / ok\n" for n in range(6))
RING_PROGRAM = """
def respond(inputs):
    n = clears = 0
    for x in inputs:
        before, clears = n, clears + (x == "clear")
        n, y = {{"next": ((n + 1) % 6, "tick"), "read": (n, f"v{{n}}"), "clear": (0, "ok")}}[x]
        {fault}
        yield y
"""
WRONG_READ = "y = 'v9' if y == 'v1' else y"


class LiveTest(CommandTest):
    def words(self, model, program):
        self.write("model.nfsm", model)
        self.write("program.py", program + LOOP)
        self.write("log", "")
        return "test", "model.nfsm", "--command", shlex.join([sys.executable, "-S", "program.py"])

    def kettle(self, chime="-", keep_warm=False, tries=2, model=KETTLE):
        return self.words(model, KETTLE_PROGRAM.format(chime=chime, keep_warm=keep_warm,
                                                       tries=tries))

    def ring(self, fault="pass"):
        return self.words(RING, RING_PROGRAM.format(fault=fault))

    def requests(self):
        return [json.loads(line) for line in self.read("log").splitlines()]


class Running(LiveTest):
    def test_each_method_sends_the_tests_of_its_suite(self):
        sent = {}
        for method in "s", "hsi":
            self.nfsm(*self.ring(), "--method", method)
            sent[method] = sorted(request["inputs"] for request in self.requests())
            suite = self.nfsm("suite", "model.nfsm", "--json", "--method", method).stdout
            self.assertEqual(sent[method],
                             sorted(json.loads(line)["inputs"] for line in suite.splitlines()))
        self.assertLess(len(sent["s"]), len(sent["hsi"]))

    def test_a_terminal_gets_a_bar(self):
        terminal = self.terminal(*self.ring("time.sleep(0.05)"))
        self.assertRegex(terminal.read(until=b"%"), rb"Running the suite \[[#.]+\] \d+%")


class Settings(LiveTest):
    def test_each_setting_is_found_without_being_told(self):
        for chime in "no", "yes":
            for warm in "no", "yes":
                result = self.json(*self.kettle("ding" if chime == "yes" else "-", warm == "yes"),
                                   "--random", "5")
                self.assertEqual((result["verdict"], result["given"]),
                                 ("pass", {"chime": chime, "keep_warm": warm}))
                self.assertEqual(result["coverage"]["uncovered"], [])
                self.assertEqual({key for request in self.requests() for key in request},
                                 {"inputs"})

    def test_set_fixes_one_option_and_the_other_is_found(self):
        result = self.json(*self.kettle("ding", True), "--set", "chime=no", code=1)
        self.assertEqual(result["failure"]["expected"], ["heat", "-"])
        self.assertEqual(result["failure"]["outputs"], ["heat", "ding"])
        result = self.json(*self.kettle("ding", True), "--set", "chime=yes")
        self.assertEqual(result["given"], {"chime": "yes", "keep_warm": "yes"})

    def test_a_response_that_fits_no_setting_fails(self):
        shown = self.nfsm(*self.kettle("buzz"), code=1).stdout
        self.assertIn("The setting was not found.", shown)
        self.assertIn("Step 2, `boiled`, gave `buzz`", shown)

    def test_a_slip_that_picks_a_wrong_setting_is_flaky(self):
        model = "option loud = no | yes\np -> p : a [loud] / 1\np -> p : a [else] / 0\n"
        program = "def respond(inputs):\n    return ['0' if asked else '1'] * len(inputs)\n"
        self.assertTrue(self.json(*self.words(model, program), code=1)["failure"]["flaky"])

    def test_a_step_that_only_some_settings_allow_is_never_sent(self):
        model = "option turbo = no | yes\n" + KETTLE + "hot -> (stay) : dry [turbo] / alarm\n"
        shown = self.nfsm(*self.kettle(model=model), "--random", "20").stdout
        self.assertIn("tell them apart:\n  not turbo and not chime and not keep_warm\n  turbo and",
                      shown)
        self.assertIn("Steps on which they differ were not tested.", shown)
        result = self.json(*self.kettle(model=model))
        self.assertEqual((len(result["settings"]), result["complete"]), (2, False))


class Failures(LiveTest):
    def test_a_failure_shows_its_line_doubt_and_answer(self):
        shown = self.nfsm(*self.kettle(tries=3), code=1).stdout
        for part in ("model.nfsm:10: fail: Step 5, `on`, gave `heat` where the model has `refuse`.",
                     "     5  on     refuse    heat  <- wrong\n",
                     "Line 10: off -> (stay) : on [else] / refuse\n",
                     "the doubt `tries` in line 2, read as `2`.\n",
                     "Answered in line 17: expect on/heat dry/alarm", "no step can be dropped"):
            self.assertIn(part, shown)

    def test_one_cause_is_one_group(self):
        for fault in WRONG_READ, "n = 4 if (before, x) == (1, 'next') else n":
            result = self.json(*self.ring(fault), "--extra-states", "2", code=1)
            self.assertGreater(result["failed"], 20)
            self.assertEqual([group["tests"] for group in result["failures"]], [result["failed"]])
            self.assertLess(len(self.requests()), result["tests"] + 40)

    def test_two_causes_are_two_groups(self):
        result = self.json(*self.ring("y = {'v1': 'x', 'v4': 'x'}.get(y, y)"), code=1)
        self.assertEqual([len(group["inputs"]) for group in result["failures"]], [2, 5])

    def test_walks_find_what_the_suite_cannot_and_are_shrunk(self):
        words = self.ring("y = 'worn' if clears == 9 else y")
        self.assertEqual(self.json(*words)["verdict"], "pass")
        result = self.json(*words, "--random", "10", code=1)
        self.assertEqual([group["inputs"] for group in result["failures"]], [["clear"] * 9])

    def test_results_depend_on_the_seed_and_not_on_the_jobs(self):
        words = (*self.ring(WRONG_READ), "--random", "40")
        self.assertEqual(self.json(*words, code=1), self.json(*words, "--jobs", "3", code=1))
        sent = []
        for seed in "1", "1", "2":
            self.nfsm(*self.ring(), "--random", "2", "--seed", seed)
            sent.append(self.requests())
        self.assertEqual((sent[0] == sent[1], sent[0] == sent[2]), (True, False))

    def test_each_job_is_a_process(self):
        starts = "import os\nopen('started-%d' % os.getpid(), 'w').close()\n"
        self.nfsm(*self.words(RING, starts + RING_PROGRAM.format(fault="pass")), "--jobs", "3")
        self.assertEqual(len(list(self.folder.glob("started-*"))), 3)

    def test_a_failure_that_does_not_repeat_is_flaky(self):
        result = self.json(*self.ring("y = 'slip' if asked == 2 else y"), code=1)
        self.assertEqual((result["verdict"], result["failure"]["flaky"]), ("fail", True))
        self.assertFalse(self.json(*self.ring(WRONG_READ), code=1)["failure"]["flaky"])

    def test_saved_failures_replay(self):
        for name in "saved.txt", "saved.jsonl":
            found = self.json(*self.kettle(tries=3), "--save-failures", name, code=1)
            again = self.json(*self.kettle(tries=3), "--replay", name, code=1)
            self.assertEqual(again["failure"]["inputs"], found["failure"]["inputs"])
            self.nfsm(*self.kettle(), "--replay", name)
            self.nfsm("judge", "model.nfsm", name)

    def test_a_replay_stops_before_a_step_that_cannot_happen(self):
        self.write("saved", "expect on/heat cool/-\n")
        self.assertEqual(self.json(*self.kettle(), "--replay", "saved", code=3)["verdict"],
                         "inconclusive")
        self.write("saved", "expect on/heat\nexpect onn/heat\n")
        self.assertIn("saved:2: ", self.nfsm(*self.kettle(), "--replay", "saved", code=2).stderr)

    def test_junit_has_a_case_for_each_stage_and_group(self):
        report = ElementTree.fromstring(
            self.nfsm(*self.ring("y = '<&>' if y == 'v1' else y"), "--junit", code=1).stdout)
        self.assertEqual([case.get("name") for case in report.iter("testcase")],
                         ["suite", "next read"])
        self.assertEqual(report.get("failures"), "2")
        self.assertIn("<&>", list(report.iter("failure"))[1].text)


class Trouble(LiveTest):
    def test_the_verdicts_so_far_outlast_a_breakdown(self):
        for act, message in (("os._exit(7)", "exited with code 7"),
                             ("time.sleep(60)", "need a longer --timeout?"),
                             ("print('rubbish', flush=True)", "not a JSON object: `rubbish`")):
            self.write("tests", "expect next/? read/?\nexpect clear/? clear/?\nexpect read/?\n")
            words = self.ring(f"{WRONG_READ}; clears == 2 and {act}")
            done = self.nfsm(*words, "--replay", "tests", "--timeout", "2", "--json", code=2)
            result = json.loads(done.stdout)
            self.assertIn(message, done.stderr)
            self.assertIn(message, result["error"])
            self.assertEqual((result["verdict"], result["failure"]["inputs"]),
                             ("fail", ["next", "read"]))

    def test_a_breakdown_after_a_wrong_step_is_a_failure(self):
        self.write("tests", "expect on/? dry/? on/? dry/? on/? on/?\nexpect on/?\n")
        done = self.nfsm(*self.kettle(tries=3), "--replay", "tests", code=1)
        self.assertIn("exited with code 1\n  It had gone wrong at an earlier step", done.stderr)
        self.assertIn("Step 5, `on`, gave `heat`", done.stdout)
        self.assertNotIn("no verdict", done.stdout)

    def test_a_program_that_never_answers_does_not_pass(self):
        self.write("model.nfsm", KETTLE)
        self.assertEqual(self.json("test", "model.nfsm", "--command", "true", code=2)["verdict"],
                         "error")

    def test_refusals_come_before_the_program_starts(self):
        for model, flags, code, message in (
                ("p -> p : a / 0 | 1\n", [], 1, "is open"),
                (RING, ["--save-failures", "model.nfsm"], 2, "it is the model"),
                (RING, ["--extra-states", "50"], 2, "Lower --extra-states"),
                (KETTLE, ["--set", "chime=loud"], 2, "--set")):
            self.assertIn(message, self.nfsm(*self.words(model, ""), *flags, code=code).stderr)
            self.assertEqual(self.requests(), [])
        self.assertIn("needs --command", self.nfsm("test", "model.nfsm", code=2).stderr)
