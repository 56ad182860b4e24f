"""The gateway's interface against kept/, which holds what has been released. Never change gateway.json there.

After an addition, `KEEP=1 bash tests/gateway.test` writes the lists anew; see that their diff removes none.
"""

import json
import os
import re
import ssl
from typing import Iterable, Iterator

import launch
from doubles import EndPoint
from rig import (
    BUILD,
    SOURCE,
    SPEC,
    Json,
    Member,
    Rig,
    body_schema,
    equal,
    eventually,
    make_certificate,
    started,
)

KEPT = SOURCE / "tests/gateway/kept"


def expect_kept(name: str, lines: Iterable[str]) -> None:
    found = set(lines)
    if os.environ.get("KEEP"):
        (KEPT / name).write_text("".join(line + "\n" for line in sorted(found)))
    kept = set((KEPT / name).read_text().splitlines())
    assert kept <= found, f"these have gone or changed, which breaks users: {sorted(kept - found)}"
    assert found <= kept, f"if these are to be public for good, add them to {name}: {sorted(found - kept)}"


def key_paths(path: str, value: Json) -> Iterator[str]:
    """With * for a name that the user chose."""
    if isinstance(value, list):
        for element in value:
            yield from key_paths(path, element)
    elif isinstance(value, dict):
        for key, element in value.items():
            inner = f"{path}.{'*' if path.endswith('.gateways') else key}"
            yield inner
            yield from key_paths(inner, element)


def test_the_options_and_settings_are_the_kept_ones(rig: Rig) -> None:
    options = re.findall(r"^  --(\S+)", rig.run(BUILD / "dohs-gateway", "--help")[1], re.MULTILINE)
    expect_kept("options.txt", ["--" + option for option in options])
    file, settings = rig.folder / "gateway.json", []
    for key in options + [option + "s" for option in options]:
        file.write_text(json.dumps({key: None}))
        settings += re.findall(r"'(\S+)' must be (.*)", rig.run(BUILD / "dohs-gateway", "--config", file)[2])
    expect_kept("settings.txt", map(": ".join, settings))


def test_the_routes_and_their_fields_are_the_kept_ones(rig: Rig) -> None:
    gateway, lines = rig.gateway(), []
    for path in gateway.refuses(404, "no such route", "/nothing").split("there are")[1].split():
        method = gateway.refuses(405, "takes", path, method="PUT").split()[-1]
        lines.append(f"{method} {path}")
        if method == "POST":
            fields = gateway.refuses(400, "unknown field", path, {"typo": 1}).split("takes:")[1].split()
            required = body_schema(SPEC["paths"][path]["post"]["requestBody"])["required"]
            lines += [f"POST {path} {field}{' required' * (field in required)}" for field in fields]
    expect_kept("routes.txt", lines)


def test_the_keys_of_answers_and_calls_are_the_kept_ones(rig: Rig) -> None:
    gateway = rig.gateway()
    a, b = Member(gateway, "a", []), Member(gateway, "b", ["a"])
    started(a, b)
    a.expect("null-message-request")
    a.send("b", 1, 0, type="t", sequence=1)
    unlinked = rig.gateway("--neighbour", "absent=" + launch.reserve(rig.stack)[1])
    eventually(lambda: "reason" in unlinked.accepts("/status")["gateways"]["absent"])
    answers = {
        "/connect": gateway.accepts("/connect", {"remote-name": "c", "surrounding-simulators": []}),
        "/register-observer": gateway.accepts("/register-observer", {"remote-name": "o"}),
        "/send-message": a.send("b", 1, 0, type="t", sequence=1),
        "/poll": Member(gateway, "idle").post("poll", after=0, wait=0),
        "/status": [gateway.accepts("/status"), unlinked.accepts("/status")],
        "refusal": gateway.request("/nothing")[1],
    }
    d = Member(gateway, "d", ["b"])
    a.post("leave")
    b.expect("departure")
    b.post("leave", stop=True)
    d.expect("stop-simulation")
    parts = [*answers.items(), *((call["call"], call) for call in a.calls + b.calls + d.calls)]
    causes = ["cause " + cause for cause in SPEC["components"]["schemas"]["Cause"]["enum"]]
    expect_kept("answers.txt", [path for part in parts for path in key_paths(*part)] + causes)


def test_the_kept_configuration_still_means_the_same(rig: Rig) -> None:
    certificate, _ = make_certificate(rig)
    (rig.folder / "token").write_text("correct-horse\n")
    point, (listener, url) = EndPoint(rig), launch.reserve(rig.stack)
    text = (KEPT / "gateway.json").read_text().replace("http://127.0.0.1:8083", point.url)
    text = text.replace("127.0.0.1:8082", url.removeprefix("http://"))
    (rig.folder / "gateway.json").write_text(text)
    process = rig.start(BUILD / "dohs-gateway", "--config", rig.folder / "gateway.json")
    assert process.stdout
    tls = ssl.create_default_context(cafile=certificate)
    gateway = rig.adopt(process.stdout.readline().split()[-1], process, tls)
    traffic = {**json.loads(text), "name": "traffic", "neighbours": {"junction": gateway.url}}
    rig.adopt(url, launch.start_gateway(rig.stack, BUILD, listener, rig.folder, traffic, stderr=rig.errors))
    gateway.refuses(401, "token", "/status")
    gateway.headers["Authorization"] = "Bearer correct-horse"
    gateway.await_ready()
    equal(gateway.accepts("/register-observer", {"remote-name": "o"})["timeout"], 300.5)
    gateway.call_from("127.0.0.2")  # so only the listing allows the end point
    a = Member(gateway, "a", [])
    Member(gateway, "b", ["a", "absent"], end_point_address=point.url)
    started(a)
    a.send("b", 1, 0)
    a.refused(429, "full, with 1 messages", "send-message", to="b", timestamp=1, message=0)
