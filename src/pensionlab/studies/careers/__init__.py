"""`careers`: the pensions of low, average and high earners who retire early, on time or late."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.core.arrays import SEXES, Array, ratio
from pensionlab.core.parameters import constant
from pensionlab.core.returns import internal_rate_of_return
from pensionlab.core.spelling import one_of
from pensionlab.engine.individuals import Careers, Persons, follow_careers
from pensionlab.engine.people import Room
from pensionlab.engine.prepared import Prepared, finite_arithmetic, prepare
from pensionlab.engine.projection import Projection
from pensionlab.errors import InputError
from pensionlab.reforms.enacting import projected
from pensionlab.results import Result
from pensionlab.scenario.loading import Source, load
from pensionlab.scenario.model import Amended, Scenario
from pensionlab.scenario.switch import Switch
from pensionlab.studies.careers.employee import as_an_employee
from pensionlab.studies.careers.oecd import oecd_case
from pensionlab.studies.careers.own_career import (
    Person,
    age_margin,
    earliest_age,
    pay_profile,
    working_life,
)
from pensionlab.studies.run import Case, provenance

_EARNERS = ("low", "average", "high")
_TIMINGS = {"early": -1, "on time": 0, "late": 1}


def careers(
    scenario: Source,
    *,
    birth_year: int | None = None,
    sex: str = "both",
    pay: Sequence[float] = (0.5, 1.0, 2.0),
    years_apart: float = 3.0,
    life_gap: float = 0.0,
    switches: bool | None = None,
    start_age: float | None = None,
    gaps: Sequence[tuple[float, float]] = (),
    retirement_age: float | None = None,
    pay_by_age: Mapping[int, float] | float | None = None,
    oecd: bool = False,
) -> Result:
    """The pensions of a low, an average and a high earner who retire early, on time or late.

    Args:
        scenario: A `Scenario`, a file, an example's name, or anything else that `load` takes.
        birth_year: Their year of birth. By default they start work in the scenario's start year.
        sex: `"female"`, `"male"` or `"both"`.
        pay: The three earners' pay, as multiples of what people of their age and sex earn.
        years_apart: How many years before and after their cohort's usual age the early and the late retire.
        life_gap: How many years less the low earner lives, counted from the usual retirement age.
        switches: Whether they take the scenario's `[switch]`. By default they do as most of their cohort does.
        start_age: The age at which they start work, if that is later than the scenario's `entry_age`.
        gaps: Spells out of work, each as the age at which it begins and the age at which they work again.
        retirement_age: The age at which they retire on time. By default it is their cohort's usual age.
        pay_by_age: Pay in average wages, as one number or by age, which `pay` then multiplies. By default it is
            what people of their age and sex earn.
        oecd: Whether to follow the OECD's own worker instead, on its assumptions. The table `careers` then has a
            row for each sex and pay, with its `replacement_rate`. It takes no other option.

    Returns:
        A `Result`. The table `careers` has a row for each of the nine, with its `replacement_rate` (first pension
        over own last pay), `benefit_ratio` (over the average wage) and `irr` (yearly rate of return).
        `paid_in` is their contributions over their pay. The table
        `pensions` follows the benefit ratio by age. The figures `summary` are `birth_year` and `poverty_line`.

    Example:
        >>> table = pensionlab.careers("germany").careers
        >>> table.query("earner == 'average'").set_index("timing").replacement_rate.round(2).to_dict()
        {'early': 0.37, 'on time': 0.44, 'late': 0.53}
    """
    base = load(scenario)
    if oecd:
        others = (birth_year, switches, start_age, retirement_age, pay_by_age)
        usual_options = (sex, tuple(pay), years_apart, life_gap) == ("both", (0.5, 1, 2), 3, 0)
        if gaps or not usual_options or any(each is not None for each in others):
            raise InputError("oecd: its worker is fixed. Leave the other options out.")
        return oecd_case(base)
    born = base.start - base.labour.entry_age if birth_year is None else birth_year
    _check_options(sex, pay, years_apart, life_gap)
    enactment, central = projected(base)
    kinds = list(product(zip(_EARNERS, pay, strict=True), _TIMINGS))
    terms = [(multiple, years_apart * _TIMINGS[timing]) for (_, multiple), timing in kinds]
    person = Person(born, 1, sex, start_age, gaps, retirement_age)
    lives, ages, said = followed(base, central.prepared, person, terms, pay_by_age, switches)
    entry, line = base.labour.entry_age, base.measures.poverty_line
    shorter = _shortened(lives[0].alive, int(ages[1]) - entry, life_gap)

    rows, pensions = [], []
    for ((earner, multiple), timing), life, age in zip(kinds, lives, ages, strict=True):
        figures, by_age = measured(
            replace(life, alive=shorter) if earner == "low" else life, entry, line
        )
        who = {"earner": earner, "timing": timing}
        rows.append(who | {"pay": multiple, "retirement_age": age} | figures)
        pensions.append(pd.DataFrame(who | by_age))
    tables = {
        "careers": pd.DataFrame(rows).astype({"poor_from_age": "Int64"}),
        "pensions": pd.concat(pensions, ignore_index=True),
    }
    own_career = {
        "start_age": start_age,
        "gaps": [list(gap) for gap in gaps],
        "retirement_age": retirement_age,
        "pay_by_age": pay_by_age,
    }
    inputs = {
        "birth_year": born,
        "sex": sex,
        "pay": list(pay),
        "years_apart": years_apart,
        "life_gap": life_gap,
    } | {key: value for key, value in own_career.items() if value}

    summary = {"summary": {"birth_year": born, "poverty_line": line}}
    return Result(
        "careers",
        base.name,
        tables,
        summary,
        said + Case(enactment, central).warnings(lives=False),
        provenance(central, base) | {"inputs": inputs},
    )


def followed(
    base: Scenario,
    real: Prepared,
    person: Person,
    terms: Sequence[tuple[float, float]],
    pay_by_age: Mapping[int, float] | float | None,
    switches: bool | None = None,
) -> tuple[list[Careers], Array, list[str]]:
    """For each of `terms`, a multiple of pay and years of delay: the life, and its age of retiring. Then warnings."""
    law, born, sex = real.scenario, person.born, person.sex
    sexes = slice(None) if sex == "both" else slice(SEXES.index(sex), SEXES.index(sex) + 1)
    own, said = _with_own_choice(as_an_employee(base, law), base.switches, born, switches)
    multiples, delays = np.array(terms, dtype=float).T
    with finite_arithmetic(base):
        model = prepare(
            law, real, Room(years=age_margin(law, person.retirement_age) + delays.max())
        )
        ages = _usual_age(model, born, delays.max(), person.retirement_age)[:, None] + delays
        work = working_life(base, person.start_age, person.gaps, float(ages.min()))
        persons = Persons(born, multiples, ages, *work, pay_profile(base, pay_by_age))
        found = vars(follow_careers(Projection(model), own, persons)).values()
    if (first := earliest_age(real.outlook, born)) is not None and ages.min() < first - 0.01:
        said.append(
            f"Their earliest legal age is {first:.3g}. Careers that end sooner are paid as if the law allowed it."
        )
    if law.response is not None:
        said.append("Careers take wages and returns as stated, without the economy's response.")
    lives = [Careers(*(values[:, sexes, place] for values in found)) for place in range(len(terms))]
    return lives, ages[sexes].mean(axis=0), said


def _with_own_choice(
    law: Scenario, offered: list[Switch], born: int, switches: bool | None
) -> tuple[Scenario, list[str]]:
    """A cohort may switch in part, but a person either does or does not.

    A design's share is one of each person's rights, so only the scenario's own switches are choices.
    """
    if not offered and switches is not None:
        raise InputError("switches: the scenario has no [switch]. Leave this option out.")
    made, said = {}, []
    for switch in offered:
        share = float(switch.share.at(born))
        chosen = share >= 0.5 if switches is None else switches
        made[switch.to] = switch.model_copy(update={"share": constant(chosen)})
        if share != chosen:
            said.append(
                f"{share:.0%} of this cohort switch. These careers {'do' if chosen else 'do not'}."
            )

    def personal(scenario: Scenario) -> Scenario:
        update: dict[str, Any] = {"switch": [made.get(each.to, each) for each in scenario.switches]}
        if isinstance(scenario, Amended):
            update["before"] = personal(scenario.before)
        return scenario.model_copy(update=update)

    return personal(law), said


def _check_options(sex: str, pay: Sequence[float], years_apart: float, life_gap: float) -> None:
    one_of("sex", sex, (*SEXES, "both"))
    if len(pay) != len(_EARNERS) or not all(0 < multiple <= 100 for multiple in pay):
        raise InputError("pay: give three multiples of average pay, each above 0 and up to 100.")
    for name, years in (("years_apart", years_apart), ("life_gap", life_gap)):
        if not 0 <= years <= 20:
            raise InputError(f"{name}: {years} is outside the range 0 to 20 years.")


def _usual_age(model: Prepared, born: int, years_apart: float, chosen: float | None) -> Array:
    """The mean age at which the cohort retires, by sex, unless one is `chosen`."""
    scenario, outlook, ages = model.scenario, model.outlook, model.outlook.ages
    first = chosen or scenario.retirement.age.at(scenario.start).min()
    oldest = scenario.start - int(first - years_apart)
    youngest = max(scenario.end - ages.entry, scenario.start)
    if not oldest <= born <= youngest:
        raise InputError(
            f"birth_year: choose {oldest} to {youngest}, for someone who works by {scenario.end} "
            f"and has not retired before {scenario.start}."
        )
    since_entry = np.arange(ages.work.stop - ages.entry)
    rows = born + ages.entry - int(outlook.years[0]) + since_entry
    working = outlook.groups.of_sex(outlook.working[rows, since_entry])
    usual: Array = (
        ages.entry + working[..., 0].sum(axis=0) if chosen is None else np.full(2, chosen)
    )
    alive = outlook.people[
        born + np.arange(ages.count) - int(outlook.years[0]), np.arange(ages.count)
    ]
    if (
        usual.min() - years_apart < ages.entry + 1
        or usual.max() + years_apart > np.flatnonzero(alive[:, 0])[-1]
    ):
        raise InputError(
            f"years_apart: {years_apart:g} leaves no time at work or none retired. Lower it."
        )
    return usual


def _shortened(alive: Array, from_row: int, years: float) -> Array:
    """Raise all later death rates in proportion, until life from `from_row` is `years` shorter."""
    if not years:
        return alive
    from scipy.optimize import brentq

    later = alive[from_row:] / alive[from_row]

    def surplus(power: float) -> float:
        return float((later**power - later).sum(axis=0).mean() + years)

    if surplus(1000) > 0:
        raise InputError(
            f"life_gap: this life table cannot be shortened by {years:g} years. Lower it."
        )
    return np.concatenate([alive[:from_row], alive[from_row] * later ** brentq(surplus, 1, 1000)])


def measured(life: Careers, entry: int, line: float) -> tuple[dict[str, Any], dict[str, Any]]:
    """`life` is [years since entry, sex]; the sexes count by their survivors."""
    drawing = life.alive * (life.retired == 1)
    rows = np.flatnonzero(drawing.any(axis=1))
    relative = (life.pensions / life.wage * drawing)[rows].sum(axis=1) / drawing[rows].sum(axis=1)
    first, sexes = np.argmax(life.retired == 1, axis=0), np.arange(life.alive.shape[1])
    first_pension = (life.pensions / life.wage)[first, sexes].mean()
    last_pay = (life.full_pay / life.wage)[first - 1, sexes].mean()
    worked = life.at_work * (1 - life.retired)
    years = worked.sum(axis=0).mean()
    mean_pay = ratio((worked * life.full_pay / life.wage).sum(axis=0).mean(), years)
    poor = rows[relative < line - 1e-12]
    flows = ((life.pensions + life.lump_sums - life.contributions) * life.alive).sum(axis=1)
    figures = {
        "replacement_rate": float(ratio(first_pension, last_pay)),
        "benefit_ratio": first_pension,
        "irr": float(internal_rate_of_return(flows)),
        "years_retired": (
            (life.alive * life.retired).sum(axis=0) / life.alive[first, sexes]
        ).mean(),
        "below_poverty_line": bool(poor.size),
        "poor_from_age": entry + poor[0] if poor.size else None,
        "career_replacement_rate": float(ratio(first_pension, mean_pay)),
        "years_worked": years,
        "paid_in": float(
            ratio((life.contributions / life.wage).sum(axis=0).mean(), mean_pay * years)
        ),
    }
    return figures, {"age": entry + rows, "benefit_ratio": relative}
