"""Whole commands, against `python -c "import sympy"`. They take turns, so that they meet the same load."""

import compileall
import statistics
import subprocess
import sys
import time
from pathlib import Path

ROUNDS = 15
ROOT = Path(__file__).resolve().parents[1]
SHEET = ROOT / "examples" / "sheet.txt"


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    # Installing compiles the source, but an editable install may not have.
    for folder in ("app", "generator", "grader", "solver"):
        compileall.compile_dir(ROOT / folder, quiet=1)
    nullcline = str(Path(sys.executable).with_name("nullcline"))
    code = SHEET.read_text(encoding="utf-8").partition("Code: ")[2].split()[0]
    commands = {
        "import sympy": [sys.executable, "-c", "import sympy"],
        "nullcline --help": [nullcline, "--help"],
        "nullcline check": [nullcline, "check", code, str(SHEET)],
    }
    rounds = [[seconds(command) for command in commands.values()] for _ in range(ROUNDS)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    print(f"{'command':18} {'median ms':>10} {'ratio':>6}")
    for name, median in zip(commands, medians, strict=True):
        print(f"{name:18} {1000 * median:10.0f} {median / medians[0]:6.2f}")


if __name__ == "__main__":
    main()
