"""A reform's score in sentences. Most of those about a single reform are in `templates/reform.txt`."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from pensionlab.measures.verdict import VISIBLE
from pensionlab.report import findings
from pensionlab.report.formats import is_missing, percent, points
from pensionlab.report.pages.reform.view import View
from pensionlab.report.people_views import PENSIONS_ALONE
from pensionlab.report.prose import paragraphs
from pensionlab.report.verdict import gap_of, in_words


def of(view: View) -> Iterator[str]:
    if name := view.only:
        yield from paragraphs(
            "reform.txt",
            view=view,
            in_words=in_words,
            against=partial(_against, view, name),
            name=name,
            reserve=_reserve(view, name),
            PENSIONS_ALONE=PENSIONS_ALONE,
        )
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


def _against(view: View, name: str, key: str, unit: str, digits: int = 1) -> str:
    before, after = (percent(view.summaries[each][key], digits) for each in (view.baseline, name))
    if before == after:
        return f"stays at {after} of {unit}"
    return f"is {after} of {unit}, against {before}"


def _runs_out(summary: dict[str, Any], end: int) -> str:
    year = summary["depletion_year"]
    return f"lasts beyond {end}" if is_missing(year) else f"runs out in {year}"


def _reserve(view: View, name: str) -> str:
    before, after = view.summaries[view.baseline], view.summaries[name]
    if findings.never_had_a_reserve(before, view.years[view.baseline]):
        return ""
    was, now = _runs_out(before, view.end), _runs_out(after, view.end)
    old_one = view.reserve(view.baseline if not is_missing(before["depletion_year"]) else name)
    new_one = old_one if is_missing(after["depletion_year"]) else view.reserve(name)
    if was != now or old_one != new_one:
        return f"T{new_one[1:]} {now}. Without the reform {'it' if old_one == new_one else old_one} {was}."
    return "" if is_missing(before["depletion_year"]) else f"T{new_one[1:]} still {now}."


def _several(view: View) -> Iterator[str]:
    baseline = view.summaries[view.baseline]
    rate = findings.contributions(baseline, view.end, "Without a reform, the contribution rate")
    yield f"{rate} {findings.pensions(baseline)}"
    yield from findings.solvency(baseline, view.baseline_rows, gap_of(view.result))
    for key, sign, words in (
        ("actuarial_balance_change", 1, "improves the balance most, by {} of payroll"),
        ("end_spending_change", -1, f"lowers spending in {view.end} most, by {{}} of GDP"),
    ):
        name = max(view.reforms, key=lambda each: sign * view.scores[each][key])
        score = view.scores[name]
        if sign * score[key] >= VISIBLE:
            yield (
                f"'{name}' {words.format(percent(abs(score[key]), 2))}. Its mean rate is "
                f"{_points(score['mean_contribution_rate_change'])}, and its final pension is "
                f"{_points(score['end_benefit_ratio_change'])}."
            )


def _points(change: float) -> str:
    if not abs(change) >= 5e-4:
        return "the same"
    return f"{points(change)} points {'higher' if change > 0 else 'lower'}"
