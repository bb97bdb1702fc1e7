"""Counting words: by the family's formula, and by a census."""

import ctypes
import math
from collections.abc import Iterable, Mapping
from typing import Unpack

import numpy as np

from ._arrays import names_distance
from ._library import Incomplete, Property, Statistic, call, facts_of, handle, lib
from ._parameters import CensusOptions, CodeOptions, CountOptions, Resources, named
from ._progress import Progress
from ._structs import Count
from ._tasks import Path, Task, all_existing, file_name
from .types import Census, Estimate, Results

_CensusHook = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p)


def _number(text: bytes) -> int | None:
    return int(text) if text else None


def _result_of(running: int) -> Census:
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


def _run(
    name: str, options: Mapping[str, object], *arguments: object, progress: Progress
) -> Results[Census]:
    """Runs a task, and gives the censuses that it took."""
    task, failures = Task(), []
    rows: Results[Census] = Results("censuses")

    def take(_user: int, running: int) -> None:
        try:
            rows.append(_result_of(running))
        except MemoryError as error:  # ctypes would print it and go on
            failures.append(error)

    task.add_hook("census", _CensusHook(take))
    task.run(name, options, *arguments, progress=progress, unit="jobs", result=lambda: rows)
    if failures:
        raise failures[0]
    return rows


def _run_one(
    name: str, options: Mapping[str, object], *arguments: object, progress: Progress
) -> Census | None:
    """For a task that takes one census at most."""
    try:
        return next(iter(_run(name, options, *arguments, progress=progress)), None)
    except Incomplete as error:
        error.partial = next(iter(error.partial), None)
        raise


@named
def census(
    confidence: float = 0.95,
    *,
    output: Path | None = None,
    progress: Progress = False,
    **options: Unpack[CensusOptions],
) -> Census:
    """A code's true minimum weight and its number of words, or the words of `weight`.

    Past a limit it raises Incomplete, whose `partial` is a Census.

    Parameters
    ----------
    output
        A file for the result: .csv, .json or a table. The progress is then kept beside it, for
        `resume`. A shard needs a .json, for `merge_censuses`.

    >>> census(m=7, d=22).words
    243840
    """
    if not names_distance(options):
        raise ValueError("no distance is given; pass t, d, code or genpoly, or call censuses")
    settings = {**options, "confidence": confidence}
    result = _run_one("census", settings, None, 0, file_name(output), None, progress=progress)
    assert result is not None
    return result


def _all_rows(
    options: Mapping[str, object],
    shards: "ctypes.Array[ctypes.c_char_p] | None",
    output: Path | None,
    progress: Progress,
) -> Results[Census]:
    try:
        return _run(
            "census", options, shards, len(shards or ()), file_name(output), None, progress=progress
        )
    except Incomplete as error:
        if not error.partial:
            raise
        rows: Results[Census] = error.partial
        return rows


@named
def censuses(
    confidence: float = 0.95,
    *,
    output: Path | None = None,
    progress: Progress = False,
    **options: Unpack[CensusOptions],
) -> Results[Census]:
    """The census of every extended code over a field, for m from 3 to 16.

    One that is past a limit has the status "partial".

    Parameters
    ----------
    output
        As for `census`.

    >>> [(row.d, row.words) for row in censuses(m=4)]
    [(4, 140), (6, 48), (8, 30)]
    """
    if names_distance(options):
        raise ValueError("censuses goes through every distance; for one code, call census")
    return _all_rows({**options, "confidence": confidence}, None, output, progress)


@named
def merge_censuses(
    paths: Path | Iterable[Path],
    *,
    confidence: float | None = None,
    output: Path | None = None,
    progress: Progress = False,
    **options: Unpack[Resources],
) -> Results[Census]:
    """Joins the shards of a census, and gives a result for each of its codes.

    Parameters
    ----------
    paths
        The JSON files of all the shards.
    output
        As for `census`.

    >>> for k in range(2):
    ...     _ = census(m=7, d=22, shard=(k, 2), output=f"census{k}.json")
    >>> merge_censuses(["census0.json", "census1.json"])[0].words
    243840
    """
    return _all_rows({**options, "confidence": confidence}, all_existing(paths), output, progress)


@named
def count(*, progress: Progress = False, **options: Unpack[CountOptions]) -> int:
    """The words of the family, or with translates="one" its classes.

    It warns if the code may have further words of that weight, which `census` would count. At a
    distance outside the family, or in a shortened code, it takes that census itself, and raises
    Incomplete if that is out of reach or is only a shard.

    With estimate=True it warns too, and the result is an Estimate.

    >>> count(m=8, d=6)
    5757696
    """
    counted = Count()
    found = _run_one("count", options, ctypes.byref(counted), progress=progress)
    total = int(counted.classes if options.get("translates") == "one" else counted.words)
    if found and found.low is not None and found.high is not None:
        return Estimate(total, found.low, found.high)
    return total


@named
def count_is_total(**options: Unpack[CodeOptions]) -> bool:
    """Whether the family is known to hold all the code's words of this weight.

    >>> count_is_total(m=8, d=6), count_is_total(m=7, d=28)
    (True, False)
    """
    counted = Count()
    with handle("code", options) as code:
        try:
            call("code_count", code, ctypes.byref(counted))
        except ValueError:  # a shortened code has no formula
            if not lib.bchmin_code_get(code, Property.DISTANCE):
                raise
    return bool(counted.is_total) and counted.words != b"0"
