"""Today's product against each release's own record of what it offered and computed."""

import contextlib
import json
import math
import re
import tomllib
from fnmatch import fnmatchcase
from importlib import import_module
from pathlib import Path

import pytest
from released import recording
from support import ROOT

import pensionlab
from pensionlab.cli.options import parse_number

HERE = Path(__file__).parent
INTERFACES = sorted(HERE.glob("*/interface.json"))
PINS = sorted(set(HERE.glob("*/*.json")) - set(INTERFACES))
CORRECTIONS = tomllib.loads((HERE / "corrections.toml").read_text(encoding="utf-8"))
# Rounding differs between processors, and a solver's last digits with it.
RELATIVE, ABSOLUTE = 1e-7, 1e-9
GONE = object()


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def label(path):
    return f"{path.parent.name}/{path.stem}"


def same(then, now, scale=1.0):
    if isinstance(then, float) and isinstance(now, int | float):
        return math.isclose(then, now, rel_tol=RELATIVE, abs_tol=ABSOLUTE * max(scale, 1))
    if isinstance(then, list) and isinstance(now, list):
        return len(then) == len(now) and all(map(same, then, now))
    return then == now or (then is None and isinstance(now, str))  # prose is not pinned


def table_differences(pin, rows):
    columns, found = pin["columns"], recording.named_rows(rows, pin["labels"])
    for name, values in pin["rows"].items():
        # A flow that nets to nothing is left with the rounding of the largest amount beside it.
        scale = 1e-5 * max((abs(x) for x in values if isinstance(x, float)), default=0)
        for column, then in zip(columns, values, strict=True):
            now = found.get(name, {}).get(column, GONE)
            if not same(then, now, scale):
                yield column, (name, then, now)
    if "totals" in pin:
        totals = recording.totals(rows, columns, pin["among"])
        scale = 1e-5 * max(pin["totals"], default=0)
        for column, then, now in zip(columns, pin["totals"], totals, strict=True):
            if not same(then, now, scale):
                yield column, ("total", then, now)


def differences(pin, result):
    """What was and what is, by the name of each figure or column that differs."""
    found = dict(recording.flat(result))
    changed = {
        name: ("figure", then, found.get(name, GONE))
        for name, then in pin["figures"].items()
        if not same(then, found.get(name, GONE))
    }
    for table, rows in pin["tables"].items():
        for column, difference in table_differences(rows, found.get(table, [])):
            changed.setdefault(f"{table}/{column}", difference)
    return changed


@pytest.mark.parametrize("name", sorted({path.name for path in PINS}))
def test_a_released_figure_changes_only_by_a_named_correction(name):
    """A case is run once for all the releases that pinned it."""
    outcomes = {}
    for path in (path for path in PINS if path.name == name):
        pin = read(path)
        if (case := json.dumps(pin["case"])) not in outcomes:
            outcomes[case] = recording.outcome(pin["case"])
        check_explained(path, differences(pin, outcomes[case]))


def check_explained(path, changed):
    patterns = [
        pattern.partition("/")
        for correction in CORRECTIONS.values()
        for pattern in correction.get(path.parent.name, ())
    ]
    allowed = [figure for case, _, figure in patterns if fnmatchcase(path.stem, case)]
    unexplained = {
        name: difference
        for name, difference in changed.items()
        if difference[2] is GONE or not any(fnmatchcase(name, each) for each in allowed)
    }
    listed = "\n".join(f"{name}: {found}" for name, found in unexplained.items())
    assert not unexplained, f"{label(path)}\n{listed}"
    idle = [each for each in allowed if not any(fnmatchcase(name, each) for name in changed)]
    assert not idle, "These corrections excuse figures that have not changed."


def test_the_comparison_notices_a_changed_figure_cell_or_column():
    pin = read(HERE / "0.1.0/run-reference.json")
    result = recording.outcome(pin["case"])
    before = set(differences(pin, result))
    result["summary"]["peak_contribution_rate"] *= 1 + 1e-6
    result["years"][5]["payroll"] *= 1.001  # a row that only the total sees
    for row in result["pyramid"]:
        del row["male"]
    expected = {"summary.peak_contribution_rate", "years/payroll", "pyramid/male"}
    assert set(differences(pin, result)) - before == expected


def test_each_correction_is_listed_once_for_people_who_upgrade():
    page = (ROOT / "docs/upgrading.md").read_text(encoding="utf-8")
    section = page.partition("## Corrected results")[2].partition("\n## ")[0]
    assert sorted(re.findall(r"^### (.+)", section, re.MULTILINE)) == sorted(CORRECTIONS)


def still_takes(then, now):
    """Whether every call that was valid binds to the same parameters, with the same defaults."""
    if then is None:
        return True
    placed = [item for item in then if "POSITIONAL" in item[1]]
    named = {name: default for name, kind, default in now if "POSITIONAL_ONLY" not in kind}
    old_names = {name for name, _, _ in then}
    return (
        [item[:2] for item in now[: len(placed)]] == [item[:2] for item in placed]
        and all(name in named and default in (None, named[name]) for name, _, default in then)
        and all(name in old_names or default or "VAR" in kind for name, kind, default in now)
    )


@pytest.mark.parametrize("path", INTERFACES, ids=label)
def test_no_released_name_argument_flag_or_route_has_gone(path):
    then, now = read(path), json.loads(json.dumps(recording.interface()))
    assert not set(then["routes"]) - set(now["routes"])
    assert not set(then["names"]) - set(now["names"])
    assert not [
        name for name, old in then["names"].items() if not still_takes(old, now["names"][name])
    ]
    for name, old in then["commands"].items():
        new = now["commands"][name]
        for flag, terms in old["flags"].items():
            assert meant(*new["flags"][flag]) == meant(*terms), (name, flag)
        assert not [flag for flag in new["flags"].keys() - old["flags"] if new["flags"][flag][1]]
        assert new["arguments"][: len(old["arguments"])] == old["arguments"], name
        assert not any(required for _, required in new["arguments"][len(old["arguments"]) :])


def meant(count, required, default):
    """A default of 20% is the same as one of 0.2."""
    with contextlib.suppress(ValueError):
        default = parse_number(default)
    return count, required, default


def test_a_changed_signature_is_noticed():
    either, keyword = "POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY"
    first, second = ["a", either, None], ["b", keyword, "0"]
    assert still_takes([first, second], [first, ["c", keyword, "1"], second])
    for broken in (
        [first],
        [["c", either, "1"], first, second],
        [first, ["b", keyword, "1"]],
        [first, second, ["c", keyword, None]],
    ):
        assert not still_takes([first, second], broken)


@pytest.mark.parametrize("path", INTERFACES, ids=label)
def test_every_released_command_and_example_is_pinned(path):
    pins = [read(each) for each in PINS if each.parent == path.parent]
    lines = [pin["case"].split() for pin in pins if isinstance(pin["case"], str)]
    assert set(read(path)["commands"]) - {words[0] for words in lines} == {"", "serve"}
    examples = set(read(path.with_name("examples.json"))["tables"]["examples"]["among"]["name"])
    assert examples <= set(pensionlab.examples().examples["name"])
    assert examples <= {words[1] for words in lines if words[0] == "run" and len(words) == 2}
    assert examples <= {words[1] for words in lines if words[0] == "run" and "--paths" in words}


@pytest.mark.parametrize(
    "name",
    [
        "pensionlab._parameters.share",
        "pensionlab._world.Year",
        "pensionlab.financing.base.FinancingRule",
        "pensionlab.financing.base.PillarView",
        "pensionlab.financing.base.Settlement",
        "pensionlab.theory.equilibrium.solve_path",
    ],
)
def test_an_import_that_released_docs_showed_still_works(name):
    module, _, member = name.rpartition(".")
    assert callable(getattr(import_module(module), member))
