"""The executor my-plugin."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import attrs

import bohatei


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.Executor):
    """Threads, a batch at a time."""

    name = "my-plugin"

    def map(
        self, task: Callable[[Any], Any], items: Iterable[Any], *, workers: int, releases_gil: bool
    ) -> Iterator[Any]:
        remaining = iter(items)  # they may be endless
        with ThreadPoolExecutor(workers) as pool:
            while batch := list(itertools.islice(remaining, 2 * workers)):
                yield from pool.map(task, batch)


@bohatei.hookimpl
def bohatei_executor() -> type[MyPlugin]:
    return MyPlugin
