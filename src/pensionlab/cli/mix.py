"""The `mix` command."""

from typing import Any

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command


@result_command(options.PAPERS_PANEL, panels={"mean_return": "Your own moments, over twenty years"})
def mix(**given: Any) -> "pensionlab.Result":
    """Find the best contribution rate and funded share when returns are risky (Knell)."""
    return pensionlab.mix(**given)
