"""What a key is for. Levers and checks act on roles, and so need not know any rule."""

from dataclasses import dataclass
from enum import Enum, auto


class Role(Enum):
    """Annotates a field. The role of a table is also that of every key in it."""

    LEGAL_AGE = auto()  # `raise_age` adds to it
    INDEX = auto()  # of pensions in payment; `indexation` replaces it
    LEVEL = auto()  # new pensions are in proportion to it; `cut_new_pensions` lowers it
    RATE = auto()  # a financing rule's own rate, or a limit on it; `raise_rate` adds to it
    GAP_SHARE = auto()  # the part of a gap that pensions bear; `alpha` sets it
    PAY_LIMIT = auto()  # says whose pay counts, and so goes along to a pillar that a design creates
    NATURE = auto()  # a change gives old rights another meaning, and so starts a new rule
    DATE = auto()  # when something happens, which a reform cannot put in the past
    FORWARD = auto()  # acts only from the start year on
    OBSERVED = auto()  # a fact of the start year
    SHARED = auto()  # the same for a baseline and its reform
    FOR_LIFE = auto()  # how people differ, for their whole lives


@dataclass(frozen=True)
class Absent:
    """Annotates a field: what leaving it out amounts to, so that a lever can move it from there."""

    value: object


class Needs:
    """Annotates a field: it has no part to play unless one of these keys is given too."""

    def __init__(self, *keys: str) -> None:
        self.keys = keys
