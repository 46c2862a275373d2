"""A system and a reform of it, as the explorer's page sends them and as a file holds them."""

import json
from functools import lru_cache
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

from pensionlab.core.parameters import NO_LIMIT
from pensionlab.core.spelling import suggest
from pensionlab.parallel.workers import Progress, Workers
from pensionlab.scenario.catalogue import bundled_file
from pensionlab.scenario.loading import load
from pensionlab.scenario.merging import parse_value
from pensionlab.scenario.problems import ScenarioError
from pensionlab.scenario.reform import Reform
from pensionlab.scenario.settings import ResponseSettings
from pensionlab.scenario.writing import as_toml, toml_value
from pensionlab.studies.careers.own_career import Person
from pensionlab.studies.reform.bench import Bench
from pensionlab.studies.run.paths import Sampling
from pensionlab.web.controls import MARGIN
from pensionlab.web.safety import MOST_PATHS, check_work, safely_loaded

FIRST_SYSTEM = "USA-2026"
_GAP_FROM = 30  # the age at which a person's years out of work begin
_PER_CENT = (
    "alpha",
    "funded_share",
    "link_share",
    "raise_rate",
    "cut_new_pensions",
    "minimum_pension",
)
_KEYS = [MARGIN, *(key for key in Reform.known_keys() if key != "change")]


class Me(BaseModel):
    model_config = ConfigDict(extra="forbid")

    born: int = Field(ge=1800, le=3000)
    pay: FiniteFloat = Field(1, gt=0, le=100)
    sex: Literal["both", "female", "male"] = "both"
    start: FiniteFloat | None = None
    out: FiniteFloat = Field(0, ge=0, le=40)  # years out of work
    age: FiniteFloat | None = None

    def person(self) -> Person:
        first = max(_GAP_FROM, self.start or 0)
        gaps = ((first, first + self.out),) if self.out else ()
        return Person(self.born, self.pay, self.sex, self.start, gaps, self.age)


class Bill(BaseModel):
    """`scenario`, a loaded file, takes the place of `system`. Levers are text, as on the command line."""

    model_config = ConfigDict(extra="forbid")

    system: str = Field(FIRST_SYSTEM, max_length=100)
    scenario: dict[str, Any] | None = None
    levers: dict[str, Annotated[str, Field(max_length=2000)]] = Field({}, max_length=30)
    paths: int | None = Field(None, ge=1, le=MOST_PATHS)
    response: bool = False
    me: Me | None = None

    @property
    def bench(self) -> Bench:
        return _bench(self.model_dump_json(include={"system", "scenario", "response"}))

    def keys(self, **moved: str) -> dict[str, Any]:
        """Those of `[reform]`."""
        texts = self.levers | moved
        for key in texts.keys() - _KEYS:
            raise ScenarioError(
                "The link", [("", f"'{key[:40]}' is not a lever. {suggest(key, _KEYS)}")]
            )
        if margin := texts.pop(MARGIN, "").strip():
            if "indexation" not in texts:
                raise ScenarioError(
                    "The link",
                    [("reform.indexation", "is missing. Choose an index for the margin.")],
                )
            texts["indexation"] += f" - {margin[1:]}" if margin[0] == "-" else f" + {margin}"
        kept = (self.scenario or {}).get("reform")
        return (kept if isinstance(kept, dict) else {}) | {
            key: parse_value(text) for key, text in texts.items()
        }

    def sampling(self, progress: Progress | None = None) -> Sampling | None:
        check_work(self.bench.baseline.scenario, self.paths)
        return None if self.paths is None else Sampling(self.paths, 0, Workers(1, None, progress))

    def as_file(self) -> str:
        """`pensionlab reform` gives the same figures from it."""
        self.bench.trial(self.keys())  # what the page refuses is not saved
        data = dict(self.scenario or {"extends": bundled_file(self.system).stem})
        data = {key: value for key, value in data.items() if key not in ("reform", "response")}
        if self.scenario is None:
            data["name"] = f"A reform of {data['extends']}"
        data |= {"reform": self.keys()} if self.keys() else {}
        if (settings := self.bench.baseline.scenario.response) is not None:
            data["response"] = settings.model_dump(mode="json", exclude_none=True)
        paths = "" if self.paths is None else f" --paths {self.paths}"
        return f"# Run it with: pensionlab reform reform.toml{paths}\n{as_toml(data)}"

    @classmethod
    def of_file(cls, data: dict[str, Any]) -> "Bill":
        scenario = safely_loaded(data)
        written = scenario.to_dict().get("reform", {})
        usual = Reform().model_dump(mode="json", by_alias=True)
        levers = texts_of(
            {key: own for key, own in written.items() if key in _KEYS and own != usual[key]}
        )
        rest = {key: value for key, value in data.items() if key.partition(".")[0] != "reform"}
        rest |= {"reform": {"change": written["change"]}} if written.get("change") else {}
        bill = cls(levers=levers, response=scenario.response is not None)
        if (
            "extends" in rest
            and rest.keys() <= {"extends", "name", "response"}
            and scenario.response in (None, ResponseSettings())
        ):
            return bill.model_copy(update={"system": bundled_file(rest["extends"]).stem})
        return bill.model_copy(update={"scenario": rest})


def texts_of(keys: dict[str, Any]) -> dict[str, str]:
    return {key: _text(key, own) for key, own in keys.items()}


def _text(key: str, value: Any) -> str:
    """As the page's own lists write it."""
    if key in _PER_CENT and isinstance(value, dict):
        return toml_value({year: _text(key, each) for year, each in value.items()})
    if key in _PER_CENT and isinstance(value, int | float):
        return f"{value * 100:.15g}%"
    if key == "ceiling" and value == NO_LIMIT:
        return "none"
    if isinstance(value, str):
        return value if parse_value(value) == value else toml_value(value)
    return toml_value(value).removesuffix(".0")


@lru_cache(maxsize=1)
def _bench(source: str) -> Bench:
    bill = Bill(**json.loads(source))
    system = (
        load(bundled_file(bill.system)) if bill.scenario is None else safely_loaded(bill.scenario)
    )
    response = (system.response or ResponseSettings()) if bill.response else None
    return Bench(system.model_copy(update={"response": response}))
