"""Work in blocks, on all cores. NumPy lets go of Python's lock, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import ContextVar, copy_context
from typing import TypeVar

T = TypeVar("T")
U = TypeVar("U")

most_threads: ContextVar[int] = ContextVar("threads", default=8)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def blocks(count: int, size: int) -> list[slice]:
    """So many items in runs of this size, or one by one if it is less than that."""
    size = max(size, 1)
    return [slice(first, first + size) for first in range(0, count, size)]


def ahead(work: Callable[[T], U], items: Iterable[T], workers: int | None = None) -> Iterator[U]:
    """The results of work on each item, in order, from threads that keep a little ahead of their use."""
    workers = workers or min(cores(), most_threads.get())
    started: deque[Future[U]] = deque()
    with ThreadPoolExecutor(workers) as pool:
        for item in items:
            started.append(pool.submit(copy_context().run, work, item))
            if len(started) > workers:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()
