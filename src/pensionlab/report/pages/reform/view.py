"""A reform's result, arranged by scenario for its page."""

from collections.abc import Iterator
from typing import Any

from pensionlab.core.arrays import Array
from pensionlab.measures.verdict import VISIBLE, Verdict
from pensionlab.report.formats import signed_points
from pensionlab.report.output import Output
from pensionlab.report.projection_charts import lines_by, totals
from pensionlab.report.verdict import gap_of


class View:
    def __init__(self, result: Output) -> None:
        self.result = result
        self.years = {
            name: rows.set_index("year", drop=False)
            for name, rows in lines_by(totals(result.years), "scenario").items()
        }
        self.last = {name: rows.iloc[-1] for name, rows in self.years.items()}
        self.baseline, *self.reforms = self.years
        self.baseline_rows = result.years[result.years["scenario"] == self.baseline]  # all pillars
        self.start, self.end = self.years[self.baseline]["year"].iloc[[0, -1]]
        self.scenario: dict[str, Any] = result.provenance["scenario"]
        self.first_year: int = result.provenance["from"]
        self.summaries: dict[str, Any] = result.summary.set_index("scenario").to_dict("index")
        self.scores: dict[str, Any] = result.scores.set_index("scenario").to_dict("index")
        self.differences = lines_by(result.differences, "scenario")
        gains = result.gains
        self.fifths = lines_by(gains, "scenario") if "quintile" in gains else {}
        if self.fifths:
            gains = gains[gains["quintile"] == 1].assign(gain=gains["cohort_gain"])
        self.gains = lines_by(gains, "scenario")  # of whole generations
        self.on_paths = "difference_fans" in result.tables

    @property
    def only(self) -> str | None:
        """The reform, if there is just one."""
        return self.reforms[0] if len(self.reforms) == 1 else None

    @property
    def changes_something(self) -> bool:
        columns = ("benefits_to_gdp", "contribution_rate", "reserve_to_gdp", "benefit_ratio")
        return any(self.moves(f"{column}_change") for column in columns)

    @property
    def paths(self) -> str:
        return f"{self.result.provenance['paths']:,} paths"

    def spans(self, balance: str, rate: str, pension: str) -> Iterator[tuple[str, str]]:
        """The words for each of the only reform's scores that varies, and its range on nine paths in ten."""
        risks = self.result.score_risks.set_index("measure")
        for key, words in (
            ("actuarial_balance_change", balance),
            ("mean_contribution_rate_change", rate),
            ("end_benefit_ratio_change", pension),
        ):
            low, high = risks.loc[key, ["p5", "p95"]]
            if high - low > VISIBLE:
                yield words, f"{signed_points(low)} to {signed_points(high)}"

    def final_change(self, name: str, column: str) -> float:
        return float(self.last[name][column] - self.last[self.baseline][column])

    def gains_by_pay(self, name: str, born: int) -> Array:
        """From the lowest fifth to the highest."""
        rows = self.fifths[name]
        return rows[rows["birth_year"] == born]["gain"].to_numpy(dtype=float)

    def verdict(self, name: str) -> Verdict:
        before, after = (
            self.years[each]["transfers_to_gdp"].mean() for each in (self.baseline, name)
        )
        gains = self.gains[name].set_index("birth_year")["gain"].to_dict()
        cautions = self.result.provenance["cautions"][name]
        return Verdict.of(gap_of(self.result), self.scores[name], gains, after - before, cautions)

    def depleted(self, name: str) -> str | None:
        """Where there are several pillars, the one whose reserve runs out first under a scenario."""
        several = self.result.years["pillar"].nunique() > 2
        return self.result.provenance["first_depleted"][name] if several else None

    def reserve(self, name: str) -> str:
        pillar = self.depleted(name)
        return "the reserve" if pillar is None else f"the reserve of '{pillar}'"

    def moves(self, column: str) -> bool:
        """Whether any reform changes this column of `differences` visibly."""
        return bool((self.result.differences[column].abs() > 1e-7).any())
