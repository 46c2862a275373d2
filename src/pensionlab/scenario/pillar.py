"""A `[pillars.NAME]` table."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, StrictBool, model_validator

from pensionlab.benefits.base import BenefitRule, NotionalTerms
from pensionlab.benefits.pay_scale import PayScale, Slices
from pensionlab.core.parameters import (
    NO_LIMIT,
    WAGES,
    Absent,
    BySex,
    Index,
    KeyProblem,
    Needs,
    Number,
    Role,
    Schedule,
    Table,
    amount,
    constant,
    index,
    share,
)
from pensionlab.financing.base import FinancingRule
from pensionlab.financing.brake import Brake
from pensionlab.scenario.rules import BENEFIT_RULES, FINANCING_RULES


class Pillar(Table):
    """One stream of contributions, one reserve, one financing rule, and its benefit rules."""

    contribution_rate: Annotated[
        Schedule | None,
        share(
            "The scheduled rate; left out, the rate that balances the start year",
            "share of earnings",
            0,
            0.99,
            "year",
        ),
    ] = None
    ceiling: Annotated[
        Schedule | None,
        amount('Pay above this neither contributes nor earns rights; or "none"', NO_LIMIT),
        Role.PAY_LIMIT,
        Absent(constant(NO_LIMIT)),
    ] = None
    floor: Annotated[
        Schedule | None,
        amount("Nor does the part of pay below this"),
        Role.PAY_LIMIT,
        Absent(constant(0)),
    ] = None
    ceiling_index: Annotated[
        Index | None,
        index("What the ceilings follow from the start year on; left out, wages"),
        Role.PAY_LIMIT,
        Absent(WAGES),
        Needs("ceiling", "rights_ceiling"),
    ] = None
    floor_index: Annotated[
        Index | None,
        index("The same for the floors"),
        Role.PAY_LIMIT,
        Absent(WAGES),
        Needs("floor", "rights_floor"),
    ] = None
    rights_ceiling: Annotated[
        Schedule | None, amount("The ceiling for rights, if that differs", NO_LIMIT), Role.PAY_LIMIT
    ] = None
    rights_floor: Annotated[
        Schedule | None, amount("The floor for rights, if that differs"), Role.PAY_LIMIT
    ] = None
    slices: Annotated[Slices, Role.PAY_LIMIT] = Field(
        None,
        description="Weights on the rate by slice of pay, as [{ up_to = 1, weight = 1 }, { weight = 0.2 }]",
    )
    rights_slices: Annotated[Slices, Role.PAY_LIMIT] = Field(
        None, description="The weights for rights, if those differ"
    )
    statutory_rate: Annotated[
        float | None,
        share("The law's rate, where the rate also covers taxes; only named in reports", high=0.99),
        Role.OBSERVED,
    ] = None
    surcharge: Annotated[
        Schedule | None,
        share(
            "Levied on top of what the financing rule sets, for the reserve; it earns no rights",
            "share of earnings",
            -0.99,
            0.99,
            "year",
        ),
        Absent(constant(0)),
    ] = None
    borrowed_rate: Annotated[
        Schedule | None,
        share(
            "Contributions that are borrowed instead of levied; if negative, levied for that debt",
            "share of earnings",
            -5,
            5,
            "year",
        ),
        Absent(constant(0)),
    ] = None
    transfer_to_gdp: Annotated[
        Schedule | None,
        share("Paid in from the budget", "share of GDP", 0, 0.5, "year"),
        Absent(constant(0)),
    ] = None
    transfer_to_spending: Annotated[
        Schedule | None,
        share("Paid in from the budget", "share of benefits due", 0, 1, "year"),
        Absent(constant(0)),
    ] = None
    reserve_to_gdp: Annotated[
        float | None,
        share("Reserve in the start year, before its flows", "share of GDP", -5, 5),
        Role.OBSERVED,
        Role.FORWARD,
    ] = None
    spending_to_gdp: Annotated[
        float | None,
        share("Observed start-year benefits; scales inherited rights", "share of GDP", 1e-6, 0.5),
        Role.OBSERVED,
        Role.FORWARD,
    ] = None
    spending_fits: Annotated[
        Literal["rights", "pensions", "all"], Role.OBSERVED, Needs("spending_to_gdp")
    ] = Field(
        "rights",
        description="What that scales: all inherited rights, only pensions in payment, or future rights too",
    )
    pensions_by_age: Annotated[
        BySex | None,
        Number(
            "Mean old-age pension in the start year; only its shape matters",
            "any unit",
            1e-6,
            1e13,
            "age",
            True,
        ),
        Role.OBSERVED,
    ] = None
    members: Annotated[
        Schedule | None,
        share("The part of each cohort that pays in and earns rights", over="birth year"),
        Role.PAY_LIMIT,
    ] = None
    admin_cost: Annotated[float, share("Administration", "share of contributions", 0, 0.9)] = 0.0
    asset_fee: Annotated[float, share("Cost of managing the reserve", "a year", 0, 0.1)] = 0.0
    public: Annotated[StrictBool, Role.OBSERVED] = Field(
        True, description="Whether it counts as a public pension"
    )
    brake: Brake | None = None
    financing: Annotated[FinancingRule, FINANCING_RULES, Role.FORWARD]
    benefits: dict[str, Annotated[BenefitRule, BENEFIT_RULES]] = Field(min_length=1, max_length=20)

    @model_validator(mode="before")
    @classmethod
    def _default_financing(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and "financing" not in given:
            rule = "fixed" if "contribution_rate" in given else "payg"
            return {**given, "financing": {"rule": rule}}
        return given

    def _value_of(self, key: str) -> Any:
        if key in ("rights_ceiling", "rights_floor"):
            return getattr(self, key) or self._value_of(key.removeprefix("rights_"))
        return super()._value_of(key)

    def pay_scale(self, of_rights: bool = False) -> PayScale | None:
        """The pay that contributes, or that earns rights; None if all of it does."""
        ceiling, floor, slices = self.ceiling, self.floor, self.slices
        if of_rights:
            ceiling, floor = self.rights_ceiling or ceiling, self.rights_floor or floor
            slices = self.rights_slices or slices
        if not (ceiling or floor or slices):
            return None
        return PayScale(ceiling, self.ceiling_index, floor, self.floor_index, slices)

    @property
    def minimums(self) -> list[str]:
        return [key for key, rule in self.benefits.items() if rule.tops_up]

    @property
    def only_accounts(self) -> bool:
        return all(rule.holds_assets for rule in self.benefits.values())

    @property
    def credits_contributions(self) -> bool:
        return any(rule.credits_contributions for rule in self.benefits.values())

    @property
    def notional_terms(self) -> NotionalTerms | None:
        """Those of the notional accounts that stay open longest, if the pillar has any."""
        rules = sorted(self.benefits.values(), key=lambda rule: rule.closes or np.inf)
        return next(filter(None, (rule.notional_terms() for rule in reversed(rules))), None)

    @model_validator(mode="after")
    def _rules_fit_together(self) -> Self:
        self._check_accounts()
        self._check_credits()
        self._check_limits()
        self._check_financing()
        if all(rule.follows_pensions for rule in self.benefits.values()):
            raise KeyProblem("benefits", "has no old-age pension to pass to survivors. Add one.")
        return self

    def _check_limits(self) -> None:
        for scale in filter(None, (self.pay_scale(), self.pay_scale(of_rights=True))):
            ceiling, floor = scale.ceiling, scale.floor or constant(0)
            years = [0, *floor.points, *(ceiling.points if ceiling else ())]
            if ceiling and (ceiling.at(years) <= floor.at(years)).any():
                raise KeyProblem(
                    "ceiling", 'leaves no pay above the floor. Raise it, or write "none".'
                )

        if any(rule.holds_assets for rule in self.benefits.values()):
            self.refuse(
                ("spending_fits", "pensions_by_age"), "here, since accounts pay what they hold."
            )
        if len(self.minimums) == len(self.benefits):
            self.refuse(
                ("spending_to_gdp",),
                "here, since a minimum has no rights to scale. Use its take_up.",
            )
        if self.minimums and self.financing.forecasts:
            raise KeyProblem(
                f"benefits.{self.minimums[0]}",
                f"cannot be foreseen by the rule '{self.financing.rule}'. Give it a pillar of its own.",
            )

    def _check_accounts(self) -> None:
        if not any(rule.holds_assets for rule in self.benefits.values()):
            return
        if self.contribution_rate is None:
            raise KeyProblem("contribution_rate", "is missing. Accounts need a rate to be paid in.")
        self.refuse(
            ("rights_ceiling", "rights_floor", "rights_slices"),
            "here, since funded accounts hold what is paid in. Remove it.",
        )
        if not self.financing.allows_accounts:
            raise KeyProblem(
                "financing", "cannot hold funded accounts. Give them their own pillar."
            )
        if not self.only_accounts:
            return
        if self.financing.rule != "fixed" or self.financing.changed("on_depletion"):
            mend = 'Accounts pay for themselves: use { rule = "fixed" } alone.'
            raise KeyProblem("financing", f"would be ignored. {mend}")
        self.refuse(("admin_cost", "asset_fee"), "here. Set the fees on the account rule.")
        self.refuse(("brake",), "here, since accounts are their members' own. Remove it.")

    def _check_financing(self) -> None:
        financing = self.financing
        notional = self.notional_terms is not None
        if notional and not financing.allows_notional:
            raise KeyProblem(
                "financing",
                f"'{financing.rule}' funds promised pensions, and notional accounts promise none. "
                "Use defined_benefit, points or flat, or give the accounts their own pillar.",
            )
        if financing.needs_notional and not notional:
            raise KeyProblem(
                "financing", f"'{financing.rule}' credits notional accounts. Add a notional rule."
            )
        if financing.sets_opening_reserve():
            self.refuse(("reserve_to_gdp",), "beside initial_funded_ratio. Keep one of them.")

    def _check_credits(self) -> None:
        accounts = {
            name: rule for name, rule in self.benefits.items() if rule.credits_contributions
        }
        years, credited = np.arange(-1000, 3001), np.zeros(1)
        for name, rule in accounts.items() if len(accounts) > 1 else ():
            credited = credited + rule.share_credited(years)
            if credited.max() > 1 + 1e-9:
                raise KeyProblem(
                    f"benefits.{name}",
                    "credits contributions that another rule also credits. "
                    "Split them with credited_share, or set opens and closes.",
                )
