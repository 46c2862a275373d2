"""Angrisani's theorem."""

from pensionlab.report.content import Chart, Exhibit, Page, lines
from pensionlab.report.formats import percent, percents
from pensionlab.report.output import Output

_STOCKS = {"reserve": "Reserve", "liability": "Liability", "unfunded_liability": "Unfunded"}
_FLOWS = {
    "contribution_rate": "Contributions",
    "required_rate": "Condition (a) needs",
    "cost_rate": "Pensions",
}
_RATES = {
    "fund_return": "Fund return",
    "payroll_growth": "Payroll growth",
    "credited_rate": "Credited on rights",
}
_CHARTS = (
    ("Reserve and liability", "Years of payroll", _STOCKS),
    ("Condition (a): contributions carry the unfunded part", "% of payroll", _FLOWS),
    ("Condition (b): rights earn a mix of return and growth", "% a year", _RATES),
)


def describe(result: Output) -> Page:
    years = result.years
    step = max(round((len(years) - 1) / 5), 1)
    shown = years[(years.index % step == 0) | (years.index == years.index[-1])]
    columns = {
        "Year": shown["year"].apply(str),
        **{label: shown[name].apply("{:z.2f}".format) for name, label in _STOCKS.items()},
        "Credited": percents(shown["credited_rate"]),
        "Pensions": percents(shown["cost_rate"]),
        "(a) needs": percents(shown["required_rate"]),
    }
    note = "Reserve and liability are in years of payroll; pensions and what (a) needs are shares of it."
    charts = [
        Chart(title, "Year", unit, lines(years, "year", labels), from_zero=True)
        for title, unit, labels in _CHARTS
    ]
    said = [_first_condition(result), _second_condition(result), _outcome(result)]
    return Page(said, [Exhibit.of("The scheme", columns, note)], charts)


def _first_condition(result: Output) -> str:
    summary = result.summary
    rate = percent(summary["smallest_contribution_rate"], 2)
    if summary["condition_a_holds"]:
        return (
            "Condition (a) holds: contributions cover the pensions on the opening unfunded "
            f"liability, which take at most {rate} of payroll."
        )
    return (
        f"Condition (a) first fails in {summary['condition_a_fails_year']}. It would take a constant "
        f"contribution rate of {rate}, or an opening reserve of {summary['smallest_reserve']:.2f} "
        "years of payroll."
    )


def _second_condition(result: Output) -> str:
    first, last = result.years["unfunded_liability"].iloc[[0, -1]]
    if result.summary["condition_b_holds"]:
        return (
            "Condition (b) holds: rights earn the fund's return on their funded part and payroll growth "
            f"on the rest, so the unfunded liability stays at {first:.2f} years of payroll."
        )
    return (
        "Condition (b) does not hold with this credited rate: the unfunded liability goes from "
        f"{first:.2f} to {last:z.2f} years of payroll."
    )


def _outcome(result: Output) -> str:
    summary, inputs = result.summary, result.provenance["inputs"]
    if summary["depletion_year"] is not None:
        return f"The reserve runs out in {summary['depletion_year']}."
    last = f"The reserve is {result.years['reserve'].iloc[-1]:z.2f} years of payroll in {inputs['end']}"
    if summary["condition_a_holds"] and summary["condition_b_holds"]:
        return f"{last}. While both conditions hold it cannot turn negative, whatever returns and growth do."
    return (
        f"{last} and has not run out. The conditions are sufficient, not necessary, "
        "but without them the theorem gives no assurance."
    )
