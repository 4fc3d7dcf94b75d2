"""Drives a real `nfsm serve`, and plays an editor with one open buffer."""
import itertools
import json
import os
import queue
import re
import subprocess
import threading
import unittest
from pathlib import Path

NFSM = os.environ["NFSM"]
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
PATIENCE = 120  # Seconds. Only a hang should reach it.
URI = "file:///models/my%20mod%C3%A8le.nfsm"
FULL_CLIENT = {
    "workspace": {"applyEdit": True, "workspaceEdit": {"documentChanges": True}},
    "window": {"workDoneProgress": True},
    "textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {
        "valueSet": ["quickfix"]}}}},
}


def example(name):
    return (EXAMPLES / f"{name}.nfsm").read_text(encoding="utf-8")


def encode(**message):
    return json.dumps({"jsonrpc": "2.0", **message}).encode()


def span(line, start, end=None, end_line=None):
    return {"start": {"line": line, "character": start},
            "end": {"line": line if end_line is None else end_line,
                    "character": start if end is None else end}}


class Peer:
    """The client's end of a server's input and output."""

    def __init__(self, server_input, server_output):
        self.input, self.output = server_input, server_output
        self.ids = itertools.count(1)
        self.arrivals = queue.SimpleQueue()
        self.backlog = []
        self.reader = threading.Thread(target=self.read_messages, daemon=True)
        self.reader.start()

    def read_messages(self):
        with self.output as stream:
            while header := re.fullmatch(rb"Content-Length: (\d+)\r\n", stream.readline()):
                stream.readline()
                self.arrivals.put(stream.read(int(header[1])))
        self.arrivals.put(None)

    def write(self, *bodies):
        for body in bodies:
            self.input.write(f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
        self.input.flush()

    def notify(self, method, **params):
        self.write(encode(method=method, params=params))

    def begin(self, method, **params):
        number = next(self.ids)
        self.write(encode(id=number, method=method, params=params))
        return number

    def respond(self, request, result):
        self.write(encode(id=request["id"], result=result))

    def take(self, accepts):
        """Removes and returns the earliest message that is accepted, waiting for it if need be."""
        for index in itertools.count():
            if index == len(self.backlog):
                body = self.arrivals.get(timeout=PATIENCE)
                assert body is not None, "the server's output ended"
                self.backlog.append(json.loads(body.decode("utf-8")))
            if accepts(self.backlog[index]):
                return self.backlog.pop(index)

    def expect(self, *methods):
        return self.take(lambda message: message.get("method") in methods)

    def response(self, number):
        return self.take(lambda message: "method" not in message and message["id"] == number)

    def result(self, method, **params):
        response = self.response(self.begin(method, **params))
        assert "error" not in response, response["error"]
        return response["result"]

    def error(self, method, **params):
        return self.response(self.begin(method, **params))["error"]


class Server(Peer):
    def __init__(self, *flags, **environment):
        self.process = subprocess.Popen([NFSM, "serve", "--stdio", *flags], stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE, env={**os.environ, **environment})
        super().__init__(self.process.stdin, self.process.stdout)

    def finish(self):
        """Ends the input and returns the exit code. What was not taken is then in the backlog."""
        self.process.stdin.close()
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.reader.join()
            while not self.arrivals.empty():
                if body := self.arrivals.get():
                    self.backlog.append(json.loads(body))


class Buffer:
    def __init__(self, server, text, encoding="utf-16-le"):
        self.server, self.text, self.encoding, self.version = server, text, encoding, 1
        server.notify("textDocument/didOpen",
                      textDocument={"uri": URI, "languageId": "nfsm", "version": 1, "text": text})

    def index(self, position):
        lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|\Z)", self.text)
        before, line = lines[:position["line"]], "".join(lines[position["line"]:][:1])
        size = position["character"] * len(" ".encode(self.encoding))
        head = line.rstrip("\r\n").encode(self.encoding)[:size].decode(self.encoding, "ignore")
        return len("".join(before)) + len(head)

    def edit(self, *changes):
        """Each change is a range and its new text. They apply one after another."""
        for where, text in changes:
            start, end = self.index(where["start"]), self.index(where["end"])
            self.text = self.text[:start] + text + self.text[end:]
        self.version += 1
        self.server.notify("textDocument/didChange",
                           textDocument={"uri": URI, "version": self.version},
                           contentChanges=[{"range": at, "text": text} for at, text in changes])

    def apply(self, workspace_edit):
        (change,) = workspace_edit["documentChanges"]
        assert change["textDocument"] == {"uri": URI, "version": self.version}, change
        self.edit(*[(edit["range"], edit["newText"]) for edit in reversed(change["edits"])])

    def news(self, method):
        """The params of the next such notification about the current version."""
        return self.server.take(lambda message: message.get("method") == method
                                and message["params"].get("version") == self.version)["params"]

    def status(self):
        return self.news("nfsm/status")

    def diagnostics(self):
        return self.news("textDocument/publishDiagnostics")["diagnostics"]

    def actions(self, line, **context):
        return self.server.result("textDocument/codeAction", textDocument={"uri": URI},
                                  range=span(line, 0), context={"diagnostics": [], **context})


class ServerTest(unittest.TestCase):
    def start(self, **environment):
        """A server that must end cleanly, having answered no request twice."""
        server = Server(**environment)
        self.addCleanup(self.check_end, server)
        return server

    def check_end(self, server):
        self.assertEqual(server.finish(), 0)
        self.assertEqual([message for message in server.backlog if "method" not in message], [])

    def start_initialized(self, capabilities=FULL_CLIENT, settings=None, **environment):
        server = self.start(**environment)
        server.result("initialize", capabilities=capabilities, initializationOptions=settings)
        server.notify("initialized")
        return server
