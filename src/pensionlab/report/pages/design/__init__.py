"""The report of `design`: the reforms that no other beats, and the one chosen."""

from collections.abc import Iterator

import pandas as pd

from pensionlab.report.content import Chart, Columns, Exhibit, Page, Series
from pensionlab.report.formats import number, numbers, percent, percents, points
from pensionlab.report.output import Output
from pensionlab.report.pages.design import advice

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
        said = [*_findings(result), *advice.limits(result), *advice.ties(table)]
        exhibits.append(_prefunding(result.prefunding))
    else:
        said = list(advice.findings(result))
        exhibits += [advice.who_pays(shown), advice.sensitivity(result.sensitivity)]
    return Page(said, exhibits, charts, [_designs("Every design", ranked, result)])


def _findings(result: Output) -> Iterator[str]:
    chosen, table, inputs = result.summary, result.designs, result.provenance["inputs"]
    kept, within = table.iloc[0], "" if table["within_limits"].all() else " within your limits"
    yield (
        f"Of {len(table)} designs on {inputs['paths']:,} paths, {table['on_frontier'].sum()} are beaten "
        f"by no other. The best by {inputs['choose']}{within} funds {percent(chosen['funded_share'], 0)} of new "
        f"rights, puts {percent(chosen['alpha'], 0)} of any rise in cost on pensions, and adds "
        f"{percent(chosen['link_share'], 0)} of gains in life expectancy to the retirement age, which "
        f"reaches {number(chosen['end_retirement_age'], 3)}."
    )
    yield (
        f"In a bad case its rate peaks at {percent(chosen['bad_case_peak_rate'])} and its pension sinks "
        f"to {percent(chosen['bad_case_benefit_ratio'], 0)} of the average wage, against "
        f"{percent(kept['bad_case_peak_rate'])} and {percent(kept['bad_case_benefit_ratio'], 0)} with no "
        f"reform. Welfare changes by {percent(chosen['welfare_gain'], 1, True)} "
        f"(±{points(chosen['welfare_gain_error'], 2)})."
    )
    unlinked = table[table["link_share"] == 0].sort_values("welfare", kind="stable").iloc[-1]
    if chosen["link_share"] and (table["link_share"] == 0).sum() > 1:
        yield (
            f"With the retirement age unchanged, welfare is highest with {percent(unlinked['funded_share'], 0)} "
            f"funded and alpha {unlinked['alpha']:g}: {percent(unlinked['welfare_gain'], 1, True)}."
        )
    if chosen["option_value_to_gdp"] < 5e-4:
        yield "Being able to reverse prefunding is worth next to nothing: no rule tried did clearly better."
    else:
        yield (
            f"Under the best rule tried, being able to reverse prefunding saves deadweight loss of "
            f"{percent(chosen['option_value_to_gdp'])} of one year's GDP (±{points(chosen['option_value_error'])})."
        )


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
