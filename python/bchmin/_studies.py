"""How often the constructions succeed."""

import ctypes
import dataclasses
import json
import math
from collections.abc import Iterable, Mapping
from typing import Unpack

from ._library import report_of
from ._parameters import StudiesOptions, StudyOptions, named
from ._progress import Progress
from ._tasks import Path, Task, all_existing, file_name
from .types import Studies, Study


def _table_of(task: Task) -> Studies:
    try:
        saved, table, svg = (
            report_of("task_study_report", task.handle, form) for form in ("json", "table", "svg")
        )
    except ValueError:  # no row is finished
        return Studies([], "", "")
    whole = json.loads(saved)
    rows = []
    for row in whole["rows"]:
        row |= {key: math.nan for key in ("rate", "ci_low", "ci_high") if row[key] is None}
        rows.append(
            Study(**{field.name: (whole | row)[field.name] for field in dataclasses.fields(Study)})
        )
    return Studies(rows, table, svg)


def _run(
    options: Mapping[str, object],
    shards: "ctypes.Array[ctypes.c_char_p] | None",
    output: Path | None,
    plot: Path | None,
    progress: Progress,
) -> Studies:
    task = Task()
    task.run(
        "study",
        options,
        shards,
        len(shards or ()),
        file_name(output),
        None,
        file_name(plot),
        progress=progress,
        unit="trials",
        result=lambda: _table_of(task),
    )
    return _table_of(task)


@named
def study(
    name: str,
    /,
    confidence: float = 0.95,
    *,
    progress: Progress = False,
    **options: Unpack[StudyOptions],
) -> Study:
    """How often one trial of a method succeeds, in one field.

    Parameters
    ----------
    name
        A method in available("studies").

    >>> study("i3-even", m=10, exhaustive=True).successes
    360
    """
    if isinstance(options.get("m"), range | list):
        raise ValueError("study takes one m; for several, call studies")
    return _run({**options, "method": name, "confidence": confidence}, None, None, None, progress)[
        0
    ]


@named
def studies(
    name: str,
    /,
    m: int | str | Iterable[int] | None = None,
    *,
    confidence: float = 0.95,
    output: Path | None = None,
    plot: Path | None = None,
    progress: Progress = False,
    **options: Unpack[StudiesOptions],
) -> Studies:
    """A `study` for each of several fields. Print the result for a table; a notebook draws it.

    After Ctrl-C, the finished rows are in the files, and in the exception's `partial`.

    Parameters
    ----------
    name
        A method in available("studies").
    m
        Such as range(6, 17), or "6:16". Fields that the method is not for are passed over.
    output
        A file for the results: .csv, .json or a table. A shard needs a .json, for `merge_studies`.
    plot
        An .svg file to draw them in.

    >>> rows = studies("i3-even", range(6, 12), exhaustive=True, plot="rates.svg")
    >>> [(row.m, row.successes) for row in rows]
    [(6, 24), (8, 72), (10, 360)]
    """
    fields = ",".join(map(str, m)) if isinstance(m, Iterable) and not isinstance(m, str) else m
    return _run(
        {**options, "method": name, "fields": fields, "confidence": confidence},
        None,
        output,
        plot,
        progress,
    )


def merge_studies(
    paths: Path | Iterable[Path],
    *,
    confidence: float | None = None,
    output: Path | None = None,
    plot: Path | None = None,
) -> Studies:
    """Adds up the shards of a study.

    Parameters
    ----------
    paths
        The JSON files of all the shards.
    confidence
        The level of the intervals. The default is that of the files.
    output, plot
        As for `studies`.

    Examples
    --------
    >>> for k in range(2):
    ...     _ = studies("i2-odd", [5, 7], trials=1000, shard=(k, 2), output=f"study{k}.json")
    >>> [row.trials for row in merge_studies(["study0.json", "study1.json"])]
    [1000, 1000]
    """
    return _run({"confidence": confidence}, all_existing(paths), output, plot, False)
