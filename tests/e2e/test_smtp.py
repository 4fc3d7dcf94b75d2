"""examples/smtp against a real server: Debian's aiosmtpd, on loopback."""
import subprocess
import sys

from commands import CommandTest

# The system picks the port, and the server is listening by the time that it prints it.
SERVER = """
import asyncio
from aiosmtpd.handlers import Sink
from aiosmtpd.smtp import SMTP

async def serve():
    server = await asyncio.get_running_loop().create_server(
        lambda: SMTP(Sink(), hostname="server.example"), "127.0.0.1", 0)
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()

asyncio.run(serve())
"""
READINGS = "needs_greeting and {} and second_mail == refused and named_first == order"


class Smtp(CommandTest):
    def setUp(self):
        super().setUp()
        server = subprocess.Popen([sys.executable, "-c", SERVER], stdout=subprocess.PIPE, text=True)
        self.addCleanup(server.communicate)
        self.addCleanup(server.kill)
        self.client = f"{sys.executable} smtp/client.py {int(server.stdout.readline())}"

    def result(self, reading, *flags, code):
        assumption = f"assume [{READINGS.format(reading)}]\n"
        self.write("decided.nfsm", self.read("smtp/smtp.nfsm") + assumption)
        return self.json("test", "decided.nfsm", "--command", self.client, *flags, code=code)

    def test_the_server_passes_in_its_setting(self):
        result = self.result("not rset_forgets", "--jobs", "2", "--random", "5", code=0)
        self.assertEqual((result["verdict"], result["given"]), ("pass", {"no_recipient": "503"}))

    def test_the_other_setting_fails(self):
        result = self.result("not rset_forgets", "--set", "no_recipient=554", code=1)
        self.assertEqual(result["failure"]["inputs"], ["EHLO", "DATA"])

    def test_another_reading_fails_in_the_fewest_steps(self):
        failure = self.result("rset_forgets", code=1)["failure"]
        self.assertEqual(failure["inputs"], ["EHLO", "RSET", "MAIL"])
        self.assertEqual((failure["outputs"][-1], failure["expected"][-1]),
                         ("reply(250)", "reply(503)"))
