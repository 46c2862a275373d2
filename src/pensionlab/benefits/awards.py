"""Factors on a pension when it is first awarded, which then last for life."""

from typing import Annotated, final

import numpy as np
from pydantic import Field, StrictBool

from pensionlab.core.arrays import Array
from pensionlab.core.parameters import Absent, Number, Role, Schedule, Table, constant, share, year
from pensionlab.core.timeline import Outlook, Year
from pensionlab.demography.life_table import annuity_due


@final
class LifeCoefficient(Table):
    """Scales new pensions by the price of an annuity in the base year over its price now, as in Finland."""

    base_year: Annotated[int, year("The year whose life table gives a factor of 1")]
    age: Annotated[int, Number("Age at which the annuity starts", "years", 1, 100, whole=True)] = 62
    interest: Annotated[float, share("Interest in the annuity", "a year", -0.05, 0.1)] = 0.02
    rises_with_age: StrictBool = Field(
        False, description="That age rises as a link to life expectancy raises the legal ages"
    )

    def factors(self, outlook: Outlook) -> Array:
        """[year, 1, 1, level of mortality], from period tables, with both sexes counting alike."""
        prices = annuity_due(
            outlook.groups.of_sex(outlook.life_table), 1 / (1 + self.interest), cohort_weight=0
        )
        ages = self.age + self.rises_with_age * outlook.legal_rise[:, 0, 0]
        weights = np.maximum(
            1 - np.abs(np.minimum(ages, prices.shape[1] - 1) - range(prices.shape[1])), 0
        )
        at_age = np.einsum("ya,yal->yl", weights, prices.mean(axis=2))[:, None, None]
        base = int(np.clip(self.base_year - outlook.years[0], 0, len(at_age) - 1))
        later = outlook.years[:, None, None, None] > self.base_year
        return np.where(later, at_age[base, ..., :1] / at_age, 1)


class Awarded(Table):
    """The keys of every rule whose new pensions the law may scale."""

    award_factor: Annotated[
        Schedule | None,
        share("Multiplies, for life, the pensions first awarded in a year", "factor", 0, 5, "year"),
        Role.LEVEL,
        Absent(constant(1)),
    ] = None
    life_coefficient: LifeCoefficient | None = None

    def award(self, year: Year) -> Array | None:
        return None if self.award_factor is None else year.value(self.award_factor)

    def life_factors(self, outlook: Outlook) -> Array | None:
        return self.life_coefficient and self.life_coefficient.factors(outlook)
