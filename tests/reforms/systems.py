"""Systems and helpers that the tests of reforms share."""

import numpy as np
from support import national, restated

from pensionlab.reforms.enacting import projected

AGES = {"normal_age": 66, "early_reduction": 0.04, "late_bonus": 0.05}
OLD_AGE = {
    "defined": {"rule": "defined_benefit", "accrual": 0.01, "indexation": "prices"} | AGES,
    "final": {"rule": "defined_benefit", "accrual": 0.008, "basis": "final"},
    "points": {"rule": "points", "point_value": 0.01} | AGES,
    "notional": {"rule": "notional", "norm": 0.016, "cohort_weight": 0.5, "credited_share": 0.8},
}
OTHERS = {
    "flat": {"rule": "flat", "level": 0.08},
    "survivors": {"rule": "survivor", "share": 0.5},
    "disability": {"rule": "disability", "level": 0.3, "prevalence": {30: 0, 65: 0.1}},
}
SAVINGS = {"contribution_rate": 0.03, "public": False, "benefits": {"savings": {"rule": "account"}}}


def own_file(changes=None, old_age="defined", **pillar):
    """Several pillars, with survivors, disability and a flat benefit."""
    keys = {
        "end": 2070,
        "pillars.savings": SAVINGS,
        "pillars.basic.benefits.flat": {"rule": "flat", "level": 0.03},
    }
    pillar = {"contribution_rate": 0.24, "spending_to_gdp": 0.1} | pillar
    return national({"pension": OLD_AGE[old_age]} | OTHERS, keys | (changes or {}), **pillar)


def central(scenario, reform=None):
    return projected(scenario if reform is None else restated(scenario, {"reform": reform}))[1]


def table(path, pillar="total", columns=None):
    """[year, column]."""
    years = path.years[pillar]
    return np.nan_to_num(np.hstack([years[key] for key in columns or years]))
