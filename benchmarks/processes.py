"""Time whole processes, and measure their memory. Needs Linux."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

Command = Sequence[object]

# A process begins with its parent's peak memory as its own, so a small one starts the command.
STARTER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as report:
    print(time.perf_counter() - start, sum(usage[:2]), usage.ru_maxrss * 1024 / 1e6, file=report)
sys.exit(status != 0)
"""


class Run(NamedTuple):
    """Seconds, the peak resident memory of the largest process, and what was printed."""

    wall: float
    cpu: float
    megabytes: float
    output: str


def measure(command: Command, folder: Path | None = None, **variables: str) -> Run:
    """Run `command` in `folder`, with these variables added to its environment."""
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"} | variables
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
    arguments = list(map(str, command))
    with tempfile.NamedTemporaryFile("r") as report:
        starter = [sys.executable, "-S", "-c", STARTER, report.name, *arguments]
        done = subprocess.run(starter, capture_output=True, cwd=folder, env=environment)
        if done.returncode:
            sys.exit(f"{' '.join(arguments)} failed:\n{done.stderr.decode()}")
        wall, cpu, megabytes = map(float, report.read().split())
    return Run(wall, cpu, megabytes, done.stdout.decode())


def compare(commands: dict[str, Command], rounds: int) -> tuple[list[Run], list[Run]]:
    """Run two commands in turn, so that a drifting machine slows both, and print their ratio."""
    pairs = [[measure(command) for command in commands.values()] for _ in range(rounds)]
    first, second = map(list, zip(*pairs, strict=True))
    for name, runs in zip(commands, (first, second), strict=True):
        show(name, runs)
    ratios = [a.wall / b.wall for a, b in pairs]
    by_cpu = median(a.cpu / b.cpu for a, b in pairs)
    spread = f" ({min(ratios):.2f} to {max(ratios):.2f})" * (rounds > 1)
    print(f"  ratio of times: {median(ratios):.2f}{spread}; of CPU times: {by_cpu:.2f}")
    return first, second


def show(name: str, runs: list[Run]) -> None:
    wall, cpu, megabytes = (median(run[field] for run in runs) for field in range(3))
    print(f"  {name:<28}{wall:8.2f} s{cpu:8.2f} s CPU{megabytes:7.0f} MB", flush=True)
