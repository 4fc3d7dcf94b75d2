"""Starts `nfsm serve --socket`, and connects clients to it."""
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from lsp_client import FULL_CLIENT, NFSM, PATIENCE, Peer


def eventually(attempt):
    """The first result that is true."""
    deadline = time.monotonic() + PATIENCE
    while not (result := attempt()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


class Client(Peer):
    def __init__(self, connection):
        self.connection = connection
        super().__init__(connection.makefile("wb"), connection.makefile("rb"))

    def vanish(self):
        if not self.input.closed:
            self.connection.shutdown(socket.SHUT_RDWR)
            self.reader.join()
            self.input.close()
            self.connection.close()


class SocketTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "nfsm.sock"

    def listen(self, *flags):
        """A server that must end cleanly when it is told to."""
        daemon = subprocess.Popen([NFSM, "serve", "--socket", self.path, *flags], umask=0,
                                  stdin=subprocess.DEVNULL, stderr=subprocess.PIPE)
        self.addCleanup(self.stop, daemon)
        eventually(self.is_served)
        return daemon

    def is_served(self):
        with socket.socket(socket.AF_UNIX) as probe:
            if probe.connect_ex(str(self.path)) != 0:
                return False
            probe.shutdown(socket.SHUT_WR)
            return probe.recv(1) == b""

    def stop(self, daemon):
        daemon.terminate()
        try:
            _, complaints = daemon.communicate(timeout=PATIENCE)
        finally:
            daemon.kill()
        self.assertEqual(daemon.returncode, 0, complaints)

    def connect(self):
        connection = socket.socket(socket.AF_UNIX)
        self.addCleanup(connection.close)
        connection.connect(str(self.path))
        connection.settimeout(PATIENCE)
        return connection

    def client(self):
        client = Client(self.connect())
        self.addCleanup(client.vanish)
        return client

    def editor(self, **settings):
        client = self.client()
        client.result("initialize", capabilities=FULL_CLIENT, initializationOptions=settings)
        return client
