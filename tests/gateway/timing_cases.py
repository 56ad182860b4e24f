"""Order, null messages, full queues and departures. Most run on one gateway, and across three in a row."""
import random
import time
from typing import Iterator

import launch
from doubles import EndPoint, relay
from rig import BUILD, FOREVER, SHORT, Gateway, Json, Member, Rig, contains, equal, eventually, kill, started


def layouts(rig: Rig, **settings: Json) -> Iterator[list[Gateway]]:
    yield rig.network("a", **settings) * 3
    yield rig.network("ab bc", **settings)


def test_a_start_waits_for_those_named(rig: Rig) -> None:
    for first, second, third in layouts(rig):
        a, b = Member(first, "a", ["b"], recipients=["c"]), Member(second, "b", [])
        started(b)
        eventually(lambda: (third.status("a") or {}).get("waits-for") == ["c"])
        equal(a.poll(), [])
        started(Member(third, "c", ["a"]), a)
        a.rest(0, 3)
        eventually(lambda: third.status("a")["waits-for"] == ["b"] and third.status("a")["started"])


def test_ties_go_by_name_and_then_by_order_of_sending(rig: Rig) -> None:
    for first, second, third in layouts(rig):
        sink = Member(first, "sink", ["z", "a"])
        z, a = Member(second, "z", [], recipients=["sink"]), Member(third, "a", [], recipients=["sink"])
        started(a, z)
        for sender, timestamp, text in (z, 1, "z1"), (z, 2, "z2"), (z, 2, "z2'"), (a, 2, "a2"):
            sender.send("sink", timestamp, text)
        sink.expect(lambda call: call.get("message") == "a2")
        sink.poll()
        equal(sink.messages(), ["z1", "a2"])
        a.send("sink", 2, "a2'")
        a.post("leave")
        z.post("leave")
        sink.expect(lambda call: call["safe-time"] == FOREVER)
        equal(sink.messages(), ["z1", "a2", "a2'", "z2", "z2'"])


def test_a_retry_is_delivered_once(rig: Rig) -> None:
    gateway = rig.gateway()
    a, b = Member(gateway, "a", []), Member(gateway, "b", ["a"])
    started(a)
    equal(a.send("b", 1, "one", sequence=1), {})
    a.promise(2)
    equal(a.send("b", 1, "one", sequence=1), {"duplicate": True})
    a.refused(409, "2 comes next", "send-message", to="b", timestamp=3, message="three", sequence=3)
    a.send("b", 2, "two", sequence=2)
    lost = b.post("poll", after=0)["calls"]
    equal(b.poll()[:len(lost)], lost)
    equal(b.messages(), ["one", "two"])


def test_null_messages_are_asked_for_along_a_chain(rig: Rig) -> None:
    for first, second, third in layouts(rig):
        a, b = Member(first, "a", []), Member(second, "b", ["a"], lookahead=1)
        started(a, b)
        b.rest(0, None)
        eventually(lambda: first.status("b") and first.status("b")["started"] and not first.status("b")["waits-for"])
        c = Member(third, "c", ["b"])
        started(c)
        c.rest(0, 10)
        request = a.expect(lambda call: call["call"] == "null-message-request" and call["timestamp"] == 10)
        equal(request["from"], "c")
        a.promise(20)
        c.expect(lambda call: call["safe-time"] == 21)


def test_a_cycle_with_no_lookahead_advances_or_is_reported(rig: Rig) -> None:
    for first, _, third in layouts(rig):
        a, b = Member(first, "a", ["b"]), Member(third, "b", ["a"])
        started(a, b)
        a.rest(0, 5)
        b.rest(0, None)
        a.expect(lambda call: call["safe-time"] == 5)
        a.send("b", 5, "at the safe time")
        a.rest(5, 9)
        equal(b.expect("message")["timestamp"], 5)
        b.rest(5, None)
        a.expect(lambda call: call["safe-time"] == 9)
        a.rest(9, 9)  # this time it would wait for the safe time to pass its event
        for member in a, b:
            stop = member.expect("stop-simulation")
            equal(stop["cause"], "deadlock")
            contains(stop["reason"], "cannot pass time 9", "'a'", "'b'")


def test_a_cycle_of_null_messages_that_promise_nothing_is_reported(rig: Rig) -> None:
    gateway = rig.gateway("--timeout", SHORT)
    members = Member(gateway, "a", ["b"]), Member(gateway, "b", ["a"])
    started(*members)

    def stop() -> Json:
        for member in members:
            for call in member.poll():
                if call["call"] == "stop-simulation":
                    return call
        return None

    for member in members:
        member.promise(0)
    contains(eventually(stop)["reason"], "no lookahead cannot pass time 0")


def test_an_idle_cycle_finishes(rig: Rig) -> None:
    for gateways in layouts(rig):
        ring = [Member(gateway, f"s{i}", [f"s{(i + 1) % 3}"], lookahead=1e-9) for i, gateway in enumerate(gateways)]
        started(*ring)
        for member in ring:
            member.rest(0, None)
        for member in ring:
            member.expect(lambda call: call["safe-time"] == FOREVER)
        member.rest(0, None)
        equal(member.expect("stop-simulation")["cause"], "finished")


def test_a_full_queue_pushes_back_and_drops_nothing(rig: Rig) -> None:
    for first, _, third in layouts(rig, queue=3):
        a, b = Member(first, "a", [], recipients=["b"]), Member(third, "b", ["a"])
        started(a)
        for i in range(3):
            a.send("b", i, i)
        a.refused(429, "the queue is full", "send-message", to="b", timestamp=3, message=3)
        b.expect(lambda call: call.get("message") == 2)
        b.poll()
        body = {"from": "a", "to": "b", "timestamp": 3, "message": 3}
        eventually(lambda: first.request("/send-message", body, a.key)[0] == 200)
        b.expect("message")
        equal(b.messages(), [0, 1, 2, 3])


def test_observers_get_their_types_and_a_slow_one_holds_nobody_up(rig: Rig) -> None:
    for first, second, third in layouts(rig, queue=2):
        cars, slow = Member(third, "cars", observables=["car"]), Member(second, "slow")
        b = Member(first, "b", ["a"])
        a = Member(first, "a", [])
        eventually(lambda: first.status("cars") and first.status("slow"))
        started(a)
        for i in range(12):
            a.send("b", i, i, type="bus" if i % 3 else "car")
            b.expect("message")
            b.poll()
        a.post("leave")
        equal(cars.expect("departure")["departure"]["remote-name"], "a")
        equal(cars.messages(), [0, 3, 6, 9])
        cars.refused(403, "only listens", "send-message", timestamp=1)
        eventually(lambda: not second.status("slow"))
        contains(slow.expect("stop-simulation")["reason"], "fell 8 calls behind")
        equal(slow.messages(), list(range(8)))


def test_a_stop_spreads_unless_one_goes_on(rig: Rig) -> None:
    for first, second, third in layouts(rig):
        a, b, c = Member(first, "a", []), Member(second, "b", ["a"]), Member(third, "c", ["b"], on_loss="continue")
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
        gone = {call["departure"]["remote-name"]: call["departure"] for call in watcher.calls if "departure" in call}
        return len(gone) >= 2 and gone

    equal({name: gone["cause"] for name, gone in eventually(departures).items()}, {"silent": "lost", "dead": "lost"})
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
    equal((point.requests[0][0], point.requests[0][1]["Disis-Key"]), ("/calls/start-simulation", b.key["Disis-Key"]))
    b.refused(409, "end-point-address", "poll", after=0)


def test_gateways_start_in_any_order(rig: Rig) -> None:
    for order in "cab", "bca":
        places = {name: launch.reserve(rig.stack) for name in order}
        gateways: dict[str, Gateway] = {}
        for name, (listener, url) in places.items():
            for gateway in gateways.values():
                gateway.refuses(503, "not ready", "/connect", {"remote-name": "x", "surrounding-simulators": []})
            settings = {"name": name, "neighbours": {other: places[other][1] for other in ("ac" if name == "b" else "b")}}
            gateways[name] = rig.adopt(url, launch.start_gateway(rig.stack, BUILD, listener, rig.folder, settings, stderr=rig.errors))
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
    names, turns, end = [f"s{seed}-{schedule}-{i}" for i in range(5)], random.Random(schedule), time.monotonic() + 60
    members = [Member(turns.choice(gateways), name, [other for other in names if other != name], lookahead=1) for name in names]
    started(*members)
    draws = [random.Random(5 * seed + i) for i in range(5)]
    pending: list[list[tuple[float, int]]] = [[(i % 2, i)] for i in range(5)]
    history: list[list[tuple[float, int]]] = [[] for _ in names]
    while playing := [i for i in range(5) if members[i].calls[-1]["safe-time"] < FOREVER or pending[i]]:
        assert time.monotonic() < end
        i = turns.choice(playing)
        member = members[i]
        pending[i] += [(call["timestamp"], call["message"]) for call in member.poll(0.002) if "message" in call]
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
