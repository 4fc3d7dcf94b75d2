"""Helix, set up by the very lines that the docs give. tests/run gives it a stage of its own."""
import re
import sys

from terminal import MOST_QUESTIONS, NFSM, ROOT, TerminalTest, behave_alike, example, response

ACTION = r" (Expect .*?\(leaves \d+\)|(?:Ask|Answer|Use) .*)"
DOWN = "\x0e"
COIN = "s -> s : a / no | yes\n"
# Gives Helix another name, so that the server can learn what it lacks only from its reply.
DISGUISE = f"""#!{sys.executable}
import os, subprocess
server = subprocess.Popen([{NFSM!r}, "serve"], stdin=subprocess.PIPE, bufsize=0)
while chunk := os.read(0, 65536):
    server.stdin.write(chunk.replace(b'"helix"', b'"other"'))
"""


class Helix(TerminalTest):
    columns = 200  # Keeps the menu clear of the diagnostics.

    def open(self, text, first_sight):
        docs = (ROOT / "docs/editors.md").read_text(encoding="utf-8")
        settings = self.home / ".config/helix/languages.toml"
        settings.parent.mkdir(parents=True)
        settings.write_text(re.search(r"```toml\n(.*?)```", docs, re.DOTALL)[1])
        self.file.write_bytes(text.encode())
        self.launch("hx", self.file.name)
        self.see(first_sight)

    def open_actions(self, last_sight):
        """The titles of the code actions at the cursor."""
        self.type(" a")
        self.see(last_sight)
        screen = self.until("a calm", lambda: (last := self.screen()) == self.screen() and last)
        return re.findall(ACTION, screen, re.MULTILINE)

    def act(self, titles, is_wanted):
        wanted = [index for index, title in enumerate(titles) if is_wanted(title)]
        self.assertEqual(len(wanted), 1, titles)
        self.type(DOWN * wanted[0] + "\r")
        return titles[wanted[0]]

    def saved(self):
        self.command("write")
        self.see("written")
        return self.file.read_bytes().decode()

    def answer_truly(self, truth):
        """Returns how many candidates that leaves."""
        def is_true(title):
            steps = re.fullmatch(r"Expect (.*) \(leaves \d+\)", title)
            steps = [step.partition("/") for step in steps[1].split()] if steps else []
            outputs = steps and response(truth, [name for name, _, _ in steps])
            return steps and all(shown in ("", true) for (_, _, shown), true in zip(steps, outputs))

        title = self.act(self.open_actions(r"\(leaves \d+\)"), is_true)
        return int(re.search(r"leaves (\d+)", title)[1])

    def resolve(self, line_end):
        original, truth = example("paper").replace("\n", line_end), example("paper.truth")
        self.open(original, "8 candidates, open")
        for _ in range(MOST_QUESTIONS):
            left = self.answer_truly(truth)
            if self.see(rf"(?<!\d){left} candidates?, (open|resolved)")[1] == "resolved":
                break
        resolved = self.saved()
        self.assertEqual(resolved[:len(original)], original)
        self.assertRegex(resolved[len(original):],
                         rf"\A({line_end})?(expect [^\r\n]+{line_end})+\Z")
        self.assertTrue(behave_alike(resolved, truth))
        self.type("ugg")
        self.see(r"\d candidates, open")

    def test_resolves_a_model_by_code_actions(self):
        self.resolve("\n")

    def test_resolves_a_model_with_windows_line_ends(self):
        self.resolve("\r\n")

    def test_a_quick_fix_after_wide_characters(self):
        self.open("🚪 → 🚪 : ä / 0 | 1\n", "^●")
        self.type("f→")
        self.act(self.open_actions("Use plain arrows"), lambda title: title.startswith("Use plain"))
        self.see("🚪 +-> 🚪")
        self.assertEqual(self.saved(), "🚪 -> 🚪 : ä / 0 | 1\n")

    def answer_without_an_interview(self):
        titles = self.open_actions("leaves")
        self.assertEqual([title for title in titles if not title.startswith("Expect")], [])
        self.act(titles, lambda title: "a/yes" in title)
        self.see("1 candidate, resolved")

    def test_is_not_offered_the_interview(self):
        self.open(COIN, "2 candidates, open")
        self.answer_without_an_interview()

    def test_its_refusal_of_a_question_is_explained_and_remembered(self):
        program = self.home / "bin/nfsm"
        program.unlink()
        program.write_text(DISGUISE)
        program.chmod(0o755)
        self.open(COIN, "2 candidates, open")
        self.act(self.open_actions("leaves"), lambda title: title.startswith("Answer step by step"))
        self.see("This editor cannot ask step by step")
        self.answer_without_an_interview()
