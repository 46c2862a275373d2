"""The `[labour]` table."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, StrictFloat, field_validator, model_validator

from pensionlab.core.arrays import Array
from pensionlab.core.parameters import (
    BySex,
    KeyProblem,
    Needs,
    Number,
    Role,
    Schedule,
    Table,
    both_sexes,
    constant,
    count,
    share,
)


def _is_by_age(given: Any) -> bool:
    if not isinstance(given, Mapping):
        return False
    return any(
        _is_by_age(value) or (str(key).isdigit() and int(key) <= 200)
        for key, value in given.items()
    )


_AT_WORK = share("Those at work", "share of residents not retired", 0, 1, "age", True)


class LabourSettings(Table):
    """Who works and who contributes, on what pay, and how people differ."""

    entry_age: Annotated[
        int, Number("First age at work", "years", 0, 60, whole=True), Role.FOR_LIFE
    ] = 20
    employment: Annotated[BySex, _AT_WORK] = both_sexes(1)
    employment_by_year: dict[str, Annotated[BySex, _AT_WORK]] | None = Field(
        None,
        description="In its place: employment by age and sex in several years, as { 2000 = ..., 2030 = ... }",
    )
    employment_scale: Annotated[
        Schedule, share("Multiplies employment, up to everyone", "factor", 0.01, 5, "year")
    ] = constant(1)
    earnings: Annotated[
        BySex, share("Relative pay; only its shape matters", "any unit", 0, 1e13, "age", True)
    ] = both_sexes(1)
    coverage: Annotated[
        float,
        share("Those among whom earnings-related pensions are shared", "share of people", 0.001, 2),
    ] = 1.0
    contributors: Annotated[
        BySex | None, count("In the start year, in place of employment", "people"), Role.OBSERVED
    ] = None
    average_earnings: Annotated[
        BySex | None,
        Number(
            "Theirs, in place of earnings and average_wage", "money a year", 0, 1e13, "age", True
        ),
        Role.OBSERVED,
    ] = None

    insured: Annotated[
        BySex, share("Those who contribute", "share of those at work", 0, 1, "year", True)
    ] = both_sexes(1)
    insured_by_age: Annotated[
        BySex, share("Multiplies insured, up to everyone", "factor", 0, 10, "age", True)
    ] = both_sexes(1)
    attachment: Annotated[
        float,
        share("0: all have the average career. 1: the insured are always the same people"),
        Role.FOR_LIFE,
    ] = 0.0
    pay_spread: Annotated[
        float,
        Number("Of lifetime pay within a cohort and sex", "standard deviation of logs", 0, 2),
        Role.FOR_LIFE,
    ] = 0.0
    pay_percentiles: Annotated[dict[str, StrictFloat] | None, Role.FOR_LIFE] = Field(
        None,
        description="In place of pay_spread: pay in any unit by percentile, as { 10 = 4, 50 = 9, 90 = 20 }",
    )
    pareto_top: Annotated[
        float,
        share("The best paid, whose pay has a Pareto tail", "share of people", 0, 0.5),
        Role.FOR_LIFE,
    ] = 0.0
    pareto_alpha: Annotated[
        float,
        Number("That tail's exponent; the lower, the richer the top", "number", 1.1, 10),
        Role.FOR_LIFE,
        Needs("pareto_top"),
    ] = 2.0
    life_gap: Annotated[
        float,
        Number("Life at 65 of the top fifth of pay, less that of the bottom fifth", "years", 0, 12),
        Role.FOR_LIFE,
    ] = 0.0

    @model_validator(mode="before")
    @classmethod
    def _ages_are_not_years(cls, given: Any) -> Any:
        """No scenario reaches back to the year 200, so such points of `insured` are ages."""
        if not isinstance(given, Mapping) or not _is_by_age(given.get("insured")):
            return given
        if given.get("insured_by_age", 1) != 1:
            raise KeyProblem("insured", "is by age, as insured_by_age is. Give it by year.")
        return {**given, "insured": 1, "insured_by_age": given["insured"]}

    @field_validator("employment_by_year", mode="before")
    @classmethod
    def _points_are_years(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        if not given or not all(str(key).isdigit() and 200 < int(key) < 4000 for key in given):
            raise ValueError(
                "needs years as its keys, as in { 2000 = 0.7, 2030 = { 20 = 0.5, 40 = 0.85 } }."
            )
        return {str(key): given[key] for key in sorted(given, key=int)}

    def employment_in(self, years: ArrayLike, ages: ArrayLike) -> Array:
        """[year or 1, age, sex], linear between the years that are given."""
        if self.employment_by_year is None:
            return self.employment.at(ages)[None]
        given = list(map(int, self.employment_by_year))
        weights = np.transpose(
            [np.interp(np.asarray(years, float), given, own) for own in np.eye(len(given))]
        )
        return np.tensordot(
            weights, [each.at(ages) for each in self.employment_by_year.values()], 1
        )

    @field_validator("pay_percentiles", mode="before")
    @classmethod
    def _pay_rises_with_rank(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        try:
            ranks, pay = zip(*sorted((float(k), float(v)) for k, v in given.items()), strict=True)
        except (TypeError, ValueError):
            raise ValueError('needs numbers, as in { 10 = 4, 50 = 9, "99.9" = 90 }.') from None
        if (
            len(set(ranks)) < max(len(ranks), 2)
            or not 0 < ranks[0] < ranks[-1] < 100
            or ranks[-1] < 1
        ):
            raise ValueError(
                "needs two or more percentiles between 0 and 100, such as 10, 50 and 90."
            )
        if not 0 < pay[0] < pay[-1] < 1e4 * pay[0] or not all(a <= b for a, b in pairwise(pay)):
            raise ValueError("must be above 0 and rise with the percentile. Check their order.")
        return {f"{rank:g}": value for rank, value in zip(ranks, pay, strict=True)}

    @model_validator(mode="after")
    def _differences_fit_together(self) -> Self:
        if self.pay_percentiles is not None:
            self.refuse(("pay_spread",), "beside pay_percentiles. Keep one.")
        if not self.pay_differs:
            self._refuse_idle(("pareto_top", "life_gap"), "without pay_spread. Add that.")

        if self.has_uninsured and self.changed("coverage"):
            raise KeyProblem(
                "coverage",
                "conflicts with insured, from which it follows who draws a pension. Set coverage "
                "to 1, and attachment to 1 if the insured are always the same people.",
            )
        return self

    @property
    def pay_differs(self) -> bool:
        return bool(self.pay_spread) or self.pay_percentiles is not None

    @property
    def has_uninsured(self) -> bool:
        return any(value != 1 for value in self.insured.values + self.insured_by_age.values)

    @model_validator(mode="after")
    def _own_data_stand_alone(self) -> Self:
        if self.contributors is not None:
            self.refuse(("employment", "employment_by_year"), "beside contributors. Remove it.")
        if self.employment_by_year is not None:
            self.refuse(
                ("employment",), "beside employment_by_year. Change employment_scale instead."
            )
        if self.average_earnings is not None:
            self.refuse(("earnings",), "beside average_earnings. Remove it.")
        return self

    @property
    def pay(self) -> BySex:
        return self.average_earnings or self.earnings
