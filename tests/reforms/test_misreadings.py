"""A reform as a newcomer first writes it: the result warns, and its lines give what was meant."""

import tomllib

import pytest
from support import restated, years_of

import pensionlab

RETIREMENT = "pillars.oasdi.benefits.retirement"


def meant(example, changes, understood):
    """The reform that the one warning spells out."""
    (warning,) = (
        text
        for text in pensionlab.project(pensionlab.load(example, changes)).warnings
        if "[reform]" in text
    )
    assert understood in warning
    return pensionlab.reform(
        {"extends": example, **tomllib.loads(warning[warning.index("[reform]") :])}
    )


@pytest.mark.parametrize(
    ("changes", "understood", "low", "high"),
    [
        ({"retirement.age": 67}, "legal age", 0.6, 1.3),
        (
            {"retirement.age": {2005: 63.7, 2022: 65.2, 2027: 65.2, 2039: 67.2}},
            "legal age",
            0.6,
            1.3,
        ),
        ({"retirement.link": "life_expectancy"}, "legal age", 0.3, 1),
        (
            {f"{RETIREMENT}.indexation": {2026: "prices", 2027: "-1%"}},
            "share of real wage growth",
            1.56,
            2.34,
        ),
        ({"population.mortality_scale": 1.1}, "replaced the scenario's own schedule", 0.38, 0.48),
    ],
)
def test_the_lines_improve_the_us_balance(changes, understood, low, high):
    assert low < 100 * meant("usa", changes, understood).scores.actuarial_balance_change[0] < high


def test_a_higher_guarantee_raises_spending_where_the_plain_number_rescaled_the_past():
    result = meant(
        "sweden",
        {"pillars.budget.benefits.guarantee.level": "7%"},
        "scale factor of 'budget' moves",
    )
    assert (100 * years_of(result).benefits_to_gdp[2030]).round(2).tolist() == [7.33, 7.52]


def test_a_new_pillar_starts_empty():
    pillar = {"contribution_rate": "4%", "benefits": {"account": {"rule": "account"}}}
    result = meant("reference", {"pillars.savings": pillar}, "Assets in 2025 are 87% of GDP")
    assert result.differences.reserve_to_gdp_change[:2].tolist() == pytest.approx([0, 0.04 * 0.4])


def test_a_floor_that_ends_in_2031_still_costs_in_2050():
    result = meant(
        "germany", {"pillars.public.financing.alpha": {2031: 0, 2032: 0.4}}, "costs nothing more"
    )
    spending = result.differences.set_index("year").benefits_to_gdp_change
    assert spending[2050] >= spending[2031] > 0.003


def test_the_laws_rate_is_not_the_anchor():
    result = meant("germany", {"pillars.public.contribution_rate": "20%"}, "anchor")
    assert result.differences.contribution_rate_change.iloc[-1] == pytest.approx(0.014)


def test_a_sweep_of_the_age_warns_too_and_one_of_the_lever_has_the_right_sign():
    assert (
        "raise_age" in pensionlab.sweep("usa", {"retirement.age": [66, 67]}, workers=1).warnings[-1]
    )
    swept = pensionlab.sweep("usa", {"reform.raise_age": [0, 1, 2]}, workers=1)
    assert swept.cells.actuarial_balance.is_monotonic_increasing
    assert not swept.warnings


def test_a_file_warns_in_every_result_until_it_says_that_it_restates(cli, tmp_path):
    bill = tmp_path / "bill.toml"
    bill.write_text('extends = "usa"\nretirement.age = 67\n', encoding="utf-8")
    for command in (["run"], ["compare", "usa"], ["careers"], ["reform", "--raise-rate", "1%"]):
        assert cli(*command, bill).err.count("raise_age = 1.8") == 1, command
    bill.write_text('extends = "usa"\nrestates = true\nretirement.age = 67\n', encoding="utf-8")
    assert "Warning" not in cli("run", bill).err


@pytest.mark.parametrize(
    ("example", "changes"),
    [
        ("usa", {"pillars.oasdi.contribution_rate": {2026: "12.91%", 2027: "15%"}}),
        (
            "usa",
            {
                "end": 2080,
                "economy.discount_rate": 0.03,
                "population.fertility": {2026: 1.6, 2040: 1.5},
            },
        ),
        ("usa", {"pillars.oasdi.spending_to_gdp": 0.055}),
        ("reference", {"population.country": "JPN", "retirement.age": 63}),
        ("reference", {"economy.fund_return": 0.02}),
        ("sweden", {"retirement.link": "none"}),
        ("funded-public", None),
    ],
)
def test_a_change_that_means_what_it_says_gets_no_warning(example, changes):
    assert not pensionlab.project(pensionlab.load(example, changes)).warnings


def test_an_idle_key_is_dropped_only_if_it_was_inherited():
    assert pensionlab.load("sweden", {"retirement.link": "none"}).retirement.link == "none"
    with pytest.raises(pensionlab.InputError, match="link_share: would be ignored"):
        pensionlab.load("sweden", {"retirement.link": "none", "retirement.link_share": 0.5})


INDIA = {
    "extends": "reference",
    "restates": True,
    "population": {"country": "IND"},
    "economy": {"payroll_to_gdp": 0.08},
    "labour": {"employment": 0.12, "coverage": 0.15},
}


def advised(base, changes, words):
    """The scenario that a warning's lines give, laid over the one without the change."""
    (warning,) = [
        w for w in pensionlab.project(pensionlab.load(base, changes)).warnings if words in w
    ]
    lines = tomllib.loads(warning.partition("\n")[2])
    return warning, restated(
        base, {key: value for key, value in lines.items() if key != "restates"}
    )


def test_more_employment_in_place_of_more_coverage():
    _, meant = advised(INDIA, {"labour.employment_scale": {2025: 1, 2045: 3}}, "labour.insured")
    before, after = years_of(INDIA).loc[2100], years_of(meant).loc[2100]
    assert after.gdp == pytest.approx(before.gdp)
    assert 2.8 < after.benefits_to_gdp / before.benefits_to_gdp < 3
    assert after.benefit_ratio == pytest.approx(before.benefit_ratio, abs=0.02)


def test_a_social_pension_lowers_the_average_and_nobodys_pension():
    social = {"pillars.social.benefits.basic": {"rule": "flat", "level": {2025: 0, 2026: 0.05}}}
    warning, same = advised(INDIA, social, "nobody loses")
    assert "in 'state' it stays at 39%" in warning
    assert years_of(same).benefit_ratio.to_numpy() == pytest.approx(years_of(INDIA).benefit_ratio)


def test_own_pensioners_who_are_too_few_for_the_contributors():
    own = {"pensioners": {65: 100_000, 80: 75_000, 95: 7000}, "average_pension": 18_000}
    keys = {"economy.average_wage": 40_000, "pillars.state.benefits.pension.inherited": own}
    _, mended = advised(restated("reference", keys), {}, "the inputs conflict")
    assert years_of(mended).benefit_ratio.between(0.3, 0.5).all()


@pytest.mark.parametrize(
    ("key", "points", "warned"),
    [
        ("pillars.state.benefits.pension.accrual", {1: 0.048, 10: 0.048, 11: 0.0144}, True),
        ("pillars.state.contribution_rate", {25: 0.07, 55: 0.18}, True),
        ("economy.wage_growth", {0: 0.03, 10: 0.01}, True),
        ("labour.earnings", {20: 0.6, 50: 1.2}, False),
        ("economy.wage_growth", {2025: 0.03, 2035: 0.01}, False),
    ],
)
def test_ages_or_service_in_the_place_of_years_are_warned_of(key, points, warned):
    said = " ".join(pensionlab.project(pensionlab.load("reference", {key: points})).warnings)
    assert (f"{key}: {min(points)} to {max(points)} were read as years of the" in said) == warned
