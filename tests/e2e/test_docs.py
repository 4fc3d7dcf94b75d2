"""The README and docs/ against the program and the sources. docs/development.md has the rules."""
import json
import os
import re
import shutil
import subprocess
import sys
import unittest

from commands import NFSM, PATIENCE, ROOT, CommandTest
from pages import PAGES, Page, shows

# Where a page says that its commands run, if that is not the top of the examples.
FOLDERS = {"walkthrough.md": "locker", "starting.md": "turnstiles"}


def blocks(language):
    return [(page.name, block) for page in PAGES.values() for block in page.blocks(language)]


def found_in(source, pattern):
    return re.findall(pattern, (ROOT / source).read_text(encoding="utf-8"))


class Examples(CommandTest):
    def shell_for(self, page):
        """Runs scripts in a fresh copy of the examples, which also passes for a checkout."""
        top = self.folder / page.name
        for folder in top, top / "examples":
            shutil.copytree(ROOT / "examples", folder)
        (top / "bin").mkdir()
        for name, program in ("run", NFSM), ("bin/nfsm", NFSM), ("bin/python3", sys.executable):
            (top / name).symlink_to(program)
        environment = {**os.environ, "PATH": f"{top / 'bin'}:{os.environ['PATH']}"}
        return lambda script: subprocess.run(
            ["sh", "-c", script], cwd=top / FOLDERS.get(page.name, ""), env=environment, input="",
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", timeout=PATIENCE)

    def test_commands_print_what_is_shown(self):
        pages = [page for page in PAGES.values() if page.steps()]
        self.assertLessEqual({"README.md", *FOLDERS}, {page.name for page in pages})
        for page in pages:
            shell = self.shell_for(page)
            for command, shown in page.steps():
                with self.subTest(page=page.name, command=command):
                    done = shell(command)
                    if not shows(shown, done.stdout):
                        self.assertEqual(done.stdout, shown)
                    # A page may show a failing verdict, but no crash and no wrong usage.
                    self.assertIn(done.returncode, (0, 1) if ": fail: " in shown else (0,))

    def test_output_is_shown_only_where_it_is_checked(self):
        for page in PAGES.values():
            self.assertEqual(len(re.findall(r"^\$ ", page.text, re.MULTILINE)), len(page.steps()),
                             page.name)

    def test_scripts_parse(self):
        self.assertTrue(blocks("sh"))
        for name, script in blocks("sh"):
            done = subprocess.run(["sh", "-n"], input=script, capture_output=True, text=True)
            self.assertEqual((done.returncode, done.stderr), (0, ""), f"{name}: {script}")

    def test_scripts_of_nfsm_commands_succeed(self):
        ran = 0
        for page in PAGES.values():
            if page.name == "planning.md":  # Its scripts need each other: test_plan.py runs them.
                continue
            shell = self.shell_for(page)
            for script in page.blocks("sh"):
                if re.fullmatch(r"(nfsm .*\n)+", script):
                    done = shell("set -e\n" + script)
                    self.assertEqual(done.returncode, 0, f"{page.name}: {script}{done.stdout}")
                    ran += 1
        self.assertGreater(ran, 1)

    def test_models_can_be_read(self):
        for language in "nfsm", "dot", "csv", "mermaid":
            self.assertTrue(blocks(language), language)
            for name, model in blocks(language):
                with self.subTest(page=name, model=model):
                    self.nfsm("check", "-", "--from", language, typed=model)

    def test_json_parses_whole_or_by_line(self):
        self.assertTrue(blocks("json"))
        for name, text in blocks("json"):
            for value in re.split(r"\n(?=\{)", text):
                with self.subTest(page=name, value=value):
                    if "transitions" in json.loads(value):
                        self.nfsm("check", "-", "--from", "json", typed=value)

    def test_the_door_has_the_counts_that_the_language_page_gives(self):
        door = PAGES["language.md"].blocks("nfsm")[0]
        counts = [self.json("check", "-", typed=text)["count"]["value"]
                  for text in (door.partition("expect")[0], door)]
        self.assertIn("= {} ways to pick, and its answer leaves {}.".format(*counts),
                      PAGES["language.md"].text)

    def test_comments_in_the_example_files_fit_80_columns(self):
        paths = [path for path in self.folder.rglob("*") if path.suffix in (".nfsm", ".py", ".sh")]
        self.assertTrue(paths)
        for path in paths:
            for line in path.read_text(encoding="utf-8").splitlines():
                self.assertFalse("#" in line and len(line) > 80, f"{path.name}: {line}")


class References(unittest.TestCase):
    def test_links_and_anchors_resolve(self):
        for page in PAGES.values():
            for path, anchor in page.links():
                with self.subTest(page=page.name, path=path, anchor=anchor):
                    self.assertTrue(path.exists())
                    if anchor:
                        self.assertIn(anchor, Page(path).anchors())

    def test_the_readme_lists_every_page(self):
        listed = re.findall(r"^\| \[.*?\]\(docs/(.*?)\)", PAGES["README.md"].text, re.MULTILINE)
        self.assertCountEqual(["README.md", *listed], PAGES)

    def test_paths_in_the_sources_exist(self):
        pattern = r"`((?:daemon|protocol|tests|docs|examples|editor-extensions)/[\w./-]*)[` ]"
        for page in PAGES.values():
            for path in re.findall(pattern, page.prose):
                if not path.endswith(".vsix"):  # The build makes that.
                    self.assertTrue((ROOT / path).exists(), f"{page.name}: {path}")
        for name in re.findall(r"`(\w+\.c)`", PAGES["algorithms.md"].prose):
            self.assertEqual(len(list(ROOT.glob(f"daemon/engine/*/{name}"))), 1, name)

    def test_the_readme_has_the_figures_of_the_benchmarks(self):
        script = ("from headlines import Path, headlines\n"
                  "print(headlines(Path('../../docs/benchmarks.md')))")
        figures = subprocess.check_output([sys.executable, "-B", "-X", "utf8", "-c", script],
                                          cwd=ROOT / "tests/bench", encoding="utf-8")
        self.assertIn("| 10 states", figures)
        self.assertIn(f"<!-- begin headlines -->\n\n{figures}\n<!-- end", PAGES["README.md"].text)


class Coverage(CommandTest):
    def assert_rows(self, names, text):
        """Each name heads a row of a table."""
        self.assertGreater(len(names), 5)
        heads = re.findall(r"^\| \[?`(.*?)`", text, re.MULTILINE)
        self.assertEqual(set(names) - set(heads), set())

    def test_every_command_has_a_section_with_its_flags(self):
        page = PAGES["commands.md"]
        commands = re.findall(r"^  ([a-z]+)  ", self.nfsm("--help").stdout, re.MULTILINE)
        listed = re.findall(r"\[`(\w+)`\]\(#\1\)", page.text.partition("\n## ")[0])
        self.assertGreater(len(commands), 5)
        self.assertCountEqual(listed, commands)
        common = page.text.partition(f"\n## {commands[0]}\n")[0].replace("--json", "")
        for command in commands:
            with self.subTest(command=command):
                self.assertTrue(page.section(command))
                flags = re.findall(r"^  (?:-\w, )?(--[\w-]+)", self.nfsm(command, "--help").stdout,
                                   re.MULTILINE)
                text = re.sub(r"(?<![\w-])-o\b", "--output", common + page.section(command))
                self.assertIn("--help", flags)
                self.assertEqual(set(flags) - set(re.findall(r"--[\w-]+", text)), set())

    def test_every_diagnostic_code(self):
        codes = found_in("daemon/syntax/diagnostic.c", r'\[CODE_\w+\] = \{"(.*?)"')
        self.assert_rows(codes, PAGES["language.md"].section("Diagnostics")
                         + PAGES["formats.md"].section("Reading"))

    def test_every_method(self):
        methods = found_in("daemon/server/dispatch.c", r'\{"(nfsm/\w+)"')
        self.assert_rows([*methods, "nfsm/status"], PAGES["protocol.md"].text)

    def test_every_folder_of_the_program(self):
        folders = {str(path.parent.relative_to(ROOT)) for path in ROOT.glob("daemon/*/**/*.[ch]")}
        self.assert_rows(folders, PAGES["architecture.md"].text)

    def test_every_stage_of_the_tests(self):
        self.assert_rows(found_in("tests/run", r"\nstage_(\w+)\("), PAGES["development.md"].text)
