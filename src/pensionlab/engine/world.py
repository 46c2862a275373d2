"""People at work and in retirement: the years that the pillars step through."""

from collections.abc import Hashable, Iterator
from functools import partial
from itertools import chain, islice
from typing import final

import numpy as np

from pensionlab.benefits.service import Service
from pensionlab.core.arrays import Array
from pensionlab.core.parameters import Schedule
from pensionlab.core.timeline import (
    Ages,
    Cohorts,
    Economy,
    Outlook,
    Trail,
    WorkRecord,
    Year,
    at_levels,
)
from pensionlab.engine import coverage
from pensionlab.engine.employment import employment_rates, own_average_wage
from pensionlab.engine.people import People, Room
from pensionlab.engine.retirement import Retirement, age_bands, carried
from pensionlab.errors import InputError
from pensionlab.risk.draws import Draws
from pensionlab.scenario.labour import LabourSettings
from pensionlab.scenario.model import Amended, Scenario

_SETTING = {"start", "end", "population", "economy", "labour", "retirement", "risk"}


@final
class World:
    """A scenario's people, work and economy. Its pillars play no part.

    Under a reform, the years before `reform_row` are those of the world `before` it, with that
    world's outlook. So nobody foresees the reform.
    """

    def __init__(
        self, scenario: Scenario, room: Room, people: People, before: "World | None" = None
    ) -> None:
        self.people, self.before, self.key = people, before, world_key(scenario, room.years)
        self.population, self.risk, start = people.population, scenario.risk, people.start_row
        self.end_row = start + scenario.end - scenario.start
        self.reform_row = start
        if before is not None and isinstance(scenario, Amended):
            self.reform_row += scenario.enacted - scenario.start
        years, ages = self.population.years, age_bands(scenario, room.years)
        self._retirement = Retirement(scenario, years, start, ages, people.survival)
        age, retired, legal_rise = self._retirement.central(self.population.people)
        labour, groups, economy = scenario.labour, people.groups, scenario.economy
        wage, employed, insured, uninsured = self._work(scenario, ages, retired[start])
        pay = labour.pay.at(np.arange(ages.count))[..., None]

        def yearly(schedule: Schedule) -> Array:
            return schedule.at(years)[:, None, None, None]

        rates = (economy.wage_growth, economy.inflation, economy.fund_return)
        by_birth = self._retirement.by_cohort
        self.outlook = outlook = Outlook(
            years=years,
            start_row=start,
            ages=ages,
            groups=groups,
            economy=Economy(start, wage, *(1 + yearly(rate) for rate in rates)),
            cohorts=Cohorts(
                people=self.population.people,
                survival=people.survival,
                members=people.members,
                shares=people.shares,
                survival_ratios=people.survival_ratios,
                pay=people.mean_pay[:, ages.work] * pay[ages.work],
                retirement_age=age,
                retired=retired,
                retired_before=carried(np.concatenate([retired[:1], retired[:-1]])),
                legal_rise=legal_rise,
                employed=employed,
                insured=insured,
                # `payroll_to_gdp` is of those insured at the start, but GDP follows all who work.
                pay_to_gdp=yearly(economy.payroll_to_gdp) * uninsured,
            ),
            relative_pay=groups.split(pay, groups.mean_pay),
            retirement_spread=scenario.retirement.spread,
            earliest_age=scenario.retirement.earliest_age,
            cohort_ages=None if by_birth is None else groups.each(by_birth),
            coverage=labour.coverage,
            insured_since=_insured_since(scenario),
            record=self._record(labour, employed, insured, pay[ages.work]),
        )
        if scenario.population.lifespan is not None:
            _check_cohorts_retire(scenario.name, outlook)
        self.careers: Service = Service(outlook, before and before.careers)
        self._central: dict[int, Year] = {}

    def _work(
        self, scenario: Scenario, ages: Ages, retired: Array
    ) -> tuple[float, Array, Array | None, float]:
        """The start year's wage; employment and the insured over work ages; and all workers over the insured."""
        labour, years, start = scenario.labour, self.population.years, self.people.start_row
        people = self.population.people[start, ages.adult]
        working = 1 - ages.padded(retired, ages.retiring)[ages.adult]
        working[ages.work.stop - ages.entry :] = 0
        insured = coverage.insured_shares(labour, years, ages)
        employed = employment_rates(labour, years, start, people, working)
        if insured is not None and labour.contributors is not None:  # those are the insured alone
            employed = employed / insured[start]
        if self.before is not None:
            known, (was_employed, was_insured) = (
                slice(max(self.reform_row, start + 1)),
                self.before._adults,
            )
            employed[known] = was_employed[known]
            if insured is not None or was_insured is not None:
                insured = np.ones(employed.shape) * (1 if insured is None else insured)
                insured[known] = 1 if was_insured is None else was_insured[known]
        self._adults: tuple[Array, Array | None] = employed, insured
        workers = people * working * employed[start]
        counted = workers if insured is None else workers * insured[start]
        wage = own_average_wage(labour, ages.padded(counted, ages.adult))
        work = np.s_[:, : ages.work.stop - ages.entry]
        return (
            wage or scenario.economy.average_wage,
            employed[work],
            None if insured is None else insured[work],
            float(workers.sum() / counted.sum()),
        )

    def _record(
        self, labour: LabourSettings, employed: Array, insured: Array | None, pay: Array
    ) -> WorkRecord:
        # A reform that only makes room for later ages must not redraw the classes.
        ages = self.before and self.before.outlook.record.at_work.shape[1]
        edges = coverage.class_edges(
            None if insured is None else insured[:, :ages], labour.attachment
        )
        by_class = partial(coverage.by_class, insured, edges, labour.attachment)
        return WorkRecord(np.minimum(employed, 1), by_class, pay, np.diff(edges))

    def shocks(self, draws: Draws, sources: tuple[str, ...]) -> dict[str, Array]:
        """By source, as [year from the start, path]."""
        own = self.risk.shocks(draws, sources)
        if self.before is None or self.before.risk == self.risk:
            return own
        earlier = self.before.shocks(draws, sources)
        reformed = np.arange(draws.years)[:, None] >= self.reform_row - self.outlook.start_row
        return {
            source: np.where(reformed, own.get(source, 0), earlier.get(source, 0))
            for source in own | earlier
        }

    def year(self, row: int) -> Year:
        """One year of the central path, with no stress test."""
        if row < self.outlook.start_row:
            return self.outlook.year(row)
        if row not in self._central:
            self._central[row] = self.outlook.year(row)
        return self._central[row]

    def years(
        self, shocks: dict[str, Array] | None = None, last_row: int | None = None
    ) -> Iterator[Year]:
        """From the start to `last_row`, or else to the last death, with any stress test added to `shocks`."""
        last_row = self.people.last_death_row if last_row is None else last_row
        own = self._own_years(dict(shocks or {}), last_row)
        if self.before is None:
            return own
        count = self.reform_row - self.outlook.start_row
        return chain(islice(self.before.years(shocks, last_row), count), islice(own, count, None))

    def _own_years(self, shocks: dict[str, Array], last_row: int) -> Iterator[Year]:
        outlook = self.outlook
        rows = slice(outlook.start_row, last_row + 1)
        growth = outlook.economy.wage_growth[rows, 0, 0]
        for source, shock in self.risk.stress.shocks(outlook.years[rows, None], growth).items():
            shocks[source] = shocks.get(source, 0.0) + shock
        if not shocks:
            return map(self.year, range(rows.start, rows.stop))
        return self._shocked_years(shocks, last_row)

    def _shocked_years(self, shocks: dict[str, Array], last_row: int) -> Iterator[Year]:
        outlook, start, levels = self.outlook, self.outlook.start_row, self.people.levels
        economy, retirement = outlook.economy.shocked(shocks, last_row), self._retirement.fork()
        weights = levels.weights(shocks["mortality"]) if levels and "mortality" in shocks else None
        yield (year := self.year(start))
        trail = Trail(max(each.shape[-1] for each in shocks.values()))
        for step, row in enumerate(range(start + 1, last_row + 1), 1):
            last, now = year, outlook.cohorts.of(row)
            own_weights = None if weights is None else weights[step]
            now.survival = at_levels(self.people.survival[row], own_weights)
            fertility = np.exp(shocks["fertility"][step]) if "fertility" in shocks else None
            moving = (
                self.people.migration(row, shocks["migration"][step])
                if "migration" in shocks
                else None
            )
            now.people = self.population.step(
                row, last.cohorts.people, now.survival, fertility, moving
            )
            now.members = self.people.members_after(last.cohorts.members, now.people, now.survival)
            now.retired_before = carried(retirement.retired)
            retirement.step(row, now.people, own_weights)
            now.retirement_age, now.retired = retirement.age, retirement.retired
            now.legal_rise = retirement.legal_rise
            year = Year(outlook, economy, row, now)
            year.payroll_growth, year.last_pay_unit = year.payroll / last.payroll, last.pay_unit
            year.gdp_growth = year.gdp / last.gdp
            year.mortality_weights, year.trail = own_weights, trail
            trail.growth[row] = year.payroll_growth, year.gdp_growth
            yield year


def _check_cohorts_retire(name: str, outlook: Outlook) -> None:
    dead = (outlook.newly_retired > 0) & (outlook.people[:, outlook.ages.retiring] == 0)
    if dead.any():
        row, age = np.argwhere(dead)[-1, :2]
        born = int(outlook.years[row]) - age - outlook.ages.first_pension
        raise InputError(
            f"{name}: retirement.age: those born in {born} die before they "
            "retire. Lower the age, or raise population.lifespan."
        )


def _insured_since(scenario: Scenario) -> float:
    rules = (rule for pillar in scenario.pillars.values() for rule in pillar.benefits.values())
    return min(-np.inf if rule.opens is None else rule.opens for rule in rules)


def _setting(scenario: Scenario) -> Hashable:
    """All that a world reads of a law."""
    return scenario.model_dump_json(include=_SETTING), _insured_since(scenario)


def world_key(scenario: Scenario, margin: float = 0) -> Hashable:
    """Scenarios with equal keys have the same people, work and economy, on any path."""
    own = _setting(scenario), age_bands(scenario, margin)
    if isinstance(scenario, Amended) and (before := world_key(scenario.before, margin)) != own:
        return own, before, scenario.enacted
    return own
