"""The cost-formula paper's fertility graphic, and the comparison of its section D-1."""

from typing import Any

import numpy as np

from pensionlab.calculators.cost.country import CountryYear
from pensionlab.report.content import Chart, Series
from pensionlab.theory import cost_formula
from pensionlab.theory._printed import cases

_BENCHMARK_CASE = "cost-001"
_GROWTH = "Population growth, % a year"


def charts() -> list[Chart]:
    return [_fertility(), _methods()]


def _fertility() -> Chart:
    canada = CountryYear("CAN", 1991, entry_age=18, retirement_age=65)
    fertility = np.linspace(1.1, 5, 40)
    printed = [case for case in cases("cost") if "fertility" in case["inputs"]]
    series = [
        Series("Lotka's equation", fertility, [canada.stable_growth(level) for level in fertility]),
        Series(
            "As printed",
            [case["inputs"]["fertility"] for case in printed],
            [case["printed"] / case["scale"] for case in printed],
            "points",
        ),
    ]
    title = "The cost formula, section C: fertility and stable growth"
    note = "The line takes the UN's mortality and ages of mothers for Canada in 1991."
    return Chart(title, "Children a woman", _GROWTH, series, note=note)


def _methods() -> Chart:
    benchmark = next(case["inputs"] for case in cases("cost") if case["id"] == _BENCHMARK_CASE)
    growth = np.linspace(-0.015, 0.035, 51)
    basis: dict[str, Any] = benchmark | {"population_growth": growth}
    rates = cost_formula.rates(**basis)
    series = [
        Series("Pay-as-you-go", growth, rates.payg),
        Series("Entry age", growth, np.broadcast_to(rates.entry_age, growth.shape)),
        Series("Unit credit", growth, rates.unit_credit),
    ]
    title = "The cost formula, section D-1: three ways to finance one pension"
    note = "The paper's benchmark: a pension of 25% of final pay, indexed to prices."
    return Chart(title, _GROWTH, "% of pay", series, from_zero=True, note=note)
