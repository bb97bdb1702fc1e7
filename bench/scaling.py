"""How the work divides among threads and shards, and the memory that it takes."""

import tempfile
from collections.abc import Iterator
from functools import partial

from contest import DISCARD, Contest, at_most, rate
from results import Row
from timing import peak_mebibytes, seconds, seconds_side_by_side

# The method, m, d, and the words for about half a second.
SWEEPS = (
    ("i3-even", 32, 28, 5e6),
    ("i3-heuristic", 31, 28, 2e6),
    ("i3-heuristic", 15, 28, 3e6),
    ("i2-odd", 31, 6, 5e6),
    ("i2-even", 32, 6, 4e6),
    ("i2-composite", 62, 6, 1e6),
    ("i4", 32, 120, 2e6),
    ("gk", 32, 6, 2e6),
    ("gold", 32, 96, 6e5),
)
SEARCHES = (
    ("sieve", 13, 17, 2000),
    ("composition", 16, 25, 2000),
    ("information-set", 9, 17, 200),
    ("fold", 10, 27, 800),
    ("completion", 31, 13, 400),
)
# The cases for each limit on a thread's MiB. The last two have heavy words, and the largest forms
# that a sweep keeps in blocks.
MEMORY_CASES = {
    16: (("auto", 32, 28, 1e8), *SWEEPS[:3], SWEEPS[4], SEARCHES[0]),
    32: (("auto", 32, 2**20, 200), ("i4", 64, 120, 4e6)),
}
SHARDS = 8
MEBIBYTE = 2**20


def listing(method: str, m: int, d: int, n: float) -> tuple[str, str]:
    """A row's name, and its command for one thread."""
    request = f"enumerate {DISCARD} -m {m} -d {d} --method {method} -n {n:.0f} --threads 1"
    return f"`{method}`, m = {m}, d = {d}", request


def rate_apart(n: float, request: str) -> float:
    return 2 * n / seconds_side_by_side(request, 2)


def threads(kernel: str, rounds: int) -> Iterator[Row]:
    """Two processes that share nothing show what the machine's second core is worth."""
    for method, m, d, n in (("auto", 16, 28, 1e8), *SWEEPS):
        name, one = listing(method, m, d, n)
        two = rate(2 * n, f"{one} -n {2 * n:.0f} --threads 2")
        for contest in (
            Contest(f"two threads, {name}", "words/s", two, "one", rate(n, one), 1.85),
            Contest(
                f"two threads or processes, {name}",
                "words/s",
                two,
                "two processes",
                partial(rate_apart, n, one),
                0.9,
            ),
        ):
            yield contest.run(kernel, rounds)


def shards(kernel: str, rounds: int) -> Iterator[Row]:
    """A ratio of 8 means that the last shard takes an eighth of the time."""
    for case in (*SWEEPS, *SEARCHES):
        name, whole = listing(*case)
        whole += " --orbits" if case in SEARCHES else ""
        last = rate(1, f"{whole} --shard {SHARDS - 1}/{SHARDS}")
        contest = Contest(
            f"last of {SHARDS} shards, {name}",
            "runs/s",
            last,
            "the whole",
            rate(1, whole),
            SHARDS / 4,
        )
        yield contest.run(kernel, rounds)


def memory() -> Iterator[Row]:
    with tempfile.NamedTemporaryFile(suffix=".npy") as words:
        seconds(f"enumerate -m 16 -d 28 -n 1e7 -o {words.name}")
        verify = f"verify {words.name} --threads 1"
        jobs = [(*listing(*case), most) for most, cases in MEMORY_CASES.items() for case in cases]
        for name, job, most in (*jobs, ("`verify`", verify, 16)):
            each = (peak_mebibytes(f"{job} --threads 9") - peak_mebibytes(job)) / 8
            yield at_most(f"memory a thread, {name}", "MiB", max(each, 0.01), "limit", most)
        each = peak_mebibytes(verify) * MEBIBYTE / 1e7
        yield at_most("memory of `verify`, 1e7 words", "bytes a word", each, "limit", 16)
    each = peak_mebibytes(listing("i2-even", 32, 6, 3e7)[1]) * MEBIBYTE / 3e7
    yield at_most("memory of `i2-even`, 3e7 words", "bytes a form", each, "limit", 14)


def measure(kernel: str, rounds: int) -> Iterator[Row]:
    yield from threads(kernel, rounds)
    yield from shards(kernel, rounds)
    yield from memory()
