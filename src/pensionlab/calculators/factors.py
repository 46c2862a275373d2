"""`factors`: Knell's adjustment factors for one pay-as-you-go scheme."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pensionlab.errors import InputError
from pensionlab.results import Result
from pensionlab.theory import knell
from pensionlab.theory._numbers import checked
from pensionlab.theory.knell._arguments import whole

_USUAL_SLOPE = 0.2  # Knell (2014), section 2.5
_USUAL_RISE = 0.2  # in the dependency ratio


@dataclass(frozen=True)
class _Scheme:
    working: int
    life: int
    rate: float
    alpha: float
    slope: float
    population_growth: float
    wage_growth: float

    @property
    def target(self) -> float:
        return float(knell.steady_dependency_ratio(self.working, self.life, self.population_growth))

    @property
    def period_slope(self) -> float:
        return self.slope / (1 + self.slope)


def factors(
    *,
    working_years: int = 45,
    retired_years: int = 15,
    contribution_rate: float = 0.25,
    alpha: float = 0.25,
    dependency_ratio: float | None = None,
    population_growth: float = 0.0,
    wage_growth: float = 0.0,
    cohort_slope: float | None = None,
    period_slope: float | None = None,
) -> Result:
    """The adjustment factors that keep a pay-as-you-go scheme in balance (Knell 2014, chapters 2, 3.3, 5, 6).

    Today's years of work and retirement, with `population_growth`, give the target for pensioners per worker.

    Args:
        working_years: The whole years worked by those who retire today.
        retired_years: The whole years by which the oldest alive today are past that age.
        contribution_rate: Today's rate, as a share of pay.
        alpha: The share of a gap that pensions bear, from 0 to 1. The contribution rate bears the rest.
        dependency_ratio: The pensioners per worker to adjust to; by default a fifth above the target.
        population_growth: The growth from one yearly cohort to the next, as a fraction.
        wage_growth: The real yearly growth of wages, as a fraction.
        cohort_slope: The years by which each cohort outlives the one before; by default 0.2.
        period_slope: The years that period life expectancy gains each calendar year, in place of `cohort_slope`.

    Returns:
        A `Result`. Its figures are today's `target_ratio` and `pension_level`; the `adjusted_contribution_rate` and
        `adjusted_pension_level`; `least_variance_alpha` and `least_absolute_alpha`, which even out cohorts' returns;
        `cohort_slope` and `period_slope`; the `irr` and `longevity_return` of today's entrants; and the
        `balancing_cohort_weight` of a notional divisor. Its tables are `sustainability` (by alpha), `weights` (of
        other cohorts' sizes in one's return), `longevity` (by years ahead), `divisors` (the deficit by cohort
        weight) and `retirement` (factors for retiring early or late).

    Example:
        >>> result = pensionlab.factors(contribution_rate=0.25, alpha=0.5, dependency_ratio=0.4)
        >>> round(result.adjusted_contribution_rate, 4), round(result.adjusted_pension_level, 4)
        (0.275, 0.6875)
    """
    given = dict(locals())
    del given["period_slope"]  # it is recorded as the cohort slope that it fixes
    working = int(whole("working_years", working_years, 1, 100))
    scheme = _Scheme(
        working,
        working + int(whole("retired_years", retired_years, 1, 100)),
        float(checked("contribution_rate", contribution_rate, 0, 1, strict=True)),
        float(checked("alpha", alpha, 0, 1)),
        _slope(cohort_slope, period_slope),
        float(checked("population_growth", population_growth, -0.1, 0.1)),
        float(checked("wage_growth", wage_growth, -0.2, 0.2)),
    )
    ratio = scheme.target * (1 + _USUAL_RISE) if dependency_ratio is None else dependency_ratio
    tables = {
        "sustainability": _sustainability(scheme, ratio),
        "weights": _weights(scheme),
        "longevity": _longevity(scheme),
        "divisors": _divisors(scheme),
        "retirement": _retirement(scheme),
    }
    figures = _figures(scheme, ratio, tables["longevity"])
    inputs = given | {"dependency_ratio": ratio, "cohort_slope": scheme.slope}
    provenance = {"inputs": inputs, "sources": ["Knell (2014), chapters 2, 3.3, 5 and 6"]}
    title = "Adjustment factors for a pay-as-you-go scheme"
    return Result("factors", title, tables, figures, _warnings(scheme, figures), provenance)


def _slope(cohort_slope: float | None, period_slope: float | None) -> float:
    if period_slope is None:
        given = _USUAL_SLOPE if cohort_slope is None else cohort_slope
        return float(checked("cohort_slope", given, 0, 1))
    if cohort_slope is not None:
        raise InputError("cohort_slope and period_slope: each fixes the other, so give only one.")
    return float(knell.cohort_slope_from_period(period_slope))


def _figures(scheme: _Scheme, ratio: float, longevity: pd.DataFrame) -> dict[str, float]:
    adjusted = knell.sustainability_factor(ratio, scheme.target, scheme.rate, scheme.alpha)
    figures = {
        "target_ratio": scheme.target,
        "pension_level": scheme.rate / scheme.target,
        "adjusted_contribution_rate": adjusted.contribution_rate,
        "adjusted_pension_level": adjusted.pension_level,
        "least_variance_alpha": knell.evening_alpha(scheme.working, scheme.life),
        "least_absolute_alpha": knell.evening_alpha(scheme.working, scheme.life, "absolute"),
        "cohort_slope": scheme.slope,
        "period_slope": scheme.period_slope,
        "irr": longevity["irr"][0],
        "longevity_return": longevity["longevity_return"][0],
        "balancing_cohort_weight": knell.balancing_cohort_weight(scheme.slope),
    }
    return {name: float(value) for name, value in figures.items()}


def _warnings(scheme: _Scheme, figures: dict[str, float]) -> list[str]:
    warnings = []
    if figures["adjusted_contribution_rate"] >= 1:
        warnings.append("The adjusted contribution rate takes the whole wage or more. Raise alpha.")
    if scheme.population_growth:
        warnings.append(
            "The weights, the alphas that even out returns and the divisor mix are for cohorts of "
            "equal size: population_growth does not enter them."
        )
    return warnings


def _sustainability(scheme: _Scheme, ratio: float) -> pd.DataFrame:
    alphas = np.unique([0, 0.25, 0.5, 0.75, 1, scheme.alpha])
    adjusted = knell.sustainability_factor(ratio, scheme.target, scheme.rate, alphas)
    return pd.DataFrame({"alpha": alphas, **vars(adjusted)})


def _weights(scheme: _Scheme) -> pd.DataFrame:
    alphas = [scheme.alpha, float(knell.evening_alpha(scheme.working, scheme.life))]
    own, evenest = knell.return_weights(scheme.working, scheme.life, alphas)
    offsets = np.arange(1 - scheme.life, scheme.life)
    return pd.DataFrame({"years_younger": offsets, "weight": own, "least_variance_weight": evenest})


def _longevity(scheme: _Scheme) -> pd.DataFrame:
    ahead = np.arange(0, 51, 10)
    seen = scheme.life + scheme.period_slope * ahead
    entrants_live = seen * (1 + scheme.slope)  # eq. 2.12
    growth = scheme.population_growth
    entrants = knell.cohort_outcome(
        entrants_live, scheme.target, scheme.slope, growth, scheme.wage_growth
    )
    return pd.DataFrame(
        {
            "years_ahead": ahead,
            "period_adult_years": seen,
            "period_working_years": knell.life_expectancy_factor(seen, scheme.target, growth),
            "adult_years": entrants_live,
            **vars(entrants),
        }
    )


def _divisors(scheme: _Scheme) -> pd.DataFrame:
    weights = np.unique([0, 0.25, 0.5, 0.75, 1, float(knell.balancing_cohort_weight(scheme.slope))])
    deficits = knell.steady_deficit_ratio(scheme.slope, weights)
    return pd.DataFrame({"cohort_weight": weights, "deficit_share": deficits})


def _retirement(scheme: _Scheme) -> pd.DataFrame:
    own = np.arange(max(scheme.working - 5, 1), min(scheme.working + 6, scheme.life))
    level = knell.notional_pension_level(own, scheme.life, scheme.rate)
    usual = knell.notional_pension_level(scheme.working, scheme.life, scheme.rate)
    return pd.DataFrame(
        {"years_late": own - scheme.working, "pension_level": level, "factor": level / usual}
    )
