"""A reform's report opens with four answers, and sets each reform against the baseline."""

import re

import pytest

import pensionlab
from pensionlab.report.content import Chart, Series
from pensionlab.report.pages import page_of
from pensionlab.report.panels import labelled_figure, panels


@pytest.fixture(scope="module")
def later():
    return pensionlab.reform("USA", raise_age=2)


def headlines(result):
    return [answer.headline for answer in page_of(result).answers]


def test_the_answers_are_the_results_own_figures(later):
    before = later.summary.iloc[0]
    closed = later.scores.actuarial_balance_change[0] / -before.actuarial_balance
    losing = later.gains.query("cohort_gain <= -5e-4").birth_year.min()
    assert headlines(later) == [
        "As it stands, the reserve runs out in 2034",
        f"It closes {closed:.0%} of the gap",
        f"Those born from {losing} on",
        f"The baseline is {100 * abs(before.actuarial_balance + 0.0442):.1f} points from the official balance",
    ]


def test_a_gift_is_not_called_free_nor_a_rising_rate_plain_sailing():
    lasts, *_, sure = headlines(pensionlab.reform("reference", raise_age=1))
    assert lasts.endswith("with higher contributions")
    assert sure == "Not checked against official figures"
    _, changes, pays, _ = headlines(pensionlab.reform("usa", raise_rate="-1%"))
    assert re.match(r"It adds \d+% to the gap", changes)
    assert pays == "The reserve or the budget"


def test_they_fit_the_first_screen_and_print_on_a4(later, page, tmp_path):
    later.save(tmp_path / "r.html")
    page.goto((tmp_path / "r.html").as_uri())
    page.evaluate("drawCharts(document)")
    box = page.locator(".leading").bounding_box()
    assert box["y"] + box["height"] < 900
    assert (
        page.locator(".leading .annotation-text").all_text_contents() == ["Baseline", "Reform"] * 2
    )
    assert "The system follows the law of 2026." in page.inner_text("main")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})  # A4 within its margins
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
    size = re.search(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert [int(points) for points in size.groups()] == pytest.approx([595, 842], abs=1)


def chart(*ends):
    lines = [Series(f"<{end}>", [0, 1, 2], [1, 1, end]) for end in ends]
    return Chart("", "", "", lines, scenarios=True)


def test_many_scenarios_get_a_panel_each_with_the_baseline_on_one_scale():
    found = [each["figure"] for each in panels(chart(1, 2, 3, 9))]
    assert [[line["y"][-1] for line in each["data"]] for each in found] == [[1, 2], [1, 3], [1, 9]]
    (span,) = {tuple(each["layout"]["yaxis"]["range"]) for each in found}
    assert span[0] < 1 < 9 < span[1]
    assert not panels(chart(1, 2, 3))


def test_two_lines_are_labelled_on_their_outer_sides_as_text():
    labels = labelled_figure(chart(3, 0))["layout"]["annotations"]
    assert [(each["text"], each["yanchor"]) for each in labels] == [
        ("&lt;3&gt;", "bottom"),
        ("&lt;0&gt;", "top"),
    ]
