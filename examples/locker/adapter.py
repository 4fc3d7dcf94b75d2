"""Connects an implementation to nfsm: `python3 adapter.py MODULE`.

Each line of standard input is a test, and each line of standard output is that
test with the response. So the adapter serves `nfsm test --command` and
`nfsm mine --expert-command`, and turns `nfsm suite --json` into traces for
`nfsm judge`. To adapt your own system, rewrite `respond`.
"""
import importlib
import json
import sys


def respond(module: str, inputs: list[str]) -> list[str]:
    # Every test starts from a reset.
    locker = importlib.import_module(module).Locker()
    return [locker.step(event) for event in inputs]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: python3 adapter.py MODULE")
    for line in sys.stdin:
        inputs = json.loads(line)["inputs"]
        outputs = respond(sys.argv[1], inputs)
        # Flush, because nfsm waits for this line before it sends the next.
        print(json.dumps({"inputs": inputs, "outputs": outputs}), flush=True)


if __name__ == "__main__":
    main()
