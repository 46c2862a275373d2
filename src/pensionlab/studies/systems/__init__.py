"""`systems`: the countries' own systems, their sources, and how near they come to official figures."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.engine.prepared import prepare
from pensionlab.engine.projection import Projection
from pensionlab.errors import InputError
from pensionlab.results import Result
from pensionlab.scenario.catalogue import (
    country_named,
    system_files,
    system_named,
    where_the_law_is,
)
from pensionlab.scenario.loading import load
from pensionlab.scenario.model import TOTAL
from pensionlab.scenario.sources import sources_of
from pensionlab.studies.careers.oecd import oecd_case
from pensionlab.studies.systems.gaps import gaps


def systems(name: str | None = None, *, oecd: bool = False) -> Result:
    """The countries' own pension systems, and how near each comes to its official figures.

    Args:
        name: One system, by its dated name or its country, to show in full. By default all are listed.
        oecd: Whether to run the OECD's worker through each too, which takes longer. One system always does.

    Returns:
        A `Result`. The table `systems` has a row for each: what it covers, the year of its law, its
        `scale_factor`, and its `largest_gap` in spending over GDP. The table `gaps` has each year of an official
        projection, with the gap split among its causes. `replacement_rates` sets the OECD's beside ours. For one
        system, `sources` has each value with its source, and whether it is `assumed`.

    Example:
        >>> pensionlab.systems("KOR").systems[["system", "law_of"]].values.tolist()
        [['KOR-2023', 2023]]
    """
    names = list(system_files()) if name is None else [_known(name)]
    rows, tables = [], dict[str, list[pd.DataFrame]](gaps=[], replacement_rates=[], sources=[])
    for each in names:
        row, own = _checked(each, oecd or name is not None, in_full=name is not None)
        rows.append(row)
        for key, table in own.items():
            tables[key].append(table.assign(system=each)[["system", *table.columns]])
    found = {key: pd.concat(parts, ignore_index=True) for key, parts in tables.items() if parts}
    listed = pd.DataFrame(rows).astype(dict.fromkeys(_YEARS, "Int64"))
    title = "Countries' own systems" if name is None else rows[0]["title"]
    return Result("systems", title, {"systems": listed, **found})


_YEARS = ("gap_year", "depletion_year", "official_depletion_year")


def _scale_factor(path: Projection) -> float:
    """Of the public pillar that spends most, among those that are scaled to their spending."""
    pillars = path.scenario.pillars.items()
    scaled = [name for name, own in pillars if own.public and own.spending_to_gdp is not None]
    largest = max(scaled, key=lambda name: path.years[name]["benefits"][0, 0], default=None)
    return np.nan if largest is None else path.prepared.scales[largest]


def _known(name: str) -> str:
    if system := system_named(name):
        return system
    code = country_named(name)
    hint = where_the_law_is(code) if code else f"Choose from: {', '.join(system_files())}."
    raise InputError(f"There is no system for '{name[:60]}'. {hint}")


def _checked(
    name: str, oecd: bool, in_full: bool
) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    scenario = load(system_files()[name])
    about, path = scenario.about, Projection(prepare(scenario))
    assert about is not None
    official, sourced = (
        about.official,
        list(sources_of(system_files()[name].read_text(encoding="utf-8"))),
    )
    figures = path.figures((official and official.pillar) or TOTAL)
    row: dict[str, Any] = {
        "system": name,
        "title": scenario.name,
        "law_of": about.law_of,
        "scale_factor": _scale_factor(path),
        "assumed_share": sum(each.assumed for each in sourced) / len(sourced),
        "publisher": official and official.publisher,
        "largest_gap": None,
        "gap_year": None,
        "actuarial_balance": figures["actuarial_balance"],
        "official_actuarial_balance": official and official.actuarial_balance,
        "depletion_year": figures["depletion_year"],
        "official_depletion_year": official and official.depletion_year,
        **about.model_dump(include={"covers", "leaves_out", "since"}),
    }
    tables = {}
    if official and official.spending_to_gdp:
        tables["gaps"] = table = gaps(path, official)
        if len(table) > 1:
            worst = table.iloc[int(table["spending_gap"].abs().argmax())]
            row |= {"largest_gap": worst["spending_gap"], "gap_year": int(worst["year"])}
    if oecd and about.oecd:
        tables["replacement_rates"] = (
            oecd_case(scenario).careers.query("sex == 'male'").drop(columns="sex")
        )
    if in_full:
        tables["sources"] = pd.DataFrame(
            asdict(each) | {"assumed": each.assumed} for each in sourced
        )
    return row, tables
