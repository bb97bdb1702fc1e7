"""Each path beside its ceiling: its main operation alone, over how many a word needs."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from contest import DISCARD, Contest, Rate, rate
from results import Row
from timing import library_items, library_rate

# As the `products/` benchmarks in benchmarks.cpp name them.
SWEEPS = (
    ("i3-even", 32, 28),
    ("i3-heuristic", 31, 28),
    ("i3-heuristic", 15, 28),
    ("i2-odd", 31, 6),
    ("gold", 32, 96),
)
COUNTED_WORDS = 1e6


def words(request: str, n: float) -> Rate:
    return rate(n, f"enumerate {DISCARD} --threads 1 -n {n:.0f} {request}")


def beside(work: str, ours: Rate, benchmark: str, each: float, what: str) -> Contest:
    name = f"ceiling at {each:.3g} {what}"
    return Contest(work, "words/s", ours, name, lambda: library_rate(benchmark) / each, 0)


def contests(kernel: str, words_file: str) -> Iterator[Contest]:
    stores, maps = "peer/memset", f"kernel/{kernel}/map/m16/"
    yield beside("share, `auto`", words("-m 16 -d 28", 1e8), stores, 56, "bytes stored")
    yield beside("share, `auto`, t = 8", words("-m 13 -d 17", 1e8), maps, 17, "linear maps")
    yield beside(
        "share, `hex`", words("-m 16 -d 28 --format hex", 1e7), stores, 140, "bytes stored"
    )
    for method, m, d in SWEEPS:
        each = library_items(f"products/{method}/m{m}/") / COUNTED_WORDS
        ours = words(f"-m {m} -d {d} --method {method}", 2e6)
        products = f"kernel/{kernel}/multiply/m{16 if m <= 16 else 32}/"
        yield beside(f"share, `{method}`, m = {m}", ours, products, each, "products")
    yield beside(
        "share, `i2-even`",
        words("-m 32 -d 6 --method i2-even", 4e6),
        "peer/table/distinct",
        1,
        "insert",
    )
    for m, n, each in ((16, 4e6, 27), (32, 5e5, 81)):
        ours = words(f"-m {m} -d 27 --format log", n)
        yield beside(f"share, `log`, m = {m}", ours, "peer/look-up/2/", each, "look-ups")
    ours = rate(2e6, f"verify {words_file} -m 16 -d 28 --threads 1")
    yield beside("share, `verify`", ours, "peer/look-up/32/", 28, "columns")
    for keys, size in product(("repeats", "distinct"), (8, 16)):
        ours = partial(library_rate, f"deduplicator/{keys}/{size}/threads:1")
        peer = partial(library_rate, f"peer/table/{keys}")
        work = f"the deduplicator, {size} bytes, {keys}"
        yield Contest(work, "keys/s", ours, "a bare table", peer, 0.6)


def measure(kernel: str, rounds: int, words_file: str) -> Iterator[Row]:
    for contest in contests(kernel, words_file):
        yield contest.run(kernel, rounds)
