"""No keyword may crash the interpreter, or make a function return what is not a word."""

import re
from pathlib import Path

import bchmin
import numpy as np
import pytest

SOURCE = (Path(__file__).parents[2] / "engine/api/options.c").read_text()
KEYWORDS = [name.replace("-", "_") for name in re.findall(r'^    \{"([a-z-]+)", ', SOURCE, re.M)]
FORMATS = ["raw", "npy", "hex", "log", "bits", "compact", "dec", "csv", "mtx"]
VALUES = [
    0,
    1,
    2,
    8,
    (0, 2),
    (1, 2),
    "all",
    "low",
    "last",
    "outside",
    "gk",
    "8\0",
    "positions",
    *FORMATS,
]


def expanded(word):
    a, b, c, d = word["quadric"]
    quadric = (a ^ b, a ^ b ^ c, a ^ b ^ d, c ^ d, c ^ d ^ a, c ^ d ^ b)
    return [word["offset"] ^ x for x in quadric]


CALLS = {
    "enumerate": lambda **options: bchmin.enumerate(**{"n": 20} | options),
    "batches": lambda **options: np.concatenate(list(bchmin.batches(3, **{"n": 20} | options))),
    "construct": bchmin.construct,
    "construct_compact": lambda **options: expanded(bchmin.construct_compact(**options)),
}


@pytest.mark.parametrize("name", CALLS)
def test_every_keyword_gives_words_or_an_error(name):
    assert {"format", "skip", "shard", "weight", "time_limit"} <= set(KEYWORDS)
    results = 0
    for keyword in sorted(set(KEYWORDS) - {"m", "d", "poly"}):
        for value in VALUES:
            try:
                words = CALLS[name](m=8, d=6, **{keyword: value})
            except ValueError:
                continue
            assert np.size(words) or keyword in ("shard", "rank"), (keyword, value)
            weight = value if keyword == "weight" else 6
            held = {"values": value} if keyword == "values" else {}
            assert np.size(words) == 0 or bchmin.verify(words, m=8, d=6, weight=weight, **held)
            size = 256 if held == {"values": "bits"} else weight
            assert np.size(words) == size or not name.startswith("construct")
            results += 1
    assert results > len(KEYWORDS)


@pytest.mark.parametrize("name", ["enumerate", "batches", "construct"])
def test_compact_words_are_refused_with_the_way_to_get_them(name):
    with pytest.raises(ValueError, match="construct_compact"):
        CALLS[name](m=8, d=6, format="compact")
