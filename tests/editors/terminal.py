"""Runs an editor in a tmux of its own, types into it, and waits for what its screen shows."""
import contextlib
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PLUGIN = ROOT / "editor-extensions/vim"
NFSM = os.path.abspath(os.environ["NFSM"])
PATIENCE = int(os.environ.get("PATIENCE", 60))
MOST_QUESTIONS = 100  # More would mean that the answers are not being recorded.


def example(name):
    return (ROOT / f"examples/{name}.nfsm").read_text(encoding="utf-8")


def nfsm(method, text, **params):
    request = {"jsonrpc": "2.0", "id": 1, "method": f"nfsm/{method}",
               "params": {"text": text, **params}}
    done = subprocess.run([NFSM, "serve"], input=json.dumps(request).encode(),
                          stdout=subprocess.PIPE, check=True, timeout=PATIENCE)
    return json.loads(done.stdout)["result"]


def response(model, inputs):
    """The outputs of a model that has no doubts."""
    return nfsm("responses", model, inputs=inputs)["options"][0]["outputs"]


def behave_alike(*models):
    left, right = (nfsm("oracle", model)["machine"] for model in models)
    tables = [{(step["source"], step["input"]): step for step in machine["transitions"]}
              for machine in (left, right)]
    reached = [(left["initial"], right["initial"])]
    for states in reached:
        for name in left["inputs"]:
            one, other = (table[state, name] for table, state in zip(tables, states))
            if one["output"] != other["output"]:
                return False
            if (one["target"], other["target"]) not in reached:
                reached.append((one["target"], other["target"]))
    return True


def descendants(process):
    """The id and the name of each, among those that live long enough to be seen."""
    for children in Path(f"/proc/{process}/task").glob("*/children"):
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            for child in children.read_text().split():
                yield child, Path(f"/proc/{child}/comm").read_text().strip()
                yield from descendants(child)


class EditorTest(unittest.TestCase):
    """Has a scratch folder, which is also the editor's home."""

    def setUp(self):
        self.home = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.home, ignore_errors=True)
        self.file = self.home / "my modèle 100%.nfsm"
        (self.home / "bin").mkdir()
        (self.home / "bin/nfsm").symlink_to(NFSM)
        inherited = {name: value for name, value in os.environ.items()
                     if not name.startswith(("XDG_", "TMUX", "VIM"))}
        self.environment = {**inherited, "HOME": str(self.home), "LC_ALL": "C.UTF-8",
                            "PATH": f"{self.home}/bin:{os.environ['PATH']}"}


class TerminalTest(EditorTest):
    """For an editor that draws on a terminal."""

    columns = 110

    def tmux(self, *arguments):
        own = ["-u", "-f", os.devnull, "-S", self.home / "tmux"]
        return subprocess.run(["tmux", *own, *arguments],
                              env=self.environment, cwd=self.home, stdout=subprocess.PIPE,
                              encoding="utf-8", check=True, timeout=PATIENCE).stdout

    def launch(self, *command):
        self.tmux("new-session", "-d", "-x", str(self.columns), "-y", "36", *command)
        self.addCleanup(self.tmux, "kill-server")

    def screen(self):
        return self.tmux("capture-pane", "-p")

    def finished_screen(self):
        """Empty while the editor is drawing, for which it hides the cursor."""
        output = self.tmux("display-message", "-p", "#{cursor_flag}", ";", "capture-pane", "-p")
        return output[2:] if output[0] == "1" else ""

    def until(self, what, condition):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            if time.monotonic() > deadline:
                self.fail(f"Gave up waiting for {what}:\n{self.screen()}")
            time.sleep(0.02)
        return result

    def see(self, pattern):
        return self.until(pattern, lambda: re.search(pattern, self.screen(), re.MULTILINE))

    def see_no(self, pattern):
        self.until(f"no {pattern}", lambda: not re.search(pattern, self.screen(), re.MULTILINE))

    def type(self, keys):
        self.tmux("send-keys", "-l", "--", keys)

    def command(self, line):
        self.type(f":{line}\r")

    def servers(self):
        """The processes that the editor has started. From 0.9, Neovim itself is two."""
        editor = self.tmux("display-message", "-p", "#{pane_pid}").strip()
        return [process for process, name in descendants(editor) if name != "nvim"]


class VimFamilyTest(TerminalTest):
    """For Vim and Neovim."""

    def install(self, folder):
        """Puts the plugin where a package manager would."""
        (self.home / folder).mkdir(parents=True)
        (self.home / folder / "nfsm").symlink_to(PLUGIN)

    def value(self, expression):
        """Of a Vim expression. The editor must be in Normal mode."""
        result = self.home / "value"
        result.write_bytes(b"")
        self.command(f"call writefile([json_encode({expression})], 'value')")
        self.until(expression, lambda: result.read_bytes().endswith(b"\n"))
        return json.loads(result.read_bytes())

    def await_lines(self, *lines):
        self.until(lines, lambda: self.value("getline(1, '$')") == list(lines))

    def saved(self):
        self.command("silent write")
        self.assertEqual(self.value("&modified"), 0)
        return self.file.read_bytes().decode()
