"""The `[retirement]` table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pensionlab.core import parameters
from pensionlab.core.parameters import (
    Absent,
    BySex,
    KeyProblem,
    Number,
    Role,
    Schedule,
    Table,
    both_sexes,
    constant,
    share,
    year,
)

_FURTHEST_FALL, _FURTHEST_RISE = 10, 25


class RetirementSettings(Table):
    """When people stop work and draw their pensions. A link adds to the scheduled age."""

    age: Annotated[BySex, parameters.age("Mean age of retirement", 150, by_sex=True)] = both_sexes(
        65
    )
    spread: Annotated[float, Number("Span over which a cohort retires evenly", "years", 0, 30)] = (
        0.0
    )
    link: Annotated[Literal["none", "life_expectancy", "dependency_ratio"], Role.FORWARD] = Field(
        "none", description="What the age follows"
    )
    link_share: Annotated[
        float,
        share("Part of each gain in life expectancy that is spent at work", high=1.5),
        Role.FORWARD,
    ] = 2 / 3
    link_from: Annotated[
        int | None, year("The link's base year; left out, the start"), Role.FORWARD
    ] = None
    target_ratio: Annotated[
        float | None,
        share("Retired over other adults; left out, as in the base year", "ratio", 0.01, 5),
        Role.FORWARD,
    ] = None
    min_age: Annotated[
        float | None,
        Number(
            f"Floor of a linked age; left out, {_FURTHEST_FALL} below schedule", "years", 1, 150
        ),
        Role.FORWARD,
    ] = None
    max_age: Annotated[
        float | None,
        Number(f"Cap of a linked age; left out, {_FURTHEST_RISE} above schedule", "years", 1, 150),
        Role.FORWARD,
    ] = None
    earliest_age: Annotated[
        Schedule | None, parameters.age("Legal age before which nobody retires"), Role.LEGAL_AGE
    ] = None
    legal_link_share: Annotated[
        Schedule | None,
        share(
            "Part of each year's gain in life expectancy that is added to all legal ages",
            low=-1.5,
            high=1.5,
            over="year",
        ),
        Role.FORWARD,
        Absent(constant(0)),
    ] = None
    follows: Annotated[
        float,
        share(
            "Years by which people put off retiring, for each year on the legal ages",
            "ratio",
            0,
            1.5,
        ),
        Role.FORWARD,
    ] = 1.0

    @model_validator(mode="after")
    def _keys_fit_the_link(self) -> Self:
        if self.link != "life_expectancy":
            self._refuse_idle(("link_share",), 'without link = "life_expectancy". Add that.')
        if self.link != "dependency_ratio":
            self._refuse_idle(("target_ratio",), 'without link = "dependency_ratio". Add that.')
        elif self.legal_link_share is not None:
            raise KeyProblem(
                "legal_link_share", "would be undone by the link to the dependency ratio. Keep one."
            )
        if self.link == "none":
            self._refuse_idle(("link_from",), "without a link. Add one.")
        if not self.is_linked:
            self._refuse_idle(("min_age", "max_age"), "without a link. Add one.")
        if self.min_age is not None and self.min_age > min(self.age.values):
            raise KeyProblem("min_age", "is above the scheduled age. Lower it, or raise age.")
        if self.max_age is not None and self.max_age < max(self.age.values):
            raise KeyProblem("max_age", "is below the scheduled age. Raise it, or lower age.")
        return self

    @property
    def is_linked(self) -> bool:
        return self.link != "none" or self.legal_link_share is not None

    @property
    def stated_ages(self) -> list[float]:
        limits = (age for age in (self.min_age, self.max_age) if age is not None)
        return [*self.age.values, *limits]

    def limits(self, entry_age: int, age_count: int) -> tuple[float, float]:
        """The lowest and highest mean age of retirement in any year."""
        youngest, oldest = min(self.age.values), max(self.age.values)
        if not self.is_linked:
            return youngest, oldest
        half = self.spread / 2
        return (
            self.min_age or max(youngest - _FURTHEST_FALL, entry_age + 1 + half),
            self.max_age or min(oldest + _FURTHEST_RISE, age_count - 1 - half),
        )
