"""The report of `design`: the reforms that no other beats, and the one chosen."""

import pandas as pd

from pensionlab.report.content import Chart, Columns, Exhibit, Page, Series
from pensionlab.report.formats import numbers, percent, percents, points
from pensionlab.report.output import Output
from pensionlab.report.pages.design import advice
from pensionlab.report.prose import paragraphs

_MOST_SHOWN = 14
_AXES = {
    "mean_contribution_rate": "Mean contribution rate, % of earnings",
    "bad_case_peak_rate": "Bad-case peak rate, % of earnings",
    "bad_case_benefit_ratio": "Bad-case pension, % of the average wage",
    "irr_spread": "Spread of returns across generations, % a year",
    "welfare_gain": "Welfare against no reform, %",
}
_TRADE_OFFS = {
    "Cost against adequacy, in a bad case": ("bad_case_peak_rate", "bad_case_benefit_ratio"),
    "Welfare against cost": ("mean_contribution_rate", "welfare_gain"),
    "Welfare against fairness": ("irr_spread", "welfare_gain"),
}


def describe(result: Output) -> Page:
    table = result.designs
    ranked = table.sort_values(["chosen", "welfare"], ascending=False, kind="stable")
    best = ranked[ranked["on_frontier"] | ranked["chosen"] | ranked.get("tied", False)].head(
        _MOST_SHOWN
    )
    shown = best if 0 in best.index else pd.concat([best, table.head(1)])
    charts = [_frontier(table, title, x, y) for title, (x, y) in _TRADE_OFFS.items()]
    exhibits = [_designs("The best of the frontier, and no reform", shown, result)]
    if "prefunding" in result.tables:
        said = [*paragraphs("design.txt", result=result), *advice.caveats(result)]
        exhibits.append(_prefunding(result.prefunding))
    else:
        said = advice.findings(result)
        exhibits += [advice.who_pays(shown), advice.sensitivity(result.sensitivity)]
    return Page(said, exhibits, charts, [_designs("Every design", ranked, result)])


def _designs(title: str, table: pd.DataFrame, result: Output) -> Exhibit:
    inputs = result.provenance["inputs"]
    columns = {
        "": map(advice.standing, table.to_dict("records")),
        "Funded": percents(table["funded_share"], 0),
        "Alpha": numbers(table["alpha"], 2),
        "Link": numbers(table["link_share"], 2),
        "Mean\nrate": percents(table["mean_contribution_rate"]),
        "Bad-case\npeak": percents(table["bad_case_peak_rate"]),
        "Bad-case\npension": percents(table["bad_case_benefit_ratio"]),
        "Spread": [points(spread, 2) for spread in table["irr_spread"]],
        "Welfare": percents(table["welfare_gain"], 1, True),
    }
    note = (
        "A bad case is the worst path in twenty. Spread: standard deviation of generations' returns, in "
        f"points. Welfare: certainty equivalent against no reform, with risk aversion {inputs['risk_aversion']:g}, "
        f"relative standing {inputs['relative_standing']:g} and a floor of {percent(inputs['floor'])} of "
        "average consumption."
    )
    return Exhibit.of(title, columns, note)


def _prefunding(table: pd.DataFrame) -> Exhibit:
    columns: Columns = {
        "Strategy": table["strategy"],
        "Mean\nrate": percents(table["mean_contribution_rate"]),
        "Bad-case\npeak": percents(table["bad_case_peak_rate"]),
        "Median final\nreserve": percents(table["end_reserve_to_gdp"], 0),
        "Deadweight\nloss": percents(table["net_loss_to_gdp"], 0),
        "Paths\nreversed": percents(table["reversal_chance"], 0),
    }
    note = "Reserve and loss are % of GDP. The loss is net of what the final reserve would save."
    return Exhibit.of("Flexible against irreversible prefunding", columns, note)


def _frontier(table: pd.DataFrame, title: str, x: str, y: str) -> Chart:
    groups = (
        ("Beaten", table[~table["on_frontier"]], 7),
        ("Frontier", table[table["on_frontier"]], 6),
        ("No reform", table.head(1), 0),
        ("Chosen", table[table["chosen"]], 2),
    )
    series = [
        Series(name, rows[x], rows[y], "points", colour, labels=advice.labels(rows))
        for name, rows, colour in groups
        if len(rows)
    ]
    note = "The frontier is judged on all five criteria, of which a chart shows two."
    return Chart(title, _AXES[x], _AXES[y], series, note=note)
