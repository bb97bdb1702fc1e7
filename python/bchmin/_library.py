"""The C library through ctypes, which releases the GIL for every call."""

import ctypes
import inspect
import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint64, c_void_p
from enum import IntEnum
from typing import Any

import numpy as np

from ._location import compiled_file
from ._messages import in_python_terms, suggestion_for
from ._structs import CensusResult, Finding, Locator, Score
from .types import Code

lib = ctypes.CDLL(compiled_file("libbchmin.so"))

Status = IntEnum(
    "Status",
    "OK BAD_WORD BAD_REQUEST INCOMPLETE NO_MEMORY STOPPED WRITE_FAILED PIPE_CLOSED",
    start=0,
)
Property = IntEnum(
    "Property", "M DISTANCE WEIGHT LENGTH ELEMENT_BYTES CHECK_BITS SWAP_BITS EXTENDED EVEN", start=0
)
Reply = IntEnum("Reply", "ANSWERED CRASHED HUNG MALFORMED", start=0)
Sink = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t, c_size_t)
Statistic = IntEnum(
    "Statistic",
    "WORDS PLANNED CERTAIN FINISHED TRIALS SUCCESSES DUPLICATES THREADS "
    "EXHAUSTED SHARD SHARDS ORBITS BAD",
    start=0,
)


class Incomplete(ValueError):
    """The method ran dry or reached a limit. `partial` is what it made, which is valid."""

    partial: Any = None


def _declare() -> None:
    p = c_void_p
    signatures: dict[str, tuple[Any, ...]] = {
        "version": (c_char_p,),
        "options_new": (p,),
        "options_free": (None, p),
        "options_set": (c_int, p, c_char_p, c_char_p, p),
        "code_polynomial": (c_char_p, p),
        "code_warning": (c_char_p, p),
        "code_count": (c_int, p, p, p),
        "check": (c_int, p, p, c_size_t, p),
        "to_positions": (c_int, p, p, c_size_t, p),
        "to_elements": (c_int, p, p, c_size_t, p),
        "search_read": (c_int, p, p, c_size_t, p, p),
        "verifier_add": (c_int, p, p, c_size_t, p, p, p),
        "census_result_of": (POINTER(CensusResult), p),
        "census_orbit": (c_uint64, p, c_size_t, p),
        "list_entry": (c_char_p, c_int, c_size_t, p),
        "distance_at": (c_uint64, ctypes.c_uint, c_size_t, p, p),
        "code_report": (c_int, p, c_char_p, Sink, p, p),
        "check_codeword": (c_int, p, p, c_size_t, p),
        "check_compact": (c_int, p, p, p),
        "is_generator": (c_int, p, p, c_size_t, p, p),
        "expand": (c_int, p, p, p, c_size_t, p),
        "describe": (c_int, p, p, c_size_t, p, p),
        "converted_distance": (c_int, p, p, p, p),
        "convert": (c_int, p, p, p, c_size_t, p, c_size_t, p),
        "convert_compact": (c_int, p, p, p, p),
        "mask": (c_int, p, p, c_size_t, c_int, p, c_size_t, p, p),
        "search_remark": (c_char_p, p),
        "verifier_add_compact": (c_int, p, p, c_size_t, p, p, p),
        "vectors_remark": (c_char_p, p),
        "before_fork": (None,),
        "task_new": (p,),
        "task_free": (None, p),
        "task_cancel": (None, p),
        "task_on_message": (None, p, p, p),
        "task_on_progress": (None, p, p, p),
        "task_on_census": (None, p, p, p),
        "task_get": (c_uint64, p, c_int),
        "task_file": (c_char_p, p),
        "task_enumerate": (c_int, p, p, c_char_p, p),
        "task_count": (c_int, p, p, p, p),
        "task_verify": (c_int, p, p, p, c_size_t, c_char_p, p),
        "task_convert": (c_int, p, p, c_char_p, c_char_p, p),
        "task_save": (c_int, p, p, p, c_size_t, c_int, c_char_p, p),
        "task_vectors": (c_int, p, p, c_char_p, c_char_p, p),
        "task_census": (c_int, p, p, p, c_size_t, c_char_p, c_char_p, p),
        "task_study": (c_int, p, p, p, c_size_t, c_char_p, c_char_p, c_char_p, p),
        "task_study_report": (c_int, p, c_char_p, Sink, p, p),
        "reader_new": (c_int, p, p, c_char_p, p, p),
        "reader_free": (None, p),
        "reader_code": (p, p),
        "reader_is_compact": (c_int, p),
        "reader_next": (c_int, p, p, p, p),
        "vectors_next": (c_int, p, p, p),
        "vectors_locator": (POINTER(Locator), p),
        "tester_next": (c_int, p, p, p),
        "tester_answer": (c_int, p, c_int, c_char_p, c_size_t, p),
        "tester_stop": (c_int, p, p),
        "tester_score": (POINTER(Score), p, c_size_t),
        "tester_finding": (POINTER(Finding), p, c_size_t),
        "tester_set_xor": (c_int, p, c_char_p, p),
        "tester_score_remark": (c_char_p, p, c_size_t),
        "tester_remark": (c_char_p, p),
        "tester_report": (c_int, p, c_char_p, Sink, p, p),
    }
    for kind in ("code", "search", "verifier", "census", "vectors", "tester"):
        signatures[f"{kind}_new"] = (c_int, p, p, p)
        signatures[f"{kind}_free"] = (None, p)
        if kind != "code":
            signatures[f"{kind}_code"] = (p, p)
        if kind != "verifier":
            signatures[f"{kind}_get"] = (c_uint64, p, c_int)
    for name, (result, *arguments) in signatures.items():
        function = getattr(lib, f"bchmin_{name}")
        function.restype, function.argtypes = result, arguments


_declare()
os.register_at_fork(before=lib.bchmin_before_fork)

_EXCEPTIONS = {
    Status.INCOMPLETE: Incomplete,
    Status.NO_MEMORY: MemoryError,
    Status.WRITE_FAILED: OSError,
    Status.PIPE_CLOSED: BrokenPipeError,
}


def attempt(name: str, *arguments: object) -> tuple[int, str]:
    """Calls a function whose last parameter is a bchmin_error, and gives its status and message."""
    error = ctypes.create_string_buffer(512)
    status = getattr(lib, f"bchmin_{name}")(*arguments, error)
    return status, in_python_terms(error.value) if status else ""


def exception_for(status: int, message: str) -> Exception:
    return _EXCEPTIONS.get(Status(status), ValueError)(message)


def call(name: str, *arguments: object, allow: Status = Status.OK) -> None:
    """The same, but it raises what the function reports."""
    status, message = attempt(name, *arguments)
    if status not in (Status.OK, allow):
        raise exception_for(status, message)


def report_of(name: str, subject: object, form: str) -> str:
    """The text that a function such as code_report gives to its sink."""
    parts: list[bytes] = []

    def sink(_user: int, data: int, size: int, _words: int) -> int:
        parts.append(ctypes.string_at(data, size))
        return 0

    call(name, subject, form.encode(), Sink(sink), None)
    return b"".join(parts).decode()


def facts_of(code: object) -> Code:
    m, d, positions, checks, extended, even = (
        lib.bchmin_code_get(code, Property[name])
        for name in ("M", "DISTANCE", "LENGTH", "CHECK_BITS", "EXTENDED", "EVEN")
    )
    return {
        "m": m,
        "poly": lib.bchmin_code_polynomial(code).decode(),
        "n": positions + extended,
        "k": positions - checks if checks or d < 3 else None,
        "t": (d - 1) // 2,
        "d": d,
        "extended": bool(extended),
        "even": bool(even),
    }


def as_bytes(name: str, text: str | bytes) -> bytes:
    if b"\0" in (encoded := os.fsencode(text)):
        raise ValueError(f"{name} holds a NUL character, where the library would stop reading")
    return encoded


def _as_text(name: str, value: Any) -> str:
    if name == "subspace" and isinstance(value, list | tuple | np.ndarray):
        return ",".join(f"{int(x):x}" for x in value)
    if isinstance(value, tuple | list):
        return ("," if name == "code" else "/").join(map(str, value))
    if name in ("poly", "genpoly") and not isinstance(value, str):
        return hex(int(value))
    if name in ("header", "index") and not isinstance(value, str):
        return "yes" if value else "no"
    if isinstance(value, bool | np.bool_) or (isinstance(value, float) and value.is_integer()):
        value = int(value)
    return str(value)


class Owned:
    """A handle of the library's, which is freed when the last reference to this goes."""

    def __init__(self, kind: str, pointer: int | None) -> None:
        self._free = getattr(lib, f"bchmin_{kind}_free")
        self._as_parameter_ = c_void_p(pointer)
        if not pointer:
            raise MemoryError

    def __del__(self) -> None:
        self._free(self._as_parameter_)


def settings_of(options: Mapping[str, object]) -> Owned:
    """A bchmin_options. An option that is None is not given."""
    settings = Owned("options", lib.bchmin_options_new())
    for name, value in options.items():
        if value is not None:
            text = as_bytes(name, _as_text(name, value))
            status, message = attempt(
                "options_set", settings, name.replace("_", "-").encode(), text
            )
            if status:
                unknown = message.startswith("there is no option")
                raise exception_for(status, suggestion_for(name) if unknown else message)
    return settings


def warn(message: str) -> None:
    """Points at the first line outside the package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("bchmin", "contextlib"):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


def warn_of_other_readings(code: object) -> None:
    if warning := lib.bchmin_code_warning(code):
        warn(in_python_terms(warning))


@contextmanager
def handle(kind: str, options: Mapping[str, object]) -> Iterator[c_void_p]:
    """A bchmin_code, bchmin_search or the like, for the length of a `with`."""
    result = c_void_p()
    try:
        call(f"{kind}_new", settings_of(options), ctypes.byref(result))
        warn_of_other_readings(
            result if kind == "code" else getattr(lib, f"bchmin_{kind}_code")(result)
        )
        yield result
    finally:
        getattr(lib, f"bchmin_{kind}_free")(result)
