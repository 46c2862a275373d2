"""Workers' tasks: run a block of paths and measure it. Only small results go back, and pandas is never loaded."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pensionlab.core.arrays import Array
from pensionlab.engine.projection import Projection
from pensionlab.measures import bills, fans, on_paths
from pensionlab.measures.generations import returns
from pensionlab.measures.outcome import Lives, Outcome, Series
from pensionlab.measures.solvency import fund_discount
from pensionlab.measures.welfare import Preferences, lifetime_utility
from pensionlab.measures.years import calendar, measures_by_pillar, with_total
from pensionlab.parallel.blocks import Block, Packed, prepared
from pensionlab.scenario.model import TOTAL, Scenario


@dataclass(frozen=True)
class BlockResult:
    headlines: Series  # each [path]
    counts: Mapping[str, Series]  # by pillar, each [year]: how many paths are depleted, or poor
    series: dict[tuple[str, str], fans.Departures]  # by pillar and measure
    central: dict[tuple[str, str], Array]  # from which those depart; only in the first block
    payroll: Array | None = None  # [path]: its present value


def measure_block(block: Block) -> BlockResult:
    scenario, outcome = next(block.run(liability=len(block.sources) > 1))
    yearly = measures_by_pillar(scenario, outcome)
    events = on_paths.events(scenario, outcome, yearly)
    headlines = _widened(on_paths.headlines(scenario, outcome, yearly[TOTAL], events[TOTAL]), block)
    if len(block.sources) == 1:
        return BlockResult(headlines, {}, {}, {})
    central = _central(block.scenarios, block.lives)
    series = {
        key: fans.departures(values, central[key])
        for key, values in fanned(scenario, yearly, outcome).items()
    }
    counts = {
        name: {key: happened.sum(axis=1) for key, happened in _widened(own, block).items()}
        for name, own in events.items()
    }
    discount = fund_discount(outcome.world, with_total(outcome)[TOTAL])
    payroll = np.broadcast_to((outcome.world["payroll"] * discount).sum(axis=0), block.paths)
    return BlockResult(headlines, counts, series, {} if block.index else central, payroll)


def fanned(
    scenario: Scenario, yearly: dict[str, Series], outcome: Outcome
) -> dict[tuple[str, str], Array]:
    """The series that get fans, by pillar and measure. A lone pillar is left to the total."""
    pillars = list(yearly) if len(scenario.pillars) > 1 else [TOTAL]
    series = {(name, key): yearly[name][key] for name in pillars for key in fans.MEASURES}
    if outcome.lives is not None:
        series |= {(name, "irr"): returns(outcome.lives, name) for name in pillars}
    return series


@lru_cache(maxsize=1)
def _central(packed: tuple[Packed, ...], lives: bool) -> dict[tuple[str, str], Array]:
    path = Projection(prepared(packed, lives)[0])
    return fanned(path.scenario, path.years, path.with_lives() if lives else path.outcome)


@dataclass(frozen=True)
class Judging:
    tastes: tuple[Preferences, ...]
    # For a real system: the bill that every design may leave at the horizon, and the reform's first year.
    equal_terms: tuple[float, int] | None = None


_Terms = tuple[Lives | None, bills.Levy]


def judge_block(task: tuple[Block, Judging]) -> list[Series]:
    """For each of its designs, the figures by which they are compared, each with a last axis of paths."""
    block, judging = task
    terms: Sequence[_Terms | None] = [None] * len(block.scenarios)
    if judging.equal_terms is not None:
        terms = _on_equal_terms(block.scenarios, judging.equal_terms)
    runs = block.run(liability=False, netted=judging.equal_terms is None)
    return [
        _widened(_judged(*run, judging.tastes, own), block)
        for run, own in zip(runs, terms, strict=True)
    ]


def _judged(
    scenario: Scenario, outcome: Outcome, tastes: Sequence[Preferences], terms: _Terms | None
) -> Series:
    yearly = measures_by_pillar(scenario, outcome)
    figures = dict(
        on_paths.headlines(
            scenario, outcome, yearly[TOTAL], on_paths.events(scenario, outcome, yearly)[TOTAL]
        )
    )
    figures |= on_paths.prefunding(scenario, yearly)
    if outcome.lives is None:
        return figures
    irr = np.ma.masked_invalid(returns(outcome.lives, TOTAL))
    figures["irr_spread"] = irr.std(axis=0).filled(np.nan)
    fifths = tax = None
    if terms is not None:
        fifths, levy = terms
        tax = bills.budget_tax(scenario, outcome)
        rate = levy.on_paths(scenario, outcome)
        figures |= {"budget_tax": tax.mean(axis=0), "closing_levy": rate}
        tax = tax + rate * (calendar(scenario) >= levy.first_year)
        added = np.maximum(rate, 0) * bills.over_payroll(scenario, outcome)
        for key in ("mean_contribution_rate", "peak_contribution_rate"):
            figures[key] = figures[key] + added
    utility = dict(lifetime_utility(scenario, outcome.lives, tastes, fifths, tax))
    by_taste = {f"utility {place}": each for place, each in enumerate(utility.pop("utility"))}
    return figures | by_taste | utility


@lru_cache(maxsize=1)
def _on_equal_terms(packed: tuple[Packed, ...], terms: tuple[float, int]) -> list[_Terms]:
    found = []
    for path in map(Projection, prepared(packed, True)):
        fifths = path.lives.fifths
        found.append(
            (fifths and fifths.lives, bills.Levy.of(path.scenario, path.with_lives(), *terms))
        )
    return found


def _widened(figures: Series, block: Block) -> dict[str, Array]:
    return {
        key: np.broadcast_to(each, (*each.shape[:-1], block.paths)) for key, each in figures.items()
    }
