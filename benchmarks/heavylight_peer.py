"""The case of paths.py, beside the same recursion written in heavylight.

Both get the same population and random numbers. Each runs on one core, in a process of its own.
"""

import sys
import tempfile
import time
from pathlib import Path

import heavylight
import numpy as np
from paths import CASE, PATHS, YEARS, in_new_process
from timing import report

import pensionlab
from pensionlab.engine.prepared import prepare
from pensionlab.risk.draws import BLOCK, Draws
from pensionlab.risk.settings import SOURCES

ENTRY, RETIRE, RATE, EMPLOYMENT = 20, 65, 0.186, 0.78
MEASURES = ("cost_rate", "reserve", "liability")


def older(cells):
    return np.concatenate([np.zeros_like(cells[:1]), cells[:-1]])


class Notional(heavylight.Model):
    """Arrays are [age, sex, path]."""

    def survival(self, t):
        return self.data.survival[self.row + t] ** np.exp(
            self.loading * self.shocks["mortality"][t]
        )

    def people(self, t):
        data, row = self.data, self.row + t
        if t == 0:
            return data.people[row] * np.ones(PATHS)
        people = older(self.people(t - 1)) * self.survival(t) * data.staying[row]
        people[:50] *= np.maximum(1 + self.migrants[row] * self.shocks["migration"][t], 0.5)
        people += data.arriving[row]
        births = (
            data.newborn[row]
            * (data.fertility[row] @ people[:, 0])
            * np.exp(self.shocks["fertility"][t])
        )
        people[0] = births * self.survival(t)[0]
        return people

    def wage(self, t):
        return (
            np.ones(PATHS)
            if t == 0
            else self.wage(t - 1) * 1.0125 * np.exp(self.shocks["wages"][t])
        )

    def payroll(self, t):
        return EMPLOYMENT * self.people(t)[ENTRY:RETIRE].sum(axis=(0, 1)) * self.wage(t)

    def growth(self, t):
        return self.payroll(t) / self.payroll(max(t - 1, 0))

    def divisors(self, t):
        survival = self.survival(t)[RETIRE:]
        divisors = np.ones(survival.shape)
        for age in range(len(survival) - 2, -1, -1):
            divisors[age] += survival[age + 1] * divisors[age + 1]
        return divisors

    def accounts(self, t):
        revalued = (
            self.opening.rights[:-1] if t == 0 else older(self.accounts(t - 1)) * self.growth(t)
        )
        return revalued + RATE * EMPLOYMENT * self.people(t)[ENTRY:RETIRE] * self.wage(t)

    def pensions(self, t):
        if t == 0:
            return self.opening.paid * np.ones(PATHS)
        pensions = older(self.pensions(t - 1)) * self.survival(t)[RETIRE:] * self.growth(t)
        retiring = self.accounts(t - 1)[-1] * self.growth(t)
        pensions[0] = retiring * retiring.sum(axis=0) / (retiring * self.divisors(t)[0]).sum(axis=0)
        return pensions

    def cost_rate(self, t):
        return self.pensions(t).sum(axis=(0, 1)) / self.payroll(t)

    def reserve(self, t):
        held = 0 if t == 0 else self.reserve(t - 1) * 1.035
        held = held * np.where(held < 0, 1, np.exp(self.shocks["returns"][t]))
        return held + (RATE - self.cost_rate(t)) * self.payroll(t)

    def liability(self, t):
        return self.accounts(t).sum(axis=(0, 1)) + (self.pensions(t) * (self.divisors(t) - 1)).sum(
            axis=(0, 1)
        )


def theirs() -> np.ndarray:
    scenario = pensionlab.load(CASE)
    ours = prepare(scenario)
    sizes = [min(BLOCK, PATHS - first) for first in range(0, PATHS, BLOCK)]
    drawn = [
        scenario.risk.shocks(Draws(0, index, size, YEARS), SOURCES)
        for index, size in enumerate(sizes)
    ]
    model = Notional(
        proj_len=YEARS,
        data=ours.world.population,
        row=ours.outlook.start_row,
        opening=ours.opened()[0].books["accounts"],
        migrants=ours.world.people._migrants[0],
        loading=scenario.risk.mortality_loading.at(np.arange(111))[:, None, None],
        shocks={source: np.hstack([block[source] for block in drawn]) for source in drawn[0]},
    )
    values = np.array([[getattr(model, measure)(t) for t in range(YEARS)] for measure in MEASURES])
    return np.percentile(values, [5, 50, 95], axis=2)


def ours() -> np.ndarray:
    fans = pensionlab.project(CASE, PATHS, workers=1).fans.query("pillar == 'total'")
    return np.array(
        [
            [fans[name][fans.measure == measure] for measure in MEASURES]
            for name in ("p5", "p50", "p95")
        ]
    )


def timed(side: str, path: str) -> None:
    pensionlab.project(CASE)
    began = time.perf_counter()
    np.save(path, globals()[side]())
    print(time.perf_counter() - began)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        files = {side: str(Path(folder) / f"{side}.npy") for side in ("ours", "theirs")}
        (fast, small), (slow, large) = (
            in_new_process(f"import {Path(sys.argv[0]).stem} as b; b.timed({side!r}, {file!r})")
            for side, file in files.items()
        )
        own, other = (np.load(file) for file in files.values())
    gap = (np.abs(own - other) / np.abs(other).max(axis=0)).max()
    report("percentiles against heavylight", f"differ by {gap:.0e}", "equal", gap < 1e-6)
    report(
        "time against heavylight",
        f"{fast:.1f} s, {slow / fast:.1f} times as fast",
        "5",
        5 * fast <= slow,
    )
    report(
        "memory against heavylight",
        f"{small:.0f} MB against {large:.0f} MB",
        "a tenth",
        10 * small < large,
    )


if __name__ == "__main__":
    main()
