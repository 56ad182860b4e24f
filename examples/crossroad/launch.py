"""Starts the processes of the crossroad, and ends them with the ExitStack that it is given."""
import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent


def start(stack: ExitStack, *command: object, **options: Any) -> "subprocess.Popen[str]":
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE, text=True, **options)
    stack.enter_context(process)
    stack.callback(process.terminate)
    return process


def reserve(stack: ExitStack) -> tuple[socket.socket, str]:
    """A free port and its URL, which a neighbour must know before the gateway starts."""
    listener = stack.enter_context(socket.socket())
    listener.bind(("127.0.0.1", 0))
    return listener, f"http://127.0.0.1:{listener.getsockname()[1]}"


def start_gateway(stack: ExitStack, programs: Path, listener: socket.socket, folder: Path,
                  settings: dict[str, Any], **options: Any) -> "subprocess.Popen[str]":
    file = folder / f"{settings['name']}.json"
    file.write_text(json.dumps(settings))
    gateway = start(stack, programs / "dohs-gateway", "--config", file, "--listen-fd", listener.fileno(),
                    pass_fds=[listener.fileno()], **options)
    listener.close()
    await_line(gateway)
    return gateway


def await_line(process: "subprocess.Popen[str]") -> None:
    if not process.stdout or not process.stdout.readline():
        raise SystemExit(f"{process.args!r} did not start")


def simulate(stack: ExitStack, model: list[object], junction_url: str, traffic_url: str, seed: int,
             until: int, **options: Any) -> list[str]:
    """What each program prints: the traffic, the crossroad, the observer. The model is a command."""
    observer = start(stack, sys.executable, "-B", HERE / "observer.py", junction_url, **options)
    await_line(observer)
    processes = [
        start(stack, "node", HERE / "east_west.js", traffic_url, seed, until, **options),
        start(stack, sys.executable, "-B", HERE / "north_south.py", traffic_url, seed, until, **options),
        start(stack, *model, "--until", until, "--join", junction_url, "--name", "crossroad",
              "--payload", "json", **options),
        observer]
    # One that fails before it connects would leave the others waiting for it.
    while True:
        statuses = [process.poll() for process in processes]
        if any(statuses):
            raise SystemExit(f"a program of the crossroad failed; the statuses are {statuses}")
        if None not in statuses:
            return [process.communicate()[0] for process in processes]
        time.sleep(0.01)
