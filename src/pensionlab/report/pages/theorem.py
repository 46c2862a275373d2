"""Angrisani's theorem."""

from pensionlab.report.content import Chart, Exhibit, Page, lines
from pensionlab.report.formats import percents
from pensionlab.report.output import Output
from pensionlab.report.prose import paragraphs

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
    said = paragraphs("theorem.txt", result=result, summary=result.summary)
    return Page(said, [Exhibit.of("The scheme", columns, note)], charts)
