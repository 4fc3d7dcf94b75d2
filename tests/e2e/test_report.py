"""`nfsm report`, its request, and the short form that ends `mine`."""
import json
from html.parser import HTMLParser

from commands import CommandTest

LOCK = '''# R1 Does it lock at the second wrong code, or the third?
doubt limit = 2 | 3
doubt beeps = yes | no  # R2 Does opening beep?
doubt spare = 1 | 2
var tries : 0..3 = 0
otherwise ignore

shut -> (stay) : wrong [tries + 1 < limit] / retry { tries = tries + 1 }
shut -> locked : wrong [else] / alarm
shut -> shut : open [beeps] / beep
shut -> shut : open [else] / -

# R3 The key frees it.
locked -> locked : open / alarm
locked -> shut : key / click | beep
'''
LIMIT = "expect wrong/retry wrong/alarm\n"
REST = "assume [beeps]\nexpect wrong/? wrong/? key/click\n"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


class Reports(CommandTest):
    def text(self, model, *flags, **options):
        self.write("m.nfsm", model)
        return self.nfsm("report", "m.nfsm", *flags, **options).stdout

    def report(self, model, *flags):
        return json.loads(self.text(model, "--json", *flags))

    def column(self, model, member):
        return [point[member] for point in self.report(model)["points"]]

    def test_an_open_model_lists_each_point_with_its_wording(self):
        self.assertEqual(self.column(LOCK, "doubt"), ["limit", "beeps", "spare", None])
        self.assertEqual(self.column(LOCK, "outcome"), ["open", "open", "no-difference", "open"])
        self.assertEqual([wording[:2] for wording in self.column(LOCK, "wording")],
                         ["R1", "R2", "", "R3"])

    def test_settled_points_name_the_winner_and_the_answers(self):
        report = self.report(LOCK + LIMIT + REST)
        self.assertEqual((report["status"], report["confirmed"]), ("resolved", False))
        self.assertEqual(report["answers"][0], {"line": 16, "text": LIMIT.strip()})
        limit, beeps, _, key = report["points"]
        self.assertEqual((limit["left"], limit["ruledOut"], limit["answers"]), (["2"], ["3"], [0]))
        self.assertEqual((beeps["answers"], beeps["confirmed"]), ([1], True))
        self.assertEqual((key["left"], key["confirmed"], key["restsOn"]),
                         (["locked -> shut : key / click"], False, 2))

    def test_a_point_is_confirmed_by_a_second_answer(self):
        self.assertEqual(self.column(LOCK + LIMIT, "confirmed"), [False, None, None, None])
        again = "expect open/? wrong/? wrong/alarm\n"
        self.assertEqual(self.column(LOCK + LIMIT + again, "confirmed"), [True, None, None, None])

    def test_confirmed_means_that_no_single_answer_is_needed(self):
        self.nfsm("generate", "--states=4", "--seed=3", "--truth=truth.nfsm", "-o", "g.nfsm")
        self.nfsm("mine", "g.nfsm", "--expert=truth.nfsm", "--save")
        lines = self.read("g.nfsm").splitlines(keepends=True)
        lines.append(lines[-1].replace("expect", "EXPECT"))
        whole = self.report("".join(lines))
        others = [self.column("".join(lines[:answer["line"] - 1] + lines[answer["line"]:]),
                              "ruledOut") for answer in whole["answers"]]
        for at, point in enumerate(whole["points"]):
            stays = all(other[at] == point["ruledOut"] for other in others)
            self.assertEqual(point["confirmed"], stays if point["ruledOut"] else None)
        self.assertIn(False, [point["confirmed"] for point in whole["points"]])

    def test_equivalent_targets_make_no_difference_only_once_that_is_proved(self):
        model = "p -> q | r : a / 0\nq -> q : a / 1\nr -> r : a / 1"
        self.assertEqual(self.column(model, "outcome"), ["no-difference"])
        self.assertEqual(self.column(model + " | 2", "outcome"), ["open", "open"])

    def test_skips_are_listed_under_what_they_would_tell(self):
        model = LOCK + "skip open  # Ask the vendor\n"
        self.assertEqual(self.column(model, "skips"), [[], [0], [], []])
        self.assertIn("- `skip open` (line 16) “Ask the vendor”\n", self.text(model))

    def test_markdown(self):
        self.assertIn("### `limit` (line 2)\n\n"
                      "> “R1 Does it lock at the second wrong code, or the third?”\n\n"
                      "- **Right:** `limit = 2`\n- **Ruled out:** `limit = 3`\n"
                      "- **Decided by:** `expect wrong/retry wrong/alarm` (line 16)\n"
                      "- **Confirmed:** no, nothing else backs this answer\n",
                      self.text(LOCK + LIMIT))

    def test_hostile_text_stays_text(self):
        wording = "<script>x</script> [a](http://b) *c* &amp;"
        model = f's -> s : "``<img>" / 0 | 1  # {wording} \x1b\n'
        page = Page(self.text(model, "--html"))
        self.assertFalse(page.tags & {"script", "img", "a", "link"})
        self.assertIn(wording, page.text)
        self.assertIn('"``<img>"', page.text)
        markdown = self.text(model)
        self.assertIn(r"\<script\>x\</script\> \[a\](http\://b) \*c\* \&amp;", markdown)
        self.assertIn('```s -> s : "``<img>" / 0 | 1```', markdown)
        self.assertNotIn("\x1b", markdown + page.text)

    def test_the_extension_chooses_the_form(self):
        for name, flags in ("r.html", ["--html"]), ("r.json", ["--json"]), ("r.md", []):
            self.text(LOCK, "-o", name)
            self.assertEqual(self.read(name), self.text(LOCK, *flags))

    def test_a_foreign_file_has_no_line_numbers(self):
        self.nfsm("convert", "paper.nfsm", "-o", "paper.csv")
        self.assertNotIn("(line", self.nfsm("report", "paper.csv").stdout)

    def test_a_conflict_is_refused(self):
        self.assertEqual(self.text(LOCK + LIMIT + "assume [limit == 3]\n", code=1), "")

    def test_the_request_gives_the_same(self):
        model = LOCK + LIMIT
        params = [{"format": form} for form in ("markdown", "html", "json", "pdf")]
        params.append({"text": model + "assume [limit == 3]\n"})
        typed = "".join(json.dumps({"jsonrpc": "2.0", "id": at, "method": "nfsm/report",
                                    "params": {"text": model, "title": "m.nfsm", **more}}) + "\n"
                        for at, more in enumerate(params))
        replies = sorted(map(json.loads, self.nfsm("serve", typed=typed).stdout.splitlines()),
                         key=lambda reply: reply["id"])
        self.assertEqual([reply["result"] for reply in replies[:3]],
                         [{"text": self.text(model)}, {"text": self.text(model, "--html")},
                          {"report": self.report(model)}])
        self.assertEqual([reply["error"]["code"] for reply in replies[3:]], [-32602, -32803])

    def test_mine_ends_with_a_short_form(self):
        self.write("m.nfsm", LOCK)
        self.write("truth.nfsm", LOCK + LIMIT + REST)
        done = self.nfsm("mine", "m.nfsm", "--expert=truth.nfsm")
        self.assertIn("3 settled, 1 making no difference.\n  limit = 2  # R1 Does", done.stderr)
        self.assertIn("  spare makes no difference\n  locked -> shut : key / click  # R3",
                      done.stderr)
        self.assertNotIn("settled", done.stdout)
