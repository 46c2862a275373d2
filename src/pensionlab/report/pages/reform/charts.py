"""A reform's charts: each measure under baseline and reform, and then the difference."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from pensionlab.report import people_views, risk_views
from pensionlab.report.content import Chart, Series
from pensionlab.report.official import against_official
from pensionlab.report.pages.reform.view import View
from pensionlab.report.projection_charts import YEARLY, lines_by, series_of, totals, yearly_chart

_SHOWN = ("benefits_to_gdp", "contribution_rate", "benefit_ratio", "reserve_to_gdp")


def leading(view: View) -> list[Chart]:
    """What the first screen shows: spending, whatever bears the cost, and who gains."""
    spending = _levels(view, "benefits_to_gdp", *YEARLY["benefits_to_gdp"])
    if not view.only:
        return [spending, gains(view)]
    borne = ["reserve_to_gdp", "contribution_rate", "benefit_ratio"]
    if view.moves("contribution_rate_change") and not view.moves("balance_rate_change"):
        borne = borne[1:]
    column = next((each for each in borne if view.moves(f"{each}_change")), "benefit_ratio")
    return [spending, _levels(view, column, *YEARLY[column]), replace(gains(view), note="")]


def gains(view: View) -> Chart:
    kind: Literal["bars", "line"] = "bars" if view.only else "line"
    series = [
        Series(name, rows["birth_year"], rows["gain"], kind, place)
        for place, (name, rows) in enumerate(view.gains.items(), 1)
    ]
    note = "The change in the present value of benefits less contributions."
    title = "Who gains and who loses"
    return Chart(title, "Year of birth", "% of lifetime pay", series, note=note, scenarios=True)


def by_pay(view: View) -> Iterator[Chart]:
    for name, rows in view.fifths.items():
        yield Chart(
            "Who gains, by pay" + ("" if view.only else f": {name}"),
            "Year of birth",
            "Fifth of lifetime pay",
            people_views.by_fifth(rows, "gain"),
            note="Blue gains and orange loses, as a share of their own lifetime pay.",
            heat=True,
        )


def of(view: View) -> Iterator[Chart]:
    if view.only:
        yield from by_pay(view)
    if view.moves("balance_rate_change"):
        yield _difference(
            view, "balance_rate_change", "Income less cost", "% of the baseline's payroll"
        )
    for column in _SHOWN:
        title, unit = YEARLY[column]
        if view.moves(f"{column}_change"):
            yield from _if_moved(view, column, title, unit)
            if view.only:  # several have their panels against the baseline
                yield _difference(view, f"{column}_change", title, unit)
    yield from _if_moved(view, "retirement_age", "Retirement age", "Age in years")
    yield from _if_moved(view, "transition_debt_to_gdp", "Debt that pays for the move", "% of GDP")
    yield from _if_moved(view, "transfers_to_gdp", "Transfers from the budget", "% of GDP")
    if view.fifths:
        yield from _if_moved(view, "pension_poverty", *people_views.POVERTY)
    yield from against_official(view.scenario, {view.baseline: view.baseline_rows})
    if not view.only:
        yield from by_pay(view)
    if view.on_paths:
        yield from risk_views.chance_charts(lines_by(totals(view.result.chances), "scenario"))
        yield from _fans(view)


def _difference(view: View, column: str, title: str, unit: str) -> Chart:
    lines = series_of(view.differences, column, first_colour=1)
    return yearly_chart(f"{title}: the change", unit, lines, scenarios=True)


def _if_moved(view: View, column: str, title: str, unit: str) -> Iterator[Chart]:
    baseline = view.years[view.baseline][column]
    if any((rows[column] - baseline).abs().max() > 1e-7 for rows in view.years.values()):
        yield _levels(view, column, title, unit)


def _levels(view: View, column: str, title: str, unit: str) -> Chart:
    lines = series_of(view.years, column)
    if view.only:
        lines[1] = replace(lines[1], name="Reform")
    return Chart(title, "Year", unit, lines, from_zero="%" in unit, scenarios=True)


def _fans(view: View) -> Iterator[Chart]:
    measures = {
        f"{column}_change": (f"{YEARLY[column][0]}: the change", YEARLY[column][1])
        for column in (_SHOWN if view.only else _SHOWN[1:3])
    }
    fans = lines_by(view.result.difference_fans, "scenario")
    for colour, (name, rows) in enumerate(fans.items(), 1):
        yield from risk_views.fans(rows, measures, "" if view.only else f", {name}", colour)
