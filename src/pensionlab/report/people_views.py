"""What a report says of people who differ: the fifths of pay, and pensions below the poverty line."""

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Series, lines
from pensionlab.report.formats import numbers, percents
from pensionlab.report.projection_charts import RETURN_AXES, series_of
from pensionlab.report.prose import paragraphs

FIFTHS = ("Lowest", "Second", "Middle", "Fourth", "Highest")
POVERTY = ("Pensions below the poverty line", "% of retired residents")
PENSIONS_ALONE = "That counts each person's pensions alone, and is not the poverty of households."


def _cohort(quintiles: pd.DataFrame, born: int) -> pd.DataFrame:
    return quintiles[quintiles["birth_year"] == born].set_index("quintile")


def findings(years: pd.DataFrame, quintiles: pd.DataFrame, born: int, line: float) -> list[str]:
    fifths = _cohort(quintiles, born).to_dict("records")
    return paragraphs(
        "people.txt",
        years=years,
        fifths=fifths,
        born=born,
        line=line,
        PENSIONS_ALONE=PENSIONS_ALONE,
    )


def exhibit(quintiles: pd.DataFrame, born: int) -> Exhibit:
    cohort = _cohort(quintiles, born)
    columns = {
        "Fifth of pay": FIFTHS,
        "Pay": percents(cohort["pay"], 0),
        "First\npension": percents(cohort["first_pension"], 0),
        "Of own\npay": percents(cohort["replacement_rate"], 0),
        "Return": percents(cohort["irr"]),
        "If lives\nwere equal": percents(cohort["equal_lives_irr"]),
        "Years\nretired": numbers(cohort["years_retired"], 3),
    }
    note = "Pay, a mean over the career, and the first pension are % of the average wage. Returns are real."
    return Exhibit.of(f"Those born in {born}", columns, note)


def by_fifth(table: pd.DataFrame, column: str) -> list[Series]:
    fifths = (rows for _, rows in table.groupby("quintile"))
    return series_of(dict(zip(FIFTHS, fifths, strict=True)), column, "birth_year", first_colour=1)


def charts(years: pd.DataFrame, quintiles: pd.DataFrame) -> list[Chart]:
    poor = lines(years, "year", {"pension_poverty": "total"})
    returns = by_fifth(quintiles, "irr")
    return [
        Chart(POVERTY[0], "Year", POVERTY[1], poor, from_zero=True, note=PENSIONS_ALONE),
        Chart("Return by fifth of pay", *RETURN_AXES, returns),
    ]
