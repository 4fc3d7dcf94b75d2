"""Where clients differ: the last line, menus, their own process, and how they spell a URI."""
import os
import subprocess
import time

from lsp_client import FULL_CLIENT, PATIENCE, URI, Buffer, Server, ServerTest, encode, span
from socket_client import SocketTest
from test_server_ask import APPLY, PROMPT, SHOW, titles
from test_server_editing import kinds
from test_server_slow_work import ENDLESS, HARD

RULE = "s -> s : a / no | yes"
ANSWER = {"inputs": ["a"], "outputs": ["yes"]}
POLLS = 1.5  # Seconds in which the server looks for a process several times.


def edits_of(workspace_edit):
    return [(edit["range"], edit["newText"])
            for edit in workspace_edit["documentChanges"][0]["edits"]]


def ask(server):
    server.result("workspace/executeCommand", command="nfsm.ask", arguments=[URI])


class LastLine(ServerTest):
    def test_an_answer_goes_in_at_the_end_of_the_last_line(self):
        server = self.start_initialized()
        for text, where, added in [
            (RULE + "\n", span(0, 21), "\nexpect a/yes"),
            (RULE + "\r\n", span(0, 21), "\r\nexpect a/yes"),
            (RULE + "\r", span(0, 21), "\rexpect a/yes"),
            (RULE + "\n\n", span(1, 0), "\nexpect a/yes"),
            (RULE + "\n# 😀\n", span(1, 0, 0, end_line=2), "# 😀\nexpect a/yes\n"),
            (RULE, span(0, 21), "\nexpect a/yes\n"),
            (RULE + "\r\n#\n", span(1, 1, 0, end_line=2), "\nexpect a/yes\r\n"),
        ]:
            with self.subTest(text=text):
                buffer = Buffer(server, text)
                edit = server.result("nfsm/answer", uri=URI, **ANSWER)["edit"]
                self.assertEqual(edits_of(edit), [(where, added)])
                self.assertEqual(buffer.actions(0, only=["quickfix.nfsm.answer"])[1]["edit"], edit)
                buffer.apply(edit)
                self.assertEqual(buffer.text,
                                 server.result("nfsm/answer", text=text, **ANSWER)["text"])

    def test_an_empty_file_takes_no_answer_and_no_edit(self):
        server = self.start_initialized()
        for text in "", "\n":
            Buffer(server, text)
            self.assertEqual(server.error("nfsm/answer", uri=URI, **ANSWER)["code"], -32602)
        Buffer(server, "")
        self.assertEqual(server.result("textDocument/formatting", textDocument={"uri": URI}), [])

    def test_a_command_and_the_interview_insert_there_too_and_undo_takes_it_back(self):
        server = self.start_initialized({"workspace": FULL_CLIENT["workspace"]})
        buffer = Buffer(server, RULE + "\n")
        expected = [(span(0, 21), "\nexpect a/yes")]
        command = buffer.actions(0)[-1]
        server.result("workspace/executeCommand", command=command["command"],
                      arguments=command["arguments"])
        self.assertEqual(edits_of(server.expect(APPLY)["params"]["edit"]), expected)
        ask(server)
        for title, edits, text in [("yes", expected, RULE + "\nexpect a/yes\n"),
                                   ("Undo", [(span(1, 0, 0, end_line=2), "")], RULE + "\n")]:
            prompt = server.expect(PROMPT)
            server.respond(prompt, prompt["params"]["actions"][titles(prompt).index(title)])
            request = server.expect(APPLY)
            self.assertEqual(edits_of(request["params"]["edit"]), edits)
            buffer.apply(request["params"]["edit"])
            server.respond(request, {"applied": True})
            self.assertEqual(buffer.text, text)


class Menus(ServerTest):
    def open(self, text=RULE + "\ntest a\n", declared=None, **about):
        self.server = self.start()
        workspace = {**FULL_CLIENT["workspace"], "codeLens": {"refreshSupport": True}}
        self.server.result("initialize", clientInfo=about, capabilities={
            **FULL_CLIENT, "workspace": workspace, "window": {"showMessage": declared}})
        self.buffer = Buffer(self.server, text)

    def assert_offers_interview(self, offers):
        lenses = self.server.result("textDocument/codeLens", textDocument={"uri": URI})
        self.assertEqual([lens["command"]["command"] for lens in lenses],
                         ["", "nfsm.ask", "nfsm.ask"] if offers else [""])
        self.assertEqual(kinds(self.buffer.actions(0)),
                         (["here", "ask"] if offers else []) + ["answer", "answer"])
        self.assertEqual(kinds(self.buffer.actions(1)), ["here"] if offers else [])

    def refuse_prompt(self, code):
        ask(self.server)
        self.server.write(encode(id=self.server.expect(PROMPT)["id"],
                                 error={"code": code, "message": "no"}))

    def assert_explained(self):
        message = self.server.expect(PROMPT, SHOW)
        self.assertEqual((message["method"], message["params"]["type"]), (SHOW, 2))
        self.assertIn("code actions", message["params"]["message"])

    def test_a_client_without_them_is_told_so_and_offered_them_no_more(self):
        self.open(name="other")
        self.assert_offers_interview(True)
        self.refuse_prompt(-32601)
        self.assert_explained()
        self.server.expect("workspace/codeLens/refresh")
        self.assert_offers_interview(False)
        ask(self.server)
        self.assert_explained()

    def test_any_other_error_is_a_dismissal(self):
        self.open(name="other")
        for code in -32800, -32603:
            self.refuse_prompt(code)
            self.assert_offers_interview(True)
        self.assertNotIn(SHOW, [message.get("method") for message in self.server.backlog])

    def test_only_an_old_helix_is_known_beforehand(self):
        for name, version, declared, offers in [
            ("helix", "25.01.1", None, False),
            ("helix", "25.07.1 (a05c151b)", None, False),
            ("helix", "25.07.1 (0123abcd)", {}, True),
            ("helix", "26.01", None, True),
            ("Neovim", "0.10.4", None, True),
        ]:
            with self.subTest(name=name, version=version):
                self.open(declared=declared, name=name, version=version)
                self.assert_offers_interview(offers)

    def test_without_them_each_answer_shows_the_whole_test(self):
        self.open(RULE + "\ns -> s : wait / ok\ntest " + "wait " * 30 + "a\n", name="helix",
                  version="25.01.1")
        self.assertEqual([action["title"] for action in self.buffer.actions(0)],
                         [f"Expect {'wait ' * 30}a/{word} (leaves 1)" for word in ("no", "yes")])


class ClientProcess(SocketTest):
    def setUp(self):
        super().setUp()
        self.editor_process = subprocess.Popen(["sleep", str(PATIENCE)])
        self.addCleanup(self.end_editor)

    def end_editor(self):
        self.editor_process.kill()
        self.editor_process.wait()

    def serve(self, *flags):
        server = Server(*flags)
        self.addCleanup(server.finish)
        return server

    def assert_serves(self, peer):
        self.assertEqual(peer.result("nfsm/analyze", text=RULE)["status"], "open")

    def test_its_end_is_like_exit_but_stops_all_work(self):
        number = self.editor_process.pid
        busy, shut_down = self.serve(), self.serve()
        flagged = [self.serve(f"--clientProcessId={number}"),
                   self.serve("--clientProcessId", str(number))]
        for server in busy, shut_down:
            server.result("initialize", processId=number)
        shut_down.result("shutdown")
        busy.begin("nfsm/nextQuestion", text=HARD, **ENDLESS)
        time.sleep(POLLS)
        for server in busy, *flagged:
            self.assert_serves(server)
        self.end_editor()
        self.assertEqual([server.process.wait(PATIENCE) for server in (busy, shut_down, *flagged)],
                         [1, 0, 1, 1])

    def test_one_that_was_never_visible_is_not_followed(self):
        self.end_editor()
        server = self.serve(f"--clientProcessId={self.editor_process.pid}")
        server.result("initialize", processId=self.editor_process.pid)
        time.sleep(POLLS)
        self.assert_serves(server)
        self.assertEqual(server.finish(), 0)

    def test_on_the_socket_only_its_connection_ends(self):
        self.listen()
        orphan, other = self.client(), self.client()
        orphan.result("initialize", processId=self.editor_process.pid)
        other.result("initialize", processId=os.getpid())
        self.end_editor()
        self.assertIsNone(orphan.arrivals.get(timeout=PATIENCE))
        self.assert_serves(other)
        self.assert_serves(self.client())

    def test_the_flag_ends_the_whole_socket(self):
        daemon = self.listen(f"--clientProcessId={self.editor_process.pid}")
        self.assert_serves(self.client())
        self.end_editor()
        self.assertEqual(daemon.wait(PATIENCE), 0)
        self.assertFalse(self.path.exists())


class Uris(ServerTest):
    def test_any_spelling_names_the_document_and_the_first_comes_back(self):
        server = self.start_initialized()
        opened = "file:///c%3A/caf%c3%a9.nfsm"
        server.notify("textDocument/didOpen",
                      textDocument={"uri": opened, "version": 1, "text": RULE})
        others = ["file:///c:/caf%C3%A9.nfsm", "file:///C%3a/café.nfsm"]
        for version, uri in enumerate(others, 2):
            server.notify("textDocument/didChange", textDocument={"uri": uri, "version": version},
                          contentChanges=[{"text": RULE + "\n"}])
            (change,) = server.result("nfsm/answer", uri=uri, **ANSWER)["edit"]["documentChanges"]
            self.assertEqual(change["textDocument"], {"uri": opened, "version": version})
        self.assertEqual(server.error("nfsm/analyze", uri="file:///c:/Café.nfsm")["code"], -32602)
        server.notify("textDocument/didClose", textDocument={"uri": others[0]})
        cleared = server.take(lambda message: message.get("params", {}).get("diagnostics") == []
                              and message["params"]["version"] == 3)
        self.assertEqual(cleared["params"]["uri"], opened)
        self.assertEqual(server.error("nfsm/analyze", uri=opened)["code"], -32602)
