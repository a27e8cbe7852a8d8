"""Helpers that tests share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
NULLCLINE = [sys.executable, "-m", "nullcline.app"]


def unavailable(reason):
    """Skips the test on a developer's machine, and fails it in CI."""
    if os.environ.get("CI"):
        pytest.fail(f"CI may not skip: {reason}")
    pytest.skip(reason)


def require_program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or unavailable(f"{names[0]} is not on PATH")


def run_nullcline(*arguments, stdin="", **options):
    command = [*NULLCLINE, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", **options)
