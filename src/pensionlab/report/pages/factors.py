"""Knell's adjustment factors."""

from pensionlab.report.content import Chart, Exhibit, Page, lines
from pensionlab.report.formats import number, percent, percents, points
from pensionlab.report.output import Output


def describe(result: Output) -> Page:
    said = [*_on_cohort_sizes(result), *_on_longer_lives(result)]
    return Page(said, _exhibits(result), _charts(result))


def _on_cohort_sizes(result: Output) -> list[str]:
    given = result.provenance["inputs"]
    return [
        f"With {number(result.target_ratio, 3)} pensioners per worker, a rate of "
        f"{percent(given['contribution_rate'])} pays {percent(result.pension_level)} of the wage. "
        f"With {number(given['dependency_ratio'], 3)}, an alpha of {number(given['alpha'])} sets the "
        f"rate at {percent(result.adjusted_contribution_rate)} and the pension at "
        f"{percent(result.adjusted_pension_level)}.",
        "Swings in cohort size move returns least at an alpha of "
        f"{result.least_variance_alpha:.3f} by variance, or {result.least_absolute_alpha:.3f} by "
        "absolute deviation.",
    ]


def _on_longer_lives(result: Output) -> list[str]:
    if not result.cohort_slope:
        return [
            f"Lives do not lengthen, so every cohort earns payroll growth, {percent(result.irr, 2)} "
            "a year, and the mix in a notional divisor makes no difference."
        ]
    entrants, deficits = result.longevity.iloc[0], result.divisors["deficit_share"]
    return [
        f"Each cohort lives {number(result.cohort_slope, 3)} years longer than the last. If "
        f"retirement alone holds the dependency ratio, today's entrants work "
        f"{entrants['working_years']:.1f} of their {entrants['adult_years']:.1f} years and earn "
        f"{percent(result.irr, 2)} a year. Longer lives give {points(result.longevity_return, 2)} "
        "points of that: the second biological interest rate.",
        "If the retirement age stays put, notional accounts balance with "
        f"{percent(result.balancing_cohort_weight)} of the divisor from the cohort's life span. The "
        f"period table alone leaves a deficit of {percent(deficits.iloc[0])} of contributions, and "
        f"the cohort's alone a surplus of {percent(-deficits.iloc[-1])}.",
    ]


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
