"""The C library through ctypes, which releases the GIL for every call."""

import ctypes
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_uint64, c_void_p
from enum import IntEnum
from pathlib import Path
from typing import Any

from .types import Code

lib = ctypes.CDLL(str(Path(__file__).with_name("libbchmin.so")))

Status = IntEnum("Status", "OK BAD_WORD BAD_REQUEST INCOMPLETE NO_MEMORY", start=0)
Property = IntEnum(
    "Property", "M DISTANCE WEIGHT LENGTH ELEMENT_BYTES CHECK_BITS SWAP_BITS EXTENDED EVEN", start=0
)
Reply = IntEnum("Reply", "ANSWERED CRASHED HUNG MALFORMED", start=0)
Sink = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t, c_size_t)
Statistic = IntEnum(
    "Statistic",
    "WORDS PLANNED CERTAIN FINISHED TRIALS SUCCESSES DUPLICATES THREADS "
    "EXHAUSTED SHARD SHARDS ORBITS",
    start=0,
)


class Incomplete(ValueError):
    """The method ran dry or reached a limit. `partial` is what it made, which is valid."""

    partial: Any = None


class Count(ctypes.Structure):
    _fields_ = (
        ("words", ctypes.c_char * 400),
        ("classes", ctypes.c_char * 400),
        ("is_total", c_int),
        ("evidence", ctypes.c_char * 160),
    )


class CensusResult(ctypes.Structure):
    _fields_ = (
        ("weight", c_uint64),
        *((name, c_char_p) for name in ("status", "words", "classes", "low", "high", "evidence")),
        ("orbits", c_uint64),
        ("has_orbits", c_int),
        ("miss", c_double),
    )


class Compact(ctypes.Structure):
    _fields_ = (
        ("offset", c_uint64),
        ("quadric_size", c_size_t),
        ("span_size", c_size_t),
        ("quadric", c_uint64 * 64),
        ("span", c_uint64 * 64),
    )


class Vector(ctypes.Structure):
    _fields_ = (
        ("kind", c_char_p),
        ("expect", c_char_p),
        ("error_count", c_size_t),
        ("flip_count", c_size_t),
        ("errors", POINTER(c_uint64)),
        ("flips", POINTER(c_uint64)),
        ("zeros", c_uint64),
        ("weight", c_uint64),
    )


class Locator(ctypes.Structure):
    _fields_ = (
        ("degree", c_uint64),
        ("factor_count", c_size_t),
        ("factors", POINTER(c_uint64)),
        ("zero_step_count", c_size_t),
        ("zero_steps", POINTER(c_uint64)),
    )


class Score(ctypes.Structure):
    _fields_ = (
        ("kind", c_char_p),
        *((name, c_uint64) for name in ("tried", "wrong", "first_wrong")),
        ("given_up", c_int),
    )


class Finding(ctypes.Structure):
    _fields_ = (
        ("symptom", c_char_p),
        ("cause", c_char_p),
        *((name, c_uint64) for name in ("words", "kinds", "least_degree", "most_degree")),
        ("word", c_char_p),
        ("on_zero_word", c_int),
        ("error_count", c_size_t),
        ("errors", POINTER(c_uint64)),
        *((name, c_char_p) for name in ("locator", "expected", "answer")),
    )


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
        "census_step": (c_int, p, p),
        "census_result_of": (POINTER(CensusResult), p),
        "census_orbit": (c_uint64, p, c_size_t, p),
        "next_distance": (c_uint64, ctypes.c_uint, c_uint64),
        "study_step": (c_int, p, p),
        "study_cause": (c_char_p, p, c_size_t, p),
        "study_theory": (None, p, p, p),
        "interval": (c_int, c_uint64, c_uint64, c_double, p, p, p),
        "vectors_next": (c_int, p, p, p),
        "vectors_locator": (POINTER(Locator), p),
        "tester_next": (c_int, p, p, p),
        "tester_answer": (c_int, p, c_int, c_char_p, c_size_t, p),
        "tester_stop": (c_int, p, p),
        "tester_score": (POINTER(Score), p, c_size_t),
        "tester_finding": (POINTER(Finding), p, c_size_t),
        "tester_remark": (c_char_p, p),
        "tester_report": (c_int, p, c_char_p, Sink, p, p),
    }
    for kind in ("code", "search", "verifier", "census", "study", "vectors", "tester"):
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


def call(name: str, *arguments: object, allow: Status = Status.OK) -> None:
    """Calls a function whose last parameter is a bchmin_error, and raises what it reports."""
    error = ctypes.create_string_buffer(512)
    status = getattr(lib, f"bchmin_{name}")(*arguments, error)
    if status not in (Status.OK, allow):
        kind = {Status.INCOMPLETE: Incomplete, Status.NO_MEMORY: MemoryError}.get(status)
        raise (kind or ValueError)(error.value.decode(errors="replace"))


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


def _as_text(name: str, value: Any) -> bytes:
    if isinstance(value, tuple):
        return ("," if name == "code" else "/").join(map(str, value)).encode()
    if name in ("poly", "genpoly") and not isinstance(value, str):
        return hex(int(value)).encode()
    if isinstance(value, bool) or (isinstance(value, float) and value.is_integer()):
        value = int(value)
    if "\0" in str(value):
        raise ValueError(f"{name} holds a NUL character, where the library would stop reading")
    return str(value).encode()


@contextmanager
def handle(kind: str, options: Mapping[str, object]) -> Iterator[c_void_p]:
    """A bchmin_code, bchmin_search or the like, for the length of a `with`."""
    settings, result = lib.bchmin_options_new(), c_void_p()
    try:
        for name, value in options.items():
            if value is not None:
                call(
                    "options_set", settings, name.replace("_", "-").encode(), _as_text(name, value)
                )
        call(f"{kind}_new", settings, ctypes.byref(result))
        code = result if kind == "code" else getattr(lib, f"bchmin_{kind}_code")(result)
        if warning := lib.bchmin_code_warning(code):
            warnings.warn(warning.decode(), stacklevel=4)
        yield result
    finally:
        getattr(lib, f"bchmin_{kind}_free")(result)
        lib.bchmin_options_free(settings)
