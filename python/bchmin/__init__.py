"""Minimum-weight codewords of binary BCH codes.

>>> import bchmin
>>> words = bchmin.enumerate(m=16, d=28, n=10**6)
>>> words.shape, bool(bchmin.verify(words, m=16))
((1000000, 28), True)

Keyword arguments are the command line's options. A bad request raises ValueError with the
library's message, and one that cannot be met in full raises its subclass Incomplete.
"""

from ._counts import census, censuses, count, count_is_total
from ._decoders import test_decoder
from ._experiments import study, vectors
from ._library import Incomplete
from ._library import lib as _lib
from ._words import (
    batches,
    construct,
    construct_compact,
    enumerate,
    to_elements,
    to_positions,
    verify,
)
from .types import (
    Census,
    CompactWord,
    DecoderReport,
    Finding,
    Options,
    Score,
    Study,
    Vector,
    Verdict,
)

__version__: str = _lib.bchmin_version().decode()

__all__ = [
    "Census",
    "CompactWord",
    "DecoderReport",
    "Finding",
    "Incomplete",
    "Options",
    "Score",
    "Study",
    "Vector",
    "Verdict",
    "batches",
    "census",
    "censuses",
    "construct",
    "construct_compact",
    "count",
    "count_is_total",
    "enumerate",
    "study",
    "test_decoder",
    "to_elements",
    "to_positions",
    "vectors",
    "verify",
]
