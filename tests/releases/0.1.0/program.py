"""A program as a user of release 0.1.0 wrote it. It must pass with every later release."""

import bchmin
import numpy as np

words = bchmin.enumerate(m=16, d=28, n=1e4, seed=3, threads=2)
assert (words.shape, words.dtype) == ((10**4, 28), np.uint16)
assert bchmin.verify(words, m=16)
parts = list(bchmin.batches(3000, m=16, d=28, n=10**4, seed=3))
assert np.array_equal(np.concatenate(parts), words)
assert np.array_equal(bchmin.enumerate(m=16, d=28, n=10**4, seed=3, format="npy"), words)
assert len(bchmin.enumerate(m=16, d=28, n=10, shard=(1, 2), time_limit=60)) == 5
assert np.array_equal(bchmin.to_elements(bchmin.to_positions(words, m=16), m=16), words)

verdict = bchmin.verify([words[0], words[0], words[1] ^ np.eye(28, dtype=np.uint16)[0]], m=16)
assert (bool(verdict), verdict.bad, verdict.repeats) == (False, [2], {1: 0})

assert len(bchmin.construct(poly=0x201B, t=4)) == 9
assert len(bchmin.construct_compact(m=64, d=2**60)["span"]) == 60
assert (bchmin.count(m=8, d=6), bchmin.count_is_total(m=8, d=6)) == (5757696, True)
assert bchmin.study("i3-even", m=10, exhaustive=True).failures == {"in_gf4": 4, "not_a_cube": 660}
assert {len(v["flips"]) for v in bchmin.vectors("miscorrect", code="nand-512", n=3)} == {4}

shortfall = None
try:
    bchmin.enumerate(m=8, d=28, method="i3-even", n=100)
except bchmin.Incomplete as error:
    shortfall = error
assert isinstance(shortfall, ValueError)
assert len(shortfall.partial) == 12
