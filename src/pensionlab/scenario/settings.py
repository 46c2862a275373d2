"""The tables that describe the economy, and how results are measured."""

from typing import Annotated

from pydantic import Field, StrictBool

from pensionlab.core.parameters import (
    Number,
    Role,
    Schedule,
    Table,
    constant,
    share,
)


class EconomySettings(Table):
    """Rates are yearly, effective and real. Money is in the start year's prices."""

    wage_growth: Annotated[
        Schedule, share("Real growth of the average wage", "a year", -0.25, 0.25, "year")
    ] = constant(0.0125)
    inflation: Annotated[Schedule, share("Growth of prices", "a year", -0.2, 0.9, "year")] = (
        constant(0.02)
    )
    fund_return: Annotated[
        Schedule, share("Real return on reserves and accounts", "a year", -0.9, 0.45, "year")
    ] = constant(0.035)
    discount_rate: Annotated[
        Schedule,
        share("Real rate for liabilities and cohort values", "a year", -0.2, 0.45, "year"),
        Role.SHARED,
    ] = constant(0.02)
    average_wage: Annotated[
        float,
        Number("Mean pay before any ceiling, in the start year", "money a year", 1e-6, 1e13),
        Role.OBSERVED,
    ] = 1.0
    payroll_to_gdp: Annotated[
        Schedule,
        share("The pay of the insured, before any ceiling", "share of GDP", 0.001, 1, "year"),
    ] = constant(0.33)


class MeasureSettings(Table):
    """Conventions of the reported measures."""

    ending_reserve: Annotated[
        float,
        Number("Reserve that the actuarial balance requires at the end", "years of cost", 0, 30),
    ] = 0.0
    poverty_line: Annotated[
        float, share("A pension below this is poor", "share of the average wage", 0.01, 1)
    ] = 0.3
    labour_elasticity: Annotated[
        float, Number("Compensated elasticity of labour, for the deadweight loss", "ratio", 0, 3)
    ] = 0.5


class ResponseSettings(Table):
    """With this table, saving makes capital, and capital moves wages and returns on the central path."""

    capital_share: Annotated[float, share("Capital's income", "share of GDP", 0.05, 0.6)] = 0.35
    capital_to_gdp: Annotated[
        float, Number("The baseline's capital, and its wealth in the start year", "GDPs", 0.5, 10)
    ] = 3.0
    openness: Annotated[float, share("The part of new saving that goes abroad")] = 0.0
    savers: Annotated[
        float, share("Those who plan their saving over life; the rest spend their income")
    ] = 1.0
    risk_aversion: Annotated[
        float,
        Number("How much savers dislike uneven consumption; 1 is log utility", "factor", 0.5, 10),
    ] = 2.0
    ageing: StrictBool = Field(
        False, description="Whether the baseline's wages and returns move too, as its wealth does"
    )
