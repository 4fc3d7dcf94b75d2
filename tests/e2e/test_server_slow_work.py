"""Work that takes long: what the client hears meanwhile, and how the work is stopped."""
import random

from lsp_client import URI, Buffer, ServerTest, span

COIN = "s -> s : toss / heads | tails\n"
ENDLESS = {"budget": 100_000_000}


def blank_model(state_count, answer_count, length):
    """Every transition is unknown, and the answers come from a random machine."""
    rng = random.Random(1)
    truth = {(state, name): (rng.randrange(state_count), rng.randrange(2))
             for state in range(state_count) for name in "ab"}
    text = ", ".join(map(str, range(state_count))) + " -> ? : a, b / 0 | 1\n"
    for _ in range(answer_count):
        state, text = 0, text + "expect"
        for name in rng.choices("ab", k=length):
            state, output = truth[state, name]
            text += f" {name}/{output}"
        text += "\n"
    return text


# Even one candidate is hard to find: this is learning an automaton from a sparse sample.
HARD = blank_model(60, 60, 30)


def cancel_from_bar(server, title):
    """Accepts each bar until one has this title, and presses its button. Returns the titles."""
    titles = []
    while title not in titles:
        message = server.expect("window/workDoneProgress/create", "$/progress")
        if "id" in message:
            server.respond(message, None)
        else:
            titles.append(message["params"]["value"].get("title"))
    token = message["params"]["token"]
    assert message["params"]["value"]["cancellable"]
    server.notify("window/workDoneProgress/cancel", token=token)
    server.take(lambda end: end.get("params") == {"token": token, "value": {"kind": "end"}})
    return titles


class SlowWork(ServerTest):
    def test_a_long_analysis_shows_early_diagnostics_and_progress_until_an_edit(self):
        # The bar ends only once the stale analysis has really stopped.
        server = self.start_initialized(settings=ENDLESS)
        buffer = Buffer(server, HARD + "0 -> 0 : a / 0\n0 -> 0 : a / 0\n")
        self.assertEqual({item["code"] for item in buffer.diagnostics()}, {"duplicate"})
        create = server.expect("window/workDoneProgress/create")
        server.respond(create, None)
        begin = server.expect("$/progress")["params"]
        self.assertEqual((begin["token"], begin["value"]["kind"]),
                         (create["params"]["token"], "begin"))
        buffer.edit((span(0, 0, 0, end_line=1000), COIN))
        server.take(lambda message: message.get("params", {}).get("value") == {"kind": "end"})
        self.assertEqual(server.expect("nfsm/status")["params"]["version"], 2)

    def test_other_requests_are_answered_meanwhile_and_it_can_be_cancelled(self):
        server = self.start()
        slow = server.begin("nfsm/nextQuestion", text=HARD, **ENDLESS)
        self.assertEqual(server.result("nfsm/analyze", text=COIN)["status"], "open")
        server.notify("$/cancelRequest", id=slow)
        self.assertEqual(server.response(slow)["error"]["code"], -32800)

    def test_a_long_request_is_cancelled_from_its_bar(self):
        server = self.start_initialized(settings=ENDLESS)
        Buffer(server, HARD)
        slow = server.begin("nfsm/reduce", uri=URI)
        cancel_from_bar(server, "Reducing the model")
        self.assertEqual(server.response(slow)["error"]["code"], -32800)

    def test_a_request_with_its_own_text_gets_no_bar(self):
        server = self.start_initialized(settings=ENDLESS)
        earlier = server.begin("nfsm/oracle", text=HARD)
        Buffer(server, HARD).diagnostics()
        later = server.begin("nfsm/reduce", uri=URI)
        self.assertNotIn("Finding the oracle", cancel_from_bar(server, "Reducing the model"))
        server.notify("$/cancelRequest", id=earlier)
        for request in earlier, later:
            self.assertEqual(server.response(request)["error"]["code"], -32800)

    def test_cancelling_the_search_for_a_question_ends_the_dialogue(self):
        server = self.start_initialized(settings=ENDLESS)
        buffer = Buffer(server, HARD)
        server.result("workspace/executeCommand", command="nfsm.ask", arguments=[URI])
        cancel_from_bar(server, "Choosing a question")
        buffer.edit((span(0, 0, 0, end_line=1000), COIN))
        buffer.status()
        server.result("nfsm/nextQuestion", uri=URI)
        server.finish()
        self.assertNotIn("window/showMessageRequest",
                         [message.get("method") for message in server.backlog])

    def test_an_edit_restarts_the_search_for_a_question(self):
        server = self.start_initialized(settings=ENDLESS)
        buffer = Buffer(server, HARD)
        server.result("workspace/executeCommand", command="nfsm.ask", arguments=[{"uri": URI}])
        buffer.edit((span(0, 0, 0, end_line=1000), COIN))
        self.assertIn("toss", server.expect("window/showMessageRequest")["params"]["message"])

    def test_closing_stops_all_work_on_the_document(self):
        server = self.start_initialized(settings=ENDLESS)
        Buffer(server, HARD).diagnostics()
        server.result("workspace/executeCommand", command="nfsm.ask", arguments=[URI])
        slow = server.begin("nfsm/reduce", uri=URI)
        server.notify("textDocument/didClose", textDocument={"uri": URI})
        self.assertEqual(server.response(slow)["error"]["code"], -32801)

    def test_a_small_budget_gives_no_verdict(self):
        server = self.start()
        self.assertEqual(server.result("nfsm/analyze", text=HARD, budget=1)["status"], "undecided")
        self.assertEqual(server.result("nfsm/responses", text=HARD, budget=1, inputs=["a"] * 9),
                         {"options": [], "truncated": True, "undecided": True})

    def test_an_estimate_is_refined_when_idle(self):
        buffer = Buffer(self.start_initialized(), blank_model(6, 3, 8))
        first = latest = buffer.status()["count"]
        self.assertEqual(first["kind"], "estimate")
        while latest["kind"] != "exact":
            latest = buffer.status()["count"]
        self.assertAlmostEqual(int(first["value"]) / int(latest["value"]), 1, delta=0.25)
