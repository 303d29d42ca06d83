"""Living within `ulimit -v`. GMP and FLINT abort the process if malloc fails, so the library's own
budget has to run out first."""

from __future__ import annotations

import ctypes
import os
import resource
from typing import Any

from .errors import MemoryLimitError

_M_ARENA_MAX = -8  # in glibc's malloc.h
_ARB_BYTES = 16 << 20  # of code, which is mapped when it is first needed
_USUAL_STACK_BYTES = 8 << 20

# Of the address space that is left. The rest is for GMP's temporaries and the heap's gaps.
_STACKS_SHARE = 0.25
_BUDGET_SHARE = 0.5


def _share_one_heap() -> None:
    """glibc reserves 64 MB for each thread's heap. Where that fails it maps a page for every
    allocation, however small, which no budget foresees."""
    process = ctypes.CDLL(None)
    if hasattr(process, "mallopt"):
        process.mallopt(_M_ARENA_MAX, 1)


def fit_address_space(settings: dict[str, Any]) -> None:
    """If the address space is limited, this gives a call no more threads than have room for their
    stacks, and a default budget that leaves room for all else."""
    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    if limit == resource.RLIM_INFINITY:
        return
    _share_one_heap()
    stack = max(resource.getrlimit(resource.RLIMIT_STACK)[0], _USUAL_STACK_BYTES)
    with open("/proc/self/statm") as status:
        used = int(status.read().split()[0]) * resource.getpagesize()
    room = limit - used - _ARB_BYTES - stack
    if room <= 0:
        raise MemoryLimitError("the limit on the address space leaves no room to compute")
    most = 1 + int(room * _STACKS_SHARE) // stack
    threads = settings.get("threads", len(os.sched_getaffinity(0)))
    if isinstance(threads, int) and threads > most:
        settings["threads"] = most
    settings.setdefault("max_memory", max(int(room * _BUDGET_SHARE), 1))
