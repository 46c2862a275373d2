"""What a financing rule sees of its pillar, and what it decides."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

from pensionlab.core.arrays import Array
from pensionlab.core.parameters import Schedule, Table
from pensionlab.core.timeline import Year


class Valuation(Protocol):
    """A pillar's rights valued on one basis. Sums are [1, 1, path]."""

    discount: Array  # [year, 1, 1, 1]: the yearly factor

    def accrued(self, year: Year) -> tuple[Array, Array]:
        """The value of rights not yet converted, and of pensions once this year's are paid."""

    def earned(self, year: Year) -> Array:
        """The value of the rights that this year's work earns."""

    def expected_accruals(self) -> Iterator[tuple[Array, Array]]:
        """For each benefit rule, over the outlook's work ages: `earned`, and the share accruing."""

    def unreserved(self) -> Array:
        """This year's benefits of rules that build up no liability."""


class PillarView(Protocol):
    """One year of a pillar, as [1, 1, path], leaving out members' own funded accounts."""

    name: str
    payroll: Array  # everyone's earnings within its floor and ceiling
    base: Array  # the part of that on which contributions are levied
    cost: Array  # the benefits due, before any adjustment
    transfers: Array  # what the budget gives this year, whatever the rule decides
    reserve: Array  # after this year's return, before its contributions and benefits
    scheduled_rate: Array  # the scenario's contribution_rate
    states_rate: bool  # whether the scenario gives that rate
    net_share: float  # what administration leaves of a contribution
    net_return: Array  # [year, 1, 1, 1]: the expected growth factor of the reserve, after fees
    norm: float  # of its notional accounts
    accrual_part: Array | None  # a rule may set the part of new rights that is booked
    braked_level: Array | float  # the part of new rights that the pillar's brake leaves
    memory: dict[str, Array]  # the rule's own, kept from year to year

    def plan(self, year: Year) -> Any:
        """What the rule's own `plan` gave, in the first year in which it was asked for."""

    def rate_for(self, money: Array) -> Array:
        """The contribution rate that brings in `money` after administration."""

    def surcharge_income(self, year: Year) -> Array:
        """What any surcharge brings in after administration."""

    def income(self) -> Array:
        """Transfers, and what the scheduled rate brings in after administration."""

    def reported(self) -> Valuation:
        """The basis of the `liability` column."""

    def against_wages(self) -> Valuation:
        """The same, but discounting at wage growth, as a notional account's book value does."""

    def valued_at(self, rate: Schedule | None) -> Valuation:
        """Present values at `rate`, or else at `net_return`."""

    def liability(self, year: Year) -> Array:
        """On the reported basis."""

    def notional_growth(self, year: Year) -> Array:
        """The factor by which its notional accounts' own index revalues them."""

    def forecast(self, year: Year, last_row: int) -> Array:
        """Central `cost`, `base` and income other than the rule's own, as [3, year], from `year` on."""


@dataclass(slots=True)
class Settlement:
    """A year's decision."""

    rate: Array
    benefit_factor: Array | float = 1.0  # on this year's benefits alone
    shortfall: Array | float = 0.0  # what an empty reserve forced beyond the scheme's terms
    transfer: Array | None = None  # from the budget, beyond the pillar's scheduled transfers
    notes: dict[str, Array] = field(default_factory=dict)  # more columns of the `years` table


class FinancingRule(Table, ABC):
    """Parameters and behaviour of one way to pay for a pillar."""

    allows_accounts: ClassVar[bool] = False
    past_follows_cost: ClassVar[bool] = False  # even where the scenario states a rate
    allows_notional: ClassVar[bool] = True
    needs_notional: ClassVar[bool] = False
    adjusts_rights: ClassVar[bool] = False  # to what the pillar's income can carry
    values_the_past: ClassVar[bool] = False  # it needs the value of rights before the start
    balances_yearly: ClassVar[bool] = False  # so that its scheduled rate is only an anchor
    watches_reserve: ClassVar[bool] = False  # and so would undo a surcharge
    forecasts: ClassVar[bool] = False  # so its first year must be run on the central path first

    rule: str  # each class makes it the `Literal` of its name

    def uses_scheduled_rate(self) -> bool:
        return True

    def cuts_benefits(self) -> bool:
        """Whether it may pay less than was promised."""
        return self.adjusts_rights

    def is_set_once(self) -> bool:
        """Whether it finds its rate in its first year, and never looks again."""
        return False

    def plan(self, pillar: PillarView, year: Year) -> Any:
        """Tables that serve every year and every path. The rule reads them from `pillar.plan(year)`."""
        return None

    def after(self, earlier: "FinancingRule", year: int) -> tuple[str, dict[str, object]] | None:
        """A warning if changing `earlier` into this probably misses its aim, and the keys that would mend it."""
        return None

    def sets_opening_reserve(self) -> bool:
        return False

    def check_years(self, start: int, end: int) -> None:
        """Raise `KeyProblem` if a year that the rule names does not fit the scenario's."""
        return

    def opening_reserve(self, pillar: PillarView, year: Year) -> Array:
        """The reserve before the start year's flows, if the rule sets it."""
        return pillar.reserve

    def adjustment(self, pillar: PillarView, year: Year) -> Array | None:
        """A lasting factor on all rights and pensions, applied before this year's accrual."""
        return None

    @abstractmethod
    def settle(self, pillar: PillarView, year: Year) -> Settlement:
        """Set the year's contribution rate, and what part of the benefits is paid."""

    def settle_past(self, pillar: PillarView, years: Year) -> Settlement:
        """The same for all years before the start at once, when no reserve is tracked."""
        return Settlement(pillar.scheduled_rate)
