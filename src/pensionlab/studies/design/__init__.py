"""`design`: search a grid of reforms for one that withstands both ageing and markets."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.core.spelling import one_of
from pensionlab.demography.countries import find_country
from pensionlab.errors import InputError
from pensionlab.measures.outcome import Series
from pensionlab.measures.welfare import Preferences, weight_of_leisure
from pensionlab.parallel.blocks import check_paths
from pensionlab.parallel.tasks import Judging, judge_block
from pensionlab.parallel.workers import Progress, Workers
from pensionlab.reforms.design_space import AS_IT_IS, Design, DesignSpace
from pensionlab.reforms.enacting import Enactment
from pensionlab.reforms.reference import reference_notice, reference_scheme
from pensionlab.results import Result
from pensionlab.scenario.catalogue import country_named, example_files, system_files
from pensionlab.scenario.loading import Source, load
from pensionlab.scenario.model import Scenario
from pensionlab.studies.design.choice import CRITERIA, Choice, cautions
from pensionlab.studies.design.judging import FEWEST_TASKS, Welfare, judged, scores
from pensionlab.studies.design.of_a_system import FEW_PATHS, Search
from pensionlab.studies.design.prefunding import STRATEGIES, option_value
from pensionlab.studies.run import Case, about_it, provenance
from pensionlab.studies.run.paths import sampling_cautions
from pensionlab.studies.run.responding import NOT_ON_PATHS
from pensionlab.theory._numbers import checked

_MOST_DESIGNS = 2000
_MARKS = ["on_frontier", "chosen", "within_limits", "tied"]


def design(
    country: Source,
    *,
    paths: int = 1000,
    seed: int = 0,
    funded_shares: Sequence[float] = (0, 0.25, 0.5, 0.75, 1),
    alphas: Sequence[float] = (0, 0.5, 1),
    link_shares: Sequence[float] = (0, 0.5, 1),
    choose: str = "welfare",
    risk_aversion: float = 3.0,
    relative_standing: float = 0.2,
    discount_factor: float = 0.97,
    floor: float = 0.05,
    leisure: float | None = None,
    max_rate: float | None = None,
    min_pension: float | None = None,
    max_age: float | None = None,
    changes: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """Search a grid of pension reforms for the one that best withstands ageing and market risk.

    Each design combines a funded share, an alpha and a retirement link. All inherit the same scheme and pay
    for its rights, and all meet the same random paths. The unreformed scheme is always among them.

    Args:
        country: A dated system such as `"USA-2026"`, or any scenario that `load` takes. A country's code or name
            means the reference scheme on its population.
        paths: The number of random paths for each design.
        seed: The seed of the random numbers, a whole number from 0.
        funded_shares: The shares of new rights to buy in funded accounts, each from 0 to 1.
        alphas: The shares of a rise in cost that fall on pensions and not on contributions, each from 0 to 1.
        link_shares: The shares of a gain in life expectancy by which the retirement age rises, each from 0 to 1.
        choose: The criterion that picks the design: `"welfare"`, `"cost"` (mean contribution rate), `"adequacy"`
            (lowest benefit ratio in a bad case) or `"fairness"` (spread of the generations' returns).
        risk_aversion: The coefficient of relative risk aversion in welfare, from 0 to 10.
        relative_standing: The share of average consumption above which one's own counts in welfare, from 0 to 0.9.
        discount_factor: The weight in welfare of a year of life against the year before, from 0.8 to 1.
        floor: The least that consumption above that standard counts as, a share of the average from 0.001 to 0.5.
        leisure: A factor on the weight of leisure at which people would choose today's retirement age, from 0
            to 10. By default it is 1 for a system, and 0 for the reference scheme.
        max_rate: The highest contribution rate allowed in a bad case, as a share of earnings.
        min_pension: The lowest average pension allowed in a bad case, as a share of the average wage.
        max_age: The latest mean age of retiring allowed.
        changes: New values by dotted key. In the reference scheme they may change its numbers, but not its rules.
        workers: The number of processes, by default up to one for each core. It does not change the result.
        scheduler: The address of a Dask cluster to use in place of `workers`.
        progress: A function called as `progress(done, total)` after each block of paths.

    Returns:
        A `Result`. The table `designs` scores each design: `on_frontier` marks those that no other beats on all
        four criteria at once, `chosen` the best of those `within_limits`, and `tied` those whose welfare is within
        two sampling errors of its own. The figures `summary` are its scores, and `provenance["scenario"]` is it.
        A system adds the table `sensitivity`: the choice under other assumptions. The reference scheme adds
        `prefunding`, which compares pay-as-you-go with irreversible and reversible funding, and the figure
        `option_value_to_gdp`, the worth of being able to reverse.

    Example:
        >>> grid = {"funded_shares": [0], "alphas": [0, 1], "link_shares": [0]}
        >>> result = pensionlab.design("DEU", paths=4, changes={"end": 2040}, workers=1, **grid)
        >>> result.designs.set_index("alpha").mean_contribution_rate.round(2).to_dict()
        {0.0: 0.24, 1.0: 0.2}
    """
    check_paths(paths, seed)
    pool = Workers(workers, scheduler, progress)
    preferences = Preferences(risk_aversion, relative_standing, discount_factor, floor)
    one_of("choose", choose, CRITERIA)
    limits = {"max_rate": max_rate, "min_pension": min_pension, "max_age": max_age}
    choice = Choice(choose, {name: limit for name, limit in limits.items() if limit is not None})
    grid = _grid(funded_shares=funded_shares, alphas=alphas, link_shares=link_shares)
    is_system = _is_a_system(country)
    weight = float(checked("leisure", float(is_system) if leisure is None else leisure, 0, 10))
    asked = _Question(grid, paths, seed, preferences, weight, choice, pool)
    pool.start(judge_block, min(len(grid), FEWEST_TASKS))
    if is_system:
        result = _of_a_system(load(country, changes), asked)
    else:
        result = _of_the_reference(reference_scheme(str(country), changes), asked)
    inputs = {"paths": paths, "seed": seed, "choose": choose, "leisure": weight}
    inputs |= asdict(preferences) | choice.limits
    about = {
        "seed": seed,
        "paths": paths,
        "inputs": inputs,
        "without_limits": choice.without_limits(result.designs),
    }
    return replace(result, provenance=result.provenance | about)


@dataclass(frozen=True)
class _Question:
    grid: list[Design]
    paths: int
    seed: int
    preferences: Preferences
    leisure: float
    choice: Choice
    pool: Workers


def _is_a_system(given: Source) -> bool:
    """Any other word is taken for a country, so that a mistyped one is told so."""
    if not isinstance(given, str):
        return True
    named = given.upper() in system_files() or given in example_files() or os.path.isfile(given)  # noqa: PTH113
    return country_named(given) is None and (named or given.lower().endswith((".toml", ".json")))


def _grid(**axes: Sequence[float]) -> list[Design]:
    for name, values in axes.items():
        if np.ndim(values) != 1 or not checked(name, values, 0, 1).size:
            raise InputError(f"{name}: give a list of one or more values from 0 to 1.")
    if np.prod([len(values) for values in axes.values()]) > _MOST_DESIGNS:
        raise InputError(f"That is over {_MOST_DESIGNS} designs. Give fewer values.")
    points = product(*(sorted(map(float, values)) for values in axes.values()))
    return list(dict.fromkeys(Design(*point) for point in points))


def _with_ties(
    table: pd.DataFrame, found: Mapping[int, Series], welfare: Welfare, choice: Choice
) -> pd.DataFrame:
    """`found` has the rows that ran on all paths."""
    best = found[int(table["chosen"].argmax())]
    gaps = {row: welfare.gain(own, best, found[0]) for row, own in found.items()}
    near = [row for row, (gap, error) in gaps.items() if abs(gap) <= 2 * error + 1e-12]
    tied = table.index.isin(near) & table["within_limits"] & ~table["chosen"]
    return table.assign(tied=tied & (choice.criterion == "welfare"))


def _summary(table: pd.DataFrame) -> dict[Any, Any]:
    return table[table["chosen"]].drop(columns=_MARKS).iloc[0].to_dict()


def _of_the_reference(reference: Scenario, asked: _Question) -> Result:
    """The inherited scheme comes first, since welfare is measured against it."""
    space, grid = DesignSpace(reference), list(dict.fromkeys([Design(0.0, 0.0, 0.0), *asked.grid]))
    scenarios = [space.scenario(each) for each in grid]
    runs = [(each, True) for each in scenarios]
    runs += [(space.financed_by(rule), False) for rule in STRATEGIES.values()]
    found = judged(runs, asked.paths, asked.seed, Judging((asked.preferences,)), asked.pool)
    welfare = Welfare(asked.preferences)
    if asked.leisure:
        lives = space.baseline.path.lives
        welfare = replace(
            welfare,
            leisure=asked.leisure
            * weight_of_leisure(reference, lives, asked.preferences, real=False),
        )
    table = asked.choice.marked(
        pd.DataFrame(
            asdict(each) | scores(own, found[0], welfare)
            for each, own in zip(grid, found, strict=False)
        )
    )
    table = _with_ties(table, dict(enumerate(found[: len(grid)])), welfare, asked.choice)
    prefunding, option = option_value(reference, found[len(grid) :])
    best, notice = scenarios[int(table["chosen"].argmax())], reference_notice(reference)
    chosen = space.baseline.project(best)
    assert reference.population.country is not None
    return Result(
        "design",
        f"A pension design for {find_country(reference.population.country).in_a_sentence}",
        {"designs": table, "prefunding": prefunding},
        {"summary": _summary(table) | option},
        [
            notice,
            *cautions(table, asked.leisure),
            *Case(Enactment(best, best), chosen).warnings(),
            *sampling_cautions(reference, asked.paths),
        ],
        provenance(chosen, best) | {"notice": notice},
    )


def _of_a_system(system: Scenario, asked: _Question) -> Result:
    if system.reform is not None:
        raise InputError(
            f"{system.name}: each design is a [reform] of its own. Give the system without one."
        )
    search = Search(system, asked.preferences, asked.leisure, asked.seed, asked.pool)
    few = asked.paths if asked.paths <= 2 * FEW_PATHS else FEW_PATHS
    first = final = search.run([AS_IT_IS, *asked.grid], few, other_tastes=True)
    if len(first) == 1:
        raise InputError(f"No design applies. {search.refused[0].partition('. ')[2]}")
    table, designs = search.table(first), list(first)
    if few < asked.paths:
        final = search.run(search.finalists(first, asked.choice), asked.paths)
        rows = [designs.index(each) for each in final]
        table.loc[rows] = search.table(final).set_axis(rows)
    table = asked.choice.marked(table, table["paths"] == asked.paths)
    table = _with_ties(
        table,
        {designs.index(each): own for each, own in final.items()},
        search.welfare,
        asked.choice,
    )
    best = designs[int(table["chosen"].argmax())]
    chosen = search.space.baseline.project(search.laws[best])
    said = [
        *about_it(system),
        *dict.fromkeys(search.refused),
        *cautions(table, asked.leisure),
        *chosen.warnings,
    ]
    said += [NOT_ON_PATHS] * (system.response is not None)
    return Result(
        "design",
        f"A pension design: {system.name}",
        {"designs": table, "sensitivity": search.sensitivity(first, asked.choice, few)},
        {"summary": _summary(table)},
        [*said, *sampling_cautions(system, asked.paths)],
        provenance(chosen, search.space.scenario(best))
        | {"from": system._reform_year, "pillar": chosen.prepared.main},
    )
