"""A root finder for a function that is slow, and that refuses some arguments."""

import math
from collections.abc import Callable
from contextlib import suppress

from pensionlab.errors import PensionlabError

_MET = 1e-12


class Search:
    """Walks out from a first guess in doubling steps until the sign changes, then closes in."""

    def __init__(self, function: Callable[[float], float], whole: bool = False) -> None:
        self.function, self.whole = function, whole
        self.tried: dict[float, float] = {}  # NaN where the argument was refused

    def __call__(self, argument: float) -> float:
        argument = round(argument) if self.whole else argument
        if argument not in self.tried:
            self.tried[argument] = math.nan
            with suppress(PensionlabError):
                self.tried[argument] = self.function(argument)
        return self.tried[argument]

    @property
    def nearest(self) -> float:
        """Of all arguments tried, the first whose value is closest to zero."""
        valid = {x: abs(value) for x, value in self.tried.items() if not math.isnan(value)}
        return min(valid, key=valid.__getitem__)

    def run(self, guess: float, low: float, high: float, step: float) -> float:
        """The best argument found. The caller judges whether it is near enough."""
        from scipy.optimize import brentq

        # Raises the cause itself if even the guess is refused.
        self.tried[guess] = self.function(guess)
        if abs(self.tried[guess]) > _MET and (bracket := self._bracket(guess, low, high, step)):
            if abs(self(bracket[1])) <= _MET:  # it is met there, and may be from much nearer on
                return self._edge(*bracket[::-1], lambda value: abs(value) <= _MET, 30)
            with suppress(ValueError, RuntimeError):  # a refusal within the bracket
                brentq(self, *bracket, xtol=0.4 if self.whole else 1e-12 * step, maxiter=80)
        return self.nearest

    def _bracket(
        self, guess: float, low: float, high: float, step: float
    ) -> tuple[float, float] | None:
        reached = {limit: guess for limit in (high, low) if limit != guess}
        while reached:
            for limit, inner in list(reached.items()):
                outer = min(guess + step, limit) if limit > guess else max(guess - step, limit)
                refused = math.isnan(self(outer))
                if refused:
                    outer = self._edge(inner, outer, lambda value: not math.isnan(value), 10)
                if self(outer) * self(inner) <= 0 or abs(self(outer)) <= _MET:
                    return inner, outer
                reached[limit] = outer
                if refused or outer == limit:
                    del reached[limit]
            step *= 2
        return None

    def _edge(
        self, inside: float, outside: float, holds: Callable[[float], bool], halvings: int
    ) -> float:
        """The last argument, on the way from `inside` to `outside`, whose value `holds`."""
        for _ in range(halvings):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if holds(self(middle)) else (inside, middle)
        return round(inside) if self.whole else inside
