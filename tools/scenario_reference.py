"""Write the tables of docs/scenario.md, and docs/scenario.schema.json, from the models."""

import inspect
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

from pensionlab.benefits.awards import LifeCoefficient
from pensionlab.benefits.inherited import Inherited
from pensionlab.benefits.pay_scale import Slice
from pensionlab.core.parameters import Index, Table
from pensionlab.scenario.description import Key, keys_of
from pensionlab.scenario.files import DataFile
from pensionlab.scenario.model import Scenario
from pensionlab.scenario.pillar import Pillar
from pensionlab.scenario.rules import BENEFIT_RULES, FINANCING_RULES
from pensionlab.scenario.writing import toml_value

DOCS = Path(__file__).parents[1] / "docs"
MARK = "<!-- The rest is written by tools/scenario_reference.py. -->\n"


def _allowed(key: Key) -> str:
    if key.number is None:
        flag = "true, false" if isinstance(key.default, bool) else ""
        return ", ".join(f'`"{choice}"`' for choice in key.choices) or flag
    number = key.number
    span = "an index" if number.words else f"{number.low:g} to {number.most:g}"
    varies = [axis for axis in (number.over, number.by_sex and "sex") if axis]
    varies[0:1] = [f"{axis} or birth year" if number.by_birth else axis for axis in varies[:1]]
    return f"{span}; by {' and '.join(varies)}" if varies else span


def _default(key: Key) -> str:
    if key.required:
        return "required"
    shown = round(key.default, 4) if isinstance(key.default, float) else key.default
    return "" if shown is None else f"`{toml_value(shown)}`"


def _section(heading: str, table: type[Table], path: str | None = None) -> Iterator[str]:
    yield f"\n{heading}\n\n{inspect.cleandoc(table.__doc__ or '')}"
    if keys := list(keys_of(table)):
        yield "\n| Key | Meaning | Allowed | Default |\n|---|---|---|---|"
    for key in keys:
        unit = f" ({key.number.unit})" if key.number and not key.number.words else ""
        yield f"| `{key.name}` | {key.meaning}{unit} | {_allowed(key)} | {_default(key)} |"
    for name, field in table.model_fields.items() if path is not None else ():
        for kind in (field.annotation, *get_args(field.annotation)):
            is_table = inspect.isclass(kind) and issubclass(kind, Table)
            if (
                is_table
                and kind not in (Pillar, DataFile)
                and name != "financing"
                and not field.description
            ):
                yield from _section(f"## `[{path}{name}]`", kind, f"{path}{name}.")


def reference() -> str:
    lines = [
        *_section("## Top level", Scenario, ""),
        *_section("## `[pillars.NAME]`", Pillar, "pillars.NAME."),
    ]
    for title, rules in (("benefits.NAME", BENEFIT_RULES), ("financing", FINANCING_RULES)):
        lines.append(f"\n## `[pillars.NAME.{title}]`")
        for name, rule in rules.items():
            lines += _section(f'### `rule = "{name}"`', rule)
    lines += _section("## `[pillars.NAME.benefits.NAME.inherited]`", Inherited)
    lines += _section("## `[pillars.NAME.benefits.NAME.life_coefficient]`", LifeCoefficient)
    lines += _section("## One of `bands` or `slices`", Slice)
    lines += _section("## A data file", DataFile)
    return "\n".join(lines) + "\n"


def _as_written(part: Any) -> Any:
    """A default is shown as a file would hold it. No table requires a key, since `extends` may supply any."""
    if not isinstance(part, dict):
        return [_as_written(each) for each in part] if isinstance(part, list) else part
    if part.keys() == {"points", "values"}:
        return Index(tuple(part["points"]), tuple(part["values"])).written()
    return {
        key: _as_written(own)
        for key, own in part.items()
        if key != "required" or "title" not in part
    }


def files() -> dict[Path, str]:
    page = DOCS / "scenario.md"
    introduction = page.read_text(encoding="utf-8").partition(MARK)[0]
    schema = Scenario.model_json_schema()
    schema["properties"]["extends"] = {"type": "string", "description": "A file or an example"}
    schema["properties"]["restates"] = {
        "type": "boolean",
        "description": "The changes describe the system as it is, and are no reform",
    }
    files = {"description": "A file, a table that names one, or a list of them"}
    risk = schema["$defs"]["RiskSettings"]["properties"]
    risk |= {"mortality_history": files, "market_history": files}

    return {
        page: introduction + MARK + reference(),
        DOCS / "scenario.schema.json": json.dumps(_as_written(schema), separators=(",", ":"))
        + "\n",
    }


if __name__ == "__main__":
    for target, text in files().items():
        target.write_text(text, encoding="utf-8")
