"""The engine, the limits and the progress of a call."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from . import _native

Progress = bool | Callable[[str, float], object]


class _Bar:
    """One line that is drawn over and over, which terminals and notebooks both understand."""

    def __init__(self) -> None:
        self.width = 0

    def __call__(self, stage: str, done: float) -> None:
        line = f"[{'#' * int(30 * done):<30}] {done:4.0%} {stage}"
        self.width = max(self.width, len(line))
        print(f"\r{line:<{self.width}}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.width:
            print(f"\r{'':<{self.width}}\r", end="", file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Options:
    engine: str = "auto"
    max_seconds: float | None = None
    max_megabytes: float | None = None

    @contextmanager
    def call(self, progress: Progress) -> Iterator[_native.Settings]:
        bar = _Bar()
        report = progress if callable(progress) else bar if progress else None
        try:
            yield _native.Settings(self.engine, self.max_seconds, self.max_megabytes, report)
        finally:
            bar.clear()
