"""What all commands have in common: usage, files and terminals."""
import os
import random
import re
import signal

from commands import ROOT, CommandTest
from test_server_slow_work import HARD

COMMANDS = ["check", "mine", "responses", "adequacy", "reduce", "serve"]


class Usage(CommandTest):
    def test_version(self):
        self.assertRegex(self.nfsm("--version").stdout, r"^nfsm \d+\.\d+\.\d+\n$")

    def test_help_and_the_manual_cover_every_command_and_flag(self):
        self.assertLessEqual(max(map(len, self.nfsm("--help").stdout.splitlines())), 80)
        listed = re.findall(r"^  ([a-z]+)  ", self.nfsm("--help").stdout, re.MULTILINE)
        self.assertLessEqual(set(COMMANDS), set(listed))
        manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
        for command in listed:
            text = self.nfsm(command, "--help").stdout
            self.assertTrue(text.startswith(f"Usage: nfsm {command} "))
            self.assertEqual(text, self.nfsm("help", command).stdout)
            self.assertLessEqual(max(map(len, text.splitlines())), 80, command)
            for word in [f"## {command}", *re.findall(r"--[a-z-]+", text)]:
                self.assertIn(word, manual)

    def test_mistakes_are_named_on_standard_error(self):
        for words, advice in [
            ("", "Usage: nfsm COMMAND"),
            ("chekc", "Did you mean `check`?"),
            ("paper.nfsm", "Did you mean `nfsm check paper.nfsm`?"),
            ("--json check", "Flags come after the command"),
            ("-v", "Did you mean `--version`?"),
            ("check paper.nfsm --jsno", "Did you mean `--json`?"),
            ("check paper.nfsm --json=1", "takes no value"),
            ("check paper.nfsm --budget 0", "from 1 to"),
            ("check paper.nfsm --budget=99999999999999999999999", "from 1 to"),
            ("check - -", "only one file"),
            ("mine paper.nfsm --expert --json", "--expert needs a value"),
            ("mine paper.nfsm --strategy fast", "best, paper or stepwise"),
            ("mine paper.nfsm --seed -1", "whole number"),
            ("mine paper.nfsm --json", "needs --expert"),
            ("mine - --expert -", "only one file"),
            ("judge paper.nfsm", "needs a model and a file of traces"),
            ("judge paper.nfsm - --tests --json", "give either --json or --tests"),
            ("mutate paper.nfsm --states 1 --states 2", "give --states once"),
            ("split paper.nfsm -", "must name a folder"),
            ("suite paper.truth.nfsm -o suite.csv", ".txt or .jsonl"),
            ("mine -", "put the model in a file"),
            ("adequacy paper.nfsm", "needs --expert"),
            ("reduce paper.nfsm extra", "`extra` is one argument too many"),
            ("responses paper.nfsm zzz", "zzz"),
        ]:
            with self.subTest(words):
                self.assertIn(advice, self.nfsm(*words.split(), code=2).stderr)


class Files(CommandTest):
    MODEL = "# modèle €\r\nétat -> état : pièce / oui | non\r\n"

    def test_saving_keeps_the_encoding_and_line_ends(self):
        self.write("truth.nfsm", "s -> s : pièce / non\n")
        for mark, encoding in [("", "utf-8"), ("\ufeff", "utf-8"), ("\ufeff", "utf-16-le"),
                               ("\ufeff", "utf-16-be"), ("", "utf-16-le"), ("", "cp1252")]:
            with self.subTest(mark=mark, encoding=encoding):
                path = self.write("m.nfsm", (mark + self.MODEL).encode(encoding))
                done = self.nfsm("mine", "m.nfsm", "--expert", "truth.nfsm", "--save")
                self.assertEqual("Windows-1252" in done.stderr, encoding == "cp1252")
                self.assertRegex(path.read_bytes().decode(encoding),
                                 rf"^{re.escape(mark + self.MODEL)}(\r\n)?expect pièce/non\r\n\Z")

    def test_a_stray_byte_is_placed(self):
        self.write("m.nfsm", "# é\np -> p : a".encode() + b"\xe9 / 0\n")
        self.assertIn("m.nfsm:2:11: error: this byte is not UTF-8",
                      self.nfsm("check", "m.nfsm", code=2).stderr)

    def test_a_huge_file_is_refused(self):
        os.truncate(self.write("m.nfsm", ""), 1 << 33)
        self.assertIn("larger than the limit", self.nfsm("check", "m.nfsm", code=2).stderr)


class Output(CommandTest):
    def test_output_spares_the_file_on_standard_input(self):
        before = self.read("paper.nfsm")
        with open(self.folder / "paper.nfsm") as model:
            self.nfsm("mutate", "-", "-o", "paper.nfsm", code=2, typed=None, stdin=model)
        self.assertEqual(self.read("paper.nfsm"), before)

    def test_the_server_tells_a_person_what_it_waits_for(self):
        self.assertIn(b"waiting for JSON-RPC", self.terminal("serve").read(until=b"\n"))

    def test_colour_needs_a_terminal_that_wants_it(self):
        colour = re.compile(rb"\x1b\[[0-9;]*m")
        self.assertRegex(self.terminal("check", "paper.nfsm").read(), colour)
        self.assertNotRegex(self.terminal("check", "paper.nfsm", NO_COLOR="1").read(), colour)
        self.assertNotRegex(self.terminal("check", "paper.nfsm", TERM="dumb").read(), colour)
        self.assertNotIn("\x1b", self.nfsm("check", "paper.nfsm").stdout)

    def test_control_characters_never_reach_a_terminal(self):
        name = "odd\x1b.nfsm"
        self.write(name, '# \x1b[2J\np -> p : a / "x\x1b[2J" | "y\x9b2J"\n')
        self.write("truth.nfsm", 'p -> p : a / "y\x9b2J"\n')
        for words in (["check"], ["reduce"], ["responses", "a"], ["responses", "a", "--json"],
                      ["mine", "--expert", "truth.nfsm"], ["check", "--\x1b[2J"]):
            with self.subTest(words):
                shown = self.terminal(words[0], name, *words[1:], TERM="dumb").read().decode()
                self.assertIn("2J", shown)
                self.assertNotRegex(shown, "[\x1b\x9b]")


class LongWork(CommandTest):
    def test_a_bar_appears_and_an_interrupt_keeps_the_answers(self):
        draw = random.Random(1).randrange
        pairs = [(state, symbol, draw(500), draw(2)) for state in range(500) for symbol in "abcdef"]
        model = "".join(f"{s} -> {t} | {draw(500)} : {x} / 0 | 1\n" for s, x, t, _ in pairs)
        self.write("m.nfsm", model)
        self.write("truth.nfsm", "".join(f"{s} -> {t} : {x} / {y}\n" for s, x, t, y in pairs))
        terminal = self.terminal("mine", "m.nfsm", "--expert", "truth.nfsm", "--json", "--save")
        self.assertRegex(terminal.read(until=b"%"), rb"Asking \[[#.]+\] \d+%")
        terminal.process.send_signal(signal.SIGINT)
        self.assertEqual(terminal.wait(), -signal.SIGINT)
        saved = self.read("m.nfsm")
        self.assertEqual(saved[:len(model)], model)
        self.assertRegex(saved[len(model):], r"\A(expect( [a-f]/[01])+\n)+\Z")
        self.nfsm("judge", "truth.nfsm", "-", typed=saved[len(model):])

    def test_running_out_of_budget_is_no_verdict(self):
        self.write("m.nfsm", HARD)
        for words in ["check"], ["mine"], ["responses", "a"], ["reduce"]:
            with self.subTest(words):
                done = self.nfsm(words[0], "m.nfsm", *words[1:], "--budget", "1", code=3)
                self.assertIn("Try a --budget above 1", done.stderr)
