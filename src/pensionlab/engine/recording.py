"""The yearly figures that are read off a step. They come in readings, so that each costs nothing until it is wanted."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pensionlab.benefits.base import NOTHING
from pensionlab.core.arrays import Array, ratio, total
from pensionlab.engine import means_test
from pensionlab.engine.pillar import RunningPillar
from pensionlab.engine.retirement import mean_age
from pensionlab.engine.stepping import Step
from pensionlab.financing.base import Settlement
from pensionlab.scenario.model import Scenario

_WORKING_AGE, _OLD_AGE = 20, 65
Figures = dict[str, Array]


@dataclass(frozen=True)
class Reading:
    """Figures of the whole system, which `take` gives first, and then those of each pillar."""

    take: Callable[[Step, Scenario], list[Figures]]
    of_the_whole: tuple[str, ...] = ()
    of_pillars: tuple[str, ...] = ()


def _flows(step: Step, scenario: Scenario) -> list[Figures]:
    year = step.year
    whole = {
        "average_wage": year.wage,
        "gdp": year.gdp,
        "all_pay": year.payroll,
        "price_index": year.economy.prices[year.row],
        "fund_growth": year.fund_return,
        "expected_growth": year.outlook.economy.fund_return[year.row],
    }
    return [whole, *(_pillar_flows(*each) for each in step.each())]


def _pillar_flows(pillar: RunningPillar, settlement: Settlement) -> Figures:
    """Only what the year has at hand. `Recorder` works out the rest for all years at once."""
    refunds, fees, factor = NOTHING, pillar.fees, settlement.benefit_factor
    for key, book in pillar.books.items():
        fees = fees if book.fees is NOTHING else fees + book.fees
        if book.refunded is not None:
            refunds = refunds + total(book.refunded) * (1.0 if key in pillar.funded else factor)
    return {
        "payroll": pillar.payroll,
        "contributions": pillar.contributions,
        "financed_benefits": pillar.cost,
        "paid_of_those": pillar.cost * factor,
        "from_accounts": pillar.payments(funded=True),
        "in_accounts": pillar.assets(),
        "refunds": refunds,
        "fees": fees,
        "buffer": pillar.reserve,
        "transition_debt": pillar.debt,
        "transfers": pillar.transfers,
        "committed": settlement.notes.get("funding_target", NOTHING),
        "deficit": pillar.deficit,
        "borrowed_rate": pillar.borrowed_rate,
        "shortfall": NOTHING + settlement.shortfall,
    } | settlement.notes


def _pensioners(step: Step, scenario: Scenario) -> list[Figures]:
    """A person with two pensions counts once."""
    everyone: dict[bool, Array] = {}
    counts = []
    for pillar in step.pillars:
        own: dict[bool, Array] = {}
        for book in pillar.books.values():
            if (people := book.recipients(step.year)) is not None:
                for group in (own, everyone) if len(step.pillars) > 1 else (own,):
                    known = group.get(book.rule.old_age)
                    group[book.rule.old_age] = (
                        people if known is None else np.maximum(known, people)
                    )
        counts.append(sum(map(total, own.values()), NOTHING))
    whole = sum(map(total, everyone.values()), NOTHING) if everyone else counts[0]
    return [{"pensioners": count} for count in (whole, *counts)]


def _people(step: Step, scenario: Scenario) -> list[Figures]:
    year, people = step.year, step.year.cohorts.people
    working_age, old = total(people[_WORKING_AGE:_OLD_AGE]), total(people[_OLD_AGE:])
    whole = {
        "population": total(people[:_WORKING_AGE]) + working_age + old,
        "working_age": working_age,
        "old_age": old,
        "retirement_age": mean_age(year),
    }
    paying, everyone = (
        (pillar.paying[year.row] for pillar in step.pillars),
        year.payroll / year.wage,
    )
    counts = (
        everyone * each if len(each) == 1 else total(year.contributors * each) for each in paying
    )
    return [whole, *({"contributors": count} for count in counts)]


def _awards(step: Step, scenario: Scenario) -> list[Figures]:
    """The sum of the first pensions that each pillar promises this year, and the mean that it pays."""
    found: list[Figures] = [{}]
    for pillar, settlement in step.each():
        awarded = first = NOTHING
        for key, book in pillar.books.items():
            if (new := book.awards(step.year)) is not None:
                factor, amount = (
                    1.0 if key in pillar.funded else settlement.benefit_factor,
                    total(new[0]),
                )
                awarded, first = awarded + amount, first + ratio(amount, total(new[1])) * factor
        found.append({"awarded": awarded, "first_pension": first})
    return found


def _liability(step: Step, scenario: Scenario) -> list[Figures]:
    return [
        {},
        *({"liability": each.liability(step.year) + each.assets()} for each in step.pillars),
    ]


def _persons(step: Step, scenario: Scenario) -> list[Figures]:
    """Of a single path: the poor, and survivors who are too young for a pension of their own."""
    year, pillars, _ = step
    ages, outlook, young = year.ages, year.outlook, NOTHING
    for book in (book for pillar in pillars for book in pillar.books.values()):
        if (share := book.widowed(year)) is not None:
            widowed = ages.padded(year.people[book.band] * share, book.band)
            young = np.maximum(young, total(widowed[ages.work] * year.working))
    insured = 1 if outlook.insured is None else outlook.insured[year.row].mean()
    paid = {pillar.name: settlement.benefit_factor for pillar, settlement in step.each()}
    poor = means_test.share_poor(pillars, year, paid, scenario.measures.poverty_line)
    return [
        {"pension_poverty": poor, "young_survivors": young * (insured * min(outlook.coverage, 1))}
    ]


FLOWS = Reading(_flows)  # always taken
PENSIONERS = Reading(_pensioners, ("pensioners",), ("pensioners",))
PEOPLE = Reading(
    _people, ("population", "working_age", "old_age", "retirement_age"), ("contributors",)
)
AWARDS = Reading(_awards, (), ("awarded", "first_pension"))
LIABILITY = Reading(_liability, (), ("liability",))
PERSONS = Reading(_persons, ("pension_poverty", "young_survivors"))
