"""Losses, calls to end points, and networks of gateways."""

import random
import time

import launch
from doubles import EndPoint, relay
from rig import (
    BUILD,
    FOREVER,
    LIMIT,
    SHORT,
    Gateway,
    Json,
    Member,
    Rig,
    contains,
    equal,
    eventually,
    kill,
    started,
)


def test_a_stop_spreads_unless_one_goes_on(rig: Rig) -> None:
    for first, second, third in rig.layouts():
        a = Member(first, "a", [])
        b = Member(second, "b", ["a"])
        c = Member(third, "c", ["b"], on_loss="continue")
        started(a, b, c)
        a.post("leave", stop=True, reason="out of\nfuel")
        equal(b.expect("stop-simulation")["reason"], "'a' stopped the simulation: out of fuel")
        equal(c.expect("departure")["departure"]["remote-name"], "b")
        c.expect(lambda call: call["safe-time"] == FOREVER)


def test_a_silent_or_dead_simulator_is_named(rig: Rig) -> None:
    gateway = rig.gateway("--timeout", SHORT)
    watcher = Member(gateway, "watcher", ["silent", "dead", "busy"], on_loss="continue")
    idle = EndPoint(rig)
    Member(gateway, "idle", ["busy"], end_point_address=idle.url)
    busy = Member(gateway, "busy", [])
    Member(gateway, "silent", [])
    Member(gateway, "dead", [], end_point_address=launch.reserve(rig.stack)[1])

    def departures() -> Json:
        busy.post("heartbeat")
        watcher.poll(0.1)
        gone = {
            call["departure"]["remote-name"]: call["departure"]
            for call in watcher.calls
            if "departure" in call
        }
        return len(gone) >= 2 and gone

    equal(
        {name: gone["cause"] for name, gone in eventually(departures).items()},
        {"silent": "lost", "dead": "lost"},
    )
    assert gateway.status("idle") and gateway.status("busy")


def test_a_call_is_repeated_until_the_end_point_takes_it(rig: Rig) -> None:
    gateway = rig.gateway()
    failures = [500, 404]
    point = EndPoint(rig, lambda call: failures.pop() if failures and "message" in call else 204)
    a, b = Member(gateway, "a", []), Member(gateway, "b", ["a"], end_point_address=point.url + "/calls")
    started(a)
    a.send("b", 1, "one")
    a.send("b", 2, "two")
    a.post("leave", stop=True)
    eventually(lambda: point.calls("stop-simulation"))
    equal([call["message"] for call in point.calls("message")], ["one"] * 3 + ["two"])
    equal(len({call["call-number"] for call in point.calls("message")}), 2)
    equal(
        (point.requests[0][0], point.requests[0][1]["Disis-Key"]),
        ("/calls/start-simulation", b.key["Disis-Key"]),
    )
    b.refused(409, "end-point-address", "poll", after=0)


def test_gateways_start_in_any_order(rig: Rig) -> None:
    for order in "cab", "bca":
        places = {name: launch.reserve(rig.stack) for name in order}
        gateways: dict[str, Gateway] = {}
        for name, (listener, url) in places.items():
            for gateway in gateways.values():
                gateway.refuses(
                    503, "not ready", "/connect", {"remote-name": "x", "surrounding-simulators": []}
                )
            settings = {
                "name": name,
                "neighbours": {other: places[other][1] for other in ("ac" if name == "b" else "b")},
            }
            gateways[name] = rig.adopt(
                url, launch.start_gateway(rig.stack, BUILD, listener, rig.folder, settings, stderr=rig.errors)
            )
        for gateway in gateways.values():
            gateway.await_ready()
        equal(gateways["a"].accepts("/status")["gateways"]["c"]["via"], "b")
        Member(gateways["a"], "x", [])
        equal(eventually(lambda: gateways["c"].status("x"))["gateway"], "a")
        gateways["c"].refuses(409, "in use", "/connect", {"remote-name": "x", "surrounding-simulators": []})


def test_a_lost_gateway_is_named(rig: Rig) -> None:
    first, second, third = rig.network("ab bc", timeout=SHORT)
    near = Member(first, "near", ["far"])
    Member(third, "far", [], end_point_address=EndPoint(rig).url)
    started(near)
    kill(second.process)
    equal(near.expect("stop-simulation")["reason"], "'far' was lost with its gateway 'c'")
    equal(first.accepts("/status")["gateways"]["b"]["state"], "lost")


def test_a_gateway_that_is_shut_down_says_so(rig: Rig) -> None:
    first, second = rig.network("ab")
    point = EndPoint(rig)
    near = Member(first, "near", ["far"])
    Member(second, "far", [], end_point_address=point.url)
    started(near)
    second.process.terminate()
    contains(near.expect("stop-simulation")["reason"], "the gateway 'b' was shut down")
    eventually(lambda: point.calls("stop-simulation"))


def play_tokens(gateways: list[Gateway], seed: int, schedule: int) -> Json:
    """Five simulators pass tokens until time 12, in whole times, so that many tie. They take random turns."""
    names = [f"s{seed}-{schedule}-{i}" for i in range(5)]
    turns = random.Random(schedule)
    end = time.monotonic() + LIMIT
    members = [
        Member(turns.choice(gateways), name, [other for other in names if other != name], lookahead=1)
        for name in names
    ]
    started(*members)
    draws = [random.Random(5 * seed + i) for i in range(5)]
    pending: list[list[tuple[float, int]]] = [[(i % 2, i)] for i in range(5)]
    history: list[list[tuple[float, int]]] = [[] for _ in names]
    while playing := [i for i in range(5) if members[i].calls[-1]["safe-time"] < FOREVER or pending[i]]:
        assert time.monotonic() < end
        i = turns.choice(playing)
        member = members[i]
        pending[i] += [
            (call["timestamp"], call["message"]) for call in member.poll(0.002) if "message" in call
        ]
        pending[i].sort(key=lambda event: event[0])
        safe = member.calls[-1]["safe-time"]
        while pending[i] and pending[i][0][0] < safe:
            history[i].append(pending[i].pop(0))
            now, token = history[i][-1]
            if now < 12:
                member.send(names[(i + draws[i].randint(1, 4)) % 5], now + 1 + i % 2, token)
        if safe < FOREVER:
            member.rest(safe, pending[i][0][0] if pending[i] else None)
    return history


def test_no_schedule_or_route_changes_a_result(rig: Rig) -> None:
    one, ring = rig.network("a"), rig.network("ab bc cd da", lambda url: relay(rig, url, 1, loss=0.05))
    for seed in range(2):
        expected = play_tokens(one, seed, 0)
        equal(sorted(token for events in expected for now, token in events if now >= 12), list(range(5)))
        equal(play_tokens(ring, seed, seed + 1), expected)
