"""Error patterns for decoders."""

import ctypes
from collections.abc import Sequence
from ctypes import byref
from typing import Literal, Unpack

import numpy as np

from . import _structs
from ._arrays import unsigned
from ._library import Incomplete, Statistic, call, facts_of, handle, lib
from ._messages import in_python_terms
from ._parameters import CodeOptions, VectorOptions, named
from ._progress import Progress, reporter
from ._tasks import Path, Task, file_name, log
from .types import Code, Results, Vector, Written


def _masks(
    code: object, positions: Sequence[int], swap_bits: bool | None
) -> tuple[bytes, bytes, int]:
    places, size = np.ascontiguousarray(unsigned(positions), np.uint64), _structs.MaskSize()
    pattern = (code, places.ctypes.data, places.size, bool(swap_bits))
    call("mask", *pattern, None, 0, byref(size))
    mask = ctypes.create_string_buffer(size.data_bytes + size.ecc_bytes)
    call("mask", *pattern, mask, len(mask), byref(size))
    return mask.raw[: size.data_bytes], mask.raw[size.data_bytes :], size.pad_bits


@named
def masks(
    positions: Sequence[int], *, swap_bits: bool = False, **options: Unpack[CodeOptions]
) -> tuple[bytes, bytes]:
    """An error pattern as masks for the data and the ECC of Linux's lib/bch.c, and so of bchlib.

    Parameters
    ----------
    positions
        Those to flip.
    swap_bits
        Puts the low bit of each byte first.

    >>> data, ecc = masks([0, 4147], code="nand-512")
    >>> len(data), data[:1].hex(), ecc.hex()
    (512, '80', '00000000000010')
    """
    with handle("code", options) as code:
        return _masks(code, positions, swap_bits)[:2]


def _as_dictionary(vector: _structs.Vector, locator: _structs.Locator, code: Code) -> Vector:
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


@named
def vectors(
    kind: str, *, masks: bool = False, progress: Progress = False, **options: Unpack[VectorOptions]
) -> Results[Vector]:
    """`n` error patterns, each with what a right bounded-distance decoder makes of it.

    Parameters
    ----------
    kind
        correctable, zero-syndromes, undetected, miscorrect, detected, outside, phantom, no-split,
        too-long or random; or "all", for each in turn.
    masks
        Adds "data_mask" and "ecc_mask" as the function `masks` gives them, and "pad_bits": the
        zeros in front of the data that make it whole bytes.

    >>> vector = vectors("miscorrect", code="nand-512", n=3)[0]
    >>> len(vector["errors"]), vector["expect"], len(vector["flips"])
    (5, 'miscorrect', 4)
    """
    found: Results[Vector] = Results("vectors")
    vector, swap_bits = ctypes.POINTER(_structs.Vector)(), options.get("swap_bits")
    if swap_bits and not masks:
        raise ValueError("swap_bits concerns bytes; add masks=True")
    try:
        with (
            handle("vectors", {**options, "kind": kind}) as source,
            reporter(progress, "vectors") as report,
        ):
            code = lib.bchmin_vectors_code(source)
            facts = facts_of(code)
            while not lib.bchmin_vectors_get(source, Statistic.FINISHED):
                call("vectors_next", source, byref(vector))
                if vector:
                    locator = lib.bchmin_vectors_locator(source).contents
                    found.append(new := _as_dictionary(vector.contents, locator, facts))
                    if masks:
                        new["data_mask"], new["ecc_mask"], new["pad_bits"] = _masks(
                            code, new["errors"], swap_bits
                        )
                report(len(found), lib.bchmin_vectors_get(source, Statistic.PLANNED))
            if remark := lib.bchmin_vectors_remark(source):
                log.info("%s", in_python_terms(remark))
    except Incomplete as error:
        error.partial = found
        raise
    return found


@named
def vectors_to(
    path: Path,
    kind: str,
    *,
    format: Literal["json", "masks", "memh"] | None = None,
    progress: Progress = False,
    **options: Unpack[VectorOptions],
) -> Written:
    """Writes the patterns of `vectors` to a file.

    Parameters
    ----------
    path
        Its extension gives the format, and .gz after that compresses it.
    kind
        As for `vectors`.
    format
        JSON lines, the same with masks, or a memory file for Verilog's $readmemh.

    >>> vectors_to("vectors.memh", "all", code=(255, 231), n=20).count
    20
    """
    task = Task()
    task.run(
        "vectors",
        {**options, "kind": kind},
        file_name(path),
        format and format.encode(),
        progress=progress,
        unit="vectors",
    )
    return task.written()
