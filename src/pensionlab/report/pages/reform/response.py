"""What the economy's response adds to a reform's page."""

from collections.abc import Iterator

from pensionlab.report.content import Chart, Exhibit, Series
from pensionlab.report.formats import percents, signed_points
from pensionlab.report.pages.reform.view import View
from pensionlab.report.projection_charts import lines_by, series_of, totals, yearly_chart
from pensionlab.report.prose import paragraphs


def findings(view: View) -> list[str]:
    return paragraphs("response.txt", view=view)


def exhibit(view: View) -> Exhibit:
    cases = view.result.response
    columns = {
        "": cases["case"] if view.only else cases["scenario"] + ", " + cases["case"].str.lower(),
        "Balance": map(signed_points, cases["actuarial_balance_change"]),
        f"Spending\n{view.end}": map(signed_points, cases["end_spending_change"]),
        f"GDP\n{view.end}": map(signed_points, cases["end_gdp_change"]),
        f"Wages\n{view.end}": map(signed_points, cases["end_wage_change"]),
        "Welfare,\nentrants": map(signed_points, cases["entrants_welfare_change"]),
        "Welfare,\nlast": map(signed_points, cases["last_welfare_change"]),
        "New\nsaving": percents(cases["new_saving_share"], 0),
    }
    note = (
        "Changes in points: of payroll, of GDP, and then per cent of the baseline. Welfare is in remaining "
        f"consumption, for those who start work in {view.first_year} and in {view.end}; it leaves out leisure. "
        "New saving is the rise in national wealth over that in the pillars' funds. Levers are scored without "
        "the response."
    )
    return Exhibit.of("With and without the economy's response", columns, note)


def charts(view: View) -> Iterator[Chart]:
    cohorts = lines_by(totals(view.result.cohorts), "scenario")
    reformed = {name: cohorts[name] for name in view.reforms}
    lines = series_of(reformed, "welfare_change", "birth_year", first_colour=1)
    unit = "% of remaining consumption"
    yield Chart("Welfare by generation", "Year of birth", unit, lines, scenarios=True)
    before = view.years[view.baseline]
    for column, title in (("gdp", "GDP"), ("average_wage", "Wages"), ("capital", "Capital")):
        lines = [
            Series(
                name, before["year"], view.years[name][column] / before[column] - 1, colour=place
            )
            for place, name in enumerate(view.reforms, 1)
        ]
        yield yearly_chart(f"{title}: the change", "% of the baseline", lines, scenarios=True)
