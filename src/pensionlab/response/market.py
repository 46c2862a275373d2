"""The path on which saving, capital and prices agree.

The unknown is each year's log of capital for each worker, over what it is at the stated prices.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pensionlab.core.arrays import Array, ratio
from pensionlab.engine.prepared import finite_arithmetic
from pensionlab.engine.projection import Projection
from pensionlab.errors import ComputationError
from pensionlab.measures.outcome import Series
from pensionlab.response.accounts import Accounts
from pensionlab.response.households import Budget, Plan, planned, welfare_change
from pensionlab.scenario.settings import ResponseSettings

_TOLERANCE = 1e-8  # of capital
_MOST_RUNS = 24
_LONGEST_STEP = 0.4
_FURTHEST = 2.5  # from a twelfth of the capital to twelve times it
_PATIENCE = (0.5, 1.5)
_STRAY = 2  # wealth over capital, or its inverse


@dataclass(frozen=True)
class Responded:
    path: Projection  # with `capital` among its years, and `welfare_change` among its cohorts
    accounts: Accounts
    plan: Plan
    wealth: Array
    runs: int  # of the engine


class Economy:
    """A baseline's households and firms, against which reforms are solved."""

    def __init__(self, baseline: Projection, settings: ResponseSettings) -> None:
        self.settings, self.cautions = settings, list[str]()
        self.stated = stated = Accounts(baseline, settings.capital_share)
        self.capital = settings.capital_to_gdp * stated.gdp
        self.patience = self._patience()
        self.past = planned(stated.budget, self.patience, settings.risk_aversion)
        # Where wealth is this, prices are the stated ones. The rest of capital is owned abroad.
        self.neutral = self._wealth(stated, self.past)[:-1]
        self.cautions += self._strays(baseline.scenario.start)
        if settings.ageing:
            self.neutral = self.neutral[0] * stated.gdp / stated.gdp[0]
        self.baseline: Responded | None = None
        self.baseline = self.solved(baseline)

    def _strays(self, start: int) -> list[str]:
        times = self.neutral / self.capital
        far = int(np.abs(times - 1).argmax())
        if 1 / _STRAY < times[far] < _STRAY:
            return []
        return [
            f"At the stated wages and returns, the baseline's wealth in {start + far} is "
            f"{self.neutral[far] / self.stated.gdp[far]:.1f} times GDP, against capital of "
            f"{self.settings.capital_to_gdp:g} times. Households and prices fit each other poorly by then, so "
            "trust the response's sign more than its size."
        ]

    def _wealth(self, accounts: Accounts, plan: Plan) -> Array:
        return accounts.wealth(self.settings.savers * plan.wealth)

    def _patience(self) -> float:
        """Without savers it only weights the years in welfare, and is that of a nation of savers."""
        settings, (low, high) = self.settings, _PATIENCE

        def lacking(patience: float) -> float:
            held = planned(self.stated.budget, patience, settings.risk_aversion).wealth
            return float(self.capital[0] - self.stated.wealth((settings.savers or 1) * held)[0])

        ends = [(low, lacking(low)), (high, lacking(high))]
        if ends[0][1] * ends[1][1] > 0:
            self.cautions.append(
                f"No patience gives wealth of {settings.capital_to_gdp:g} times GDP with "
                f"{settings.savers:.0%} savers, so theirs is extreme. Change response.savers or capital_to_gdp."
            )
            return high if ends[1][1] > 0 else low
        for _ in range(8):
            middle = (low + high) / 2
            low, high = (middle, high) if lacking(middle) > 0 else (low, middle)
        gap = lacking(low)
        for _ in range(8):  # secants, now that it is near
            if abs(last := lacking(high)) < 1e-13 * self.capital[0] or last == gap:
                break
            low, high, gap = high, high - last * (high - low) / (last - gap), last
        return high

    def solved(self, given: Projection) -> Responded:
        """`given` is a run at the stated prices."""
        share = self.settings.capital_share
        path, accounts = given, (first := Accounts(given, share))
        labour = first.gdp / self.stated.gdp

        def run(depth: Array) -> Accounts:
            nonlocal path, accounts
            path = Projection(given.prepared, prices := self._prices(depth, first, given))
            accounts = Accounts(path, share, prices["returns"][:, 0])
            return accounts

        def residual(depth: Array, accounts: Accounts) -> Array:
            wealth = self._wealth(accounts, self._plan(accounts.budget))
            return self._excess(depth, wealth, labour)

        depth, runs = np.zeros(len(labour)), 0
        with finite_arithmetic(given.scenario):
            if np.abs(gap := residual(depth, first)).max() > _TOLERANCE:
                slopes = self._slopes(first, labour)
                depth, runs = self._root(lambda at: residual(at, run(at)), gap, slopes, given)
        plan = self._plan(accounts.budget)
        found = Responded(path, accounts, plan, self._wealth(accounts, plan), runs)
        return replace(
            found, path=self._described(found, self.capital * labour * np.exp(depth), depth)
        )

    def _plan(self, budget: Budget, past: Plan | None = None) -> Plan:
        return planned(budget, self.patience, self.settings.risk_aversion, past or self.past)

    def _excess(self, depth: Array, wealth: Array, labour: Array) -> Array:
        """Capital supplied less capital used, as a share of what the stated prices call for."""
        called = self.capital * labour
        spare = wealth[:-1] - self.neutral - (called - self.capital)
        excess = 1 + (1 - self.settings.openness) * spare / called - np.exp(depth)
        return np.asarray(np.r_[-depth[0], excess[1:]])  # the start year's prices are observed

    def _rent(self, depth: Array) -> Array:
        """The change in capital's marginal product."""
        share = self.settings.capital_share
        return np.asarray(share / self.settings.capital_to_gdp * np.expm1((share - 1) * depth))

    def _prices(self, depth: Array, first: Accounts, given: Projection) -> dict[str, Array]:
        """After the horizon, capital for each worker keeps its distance from the stated path."""
        later = (0, given.prepared.world.people.last_death_row - given.prepared.world.end_row)
        returns = np.pad(np.log1p(self._rent(depth) / first.returns), later, "edge")[:, None]
        wages = np.pad(np.diff(self.settings.capital_share * depth, prepend=0), later)[:, None]
        return {"wages": wages, "returns": returns, "interest": returns}

    def _slopes(self, first: Accounts, labour: Array) -> Array:
        """The Jacobian if pensions followed wages and reserves stood still, which needs no engine."""
        budget, count, step = first.budget.pooled(), len(labour), 1e-5
        past = Plan(*(each.sum(axis=2, keepdims=True) for each in vars(self.past).values()))

        def excess(depth: Array) -> Array:
            wages = np.exp(self.settings.capital_share * depth)[first.within, None]
            returns = budget.returns + self._rent(depth)[first.within, None]
            moved = replace(budget, income=budget.income * wages, returns=returns)
            return self._excess(depth, self._wealth(first, self._plan(moved, past)), labour)

        slopes = -np.eye(count)
        if self.settings.savers:
            still = excess(np.zeros(count))
            for year in range(1, count):
                slopes[:, year] = (excess(step * (np.arange(count) == year)) - still) / step
        return slopes

    def _root(
        self, residual: Callable[[Array], Array], gap: Array, slopes: Array, given: Projection
    ) -> tuple[Array, int]:
        """Newton's steps with those slopes, corrected by the earlier steps (Anderson's method)."""
        depth, inverse = np.zeros(len(gap)), np.linalg.inv(slopes)
        points, steps = list[Array](), list[Array]()
        for runs in range(1, _MOST_RUNS + 1):
            points.append(depth)
            steps.append(step := -inverse @ gap)
            if runs > 1:
                moves, changes = (np.diff(each[-9:], axis=0).T for each in (points, steps))
                step = step - (moves + changes) @ np.linalg.lstsq(changes, step, rcond=1e-10)[0]
            depth = depth + step * min(1, _LONGEST_STEP / np.abs(step).max())
            depth[0] = 0
            if np.abs(depth).max() > _FURTHEST:
                break
            if np.abs(gap := residual(depth)).max() < _TOLERANCE:
                return depth, runs
        worst = int(np.abs(gap).argmax())
        raise ComputationError(
            f"{given.scenario.name}: the economy's response has no solution that we can find. In "
            f"{given.scenario.start + worst} saving and capital still differ by a residual of "
            f"{abs(gap[worst]):.2g} of capital. Debt may be crowding out all of it: pay for the deficit "
            "with alpha or raise_rate, raise response.openness, or choose an earlier end."
        )

    def _described(self, found: Responded, capital: Array, depth: Array) -> Projection:
        settings, accounts = self.settings, found.accounts
        # Capital wears out at the rate that makes the stated return its marginal product less wear.
        product = settings.capital_share / settings.capital_to_gdp + self._rent(depth)
        wear = product - (accounts.returns - 1)
        following = np.r_[capital[1:], capital[-1] ** 2 / capital[max(len(capital) - 2, 0)]]
        abroad = found.wealth - np.r_[capital, following[-1]]
        spent = (
            settings.savers * found.plan.consumption
            + (1 - settings.savers) * accounts.budget.income
        )
        columns = {
            "capital": capital,
            "wealth": found.wealth[:-1],
            "consumption": accounts.total(spent) + accounts.fees,
            "investment": following - (1 - wear) * capital,
            "net_exports": abroad[1:] - accounts.returns * abroad[:-1],
        }
        added: Series = {key: each[:, None] for key, each in columns.items()}
        welfare = {"welfare_change": self._welfare(self.baseline or found, found)[:, None]}
        return found.path.with_columns(added, welfare)

    def _welfare(self, before: Responded, after: Responded) -> Array:
        """Each cohort's mean over savers, spenders and fifths, weighted by their consumption."""
        savers, gained, whole = self.settings.savers, np.zeros(1), np.zeros(1)
        for part, old, new in (
            (savers, before.plan.consumption, after.plan.consumption),
            (1 - savers, before.accounts.budget.income, after.accounts.budget.income),
        ):
            change, worth = welfare_change(
                old, new, before.accounts.budget, self.patience, self.settings.risk_aversion
            )
            gained = gained + part * (change * worth).sum(axis=1)
            whole = whole + part * worth.sum(axis=1)
        return ratio(gained, whole, otherwise=0)
