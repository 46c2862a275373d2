"""The `run` command."""

from typing import Any

import pensionlab
from pensionlab.cli import options
from pensionlab.cli.app import result_command


@result_command(options.SYSTEM_PANEL)
def run(
    scenario: options.ScenarioArgument,
    changes: dict[str, Any] = options.CHANGES,
    sampling: dict[str, Any] = options.SAMPLING,
    progress: Any = None,
) -> "pensionlab.Result":
    """Project one scenario, on its central path and on random ones."""
    return pensionlab.project(pensionlab.load(scenario, changes), **sampling, progress=progress)
