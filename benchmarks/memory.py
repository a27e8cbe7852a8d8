"""The resident memory of one `nullcline hook` over 100,000 requests, no two of them alike.

usage: python benchmarks/memory.py [REQUESTS]
"""

import json
import subprocess
import sys

REQUESTS = 100_000
READINGS = 10


def request(number: int) -> str:
    """A new system each time. The answer has right parts, a wrong one and an unreadable one."""
    a, b = 2 + number % 311, 2 + number // 311
    equations = [f"x' = {a}x - xy", f"y' = xy - {b}y"]
    sheet = (
        f"Fixed points: (0,0), ({b},{a})\nJ = [[{a} - y, -x], [y, x - {b}]]\n"
        f"At ({b},{a}): eigenvalues ±sqrt({a * b}), center\nAt (0,0): eigenvalues {a}, word{number}"
    )
    return json.dumps({"id": number, "exercise": {"equations": equations}, "answer": sheet}) + "\n"


def megabytes(process: int) -> float:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process)])) / 1024


def main(requests: int = REQUESTS) -> None:
    command = [sys.executable, "-m", "nullcline.app", "hook"]
    print(f"{'requests':>9} {'MB':>7}")
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as hook:
        assert hook.stdin is not None
        assert hook.stdout is not None
        for number in range(1, requests + 1):
            hook.stdin.write(request(number))
            hook.stdin.flush()
            if not 0 < json.loads(hook.stdout.readline()).get("score", 0) < 1:
                raise SystemExit(f"Request {number} was not marked as partly right.")
            if number % (requests // READINGS) == 0:
                print(f"{number:9} {megabytes(hook.pid):7.1f}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
