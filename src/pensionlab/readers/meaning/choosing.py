"""Choosing, among a file's series, the kinds that the caller wants."""

from collections.abc import Sequence
from itertools import pairwise

from pensionlab.errors import InputError
from pensionlab.readers.cells.sheet import keyed_option, listed, option
from pensionlab.readers.labels import is_age
from pensionlab.readers.meaning.series import Series, cells_of, is_radix
from pensionlab.readers.request import Kind, LayoutError, Request
from pensionlab.readers.vocabulary import EXPOSURE, LIFE_TABLE, MORTALITY, PERSON_YEARS, SURVIVORS

KINDS: tuple[Kind, ...] = (
    "population",
    "deaths",
    "death_rates",
    "death_probabilities",
    "fertility",
    "migration",
)
_OPEN_SPAN = 10
Chosen = dict[Kind, list[Series]]


def chosen(found: list[Series], request: Request, kinds: Sequence[Kind]) -> Chosen:
    usable = [
        series
        for series in found
        if series.by_age or series.kind == "migration" or "migration" in (request.holds, *kinds[:1])
    ]
    groups = _stated(usable, request)
    picked = {kind: _one(groups[kind], kind) for kind in kinds if kind in groups}
    by_age = [series for series in usable if series.by_age]
    if "values" in kinds and not picked and by_age:
        return {"values": _one(by_age, "values")}
    if not picked and not groups and request.holds is None:
        picked = _unlabelled(usable, request, kinds)
    if not picked:
        raise _refusal(found, request, kinds)
    _note_unknown(picked, by_age)
    return picked


def _note_unknown(picked: Chosen, found: list[Series]) -> None:
    """Beside numbers with no sex, a column that we do not know may be the other sex's."""
    used = [series for group in picked.values() for series in group]
    unknown = [
        item.name for item in found if item.measure is None and all(item is not s for s in used)
    ]
    first = used[0]
    if unknown and first.columns[0].sex is None and first.records[0].sex is None:
        first.notes.append(f"Columns that were not recognised were left out: {listed(unknown, 4)}.")


def _stated(found: list[Series], request: Request) -> Chosen:
    groups: Chosen = {
        kind: same for kind in KINDS if (same := [item for item in found if item.kind == kind])
    }
    # The user's word settles what nothing else does, and overrules a header only by naming it.
    holds, named = request.holds, any(series.columns[0].named for series in found)
    if holds == "survivors":
        own = [series for series in found if series.measure == SURVIVORS]
        own = own or [each for each in found if named or not each.headed or len(found) == 1]
        for series in own:
            series.measure = SURVIVORS
        return {"death_probabilities": own} if own else {}
    if holds is not None and holds not in groups:
        named = named and not dict(request.columns).keys() & {"deaths", "population"}
        mortal = holds.startswith("death_") and len(found) == 1
        open_to_it = [
            series
            for series in found
            if named
            or series.measure in (None, MORTALITY)
            or (series.kind in KINDS and not series.headed)
            or (mortal and series.measure in ("death_rates", "death_probabilities"))
        ]
        if open_to_it:
            return {holds: open_to_it}
    survivors = [series for series in found if series.measure == SURVIVORS]
    if survivors and not groups.keys() & {"death_rates", "death_probabilities"}:
        groups["death_probabilities"] = survivors
    if holds in groups and holds not in ("deaths", "population"):
        return {holds: groups[holds]}
    return groups


def _one(group: list[Series], kind: Kind) -> list[Series]:
    """One series from each sheet."""
    group = [series for series in group if series.columns[0].named] or group
    if kind == "population":
        group = [series for series in group if series.measure == EXPOSURE] or group
    # Plain "male" and "female" columns are the totals of those by marital status and the like.
    totals = [item for item in group if not item.label and len({c.sex for c in item.columns}) > 1]
    group = totals or [item for item in group if item.name.lower() == "value"] or group
    tables = [id(series.table) for series in group]
    if len(set(tables)) == len(tables) and (
        kind != "values" or len({item.label for item in group}) == 1
    ):
        return group
    names = list(dict.fromkeys(series.name for series in group))
    layout = group[0].table.layout
    rows = [item.records[0].cells for item in group if item.table is group[0].table]
    mend = keyed_option("columns", kind if kind in ("deaths", "population") else "value", names[0])
    for place in (layout.place("unit"), layout.place("measure")):
        if place is not None and len({row[place] for row in rows}) > 1:
            names = list(dict.fromkeys(row[place].strip() for row in rows))
            mend = keyed_option("where", layout.headers[place], names[0])
    raise LayoutError(
        f"It has several series that could be meant: {listed(names)}. To choose, {mend}."
    )


def _unlabelled(found: list[Series], request: Request, kinds: Sequence[Kind]) -> Chosen:
    """Numbers with no name are the kind that the file's name says, or the only kind that is wanted."""
    named = any(series.columns[0].named for series in found)
    unknown = [series for series in found if series.measure in (None, MORTALITY)]
    if (
        "death_probabilities" in kinds
        and unknown
        and all(_survive(each, request) for each in unknown)
    ):
        for series in unknown:
            series.measure = SURVIVORS
        unknown[0].notes.append(
            "Its numbers fall from a radix, and were read as a life table's survivors."
        )
        return {"death_probabilities": _one(unknown, "death_probabilities")}
    # "Rate" says enough only of fertility, since a rate of dying is m to some and q to others.
    vague = ("", "rate", "rates") if tuple(kinds) == ("fertility",) else ("",)
    nameless = [item for item in found if item.measure is None and (named or item.label in vague)]
    if not nameless:
        return {}
    first = nameless[0]
    hint = first.context.named_measure
    hinted = "population" if hint == EXPOSURE else hint
    kind = next((kind for kind in kinds if kind == hinted), None)
    if kind is None and hint is None and len(kinds) == 1 and not kinds[0].startswith("death"):
        kind = kinds[0]
    if kind is None:
        return {}
    if doubt := _doubt(first, request, kind):
        raise InputError(
            f"It does not say what it holds, and {doubt}. Use another file, or if they are "
            f"{spoken(kind)} all the same, {option('holds', kind)}."
        )
    for series in nameless:
        series.measure = hint
    source = "its name suggests" if hint else "was asked for"
    first.notes.append(
        f"The file does not say what it holds, and was read as {spoken(kind)}, as {source}."
    )
    return {kind: _one(nameless, kind)}


def _survive(series: Series, request: Request) -> bool:
    """Whether each column starts at a power of ten, never rises, and loses over half."""
    if not all(is_radix(series.records[0].cells[column.place]) for column in series.columns):
        return False
    cells = [cell for cell in cells_of(series, request, "values") if is_age(cell.ages)]
    cells.sort(key=lambda cell: (cell.period or (), cell.sex or 0, cell.tags, cell.ages))
    steps = [b.value - a.value for a, b in pairwise(cells) if a.ages and b.ages and b.ages > a.ages]
    return bool(steps) and max(steps) <= 0 and cells[-1].value < cells[0].value / 2


def _doubt(series: Series, request: Request, kind: Kind) -> str | None:
    """Why its numbers cannot be of this kind."""
    if kind not in ("population", "fertility"):
        return None
    cells = [(c.ages, c.value) for c in cells_of(series, request, kind) if is_age(c.ages)]
    if kind == "fertility":
        is_late = any(value for ages, value in cells if ages.first >= 60)
        return "its numbers go on past the age of 60, unlike births" if is_late else None
    young: list[float] = []
    old: list[float] = []
    for ages, value in cells:
        (old if ages.first >= 65 else young).append(value / min(ages.span, _OPEN_SPAN))
    # Deaths and rates of dying rise with age, which no country's population does on the whole.
    rising = bool(young and old) and sum(old) / len(old) > 2 * sum(young) / len(young)
    if cells and max(young + old) <= 1 and request.unit is None:
        return "its numbers are too small to be people"
    return "its numbers rise with age, as deaths do and people do not" if rising else None


def spoken(kind: str) -> str:
    return {
        "population": "a population",
        "values": "numbers by age",
        EXPOSURE: "a mean population",
        "migration": "net migration",
    }.get(kind, kind.replace("_", " "))


def holdings(found: list[Series]) -> list[str]:
    """What a file holds, in words."""
    said: dict[str, None] = {}
    for series in found:
        measure = series.measure or (None if series.label else series.context.named_measure)
        unknown = f"'{series.name}'" if series.label else "unnamed numbers"
        what = spoken(measure) if measure else unknown
        if not series.by_age and measure != "migration":
            what += " (totals only, with no ages)"
        if measure not in (LIFE_TABLE, PERSON_YEARS) or len(found) == 1:
            said[what] = None
    return list(said)


def _refusal(found: list[Series], request: Request, kinds: Sequence[Kind]) -> InputError:
    if not found:
        return LayoutError("It has no column of numbers besides its ages and years.")
    wanted = " or ".join(map(spoken, kinds))
    held = holdings(found)
    said = f"It holds {', '.join(held[:5])}{' and more' * (len(held) > 5)}"
    holds = "death_probabilities" if request.holds == "survivors" else request.holds
    if holds is not None and holds not in kinds:
        return InputError(f"holds says {request.holds}, but here we need {wanted}.")
    if not any(series.by_age for series in found):
        mend = "Use a table by age"
        if not found[0].table.layout.roles.keys() & {"age", "age_start"}:
            headers = listed(list(filter(None, found[0].table.layout.headers)))
            mend += f", or if one of its columns ({headers}) has ages, {keyed_option('columns', 'age', 'HEADER')}"
        return LayoutError(f"{said}, but we need {wanted}. {mend}.")
    if any(series.measure in (None, MORTALITY) for series in found):
        kind = next((kind for kind in kinds if kind.startswith("death_")), kinds[0])
        others = ", or death_probabilities, survivors or deaths" * (kind == "death_rates")
        return LayoutError(
            f"{said}. We need {wanted}: to say what the numbers are, {option('holds', kind)}{others}."
        )
    if any(series.measure == PERSON_YEARS for series in found) and "death_probabilities" in kinds:
        return LayoutError(
            f"{said}. Use its qx or lx, or if these are survivors, {option('holds', 'survivors')}."
        )
    return LayoutError(f"{said}, but we need {wanted}. Use another file.")
