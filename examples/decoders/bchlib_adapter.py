"""Linux's lib/bch.c, through bchlib. Usage: bchlib_adapter.py POLY T

bchmin test-decoder --code omap-t8 -- python3 bchlib_adapter.py 0x201b 8
"""

import sys

import bchlib

bch = bchlib.BCH(int(sys.argv[2]), prim_poly=int(sys.argv[1], 0))
padding = 8 * bch.ecc_bytes - bch.ecc_bits
most_bytes = (bch.n - bch.ecc_bits) // 8


def flips_for(word: int, size: int) -> int | None:
    """The decoder's flips, for a word of `size` data bytes. The ECC has zeros behind it."""
    received = (word << padding).to_bytes(size + bch.ecc_bytes)
    data, ecc = bytearray(received[:size]), bytearray(received[size:])
    found = bch.decode(data, ecc)
    if found > 0:
        bch.correct(data, ecc)
    return None if found < 0 else word ^ int.from_bytes(data + ecc) >> padding


def turned(word: int, places: int) -> int:
    return int((word << places | word >> bch.n - places) % 2**bch.n)


def flips_for_long(word: int) -> int | None:
    """The decoder takes whole bytes, so it cannot see the top positions of a code that nearly fills
    the field. A cyclic shift of a codeword is one, and of t + 1 shifts some has no error there."""
    for shift in range(0, bch.n, bch.n - bch.ecc_bits - 8 * most_bytes)[: bch.t + 1]:
        data, ecc = divmod(turned(word, shift), 2**bch.ecc_bits)
        remainder = int.from_bytes(bch.encode(data.to_bytes(most_bytes + 1))) >> padding ^ ecc
        if (flips := flips_for(remainder, most_bytes)) is not None:
            return turned(flips, bch.n - shift)
    return None


for line in sys.stdin:
    word, bits = int(line, 2), len(line.strip())
    size = (bits - bch.ecc_bits + 7) // 8  # with zeros in front, up to whole bytes
    flips = flips_for(word, size) if size <= most_bytes else flips_for_long(word)
    # The decoder cannot know that the zeros in front are no part of the code.
    print("fail" if flips is None or flips >> bits else f"{word ^ flips:0{bits}b}", flush=True)
