"""An expert program that follows a machine, but for one scripted slip. It logs the steps asked."""
import json
import sys
from pathlib import Path

from mining import moves_of


def main(script_file: Path, log_file: Path) -> None:
    script = json.loads(script_file.read_text())
    moves, slip = moves_of(script["machine"]), script["slip"]
    for number, line in enumerate(sys.stdin):
        inputs, outputs, state = json.loads(line)["inputs"], [], script["machine"]["initial"]
        for name in inputs:
            output, state = moves[state, name]
            outputs.append(output)
        if slip and number == slip["number"]:
            if inputs != slip["inputs"]:
                sys.exit("the question of the slip is not that of the plain run")
            outputs = slip["outputs"]
        with log_file.open("a") as log:
            print(len(inputs), file=log)
        print(json.dumps({"outputs": outputs}), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
