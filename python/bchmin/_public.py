"""Gathers what the package offers."""

from ._checks import is_generator, verify
from ._conversions import convert, describe, expand, to_elements, to_positions
from ._counts import census, censuses, count, count_is_total, merge_censuses
from ._decoders import test_decoder
from ._files import convert_file, enumerate_to, load, load_batches, load_compact, save, verify_files
from ._info import available, distances, info
from ._library import Incomplete, lib
from ._studies import merge_studies, studies, study
from ._vectors import masks, vectors, vectors_to
from ._words import batches, construct, construct_compact, enumerate, enumerate_compact
from .types import (
    Census,
    CodeInfo,
    CompactWord,
    DecoderReport,
    Estimate,
    FileVerdict,
    Finding,
    Options,
    Score,
    Studies,
    Study,
    Vector,
    Verdict,
    Written,
)

__version__: str = lib.bchmin_version().decode()

__all__ = [
    "Census",
    "CodeInfo",
    "CompactWord",
    "DecoderReport",
    "Estimate",
    "FileVerdict",
    "Finding",
    "Incomplete",
    "Options",
    "Score",
    "Studies",
    "Study",
    "Vector",
    "Verdict",
    "Written",
    "available",
    "batches",
    "census",
    "censuses",
    "construct",
    "construct_compact",
    "convert",
    "convert_file",
    "count",
    "count_is_total",
    "describe",
    "distances",
    "enumerate",
    "enumerate_compact",
    "enumerate_to",
    "expand",
    "info",
    "is_generator",
    "load",
    "load_batches",
    "load_compact",
    "masks",
    "merge_censuses",
    "merge_studies",
    "save",
    "studies",
    "study",
    "test_decoder",
    "to_elements",
    "to_positions",
    "vectors",
    "vectors_to",
    "verify",
    "verify_files",
]
