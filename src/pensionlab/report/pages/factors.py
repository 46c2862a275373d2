"""Knell's adjustment factors."""

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import number, percent, points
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
    shares = [
        [number(row["alpha"]), percent(row["contribution_rate"]), percent(row["pension_level"])]
        for row in result.sustainability.to_dict("records")
    ]
    spans = ("period_adult_years", "period_working_years", "adult_years", "working_years")
    lives = [
        [str(row["years_ahead"]), *(f"{row[span]:.1f}" for span in spans), percent(row["irr"], 2)]
        for row in result.longevity.to_dict("records")
    ]
    timings = [
        [str(row["years_late"]), percent(row["pension_level"]), percent(row["factor"] - 1, 1, True)]
        for row in result.retirement.to_dict("records")
    ]
    return [
        Exhibit(
            f"Sustainability factor at {ratio} pensioners per worker",
            ("Alpha", "Contribution rate", "Pension, of the wage"),
            shares,
        ),
        Exhibit(
            "Life-expectancy factor",
            ("In years", "Oldest", "Retire after", "Entrants live", "They work", "They earn"),
            lives,
            "Years are counted from entry into work.",
        ),
        Exhibit(
            "Early and late retirement in notional accounts",
            ("Years late", "Pension, of the wage", "Change"),
            timings,
            "For one person, at today's life span, with accounts that follow the average wage. "
            "The change includes the contributions missed or added.",
        ),
    ]


def _charts(result: Output) -> list[Chart]:
    weights, lives, divisors = result.weights, result.longevity, result.divisors
    own, evenest = result.provenance["inputs"]["alpha"], result.least_variance_alpha
    younger, ahead = weights["years_younger"], lives["years_ahead"]
    return [
        Chart(
            "How another cohort's size moves a cohort's return",
            "Years by which the other cohort is younger",
            "Weight eta (no unit)",
            [
                Series(f"Alpha {number(own)}", younger, weights["weight"]),
                Series(f"Least variance: {evenest:.3f}", younger, weights["least_variance_weight"]),
            ],
            note="A cohort 1% larger adds 2 x weight / (working + retired years) points of return.",
        ),
        Chart(
            "Working years that hold the dependency ratio",
            "Years from today",
            "Years since entry into work",
            [
                Series("The oldest alive", ahead, lives["period_adult_years"]),
                Series("Those who retire", ahead, lives["period_working_years"]),
            ],
        ),
        Chart(
            "Lasting deficit of notional accounts",
            "% of the divisor from the cohort's life span",
            "% of contributions",
            [Series("Deficit", divisors["cohort_weight"], divisors["deficit_share"])],
            percent=True,
            x_percent=True,
        ),
    ]
