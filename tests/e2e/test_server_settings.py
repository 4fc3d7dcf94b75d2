"""Settings that change while the server runs, and the figures that must follow them."""
from lsp_client import FULL_CLIENT, URI, Buffer, ServerTest, span
from test_server_slow_work import ENDLESS, HARD, blank_model

COINS = "s -> s : ä, b, c / heads | tails\n"
DOCUMENT = {"uri": URI}
REFRESHING = {"workspace": {"codeLens": {"refreshSupport": True},
                            "inlayHint": {"refreshSupport": True}}}


def option_count(server):
    return len(server.result("nfsm/nextQuestion", uri=URI)["question"]["options"])


def hints(server):
    found = server.result("textDocument/inlayHint", textDocument=DOCUMENT,
                          range=span(0, 0, 0, end_line=1000))
    return [hint["label"] for hint in found]


def configure(server, settings):
    server.notify("workspace/didChangeConfiguration", settings=settings)


class Settings(ServerTest):
    def test_configuration_overrides_the_options_until_it_is_taken_back(self):
        server = self.start_initialized(settings={"maxOptions": 4})
        Buffer(server, COINS)
        for settings, count in [({"nfsm": {"maxOptions": 2}}, 2), ({"maxOptions": 8}, 8),
                                ({"nfsm": {}}, 4)]:
            configure(server, settings)
            self.assertEqual(option_count(server), count)
        self.assertFalse([each for each in server.backlog if "id" in each], "nothing to refresh")

    def test_the_estimate_of_questions_follows_the_most_options(self):
        server = self.start_initialized()
        buffer = Buffer(server, COINS)
        for settings, ending in [({}, "1 question"), ({"maxOptions": 2}, "3 questions")]:
            if settings:
                configure(server, settings)
            buffer.status()
            lens = server.result("textDocument/codeLens", textDocument=DOCUMENT)[0]
            self.assertEqual(lens["command"]["title"],
                             "8 candidates, open: at most 3 bits left, about " + ending)
        for options, ending in [({}, "3 questions"), ({"maxOptions": 4}, "2 questions")]:
            found = server.result("nfsm/analyze", uri=URI, **options)["diagnostics"]
            self.assertRegex(*[each["message"] for each in found if each["code"] == "summary"],
                             ending + "$")

    def test_a_bad_value_is_named_and_changes_nothing(self):
        server = self.start_initialized(settings={"maxOptions": 4})
        Buffer(server, COINS)
        configure(server, {"nfsm": {"maxOptions": 2, "hints": "no"}})
        self.assertIn('"hints" must be true or false',
                      server.expect("window/showMessage")["params"]["message"])
        self.assertEqual(option_count(server), 4)

    def test_the_section_is_fetched_and_only_the_latest_reply_counts(self):
        server = self.start_initialized({"workspace": {
            "configuration": True, "didChangeConfiguration": {"dynamicRegistration": True}}})
        (wish,) = server.expect("client/registerCapability")["params"]["registrations"]
        self.assertEqual(wish["method"], "workspace/didChangeConfiguration")
        stale = server.expect("workspace/configuration")
        self.assertEqual(stale["params"], {"items": [{"section": "nfsm"}]})
        Buffer(server, COINS)
        configure(server, None)
        server.respond(server.expect("workspace/configuration"), [{"maxOptions": 2}])
        server.respond(stale, [{"maxOptions": 4}])
        self.assertEqual(option_count(server), 2)
        configure(server, None)
        server.respond(server.expect("workspace/configuration"), [None])
        self.assertEqual(option_count(server), 8)

    def test_hints_are_refreshed_when_they_are_turned_off(self):
        server = self.start_initialized(REFRESHING)
        Buffer(server, COINS)
        self.assertEqual(hints(server), ["50%", "50%"])
        configure(server, {"hints": False})
        self.assertNotIn("params", server.expect("workspace/inlayHint/refresh"))
        self.assertEqual(hints(server), [])

    def test_a_new_budget_brings_a_new_analysis(self):
        server = self.start_initialized(REFRESHING, ENDLESS)
        buffer = Buffer(server, HARD)
        configure(server, {"budget": 1})
        self.assertEqual(buffer.status()["status"], "undecided")
        server.expect("workspace/codeLens/refresh")

    def test_only_a_client_that_knows_tags_gets_them(self):
        knowing = {"textDocument": {"publishDiagnostics": {"tagSupport": {"valueSet": [1]}}}}
        for client, tags in [(knowing, [1]), ({}, None)]:
            server = self.start_initialized(client)
            Buffer(server, "s -> s : ä / 0 | 1\nexpect ä/0\n").status()
            found = server.backlog[-1]["params"]["diagnostics"]
            self.assertEqual([each.get("tags") for each in found if each["code"] == "ruled-out"],
                             [tags])


class LargeModels(ServerTest):
    def test_lenses_and_hints_follow_a_refined_count_and_mark_estimates(self):
        server = self.start_initialized(REFRESHING, {"budget": 20})
        buffer = Buffer(server, blank_model(8, 3, 8))
        first = buffer.status()["count"]
        self.assertEqual(first["kind"], "estimate")
        server.expect("workspace/codeLens/refresh")
        title = server.result("textDocument/codeLens", textDocument=DOCUMENT)[0]["command"]["title"]
        labels = hints(server)
        refined = [each["params"]["count"]["text"] for each in server.backlog
                   if each.get("method") == "nfsm/status"]
        self.assertTrue(labels[0].endswith("left") and labels[1].startswith("≈"), labels)
        self.assertIn(title.split()[0], refined)
        self.assertIn(labels[-1].split()[0], refined)

    def test_a_long_list_of_names_narrows_as_one_types(self):
        server = self.start_initialized()
        buffer = Buffer(server, "".join(f"é{number} -> é0 : a / 0\n" for number in range(500)))
        # A hundred names, with `?`, `(stay)` and `(never)`.
        for typed, count in [("é0 -> ", 103), ("499", 4)]:
            buffer.edit((span(500, 99), typed))
            result = server.result("textDocument/completion", textDocument=DOCUMENT,
                                   position=span(500, 99)["start"])
            self.assertEqual((result["isIncomplete"], len(result["items"])), (True, count))
        self.assertEqual(result["items"][0]["label"], "é499")

    def test_completion_and_hover_do_not_wait_for_a_heavy_analysis(self):
        server = self.start_initialized(FULL_CLIENT, ENDLESS)
        buffer = Buffer(server, HARD + "expect a/? b/?")
        lens = server.begin("textDocument/codeLens", textDocument=DOCUMENT)
        where = {"textDocument": DOCUMENT, "position": span(61, 13)["start"]}
        items = server.result("textDocument/completion", **where)["items"]
        self.assertEqual([(item["label"], item["detail"]) for item in items[:-1]],
                         [("0", "may be plausible"), ("1", "may be plausible")])
        hover = server.result("textDocument/hover", **where)
        self.assertIn("work limit", hover["contents"]["value"])
        buffer.edit((span(0, 0, 0, end_line=1000), COINS))
        self.assertEqual(server.response(lens)["error"]["code"], -32801)
