"""Knell's adjustment factors."""

from pensionlab.report.content import Chart, Exhibit, Page, lines
from pensionlab.report.formats import number, percent, percents
from pensionlab.report.output import Output
from pensionlab.report.prose import paragraphs


def describe(result: Output) -> Page:
    said = paragraphs("factors.txt", result=result, inputs=result.provenance["inputs"])
    return Page(said, _exhibits(result), _charts(result))


def _exhibits(result: Output) -> list[Exhibit]:
    ratio = number(result.provenance["inputs"]["dependency_ratio"], 3)
    shares, lives, timings = result.sustainability, result.longevity, result.retirement
    return [
        Exhibit.of(
            f"Sustainability factor at {ratio} pensioners per worker",
            {
                "Alpha": shares["alpha"].apply(number),
                "Contribution rate": percents(shares["contribution_rate"]),
                "Pension, of the wage": percents(shares["pension_level"]),
            },
        ),
        Exhibit.of(
            "Life-expectancy factor",
            {
                "In years": lives["years_ahead"].apply(str),
                "Oldest": lives["period_adult_years"].apply("{:.1f}".format),
                "Retire after": lives["period_working_years"].apply("{:.1f}".format),
                "Entrants live": lives["adult_years"].apply("{:.1f}".format),
                "They work": lives["working_years"].apply("{:.1f}".format),
                "They earn": percents(lives["irr"], 2),
            },
            "Years are counted from entry into work.",
        ),
        Exhibit.of(
            "Early and late retirement in notional accounts",
            {
                "Years late": timings["years_late"].apply(str),
                "Pension, of the wage": percents(timings["pension_level"]),
                "Change": (timings["factor"] - 1).apply(percent, signed=True),
            },
            "For one person, at today's life span, with accounts that follow the average wage. "
            "The change includes the contributions missed or added.",
        ),
    ]


def _charts(result: Output) -> list[Chart]:
    alphas = {
        "weight": f"Alpha {number(result.provenance['inputs']['alpha'])}",
        "least_variance_weight": f"Least variance: {result.least_variance_alpha:.3f}",
    }
    spans = {"period_adult_years": "The oldest alive", "period_working_years": "Those who retire"}
    return [
        Chart(
            "How another cohort's size moves a cohort's return",
            "Years by which the other cohort is younger",
            "Weight eta (no unit)",
            lines(result.weights, "years_younger", alphas),
            note="A cohort 1% larger adds 2 x weight / (working + retired years) points of return.",
        ),
        Chart(
            "Working years that hold the dependency ratio",
            "Years from today",
            "Years since entry into work",
            lines(result.longevity, "years_ahead", spans),
        ),
        Chart(
            "Lasting deficit of notional accounts",
            "% of the divisor from the cohort's life span",
            "% of contributions",
            lines(result.divisors, "cohort_weight", {"deficit_share": "Deficit"}),
        ),
    ]
