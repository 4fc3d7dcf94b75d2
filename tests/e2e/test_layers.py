"""The build's check of the layers."""
import contextlib
import io
import runpy
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECK = Path(__file__).resolve().parents[2] / "daemon/check_layers.py"
ORDER = {"daemon/server": ["low", "high", "."]}


def include(*headers):
    return "".join(f'#include "server/{header}"\n' for header in headers)


class Layers(unittest.TestCase):
    def complaints(self, files, order):
        """What the check says of these files. With an order, they are built first."""
        check = runpy.run_path(str(CHECK))
        check["FOLDER_ORDER"].clear()
        check["FOLDER_ORDER"].update(order)
        with tempfile.TemporaryDirectory() as folder:
            root = Path(folder)
            for name, text in files.items():
                (root / name).parent.mkdir(parents=True, exist_ok=True)
                (root / name).write_text(text)
            if order:
                subprocess.run("cc -w -c -I.. $(find . -name '*.c') && ar rc libserver.a *.o",
                               shell=True, check=True, cwd=root / "daemon/server")
            with contextlib.redirect_stderr(io.StringIO()) as said:
                code = check["main"](root, root, root / "stamp", root / "stamp.d")
            self.assertEqual((code, (root / "stamp").exists()),
                             (1, False) if said.getvalue() else (0, True))
            return said.getvalue().replace(f"{root}/", "")

    def server_complaints(self, files):
        files = {"main.c": "int main;", "main.h": "", "low/a.h": "", "low/b.h": "", "high/c.h": "",
                 **files}
        return self.complaints({f"daemon/server/{name}": text for name, text in files.items()},
                               ORDER)

    def test_only_what_a_layer_may_know_passes(self):
        for folder, header, allowed in [
            ("daemon/analysis", '"engine/engine.h"', True),
            ("daemon/analysis", "<string.h>", True),
            ("daemon/analysis", '"engine/solver/solver.h"', False),
            ("daemon/analysis", "<cJSON.h>", False),
            ("daemon/engine", "<uv.h>", False),
            ("daemon/syntax", '"engine/engine.h"', False),
            ("daemon/model", '"base/../syntax/tree.h"', False),
            ("daemon/unlisted", '"base/arena.h"', False),
            ("protocol", '"base/utf8.h"', True),
            ("protocol", '"model/machine.h"', False),
            ("daemon/formats", "<cJSON.h>", False),
        ]:
            with self.subTest(folder=folder, header=header):
                said = self.complaints({f"{folder}/a.c": f"#include {header}\n"}, {})
                self.assertEqual(said, "" if allowed else f"{folder}/a.c:1: error: {folder} "
                                 f"must not include {header[1:-1]}\n")

    def test_includes_and_calls_may_go_one_way(self):
        self.assertEqual(self.server_complaints({
            "low/a.c": include("low/a.h", "low/b.h") + "void a(void) { a(); }",
            "high/c.c": include("high/c.h", "low/a.h") + "void a(void); void c(void) { a(); }",
            "main.h": include("high/c.h", "low/b.h")}), "")

    def test_a_later_folder_is_out_of_reach(self):
        for header in "high/c.h", "main.h":
            self.assertEqual(self.server_complaints({"low/a.h": include(header)}),
                             f"daemon/server/low/a.h:1: error: server/{header} is in a later "
                             "folder than low\n")

    def test_every_folder_needs_a_place(self):
        self.assertIn("the folder low/inner has no place",
                      self.server_complaints({"low/inner/d.h": ""}))

    def test_modules_may_not_include_one_another_in_a_circle(self):
        said = self.server_complaints({"low/a.c": include("low/b.h"), "low/b.c": include("low/d.h"),
                                       "low/d.h": include("low/a.h")})
        self.assertIn("include one another in a circle: low/a -> low/b -> low/d -> low/a", said)

    def test_calls_may_not_go_round_through_a_shared_header(self):
        said = self.server_complaints({"low/all.h": "void a(void), b(void);\n",
                                       "low/a.c": include("low/all.h") + "void a(void) { b(); }",
                                       "low/b.c": include("low/all.h") + "void b(void) { a(); }"})
        self.assertEqual(said, "daemon/server: error: these call one another in a circle: "
                               "a -> b -> a\n")

    def test_a_library_without_symbols_proves_nothing(self):
        self.assertIn("nm finds nothing", self.server_complaints({"main.c": ""}))
