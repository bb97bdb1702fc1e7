"""Checking words."""

import ctypes
from collections.abc import Callable, Iterator, Mapping
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (
    BATCH_BYTES,
    AnyWords,
    Words,
    are_compact,
    compact_array,
    elements_of,
    names_distance,
    raw_rows,
    row_type,
    rows_of,
    with_distance,
)
from ._library import Incomplete, Status, attempt, call, exception_for, handle, lib
from ._parameters import CodeOptions, VerifyOptions, named
from ._progress import Progress, Report, reporter
from .types import Verdict

_INVALID = np.uint64(2**64 - 1)


def fault_of(code: object, row: Words, options: Mapping[str, object], check: str = "check") -> str:
    """Why a row is no word; empty if it is one."""
    if options.get("values") in ("positions", "bits"):
        call("to_elements", code, None, 0)  # a field without positions is no fault of the row's
    try:
        elements = elements_of(code, row, options)
    except ValueError as error:
        return str(error)
    status, message = attempt(check, code, elements.ctypes.data, len(elements))
    if status not in (Status.OK, Status.BAD_WORD):
        raise exception_for(status, message)
    return message


def _verdict(
    verifier: object,
    function: str,
    parts: Iterator[tuple[int, int]],
    count: int,
    explain: Callable[[int], str],
    report: Report,
) -> Verdict:
    """`parts` gives the address and the number of some words, until there are `count`."""
    verdicts, done, shortfall = np.zeros(count, np.uint64), 0, None
    for address, size in parts:
        try:
            call(function, verifier, address, size, None, verdicts[done:].ctypes.data)
        except Incomplete as error:
            shortfall = error
        report(done := done + size, count)
    bad = np.flatnonzero(verdicts == _INVALID).tolist()
    repeated = np.flatnonzero((verdicts != 0) & (verdicts != _INVALID)).tolist()
    repeats = {row: int(verdicts[row]) - 1 for row in repeated}
    reason = f"row {bad[0]}: {explain(bad[0])}" if bad else ""
    if repeated and not bad:
        reason = f"row {repeated[0]} repeats row {repeats[repeated[0]]}"
    if shortfall and not reason:
        shortfall.partial = Verdict([], {}, "")
        raise shortfall
    return Verdict(bad, repeats, f"{reason}; {shortfall}" if shortfall else reason)


def _raw_parts(
    code: object, rows: Words, options: Mapping[str, object]
) -> Iterator[tuple[int, int]]:
    step = BATCH_BYTES // rows[0].nbytes + 1
    for first in range(0, len(rows), step):
        raw = raw_rows(code, rows[first : first + step], options)
        yield raw.ctypes.data, len(raw)


def _verify_codewords(rows: Words, options: Mapping[str, object], report: Report) -> Verdict:
    if not names_distance(options):
        raise ValueError("any_weight needs the code; pass t, d, code or genpoly")
    faults = {}
    with handle("code", options) as code:
        for k, row in enumerate(rows):
            if fault := fault_of(code, row, options, "check_codeword"):
                faults[k] = fault
            report(k + 1, len(rows))
    return Verdict(list(faults), {}, next((f"row {k}: {why}" for k, why in faults.items()), ""))


@named
def verify(
    words: AnyWords, *, progress: Progress = False, **options: Unpack[VerifyOptions]
) -> Verdict:
    """Checks weight and syndromes, and finds repeats. The result is true if all is well.

    If `memory` cannot hold the table of repeats, every word is still checked. A false verdict then
    says how far it looked for repeats, and a true one comes as the `partial` of an Incomplete.

    Parameters
    ----------
    words
        One word, an array with a word in each row, or compact words. Without a distance, it is the
        weight of the first.

    >>> verify([[0, 1, 2, 3], [0, 1, 2, 4]], m=4)
    Verdict(bad=[1], repeats={}, reason='row 1: syndrome S1 is 0x7, not zero')
    """
    with reporter(progress, "words") as report:
        if are_compact(words):
            array = compact_array(words)
            with handle("verifier", with_distance(options, array)) as verifier:
                code = lib.bchmin_verifier_code(verifier)
                return _verdict(
                    verifier,
                    "verifier_add_compact",
                    iter([(ctypes.addressof(array), len(array))]),
                    len(array),
                    lambda k: attempt("check_compact", code, ctypes.byref(array[k]))[1],
                    report,
                )
        rows = rows_of(words, options.get("values"))
        if options.get("any_weight"):
            return _verify_codewords(rows, options, report)
        with handle("verifier", with_distance(options, rows)) as verifier:
            code = lib.bchmin_verifier_code(verifier)
            if rows.shape[1] != row_type(code, options.get("values"))[0]:
                return Verdict(
                    list(range(len(rows))), {}, f"row 0: {fault_of(code, rows[0], options)}"
                )
            return _verdict(
                verifier,
                "verifier_add",
                _raw_parts(code, rows, options),
                len(rows),
                lambda k: fault_of(code, rows[k], options),
                report,
            )


@named
def is_generator(word: ArrayLike, **options: Unpack[CodeOptions]) -> bool:
    """Whether the affine orbit of a word of weight 5 or 6 spans its code.

    Parameters
    ----------
    word
        Its field elements.

    >>> is_generator(construct(m=7, d=6), m=7)
    True
    """
    rows, spans = rows_of(word), ctypes.c_int()
    if len(rows) > 1:
        raise ValueError("is_generator takes one word")
    with handle("code", with_distance(options, rows)) as code:
        elements = elements_of(code, rows[0], {})
        call("check", code, elements.ctypes.data, len(elements))
        call("is_generator", code, elements.ctypes.data, len(elements), ctypes.byref(spans))
    return bool(spans.value)
