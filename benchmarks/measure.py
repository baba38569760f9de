"""Timing whole processes. This needs a Unix system."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass

# A baseline that takes longer is stopped, and its time is then a lower bound.
PATIENCE = 300


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str
    stopped: bool

    def __str__(self) -> str:
        return f"{'over ' * self.stopped}{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def python(*arguments: object, repeats: int = 3) -> Run:
    """The run with the median time. A slow one is not repeated."""
    runs = [_once([sys.executable, *map(str, arguments)])]
    while len(runs) < repeats and runs[0].seconds < 30:
        runs.append(_once([sys.executable, *map(str, arguments)]))
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def _once(command: list[str]) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        timer = threading.Timer(PATIENCE, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        # The tool's exit code 1 is an answer.
        if process.returncode not in (0, int("oversight_asp" in command)) and seconds < PATIENCE:
            raise SystemExit(f"{' '.join(command)} ended with {process.returncode}")
        output.seek(0)
        unit = 1 if sys.platform == "darwin" else 1024
        return Run(seconds, usage.ru_maxrss * unit / 1e6, output.read(), seconds >= PATIENCE)
