"""Between the caller's arrays and the library's rows."""

import ctypes
from collections.abc import Mapping, Sequence
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Property, call, lib
from ._structs import Compact
from .types import CompactWord

Words = NDArray[np.unsignedinteger[Any]]
AnyWords = ArrayLike | CompactWord | Sequence[CompactWord]

BATCH_BYTES = 16 << 20
HEAVIEST_LISTED = 1 << 22


def names_distance(options: Mapping[str, object]) -> bool:
    return any(options.get(name) is not None for name in ("d", "t", "i", "code", "genpoly"))


def row_type(code: object, values: object = None) -> tuple[int, np.dtype[Any]]:
    """The columns of a row, and their type."""
    if values == "bits":
        bits = lib.bchmin_code_get(code, Property.LENGTH) + lib.bchmin_code_get(
            code, Property.EXTENDED
        )
        return bits, np.dtype(np.uint8)
    size = lib.bchmin_code_get(code, Property.ELEMENT_BYTES)
    return lib.bchmin_code_get(code, Property.WEIGHT), np.dtype(f"<u{size}")


def unsigned(values: ArrayLike) -> Words:
    """NumPy would turn a list with elements on both sides of 2^63 into floats."""
    array = values if isinstance(values, np.ndarray) else np.array(values, dtype=object)
    if array.dtype == object and all(isinstance(x, int | np.integer) for x in array.flat):
        if all(0 <= x < 1 << 64 for x in array.flat):
            return array.astype(np.uint64)
    elif array.dtype.kind == "u" or (array.dtype.kind == "i" and not (array < 0).any()):
        return np.asarray(array)
    raise ValueError("words are rows of equal length, of integers from 0 to 2^64 - 1")


def rows_of(words: Any, values: object = None) -> Words:
    """One word or many, as a matrix. Bits may also be booleans or floats."""
    if values == "bits":
        bits = np.asarray(words)
        if bits.dtype.kind not in "biuf" or not ((bits == 0) | (bits == 1)).all():
            raise ValueError("with values='bits', words are rows of equal length, of 0s and 1s")
        words = bits.astype(np.uint8, copy=False)
    rows = np.atleast_2d(unsigned(words))
    if rows.ndim != 2 or not rows.size:
        raise ValueError("there are no words; pass one word, or an array with a word in each row")
    return rows


def narrowed(rows: Words, element: np.dtype[Any]) -> Words:
    """Narrowing could wrap a wrong element into a right one, so such a row becomes zeros."""
    raw = np.ascontiguousarray(rows, element)
    if rows.itemsize > raw.itemsize:
        raw[(raw != rows).any(axis=1)] = 0
    return raw


def are_compact(words: object) -> TypeGuard[CompactWord | Sequence[CompactWord]]:
    first = words[0] if isinstance(words, list | tuple) and words else words
    return isinstance(first, Mapping)


def compact_array(words: CompactWord | Sequence[CompactWord]) -> "ctypes.Array[Compact]":
    listed = words if isinstance(words, Sequence) else [words]
    return (Compact * len(listed))(*map(Compact.of, listed))


def with_distance(
    options: Mapping[str, object], words: "Words | ctypes.Array[Compact]"
) -> dict[str, object]:
    """Without a distance, it is the first word's weight; for a compact one, the even weight."""
    if isinstance(words, np.ndarray):
        weight = int(words[0].sum()) if options.get("values") == "bits" else words.shape[1]
    else:
        pairs = words[0].quadric_size // 2
        weight = (((1 << pairs) - 1) << (pairs - 1) if pairs else 1) << words[0].span_size
    settings = dict(options)
    if not names_distance(options):
        if weight < 3:
            raise ValueError(
                "any one or two elements are a word, so these show no code; pass d, t or code"
            )
        settings["d"] = weight
    elif options.get("lightest") and isinstance(words, np.ndarray):
        settings["weight"] = weight
    return settings


def elements_of(code: object, row: Words, options: Mapping[str, object]) -> NDArray[np.uint64]:
    """The elements of a row that holds the option `values`. Only bits must be a single row."""
    if options.get("values") == "bits":
        length, bits = lib.bchmin_code_get(code, Property.LENGTH), row_type(code, "bits")[0]
        if len(row) != bits:
            raise ValueError(f"it has {len(row)} bits, not {bits}")
        places = np.flatnonzero(row)
        positions = places if options.get("order") == "low" else length - 1 - places
        extension = (1 << lib.bchmin_code_get(code, Property.M)) - 1
        row = np.where(places == length, extension, positions)
    elements = np.array(row, np.uint64, order="C")
    if options.get("values") in ("positions", "bits"):
        call("to_elements", code, elements.ctypes.data, elements.size)
    return elements


def raw_rows(code: object, rows: Words, options: Mapping[str, object]) -> Words:
    """Raw words of the code. A row that cannot be one becomes zeros, which no check passes."""
    weight, element = row_type(code)
    values = options.get("values")
    if values in ("positions", "bits"):
        call("to_elements", code, None, 0)  # refuses a field that has no positions
    if values != "bits" and rows.shape[1] == weight:
        if values == "positions":
            inside = (rows >> lib.bchmin_code_get(code, Property.M) == 0).all(axis=1, keepdims=True)
            rows = elements_of(code, rows * inside, options)
        return narrowed(rows, element)
    raw = np.zeros((len(rows), weight), element)
    if values == "bits" and rows.shape[1] == row_type(code, "bits")[0]:
        for k in np.flatnonzero(rows.sum(axis=1) == weight):
            raw[k] = elements_of(code, rows[k], options)
    return raw
