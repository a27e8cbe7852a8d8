"""Jobs that misbehave. A worker imports them by name."""

import os
import time
from pathlib import Path


def stall(pid_file):
    """One long C call, which holds the GIL and takes no signal."""
    Path(pid_file).write_text(str(os.getpid()))
    return sum(range(10**15))


def sleep(seconds):
    time.sleep(seconds)
    return os.getpid()


def refuse():
    from nullcline.solver import UnsolvableError

    raise UnsolvableError("Three species.")


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False
