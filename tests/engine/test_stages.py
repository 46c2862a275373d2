"""What is prepared is reused, computed late, and freed without the garbage collector."""

import gc
import pickle
import weakref

import pandas as pd
import pytest
from reforms.systems import own_file
from support import assert_close

import pensionlab
from pensionlab.engine import runs
from pensionlab.engine.stepping import Stepper
from pensionlab.reforms.enacting import projected
from pensionlab.studies.reform.bench import Bench

SHORT = {"end": 2040}


@pytest.fixture
def no_collector():
    gc.collect()
    gc.disable()
    yield
    gc.enable()


@pytest.mark.parametrize(
    "keys",
    [
        {"raise_age": 2},
        {"link_share": 0.5, "minimum_pension": 0.3, "ceiling": 2},
        {"design": "funded", "transition": "debt", "change": {"population.fertility": 2}},
        {"design": "mixed", "change": {"risk.stress.crash": 2035}},
    ],
)
def test_a_reforms_world_is_freed_with_its_result(keys, no_collector):
    bench = Bench(own_file(SHORT | {"labour.pay_spread": 0.5}))
    trial = bench.trial(keys)
    trial.path.summary()
    kept = [weakref.ref(each) for each in (trial.path.run, trial.path.prepared.succession)]
    if trial.path.prepared.world is not bench.path.prepared.world:
        kept.append(weakref.ref(trial.path.prepared.outlook))
    del trial
    assert [each() for each in kept] == [None] * len(kept)
    bench.result(keys, None).to_dict()
    baseline = weakref.ref(bench.path.prepared.outlook)
    del bench
    assert baseline() is None


def test_a_reform_borrows_what_it_leaves_alone():
    bench = Bench(pensionlab.load("USA-2026", SHORT))
    base, cut, later = (
        bench.path.prepared,
        *(
            bench.trial(keys).path.prepared
            for keys in ({"cut_new_pensions": 0.1}, {"raise_age": 9})
        ),
    )
    assert cut.world is base.world
    assert (
        cut.succession.pillars[0].books["retirement"].formula
        is base.pillars[0].books["retirement"].formula
    )
    assert later.world is not base.world
    assert (later.world.people, later.openings) == (base.world.people, base.openings)


def test_what_was_tried_before_changes_no_later_score():
    system, keys = pensionlab.load("SWE-2022", SHORT), {"raise_age": 1, "raise_rate": 0.01}
    used = Bench(system)
    for other in ({"raise_age": -3}, {"cut_new_pensions": 0.2}, {"design": "payg"}):
        used.trial(other).path.summary()
    assert used.trial(keys).path.summary() == Bench(system).trial(keys).path.summary()


def test_a_table_is_computed_when_it_is_first_read(monkeypatch):
    followed, lives = [], runs.CentralRun.lives
    monkeypatch.setattr(runs.CentralRun, "lives", lambda run: followed.append(run) or lives(run))
    result = pensionlab.reform("usa", raise_age=1, changes=SHORT)
    assert result.scores.actuarial_balance_change[0] > 0
    assert "gains" in result.table_names()
    assert len(result.differences) and not followed  # noqa: PT018
    assert result.gains is result.gains
    assert len(followed) == 2


def test_an_old_result_is_still_whole_after_its_file_has_changed(tmp_path):
    file = tmp_path / "people.csv"
    text = "age,female,male\n" + "".join(f"{age},{{0}},{{0}}\n" for age in range(101))
    file.write_text(text.format(1000))
    scenario = pensionlab.load("reference", SHORT | {"population.files.population": str(file)})
    read_at_once, read_late = pensionlab.project(scenario).years, pensionlab.project(scenario)
    file.write_text(text.format(5000))
    later = [pensionlab.project(scenario) for _ in range(3)]  # which displace its workings
    pd.testing.assert_frame_equal(read_late.years, read_at_once)
    assert_close(later[0].years.population[0] / read_at_once.population[0], 5, 0.01)


def test_a_result_is_plain_data_to_those_who_ask():
    result = pensionlab.reform("usa", raise_rate=0.01, changes=SHORT)
    again = pickle.loads(pickle.dumps(result))
    assert (type(result.tables), type(result.figures), type(result.warnings)) == (dict, dict, list)
    assert again.to_dict() == result.to_dict()


def test_a_run_that_is_interrupted_begins_again(monkeypatch):
    whole = projected(own_file(SHORT))[1].lives
    path, step = projected(own_file(SHORT))[1], Stepper.step

    def interrupted(stepper, year):
        step(stepper, year)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Stepper, "step", interrupted)
        with pytest.raises(KeyboardInterrupt):
            path.run.lives()
    assert_close(path.lives.benefits["state"], whole.benefits["state"], 0)
