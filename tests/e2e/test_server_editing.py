"""Documents, diagnostics and code actions."""
import random

from lsp_client import URI, Buffer, ServerTest, span

DOOR = "shut -> open : push / ok\nopen -> open : push / ok | error\n"


def codes(diagnostics):
    return sorted(diagnostic["code"] for diagnostic in diagnostics)


def kinds(actions):
    return [action["kind"].rpartition(".")[2] for action in actions]


class Documents(ServerTest):
    def test_diagnostics_follow_edits_and_go_on_close(self):
        server = self.start_initialized()
        buffer = Buffer(server, DOOR)
        self.assertEqual(buffer.status()["status"], "open")
        buffer.edit((span(0, 8, 12), ""))
        self.assertEqual(codes(buffer.diagnostics()), ["syntax"])
        self.assertEqual(buffer.status(),
                         {"uri": URI, "version": 2, "status": "invalid", "count": None,
                          "confirmed": False})
        server.notify("textDocument/didClose", textDocument={"uri": URI})
        self.assertEqual(buffer.diagnostics(), [])
        self.assertEqual(server.error("nfsm/analyze", uri=URI)["code"], -32602)

    def test_a_mended_error_goes_before_the_engine_runs(self):
        buffer = Buffer(self.start_initialized(), DOOR + "->")
        self.assertEqual(codes(buffer.diagnostics()), ["syntax"])
        buffer.edit((span(2, 0, 2), ""))
        self.assertEqual(buffer.diagnostics(), [])
        self.assertEqual(codes(buffer.diagnostics()), ["summary", "uncertain"])

    def test_ranges_are_in_the_negotiated_encoding(self):
        for offered, column in (["utf-32", "utf-16", "utf-8"], 11), (["utf-8"], 15):
            server = self.start_initialized({"general": {"positionEncodings": offered}})
            (error,) = Buffer(server, "inputs a\r😀 -> 😀 : b / 0").diagnostics()
            self.assertEqual(error["range"], span(1, column, column + 1))

    def test_random_edits_keep_the_text_in_step(self):
        # Nearly every line is an error, whose range and message show what the server has there.
        pieces = ["é", "😀", "\n", "\r\n", "\r", "x", "y"]
        for encoding, name in ("utf-16-le", "utf-16"), ("utf-8", "utf-8"):
            rng = random.Random(name)
            server = self.start_initialized({"general": {"positionEncodings": [name]}})
            buffer = Buffer(server, DOOR, encoding)

            def change():
                line, start = rng.randint(0, 30), rng.randint(0, 5)
                where = span(line, start, start + rng.randint(0, 3), line + (rng.random() < 0.2))
                return where, "".join(rng.choices(pieces, k=rng.randint(0, 5)))

            for _ in range(40):
                for _ in range(5):
                    buffer.edit(*(change() for _ in range(rng.randint(1, 4))))
                self.assertEqual(server.result("nfsm/analyze", uri=URI),
                                 server.result("nfsm/analyze", text=buffer.text))

    def test_a_change_that_cannot_be_followed_closes_the_document(self):
        server = self.start_initialized()
        Buffer(server, DOOR)
        server.notify("textDocument/didChange", textDocument={"uri": URI, "version": 2},
                      contentChanges=[{"range": span(-1, 0), "text": "x"}])
        self.assertIn("open it again", server.expect("window/showMessage")["params"]["message"])
        self.assertEqual(server.error("nfsm/analyze", uri=URI)["code"], -32602)


class CodeActions(ServerTest):
    def test_each_option_has_an_action_that_records_it(self):
        server = self.start_initialized()
        buffer = Buffer(server, DOOR)
        actions = buffer.actions(1)
        self.assertEqual(kinds(actions), ["here", "ask", "answer", "answer"])
        question = server.result("nfsm/nextQuestion", uri=URI)["question"]
        steps = zip(question["inputs"], question["options"][1]["outputs"])
        buffer.apply(actions[3]["edit"])
        self.assertEqual(buffer.text.split(),
                         DOOR.split() + ["expect"] + ["/".join(step) for step in steps])
        self.assertEqual(buffer.status()["status"], "resolved")
        self.assertEqual(buffer.actions(0, only=["quickfix.nfsm"]), [])

    def test_actions_are_offered_only_where_there_is_doubt(self):
        buffer = Buffer(self.start_initialized(), DOOR + "# The end\n")
        self.assertEqual(buffer.actions(2), [])
        self.assertEqual(len(buffer.actions(2, diagnostics=[{"code": "summary"}])), 3)

    def test_only_selects_by_whole_parts_of_the_kind(self):
        buffer = Buffer(self.start_initialized(), DOOR)
        for only, expected in [("quickfix", ["here", "ask", "answer", "answer"]), ("quick", []),
                               ("quickfix.nfsm.answer", ["answer", "answer"]), ("source", [])]:
            self.assertEqual(kinds(buffer.actions(1, only=[only])), expected, only)

    def test_a_client_that_cannot_apply_edits_is_not_offered_the_command(self):
        server = self.start_initialized(capabilities={})
        self.assertEqual(kinds(Buffer(server, DOOR).actions(1)), ["answer", "answer"])
        error = server.error("workspace/executeCommand", command="nfsm.ask", arguments=[URI])
        self.assertEqual(error["code"], -32803)
