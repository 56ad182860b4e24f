"""Order, null messages and full queues. Most run on one gateway, and across three in a row."""

import time

from rig import FOREVER, SHORT, Json, Member, Rig, contains, equal, eventually, started


def test_a_start_waits_for_those_named(rig: Rig) -> None:
    for first, second, third in rig.layouts():
        a, b = Member(first, "a", ["b"], recipients=["c"]), Member(second, "b", [])
        started(b)
        eventually(lambda: (third.status("a") or {}).get("waits-for") == ["c"])
        equal(a.poll(), [])
        started(Member(third, "c", ["a"]), a)
        a.rest(0, 3)
        eventually(lambda: third.status("a")["waits-for"] == ["b"] and third.status("a")["started"])


def test_a_departure_waits_for_the_start(rig: Rig) -> None:
    for first, second, third in rig.layouts():
        sink = Member(first, "sink", ["early", "late"])
        early = Member(third, "early", [], recipients=["sink"])
        started(early)
        early.send("sink", 1, "one")
        early.post("leave")
        eventually(lambda: first.status("sink")["waits-for"] == ["late"] and not first.status("early"))
        equal(sink.poll(), [])
        Member(second, "late", [], lookahead=2)
        sink.expect("message")
        equal(
            [(call["call"], "departure" in call) for call in sink.calls[:2]],
            [("start-simulation", False), ("process-message", True)],
        )
    contains(rig.log(), "'sink' has connected to 'a', and waits for 'early', 'late'")


def test_null_messages_do_not_pile_up(rig: Rig) -> None:
    gateway = rig.gateway()
    a, b = Member(gateway, "a", []), Member(gateway, "b", ["a"])
    started(a, b)
    for timestamp in 1, 2, 3:
        a.promise(timestamp)
        equal([call["safe-time"] for call in b.post("poll", after=1)["calls"]], [1])
    b.poll()
    equal([call["safe-time"] for call in b.poll()], [3])


def test_ties_go_by_name_and_then_by_order_of_sending(rig: Rig) -> None:
    for first, second, third in rig.layouts():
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
    equal(b.poll()[: len(lost)], lost)
    equal(b.messages(), ["one", "two"])


def test_a_repeated_update_that_comes_late_changes_nothing(rig: Rig) -> None:
    gateway = rig.gateway()
    a, b = Member(gateway, "a", ["b"]), Member(gateway, "b", ["a"])
    started(a, b)
    for member in a, b:
        member.rest(0, 5)
    for member in a, b:
        member.expect(lambda call: call["safe-time"] == 5)
    a.rest(0, 5)
    a.post("update-simulation-timestamp", timestamp=0, next_timestamp=5, handled=1)
    b.rest(0, 5)
    equal(a.expect("stop-simulation")["cause"], "deadlock")


def test_null_messages_are_asked_for_along_a_chain(rig: Rig) -> None:
    for first, second, third in rig.layouts():
        a, b = Member(first, "a", []), Member(second, "b", ["a"], lookahead=1)
        started(a, b)
        b.rest(0, None)
        eventually(
            lambda: first.status("b") and first.status("b")["started"] and not first.status("b")["waits-for"]
        )
        c = Member(third, "c", ["b"])
        started(c)
        c.rest(0, 10)
        request = a.expect(lambda call: call["call"] == "null-message-request" and call["timestamp"] == 10)
        equal(request["from"], "c")
        a.promise(20)
        c.expect(lambda call: call["safe-time"] == 21)


def test_a_cycle_with_no_lookahead_advances_or_is_reported(rig: Rig) -> None:
    for first, _, third in rig.layouts():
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
    for gateways in rig.layouts():
        ring = [
            Member(gateway, f"s{i}", [f"s{(i + 1) % 3}"], lookahead=1e-9)
            for i, gateway in enumerate(gateways)
        ]
        started(*ring)
        for member in ring:
            member.rest(0, None)
        for member in ring:
            member.expect(lambda call: call["safe-time"] == FOREVER)
        member.rest(0, None)
        equal(member.expect("stop-simulation")["cause"], "finished")


def test_a_full_queue_pushes_back_and_drops_nothing(rig: Rig) -> None:
    for first, _, third in rig.layouts(queue=3):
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
    for first, second, third in rig.layouts(queue=2):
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


def test_a_slow_observer_may_take_longer_than_the_time_out_over_its_last_calls(rig: Rig) -> None:
    gateway = rig.gateway("--queue", 1, "--timeout", SHORT)
    slow = Member(gateway, "slow")
    for i in range(5):
        a, b = Member(gateway, f"a{i}", []), Member(gateway, f"b{i}", [f"a{i}"])
        started(a)
        a.send(b.name, 0, i)
        slow.post("poll", after=0)
    for after in range(1, 5):
        time.sleep(0.3 * SHORT)
        calls = slow.post("poll", after=after)["calls"]
    equal([call["reason"] for call in calls], ["'slow' fell 4 calls behind"])
