"""Connects an SMTP server on this machine to nfsm: `python3 client.py PORT`.

Each test gets a connection of its own, which is the reset.
"""
import json
import smtplib
import sys

LINES = {
    "EHLO": "EHLO client.example",
    "MAIL": "MAIL FROM:<sender@client.example>",
    "RCPT(yes)": "RCPT TO:<reader@server.example>",
    "RCPT(no)": "RCPT",
    "end_of_data": ".",
}


def respond(port: int, inputs: list[str]) -> list[str]:
    client = smtplib.SMTP("127.0.0.1", port, local_hostname="client.example")
    try:
        codes = [client.docmd(LINES.get(step, step))[0] for step in inputs]
    finally:
        client.close()
    return [f"reply({code})" for code in codes]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: python3 client.py PORT")
    for line in sys.stdin:
        outputs = respond(int(sys.argv[1]), json.loads(line)["inputs"])
        print(json.dumps({"outputs": outputs}), flush=True)


if __name__ == "__main__":
    main()
