"""Whole sheets a second through `nullcline serve` on loopback, from 50 clients at once.

The target is 100 a second on two cores with no errors, also while another client sends oversized answers.
The clients share the machine with the server. No exercise is sent twice, and every mark is checked.
"""

import argparse
import http.client
import itertools
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any

from nullcline.generator import generate
from nullcline.grader import grade
from nullcline.grader.key import key_sheet

CLIENTS = 50
TARGET = 100
FAMILIES = ("competition", "predator-prey", "logistic-prey", "mutualism")
WARM_UP = 50
TIMEOUT_SECONDS = 60
# A request's body, and the score that it must get.
Sheet = tuple[bytes, float]


@dataclass(frozen=True)
class Round:
    sheets: int
    seconds: float
    median_ms: float
    p99_ms: float
    errors: int
    oversized: int

    def __str__(self) -> str:
        beside = f"beside {self.oversized} oversized answers" if self.oversized else "alone"
        return (
            f"{self.sheets} sheets {beside}: {self.sheets / self.seconds:.0f} a second, median "
            f"{self.median_ms:.0f} ms, 99th percentile {self.p99_ms:.0f} ms, {self.errors} errors"
        )


def make_sheets(count: int) -> list[Sheet]:
    """Every second sheet has a wrong entry in its last matrix."""
    sheets = []
    for index, exercise in enumerate(generate(FAMILIES, count, seed="server benchmark")):
        text, score = key_sheet(exercise), 1.0
        if index % 2:
            text = " + 1]]".join(text.rsplit("]]", 1))
            score = grade(exercise, text).score
        sheets.append((json.dumps({"exercise": exercise.code, "answer": text}).encode(), score))
    return sheets


@contextmanager
def running_server() -> Iterator[int]:
    """Yields its port. The rate limit is raised, since all the clients share one address and never pause."""
    command = [sys.executable, "-m", "nullcline.app", "serve", "--port", "0", "--rate-limit", "100000"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NULLCLINE_")}
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=folder, env=environment) as server,
    ):
        try:
            address = re.search(r"127\.0\.0\.1:(\d+)", server.stdout.readline() if server.stdout else "")
            if not address:
                raise SystemExit("The server did not start.")
            yield int(address[1])
        finally:
            server.terminate()


def connect(port: int) -> "closing[http.client.HTTPConnection]":
    return closing(http.client.HTTPConnection("127.0.0.1", port, timeout=TIMEOUT_SECONDS))


def post(connection: http.client.HTTPConnection, body: bytes) -> tuple[int, dict[str, Any]]:
    try:
        connection.request("POST", "/api/v1/grade", body, {"Content-Type": "application/json"})
        response = connection.getresponse()
        return response.status, json.load(response)
    except (OSError, ValueError, http.client.HTTPException):
        connection.close()
        return 0, {}


def send_sheets(port: int, sheets: list[Sheet]) -> list[tuple[float, bool]]:
    """Each request's seconds, and whether its mark was right."""
    timings = []
    with connect(port) as connection:
        for body, score in sheets:
            began = time.perf_counter()
            status, reply = post(connection, body)
            timings.append(
                (time.perf_counter() - began, status == 200 and abs(reply["score"] - score) < 1e-6)
            )
    return timings


def send_oversized(port: int, code: str, done: threading.Event) -> list[bool]:
    """Answers past the limit on a body, and past the reader's limits. Whether each was turned down."""
    answers = ["1" * 2**20, "(1, 2), " * 7000, "(9^9^9^9, 0)", "(" * 5000, "((x + y + 1)^999, 0)"]
    bodies = [json.dumps({"exercise": code, "answer": {"fixed_points": text}}).encode() for text in answers]
    outcomes = []
    with connect(port) as connection:
        for body in itertools.cycle(bodies):
            status, reply = post(connection, body)
            outcomes.append(status == 413 or (status == 200 and reply["parts"][0]["status"] == "unreadable"))
            if done.is_set():
                break
    return outcomes


def run_round(port: int, sheets: list[Sheet], *, disturbed: bool) -> Round:
    done = threading.Event()
    code = json.loads(sheets[0][0])["exercise"]
    with ThreadPoolExecutor(CLIENTS + 1) as clients:
        nuisance = clients.submit(send_oversized, port, code, done) if disturbed else None
        began = time.perf_counter()
        try:
            shares = clients.map(lambda index: send_sheets(port, sheets[index::CLIENTS]), range(CLIENTS))
            timings = list(itertools.chain.from_iterable(shares))
            seconds = time.perf_counter() - began
        finally:
            done.set()
        turned_down = nuisance.result() if nuisance else []
    percentiles = statistics.quantiles([1000 * wait for wait, _ in timings], n=100, method="inclusive")
    errors = sum(not right for _, right in timings) + turned_down.count(False)
    return Round(len(timings), seconds, percentiles[49], percentiles[98], errors, len(turned_down))


def measure(sheets: int) -> list[Round]:
    made = make_sheets(WARM_UP + 2 * sheets)
    with running_server() as port:
        run_round(port, made[:WARM_UP], disturbed=False)
        return [
            run_round(port, made[WARM_UP : WARM_UP + sheets], disturbed=False),
            run_round(port, made[WARM_UP + sheets :], disturbed=True),
        ]


def main(sheets: int = 1000) -> None:
    rounds = measure(sheets)
    print(f"{CLIENTS} clients, {os.cpu_count()} cores", *rounds, sep="\n")
    met = all(one.sheets / one.seconds >= TARGET and not one.errors for one in rounds)
    print(f"Target of {TARGET} a second with no errors: {'met' if met else 'MISSED'}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sheets", type=int, default=1000, help="sheets in each round")
    main(parser.parse_args().sheets)
