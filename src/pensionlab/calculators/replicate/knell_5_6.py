"""Knell (2014), figure 5.1 on a fertility shock, and figures 6.1 to 6.3 on notional accounts."""

from pensionlab.calculators.replicate.knell_2_3 import COHORT_AXIS, returns_chart
from pensionlab.report.content import Chart, Series
from pensionlab.theory import knell
from pensionlab.theory._printed.knell_notional import YEARS, shocked_budget
from pensionlab.theory._printed.knell_payg import COHORTS


def charts() -> list[Chart]:
    sizes = knell.fertility_shock_sizes(COHORTS)
    divisors = {
        name: shocked_budget("longer_life", cohort_weight=weight)
        for name, weight in (("Period table", 0), ("Cohort table", 1), ("Equal mix", 0.5))
    }
    return [
        Chart(
            "Knell, figure 5.1a: cohort sizes if cohort 0 has twice the children",
            COHORT_AXIS,
            "% of the size before",
            [Series("Size", COHORTS, sizes)],
        ),
        # Later cohorts' returns depend on sizes beyond those computed.
        returns_chart("Knell, figure 5.1b: returns if cohort 0 has twice the children", sizes, 100),
        _deficits("6.1a", "cohorts halve for good", _by_index("halved")),
        _deficits("6.1b", "one cohort is half the size", _by_index("one_small")),
        _deficits("6.2", "lives lengthen by five years", divisors),
        _deficits("6.3", "work lengthens by five years", _by_index("longer_work")),
    ]


def _by_index(shock: str) -> dict[str, knell.Budget]:
    return {
        "Indexed to the average wage": shocked_budget(shock, "wages"),
        "Indexed to the wage sum": shocked_budget(shock, "payroll"),
    }


def _deficits(figure: str, event: str, budgets: dict[str, knell.Budget]) -> Chart:
    return Chart(
        f"Knell, figure {figure}: notional accounts when {event}",
        "Years since the first such cohort started work",
        "Deficit, % of contributions",
        [Series(name, YEARS, budget.deficit_ratio.round(12)) for name, budget in budgets.items()],
    )
