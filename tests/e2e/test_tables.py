"""CSV and TSV, as people's spreadsheets save them."""
import csv
import io
import json
import random
import re

from commands import ROOT, CommandTest

HEADER = "state,input,output,next_state\n"
ROWS = "off,press,click,on\noff,wait,-,off\non,press,click,off\non,wait,hum,on\n"
GRID = "state,press,wait\noff,on/click,off/-\non,off/click,on/hum\n"
LAMP = {"off press click on", "off wait - off", "on press click off", "on wait hum on"}


class TableTest(CommandTest):
    def machine(self, content, name="t.csv"):
        self.write(name, content)
        done = self.nfsm("convert", name, "--to", "json")
        return json.loads(done.stdout)

    def moves(self, content, name="t.csv"):
        return {" ".join(move[part] for part in ("source", "input", "output", "target"))
                for move in self.machine(content, name)["transitions"]}

    def initials(self, content):
        machine = self.machine(content)
        return machine.get("initials", [machine["initial"]])

    def expect_message(self, content, line, cause, severity=1):
        self.write("t.csv", content)
        found = self.json("check", "t.csv", code=1 if severity == 1 else 0)["diagnostics"]
        places = [(each["range"]["start"]["line"] + 1, each["severity"])
                  for each in found if cause in each["message"]]
        self.assertEqual(places[:1], [(line, severity)], found)


class Reading(TableTest):
    def test_both_layouts_as_people_save_them(self):
        for clean in HEADER + ROWS, GRID:
            lines = clean.splitlines()
            for kind, content in {
                "clean": clean,
                "semicolons": clean.replace(",", ";"),
                "tabs": clean.replace(",", "\t"),
                "declared": "sep=|\r\n" + clean.replace(",", "|"),
                "old Mac": clean.replace("\n", "\r").strip(),
                "UTF-16": clean.replace("\n", "\r\n").encode("utf-16"),
                "mark": clean.encode("utf-8-sig"),
                "spaces": clean.replace(",", "\u00a0, ").encode("cp1252"),
                "titles": "Lamp; draft, v2\nSaved,1/2/2024\n,,,\n" + clean,
                "offset": "".join(f",,{line},,\n,,,\n" for line in lines),
                "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in lines),
                "numbered": "".join(f"{at or ''},{line}\n" for at, line in enumerate(lines)),
                "notes": lines[0] + ",Notes\n" + "".join(f'{x},"a,\nb"\n' for x in lines[1:]),
                "pasted twice": clean + "# again, later\n" + clean,
                "reversed": "".join(",".join(x.split(",")[::-1]) + "\n" for x in lines),
                "fenced": f"```csv\n{clean}```\n",
                "dash": clean.replace("-", "–"),
            }.items():
                with self.subTest(kind=kind, header=lines[0]):
                    self.assertEqual(self.moves(content), LAMP)
                    self.assertEqual(self.moves(content, "no-extension"), LAMP)

    def test_columns_in_any_order_and_case(self):
        for header in "TO,Event,Why,FROM,Action", '"Next\nState",Input (key),Why,source,OUTPUT':
            self.assertEqual(self.moves(header + "\na,x,because,a,y\n"), {"a x y a"})

    def test_any_corner(self):
        for corner in "", "Zustand", "State \\ Input", "state/event":
            self.assertEqual(self.moves("Lamp\n" + GRID.replace("state", corner)), LAMP)

    def test_two_rows_of_headings(self):
        self.assertEqual(self.moves("State,Input,\n" + GRID.replace("state", "")), LAMP)

    def test_inputs_named_like_headings(self):
        self.assertEqual(self.moves("state,start,to,'note,a/b\ns,s/1,s/2,s/3,s/4\n"),
                         {"s start 1 s", "s to 2 s", "s note 3 s", "s a/b 4 s"})

    def test_alternatives_and_unknowns_in_a_cell(self):
        for cell, expected in {
            "a/0 | b/1": "0a 1b", "a/0; b/1": "0a 1b", "a/0,b/1": "0a 1b", "a/0\r\nb/1": "0a 1b",
            "a|b/0": "0a 0b", "a / 0 | 1": "0a 1a", "a|b/0|1": "0a 0b 1a 1b", "*/1": "1a 1b",
            "b/?": "0b", "?": "0a 0b", "": "-a", "—": "-a", "'a/'\\/\\|": "/|a",
        }.items():
            with self.subTest(cell=cell):
                moves = self.moves(f'state,x\n-> a,"{cell}"\nb,b/0\n') - {"b x 0 b"}
                self.assertEqual(moves, {f"a x {y[:-1]} {y[-1]}" for y in expected.split()})

    def test_alternatives_and_unknowns_in_a_row(self):
        self.assertEqual(self.moves(HEADER + "a,x,0 | 1,b\nb,x,*,?\n"),
                         {"a x 0 b", "a x 1 b", "b x 0 a", "b x 0 b", "b x 1 a", "b x 1 b"})

    def test_marks_of_the_initial_state(self):
        for content, expected in [
            (GRID, ["off"]),
            (GRID.replace("\non", "\n→ on"), ["on"]),
            ("Initial state: on\n" + GRID, ["on"]),
            (GRID + "Initial state:,on\n", ["on"]),
            ("Start: May\n" + GRID, ["off"]),
            ("initial,off | on\n" + HEADER + ROWS, ["off", "on"]),
            ("initial,state,x\n,a,a/0\nX,b,a/1\n", ["b"]),
            ("from,input,output,to,initial\na,x,0,b,FALSE\nb,x,1,a,TRUE\n", ["b"]),
        ]:
            with self.subTest(content=content):
                self.assertEqual(self.initials(content), expected)

    def test_the_examples_in_the_manual(self):
        tables = re.findall(r"```csv\n(.*?)```", (ROOT / "docs/formats.md").read_text(), re.S)
        rows, grid = map(self.moves, tables)
        self.assertEqual(rows, grid)
        self.assertEqual(len(rows), 7)


class Messages(TableTest):
    def test_errors_name_the_line_and_cause(self):
        for content, line, cause in [
            ("a,x,0,b\nb,x,0,a\n", 1, "No header"),
            ("a,b/0\nb,a/1\n", 1, "No header"),
            ("Title\nstate,input,output\na,x,b\n", 2, "`next_state`, `target` or `to`"),
            ("state,event,input,output,to\n", 1, "mean the same"),
            (HEADER + "a,x,0,a\n,y,0,a\n", 3, "merged"),
            (HEADER + "a,x,,a\n", 2, "output is missing"),
            (HEADER + "a,x,0\n", 2, "target is missing"),
            (HEADER + "a,x,0,5,a\n", 2, "5 cells"),
            (HEADER + "a,*,0,a\n", 2, "cannot be unknown"),
            (HEADER + ROWS + "a;x;0;a\n", 6, "separator"),
            (HEADER + 'a,"x,0,a\n' + ROWS, 2, "never closed"),
            (HEADER + 'a,"x,0,a\nb,y",0,a\n', 2, "line break"),
            (HEADER + "a,x,#NAME?,a\n", 2, "spreadsheet's error"),
            (HEADER + "#a,x,0,a\n", 2, "comment"),
            (HEADER + "a,x,=B2,a\n", 2, "formula"),
            (HEADER + "a,“x”,0,a\n", 2, "curly quote"),
            (HEADER + "a,'x\\q,0,a\n", 2, "unknown escape"),
            ("from,input,output,to,initial\na,x,0,a,maybe\n", 2, "`yes` or `no`"),
            ("state,x\n1,2-Jan\n", 2, "date"),
            ("state,x\n1,01/02/24\n", 2, "date"),
            ("state,x\na,a/0 a/1\n", 2, "several ways"),
            ("state,x\na,a/0|1|a/2\n", 2, "several ways"),
            ("state,x,\na,a/0,a/1\n", 2, "no heading"),
            (GRID + "a;a/0;a/1\n", 4, "separator"),
            ("x,y\na/0,a/1\n", 2, "where the state should"),
            ("input,a,b\nx,b/0,a/1\n", 2, "down the side"),
        ]:
            with self.subTest(content=content):
                self.expect_message(content, line, cause)

    def test_warnings_name_what_is_ambiguous(self):
        for content, line, cause in [
            ("a,x,0,a\n" + HEADER + ROWS, 1, "above the header"),
            (HEADER + "a,x,SYN|ACK,a\n", 2, "part of a name"),
            ('from,input,output,to,why\na,x,0,a,"so\na,y,0,a,so"\n', 2, "look like rows"),
            ("state,x\na,beep/a\n", 2, "has no row"),
            ("state,x\na,a/0 or 1\n", 2, "one output"),
            (GRID + "Drawn in May,,\n", 4, "alone in its row"),
            (HEADER + "1,x,0,1\n1,y,0,1.0\n", 3, "two names"),
            (HEADER + "1,x,0,1\n1E+00,y,0,1\n", 3, "two names"),
            (HEADER + "on,x,0,on\non,y,0,ｏｎ.\n", 3, "two names"),
            (HEADER + "a,é,0,a\na,è,0,a\na,e\u0301,0,a\n", 4, "accents"),
            ("state,x,x\na,a/0,a/1\n", 1, "Two columns"),
            ("state,x,comment\na,a/0,a/1\n", 2, "left out"),
        ]:
            with self.subTest(content=content):
                self.expect_message(content, line, cause, severity=2)


def quoted(name):
    for plain, letter in zip('\\"\n\r\t', '\\"nrt'):
        name = name.replace(plain, "\\" + letter)
    return f'"{name}"'


class Writing(TableTest):
    def test_a_row_for_each_transition(self):
        self.write("m.nfsm", 'states a b\ninitial b\na -> b : "x,y" / 007\n'
                             'b -> a : "x,y" / true | "=A1"\n')
        self.assertEqual(self.nfsm("convert", "m.nfsm", "--to", "csv").stdout,
                         "state,input,output,next_state,initial\na,\"x,y\",'007,b,no\n"
                         "b,\"x,y\",'true,a,yes\nb,\"x,y\",'=A1,a,yes\n")

    def test_any_name_and_an_uncertain_start_survive_a_round_trip(self):
        rng = random.Random(1)
        pieces = [*"ab1=+-@'\"\\|/,;*?# \t\r\n\u00a0\u200b–→“é", " | ", "->", "u0041", "Err:"]
        names = sorted({"".join(rng.choices(pieces, k=rng.randint(1, 4))) for _ in range(1500)}
                       | {"state", "TRUE", "MAR1", "sep=;", *pieces})
        lines = [f"initial {quoted(names[5])} | {quoted(names[9])}"]
        lines += [f"{quoted(name)} -> {quoted(rng.choice(names))} : x / {quoted(name)}"
                  for name in names]
        by_input = [f"s -> s : {quoted(name)} / y" for name in names]
        for model in lines, by_input:
            original = self.machine("\n".join(model), "m.nfsm")
            for kind, separator in ("csv", ","), ("tsv", "\t"):
                text = self.nfsm("convert", "m.nfsm", "--to", kind).stdout
                copy = self.machine(text, "copy." + kind)
                for key in "transitions", "initials", "states":
                    self.assertEqual(sorted(map(str, copy.get(key, []))),
                                     sorted(map(str, original.get(key, []))))
                for row in csv.reader(io.StringIO(text), delimiter=separator):
                    for cell in row:
                        self.assertRegex(cell, r"^['A-Za-zé]")
                        self.assertNotRegex(cell, r"[,;] *[=+@-]")
