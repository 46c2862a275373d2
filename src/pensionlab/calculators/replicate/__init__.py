"""`replicate`: recompute the papers' printed results. Each module here redraws some of their figures."""

import pkgutil
from collections import Counter
from importlib import import_module

import pandas as pd

from pensionlab.core.spelling import suggest
from pensionlab.errors import InputError
from pensionlab.report.content import Chart
from pensionlab.results import Result
from pensionlab.theory._printed import PAPERS, recompute

_STATUSES = ("reproduced", "misprint", "unreproduced", "mismatch")


def replicate(paper: str | None = None) -> Result:
    """Recompute the results printed in the papers behind pensionlab, and compare them with the print.

    Args:
        paper: `"kune"`, `"knell"`, `"angrisani"`, `"orszag"` or `"cost"`. By default, all five.

    Returns:
        A `Result`. The table `results` has each figure as `printed` and as `computed`, and its `status`:
        `reproduced`, `misprint`, `unreproduced` (for a known reason) or `mismatch` (it should match and does not).
        The figures `summary` count the `results`, and those of each status.

    Example:
        >>> first = pensionlab.replicate("kune").results.iloc[0]
        >>> print(first.printed, round(first.computed, 2), first.status)
        24.9 24.93 reproduced
    """
    name = None if paper is None else paper.lower().replace("é", "e").removesuffix("-formula")
    if name is not None and name not in PAPERS:
        raise InputError(f"'{paper}' is not one of the papers. {suggest(name, PAPERS)}")
    papers = list(PAPERS) if name is None else [name]
    table = pd.DataFrame(vars(result) for each in papers for result in recompute(each))
    counts = Counter(table["status"])
    summary = {"results": len(table)} | {status: counts[status] for status in _STATUSES}
    provenance = {"sources": [PAPERS[each] for each in papers]}
    title = "The papers' results, recomputed"
    return _WithFigures(
        "replicate", title, {"results": table}, {"summary": summary}, provenance=provenance
    )


class _WithFigures(Result):
    def _more_charts(self) -> list[Chart]:
        return [
            chart
            for paper in self.results["paper"].unique()
            for module in pkgutil.iter_modules(__path__)
            if module.name.startswith(paper)
            for chart in import_module(f"{__name__}.{module.name}").charts()
        ]
