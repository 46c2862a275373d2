"""A reform's score in sentences."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from pensionlab.measures.verdict import FELT, VISIBLE
from pensionlab.report import findings
from pensionlab.report.formats import is_missing, percent, points, signed_points
from pensionlab.report.pages.reform.view import View
from pensionlab.report.people_views import PENSIONS_ALONE
from pensionlab.report.verdict import gap_of, in_words


def of(view: View) -> Iterator[str]:
    if name := view.only:
        yield from _balance(view, name)
        yield from _cost_and_pensions(view, name)
        yield from _generations(view, name)
        yield from _by_pay(view, name)
        yield from _debt(view, name)
        yield from _risk(view, name)
    else:
        yield from _several(view)
    funded = any("design" in each.get("reform", ()) for each in view.result.provenance["scenarios"])
    if funded and (rate := view.result.break_even_return) is not None:
        assumed = view.years[view.baseline]["fund_return"].loc[view.first_year :].mean()
        yield (
            f"Funding breaks even with pay-as-you-go at a real return of {percent(rate)} after fees, for "
            f"those who start work in {view.first_year}; the baseline assumes {percent(assumed)} before "
            "fees. That leaves out the cost of the move, which someone still bears."
        )


def _runs_out(summary: dict[str, Any], end: int) -> str:
    year = summary["depletion_year"]
    return f"lasts beyond {end}" if is_missing(year) else f"runs out in {year}"


def _balance(view: View, name: str) -> Iterator[str]:
    before, after, score = view.summaries[view.baseline], view.summaries[name], view.scores[name]
    old, change = before["actuarial_balance"], score["actuarial_balance_change"]
    if abs(change) < VISIBLE:
        follows = abs(old) < VISIBLE and abs(score["mean_contribution_rate_change"]) > VISIBLE
        why = ", since the contribution rate follows the cost" * follows
        if (
            not is_missing(after["depletion_year"])
            and score["mean_contribution_rate_change"] > VISIBLE
        ):
            why = ", since higher contributions meet whatever it costs"
        elif not is_missing(after["depletion_year"]):
            why = ", since it counts what an empty reserve forces as a shortfall, whoever bears it"
        yield f"The actuarial balance to {view.end} stays at {percent(old, 2)} of payroll{why}."
    else:
        closed = ""
        if abs((own := after["actuarial_balance"]) - old - change) > VISIBLE:
            closed = f" Over the reform's own payroll it is {percent(own, 2)}."
        yield (
            f"The actuarial balance to {view.end} {'improves' if change > 0 else 'worsens'} by "
            f"{percent(abs(change), 2)} of payroll, from {percent(old, 2)} to "
            f"{percent(old + change, 2)}.{closed}"
        )
    if (verdict := view.verdict(name)).gap:
        yield f"{in_words('gap', verdict.gap)} {in_words('closed', verdict)}."
    if abs(last := score["end_balance_change"]) >= VISIBLE:
        side = "higher" if last > 0 else "lower"
        yield f"In {view.end}, income less cost is {percent(abs(last), 2)} of payroll {side}."
    if findings.never_had_a_reserve(before, view.years[view.baseline]):
        return
    was, now = _runs_out(before, view.end), _runs_out(after, view.end)
    old_one = view.reserve(view.baseline if not is_missing(before["depletion_year"]) else name)
    new_one = old_one if is_missing(after["depletion_year"]) else view.reserve(name)
    if was != now or old_one != new_one:
        yield f"T{new_one[1:]} {now}. Without the reform {'it' if old_one == new_one else old_one} {was}."
    elif not is_missing(before["depletion_year"]):
        yield f"T{new_one[1:]} still {now}."


def _against(view: View, name: str, key: str, unit: str, digits: int = 1) -> str:
    before, after = (percent(view.summaries[each][key], digits) for each in (view.baseline, name))
    return (
        f"stays at {after} of {unit}"
        if before == after
        else f"is {after} of {unit}, against {before}"
    )


def _cost_and_pensions(view: View, name: str) -> Iterator[str]:
    yield (
        f"Spending in {view.end} {_against(view, name, 'end_benefits_to_gdp', 'GDP', 2)}. The mean "
        f"contribution rate {_against(view, name, 'mean_contribution_rate', 'earnings')}."
    )
    before, after = (view.years[each].iloc[-1] for each in (view.baseline, name))
    yield from _what_is_counted(view, before, after)
    more = after["pensioners"] / before["pensioners"] - 1 if before["pensioners"] else 0
    yield (
        f"The average pension in {view.end} {_against(view, name, 'end_benefit_ratio', 'the average wage')}."
        + f" It is an average over {abs(more):.0%} {'more' if more > 0 else 'fewer'} pensioners."
        * bool(abs(more) >= 0.01)
    )
    if abs(after["retirement_age"] - before["retirement_age"]) >= 0.05:
        yield (
            f"In {view.end}, people retire at {after['retirement_age']:.1f} on average, against "
            f"{before['retirement_age']:.1f} under the law as it stands."
        )
    if abs(after["transfers_to_gdp"] - before["transfers_to_gdp"]) >= VISIBLE:
        yield (
            f"The budget pays {percent(after['transfers_to_gdp'], 2)} of GDP in {view.end}, against "
            f"{percent(before['transfers_to_gdp'], 2)}. No generation is charged for that here."
        )


def _what_is_counted(view: View, before: pd.Series, after: pd.Series) -> Iterator[str]:
    public = [row["public_benefits_to_gdp"] for row in (after, before)]
    if after["benefits_to_gdp"] - public[0] > VISIBLE:
        yield (
            f"That includes private pensions. Public spending alone is {percent(public[0], 2)} of GDP, "
            f"against {percent(public[1], 2)}."
        )
    wider = after["payroll"] / after["gdp"] / (before["payroll"] / before["gdp"]) - 1
    if len(view.result.provenance["scenario"]["pillars"]) > 1 or abs(wider) >= 0.02:
        yield (
            "That rate is what all pillars take in, over the pay that the largest public one covers, and so "
            "need not be a rate in any law."
            + f" The reform makes that pay {abs(wider):.0%} {'larger' if wider > 0 else 'smaller'}, against GDP."
            * bool(abs(wider) >= 0.02)
        )


def _generations(view: View, name: str) -> Iterator[str]:
    verdict = view.verdict(name)
    gained = view.scores[name]["actuarial_balance_change"] >= VISIBLE and bool(verdict.generations)
    yield (
        in_words("generations", verdict)
        + " What the balance gains is credited to no generation." * gained
    )


def _by_pay(view: View, name: str) -> Iterator[str]:
    if not view.fifths:
        return
    rows = view.fifths[name]
    born = view.first_year - view.result.provenance["scenario"]["labour"]["entry_age"]
    gains = rows[rows["birth_year"] == born]["gain"].to_numpy()
    if np.abs(gains).max() >= FELT:
        low, middle, high = (percent(gain, 1, signed=True) for gain in gains[::2])
        yield (
            f"For those born in {born}, the change is {low} of lifetime pay in the lowest fifth of pay, "
            f"{middle} in the middle one and {high} in the highest."
        )
    before, after = (view.years[each]["pension_poverty"].iloc[-1] for each in (view.baseline, name))
    line = view.result.provenance["scenario"]["measures"]["poverty_line"]
    if percent(before, 0) != percent(after, 0):
        yield (
            f"In {view.end}, {percent(after, 0)} of retired residents have pensions below {percent(line, 0)} of "
            f"the average wage, against {percent(before, 0)}. {PENSIONS_ALONE}"
        )


def _debt(view: View, name: str) -> Iterator[str]:
    before, after = (view.years[each].iloc[-1] for each in (view.baseline, name))
    if (debt := after["transition_debt_to_gdp"] - before["transition_debt_to_gdp"]) > VISIBLE:
        unfunded = [row["liability_to_gdp"] - row["reserve_to_gdp"] for row in (before, after)]
        yield (
            f"The debt that pays for the move is {percent(debt, 0)} of GDP in {view.end}. The balance counts "
            "it, but not the rights that the new fund covers. Rights and debts less all assets are "
            f"{percent(unfunded[1], 0)} of GDP, against {percent(unfunded[0], 0)}."
        )


def _risk(view: View, name: str) -> Iterator[str]:
    if not view.on_paths:
        return
    risks = view.result.score_risks.set_index("measure")
    for key, words in (
        ("actuarial_balance_change", "the actuarial balance"),
        ("mean_contribution_rate_change", "the mean rate"),
        ("end_benefit_ratio_change", f"the average pension in {view.end}"),
    ):
        low, high = risks.loc[key, ["p5", "p95"]]
        if high - low > VISIBLE:
            yield (
                f"On nine in ten of {view.result.provenance['paths']:,} paths, the reform changes {words} by "
                f"{signed_points(low)} to {signed_points(high)} points."
            )
    before, after = (view.summaries[each]["depletion_chance"] for each in (view.baseline, name))
    if before or after:
        yield f"A reserve runs out by {view.end} on {percent(after, 0)} of the paths, against {percent(before, 0)}."


def _several(view: View) -> Iterator[str]:
    baseline = view.summaries[view.baseline]
    rows = view.result.years[view.result.years["scenario"] == view.baseline]
    rate = findings.contributions(baseline, view.end, "Without a reform, the contribution rate")
    yield f"{rate} {findings.pensions(baseline)}"
    yield from findings.solvency(baseline, rows, gap_of(view.result))
    for key, sign, words in (
        ("actuarial_balance_change", 1, "improves the balance most, by {} of payroll"),
        ("end_spending_change", -1, f"lowers spending in {view.end} most, by {{}} of GDP"),
    ):
        name = max(view.reforms, key=lambda each: sign * view.scores[each][key])
        score = view.scores[name]
        if sign * score[key] >= VISIBLE:
            rate, pension = (
                score["mean_contribution_rate_change"],
                score["end_benefit_ratio_change"],
            )
            yield (
                f"'{name}' {words.format(percent(abs(score[key]), 2))}. Its mean rate is {_points(rate)}, "
                f"and its final pension is {_points(pension)}."
            )


def _points(change: float) -> str:
    if not abs(change) >= 5e-4:
        return "the same"
    return f"{points(change)} points {'higher' if change > 0 else 'lower'}"
