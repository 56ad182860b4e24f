"""Real gateways on loopback, and a client that holds every exchange to the OpenAPI file."""

import fcntl
import http.client
import importlib
import json
import os
import signal
import ssl
import subprocess
import sys
import time
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any, Callable, Iterator
from urllib.parse import urlsplit

import launch

SOURCE = Path(__file__).resolve().parent.parent.parent
BUILD = Path(os.environ["DOHS_BUILD"])
JSONSCHEMA = importlib.import_module("jsonschema")
SPEC = importlib.import_module("yaml").safe_load((SOURCE / "src/interop/gateway/openapi.yaml").read_text())
FOREVER = sys.float_info.max
LIMIT = 120  # seconds; it is there to end a hang
SHORT = 3  # a gateway's time-out, where a test waits for one
LONG = 600  # and elsewhere
ON_ANY_ROUTE = {400, 401, 403, 405, 413, 415, 503}
Json = Any


class Skip(Exception):
    pass


def equal(actual: object, expected: object) -> None:
    assert actual == expected, f"expected {expected!r}, got {actual!r}"


def contains(text: str, *parts: str) -> None:
    assert all(part in text for part in parts), f"expected {parts!r} in {text!r}"


def eventually(probe: Callable[[], Any]) -> Any:
    end = time.monotonic() + LIMIT
    while not (result := probe()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.02)
    return result


def resolve(node: Json) -> Json:
    return (
        SPEC["components"][node["$ref"].split("/")[2]][node["$ref"].split("/")[3]] if "$ref" in node else node
    )


@cache
def validator(schema: str) -> Any:
    whole = {**json.loads(schema), "components": SPEC["components"]}
    return JSONSCHEMA.Draft202012Validator(whole)


def body_schema(part: Json) -> Json:
    return resolve(part)["content"]["application/json"]["schema"]


def conform(value: Json, part: Json) -> None:
    validator(json.dumps(body_schema(part))).validate(value)


class Gateway:
    def __init__(self, url: str, process: "subprocess.Popen[str]", tls: ssl.SSLContext | None = None) -> None:
        self.url, self.process = url, process
        self.headers = {"Content-Type": "application/json"}
        place = urlsplit(url).netloc
        self.connection = (
            http.client.HTTPSConnection(place, timeout=LIMIT, context=tls)
            if tls
            else http.client.HTTPConnection(place, timeout=LIMIT)
        )

    def exchange(self, method: str, path: str, body: Json, headers: dict[str, str]) -> tuple[int, Json]:
        data = json.dumps(body).encode() if isinstance(body, (dict, list)) else body
        self.connection.request(method, path, data, {**self.headers, **headers})
        response = self.connection.getresponse()
        equal(response.headers["Content-Type"], "application/json")
        return response.status, json.load(response)

    def request(
        self, path: str, body: Json = None, headers: dict[str, str] = {}, method: str | None = None
    ) -> tuple[int, Json]:
        method = method or ("GET" if body is None else "POST")
        status, answer = self.exchange(method, path, body, headers)
        operation = SPEC["paths"].get(path, {}).get(method.lower())
        responses = operation["responses"] if operation else {}
        assert str(status) in responses or status in ON_ANY_ROUTE or path not in SPEC["paths"], (path, status)
        conform(answer, responses.get(str(status), SPEC["components"]["responses"]["Refused"]))
        if status == 200 and isinstance(body, dict):
            conform(body, operation["requestBody"])
        return status, answer

    def accepts(self, path: str, body: Json = None, headers: dict[str, str] = {}) -> Json:
        status, answer = self.request(path, body, headers)
        assert status == 200, (path, body, status, answer)
        return answer

    def refuses(
        self,
        status: int,
        reason: str,
        path: str,
        body: Json = None,
        headers: dict[str, str] = {},
        method: str | None = None,
    ) -> str:
        actual, answer = self.request(path, body, headers, method)
        assert actual == status, (path, actual, answer)
        contains(answer["reason"], reason)
        return str(answer["reason"])

    def status(self, name: str) -> Json:
        whole = self.accepts("/status")
        return next(
            (one for one in whole["simulators"] + whole["observers"] if one["remote-name"] == name), None
        )

    def call_from(self, address: str) -> None:
        self.connection.close()
        setattr(self.connection, "source_address", (address, 0))

    def await_ready(self) -> None:
        eventually(lambda: self.accepts("/status")["ready"])


def hyphenated(fields: dict[str, Json]) -> dict[str, Json]:
    return {name.replace("_", "-"): value for name, value in fields.items()}


class Member:
    """A simulator, or with no surrounding list an observer."""

    def __init__(
        self, gateway: Gateway, name: str, surrounding: list[str] | None = None, **fields: Json
    ) -> None:
        self.gateway, self.name = gateway, name
        self.calls: list[Json] = []
        self.seen = 0
        body = hyphenated({"remote-name": name, **fields})
        if surrounding is not None:
            body["surrounding-simulators"] = surrounding
        self.key = {
            "Disis-Key": gateway.accepts("/register-observer" if surrounding is None else "/connect", body)[
                "key"
            ]
        }

    def body(self, route: str, fields: dict[str, Json]) -> Json:
        return hyphenated({"from" if route == "send-message" else "remote-name": self.name, **fields})

    def post(self, route: str, **fields: Json) -> Json:
        return self.gateway.accepts("/" + route, self.body(route, fields), self.key)

    def refused(self, status: int, reason: str, route: str, /, **fields: Json) -> None:
        self.gateway.refuses(status, reason, "/" + route, self.body(route, fields), self.key)

    def send(self, to: str, timestamp: float, message: Json, **fields: Json) -> Json:
        return self.post("send-message", to=to, timestamp=timestamp, message=message, **fields)

    def promise(self, timestamp: float) -> None:
        self.post("send-message", timestamp=timestamp)

    def rest(self, timestamp: float, next_event: float | None) -> None:
        self.post(
            "update-simulation-timestamp",
            timestamp=timestamp,
            next_timestamp=next_event,
            handled=len(self.calls),
        )

    def poll(self, wait: float = 0) -> list[Json]:
        calls: list[Json] = self.post("poll", after=len(self.calls), wait=wait)["calls"]
        self.calls += calls
        equal([call["call-number"] for call in self.calls], list(range(1, len(self.calls) + 1)))
        return calls

    def expect(self, wanted: str | Callable[[Json], object]) -> Json:
        """The next call with this name or field, or that passes this test."""
        end = time.monotonic() + LIMIT
        while time.monotonic() < end:
            while self.seen < len(self.calls):
                call, self.seen = self.calls[self.seen], self.seen + 1
                if wanted(call) if callable(wanted) else wanted in call or call["call"] == wanted:
                    return call
            self.poll(0.2)
        raise AssertionError(f"{self.name} never got {wanted}, only {self.calls}")

    def messages(self) -> list[Json]:
        return [call["message"] for call in self.calls if "message" in call]


def started(*members: Member) -> None:
    for member in members:
        member.expect("start-simulation")


class Rig:
    """What one test starts. Every process writes its errors to one log."""

    def __init__(self, stack: ExitStack, folder: Path) -> None:
        self.stack, self.folder = stack, folder
        self.gateways: list["subprocess.Popen[str]"] = []
        self.errors = stack.enter_context((folder / "log").open("a"))

    def log(self) -> str:
        return (self.folder / "log").read_text(errors="replace")

    def start(self, *command: object, **options: Any) -> "subprocess.Popen[str]":
        return launch.start(
            self.stack, *command, **{"stderr": self.errors, "stdin": subprocess.DEVNULL, **options}
        )

    def run(self, *command: object, **options: Any) -> tuple[int, str, str]:
        return finish(self.start(*command, stderr=subprocess.PIPE, **options))

    def adopt(self, url: str, process: "subprocess.Popen[str]", tls: ssl.SSLContext | None = None) -> Gateway:
        gateway = Gateway(url, process, tls)
        self.stack.callback(gateway.connection.close)
        self.gateways.append(process)
        self.stack.callback(self.shut_down, process)
        return gateway

    def shut_down(self, gateway: "subprocess.Popen[str]") -> None:
        """All are told at once, since each lingers. A sanitizer's finding shows in the status."""
        for process in self.gateways:
            process.terminate()
        assert gateway.wait(LIMIT) in (0, -signal.SIGKILL), gateway.returncode

    def gateway(self, *words: object, tls: ssl.SSLContext | None = None, **options: Any) -> Gateway:
        usual = "--listen", "127.0.0.1:0", "--timeout", LONG
        process = self.start(BUILD / "dohs-gateway", *usual, *words, **options)
        assert process.stdout
        return self.adopt(process.stdout.readline().split()[-1], process, tls)

    def network(self, links: str, relay: Callable[[str], str] = str, **settings: Json) -> list[Gateway]:
        """From links such as "ab bc", the gateways in the order of their names, once all are ready."""
        places = {name: launch.reserve(self.stack) for name in sorted(set(links) - {" "})}
        gateways = []
        for name, (listener, url) in places.items():
            others = [link.replace(name, "") for link in links.split() if name in link and len(link) == 2]
            whole = {
                "name": name,
                "neighbours": {other: relay(places[other][1]) for other in others},
                "timeout": LONG,
                **settings,
            }
            gateways.append(
                self.adopt(
                    url,
                    launch.start_gateway(self.stack, BUILD, listener, self.folder, whole, stderr=self.errors),
                )
            )
        for gateway in gateways:
            gateway.await_ready()
        return gateways

    def layouts(self, **settings: Json) -> Iterator[list[Gateway]]:
        yield self.network("a", **settings) * 3
        yield self.network("ab bc", **settings)

    def model(self, source: str) -> Path:
        """Compiled by the first case that wants it, beside the folders of all."""
        library = self.folder.parent / Path(source).with_suffix(".so").name
        flags = "-shared", "-fPIC", f"-I{SOURCE}/include", *os.environ.get("DOHS_SANITIZER_FLAGS", "").split()
        with library.with_suffix(".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not library.exists():
                equal(self.run("cc", *flags, SOURCE / source, "-o", library), (0, "", ""))
        return library


def make_certificate(rig: Rig) -> tuple[Path, Path]:
    certificate, key = rig.folder / "certificate.pem", rig.folder / "key.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test".split()
    command += "-addext", "subjectAltName=IP:127.0.0.1"
    equal(rig.run(*command, "-keyout", key, "-out", certificate)[0], 0)
    return certificate, key


def finish(process: "subprocess.Popen[str]") -> tuple[int, str, str]:
    out, err = process.communicate(timeout=LIMIT)
    return process.returncode, out, err


def kill(process: "subprocess.Popen[str]") -> None:
    process.kill()
    process.wait()


def need_mpi() -> list[object]:
    if os.environ["DOHS_SANITIZER"] == "thread":
        raise Skip("MPI does not run under TSan")
    return [os.environ["MPIEXEC"], "-n", 2]
