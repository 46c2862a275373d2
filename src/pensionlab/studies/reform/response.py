"""Reforms scored with the economy's response, beside their scores without it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.engine.projection import Projection
from pensionlab.errors import ComputationError
from pensionlab.response.market import Economy, Responded
from pensionlab.scenario.model import TOTAL
from pensionlab.scenario.settings import ResponseSettings
from pensionlab.studies.reform import scores

_ENDS: dict[str, dict[str, float]] = {
    "Nobody saves": {"savers": 0.0},
    "Everyone saves": {"savers": 1.0},
    "Closed economy": {"openness": 0.0},
    "Open economy": {"openness": 1.0},
}
_LEAST_FUND = 0.005  # of GDP


@dataclass(frozen=True)
class Responses:
    paths: list[Projection]  # the baseline's first
    table: pd.DataFrame
    warnings: list[str]


def responses(
    names: list[str], central: list[Projection], settings: ResponseSettings, year: int
) -> Responses:
    """A single reform is also solved at both ends of `savers` and of `openness`."""
    first, *others = central
    economy = Economy(first, settings)
    assert economy.baseline is not None
    paths, rows, warnings = [economy.baseline.path], [], list(economy.cautions)
    cases: dict[str, dict[str, float]] = {"With response": {}}
    cases |= _ENDS if len(others) == 1 else {}
    for title, given in zip(names, others, strict=True):
        found = economy.solved(given)
        paths.append(found.path)
        if found.path.years[TOTAL]["transition_debt_to_gdp"][-1, 0] > _LEAST_FUND:
            warnings.append(
                f"In '{title}' nobody repays the debt for the move or its interest, so the "
                "last generations' welfare leaves out that bill."
            )
        known = {settings: _figures(economy.baseline, found, year)}
        name = {"scenario": title}
        rows.append(name | {"case": "No response"} | _without(first, given))
        for case, keys in cases.items():
            own = settings.model_copy(update=keys)
            if own not in known:
                try:
                    other = Economy(first, own)
                    assert other.baseline is not None
                    known[own] = _figures(other.baseline, other.solved(given), year)
                except ComputationError as error:
                    known[own] = {}
                    warnings.append(f"The case '{case}' has no figures. {error}")
            rows.append(
                name | {"case": case, "savers": own.savers, "openness": own.openness} | known[own]
            )
    table = pd.DataFrame(rows)
    leading = ["scenario", "case", "savers", "openness"]
    return Responses(paths, table[[*leading, *table.columns.drop(leading)]], warnings)


def _without(baseline: Projection, reformed: Projection) -> dict[str, Any]:
    before, after = baseline.years[TOTAL], reformed.years[TOTAL]
    return scores.score(baseline, reformed) | {
        "end_gdp_change": after["gdp"][-1, 0] / before["gdp"][-1, 0] - 1,
        "end_wage_change": after["average_wage"][-1, 0] / before["average_wage"][-1, 0] - 1,
        "end_return_change": after["fund_return"][-1, 0] - before["fund_return"][-1, 0],
    }


def _figures(baseline: Responded, reformed: Responded, year: int) -> dict[str, Any]:
    before, after = baseline.path.years[TOTAL], reformed.path.years[TOTAL]
    fund = reformed.accounts.funds[-1] - baseline.accounts.funds[-1]
    saved = reformed.wealth[-1] - baseline.wealth[-1]
    # Wealth also grows with the number at work, which is not saving out of a fund.
    same_work = abs(after["contributors"][-1, 0] / before["contributors"][-1, 0] - 1) < 1e-3
    is_fund = same_work and fund > _LEAST_FUND * before["gdp"][-1, 0]
    welfare = reformed.path.cohorts[TOTAL]["welfare_change"][:, 0]
    return _without(baseline.path, reformed.path) | {
        "end_capital_change": after["capital"][-1, 0] / before["capital"][-1, 0] - 1,
        "new_saving_share": saved / fund if is_fund else np.nan,
        "entrants_welfare_change": welfare[reformed.accounts.lives.entry_years == year].item(),
        "last_welfare_change": welfare[-1],
    }
