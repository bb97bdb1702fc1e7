"""Making, counting and checking words."""

import ctypes
from collections.abc import Iterator
from contextlib import AbstractContextManager
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Compact, Incomplete, Property, Statistic, call, handle, lib
from .types import CompactWord, Options, Verdict

Words = NDArray[np.unsignedinteger[Any]]
_BATCH_BYTES = 16 << 20
_UNCERTAIN_ROWS = 1 << 20


def _row_type(code: object) -> tuple[int, np.dtype[Any]]:
    size = lib.bchmin_code_get(code, Property.ELEMENT_BYTES)
    return lib.bchmin_code_get(code, Property.WEIGHT), np.dtype(f"<u{size}")


def _listing(options: Options, **fixed: object) -> AbstractContextManager[ctypes.c_void_p]:
    """A search whose rows are field elements. Any other format would overrun the arrays."""
    settings = {**options, **fixed, "values": None}
    if settings.get("format") not in (None, "raw", "npy"):
        raise ValueError(
            f"an array cannot hold format={settings['format']!r}; leave it out, or for a compact "
            "word call construct_compact"
        )
    return handle("search", settings)


def _no_word() -> ValueError:
    return ValueError("one word cannot be split or skipped; leave out shard and skip")


def _finished(search: ctypes.c_void_p) -> bool:
    return bool(lib.bchmin_search_get(search, Statistic.FINISHED))


def _read(search: ctypes.c_void_p, rows: int | None) -> Words:
    """Each call to the library is short, so Python sees Ctrl-C in between."""
    weight, element = _row_type(lib.bchmin_search_code(search))
    words = np.empty((rows or _BATCH_BYTES // (weight * element.itemsize) + 1, weight), element)
    done, count = 0, ctypes.c_size_t()
    try:
        while done < len(words) and not _finished(search):
            rest = words[done:]
            call("search_read", search, rest.ctypes.data, len(rest), ctypes.byref(count))
            done += count.value
    except Incomplete as error:
        error.partial = words[: done + count.value]
        raise
    return words if done == len(words) else words[:done]


def enumerate(**options: Unpack[Options]) -> Words:
    """`n` distinct words, or `all`, as an array with the field elements of a word in each row."""
    if not options.get("n") and not options.get("all"):
        raise ValueError("say how many words: pass n of at least 1, or all=True")
    with _listing(options) as search:
        # A search that may fall short gets memory as it goes, and not for all of `n` at once.
        planned = lib.bchmin_search_get(search, Statistic.PLANNED)
        certain = lib.bchmin_search_get(search, Statistic.CERTAIN)
        parts = [_read(search, planned if certain else min(planned, _UNCERTAIN_ROWS))]
        try:
            while not _finished(search):
                parts.append(_read(search, None))
        except Incomplete as error:
            error.partial = np.concatenate([*parts, error.partial])
            raise
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def batches(size: int | None = None, **options: Unpack[Options]) -> Iterator[Words]:
    """The words of `enumerate`, in arrays of `size` rows; by default of about 16 MiB."""
    if size is not None and size < 0:
        raise ValueError("the size of a batch cannot be negative")
    with _listing(options) as search:
        while not _finished(search):
            try:
                words = _read(search, size)
            except Incomplete as error:
                if len(error.partial):
                    yield error.partial
                error.partial = None
                raise
            if len(words):
                yield words


def construct(**options: Unpack[Options]) -> Words:
    """One word, as its field elements in ascending order."""
    with _listing(options, n=1) as search:
        words = _read(search, 1)
    if not len(words):
        raise _no_word()
    return np.sort(words, axis=None)


def construct_compact(**options: Unpack[Options]) -> CompactWord:
    """One word of the family, of any weight."""
    word, count = Compact(), ctypes.c_size_t()
    with handle("search", {**options, "n": 1, "format": "compact"}) as search:
        while not count.value and not _finished(search):
            call("search_read", search, ctypes.byref(word), 1, ctypes.byref(count))
    if not count.value:
        raise _no_word()
    return {
        "offset": word.offset,
        "quadric": word.quadric[: word.quadric_size],
        "span": word.span[: word.span_size],
    }


def _unsigned(values: ArrayLike) -> Words:
    """NumPy would turn a list with elements on both sides of 2^63 into floats."""
    array = values if isinstance(values, np.ndarray) else np.array(values, dtype=object)
    if array.dtype == object and all(isinstance(x, int | np.integer) for x in array.flat):
        if all(0 <= x < 1 << 64 for x in array.flat):
            return array.astype(np.uint64)
    elif array.dtype.kind == "u" or (array.dtype.kind == "i" and not (array < 0).any()):
        return np.asarray(array)
    raise ValueError("words are rows of equal length, of integers from 0 to 2^64 - 1")


def _reason(code: object, word: Words) -> str:
    elements = np.ascontiguousarray(word, np.uint64)
    try:
        call("check", code, elements.ctypes.data, len(elements))
    except ValueError as error:
        return str(error)
    return ""


def verify(words: ArrayLike, **options: Unpack[Options]) -> Verdict:
    """Checks one word, or a word in each row. Without a distance, it is the rows' length.

    If `memory` cannot hold the table of repeats, every word is still checked. A false verdict then
    says how far it looked for repeats, and a true one comes as the `partial` of an Incomplete.
    """
    rows = np.atleast_2d(_unsigned(words))
    if rows.ndim != 2 or not rows.size:
        raise ValueError("there are no words; pass one word, or an array with a word in each row")
    settings: dict[str, object] = dict(options)
    if not settings.keys() & {"d", "t", "i", "code", "genpoly"}:
        settings["d"] = rows.shape[1]
    elif options.get("lightest"):
        settings["weight"] = rows.shape[1]
    verdicts, invalid = np.zeros(len(rows), np.uint64), np.uint64(2**64 - 1)
    shortfall = None
    with handle("verifier", settings) as verifier:
        code = lib.bchmin_verifier_code(verifier)
        weight, element = _row_type(code)
        if rows.shape[1] != weight:
            return Verdict(list(range(len(rows))), {}, f"row 0: {_reason(code, rows[0])}")
        step = _BATCH_BYTES // (weight * element.itemsize) + 1
        for first in range(0, len(rows), step):
            part, out = rows[first : first + step], verdicts[first:]
            raw = np.ascontiguousarray(part, element)
            if part.itemsize > raw.itemsize:
                # Narrowing could wrap a wrong element into a right one.
                raw[(raw != part).any(axis=1)] = 0
            try:
                call("verifier_add", verifier, raw.ctypes.data, len(raw), None, out.ctypes.data)
            except Incomplete as error:
                shortfall = error
        bad = np.flatnonzero(verdicts == invalid).tolist()
        repeated = np.flatnonzero((verdicts != 0) & (verdicts != invalid)).tolist()
        repeats = {row: int(verdicts[row]) - 1 for row in repeated}
        reason = f"row {bad[0]}: {_reason(code, rows[bad[0]])}" if bad else ""
    if repeated and not bad:
        reason = f"row {repeated[0]} repeats row {repeats[repeated[0]]}"
    if shortfall and not reason:
        shortfall.partial = Verdict([], {}, "")
        raise shortfall
    return Verdict(bad, repeats, f"{reason}; {shortfall}" if shortfall else reason)


def _converted(function: str, values: ArrayLike, options: Options) -> NDArray[np.uint64]:
    result = np.array(_unsigned(values), np.uint64, order="C")
    with handle("code", options) as code:
        call(function, code, result.ctypes.data, result.size)
    return result


def to_positions(elements: ArrayLike, **options: Unpack[Options]) -> NDArray[np.uint64]:
    """x^j becomes j, and 0, the extension bit, becomes 2^m - 1."""
    return _converted("to_positions", elements, options)


def to_elements(positions: ArrayLike, **options: Unpack[Options]) -> NDArray[np.uint64]:
    """The inverse of `to_positions`."""
    return _converted("to_elements", positions, options)
