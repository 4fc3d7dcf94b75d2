"""Fails the build if a file includes what its layer must not know (see docs/architecture.md).

Within a layer whose folders have an order, it also fails if includes or calls go round in a circle.
Calls are read from the layer's library under BUILD_ROOT.

Usage: check_layers.py SOURCE_ROOT BUILD_ROOT STAMP_FILE DEPENDENCY_FILE
"""
import re
import subprocess
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

CORE = {"base", "model", "engine", "syntax"}
FRONT = CORE | {"formats", "analysis", "protocol", "shapes", "cjson"}
MAY_INCLUDE = {
    "daemon/base": {"base"},
    "daemon/model": {"base", "model"},
    "daemon/engine": {"base", "model", "engine", "cryptominisat5"},
    "daemon/syntax": {"base", "model", "syntax"},
    "daemon/formats": CORE | {"formats", "expat"},
    "daemon/analysis": CORE | {"formats", "analysis"},
    "protocol": {"base", "protocol", "cjson"},
    "daemon/shapes": FRONT,
    "daemon/server": FRONT | {"server", "uv"},
    "daemon/cli": FRONT | {"server", "cli", "uv"},
}
# A file may include only from its own folder and from earlier ones. "." is the top of the layer.
FOLDER_ORDER: dict[str, list[str]] = {
    "daemon/engine": [".", "diagrams", "twins", "space", "solver", "search", "counting", "proving",
                      "reaching", "responses", "sampling", "questions", "conflicts", "confirming",
                      "mining"],
    "daemon/server": ["transport", "client", "snapshots", "jobs", "documents", "connection",
                      "handlers/lsp", "handlers/nfsm", "."],
}
# Other layers see these through one header each.
ENTRANCES = {"engine": "engine/engine.h", "server": "server/server.h"}
GUARDED = set().union(*MAY_INCLUDE.values())
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')
SYMBOL = re.compile(r"([^/\[\n]+)\.o\]?: (\S+) (\w)")


def is_allowed(layer: str, header: str, is_ours: bool) -> bool:
    part = re.split(r"[/.]", header.lower())[0]
    if ".." in header:
        return False
    if layer != f"daemon/{part}" and header != ENTRANCES.get(part, header):
        return False
    return part in MAY_INCLUDE.get(layer, ()) or (not is_ours and part not in GUARDED)


def layer_of(path: Path) -> str:
    return "/".join(path.parts[:2]) if path.parts[0] == "daemon" else path.parts[0]


def includes(source: Path) -> Iterator[tuple[int, str, bool]]:
    """The line's number, the header, and whether it is in quotes."""
    for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            yield number, match[2], match[1] == '"'


def layer_breaches(root: Path, source: Path) -> Iterator[str]:
    layer = layer_of(source.relative_to(root))
    for number, header, is_ours in includes(source):
        if not is_allowed(layer, header, is_ours):
            yield f"{source}:{number}: error: {layer} must not include {header}"


def circle(top: Path, verb: str, uses: dict[str, set[str]]) -> Iterator[str]:
    others = {user: sorted(used - {user}) for user, used in uses.items()}
    try:
        TopologicalSorter(others).prepare()
    except CycleError as error:
        modules = " -> ".join(reversed(error.args[1]))
        yield f"{top}: error: these {verb} one another in a circle: {modules}"


def order_breaches(top: Path, order: list[str]) -> Iterator[str]:
    """A module is a .c file with its .h."""
    modules: dict[str, set[str]] = {}
    for source in sorted(top.rglob("*.[ch]")):
        path = source.relative_to(top)
        folder = str(path.parent)
        if folder not in order:
            yield f"{source}:1: error: the folder {folder} has no place in FOLDER_ORDER"
            continue
        for number, header, _ in includes(source):
            if not header.startswith(f"{top.name}/"):
                continue
            used = Path(header).relative_to(top.name)
            if str(used.parent) not in order[:order.index(folder) + 1]:
                yield f"{source}:{number}: error: {header} is in a later folder than {folder}"
            modules.setdefault(str(path.with_suffix("")), set()).add(str(used.with_suffix("")))
    yield from circle(top, "include", modules)


def call_breaches(top: Path, library: Path) -> Iterator[str]:
    """Includes do not show a circle that goes through a header for several .c files."""
    listing = subprocess.run(["nm", "-A", "-P", "-g", library], check=True, text=True,
                             stdout=subprocess.PIPE).stdout
    symbols = SYMBOL.findall(listing)
    homes = {name: member for member, name, kind in symbols if kind in "TDRB"}
    if not homes:
        yield f"{library}: error: nm finds nothing defined here"
    calls: dict[str, set[str]] = {}
    for member, name, kind in symbols:
        if kind == "U" and name in homes:
            calls.setdefault(member, set()).add(homes[name])
    yield from circle(top, "call", calls)


def main(root: Path, build: Path, stamp: Path, dependencies: Path) -> int:
    paths = [path for top in ("daemon", "protocol") for path in sorted((root / top).rglob("*"))]
    sources = [path for path in paths if path.suffix in (".c", ".h")]
    found = [breach for source in sources for breach in layer_breaches(root, source)]
    for layer, order in FOLDER_ORDER.items():
        found += order_breaches(root / layer, order)
        found += call_breaches(root / layer, build / layer / f"lib{Path(layer).name}.a")
    if found:
        print(*found, sep="\n", file=sys.stderr)
        return 1
    # Depending on the folders too makes a new file run the check again.
    watched = sorted({*sources, *(source.parent for source in sources)})
    escaped = (re.sub(r"([ #])", r"\\\1", str(path)).replace("$", "$$") for path in watched)
    dependencies.write_text(f"{stamp}: {' '.join(escaped)}\n", encoding="utf-8")
    stamp.touch()
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])))
