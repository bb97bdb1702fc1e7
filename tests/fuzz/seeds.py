"""Usage: seeds.py TARGET FOLDER. Writes the inputs that a fuzzer starts from."""

import gzip
import json
import sys
from pathlib import Path

TEXTS = [
    "# bchmin format=hex m=5 poly=0x25 d=6 subspace=3+8\n01 02 0b 0e 18 1e\n",
    "# bchmin format=bits m=4 poly=0x13 d=5 length=14 order=low weight=5\n10001011100000\n",
    'Words\r\ne0;e1;e2\r\n"0x1";"0X2";"1F";\r\n',
    "array([[ 1,  2,  3],\n       [ 4,  5,  6]], dtype=uint16)\n",
    "x := [ [ 1, 2 ], [np.uint16(3), 4.0e+00] ];; % comment\nans = [1 2; 3 4]",
    '{"offset":"0x1","quadric":["0x1","0x2",4,"0x8"],"span":["0x10"]}\n',
]
MATRIX = "%%MatrixMarket matrix coordinate integer general\n{}2 7 4\n1 1 1\n1 2 1\n1 4 1\n2 7 1\n"
TABLES = [
    ",0,1,2\n0,3,5,9\n1,4,6,10\n",
    "0,1,0,1,1,0,0,0\n1,0,1,0,1,1,0,0\n2,0,0,1,0,1,1,0\n",
    "1.0e+00 0.0e+00 1.0e+00 1.0e+00 0.0e+00 0.0e+00 0.0e+00\n",
    ",# bchmin format=csv values=bits m=3 poly=0xb d=3,,,,,,\n0,1,0,1,1,0,0,0\n",
    '{"offset":"0x0","quadric":[],"span":["0x1",2],"m":4,"poly":"0x13","d":3}\n',
    MATRIX.format(""),
    MATRIX.format("% bchmin format=mtx m=3 poly=0xb d=3\n"),
]
STUDY = {
    "format": "bchmin-study",
    "version": 1,
    "method": "i2-odd",
    "request": "poly=0x25 d=6 trials=9",
    "shard": 0,
    "shards": 1,
    "confidence": 0.95,
    "rows": [
        {
            "m": m,
            "trials": 90,
            "successes": 80 + m,
            "distinct": 3,
            "failures": {"dependent": 10 - m},
            "seconds": 0.5,
            "failure_exact": 0.1,
            "failure_bound": 1,
        }
        for m in (5, 7)
    ],
}
CENSUS = {
    "format": "bchmin-census",
    "version": 1,
    "rows": [
        {
            "weight": 6,
            "request": "jobs=1",
            "options": {"poly": "0x25", "d": "6", "length": "31", "miss": "1e-3"},
            "progress": {"shard": 0, "shards": 1, "jobs": 1, "trials": 0, "finds": 0, "squares": 0},
            "representatives": [{"stabiliser": 5, "word": "01 02 0b 0e 18 1e"}],
        }
    ],
}
SEEDS = {
    "text": [
        bytes([flags]) + text.encode(encoding)
        for text in TEXTS
        for flags, encoding in enumerate(["utf-8", "utf-16", "utf-8-sig", "utf-8", "utf-32"])
    ]
    + [flags + text.encode() for text in TABLES for flags in (b"\x00", b"\x0a", b"\x0b")]
    + [b"\x00" + 2 * gzip.compress(text.encode(), 0, mtime=0) for text in (TEXTS[0], *TABLES)]
    + [b"\x0c" + bytes([1, 0, 0] * 10), b"\x0d" + bytes([3, 0] * 12)]
    + [b"\x080x7CD215D8\n7a89c197\n", b"\x08" + b"01" * 16, b"\x09 01 6f 63\n"],
    "npy": [
        f"{{'descr': '{kind}', 'fortran_order': {order}, 'shape': {shape}, }}\n".encode()
        + bytes(range(12 * int(kind[-1])))
        for kind in ("|u1", "<u2", ">i8")
        for order in (False, True)
        for shape in ((2, 6), (12,))
    ]
    + [
        f"{{'descr': '{kind}', 'fortran_order': False, 'shape': (2, 7), }} {label}\n".encode()
        + (one + bytes(len(one))) * 7
        for kind, one in (("|b1", b"\1"), (">f4", b"\x3f\x80\0\0"), ("<u2", b"\1\0"))
        for label in (
            "",
            "# bchmin values=positions m=3 poly=0xb d=7",
            "# bchmin values=bits poly=0xb",
        )
    ],
    "options": [
        b"m=16\nd=28\nn=1e6\nshard=1/3\nmemory=1.5GiB\ntime-limit=0.5",
        b"poly=x^{13} + X**4 + D^3 + x + 1\nt=4\nlength=2^12",
        b"poly=0x1000000000000001b\ni=5\ns=3\nformat=compact\nkernel=portable",
        b"genpoly=3551\ncode=BCH(26, 16)\neven=0",
        b"genpoly=[10 9 8 6 5 3 0]\ngenpoly=x^2+a^3x+1\ngenpoly=0x9bb\ncode=31,20\neven=1",
        b"fields=6:64:2,7\nsubspace=1f,3a0\nvalues=bits\ninput-format=csv\nheader=no\nsteps=2",
        b"miss=2.5e-10\nconfidence=99%\ncode=nand-512\nt=8\nweight=19\nmethod=completion\npoly=10000000011011",
    ],
    "answers": [b"fail\n" + b"01" * 16 + b"\n" + b"0" * 21 + b"\ncrash <&>\n\x01\n\x02 x\n"],
    "records": [
        json.dumps(STUDY).encode(),
        json.dumps(CENSUS).encode(),
        b"bchmin-resume 1\nrequest stream=1 d=28\nfile FILE.partial;\nhead 00ff\n"
        b"synced 1 56\nwritten 2 112 unknown\n",
    ],
}

folder = Path(sys.argv[2])
folder.mkdir(exist_ok=True)
for number, seed in enumerate(SEEDS[sys.argv[1]]):
    (folder / f"seed{number}").write_bytes(seed)
