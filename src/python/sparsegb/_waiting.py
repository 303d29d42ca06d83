"""Runs the library on a thread of its own, so that the caller's can take signals and progress."""

from __future__ import annotations

import queue
import sys
import threading
import time
from concurrent.futures import Future
from typing import Callable, TypeVar

from ._library import Problem, Progress, release_thread_caches

T = TypeVar("T")

# In seconds.
_WAKE = 0.05  # a signal that lands on another thread does not end a wait
_GRACE = 0.5  # for a cancelled computation to end; one deep inside FLINT ends later, unattended
_TERMINAL_GAP = 0.5
_LOG_GAP = 2.0
_LONGEST_LOG_GAP = 60.0


class _Display:
    """Progress on standard error: one line on a terminal, or ever rarer lines in a log."""

    def __init__(self) -> None:
        self._terminal = sys.stderr.isatty()
        self._start = time.monotonic()
        self._due = _TERMINAL_GAP if self._terminal else _LOG_GAP
        self._position = "starting"
        self._step = ""

    def update(self, event: Progress) -> None:
        if event.step is not None:
            self._step = "; after " + event.step.partition(":")[0]
        elif event.note is not None and event.note.startswith("lifting: "):
            self._step = "; after " + event.note.partition(": ")[2]
        elif event.note is None:
            done = "" if event.fraction is None else f", this step {event.fraction:.0%} done"
            self._position = f"phase {event.phase}{done}"

    def tick(self) -> None:
        elapsed = time.monotonic() - self._start
        if elapsed < self._due:
            return
        line = f"[{elapsed:.1f} s] {self._position}{self._step}"
        sys.stderr.write(f"\r{line}\033[K" if self._terminal else f"{line}\n")
        sys.stderr.flush()
        self._due = elapsed + (_TERMINAL_GAP if self._terminal else min(elapsed, _LONGEST_LOG_GAP))

    def close(self) -> None:
        if self._terminal:
            sys.stderr.write("\r\033[K")
            sys.stderr.flush()


def run(job: Callable[[Problem], T], progress: bool | Callable[[Progress], object]) -> T:
    """Returns job(a new problem). Any exception on this thread, such as Ctrl-C's, cancels it."""
    problem = Problem()
    events: queue.SimpleQueue[Progress | None] = queue.SimpleQueue()
    outcome: Future[T] = Future()
    display = _Display() if progress and not callable(progress) else None
    observe = display.update if display else progress
    if callable(observe):
        problem.watch(events.put)

    def work() -> None:
        try:
            outcome.set_result(job(problem))
        except BaseException as error:
            outcome.set_exception(error)
        finally:
            release_thread_caches()
            events.put(None)

    worker = threading.Thread(target=work, name="sparsegb", daemon=True)
    try:
        worker.start()
        while True:
            if display:
                display.tick()
            try:
                event = events.get(timeout=_WAKE)
            except queue.Empty:
                continue
            if event is None:
                return outcome.result()
            if callable(observe):
                observe(event)
    finally:
        problem.cancel()
        if worker.is_alive():
            worker.join(_GRACE)
        if display:
            display.close()
