"""What the functions take and return."""

from dataclasses import dataclass, field
from typing import Literal, NotRequired, TypedDict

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


class Code(TypedDict):
    """The code that a vector is for. `n` counts an extension bit."""

    m: int
    poly: str
    n: int
    k: int | None
    t: int
    d: int
    extended: bool
    even: bool


class Vector(TypedDict):
    """An error pattern, and what a right bounded-distance decoder makes of it."""

    kind: str
    errors: list[int]
    expect: str
    flips: list[int]
    weight: int
    zeros: int
    code: NotRequired[Code]
    zero_steps: NotRequired[list[int]]
    degree: NotRequired[int]
    factors: NotRequired[list[int]]


@dataclass(frozen=True)
class Score:
    """A decoder's answers to one kind of vector. `first_wrong` counts from 1."""

    tried: int
    wrong: int
    first_wrong: int | None
    given_up: bool


@dataclass(frozen=True)
class Finding:
    """One way in which a decoder went wrong, with the smallest input that was found to show it."""

    symptom: str
    cause: str
    words: int
    kinds: tuple[str, ...] = field(repr=False)
    word: NDArray[np.uint8] = field(repr=False, compare=False)
    errors: list[int] = field(repr=False)
    locator: str = field(repr=False)
    expected: str = field(repr=False)
    answer: str = field(repr=False)


@dataclass(frozen=True, repr=False)
class DecoderReport:
    """True if every answer was right. Print it for the table, or write `junit` to a file.

    `convention` says which other bit order or polynomial explains the wrong answers, if one does.
    """

    scores: dict[str, Score]
    findings: list[Finding]
    convention: str | None
    table: str
    junit: str

    def __bool__(self) -> bool:
        return not self.findings

    def __str__(self) -> str:
        return self.table

    def __repr__(self) -> str:
        tried = sum(score.tried for score in self.scores.values())
        wrong = sum(score.wrong for score in self.scores.values())
        return f"DecoderReport({tried=}, {wrong=}, findings={len(self.findings)})"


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
