"""The price of a life annuity."""

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import number, percents
from pensionlab.report.output import Output

_OFTEN = {1: "yearly", 2: "twice a year", 4: "quarterly", 12: "monthly"}
_YEARS_ON = (0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30)


def describe(result: Output) -> Page:
    inputs, ages = result.provenance["inputs"], result.ages
    age, payments = inputs["age"], inputs["payments"]
    said = [
        f"At {age}, a pension of 1 a year for life costs {result.annuity:.2f}, paid in advance "
        f"{_OFTEN.get(payments, f'{payments} times a year')} and discounted at "
        f"{number(100 * inputs['rate'])}%. So 100,000 buys {number(1e5 / result.annuity)} a year.",
        f"Life expectancy at {age} is {result.life_expectancy:.2f} years. Both figures hold this "
        "table's mortality fixed: if lives lengthen, the pension costs more.",
    ]
    shown = ages[(ages["age"] - age).isin(_YEARS_ON)]
    columns = {
        "Age": shown["age"].apply(str),
        "Still alive": percents(shown["survivors"]),
        "Die in the year": percents(shown["death_probability"], 2),
        "Life expectancy": shown["life_expectancy"].apply("{:.2f}".format),
        "Annuity": shown["annuity"].apply("{:.2f}".format),
    }
    note = " ".join(result.provenance["assumptions"])
    prices = [
        Series("Annuity", ages["age"], ages["annuity"]),
        Series("Life expectancy", ages["age"], ages["life_expectancy"], "dashed"),
    ]
    alive = [Series("Still alive", ages["age"], ages["survivors"], in_legend=False)]
    charts = [
        Chart("The price by age", "Age in years", "Years of pension", prices, from_zero=True),
        Chart("Survivors", "Age in years", f"% of those aged {age}", alive),
    ]
    return Page(said, [Exhibit.of("By age", columns, note)], charts)
