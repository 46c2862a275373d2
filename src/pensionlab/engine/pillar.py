"""A pillar in motion: its books, its reserve and its financing rule."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, Self, cast

import numpy as np

from pensionlab.benefits.base import NOTHING, Basis, BenefitRule, Book
from pensionlab.benefits.minimum import MinimumBook
from pensionlab.benefits.pay_scale import CountedPay, PayScale
from pensionlab.benefits.service import Service
from pensionlab.core.arrays import Array, ratio, total
from pensionlab.core.lazy import copied
from pensionlab.core.parameters import Schedule
from pensionlab.core.timeline import Outlook, Year
from pensionlab.engine.opening import PillarState
from pensionlab.engine.participation import lapsing, participation
from pensionlab.engine.valuation import Tables, Valuation, tables_of
from pensionlab.financing.base import Settlement
from pensionlab.scenario.model import Scenario

# A reserve below this share of a year's cost is rounding error, which must not earn interest.
_ROUNDING = 1e-12


class RunningPillar:
    """Serves its financing rule as a `PillarView`.

    Members' funded accounts pay for themselves, so `reserve` and `cost` leave them out.
    """

    def __init__(
        self, scenario: Scenario, name: str, careers: Service, like: Iterable["RunningPillar"] = ()
    ) -> None:
        """It is empty. It borrows whatever tables it can from the pillars `like` it."""
        self.name, self.outlook = name, (outlook := careers.outlook)
        like = [each for each in like if each.outlook is outlook]
        self.settings = settings = scenario.pillars[name]
        self.discount_rate = scenario.economy.discount_rate
        self.wage_growth = scenario.economy.wage_growth
        self.net_share = 1 - settings.admin_cost
        self.net_return = outlook.fund_return * (1 - settings.asset_fee)
        accruing, self.paying = participation(scenario, name, outlook)
        self._lapsing = lapsing(scenario, name, outlook)
        known = {pay.scale: pay for each in like for pay in (each.pay, each.rights_pay) if pay}
        self.pay: CountedPay | None = _counted(settings.pay_scale(), known, outlook)
        self.rights_pay: CountedPay | None = _counted(
            settings.pay_scale(of_rights=True), known, outlook
        )
        first_valued = 0 if settings.financing.values_the_past else outlook.start_row
        books: dict[str, Book[BenefitRule]] = {
            key: rule.open_book(Basis(careers, accruing[key], self.rights_pay, first_valued))
            for key, rule in settings.benefits.items()
        }
        # Survivors' pensions come from last year's old-age pensions, so they step first.
        self.books = dict(sorted(books.items(), key=lambda item: item[1].rule.old_age))
        for key, book in books.items():
            others = (
                each
                for each in sorted(like, key=lambda each: each.name != name)
                if key in each.books
            )
            if other := next(others, None):
                book.borrow(other.books[key])
        self._minimums = settings.minimums
        self._followed: frozenset[str] = frozenset()  # the books that another pillar steps
        self.funded = [key for key, rule in settings.benefits.items() if rule.holds_assets]
        self._notional = settings.notional_terms
        self.norm = self._notional.norm if self._notional else 0.0
        given = settings.contribution_rate
        self.states_rate = given is not None
        self.rates = 0 * outlook.ones if given is None else outlook.value(given)
        self.base = self.cost = self.reserve = self.scheduled_rate = self.deposits = NOTHING
        self.earnings = self.payroll = NOTHING  # those that contribute, whoever pays
        self.fees = self.contributions = self.deficit = NOTHING
        self.transfers = NOTHING
        # What `borrowed_rate` spares contributors this year, and the debt that it has run up. The
        # financing rule sees neither.
        self.borrowed_rate = self.debt = NOTHING
        self.adjustment: Array | None = None  # this year's
        self.accrual_part: Array | None = None
        self.braked_level: Array | float = 1.0
        self.fit: Array | None = None  # the start year's scale factor, where new rights have it too
        self.memory: dict[str, Array] = {}
        self.brake_memory: dict[str, Array] = {}
        # Its snapshots share these.
        self._plans: list[Any] = []
        self._values: dict[tuple[Schedule | None, bool], Tables] = {}

    @property
    def minimums(self) -> list[MinimumBook]:
        return [cast(MinimumBook, self.books[key]) for key in self._minimums]

    def plan(self, year: Year) -> Any:
        if not self._plans:
            self._plans.append(self.settings.financing.plan(self, year))
        return self._plans[0]

    def snapshot(self) -> Self:
        return copied(
            self,
            books={key: book.at_rest() for key, book in self.books.items()},
            memory=dict(self.memory),
            brake_memory=dict(self.brake_memory),
            _followed=frozenset(),
        )

    def saved(self) -> PillarState:
        books = {key: book.saved() for key, book in self.books.items()}
        money = self.reserve, self.debt, self.fees, self.rates, self.fit
        return PillarState(
            books, *money, type(self.settings.financing), dict(self.memory), dict(self.brake_memory)
        )

    def holding(self, state: PillarState) -> Self:
        """A copy that carries on from `state`, which may be that of an earlier law."""
        twin = self.snapshot()
        # A reform may drop a rule that had yet to open.
        for key in state.books.keys() & twin.books.keys():
            twin.books[key].restore(state.books[key])
        twin.reserve, twin.debt, twin.fees, twin.fit = (
            state.reserve,
            state.debt,
            state.fees,
            state.fit,
        )
        twin.brake_memory = dict(state.brake_memory)
        twin.memory = dict(state.memory) if type(self.settings.financing) is state.financing else {}
        twin.rates = self.rates if self.states_rate else state.rates
        return twin

    def take_terms(self, source: "RunningPillar") -> None:
        """Rights that move here under the same rule are earned at the level that they had there."""
        if self.settings.brake:
            self.brake_memory = dict(source.brake_memory)
        rules, same = self.settings.benefits, source.settings.benefits
        if all(key in same and type(same[key]) is type(rule) for key, rule in rules.items()):
            self.fit = source.fit

    def first_open_row(self) -> int:
        return min(book.first_row for book in self.books.values())

    def follow(self, leader: "RunningPillar") -> None:
        """From now on read the books that `leader` steps, unless this pillar's own decisions move them."""
        if not (self.settings.brake or self.settings.financing.adjusts_rights):
            self._followed = frozenset(self.books.keys() - self._minimums)
            self.books.update({key: leader.books[key] for key in self._followed})

    def advance(self, year: Year) -> None:
        for key, book in self.books.items():
            if key not in self._followed and cast(int, year.row) >= min(
                book.first_row, self.outlook.start_row
            ):
                book.fit = self.fit
                book.advance(year, self.books)
        self.lapse(year)

    def lapse(self, year: Year) -> None:
        for key, kept in self._lapsing.get(cast(int, year.row), ()):
            if key not in self._followed:
                self.books[key].forfeit(year, kept)

    def accrue(self, year: Year) -> None:
        rate, part = self.rates[year.row], _product(self.accrual_part, self.fit)
        for key, book in self.books.items():
            if key not in self._followed:
                book.accrue(year, rate, part)

    def earn_return(self, year: Year) -> None:
        """A debt holds no assets, so it costs the expected return whatever markets do."""
        interest = year.economy.interest
        expected = (self.outlook.fund_return if interest is None else interest)[year.row]
        held, self.reserve = self.reserve, self.reserve * year.fund_return
        if year.trail is not None:
            self.reserve = self.reserve + np.minimum(held, 0) * (expected - year.fund_return)
        if self.debt is not NOTHING:
            self.debt = self.debt * expected
        self.fees = NOTHING
        if self.settings.asset_fee:
            self.fees = np.maximum(self.reserve, 0) * self.settings.asset_fee
            self.reserve = self.reserve - self.fees

    def finance(self, year: Year) -> Settlement:
        """Earn, contribute and accrue, then let the financing rule settle the year."""
        self.assess(year)
        self.cost = self.payments(funded=False)
        self._adjust(year)
        self.accrue(year)
        settlement = self.with_surcharge(self.settings.financing.settle(self, year), year)
        if settlement.transfer is not None:
            self.transfers = self.transfers + settlement.transfer
        levied = settlement.rate * self.base
        self.contributions = levied + self.deposits
        if self.settings.admin_cost:
            self.fees = self.fees + levied * self.settings.admin_cost
        income = levied * self.net_share + self.transfers
        self.deficit = self.cost * settlement.benefit_factor - income
        left = self.reserve - self.deficit
        self.reserve = left * (np.abs(left) > _ROUNDING * self.cost) + 0.0
        if self.settings.borrowed_rate is not None:
            self.borrowed_rate = year.value(self.settings.borrowed_rate)
            borrowed = self.borrowed_rate * self.payroll
            self.contributions, self.debt = self.contributions - borrowed, self.debt + borrowed
        return settlement

    def _adjust(self, year: Year) -> None:
        """Apply the lasting adjustments: first the brake's, and then the financing rule's."""
        braked = self._brake(year)
        level, self.accrual_part = self.accrual_part, None
        self.braked_level = 1.0 if level is None else level
        ruled = self.settings.financing.adjustment(self, year)
        self._lower(year, ruled)
        self.adjustment, self.accrual_part = (
            _product(braked, ruled),
            _product(self.accrual_part, level),
        )

    def _brake(self, year: Year) -> Array | None:
        """Later rights are booked at the braked level too, so that the cut outlasts the old ones."""
        brake, memory = self.settings.brake, self.brake_memory
        factor = None if brake is None else brake.factor(year, memory)
        if factor is not None:
            memory["level"] = memory.get("level", 1) * factor
        self._lower(year, factor)
        self.accrual_part = memory.get("level")
        return factor

    def _lower(self, year: Year, factor: Array | None) -> None:
        if factor is not None:
            self.adjust_rights(factor)
            self.cost = self.cost * factor
        self.transfers = self.scheduled_transfers(year)

    def scheduled_transfers(self, year: Year) -> Array:
        of_gdp, of_cost = self.settings.transfer_to_gdp, self.settings.transfer_to_spending
        given = NOTHING if of_gdp is None else year.value(of_gdp) * year.gdp
        return given if of_cost is None else given + year.value(of_cost) * self.cost

    def with_surcharge(self, settlement: Settlement, year: Year) -> Settlement:
        if self.settings.surcharge is None:
            return settlement
        rate = np.maximum(settlement.rate + year.value(self.settings.surcharge), 0)
        return replace(settlement, rate=rate)

    def surcharge_income(self, year: Year) -> Array:
        if self.settings.surcharge is None:
            return NOTHING
        return year.value(self.settings.surcharge) * self.base * self.net_share

    def assess(self, year: Year) -> None:
        """Find the contribution base, and the part of the rate that accounts leave over."""
        rate = self.rates[year.row]
        self.earnings, self.payroll = year.earnings, year.payroll
        if self.pay is not None:
            self.earnings = year.earnings * self.pay.share(year)
            self.payroll = total(self.earnings)
        self.base = self._weighted_payroll(self.paying[year.row])
        self.scheduled_rate = rate
        if self.funded:
            self.deposits = rate * self._weighted_payroll(self.deposited(year))
            left = rate - ratio(self.deposits, self.base, otherwise=0)
            self.scheduled_rate = 0 * rate if self.settings.only_accounts else left

    def _weighted_payroll(self, weights: Array) -> Array:
        if weights.shape[-3] == 1:
            return self.payroll * weights
        if weights.ndim > 3 or self.earnings.shape[-1] == 1:
            return total(self.earnings * weights)
        by_cell = weights.repeat(self.earnings.shape[1])
        return np.asarray(by_cell @ self.earnings.reshape(len(by_cell), -1))[None, None]

    def deposited(self, year: Year) -> Array:
        shares = (book.deposited(year) for book in self.books.values())
        return sum((share for share in shares if share is not None), NOTHING)

    def rate_for(self, money: Array) -> Array:
        return ratio(money, self.base * self.net_share, otherwise=0)

    def income(self) -> Array:
        return self.scheduled_rate * self.base * self.net_share + self.transfers

    def paid_out(self, funded: bool) -> Iterator[tuple[slice, Array]]:
        """This year's payments, each with its band of ages, from accounts or from the rest."""
        for key, book in self.books.items():
            if (key in self.funded) == funded:
                yield book.band, book.paid
                if book.refunded is not None:
                    yield self.outlook.ages.work, book.refunded

    def payments(self, funded: bool) -> Array:
        if funded and not self.funded:
            return NOTHING
        return sum((total(paid) for _, paid in self.paid_out(funded)), NOTHING)

    def spending(self) -> float:
        """All that is due this year, on a single path."""
        return float((self.payments(funded=False) + self.payments(funded=True)).item())

    def scale(self, factor: Array) -> None:
        for book in self.books.values():
            book.scale(factor)

    def adjust_rights(self, factor: Array) -> None:
        """As `scale`, but members' own accounts are left alone."""
        for key, book in self.books.items():
            if key not in self.funded:
                book.scale(factor)

    def assets(self) -> Array:
        return sum((self.books[key].assets() for key in self.funded), NOTHING)

    def _valuation(self, rate: Schedule | None, book_values: bool) -> Valuation:
        if (rate, book_values) not in self._values:
            growth = self.net_return if rate is None else 1 + self.outlook.value(rate)
            self._values[rate, book_values] = tables_of(self.books, 1 / growth, book_values)
        return Valuation(self, *self._values[rate, book_values])

    def reported(self) -> Valuation:
        return self._valuation(self.discount_rate, book_values=True)

    def against_wages(self) -> Valuation:
        return self._valuation(self.wage_growth, book_values=True)

    def valued_at(self, rate: Schedule | None) -> Valuation:
        return self._valuation(rate, book_values=False)

    def liability(self, year: Year) -> Array:
        """Rights accrued to date, apart from funded accounts, once this year's are paid."""
        rights, pensions = self.reported().accrued(year)
        return rights + pensions

    def notional_growth(self, year: Year) -> Array:
        assert self._notional is not None
        return self._notional.revalued(year)

    def forecast(self, year: Year, last_row: int) -> Array:
        """Called on the central path, once the year's rights have accrued."""
        twin = self.snapshot()

        def flows(now: Year) -> list[float]:
            other_income = twin.transfers + twin.surcharge_income(now)
            return [each.item() for each in (twin.cost, twin.base, other_income)]

        rows = [flows(year)]
        for later in map(self.outlook.year, range(cast(int, year.row) + 1, last_row + 1)):
            twin.advance(later)
            twin.assess(later)
            twin.cost = twin.payments(funded=False)
            twin._brake(later)
            twin.accrue(later)
            rows.append(flows(later))
        return np.transpose(rows)


def _product(first: Array | None, second: Array | None) -> Array | None:
    return second if first is None else first if second is None else first * second


def _counted(
    scale: PayScale | None, known: dict[PayScale, CountedPay], outlook: Outlook
) -> CountedPay | None:
    return scale and known.setdefault(scale, CountedPay(scale, outlook))
