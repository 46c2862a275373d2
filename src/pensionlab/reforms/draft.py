"""A reform while it is being written into the law: the baseline, and the law so far."""

from collections.abc import Mapping
from typing import Any

from pensionlab.core.lazy import lazy
from pensionlab.core.parameters import Schedule, UnknownKey
from pensionlab.core.spelling import suggest
from pensionlab.engine.people import Room
from pensionlab.engine.prepared import Prepared, prepare
from pensionlab.engine.projection import Projection
from pensionlab.engine.runs import CentralRun
from pensionlab.errors import InputError
from pensionlab.measures.outcome import Series
from pensionlab.measures.years import with_total
from pensionlab.reforms.dating import NumericKey, numeric_key, pillar_key, with_stated_fertility
from pensionlab.scenario.layers import revised
from pensionlab.scenario.merging import key_path
from pensionlab.scenario.model import LONGEST_HORIZON, Amended, Scenario
from pensionlab.scenario.problems import Fault, ScenarioError
from pensionlab.scenario.reform import Reform

_SIZED = ("benefits", "scheduled_benefits", "contributions", "payroll", "awarded")
_MOST_SIZINGS = 8  # that a baseline remembers; each is a few yearly series


class Baseline:
    """A system without its reform, prepared once for all the reforms that a study tries."""

    def __init__(
        self, scenario: Scenario, like: Prepared | None = None, room: Room | None = None
    ) -> None:
        self.scenario = (
            scenario.model_copy(update={"reform": None}) if scenario.reform else scenario
        )
        self._like, self._room = like, room
        self._sizings: dict[tuple[Scenario, int], dict[str, Series]] = {}

    @lazy
    def prepared(self) -> Prepared:
        like, self._like = self._like, None
        return prepare(self.scenario, like, self._room)

    @lazy
    def path(self) -> Projection:
        return Projection(self.prepared)

    def project(self, law: Scenario) -> Projection:
        """A reform of it, or any scenario that may have something in common with it."""
        return self.path if law is self.scenario else Projection(prepare(law, self.prepared))

    def whole_lives(self, law: Scenario, end: int) -> dict[str, Series]:
        """By pillar, the flows by which designs are sized. Those of a grid ask for the same few."""
        if (found := self._sizings.get((law, end))) is None:
            run = self.path.run if law == self.scenario else CentralRun(prepare(law, self.prepared))
            found = {
                name: {key: own[key] for key in _SIZED if key in own}
                for name, own in with_total(run.outcome(end)).items()
            }
            self._sizings = dict([*self._sizings.items()][1 - _MOST_SIZINGS :]) | {
                (law, end): found
            }
        return found

    @property
    def public_pillars(self) -> list[str]:
        """The one that spends most in the start year comes first."""
        names = [name for name, pillar in self.scenario.pillars.items() if pillar.public]
        if len(names) < 2:
            return names
        return sorted(names, key=lambda name: -self.path.years[name]["benefits"][0, 0])

    def rates_until(self, pillar: str, year: int) -> dict[int, float]:
        """The rates that a pillar has charged those now alive, as a schedule up to `year`."""
        start, charged = self.scenario.start, self.path.years[pillar]["contribution_rate"][:, 0]
        later = {each: float(charged[each - start]) for each in range(start + 1, year + 1)}
        return self.path.rates_until_start(pillar) | later


class Draft:
    """Levers call `set` to change the law, and `say` to tell the reader what they did."""

    def __init__(self, baseline: Baseline, reform: Reform) -> None:
        self.baseline, self.reform = baseline, reform
        self.law = self.promised = (
            baseline.scenario
        )  # `promised`: the pensions that a design matches
        self.year = self.law._reform_year if reform.first_year is None else reform.first_year
        self.phase_in = reform.phase_in
        self.lever = "change"  # the one at work, which is named in a refusal
        self.said: list[str] = []
        self.cautions: list[str] = []
        self.held_equal: str | None = None
        self.touched: list[str] = []  # the pillars that levers have acted on

    def refusal(self, reason: str, key: str = "") -> InputError:
        where = ".".join(filter(None, ("reform", self.lever, key)))
        return ScenarioError(self.law.name, [(where, reason)])

    def set(self, keys: Mapping[str, Any]) -> None:
        try:
            self.law = revised(self.law, keys)
        except ScenarioError as error:
            key, text, _ = error.faults[0]
            if self.lever == "change":
                raise self.refusal(text, key) from None
            raise self.refusal(f"leads to a law that is not valid. {key}: {text}") from None

    def say(self, sentence: str) -> None:
        self.said.append(sentence)

    def when(self, size: Schedule) -> str:
        """In words, when a lever of this size has its full effect."""
        last = max(size.points[-1], self.year) if size.points else self.year + self.phase_in
        first = max(size.points[0], self.year) if size.points else self.year
        return f"from {first}" if first == last else f"in steps from {first} to {last}"

    def key(self, name: str) -> NumericKey:
        """A numeric key of the law so far. A value that the baseline left to the data is written out first."""
        found, parts = numeric_key(self.law, name), key_path(name)
        if name == "population.fertility":
            self.law = with_stated_fertility(self.law)
        elif found.value is None and parts[-1] == "contribution_rate":
            self.state_rate(parts[1])
        return numeric_key(self.law, name)

    def state_rate(self, pillar: str) -> None:
        """Write out the rates charged so far. The last of them goes on."""
        if pillar in self.baseline.scenario.pillars:
            rates = self.baseline.rates_until(pillar, self.year - 1)
            self.set({pillar_key(pillar, "contribution_rate"): rates})

    def pillars(self, every_public: bool = False) -> list[str]:
        """Those that the reform names; else the public pillar that spends most, or all public ones."""
        for name in self.reform.pillars:
            if name not in self.law.pillars:
                text = f"'{name}' is not a pillar. {suggest(name, self.law.pillars)}"
                raise ScenarioError(self.law.name, [Fault("reform.pillar", text, UnknownKey)])
        public = [name for name, pillar in self.law.pillars.items() if pillar.public]
        names = self.reform.pillars or (
            public if every_public else self.baseline.public_pillars[:1]
        )
        if not names:
            raise self.refusal("acts on a public pillar, and there is none. Name one with pillar.")
        self.touched = list(dict.fromkeys([*self.touched, *names]))
        return names

    def amended(self, law: Scenario | None = None, before: Scenario | None = None) -> Scenario:
        """What the engine runs: the baseline until the reform's first year, and then the law."""
        law, before = law or self.law, before or self.baseline.scenario
        if law == before:
            return before
        return Amended.of(law, before, self.year)

    def unstressed(self, law: Scenario) -> Scenario:
        """A law on which a design is sized. No stress test is foreseen."""
        both = (
            revised(each, {"risk.stress": None}) if each.risk.stress.years else each
            for each in (law, self.baseline.scenario)
        )
        return self.amended(*both)

    def trial(self, law: Scenario) -> dict[str, Series]:
        """Its flows until everyone at work by the end has died, as far as a scenario may reach."""
        end = min(max(law.end, self.year) + law.population.age_count, law.start + LONGEST_HORIZON)
        return self.baseline.whole_lives(self.unstressed(law), end)
