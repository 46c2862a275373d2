"""The `theorem` command."""

from typing import Any

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command


@result_command(options.PAPERS_PANEL)
def theorem(**given: Any) -> "pensionlab.Result":
    """Test Angrisani's conditions for a partly funded scheme to stay solvent.

    Rates are real and continuous. VALUE is a number, or a schedule such as '{2025 = 0.01, 2050 = -0.005}'.
    """
    return pensionlab.theorem(**given)
