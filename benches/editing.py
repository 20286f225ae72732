"""Times the language server from an edit to its diagnostics."""

from __future__ import annotations

import json
import subprocess
import time
from typing import IO, Any

from families import paper
from measure import MRAC

URI = "file:///case.mra"
EDITS = 20
# Longer than the pause after which the server begins to solve.
PAUSE_SECONDS = 0.5


def send(stream: IO[bytes], method: str, parameters: object, **more: int) -> None:
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    length = int(stream.readline().split(b":")[1])
    stream.readline()
    return json.loads(stream.read(length))


def delays(*, solving: bool) -> list[float]:
    """Milliseconds for each edit. With `solving`, each one interrupts a search that would run for minutes."""
    text = paper(1, 2490, 16, (2, 4), (10, 400)).to_mra() + "\n"
    found = []
    with subprocess.Popen([MRAC, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        options = {"effort": 1_000_000 if solving else 0}
        send(server.stdin, "initialize", {"capabilities": {}, "initializationOptions": options}, id=0)
        document = {"uri": URI, "languageId": "mra", "version": 0, "text": text}
        send(server.stdin, "textDocument/didOpen", {"textDocument": document})
        start = {"line": 0, "character": 0}
        for version in range(1, EDITS + 1):
            time.sleep(PAUSE_SECONDS)
            change = {"range": {"start": start, "end": start}, "text": f"const unused{version} = 1; "}
            began = time.perf_counter()
            edit = {"textDocument": {"uri": URI, "version": version}, "contentChanges": [change]}
            send(server.stdin, "textDocument/didChange", edit)
            while receive(server.stdout).get("params", {}).get("version") != version:
                pass
            found.append(1000 * (time.perf_counter() - began))
    return found
