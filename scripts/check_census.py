"""Usage: check_census.py PROGRAM DATA_FOLDER. Holds the census against every total in data/."""

import csv
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

PROGRAM, DATA = sys.argv[1], Path(sys.argv[2])

# A code for each sampler: the sieve, Stern's search at the distance and above it, and completion.
SAMPLED = {
    "-m 8 -d 10": 66215680,
    "-m 7 -d 22": 243840,
    "-m 8 -d 12 --weight 14": 39026472960,
    "-m 21 -d 6": 2**21 * (2**21 - 1) * (2**21 - 2) * (2**21 - 8) // 720,
}
# Of so many 95% intervals, the bounds are 3.3 standard deviations from the mean.
RUNS, FEWEST_COVERED, MOST_COVERED = 300, 273, 297


def table(name: str) -> list[dict[str, str]]:
    lines = (line for line in (DATA / name).read_text().splitlines() if line[0] != "#")
    return list(csv.DictReader(lines, delimiter="\t"))


def census(arguments: str) -> dict[str, str]:
    command = [PROGRAM, "census", "-q", "--format", "csv", *arguments.split()]
    return next(csv.DictReader(subprocess.check_output(command, text=True).split()))


def compare(arguments: str, **expected: str) -> tuple[str, bool]:
    found = census(arguments)
    return f"{arguments}: {found['words']}", all(found[k] == v for k, v in expected.items())


def checks() -> Iterator[tuple[str, bool]]:
    for row in table("minimum_weight_counts.tsv"):
        code = f"-m {row['m']} -d {row['d']}"
        yield compare(code, k=row["k"], weight=row["weight"], words=row["words"])
        yield compare(f"{code} --weight {row['next_weight']}", words=row["next_words"])
    for row in table("length_256_counts.tsv"):
        for seed in (0, 1):
            yield compare(f"-m 8 -d {row['d']} --seed {seed}", **row)
    for code, words in SAMPLED.items():
        runs = [census(f"{code} --estimate --precision 0.1 --seed {s}") for s in range(RUNS)]
        covered = sum(int(run["low"]) <= words <= int(run["high"]) for run in runs)
        yield f"{code}: {covered} of {RUNS} intervals", FEWEST_COVERED <= covered <= MOST_COVERED


failures = 0
for text, passed in checks():
    print("ok    " if passed else "FAILED", text, flush=True)
    failures += not passed
sys.exit(bool(failures))
