"""Minimum-weight codewords of binary BCH codes.

>>> import bchmin
>>> words = bchmin.enumerate(m=16, d=28, n=10**6)
>>> words.shape, bool(bchmin.verify(words, m=16))
((1000000, 28), True)

making words    construct, enumerate, batches, construct_compact, enumerate_compact
using them      verify, is_generator, convert, expand, describe, to_positions, to_elements
files           enumerate_to, save, load, load_batches, load_compact, verify_files, convert_file
counting        count, count_is_total, census, censuses, merge_censuses
studies         study, studies, merge_studies
decoders        vectors, vectors_to, masks, test_decoder
looking up      info, available, distances

A bad request raises ValueError, and one that cannot be met in full raises its subclass Incomplete.
A failed write raises OSError. Summaries go to the logger "bchmin", at the level INFO.
"""

import importlib
from typing import TYPE_CHECKING

# The `bchmin` command starts by importing this file. It must not load OpenMP, which may bind the
# process to one core, and need not wait for NumPy. So the rest comes with the first use of a name.
if TYPE_CHECKING:
    from ._public import *  # noqa: F403
    from ._public import __version__ as __version__
else:

    def __getattr__(name):
        if name in ("__all__", "__version__") or not name.startswith("_"):
            public = importlib.import_module("._public", __name__)
            for key in (*public.__all__, "__all__", "__version__"):
                globals()[key] = getattr(public, key)
        if name not in globals():
            raise AttributeError(f"module 'bchmin' has no attribute {name!r}")
        return globals()[name]

    def __dir__():
        __getattr__("__all__")
        return sorted(globals())
