"""Definition, references, rename, symbols, colours, folds and formatting, in an editor."""
from feature_cases import Case, FeatureTest, Refusal
from lsp_client import URI

SYMBOL_KINDS = {3: "Namespace", 5: "Class", 6: "Method", 9: "Constructor", 12: "Function",
                14: "Constant", 17: "Boolean", 18: "Array", 4: "Package", 7: "Property", 10: "Enum",
                13: "Variable"}
WRITE = 3


def definition(case):
    found = {}
    for method in "definition", "declaration":
        if location := case.request(method, position=case.position):
            assert location["uri"] == URI
            found.setdefault(str(location["range"]), [location["range"]]).append(method)
    return case.marked((where, " ".join(methods)) for where, *methods in found.values())


def references(case):
    everything = case.options.get("includeDeclaration", True)
    ranges = [location["range"] for location in case.request(
        "references", position=case.position, context={"includeDeclaration": everything})]
    highlights = case.request("documentHighlight", position=case.position)
    assert not everything or ranges == [highlight["range"] for highlight in highlights]
    written = [highlight["range"] for highlight in highlights if highlight["kind"] == WRITE]
    return case.marked((where, "write" * (where in written)) for where in ranges)


def safely_edited(case, edits):
    """No edit may have a column that differs between bytes and UTF-16."""
    for edit in edits:
        for end in edit["range"].values():
            assert case.text_in({"start": {**end, "character": 0}, "end": end}).isascii(), edit
    return case.edited(edits)


def rename(case):
    prepared = case.request("prepareRename", position=case.position)
    assert case.text_in(prepared["range"]) == prepared["placeholder"]
    edit = case.request("rename", position=case.position, newName=case.options["newName"])
    return safely_edited(case, edit["documentChanges"][0]["edits"])


def symbol_lines(case, symbol, indent=""):
    head = f"{indent}{SYMBOL_KINDS[symbol['kind']]} {symbol['name']}"
    if "location" in symbol:
        container = f" in {symbol['containerName']}" if "containerName" in symbol else ""
        yield f"{head}{container} «{case.text_in(symbol['location']['range'])}»"
        return
    whole, focus = symbol["range"], symbol["selectionRange"]
    assert case.index(whole["start"]) <= case.index(focus["start"])
    assert case.index(focus["end"]) <= case.index(whole["end"])
    detail = f" ({symbol['detail']})" if "detail" in symbol else ""
    yield (f"{head}{detail} {whole['start']['line'] + 1}-{whole['end']['line'] + 1} "
           f"«{case.text_in(focus)}»")
    for child in symbol.get("children", []):
        yield from symbol_lines(case, child, "  ")


def symbols(case):
    return "\n".join(line for symbol in case.request("documentSymbol")
                     for line in symbol_lines(case, symbol))


def colours(case, legend):
    data = (case.request("semanticTokens/range", range=case.range) if "ranged" in case.options
            else case.request("semanticTokens/full"))["data"]
    tokens, line, start = [], 0, 0
    for at in range(0, len(data), 5):
        down, across, length, kind, bits = data[at:at + 5]
        line, start = line + down, across if down else start + across
        words = [word for bit, word in enumerate(legend["tokenModifiers"]) if bits >> bit & 1]
        tokens.append(({"start": {"line": line, "character": start},
                        "end": {"line": line, "character": start + length}},
                       " ".join([legend["tokenTypes"][kind], *words])))
    return case.marked(tokens)


def folding(case):
    return "\n".join(f"{fold['startLine'] + 1}-{fold['endLine'] + 1} {fold.get('kind', '')}".strip()
                     for fold in case.request("foldingRange"))


def formatting(case):
    options = {"tabSize": 8, "insertSpaces": False}
    if "ranged" in case.options:
        return case.edited(case.request("rangeFormatting", range=case.range, options=options))
    return safely_edited(case, case.request("formatting", options=options))


class Navigation(FeatureTest):
    def offered(self, **text_document):
        return self.start().result(
            "initialize", capabilities={"textDocument": text_document})["capabilities"]

    def test_definition(self):
        self.check_cases("definition", definition)

    def test_references_and_highlights(self):
        self.check_cases("references", references)

    def test_rename(self):
        self.check_cases("rename", rename)

    def test_rename_is_prepared_only_for_a_client_that_can(self):
        self.assertIs(self.offered()["renameProvider"], True)
        self.assertEqual(self.offered(rename={"prepareSupport": True})["renameProvider"],
                         {"prepareProvider": True})

    def test_rename_keeps_within_the_limits(self):
        case = Case(self.start_initialized(), "inputs ‸a\ntest" + " a" * 5000, {}, "\n", "utf-8")
        for length, cause in (4097, "has 4097 bytes"), (4096, "limit of 16 MiB"):
            with self.assertRaisesRegex(Refusal, cause):
                case.request("rename", position=case.position, newName="x" * length)

    def test_a_missing_position_is_named(self):
        case = Case(self.start_initialized(), "p -> p : a / 0", {}, "\n", "utf-8")
        with self.assertRaisesRegex(Refusal, '"position" must be'):
            case.request("definition", position={"line": -1, "character": 0})

    def test_symbols(self):
        self.check_cases("symbols", symbols)

    def test_semantic_tokens(self):
        legend = self.offered()["semanticTokensProvider"]["legend"]
        self.check_cases("colours", lambda case: colours(case, legend))

    def test_folding(self):
        self.check_cases("folding", folding)

    def test_formatting(self):
        self.check_cases("formatting", formatting)
