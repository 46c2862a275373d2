"""Random paths of a scenario, reduced to tables of percentiles and chances."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from tempfile import SpooledTemporaryFile
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.core.arrays import Array
from pensionlab.errors import ComputationError, InputError
from pensionlab.measures import fans
from pensionlab.measures.cautions import HEAVY_RATE, stylised_risk
from pensionlab.measures.outcome import Series
from pensionlab.measures.years import calendar
from pensionlab.parallel.blocks import blocks, check_paths
from pensionlab.parallel.tasks import BlockResult, measure_block
from pensionlab.parallel.workers import Workers
from pensionlab.results import Result
from pensionlab.risk.settings import SOURCES
from pensionlab.scenario.model import TOTAL, Scenario
from pensionlab.studies.run import frames

_IN_MEMORY = 64_000_000  # bytes of paths; more go to a temporary file
_FEW_BLOCKS = 12  # these finish before workers could start
_THREADS = 4  # for sorting, each with its own share of memory
_ENOUGH_PATHS = 200
_CHANCES = ("depletion_chance", "poverty_chance")


@dataclass(frozen=True)
class Sampling:
    paths: int
    seed: int
    workers: Workers
    cohort_returns: bool = False


def sampling_of(
    paths: int | None, seed: int, cohort_returns: bool, workers: Workers
) -> Sampling | None:
    if paths is None:
        if cohort_returns or workers.scheduler is not None:
            raise InputError(
                "cohort_returns and scheduler would be ignored without paths. Add paths."
            )
        return None
    check_paths(paths, seed)
    return Sampling(paths, seed, workers, cohort_returns)


@dataclass(frozen=True)
class Paths:
    """A scenario's random paths, for as long as `simulated` keeps them."""

    scenario: Scenario
    sampling: Sampling
    store: fans.FanStore
    blocks: list[BlockResult]
    by_source: dict[str, Series]  # the first block's headlines, with each source of risk alone

    @property
    def origins(self) -> dict[tuple[str, str], Array]:
        return self.blocks[0].central

    @property
    def headlines(self) -> Series:
        return joined([block.headlines for block in self.blocks])


@contextmanager
def simulated(scenario: Scenario, sampling: Sampling) -> Iterator[Paths]:
    try:
        with SpooledTemporaryFile(_IN_MEMORY) as file:
            store = fans.FanStore(file)
            yield Paths(scenario, sampling, store, *_simulated(scenario, sampling, store))
    except OSError as error:
        raise ComputationError(
            f"The paths could not be stored: {error.strerror}. Free some temporary space, or ask for fewer."
        ) from None


def with_paths(central: Result, paths: Paths) -> Result:
    """Add to a central projection what its random paths show."""
    scenario, sampling, origins = paths.scenario, paths.sampling, paths.origins
    with ThreadPoolExecutor(min(sampling.workers.count or _THREADS, _THREADS)) as threads:
        found = threads.map(paths.store.statistics, origins, origins.values())
        statistics = dict(zip(origins, found, strict=True))
    tables = {"fans": _fans(scenario, statistics, "year", calendar(scenario), fans.MEASURES)}
    if sampling.cohort_returns:
        born = central.cohorts["birth_year"].unique()
        tables["cohort_fans"] = _fans(scenario, statistics, "birth_year", born, ("irr",))
    spreads = {measure: fans.with_errors(values) for measure, values in paths.headlines.items()}
    tables |= {
        "chances": _chances(scenario, paths.blocks, sampling.paths),
        "risks": pd.DataFrame(
            {"measure": m} | found for m, found in spreads.items() if m not in _CHANCES
        ),
        "risk_sources": pd.DataFrame(_source_rows(paths.by_source)),
    }
    summary = dict(central.summary)
    for chance in _CHANCES:
        summary |= {
            chance: spreads[chance]["mean"],
            f"{chance}_error": spreads[chance]["mean_error"],
        }
    return replace(
        central,
        tables={**central.tables, **tables},
        figures={"summary": summary},
        warnings=[
            *central.warnings,
            *_heavy_rates(summary, spreads),
            *sampling_cautions(scenario, sampling.paths),
        ],
        provenance=central.provenance | {"seed": int(sampling.seed), "paths": int(sampling.paths)},
    )


def _heavy_rates(summary: dict[str, Any], spreads: dict[str, dict[str, float]]) -> Iterator[str]:
    if (
        summary["peak_contribution_rate"]
        <= HEAVY_RATE
        < (peak := spreads["peak_contribution_rate"]["p95"])
    ):
        yield (
            f"On one path in twenty, contributions pass {peak:.0%} of earnings. The model holds work "
            "and wages fixed, which is not credible at such a rate."
        )


def in_turn(sampling: Sampling, count: int) -> Iterator[Sampling]:
    """The same sampling for each of `count` scenarios, with their progress reported as one."""
    report = sampling.workers.progress
    for place in range(count):

        def overall(done: int, total: int, finished: int = place) -> None:
            assert report is not None
            report(finished * total + done, count * total)

        yield replace(sampling, workers=replace(sampling.workers, progress=report and overall))


def joined(parts: list[Series]) -> Series:
    return {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}


def sampling_cautions(scenario: Scenario, paths: int) -> Iterator[str]:
    if not scenario.risk.stress.years:  # or the central path has said it
        yield from stylised_risk(scenario)
    for name, pillar in scenario.pillars.items():
        if scenario.risk.scale and pillar.financing.is_set_once():
            yield (
                f"Pillar '{name}': its steady-state rate is set once and never reviewed, so on paths the "
                "reserve bears all the risk and the rate shows none. Add review_years = 3 to review it."
            )
    if paths < _ENOUGH_PATHS and scenario.risk.scale:
        yield f"The 5th and 95th percentiles need {_ENOUGH_PATHS} paths or more, and this run has {paths}."
    if scenario.risk.changed("equity_share") and not scenario.economy.changed("fund_return"):
        yield "risk.equity_share changes only the risk. Set economy.fund_return to that mix's median return."


def _simulated(
    scenario: Scenario, sampling: Sampling, store: fans.FanStore
) -> tuple[list[BlockResult], dict[str, Series]]:
    """The blocks in order, and the first block again with each source of risk alone."""
    main = list(blocks([scenario], sampling.paths, sampling.seed, sampling.cohort_returns))
    tasks = main + [main[0].with_only(source) for source in SOURCES]
    done: dict[int, BlockResult] = {}
    for place, result in sampling.workers.map(measure_block, tasks, _FEW_BLOCKS):
        for key, part in result.series.items():
            store.add(key, place, part)
        done[place] = replace(result, series={})
    alone = {source: done[len(main) + place].headlines for place, source in enumerate(SOURCES)}
    return [done[place] for place in range(len(main))], alone


def _fans(
    scenario: Scenario,
    statistics: dict[tuple[str, str], Array],
    label: str,
    labels: Any,
    measures: tuple[str, ...],
) -> pd.DataFrame:
    pillars = [*scenario.pillars, TOTAL]
    stored = pillars if len(pillars) > 2 else [TOTAL]
    cells = np.array([[statistics[pillar, measure] for measure in measures] for pillar in stored])
    cells = np.broadcast_to(cells, (len(pillars), *cells.shape[1:])).transpose(2, 0, 1, 3)
    index = pd.MultiIndex.from_product(
        [np.asarray(labels, dtype=int).ravel(), pillars, measures],
        names=[label, "pillar", "measure"],
    )
    return pd.DataFrame(
        cells.reshape(len(index), -1), index, ["mean", *fans.PERCENTILES]
    ).reset_index()


def _chances(scenario: Scenario, results: list[BlockResult], paths: int) -> pd.DataFrame:
    shares = {
        pillar: {
            key: np.sum([r.counts[pillar][key] for r in results], axis=0)[:, None] / paths
            for key in own
        }
        for pillar, own in results[0].counts.items()
    }
    return frames.by_pillar("year", calendar(scenario), shares)


def _source_rows(by_source: dict[str, Series]) -> Iterator[dict[str, Any]]:
    for measure in (key for key in by_source[SOURCES[0]] if key not in _CHANCES):
        deviations = {
            source: float((own[measure] - own[measure][0]).std())
            for source, own in by_source.items()
        }
        deviations = {source: 0.0 if size < 1e-12 else size for source, size in deviations.items()}
        whole = sum(size**2 for size in deviations.values())
        for source, size in deviations.items():
            share = size**2 / whole if whole else np.nan
            yield {
                "measure": measure,
                "source": source,
                "standard_deviation": size,
                "variance_share": share,
            }
