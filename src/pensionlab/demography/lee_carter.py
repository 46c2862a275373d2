"""Lee and Carter's (1992) model, fitted to a history of mortality.

The log death rate of an age and sex is its own mean plus the age's loading times the year's level.
The fit maximises a Poisson likelihood, so a cell may be zero.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.demography.columns import Label, span_text
from pensionlab.demography.expansion import AGES
from pensionlab.demography.observed_mortality import Experience, experience_of
from pensionlab.errors import InputError
from pensionlab.readers.request import Kind, Tidy

_FEWEST_YEARS = 10
_FEWEST_PERIODS = 5
_UNIT_AGE = 65
_OLDEST_FITTED = 100
_STIFFNESS = 500.0  # of the smoothed loading; it irons out waves shorter than about 30 years
_LOADING_LIMITS = (-3, 5)  # those of `risk.mortality_loading`
_MAX_PASSES = 500


@dataclass(frozen=True)
class Fit:
    """The fitted parameters of a Lee-Carter model, whose level is in units of the log death rate at 65."""

    loading: Array  # at ages 0 to 110
    drift: float  # the level's mean change a year
    volatility: float  # the standard deviation of a year's change
    trend_uncertainty: float  # the standard error of the drift
    assumptions: tuple[str, ...]


def fit_history(tables: Sequence[Mapping[Kind, Tidy]]) -> Fit:
    """Fit one level and one loading to both sexes, from the tables of one or more files."""
    notes = [note for held in tables for table in held.values() for note in table.assumptions]
    return fit_experience(experience_of(tables, notes), notes)


def fit_experience(history: Mapping[Label, Experience], notes: Sequence[str] = ()) -> Fit:
    periods = sorted({(label.middle, label.span) for label in history if label.year is not None})
    years = {year for label in history if label.year is not None for year in label.years}
    if len(periods) < _FEWEST_PERIODS or max(years) - min(years) + 1 < _FEWEST_YEARS:
        raise InputError(
            f"Mortality is given for {span_text(years) if years else 'no stated year'}, which is "
            f"too short a history. Lee-Carter needs {_FEWEST_PERIODS} tables or more that span "
            f"at least {_FEWEST_YEARS} years."
        )
    times, spans = np.array(periods).T
    if (np.diff(times) < (spans[1:] + spans[:-1]) / 2).any():
        raise InputError("The periods overlap, so their changes understate the risk. Use years.")
    ages, deaths, exposure = _cells(history, times)
    raw, level, noise = _poisson_fit(deaths, exposure)
    counted = all(part.exposure is not None for part in history.values())
    loading = _smoothed(ages, raw, deaths.sum(axis=(0, 2)))
    if not ages[0] - 5 <= _UNIT_AGE <= ages[-1] + 5 or loading[_UNIT_AGE] == 0:
        raise InputError(f"The history must cover age {_UNIT_AGE}, which sets its scale.")
    unit = loading[_UNIT_AGE]
    drift, volatility = _random_walk(times, spans, level * unit, counted * noise * unit**2)
    said = [
        *notes,
        f"Lee-Carter is fitted to {span_text(years)}, at ages up to {_OLDEST_FITTED}: death rates "
        f"at {_UNIT_AGE} change by {drift:+.2%} a year, with a standard deviation of "
        f"{volatility:.2%}.",
        *_cautions(history, loading / unit, max(years)),
    ]
    return Fit(
        loading=np.clip(loading / unit, *_LOADING_LIMITS),
        drift=drift,
        volatility=volatility,
        trend_uncertainty=volatility / float(np.sqrt(times[-1] - times[0])),
        assumptions=tuple(dict.fromkeys(said)),
    )


def _cautions(history: Mapping[Label, Experience], loading: Array, last_year: int) -> list[str]:
    low, high = _LOADING_LIMITS
    cautions = {
        "Without exposures, ages are weighted as in the mean life table, and the chance in a small "
        "population's deaths counts as volatility.": any(
            part.exposure is None for part in history.values()
        ),
        f"Loadings are held between {low} and {high}: age {_UNIT_AGE} moves much less than others, "
        "so the fit is poor.": loading.min() < low or loading.max() > high,
        "Some years are a projection, which is smoother than history and understates the risk. "
        "Keep the observed ones with `years`.": last_year > date.today().year,
    }
    return [text for text, applies in cautions.items() if applies]


def _cells(history: Mapping[Label, Experience], times: Array) -> tuple[Array, Array, Array]:
    """The middles of the age groups, and deaths and exposure as [period, group, sex]."""
    dated = {label: part for label, part in history.items() if label.year is not None}
    middles = {
        label: part.rates.ages + part.rates.widths / 2 - 0.5 for label, part in dated.items()
    }
    ages = np.unique(np.concatenate(list(middles.values())))
    ages = ages[ages <= _OLDEST_FITTED]
    if len(ages) < 3:
        raise InputError("Lee-Carter needs death rates for three age groups or more.")
    rates, exposure = np.zeros((2, len(times), len(ages), 3))
    for label, part in dated.items():
        usable = np.isfinite(part.rates.widths + part.rates.values)
        kept = usable & (middles[label] <= _OLDEST_FITTED)
        groups = np.searchsorted(ages, middles[label][kept])
        cells = np.searchsorted(times, label.middle), groups, label.sex
        rates[cells] = part.rates.values[kept]
        exposure[cells] = (part.rates.widths if part.exposure is None else part.exposure)[kept]
    if any(part.exposure is None for part in dated.values()):
        seen = exposure > 0
        widths = np.gradient(ages)[:, None]
        mean = ratio(rates.sum(axis=0), seen.sum(axis=0), otherwise=0)
        exposure = seen * widths * np.exp(mean * widths / 2 - np.cumsum(mean * widths, axis=0))
    deaths = rates * exposure
    if not deaths.sum(axis=(1, 2)).all():
        raise InputError("A year of the history has no deaths at all. Leave it out with `years`.")
    return ages, deaths, exposure


def _poisson_fit(deaths: Array, exposure: Array) -> tuple[Array, Array, Array]:
    """The loading by group, the level by period and its sampling variance, by Newton's method."""
    loading, level = np.ones(deaths.shape[1]), np.zeros(len(deaths))

    def expected() -> Array:
        shape = exposure * np.exp(np.clip(np.outer(level, loading), -30, 30))[..., None]
        mean = ratio(deaths.sum(axis=0), shape.sum(axis=0), otherwise=0)
        return np.asarray((shape * mean).sum(axis=2))

    observed = deaths.sum(axis=2)
    for _ in range(_MAX_PASSES):
        fitted = expected()
        step = ratio((observed - fitted) @ loading, fitted @ loading**2, otherwise=0)
        level += np.clip(step, -0.5, 0.5)
        level -= level.mean()
        if np.abs(step).max() < 1e-9:
            break
        fitted = expected()
        change = ratio(level @ (observed - fitted), level**2 @ fitted, otherwise=0)
        # An age with deaths in one end year only has no finite maximum, hence the bounds.
        loading = np.clip(loading + np.clip(change, -0.5, 0.5), -20, 20)
    # Smoothed counts scatter less than Poisson's law says, and hold that much less noise.
    scatter = ratio((observed - fitted) ** 2, fitted, otherwise=0).sum() / (fitted > 0).sum()
    return loading, level, min(scatter, 1) / (fitted @ loading**2)


def _smoothed(ages: Array, loading: Array, deaths: Array) -> Array:
    """Whittaker-Henderson graduation, trusting ages by their deaths; flat outside the data."""
    inside = np.arange(int(ages[0]), int(np.ceil(ages[-1])) + 1)
    weights = np.interp(inside, ages, np.sqrt(deaths / deaths.mean())) + 1e-6
    bends = np.diff(np.eye(len(inside)), 2, axis=0)
    smooth = np.linalg.solve(
        np.diag(weights) + _STIFFNESS * bends.T @ bends, weights * np.interp(inside, ages, loading)
    )
    return np.asarray(np.interp(np.arange(AGES), inside, smooth))


def _random_walk(times: Array, spans: Array, level: Array, noise: Array) -> tuple[float, float]:
    """The drift and yearly standard deviation, from levels that may be means over periods.

    `noise` is each level's sampling variance, which does not last and so is no part of the walk.
    """
    steps = np.diff(times)
    drift = (level[-1] - level[0]) / steps.sum()
    # A mean over a period moves less than the walk itself does.
    damping = (spans**2 - 1) / (6 * spans)
    lengths = steps - damping[1:] - damping[:-1]
    variance = ((np.diff(level) - drift * steps) ** 2 / lengths).sum() / (len(steps) - 1)
    lasting = variance - ((noise[1:] + noise[:-1]) / lengths).mean()
    # Where noise hides the walk, the difference is unreliable, and is not let fall to nothing.
    return float(drift), float(np.sqrt(max(lasting, variance / 4)))
