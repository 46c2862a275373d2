"""The Orszags' models of a move to funding."""

import math
from collections.abc import Mapping

import pandas as pd

from pensionlab.report.content import Chart, Exhibit, Page, Series
from pensionlab.report.formats import percent
from pensionlab.report.output import Output

_PATHS = {"unreformed": "No reform", "printed": "As printed", "financed": "Every cohort financed"}
_RESPONSES = {"continued": "Funding goes on", "reversed": "Funding is reversed"}
_STRATEGIES = {
    "now": "Fund now, for good",
    "waiting": "Wait a year",
    "reversibly": "Fund now, reversibly",
}
_TIME = "Years after the reform"


def describe(result: Output) -> Page:
    return {"path": _path, "shock": _shock, "timing": _timing}[
        result.provenance["inputs"]["model"]
    ](result)


def _path(result: Output) -> Page:
    summary, years, cohorts = result.summary, result.years, result.cohorts
    example = cohorts.iloc[max(len(cohorts) // 4, 1)]
    said = [
        f"Pay-as-you-go costs {percent(summary['payg_rate'])} of payroll, and mature funding "
        f"{percent(summary['funded_rate'])}.",
        f"As the paper prints it, the move takes the rate {_highest(years, 'printed_rate')}.",
        f"With every cohort financed, the rate goes {_highest(years, 'financed_rate')}.",
        *_verdict(summary),
    ]
    if example["reached_share"] < 1:
        said[1] += (
            f" But that leaves pensions unpaid for: someone {example['retires_in']:g} years from retirement "
            f"saves only {percent(example['reached_share'], 0)} of what their funded pension costs."
        )
    change = [
        Series(
            label,
            years["year"],
            years[f"{name}_loss_share"] - years["unreformed_loss_share"],
            colour=place,
        )
        for place, (name, label) in enumerate(_PATHS.items())
        if name != "unreformed"
        and None not in (summary[f"{name}_loss"], summary["unreformed_loss"])
    ]
    charts = [
        _rate_chart(years, _PATHS),
        Chart("Change in deadweight loss", _TIME, "% of that year's payroll", change, percent=True),
        _loss_chart(result, _PATHS, "first year's"),
    ]
    exhibits = [_rate_table(years, _PATHS, 0), _loss_table(result, _PATHS, "first year's")]
    return Page(said, exhibits, [chart for chart in charts if chart.series])


def _highest(years: pd.DataFrame, column: str) -> str:
    year, rate = int(years[column].argmax()), percent(years[column].max())
    return f"to {rate} in year {year}" if year else f"to {rate} at once"


def _verdict(summary: Mapping[str, float | None]) -> list[str]:
    before, printed, financed = (summary[f"{name}_loss"] for name in _PATHS)
    if not before or printed is None or financed is None:
        return []
    said = (
        f"As printed, the move {_effect(printed / before)}; with every cohort financed it "
        f"{_effect(financed / before)}."
    )
    reverses = printed < before < financed
    return [
        said
        + " Paying for every pension reverses the paper's result that funding is a gain." * reverses
    ]


def _effect(ratio: float) -> str:
    change = percent(abs(ratio - 1), 0 if abs(ratio - 1) >= 0.1 else 1)
    return f"{'raises' if ratio > 1 else 'lowers'} deadweight loss by {change}"


def _shock(result: Output) -> Page:
    summary, inputs = result.summary, result.provenance["inputs"]
    said = [
        f"After the shock, mature pay-as-you-go costs {percent(summary['payg_rate'])} of payroll, "
        f"and mature funding {percent(summary['funded_rate'])}.",
        f"Reversing frees the workers' accounts, worth {summary['reserve']:.2f} years of payroll.",
    ]
    if summary["continued_loss"] and summary["reversed_loss"] is not None:
        said.append(
            f"Up to year {inputs['horizon']}, reversing "
            f"{_effect(summary['reversed_loss'] / summary['continued_loss'])}. That counts the "
            "spending of those accounts, but not the fund that going on would still hold at the end."
        )
    said.append(
        "Both paths follow the reform as printed, in which those at work when it begins save too little."
    )
    exhibits = [
        _rate_table(result.years, _RESPONSES, math.ceil(inputs["shock_year"])),
        _loss_table(result, _RESPONSES, "shock year's"),
    ]
    charts = [
        _rate_chart(result.years, _RESPONSES),
        _loss_chart(result, _RESPONSES, "shock year's"),
    ]
    return Page(said, exhibits, [chart for chart in charts if chart.series])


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
    table = Exhibit(
        title,
        ("Choice", "Of GDP"),
        [(label, percent(gain, 2)) for label, gain in gains.items()],
        note,
    )
    bars = Series("Gain", list(gains), list(gains.values()), "bars")
    return Page(
        said, [table], [Chart(title, "Choice", "% of GDP", [bars], percent=True, from_zero=True)]
    )


def _rate_table(years: pd.DataFrame, paths: Mapping[str, str], first: int) -> Exhibit:
    shown = years[(years["year"] - first).isin((0, 5, 10, 20, 40, 70))]
    rows = [
        [str(row["year"]), *(percent(row[f"{name}_rate"]) for name in paths)]
        for row in shown.to_dict("records")
    ]
    return Exhibit("Contribution rate", (_TIME, *paths.values()), rows)


def _rate_chart(years: pd.DataFrame, paths: Mapping[str, str]) -> Chart:
    series = [Series(label, years["year"], years[f"{name}_rate"]) for name, label in paths.items()]
    return Chart("Contribution rate", _TIME, "% of payroll", series, percent=True, from_zero=True)


def _loss_table(result: Output, paths: Mapping[str, str], base: str) -> Exhibit:
    inputs = result.provenance["inputs"]
    span = f"up to year {inputs['horizon']}" if "horizon" in inputs else "for ever"
    note = f"Discounted at {percent(inputs['discount_rate'], 2)}, {span}."
    note += " Every contribution counts as a tax."
    rows = [(label, percent(result.summary[f"{name}_loss"])) for name, label in paths.items()]
    return Exhibit(
        "Present value of deadweight loss", ("Path", f"Of the {base} payroll"), rows, note
    )


def _loss_chart(result: Output, paths: Mapping[str, str], base: str) -> Chart:
    bars = [
        Series(label, [label], [loss], "bars", place, in_legend=False)
        for place, (name, label) in enumerate(paths.items())
        if (loss := result.summary[f"{name}_loss"]) is not None
    ]
    return Chart(
        "Present value of deadweight loss",
        "Path",
        f"% of the {base} payroll",
        bars,
        percent=True,
        from_zero=True,
    )
