"""Linux's lib/bch.c, through bchlib. Usage: bchlib_adapter.py POLY T

bchmin test-decoder --code omap-t8 -- python3 bchlib_adapter.py 0x201b 8
"""

import sys

import bchlib

bch = bchlib.BCH(int(sys.argv[2]), prim_poly=int(sys.argv[1], 0))
padding = 8 * bch.ecc_bytes - bch.ecc_bits

for line in sys.stdin:
    bits = len(line.strip())
    # The data gets zeros in front up to whole bytes, and the ECC gets them behind.
    word = (int(line, 2) << padding).to_bytes((bits + padding + 7) // 8)
    data, ecc = bytearray(word[: -bch.ecc_bytes]), bytearray(word[-bch.ecc_bytes :])
    found = bch.decode(data, ecc)
    if found > 0:
        bch.correct(data, ecc)
    corrected = int.from_bytes(data + ecc) >> padding
    # The decoder cannot know that the zeros in front are no part of the code.
    print("fail" if found < 0 or corrected >> bits else f"{corrected:0{bits}b}", flush=True)
