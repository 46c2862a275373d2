"""Memory over long use, with the garbage collector switched off. Each case runs in a process of its own."""

import gc
import resource
import subprocess
import sys
from collections.abc import Iterator

import psutil
from timing import report

import pensionlab
from pensionlab.scenario.catalogue import system_files
from pensionlab.studies.reform.bench import Bench


def trials(country: str) -> Iterator[object]:
    bench = Bench(pensionlab.load(country))
    return (bench.trial({"raise_age": -2 + step / 25}).score for step in range(200))


def calls(country: str) -> Iterator[object]:
    """Every result is kept, as in a notebook."""
    kept = []
    for step in range(60):
        kept.append(pensionlab.reform(country, raise_age=step / 10))
        yield kept[-1].scores


def explorer(_: str) -> Iterator[object]:
    """Ten requests in each country in turn, of every kind that the two pages send."""
    from fastapi.testclient import TestClient

    from pensionlab.web.routes import create_app

    names = list(system_files())
    with TestClient(create_app(["testserver"])) as client:
        for step in range(500):
            levers = {"raise_age": f"{step % 37 / 8}", "cut_new_pensions": f"{step % 11}%"}
            body = {
                "system": names[step // 10 % len(names)],
                "levers": levers,
                "me": {"born": 1985},
            }
            route = {5: "reform/whole", 7: "reform/person", 9: "view"}.get(
                step % 10, "reform/quick"
            )
            if route == "view":
                body = {
                    "current": {
                        "country": body["system"][:3],
                        "levers": {"retirement_age": 60 + step / 50},
                    }
                }
            yield client.post(f"/api/{route}", json=body).raise_for_status()


def solve(country: str) -> Iterator[object]:
    yield pensionlab.solve(country, "reform.raise_age").to_dict()


def measure(case: str, country: str) -> None:
    """Print the megabytes after the twentieth step, after the last, and at the peak."""
    gc.disable()
    sizes = [psutil.Process().memory_info().rss / 1e6 for _ in globals()[case](country)]
    print(
        sizes[:20][-1], sizes[-1], resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    )


def main() -> None:
    cases = [
        ("trials", "KOR"),
        ("trials", "BRA"),
        ("calls", "KOR"),
        ("explorer", "all"),
        ("solve", "KOR"),
    ]
    for case, country in cases:
        done = subprocess.run(
            [sys.executable, __file__, case, country], check=True, capture_output=True
        )
        twentieth, last, peak = map(float, done.stdout.split())
        if case == "solve":
            report(
                f"solve {country} reform.raise_age",
                f"{peak:.0f} MB at its peak",
                "700 MB",
                peak < 700,
            )
        else:
            measured = f"{last:.0f} MB at the end, {last - twentieth:+.0f} since the twentieth, {peak:.0f} at the peak"
            report(
                f"{case}, {country}",
                measured,
                "+100, and 800",
                last - twentieth < 100 and peak < 800,
            )


if __name__ == "__main__":
    measure(*sys.argv[1:]) if sys.argv[1:] else main()
