"""Usage: python3 observer.py GATEWAY

Counts the cars that leave the crossroad by each side, until all three simulators have gone.
"""
import sys

from disis import Gateway

gateway, me = Gateway(sys.argv[1]), {"remote-name": "observer"}
gateway.post("register-observer", {**me, "title": "Counts cars", "observables": ["car"]})
print("observing", flush=True)
counts, taken, departures = [0, 0, 0, 0], 0, 0
while departures < 3:
    for call in gateway.post("poll", {**me, "after": taken})["calls"]:
        if call["call"] == "stop-simulation":
            raise SystemExit(f"observer: {call['reason']}")
        taken += 1
        departures += "departure" in call
        if call.get("from") == "crossroad":
            counts[call["message"]["to"]] += 1
gateway.post("leave", me)
print("The observer saw {} cars leave to the north, {} east, {} south and {} west.".format(*counts))
