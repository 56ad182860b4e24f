"""Servers on loopback: a simulator's end point, and a relay that is slow and loses answers."""

import json
import random
import select
import socket
import socketserver
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from typing import Callable
from urllib.parse import urlsplit

from rig import SPEC, Json, Rig, conform, equal


def serve(rig: Rig, server: socketserver.ThreadingTCPServer | ThreadingHTTPServer) -> str:
    server.daemon_threads = True
    Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    rig.stack.callback(server.server_close)
    rig.stack.callback(server.shutdown)
    return f"http://127.0.0.1:{server.socket.getsockname()[1]}"


class EndPoint:
    """Keeps each call that it is sent, and answers with the status that answer() gives."""

    def __init__(
        self, rig: Rig, answer: Callable[[Json], int] = lambda call: 200, location: str = ""
    ) -> None:
        self.requests: list[tuple[str, dict[str, str], Json]] = []
        requests = self.requests

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                call = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
                requests.append((self.path, dict(self.headers), call))
                self.send_response_only(answer(call))
                self.send_header("Location", location)
                self.end_headers()

        self.url = serve(rig, ThreadingHTTPServer(("127.0.0.1", 0), Handler))

    def calls(self, name: str) -> list[Json]:
        """Those with this name or field."""
        for path, _, call in list(self.requests):
            described = SPEC["components"]["callbacks"]["Calls"]
            assert "{$request.body#/end-point-address}/" + call["call"] in described
            equal(path.split("/")[-1], call["call"])
            conform(call, SPEC["components"]["pathItems"]["Call"]["post"]["requestBody"])
        return [call for _, _, call in self.requests if call["call"] == name or name in call]


def relay(rig: Rig, url: str, seed: int, loss: float = 0) -> str:
    """Delays the answers from the URL, and closes the connection in place of this share of them."""
    chance = random.Random(seed)

    class Handler(socketserver.BaseRequestHandler):
        def handle(self) -> None:
            try:
                with socket.create_connection(("127.0.0.1", urlsplit(url).port or 0)) as server:
                    for end in server, self.request:
                        end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    self.carry(server)
            except ConnectionError:
                pass  # either end may go first

        def carry(self, server: socket.socket) -> None:
            while True:
                source = select.select([self.request, server], [], [])[0][0]
                data = source.recv(1 << 16)
                if not data or (source is server and chance.random() < loss):
                    return
                if source is server and chance.random() < 0.3:
                    time.sleep(chance.uniform(0, 0.01))
                (self.request if source is server else server).sendall(data)

    return serve(rig, socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler))
