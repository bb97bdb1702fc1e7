"""Checks words of bchmin against the parity-check matrix of galois.BCH."""

import bchmin
import galois
import numpy as np

m, d = 8, 27
code = galois.BCH(2**m - 1, d=d)
poly = int(code.extension_field.irreducible_poly)
words = bchmin.enumerate(poly=poly, d=d, n=1000, values="bits")

syndromes = words @ np.array(code.H, dtype=np.int64).T % 2
if syndromes.any() or (words.sum(axis=1) != d).any():
    raise SystemExit("some words are wrong")
print(f"{len(words)} words of weight {d} are in BCH({code.n}, {code.k})")
