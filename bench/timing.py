"""Timing the program, the Google Benchmark suite and GAP."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BUILD = Path(__file__).resolve().parents[1] / "build" / "bench"
PROGRAM = str(BUILD / "bchmin")


def raw_output(arguments: str) -> bytes:
    return subprocess.check_output([PROGRAM, *arguments.split()], stderr=subprocess.DEVNULL)


def output(arguments: str) -> str:
    return raw_output(arguments).decode()


def seconds(arguments: str) -> float:
    """Of the whole process."""
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    subprocess.run([PROGRAM, *arguments.split()], stdout=quiet, stderr=quiet, check=True)
    return time.perf_counter() - start


def peak_mebibytes(arguments: str) -> float:
    """By GNU time, since a child of Python would be charged with Python's own memory."""
    timed = ["/usr/bin/time", "-f", "%M", PROGRAM, *arguments.split(), "-q"]
    return int(subprocess.check_output(timed, stderr=subprocess.STDOUT).split()[-1]) / 1024


def library_rate(pattern: str) -> float:
    """The best items a second among the benchmarks that match."""
    flags = [f"--benchmark_filter={pattern}", "--benchmark_format=json", "--benchmark_min_time=0.2"]
    report = subprocess.check_output(
        [BUILD / "bench/bchmin-benchmarks", *flags], stderr=subprocess.DEVNULL
    )
    return max(float(result["items_per_second"]) for result in json.loads(report)["benchmarks"])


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
