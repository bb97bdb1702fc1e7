"""What the functions take and return."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NotRequired, TypedDict, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._parameters import CensusOptions, SearchOptions, StudyOptions, VectorOptions, VerifyOptions

Item = TypeVar("Item")


class Options(
    SearchOptions, VerifyOptions, CensusOptions, StudyOptions, VectorOptions, total=False
):
    """The options of the functions that work in memory. Each ignores those it has no use for."""


class Results(list[Item]):
    """A list that shows its length, and not its items."""

    def __init__(self, noun: str = "results", items: Iterable[Item] = ()) -> None:
        super().__init__(items)
        self._noun = noun

    def __repr__(self) -> str:
        return f"<{len(self)} {self._noun}>"

    def __str__(self) -> str:
        return super().__repr__()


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
    data_mask: NotRequired[bytes]
    ecc_mask: NotRequired[bytes]
    pad_bits: NotRequired[int]


@dataclass(frozen=True)
class Score:
    """A decoder's answers to one kind of vector. `first_wrong` counts from 1. `remark` says if
    heavier words stood in for those of minimum weight, or why there were fewer vectors than `n`."""

    tried: int
    wrong: int
    first_wrong: int | None
    given_up: bool
    remark: str = field(default="", compare=False)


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

    `convention` names the bit order, polynomial or mask that explains the wrong answers, if any.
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


@dataclass(frozen=True, repr=False)
class Verdict:
    """True if every word is valid and none is repeated. Numbers are rows, from 0."""

    bad: list[int]
    repeats: dict[int, int]
    reason: str

    def __bool__(self) -> bool:
        return not self.bad and not self.repeats

    def __repr__(self) -> str:
        bad, repeats = reprlib.repr(self.bad), reprlib.repr(self.repeats)
        return f"Verdict(bad={bad}, repeats={repeats}, reason={self.reason!r})"


@dataclass(frozen=True)
class FileVerdict:
    """True if every word is valid and none is repeated. `problems` names the first twenty."""

    words: int
    bad: int
    repeated: int
    problems: tuple[str, ...] = field(repr=False)
    summary: str = field(repr=False)

    def __bool__(self) -> bool:
        return not self.bad and not self.repeated

    def __str__(self) -> str:
        return "\n".join([*self.problems, self.summary])


@dataclass(frozen=True)
class Written:
    """A file of `count` words or vectors. A shorter result may be under another `path` than was
    asked for, and that is empty if there is no file. `notes` are what the program would print."""

    path: str
    count: int
    notes: tuple[str, ...] = field(repr=False)

    def __fspath__(self) -> str:
        return self.path


@dataclass(frozen=True, repr=False)
class CodeInfo:
    """A code. `n` counts an extension bit, and `d` is the designed distance. `k` and `genpoly` are
    None past their limits. `swap_bits` and `layout` say how a preset's hardware stores bytes."""

    name: str
    m: int
    poly: int
    n: int
    k: int | None
    t: int
    d: int
    extended: bool
    even: bool
    genpoly: int | None
    swap_bits: bool
    layout: str
    table: str

    def __str__(self) -> str:
        return self.table

    def __repr__(self) -> str:
        return f"<{self.name}>"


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


class Estimate(int):
    """A sampled count. At the level of confidence that was asked for, the total lies from `low` to
    `high`."""

    low: int
    high: int

    def __new__(cls, words: int, low: int, high: int) -> "Estimate":
        estimate = super().__new__(cls, words)
        estimate.low, estimate.high = low, high
        return estimate

    def __reduce__(self) -> tuple[type["Estimate"], tuple[int, int, int]]:
        return Estimate, (int(self), self.low, self.high)

    def __repr__(self) -> str:
        return f"Estimate({int(self)}, low={self.low}, high={self.high})"


@dataclass(frozen=True, repr=False)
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
    d: int | None = None
    t: int | None = None

    def __repr__(self) -> str:
        interval = f"{self.ci_low:.6g} to {self.ci_high:.6g}"
        return f"<{self.method} at m = {self.m}: rate {self.rate:.6g}, {interval}>"


class Studies(Results[Study]):
    """A Study for each field, with their `table` and their plot as `svg`."""

    def __init__(self, rows: Iterable[Study], table: str, svg: str) -> None:
        super().__init__("studies", rows)
        self.table, self.svg = table, svg

    def __str__(self) -> str:
        return self.table

    def _repr_svg_(self) -> str:
        return self.svg
