"""Every command, used wrongly in the usual ways: it says what to do, and damages no file."""
import os
import re
import resource
from collections import namedtuple

from commands import CommandTest

# `words` is a right use. Each file in `reads` is among them, and `writes` is the file that they
# make or change, if any.
Use = namedtuple("Use", "words reads writes typed", defaults=[None, ""])
USES = [
    Use("check m.nfsm", "m.nfsm"),
    Use("mine m.nfsm --expert truth.nfsm -o out", "m.nfsm truth.nfsm", "out"),
    Use("mine m.nfsm --expert truth.nfsm --save", "m.nfsm truth.nfsm", "m.nfsm"),
    Use("mine m.nfsm", "m.nfsm", "m.nfsm", typed="1\n"),
    Use("report m.nfsm -o out", "m.nfsm", "out"),
    Use("responses m.nfsm a", "m.nfsm"),
    Use("adequacy m.nfsm --expert truth.nfsm", "m.nfsm truth.nfsm"),
    Use("suite truth.nfsm -o out", "truth.nfsm", "out"),
    Use("test truth.nfsm --command ./adapter", "truth.nfsm"),
    Use("judge truth.nfsm traces", "truth.nfsm traces"),
    Use("plan m.nfsm -o out", "m.nfsm", "out"),
    Use("plan m.nfsm --join stored --html -o out", "m.nfsm stored", "out"),
    Use("split m.nfsm parts", "m.nfsm", "parts/part-1.nfsm"),
    Use("reduce m.nfsm -o out", "m.nfsm", "out"),
    Use("convert m.nfsm --to dot -o out", "m.nfsm", "out"),
    Use("fmt m.nfsm", "m.nfsm", "m.nfsm"),
    Use("fmt -", "", typed="p->p:a/0\n"),
    Use("merge m.nfsm truth.nfsm -o out", "m.nfsm truth.nfsm", "out"),
    Use("mutate m.nfsm -o out", "m.nfsm", "out"),
    Use("generate -o out", "", "out"),
    Use("generate --truth out -o model", "", "out"),
    Use("serve", "", typed='{"jsonrpc": "2.0", "id": 1, "method": "shutdown"}\n'),
]
FILES = {"m.nfsm": "p->p:a/0|1\ntest a\n", "truth.nfsm": "p -> p : a / 1\n",
         "traces": "expect a/1\n", "out": "An earlier result.\n", "empty": "",
         "binary": bytes(range(256)),
         "adapter": "#!/bin/sh\nexec sed -u 's/inputs/outputs/; s/\"a\"/\"1\"/g'\n"}


def command_of(use):
    return use.words.split()[0]


def swapped(use, old, new):
    return [new if word == old else word for word in use.words.split()]


class Misuse(CommandTest):
    def each(self, wanted=lambda use: True):
        """The uses that are wanted, each in a fresh folder."""
        for use in filter(wanted, USES):
            self.setUp()
            for name, content in FILES.items():
                self.write(name, content)
            (self.folder / "folder").mkdir()
            (self.folder / "adapter").chmod(0o755)
            if "stored" in use.reads:
                self.nfsm("plan", "m.nfsm", "-o", "stored")
            yield use

    def contents(self):
        return {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}

    def refused(self, words, advice, code=2, **options):
        with self.subTest(" ".join(words)):
            before = self.contents()
            self.assertRegex(self.said(words, code, **options), advice)
            self.assertEqual(self.contents(), before)

    def said(self, words, code, **options):
        done = self.nfsm(*words, code=code, **options)
        # Diagnostics are the results of `check`.
        return done.stdout if (words[0], code) == ("check", 1) else done.stderr

    def test_the_table_has_every_command_and_each_use_is_right(self):
        listed = re.findall(r"^  ([a-z]+)  ", self.nfsm("--help").stdout, re.MULTILINE)
        self.assertEqual(set(map(command_of, USES)), set(listed))
        for command in listed:
            uses = [use for use in USES if command_of(use) == command]
            self.assertEqual("--output PATH" in self.nfsm(command, "--help").stdout,
                             any(" -o " in use.words for use in uses), command)
        for use in self.each():
            before = self.contents()
            self.nfsm(*use.words.split(), typed=use.typed)
            changed = {path for path, held in self.contents().items() if held != before.get(path)}
            if use.writes:
                self.assertIn(self.folder / use.writes, changed, use.words)
            else:
                self.assertEqual(changed, set(), use.words)

    def test_standard_streams_stand_for_files(self):
        for use in self.each(lambda use: " -o out" in use.words):
            self.nfsm(*use.words.split())
            self.assertEqual(self.nfsm(*swapped(use, "out", "-")).stdout, self.read("out"))
        for use in self.each(lambda use: use.writes != "m.nfsm"):
            for name in use.reads.split():
                self.nfsm(*swapped(use, name, "-"), typed=self.read(name))

    def test_no_arguments(self):
        for use in self.each(lambda use: use.reads):
            name = command_of(use)
            self.refused([name], rf"^nfsm: {name} needs (a|two) .*\nUsage: nfsm {name} ")

    def test_a_mistyped_flag(self):
        for use in self.each():
            self.refused([*use.words.split(), "--bugdet=5"], "Did you mean `--budget`")
            self.refused([*use.words.split(), "--budget"], "needs a value: --budget N")
            if command_of(use) not in {command_of(u) for u in USES if " -o " in u.words}:
                self.refused([*use.words.split(), "-o", "out"], "use `> PATH`")

    def test_a_file_that_cannot_be_read(self):
        for use in self.each():
            for name in use.reads.split():
                for wrong, advice in [("missing", "missing.*No such file.*; check the path"),
                                      ("folder", "folder.*it is a folder; name a file in it"),
                                      ("binary", "binary.*not a text file; save it as"),
                                      ("", "an empty argument|needs a value")]:
                    self.refused(swapped(use, name, wrong), advice)

    def test_an_empty_file(self):
        for use in self.each(lambda use: command_of(use) != "fmt"):
            for name in use.reads.split():
                self.refused(swapped(use, name, "empty"), "empty.*(Write one such as|make it)",
                             code=1 if name.endswith(".nfsm") else 2)

    def test_a_read_only_file(self):
        for use in self.each(lambda use: use.writes in FILES):
            (self.folder / use.writes).chmod(0o444)
            self.refused(use.words.split(), f"^nfsm: cannot write {use.writes}: it is read-only; ",
                         typed=use.typed)

    def test_output_that_has_no_place(self):
        for use in self.each(lambda use: use.writes == "out"):
            self.refused(swapped(use, "out", "folder"), "^nfsm: .*folder; name a file in it")
            self.refused(swapped(use, "out", "missing/out"), "^nfsm: .*not exist; create it")

    def test_output_over_input(self):
        for use in self.each(lambda use: use.writes == "out" and command_of(use) != "reduce"):
            for name in use.reads.split():
                (self.folder / f"{name}.link").symlink_to(name)
                for spelling in name, f"./{name}", f"{name}.link":
                    self.refused(swapped(use, "out", spelling), "reads it; choose another name")

    def test_a_limit_on_the_size_of_files(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (8, 8))

        for use in self.each(lambda use: use.writes):
            self.refused(use.words.split(), "cannot write .*: File too large; raise the limit",
                         typed=use.typed, preexec_fn=limit)

    def test_output_to_a_full_disk(self):
        for use in self.each(lambda use: " -o out" in use.words):
            self.refused(swapped(use, "out", "/dev/full"), "/dev/full: No space left.*; free some")

    def each_printing(self):
        """The uses that print their result, or do so with `-o -`."""
        return self.each(lambda use: use.words != "fmt m.nfsm" and "--truth" not in use.words)

    def test_standard_output_on_a_full_disk(self):
        for use in self.each_printing():
            with self.subTest(use.words), open("/dev/full", "wb") as full:
                said = self.said(swapped(use, "out", "-"), 2, typed=use.typed, stdout=full)
                self.assertRegex(said, "cannot use standard input and output"
                                 if use.words == "serve" else "No space left.*; free some")

    def test_a_closed_pipe_fails_quietly(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for use in self.each_printing():
            if use.words != "serve":  # To the server, that is a client that has gone.
                with self.subTest(use.words):
                    said = self.said(swapped(use, "out", "-"), 2, typed=use.typed, stdout=writer)
                    self.assertNotRegex(said, "cannot write|pipe|merged|added .* pair|removed")

    def test_colour_only_on_a_terminal_that_wants_it(self):
        for use in self.each(lambda use: not use.typed):
            for words in [command_of(use), "--help"], use.words.split():
                self.assertNotRegex(self.terminal(*words, NO_COLOR="1").read(), rb"\x1b\[[\d;]*m")
            self.assertIn(b"\x1b[1m", self.terminal(command_of(use), "--help").read())
