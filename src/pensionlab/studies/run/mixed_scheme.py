"""The least rate and the least reserve with which a mixed scheme meets Angrisani's condition (a)."""

from pensionlab.core.search import Search
from pensionlab.engine.prepared import prepare
from pensionlab.engine.projection import Projection
from pensionlab.measures.summary import angrisani_margin
from pensionlab.reforms.dating import numeric_key, pillar_key
from pensionlab.scenario.layers import revised


def smallest_that_hold(path: Projection, pillar: str) -> dict[str, float | None]:
    """The least constant rate from the start on, and the least reserve; None if none would do.

    Gamma and nu move with both, so each is found by running the scheme again.
    """

    scenario = path.scenario

    def smallest(name: str, guess: float, step: float) -> float | None:
        key = numeric_key(scenario, pillar_key(pillar, name))

        def margin(value: float) -> float:
            changed = revised(scenario, {key.key: key.set_from(value, scenario.start)})
            yearly = Projection(prepare(changed, path.prepared)).years[pillar]
            return angrisani_margin(yearly, scenario.pillars[pillar].admin_cost)

        search = Search(margin)
        best = search.run(key.at(scenario.start) or guess, key.number.low, key.number.high, step)
        return best if search(best) > -1e-9 else None

    return {
        "smallest_contribution_rate": smallest("contribution_rate", 0.2, 0.05),
        "smallest_reserve_to_gdp": smallest("reserve_to_gdp", 0.0, 0.5),
    }
