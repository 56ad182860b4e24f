"""dohs-run --controller rest, and the case study."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import launch
from doubles import relay
from rig import (
    BUILD,
    SHORT,
    SOURCE,
    Member,
    Rig,
    contains,
    equal,
    eventually,
    finish,
    kill,
    need_mpi,
    started,
)

DOHS_RUN, CROSSROAD, UNTIL = BUILD / "dohs-run", SOURCE / "examples/crossroad", 100
BOTH_WAYS = ("a", "b"), ("b", "a")
JUNCTIONS = "junction=lights", "junction=roundabout"


def join(rig: Rig, url: str, name: str, peer: str, model: Path, *words: object) -> "subprocess.Popen[str]":
    return rig.start(
        DOHS_RUN,
        "--controller",
        "rest",
        "--join",
        url,
        "--name",
        name,
        "--peers",
        f"in={peer},out={peer}",
        model,
        *words,
        stderr=subprocess.PIPE,
    )


def check_crossroad(rig: Rig, single: Path, model: list[object], urls: list[str], seed: int) -> None:
    junction = JUNCTIONS[seed % 2]
    status, expected, _ = rig.run(DOHS_RUN, single, junction, f"traffic={seed}", "--until", UNTIL)
    *results, observed = launch.simulate(
        rig.stack, [*model, junction], urls[0], urls[-1], seed, UNTIL, stderr=rig.errors
    )
    equal((status, "".join(results)), (0, expected))
    arrived = sum(map(int, re.findall(r"(\d+) arrived", expected)))
    assert arrived > 20
    equal(sum(map(int, re.findall(r"\d+", observed))), arrived)


def check_crossroad_through_relays(rig: Rig, links: str) -> None:
    single, crossroad = rig.model("examples/crossroad/single.c"), rig.model("examples/crossroad/crossroad.c")
    for seed in range(int(os.environ.get("CROSSROAD_SEEDS", 2))):
        with ExitStack() as stack:
            part = Rig(stack, rig.folder)
            gateways = part.network(links, lambda url: relay(part, url, seed, loss=0.02))
            urls = [relay(part, gateway.url, seed) for gateway in gateways]
            threads = ["rest,time-warp", "--threads", 2, "--partition", "scatter"]
            nodes = threads if seed % 4 in (1, 2) else ["rest"]
            check_crossroad(part, single, [DOHS_RUN, "--controller", *nodes, crossroad], urls, seed)


def test_the_crossroad_is_the_same_on_one_gateway_and_alone(rig: Rig) -> None:
    check_crossroad_through_relays(rig, "a")


def test_the_crossroad_is_the_same_on_two_gateways_and_alone(rig: Rig) -> None:
    check_crossroad_through_relays(rig, "ab")


def test_the_crossroad_is_the_same_on_two_ranks(rig: Rig) -> None:
    model = [*need_mpi(), DOHS_RUN, "--controller", "rest", rig.model("examples/crossroad/crossroad.c")]
    check_crossroad(rig, rig.model("examples/crossroad/single.c"), model, [rig.gateway().url], 7)


def test_a_large_message_reaches_every_rank(rig: Rig) -> None:
    """The kernel compares the ranks' bytes before the model can refuse their size."""
    mpi, burst, gateway = need_mpi(), rig.model("tests/gateway/burst.c"), rig.gateway()
    rest = "--controller", "rest", "--join", gateway.url, "--name", "model", "--peers", "in=peer,out=peer"
    model = rig.start(*mpi, DOHS_RUN, *rest, burst, stderr=subprocess.PIPE)
    peer = Member(gateway, "peer", ["model"], lookahead=0.75)
    started(peer)
    peer.send("model", 0.75, (bytes(range(250)) * 500).hex())
    peer.post("leave")
    status, _, errors = finish(model)
    contains(errors, "125000")
    equal(status, 1)


def test_one_command_runs_the_crossroad(rig: Rig) -> None:
    command = sys.executable, "-B", CROSSROAD / "simulate", "--programs", BUILD, "--until", 40
    environment = {**os.environ, "XDG_CACHE_HOME": str(rig.folder)}
    status, out, errors = rig.run(*command, env=environment)
    assert status == 0, errors
    contains(out, rig.run(*command, "--gateways", 0, env=environment)[1], "cars set out", "The observer saw")


def test_two_models_survive_full_queues_and_lost_answers(rig: Rig) -> None:
    burst, gateway = rig.model("tests/gateway/burst.c"), rig.gateway("--queue", 4)
    models = [
        join(rig, relay(rig, gateway.url, 1, loss=0.1), name, peer, burst, "size=20", "--delay", 0.5)
        for name, peer in BOTH_WAYS
    ]
    expected = 0
    for number in list(range(20)) * 3:
        expected = (expected * 31 + number) % 2**64
    for model in models:
        equal(finish(model)[:2], (0, f"3.5\tburst\t60 {expected}\n"))


def test_two_models_with_no_delay_report_their_cycle(rig: Rig) -> None:
    burst, gateway = rig.model("tests/gateway/burst.c"), rig.gateway()
    for model in [join(rig, gateway.url, name, peer, burst) for name, peer in BOTH_WAYS]:
        status, _, errors = finish(model)
        equal(status, 1)
        contains(errors, "deadlock", "no lookahead cannot pass time 1")


def test_a_model_has_bytes_as_hex_and_leaves_when_it_stops(rig: Rig) -> None:
    gateway = rig.gateway()
    model = join(
        rig, gateway.url, "model", "peer:number", rig.model("tests/gateway/burst.c"), "size=2", "stops=2"
    )
    peer = Member(gateway, "peer", ["model"])
    started(peer)
    peer.send("model", 0, (250).to_bytes(8, sys.byteorder).hex().upper(), type="number")
    peer.promise(100)
    equal(peer.expect("departure")["departure"]["cause"], "left")
    equal(
        [(call["timestamp"], call["type"], call["message"]) for call in peer.calls if "message" in call],
        [(tick, "number", i.to_bytes(8, sys.byteorder).hex()) for tick in (1, 2) for i in (0, 1)],
    )
    equal(finish(model)[:2], (0, "2\tburst\t1 250\n"))


def test_a_model_hears_one_that_left_before_its_start(rig: Rig) -> None:
    gateway, burst = rig.gateway(), rig.model("tests/gateway/burst.c")
    report = rig.folder / "report.json"
    model = join(rig, gateway.url, "model", "late", burst, "--peers", "in=early,out=late", "--report", report)
    early = Member(gateway, "early", [], recipients=["model"])
    started(early)
    early.send("model", 0.5, (7).to_bytes(8, sys.byteorder).hex())
    early.post("leave")
    late = Member(gateway, "late", ["model"])
    equal(late.expect("departure")["departure"]["cause"], "left")
    equal(finish(model)[:2], (0, "3\tburst\t1 7\n"))
    contains(report.read_text(), "--controller rest --join")


def test_a_model_that_fails_stops_the_others_with_its_reason(rig: Rig) -> None:
    burst = rig.model("tests/gateway/burst.c")
    cases: list[tuple[list[str], object, str, str]] = [
        ([], "0g", "t", "hexadecimal"),
        ([], "00", "other", "no input port"),
        ([], "00", "t", "8"),
        (["--payload", "json"], 12345678, "t", "at time 1 is not JSON"),
    ]
    for words, message, kind, reason in cases:
        gateway = rig.gateway()
        model = join(rig, gateway.url, "model", "peer:t", burst, *words)
        peer = Member(gateway, "peer", ["model"], lookahead=0.5)
        started(peer)
        peer.send("model", 0.5, message, type=kind)
        gateway.request("/send-message", {"from": "peer", "timestamp": 9}, peer.key)
        status, _, errors = finish(model)
        equal(status, 1)
        contains(errors, reason)
        contains(
            peer.expect("stop-simulation")["reason"],
            "'model' stopped",
            errors.removeprefix("dohs-run: ").strip(),
        )


def test_a_busy_model_tells_its_time_and_hears_of_a_stop(rig: Rig) -> None:
    gateway = rig.gateway()
    model = join(
        rig, gateway.url, "model", "peer", rig.model("tests/gateway/burst.c"), "size=0", "ticks=1e15"
    )
    peer = Member(gateway, "peer", ["model"], lookahead=1e16)
    peer.expect(lambda call: call["safe-time"] > 1)
    peer.post("leave", stop=True, reason="enough")
    status, _, errors = finish(model)
    equal(status, 1)
    contains(errors, "'peer' stopped the simulation: enough")


def test_a_waiting_model_takes_a_signal_and_notices_a_lost_gateway(rig: Rig) -> None:
    burst, gateway = rig.model("tests/gateway/burst.c"), rig.gateway("--timeout", SHORT)
    model = join(rig, gateway.url, "model", "peer", burst)
    peer = Member(gateway, "peer", ["model"], lookahead=0.5)
    peer.expect(lambda call: call["call"] == "null-message-request" and call["timestamp"] == 1)
    model.terminate()
    contains(peer.expect("stop-simulation")["reason"], "interrupted")
    equal(finish(model)[0], -signal.SIGTERM)

    model = join(rig, gateway.url, "model", "absent", burst)
    eventually(lambda: gateway.status("model"))
    kill(gateway.process)
    status, _, errors = finish(model)
    equal(status, 1)
    contains(errors, f"the gateway at {gateway.url} is lost")


def test_a_model_waits_for_a_gateway_that_is_slow_to_answer(rig: Rig) -> None:
    burst, gateway = rig.model("tests/gateway/burst.c"), rig.gateway()
    gateway.process.send_signal(signal.SIGSTOP)
    try:
        model = join(rig, gateway.url, "model", "peer", burst)
        time.sleep(3.5)  # longer than it tries a port where nobody listens
    finally:
        gateway.process.send_signal(signal.SIGCONT)
    peer = Member(gateway, "peer", ["model"])
    started(peer)
    peer.post("leave")
    equal(finish(model)[:2], (0, "3\tburst\t0 0\n"))


def test_a_model_takes_a_signal_before_its_start(rig: Rig) -> None:
    gateway, report = rig.gateway(), rig.folder / "report.json"
    model = join(rig, gateway.url, "model", "absent", rig.model("tests/gateway/burst.c"), "--report", report)
    eventually(lambda: gateway.status("model"))
    model.terminate()
    status, _, errors = finish(model)
    equal(status, -signal.SIGTERM)
    contains(errors, "stopped by SIGTERM")
    contains(report.read_text(), '"finished": false')


def test_a_signal_to_another_rank_stops_a_joined_model(rig: Rig) -> None:
    burst, gateway = rig.model("tests/gateway/burst.c"), rig.gateway()
    note_pid = 'echo $$ >"$0/rank${PMI_RANK:-$OMPI_COMM_WORLD_RANK}"; exec "$@"'
    rest = "--controller", "rest", "--join", gateway.url, "--name", "model", "--peers", "in=peer,out=peer"
    model = rig.start(*need_mpi(), "sh", "-c", note_pid, rig.folder, DOHS_RUN, *rest, burst)
    peer = Member(gateway, "peer", ["model"], lookahead=0.5)
    peer.expect(lambda call: call["call"] == "null-message-request" and call["timestamp"] == 1)
    os.kill(int((rig.folder / "rank1").read_text()), signal.SIGTERM)
    contains(peer.expect("stop-simulation")["reason"], "interrupted")
    equal(finish(model)[0], 128 + signal.SIGTERM)


def test_mistakes_in_joining_are_named(rig: Rig) -> None:
    burst, url = rig.model("tests/gateway/burst.c"), rig.gateway().url
    rest: list[object] = ["--controller", "rest", "--name", "a", "--join", url]
    mistakes: list[tuple[list[object], int, str]] = [
        ([*rest[:4], burst], 2, "needs --join URL"),
        ([*rest[2:], burst], 2, "needs --controller"),
        ([*rest, burst, "--checkpoint", rig.folder / "saved"], 2, "cannot save"),
        ([*rest, rig.model("examples/queue.c")], 2, "no ports"),
        ([*rest, burst, "--replications", 2], 2, "neither a study"),
        ([*rest, burst, "--peers", "inn=b"], 2, "not 'inn=b'"),
        ([*rest, burst, "--payload", "xml"], 2, "hex or json"),
        ([*rest, burst, "--join", "file:///"], 2, "http://"),
        ([*rest, burst, "--name", "a b"], 1, "1 to 64 ASCII"),
    ]
    for words, status, reason in mistakes:
        actual, _, errors = rig.run(DOHS_RUN, *words)
        contains(errors, reason)
        equal(actual, status)


def test_only_a_joined_run_loads_libcurl(rig: Rig) -> None:
    libraries = rig.run(BUILD / "libtool", "--mode=execute", "ldd", DOHS_RUN)[1]
    assert "libjansson" in libraries and "libcurl" not in libraries, libraries


def test_a_hundred_simulators_pass_messages_in_order(rig: Rig) -> None:
    gateway = rig.gateway()
    status, _, errors = rig.run(BUILD / "gateway-load", gateway.url, 100, 3, 4)
    equal((status, errors), (0, ""))
    equal(gateway.accepts("/status")["messages"], 1200)
