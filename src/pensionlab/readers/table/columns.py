"""A table's columns: each is a label of its rows, or numbers of some sex, year or age."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from pensionlab.core.spelling import suggest
from pensionlab.readers import vocabulary as words
from pensionlab.readers.cells.sheet import Row, is_error, keyed_option, letters, listed
from pensionlab.readers.labels import (
    ALL_AGES,
    YEAR_ALONE,
    Ages,
    Period,
    ages_of,
    is_age,
    period_of,
    sex_of,
)
from pensionlab.readers.request import BOTH, FEMALE, MALE, LayoutError
from pensionlab.readers.table.numbers import is_missing, is_number
from pensionlab.readers.vocabulary import role_of, squeezed

LABEL_ROLES = ("year", "birth_year", "age", "sex", "country")
VALUE_ROLES = ("value", "female", "male", "deaths", "population")
SEX_ROLES = {"female": FEMALE, "male": MALE}
_IN_Y = re.compile(r"\b([qlmpde]) ?y\b")


@dataclass(frozen=True)
class Column:
    """A column of numbers. Those with the same `label` make one series."""

    place: int
    header: str
    label: str
    text: str  # every row of its header
    sex: int | None = None
    period: Period | None = None
    ages: Ages | None = None
    named: bool = False  # by the user


@dataclass
class Layout:
    headers: list[str]  # the lowest of each column's `stacks`
    stacks: list[Row]
    roles: dict[str, list[int]] = field(default_factory=dict)
    others: list[int] = field(default_factory=list)  # labels that may tell rows apart
    columns: list[Column] = field(default_factory=list)
    sex_codes: dict[str, int] = field(default_factory=dict)
    several: bool = False  # it has more than one series, even if the user named one
    born_across: bool = False  # the years over its columns are years of birth
    indicators: dict[str, str] = field(
        default_factory=dict
    )  # by role: series named in a column of measures

    def place(self, role: str) -> int | None:
        return self.roles[role][0] if role in self.roles else None

    def find(self, header: str) -> int | None:
        """An exact match comes first, since lx and Lx differ."""
        spellings: tuple[Callable[[str], str], ...] = (
            str.strip,
            squeezed,
            lambda text: squeezed(text.partition("\\")[0]),
        )
        for spell in spellings:
            for place, known in enumerate(self.headers):
                if known and spell(known) == spell(header):
                    return place
        above = [
            at for at, stack in enumerate(self.stacks) if squeezed(header) in map(squeezed, stack)
        ]
        return above[0] if len(above) == 1 else None

    def require(self, header: str) -> int:
        if (place := self.find(header)) is None:
            known = list(dict.fromkeys(filter(None, self.headers)))[:60]
            raise LayoutError(f"It has no column '{header}'. {suggest(header, known)}")
        return place

    def has(self, *headers: str) -> bool:
        return any(self.find(header) is not None for header in headers)


def layout_of(
    header: list[Row], sample: list[Row], named: dict[str, str], margin: int = 0
) -> Layout:
    width = max(place + 1 for row in header for place, cell in enumerate(row) if cell)
    header = [(row + [""] * width)[:width] for row in header]
    stacks = [[row[place] for row in header if row[place]] for place in range(width)]
    layout = Layout([" ".join(stack[-1].split()) if stack else "" for stack in stacks], stacks)
    sample = [(row + [""] * width)[:width] for row in sample if sum(map(bool, row)) > 1]
    contents = [
        [row[at] for row in sample if not is_missing(row[at]) and not is_error(row[at])]
        for at in range(width)
    ]
    roles = _roles(layout, contents, named)
    numeric = []
    for place, role in enumerate(roles):
        if role is not None:
            layout.roles.setdefault(role, []).append(place)
        elif 2 * sum(map(is_number, contents[place])) < len(
            contents[place]
        ) or words.SEASON.fullmatch(words.plain(layout.headers[place])):
            layout.others.append(place)
            layout.headers[place] = layout.headers[place] or f"column {letters(margin + place)}"
        elif stacks[place]:
            numeric.append(place)
    for role in ("variant", "measure", "unit", "source"):
        layout.others += layout.roles.get(role, [])
    for role in layout.roles.keys() & {"age", "year", "sex", "measure"}:
        layout.roles[role].sort(key=lambda place: _as_a_code(role, contents[place]))
    layout.columns = _columns(layout, header, numeric, named)
    corner = " ".join(cell for stack in stacks[: min(numeric, default=0)] for cell in stack)
    dated = [column.text for column in layout.columns if column.period]
    layout.born_across = "birth_year" not in layout.roles and any(
        words.BIRTH_YEAR.search(words.plain(f"{corner} {text}")) for text in dated[:1]
    )
    return layout


def _as_a_code(role: str, cells: Row) -> tuple[bool, bool]:
    """Orders a label before its code."""
    is_spelt = role == "measure" or _fits(role, cells)
    is_code = all(re.fullmatch(r"[\dA-Z_]+", cell) for cell in cells)
    return not is_spelt, is_code and role in ("measure", "age")


def _roles(layout: Layout, contents: list[Row], named: dict[str, str]) -> list[str | None]:
    roles = [_headed(layout, place, cells) for place, cells in enumerate(contents)]
    for role, header in named.items():
        if role in LABEL_ROLES:
            rivals = ("age", "age_start", "age_end", "age_span") if role == "age" else (role,)
            roles = [None if known in rivals else known for known in roles]
            roles[layout.require(header)] = role
        elif (found := layout.find(header)) is not None:
            roles[found] = None
    for place, cells in enumerate(contents):
        guess = _by_content(cells, layout.headers[place]) if roles[place] is None else None
        if guess and guess not in roles and not (guess == "age" and "age_start" in roles):
            roles[place] = guess
    return roles


def _headed(layout: Layout, place: int, cells: Row) -> str | None:
    """The role that a column's header gives it, if its cells bear that out."""
    stack = layout.stacks[place]
    if "birth_year" in (role_of(" ".join(stack)), role_of(" ".join(stack[-2:]))) and _fits(
        "year", cells
    ):
        return "birth_year"
    roles = [role for role in map(role_of, stack[::-1]) if role]
    if not roles:
        return None
    if (
        place == 0
        and roles[0] in ("year", "birth_year", "sex", "country")
        and _by_content(cells, "?") == "age"
    ):
        return "age"  # the corner cell names what runs across
    alone = len(stack) == 1 and layout.headers.count(stack[0]) == 1
    if roles[0] == "birth_year" and len(stack) > 1 and period_of(stack[-1]):
        return None
    if alone or roles[0] not in LABEL_ROLES or roles[0] == "birth_year":
        return roles[0]
    # "Age" may stand above a column for each age, and "Years" below a life expectancy.
    if ages_of(stack[-1]) or period_of(stack[-1]) or words.sex_in(stack[-1]) is not None:
        return None
    if "country" in roles and (role_of(stack[-1]) or not any(map(is_number, cells))):
        return "country"
    fitting = next((role for role in roles if _fits(role, cells)), None)
    return fitting or (roles[0] if place == 0 else None)


def _fits(role: str, cells: Row) -> bool:
    parse = {"age": ages_of, "year": period_of, "sex": sex_of}.get(role, lambda cell: None)
    return bool(cells) and sum(parse(cell) is not None for cell in cells) >= 0.8 * len(cells)


def _by_content(cells: Row, header: str) -> str | None:
    """Bare numbers show their role only where no header says otherwise."""
    parts = [cell for cell in cells if ages_of(cell) != ALL_AGES]
    spelt = [cell for cell in parts if not is_number(cell)]
    if header and not spelt and not words.speaks_of_age(header):
        return None
    if _fits("year", parts) and (not header or _fits("year", spelt)):
        return "year"
    if _fits("sex", cells) and any(sex_of(cell) in (FEMALE, MALE) for cell in cells):
        return "sex"
    counted = any(map(is_age, map(ages_of, spelt)))
    headed = len(set(cells)) > 1 and words.speaks_of_age(header) if header else len(set(cells)) > 2
    ages = [cell for cell in cells if ages_of(cell) or sex_of(cell) is None]
    return "age" if _fits("age", ages) and (counted or headed) else None


def _columns(
    layout: Layout, header: list[Row], numeric: list[int], named: dict[str, str]
) -> list[Column]:
    spread = [_spread(header[: at + 1], layout) for at in range(len(header) - 1)] + header[-1:]
    tokens = {
        word for place in numeric for row in header for word in words.terms(row[place]).split()
    }
    # A lone m is a death rate unless there is an f or a w beside it.
    lettered = bool(tokens & {"m", "h"} and tokens & {"f", "w"})
    columns = [
        _column(place, [row[place] for row in spread if row[place]], layout, lettered)
        for place in numeric
    ]
    columns = _told_apart(_x_and_y(columns))
    layout.several = len({column.label for column in columns}) > 1
    return _as_named(columns, layout, named)


def _x_and_y(columns: list[Column]) -> list[Column]:
    """Continental actuaries write qx and lx for men, and qy and ly for women."""
    labels = {column.label for column in columns}
    # Without a twin in x, a y may stand for years.
    women = [
        (found := _IN_Y.search(column.label)) is not None
        and (found[0] in ("qy", "ly") or _IN_Y.sub(r"\1x", column.label) in labels)
        for column in columns
    ]
    if not any(women):
        return columns
    sexed = []
    for column, woman in zip(columns, women, strict=True):
        label = _IN_Y.sub(r"\1x", column.label) if woman else column.label
        if column.sex is None and re.search(r"\b[qlmpde]x\b", label):
            column = replace(column, sex=FEMALE if woman else MALE)
        sexed.append(replace(column, label=label))
    return sexed


def _told_apart(columns: list[Column]) -> list[Column]:
    """Keep lx and Lx as two series, although their labels are alike."""
    headers: dict[object, str] = {}
    return [
        column
        if not column.label
        or headers.setdefault((column.label, column.sex, column.period, column.ages), column.header)
        == column.header
        else replace(column, label=f"{column.label} again")
        for column in columns
    ]


def _as_named(columns: list[Column], layout: Layout, named: dict[str, str]) -> list[Column]:
    sexes = {role: named[role] for role in SEX_ROLES if role in named}
    if "sex" in layout.roles and not layout.has(*sexes.values()):
        layout.sex_codes = {squeezed(code): SEX_ROLES[role] for role, code in sexes.items()}
        sexes = {}
    picked = {role: named[role] for role in VALUE_ROLES if role in named and role not in SEX_ROLES}
    if "measure" in layout.roles:
        layout.indicators = {
            role: name for role, name in picked.items() if not _under(name, columns, layout)
        }
        picked = {role: name for role, name in picked.items() if role not in layout.indicators}
    if not (sexes or picked):
        # Beside the column of values, other numbers are codes or bounds.
        values = [column for column in columns if not column.label]
        return values if values and "measure" in layout.roles else columns
    chosen = []
    for role, wanted in (sexes or picked).items():
        for column in _named(wanted, columns, layout):
            label = role if role in ("deaths", "population") else column.label
            sex = SEX_ROLES.get(role, column.sex)
            chosen.append(replace(column, label="" if sexes else label, sex=sex, named=True))
    # Naming one of deaths and population leaves the other to be recognised.
    rest = [] if sexes or "value" in picked else columns
    return chosen + [
        column for column in rest if column.place not in {item.place for item in chosen}
    ]


def _under(wanted: str, columns: list[Column], layout: Layout) -> list[Column]:
    """The columns under a header, or those of a series such as `earnings` in `earnings_male`."""
    return (
        [column for column in columns if column.header == wanted]
        or [column for column in columns if squeezed(column.header) == squeezed(wanted)]
        or [column for column in columns if squeezed(column.label) == squeezed(words.terms(wanted))]
        or [column for column in columns if column.place == layout.find(wanted)]
    )


def _named(wanted: str, columns: list[Column], layout: Layout) -> list[Column]:
    if not (found := _under(wanted, columns, layout)):
        layout.require(wanted)
        headers = [column.header for column in columns] or ["HEADER"]
        raise LayoutError(
            f"The column '{wanted}' does not hold numbers; these do: {listed(headers)}. "
            f"To read one, {keyed_option('columns', 'value', headers[0])}."
        )
    return found


def _spread(rows: list[Row], layout: Layout) -> Row:
    """The last of `rows`. A merged cell's text is in its first column only, and ends where one above begins."""
    labels = {place for places in layout.roles.values() for place in places}
    spread, last = [], ""
    for place, cell in enumerate(rows[-1]):
        if not cell and place not in labels and any(row[place] for row in rows):
            last = ""
        if cell:
            last = cell if place not in labels or words.sex_in(cell) is not None else ""
        spread.append(last)
    return spread


def _column(place: int, stack: Sequence[str], layout: Layout, lettered: bool) -> Column:
    by_age = not layout.roles.keys() & {"age", "age_start"}
    sex, period, ages, total, rest = None, None, None, False, []
    for cell in map(words.without_marks, stack):
        if found := period_of(cell):
            period = found
            continue
        if by_age and (group := ages_of(cell)) and group != ALL_AGES:
            ages = group
            continue
        text, said = _without_sex(words.terms(_unbroken(cell)), lettered)
        text = words.BIRTH_YEAR.sub("", text) if "year" not in layout.roles else text
        sex = sex if said is None else said
        if "year" not in layout.roles and len(years := YEAR_ALONE.findall(text)) == 1:
            period, text = Period(int(years[0]), 1, words.date_in(cell)), text.replace(years[0], "")
        elif (
            by_age
            and said is not None
            and (group := ages_of(text + "+" * cell.endswith("+")))
            and group != ALL_AGES
        ):
            ages, text = group, ""
        total = total or bool(words.TOTAL.search(text))
        rest.append(words.WORDS["filler"].sub("", words.TOTAL.sub("", text)))
    if total and sex is None and "sex" not in layout.roles:
        sex = BOTH
    if (
        len(stack) > 2
        and rest
        and words.SYMBOL_ALONE.fullmatch(rest[-1])
        and words.measure_in(" ".join(rest[:-1]))
    ):
        rest = rest[-1:]  # the words above only spell the symbol out
    label = " ".join(" ".join(rest).split())
    return Column(place, layout.headers[place], label, " ".join(stack), sex, period, ages)


def _unbroken(cell: str) -> str:
    """A narrow column breaks its words with hyphens."""
    whole = re.sub(r"(?<=\w)[-\u00ad]\s*(?=[a-zäöü])", "", cell)
    return whole if words.measure_in(whole) and not words.measure_in(cell) else cell


def _without_sex(text: str, lettered: bool) -> tuple[str, int | None]:
    if words.BOTH_SEXES.search(text):
        return words.SEX_WORDS[BOTH].sub("", words.BOTH_SEXES.sub("", text)), BOTH
    if (sex := words.sex_in(text)) is not None:
        return words.SEX_WORDS[sex].sub("", text), sex
    parts = text.split()
    letters = [part for part in parts if part in words.SEX_LETTERS]
    if lettered and len(letters) == 1:
        return " ".join(part for part in parts if part != letters[0]), words.SEX_LETTERS[letters[0]]
    return text, None
