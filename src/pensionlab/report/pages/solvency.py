"""The solvency of the user's own yearly flows."""

from pensionlab.report.content import Chart, Exhibit, Page, Series, lines
from pensionlab.report.formats import number, percents
from pensionlab.report.output import Output
from pensionlab.report.prose import paragraphs

_ROWS = 8


def describe(result: Output) -> Page:
    years = result.years
    first, last = map(int, years["year"].iloc[[0, -1]])
    marked = {*range(first, last, max(len(years) // _ROWS, 1)), last, result.depletion_year}
    shown = years[years["year"].isin(marked)]
    columns = {
        "Year": shown["year"].apply(str),
        "Income rate": percents(shown["income_rate"], 2),
        "Cost rate": percents(shown["cost_rate"], 2),
        "Balance": percents(shown["balance_rate"], 2, signed=True),
        "Closing reserve": shown["reserve"].apply(number),
    }
    note = " ".join(["Rates are shares of payroll.", *result.provenance["assumptions"]])
    rates = lines(years, "year", {"income_rate": "Income without interest", "cost_rate": "Cost"})
    reserve = [Series("Reserve", years["year"], years["reserve_to_cost"], in_legend=False)]
    debt = "Below zero, it is the debt from paying all benefits."
    charts = [
        Chart("Income and cost", "Year", "% of payroll", rates, from_zero=True),
        Chart("The reserve at each year's end", "Year", "Years of cost", reserve, note=debt),
    ]
    said = paragraphs("solvency.txt", result=result, first=first, last=last)
    return Page(said, [Exhibit.of("By year", columns, note)], charts)
