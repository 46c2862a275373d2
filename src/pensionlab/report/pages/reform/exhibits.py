"""A reform's score in tables."""

from collections.abc import Iterable, Iterator
from typing import Any

from pensionlab.report.content import Exhibit
from pensionlab.report.findings import Summary
from pensionlab.report.formats import MISSING, is_missing, percent, percents, signed_points
from pensionlab.report.pages import compare
from pensionlab.report.pages.reform.view import View
from pensionlab.report.people_views import FIFTHS

_UNITS = (
    "Changes in points. Balances are of the baseline's payroll, spending of GDP, the rate of earnings, "
    "and the pension of the average wage."
)


def of(view: View) -> Iterator[Exhibit]:
    if name := view.only:
        yield side_by_side(
            view.summaries[view.baseline], view.summaries[name], view.scores[name], view.end
        )
        if len(view.result.levers):
            levers = [(row["lever"], row) for row in view.result.levers.to_dict("records")]
            rows = [*levers, ("together", view.scores[name])]
            note = "Each lever is scored alone. The interaction is what they do together beyond their sum."
            yield _scores(view, "What each lever does", "Lever", rows, note)
        yield _by_year(view, name)
    else:
        yield _scores(view, "The scores", "Reform", list(view.scores.items()))
        yield _levels(view)
    yield _gains(view)
    if view.on_paths:
        yield compare.bad_cases(view.result)
    yield _descriptions(view)


def _scores(
    view: View, title: str, kind: str, rows: list[tuple[str, Any]], note: str = ""
) -> Exhibit:
    columns = {
        "Actuarial\nbalance": "actuarial_balance_change",
        f"Balance\n{view.end}": "end_balance_change",
        f"Spending\n{view.end}": "end_spending_change",
        "Mean\nrate": "mean_contribution_rate_change",
        f"Pension\n{view.end}": "end_benefit_ratio_change",
    }
    cells = [[name, *(signed_points(row[key]) for key in columns.values())] for name, row in rows]
    return Exhibit(title, (kind, *columns), cells, f"{_UNITS} {note}".strip())


def side_by_side(before: Summary, after: Summary, score: Summary, end: int) -> Exhibit:
    old, change = before["actuarial_balance"], score["actuarial_balance_change"]
    lines = {"Actuarial balance, of payroll": (old, old + change)} | {
        label: (before[key], after[key])
        for label, key in {
            "Mean contribution rate": "mean_contribution_rate",
            "Peak contribution rate": "peak_contribution_rate",
            f"Spending in {end}, of GDP": "end_benefits_to_gdp",
            f"Average pension in {end}, of the wage": "end_benefit_ratio",
            f"Reserve less debt in {end}, of GDP": "end_reserve_to_gdp",
        }.items()
    }
    rows = [
        [label, percent(first, 2), percent(second, 2), signed_points(second - first)]
        for label, (first, second) in lines.items()
    ]
    return Exhibit("The score", ("", "Baseline", "Reform", "Change, points"), rows)


def _levels(view: View) -> Exhibit:
    summary = view.result.summary
    columns = {
        "": summary["scenario"],
        "Actuarial\nbalance": percents(summary["actuarial_balance"], 2),
        "Mean\nrate": percents(summary["mean_contribution_rate"]),
        "Peak\nrate": percents(summary["peak_contribution_rate"]),
        f"Pension\n{view.end}": percents(summary["end_benefit_ratio"]),
        f"Spending\n{view.end}": percents(summary["end_benefits_to_gdp"]),
        f"Reserve\n{view.end}": percents(summary["end_reserve_to_gdp"], 0),
    }
    note = "All pillars, private ones too. The balance is of each one's own payroll. The reserve is net of debt."
    return Exhibit.of("What each costs and what it pays", columns, note)


def _by_year(view: View, name: str) -> Exhibit:
    changes = view.differences[name].set_index("year")
    step = 10 if view.end - view.start <= 120 else 50
    later = (year for year in changes.index if year > view.first_year and year % step == 0)
    shown = changes.loc[sorted({view.first_year, *later, view.end})]
    columns: dict[str, Iterable[str]] = {
        "Year": map(str, shown.index),
        "Income less\ncost": map(signed_points, shown["balance_rate_change"]),
        "Rate": map(signed_points, shown["contribution_rate_change"]),
        "Spending": map(signed_points, shown["benefits_to_gdp_change"]),
        "Pension": map(signed_points, shown["benefit_ratio_change"]),
        "Reserve": map(signed_points, shown["reserve_to_gdp_change"]),
    }
    note = "In points: of payroll, of earnings, of GDP, of the average wage and of GDP."
    if view.years[view.baseline]["average_wage"].iloc[0] != 1:  # or else money has no unit
        money = {"balance_change": "Income less\ncost, ", "benefits_change": "Spending,\n"}
        size, unit = _money_unit(changes[list(money)].abs().max().max())
        for key, heading in money.items():
            columns[heading + unit] = [f"{amount / size:+z,.1f}" for amount in shown[key]]
        note += f" Money is in the system's own currency, at the prices of {view.start}."
    return Exhibit.of("The change, year by year", columns, note)


def _money_unit(largest: float) -> tuple[float, str]:
    units = ((1e12, "tn"), (1e9, "bn"), (1e6, "m"), (1e3, "thousand"))
    return next((each for each in units if largest >= 10 * each[0]), (1, "money"))


def _gains(view: View) -> Exhibit:
    gains = {name: rows.set_index("birth_year")["gain"] for name, rows in view.gains.items()}
    known = next(iter(gains.values())).index
    ages = (80, 65, 50, 35, 20, 0, -20)
    shown = [born for age in ages if (born := 5 * round((view.first_year - age) / 5)) in known]
    rows = [[name, *percents(own[shown], 1, True)] for name, own in gains.items()]
    if view.only and view.fifths:
        by_pay = view.fifths[view.only].pivot(index="quintile", columns="birth_year", values="gain")
        rows[0][0] = "All"
        for label, own in zip(FIFTHS, by_pay[shown].to_numpy(), strict=True):
            rows.append([f"{label} fifth", *percents(own, 1, True)])
    note = "The change in lifetime benefits less contributions, as a share of lifetime pay, by year of birth."
    return Exhibit("Which generations gain and lose", ("", *map(str, shown)), rows, note)


def _descriptions(view: View) -> Exhibit:
    rows = []
    for name, score in view.scores.items():
        held = "" if is_missing(score["held_equal"]) else f" Held equal: {score['held_equal']}"
        rows.append([name, score["description"] + held])
    if view.only:
        return Exhibit("", ("What the reform was taken to mean",), [[rows[0][1] or MISSING]])
    return Exhibit("The reforms", ("Reform", "What it does"), rows, text_columns=2)
