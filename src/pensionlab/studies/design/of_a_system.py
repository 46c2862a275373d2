"""The search on a real system: every design on a few paths, and then those still in the running on all."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from pensionlab.errors import InputError
from pensionlab.measures.bills import bill_left
from pensionlab.measures.outcome import Series
from pensionlab.measures.welfare import Preferences, weight_of_leisure
from pensionlab.parallel.tasks import Judging
from pensionlab.parallel.workers import Workers
from pensionlab.reforms.design_space import AS_IT_IS, Design, SystemSpace
from pensionlab.scenario.layers import revised
from pensionlab.scenario.model import Scenario
from pensionlab.studies.design.choice import AXES, Choice
from pensionlab.studies.design.judging import Welfare, judged, scores

FEW_PATHS = 48
_PLAINLY = 3  # sampling errors
_MOST_FINALISTS = 8
_RETURN_STEP = 0.01


class Search:
    def __init__(
        self, system: Scenario, preferences: Preferences, leisure: float, seed: int, pool: Workers
    ) -> None:
        self.system, self.seed, self.pool, self.leisure = system, seed, pool, leisure
        self.space = SystemSpace(system)
        self.laws: dict[Design, Scenario] = {}
        self.refused: list[str] = []
        lives = self.space.baseline.path.lives
        aversion, standing = preferences.risk_aversion, preferences.relative_standing
        others = [{"risk_aversion": each} for each in (aversion / 2, min(aversion * 2, 10))]
        others += [{"relative_standing": each} for each in (0.0, min(standing + 0.2, 0.9))]
        tastes = (preferences, *(replace(preferences, **each) for each in others))
        weights = [weight_of_leisure(system, lives, taste) for taste in tastes]
        self.welfare = Welfare(preferences, 0, leisure * weights[0])
        self.others = {
            next(iter(keys.items())): Welfare(tastes[place], place, leisure * weights[place])
            for place, keys in enumerate(others, 1)
        } | {
            ("leisure", scale): replace(self.welfare, leisure=scale * weights[0])
            for scale in sorted({0.0, 1.0, 2 * (leisure or 1.0)} - {leisure})
        }
        # A debt that the system runs up is its own generations' to repay.
        allowed = bill_left(system, self.space.baseline.path.with_lives(), with_debts=False)
        self.judging = Judging(tastes, (allowed, system._reform_year))

    def run(
        self, designs: list[Design], paths: int, other_tastes: bool = False
    ) -> dict[Design, Series]:
        for design in (each for each in designs if each not in self.laws):
            try:
                self.laws[design] = self.space.law(design)
            except InputError as error:
                self.refused.append(f"Some designs are left out. {error}")
        known = [each for each in designs if each in self.laws]
        runs = [(self.laws[each], True) for each in known]
        judging = replace(self.judging, tastes=self.judging.tastes[: None if other_tastes else 1])
        return dict(zip(known, judged(runs, paths, self.seed, judging, self.pool), strict=True))

    def table(self, found: dict[Design, Series], welfare: Welfare | None = None) -> pd.DataFrame:
        welfare, unreformed = welfare or self.welfare, found[AS_IT_IS]
        return pd.DataFrame(
            asdict(design)
            | scores(own, unreformed, welfare)
            | {key: own[key].mean() for key in ("budget_tax", "closing_levy")}
            | {
                "lowest_fifth_gain": welfare.of_the_poorest(own, unreformed),
                "paths": len(own["working"]),
            }
            for design, own in found.items()
        )

    def finalists(self, found: dict[Design, Series], choice: Choice) -> list[Design]:
        """The best by merit, as far as sampling error could close the gap, and the best beyond the limits."""
        table, designs = self.table(found), list(found)
        errors = {f"{key}_error": key for key in ("bad_case_peak_rate", "bad_case_benefit_ratio")}
        hopeful = table.assign(
            **{
                key: table[key] + sign * _PLAINLY * table[error].fillna(0)
                for (error, key), sign in zip(errors.items(), (-1, 1), strict=True)
            }
        )
        ranked = list(
            choice.merit(table[choice.allowed(hopeful)]).sort_values(ascending=False).index
        )
        sure = [place for place in ranked if choice.allowed(table)[place]]
        if choice.criterion == "welfare" and sure:
            best = found[designs[sure[0]]]
            gaps = {
                place: self.welfare.gain(found[designs[place]], best, found[AS_IT_IS])
                for place in ranked
            }
            ranked = [place for place in ranked if gaps[place][0] >= -_PLAINLY * gaps[place][1]]
        places = dict.fromkeys([0, *ranked[:_MOST_FINALISTS], *sure[:1]])
        return [designs[place] for place in places]

    def sensitivity(self, found: dict[Design, Series], choice: Choice, paths: int) -> pd.DataFrame:
        """The choice under other tastes among all designs, and under other returns among the funded shares."""

        def chosen(search: Search, own: dict[Design, Series], welfare: Welfare) -> dict[str, float]:
            table = search.table(own, welfare)
            if not choice.allowed(table).any():
                return {}
            best = choice.marked(table).query("chosen").iloc[0]
            return {key: best[key] for key in (*AXES, "welfare_gain")}

        first = chosen(self, found, self.welfare)
        rows = [{"assumption": "as given", "value": np.nan, **first}]
        for (name, value), welfare in self.others.items():
            rows.append({"assumption": name, "value": value, **chosen(self, found, welfare)})
        balanced = self.table(found).dropna(subset="alpha")
        if first and balanced["funded_share"].nunique() > 1:
            best = choice.merit(balanced).groupby(balanced["funded_share"]).idxmax()
            rivals = [AS_IT_IS, *(list(found)[place] for place in best)]
            for step in (-_RETURN_STEP, _RETURN_STEP):
                other = Search(
                    _with_returns(self.system, step),
                    self.welfare.preferences,
                    0,
                    self.seed,
                    self.pool,
                )
                own = chosen(other, other.run(rivals, paths), self.welfare)
                rows.append({"assumption": "fund_return", "value": step, **own})
        return pd.DataFrame(rows)


def _with_returns(system: Scenario, step: float) -> Scenario:
    """Higher by `step` from the year after the start."""
    stated, start = system.economy.fund_return, system.start
    years = sorted({start, start + 1, *stated.points})
    moved = {year: float(stated.at(year)) + step * (year > start) for year in years}
    return revised(system, {"economy.fund_return": moved})
