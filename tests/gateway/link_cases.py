"""A gateway whose neighbours are played by the test, which so chooses the order of what they say."""

import time
from typing import Callable

from doubles import EndPoint
from rig import LIMIT, Gateway, Json, Member, Rig, equal, eventually


class Neighbour(EndPoint):
    def __init__(self, rig: Rig, name: str, answer: Callable[[Json], int] = lambda post: 200) -> None:
        super().__init__(rig, answer)
        self.name, self.option = name, f"--neighbour={name}={self.url}"

    def post(self, gateway: Gateway, first: int, items: list[Json]) -> None:
        proof = eventually(lambda: self.requests)[0][2]["secret"]
        body = {"protocol": 1, "from": self.name, "to": "gateway", "secret": "s", "proof": proof}
        equal(gateway.exchange("POST", "/peer", {**body, "first": first, "items": items}, {}), (200, {}))

    def greet(self, gateway: Gateway) -> None:
        self.post(gateway, 0, [{"kind": "hello", "name": self.name, "neighbours": ["gateway"]}])

    def items(self) -> list[Json]:
        return [item for _, _, post in list(self.requests) for item in post["items"]]


def arrival(number: int) -> Json:
    """Of a simulator at the gateway whose name comes first."""
    lists: Json = {"surrounding": [], "recipients": [], "channels": [], "sent": []}
    texts = {"name": f"s{number}", "title": "", "description": ""}
    times = {"lookahead": 0, "standing": [0, 0, 0, 0, 0, False, False]}
    return {"kind": "member", "id": 64 * number, **texts, **times, **lists}


def departure(number: int) -> Json:
    return {"kind": "member", "id": 64 * number, "cause": "left", "reason": f"s{number} left"}


def test_a_batch_is_taken_once_however_many_come_and_go_in_it(rig: Rig) -> None:
    b = Neighbour(rig, "b")
    gateway = rig.gateway(b.option)
    b.greet(gateway)
    items = [item(number) for number in range(1, 2201) for item in (arrival, departure)]
    b.post(gateway, 1, items[:2])
    b.post(gateway, 1, [*items, arrival(9999)])
    b.post(gateway, 1, items[:1])
    equal([one["remote-name"] for one in gateway.accepts("/status")["simulators"]], ["s9999"])
    equal(rig.log().count("'s1' has connected"), 1)


def test_a_gateway_that_is_lost_before_the_network_is_whole_is_named(rig: Rig) -> None:
    answers = [200]
    b, c = Neighbour(rig, "b", lambda post: answers[-1]), Neighbour(rig, "c")
    gateway = rig.gateway(b.option, c.option)
    b.greet(gateway)
    eventually(lambda: gateway.accepts("/status")["gateways"]["b"]["state"] == "up")
    answers.append(410)
    c.post(gateway, 0, [{"kind": "hello", "name": "d", "neighbours": ["c"]}])  # which is passed on to b
    eventually(lambda: "'b' is lost" in rig.log())
    c.post(gateway, 1, [{"kind": "hello", "name": "c", "neighbours": ["gateway", "d"]}])
    gateway.await_ready()
    equal(gateway.accepts("/status")["gateways"]["b"]["state"], "lost")
    eventually(lambda: {"kind": "loss", "name": "b"} in c.items())


def test_a_neighbour_that_is_some_other_server_is_named(rig: Rig) -> None:
    gateway = rig.gateway(Neighbour(rig, "b", lambda post: 204).option)
    eventually(lambda: gateway.accepts("/status")["gateways"]["b"].get("reason") == "HTTP status 204")


def test_a_gateway_that_is_shut_down_repeats_its_last_post(rig: Rig) -> None:
    b = Neighbour(rig, "b", lambda post: 500 if "shut down" in str(post) else 200)
    gateway = rig.gateway(b.option)
    b.greet(gateway)
    gateway.await_ready()
    Member(gateway, "a", [], end_point_address=EndPoint(rig).url)
    start = time.monotonic()
    gateway.process.terminate()
    equal(gateway.process.wait(LIMIT), 0)
    assert time.monotonic() - start >= 1, "it gave up before its second was over"
    eventually(lambda: "shut down" in str(b.items()))
