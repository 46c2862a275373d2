"""`inspect`: list what a data file holds, and what reading it would assume."""

import math
import os
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from pensionlab.core.spelling import suggest
from pensionlab.demography.period_table import life_expectancies
from pensionlab.demography.plausibility import OLD, doubts, latest_lives
from pensionlab.errors import InputError
from pensionlab.readers.contents import survey
from pensionlab.readers.labels import Ages
from pensionlab.readers.request import DATES, SEX_NAMES, Tidy
from pensionlab.results import Result
from pensionlab.scenario.files import DataFile


def inspect(file: str | os.PathLike[str] | pd.DataFrame, **options: Any) -> Result:
    r"""Describe what a data file holds and what reading it would assume, even if a scenario would refuse it.

    Args:
        file: The path of a CSV, text or XTbML file, or of a workbook; or a pandas frame.
        **options: What the file leaves unclear, by the keys of a file in a scenario: `sheet`, `columns` (headers
            by role), `holds` (the kind of numbers), `unit`, `country`, `sex`, `years` (one, or `[first, last]`),
            `date` (of a count), `decimal` (the mark), `encoding`, `where` (rows to keep, as values by header),
            `labels` (texts to replace), and `range` and `rows` (to name the cells).

    Returns:
        A `Result` with the figures `kind`, `kinds`, `holds`, `layout`, `sheets`, `series`, `countries`, `country`,
        `years`, `ages`, `age_group_years`, `open_age`, `sexes`, `units`, `date`, `assumptions`, `problems` (why
        it would be refused) and `life_expectancy_at_65`.
        Read the first as `figures["kind"]`, since `result.kind` is the command's name. If any
        numbers can be read, the table `last_year` has those of the last year, in persons or fractions.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("people.csv").write_text("year,age,population\n2024,0-64,800\n2024,65+,200\n")
        >>> result = pensionlab.inspect("people.csv", unit="thousands")
        >>> result.figures["kind"], result.open_age, result.last_year.value.tolist()
        ('population', 65, [800000.0, 200000.0])
    """
    data_file = _data_file(file, options)
    request = data_file.request()
    seen = survey(request)
    dates = {table.date for table in seen.tidy.values()}
    figures = {
        "kind": (seen.kinds or ["values"])[0],
        "kinds": seen.kinds,
        "holds": seen.holds,
        "layout": seen.publisher or "plain table",
        "sheets": seen.sheets,
        "series": seen.series,
        "countries": seen.countries,
        "country": seen.country,
        "years": [seen.years[0], seen.years[-1]] if seen.years else None,
        "ages": [seen.ages[0].first, seen.ages[-1].first] if seen.ages else None,
        **_age_groups(seen.ages),
        "sexes": seen.sexes,
        "units": seen.units,
        "date": next((name for name, date in DATES.items() if date in dates), None),
        "assumptions": seen.assumptions,
        "problems": seen.problems,
    }
    lives = latest_lives([seen.tidy])
    figures["life_expectancy_at_65"] = {
        str(label): float(life_expectancies(alive[OLD:])[0])
        for label, alive in lives.items()
        if alive[OLD] > 0
    }
    parts = ["mortality", "fertility"] + ["population"] * (not lives)
    rows = [_last_year(table) for table in seen.tidy.values()]
    return Result(
        "inspect",
        request.path.name,
        tables={"last_year": pd.concat(rows, ignore_index=True)} if rows else {},
        figures=figures,
        warnings=[doubt for part in parts for doubt in doubts([seen.tidy], part)],
        provenance={"inputs": data_file.model_dump(exclude_none=True)},
    )


def _data_file(file: object, options: dict[str, Any]) -> DataFile:
    known = [name for name in DataFile.model_fields if name != "file"]
    for name in options:
        if name not in known:
            raise InputError(f"inspect has no option '{name}'. {suggest(name, known)}")
    if isinstance(years := options.get("years"), int):
        options = options | {"years": [years]}
    try:
        return DataFile.model_validate({"file": file, **options})
    except ValidationError as error:
        problem = error.errors()[0]
        raise InputError(f"{problem['loc'][0]} = {problem['input']!r}: {problem['msg']}.") from None


def _age_groups(ages: list[Ages]) -> dict[str, Any]:
    spans = [group.span for group in ages if math.isfinite(group.span)]
    return {
        "age_group_years": int(max(spans, key=spans.count)) if spans else None,
        "open_age": max((group.first for group in ages if math.isinf(group.span)), default=None),
    }


def _last_year(table: Tidy) -> pd.DataFrame:
    absent = np.full(len(table.value), np.nan)
    frame = pd.DataFrame(
        {
            "kind": table.kind,
            "year": absent if table.year is None else table.year,
            "age": absent if table.age is None else table.age,
            "age_span": absent if table.age_span is None else table.age_span,
            "sex": [SEX_NAMES[code] for code in table.sex.tolist()],
            "value": table.value,
            "year_span": absent if table.year_span is None else table.year_span,
        }
    )
    return frame if table.year is None else frame[frame.year == table.year.max()]
