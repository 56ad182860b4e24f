"""At the limits of size that dohs-gateway(1) states, and just past it, with a cap on the gateway's memory."""

import json
import os
import re
import resource
import select
import socket
import ssl
from pathlib import Path
from urllib.parse import urlsplit

from rig import (
    BUILD,
    LIMIT,
    Gateway,
    Member,
    Rig,
    Skip,
    contains,
    equal,
    eventually,
    make_certificate,
    started,
)

KIB, MIB = 1 << 10, 1 << 20


def capped(rig: Rig, mebibytes: int) -> Gateway:
    gateway = rig.gateway()
    if os.environ["DOHS_SANITIZER"] == "no":  # a sanitizer maps terabytes
        resource.prlimit(gateway.process.pid, resource.RLIMIT_DATA, (mebibytes * MIB, mebibytes * MIB))
    return gateway


def connect(rig: Rig, gateway: Gateway, sending: bytes) -> socket.socket:
    place = "127.0.0.1", urlsplit(gateway.url).port or 0
    connection = rig.stack.enter_context(socket.create_connection(place, LIMIT))
    connection.sendall(sending)
    return connection


def status_of(connection: socket.socket) -> int:
    return int(connection.recv(12, socket.MSG_WAITALL).split()[1])


def test_the_limit_of_all_queues(rig: Rig) -> None:
    if not os.environ.get("FILL_QUEUES"):
        raise Skip("256 MiB of JSON takes seconds; set FILL_QUEUES=1")
    gateway, names = capped(rig, 300), [f"r{i:02}" for i in range(65)]
    recipients = [Member(gateway, name, ["a"]) for name in names]
    a = Member(gateway, "a", [])
    started(a)
    stored = len('{"from":"a","to":"r00","timestamp":1.0,"message":""}')
    body = b'{"from":"a","to":"%s","timestamp":1,"message":"' + b"x" * (256 * KIB - stored) + b'"}'
    for name in names[:64] * 16:
        equal(gateway.exchange("POST", "/send-message", body % name.encode(), a.key)[0], 200)
    a.refused(429, "the gateway's queues are full", "send-message", to=names[64], timestamp=1, message=0)
    recipients[0].post("leave")
    a.send(names[64], 1, 0)


def test_the_limit_of_one_queue_in_bytes(rig: Rig) -> None:
    gateway = capped(rig, 40)
    a, b = Member(gateway, "a", []), Member(gateway, "b", ["a"])
    started(a)
    text = "x" * (256 * KIB - 100)
    for _ in range(17):  # the last one passes 4 MiB
        a.send("b", 1, text)
    a.refused(429, "full, with 17 messages", "send-message", to="b", timestamp=1, message=0)
    eventually(lambda: b.poll() and len(b.messages()) == 17)
    a.send("b", 1, 0)


def test_the_limit_of_connections(rig: Rig) -> None:
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if most < 4200:
        raise Skip(f"only {most} files may be open")
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    gateway, request = capped(rig, 160), b"GET /status HTTP/1.1\r\nHost: localhost\r\n\r\n"
    gateway.accepts("/status")
    others: list[socket.socket] = []
    for _ in range(63):
        others += [connect(rig, gateway, request) for _ in range(65)]
        equal({status_of(other) for other in others[-65:]}, {200})
    more, answers = connect(rig, gateway, request), select.poll()
    answers.register(more, select.POLLIN)
    for _ in range(10):
        gateway.accepts("/status")
    equal(answers.poll(0), [])
    others[0].close()
    equal(status_of(more), 200)


def test_a_pause_in_a_handshake_does_not_keep_it_busy(rig: Rig) -> None:
    certificate, key = make_certificate(rig)
    tls = ssl.create_default_context(cafile=certificate)
    gateway = rig.gateway("--tls-certificate", certificate, "--tls-key", key, tls=tls)

    def naps() -> int:
        status = Path(f"/proc/{gateway.process.pid}/status").read_text()
        return int(re.findall(r"\bvoluntary_ctxt_switches:\s*(\d+)", status)[0])

    connect(rig, gateway, b"\x16\x03")
    gateway.accepts("/status")
    before = naps()
    eventually(lambda: naps() > before + 50)


def test_the_limit_of_uploads(rig: Rig) -> None:
    gateway = capped(rig, 160)
    head = b"POST /heartbeat HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: 262144\r\n\r\n"
    uploads = [connect(rig, gateway, head + b" " * (256 * KIB - 1)) for _ in range(256)]
    body = b'{"remote-name": "a"}'.ljust(256)  # the room that they leave
    eventually(lambda: gateway.request("/heartbeat", body + b" ")[0] == 503)
    gateway.refuses(503, "too many bodies", "/heartbeat", body + b" ")
    gateway.refuses(409, "not connected", "/heartbeat", body)
    uploads[0].sendall(b" ")
    equal(status_of(uploads[0]), 400)
    gateway.refuses(409, "not connected", "/heartbeat", body + b" ")


def test_the_limits_of_a_configuration(rig: Rig) -> None:
    file = rig.folder / "gateway.json"
    neighbours = {f"g{i}": "no URL" for i in range(64)}
    for text, reason in [
        ("{}".ljust(MIB), "say where to listen"),
        ("{}".ljust(MIB + 1), "1 MiB"),
        (json.dumps({"listen": "", "neighbours": dict(list(neighbours.items())[:63])}), "'g0' needs an http"),
        (json.dumps({"listen": "", "neighbours": neighbours}), "at most 64 gateways"),
    ]:
        file.write_text(text)
        status, _, errors = rig.run(BUILD / "dohs-gateway", "--config", file)
        contains(errors, reason)
        equal(status, 2)
