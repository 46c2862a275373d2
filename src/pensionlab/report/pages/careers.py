"""The report of `careers`: the pensions of three earners who retire early, on time or late."""

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import cell, numbers, percents
from pensionlab.report.output import Output
from pensionlab.report.projection_charts import lines_by, series_of
from pensionlab.report.prose import paragraphs


def _oecd(result: Output) -> Page:
    said = (
        "The OECD's worker is single, starts at 22 in 2024, and earns a steady share of its full-time average "
        "wage. Real wages grow by 1.25% a year, prices by 2%, and funds earn 2.5% after fees."
    )
    careers = result.careers
    columns = {
        "Sex": careers["sex"],
        "Pay": [f"{pay:g}" for pay in careers["pay"]],
        "At age": [f"{age:g}" for age in careers["retirement_age"]],
        "pensionlab": percents(careers["replacement_rate"]),
        "OECD": percents(careers["oecd_replacement_rate"]),
    }
    note = "All mandatory pensions, over pay, before tax. The OECD's are from Pensions at a Glance 2025."
    return Page([said], [Exhibit.of("Gross replacement rates", columns, note)])


def describe(result: Output) -> Page:
    if "pensions" not in result.tables:
        return _oecd(result)
    careers, line = result.careers, result.summary["poverty_line"]
    usual = careers[(careers["earner"] == "average") & (careers["timing"] == "on time")].iloc[0]
    said = paragraphs("careers.txt", careers=careers, usual=usual, summary=result.summary)
    columns = {
        "Earner": careers["earner"],
        "Retires": careers["timing"],
        "At age": numbers(careers["retirement_age"], 3),
        "Of last pay": percents(careers["replacement_rate"], 0),
        "Of average wage": percents(careers["benefit_ratio"], 0),
        "Return": percents(careers["irr"]),
        "Years retired": numbers(careers["years_retired"], 3),
        "Poor from age": [cell("age", age) for age in careers["poor_from_age"]],
    }
    note = (
        f"The average earner works for {usual['years_worked']:.3g} years. The first pension is the "
        "person's own, from all pillars, with any minimum."
    )
    on_time = result.pensions[result.pensions["timing"] == "on time"]
    earners = lines_by(on_time, "earner")
    named = {f"{earner.capitalize()} earner": own for earner, own in earners.items()}
    ages = on_time["age"].agg(["min", "max"])
    series = series_of(named, "benefit_ratio", "age", first_colour=1)
    series.append(Series("Poverty line", ages, [line] * 2, "dashed", 0))
    title = "Pension of someone who retires on time"
    chart = Chart(title, "Age in years", "% of the average wage", series, from_zero=True)
    return Page(said, [Exhibit.of("The first pension", columns, note, 2)], [chart])
