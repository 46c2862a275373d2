"""Parameter declarations: each states its unit, range and meaning, once."""

from pensionlab.core.parameters.number import (
    NO_LIMIT,
    Number,
    age,
    amount,
    count,
    index,
    service,
    share,
    year,
)
from pensionlab.core.parameters.roles import Absent, Needs, Role
from pensionlab.core.parameters.schedule import (
    PRICES,
    WAGES,
    ByBirth,
    BySex,
    Index,
    Schedule,
    Varying,
    both_sexes,
    constant,
)
from pensionlab.core.parameters.table import Idle, KeyProblem, Table, UnknownKey, keys_in

__all__ = [
    "NO_LIMIT",
    "PRICES",
    "WAGES",
    "Absent",
    "ByBirth",
    "BySex",
    "Idle",
    "Index",
    "KeyProblem",
    "Needs",
    "Number",
    "Role",
    "Schedule",
    "Table",
    "UnknownKey",
    "Varying",
    "age",
    "amount",
    "both_sexes",
    "constant",
    "count",
    "index",
    "keys_in",
    "service",
    "share",
    "year",
]
