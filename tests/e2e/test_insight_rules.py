"""Hovers, hints, lenses, spelling fixes and repairs on rules, on the cases in features/."""
from feature_cases import FeatureTest
from lsp_client import FULL_CLIENT, URI
from test_insight import MARKDOWN, hints, hover, lenses

PREFERRING = {**FULL_CLIENT, "textDocument": {"codeAction": {
    **FULL_CLIENT["textDocument"]["codeAction"], "isPreferredSupport": True}}}


def fixes(case):
    actions = case.request("codeAction", range=case.range,
                           context={"diagnostics": [], "only": ["quickfix"]})
    return "".join(f"> {action['title']}{' (preferred)' if action.get('isPreferred') else ''}\n"
                   f"{case.edited(action['edit'])}" for action in actions)


def repair(case):
    result = case.server.result("nfsm/repair", uri=URI)
    assert result["additions"] == [], "only a flat model has transitions to add"
    lines = [f"{result['outcome']}: {result['message']}"]
    lines += [answer["title"] for answer in result["answers"]]
    if result["repair"]:
        text = case.edited(result["repair"]["edit"])
        status = case.server.result("nfsm/analyze", text=text)["status"]
        assert status in ("open", "resolved"), f"the repaired text is {status}"
        before = case.plain(case.buffer.text).splitlines()
        lines.append(f"> {result['title']}")
        lines += [line for line in text.splitlines() if line not in before]
    return "\n".join(lines)


class InsightIntoRules(FeatureTest):
    def test_hover(self):
        self.check_cases("hover_rules", hover, MARKDOWN)

    def test_hints(self):
        self.check_cases("hints_rules", hints)

    def test_lenses(self):
        self.check_cases("lenses_rules", lenses)

    def test_spelling(self):
        self.check_cases("spelling_rules", fixes, PREFERRING)

    def test_repair(self):
        self.check_cases("repair_rules", repair)
