"""Assumptions ranked by their effect."""

from collections.abc import Iterator, Mapping
from typing import Any

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import cell, column_kind, number
from pensionlab.report.output import Output

_NAMES = {
    "economy.fund_return": "Fund return",
    "economy.wage_growth": "Wage growth",
    "economy.inflation": "Inflation",
    "labour.employment_scale": "Employment",
    "retirement.age": "Retirement age",
    "population.mortality_scale": "Death rates",
    "population.fertility": "Fertility",
    "population.migration_scale": "Net migration",
    "population.lifespan": "Lifespan",
    "population.cohort_growth": "Growth of births",
}


def describe(result: Output) -> Page:
    table, measure, base = result.sensitivity, result.summary["measure"], result.summary["base"]
    kind = measure.partition("@")[0]
    rows = table.to_dict("records")
    words = measure.replace("_", " ")
    labels = [_label(row) for row in rows]
    columns = {
        "Assumption and step": labels,
        "Down": [cell(kind, value) for value in table["down"]],
        "Up": [cell(kind, value) for value in table["up"]],
        "Swing": [_swing(kind, swing) for swing in table["swing"]],
    }
    note = (
        f"Each assumption moves alone, from the year after the start. Unmoved: {cell(kind, base)}."
    )
    is_share = column_kind(kind) == "share"
    unit = "Change, percentage points" if is_share else "Change, in the measure's unit"
    moves = (table[["down", "up"]][::-1] - base) * (100 if is_share else 1)
    bars = [
        Series(f"Assumption {side}", labels[::-1], moves[side], "bars", colour)
        for colour, side in enumerate(moves, 1)
    ]
    tornado = Chart(f"Change in the {words}", "Assumption and step", unit, bars, horizontal=True)
    exhibit = Exhibit.of(words.capitalize(), columns, note)
    return Page(list(_findings(rows, kind, words)), [exhibit], [tornado])


def _label(row: Mapping[str, Any]) -> str:
    key, step = row["key"], row["step"]
    if key.endswith("_scale"):
        size = f"{step:.0%}"
    else:
        is_rate = column_kind(key) == "share" or key.endswith("inflation")
        size = f"{number(step * 100)} pt" if is_rate else number(step)
    return f"{_NAMES.get(key, key)} ±{size}"


def _swing(kind: str, swing: float) -> str:
    return f"{swing * 100:.2f} pt" if column_kind(kind) == "share" else number(swing)


def _findings(rows: list[dict[str, Any]], kind: str, words: str) -> Iterator[str]:
    top = rows[0]
    if not top["swing"] > 1e-12:
        yield f"No assumption moves the {words}. Choose another with --measure."
        return
    yield (
        f"What matters most is {_label(top).lower()}: the {words} is {cell(kind, top['down'])} after "
        f"a step down and {cell(kind, top['up'])} after a step up."
    )
    by_key = {row["key"]: row for row in rows}
    returns = by_key.get("economy.fund_return")
    lives = by_key.get("population.mortality_scale") or by_key.get("population.lifespan")
    if returns and lives and max(returns["swing"], lives["swing"]) > 1e-12:
        verdict = "more" if returns["swing"] > lives["swing"] else "less"
        yield (
            f"Returns matter {verdict} than longevity here: {_label(returns).lower()} swings it by "
            f"{_swing(kind, returns['swing'])}, and ±{lives['life_expectancy_change']:.1f} years of "
            f"life at 65 by {_swing(kind, lives['swing'])}."
        )
