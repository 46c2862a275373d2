"""The inputs of a result, as tables of keys and values."""

from collections.abc import Iterator, Mapping
from typing import Any

from pensionlab.report.content import Exhibit
from pensionlab.report.output import Output
from pensionlab.scenario.merging import is_value
from pensionlab.scenario.population import STYLISED_KEYS
from pensionlab.scenario.writing import toml_value

_LONGEST_VALUE = 400  # a saved JSON result holds long schedules in full


def assumptions(result: Output) -> list[Exhibit]:
    """The inputs: first those that all scenarios share, then each one's own."""
    provenance = result.provenance
    scenarios = provenance.get("scenarios") or [provenance.get("scenario") or {}]
    keyed = [
        {key: text for key, text in _flattened(scenario) if _has_a_part(key, scenario, provenance)}
        for scenario in scenarios
    ]
    shared = {key: text for key, text in keyed[0].items() if all(k.get(key) == text for k in keyed)}
    options = {key: provenance.get(key) for key in ("paths", "seed")} | provenance.get("inputs", {})
    groups = [
        ("Options", dict(_flattened(options))),
        ("All scenarios" if len(keyed) > 1 else "Scenario", shared),
    ]
    for scenario, keys in zip(scenarios, keyed, strict=True):
        own = {key: text for key, text in keys.items() if key not in (*shared, "name")}
        groups.append((scenario.get("name", ""), own))
    return [
        Exhibit(title, ("Key", "Value"), list(keys.items()), text_columns=2)
        for title, keys in groups
        if keys
    ]


def law_of(result: Output) -> list[str]:
    """For a country's own system: the date of its law, and what it covers."""
    provenance = result.provenance
    scenario = provenance.get("scenario") or (provenance.get("scenarios") or [{}])[0]
    about = scenario.get("about", {})
    told = {
        "law_of": "The system follows the law of {}.",
        "covers": "It covers: {}",
        "leaves_out": "It leaves out: {}",
        "since": "Later laws, which it does not include: {}",
    }
    said = [text.format(about[key]) for key, text in told.items() if key in about]
    if "official" in about:
        said.append(f"The official figures are from: {about['official']['publisher']}.")
    if "law_of" in about and (country := scenario["population"].get("country")):
        said.append(
            f"The command 'pensionlab systems {country} --table sources' gives the source of each "
            "value, and marks those that are assumed."
        )
    return said


def _has_a_part(key: str, scenario: Mapping[str, Any], provenance: Mapping[str, Any]) -> bool:
    """Leaves out the defaults of what the scenario does not use."""
    if key.startswith("about.") and key.count(".") == 1:  # `law_of` tells those
        return False
    if key.startswith("risk.stress."):
        return key.rpartition(".")[2].removesuffix("_size") in scenario["risk"]["stress"]
    if key.startswith("risk."):
        return bool(provenance.get("paths"))
    if key == "retirement.link_share":
        return bool(scenario["retirement"]["link"] == "life_expectancy")
    stylised = key.removeprefix("population.") in STYLISED_KEYS
    return key != "format" and not (stylised and "lifespan" not in scenario["population"])


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if not is_value(value):
            yield from _flattened(value, f"{prefix}{key}.")
        elif value is not None:
            text = value if isinstance(value, str) else toml_value(value)
            yield (
                f"{prefix}{key}",
                text if len(text) < _LONGEST_VALUE else f"{text[:60]} ... {text[-40:]}",
            )
