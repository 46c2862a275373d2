"""The report of `careers`: the pensions of three earners who retire early, on time or late."""

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import cell, number, percent
from pensionlab.report.output import Output
from pensionlab.report.projection_charts import lines_by


def _oecd(result: Output) -> Page:
    said = (
        "The OECD's worker is single, starts at 22 in 2024, and earns a steady share of its full-time average "
        "wage. Real wages grow by 1.25% a year, prices by 2%, and funds earn 2.5% after fees."
    )
    keys = ("replacement_rate", "oecd_replacement_rate")
    rows = [
        [
            row["sex"],
            f"{row['pay']:g}",
            f"{row['retirement_age']:g}",
            *(percent(row[key]) for key in keys),
        ]
        for row in result.careers.to_dict("records")
    ]
    header = ("Sex", "Pay", "At age", "pensionlab", "OECD")
    note = "All mandatory pensions, over pay, before tax. The OECD's are from Pensions at a Glance 2025."
    return Page([said], [Exhibit("Gross replacement rates", header, rows, note)])


def describe(result: Output) -> Page:
    if "pensions" not in result.tables:
        return _oecd(result)
    rows, line = result.careers.to_dict("records"), result.summary["poverty_line"]
    usual = next(row for row in rows if (row["earner"], row["timing"]) == ("average", "on time"))
    poor = sum(row["below_poverty_line"] for row in rows)
    said = [
        f"An average earner born in {result.summary['birth_year']} who retires at "
        f"{number(usual['retirement_age'], 3)} gets {percent(usual['replacement_rate'], 0)} of last "
        f"pay, a real return of {percent(usual['irr'])} a year.",
        f"In {poor} of the {len(rows)} careers the pension is, or falls, below "
        f"{percent(line, 0)} of the average wage.",
    ]
    lines = [
        [
            row["earner"],
            row["timing"],
            number(row["retirement_age"], 3),
            percent(row["replacement_rate"], 0),
            percent(row["benefit_ratio"], 0),
            percent(row["irr"]),
            number(row["years_retired"], 3),
            cell("age", row["poor_from_age"]),
        ]
        for row in rows
    ]
    header = (
        "Earner",
        "Retires",
        "At age",
        "Of last pay",
        "Of average wage",
        "Return",
        "Years retired",
        "Poor from age",
    )
    note = (
        f"The average earner works for {usual['years_worked']:.3g} years. The first pension is the "
        "person's own, from all pillars, with any minimum."
    )
    on_time = result.pensions[result.pensions["timing"] == "on time"]
    series = [
        Series(f"{earner.capitalize()} earner", own["age"], own["benefit_ratio"], colour=place)
        for place, (earner, own) in enumerate(lines_by(on_time, "earner").items(), 1)
    ]
    series.append(
        Series("Poverty line", on_time["age"].agg(["min", "max"]), [line] * 2, "dashed", 0)
    )
    title = "Pension of someone who retires on time"
    chart = Chart(
        title, "Age in years", "% of the average wage", series, percent=True, from_zero=True
    )
    return Page(said, [Exhibit("The first pension", header, lines, note, 2)], [chart])
