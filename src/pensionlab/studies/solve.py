"""`solve`: find the value of one key that meets a target."""

import math
from dataclasses import asdict, dataclass

from pensionlab.core.lazy import Lazy
from pensionlab.core.parameters import Index, share
from pensionlab.core.search import Search
from pensionlab.engine.projection import Projection
from pensionlab.errors import ComputationError, InputError
from pensionlab.reforms.dating import NumericKey, legal_age_cautions, numeric_key
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import enact
from pensionlab.reforms.misreadings import misreadings
from pensionlab.results import Result
from pensionlab.scenario.layers import revised
from pensionlab.scenario.loading import Source, load
from pensionlab.scenario.merging import key_path
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.writing import toml_value
from pensionlab.studies.reform.scores import score
from pensionlab.studies.run import Case, result_of
from pensionlab.studies.run.measure import read_measure
from pensionlab.studies.run.responding import responding

_NEAR_ENOUGH = 1e-7
_WIDEST_FIRST_STEP = 1.0


def solve(
    scenario: Source,
    key: str,
    *,
    measure: str = "actuarial_balance",
    target: float = 0.0,
    from_year: int | None = None,
    phase_in: int = 0,
    between: tuple[float, float] | None = None,
) -> Result:
    """Find the value of one scenario key, such as the contribution rate, that meets a target.

    Args:
        scenario: A `Scenario`, a file, an example's name, or anything else that `load` takes.
        key: The dotted key of the number to change, such as `"reform.raise_age"` or `"economy.fund_return"`.
        measure: What must meet the target: a figure of `project`'s summary, or a column of its `years` in one
            year, as in `"cost_rate@2050"`. Put `PILLAR.` in front for a single pillar. `"gap"` is what is
            left of the gap that `reform` reports, which need not be a deficit.
        target: The value that `measure` must take, in its own unit; rates are fractions.
        from_year: The year in which a key that varies by year changes; earlier years keep their values. By default
            it is the start year for a contribution rate, and the next year for any other key.
        phase_in: The number of further years over which the change is spread, from 0 to 100.
        between: The lowest and the highest value to try, in the key's unit. By default, the key's whole range.

    Returns:
        A `Result` with the tables and the `summary` of `project` at the value found, and the figures `solution`:
        that `value`, its `unit`, what it `was`, the measure `before` and as `reached`, and the `setting` for `--set`.

    Raises:
        ComputationError: The target cannot be met. The message says how near it can get.

    Example:
        >>> solution = pensionlab.solve("usa", "pillars.oasdi.contribution_rate").solution
        >>> round(solution["was"], 3), round(solution["value"], 3)
        (0.129, 0.179)
    """
    given = load(scenario)
    of_reform = key_path(key)[0] == "reform"
    baseline = Baseline(given)
    base = (
        _with_dates(given, from_year, phase_in)
        if of_reform
        else _with_past_rates(given, key, baseline)
    )
    found = _as_a_margin(numeric_key(base, key))
    year = base._reform_year if of_reform else _first_year(base, found, from_year, phase_in)
    phase_in = base.reform.phase_in if of_reform and base.reform else phase_in
    low, high = _bounds(found, between)
    if not math.isfinite(target):
        raise InputError(f"The target must be a finite number, not {target}.")
    gap = baseline.path.gap(year)
    if measure.startswith("gap_"):
        raise InputError(
            f"'{measure}' is not a measure. For what is left of the gap, write gap, as in gap=0."
        )
    if measure == "gap" and gap is None:
        raise InputError(f"{base.name}: has no gap to close. Choose another target.")

    def path_of(candidate: Scenario) -> Projection:
        if of_reform:
            return responding(baseline.project(enact(candidate, baseline).law))[0]
        return Case.of(candidate, baseline.prepared).path

    def measured(candidate: Scenario) -> float:
        if gap and measure == "gap":
            return gap.left_by(score(baseline.path, path_of(candidate)))
        return read_measure(path_of(candidate), measure)

    def changed(value: float) -> Scenario:
        return revised(base, {found.key: found.set_from(value, year, phase_in)})

    before = measured(base)
    search = Search(lambda value: measured(changed(value)) - target, found.number.whole)
    guess = min(max(_guess(base, found, year + phase_in), low), high)
    step = (
        1.0
        if found.number.whole
        else min((high - low) / 50, max(abs(guess) / 50, _WIDEST_FIRST_STEP))
    )
    if math.isnan(search.function(guess)):
        raise ComputationError(
            f"{measure} has no value with {key} = {guess:g}. Choose another measure."
        )
    value = search.run(guess, low, high, step)
    _check_reached(search, found, measure, target)

    result = result_of(changed(value))
    solution = {
        "key": key,
        "value": value,
        "unit": found.number.unit,
        "was": found.at(year + phase_in),
        "from_year": year if found.keeps_past or of_reform else None,
        "phase_in": phase_in,
        "setting": f"{key}={toml_value(found.set_from(value, year, phase_in))}",
        "other_settings": _settings_of_dates(given, base),
        "measure": measure,
        "target": target,
        "before": before,
        "reached": search(value) + target,
    }
    said = [
        *_cautions(found, before, search(value) + target, measure),
        *misreadings(given, baseline.prepared),
        *legal_age_cautions(base, key),
    ]
    figures = Lazy({"solution": solution}, result._figures)
    about = result.provenance | {"gap": gap and asdict(gap)}
    return Result._lazy(
        "solve", base.name, result._tables, figures, lambda: said + result.warnings, about
    )


@dataclass(frozen=True)
class _Margin(NumericKey):
    """The points a year that are added to a reform's index."""

    index: str = "prices"

    def set_from(self, value: float, year: int, phase_in: int = 0) -> str:
        return f"{self.index} {'-' if value < 0 else '+'} {abs(value) * 100:.10f}%"


def _as_a_margin(found: NumericKey) -> NumericKey:
    index = found.value.written() if isinstance(found.value, Index) else None
    if found.key != "reform.indexation" or not isinstance(index, str):
        return found
    return _Margin(found.key, share("", f"a year on top of {index}", -0.1, 0.1), 0.0, index)


def _with_past_rates(scenario: Scenario, key: str, baseline: Baseline) -> Scenario:
    """A pillar with no stated rate balanced its past, which a stated one must not overwrite."""
    if numeric_key(scenario, key).value is None and key.endswith("contribution_rate"):
        return revised(scenario, {key: baseline.rates_until(key_path(key)[1], scenario.start)})
    return scenario


def _with_dates(scenario: Scenario, from_year: int | None, phase_in: int) -> Scenario:
    dates = {"from": from_year, "phase_in": phase_in or None}
    return revised(
        scenario, {"reform": {key: year for key, year in dates.items() if year is not None}}
    )


def _settings_of_dates(given: Scenario, base: Scenario) -> list[str]:
    old, new = (each.to_dict().get("reform", {}) for each in (given, base))
    return [
        f"reform.{key}={new[key]}"
        for key in ("from", "phase_in")
        if new.get(key, 0) != old.get(key, 0)
    ]


def _first_year(base: Scenario, found: NumericKey, from_year: int | None, phase_in: int) -> int:
    if (from_year is not None or phase_in) and not found.keeps_past:
        raise InputError(
            f"{found.key}: is not a schedule here, so it cannot be dated or phased in."
        )
    # The start year is observed, and may set the scale of inherited rights.
    default = base.start if found.key.endswith("contribution_rate") else base.start + 1
    year = default if from_year is None else from_year
    if from_year is not None and not base.start <= year <= base.end:
        raise InputError(
            f"The change must begin between {base.start} and {base.end}, not in {year}."
        )
    if not 0 <= phase_in <= 100:
        raise InputError(f"The phase-in must last 0 to 100 years, not {phase_in}.")
    return year


def _bounds(found: NumericKey, between: tuple[float, float] | None) -> tuple[float, float]:
    number = found.number
    low, high = between or (number.low, number.high)
    if not number.low <= low < high <= number.high:
        raise InputError(
            f"{found.key}: search between two rising values from {number.low:g} to {number.high:g}."
        )
    return low, high


def _guess(base: Scenario, found: NumericKey, year: int) -> float:
    current = found.at(year)
    if current is not None:
        return current
    if found.key.startswith("reform.") and found.number.low < 0:
        return 0.0
    stand_ins = {
        "year": base.start + 1,
        "years": base.retirement.age.values[-1],
        "children a woman": 2,
    }
    return stand_ins.get(found.number.unit, 0.1)


def _check_reached(search: Search, found: NumericKey, measure: str, target: float) -> None:
    value = search.nearest
    gaps = [gap for gap in search.tried.values() if not math.isnan(gap)]
    straddled = found.number.whole and min(gaps) < 0 < max(gaps)
    if straddled or abs(search(value)) <= _NEAR_ENOUGH * max(abs(target), 1):
        return
    tried = [x for x, gap in search.tried.items() if not math.isnan(gap)]
    if max(gaps) - min(gaps) < 1e-12:
        raise ComputationError(
            f"{found.key} has no effect on {measure}, which stays at {gaps[0] + target:.6g}, so the "
            f"target of {target:g} cannot be reached. Choose another key or measure."
        )
    nearest = search(value) + target
    mend = (
        f"If you mean {target:g} per cent, write {target:g}%."
        if abs(target) > 1 > abs(nearest)
        else "Change another key as well, or ease the target."
    )
    raise ComputationError(
        f"{measure} cannot reach {target:g} with {found.key} between {min(tried):.4g} and "
        f"{max(tried):.4g}. The nearest is {nearest:.4g}, at {value:.4g}. {mend}"
    )


def _cautions(found: NumericKey, before: float, reached: float, measure: str) -> list[str]:
    said = []
    if math.isclose(before, reached, abs_tol=1e-12):
        said.append(f"The scenario already meets the target for {measure}; other values may too.")
    if found.key == "reform.indexation" and not isinstance(found, _Margin):
        said.append(
            "This is a share of real wage growth. To find a margin on prices instead, add "
            "--set reform.indexation=prices."
        )
    if found.rewrites_past:
        said.append(
            f"The new {found.key} also applies in the past, so it changes inherited rights."
        )
    return said
