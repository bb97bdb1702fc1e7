"""Studies of the constructions, and vectors for decoders."""

import ctypes
import math
from ctypes import byref
from typing import Unpack

from . import _library
from ._library import Incomplete, Property, Statistic, call, facts_of, handle, lib
from .types import Code, Options, Study, Vector


def study(name: str, /, confidence: float = 0.95, **options: Unpack[Options]) -> Study:
    """How often one trial of a method succeeds, in one field."""
    low, high, exact, bound = (ctypes.c_double() for _ in range(4))
    call("interval", 0, 1, confidence, byref(low), byref(high))  # refuses a bad level at once
    with handle("study", {**options, "method": name}) as running:
        while not lib.bchmin_study_get(running, Statistic.FINISHED):
            call("study_step", running)
        trials, successes, distinct = (
            lib.bchmin_study_get(running, statistic)
            for statistic in (Statistic.TRIALS, Statistic.SUCCESSES, Statistic.WORDS)
        )
        failures: dict[str, int] = {}
        count = ctypes.c_uint64()
        while cause := lib.bchmin_study_cause(running, len(failures), byref(count)):
            failures[cause.decode()] = count.value
        lib.bchmin_study_theory(running, byref(exact), byref(bound))
        m = lib.bchmin_code_get(lib.bchmin_study_code(running), Property.M)
    call("interval", successes, trials, confidence, byref(low), byref(high))
    return Study(
        method=name,
        m=m,
        trials=trials,
        successes=successes,
        rate=successes / trials if trials else math.nan,
        ci_low=low.value,
        ci_high=high.value,
        exact=None if math.isnan(exact.value) else 1 - exact.value,
        bound=None if math.isnan(bound.value) else 1 - bound.value,
        distinct=distinct if options.get("distinct") else None,
        failures=failures,
    )


def _as_dictionary(vector: _library.Vector, locator: _library.Locator, code: Code) -> Vector:
    result: Vector = {
        "kind": vector.kind.decode(),
        "errors": vector.errors[: vector.error_count],
        "expect": vector.expect.decode(),
        "flips": vector.flips[: vector.flip_count],
        "weight": vector.weight,
        "zeros": vector.zeros,
        "code": code,
    }
    if locator.zero_step_count:
        result["zero_steps"] = locator.zero_steps[: locator.zero_step_count]
    if locator.degree:
        result["degree"] = locator.degree
        result["factors"] = locator.factors[: locator.factor_count]
    return result


def vectors(kind: str, **options: Unpack[Options]) -> list[Vector]:
    """`n` error patterns of a kind, or of "all" in turn.

    The kinds are correctable, zero-syndromes, undetected, miscorrect, detected, outside, phantom,
    no-split, too-long and random.
    """
    found: list[Vector] = []
    vector = ctypes.POINTER(_library.Vector)()
    try:
        with handle("vectors", {**options, "kind": kind}) as source:
            code = facts_of(lib.bchmin_vectors_code(source))
            while not lib.bchmin_vectors_get(source, Statistic.FINISHED):
                call("vectors_next", source, byref(vector))
                if vector:
                    locator = lib.bchmin_vectors_locator(source).contents
                    found.append(_as_dictionary(vector.contents, locator, code))
    except Incomplete as error:
        error.partial = found
        raise
    return found
