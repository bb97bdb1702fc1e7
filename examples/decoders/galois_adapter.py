"""The decoder of galois. Usage: galois_adapter.py POLY T

bchmin test-decoder --code 250,202 -- python3 galois_adapter.py 0x11d 6
"""

import sys

import galois

poly, t = int(sys.argv[1], 0), int(sys.argv[2])
field = galois.GF(2 ** (poly.bit_length() - 1), irreducible_poly=poly)
code = galois.BCH(field.order - 1, d=2 * t + 1, extension_field=field)

for line in sys.stdin:
    received = galois.GF2(list(map(int, line.strip())))
    try:
        word, found = code.decode(received, output="codeword", errors=True)
        print("fail" if found < 0 else "".join(map(str, word.tolist())), flush=True)
    except Exception as error:  # Reporting it spares a new start, which takes seconds.
        print(f"crash: {error!r}", flush=True)
