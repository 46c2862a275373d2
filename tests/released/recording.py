"""Record what the installed pensionlab offers and computes, as the pins of its release.

`tools/pin_release.py` runs this file with a release's own code, and the tests call the same
functions with today's. So it uses nothing but the public interface and the two applications.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import math
import shlex
import shutil
import sys
import tempfile
import tomllib
from collections import Counter
from importlib import import_module
from pathlib import Path

import typer
from fastapi.testclient import TestClient

import pensionlab
from pensionlab.cli import app, main
from pensionlab.web.routes import create_app

HERE = Path(__file__).parent
ROWS_KEPT = 7
_COUNTERS = ("year", "birth_year", "age")
_LONGEST_LABEL = 60  # longer text is prose, which may be reworded


def _arguments(function):
    return [
        [item.name, item.kind.name, None if item.default is item.empty else _shown(item.default)]
        for item in inspect.signature(function).parameters.values()
    ]


def _shown(default):
    plain = isinstance(default, str | int | float | tuple | None)
    return repr(default) if plain else type(default).__name__


def _members(name, thing):
    """Each public name with its arguments, or with None where it takes none."""
    if inspect.ismodule(thing):
        yield name, None
        for member in thing.__all__:
            if not hasattr(thing, member):
                import_module(f"{thing.__name__}.{member}")
            yield from _members(f"{name}.{member}", getattr(thing, member))
    elif inspect.isclass(thing):
        keys = getattr(thing, "model_fields", ())  # a scenario's, which only `load` fills
        yield name, None if keys or issubclass(thing, Exception) else _arguments(thing)
        ours = [base for base in thing.__mro__ if base.__module__.startswith("pensionlab")]
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        members = {
            *keys,
            *(key for base in ours for key in vars(base)),
            *(item.name for item in fields),
        }
        for member in sorted(key for key in members if not key.startswith(("_", "model_"))):
            found = getattr(thing, member, None)
            yield f"{name}.{member}", _arguments(found) if inspect.isroutine(found) else None
    else:
        yield name, _arguments(thing) if callable(thing) else None


def _flags(command):
    places = [item for item in command.params if item.param_type_name == "argument"]
    return {
        "arguments": [[item.nargs, item.required] for item in places],
        "flags": {
            flag: [item.nargs, item.required, str(item.default)]
            for item in command.params
            if item not in places
            for flag in (*item.opts, *item.secondary_opts)
        },
    }


def _explorer():
    return TestClient(create_app(["testserver"]))


def interface():
    """Names and arguments, commands and flags, and routes."""
    root = typer.main.get_command(app)
    return {
        "names": dict(_members("pensionlab", pensionlab)),
        "commands": {name: _flags(each) for name, each in {"": root, **root.commands}.items()},
        "routes": sorted(
            f"{method} {route.path}" for route in _explorer().app.routes for method in route.methods
        ),
    }


def _printed(*words):
    out, before = io.StringIO(), sys.argv
    sys.argv = ["pensionlab", *words]
    try:
        with contextlib.redirect_stdout(out):
            main()
    except SystemExit as stop:
        if stop.code:
            raise RuntimeError(f"pensionlab {shlex.join(words)} ended with {stop.code}") from None
    finally:
        sys.argv = before
    return out.getvalue()


def _projection_of(text):
    Path("written.toml").write_text(text, encoding="utf-8")
    return json.loads(_printed("run", "written.toml", "--format", "json"))


def _from_explorer(state):
    """The sliders, the search for balance, and the projection of the scenario that it saves."""
    client = _explorer()
    view, gap, saved = (
        client.post(f"/api/{route}", json=state, headers={"Origin": "http://testserver"})
        for route in ("view", "gap", "download/toml")
    )
    for answer in (view, gap, saved):
        assert answer.is_success, answer.text
    return _projection_of(saved.text) | {
        "view": dict.fromkeys(view.json()) | {"levers": view.json()["levers"]},
        "gap": gap.json()["values"],
    }


def _from_first_page(bill):
    """The gauge, and the score of the reform that it saves."""
    client = _explorer()
    quick, saved = (
        client.post(f"/api/reform/{route}", json=bill) for route in ("quick", "download/toml")
    )
    Path("written.toml").write_text(saved.text, encoding="utf-8")
    return json.loads(_printed("reform", "written.toml", "--format", "json")) | {
        "view": {"controls": dict.fromkeys(quick.json()["controls"], True)},
        "closed": quick.json()["top"]["gauge"]["share"],
    }


def _shape(answer):
    """Its keys, without the prose and the charts that they hold."""
    if not isinstance(answer, dict):
        return type(answer).__name__
    return {key: _shape(value) for key, value in answer.items()}


def _from_every_route(bill):
    """What each route answers with, and the size at which Solve closes the gap."""
    client = _explorer()
    sent = {f"reform/{route}": bill for route in ("quick", "whole", "person", "solve/raise_age")}
    sent |= {"view": {}, "gap": {}}
    answers = {
        route: json.loads(client.post(f"/api/{route}", json=body).text.splitlines()[-1])
        for route, body in sent.items()
    }
    text = b'extends = "usa"\n[reform]\nraise_age = 2\n'
    loaded = client.post("/api/reform/load", content=text).json()
    answers["load"] = dict.fromkeys(client.post("/api/load", content=text).json(), "")
    files = {
        f"{route}/{kind}": client.post(f"/api/{route}/{kind}", json=body).content[:2].decode()
        for route, body in (("download", {}), ("reform/download", bill))
        for kind in ("html", "xlsx")
    }
    solved = round(float(answers["reform/solve/raise_age"]["value"]), 1)
    return _shape(answers) | {"files": files, "loaded": loaded, "solved": solved}


def outcome(case):
    """The whole result of a command line, or of a state of the explorer, as plain data."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(HERE / "inputs", folder, dirs_exist_ok=True)
        if isinstance(case, dict) and "me" in case:
            found = _from_every_route(case)
        elif isinstance(case, dict):
            found = _from_first_page(case) if "system" in case else _from_explorer(case)
        elif case.startswith("new "):
            found = _projection_of(_printed(*shlex.split(case)))
        else:
            found = json.loads(_printed(*shlex.split(case), "--format", "json"))
    return {key: value for key, value in found.items() if key not in ("warnings", "provenance")}


def _is_table(value):
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def _is_number(value):
    return isinstance(value, int | float) and not isinstance(value, bool)


def _short(value):
    if isinstance(value, float):
        return float(f"{value:.11g}")
    if isinstance(value, list):
        return [_short(item) for item in value]
    return None if isinstance(value, str) and len(value) > _LONGEST_LABEL else value


def flat(data, prefix=""):
    """Each figure and table under its dotted name."""
    for key, value in data.items():
        if isinstance(value, dict) and value:
            yield from flat(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def named_rows(rows, labels):
    """Rows by their labels, so that a pin finds its row among any that were added since."""
    seen, named = Counter(), {}
    for row in rows:
        name = " | ".join(str(row.get(column)) for column in labels)
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} #{seen[name]}"] = row
    return named


def totals(rows, columns, among):
    """The size of each column, over the rows whose text is among that which was released."""
    kept = [row for row in rows if all(row.get(key) in known for key, known in among.items())]
    return [
        math.fsum(abs(row[column]) for row in kept if _is_number(row.get(column)))
        for column in columns
    ]


def _table_pin(rows):
    texts = [
        column
        for column in rows[0]
        if all(isinstance(row[column], str) and _short(row[column]) is not None for row in rows)
    ]
    labels = [column for column in rows[0] if column in texts or column in _COUNTERS]
    columns = [column for column in rows[0] if column not in labels]
    named = list(named_rows(rows, labels).items())
    places = sorted({round(step * (len(rows) - 1) / (ROWS_KEPT - 1)) for step in range(ROWS_KEPT)})
    pin = {
        "labels": labels,
        "columns": columns,
        "rows": {named[at][0]: _short([named[at][1][key] for key in columns]) for at in places},
    }
    if len(rows) > ROWS_KEPT:
        among = {column: sorted({row[column] for row in rows}) for column in texts}
        pin |= {"among": among, "totals": _short(totals(rows, columns, among))}
    return pin


def pinned(case):
    """Every figure, and of each table its columns, a few rows and each column's total."""
    found = dict(flat(outcome(case)))
    return {
        "case": case,
        "figures": {key: _short(value) for key, value in found.items() if not _is_table(value)},
        "tables": {key: _table_pin(value) for key, value in found.items() if _is_table(value)},
    }


def _as_text(value, depth, indent=""):
    """JSON with one row on each line."""
    if not (isinstance(value, dict) and value and depth):
        return json.dumps(value, separators=(",", ":"))
    lines = (
        f"{indent} {json.dumps(key)}: {_as_text(item, depth - 1, indent + ' ')}"
        for key, item in value.items()
    )
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def write_pins(folder, commit):
    """Cases are listed under the first release that can run them."""

    def number(version):
        return tuple(map(int, version.split(".")))

    listed = tomllib.loads((HERE / "cases.toml").read_text(encoding="utf-8"))
    files = {"interface": {"version": pensionlab.__version__, "commit": commit, **interface()}}
    for since, cases in listed.items():
        if number(since) <= number(pensionlab.__version__):
            files |= {name: pinned(case) for name, case in cases.items()}
    destination = folder / pensionlab.__version__
    destination.mkdir(exist_ok=True)
    for name, content in files.items():
        text = _as_text(content, 3 if name == "interface" else 4)
        (destination / f"{name}.json").write_text(text + "\n", encoding="utf-8")
    print(f"Pinned {len(files) - 1} cases of release {pensionlab.__version__}.")


if __name__ == "__main__":
    write_pins(HERE, sys.argv[1])
