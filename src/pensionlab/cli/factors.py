"""The `factors` command."""

from typing import Any

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command


@result_command(options.PAPERS_PANEL)
def factors(**given: Any) -> "pensionlab.Result":
    """Find the adjustments that keep pay-as-you-go in balance as cohorts and lives change (Knell)."""
    return pensionlab.factors(**given)
