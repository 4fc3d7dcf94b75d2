"""Fails the build if a file includes what its layer must not know (see docs/architecture.md).

Usage: check_layers.py SOURCE_ROOT STAMP_FILE DEPENDENCY_FILE
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

CORE = {"base", "model", "engine", "syntax"}
FRONT = CORE | {"formats", "analysis", "protocol", "shapes", "cjson"}
MAY_INCLUDE = {
    "daemon/base": {"base"},
    "daemon/model": {"base", "model"},
    "daemon/engine": {"base", "model", "engine", "cryptominisat5"},
    "daemon/syntax": {"base", "model", "syntax"},
    "daemon/formats": CORE | {"formats", "cjson", "expat"},
    "daemon/analysis": CORE | {"formats", "analysis"},
    "protocol": {"protocol", "cjson"},
    "daemon/shapes": FRONT,
    "daemon/server": FRONT | {"server", "uv"},
    "daemon/cli": FRONT | {"server", "cli", "uv"},
}
# Other layers see these through one header each.
ENTRANCES = {"engine": "engine/engine.h", "server": "server/server.h"}
GUARDED = set().union(*MAY_INCLUDE.values())
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')


def is_allowed(layer: str, header: str, is_ours: bool) -> bool:
    part = re.split(r"[/.]", header.lower())[0]
    if ".." in header:
        return False
    if layer != f"daemon/{part}" and header != ENTRANCES.get(part, header):
        return False
    return part in MAY_INCLUDE.get(layer, ()) or (not is_ours and part not in GUARDED)


def breaches(root: Path, source: Path) -> Iterator[str]:
    parts = source.relative_to(root).parts
    layer = "/".join(parts[:2]) if parts[0] == "daemon" else parts[0]
    for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
        match = INCLUDE.match(line)
        if match and not is_allowed(layer, match[2], is_ours=match[1] == '"'):
            yield f"{source}:{number}: error: {layer} must not include {match[2]}"


def main(root: Path, stamp: Path, dependencies: Path) -> int:
    paths = [path for top in ("daemon", "protocol") for path in sorted((root / top).rglob("*"))]
    sources = [path for path in paths if path.suffix in (".c", ".h")]
    found = [breach for source in sources for breach in breaches(root, source)]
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
