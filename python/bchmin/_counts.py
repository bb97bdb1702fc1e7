"""Counting words: by the family's formula, and by a census."""

import ctypes
import math
from typing import Unpack

import numpy as np

from ._library import Count, Incomplete, Property, Statistic, call, facts_of, handle, lib
from .types import Census, Options

_HEAVIEST_LISTED = 1 << 22


def _number(text: bytes) -> int | None:
    return int(text) if text else None


def _result_of(running: ctypes.c_void_p) -> Census:
    result = lib.bchmin_census_result_of(running).contents
    code = facts_of(lib.bchmin_census_code(running))
    found = lib.bchmin_census_get(running, Statistic.ORBITS)
    words = np.empty((found, result.weight + result.weight % 2 if found else 0), np.uint64)
    orders = [lib.bchmin_census_orbit(running, k, words[k].ctypes.data) for k in range(found)]
    return Census(
        m=code["m"],
        d=code["d"],
        k=code["k"],
        weight=result.weight,
        words=_number(result.words),
        orbits=result.orbits if result.has_orbits else None,
        status=result.status.decode(),
        miss=None if math.isnan(result.miss) else result.miss,
        low=_number(result.low),
        high=_number(result.high),
        classes=_number(result.classes),
        evidence=result.evidence.decode(),
        representatives=words,
        stabilisers=np.array(orders, np.uint64),
    )


def census(confidence: float = 0.95, **options: Unpack[Options]) -> Census:
    """A code's true minimum weight and its number of words, or the words of `weight`.

    With `estimate=True` it samples. Past a limit it raises Incomplete, whose `partial` is a Census.

    >>> census(m=7, d=22).words
    243840
    """
    with handle("census", {**options, "confidence": confidence}) as running:
        try:
            while not lib.bchmin_census_get(running, Statistic.FINISHED):
                call("census_step", running)
        except Incomplete as error:
            error.partial = _result_of(running)
            raise
        return _result_of(running)


def censuses(confidence: float = 0.95, **options: Unpack[Options]) -> list[Census]:
    """The census of every extended code over a field. One that is past a limit is `partial`."""
    if options.keys() & {"d", "t", "i", "code", "genpoly"}:
        raise ValueError("censuses goes through every distance; for one code, call census")
    with handle("code", options) as field:
        m = lib.bchmin_code_get(field, Property.M)
    if not 3 <= m <= 16:
        raise ValueError("a census of every code needs an m from 3 to 16")
    rows: list[Census] = []
    d = 0
    while d := lib.bchmin_next_distance(m, d):
        one: Options = {**options, "d": d}
        try:
            rows.append(census(confidence, **one))
        except Incomplete as error:
            rows.append(error.partial)
        except ValueError:
            if not rows:
                raise
            break  # this code and the later ones have no data in the length
    return rows


def _family(options: Options) -> tuple[Count | None, int]:
    """The family's size, if it has words at this distance and a formula for this length."""
    result = Count()
    with handle("code", options) as code:
        d = lib.bchmin_code_get(code, Property.DISTANCE)
        if lib.bchmin_code_get(code, Property.EVEN) and options.get("translates") == "one":
            raise ValueError("the even-weight subcode has no classes; leave out translates")
        try:
            call("code_count", code, ctypes.byref(result))
        except ValueError:
            if not d:
                raise
    return (result if result.words not in (b"", b"0") else None), d


def count(**options: Unpack[Options]) -> int:
    """The words of the family, or with translates="one" its classes.

    At a distance outside the family, or in a shortened code, it takes a census of that weight, and
    raises Incomplete if that is out of reach.
    """
    one = options.get("translates") == "one"
    family, d = _family(options)
    if family:
        return int(family.classes if one else family.words)
    if d > _HEAVIEST_LISTED:
        raise Incomplete("no formula counts these words, and they are too heavy for a census")
    at_distance: Options = {"weight": d, **options}
    result = census(**at_distance)
    total = result.classes if one else result.words
    if total is None:
        raise ValueError("a shortened code has no classes of translates; leave out translates")
    return total


def count_is_total(**options: Unpack[Options]) -> bool:
    """Whether the family is known to hold all the code's words of this weight."""
    family, _ = _family(options)
    return bool(family and family.is_total)
