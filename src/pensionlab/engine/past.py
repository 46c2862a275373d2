"""The modelled past: the rights that a pillar inherits, and what was paid for them."""

from collections.abc import Iterable

import numpy as np

from pensionlab.benefits.base import NOTHING
from pensionlab.core.arrays import Array, ratio
from pensionlab.core.timeline import Outlook, Year
from pensionlab.engine.flows import by_fifth, payments_by_age, rate_by_age
from pensionlab.engine.means_test import top_up
from pensionlab.engine.opening import Opening
from pensionlab.engine.pillar import RunningPillar
from pensionlab.errors import InputError
from pensionlab.scenario.model import Scenario

_MOST_ROUNDS = 200


def modelled_opening(scenario: Scenario, empty: Iterable[RunningPillar]) -> dict[str, Opening]:
    """Run the rules through the years up to the start, and fit what is observed then."""
    pillars = [pillar.snapshot() for pillar in empty]
    outlook = pillars[0].outlook
    due = _run_the_past(pillars, outlook)
    start = outlook.year(outlook.start_row)
    for pillar in pillars:
        pillar.advance(start)
        for book in pillar.books.values():
            if own := book.rule.own_data:
                book.restore(own(book.saved(), start))
    for pillar in pillars:
        _shape_by_age(pillar, start)
    scales = _fit_to_observed(scenario, pillars, start)
    return {
        pillar.name: _opened(scenario, pillar, start, scales[pillar.name], *due[pillar.name])
        for pillar in pillars
    }


def _run_the_past(pillars: list[RunningPillar], outlook: Outlook) -> dict[str, Array]:
    """Each pillar's pensions from its financing and from accounts, as [2, year, age, fifth]."""
    ages, count = outlook.ages, outlook.start_row
    due = {each.name: np.zeros((2, count, ages.count, outlook.groups.per_sex)) for each in pillars}
    oldest_entry = count - (ages.count - ages.entry)  # nobody now alive worked before this

    def first_row(pillar: RunningPillar) -> int:
        # Their own parents' pensions matter only where those set the rates that they paid.
        from_cost = not pillar.states_rate or pillar.settings.financing.past_follows_cost
        tested = any(other.minimums for other in pillars)
        return max(pillar.first_open_row(), 0 if from_cost or tested else oldest_entry)

    first_rows = [first_row(pillar) for pillar in pillars]
    for row in range(min(first_rows), count):
        year = outlook.year(row)
        running = [each for each, first in zip(pillars, first_rows, strict=True) if row >= first]
        for pillar in running:
            pillar.advance(year)
            pillar.accrue(year)
        if row >= oldest_entry:
            top_up(running, year, {})
            for pillar in running:
                due[pillar.name][0, row] = payments_by_age(pillar, False, by_fifth)
                if pillar.funded:
                    due[pillar.name][1, row] = payments_by_age(pillar, True, by_fifth)
    return due


def _opened(
    scenario: Scenario,
    pillar: RunningPillar,
    start: Year,
    scale: float,
    financed: Array,
    funded: Array,
) -> Opening:
    _open_reserve(pillar, start.gdp)
    if not pillar.states_rate:
        _balance_start_year(scenario, pillar, start)
    if pillar.settings.financing.sets_opening_reserve():
        view = pillar.snapshot()
        view.finance(start)
        pillar.reserve = pillar.settings.financing.opening_reserve(view, start)
    rates, contributions, benefits = _past_flows(pillar, scale * financed)
    return Opening(pillar.saved(), scale, rates, contributions, benefits + scale * funded)


def _fit_to_observed(
    scenario: Scenario, pillars: list[RunningPillar], start: Year
) -> dict[str, float]:
    """Higher pensions need less topping up, so a pillar with a minimum is fitted in rounds."""
    scales = dict.fromkeys((pillar.name for pillar in pillars), 1.0)
    fitting = pillars
    for _ in range(_MOST_ROUNDS):
        top_up(pillars, start, {})
        factors = {each.name: _fit(scenario, each, start.gdp) for each in fitting}
        scales |= {name: scales[name] * factor for name, factor in factors.items()}
        settled = all(abs(factor - 1) < 1e-12 for factor in factors.values())
        if settled or not (fitting := [each for each in pillars if each.minimums]):
            return scales
    raise InputError(
        f"{scenario.name}: pillars.{fitting[0].name}.spending_to_gdp: is hardly more than the minimum "
        "alone would cost. Raise it, or lower the minimum's level or take_up."
    )


def _shape_by_age(pillar: RunningPillar, start: Year) -> None:
    """Share the modelled old-age pensions out by `pensions_by_age`."""
    given, ages, groups = pillar.settings.pensions_by_age, start.ages, start.outlook.groups
    own = [book for book in pillar.books.values() if book.rule.old_age and not book.rule.tops_up]
    if given is None or not own:
        return
    paid = groups.by_sex(sum((book.paid for book in own), NOTHING))
    retired = groups.by_sex(start.members[ages.pension] * start.retired)
    wanted = given.at(np.arange(ages.first_pension, ages.count))[..., None] * retired * (paid > 0)
    # A profile for both sexes says nothing of the gap between them.
    axis = 0 if given.female == given.male else (0, 1)
    level = ratio(paid.sum(axis, keepdims=True), wanted.sum(axis, keepdims=True), otherwise=0)
    for book in own:
        book.scale_pensions(groups.each(ratio(wanted * level, paid, otherwise=1)))


def _in_accounts(pillar: RunningPillar) -> Array:
    return pillar.assets() + pillar.payments(funded=True)


def _fit(scenario: Scenario, pillar: RunningPillar, gdp: Array) -> float:
    settings, where = pillar.settings, f"{scenario.name}: pillars.{pillar.name}"
    fit_accounts = settings.only_accounts and _in_accounts(pillar).any()
    if settings.spending_to_gdp is not None:
        if fit_accounts and settings.reserve_to_gdp is not None:
            raise InputError(
                f"{where}: spending_to_gdp and reserve_to_gdp would both scale the accounts. Keep one."
            )
        modelled = pillar.payments(funded=False) + pillar.payments(funded=True)
        if not modelled.any():
            raise InputError(
                f"{where}.spending_to_gdp: the pillar pays nothing in {scenario.start}, so there is "
                "nothing to scale. Remove the key, or add the rule that pays today's pensions."
            )
        factor = settings.spending_to_gdp * gdp / modelled
    elif fit_accounts and settings.reserve_to_gdp is not None:
        if settings.reserve_to_gdp < 0:
            raise InputError(f"{where}.reserve_to_gdp: accounts cannot be in debt. Give 0 or more.")
        factor = settings.reserve_to_gdp * gdp / _in_accounts(pillar)
    else:
        return 1.0
    if settings.spending_fits == "pensions":
        for book in pillar.books.values():
            book.scale_pensions(factor)
    else:
        pillar.scale(factor)
    if settings.spending_fits == "all":
        pillar.fit = factor * (1 if pillar.fit is None else pillar.fit)
    return float(factor.item())


def _open_reserve(pillar: RunningPillar, gdp: Array) -> None:
    given = pillar.settings.reserve_to_gdp
    fitted = pillar.settings.only_accounts and _in_accounts(pillar).any()
    if given is not None and not fitted:
        pillar.reserve = given * gdp - _in_accounts(pillar)


def _balance_start_year(scenario: Scenario, pillar: RunningPillar, start: Year) -> None:
    pillar.assess(start)
    pillar.cost = pillar.payments(funded=False)
    rate = np.maximum(pillar.rate_for(pillar.cost - pillar.scheduled_transfers(start)), 0)
    settings = pillar.settings
    if not pillar.cost.any() and (
        settings.financing.uses_scheduled_rate() or settings.credits_contributions
    ):
        raise InputError(
            f"{scenario.name}: pillars.{pillar.name}.contribution_rate: is missing, and the pillar "
            f"pays nothing in {scenario.start} that could set it. Give a rate."
        )
    pillar.rates = pillar.rates + rate


def _past_flows(pillar: RunningPillar, due: Array) -> tuple[Array, Array, Array]:
    """A pillar with no stated rate is taken to have balanced every past year."""
    years, view = pillar.outlook, pillar.snapshot()
    view.assess(years)
    view.cost = np.zeros(years.payroll.shape)
    view.cost[: len(due), 0, 0, 0] = due.sum(axis=(1, 2))
    view.transfers = view.scheduled_transfers(years)
    if not pillar.states_rate:
        view.scheduled_rate = np.maximum(view.rate_for(view.cost - view.transfers), 0)
    settlement = view.with_surcharge(pillar.settings.financing.settle_past(view, years), years)
    factor = (settlement.benefit_factor * pillar.outlook.ones)[: len(due), 0]
    contributions = by_fifth(view.earnings) * rate_by_age(view, years, settlement)
    return settlement.rate, contributions[: len(due)], due * factor
