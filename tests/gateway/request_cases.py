"""The OpenAPI file against the routes, and every kind of bad request."""

from rig import SPEC, Json, Member, Rig, body_schema, contains, equal, eventually, started

UPDATE = "update-simulation-timestamp"


def test_the_openapi_file_has_the_routes_and_their_fields(rig: Rig) -> None:
    gateway = rig.gateway()
    routes = gateway.refuses(404, "no such route", "/nothing").split("there are")[1].split()
    equal(sorted(routes), sorted(SPEC["paths"]))
    for path, methods in SPEC["paths"].items():
        [(method, operation)] = methods.items()
        gateway.refuses(405, f"takes {method.upper()}", path, method="PUT")
        if "requestBody" in operation:
            fields = (
                gateway.refuses(400, "unknown field 'typo'", path, {"typo": 1}).split("takes:")[1].split()
            )
            equal(sorted(fields), sorted(body_schema(operation["requestBody"])["properties"]))


def test_the_openapi_file_has_the_required_fields_and_their_types(rig: Rig) -> None:
    gateway = rig.gateway()
    a = Member(gateway, "a", [])
    Member(gateway, "b", ["a"])
    started(a)
    common = {"title": "t", "description": "d", "key": "k" * 16, "end-point-address": gateway.url}
    bodies: dict[str, Json] = {
        "/connect": {
            "remote-name": "c",
            "surrounding-simulators": [],
            "recipients": [],
            "lookahead": 1,
            "on-loss": "stop",
            **common,
        },
        "/register-observer": {"remote-name": "o", "observables": [], **common},
        "/send-message": {"from": "a", "timestamp": 1, "to": "b", "type": "t", "sequence": 1, "message": 0},
        "/" + UPDATE: {"remote-name": "a", "timestamp": 0, "next-timestamp": 1, "handled": 1},
        "/poll": {"remote-name": "a", "after": 0, "wait": 0},
        "/heartbeat": {"remote-name": "a"},
        "/leave": {"remote-name": "a", "stop": False, "reason": "r"},
    }
    for path, body in bodies.items():
        schema = body_schema(SPEC["paths"][path]["post"]["requestBody"])
        equal(sorted(body), sorted(schema["properties"]))
        for field in schema["required"]:
            gateway.refuses(
                400,
                f"'{field}' is missing",
                path,
                {name: body[name] for name in body if name != field},
                a.key,
            )
        for field in set(body) - {"message"}:
            gateway.refuses(400, f"'{field}' must be", path, {**body, field: {}}, a.key)
        gateway.accepts(path, {field: body[field] for field in schema["required"]}, a.key)


def test_bad_bodies_get_a_reason(rig: Rig) -> None:
    gateway = rig.gateway()
    a, b = Member(gateway, "a", []), Member(gateway, "b", ["a"])
    started(a)

    def message(timestamp: str = "1", content: str = "0") -> bytes:
        return f'{{"from":"a","to":"b","timestamp":{timestamp},"message":{content}}}'.encode()

    for body, reason in [
        (b"", "empty"),
        (b"{", "bad JSON at line 1"),
        (b"[]", "object"),
        (b'{"a":"\xff"}', "bad JSON"),
        (b'{"from":"a","from":"b"}', "duplicate"),
        (message("NaN"), "bad JSON"),
        (message("Infinity"), "bad JSON"),
        (message("1e999"), "overflow"),
        (message("-1"), "0 or more"),
        (message('"1"'), "finite number"),
        (message("1.7976931348623157e308"), "only a null message"),
        (message(content="[" * 32 + "]" * 32), "more than 32 deep"),
        (b"[" * 200000, "more than 32 deep"),
    ]:
        gateway.refuses(400, reason, "/send-message", body, a.key)
    room = 256 * 1024 - len(message(content='""'))
    too_large = message(content='"' + "x" * (room + 1) + '"')
    gateway.refuses(413, "limit of 262144 bytes", "/send-message", too_large, a.key)
    gateway.refuses(413, "limit of 262144 bytes", "/send-message", iter([too_large]), a.key)  # in chunks
    gateway.refuses(415, "application/json", "/send-message", message(), {"Content-Type": "text/plain"})
    for content in '"' + "x" * room + '"', "[" * 31 + "]" * 31, '"\\u0000 \u017e \\" ["', "null":
        gateway.accepts("/send-message", message(content=content), a.key)
    gateway.accepts("/send-message", b"\xef\xbb\xbf" + message(), a.key)
    b.expect(lambda call: call.get("message") == 0)
    equal(b.messages()[0], "x" * room)
    equal(b.messages()[2:], ['\0 \u017e " [', None, 0])


def test_names_are_checked(rig: Rig) -> None:
    gateway = rig.gateway()
    gateway.refuses(409, "call /connect first", "/send-message", {"from": "a", "timestamp": 0})
    for name in "", "a b", "a\n", "\u00e9", "x" * 65:
        gateway.refuses(400, "1 to 64 ASCII", "/connect", {"remote-name": name, "surrounding-simulators": []})
    for names in ["a"], ["b", "b"]:
        gateway.refuses(400, "named twice", "/connect", {"remote-name": "a", "surrounding-simulators": names})
    a = Member(gateway, "a", ["b"], key="k" * 16)
    gateway.refuses(409, "'a' is in use", "/connect", {"remote-name": "a", "surrounding-simulators": []})
    equal(Member(gateway, "a", ["b"], key="k" * 16).key, a.key)
    a.refused(409, "start-simulation", "send-message", timestamp=1)
    b = Member(gateway, "b", [], recipients=["a"])
    started(a, b)
    a.refused(404, "no simulator named 'c'", "send-message", to="c", timestamp=1, message=0)
    a.refused(403, "'b' did not name 'a'", "send-message", to="b", timestamp=1, message=0)
    a.post("leave")
    a.refused(409, "no longer connected", "heartbeat")
    b.refused(410, "'a' has gone", "send-message", to="a", timestamp=1, message=0)
    Member(gateway, "a", [])


def test_time_cannot_go_backwards_or_past_the_safe_time(rig: Rig) -> None:
    gateway = rig.gateway()
    a, b = Member(gateway, "a", [], lookahead=2), Member(gateway, "b", ["a"])
    started(a, b)
    a.post(UPDATE, timestamp=5)
    a.refused(409, "'timestamp' is 4.9, before 5", UPDATE, timestamp=4.9)
    a.refused(409, "is 6, before 7", "send-message", to="b", timestamp=6, message=0)
    b.expect(lambda call: call["safe-time"] == 7)
    b.refused(409, "past the safe time 7", UPDATE, timestamp=8)
    a.send("b", 20, 0)
    a.refused(409, "its last message to this recipient", "send-message", to="b", timestamp=19, message=0)
    a.rest(5, 30)
    a.refused(409, "next event plus its lookahead", "send-message", to="b", timestamp=31, message=0)
    a.refused(409, "'next-timestamp' is 29, before 30", UPDATE, timestamp=5, next_timestamp=29, handled=1)
    a.refused(409, "'handled' is 99", UPDATE, timestamp=5, next_timestamp=30, handled=99)
    a.refused(409, "'after' is 99", "poll", after=99)


def test_the_limit_of_observers(rig: Rig) -> None:
    gateway = rig.gateway()
    observers = [Member(gateway, f"o{i}") for i in range(64)]
    gateway.refuses(503, "limit of 64 observers", "/register-observer", {"remote-name": "more"})
    observers[0].post("leave")
    Member(gateway, "more")


def test_the_limits_of_simulators_and_of_untaken_departures(rig: Rig) -> None:
    gateway, key = rig.gateway("--queue", 1), "k" * 16
    Member(gateway, "deaf")

    def post(path: str, number: int, **fields: Json) -> None:
        equal(
            gateway.exchange("POST", path, {"remote-name": f"s{number}", **fields}, {"Disis-Key": key})[0],
            200,
        )

    for count in 1000, 69:
        assert gateway.status("deaf")
        for number in range(count):
            post("/connect", number, **{"surrounding-simulators": [], "key": key})
        if count == 1000:
            gateway.refuses(
                503,
                "limit of 1000 simulators",
                "/connect",
                {"remote-name": "more", "surrounding-simulators": []},
            )
        for number in range(count):
            post("/leave", number)
    eventually(lambda: not gateway.status("deaf"))
    contains(rig.log(), "'deaf' fell 1069 calls behind")
