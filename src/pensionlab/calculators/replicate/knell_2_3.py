"""Knell (2014), figures 2.1 and 3.1: one cohort of twice the usual size."""

from pensionlab.core.arrays import Array
from pensionlab.report.content import Chart, Series
from pensionlab.theory import knell
from pensionlab.theory._printed.knell_payg import COHORTS, DOUBLED, LIFE, WORKING, boom_terms

_ALPHAS = (0, float(knell.evening_alpha(WORKING, LIFE)), 0.5, 1)
COHORT_AXIS = "Cohort, by its first year of work"


def charts() -> list[Chart]:
    shown = (COHORTS >= -10) & (COHORTS <= 70)
    terms = [
        Chart(
            f"Knell, figure 2.1{panel}: {name.replace('_', ' ')} with one doubled cohort",
            "Years since the doubled cohort started work",
            "% of the wage",
            [
                Series(f"Alpha {alpha:.2g}", COHORTS[shown], vars(boom_terms(alpha))[name][shown])
                for alpha in _ALPHAS
            ],
        )
        for panel, name in (("a", "contribution_rate"), ("b", "pension_level"))
    ]
    return [*terms, returns_chart("Knell, figure 3.1: returns with cohort 0 doubled", DOUBLED, 70)]


def returns_chart(title: str, sizes: Array, last_cohort: int) -> Chart:
    shown = last_cohort >= COHORTS
    returns = knell.payg_returns(sizes, WORKING, LIFE, _ALPHAS).round(12)
    series = [
        Series(f"Alpha {alpha:.2g}", COHORTS[shown], own[shown])
        for alpha, own in zip(_ALPHAS, returns, strict=True)
    ]
    return Chart(title, COHORT_AXIS, "Internal rate of return, % a year", series)
