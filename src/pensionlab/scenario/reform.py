"""The `[reform]` table."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, StrictBool, StrictStr, field_validator, model_validator

from pensionlab.core import parameters
from pensionlab.core.parameters import (
    NO_LIMIT,
    Index,
    KeyProblem,
    Needs,
    Number,
    Schedule,
    Table,
    amount,
    index,
    share,
)
from pensionlab.scenario.merging import nested

LEVERS = (
    "raise_age",
    "link_share",
    "indexation",
    "cut_new_pensions",
    "ceiling",
    "minimum_pension",
    "alpha",
    "raise_rate",
    "design",
)
Design = Literal["notional", "mixed", "funded", "accounts", "flexible", "payg"]

# Each key that qualifies a design, with the designs that it qualifies.
DESIGN_KEYS = {
    "funded_share": ("funded", "accounts", "flexible"),
    "transition": ("funded", "accounts"),
    "fee_scale": ("funded", "accounts"),
    "design_rate": ("notional", "mixed", "accounts"),
}
# The keys that belong with a lever.
COMPANIONS = {
    "design": tuple(DESIGN_KEYS),
    "ceiling": ("ceiling_earns_rights",),
    "indexation": ("indexation_until",),
}


class Reform(Table):
    """A change of law from a given year, which is judged against the same scenario without it."""

    first_year: Annotated[
        int | None,
        Field(alias="from"),
        parameters.year(
            "Its first year; left out, the system's reforms_from or the year after the start"
        ),
    ] = None
    phase_in: Annotated[
        int, Number("Further years until its numbers are reached", "years", 0, 100, whole=True)
    ] = 0
    raise_age: Annotated[
        Schedule | None, Number("Added to the legal ages", "years", -20, 20, "year")
    ] = None
    link_share: Annotated[
        Schedule | None,
        share(
            "Part of each gain in life expectancy that is added to them", "share", -1.5, 1.5, "year"
        ),
    ] = None
    indexation: Annotated[Index | None, index("The index of all public pensions in payment")] = None
    indexation_until: Annotated[
        int | None,
        parameters.year("Its last year, after which the law's own index returns"),
        Needs("indexation"),
    ] = None
    cut_new_pensions: Annotated[
        Schedule | None, share("Taken off new public pensions, for life", "share", -1, 1, "year")
    ] = None
    ceiling: Annotated[
        Schedule | None, amount('The new ceiling on contributions, or "none"', NO_LIMIT)
    ] = None
    ceiling_earns_rights: Annotated[StrictBool, Needs("ceiling")] = Field(
        True, description="Whether the added pay earns rights"
    )
    minimum_pension: Annotated[
        Schedule | None, amount("All retired residents' pensions are topped up to this", 2)
    ] = None
    alpha: Annotated[Schedule | None, share("Part of any gap that pensions bear", over="year")] = (
        None
    )
    raise_rate: Annotated[
        Schedule | None,
        share("Added to the contribution rate", "share of earnings", -0.5, 0.5, "year"),
    ] = None
    design: Design | None = Field(None, description="How new rights are earned")
    funded_share: Annotated[
        float | None,
        share(
            "Part of new rights that is funded; left out, all. For flexible, of all rights; left out, half"
        ),
    ] = None
    transition: Literal["contributions", "debt"] = Field(
        "contributions", description="What pays for the move to funding"
    )
    design_rate: Annotated[
        float | None,
        share(
            "The rate credited or saved; left out, the design finds it",
            "share of earnings",
            0.001,
            0.99,
        ),
    ] = None
    fee_scale: Annotated[float, share("Multiplies the fund's assumed fees", "factor", 0, 5)] = 1.0
    pillar: StrictStr | list[StrictStr] | None = Field(
        None, description="The pillar or pillars that the levers act on, in place of the usual ones"
    )
    change: dict[str, Any] | None = Field(
        None, description="Any other keys of the scenario, with their values from the first year on"
    )

    @field_validator("indexation", mode="before")
    @classmethod
    def _a_per_cent_is_not_an_index(cls, given: Any) -> Any:
        for value in given.values() if isinstance(given, Mapping) else (given,):
            if isinstance(value, str) and value.strip().startswith("{"):
                raise ValueError(
                    'needs quotes around each index, as in { 2027 = "none", 2029 = "prices" }.'
                )
            if isinstance(value, str) and value.strip().endswith("%") and _is_small(value):
                size = value.strip().lstrip("+-")
                sign = "-" if value.strip().startswith("-") else "+"
                raise ValueError(
                    f'"{value}" alone would be that share of real wage growth. For a margin on prices '
                    f'write "prices {sign} {size}", and for a fixed rate "none {sign} {size}".'
                )
        return given

    @field_validator("change", mode="before")
    @classmethod
    def _as_a_file_holds_it(cls, given: Any) -> Any:
        return nested(_plain(given)) if isinstance(given, Mapping) else given

    @model_validator(mode="after")
    def _keys_fit_the_design(self) -> Self:
        for key, designs in DESIGN_KEYS.items():
            if self.design not in designs:
                listed = " or ".join(f'"{design}"' for design in designs)
                self._refuse_idle((key,), f"without design = {listed}. Add that, or remove this.")

        if self.alpha is not None and self.design in ("mixed", "flexible"):
            raise KeyProblem(
                "alpha",
                f'has no meaning beside design = "{self.design}", which balances in its own way. Keep one.',
            )
        if not set(self.levers) - {"raise_age", "link_share"} and not self.is_empty:
            self.refuse(
                ("pillar",), "here, since none of these levers acts on one pillar. Remove it."
            )
        return self

    @property
    def levers(self) -> list[str]:
        """Those that are set, in the order in which they are applied."""
        return [name for name in LEVERS if getattr(self, name) is not None]

    @property
    def is_empty(self) -> bool:
        return not (self.levers or self.change)

    @property
    def pillars(self) -> list[str]:
        return (
            [self.pillar]
            if isinstance(self.pillar, str)
            else list(dict.fromkeys(self.pillar or ()))
        )


def _plain(given: Any) -> Any:
    if isinstance(given, Mapping):
        return {str(key): _plain(value) for key, value in given.items()}
    if isinstance(given, list | tuple):
        return [_plain(value) for value in given]
    value = given.item() if isinstance(given, np.generic) else given
    if not isinstance(value, str | int | float) or (
        isinstance(value, float) and not np.isfinite(value)
    ):
        raise ValueError(f"{str(value)[:60]} is not a value. Give a number, a text or a table.")
    return value


def _is_small(per_cent: str) -> bool:
    try:
        return 0 < abs(float(per_cent.strip()[:-1])) <= 10
    except ValueError:
        return False
