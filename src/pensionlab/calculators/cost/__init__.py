"""`cost`: what a pension costs in a steady state, pay-as-you-go and funded."""

from collections.abc import Mapping, Sequence
from typing import Any

from pensionlab.calculators.cost import models as cost_models
from pensionlab.calculators.cost.country import CountryYear
from pensionlab.calculators.cost.models import Basis, Costs
from pensionlab.calculators.cost.options import checked_options, index_rate, number
from pensionlab.demography.countries import DATA_REVISION
from pensionlab.errors import InputError
from pensionlab.results import Result
from pensionlab.theory import cost_formula

_SOURCES = {
    "continuous": "Kuné (2008), On longevity and pension plan finance",
    "annual": "Social Security: Paygo Financing and Privatization Exacerbate Poverty, section D",
    "exponential": "Orszag and Orszag (2001)",
}
_RETIREMENT_AGE, _YEAR, _MORTALITY_DECLINE = 65.0, 2025, 0.005


def cost(
    model: str = "continuous",
    *,
    replacement: float = 0.7,
    working_years: float = 40,
    retired_years: float | None = None,
    fund_return: float | None = None,
    wage_growth: float = 0.01,
    population_growth: float | None = None,
    indexation: str | float | None = None,
    indexation_rate: float | None = None,
    retirement_age: float | None = None,
    grid: Mapping[str, Sequence[float]] | None = None,
    country: str | None = None,
    year: int | None = None,
    fertility: float | None = None,
    mortality_decline: float | None = None,
    survival: float | None = None,
    expected_working_years: float | None = None,
    refund: bool = False,
    tax_rate: float | None = None,
    inflation: float | None = None,
    death_rate: float | None = None,
    charge: float | None = None,
) -> Result:
    """The contribution rates of a mature scheme in a stable population, pay-as-you-go and funded.

    Rates are real fractions a year: effective in the `annual` model, and continuous in the other two. An argument
    that the model would ignore is refused.

    Args:
        model: `"continuous"` (Kuné 2008), `"annual"` (the cost formula) or `"exponential"` (Orszag and Orszag 2001).
        replacement: The first pension as a share of final pay.
        working_years: The years from entry to retirement.
        retired_years: The mean years on a pension; by default 15, or the country's.
        fund_return: The yearly return on the fund; by default 0.03.
        wage_growth: The yearly growth of the average wage.
        population_growth: The yearly growth of the population; by default 0, or what the country's fertility gives.
        indexation: What pensions in payment follow: `"prices"`, `"wages"`, `"payroll"`, or a share of wage growth
            (0, or 0.1 to 1). By default wages in `continuous`, and otherwise prices.
        indexation_rate: The yearly growth of pensions in payment, in place of `indexation`.
        retirement_age: The age in years, by default 65. For `continuous`, or with `country`.
        grid: Values for the axes of Kuné's tables: `working_years`, `retired_years`, `spread` (return less wage
            growth), `wage_growth` and `population_growth`. For `continuous`.
        country: The country whose period life table and fertility to use, by code or name. For `annual`.
        year: The calendar year of the country's table; by default 2025.
        fertility: Children a woman, in place of the country's.
        mortality_decline: The yearly fall in the country's death rates, for the drift; by default 0.005.
        survival: The chance of living from entry to retirement; by default 1, or the country's. For `annual`.
        expected_working_years: The mean years lived between entry and retirement. Give it with `survival`.
        refund: Whether those who die at work get their contributions back with interest. For `annual`.
        tax_rate: The share of nominal returns taken in tax. In place of `fund_return`, it sets the return so that
            after tax it matches wage growth. For `annual`.
        inflation: The yearly rise in prices. Give it with `tax_rate`.
        death_rate: The yearly death rate of pensioners, in place of `retired_years`. For `exponential`.
        charge: The yearly charge as a share of assets; by default 0. For `exponential`.

    Returns:
        A `Result` with the figures `payg` and `funded` (shares of pay), `aaron_margin` (net return less payroll
        growth), `break_even_charge` (a share of contributions), `model` and `basis` (the assumptions), and the
        tables `rates` (by method) and `by_return` (the rate at a range of returns).

        `continuous` adds the tables `capital` (by age), `funded_grid`, `indexation_grid` and `payg_grid`.
        `exponential` adds the figure `death_rate`. `annual` adds `unit_credit`, `fund_multiple`,
        `break_even_wage_growth` and its mortality inputs. A country adds its name as `country` and the `fertility`
        used. Unless you replace its mortality, it also adds `dependency_ratio`, `payg_drift`, `funded_drift`, the
        table `drift`, and without a refund `life_table_payg` and `life_table_funded`.

    Example:
        >>> result = pensionlab.cost(replacement=0.7, working_years=40, retired_years=15, fund_return=0.03)
        >>> round(result.payg, 4), round(result.funded, 4)
        (0.2625, 0.148)
    """
    options = locals() | {"refund": refund or None}
    del options["model"]
    inputs = checked_options(model, options)
    if "indexation_rate" not in inputs:
        inputs.setdefault("indexation", "wages" if model == "continuous" else "prices")
    if model == "annual":
        basis, costs = _annual(inputs)
    elif model == "continuous":
        basis = _basis(inputs)
        costs = cost_models.continuous(basis, _retirement_age(inputs), inputs.get("grid", {}))
    else:
        basis = _basis(inputs)
        costs = cost_models.exponential(basis, inputs.get("charge", 0.0))
    if max(costs.figures["payg"], costs.figures["funded"]) > 1:
        costs.warnings.append("A rate above 100% of pay cannot be levied: check the inputs.")
    figures = costs.figures | {"model": model, "basis": vars(basis)}
    sources = [_SOURCES[model], *([f"{DATA_REVISION}, CC BY 3.0 IGO"] if country else [])]
    provenance = {"inputs": {"model": model, **inputs}, "sources": sources}
    title = "The cost of a pension, pay-as-you-go and funded"
    return Result("cost", title, costs.tables, figures, costs.warnings, provenance)


def _basis(values: Mapping[str, Any], *, compounded: bool = False) -> Basis:
    wages, people = values["wage_growth"], values.get("population_growth", 0.0)
    payroll = wages + people + (wages * people if compounded else 0)
    index = values.get("indexation_rate")
    retired = 1 / values["death_rate"] if "death_rate" in values else 15.0
    return Basis(
        replacement=values["replacement"],
        working_years=values["working_years"],
        retired_years=values.get("retired_years", retired),
        fund_return=values.get("fund_return", 0.03),
        wage_growth=wages,
        population_growth=people,
        indexation=index_rate(values["indexation"], wages, payroll) if index is None else index,
    )


def _retirement_age(inputs: dict[str, Any]) -> float:
    age: float = inputs.setdefault("retirement_age", _RETIREMENT_AGE)
    if inputs["working_years"] > age:
        raise InputError(
            f"working_years: {inputs['working_years']:g} do not fit before a retirement_age of "
            f"{age:g}. Lower the first or raise the second."
        )
    return age


def _annual(inputs: dict[str, Any]) -> tuple[Basis, Costs]:
    if "country" not in inputs:
        return _formula(inputs)
    age, year = _retirement_age(inputs), inputs.setdefault("year", _YEAR)
    place = CountryYear(inputs["country"], year, age - inputs["working_years"], age)
    inputs["year"], found = int(year), place.lifetimes()
    replaced = sorted(found.keys() & inputs.keys())
    if replaced and "mortality_decline" in inputs:
        raise InputError(f"mortality_decline: has no effect with {replaced[0]}. Give one of them.")
    about: dict[str, Any] = {"country": place.tables.name}
    if "population_growth" not in inputs:
        about["fertility"] = inputs.get("fertility", place.total_fertility)
        found["population_growth"] = place.stable_growth(about["fertility"])
    basis, costs = _formula(found | inputs)
    costs.figures |= about
    costs.warnings += place.tables.warnings
    if replaced:
        costs.warnings.append(
            f"Your {', '.join(replaced)} took the place of the life table's, so the drift, the "
            "dependency ratio and the rates by life annuities are left out."
        )
    else:
        decline = inputs.setdefault("mortality_decline", _MORTALITY_DECLINE)
        place.extend(costs, basis, "refund" in inputs, decline)
    return basis, costs


def _formula(values: dict[str, Any]) -> tuple[Basis, Costs]:
    if "tax_rate" in values:
        assumed = cost_formula.long_run_assumptions(
            inflation=values["inflation"],
            productivity=values["wage_growth"],
            population_growth=0,
            tax_rate=values["tax_rate"],
        )
        label = "The real return that follows from tax_rate, inflation and wage_growth"
        values = values | {"fund_return": number("fund_return", assumed.real_return, label)}
    basis = _basis(values, compounded=True)
    mortality = {
        "survival": values.get("survival", 1.0),
        "expected_working_years": values.get("expected_working_years", basis.working_years),
        "refund": "refund" in values,
    }
    costs = cost_models.annual(basis, mortality)
    costs.figures |= mortality
    return basis, costs
