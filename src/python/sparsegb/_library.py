"""The functions of sparsegb.h, through ctypes, which releases the GIL during each call."""

from __future__ import annotations

import array
import ctypes
import os
import weakref
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Callable, NamedTuple, Sequence

from .errors import Error, InputError, LimitError, MemoryLimitError, TimeLimitError


class Progress(NamedTuple):
    """One event of a running computation."""

    phase: str  # such as "read" or "echelon"
    fraction: float | None  # of its current step that is done, if known
    step: str | None  # describes a matrix that has just been reduced
    note: str | None  # a remark on the plan


class _Event(ctypes.Structure):
    _fields_ = [("phase", c_char_p), ("fraction", c_double), ("step", c_char_p), ("note", c_char_p)]


_Callback = ctypes.CFUNCTYPE(None, c_void_p, POINTER(_Event))

# By sgb_code. Any other failure is a plain Error.
_EXCEPTIONS = {1: InputError, 2: MemoryLimitError, 3: TimeLimitError, 5: LimitError}


def error_of(code: int, message: str) -> Error:
    return _EXCEPTIONS.get(code, Error)(message)


def _load() -> ctypes.CDLL:
    # Sage loads its FLINT globally, where it would take over the library's calls to its own. Deep
    # binding prevents that. It also bypasses a preloaded malloc, so it is used only where needed.
    is_flint_global = hasattr(ctypes.CDLL(None), "flint_version")
    mode = os.RTLD_DEEPBIND if is_flint_global else os.RTLD_LOCAL
    try:
        library = ctypes.CDLL(str(Path(__file__).with_name("libsparsegb.so")), mode)
    except OSError as error:
        raise ImportError(f"sparsegb cannot load its C library: {error}") from error
    signatures: dict[str, tuple[type | None, list[type]]] = {
        "version": (c_char_p, []),
        "problem_new": (c_void_p, []),
        "problem_free": (None, [c_void_p]),
        "problem_error": (c_char_p, [c_void_p]),
        "problem_set": (c_int, [c_void_p, c_char_p, c_char_p]),
        "problem_read_file": (c_int, [c_void_p, c_char_p]),
        "problem_read_text": (c_int, [c_void_p, c_char_p, c_size_t]),
        "problem_solve": (c_int, [c_void_p]),
        "problem_solve_many": (c_int, [c_void_p, c_size_t, c_size_t, c_void_p]),
        "problem_solve_many_texts": (c_int, [c_void_p, c_size_t, c_size_t, POINTER(c_char_p)]),
        "problem_basis": (c_int, [c_void_p]),
        "problem_reduce": (c_int, [c_void_p, c_size_t, POINTER(c_char_p)]),
        "problem_get": (c_int, [c_void_p, c_char_p, POINTER(c_char_p)]),
        "problem_watch": (None, [c_void_p, _Callback, c_void_p]),
        "problem_cancel": (None, [c_void_p]),
    }
    for name, (result, arguments) in signatures.items():
        function = getattr(library, f"sgb_{name}")
        function.restype, function.argtypes = result, arguments
    return library


_library = _load()
VERSION: str = _library.sgb_version().decode()


def release_thread_caches() -> None:
    """Frees what FLINT keeps for the calling thread, which is about to end."""
    if hasattr(_library, "flint_cleanup"):
        _library.flint_cleanup()


def _encode(text: str) -> bytes:
    if "\0" in text:
        raise InputError(f"{text!r} holds a NUL character")
    return text.encode(errors="surrogateescape")


def _decode(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


class Problem:
    """An sgb_problem. One thread at a time may use it, except to cancel it."""

    def __init__(self) -> None:
        self._handle = _library.sgb_problem_new()
        if not self._handle:
            raise MemoryLimitError("out of memory")
        self._callback: object = None
        # Not at exit, when an interrupted computation may still be using it.
        weakref.finalize(self, _library.sgb_problem_free, self._handle).atexit = False

    def _check(self, code: int) -> None:
        if code != 0:
            raise error_of(code, _decode(_library.sgb_problem_error(self._handle)))

    def set(self, name: str, value: str) -> None:
        self._check(_library.sgb_problem_set(self._handle, _encode(name), _encode(value)))

    def read_file(self, path: os.PathLike[str]) -> None:
        self._check(_library.sgb_problem_read_file(self._handle, _encode(os.fspath(path))))

    def read_text(self, text: str) -> None:
        data = _encode(text)
        self._check(_library.sgb_problem_read_text(self._handle, data, len(data)))

    def solve(self) -> None:
        self._check(_library.sgb_problem_solve(self._handle))

    def solve_many(self, systems: int, terms: int, values: array.array[int] | list[str]) -> None:
        if isinstance(values, list):
            texts = (c_char_p * len(values))(*map(_encode, values))
            self._check(_library.sgb_problem_solve_many_texts(self._handle, systems, terms, texts))
        else:
            address = values.buffer_info()[0]
            self._check(_library.sgb_problem_solve_many(self._handle, systems, terms, address))

    def basis(self) -> None:
        self._check(_library.sgb_problem_basis(self._handle))

    def reduce(self, polynomials: Sequence[str]) -> None:
        array = (c_char_p * len(polynomials))(*map(_encode, polynomials))
        self._check(_library.sgb_problem_reduce(self._handle, len(polynomials), array))

    def get(self, name: str) -> str:
        value = c_char_p()
        self._check(_library.sgb_problem_get(self._handle, _encode(name), ctypes.byref(value)))
        return _decode(value.value)

    def get_list(self, name: str) -> list[str]:
        return self.get(name).split("\n")[:-1]

    def watch(self, observe: Callable[[Progress], None]) -> None:
        def relay(_: object, pointer: ctypes._Pointer[_Event]) -> None:
            event = pointer.contents
            fraction = event.fraction if event.fraction >= 0 else None
            step, note = _decode(event.step) or None, _decode(event.note) or None
            observe(Progress(_decode(event.phase), fraction, step, note))

        self._callback = _Callback(relay)
        _library.sgb_problem_watch(self._handle, self._callback, None)

    def cancel(self) -> None:
        _library.sgb_problem_cancel(self._handle)


def _check_flint() -> None:
    """The library compares FLINT's version with the one it was built for whenever it reads."""
    try:
        Problem().read_text("x\n2\nx")
    except Error as error:
        raise ImportError(str(error)) from None


_check_flint()
