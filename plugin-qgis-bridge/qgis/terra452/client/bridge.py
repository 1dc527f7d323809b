"""The engine's process, and its routes."""

from __future__ import annotations

import http.client
import json
import subprocess
import threading
import time
from collections import deque
from contextlib import suppress
from typing import Callable, Protocol
from urllib.parse import urlsplit

from ..package import COMMAND, Json
from ..translation import tr
from . import node
from .errors import Cancelled, Failure, NodeFailure, failure_of

START_TIMEOUT_S = 60
ANSWER_TIMEOUT_S = 300
STOP_TIMEOUT_S = 1
POLL_S = 0.05


class Feedback(Protocol):
    """The part of QgsFeedback that a job uses."""

    def isCanceled(self) -> bool: ...

    def setProgress(self, percent: float) -> None: ...


class _Lost(Failure):
    """The process ended, or does not answer."""


class _Server:
    """One run of `terra452 serve`. It ends when its standard input closes, so it cannot outlive a killed QGIS."""

    def __init__(self, program: str) -> None:
        self.program = program
        self._last_words: deque[str] = deque(maxlen=30)
        self._url = urlsplit("")
        self._has_spoken = threading.Event()
        try:
            self.process = node.start([program, str(COMMAND), "serve", "--port", "0", "--exit-with-parent"])
        except OSError as error:
            raise NodeFailure(node.cannot_run(program, error)) from error
        self._error_reader = threading.Thread(target=self._read_errors, daemon=True)
        self._error_reader.start()
        threading.Thread(target=self._read_output, daemon=True).start()

    def _read_output(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as lines:
            for line in lines:
                # A company's start-up script may print first.
                with suppress(ValueError, KeyError, TypeError):
                    if not self._has_spoken.is_set():
                        self._url = urlsplit(json.loads(line)["url"])
                        self._has_spoken.set()
        self._has_spoken.set()

    def _read_errors(self) -> None:
        assert self.process.stderr is not None
        with self.process.stderr as lines:
            for line in lines:
                self._last_words.append(line.decode(errors="replace").rstrip())

    def _ended(self, headline: str) -> str:
        self.stop()
        self._error_reader.join(STOP_TIMEOUT_S)
        return "\n".join([headline, tr("Exit status {code}.", code=self.process.returncode), *self._last_words])

    def wait_until_ready(self) -> None:
        self._has_spoken.wait(START_TIMEOUT_S)
        if not self._url.port:
            raise NodeFailure(self._ended(tr("The engine did not start with {program}.", program=self.program)))

    def request(self, method: str, route: str, body: Json | None = None) -> Json:
        # http.client knows no proxy, unlike urllib and Qt; and the address is a number, since localhost may be ::1.
        connection = http.client.HTTPConnection("127.0.0.1", self._url.port, timeout=ANSWER_TIMEOUT_S)
        content = None if body is None else json.dumps(body).encode()
        headers = {} if body is None else {"Content-Type": "application/json"}
        try:
            connection.request(method, self._url.path + route, content, headers)
            response = connection.getresponse()
            answer: Json = json.loads(response.read())
        except (OSError, http.client.HTTPException, ValueError) as error:
            headline = tr("The engine stopped before it had answered. Try again: it restarts by itself.")
            raise _Lost(self._ended(headline)) from error
        finally:
            connection.close()
        if response.status >= 400:
            raise failure_of(answer)
        return answer

    def stop(self) -> None:
        assert self.process.stdin is not None
        with suppress(OSError):
            self.process.stdin.close()
        try:
            self.process.wait(STOP_TIMEOUT_S)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


class Bridge:
    """Starts the engine when it is first needed, and again after a crash. Any thread may call it."""

    def __init__(self, chosen_node: Callable[[], str] = node.chosen_node) -> None:
        self._chosen_node = chosen_node
        self._lock = threading.Lock()
        self._server: _Server | None = None
        self._started_for = ""
        self._is_closed = False

    @property
    def process_id(self) -> int | None:
        server = self._server
        return server.process.pid if server is not None and server.process.poll() is None else None

    def _ready(self) -> _Server:
        with self._lock:
            chosen = self._chosen_node()
            server = self._server
            if server is not None and chosen != self._started_for:
                server.stop()
            if not self._is_closed and (server is None or server.process.poll() is not None):
                server = self._server = _Server(node.find_node(chosen))
                self._started_for = chosen
                server.wait_until_ready()
            if self._is_closed or server is None:
                self.close()
                raise Cancelled()
            return server

    def _send(self, route: str, body: Json | None) -> tuple[_Server, Json]:
        """Tries twice, since a process that has just died may still look alive."""
        method = "GET" if body is None else "POST"
        server = self._ready()
        try:
            return server, server.request(method, route, body)
        except _Lost:
            server = self._ready()
            return server, server.request(method, route, body)

    def program(self) -> str:
        return self._ready().program

    def ask(self, route: str, body: Json | None = None) -> Json:
        return self._send(route, body)[1]

    def run_job(self, kind: str, body: Json, feedback: Feedback) -> Json:
        """Follows a job to its end, and gives its result."""
        server, job = self._send(f"jobs/{kind}", body)
        route = f"jobs/{job['id']}"
        while job["status"] in ("queued", "running"):
            time.sleep(POLL_S)
            job = server.request("DELETE" if feedback.isCanceled() else "GET", route)
            if job.get("total"):
                feedback.setProgress(100 * job["done"] / job["total"])
        if job["status"] == "cancelled":
            raise Cancelled()
        if job["status"] == "failed":
            raise failure_of(job["error"])
        result: Json = job["result"]
        return result

    def close(self) -> None:
        """Takes no lock, so that QGIS does not wait for a start that is under way."""
        self._is_closed = True
        if self._server is not None:
            self._server.stop()
