"""What the tests of solvers share."""

import os
import threading
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture
def command_for(tmp_path):
    """Makes a command of `write(folder)`, which runs in this process and so starts SciPy only once."""
    asked, answered = tmp_path / "asked", tmp_path / "answered"
    os.mkfifo(asked)
    os.mkfifo(answered)

    def serve(write):
        while folder := asked.read_text():
            try:
                write(Path(folder))
                answered.write_text("0")
            # SciPy refuses to go on from an infinity.
            except (ValueError, np.linalg.LinAlgError):
                answered.write_text("1")

    def start(write):
        threading.Thread(target=serve, args=[write], daemon=True).start()
        return ["sh", "-c", 'printf %s "$2" > "$0"; exit $(cat "$1")', asked, answered]

    yield start
    asked.write_text("")
