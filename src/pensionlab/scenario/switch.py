"""The `[switch]` table."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import Field, StrictBool, StrictStr

from pensionlab.core import parameters
from pensionlab.core.parameters import KeyProblem, Role, Schedule, Table
from pensionlab.core.spelling import suggest
from pensionlab.scenario.pillar import Pillar


class Switch(Table):
    """Part of each birth cohort earns its further rights in a new pillar instead of an old one."""

    source: StrictStr = Field(alias="from", description="The pillar that people leave")
    to: StrictStr = Field(description="The pillar that they join, which starts with the switch")
    share: Annotated[Schedule, parameters.share("Those who switch", over="birth year")]
    year: Annotated[
        int | None, parameters.year("When it happens; left out, the start"), Role.DATE
    ] = None
    carve_out: StrictBool = Field(
        False, description="Switchers stop paying into the old pillar, whose rate must be fixed"
    )
    benefits: list[StrictStr] | None = Field(
        None, min_length=1, description="The old pillar's rules that they leave; left out, all"
    )
    honour_old_rights: StrictBool = Field(
        True, description="Switchers who have not retired keep what they had earned"
    )

    def leaves(self, benefit: str) -> bool:
        return self.benefits is None or benefit in self.benefits

    def check_against(self, pillars: Mapping[str, Pillar], start: int) -> None:
        for key, name in (("from", self.source), ("to", self.to)):
            if name not in pillars:
                raise KeyProblem(
                    f"switch.{key}", f"'{name}' is not a pillar. {suggest(name, pillars)}"
                )
        for name in self.benefits or ():
            if name not in (known := pillars[self.source].benefits):
                raise KeyProblem(
                    "switch.benefits", f"'{name}' is not in '{self.source}'. {suggest(name, known)}"
                )
        if self.source == self.to:
            raise KeyProblem("switch.to", "is the pillar that people leave. Name another.")
        if self.year is not None and self.year < start:
            raise KeyProblem("switch.year", f"must not be before start ({start}).")
        if not self.honour_old_rights and any(
            r.holds_assets for r in pillars[self.source].benefits.values()
        ):
            raise KeyProblem(
                "switch.honour_old_rights", "cannot cancel funded accounts. Remove it."
            )
        if self.carve_out and pillars[self.source].financing.rule != "fixed":
            raise KeyProblem(
                "switch.carve_out",
                f"would leave ever fewer people to pay for '{self.source}'. Give it the financing "
                "rule 'fixed', so that its reserve bears the loss, or remove carve_out.",
            )
