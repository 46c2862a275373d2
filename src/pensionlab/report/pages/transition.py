"""The Orszags' models of a move to funding."""

import math
from collections.abc import Mapping

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Page, Series, lines
from pensionlab.report.formats import percent, percents
from pensionlab.report.output import Output
from pensionlab.report.prose import paragraphs

_PATHS = {"unreformed": "No reform", "printed": "As printed", "financed": "Every cohort financed"}
_RESPONSES = {"continued": "Funding goes on", "reversed": "Funding is reversed"}
_STRATEGIES = {
    "now": "Fund now, for good",
    "waiting": "Wait a year",
    "reversibly": "Fund now, reversibly",
}
_TIME = "Years after the reform"
_RATE, _LOSS = "Contribution rate", "Present value of deadweight loss"


def describe(result: Output) -> Page:
    return {"path": _path, "shock": _shock, "timing": _timing}[
        result.provenance["inputs"]["model"]
    ](result)


def _path(result: Output) -> Page:
    summary, years = result.summary, result.years
    said = paragraphs("transition_path.txt", result=result, highest=_highest, effect=_effect)
    before = years["unreformed_loss_share"]
    change = [
        Series(label, years["year"], years[f"{name}_loss_share"] - before, colour=place)
        for place, (name, label) in enumerate(_PATHS.items())
        if name != "unreformed"
        and None not in (summary[f"{name}_loss"], summary["unreformed_loss"])
    ]
    yearly = Chart("Change in deadweight loss", _TIME, "% of that year's payroll", change)
    return _compared(result, said, _PATHS, 0, "first year's", yearly)


def _highest(years: pd.DataFrame, column: str) -> str:
    year, rate = int(years[column].argmax()), percent(years[column].max())
    return f"to {rate} in year {year}" if year else f"to {rate} at once"


def _effect(ratio: float) -> str:
    change = percent(abs(ratio - 1), 0 if abs(ratio - 1) >= 0.1 else 1)
    return f"{'raises' if ratio > 1 else 'lowers'} deadweight loss by {change}"


def _shock(result: Output) -> Page:
    inputs = result.provenance["inputs"]
    said = paragraphs("transition_shock.txt", summary=result.summary, inputs=inputs, effect=_effect)
    return _compared(result, said, _RESPONSES, math.ceil(inputs["shock_year"]), "shock year's")


def _timing(result: Output) -> Page:
    gains = {label: result.summary[f"{name}_to_gdp"] for name, label in _STRATEGIES.items()}
    now, waiting, reversibly = gains.values()
    best = max(gains, key=lambda label: round(gains[label], 12))
    said = [
        f"Against never funding, funding now is worth {percent(now)} of GDP, waiting to learn the cost "
        f"{percent(waiting)}, and funding in a way that can be undone {percent(reversibly)}.",
        f"The best choice: {best.lower()}."
        if gains[best] > 1e-12
        else "No choice does better than never funding.",
    ]
    title = "Expected gain over never funding"
    note = "Reversing is taken to return the whole transition cost."
    rows = [(label, percent(gain, 2)) for label, gain in gains.items()]
    bars = Series("Gain", list(gains), list(gains.values()), "bars")
    drawn = Chart(title, "Choice", "% of GDP", [bars], from_zero=True)
    return Page(said, [Exhibit(title, ("Choice", "Of GDP"), rows, note)], [drawn])


def _compared(
    result: Output, said: list[str], paths: Mapping[str, str], first: int, base: str, *more: Chart
) -> Page:
    """The paths' rates from the year `first`, and their losses in shares of the `base` payroll."""
    inputs, years = result.provenance["inputs"], result.years
    rates = {f"{name}_rate": label for name, label in paths.items()}
    shown = years[(years["year"] - first).isin((0, 5, 10, 20, 40, 70))]
    by_year = {label: percents(shown[column]) for column, label in rates.items()}
    losses = {label: result.summary[f"{name}_loss"] for name, label in paths.items()}
    by_path = {"Path": list(losses), f"Of the {base} payroll": map(percent, losses.values())}
    span = f"up to year {inputs['horizon']}" if "horizon" in inputs else "for ever"
    note = f"Discounted at {percent(inputs['discount_rate'], 2)}, {span}."
    exhibits = [
        Exhibit.of(_RATE, {_TIME: shown["year"].apply(str), **by_year}),
        Exhibit.of(_LOSS, by_path, f"{note} Every contribution counts as a tax."),
    ]
    bars = [
        Series(label, [label], [loss], "bars", place, in_legend=False)
        for place, (label, loss) in enumerate(losses.items())
        if loss is not None
    ]
    charts = [
        Chart(_RATE, _TIME, "% of payroll", lines(years, "year", rates), from_zero=True),
        *more,
        Chart(_LOSS, "Path", f"% of the {base} payroll", bars, from_zero=True),
    ]
    return Page(said, exhibits, [each for each in charts if each.series])
