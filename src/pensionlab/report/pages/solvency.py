"""The solvency of the user's own yearly flows."""

from pensionlab.report.content import Chart, Exhibit, Page, Series, lines
from pensionlab.report.formats import number, percent, percents, points
from pensionlab.report.output import Output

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
    return Page(_findings(result, first, last), [Exhibit.of("By year", columns, note)], charts)


def _findings(result: Output, first: int, last: int) -> list[str]:
    balance, target = result.actuarial_balance, result.provenance["inputs"]["ending_reserve"]
    left = {0: "no debt", 1: "a reserve of one year's cost"}.get(
        target, f"a reserve of {number(target)} years' cost"
    )
    return [
        f"The actuarial balance over {first}-{last} is {percent(balance, 2, signed=True)} of "
        f"payroll: a contribution rate {points(balance, 2)} points "
        f"{'higher' if balance < 0 else 'lower'} throughout would leave {left} at the end.",
        f"The reserve of {number(result.opening_reserve, 6)} "
        + (
            f"lasts beyond {last}."
            if result.depletion_year is None
            else f"runs out in {result.depletion_year}."
        ),
    ]
