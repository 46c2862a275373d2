"""`run`: project one scenario, on its central path and on random ones."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any, Self

import pandas as pd

from pensionlab.demography.countries import DATA_REVISION
from pensionlab.engine.prepared import Prepared
from pensionlab.engine.projection import Projection
from pensionlab.measures.cautions import windfall_returns
from pensionlab.measures.generations import fifth_measures
from pensionlab.measures.years import calendar
from pensionlab.parallel.workers import Progress, Workers
from pensionlab.reforms.enacting import Enactment, projected
from pensionlab.reforms.misreadings import misreadings
from pensionlab.results import Result, Workings
from pensionlab.scenario.loading import Source, load
from pensionlab.scenario.model import TOTAL, Scenario
from pensionlab.studies.run import frames
from pensionlab.studies.run.mixed_scheme import smallest_that_hold
from pensionlab.studies.run.paths import Sampling, sampling_of, simulated, with_paths
from pensionlab.studies.run.responding import NOT_ON_PATHS, responding


def project(
    scenario: Source,
    paths: int | None = None,
    seed: int = 0,
    *,
    cohort_returns: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """Project a pension system year by year, on its central path and optionally on random paths.

    Args:
        scenario: A `Scenario`, a file, an example's name, or anything else that `load` takes.
        paths: The number of random paths. By default there is only the central path.
        seed: The seed of the random numbers, a whole number from 0.
        cohort_returns: Whether to find each generation's rate of return on the random paths too. Needs `paths`.
        workers: The number of processes, by default up to one for each core. It does not change the result.
        scheduler: The address of a Dask cluster to use in place of `workers`. Needs `paths`.
        progress: A function called as `progress(done, total)` after each block of paths.

    Returns:
        A `Result`, with rates and shares as fractions. Of the central path it has the tables `years` (by year
        and pillar), `cohorts` (by birth year and pillar), `spending_effects` (why spending changes) and `pyramid`
        (people by age and sex), and the headline figures `summary`, such as `actuarial_balance`. Where pay
        differs, `quintiles` has each fifth's replacement rate, return and years retired.

        `paths` adds the tables `fans` (percentiles by year), `chances` (of depletion and poverty, by year),
        `risks` (percentiles of headline figures) and `risk_sources` (their variance by source), and puts
        `depletion_chance` and `poverty_chance` in `summary`. `cohort_returns` adds the table `cohort_fans`.

    Example:
        >>> summary = pensionlab.project("usa").summary
        >>> round(summary["actuarial_balance"], 3), summary["depletion_year"]
        (-0.049, 2033)
    """
    sampling = sampling_of(paths, seed, cohort_returns, Workers(workers, scheduler, progress))
    return result_of(load(scenario), sampling, with_thresholds=True)


@dataclass(frozen=True)
class Case:
    """A scenario as it was enacted, and its central path."""

    enactment: Enactment
    path: Projection
    cautions: Sequence[str] = ()

    @classmethod
    def of(cls, scenario: Scenario, like: Prepared | None = None) -> Self:
        enactment, path = projected(scenario, like)
        return cls(enactment, *responding(path))

    def warnings(self, lives: bool = True) -> list[str]:
        scenario, path = self.enactment.scenario, self.path
        return [
            *about_it(scenario),
            *misreadings(scenario, path.prepared),
            *self.enactment.cautions,
            *path.warnings,
            *(
                windfall_returns(path.lives.birth_years, path.cohorts[TOTAL]["irr"])
                if lives
                else ()
            ),
            *self.cautions,
        ]


def result_of(
    scenario: Scenario, sampling: Sampling | None = None, with_thresholds: bool = False
) -> Result:
    return on_paths(Workings(partial(Case.of, scenario)), sampling, with_thresholds)


def on_paths(
    case: Callable[[], Case], sampling: Sampling | None, with_thresholds: bool = False
) -> Result:
    result = central_result(case, with_thresholds)
    if sampling is None:
        return result
    law = case().enactment.law
    result.warnings.extend([NOT_ON_PATHS] * (law.response is not None))
    with simulated(law, sampling) as paths:
        return with_paths(result, paths)


def central_result(case: Callable[[], Case], with_thresholds: bool = False) -> Result:
    """`with_thresholds` adds the least rate and reserve with which a mixed scheme is sound."""
    enactment = case().enactment
    scenario, years = enactment.scenario, calendar(enactment.scenario)

    def table(make: Callable[[Projection], pd.DataFrame]) -> Callable[[], pd.DataFrame]:
        return lambda: make(case().path)

    def summary() -> dict[str, Any]:
        found = (path := case().path).summary()
        for name, own in (
            found["pillars"].items() if with_thresholds and scenario.reform is None else ()
        ):
            own |= smallest_that_hold(path, name) if "condition_holds" in own else {}
        return found

    tables = {
        "years": table(lambda path: frames.by_pillar("year", years, path.years)),
        "cohorts": table(
            lambda path: frames.by_pillar("birth_year", path.lives.birth_years, path.cohorts)
        ),
        "spending_effects": table(lambda path: frames.by_year(years, path.spending_effects)),
        "pyramid": table(lambda path: frames.pyramids(scenario.start, path.vitals["people"])),
    }
    if scenario.labour.pay_differs:
        tables["quintiles"] = table(
            lambda path: frames.by_fifth(path.lives.birth_years, fifth_measures(path.lives))
        )
    about = provenance(case().path, scenario) | {
        "gap": gap_kept(case().path, scenario._reform_year)
    }
    about |= {"reform": list(enactment.said)} if enactment.said else {}
    return Result._lazy(
        "run", scenario.name, tables, {"summary": summary}, lambda: case().warnings(), about
    )


def gap_kept(path: Projection, first_year: int) -> dict[str, Any] | None:
    gap = path.gap(first_year)
    return gap and asdict(gap)


def about_it(scenario: Scenario) -> list[str]:
    if scenario.about is None or not scenario._extends:
        return []
    return scenario.about.out_of_date(scenario.start)


def provenance(path: Projection, scenario: Scenario) -> dict[str, Any]:
    """`scenario` is as its user wrote it, with any `[reform]`."""
    return {
        "seed": None,
        "data_revision": DATA_REVISION if scenario.population.country else None,
        "sources": list(path.prepared.world.population.sources),
        "scenario": scenario.to_dict(),
    } | ({"notice": notice} if (notice := notice_of(scenario)) else {})


def notice_of(scenario: Scenario) -> str | None:
    if scenario.about and scenario.about.sketch:
        return "This is a sketch from a few facts, and not that country's law. Read its figures as orders of size."
    return scenario._notice
