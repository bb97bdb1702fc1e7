"""What a code is, and what is available."""

import ctypes
import itertools
import json
from typing import Literal, Unpack

from ._files import Reader
from ._library import Property, handle, lib, report_of
from ._parameters import CodeOptions, FieldOptions, named
from ._tasks import Path
from .types import CodeInfo

# In the order of bchmin_list.
_LISTS = ("methods", "kernels", "codes", "polynomials", "studies")


def _info_of(code: object) -> CodeInfo:
    facts = json.loads(report_of("code_report", code, "json"))
    polynomials = {key: facts[key] and int(facts[key], 16) for key in ("poly", "genpoly")}
    return CodeInfo(**facts | polynomials, table=report_of("code_report", code, "table"))


@named
def info(path: Path | None = None, **options: Unpack[CodeOptions]) -> CodeInfo:
    """The code that the options name. Print the result for a table.

    Parameters
    ----------
    path
        A file of words, to give the code of that instead.

    >>> info(genpoly=0x769)
    <BCH(31, 21), t = 2, poly 0x25>
    >>> hex(info(code=(15, 7)).genpoly)
    '0x1d1'
    """
    if path is not None:
        reader = Reader(path, options, listed=False)
        return _info_of(reader.code)
    with handle("code", options) as code:
        return _info_of(code)


def available(
    what: Literal["methods", "kernels", "codes", "polynomials", "studies"],
) -> dict[str, str]:
    """Names, each with a line about it.

    Parameters
    ----------
    what
        "methods", "kernels" that run on this CPU, preset "codes", well-known "polynomials", or
        "studies": the methods that have a success probability.

    Examples
    --------
    >>> "nand-512" in available("codes")
    True
    """
    if what not in _LISTS:
        raise ValueError(f"there is no list of {what!r}; choose from {', '.join(_LISTS)}")
    entries: dict[str, str] = {}
    summary = ctypes.c_char_p()
    for k in itertools.count():
        if not (name := lib.bchmin_list_entry(_LISTS.index(what), k, ctypes.byref(summary))):
            break
        entries[name.decode()] = (summary.value or b"").decode()
    return entries


@named
def distances(**options: Unpack[FieldOptions]) -> list[int]:
    """The even distances at which words are constructed, and need no search.

    Each is an extended code, and one less is the plain code.

    >>> distances(m=6)
    [2, 4, 6, 8, 12, 16, 24, 28, 32]
    """
    with handle("code", options) as field:
        m = lib.bchmin_code_get(field, Property.M)
    i, s = ctypes.c_uint(), ctypes.c_uint()
    found = (
        lib.bchmin_distance_at(m, k, ctypes.byref(i), ctypes.byref(s)) for k in itertools.count()
    )
    return list(itertools.takewhile(bool, found))
