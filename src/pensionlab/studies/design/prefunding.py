"""What it is worth to be able to reverse prefunding (Orszag and Orszag 2001)."""

from typing import Any

import pandas as pd

from pensionlab.measures.fans import with_errors
from pensionlab.measures.on_paths import marginal_loss
from pensionlab.measures.outcome import Series
from pensionlab.scenario.model import Scenario

STRATEGIES: dict[str, dict[str, Any]] = {
    "Pay-as-you-go": {"rule": "payg"},
    "Irreversible": {"rule": "flexible", "reversible": False},
    # Returns are noisy, so the option's worth depends on how hastily it is used.
    "Flexible, hasty": {"rule": "flexible"},
    "Flexible, patient": {"rule": "flexible", "memory_years": 40},
    "Flexible, reluctant": {"rule": "flexible", "memory_years": 40, "trigger": -0.01},
}


def option_value(
    reference: Scenario, judged: list[Series]
) -> tuple[pd.DataFrame, dict[str, float]]:
    """A closing reserve is credited with the loss that it would spare pay-as-you-go, at one price
    for all strategies, so that merely spending a fund does not pass for a gain."""
    price = marginal_loss(reference, judged[0]["mean_contribution_rate"])
    judged = [
        {**own, "net_loss_to_gdp": own["loss"] - price * own["reserve_left"]} for own in judged
    ]
    table = pd.DataFrame(
        {
            "strategy": name,
            "mean_contribution_rate": own["mean_contribution_rate"].mean(),
            "bad_case_peak_rate": with_errors(own["peak_contribution_rate"])["p95"],
            "end_reserve_to_gdp": with_errors(own["end_reserve_to_gdp"])["p50"],
            "net_loss_to_gdp": own["net_loss_to_gdp"].mean(),
            "reversal_chance": own["reversal_chance"].mean(),
        }
        for name, own in zip(STRATEGIES, judged, strict=True)
    )
    _, irreversible, *flexible = (own["net_loss_to_gdp"] for own in judged)
    # Whoever may reverse may also never do so.
    saved = irreversible - min(irreversible, *flexible, key=lambda loss: loss.mean())
    return table, {
        "option_value_to_gdp": saved.mean(),
        "option_value_error": with_errors(saved)["mean_error"],
    }
