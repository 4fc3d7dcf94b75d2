"""What a signal leaves behind: the answers so far, and no temporary file."""
import os
import re
import signal
import subprocess
import sys
import time

from commands import NFSM, PATIENCE, CommandTest

# Each question shows one of these. Together they overfill a pipe, so nfsm cannot end unread.
INPUTS = [f"i{number}" + "x" * 2000 for number in range(200)]
MODEL = "".join(f"p -> p : {name} / 0 | 1\ntest {name}\n" for name in INPUTS)
ANSWERS = [f"expect {name}/1\n" for name in INPUTS]
MINE = ["mine", "m.nfsm", "--expert", "truth.nfsm", "--save"]
ENDING = signal.SIGINT, signal.SIGTERM, signal.SIGHUP


class Answers(CommandTest):
    def start(self, heard, ignored=None):
        """Returns once nfsm has gone on from this many answers."""
        def set_signals():
            for number in ENDING:
                signal.signal(number, signal.SIG_IGN if number == ignored else signal.SIG_DFL)

        self.write("m.nfsm", MODEL)
        self.write("truth.nfsm", "".join(f"p -> p : {name} / 1\n" for name in INPUTS))
        process = subprocess.Popen([NFSM, *MINE], cwd=self.folder, stdout=subprocess.DEVNULL,
                                   stderr=subprocess.PIPE, text=True, preexec_fn=set_signals)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        self.assertTrue(any(re.match(rf" *{heard + 1}\. ", line) for line in process.stderr))
        return process

    def saved(self):
        text = self.read("m.nfsm")
        count = text.count("expect")
        self.assertEqual(text, MODEL + "".join(ANSWERS[:count]))
        return count

    def wait_until_saved(self, count):
        deadline = time.monotonic() + PATIENCE
        while self.saved() < count:
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def test_a_signal_saves_the_answers_and_mining_resumes(self):
        for number in ENDING:
            with self.subTest(signal=number.name):
                process = self.start(130)
                process.send_signal(number)
                self.assertEqual(process.wait(PATIENCE), -number)
                kept = self.saved()
                self.assertGreaterEqual(kept, 130)
                self.assertEqual(len(self.json(*MINE)["questions"]), 200 - kept)
                self.assertEqual(self.saved(), 200)

    def test_answers_are_saved_while_the_next_is_awaited(self):
        process = self.start(130)
        self.wait_until_saved(130)
        process.kill()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGKILL)
        self.assertGreaterEqual(self.saved(), 130)

    def test_an_ignored_signal_stays_ignored(self):
        process = self.start(1, ignored=signal.SIGHUP)
        process.send_signal(signal.SIGHUP)
        self.assertIn("added 200 answers", process.communicate(timeout=PATIENCE)[1])
        self.assertEqual((process.returncode, self.saved()), (0, 200))

    def test_someone_elses_change_is_not_overwritten(self):
        process = self.start(1)
        said = ""
        for said in process.stderr:  # To its end, since nfsm may exit with lines still unread.
            if "cannot write" in said:
                break
            if process.poll() is None:  # Again and again, in case one meets a write half way.
                self.write("other.nfsm", "theirs").replace(self.folder / "m.nfsm")
        self.assertIn("m.nfsm: something else has changed it", said)
        process.communicate(timeout=PATIENCE)
        self.assertEqual((process.returncode, self.read("m.nfsm")), (2, "theirs"))


class TemporaryFiles(CommandTest):
    def setUp(self):
        super().setUp()
        with subprocess.Popen([sys.executable, "-c", ""]) as ended:
            self.ended = ended.pid

    def test_every_write_deletes_what_a_kill_left(self):
        self.write("untidy.nfsm", "p->p:a/0\n")
        self.write("m.nfsm", "p -> p : a / 0 | 1\n")
        (self.folder / "parts").mkdir()
        (self.folder / "link.nfsm").symlink_to("parts/target.nfsm")
        program = ["--expert-command", """read line; echo '{"outputs": ["1"]}'"""]
        for folder, *words in [
                (".", "fmt", "untidy.nfsm"), (".", "generate", "-o", "new.nfsm"),
                (".", "suite", "paper.truth.nfsm", "-o", "suite.txt"),
                (".", "mine", "m.nfsm", *program), ("parts", "split", "paper.nfsm", "parts"),
                ("parts", "generate", "-o", "link.nfsm"),
                (".", "mine", "paper.nfsm", "--expert", "paper.truth.nfsm", "--save")]:
            with self.subTest(words=words):
                stale = self.write(f"{folder}/.nfsm-{self.ended}-0.tmp", "half a mod")
                self.nfsm(*words)
                self.assertFalse(stale.exists())

    def test_no_other_file_is_deleted(self):
        start = f".nfsm-{self.ended}"
        for name in (f".nfsm-{os.getpid()}-0.tmp", f"{start}-0.tmp.bak", f"{start}.tmp", start,
                     f"{start}-01.tmp", f"{start}-x.tmp", f"{start}-1000.tmp", f"x{start}-0.tmp",
                     f".nfsm--{self.ended}-0.tmp", ".nfsm-0-0.tmp"):
            self.write(name, "kept")
        (self.folder / f"{start}-1.tmp").symlink_to("paper.nfsm")
        os.mkfifo(self.folder / f"{start}-2.tmp")
        os.link(self.folder / "paper.nfsm", self.folder / f"{start}-3.tmp")
        # As if by a process in another container, whose number is free here.
        with open(self.folder / f"{start}-4.tmp", "w"):
            before = os.listdir(self.folder)
            self.nfsm("generate", "-o", "new.nfsm")
        self.assertCountEqual(os.listdir(self.folder), [*before, "new.nfsm"])
