"""Times this commit's program and another commit's in turn."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

import timing
from results import Row

RELEASE = "c50bfe8"

# A ratio below this is a regression. One that looks like it gets this many times the rounds first.
LEAST_RATIO = 0.9
MORE_ROUNDS = 5


@dataclass(frozen=True)
class Job:
    """`gain` is the ratio that is wanted against the release. A job that has a `yardstick` is held
    against that job of the release's, in elements a second."""

    name: str
    arguments: str
    words: float
    gain: float = LEAST_RATIO
    weight: int = 0
    yardstick: "Job | None" = None


def listing(name: str, request: str, n: float, gain: float = LEAST_RATIO) -> Job:
    arguments = f"enumerate --format raw -o /dev/null --threads 1 -n {n:.0f} {request}"
    return Job(name, arguments, n, gain)


def sweep(method: str, m: int, d: int, n: float, gain: float = LEAST_RATIO) -> Job:
    job = listing(f"`{method}`, m = {m}, d = {d}", f"-m {m} -d {d} --method {method}", n, gain)
    return Job(job.name, job.arguments, n, gain, d)


def constructions() -> Iterator[Job]:
    """The first two gains are those wanted over NTL, divided by what the release reached."""
    yardstick = sweep("i3-even", 32, 28, 2e6)
    yield sweep("i3-even", 32, 28, 2e6, 6000 / 3350)
    yield sweep("i3-heuristic", 31, 28, 1e6, 2000 / 1190)
    yield sweep("i3-heuristic", 15, 28, 2e6, 2)
    yield sweep("i2-odd", 31, 6, 3e6, 1.8)
    for job in (
        sweep("gold", 32, 96, 5e4),
        sweep("i2-composite", 62, 6, 5e5),
        sweep("gk", 32, 6, 1e6),
        sweep("gk", 32, 12, 3e4),
        sweep("i2-odd", 63, 12, 3e5),
        sweep("i2-even", 32, 6, 2e6),
        sweep("i4", 32, 120, 1e6),
        sweep("descent", 32, 28, 2e6),
        sweep("subspace", 32, 8, 3e7),
        sweep("subgroup", 32, 6, 3e7),
    ):
        yield job
        yield Job(job.name, job.arguments, job.words, 0.1, job.weight, yardstick)


def jobs(folder: Path) -> Iterator[Job]:
    yield from constructions()
    for m, d, n in ((13, 28, 3e7), (16, 28, 6e7), (32, 28, 4e7), (64, 28, 2e7), (16, 120, 6e6)):
        yield listing(f"`auto`, m = {m}, d = {d}", f"-m {m} -d {d}", n)
    yield listing("`auto`, two threads", "-m 16 -d 28 --threads 2", 1e8)
    yield listing("`--translates all`", "-m 16 -d 28 --translates all", 1e8)
    yield listing("`hex`, m = 16", "-m 16 -d 28 --format hex", 6e6)
    yield listing("`compact`, m = 16", "-m 16 -d 28 --format compact", 1e6)
    log = listing("`log`, m = 16, d = 27", "-m 16 -d 27 --format log", 2e6, 10)
    yield log
    positions = listing(
        "npy positions, m = 16, d = 27", "-m 16 -d 27 --format npy --values positions", 2e7, 20
    )
    yield replace(positions, weight=27, yardstick=replace(log, weight=27))
    yield listing("`log`, m = 32, d = 27", "-m 32 -d 27 --format log", 1e4, 100)
    yield listing("`--orbits`, m = 13, t = 8", "-m 13 -t 8 --orbits", 500)
    for method, m in (("i3-even", 32), ("i3-heuristic", 31)):
        yield Job(f"`study {method}`", f"study {method} -m {m} --trials 5e6 --threads 1", 5e6)
    for kind, m, n, gain in (
        ("npy", 16, 2e6, 3),
        ("hex", 16, 1e6, 6),
        ("npy", 32, 5e5, LEAST_RATIO),
    ):
        path = folder / f"words{m}.{kind}"
        timing.seconds(f"enumerate -m {m} -d 28 -n {n:.0f} -o {path}")
        yield Job(f"`verify`, m = {m}, {kind}", f"verify {path} -m {m} --threads 1", n, gain)


def compare(job: Job, program: str, rounds: int, least: float) -> tuple[float, float, float]:
    """Our rate, theirs, and the median of the ratios. Each goes first in every other round."""
    theirs = job.yardstick or job
    ours_size = job.words * (job.weight if job.yardstick else 1)
    their_size = theirs.words * (theirs.weight if job.yardstick else 1)
    pairs: list[tuple[float, float]] = []
    while True:
        for _ in range(rounds):
            turn = [(job.arguments, timing.PROGRAM), (theirs.arguments, program)]
            step = -1 if len(pairs) % 2 else 1
            first, second = [timing.seconds(*run) for run in turn[::step]][::step]
            pairs.append((ours_size / first, their_size / second))
        ratio = median(ours / other for ours, other in pairs)
        if ratio >= least or len(pairs) >= MORE_ROUNDS * rounds:
            return median(p[0] for p in pairs), median(p[1] for p in pairs), ratio


def measure(commit: str, program: str, rounds: int, only: re.Pattern[str]) -> Iterator[Row]:
    """Leaves out the jobs that the other program refuses."""
    with tempfile.TemporaryDirectory() as folder:
        for job in jobs(Path(folder)):
            is_release = commit.startswith(RELEASE)
            if not only.search(job.name) or (job.yardstick and not is_release):
                continue
            try:
                timing.seconds((job.yardstick or job).arguments, program)
            except subprocess.CalledProcessError:
                continue
            ours, theirs, ratio = compare(job, program, rounds, 0 if job.yardstick else LEAST_RATIO)
            name = (
                f"{commit[:7]} {job.yardstick.name.split(',')[0]}" if job.yardstick else commit[:7]
            )
            unit = "elements/s" if job.yardstick else "a second"
            target = job.gain if is_release else LEAST_RATIO
            yield Row(job.name, "default", unit, ours, name, theirs, ratio, target)


def is_regression(row: Row) -> bool:
    return row.ratio < LEAST_RATIO and row.unit != "elements/s"
