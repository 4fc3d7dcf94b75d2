"""The solver's library is loaded only by the runs that need it."""
import os
import re
from pathlib import Path

from commands import NFSM, CommandTest


class BrokenLibrary(CommandTest):
    def setUp(self):
        super().setUp()
        program = Path(NFSM).read_bytes()
        self.library = re.search(rb"libcryptominisat5\.so[.\d]+", program)[0].decode()
        self.write(self.library, "")
        self.broken = {**os.environ, "LD_LIBRARY_PATH": str(self.folder)}

    def test_an_easy_model_needs_no_solver(self):
        self.write("easy.nfsm", "p -> p : a / 0 | 1\nexpect a/0\n")
        self.assertIn("resolved", self.nfsm("check", "easy.nfsm", env=self.broken).stdout)

    def test_a_proof_that_needs_the_solver_names_the_library(self):
        self.write("loose.nfsm", "p, q -> p | q | r : a, b / 0 | 1\nr -> p | q : a, b / 0 | 1\n")
        self.write("truth.nfsm", "p -> q : a, b / 0\nq -> p : a, b / 1\n")
        words = "mine", "loose.nfsm", "--expert", "truth.nfsm"
        self.nfsm(*words)
        said = self.nfsm(*words, env=self.broken, code=127).stderr
        self.assertIn("nfsm: cannot load the solver: ", said)
        self.assertIn(self.library, said)
