"""What the functions take and return."""

from dataclasses import dataclass, field
from typing import Literal, TypedDict

import numpy as np
from numpy.typing import NDArray


class Options(TypedDict, total=False):
    """The command line's options, with _ for -. A function ignores those it has no use for."""

    m: int
    poly: int | str
    d: int
    t: int
    i: int
    s: int
    length: int
    code: tuple[int, int] | str
    genpoly: int | str
    even: bool
    n: int | float | str
    all: bool
    method: str
    translates: Literal["one", "all"]
    orbits: bool
    weight: int
    lightest: bool
    miss: float
    estimate: bool
    precision: float
    seed: int
    threads: int
    kernel: str
    shard: tuple[int, int] | str
    memory: int | str
    time_limit: float
    no_repeats: bool
    trials: int | float | str
    exhaustive: bool
    distinct: bool
    zeros: int
    touch: Literal["first", "last", "parity"]


class CompactWord(TypedDict):
    """offset + quadric + span, as in the compact format."""

    offset: int
    quadric: list[int]
    span: list[int]


class Vector(TypedDict):
    """An error pattern, and what a right bounded-distance decoder makes of it."""

    kind: str
    errors: list[int]
    expect: str
    flips: list[int]
    weight: int
    zeros: int


@dataclass(frozen=True)
class Verdict:
    """True if every word is valid and none is repeated. Numbers are rows, from 0."""

    bad: list[int]
    repeats: dict[int, int]
    reason: str

    def __bool__(self) -> bool:
        return not self.bad and not self.repeats


@dataclass(frozen=True)
class Census:
    """The words of one weight. `status` is exact, probable, estimate or partial; None is unknown.

    Row k of `representatives` is the canonical word of an orbit in the extended code of full
    length, and `stabilisers[k]` is the number of maps x -> a x^(2^k) + b that fix it.
    """

    m: int
    d: int
    k: int | None
    weight: int
    words: int | None
    orbits: int | None
    status: str
    miss: float | None
    low: int | None
    high: int | None
    classes: int | None = field(repr=False)
    evidence: str = field(repr=False)
    representatives: NDArray[np.uint64] = field(repr=False, compare=False)
    stabilisers: NDArray[np.uint64] = field(repr=False, compare=False)


@dataclass(frozen=True)
class Study:
    """`exact` and `bound` are probabilities of success, or None where they are not known."""

    method: str
    m: int
    trials: int
    successes: int
    rate: float
    ci_low: float
    ci_high: float
    exact: float | None
    bound: float | None
    distinct: int | None
    failures: dict[str, int]
