"""The reference scheme on any country's population, and the designs that `compare COUNTRY` shows of it."""

from collections.abc import Mapping
from typing import Any

from pensionlab.demography.countries import find_country
from pensionlab.errors import InputError
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import written_out
from pensionlab.reforms.standard import STANDARD
from pensionlab.scenario.catalogue import example_file, where_the_law_is
from pensionlab.scenario.layers import revised
from pensionlab.scenario.loading import load
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.reform import Reform

# {rate} is that of the design's last pillar.
_DESCRIPTIONS = {
    "Keep the scheme": "Pensions keep their level and the contribution rate pays for it.",
    "Share the adjustment": "Contributors and pensioners each bear half of any rise in cost.",
    "Retire later": "The retirement age rises by two thirds of each gain in life expectancy.",
    "Notional accounts": "New rights are accounts credited at today's rate and growing with payroll. "
    "Contributions still balance each year, so they also pay for old rights.",
    "Mixed scheme": "Notional accounts at {rate:.1%}, enough to keep a fund by Angrisani's condition. "
    "All rights, old ones too, earn a mix of the fund's return and payroll growth.",
    "Funded public scheme": "One central fund prefunds the same pensions, and old rights stay pay-as-you-go.",
    "Private accounts": "Workers save {rate:.1%} of pay, which buys a new entrant the same pension "
    "after fees, and also pay for old rights until those have run off.",
}


def reference_scheme(country: str, changes: Mapping[str, Any] | None = None) -> Scenario:
    """`changes` may alter its numbers, but not the structure that the designs reform."""
    scenario = load(example_file("reference"), {"population.country": country, **(changes or {})})
    shape = [(name, list(pillar.benefits)) for name, pillar in scenario.pillars.items()]
    if shape == [("state", ["pension"])]:
        financing, pension = (
            scenario.pillars["state"].financing,
            scenario.pillars["state"].benefits["pension"],
        )
        plain = (
            financing.rule == "payg"
            and not financing.changed("alpha")
            and not scenario.retirement.is_linked
            and scenario.reform is None
        )
        if plain and (pension.rule, pension.opens, pension.closes) == (
            "defined_benefit",
            None,
            None,
        ):
            return scenario
    raise InputError(
        "The designs all reform one open defined benefit on plain pay-as-you-go, so its rules, "
        "pillars and link cannot be changed here. Start from `pensionlab new` and compare your own files."
    )


def reference_notice(scenario: Scenario) -> str:
    assert scenario.population.country is not None
    name = find_country(scenario.population.country).in_a_sentence
    own = where_the_law_is(scenario.population.country)
    return f"This is a reference scheme on the population of {name}, not that country's law. {own}"


def standard_designs(baseline: Baseline) -> list[tuple[Scenario, str]]:
    """Each design, with what it does in a sentence."""
    found = []
    for name, text in _DESCRIPTIONS.items():
        law = from_the_start(baseline, name, STANDARD.get(name, {}))
        rates = [*law.pillars.values()][-1].contribution_rate
        found.append((law, text.format(rate=rates.values[-1] if rates else 0)))
    return found


def from_the_start(baseline: Baseline, name: str, levers: Mapping[str, Any]) -> Scenario:
    """A reform of the reference scheme in its start year, as an ordinary scenario."""
    reform = Reform.model_validate({"from": baseline.scenario.start, **levers})
    return revised(written_out(baseline, reform), {"name": name})
