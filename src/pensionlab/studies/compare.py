"""`compare`: project several scenarios, or a country's standard designs, side by side."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import repeat
from pathlib import Path
from typing import Any

import pandas as pd

from pensionlab.demography.countries import find_country
from pensionlab.errors import InputError
from pensionlab.parallel.workers import Progress, Workers
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.reference import reference_notice, reference_scheme, standard_designs
from pensionlab.results import Result
from pensionlab.scenario.catalogue import example_files, system_files
from pensionlab.scenario.loading import Source, load
from pensionlab.scenario.model import Scenario
from pensionlab.studies.run import Case, on_paths
from pensionlab.studies.run.paths import Sampling, in_turn, sampling_of


def compare(
    *sources: Source,
    changes: Mapping[str, Any] | None = None,
    paths: int | None = None,
    seed: int = 0,
    cohort_returns: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """Compare several scenarios, or the standard pension designs on one country's population.

    Args:
        *sources: One country, by code or name, or any number of scenarios as `load` takes them.
        changes: New values by dotted key, set in every scenario, as in `{"economy.fund_return": 0.025}`.
        paths: The number of random paths, drawn from the same random numbers for all. By default there are none.
        seed: The seed of the random numbers, a whole number from 0.
        cohort_returns: Whether to find each generation's rate of return on the random paths too. Needs `paths`.
        workers: The number of processes, by default up to one for each core. It does not change the result.
        scheduler: The address of a Dask cluster to use in place of `workers`. Needs `paths`.
        progress: A function called as `progress(done, total)` after each block of paths.

    Returns:
        A `Result` with the table `summary`, a row of headline figures for each scenario, and the tables of
        `project` with a `scenario` column: `years`, `cohorts`, `spending_effects`, `pyramid` and those of `paths`.

    Example:
        >>> summary = pensionlab.compare("usa", "germany").summary
        >>> summary.start_benefits_to_gdp.round(3).tolist()
        [0.053, 0.102]
    """
    if not sources:
        raise InputError("Name a country, such as DEU, or the scenarios to compare.")
    sampling = sampling_of(paths, seed, cohort_returns, Workers(workers, scheduler, progress))
    country = _as_country(sources)
    if country is None:
        scenarios = _named_apart([load(source, changes) for source in sources])
        title = f"Comparison with {scenarios[0].name}" if len(scenarios) > 1 else scenarios[0].name
        return combined(title, _projected(scenarios, sampling), list(_mismatches(scenarios)))

    reference = reference_scheme(country, changes)
    designs = standard_designs(Baseline(reference))
    assert reference.population.country is not None
    title = f"Pension designs for {find_country(reference.population.country).in_a_sentence}"
    result = combined(title, _projected([scenario for scenario, _ in designs], sampling), [])
    result.summary.insert(1, "description", [text for _, text in designs])
    result.provenance["notice"] = reference_notice(reference)
    result.warnings.insert(0, reference_notice(reference))
    return result


def _projected(scenarios: list[Scenario], sampling: Sampling | None) -> list[Result]:
    samplings = in_turn(sampling, len(scenarios)) if sampling else repeat(None)
    results, like = [], None
    for scenario, own in zip(scenarios, samplings, strict=False):
        case = Case.of(scenario, like)
        # Each is read in full at once, so that any number of them take the memory of one.
        results.append(replace(on_paths(lambda case=case: case, own)))  # type: ignore[misc]
        like = case.path.prepared
    return results


def _as_country(sources: tuple[Source, ...]) -> str | None:
    only = sources[0]
    if len(sources) > 1 or not isinstance(only, str) or only.lower().endswith((".toml", ".json")):
        return None
    try:
        return find_country(only).code
    except InputError:
        if (
            only in example_files()
            or only.upper() in system_files()
            or Path(only[:4000]).parent != Path()
            or Path(only[:200]).exists()
        ):
            return None
        raise


def _named_apart(scenarios: list[Scenario]) -> list[Scenario]:
    counts = Counter(scenario.name for scenario in scenarios)
    return [
        scenario
        if counts[scenario.name] == 1
        else scenario.model_copy(update={"name": f"{scenario.name[:290]} ({position})"})
        for position, scenario in enumerate(scenarios, 1)
    ]


def _mismatches(scenarios: list[Scenario]) -> Iterator[str]:
    if len({(scenario.start, scenario.end) for scenario in scenarios}) > 1:
        yield "The scenarios cover different years, so their headline figures are not comparable."


def combined(title: str, results: list[Result], warnings: list[str]) -> Result:
    """Stack the results of `project` into one."""

    def stacked(name: str) -> pd.DataFrame:
        having = [each for each in results if name in each.table_names()]
        return with_scenarios(
            [each.title for each in having], [each.table(name) for each in having]
        )

    def all_warnings() -> list[str]:
        shared = [text for text in results[0].warnings if all(text in r.warnings for r in results)]
        own = [f"{r.title}: {text}" for r in results for text in r.warnings if text not in shared]
        return warnings + shared + own

    tables: dict[str, Callable[[], pd.DataFrame]] = {"summary": partial(_summaries, results)}
    tables |= {name: partial(stacked, name) for result in results for name in result._tables}
    provenance = {
        key: value
        for key, value in results[0].provenance.items()
        if key not in ("scenario", "reform", "notice", "gap")
    }
    if notices := [each.provenance["notice"] for each in results if "notice" in each.provenance]:
        provenance["notice"] = " ".join(dict.fromkeys(notices))
    provenance["sources"] = list(dict.fromkeys(s for r in results for s in r.provenance["sources"]))
    provenance["scenarios"] = [result.provenance["scenario"] for result in results]
    provenance["gaps"] = {result.title: result.provenance["gap"] for result in results}
    return Result._lazy("compare", title, tables, {}, all_warnings, provenance)


def with_scenarios(names: Sequence[str], tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    joined = pd.concat(tables, keys=names, names=["scenario"])
    return joined.reset_index("scenario").reset_index(drop=True)


def _summaries(results: list[Result]) -> pd.DataFrame:
    table = pd.DataFrame(
        {"scenario": result.title}
        | {key: value for key, value in result.summary.items() if not isinstance(value, dict)}
        for result in results
    )
    return table.astype({"depletion_year": "Int64"})
