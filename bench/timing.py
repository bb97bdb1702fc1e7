"""Timing the program, the Google Benchmark suite and GAP."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import harmonic_mean
from typing import Any

BUILD = Path(__file__).resolve().parents[1] / "build" / "bench"
PROGRAM = str(BUILD / "bchmin")


def raw_output(arguments: str) -> bytes:
    return subprocess.check_output([PROGRAM, *arguments.split()], stderr=subprocess.DEVNULL)


def output(arguments: str) -> str:
    return raw_output(arguments).decode()


def seconds(arguments: str, program: str = PROGRAM) -> float:
    """Of the whole process."""
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    subprocess.run([program, *arguments.split()], stdout=quiet, stderr=quiet, check=True)
    return time.perf_counter() - start


def seconds_side_by_side(arguments: str, copies: int) -> float:
    """The harmonic mean of the copies' times, so that a core that is done early counts in full."""
    with ThreadPoolExecutor(copies) as pool:
        return harmonic_mean(list(pool.map(seconds, [arguments] * copies)))


def build_commit(name: str) -> tuple[str, str]:
    """The commit's hash, and its program, which is built once and kept under build/."""
    git = ["git", "-C", str(BUILD.parents[1])]
    found = subprocess.run(
        [*git, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{commit}}"],
        capture_output=True,
        text=True,
        check=False,
    )
    if found.returncode:
        raise ValueError(f"{name} is no commit of this checkout; a shallow one needs git fetch")
    commit = found.stdout.strip()
    folder = BUILD.parent / "against" / commit
    program = folder / "build" / "bchmin"
    if not program.exists():
        print(f"==> building {commit[:7]} in build/against", file=sys.stderr)
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output([*git, "archive", commit])
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for step in (
            ["-S", str(folder), "-B", str(program.parent)],
            ["--build", str(program.parent), "-j", str(os.cpu_count()), "--target", "bchmin"],
        ):
            subprocess.run(["cmake", *step], stdout=subprocess.DEVNULL, check=True)
    return commit, str(program)


def peak_mebibytes(arguments: str) -> float:
    """By GNU time, since a child of Python would be charged with Python's own memory."""
    timed = ["/usr/bin/time", "-f", "%M", PROGRAM, *arguments.split(), "-q"]
    return int(subprocess.check_output(timed, stderr=subprocess.STDOUT).split()[-1]) / 1024


def library_results(pattern: str) -> list[dict[str, Any]]:
    flags = [f"--benchmark_filter={pattern}", "--benchmark_format=json", "--benchmark_min_time=0.2"]
    report = subprocess.check_output(
        [BUILD / "bench/bchmin-benchmarks", *flags], stderr=subprocess.DEVNULL
    )
    return list(json.loads(report)["benchmarks"])


def library_rate(pattern: str) -> float:
    """The best items a second among the benchmarks that match."""
    return max(float(result["items_per_second"]) for result in library_results(pattern))


def library_items(pattern: str) -> float:
    """The items in one run of a benchmark that reports nanoseconds."""
    result = library_results(pattern)[0]
    return float(result["items_per_second"] * result["real_time"] / 1e9)


def python_rate() -> float:
    program = (
        "import bchmin, timeit\n"
        "job = lambda: bchmin.enumerate(m=16, d=28, n=10**6, threads=1)\n"
        "print(20e6 / timeit.timeit(job, number=20))"
    )
    environment = os.environ | {"PYTHONPATH": str(BUILD / "python"), "OPENBLAS_NUM_THREADS": "1"}
    return float(subprocess.check_output([sys.executable, "-c", program], env=environment))


def guava_distance(m: int, d: int) -> tuple[float, int] | None:
    """The seconds and the answer of GUAVA's program for a cyclic code; None without it."""
    programs = sorted(Path("/usr/libexec").glob("*/gap/pkg/guava/bin/minimum-weight"))
    if not programs:
        return None
    n = 2**m - 1
    request = f"construct -m {m} -d {d} --length {n - 1} --lightest --method generator --format log"
    positions = [int(j) for j in output(request).splitlines()[1].split()]
    terms = {j - positions[0] for j in positions}
    k = n - max(terms)
    rows = [" ".join(str(int(j - shift in terms)) for j in range(n)) for shift in range(k)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "matrix").write_text("\n".join([f"{k} {n} 2", *rows, ""]))
        start = time.perf_counter()
        report = subprocess.check_output([programs[0], "--cyclic", "matrix"], cwd=folder, text=True)
        return time.perf_counter() - start, int(report.split("Minimum weight:")[1])


GUAVA = """
if LoadPackage("guava", false) <> true then QuitGap(3); fi;
SetPrintFormattingStatus("*stdout*", false);
code := BCHCode(127, 47, GF(2));;
start := Runtime();; words := MinimumWeightWords(code);; taken := Runtime() - start;;
Print([Dimension(code), taken, List(words, word -> Support(word) - 1)]);
QuitGap(0);
"""


def guava() -> tuple[float, set[tuple[int, ...]]] | None:
    """The seconds of MinimumWeightWords alone, and its words of BCH(127, 22); None without it."""
    if not shutil.which("gap"):
        return None
    result = subprocess.run(
        ["gap", "-q", "-b"], input=GUAVA, text=True, capture_output=True, check=False
    )
    if result.returncode == 3:
        return None
    dimension, milliseconds, words = json.loads(result.stdout)
    if dimension != 22:
        raise RuntimeError(f"GUAVA built a code of dimension {dimension}")
    return milliseconds / 1000, {tuple(word) for word in words}
