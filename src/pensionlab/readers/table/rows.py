"""A table's rows, read in one pass that keeps only the country and the years asked for."""

import math
import re
from collections.abc import Iterator
from operator import itemgetter
from typing import NoReturn

from pensionlab.errors import InputError
from pensionlab.readers.cells.sheet import Lines, Row, is_error, keyed_option, listed
from pensionlab.readers.labels import (
    ALL_AGES,
    UNKNOWN_SEX,
    Ages,
    Period,
    ages_among,
    ages_of,
    period_of,
    sex_of,
)
from pensionlab.readers.request import LayoutError, Request
from pensionlab.readers.table.headings import Headings
from pensionlab.readers.table.model import Record, Table, Tags
from pensionlab.readers.table.named import not_a_label
from pensionlab.readers.table.numbers import are_blank, is_missing, is_number
from pensionlab.readers.vocabulary import TOTAL, plain, role_of, sex_in, squeezed


class Scan:
    def __init__(self, table: Table, request: Request) -> None:
        self.table, self.layout, self.years = table, table.layout, request.years
        layout = table.layout
        self.width = len(layout.headers)
        self.numeric = {column.place for column in layout.columns}
        self.first_number = min(self.numeric, default=self.width)
        self.above: Row = [""] * self.width
        self.headings = Headings(layout, table.sample)
        self.apart = False  # a gap or a heading has come since the last row of numbers
        age = layout.place("age")
        self.ages_of = ages_among(
            row[age] for row in table.sample if age is not None and age < len(row)
        )
        self.tags: dict[Tags, Tags] = {}
        self.skipped: dict[str, None] = {}

    def run(self, body: Lines) -> None:
        table = self.table
        for line, row in self._wanted(body):
            try:
                record = self._record(line, row)
            except InputError as error:
                table.refusal = table.refusal or LayoutError(f"{table.place(line)}: {error}")
                if not table.sheet.name:
                    table.check()
                continue
            if record is not None:
                table.keep(record)
        table.refusal = table.refusal or self.headings.doubt()
        if self.skipped:
            table.notes.append(
                f"Rows that name no age or year were left out: {listed(list(self.skipped), 4)}."
            )

    def _wanted(self, body: Lines) -> Iterator[tuple[int, Row]]:
        table, width = self.table, self.width
        places = self.layout.roles.get("country", [])
        country = itemgetter(*places, places[0]) if places else None
        unwanted = table.countries.unwanted
        for line, row in body:
            # Nearly every row of a large file stops here.
            if country and len(row) >= width and country(row) in unwanted:
                self.above = row
                continue
            if not self._complete(row) or not table.conditions.hold(row, self.headings.section):
                continue
            if country is None or self._is_of_country(row, country(row)):
                yield line, row

    def _is_of_country(self, row: Row, cells: tuple[str, ...]) -> bool:
        countries = self.table.countries
        if cells in countries.kept:
            return True
        # A footnote, a total or a repeated header names no country.
        age = self.layout.place("age")
        counted = self._has_numbers(row) or (age is not None and self._is_spoilt(row, age))
        is_total = countries.kept and squeezed(cells[0]) == "total"
        if not counted or is_total or self._is_header(row):
            return False
        return countries.admit(cells, self.table.records)

    def _is_spoilt(self, row: Row, age: int) -> bool:
        return bool(ages_of(row[age])) and not all(is_missing(row[at]) for at in self.numeric)

    def _complete(self, row: Row) -> bool:
        """Fill in the labels that a row shares with the one above. False if it is not of the table."""
        filled = [place for place, cell in enumerate(row) if cell.strip()]
        self.apart = self.apart or len(filled) < 2
        if not filled:
            return False
        if len(filled) < self.width and not row[filled[-1]].isdecimal():
            self.table.remarks.append(" ".join(row)[:300])
        row += [""] * (self.width - len(row))
        if len(filled) == 1 and filled[0] <= self.first_number and self._heads_rows(row, filled[0]):
            return False
        if filled[0] < self.first_number:
            row[: filled[0]] = self.above[: filled[0]]
        self.above = row
        return True

    def _heads_rows(self, row: Row, place: int) -> bool:
        text, roles = row[place].strip(), self.layout.roles
        if any(place in roles.get(role, ()) for role in ("year", "sex", "country")):
            self.above = [*self.above[:place], text, *self.above[place + 1 :]]
        is_title = len(text.split()) > 3 and ages_of(text) == ALL_AGES
        if place in roles.get("age", ()) and ages_of(text) and not is_title:
            return place == 0 or not is_number(text)
        self.headings.alone(text)
        return not (place in self.numeric and is_number(text))

    def _has_numbers(self, row: Row) -> bool:
        return any(is_number(row[place]) for place in self.numeric)

    def _is_header(self, row: Row) -> bool:
        return all(" ".join(row[at].split()) == self.layout.headers[at] for at in self.numeric)

    def _record(self, line: int, row: Row) -> Record | None:
        if self._is_header(row):
            return None
        if self._has_numbers(row):
            self.apart = False
        else:
            self._check_no_new_header(row)
            if self._is_footnote(row) or are_blank(row[place] for place in self.numeric):
                return None
        try:
            ages = self._ages(row)
            period = self._period(row)
        except _NotData:
            return None
        if any(is_number(cell) for cell in row[self.width :]):
            raise InputError(
                "it has more numbers than there are headers. Put quotes around numbers with commas."
            )
        if not self.table.wants(period, self.years):
            return None
        tags = tuple((self.layout.headers[at], row[at].strip()) for at in self.layout.others)
        tags += (("section", self.headings.section),) if self.headings.section else ()
        return Record(line, period, ages, self._sex(row), self.tags.setdefault(tags, tags), row)

    def _is_footnote(self, row: Row) -> bool:
        """Its number may look like an age, but a sentence follows."""
        cells = [cell for cell in row if cell.strip()]
        words = len(re.findall(r"[^\W\d]{2,}", cells[1])) if len(cells) > 1 else 0
        return words >= (1 if self.apart and self.table.records and len(cells) == 2 else 5)

    def _check_no_new_header(self, row: Row) -> None:
        place = self.layout.place("age")
        sexes = {sex_in(row[at]) for at in self.numeric} - {None}
        is_headed = sexes or all(row[at] for at in self.numeric)
        if is_headed and place is not None and role_of(row[place]) == "age":
            raise InputError(
                "a second table starts, with other headers. Give it its own file or sheet."
            )

    def _period(self, row: Row) -> Period | None:
        place = self.layout.place("year")
        if place is None:
            return self.headings.period
        # The HMD gives a year of new borders twice; that year's deaths are of the later, 1959+.
        if re.fullmatch(r"\d{4}-", row[place].strip()):
            note = "Where the borders changed, the population after the change was kept."
            self.table.notes += [] if note in self.table.notes else [note]
            raise _NotData
        return period_of(row[place]) or self._refuse(row, place, "a year")

    def _ages(self, row: Row) -> Ages | None:
        start, end, span = map(self.layout.place, ("age_start", "age_end", "age_span"))
        label = self.layout.place("age")
        place = start if label is None or (start is not None and span is not None) else label
        if place is None:
            return self.headings.ages
        if row[place].strip() == "999":  # the US Census Bureau's code
            return ALL_AGES
        ages = self.ages_of(row[place])
        if self.headings.names_a_sex(row[place], ages) and (ages := self.headings.ages) is None:
            raise _NotData
        ages = ages or self._refuse(row, place, "an age")
        if ages.bare and span is not None and re.fullmatch(r"-?[1-9]\d{0,2}", row[span].strip()):
            return Ages(ages.first, math.inf if int(row[span]) < 0 else int(row[span]))
        if ages.bare and label is None and end is not None:
            last = row[end].strip()
            return ages_of(f"{ages.first}-{last}" if last.isdecimal() else f"{ages.first}+") or ages
        return ages

    def _refuse(self, row: Row, place: int, what: str) -> NoReturn:
        """A footnote or a summary is passed over, but never a label that might be an age or a year."""
        text = row[place].strip()
        if self._has_numbers(row):
            if is_error(text):
                raise InputError(f"{what} is the error {text}. Mend that cell's formula.")
            is_total = what == "a year" and TOTAL.search(plain(text))
            is_aside = re.match(r"\W*(source|note|stand|quelle|©)", text, re.I)
            if re.search(r"\d", text) and not is_total and not is_aside:
                raise InputError(not_a_label(text, what))
            labels = row[: self.first_number]
            if not text and place and any(labels) and ALL_AGES not in map(ages_of, labels):
                raise InputError(f"{what} is missing. Fill it in, or delete the row.")
            if len(self.skipped) < 20:
                self.skipped[f"'{text or 'blank'}'"] = None
        raise _NotData

    def _sex(self, row: Row) -> int | None:
        place = self.layout.place("sex")
        if place is None:
            return self.headings.sex
        sex = self.layout.sex_codes.get(squeezed(row[place]), sex_of(row[place]))
        if sex is None and len(self.layout.sex_codes) == 2 and row[place].strip():
            return UNKNOWN_SEX
        if sex is None:
            raise InputError(
                f"'{row[place].strip()[:40]}' is not a sex that we know. Write female or male, or name "
                f"the codes: {keyed_option('columns', 'male', 'CODE')}, and the same for female."
            )
        return sex


class _NotData(Exception):
    """The row is a total, a footnote or the like."""
