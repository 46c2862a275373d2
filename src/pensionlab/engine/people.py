"""The first stage of a world: who is alive, in which fifth of pay. No law and no economy enters it."""

from dataclasses import dataclass

import numpy as np

from pensionlab.core.arrays import Array, total
from pensionlab.core.lazy import lazy
from pensionlab.demography.population import MIGRANT_AGES, Population
from pensionlab.engine import longevity
from pensionlab.engine.pay import groups_of
from pensionlab.errors import InputError
from pensionlab.risk.mortality import MortalityLevels
from pensionlab.risk.settings import RiskSettings
from pensionlab.scenario.model import Amended, Scenario

# Rules may look this far beyond the last simulated year, as an amortisation period does.
_FORESIGHT = 100
_FEWEST_STAYING = 0.5
_OF_PAY = ("entry_age", "pay_spread", "pay_percentiles", "pareto_top", "pareto_alpha", "life_gap")


@dataclass(frozen=True)
class Room:
    """What a world must leave room for, beyond its central path."""

    paths: bool = False
    lives: bool = True  # whether those paths follow every life to its end
    years: float = 0  # by which single people may retire earlier or later than their cohort


class People:
    """They begin two adult lifetimes before `start`: one so that the oldest people then alive have
    whole careers, and another so that the pensioners whom they paid for have too.
    """

    def __init__(self, scenario: Scenario, room: Room, before: "People | None" = None) -> None:
        """`before` are those whom a reform has changed."""
        self.terms, labour, start = terms_of(scenario, room), scenario.labour, scenario.start
        self.entry, count = labour.entry_age, scenario.population.age_count
        first = start - 2 * (count - self.entry)
        last_death = max(scenario.end - self.entry, start) + count - 1
        last = last_death + max(count - self.entry, _FORESIGHT)
        self.start_row, self.last_death_row = start - first, last_death - first
        self.population: Population = scenario.population.build(first, start, last)
        horizon = (last_death if room.lives else scenario.end) - start
        self.levels = _mortality_levels(scenario.risk, horizon if room.paths else 0)
        people, survival = self.population.people, self.population.survival
        self.survival = self.levels.survival(survival) if self.levels else survival
        self.members = members = people.copy()
        for age in range(self.entry + 1, count):  # as `members_after` does by year
            surviving = members[:-1, age - 1] * survival[1:, age]
            np.maximum(surviving, people[1:, age], out=members[1:, age])
        self.groups = groups_of(labour)
        self.shares, self.survival_ratios = self._group_shares(scenario, before)
        self.mean_pay = self.groups.by_sex(self.shares * self.groups.mean_pay)  # of each sex
        if isinstance(scenario, Amended) and before is not None:
            self._check_against(before, scenario)

    def members_after(self, previous: Array, people: Array, survival: Array) -> Array:
        """Emigrants stay members; immigrants are taken to be returning ones first."""
        entry, members = self.entry, np.empty(people.shape)
        members[: entry + 1] = people[: entry + 1]
        adults = members[entry + 1 :]
        np.multiply(previous[entry:-1], survival[entry + 1 :], out=adults)
        np.maximum(adults, people[entry + 1 :], out=adults)
        return members

    def migration(self, row: int, share_of_people: Array) -> Array:
        """The factor on each young cohort that adds that share of the central population."""
        profile, lowest = self._migrants
        factor: Array = profile[row] * np.maximum(share_of_people, lowest[row])
        factor += 1
        return factor

    @lazy
    def _migrants(self) -> tuple[Array, Array]:
        """Migrants per member of each age for a share of 1, and the share that takes most of an age."""
        people = self.population.people
        shape = MIGRANT_AGES[: people.shape[1]]
        profile = shape * (total(people) / total(people[:, : len(shape)] * shape))
        return profile, (_FEWEST_STAYING - 1) / profile.max(axis=(1, 2, 3))

    def _group_shares(
        self, scenario: Scenario, before: "People | None"
    ) -> tuple[Array, Array | None]:
        """Each group's part of its sex, and its survival over that of its sex where that differs."""
        gap, survival = scenario.labour.life_gap, self.population.survival
        if not gap:
            even = np.full((2 * self.groups.per_sex, 1), 1 / self.groups.per_sex)
            return np.broadcast_to(even, (*survival.shape[:2], *even.shape)), None
        logs, most = longevity.log_alive(survival, self.entry), 0.0
        if before is not None:  # so that the same people are alive when the reform begins
            self._tilts: Array = before._tilts
            return longevity.shares_alive(logs, self._tilts)
        if survival.shape[1] > longevity.AGE + 1:
            self._tilts, reached = longevity.tilts(logs, gap)
            most = float(reached[self.start_row].min())
        if most < gap - 0.05:
            other = "" if scenario.population.is_real else ", or add population.death_rate"
            raise InputError(
                f"{scenario.name}: labour.life_gap: ages at death differ too little in this "
                f"population for a gap of more than {most:.1f} years. Lower it{other}."
            )
        return longevity.shares_alive(logs, self._tilts)

    def _check_against(self, before: "People", law: Amended) -> None:
        known = self.start_row + max(law.enacted - law.start, 1)
        own, earlier = (each.population.people[:known] for each in (self, before))
        if own.shape != earlier.shape or not np.allclose(own, earlier, rtol=1e-9, atol=0):
            raise InputError(
                f"{law.name}: reform.change.population: alters the people who lived before "
                "the reform, or the oldest age. Change only later years of birth, or compare two scenarios."
            )


def terms_of(scenario: Scenario, room: Room) -> tuple[object, ...]:
    """All that `People` read."""
    pay = (getattr(scenario.labour, key) for key in _OF_PAY)
    paths = room.paths, room.paths and room.lives
    return scenario.start, scenario.end, scenario.population, scenario.risk, paths, *pay


def _mortality_levels(risk: RiskSettings, years: int) -> MortalityLevels | None:
    """Enough levels for a stress test, and for six deviations of `years` of random shocks."""
    model, stress = risk.mortality(), risk.stress
    jump = 0.0 if stress.longevity_jump is None else -np.log1p(-stress.longevity_jump_size)
    reach = jump + 6 * model.deviation(years)
    return MortalityLevels(model.loading, reach) if reach else None
