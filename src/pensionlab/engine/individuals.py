"""Single careers, run through the same books as the cohorts."""

from dataclasses import dataclass, replace

import numpy as np

from pensionlab.benefits.service import Service
from pensionlab.core.arrays import Array, ratio
from pensionlab.core.parameters import WAGES
from pensionlab.core.timeline import Outlook, WorkRecord, Year
from pensionlab.core.timeline.groups import ALIKE
from pensionlab.engine import means_test
from pensionlab.engine.pillar import RunningPillar
from pensionlab.engine.projection import Projection
from pensionlab.engine.retirement import retired_share
from pensionlab.engine.succession import Succession
from pensionlab.financing.base import Settlement
from pensionlab.scenario.model import Amended, Scenario

_OF_THE_ECONOMY = ("payroll", "payroll_growth", "gdp", "gdp_growth", "pay_unit")


@dataclass(frozen=True)
class Persons:
    """People of one cohort, who take the place of paths."""

    birth_year: int
    pay: Array  # [person]: multiples of the profile
    retirement_age: Array  # [sex, person]
    at_work: Array  # [age]: the part of each year in insured work, until they retire
    out_of_work: Array  # [age]: the part that a rule may credit as a gap
    profile: Array | None = None  # [age]: pay in average wages; None for that of their age and sex


@dataclass(frozen=True)
class Careers:
    """For someone alive, as [years since entry, sex, career]. Pensions are one's own old-age ones."""

    alive: Array
    wage: Array
    full_pay: Array
    at_work: Array
    retired: Array
    contributions: Array
    pensions: Array
    lump_sums: Array


def follow_careers(path: Projection, scenario: Scenario, persons: Persons) -> Careers:
    """They meet whatever the financing rules decide for the real population.

    That is its contribution rates, lasting adjustments and yearly cuts. `scenario` is the
    path's, with any switch made wholly or not at all.
    """
    model = path.prepared
    ages, start, first_world = (
        model.outlook.ages,
        model.outlook.start_row,
        (model.before or model).world,
    )
    first_row = persons.birth_year + ages.entry - int(model.outlook.years[0])
    first = scenario.before if isinstance(scenario, Amended) else scenario
    careers = Service(_outlook_of(persons, first_world.outlook))
    own = [RunningPillar(first, name, careers) for name in model.openings]
    succession = None
    if isinstance(scenario, Amended):
        succession = Succession(scenario, Service(_outlook_of(persons, model.outlook)), own)
    for pillar, opening in zip(own, model.openings.values(), strict=True):
        pillar.rates = pillar.rates if pillar.states_rate else opening.state.rates
    real = iter(path.run.steps())
    alive, rows = np.ones((2, 1)), []
    for row in range(min(first_row, start), first_row + ages.count - ages.entry):
        age = ages.entry + row - first_row
        if row < start:
            year = first_world.year(row)
            terms = {name: _Terms(each.past_rates[row]) for name, each in model.openings.items()}
        else:
            year, pillars, settlements = next(real)
            terms = {
                each.name: _Terms.of(each, s) for each, s in zip(pillars, settlements, strict=True)
            }
        reform = succession if succession and succession.row == row else None
        if age > ages.entry:
            alive = alive * _life_table(year)[age]
        if reform and not reform.pensions_due:
            own = reform.taking_over(own, year)
        person = _as_person(year, own[0].outlook, age, alive, persons)
        for pillar in own:
            pillar.advance(person)

        if reform and reform.pensions_due:
            own = reform.taking_over(own, person)
            person = _as_person(year, own[0].outlook, age, alive, persons)
        flows = _step(own, terms, person)
        if row >= first_row:
            full_pay = _pay(persons, year, slice(age, age + 1))[0] * year.wage[0]
            retired = retired_share(np.array(age), persons.retirement_age, 0)
            each = ratio(flows[:, age], alive, otherwise=0)
            rows.append((alive, year.wage[0], full_pay, persons.at_work[age], retired, *each))
    return Careers(*np.array([np.broadcast_arrays(*row) for row in rows]).swapaxes(0, 1))


@dataclass(frozen=True)
class _Terms:
    """What a pillar's financing rule decided for one year."""

    rate: Array
    benefit_factor: Array | float = 1.0
    adjustment: Array | None = None
    accrual_part: Array | None = None
    borrowed_rate: Array | float = 0.0

    @classmethod
    def of(cls, pillar: RunningPillar, settled: Settlement) -> "_Terms":
        lasting = pillar.adjustment, pillar.accrual_part
        return cls(settled.rate, settled.benefit_factor, *lasting, pillar.borrowed_rate)


def _step(pillars: list[RunningPillar], terms: dict[str, _Terms], person: Year) -> Array:
    """Contributions, old-age pensions and lump sums, as [3, age, sex, person]."""
    ages, row = person.ages, person.row

    def settle(pillar: RunningPillar) -> Settlement:
        own = terms[pillar.name]
        if own.adjustment is not None:
            pillar.adjust_rights(own.adjustment)
        pillar.accrual_part = own.accrual_part
        pillar.accrue(person)
        return Settlement(own.rate, own.benefit_factor)

    means_test.settled(pillars, person, settle)
    flows = np.zeros((3, ages.count, *person.earnings.shape[1:]))
    for pillar in pillars:
        own = terms[pillar.name]
        rate = own.rate * pillar.paying[row] + pillar.rates[row] * pillar.deposited(person)
        counted = 1 if pillar.pay is None else pillar.pay.share(person)
        flows[0, ages.work] += person.earnings * counted * (rate - own.borrowed_rate)
        for key, book in pillar.books.items():
            if book.rule.old_age:
                factor = 1.0 if key in pillar.funded else own.benefit_factor
                flows[1, book.band] += book.paid * factor
                if book.lump_sums is not None:
                    flows[2, ages.retiring] += book.lump_sums * factor
    return flows


def _life_table(year: Year) -> Array:
    """Survival by sex, with any stress test but whatever the person's pay."""
    groups, outlook = year.outlook.groups, year.outlook
    if groups.per_sex == 1:
        return year.survival
    return groups.of_sex(year.read(outlook.life_table))


def _profile(outlook: Outlook) -> Array:
    return outlook.groups.of_sex(outlook.relative_pay / outlook.groups.mean_pay)


def _pay(persons: Persons, year: Year, band: slice) -> Array:
    """A whole year's, in average wages."""
    if persons.profile is None:
        return _profile(year.outlook)[band] * (year.pay_unit / year.wage) * persons.pay
    return np.asarray(
        persons.profile[band, None, None] * (np.ones((2, 1)) * persons.pay + 0 * year.wage)
    )


def _outlook_of(persons: Persons, real: Outlook) -> Outlook:
    """The world's outlook by sex alone, in which formulas are worked out on these careers."""
    groups, ages = real.groups, replace(real.ages, groups=2)
    profile = _profile(real)
    if persons.profile is not None:
        profile = persons.profile[:, None, None] * np.ones((2, 1))
    each = np.ones((len(real.years), 1, 2, len(persons.pay)))
    at_work, idle = (
        own[ages.work, None, None] * each for own in (persons.at_work, persons.out_of_work)
    )
    own = replace(
        real,
        ages=ages,
        groups=ALIKE,
        relative_pay=profile,
        cohort_ages=None if real.cohort_ages is None else groups.of_sex(real.cohort_ages),
        coverage=1,
        record=WorkRecord(
            at_work, lambda: 1.0, _pay(persons, real, ages.work) * each, None, idle, True
        ),
    )
    for name, cells in _cells(real, own, None, np.ones((2, 1)), persons).items():
        setattr(own, name, np.broadcast_to(cells, (len(real.years), *cells.shape[-3:])))
    own.life_table, own.insured = groups.of_sex(real.life_table), None
    return own


def _as_person(year: Year, outlook: Outlook, age: int, alive: Array, persons: Persons) -> Year:
    """The year with one cohort in it, and the real economy around it."""
    cells = _cells(year, outlook, age, alive, persons)
    return year.having(outlook=outlook, ages=outlook.ages, groups=ALIKE, **cells)


def _cells(
    year: Year, outlook: Outlook, age: int | None, alive: Array, persons: Persons
) -> dict[str, Array]:
    ages, by_cohort = outlook.ages, outlook.cohort_ages
    every_age = ages.of(slice(0, ages.count))
    people = (every_age == age) * alive
    retired = retired_share(every_age, persons.retirement_age, 0) * np.ones((1, 2, 1))
    before = retired_share(every_age - 1, persons.retirement_age, 0)
    contributors = (people * (1 - retired) * persons.at_work[:, None, None])[ages.work]
    last_unit = year.last_pay_unit if persons.profile is None else year.wage / year.growth(WAGES)
    return dict(
        **{name: getattr(year, name) for name in _OF_THE_ECONOMY},
        people=people,
        survival=_life_table(year),
        members=people,
        retirement_age=persons.retirement_age[None]
        - (0 if by_cohort is None else by_cohort[year.row]),
        retired=retired[ages.pension],
        newly_retired=(retired - before)[ages.retiring],
        retiring=ratio(retired - before, 1 - before, otherwise=1)[ages.retiring],
        working=1 - retired[ages.work],
        contributors=contributors,
        earnings=contributors * _pay(persons, year, ages.work) * year.wage,
        last_pay_unit=last_unit * persons.pay,
    )
