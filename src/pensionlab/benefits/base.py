"""What every benefit rule provides, and what the engine asks of its book."""

from abc import ABC, abstractmethod
from collections import ChainMap
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar, Generic, Protocol, Self, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from pensionlab.benefits.pay_scale import CountedPay, PayScale
from pensionlab.benefits.service import Earned, Formula, Service
from pensionlab.core.arrays import Array, ratio
from pensionlab.core.lazy import copied, lazy, table
from pensionlab.core.parameters import Index, KeyProblem, Role, Schedule, Table, share, year
from pensionlab.core.timeline import Outlook, Year

NOTHING: Array = np.zeros((1, 1, 1))
NOTHING.flags.writeable = False


@dataclass(frozen=True, eq=False)
class Values:
    """What a unit of rights and a unit of pension are worth once this year's pension is paid.

    Both are tables of [year, age, group, level of mortality], to be read with `Year.read`.
    """

    rights: Array
    pensions: Array

    def __add__(self, other: "Values") -> "Values":
        return Values(self.rights + other.rights, self.pensions + other.pensions)


State = dict[str, Any]  # what a book holds, by name. Its arrays cover all ages


@dataclass(frozen=True)
class Bequest:
    """What each unit of pension that is lost at death is worth to survivors."""

    terms: Hashable  # all that it depends on, beside the discount
    worth: Callable[[], Array]


@dataclass(frozen=True)
class Basis:
    """What a book is opened on."""

    careers: Service
    accruing: Array  # [year, work age or 1, 1, 1]: the share who earn rights
    pay: CountedPay | None  # that which earns rights, unless all does
    first_valued: int  # the row from which its rights may be valued


Rule = TypeVar("Rule", bound="BenefitRule", covariant=True)


class Book(ABC, Generic[Rule]):
    """The state of one benefit rule: cohort totals as [age, group, path].

    A book replaces its arrays and never writes into them, so a shallow copy is a snapshot.
    """

    # What it carries from one year to the next, each with its band of `Ages`, if it has one.
    state: ClassVar[dict[str, str | None]] = {
        "paid": "pension",
        "refunded": "work",
        "lump_sums": "retiring",
        "fees": None,
    }

    is_successor = False  # of a law with another formula
    _lender: "Book[Any] | None" = None  # a book whose formula is the same

    def __init__(self, rule: Rule, basis: Basis) -> None:
        self.rule, self.basis, self.accruing = rule, basis, basis.accruing
        self.outlook = outlook = basis.careers.outlook
        self.ages, self.pay_scale = outlook.ages, basis.pay and basis.pay.scale
        self.accrues = cast(list[bool], np.asarray(self.accruing.any(axis=(1, 2, 3))).tolist())
        self.first_row = [*self.accrues, True].index(True)  # empty until then
        self.band: slice = getattr(
            self.ages, self.state["paid"] or ""
        )  # the ages that `paid` covers
        self.paid = self.ages.zeros(self.band)
        self.refunded: Array | None = None  # lump sums, and accounts paid out at death
        self.lump_sums: Array | None = None  # that first part alone
        self.fees: Array = NOTHING  # of this year
        self.fit: Array | None = None  # the pillar's lasting scale factor, if it has one
        self.tables: dict[str, Any] = {}  # see `table`
        self._values = ChainMap[Hashable, Values | None]()

    def at_rest(self) -> Self:
        """A copy that keeps this year's holdings while the book moves on."""
        return copied(self)

    def saved(self) -> State:
        """What it holds, in a form that does not depend on its bands of age."""
        return {
            name: own if band is None else self.ages.padded(own, getattr(self.ages, band))
            for name, band in self.state.items()
            if (own := getattr(self, name)) is not None
        }

    def restore(self, state: State) -> None:
        """Hold that instead. It may come from the same benefit under an earlier law, or from a scheme's data."""
        for name, band in self.state.items():
            if name in state:
                own = state[name]
                setattr(self, name, own if band is None else own[getattr(self.ages, band)])

    def borrow(self, other: "Book[Any]") -> None:
        """Use the tables of a book in the same world, as far as they would be its own."""
        if (self.rule.undated(), self.pay_scale) == (other.rule.undated(), other.pay_scale):
            self.tables = other.tables
            if self.basis.first_valued == other.basis.first_valued and not other.is_successor:
                # It adds nothing to the other's, which therefore never grows with the number of reforms.
                self._values = ChainMap({}, other._values.maps[-1])
        elif self.formula_terms == other.formula_terms:
            self._lender = other._lender or other

    @property
    def formula_terms(self) -> tuple[object, ...]:
        unread = {"opens", "closes", "members", *self.rule.outside_the_formula()}
        return self.pay_scale, *(item for item in self.rule if item[0] not in unread)

    @property
    def has_formula(self) -> bool:
        """Whether a pension is anything other than the sum of what each year has earned."""
        return self.rule.has_formula(self.pay_scale)

    @table
    def own_formula(self) -> Formula:
        if self._lender is not None:
            return self._lender.own_formula
        return Formula(self.basis.careers, self.rule.earned(self.basis.careers, self.pay_scale))

    @lazy
    def formula(self) -> Formula:
        """The rule's own, apart from those who retired under an earlier law."""
        return self.own_formula

    @table
    def _life_factors(self) -> Array | None:
        return self.rule.life_factors(self.outlook)

    def award(self, year: Year) -> Array | None:
        """The factor on this year's new pensions, if there is any."""
        factor, life = self.rule.award(year), self._life_factors
        return factor if life is None else year.read(life) * (1 if factor is None else factor)

    @abstractmethod
    def advance(self, year: Year, pillar: "Books") -> None:
        """Survive and age, revalue and index, convert; leave this year's pensions in `paid`."""

    @abstractmethod
    def scale(self, factor: Array) -> None:
        """Multiply all rights earned so far, and this year's pensions."""

    def scale_pensions(self, factor: Array) -> None:
        """Multiply only the pensions in payment, by one factor or by one for each cell of `paid`."""
        self.scale(factor)

    def succeed(self, earlier: Self, row: int) -> None:
        """Learn what `earlier`, a book in the same world, gave those who retired before `row`."""
        if (
            earlier.has_formula or self.has_formula
        ) and earlier.formula_terms != self.formula_terms:
            self.formula, self.is_successor = self.formula.after(earlier.formula, row), True
            self._values = ChainMap()

    def new_rights(self, year: Year, rate: Array) -> Array:
        """The rights that this year's work earns, over work ages, at contribution `rate`."""
        return year.ages.zeros(year.ages.work)

    def accrue(self, year: Year, rate: Array, part: Array | None) -> None:
        """Add this year's rights, or only `part` of them."""
        return

    def forfeit(self, year: Year, kept: Array) -> None:
        """Cancel all but `kept`, over work ages, of the rights of those who have not retired."""
        return

    def holdings(self, year: Year) -> tuple[Array, Array]:
        """Rights over work ages and pensions over pension ages, in the units of `Values`."""
        return year.ages.zeros(year.ages.work), year.ages.zeros(year.ages.pension)

    def present_values(self, discount: Array, bequest: Array | None = None) -> Values | None:
        """The value of the holdings; with `bequest`, of what they leave to survivors instead."""
        return None

    def values(self, discount: Array, heirs: Bequest | None = None) -> Values | None:
        """`present_values`, or what `heirs` get."""
        key = discount.tobytes(), heirs and heirs.terms
        if key not in self._values:
            self._values[key] = self.present_values(discount, heirs.worth() if heirs else None)
        return self._values[key]

    def book_values(self) -> Values | None:
        """The scheme's own valuation, where it keeps accounts."""
        return None

    def reversions(self, discount: Array, pillar: "Books") -> dict[str, Values]:
        """What this rule adds to the value of the pillar's other books, by their names."""
        return {}

    def recipients(self, year: Year) -> Array | None:
        """How many people draw this benefit, over `band`."""
        return None

    def awards(self, year: Year) -> tuple[Array, Array] | None:
        """This year's new old-age pensions and the people among whom they are shared, over retiring ages."""
        return None

    def widowed(self, year: Year) -> Array | None:
        """Over `band`, the share of residents who draw this as a survivor's pension."""
        return None

    def accrued_pension(self, year: Year) -> Array | None:
        """Over work ages, the yearly pension that the rights earned so far would give at the usual age."""
        return None

    def per_retiree(self, year: Year) -> tuple[Array, Array | None] | None:
        """Each group's mean own pension, and each cell's lowest and highest over that mean.

        The second is [end, pension age, sex, kind, cell, 1], or None if all get the mean.
        """
        if not self.rule.old_age:
            return None
        return ratio(self.paid, year.members[self.band] * year.retired, otherwise=0), None

    def assets(self) -> Array:
        """The money that members own, which is part of the pillar's reserve."""
        return NOTHING

    def deposited(self, year: Year) -> Array | None:
        """The share of each age's contributions that goes to members' own funds."""
        return None


Books = Mapping[str, Book["BenefitRule"]]  # a pillar's


class NotionalTerms(Protocol):
    """What the financing rules that act on notional accounts need to know of them."""

    @property
    def norm(self) -> float:
        """The interest that is paid in advance."""

    def revalued(self, year: Year) -> Array:
        """The factor by which the accounts' own index raises them."""


class BenefitRule(Table, ABC):
    """Parameters and behaviour of one kind of benefit."""

    credits_contributions: ClassVar[bool] = False
    holds_assets: ClassVar[bool] = False
    old_age: ClassVar[bool] = True  # or else it is paid on an event, such as a death
    earned_by_pay: ClassVar[bool] = False  # its rights build up with work, and stay once it closes
    tops_up: ClassVar[bool] = (
        False  # it depends on people's other pensions, and leaves none to survivors
    )
    follows_pensions: ClassVar[bool] = False  # it is a part of its pillar's old-age pensions
    # Keys that another rule also has, but which are not inherited from it when the rule changes.
    own_keys: ClassVar[tuple[str, ...]] = ()

    rule: str  # each class makes it the `Literal` of its name
    opens: Annotated[
        int | None, year("First year of accrual; left out, it was always open"), Role.DATE
    ] = None
    closes: Annotated[
        int | None, year("No accrual from this year on; old rights are kept"), Role.DATE
    ] = None
    members: Annotated[
        Schedule | None, share("The part of each cohort that comes under it", over="birth year")
    ] = None

    @model_validator(mode="after")
    def _opens_before_it_closes(self) -> Self:
        if self.opens is not None and self.closes is not None and self.closes <= self.opens:
            raise KeyProblem("closes", f"must be later than opens ({self.opens}).")
        return self

    def notional_terms(self) -> NotionalTerms | None:
        """The terms of the notional accounts that this rule keeps, if it keeps any."""
        return None

    def undated(self) -> Self:
        """The rule without the keys that say who comes under it. Its formula does not depend on those."""
        return self.model_copy(update={"opens": None, "closes": None, "members": None})

    def indexed_by(self, index: Index, for_good: bool) -> tuple[Index, dict[str, object]]:
        """What makes pensions in payment follow `index`, and leaves new pensions alone: its own, and other keys."""
        return index, {}

    @property
    def norm_taken(self) -> float:
        """The interest that was paid in advance, and is taken off each year's index."""
        return 0.0

    @property
    def first_indexed_at(self) -> int | None:
        """The age from which a pension is indexed, where that is before it is drawn."""
        return None

    @property
    def one_amount(self) -> str | None:
        """Where new pensions and old are meant to be one amount: the key of the index for new ones."""
        return None

    @property
    def own_data(self) -> Callable[[State, Year], State] | None:
        """Puts a scheme's own starting data, if it has any, in the place of the modelled state."""
        return None

    @property
    def pillars_tested(self) -> tuple[str, ...]:
        """Those that its key `tested` names, if it has one."""
        return ()

    def share_credited(self, years: ArrayLike) -> Array:
        """The part of the pillar's contributions that goes to its accounts."""
        return np.zeros(np.shape(years))

    def award(self, year: Year) -> Array | None:
        """A further factor on this year's new pensions, if the rule has one."""
        return None

    def life_factors(self, outlook: Outlook) -> Array | None:
        """Another, as a table by level of mortality."""
        return None

    def has_formula(self, scale: PayScale | None) -> bool:
        """Whether `earned` is needed."""
        return False

    def earned(self, careers: Service, scale: PayScale | None) -> Earned:
        """What whole careers earn."""
        raise NotImplementedError

    def outside_the_formula(self) -> set[str]:
        """Keys that `earned` does not read, so that a reform of them need not work it out again."""
        return {"award_factor", "life_coefficient"}

    def is_open(self, years: ArrayLike) -> Array:
        """1 in the years in which rights accrue, else 0."""
        first = -np.inf if self.opens is None else self.opens
        stop = np.inf if self.closes is None else self.closes
        return ((np.asarray(years) >= first) & (np.asarray(years) < stop)).astype(float)

    def by_its_dates(self, basis: Basis) -> Basis:
        """For a rule that applies to everyone while it is open, whoever earned the pillar's pensions."""
        return replace(
            basis, accruing=self.is_open(basis.careers.outlook.years)[:, None, None, None]
        )

    @abstractmethod
    def open_book(self, basis: Basis) -> Book[Self]:
        """An empty book."""
