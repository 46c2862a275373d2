"""A grid of scenarios."""

from collections.abc import Iterator

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import cell, column_kind, exhibit_of, percent
from pensionlab.report.output import Output

_SHOWN = {
    "peak_contribution_rate": ("Peak rate", "% of earnings"),
    "end_benefit_ratio": ("Final pension", "% of the average wage"),
    "actuarial_balance": ("Actuarial balance", "% of payroll"),
}
_MOST_LINES = 8


def describe(result: Output) -> Page:
    table, summary = result.cells, result.summary
    keys = list(table.columns[: len(result.provenance["inputs"]["grid"])])
    said = [f"{summary['cells'] - summary['failed']} of {summary['cells']} cells ran."]
    if summary["resumed"]:
        said.append(f"{summary['resumed']} came from the checkpoint.")
    ran = table[table["error"].isna()]
    if ran.empty:
        return Page(said, [exhibit_of("", table[[*keys, "error"]])])
    ranked = ran.sort_values("peak_contribution_rate", kind="stable")
    ends = {"lowest": ranked.iloc[0], "highest": ranked.iloc[-1]}
    if len(peaks := {percent(row["peak_contribution_rate"]) for row in ends.values()}) == 1:
        said.append(f"The peak rate is {peaks.pop()} throughout.")
        ends = {}
    for word, row in ends.items():
        where = ", ".join(f"{key} {cell(key, row[key])}" for key in keys)
        said.append(
            f"The peak rate is {word}, {percent(row['peak_contribution_rate'])}, with {where}."
        )
    depletion = "depletion_chance" if "depletion_chance" in table else "depletion_year"
    titles = [title for title, _ in _SHOWN.values()]
    header = [*keys, *titles, depletion.replace("_", " ").capitalize()]
    rows = exhibit_of("", table[[*keys, *_SHOWN, depletion]]).rows
    exhibit = Exhibit("", header, rows, "The table 'cells' has every figure.", len(keys))
    return Page(said, [exhibit], list(_charts(ran, keys)))


def _charts(table: pd.DataFrame, keys: list[str]) -> Iterator[Chart]:
    """Along the last key, with a line or a bar for each value of the others."""
    *others, along = keys
    numeric = pd.api.types.is_numeric_dtype(table[along])
    x_shares = numeric and column_kind(along) == "share"
    groups = list(table.groupby(others, sort=False)) if others else [((), table)]
    note = (
        f"The first {_MOST_LINES} of {len(groups)} are drawn." if len(groups) > _MOST_LINES else ""
    )
    for column, (title, unit) in _SHOWN.items():
        series = [
            Series(
                ", ".join(cell(key, value) for key, value in zip(others, values, strict=True))
                or title,
                rows[along] if numeric else rows[along].astype(str).tolist(),
                rows[column],
                "line" if numeric else "bars",
            )
            for values, rows in groups[:_MOST_LINES]
        ]
        if table[column].abs().max() > 1e-9:
            yield Chart(title, along, unit, series, x_shares=x_shares, note=note)
