"""Scenarios that share a world, its tables or their books end as each would alone."""

import numpy as np
import pytest

import pensionlab
from pensionlab.engine.prepared import prepare
from pensionlab.engine.runs import run_together
from pensionlab.engine.stepping import rights_key
from pensionlab.engine.world import world_key
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import enact

LEAST = {"pillars.state.benefits.least": {"rule": "minimum", "level": 0.3}}
WIDOWS = {"pillars.state.benefits.widows": {"rule": "survivor", "share": 0.5}}
REFORMS = [
    {"alpha": 0.5},
    {"alpha": 1},
    {"alpha": 0.5, "design": "accounts", "funded_share": 0.4},
    {"alpha": 1, "design": "accounts", "funded_share": 0.4},
    {"design": "funded"},
    {"cut_new_pensions": 0.1},
]


def laws(system, keys, reforms):
    base = {"end": 2045, **keys}
    baseline = Baseline(pensionlab.load(system, base))
    return [
        enact(pensionlab.load(system, base | {"reform": each}), baseline).law for each in reforms
    ]


@pytest.mark.parametrize("keys", [{}, {"labour.pay_spread": 0.5, **LEAST, **WIDOWS}])
def test_stepping_together_changes_no_bit(keys):
    every = laws("reference", keys, REFORMS)
    assert len(set(map(world_key, every))) == 1
    assert len(set(map(rights_key, every))) == len(every) - 2
    shocks = {"wages": np.random.default_rng(0).normal(0, 0.02, (111, 3))}

    def run(models):
        return run_together(models, models[0].world.years(shocks), lives=True)

    first = prepare(every[0])
    together = run([prepare(law, first) for law in every])
    for law, outcome in zip(every, together, strict=True):
        (alone,) = run([prepare(law)])
        for name, own in outcome.pillars.items():
            np.testing.assert_equal(dict(own), dict(alone.pillars[name]))
        np.testing.assert_equal(outcome.lives.benefits, alone.lives.benefits)
        np.testing.assert_equal(outcome.lives.contributions, alone.lives.contributions)


def test_what_moves_people_or_prices_makes_another_world():
    reforms = [{"raise_rate": 0.01}, {"raise_age": 1}, {"raise_age": 1, "from": 2030}]
    reforms += [{"change": {"economy.wage_growth": 0.02}}, {"change": {"population.fertility": 2}}]
    assert len(set(map(world_key, laws("reference", {}, reforms)))) == len(reforms)


def test_netted_lives_are_the_pillars_benefits_less_contributions():
    model = prepare(*laws("reference", {}, REFORMS[2:3]))
    whole, netted = (
        run_together([model], model.world.years(), lives=True, netted=netted)[0].lives
        for netted in (False, True)
    )
    flows = whole.net_flows(None, slice(None))
    np.testing.assert_allclose(netted.net_flows(None, slice(None)), flows, atol=1e-12 * flows.max())
    np.testing.assert_allclose(netted.mean_income, whole.mean_income, rtol=1e-12)
