"""A program as the expert: `--expert-command`."""
import json
import os
import select
import shlex
import signal
import subprocess
import sys

from commands import NFSM, PATIENCE, CommandTest

# Its first question is `a`, its second `b` and its third `c`.
MODEL = "p -> p : a, b, c / 0 | 1\ntest a\ntest b\ntest c\n"
# Answers once, and then runs the code in its argument.
PROGRAM = """
import os, sys, time
sys.stdin.readline()
print('{"outputs": ["1"]}', flush=True)
sys.stdin.readline()
exec(sys.argv[1])
sys.stdout.flush()
sys.stdin.read()
"""
PYTHON = shlex.quote(sys.executable)
ALWAYS_ONE = """while read line; do echo '{"outputs": ["1"]}'; done"""


class ExpertCommand(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("m.nfsm", MODEL)
        self.write("program.py", PROGRAM)

    def then(self, code):
        return ["--expert-command", f"exec {PYTHON} program.py {shlex.quote(code)}"]

    def leftovers(self):
        return sorted(path.name for path in self.folder.glob("*partial*"))

    def test_the_example_adapter_resolves_its_model_and_leaves_no_file(self):
        self.folder /= "locker"
        before = self.read("locker.nfsm")
        result = self.json("mine", "locker.nfsm", "--expert-command",
                           f"{PYTHON} adapter.py prototype")
        self.assertEqual((result["status"], result["expertError"]), ("resolved", None))
        self.assertIn({"source": "blocked(mistakes=1)", "input": "key", "output": "click",
                       "target": "locked(mistakes=0)"}, result["machine"]["transitions"])
        self.assertEqual((self.read("locker.nfsm"), self.leftovers()), (before, []))

    def test_one_program_answers_all_and_may_finish(self):
        self.nfsm("mine", "m.nfsm", "--save", "--expert-command",
                  f"echo start >> log; {ALWAYS_ONE}; sleep 0.1; echo end >> log")
        self.assertEqual(self.read("log"), "start\nend\n")
        self.assertEqual(self.read("m.nfsm").count("expect"), 3)

    def test_adequacy(self):
        self.assertTrue(self.json("adequacy", "m.nfsm", "--expert-command", ALWAYS_ONE)["adequate"])
        done = self.nfsm("adequacy", "m.nfsm", *self.then("sys.exit(4)"), code=2)
        self.assertNotIn("Not adequate", done.stdout)
        self.assertEqual(self.leftovers(), ["m.partial.nfsm"])

    def test_each_failure_is_named_and_the_answers_are_kept(self):
        for code, said, exit_code in [
                ("sys.exit(7)", "exited with code 7", 2),
                ("os.kill(os.getpid(), 9)", "killed by signal 9", 2),
                ("os.system('sleep 600 &'); sys.exit(3)", "exited with code 3", 2),
                ("os.close(1); time.sleep(600)", "closed its standard output", 2),
                ("time.sleep(600)", "did not answer within 2 s", 2),
                ("print('{', end='')", "did not end its line", 2),
                ("print('hello\\x1b')", "not a JSON object: `hello\\", 2),
                ("print('{}')", 'no array "outputs"', 2),
                ("""print('{"outputs": []}')""", "0 outputs for 1 input", 2),
                ("""print('{"outputs": [1]}')""", "not a name", 2),
                ("""print(r'{"outputs": ["1\\u0000"]}')""", "not a name", 2),
                ("""print('{"error": "no power"}')""", "no power", 2),
                ("""print('{"inputs": ["a"], "outputs": ["1"]}')""", "another test", 2),
                ("""os.write(1, b'{"outputs": ["1"]}\\n' * 2)""", "more than one line", 2),
                ("while True: os.write(1, b'x' * 65536)", "flooded", 2),
                ("""print('{"outputs": ["new"]}')""", "not plausible", 1)]:
            with self.subTest(code=code):
                seconds = "2" if "did not" in said else str(PATIENCE)
                done = self.nfsm("mine", "m.nfsm", *self.then(code), "--expert-timeout", seconds,
                                 "--json", code=exit_code)
                self.assertIn(said, done.stderr)
                self.assertIn("kept 1 answer in m.partial.nfsm", done.stderr)
                result = json.loads(done.stdout)
                self.assertEqual(len(result["questions"]), 1)
                self.assertEqual(result["expertError"] is None, exit_code == 1)
                self.assertEqual(self.read("m.nfsm"), MODEL)
                self.assertEqual(self.read("m.partial.nfsm").split(),
                                 (MODEL + "expect a/1").split())
                (self.folder / "m.partial.nfsm").unlink()

    def test_kept_answers_are_never_overwritten_and_resume(self):
        for _ in range(2):
            self.nfsm("mine", "m.nfsm", *self.then("sys.exit()"), code=2)
        self.assertEqual(self.leftovers(), ["m.partial-2.nfsm", "m.partial.nfsm"])
        result = self.json("mine", "m.partial.nfsm", "--save", "--expert-command", ALWAYS_ONE)
        self.assertEqual([question["inputs"] for question in result["questions"]], [["b"], ["c"]])

    def test_the_answers_to_standard_input_go_to_the_temporary_folder(self):
        self.nfsm("mine", "-", *self.then("sys.exit()"), typed=MODEL, code=2,
                  env={**os.environ, "TMPDIR": str(self.folder)})
        self.assertIn("expect a/1", self.read("model.partial.nfsm"))

    def test_a_slip_with_unknown_outputs_is_kept_until_it_is_corrected(self):
        self.write("m.nfsm", "p -> p : a / 0 | 1\ntest" + " a" * 60 + "\n")
        self.write("slip.py", """
import json, sys
for number, line in enumerate(sys.stdin):
    steps = range(len(json.loads(line)["inputs"]))
    print(json.dumps({"outputs": ["1" if number else f"odd{at}" for at in steps]}), flush=True)
""")
        result = self.json("mine", "m.nfsm", "--confirm", "--expert-command", f"{PYTHON} slip.py")
        self.assertEqual([each["now"] for each in result["corrections"]], ["expect" + " a/1" * 60])

    def test_usage(self):
        for words, said in [(["--expert-command", "./missing"], "exited with code 127"),
                            (["--expert-command", "true", "--expert", "m.nfsm"], "either"),
                            (["--expert-timeout", "1"], "needs --expert-command")]:
            self.assertIn(said, self.nfsm("mine", "m.nfsm", *words, code=2).stderr)
        self.assertEqual(self.leftovers(), [])

    def test_no_process_and_no_answer_is_lost_however_nfsm_is_stopped(self):
        stubborn = "os.system('trap \"\" TERM; sleep 600 & echo ready >&2; wait')"
        for number in signal.SIGINT, signal.SIGKILL:
            self.write("m.nfsm", MODEL)
            words = "mine", "m.nfsm", "--save", "--json", *self.then(stubborn)
            with subprocess.Popen([NFSM, *words], cwd=self.folder, stdout=subprocess.DEVNULL,
                                  stderr=subprocess.PIPE, bufsize=0) as mining:
                self.assertEqual(mining.stderr.readline(), b"ready\n")
                mining.send_signal(number)
                # Every process of the program holds this pipe, so it ends only when they all have.
                self.assertTrue(select.select([mining.stderr], [], [], PATIENCE)[0])
                mining.communicate(timeout=PATIENCE)
            self.assertIn("expect a/1", self.read("m.nfsm"))
