"""The four questions with which a reform's report opens."""

from pensionlab.measures.verdict import FELT, VISIBLE
from pensionlab.report import findings
from pensionlab.report.content import Answer
from pensionlab.report.formats import is_missing, listed, percent, points, signed_points
from pensionlab.report.official import largest_gap
from pensionlab.report.pages.reform.view import View
from pensionlab.report.prose import paragraphs
from pensionlab.report.verdict import gap_of, in_words

_MARKED = 0.01  # a change in the rate, or in transfers over GDP, that qualifies a yes
_MARKED_FALL = 0.1  # of the average pension against wages


def of(view: View) -> list[Answer]:
    name = view.only
    furthest = largest_gap(view.scenario, view.baseline_rows)
    return [
        Answer("Does the system last?", *_lasts(view)),
        Answer("What does the reform change?", *_changes(view, name))
        if name
        else Answer("What do the reforms change?", *_several_change(view)),
        Answer("Who pays?", *(_pays(view, name) if name else _several_pay(view))),
        Answer("How sure is that?", *paragraphs("how_sure.txt", view=view, furthest=furthest)),
    ]


def _outlook(view: View, name: str) -> str:
    own, years = view.summaries[name], view.years[name]
    if findings.never_had_a_reserve(own, years):
        if own["actuarial_balance"] > -VISIBLE:
            return f"income falls short at first, but the whole system balances to {view.end}"
        return f"income {'already' if name == view.baseline else 'still'} falls short"
    if not is_missing(own["depletion_year"]):
        return f"{view.reserve(name)} runs out in {own['depletion_year']:.0f}"
    transfers = years["transfers_to_gdp"]
    terms = {
        "higher contributions": own["peak_contribution_rate"] - own["start_contribution_rate"]
        > _MARKED,
        "more from the budget": transfers.max() - transfers.iloc[0] > _MARKED / 2,
        "pensions that lag wages": own["end_benefit_ratio"]
        < (1 - _MARKED_FALL) * own["start_benefit_ratio"],
        "debt": years["transition_debt_to_gdp"].iloc[-1] > _MARKED,
    }
    price = listed([words for words, holds in terms.items() if holds])
    return f"it lasts to {view.end}" + f", with {price}" * bool(price)


def _lasts(view: View) -> tuple[str, str]:
    own, gap = view.summaries[view.baseline], gap_of(view.result)
    pillar, said = view.depleted(view.baseline), []
    income = "income" if pillar is None else f"the income of '{pillar}'"
    if not is_missing(own["depletion_year"]) and own["share_payable"] < 1:
        said.append(
            f"In {own['depletion_year']:.0f}, {income} pays {percent(own['share_payable'], 0)} of the "
            "pensions due; the rest takes debt, taxes or cuts."
        )
    if gap and gap.is_deficit:
        said.append(in_words("gap", gap))
    else:
        rate = "The contribution rate" + " of all pillars together" * bool(pillar)
        said.append(findings.contributions(own, view.end, rate))
    said.append(findings.pensions(own))
    if view.only and view.changes_something:
        after = view.summaries[view.only]
        state = _outlook(view, view.only)
        if is_missing(after["depletion_year"]):
            state = f"it lasts to {view.end}, the rate peaks at {percent(after['peak_contribution_rate'])},"
        said.append(
            f"With the reform, {state} and spending ends at {percent(after['end_benefits_to_gdp'])}."
        )
    return f"As it stands, {_outlook(view, view.baseline)}", " ".join(said)


def _changes(view: View, name: str) -> tuple[str, str]:
    if not view.changes_something:
        return "Nothing", f"No figure moves by {view.end}."
    score, verdict = view.scores[name], view.verdict(name)
    said = [
        f"{words} is {points(size, 2)} points{unit} {'higher' if size > 0 else 'lower'}."
        for words, unit, size in (
            ("The balance", " of payroll", score["actuarial_balance_change"]),
            ("The mean contribution rate", "", score["mean_contribution_rate_change"]),
            (f"Spending in {view.end}", " of GDP", score["end_spending_change"]),
            (
                f"The average pension in {view.end}",
                " of the wage",
                score["end_benefit_ratio_change"],
            ),
        )
        if abs(size) >= VISIBLE
    ]
    if (debt := view.final_change(name, "transition_debt_to_gdp")) > VISIBLE:
        said.append(
            f"The debt that pays for the move reaches {percent(debt, 0)} of GDP, beside the new fund."
        )
    before, after = (view.last[each]["retirement_age"] for each in (view.baseline, name))
    if abs(after - before) >= 0.05:
        said.append(f"People then retire at {after:.1f}, against {before:.1f}.")
    if abs(verdict.closed or 0) >= 0.005:
        headline = in_words("closed", verdict)
    else:
        headline = said.pop(0).rstrip(".") if said else "Little"
    return headline, " ".join(said) or f"Its other effects in {view.end} are too small to show."


def _several_change(view: View) -> tuple[str, str]:
    def ends(key: str) -> str:
        low, *_, high = sorted(view.reforms, key=lambda name: view.scores[name][key])
        first, last = (signed_points(view.scores[name][key], 1) for name in (low, high))
        return f"{first} ({low}) to {last} ({high})"

    spending = [view.scores[name]["end_spending_change"] for name in view.reforms]
    return (
        f"Spending in {view.end} moves by {signed_points(min(spending), 1)} to "
        f"{signed_points(max(spending), 1)} points of GDP",
        f"The balance moves by {ends('actuarial_balance_change')} points of payroll, and the mean "
        f"contribution rate by {ends('mean_contribution_rate_change')} points.",
    )


def _pays(view: View, name: str) -> tuple[str, str]:
    verdict = view.verdict(name)
    said = in_words("generations", verdict)
    if view.fifths and verdict.generations:
        born = max(verdict.generations, key=lambda run: abs(run.size)).most_born
        low, *_, high = view.gains_by_pay(name, born)
        said += (
            f" For those born in {born}, the change is {percent(low, 1, True)} in the lowest fifth of pay and "
            f"{percent(high, 1, True)} in the highest."
        )
    return in_words("who_pays", verdict), said


def _several_pay(view: View) -> tuple[str, str]:
    worst = {
        name: min(runs, key=lambda run: run.most)
        for name in view.reforms
        if (runs := view.verdict(name).losers)
    }
    if not worst:
        return "Nobody", f"No generation loses as much as {percent(FELT, 2)} of its lifetime pay."
    ranked = sorted(worst.items(), key=lambda item: item[1].most)
    told = (
        f"{percent(-run.most)} under '{name}' (born {run.most_born})" for name, run in ranked[:3]
    )
    return (
        f"A generation loses up to {percent(-ranked[0][1].most)} of its lifetime pay",
        f"The largest losses are {'; '.join(told)}.",
    )
