"""Messages that a well-behaved client never sends, written by hand."""

import json
import subprocess
import sys

from helpers import COMMAND

HOVER = {"textDocument": {"uri": "file:///a.unary"}, "position": {"line": 0, "character": 0}}


def request(number, method, params=None):
    return json.dumps({"jsonrpc": "2.0", "id": number, "method": method, "params": params})


def ask(server, body):
    """Return the id of the next reply, and its error code or None."""
    server.stdin.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
    server.stdin.flush()
    headers = b"".join(iter(server.stdout.readline, b"\r\n"))
    reply = json.loads(server.stdout.read(int(headers.split()[1])))
    return reply["id"], reply.get("error", {}).get("code")


def test_every_request_is_answered_and_the_server_ends_with_its_editor():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor:
        command = [*COMMAND, "lsp", "--stdio", f"--clientProcessId={editor.pid}"]
        server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        for body, expected in [
            (request(1, "textDocument/hover", HOVER), (1, -32002)),
            (request(2, "initialize", {"capabilities": 7}), (2, -32602)),
            (request(3, "initialize", {"capabilities": {}}), (3, None)),
            (request(4, "initialize", {"capabilities": {}}), (4, -32600)),
            (request("five", "textDocument/hover", {"position": "here"}), ("five", -32602)),
            (request(0, "textDocument/hover"), (0, -32602)),
            (request(6, "textDocument/hover", HOVER), (6, None)),
            ('{"id": 7, "method": "shutdown"}', (7, -32600)),
            ("[]", (None, -32600)),
            ("{", (None, -32700)),
            (request(8, "no/such", {}), (8, -32601)),
            (request(9, "shutdown"), (9, None)),
            (request(10, "textDocument/hover", HOVER), (10, -32600)),
        ]:
            assert ask(server, body) == expected
        editor.communicate(b"\n")
    with server:
        assert server.wait(60) == 143
