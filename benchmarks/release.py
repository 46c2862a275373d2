"""A release beside the working tree, and a way to time both in turn."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

COMMITS = {"0.1.0": "6d1dc42", "0.2.0": "2a19dec"}
ROOT = Path(__file__).parents[1]
_TIMED = """
import sys, time, pensionlab
{setup}
for _ in sys.stdin:
    began = time.perf_counter()
    {work}
    print(time.perf_counter() - began, flush=True)
"""


@contextmanager
def release(version: str = "0.1.0") -> Iterator[dict[str, str]]:
    """An environment in which `import pensionlab` finds the release, on the same libraries."""
    with tempfile.TemporaryDirectory() as folder:
        source = subprocess.run(
            ["git", "archive", COMMITS[version], "src"], cwd=ROOT, check=True, capture_output=True
        )
        subprocess.run(["tar", "-x", "-C", folder], input=source.stdout, check=True)
        yield os.environ | {"PYTHONPATH": str(Path(folder, "src"))}


def in_turn(jobs: list[tuple[dict[str, str] | None, str, str]], repeats: int) -> list[float]:
    """The least seconds of each (environment, setup, work), run by turns so that all meet the same load."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    running = [
        subprocess.Popen(
            [sys.executable, "-c", _TIMED.format(setup=setup, work=work)], env=env, **pipes
        )
        for env, setup, work in jobs
    ]
    rounds = []
    for _ in range(repeats + 1):
        rounds.append([])
        for process in running:
            process.stdin.write("\n")
            rounds[-1].append(float(process.stdout.readline()))
    for process in running:
        process.communicate()
    return [min(times) for times in zip(*rounds[1:], strict=True)]
