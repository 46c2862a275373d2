"""The solvency of the user's own yearly flows."""

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import number, percent, points
from pensionlab.report.output import Output

_ROWS = 8


def describe(result: Output) -> Page:
    years = result.years
    records = years.to_dict("records")
    first, last = records[0]["year"], records[-1]["year"]
    marked = {*range(first, last, max(len(records) // _ROWS, 1)), last, result.depletion_year}
    rows = [
        [
            str(row["year"]),
            percent(row["income_rate"], 2),
            percent(row["cost_rate"], 2),
            percent(row["balance_rate"], 2, signed=True),
            number(row["reserve"]),
        ]
        for row in records
        if row["year"] in marked
    ]
    header = ("Year", "Income rate", "Cost rate", "Balance", "Closing reserve")
    note = " ".join(["Rates are shares of payroll.", *result.provenance["assumptions"]])
    rates = [
        Series("Income without interest", years["year"], years["income_rate"]),
        Series("Cost", years["year"], years["cost_rate"]),
    ]
    reserve = [Series("Reserve", years["year"], years["reserve_to_cost"], in_legend=False)]
    charts = [
        Chart("Income and cost", "Year", "% of payroll", rates, percent=True, from_zero=True),
        Chart(
            "The reserve at each year's end",
            "Year",
            "Years of cost",
            reserve,
            note="Below zero, it is the debt from paying all benefits.",
        ),
    ]
    return Page(_findings(result, first, last), [Exhibit("By year", header, rows, note)], charts)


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
