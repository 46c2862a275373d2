"""Sums of money in a scenario, turned into multiples of the average wage."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from pensionlab.core.parameters import KeyProblem, Number, Table
from pensionlab.core.parameters.number import IN_WAGES


def in_wages(data: Mapping[str, Any], numbers: Mapping[str, list[Number]]) -> dict[str, Any]:
    """Each `{ money = ... }` over the start year's average wage."""
    economy = data.get("economy")
    wage = dict(economy).get("average_wage") if isinstance(economy, Mapping | Table) else None

    def divided(given: Any, path: str) -> Any:
        if isinstance(given, Mapping):
            return {key: divided(value, path) for key, value in given.items()}
        if isinstance(given, bool) or not isinstance(given, Real):
            raise KeyProblem(
                path, f"'{str(given)[:60]}' is not a sum of money. Write a plain number."
            )
        if not isinstance(wage, Real) or float(wage) <= 0 or wage == 1:
            raise KeyProblem(path, "is in money, but wages are not. Give economy.average_wage.")
        return float(given) / float(wage)

    def walked(given: Any, key: str, path: str) -> Any:
        if isinstance(given, list | tuple):
            return [walked(each, key, path) for each in given]
        if not isinstance(given, Mapping):
            return given
        declared = numbers.get(key.rpartition(".")[2], ())
        if list(given) == ["money"] and any(each.unit == IN_WAGES for each in declared):
            return divided(given["money"], path)
        return {k: walked(v, str(k), f"{path}.{k}") for k, v in given.items()}

    return {
        key: walked(value, key, key) if key in ("pillars", "reform") else value
        for key, value in data.items()
    }
