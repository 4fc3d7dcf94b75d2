"""Headless Neovim, with no plugin, resolves the examples by code actions."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from terminal import NFSM, behave_alike, example, nfsm

HERE = Path(__file__).resolve().parent


class StockNeovim(unittest.TestCase):
    def resolve(self, name, line_end):
        truth = example(f"{name}.truth")
        original = example(name).encode().replace(b"\n", line_end)
        with tempfile.TemporaryDirectory() as scratch:
            model = Path(scratch) / "my modèle.nfsm"
            model.write_bytes(original)
            homes = {f"XDG_{kind}_HOME": scratch for kind in ("CACHE", "DATA", "STATE")}
            done = subprocess.run(
                ["nvim", "--headless", "--clean", "-n", model, "-c", "luafile neovim_resolve.lua"],
                cwd=HERE, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300,
                env={**os.environ, **homes, "NFSM": NFSM,
                     "TRUTH": json.dumps(nfsm("oracle", truth)["machine"])})
            self.assertEqual(done.returncode, 0, done.stderr)
            saved = model.read_bytes()
            self.assertEqual(saved[:len(original)], original)
            self.assertRegex(saved[len(original):],
                             rb"\A(%s)?(expect [^\r\n]+%s)+\Z" % (line_end, line_end))
            self.assertTrue(behave_alike(truth, saved.decode()))

    def test_resolves_the_papers_example(self):
        self.resolve("paper", b"\n")

    def test_resolves_the_card_with_windows_line_ends(self):
        self.resolve("card-pin", b"\r\n")
