"""`new`: a commented scenario file to start from."""

from collections.abc import Iterator
from typing import Any

from pensionlab.core.parameters import Table
from pensionlab.demography.countries import find_country
from pensionlab.scenario.catalogue import example_file
from pensionlab.scenario.description import keys_of
from pensionlab.scenario.loading import load
from pensionlab.scenario.population import STYLISED_KEYS
from pensionlab.scenario.rules import BENEFIT_RULES, FINANCING_RULES
from pensionlab.scenario.writing import toml_value

_HEAD = """\
# A reference scheme on the population of {name}, not that country's law: edit it to match.
# Run it with `pensionlab run FILE`. Remove the # before a key to use it.
# "18.6%" equals 0.186. Most numbers may change over time, as {{ 2025 = 66, 2031 = 67 }}.
"""
# Shown for keys that have no default.
_SUGGESTED = {
    "fertility": {"2025": 1.5, "2050": 1.8},
    "contribution_rate": "20%",
    "reserve_to_gdp": "5%",
    "spending_to_gdp": "10%",
    "closes": 2030,
    "normal_age": 67,
}


def starter_file(country: str) -> str:
    found = find_country(country)
    changes = {"name": f"Reference scheme, {found.name}", "population.country": found.code}
    scenario = load(example_file("reference"), changes)
    pillar = scenario.pillars["state"]
    lines = [_HEAD.format(name=found.name), *_lines(scenario)]
    for name in ("population", "economy", "labour", "retirement"):
        lines += ["", f"[{name}]", *_lines(getattr(scenario, name))]
    lines += ["", "[pillars.state]", *_lines(pillar)]
    for name, rule, rules in (
        ("financing", pillar.financing, FINANCING_RULES),
        ("benefits.pension", pillar.benefits["pension"], BENEFIT_RULES),
    ):
        choice = f"# One of: {', '.join(rules)}"
        lines += ["", f"[pillars.state.{name}]", choice, f'rule = "{rule.rule}"', *_lines(rule)]
    return "\n".join(lines) + "\n"


def _lines(table: Table) -> Iterator[str]:
    values: dict[str, Any] = table.model_dump(mode="json", exclude_none=True)
    for key in keys_of(type(table)):
        value = values.get(key.name, _SUGGESTED.get(key.name))
        if value is not None and key.name not in STYLISED_KEYS:
            used = key.name == "format" or key.name in table.model_fields_set
            yield f"# {key.comment}"
            yield f"{'' if used else '# '}{key.name} = {toml_value(value)}"
