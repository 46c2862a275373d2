"""A chart of Angrisani's (2006) theorem, on an example of ours, since his paper has no figures."""

import numpy as np

from pensionlab.report.content import Chart, Series
from pensionlab.theory import angrisani
from pensionlab.theory._printed.angrisani import SWINGS


def charts() -> list[Chart]:
    years = np.arange(151)
    path = angrisani.evolve(years, reserve=1, liability=6, contribution_rate=0.2, **SWINGS)
    series = [
        Series(name.replace("_", " ").capitalize(), years, path[name])
        for name in ("reserve", "liability", "unfunded_liability")
    ]
    note = "Our example: return and payroll growth swing, and the unfunded liability does not move."
    title = "Angrisani, the sustainability theorem"
    return [Chart(title, "Years", "Years of payroll", series, from_zero=True, note=note)]
