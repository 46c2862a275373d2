"""Values that are computed when they are first read."""

from collections.abc import Callable, Iterator, Mapping, MutableMapping
from typing import Any, Generic, Self, TypeVar, overload

T = TypeVar("T")


class lazy(Generic[T]):
    """As `functools.cached_property`, whose lock in Python 3.11 makes all threads wait for each other."""

    def __init__(self, make: Callable[[Any], T]) -> None:
        self.make, self.name, self.__doc__ = make, make.__name__, make.__doc__

    @overload
    def __get__(self, holder: None, kind: type | None = None) -> Self: ...
    @overload
    def __get__(self, holder: object, kind: type | None = None) -> T: ...
    def __get__(self, holder: Any, kind: type | None = None) -> Any:
        if holder is None:
            return self
        found = holder.__dict__[self.name] = self._found(holder)
        return found

    def _found(self, holder: Any) -> T:
        return self.make(holder)


class table(lazy[T]):
    """A lazy attribute that an object shares with its copies, through the dictionary `tables`."""

    def _found(self, holder: Any) -> T:
        if self.name not in holder.tables:
            holder.tables[self.name] = self.make(holder)
        return holder.tables[self.name]  # type: ignore[no-any-return]


def copied(thing: T, **changes: Any) -> T:
    """A shallow copy, several times as fast as `copy.copy`."""
    twin = object.__new__(type(thing))
    twin.__dict__.update(thing.__dict__, **changes)
    return twin


class Lazy(MutableMapping[str, T]):
    """A dictionary in which a function stands for the value that it will give."""

    def __init__(self, *parts: Mapping[str, T | Callable[[], T]]) -> None:
        self._items: dict[str, Any] = {}
        for part in parts:
            self._items |= (
                {key: part.later(key) for key in part} if isinstance(part, Lazy) else part
            )

    def later(self, key: str) -> T | Callable[[], T]:
        """The value if it is known, and else the way to it."""
        found: T = self._items[key]
        return (lambda: self[key]) if callable(found) else found

    def __getitem__(self, key: str) -> T:
        if callable(found := self._items[key]):
            found = self._items[key] = found()
        return found  # type: ignore[no-any-return]

    def __setitem__(self, key: str, value: T | Callable[[], T]) -> None:
        self._items[key] = value

    def __delitem__(self, key: str) -> None:
        del self._items[key]

    def __contains__(self, key: object) -> bool:
        return key in self._items

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __or__(self, other: Mapping[str, T | Callable[[], T]]) -> "Lazy[T]":
        return Lazy(self, other)

    def __ror__(self, other: Mapping[str, T | Callable[[], T]]) -> "Lazy[T]":
        return Lazy(other, self)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def __repr__(self) -> str:
        return repr(dict(self))


def parts_of(whole: Callable[[], Mapping[str, T]], keys: tuple[str, ...]) -> Lazy[T]:
    """Values that one call of `whole` gives together."""
    found = Lazy[Mapping[str, T]]({"": whole})

    def part(key: str) -> Callable[[], T]:
        return lambda: found[""][key]

    return Lazy({key: part(key) for key in keys})
