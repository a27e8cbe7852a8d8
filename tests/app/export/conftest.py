import os
import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def bare_python(tmp_path_factory):
    """The bin folder of a Python with nothing installed. EXPORT_PYTHON names another version to try."""
    folder = tmp_path_factory.mktemp("bare")
    subprocess.run(
        [os.environ.get("EXPORT_PYTHON", sys.executable), "-m", "venv", "--without-pip", folder], check=True
    )
    for name in ("nullcline.grader", "sympy", "lark"):
        tried = subprocess.run(
            [folder / "bin" / "python3", "-I", "-c", f"import {name}"], capture_output=True
        )
        assert b"ModuleNotFoundError" in tried.stderr
    return folder / "bin"
