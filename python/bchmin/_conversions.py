"""From one form of a word to another, and the paper's conversion theorems."""

import ctypes
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from ctypes import byref
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import (
    HEAVIEST_LISTED,
    AnyWords,
    Words,
    are_compact,
    compact_array,
    row_type,
    rows_of,
    unsigned,
    with_distance,
)
from ._library import call, handle
from ._parameters import CodeOptions, ConvertOptions, named
from ._structs import Compact, Conversion
from .types import CompactWord, Results


def _in_place(function: str, values: ArrayLike, options: CodeOptions) -> NDArray[np.uint64]:
    result = np.array(unsigned(values), np.uint64, order="C")
    with handle("code", options) as code:
        call(function, code, result.ctypes.data, result.size)
    return result


@named
def to_positions(elements: ArrayLike, **options: Unpack[CodeOptions]) -> NDArray[np.uint64]:
    """x^j becomes j, and 0, the extension bit, becomes 2^m - 1.

    Parameters
    ----------
    elements
        An array of any shape.

    >>> to_positions([1, 2, 3, 0], m=4).tolist()
    [0, 1, 4, 15]
    """
    return _in_place("to_positions", elements, options)


@named
def to_elements(positions: ArrayLike, **options: Unpack[CodeOptions]) -> NDArray[np.uint64]:
    """The inverse of `to_positions`.

    Parameters
    ----------
    positions
        An array of any shape.

    >>> to_elements([0, 1, 4, 15], m=4).tolist()
    [1, 2, 3, 0]
    """
    return _in_place("to_elements", positions, options)


@contextmanager
def _in_row(row: int) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise type(error)(f"row {row}: {error}") from None


def _room_for(count: int, weight: int) -> NDArray[np.uint64]:
    if weight > HEAVIEST_LISTED:
        raise ValueError(f"a listed word is limited to {HEAVIEST_LISTED} elements; keep it compact")
    return np.empty((count, weight), np.uint64)


def _as_given(code: object, rows: NDArray[np.uint64], single: bool) -> Words:
    words = rows.astype(row_type(code)[1])
    return words.ravel() if single else words


@named
def expand(words: CompactWord | Sequence[CompactWord], **options: Unpack[CodeOptions]) -> Words:
    """The ascending elements of a compact word, or a row of them for each of several.

    Without a distance, the words are those of the extended code.

    Parameters
    ----------
    words
        A compact word, or a list of them.

    >>> expand({"offset": 1, "quadric": [], "span": [2, 4]}, m=4).tolist()
    [1, 3, 5, 7]
    """
    if not are_compact(words):
        raise ValueError("expand takes a compact word, or a list of them")
    array = compact_array(words)
    with handle("code", with_distance(options, array)) as code:
        rows = _room_for(len(array), row_type(code)[0])
        for k, row in enumerate(rows):
            with _in_row(k):
                call("expand", code, byref(array[k]), row.ctypes.data, len(row))
        return _as_given(code, rows, isinstance(words, Mapping))


@named
def describe(word: ArrayLike, **options: Unpack[CodeOptions]) -> CompactWord:
    """The compact form of a listed word. A word outside the family has none, and is Incomplete.

    Parameters
    ----------
    word
        Its field elements.

    >>> describe([1, 3, 5, 7], m=4)["span"]
    [2, 4]
    """
    rows, compact = np.ascontiguousarray(rows_of(word), np.uint64), Compact()
    if len(rows) > 1:
        raise ValueError("describe takes one word")
    with handle("code", with_distance(options, rows)) as code:
        call("check", code, rows.ctypes.data, rows.size)
        call("describe", code, rows.ctypes.data, rows.size, byref(compact))
    return compact.as_dictionary()


def _conversion(direction: str, options: ConvertOptions) -> Conversion:
    """The library has checked the ranges of `steps` and `subspace` by now."""
    if direction not in ("up", "down"):
        raise ValueError(f"direction={direction!r} is unknown; choose from up, down")
    basis, steps = options.get("subspace"), options.get("steps")
    if basis is None:
        return Conversion(direction == "up", int(steps or 1))
    if not isinstance(basis, list | tuple | np.ndarray):
        raise ValueError("subspace is a list of field elements")
    if steps and steps != len(basis):
        raise ValueError(f"subspace has {len(basis)} elements, but steps={steps}; give one of them")
    return Conversion(direction == "up", len(basis), True, tuple(map(int, basis)))


@named
def convert(
    words: AnyWords, direction: Literal["up", "down"], **options: Unpack[ConvertOptions]
) -> Any:
    """Doubles or halves the weight of words, by the paper's conversion theorems.

    With the same `subspace`, the two directions undo each other, up to a translate. Different words
    can give the same result. A word for which no subspace serves raises Incomplete.

    Parameters
    ----------
    words
        One word, an array of elements with a word in each row, or compact words. The result has the
        same form.
    direction
        "up" or "down".

    >>> convert(enumerate(m=16, d=28, n=10), "up", m=16).shape
    (10, 56)
    """
    given = (
        compact_array(words)
        if are_compact(words)
        else np.ascontiguousarray(rows_of(words), np.uint64)
    )
    with handle("code", with_distance(options, given)) as code:
        how, distance = _conversion(direction, options), ctypes.c_uint64()
        call("converted_distance", code, byref(how), byref(distance))
        if isinstance(given, np.ndarray):
            rows = _room_for(len(given), distance.value)
            for k, (word, row) in enumerate(zip(given, rows, strict=True)):
                with _in_row(k):
                    call(
                        "convert",
                        code,
                        byref(how),
                        word.ctypes.data,
                        len(word),
                        row.ctypes.data,
                        len(row),
                    )
            return _as_given(code, rows, np.ndim(np.asarray(words)) == 1)
        for k in range(len(given)):
            with _in_row(k):
                call("convert_compact", code, byref(how), byref(given[k]))
    results = Results("compact words", (word.as_dictionary() for word in given))
    return results[0] if isinstance(words, Mapping) else results
