"""Who may call the gateway, whom it may call, and its settings."""

import json
import os
import ssl

import launch
from doubles import EndPoint
from rig import BUILD, SOURCE, SPEC, Member, Rig, contains, equal, eventually, make_certificate, started

TOKEN = "correct-horse"
BEARER = {"Authorization": "Bearer " + TOKEN}


def refuses_to_start(rig: Rig, reason: str, *words: object) -> str:
    status, _, errors = rig.run(BUILD / "dohs-gateway", *words)
    equal(status, 2)
    contains(errors, reason)
    return errors


def test_only_loopback_is_served_without_a_token(rig: Rig) -> None:
    for address in "0.0.0.0:0", "[::]:0":
        refuses_to_start(rig, "needs a token", "--listen", address)


def test_a_token_is_demanded_and_never_shown(rig: Rig) -> None:
    file = rig.folder / "token"
    file.write_text(TOKEN + "\r\n", encoding="utf-16")
    for gateway in (
        rig.gateway("--token-file", file),
        rig.gateway(env={**os.environ, "DOHS_GATEWAY_TOKEN": TOKEN}),
    ):
        for header in "", "Bearer " + TOKEN[:-1], "Bearer " + TOKEN + "x", TOKEN:
            gateway.refuses(401, "token", "/status", headers={"Authorization": header})
        gateway.headers.update(BEARER)
        point = EndPoint(rig)
        member = Member(gateway, "a", [], end_point_address=point.url)
        eventually(lambda: point.requests)
        shown = rig.log() + json.dumps(gateway.accepts("/status"))
        assert TOKEN not in shown + str(point.requests) and member.key["Disis-Key"] not in shown
    file.write_text(TOKEN + " and more")
    assert TOKEN not in refuses_to_start(rig, "one word", "--listen", "127.0.0.1:0", "--token-file", file)


def test_one_cannot_speak_as_another(rig: Rig) -> None:
    first, second = rig.network("ab")
    a, b = Member(first, "a", ["b"]), Member(first, "b", ["a"])
    started(a, b)
    keys: list[dict[str, str]] = [{}, b.key]
    for key in keys:
        first.refuses(403, "its key", "/send-message", {"from": "a", "timestamp": 9}, key)
        for path in "/poll", "/leave", "/heartbeat", "/update-simulation-timestamp":
            first.refuses(403, "its key", path, {"remote-name": "a"}, key)
    post = {
        "protocol": 1,
        "from": "b",
        "to": "a",
        "secret": "guess",
        "proof": "guess",
        "first": 0,
        "items": [],
    }
    first.refuses(403, "prove itself", "/peer", post)
    first.refuses(404, "no link", "/peer", {**post, "from": "c"})
    Member(second, "c", [])
    eventually(lambda: first.status("c"))


def test_a_web_page_cannot_drive_it(rig: Rig) -> None:
    gateway = rig.gateway()
    body = {"remote-name": "page", "surrounding-simulators": []}
    for header in {"Origin": "null"}, {"Origin": gateway.url}, {"Sec-Fetch-Site": "cross-site"}:
        gateway.refuses(403, "web pages", "/connect", body, header)
    gateway.refuses(403, "web pages", "/connect", None, {"Origin": "null"}, method="OPTIONS")
    for host in "rebound.invalid", "127.0.0.1.invalid:80", "localhost.invalid":
        gateway.refuses(403, "Host", "/status", headers={"Host": host})
    gateway.refuses(
        415, "application/json", "/connect", body, {"Content-Type": "text/plain; application/json"}
    )
    equal(
        gateway.accepts("/status", headers={"Host": "localhost:1", "Sec-Fetch-Site": "none"})["simulators"],
        [],
    )


def test_calls_go_only_where_they_may(rig: Rig) -> None:
    listed, other = EndPoint(rig), EndPoint(rig)
    gateway = rig.gateway(
        "--callback", listed.url, env={**os.environ, "http_proxy": other.url, "no_proxy": ""}
    )
    body = {"remote-name": "a", "surrounding-simulators": []}
    place = other.url.removeprefix("http://")
    for url in f"file://{rig.folder}/log", f"ftp://{place}", f"http://user@{place}", other.url + "?", place:
        gateway.refuses(400, "http or https URL", "/connect", {**body, "end-point-address": url})
    redirect = EndPoint(rig, lambda call: 307, other.url)
    Member(gateway, "redirected", [], end_point_address=redirect.url)
    eventually(lambda: len(redirect.requests) > 1)

    gateway.call_from("127.0.0.2")
    gateway.refuses(403, "must be at 127.0.0.2", "/connect", {**body, "end-point-address": other.url})
    Member(gateway, "listed", [], end_point_address=listed.url)
    eventually(lambda: listed.requests)
    equal(other.requests, [])


def test_tls_and_a_token_between_gateways_and_a_model(rig: Rig) -> None:
    certificate, key = make_certificate(rig)
    environment = {**os.environ, "DOHS_GATEWAY_TOKEN": TOKEN}
    places = {name: launch.reserve(rig.stack) for name in "ab"}
    urls = {name: url.replace("http", "https") for name, (_, url) in places.items()}
    for name, other in ("a", "b"), ("b", "a"):
        settings = {
            "name": name,
            "neighbours": {other: urls[other]},
            "tls-certificate": certificate.name,
            "tls-key": key.name,
            "ca-file": certificate.name,
        }
        process = launch.start_gateway(
            rig.stack, BUILD, places[name][0], rig.folder, settings, stderr=rig.errors, env=environment
        )
        gateway = rig.adopt(urls[name], process, ssl.create_default_context(cafile=certificate))
    gateway.headers.update(BEARER)
    gateway.await_ready()
    Member(gateway, "shop", ["line"], lookahead=10)
    line = [
        BUILD / "dohs-run",
        "--controller",
        "rest",
        "--join",
        urls["a"],
        "--name",
        "line",
        "--until",
        5,
        "--peers",
        "order=shop,done=shop",
        rig.model("examples/line.c"),
    ]
    contains(rig.run(*line, env=environment)[2], "cannot reach a gateway", "certificate")
    contains(rig.run(*line, "--ca-file", certificate)[2], "refused /connect", "token")
    equal(rig.run(*line, "--ca-file", certificate, env=environment)[0], 0)


def test_a_configuration_file_reads_as_people_save_it(rig: Rig) -> None:
    file = rig.folder / "gateway.json"
    for encoding in "utf-8-sig", "utf-16":
        file.write_text('{\r\n  "name": "saved",\r\n  "timeout": 7, "queue": 1e3\r\n}\r\n', encoding=encoding)
        gateway = rig.gateway("--config", file, "--timeout", 9)
        equal(gateway.accepts("/status")["name"], "saved")
        equal(gateway.accepts("/register-observer", {"remote-name": "o"})["timeout"], 9)


def test_bad_settings_are_named(rig: Rig) -> None:
    file = rig.folder / "gateway.json"
    for text, reason in [
        ('{\n"name": }', "gateway.json:2:"),
        ("// a remark\n{}", "JSON has no comments"),
        ('{"queue": 9,\n}', "no comma before }"),
        ('{"neighbors": {}}', "did you mean 'neighbours'"),
        ('{"queue": "9"}', "'queue' must be a number"),
        ('{"queue": 0.5}', "whole number"),
        ('{"neighbours": {"b": "b:80"}}', "http or https URL"),
        ("[" * 9999, "depth"),
        ('{"tls-key": "absent"}', "cannot read the tls-key file"),
    ]:
        file.write_text(text)
        refuses_to_start(rig, reason, "--listen", "127.0.0.1:0", "--config", file)
    refuses_to_start(rig, "say where to listen")
    refuses_to_start(rig, "did you mean --listen", "--lisen")
    refuses_to_start(rig, "HOST:PORT", "--listen", "8080")
    refuses_to_start(rig, "in use", "--listen", rig.gateway().url.removeprefix("http://"))


def test_the_manual_names_every_option_and_route(rig: Rig) -> None:
    manual = (SOURCE / "man/dohs-gateway.1").read_text().replace("\\-", "-")
    options = [word for word in rig.run(BUILD / "dohs-gateway", "--help")[1].split() if word.startswith("--")]
    contains(manual, *options, *SPEC["paths"])
