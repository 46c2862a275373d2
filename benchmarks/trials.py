"""A further trial on a prepared system, of which only the score is read, against a projection of release 0.2.0."""

from statistics import median

from release import in_turn, release
from timing import report

from pensionlab.scenario.catalogue import system_files

LEVERS = {
    "raise_rate": "next(sizes) / 100",
    "cut_new_pensions": "next(sizes) / 10",
    "indexation": "f'prices - {next(sizes)}%'",
    "raise_age": "next(sizes)",
}
SETUP = """
from itertools import count
from pensionlab.studies.reform.bench import Bench
system, sizes = pensionlab.load("{}"), count(1, 0.01)
bench = Bench(system)
"""


def main() -> None:
    ratios: dict[str, dict[str, float]] = {lever: {} for lever in LEVERS}
    with release("0.2.0") as released:
        for name in system_files():
            whole = (released, f"system = pensionlab.load('{name}')", "pensionlab.project(system)")
            trials = [
                (None, SETUP.format(name), f"bench.trial({{'{lever}': {size}}}).score")
                for lever, size in LEVERS.items()
            ]
            projection, *took = in_turn([whole, *trials], 4)
            for lever, seconds in zip(LEVERS, took, strict=True):
                ratios[lever][name] = seconds / projection
    for lever, own in ratios.items():
        worst = max(own, key=own.__getitem__)
        measured = f"median {median(own.values()):.2f}, and at most {own[worst]:.2f} ({worst})"
        report(f"a trial of {lever}, over a projection", measured, "0.2", own[worst] <= 0.2)


if __name__ == "__main__":
    main()
