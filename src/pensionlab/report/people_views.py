"""What a report says of people who differ: the fifths of pay, and pensions below the poverty line."""

from collections.abc import Iterator

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Series, lines
from pensionlab.report.formats import numbers, percent, percents, points
from pensionlab.report.projection_charts import RETURN_AXES, series_of

FIFTHS = ("Lowest", "Second", "Middle", "Fourth", "Highest")
POVERTY = ("Pensions below the poverty line", "% of retired residents")
PENSIONS_ALONE = "That counts each person's pensions alone, and is not the poverty of households."


def _cohort(quintiles: pd.DataFrame, born: int) -> pd.DataFrame:
    return quintiles[quintiles["birth_year"] == born].set_index("quintile")


def findings(years: pd.DataFrame, quintiles: pd.DataFrame, born: int, line: float) -> Iterator[str]:
    first, last = years.iloc[0], years.iloc[-1]
    yield (
        f"Pensions are below {percent(line, 0)} of the average wage for {percent(first['pension_poverty'], 0)} "
        f"of retired residents in {first['year']}, and for {percent(last['pension_poverty'], 0)} in "
        f"{last['year']}. {PENSIONS_ALONE}"
    )
    low, high = _cohort(quintiles, born).to_dict("records")[::4]
    if pd.isna(low["irr"] + high["irr"]):
        return
    yield (
        f"Of those born in {born}, the lowest fifth of pay gets {percent(low['replacement_rate'], 0)} of its "
        f"pay and a real return of {percent(low['irr'])}. The highest gets "
        f"{percent(high['replacement_rate'], 0)} and {percent(high['irr'])}."
    )
    lead, if_equal = (float(low[key] - high[key]) for key in ("irr", "equal_lives_irr"))
    if (longer := high["years_retired"] - low["years_retired"]) >= 0.05:
        effect = f"takes {points(if_equal - lead, 2)} points a year off the lowest fifth's return against theirs"
        if if_equal > 5e-4:
            part = (if_equal - lead) / if_equal
            effect += f": {'more than all' if part > 1 else f'{part:.0%}'} of the lead that the formula gives it"
        yield f"The highest fifth is retired for {longer:.1f} years longer. That {effect}."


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
