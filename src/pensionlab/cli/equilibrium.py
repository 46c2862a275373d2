"""The `equilibrium` command."""

from typing import Any

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command


@result_command(
    options.PAPERS_PANEL,
    panels={"shock": "The shock", "asset": "The economy"},
    more="pensionlab.theory.equilibrium:Economy",
)
def equilibrium(**given: Any) -> "pensionlab.Result":
    """Ask whether funding escapes demography, when cohorts move prices, wages and returns."""
    return pensionlab.equilibrium(**given)
