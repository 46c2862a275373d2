"""Present values of old-age rights, and the prices at which accounts become pensions."""

import numpy as np

from pensionlab.benefits.base import Values
from pensionlab.core.arrays import Array
from pensionlab.core.timeline import Groups, Outlook
from pensionlab.demography.life_table import a_year_on, cohort_sum

# Gives a cohort with no money a price too.
_TRACE = 1e-200


def old_age_values(
    outlook: Outlook,
    discount: Array,
    first_row: int,
    *,
    rights_growth: Array,
    conversion: Array,
    indexation: Array,
    cash: Array | None = None,
    payment: Array | float = 1.0,
    bequest: Array | None = None,
) -> Values:
    """Follow a unit of rights, and a unit of pension, along the outlook from `first_row` on.

    `discount` is the yearly discount factor and `conversion` covers the retiring ages, as does
    `cash`, the lump sum. A unit of pension pays `payment`. With `bequest`, the value of each unit
    lost at death, only that is counted.
    """
    ages, expected, rows = outlook.ages, outlook, slice(first_row, None)

    def cut(table: Array, band: slice) -> Array:
        return table[rows, band] if table.shape[1] > 1 else table[rows]

    survival, discount = cut(expected.survival, ages.pension), discount[rows]
    carry = survival * (indexation[rows] * discount)
    paid = payment if isinstance(payment, float) else payment[rows]
    if bequest is None:
        due = cohort_sum(paid, carry)
        pensions = due - paid
    else:
        left = a_year_on((1 - survival) * cut(bequest, ages.pension) * discount)
        pensions = due = cohort_sum(paid * left, carry)
    retiring = expected.retiring[rows]
    worth = retiring * conversion[rows] * due[:, ages.retiring_in_pension]
    if cash is not None and bequest is None:
        worth = worth + retiring * cash[rows]
    converted, staying = (
        np.zeros((len(each), ages.work.stop - ages.entry, *each.shape[2:]))
        for each in (worth, retiring)
    )
    converted[:, ages.retiring_in_work], staying[:, ages.retiring_in_work] = worth, retiring
    growth = cut(rights_growth, ages.work) * discount
    rights = cohort_sum(a_year_on(growth * converted), growth * (1 - staying))
    return Values(_placed(outlook, rights, ages.work), _placed(outlook, pensions, ages.pension))


def _placed(outlook: Outlook, cells: Array, band: slice) -> Array:
    table = np.zeros((len(outlook.years), outlook.ages.count, *cells.shape[2:]))
    table[-len(cells) :, band] = cells
    return table


def pooled_price(price: Array, money: Array, groups: Groups, unisex: bool) -> Array:
    """The one price for everyone, or for each sex, at which the scheme neither gains nor loses on `money`."""
    if groups.per_sex == 1 and not unisex:
        return price
    weights = money + _TRACE
    cost, weights = groups.by_sex(weights * price), groups.by_sex(weights)
    if not unisex:
        return groups.each(cost / weights)
    return (cost[..., :1, :] + cost[..., 1:, :]) / (weights[..., :1, :] + weights[..., 1:, :])
