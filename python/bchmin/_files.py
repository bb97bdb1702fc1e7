"""Files of words. The library reads and writes them, just as it does for the program."""

import ctypes
from collections.abc import Iterable, Iterator, Mapping
from ctypes import byref, c_void_p
from typing import Literal, Unpack

import numpy as np

from ._arrays import (
    AnyWords,
    Words,
    are_compact,
    compact_array,
    raw_rows,
    row_type,
    rows_of,
    with_distance,
)
from ._checks import fault_of
from ._library import (
    Incomplete,
    Owned,
    Statistic,
    Status,
    attempt,
    handle,
    lib,
    settings_of,
    warn_of_other_readings,
)
from ._parameters import (
    ConvertFileOptions,
    ReadOptions,
    SaveOptions,
    SearchFileOptions,
    VerifyFileOptions,
    named,
)
from ._progress import Progress, reporter
from ._structs import Compact
from ._tasks import Path, Task, all_existing, existing, file_name
from ._words import require_amount
from .types import CompactWord, FileVerdict, Results, Written


@named
def enumerate_to(
    path: Path, *, progress: Progress = False, **options: Unpack[SearchFileOptions]
) -> Written:
    """Writes the words of `enumerate` to a file, without holding them in memory.

    The file names its code, and appears only when it is whole. After Ctrl-C, a kill or a limit, the
    same call with `resume=True` finishes it.

    Parameters
    ----------
    path
        Its extension gives the format, and .gz after that compresses it.

    >>> enumerate_to("words.csv.gz", m=16, d=28, n=1000)
    Written(path='words.csv.gz', count=1000)
    """
    require_amount(options)
    task = Task()
    task.run("enumerate", options, file_name(path), progress=progress)
    return task.written()


@named
def save(
    path: Path, words: AnyWords, *, progress: Progress = False, **options: Unpack[SaveOptions]
) -> Written:
    """Checks words and writes them to a file that names their code.

    Parameters
    ----------
    path
        Its extension gives the format, and .gz after that compresses it.
    words
        One word, an array of field elements with a word in each row, or compact words. `values`
        says what the file is to hold.

    >>> save("words.mtx", enumerate(m=8, d=6, n=10), m=8).count
    10
    """
    given = compact_array(words) if are_compact(words) else rows_of(words)
    settings, task = with_distance({**options, "values": None}, given), Task()
    if isinstance(given, np.ndarray):
        with handle("code", settings) as code:
            rows, given = given, raw_rows(code, given, {})
            for k in np.flatnonzero(~given.any(axis=1))[:1]:
                if fault := fault_of(code, rows[k], {}):
                    raise ValueError(f"row {k}: {fault}")
    # Both kinds of pointer keep their array alive, should the task outlast this call.
    data = given.ctypes.data_as(c_void_p) if isinstance(given, np.ndarray) else given
    settings["values"] = options.get("values")
    task.run(
        "save",
        settings,
        data,
        len(given),
        not isinstance(given, np.ndarray),
        file_name(path),
        progress=progress,
    )
    return task.written()


def _as_input(options: Mapping[str, object]) -> dict[str, object]:
    """Where there is no output, `format` and `values` are about the input."""
    return {
        **options,
        "input_format": options.get("format"),
        "input_values": options.get("values"),
        "format": None,
    }


class Reader:
    """An open file. `listed` asks for compact words as their elements."""

    def __init__(self, path: Path, options: Mapping[str, object], listed: bool) -> None:
        self._task, pointer = Task(), c_void_p()
        settings = settings_of({**_as_input(options), "format": "raw" if listed else None})
        result = attempt("reader_new", self._task.handle, settings, existing(path), byref(pointer))
        if pointer:
            self.handle = Owned("reader", pointer.value)
        self._task.finish(*result)
        self.code = lib.bchmin_reader_code(self.handle)
        warn_of_other_readings(self.code)

    def parts(self, progress: Progress) -> Iterator[tuple[int, int]]:
        """The address and the number of some words, which are valid until the next."""
        words, count = c_void_p(), ctypes.c_size_t()
        with reporter(progress, "words") as report:
            while True:
                self._task.finish(*attempt("reader_next", self.handle, byref(words), byref(count)))
                if not count.value or not words.value:
                    return
                self._task.report_progress(report)
                yield words.value, count.value


@named
def load_batches(
    path: Path, *, progress: Progress = False, **options: Unpack[ReadOptions]
) -> Iterator[Words]:
    """The words of `load`, some megabytes at a time.

    Parameters
    ----------
    path
        As for `load`.

    >>> _ = enumerate_to("words.npy", m=16, d=28, n=10**5)
    >>> sum(len(part) for part in load_batches("words.npy"))
    100000
    """
    reader = Reader(path, options, listed=True)
    weight, element = row_type(reader.code)
    for address, count in reader.parts(progress):
        words = np.empty((count, weight), element)
        ctypes.memmove(words.ctypes.data, address, words.nbytes)
        yield words


@named
def load(path: Path, *, progress: Progress = False, **options: Unpack[ReadOptions]) -> Words:
    """The words of a file in any format, as field elements with a word in each row.

    Each word is checked, and a bad one raises ValueError. The options describe the file, where it
    does not do so itself. `info(path)` gives its code.

    Parameters
    ----------
    path
        A file of bchmin's, or a table or a 0/1 matrix from another program. It may be gzip.

    >>> _ = enumerate_to("words.csv", m=16, d=28, n=100)
    >>> load("words.csv").shape
    (100, 28)
    """
    return np.concatenate(list(load_batches(path, progress=progress, **options)))


@named
def load_compact(
    path: Path, *, progress: Progress = False, **options: Unpack[ReadOptions]
) -> Results[CompactWord]:
    """The words of a file in the compact format, as they are.

    Parameters
    ----------
    path
        A file of JSON lines.

    >>> _ = enumerate_to("words.jsonl", m=64, d=2**60, n=3)
    >>> load_compact("words.jsonl")
    <3 compact words>
    """
    reader = Reader(path, options, listed=False)
    if not lib.bchmin_reader_is_compact(reader.handle):
        raise ValueError("this file lists its words; call load, and then describe for each")
    batches = ((Compact * count).from_address(address) for address, count in reader.parts(progress))
    return Results("compact words", (word.as_dictionary() for batch in batches for word in batch))


@named
def verify_files(
    paths: Path | Iterable[Path],
    *,
    progress: Progress = False,
    **options: Unpack[VerifyFileOptions],
) -> FileVerdict:
    """Checks the words of some files, and finds repeats within and across them.

    The files may be far larger than the memory. The result is true if all is well.

    Parameters
    ----------
    paths
        One file or several, in any formats, of one code.

    >>> for k in range(2):
    ...     _ = enumerate_to(f"part{k}.npy", m=16, d=28, n=1000, shard=(k, 2))
    >>> verify_files(["part0.npy", "part1.npy"])
    FileVerdict(words=1000, bad=0, repeated=0)
    """
    task, names = Task(), all_existing(paths)
    status, message = task.attempt(
        "verify", _as_input(options), names, len(names), None, progress=progress, unit="words"
    )
    task.pass_on_messages()
    words, bad, repeated = map(task.get, (Statistic.WORDS, Statistic.BAD, Statistic.DUPLICATES))
    verdict = FileVerdict(words, bad, repeated, tuple(task.faults), message or task.notes[-1])
    try:
        task.finish(Status.OK if status == Status.BAD_WORD else status, message)
    except Incomplete as error:
        error.partial = verdict
        raise
    return verdict


@named
def convert_file(
    source: Path,
    target: Path,
    direction: Literal["up", "down"] | None = None,
    *,
    progress: Progress = False,
    **options: Unpack[ConvertFileOptions],
) -> Written:
    """Writes a file's words to another file, and checks each.

    Parameters
    ----------
    source, target
        `format` and `values` are about the target.
    direction
        "up" doubles the weight and "down" halves it. Without it, only the format changes.

    >>> _ = enumerate_to("words.npy", m=10, d=28, n=100)
    >>> convert_file("words.npy", "bits.npy", values="bits").count
    100
    """
    task = Task()
    task.run(
        "convert",
        {**options, "direction": direction},
        existing(source),
        file_name(target),
        progress=progress,
    )
    return task.written()
