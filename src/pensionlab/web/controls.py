"""The keys of `[reform]`, as the explorer's sliders and lists."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from pensionlab.measures.verdict import Gap
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.reform import DESIGN_KEYS

MARGIN = "indexation_margin"  # the explorer's own: what it adds to `indexation`
_AS_IT_IS = {"": "As the law is"}
_INDEXES = {
    "prices": "Prices",
    "prices + 0.5 (wages - prices)": "Half prices, half wages",
    "wages": "Wages",
    "payroll": "Total payroll",
    "none": "Nothing",
}
_DESIGNS = {
    "notional": "Notional accounts",
    "mixed": "Mixed scheme",
    "funded": "A public fund",
    "accounts": "Private accounts",
    "flexible": "Flexible prefunding",
    "payg": "Pay-as-you-go",
}
_CEILINGS = {"none": "No ceiling"} | {
    f"{n:g}": f"{n:g} times the average wage" for n in (1, 1.5, 2, 3, 4, 6)
}
_ALPHAS = {
    "0%": "Contributors",
    "25%": "Pensions, a quarter",
    "50%": "Half each",
    "75%": "Pensions, three quarters",
    "100%": "Pensions",
}


@dataclass(frozen=True)
class Slider:
    """Its numbers are in `unit`. At `rest` the key is left out."""

    label: str
    low: float
    high: float
    step: float
    unit: str = ""
    hint: str = ""
    rest: float = 0
    # It shows only where this key is set, and to one of these values if any are given.
    needs: tuple[str, ...] = ()
    solves: tuple[float, float] | None = None  # the range in which it may be set to close the gap

    def sent(self) -> dict[str, Any]:
        return asdict(self)

    def text(self, size: float) -> str:
        return f"{size:z.6g}{'%' * (self.unit == '%')}"


@dataclass(frozen=True)
class Choice:
    label: str
    options: dict[str, str] = field(default_factory=dict)  # the empty value leaves the key out
    hint: str = ""
    needs: tuple[str, ...] = ()

    def sent(self) -> dict[str, Any]:
        """With its options as pairs, since a browser reorders keys that look like numbers."""
        return asdict(self) | {"options": list(self.options.items())}


def controls(system: Scenario, gap: Gap | None) -> dict[str, Slider | Choice]:
    def of_design(key: str) -> tuple[str, ...]:
        return ("design", *DESIGN_KEYS[key])

    follows = f"People put off retiring by {system.retirement.follows:.0%} of it."
    last = min(system.start + 30, system.end)
    found: dict[str, Slider | Choice] = {
        "raise_age": Slider("Raise the legal ages", -3, 8, 0.25, "years", follows, solves=(-5, 12)),
        "link_share": Slider(
            "Link them to life expectancy", 0, 100, 5, "%", "Of each year gained.", solves=(0, 150)
        ),
        "raise_rate": Slider(
            "Raise the contribution rate", -5, 15, 0.1, "%", "Points of earnings.", solves=(-20, 50)
        ),
        "cut_new_pensions": Slider(
            "Cut new pensions", -20, 50, 1, "%", "For life.", solves=(-50, 95)
        ),
        "indexation": Choice("Pensions in payment follow", _AS_IT_IS | _INDEXES),
        MARGIN: Slider("Plus, each year", -2, 2, 0.1, "%", needs=("indexation",), solves=(-6, 4)),
        "indexation_until": Choice(
            "That index lasts",
            {"": "For good"}
            | {str(year): f"Until {year}" for year in range(system._reform_year, last + 1)},
            needs=("indexation",),
        ),
        "ceiling": Choice("Ceiling on contributions", _AS_IT_IS | _CEILINGS),
        "ceiling_earns_rights": Choice(
            "The added pay earns", {"": "Rights", "false": "No rights"}, needs=("ceiling",)
        ),
        "minimum_pension": Slider(
            "Minimum pension", 0, 60, 1, "%", "Of the average wage, for all residents."
        ),
        "alpha": Choice("Each year's gap is borne by", _AS_IT_IS | _ALPHAS),
        "design": Choice("New rights are earned in", _AS_IT_IS | _DESIGNS),
        "funded_share": Choice(
            "The part that is funded",
            {"": "The design's own"} | {f"{n}%": f"{n}%" for n in (10, 25, 50, 75, 100)},
            needs=of_design("funded_share"),
        ),
        "transition": Choice(
            "The move is paid by",
            {"": "Contributions", "debt": "Debt"},
            needs=of_design("transition"),
        ),
        "design_rate": Slider(
            "Its rate", 0, 40, 0.5, "%", "At 0 the design finds it.", needs=of_design("design_rate")
        ),
        "fee_scale": Slider(
            "Fees", 0, 3, 0.25, "times", "Those assumed.", 1, of_design("fee_scale")
        ),
        "from": Slider("First year", system.start, last, 1, rest=system._reform_year),
        "phase_in": Slider("Phased in over", 0, 40, 1, "years"),
    }
    if len(system.pillars) > 1:
        found["pillar"] = Choice(
            "Acts on", {"": "The usual pillars"} | {name: name for name in system.pillars}
        )
    for key, each in found.items():  # a rate is not held down by setting it
        if isinstance(each, Slider) and (
            gap is None or (key == "raise_rate" and not gap.is_deficit)
        ):
            found[key] = replace(each, solves=None)
    return found
