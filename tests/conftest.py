import os
import re
import shutil
import sys
from dataclasses import dataclass

import pytest
from hypothesis import settings

from pensionlab.cli import main
from pensionlab.demography.countries import list_countries
from pensionlab.scenario.rules import BENEFIT_RULES, FINANCING_RULES

# Tests already run on all cores, and the processes that they start inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("quick", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("quick")


@dataclass
class Finished:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["pensionlab", *map(str, arguments)])
        try:
            main()
            code = 0
        except SystemExit as stop:
            code = stop.code or 0
        return Finished(code, *capsys.readouterr())

    return run


@pytest.fixture(autouse=True)
def _only_our_own_rules():
    """A rule that one test registers is unknown to the next."""
    yield
    for rules in (BENEFIT_RULES, FINANCING_RULES):
        for name in rules.keys() - rules.own.keys():
            del rules[name]


@pytest.fixture(scope="session")
def browser():
    """The system's Chromium. Only outside CI may it be missing."""
    from playwright.sync_api import sync_playwright

    program = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if program is None and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    """Fails its test on a script error, a dialog, or any request that leaves this machine."""
    context, faults = browser.new_context(viewport={"width": 1400, "height": 900}), []
    page = context.new_page()
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    context.route(
        re.compile(r"^https?://(?!127\.0\.0\.1)"),
        lambda route: (faults.append(route.request.url), route.abort()),
    )
    yield page
    context.close()
    assert not faults


def pytest_addoption(parser):
    parser.addoption("--every-country", action="store_true", help="in place of every fifth")


def pytest_collection_modifyitems(config, items):
    """A test marked `countries(*always)` takes those and every fifth of the rest."""
    codes = [country.code for country in list_countries()]

    def wanted(item):
        mark = item.get_closest_marker("countries")
        return mark is None or item.callspec.params["country"] in (*mark.args, *codes[::5])

    if not config.getoption("--every-country"):
        config.hook.pytest_deselected(items=[item for item in items if not wanted(item)])
        items[:] = filter(wanted, items)
