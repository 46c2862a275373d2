"""A scenario's central path with the economy's response, where it asks for one."""

from pensionlab.engine.projection import Projection
from pensionlab.response.market import Economy

NOT_ON_PATHS = (
    "The economy responds on the central path only. Random paths take wages and returns as given."
)


def responding(given: Projection) -> tuple[Projection, list[str]]:
    """From the path at the stated prices, with what there is to warn of."""
    settings, before = given.scenario.response, given.prepared.before
    if settings is None:
        return given, []
    economy = Economy(Projection(before) if before else given, settings)
    assert economy.baseline is not None
    path = (economy.solved(given) if before else economy.baseline).path
    return path, [*_without(given, path), *economy.cautions]


def _without(given: Projection, path: Projection) -> list[str]:
    if path.outcome is given.outcome:  # no price has moved
        return []
    balance, spending = (
        given.figures()[key] for key in ("actuarial_balance", "end_benefits_to_gdp")
    )
    return [
        f"These figures include the economy's response. Without it the actuarial balance is {balance:.2%} "
        f"of payroll, and spending in {given.scenario.end} is {spending:.2%} of GDP."
    ]
