"""An official projection's figures, as dots beside a system's own line."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pensionlab.report.content import Chart, Series
from pensionlab.report.projection_charts import totals, yearly_chart

_DOTS = 2  # in the palette


def _covered(rows: pd.DataFrame, pillar: str | None) -> pd.Series:
    """By year, the spending that the official figures cover."""
    own = totals(rows) if pillar is None else rows[rows["pillar"] == pillar]
    return own.set_index("year")["benefits_to_gdp" if pillar else "public_benefits_to_gdp"]


def largest_gap(scenario: Mapping[str, Any], rows: pd.DataFrame) -> tuple[int, float] | None:
    """Its year, and our spending less the official one. The start year alone is no projection."""
    official = scenario.get("about", {}).get("official", {})
    if not isinstance(points := official.get("spending_to_gdp"), Mapping):
        return None
    ours = _covered(rows, official.get("pillar"))
    gaps = [(int(at), ours[int(at)] - size) for at, size in points.items() if int(at) in ours]
    return max(gaps, key=lambda gap: abs(gap[1])) if len(gaps) > 1 else None


def against_official(scenario: Mapping[str, Any], years: Mapping[str, pd.DataFrame]) -> list[Chart]:
    """`years` has each line's rows for every pillar. The chart shows only what the official figures cover."""
    official = scenario.get("about", {}).get("official", {})
    if not isinstance(points := official.get("spending_to_gdp"), Mapping):
        return []
    pillar = official.get("pillar")
    covered = {name: _covered(rows, pillar) for name, rows in years.items()}
    series = [Series(name, own.index, own) for name, own in covered.items()]
    dated, sizes = list(map(int, points)), list(points.values())
    series.append(Series(official["publisher"], dated, sizes, "points", _DOTS))
    title = "Public spending" if pillar is None else f"Spending of '{pillar}'"
    return [yearly_chart(f"{title}, against the official projection", "% of GDP", series)]
