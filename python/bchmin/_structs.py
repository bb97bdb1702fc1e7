"""The structs of bchmin.h."""

import ctypes
import operator
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_uint64

from .types import CompactWord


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

    @classmethod
    def of(cls, word: CompactWord) -> "Compact":
        try:
            offset, quadric, span = word["offset"], word["quadric"], word["span"]
            numbers = [
                int(x, 16) if isinstance(x, str) else operator.index(x)
                for x in (offset, *quadric, *span)
            ]
            valid = max(len(quadric), len(span)) <= 64 and all(0 <= x < 1 << 64 for x in numbers)
        except (KeyError, TypeError, IndexError, ValueError):
            valid = False
        if not valid:
            raise ValueError(
                "a compact word has an offset, and at most 64 elements in each of quadric and span"
            )
        end = 1 + len(quadric)
        return cls(numbers[0], len(quadric), len(span), tuple(numbers[1:end]), tuple(numbers[end:]))

    def as_dictionary(self) -> CompactWord:
        return {
            "offset": self.offset,
            "quadric": self.quadric[: self.quadric_size],
            "span": self.span[: self.span_size],
        }


class Conversion(ctypes.Structure):
    _fields_ = (
        ("up", c_int),
        ("dimension", ctypes.c_uint),
        ("given", c_int),
        ("basis", c_uint64 * 64),
    )


class MaskSize(ctypes.Structure):
    _fields_ = tuple((name, c_size_t) for name in ("data_bytes", "ecc_bytes", "pad_bits"))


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
