"""protocol/openrpc.json against the real server, and the examples in docs/protocol.md."""
import json
import os
import re
import subprocess
import sys
from pathlib import Path

from jsonschema import Draft7Validator
from lsp_client import EXAMPLES, FULL_CLIENT, NFSM, PATIENCE, URI, Buffer, ServerTest, example
from test_server_slow_work import COIN, HARD

ROOT = EXAMPLES.parent
SCHEMA = json.loads((ROOT / "protocol/openrpc.json").read_text(encoding="utf-8"))
METHODS = {method["name"]: method for method in SCHEMA["methods"]}
TEXTS = ["", "s ->", COIN, COIN + "expect toss/heads\n", COIN + "expect toss/edge\n",
         COIN + "expect toss/heads\nexpect toss/tails\n",
         "initial é | s\r\né -> s : toss / 😀\r\n" + COIN, HARD.replace("a", "toss")]
PARAMS = {
    "nfsm/responses": [{"inputs": ["toss", "toss"], "limit": 1}],
    "nfsm/nextQuestion": [{}, {"strategy": "paper", "maxOptions": 2, "seed": 1, "avoid": []},
                          {"strategy": "stepwise", "confirm": True}],
    "nfsm/interview": [{}, {"line": 0, "maxOptions": 2, "avoid": [["gone"]]},
                       {"state": ""}, {"state": "", "line": 0, "confirm": True}],
    "nfsm/report": [{}, {"format": "json"}],
    "nfsm/answer": [{"inputs": ["toss", "toss"], "outputs": [None, "heads"], "verdict": "reject"},
                    {"answers": [{"inputs": ["toss"], "outputs": ["heads"]}], "line": 0}],
    "nfsm/judge": [{"traces": "toss/heads\ntoss/edge\n"},
                   {"traces": [{"name": "one", "inputs": ["toss"], "outputs": [None]}]}],
    "nfsm/suite": [{}, {"extraStates": 1}],
    "nfsm/export": [{"format": "nfsm"}, {"format": "json"}],
    "nfsm/graph": [{}, {"inputs": ["toss", "toss"]}],
}


def closed(schema):
    """The schema leaves room for new members, but today's server must send none that it lacks."""
    if isinstance(schema, list):
        return [closed(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    more = {"additionalProperties": False} if "properties" in schema else {}
    return {**more, **{key: closed(value) for key, value in schema.items()}}


def resolve(item):
    name = item.get("$ref", "").rpartition("/")[2]
    return SCHEMA["components"]["contentDescriptors"][name] if name else item


def validate(value, schema):
    Draft7Validator.check_schema(schema)
    Draft7Validator(closed({"allOf": [schema], "components": SCHEMA["components"]})).validate(value)


def validate_params(name, params):
    described = [resolve(item) for item in METHODS[name]["params"]]
    validate(params, {"properties": {item["name"]: item["schema"] for item in described},
                      "required": [item["name"] for item in described if item.get("required")]})


def undescribed(schema):
    """The names of members that have neither a description nor a shared shape."""
    if isinstance(schema, list):
        return {name for item in schema for name in undescribed(item)}
    if not isinstance(schema, dict):
        return set()
    return undescribed(list(schema.values())) | {
        name for name, member in schema.get("properties", {}).items()
        if "description" not in member and "$ref" not in json.dumps(member)}


class Schema(ServerTest):
    def test_it_describes_every_param_and_member(self):
        """docs/protocol.md leaves that to it."""
        for name, method in METHODS.items():
            for param in map(resolve, method["params"]):
                self.assertIn("description", param, name)
        of_lsp = "Position", "Diagnostic", "TextEdit", "WorkspaceEdit"
        shapes = [shape for name, shape in SCHEMA["components"]["schemas"].items()
                  if name not in of_lsp]
        plain = {"source", "input", "output", "target", "initial", "inputs", "outputs", "name",
                 "title", "pass", "fail", "inconclusive", "undecided"}
        self.assertEqual(undescribed([SCHEMA["methods"], shapes]) - plain, set())

    def test_it_has_exactly_the_methods_in_the_program(self):
        built_in = re.findall(rb"(?<=\0)nfsm/[a-z]\w+(?=\0)", Path(NFSM).read_bytes())
        self.assertEqual({name.decode() for name in built_in}, set(METHODS))

    def test_real_replies_fit_it(self):
        answered = set()
        for capabilities in FULL_CLIENT, {}:
            server = self.start_initialized(capabilities, {"budget": 1})
            for text in TEXTS:
                validate_params("nfsm/status", Buffer(server, text).status())
                for name in set(METHODS) - {"nfsm/status"}:
                    for subject in {"text": text}, {"uri": URI}:
                        answered |= self.check_replies(server, name, subject)
        self.assertEqual(answered, set(METHODS) - {"nfsm/status"})

    def check_replies(self, server, name, subject):
        answered = set()
        for params in PARAMS.get(name, [{}]):
            validate_params(name, {**subject, **params})
            response = server.response(server.begin(name, **subject, **params))
            if "result" in response:
                validate(response["result"], METHODS[name]["result"]["schema"])
                answered.add(name)
            else:
                self.assertIn(response["error"]["code"], (-32602, -32803))
        return answered


class Examples(ServerTest):
    def run_block(self, language, command, *words, **options):
        page = (ROOT / "docs/protocol.md").read_text(encoding="utf-8")
        block = re.search(rf"```{language}\n(.*?)```", page, re.DOTALL)[1]
        path = f"{Path(NFSM).resolve().parent}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run([command, "-c", block, *words], env={**os.environ, "PATH": path},
                              stdout=subprocess.PIPE, check=True, timeout=PATIENCE,
                              encoding="utf-8", **options).stdout

    def test_the_shell_line_gets_a_question(self):
        question = json.loads(self.run_block("sh", "sh"))["result"]["question"]
        self.assertEqual(question["inputs"], ["a"])
        self.assertCountEqual([option["outputs"] for option in question["options"]], [["0"], ["1"]])

    def test_the_python_client_mines_the_truth(self):
        for name in "paper", "card-pin":
            mined = self.run_block("python", sys.executable, EXAMPLES / f"{name}.nfsm",
                                   EXAMPLES / f"{name}.truth.nfsm")
            server = self.start()
            self.assertEqual(server.result("nfsm/analyze", text=mined)["status"], "resolved")
            answers = "".join(re.findall(r"^expect .*\n", mined, re.MULTILINE))
            truth = example(f"{name}.truth") + answers
            self.assertEqual(server.result("nfsm/analyze", text=truth)["status"], "resolved")
