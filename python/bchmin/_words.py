"""Making words."""

import ctypes
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Unpack

import numpy as np

from ._arrays import BATCH_BYTES, Words, row_type
from ._library import Incomplete, Statistic, call, handle, lib
from ._messages import in_python_terms
from ._parameters import ConstructOptions, SearchOptions, named
from ._progress import Progress, Report, reporter
from ._structs import Compact
from ._tasks import log
from .types import CompactWord, Results

_UNCERTAIN_BYTES = 64 << 20
_COMPACT_BATCH = 4096


class _Search:
    def __init__(self, search: ctypes.c_void_p, values: object, report: Report) -> None:
        self.handle, self.report = search, report
        self.columns, self.item = row_type(lib.bchmin_search_code(search), values)

    def get(self, statistic: Statistic) -> int:
        return int(lib.bchmin_search_get(self.handle, statistic))

    def rows_in(self, size: int) -> int:
        return size // (self.columns * self.item.itemsize) + 1

    def fill(self, address: int, rows: int, count: ctypes.c_size_t) -> None:
        """Each call to the library is short, so Python sees Ctrl-C in between."""
        call("search_read", self.handle, address, rows, ctypes.byref(count))
        self.report(self.get(Statistic.WORDS), self.get(Statistic.PLANNED))

    def read(self, rows: int | None) -> Words:
        words = np.empty((rows or self.rows_in(BATCH_BYTES), self.columns), self.item)
        done, count = 0, ctypes.c_size_t()
        try:
            while done < len(words) and not self.get(Statistic.FINISHED):
                self.fill(words[done:].ctypes.data, len(words) - done, count)
                done += count.value
        except Incomplete as error:
            error.partial = words[: done + count.value]
            raise
        return words if done == len(words) else words[:done]


@contextmanager
def _searching(options: Mapping[str, object], progress: Progress) -> Iterator[_Search]:
    with handle("search", options) as search, reporter(progress, "words") as report:
        if remark := lib.bchmin_search_remark(search):
            log.info("%s", in_python_terms(remark))
        yield _Search(search, options.get("values"), report)


def _for_an_array(options: Mapping[str, object]) -> Mapping[str, object]:
    """Any other format would overrun the array."""
    if options.get("format") not in (None, "raw", "npy"):
        raise ValueError(
            f"an array cannot hold format={options['format']!r}; leave it out, or for a compact "
            "word call construct_compact"
        )
    return options


def require_amount(options: Mapping[str, object]) -> None:
    if not options.get("n") and not options.get("all"):
        raise ValueError("say how many words: pass n of at least 1, or all=True")


def _no_word() -> ValueError:
    return ValueError("one word cannot be split or skipped; leave out shard and skip")


@named
def enumerate(*, progress: Progress = False, **options: Unpack[SearchOptions]) -> Words:
    """`n` distinct words, or `all`, as an array with a word in each row. Rows are not sorted.

    If the words run out, or a limit is reached, it raises Incomplete, whose `partial` is the rest.

    >>> enumerate(m=16, d=28, n=1000).shape
    (1000, 28)
    >>> enumerate(code=(255, 239), n=10, values="bits").shape
    (10, 255)
    """
    require_amount(options)
    with _searching(_for_an_array(options), progress) as search:
        # A search that may fall short gets memory as it goes, and not for all of `n` at once.
        planned, certain = search.get(Statistic.PLANNED), search.get(Statistic.CERTAIN)
        parts = [
            search.read(planned if certain else min(planned, search.rows_in(_UNCERTAIN_BYTES)))
        ]
        try:
            while not search.get(Statistic.FINISHED):
                parts.append(search.read(None))
        except Incomplete as error:
            error.partial = np.concatenate([*parts, error.partial])
            raise
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


@named
def batches(
    size: int | None = None, *, progress: Progress = False, **options: Unpack[SearchOptions]
) -> Iterator[Words]:
    """The words of `enumerate`, a part at a time.

    Parameters
    ----------
    size
        The rows of each array but the last. The default makes about 16 MiB.

    >>> [len(part) for part in batches(400, m=16, d=28, n=1000)]
    [400, 400, 200]
    """
    if size is not None and size < 0:
        raise ValueError("the size of a batch cannot be negative")
    with _searching(_for_an_array(options), progress) as search:
        while not search.get(Statistic.FINISHED):
            try:
                words = search.read(size)
            except Incomplete as error:
                if len(error.partial):
                    yield error.partial
                error.partial = None
                raise
            if len(words):
                yield words


@named
def construct(**options: Unpack[ConstructOptions]) -> Words:
    """One word. Its elements or positions are in ascending order.

    >>> len(construct(m=13, t=8))
    17
    """
    with _searching(_for_an_array({**options, "n": 1}), False) as search:
        words = search.read(1)
    if not len(words):
        raise _no_word()
    return words.ravel() if options.get("values") == "bits" else np.sort(words, axis=None)


@named
def enumerate_compact(
    *, progress: Progress = False, **options: Unpack[SearchOptions]
) -> Results[CompactWord]:
    """Words of the family, of any weight, each as the set offset + quadric + span.

    >>> enumerate_compact(m=64, d=2**60, n=5)
    <5 compact words>
    """
    require_amount(options)
    words: Results[CompactWord] = Results("compact words")
    batch, count = (Compact * _COMPACT_BATCH)(), ctypes.c_size_t()
    with _searching({**options, "format": "compact"}, progress) as search:
        while not search.get(Statistic.FINISHED):
            try:
                search.fill(ctypes.addressof(batch), len(batch), count)
            except Incomplete as error:
                error.partial = words
                raise
            finally:
                words.extend(word.as_dictionary() for word in batch[: count.value])
    return words


@named
def construct_compact(**options: Unpack[ConstructOptions]) -> CompactWord:
    """One word of the family, of any weight, as the set offset + quadric + span.

    >>> len(construct_compact(m=64, d=2**60)["span"])
    60
    """
    one: Any = {**options, "n": 1}
    words = enumerate_compact(**one)
    if not words:
        raise _no_word()
    return words[0]
