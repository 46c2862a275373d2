"""Rows that head other rows, with a year, a sex, an age or the name of a section."""

from pensionlab.readers.cells.sheet import Row
from pensionlab.readers.labels import ALL_AGES, Ages, Period, ages_of, is_age, period_of, sex_of
from pensionlab.readers.request import BOTH, LayoutError
from pensionlab.readers.table.columns import Layout
from pensionlab.readers.table.numbers import is_number
from pensionlab.readers.vocabulary import sex_in


class Headings:
    """What the rows so far say of the next."""

    def __init__(self, layout: Layout, sample: list[Row]) -> None:
        self.period: Period | None = None
        self.sex: int | None = None
        self.ages: Ages | None = None
        self.section = ""
        self._roles = layout.roles
        self._section_is_a_sex = False
        lone = (ages_of("".join(row)) for row in sample if sum(map(bool, row)) == 1)
        has_ages = layout.roles.keys() & {"age", "age_start"} or any(c.ages for c in layout.columns)
        self._by_age = not has_ages and sum(map(is_age, lone)) > 1
        # In the column of ages, sexes either head blocks of ages or come under each age.
        place = layout.place("age")
        labels = [row[place] for row in sample if place is not None and place < len(row)]
        sexes = sum(sex_in(label) is not None for label in labels)
        self._sexes_within = sexes > 3 and sexes >= sum(map(bool, map(ages_of, labels)))
        self._last: Ages | None = None
        self._after_total = self._began_unsexed = self._ends_with_a_sex = False
        self._sexed_blocks = False

    def alone(self, text: str) -> None:
        """Take in a row that has one cell."""
        sex = sex_of(text)
        if self._by_age and (ages := ages_of(text)):
            self.ages = ages
        elif (period := period_of(text)) and "year" not in self._roles:
            self.period = period
        elif sex is not None and sex >= 0 and "sex" not in self._roles:
            self.sex = sex
            if len(text.split()) > 3 or (len(text.split()) > 2 and sex != BOTH):
                self.section, self._section_is_a_sex = text, True
            elif self._section_is_a_sex and sex != BOTH:
                self.section = ""
            self._section_is_a_sex &= sex != BOTH
        elif not period and not is_number(text) and sex_in(text) is None:
            self.section, self._section_is_a_sex = text, False

    def names_a_sex(self, text: str, ages: Ages | None) -> bool:
        """Take in the cell under "age" of a row of numbers. If True, `ages` has the row's own, if it has any."""
        if "sex" in self._roles:
            return False
        sex = None if ages or len(text) < 2 else sex_of(text)
        if sex is not None and sex >= 0:
            self.sex, self._last, self._ends_with_a_sex = sex, None, not self._sexes_within
            return True
        if self._sexes_within:
            self.ages, self.sex = ages, BOTH
        elif is_age(ages):
            starts_again = self._last is not None and ages.first < self._last.first
            if self._after_total and starts_again and self._sexed_blocks:
                self.sex = BOTH
            self._began_unsexed |= self.sex is None
            self._sexed_blocks |= self._ends_with_a_sex
            self._last, self._ends_with_a_sex = ages, False
        self._after_total = ages == ALL_AGES
        return False

    def doubt(self) -> LayoutError | None:
        if self._began_unsexed and self._sexed_blocks and self._ends_with_a_sex:
            return LayoutError(
                "Its rows for the sexes may be totals of the ages above them, or head the ages below."
            )
        return None
