"""A whole scenario, and the checks that span its tables."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

import numpy as np
from pydantic import (
    BeforeValidator,
    Field,
    PrivateAttr,
    StrictStr,
    field_validator,
    model_validator,
)

from pensionlab.benefits.base import BenefitRule
from pensionlab.benefits.inherited import Inherited
from pensionlab.benefits.ledger import EarningsRelated
from pensionlab.core.parameters import KeyProblem, Role, Table, year
from pensionlab.core.spelling import suggest
from pensionlab.demography.countries import FIRST_YEAR, LAST_YEAR
from pensionlab.risk.settings import RiskSettings
from pensionlab.scenario.about import About
from pensionlab.scenario.description import numbers_within
from pensionlab.scenario.labour import LabourSettings
from pensionlab.scenario.money import in_wages
from pensionlab.scenario.pillar import Pillar
from pensionlab.scenario.population import PopulationSettings
from pensionlab.scenario.reform import Reform
from pensionlab.scenario.retirement import RetirementSettings
from pensionlab.scenario.settings import (
    EconomySettings,
    MeasureSettings,
    ResponseSettings,
)
from pensionlab.scenario.switch import Switch

FORMAT = 1
LONGEST_HORIZON = 500
TOTAL = "total"


def _one_or_several(given: Any) -> Any:
    """Checked one by one, so that a fault is named once and by its own key."""
    if isinstance(given, list):
        return [Switch.model_validate(each) for each in given]
    return given if given is None else Switch.model_validate(given)


_Switches = Annotated[Switch | list[Switch] | None, BeforeValidator(_one_or_several)]


class Scenario(Table):
    """A pension system, its population and its economy. Make one with `pensionlab.load`."""

    format: Annotated[int, Role.SHARED] = Field(
        FORMAT, strict=True, ge=1, description="Version of the file format"
    )
    name: Annotated[StrictStr, Role.SHARED] = Field(
        "Scenario", max_length=300, description="Title in results and reports"
    )
    start: Annotated[
        int,
        year("First year of results; earlier years are the modelled past"),
        Role.SHARED,
        Role.FORWARD,
    ] = 2025
    end: Annotated[
        int,
        year(f"Last year of results, at most {LONGEST_HORIZON} years on"),
        Role.SHARED,
        Role.FORWARD,
    ] = 2100
    notes: Annotated[list[StrictStr] | None, Role.SHARED] = Field(
        None, description="Remarks to show with every result"
    )
    about: Annotated[About | None, Role.SHARED] = None
    population: PopulationSettings
    economy: EconomySettings = Field(default_factory=EconomySettings)
    labour: LabourSettings = Field(default_factory=LabourSettings)
    retirement: RetirementSettings = Field(default_factory=RetirementSettings)
    measures: Annotated[MeasureSettings, Role.SHARED, Role.FORWARD] = Field(
        default_factory=MeasureSettings
    )
    risk: Annotated[RiskSettings, Role.FORWARD] = Field(default_factory=RiskSettings)
    response: Annotated[ResponseSettings | None, Role.SHARED] = None
    switch: Annotated[_Switches, Role.FORWARD] = None
    pillars: dict[str, Pillar] = Field(min_length=1, max_length=20)
    reform: Annotated[Reform | None, Role.FORWARD] = None
    # For each change that a user laid over another scenario, the layers up to it.
    _edits: tuple[Any, ...] = PrivateAttr(())
    # Which bundled file a word was taken to mean, where that needs saying.
    _notice: str | None = PrivateAttr(None)
    _extends: bool = PrivateAttr(False)  # whether it is a user's own file, laid over another
    _files: tuple[str, ...] = PrivateAttr(())  # the name and hash of each that was read into it

    @property
    def switches(self) -> list[Switch]:
        return [self.switch] if isinstance(self.switch, Switch) else self.switch or []

    @property
    def _reform_year(self) -> int:
        """The first year of its reform, or of one that would name none."""
        if self.reform and self.reform.first_year is not None:
            return self.reform.first_year
        return max(min((self.about and self.about.reforms_from) or 0, self.end), self.start + 1)

    def to_dict(self) -> dict[str, Any]:
        """The scenario as plain Python data, laid out like its file.

        Returns:
            Every key that has a value, defaults included, in nested dictionaries that `pensionlab.load` takes back.

        Example:
            >>> pensionlab.load("reference").to_dict()["labour"]["entry_age"]
            20
        """
        return self.model_dump(mode="json", exclude_none=True, by_alias=True)

    def to_toml(self) -> str:
        """The scenario as the text of a scenario file.

        Returns:
            TOML with every key that has a value, defaults included.

        Example:
            >>> pensionlab.load("reference").to_toml().splitlines()[1:4]
            ['name = "Reference scheme"', 'start = 2025', 'end = 2100']
        """
        from pensionlab.scenario.writing import as_toml

        return as_toml(self.to_dict())

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(self.model_dump_json())

    @model_validator(mode="before")
    @classmethod
    def _money_as_wages(cls, given: Any) -> Any:
        return in_wages(given, numbers_within(Scenario)) if isinstance(given, Mapping) else given

    @field_validator("format")
    @classmethod
    def _format_is_known(cls, version: int) -> int:
        if version > FORMAT:
            raise ValueError(f"{version} is newer than this release reads. Upgrade pensionlab.")
        return version

    @model_validator(mode="after")
    def _tables_fit_together(self) -> Self:
        self._check_years()
        self._check_ages()
        if self.labour.average_earnings is not None and self.economy.changed("average_wage"):
            raise KeyProblem(
                "economy.average_wage",
                "would be ignored beside labour.average_earnings. Remove it.",
            )
        for name, pillar in self.pillars.items():
            self._check_pillar(name, pillar)
        for switch in self.switches:
            switch.check_against(self.pillars, self.start)
        if len({switch.to for switch in self.switches}) < len(self.switches):
            raise KeyProblem("switch.to", "names one pillar twice. Give each switch its own.")
        return self

    def _check_years(self) -> None:
        if self.end < self.start:
            raise KeyProblem(
                "end", f"{self.end} is before start ({self.start}). Choose a later end."
            )
        if self.end - self.start > LONGEST_HORIZON:
            raise KeyProblem(
                "end",
                f"the horizon may be {LONGEST_HORIZON} years at most. "
                f"Choose an end up to {self.start + LONGEST_HORIZON}.",
            )
        first = self.reform and self.reform.first_year
        if isinstance(first, int) and not self.start <= first <= self.end:
            raise KeyProblem(
                "reform.from", f"must lie from {self.start} to {self.end}, not in {first}."
            )
        for name, when in self.risk.stress.years.items():
            if not self.start < when <= self.end:
                raise KeyProblem(
                    f"risk.stress.{name}", f"must lie from {self.start + 1} to {self.end}."
                )
        if self.population.country and not FIRST_YEAR <= self.start <= LAST_YEAR:
            raise KeyProblem("start", f"must lie within the data, {FIRST_YEAR} to {LAST_YEAR}.")

    def _check_ages(self) -> None:
        ages, half = self.retirement.stated_ages, self.retirement.spread / 2
        entry, last = self.labour.entry_age, self.population.age_count - 1
        if min(ages) - half < entry + 1:
            raise KeyProblem(
                "retirement.age",
                f"retirement would begin at {min(ages) - half:g}, but must come at least a year "
                f"after labour.entry_age ({entry}). Raise the age, or lower entry_age or spread.",
            )
        if max(ages) + half > last:
            raise KeyProblem(
                "retirement.age",
                f"retirement would last until {max(ages) + half:g}, but nobody lives past age "
                f"{last}. Lower the age or the spread.",
            )
        if (earliest := self.retirement.earliest_age) and max(earliest.values) > last - 1:
            raise KeyProblem(
                "retirement.earliest_age", f"leaves no life to retire in. Lower it below {last}."
            )
        if (self.retirement.link_from or self.start) < self.start:
            raise KeyProblem("retirement.link_from", f"must not be before start ({self.start}).")
        working = np.arange(entry, int(min(ages) - half))
        own = self.labour.contributors
        if not (
            (
                own.within(working)
                if own
                else self.labour.employment_in(np.array([self.start]), working)[0]
            )
            * self.labour.pay.at(working)
        ).any():
            raise KeyProblem("labour", "nobody earns anything. Raise employment and earnings.")
        insured = self.labour.insured.at(np.arange(self.start, self.end + 1))[:, None]
        if not (insured * self.labour.insured_by_age.at(working)).any(axis=(1, 2)).all():
            raise KeyProblem(
                "labour.insured", "leaves nobody insured in some year. Raise it above 0."
            )

    def _check_pillar(self, name: str, pillar: Pillar) -> None:
        if name == TOTAL:
            raise KeyProblem(f"pillars.{name}", "is the name of all pillars' sum. Choose another.")
        try:
            pillar.financing.check_years(self.start, self.end)
        except KeyProblem as problem:
            raise KeyProblem(f"pillars.{name}.financing.{problem.key}", str(problem)) from None
        for benefit, rule in pillar.benefits.items():
            self._check_inherited(f"pillars.{name}.benefits.{benefit}.inherited", rule)
            for other in rule.pillars_tested:
                if other not in self.pillars:
                    raise KeyProblem(
                        f"pillars.{name}.benefits.{benefit}.tested",
                        f"'{other}' is not a pillar. {suggest(other, self.pillars)}",
                    )
            was_open = rule.opens is None or rule.opens < self.start
            if rule.credits_contributions and was_open and pillar.contribution_rate is None:
                raise KeyProblem(
                    f"pillars.{name}.contribution_rate",
                    f"is missing, and '{benefit}' credits contributions before {self.start}. "
                    f"Give a rate, or set opens = {self.start}.",
                )

    def _check_inherited(self, key: str, rule: BenefitRule) -> None:
        if not isinstance(rule, EarningsRelated) or (own := rule.inherited) is None:
            return
        if (
            self.labour.average_earnings is None
            and not self.economy.changed("average_wage")
            and self.population.is_real
        ):
            raise KeyProblem(
                key,
                "is in money, but wages are not. Give economy.average_wage, or labour.average_earnings.",
            )
        every_age, entry = np.arange(201), self.labour.entry_age
        for name, youngest in (("pensioners", entry + 1), ("total_balance", 0)):
            if (counts := getattr(own, name)) is not None:
                ages = every_age[counts.within(every_age).any(axis=1)]
                if ages.size and not youngest <= ages[0] <= ages[-1] < self.population.age_count - (
                    name != "pensioners"
                ):
                    raise KeyProblem(
                        f"{key}.{name}",
                        f"runs from age {ages[0]} to {ages[-1]}, beyond the ages that this scenario has "
                        "for it. Add the youngest or oldest to the nearest age that it has.",
                    )


class Amended(Scenario):
    """The law as a reform leaves it. The engine runs `before` until the year `enacted`, and then this."""

    before: Scenario
    enacted: int

    @classmethod
    def of(cls, law: Scenario, before: Scenario, enacted: int) -> "Amended":
        return cls.model_construct(**vars(law), before=before, enacted=enacted)

    def alone(self) -> Scenario:
        """The law as an ordinary scenario."""
        return Scenario.model_construct(**{key: vars(self)[key] for key in Scenario.model_fields})


def starting_data(scenario: Scenario) -> list[Inherited]:
    rules = (rule for pillar in scenario.pillars.values() for rule in pillar.benefits.values())
    return [
        r.inherited for r in rules if isinstance(r, EarningsRelated) and r.inherited is not None
    ]
