"""Usage: python3 north_south.py GATEWAY SEED UNTIL

The traffic to the north and south, as in the DISIS paper: it takes its calls on a server of its own, tells
the gateway of every change of its time, and sends a null message when it is asked for one.
"""
import json
import math
import sys
from collections import deque
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from queue import Empty, Queue
from threading import Thread
from typing import Any

from disis import Gateway

NAME, TRAVEL, LONGEST_GAP = "north-south", 5, 8
gateway, seed, until = Gateway(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
calls: Queue[Any] = Queue()


class EndPoint(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    last_call = 0

    def do_POST(self) -> None:
        call = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        is_genuine = gateway.key and self.headers["Disis-Key"] == gateway.key
        if is_genuine and call["call-number"] > EndPoint.last_call:  # a call may be repeated
            EndPoint.last_call = call["call-number"]
            calls.put(call)
        self.send_response_only(204 if is_genuine else 403)
        self.send_header("Content-Length", "0")
        self.end_headers()


class Traffic:
    def __init__(self) -> None:
        self.random = 2 * seed % 2147483646 + 1
        self.started = self.arrived = self.seconds = 0
        self.next_car = 1 + self.draw(LONGEST_GAP)
        self.inbox: deque[Any] = deque()

    def draw(self, bound: int) -> int:
        self.random = self.random * 48271 % 2147483647
        return self.random % bound

    def set_out(self, now: int, side: int) -> None:
        self.started += 1
        car = {"from": side, "to": (side + 1 + self.draw(3)) % 4, "started": now}
        if now + TRAVEL < until:
            gateway.post("send-message", {"from": NAME, "to": "crossroad", "timestamp": now + TRAVEL,
                                          "type": "car", "message": car})

    def advance(self, end: float) -> None:
        while (now := int(min(self.next_car, self.inbox[0]["timestamp"] if self.inbox else math.inf))) < end:
            gateway.post("update-simulation-timestamp", {"remote-name": NAME, "timestamp": now})
            if now == self.next_car:
                self.set_out(now, 2 * self.draw(2))
                self.next_car += 1 + self.draw(LONGEST_GAP)
                continue
            car = self.inbox.popleft()["message"]
            self.arrived += 1
            self.seconds += now - car["started"]
            if self.draw(4) == 0:  # it turns back
                self.set_out(now, car["to"])


server = ThreadingHTTPServer(("127.0.0.1", 0), EndPoint)
Thread(target=server.serve_forever, daemon=True).start()
welcome = gateway.post("connect", {"remote-name": NAME, "title": "North and south", "lookahead": TRAVEL,
                                   "surrounding-simulators": ["crossroad"],
                                   "end-point-address": f"http://127.0.0.1:{server.server_port}"})
traffic, safe = Traffic(), 0.0
while safe < until:
    try:
        call = calls.get(timeout=welcome["timeout"])  # a gateway calls more often than that
    except Empty:
        raise SystemExit(f"{NAME}: the gateway is lost") from None
    if call["call"] == "stop-simulation":
        raise SystemExit(f"{NAME}: {call['reason']}")
    if "message" in call:
        traffic.inbox.append(call)
    safe = min(call["safe-time"], until)
    traffic.advance(safe)
    if call["call"] == "null-message-request":
        gateway.post("send-message", {"from": NAME, "timestamp": safe + TRAVEL})
gateway.post("leave", {"remote-name": NAME})
print(f"{until}\t{NAME}\t{traffic.started} cars set out; {traffic.arrived} arrived, "
      f"after {traffic.seconds} s in all")
