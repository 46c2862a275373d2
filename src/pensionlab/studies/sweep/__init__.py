"""`sweep`: project a grid of keys and countries into one table."""

import hashlib
import json
import math
import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

from pensionlab.core.build import build
from pensionlab.core.parameters import UnknownKey
from pensionlab.demography.countries import DATA_REVISION, find_country, list_countries
from pensionlab.errors import InputError
from pensionlab.parallel.blocks import check_paths
from pensionlab.parallel.workers import Progress, Workers
from pensionlab.reforms.misreadings import misreadings
from pensionlab.report.output import plain
from pensionlab.results import Result
from pensionlab.scenario.files import with_frames
from pensionlab.scenario.loading import Source, load
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.problems import ScenarioError
from pensionlab.scenario.writing import toml_value
from pensionlab.studies.sweep.cells import COUNTRY, Cell, laden, names_files, run_cell
from pensionlab.studies.sweep.checkpoints import Checkpoint

_MOST_CELLS = 100_000
_FEW_CELLS = 12


def sweep(
    scenario: Source,
    grid: Mapping[str, Sequence[Any]] | None = None,
    *,
    countries: Sequence[str] | str | None = None,
    paths: int | None = None,
    seed: int = 0,
    checkpoint: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """Project a scenario for every combination of some keys' values and countries, into one table.

    Args:
        scenario: A `Scenario`, a file, an example's name, or anything else that `load` takes.
        grid: The values to try for each dotted key, in the key's own unit.
        countries: The countries whose populations to try, by code or name, or `"all"`.
        paths: The number of random paths for each combination. By default there is only the central path.
        seed: The seed of the random numbers, a whole number from 0.
        checkpoint: A file, or a folder for one, that keeps finished combinations, so that the same call resumes
            after an interruption. The file is removed once the sweep is whole.
        workers: The number of processes, by default up to one for each core. It does not change the result.
        scheduler: The address of a Dask cluster to use in place of `workers`.
        progress: A function called as `progress(done, total)` after each combination.

    Returns:
        A `Result`. The table `cells` has a row for each combination, with the figures of `project`'s summary (and
        their percentiles, with `paths`), or its `error` if it failed. The figures `summary` count the `cells`, those
        that `failed` and those `resumed` from the checkpoint.

    Example:
        >>> result = pensionlab.sweep("reference", {"retirement.age": [65, 67]}, workers=1)
        >>> result.cells.end_contribution_rate.round(3).tolist()
        [0.305, 0.284]
    """
    base, pool = load(scenario), Workers(workers, scheduler, progress)
    if paths is not None:
        check_paths(paths, seed)
    axes = _axes(grid or {}, countries)
    if paths is None and (
        idle := [key for key in axes if key.startswith("risk.") and ".stress." not in key]
    ):
        raise InputError(f"{idle[0]}: would be ignored without paths. Add paths.")
    text = json.dumps(base.to_dict())
    cells = [
        Cell(text, dict(zip(axes, values, strict=True)), paths, seed)
        for values in product(*axes.values())
    ]
    _check_some_cell_loads(base, cells)
    if base.population.named_files or any(map(names_files, axes.items())):
        cells = [laden(cell) for cell in cells]
    read = [*base._files, *(each.credit for cell in cells for each in cell.cargo)]

    provenance: dict[str, Any] = {
        "scenario": base.to_dict(),
        "seed": None if paths is None else seed,
        "paths": paths,
    }
    provenance |= {"data_revision": DATA_REVISION, "inputs": {"grid": plain(axes)}}
    provenance |= {"sources": list(dict.fromkeys(read))} if read else {}
    stamped = Result("sweep", base.name, provenance=provenance).provenance
    identity = hashlib.sha256(
        json.dumps([stamped, build(), [cell.error for cell in cells]]).encode()
    ).hexdigest()[:16]
    with Checkpoint(None if checkpoint is None else Path(checkpoint), identity) as saved:
        resumed = len(saved.rows)
        missing = [place for place in range(len(cells)) if place not in saved.rows]
        for position, row in pool.map(
            run_cell, [cells[place] for place in missing], 1 if paths else _FEW_CELLS
        ):
            saved.add(missing[position], row)
    rows = [_labels(cell) | saved.rows[place] for place, cell in enumerate(cells)]
    failed = [row for row in rows if row["error"]]
    summary = {"cells": len(cells), "failed": len(failed), "resumed": resumed}
    return Result(
        "sweep",
        base.name,
        {"cells": _table(rows)},
        {"summary": summary},
        [*misreadings(base), *_cautions(cells, rows), *_misread_cell(base, cells, rows)],
        provenance,
    )


def _axes(
    grid: Mapping[str, Sequence[Any]], countries: Sequence[str] | str | None
) -> dict[str, list[Any]]:
    axes: dict[str, list[Any]] = {}
    if countries is not None:
        names = [countries] if isinstance(countries, str) else list(countries)
        everywhere = [name.lower() for name in names] == ["all"]
        found = list_countries() if everywhere else map(find_country, names)
        axes[COUNTRY] = [country.code for country in found]
    for key, values in grid.items():
        if key in axes or isinstance(values, str | Mapping) or not hasattr(values, "__len__"):
            raise InputError(f"{key}: give one list of values for it.")
        axes[key] = [
            each.item() if hasattr(each, "item") else each for each in with_frames(list(values))
        ]
    count = math.prod(map(len, axes.values()))
    if not axes or not 1 <= count <= _MOST_CELLS:
        raise InputError(f"A sweep needs keys or countries that make 1 to {_MOST_CELLS:,} cells.")
    return axes


def _check_some_cell_loads(base: Scenario, cells: list[Cell]) -> None:
    """A misspelt key is refused once, and not reported for every cell."""
    errors = []
    for cell in cells:
        try:
            load(base, cell.changes)
        except InputError as error:
            errors.append(error)
            misspelt = isinstance(error, ScenarioError) and error.faults[0].kind is UnknownKey
            if misspelt and len(errors) >= min(len(cells), 200):
                break
        else:
            return
    raise errors[0]


def _labels(cell: Cell) -> dict[str, Any]:
    return {
        "country" if key == COUNTRY else key: toml_value(plain(value))
        if isinstance(value, Mapping)
        else value
        for key, value in cell.changes.items()
    }


def _table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    fullest = max(rows, key=lambda row: len(row))
    table = pd.DataFrame(rows, columns=list(fullest))
    return table.astype(
        {name: "Int64" for name in ("depletion_year", "peak_year") if name in table}
    )


def _misread_cell(base: Scenario, cells: list[Cell], rows: list[dict[str, Any]]) -> list[str]:
    """A swept key may be misread in every cell, so the last such cell speaks for all."""
    for cell, row in reversed(list(zip(cells, rows, strict=True))):
        if "[reform]" in (row["warnings"] or ""):
            keys = {key: value for key, value in cell.changes.items() if key != COUNTRY}
            listed = ", ".join(f"{key}={value}" for key, value in keys.items())
            found = misreadings(load(base.to_dict(), keys))
            return [
                f"A sweep also takes the keys of a reform, such as reform.raise_age. With {listed}: {text}"
                for text in found
            ]
    return []


def _cautions(cells: list[Cell], rows: list[dict[str, Any]]) -> Iterator[str]:
    failed = [(cell, row["error"]) for cell, row in zip(cells, rows, strict=True) if row["error"]]
    for cell, error in failed[:10]:
        yield f"The cell {', '.join(f'{key}={value}' for key, value in cell.changes.items())} failed. {error}"
    if len(failed) > 10:
        yield f"{len(failed) - 10} more cells failed; see the column error."
    if warned := sum(bool(row["warnings"]) for row in rows):
        yield f"{warned} of the cells have warnings; see the column warnings."
