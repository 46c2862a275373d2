import numpy as np
import pytest
from support import assert_close

import pensionlab
from pensionlab.demography.countries import list_countries
from pensionlab.reforms.draft import Baseline
from pensionlab.reforms.enacting import projected
from pensionlab.reforms.reference import from_the_start, reference_scheme
from pensionlab.reforms.standard import STANDARD


@pytest.fixture(scope="module")
def germany():
    return pensionlab.compare("Germany")


# The oldest and youngest, the fastest to age, and those of most migration. All others take the designs in turn.
EXTREMES = ("KOR", "JPN", "CHN", "UKR", "NER", "TCD", "QAT", "ARE", "LBN", "ALB")


@pytest.mark.countries(*EXTREMES)
@pytest.mark.parametrize(("turn", "country"), list(enumerate(c.code for c in list_countries())))
def test_the_designs_run_on_every_country(turn, country):
    baseline, names = Baseline(reference_scheme(country)), list(STANDARD)[:6]
    for name in names if country in EXTREMES else [names[turn % len(names)]]:
        scenario = from_the_start(baseline, name, STANDARD[name])
        path = projected(scenario)[1]
        years, cohorts = path.years["total"], path.cohorts["total"]
        for column, low, high in (
            ("contribution_rate", 0, 1),
            ("benefit_ratio", 0.01, 1),
            ("benefits_to_gdp", 0, 0.45),
            ("liability_to_gdp", 0, 15),
            ("reserve_to_gdp", -5, 15),
            ("retirement_age", 60, 80),
        ):
            assert ((low < years[column]) & (years[column] < high)).all(), (scenario.name, column)
        assert path.figures()["depletion_year"] is None, scenario.name
        assert path.figures("state").get("condition_holds", True)
        assert (np.abs(cohorts["irr"]) < 0.2).all(), scenario.name


def test_every_design_inherits_the_same_scheme(germany):
    first = germany.years.query("year == 2025 and pillar == 'total'")
    assert_close(first.benefits, first.benefits.iloc[0])
    oldest = germany.cohorts.query("birth_year == 1915 and pillar == 'total'")
    assert_close(oldest.irr, oldest.irr.iloc[0])


def test_private_accounts_pay_twice_at_first_and_buy_the_same_pension(germany):
    years = germany.years.query("pillar == 'total'").set_index(["scenario", "year"])
    keep, private = years.loc["Keep the scheme"], years.loc["Private accounts"]
    assert private.contribution_rate[2025] > keep.contribution_rate[2025] + 0.1
    assert private.replacement_rate[2072] == pytest.approx(keep.replacement_rate[2072], rel=0.005)


def test_it_says_that_this_is_not_the_law(germany):
    assert "not that country's law" in germany.warnings[0]


def test_scenarios_with_one_name_are_kept_apart():
    result = pensionlab.compare("reference", pensionlab.load("reference", {"end": 2050}))
    assert list(result.summary.scenario) == ["Reference scheme (1)", "Reference scheme (2)"]
    assert "different years" in result.warnings[0]


def test_the_reference_schemes_structure_cannot_be_changed():
    with pytest.raises(pensionlab.InputError, match="compare your own files"):
        pensionlab.compare(
            "DEU", changes={"pillars.state.benefits.basic": {"rule": "flat", "level": 0.1}}
        )


def test_compare_prints_a_table_and_writes_a_report(cli, tmp_path):
    done = cli("compare", "DEU")
    assert done.code == 0
    assert "not that country's law" in done.out
    assert "Private accounts" in done.out
    assert "data-figure" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_designs_share_one_past_where_the_rate_is_stated():
    result = pensionlab.compare(
        "DEU", changes={"pillars.state.contribution_rate": 0.15, "end": 2030}
    )
    oldest = (
        result.cohorts.query("pillar == 'total' and birth_year == 1920").set_index("scenario").irr
    )
    assert oldest["Share the adjustment"] == pytest.approx(oldest["Keep the scheme"], abs=1e-5)
