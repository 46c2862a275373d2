"""Tasks on a Dask cluster, whose every worker must have this same pensionlab."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from pensionlab.core.build import build
from pensionlab.errors import ComputationError, InputError
from pensionlab.parallel.processes import AHEAD, Done, Task

_WAIT = 15  # seconds, for a scheduler or a worker
_POLL = 0.01  # seconds
_LOOK = 1  # seconds between looks at who is left


def on_cluster(
    address: str, function: Callable[[Task], Done], tasks: Sequence[Task]
) -> Iterator[tuple[int, Done]]:
    """Dask reruns the tasks of a worker that is lost."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "scheduler: needs Dask. Install pensionlab with its extra 'cluster'."
        ) from None
    import cloudpickle  # it also sends a rule that the user's script defines

    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=_WAIT, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"scheduler: none answers at '{address}'. Start one with `dask scheduler`, and give "
            "the address that it prints."
        ) from None
    waiting, guarded, crew = enumerate(tasks), _guarded(), _Crew(client, address)
    running: dict[Any, int] = {}
    try:
        while True:
            for place, task in islice(waiting, max(AHEAD * crew.threads() - len(running), 0)):
                parcel = cloudpickle.dumps((function, task))
                running[client.submit(guarded, build(), parcel, pure=False)] = place
            if not running:
                return
            # `dask.wait` would use the default client, of which there may be none, or another.
            if not (finished := [each for each in running if each.done()]):
                time.sleep(_POLL)
            for future in finished:
                try:
                    answer = future.result(_WAIT)
                except TimeoutError:  # its worker has gone since, so see whether any is left
                    break
                yield running.pop(future), _opened(*answer)
    except (OSError, dask.KilledWorker, dask.CancelledError) as error:
        raise ComputationError(
            f"The cluster at '{address}' did not finish: {error}. Check that it has live workers."
        ) from None
    finally:
        client.close()


class _Crew:
    """The workers that a cluster has had."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._last: dict[str, int] = {}
        self._seen, self._looked = time.monotonic(), -float("inf")

    def threads(self) -> int:
        """It raises if there has been no worker for too long."""
        now = time.monotonic()
        if now - self._looked >= _LOOK:
            self._looked = now
            if present := self._client.nthreads():
                self._last, self._seen = present, now
            elif now - self._seen > _WAIT:
                lost = (
                    f"has lost its last worker, {', '.join(self._last)}"
                    if self._last
                    else "has no worker"
                )
                raise ComputationError(
                    f"The cluster at '{self._address}' {lost}. Start one with `dask worker {self._address}`, "
                    "and run this again."
                )
        return sum(self._last.values()) or 1


def _guarded() -> Callable[[str, bytes], tuple[str, str | None, Any]]:
    # A nested function is sent whole, so it also runs where there is no pensionlab to import it from.
    def run(wanted: str, parcel: bytes) -> tuple[str, str | None, Any]:
        import importlib
        import pickle

        worker = importlib.import_module("distributed").get_worker().address
        try:
            found = importlib.import_module("pensionlab").__version__
        except Exception:
            return worker, "no pensionlab", None
        try:
            found = importlib.import_module("pensionlab.core.build").build()
        except ImportError:
            found += " (an earlier one)"
        if found != wanted:
            return worker, f"pensionlab {found}", None
        function, task = pickle.loads(parcel)
        return worker, None, function(task)

    return run


def _opened(worker: str, other: str | None, result: Done) -> Done:
    if other is not None:
        raise ComputationError(
            f"The worker at {worker} has {other}, and this is pensionlab {build()}. Install the same "
            "one there, and restart the worker."
        )
    return result
