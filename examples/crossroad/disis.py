"""A connection to a gateway."""
import http.client
import json
import time
from typing import Any
from urllib.parse import urlsplit


class Gateway:
    def __init__(self, url: str) -> None:
        self.connection = http.client.HTTPConnection(urlsplit(url).netloc)
        self.key = ""

    def post(self, route: str, body: dict[str, Any]) -> Any:
        while True:
            headers = {"Content-Type": "application/json", "Disis-Key": self.key}
            self.connection.request("POST", "/" + route, json.dumps(body).encode(), headers)
            response = self.connection.getresponse()
            answer = json.load(response)
            if response.status == 200:
                self.key = answer.get("key", self.key)
                return answer
            if response.status not in (429, 503):  # a full queue, or a gateway that is not ready
                raise SystemExit(f"/{route}: {answer['reason']}")
            time.sleep(0.02)
