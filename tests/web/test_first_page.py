"""The explorer's first page in a real browser, against a real server."""

import pytest
from playwright.sync_api import expect

import pensionlab


def settled(page, part="results"):
    expect(page.locator(f"#{part}")).to_have_attribute("aria-busy", "false")


def row(page, name, table="tables"):
    return page.locator(f"#{table} tr", has_text=name).locator(".number").all_inner_texts()


def test_a_reform_by_keyboard_from_the_first_screen_to_the_command_line(page, address, tmp_path):
    page.goto(address)
    expect(page.locator("#closed")).to_have_text("It closes 0% of the gap")
    page.get_by_label("Country").focus()
    for key in ("Tab", "Tab", "Tab", *["ArrowRight"] * 4):
        page.keyboard.press(key)
    expect(page.locator("#said")).to_contain_text("The legal ages rise by 1 year")
    page.get_by_role("button", name="Solve: Raise the contribution rate").press("Enter")
    expect(page.locator("#closed")).to_have_text("It closes the gap")
    page.get_by_role("spinbutton", name="Year of birth").fill("1985")
    page.keyboard.press("Tab")
    expect(page.locator("#my-tables")).to_contain_text("Retires at")
    settled(page, "later")
    expect(page.locator("#gains figure")).to_have_count(2)
    before, after = map(float, row(page, "Retires at", "my-tables"))
    assert after - before == pytest.approx(0.5, abs=0.11)  # people follow by half

    shown, link = row(page, "Spending in 2100"), page.url
    with page.expect_download() as download:
        page.get_by_role("button", name="Save reform").press("Enter")
    download.value.save_as(tmp_path / "reform.toml")
    rerun = pensionlab.reform(tmp_path / "reform.toml")
    assert [f"{each:.2%}" for each in rerun.summary.end_benefits_to_gdp] == shown[:2]
    gap = -rerun.summary.actuarial_balance[0]
    assert rerun.scores.actuarial_balance_change[0] == pytest.approx(gap, rel=1e-3)

    page.goto("about:blank")
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(link)
    expect(page.locator("#my-tables")).to_contain_text("Retires at")
    assert row(page, "Spending in 2100") == shown
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_role("button", name="Reset").click()
    expect(page.locator("#glance")).to_have_text("It closes 0% of the gap")
    page.locator("#file").set_input_files(tmp_path / "reform.toml")
    expect(page.locator("#glance")).to_have_text("It closes the gap")


def test_presets_refusals_and_risk(page, address):
    page.goto(f"{address}#system=germany&ceiling=none")
    expect(page.locator("#ceiling-error")).to_contain_text("has no ceiling")
    expect(page.locator("#funded_share")).to_be_hidden()
    page.get_by_label("Standard reforms").select_option("Private accounts")
    expect(page.locator("#ceiling-error")).to_be_hidden()
    page.get_by_label("The part that is funded").select_option("25%")
    page.get_by_label("New rights are earned in").select_option("")
    expect(page.locator("#said")).to_contain_text("as it stands")
    page.get_by_label("Show risk").check()
    expect(page.locator("#answers")).to_contain_text("250 paths")
    settled(page, "later")
    assert page.evaluate("document.querySelector('.plot').data.filter(t => t.fill).length") == 2
