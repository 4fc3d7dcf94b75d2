"""`suite` and `nfsm/suite`."""
import json

from commands import CommandTest
from lsp_client import URI, Buffer, ServerTest, encode, example
from test_server_slow_work import ENDLESS, HARD, cancel_from_bar

# Four states, of which one is a copy and one cannot be reached.
PADDED = "p -> q : a / 0\nq -> r : a / 1\nr -> q : a / 0\nlost -> p : a / 2\n"


class Command(CommandTest):
    def test_the_bound_counts_from_the_minimised_oracle(self):
        shown = self.nfsm("suite", "-", "--extra-states", "1", typed=PADDED).stdout
        self.assertIn("\n# 3 states: the minimised oracle's 2, and 1 extra.\n", shown)
        self.assertTrue(shown.endswith("\nexpect a/0 a/1 a/0 a/1\n"), shown)

    def test_the_suite_alone_resolves_a_model_that_allows_anything(self):
        anything = "states 1 2 3 4\ninputs a b\noutputs 0 1\n1, 2, 3, 4 -> ? : a, b / ?\n"
        self.write("any.nfsm", anything + self.nfsm("suite", "paper.truth.nfsm").stdout)
        mined = self.json("mine", "any.nfsm", "--expert", "paper.truth.nfsm")
        self.assertEqual((mined["status"], mined["questions"]), ("resolved", []))

    def test_judge_reads_both_forms_whatever_the_names(self):
        self.write("odd.nfsm", 'p -> q : "a b" / "x\\n#"\nq -> p : "?" / "\\"é"\n')
        for name, flags in ("suite.txt", []), ("suite.jsonl", ["--json"]):
            self.write(name, self.nfsm("suite", "odd.nfsm", *flags).stdout)
            self.nfsm("judge", "odd.nfsm", name)
            self.write("other.nfsm", self.read("odd.nfsm").replace("q -> p", "q -> q"))
            self.nfsm("judge", "other.nfsm", name, code=1)

    def test_a_file_gets_the_form_that_its_name_promises(self):
        words = "suite", "card-pin.truth.nfsm", "--extra-states=4", "--method=hsi"
        for name, flags in ("suite.txt", []), ("suite.jsonl", ["--json"]):
            self.assertEqual(self.nfsm(*words, "-o", name).stdout, "")
            self.assertGreater(len(self.read(name)), 1 << 17)  # Several pieces.
            self.assertEqual(self.read(name), self.nfsm(*words, *flags).stdout)
            judged = self.nfsm("judge", "card-pin.truth.nfsm", name).stdout
            count = self.read("suite.txt").count("\nexpect ")
            self.assertIn(f" {count} tests", self.read("suite.txt"))
            self.assertEqual(judged, f"{count} traces: {count} pass, 0 fail\n")

    def test_the_default_method_gives_the_smaller_suite(self):
        sizes = {}
        for name, flags in ("S-method", []), ("HSI", ["--method", "hsi"]):
            done = self.nfsm("suite", "card-pin.truth.nfsm", "--json", *flags)
            self.assertIn(f"A complete suite ({name})", done.stderr)
            self.assertNotIn("stands in", done.stderr)
            sizes[name] = sum(1 + len(json.loads(x)["inputs"]) for x in done.stdout.splitlines())
        self.assertLess(sizes["S-method"], sizes["HSI"])

    def test_a_long_counter_is_decided_and_says_that_hsi_stands_in(self):
        counter = "".join(f"s{at} -> s{(at + 1) % 1000} : up / {at // 999}\n"
                          f"s{at} -> s0 : clear / 0\n" for at in range(1000))
        heading = self.nfsm("suite", "-", typed=counter).stdout[:500]
        self.assertIn("# A complete suite (HSI)", heading)
        self.assertIn("HSI stands in for the S-method, which would take too long", heading)

    def test_json_is_only_tests(self):
        done = self.nfsm("suite", "-", "--json", typed=PADDED)
        self.assertEqual(json.loads(done.stdout), {"inputs": ["a"] * 3, "outputs": ["0", "1", "0"]})
        self.assertIn("1 test and 3 steps", done.stderr)

    def test_refusals_print_no_tests(self):
        self.write("bad.nfsm", "p ->\n")
        self.write("conflict.nfsm", PADDED + "expect a/1\n")
        for words, code, said in [
                ("paper.nfsm", 1, "is open"), ("bad.nfsm", 1, "bad.nfsm:1:"),
                ("conflict.nfsm", 1, "conflict"),
                ("paper.truth.nfsm --extra-states 100", 2, "Lower --extra-states"),
                ("card-pin.truth.nfsm --extra-states 6 --budget 1", 3, "--budget")]:
            done = self.nfsm("suite", *words.split(), code=code)
            self.assertIn(said, done.stderr)
            self.assertEqual(done.stdout, "")


class Request(ServerTest, CommandTest):
    def test_it_gives_the_tests_of_the_command(self):
        result = self.start().result("nfsm/suite", text=self.read("card-pin.truth.nfsm"),
                                     extraStates=1)
        printed = self.nfsm("suite", "card-pin.truth.nfsm", "--extra-states=1", "--json").stdout
        self.assertEqual(result["suite"]["tests"], list(map(json.loads, printed.splitlines())))
        self.assertEqual((result["suite"]["states"], result["suite"]["extraStates"]), (5, 1))

    def test_the_method_can_be_chosen(self):
        server, text = self.start(), self.read("card-pin.truth.nfsm")

        def ask(method):
            params = {"text": text, "method": method}
            server.write(encode(id=method, method="nfsm/suite", params=params))
            return server.response(method)

        for method in "s", "hsi":
            suite = ask(method)["result"]["suite"]
            printed = self.nfsm("suite", "card-pin.truth.nfsm", "--method", method, "--json").stdout
            self.assertEqual(suite["tests"], list(map(json.loads, printed.splitlines())))
            self.assertEqual(suite["method"], method)
        self.assertEqual(ask("w")["error"]["code"], -32602)

    def test_it_can_be_cancelled_while_it_runs(self):
        server = self.start_initialized()
        Buffer(server, HARD)
        slow = server.begin("nfsm/suite", uri=URI, **ENDLESS)
        cancel_from_bar(server, "Building the suite")
        self.assertEqual(server.response(slow)["error"]["code"], -32800)
        self.assertEqual(server.result("nfsm/suite", text=PADDED)["suite"]["states"], 2)

    def test_no_oracle_and_refusals(self):
        server = self.start()
        self.assertEqual(server.result("nfsm/suite", text=example("paper")),
                         {"status": "open", "suite": None})
        two = "p -> p : a, b / 0\n"
        for text, extra, code, said in [(two, -1, -32602, "0 to 100"), (two, 40, -32803, "Lower"),
                                        (two.replace("0", "x" * 4000), 10, -32803, "32 MiB")]:
            error = server.response(server.begin("nfsm/suite", text=text, extraStates=extra))
            self.assertEqual(error["error"]["code"], code)
            self.assertIn(said, error["error"]["message"])
