"""Measures bchmin beside its peers or beside another commit, or compares two runs."""

import argparse
import json
import re
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path
from statistics import median

import against
import ceilings
import scaling
import timing
from contest import DISCARD, Contest, Rate, at_most, rate
from results import HEADING, Row, as_line, chart, regressions
from timing import library_rate, output, seconds

AVX2_SHARE = 0.4


def contests(kernel: str, share: float, words_file: str) -> Iterator[Contest]:
    """`share` scales the targets against outside peers, but not where a wide multiplier works."""
    product_share = 1 if kernel.endswith("vpclmul") else share
    one = f"--kernel {kernel} --threads 1"

    def words(request: str, n: float, each: int = 1) -> Rate:
        return rate(n * each, f"enumerate {DISCARD} {one} -n {n:.0f} {request}")

    def against_ntl(work: str, unit: str, ours: Rate, m: int, target: float) -> Contest:
        peer = partial(library_rate, f"peer/ntl/m:{m}/")
        return Contest(work, unit, ours, "NTL", peer, target * (product_share if m > 16 else share))

    for m, target in ((13, 3000), (14, 5000), (16, 15000), (32, 15000), (64, 15000)):
        ours = words(f"-m {m} -d 28", 1e8 if m <= 32 else 4e7)
        yield against_ntl(f"`auto`, d = 28, m = {m}", "words/s", ours, m, target)
    sweeps = {"i3-even": 32, "i3-heuristic": 31}
    for (method, m), target in zip(sweeps.items(), (6000, 2000), strict=True):
        ours = words(f"-m {m} -d 28 --method {method}", 2e6)
        yield against_ntl(f"`{method}`, m = {m}", "words/s", ours, m, target)
    for method, m in sweeps.items():
        ours = rate(1e7, f"study {method} -m {m} --trials 1e7 {one}")
        yield against_ntl(f"`study {method}`, m = {m}", "trials/s", ours, m, 3000)
    ours = rate(2e6, f"verify {words_file} -m 16 -d 28 {one}")
    yield against_ntl("`verify`, m = 16", "words/s", ours, 16, 500)

    plain = words("-m 16 -d 28", 1e8)
    for d in (24, 56, 120):
        ours, peer = words(f"-m 16 -d {d}", 2e9 // d, d), words("-m 16 -d 28", 1e8, 28)
        yield Contest(f"`auto`, d = {d}, m = 16", "elements/s", ours, "d = 28", peer, 0.25)
    for m, d in ((13, 9), (13, 17), (16, 25), (8, 22)):
        ours, peer = words(f"-m {m} -d {d}", 1e8, d), words("-m 16 -d 28", 1e8, 28)
        yield Contest(f"`auto`, d = {d}, m = {m}", "elements/s", ours, "d = 28", peer, 0.25)
    orbits = "-m 13 -t 8 --orbits"
    ours, peer = words(orbits, 3000), words(f"{orbits} --method completion", 100)
    yield Contest("`--orbits`, m = 13, t = 8", "orbits/s", ours, "`completion`", peer, 20)
    yield Contest(
        "`hex`, m = 16", "words/s", words("-m 16 -d 28 --format hex", 1e7), "raw", plain, 0.1
    )
    ours, peer = (
        words("-m 16 -d 28 --translates all", 2e8, 56),
        partial(library_rate, "peer/memset"),
    )
    yield Contest("`--translates all`, m = 16", "B/s", ours, "memset", peer, 0.5 * share)
    for m, wanted in ((16, 6 * share), (32, 8 * product_share), (64, 5 * product_share)):
        ours = partial(library_rate, f"kernel/{kernel}/multiply/m{m}/")
        peer = partial(library_rate, f"peer/gf-complete/.*/m{m}/")
        yield Contest(f"multiply, m = {m}", "products/s", ours, "gf-complete", peer, wanted)


def slowest(requests: list[str], rounds: int) -> tuple[str, float]:
    """The request whose median over seeds takes longest."""
    times = {r: median(seconds(f"{r} --seed {seed}") for seed in range(rounds)) for r in requests}
    return max(times.items(), key=lambda item: item[1])


def single_runs(kernel: str, rounds: int) -> Iterator[Row]:
    if peer := timing.guava():
        request = "enumerate --poly 0x83 -d 47 --all --threads 1"
        lines = output(f"{request} --format log").splitlines()[1:]
        if sorted(tuple(map(int, line.split())) for line in lines) != sorted(peer[1]):
            raise RuntimeError("our words of BCH(127, 22) are not GUAVA's")
        ours = median(seconds(f"{request} {DISCARD}") for _ in range(21))
        yield Row("all of BCH(127, 22)", kernel, "s", ours, "GUAVA", peer[0], peer[0] / ours, 1000)

    def quickest(arguments: str) -> float:
        return 1000 * min(seconds(arguments) for _ in range(rounds))

    cases = {
        (m, i, s) for m in range(4, 65) for i in (2, 4, m // 4, m // 2) for s in (0, m - 2 * i)
    }
    worst = max(
        quickest(f"construct -m {m} -i {i} -s {s} --format compact")
        for m, i, s in cases
        if 2 * i <= m and i > 1
    )
    yield at_most(
        "slowest compact `construct`", "ms", worst, "`--version`", quickest("--version"), 5
    )

    c_caller = partial(library_rate, "pipeline/array/threads:1")
    yield Contest("Python `enumerate`", "words/s", timing.python_rate, "C", c_caller, 1 / 1.5).run(
        "default", rounds
    )

    auto = f"enumerate -m 16 -d 28 {DISCARD} -n"
    for n in ("1e8", "1e9"):
        yield at_most(
            f"memory of `auto`, {n} words", "MiB", timing.peak_mebibytes(f"{auto} {n}"), "limit", 64
        )
    linear = Contest(
        "`auto`, 1e9 words",
        "words/s",
        rate(1e9, f"{auto} 1e9"),
        "1e8 words",
        rate(1e8, f"{auto} 1e8"),
        0.9,
    )
    yield linear.run("default", rounds)


def censuses(kernel: str, rounds: int) -> Iterator[Row]:
    one = median(seconds(f"census -m 8 -d 38 --seed {seed}") for seed in range(rounds))
    yield at_most("`census -m 8 -d 38`", "s", one, "limit", 5)
    yield at_most("`census -m 8`", "s", seconds("census -m 8"), "limit", 60)
    memory = timing.peak_mebibytes("census -m 8")
    yield at_most("memory of `census -m 8`", "MiB", memory, "limit", 256)
    if peer := timing.guava_distance(7, 29):
        request = "census -m 7 -d 29 --threads 1 --format csv"
        if int(output(request).splitlines()[1].split(",")[3]) != peer[1]:
            raise RuntimeError("our distance of BCH(127, 43) is not GUAVA's")
        ours = median(seconds(request) for _ in range(rounds))
        yield Row(
            "`census` of BCH(127, 43)", kernel, "s", ours, "GUAVA", peer[0], peer[0] / ours, 1
        )


def every_code(m: int) -> list[str]:
    n = 2**m - 1
    leaders = (j for j in range(3, n, 2) if all((j << k) % n >= j for k in range(m)))
    return [f"construct -m {m} -d {j + 1} --lightest" for j in leaders]


def searches(rounds: int) -> Iterator[Row]:
    table = {
        13: (4, 8, 12, 16, 32),
        14: (8, 12, 16, 24, 40, 48, 56, 60),
        15: (12, 16, 24),
        16: (8, 10, 12, 40),
    }
    groups = {f"m = {m}": [f"construct -m {m} -t {t}" for t in ts] for m, ts in table.items()}
    groups["t <= 8"] = [
        f"construct -m {m} -t {t} --method completion" for m in range(8, 17) for t in range(1, 9)
    ]
    groups["lightest"] = [
        f"construct --code {name} --lightest" for name in ("omap-t16", "allwinner-512-t64")
    ]
    groups["PMECC"] = ["construct --code pmecc-512-t12"]
    ten = "enumerate -n 10 --translates one"
    groups["NAND"] = [f"{ten} --code nand-512 -t {t}" for t in (4, 8, 13)]
    codes = [line.split() for line in output("list codes").splitlines() if line[0] != "#"]
    for frame, least in (("normal", 32400), ("short", 9720)):
        fitting = [code[0] for code in codes if frame in code[0] and int(code[4]) >= least]
        groups[f"DVB-S2 {frame}"] = [f"{ten} --code {name}" for name in fitting]
    for name, requests in groups.items():
        request, time = slowest(requests, rounds)
        yield at_most(f"slowest, {name}: `{request.replace(ten, '-n 10')}`", "s", time, "limit", 10)
    for m in (9, 10):
        request, time = slowest(every_code(m), 1)
        yield at_most(f"slowest, every code of m = {m}: `{request}`", "s", time, "limit", 10)


def vectors() -> Iterator[Row]:
    codes = [line.split()[0] for line in output("list codes").splitlines() if line[0] != "#"]
    request, time = slowest([f"vectors --code {name} --kind all -n 1000" for name in codes], 1)
    yield at_most(f"slowest of {len(codes)} presets: `{request}`", "s", time, "limit", 20)


def measure(rounds: int) -> Iterator[Row]:
    kernels = [line.split()[0] for line in output("list kernels").splitlines()]
    with tempfile.NamedTemporaryFile(suffix=".raw") as words:
        words.write(timing.raw_output("enumerate -m 16 -d 28 -n 2e6 --format raw"))
        words.flush()
        for kernel in dict.fromkeys([kernels[0], *sorted({"avx2", "avx2-vpclmul"} & set(kernels))]):
            share = 1 if kernel.startswith("avx512") else AVX2_SHARE
            for contest in contests(kernel, share, words.name):
                yield contest.run(kernel, rounds)
        yield from ceilings.measure(kernels[0], rounds, words.name)
    yield from scaling.measure(kernels[0], rounds)
    yield from single_runs(kernels[0], rounds)
    yield from censuses(kernels[0], rounds)
    yield from searches(rounds)
    yield from vectors()


def machine() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{name[1] if name else 'unknown CPU'}, kernel {output('list kernels').split()[0]}"


def load(path: Path) -> list[Row]:
    try:
        return [Row(**row) for row in json.loads(path.read_bytes())["rows"]]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} is not a run of scripts/bench: {error}") from error


def show(measured: Iterator[Row]) -> list[Row]:
    rows = []
    print(f"{machine()}\n\n{HEADING}")
    for row in measured:
        rows.append(row)
        print(as_line(row), flush=True)
    return rows


def main() -> int:
    root = Path(__file__).resolve().parents[1]
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="timings of each row (default 5)")
    parser.add_argument("--json", type=Path, default=root / "build/bench.json", metavar="FILE")
    parser.add_argument("--chart", type=Path, default=root / "docs/speed.svg", metavar="FILE")
    parser.add_argument(
        "--compare", type=Path, nargs=2, metavar=("OLD", "NEW"), help="exit 1 on a regression"
    )
    parser.add_argument(
        "--against", metavar="COMMIT", help="take turns with that commit; exit 1 if a tenth slower"
    )
    parser.add_argument(
        "--only", type=re.compile, default="", metavar="PATTERN", help="the rows for --against"
    )
    options = parser.parse_args()
    if options.against:
        try:
            commit, program = timing.build_commit(options.against)
        except ValueError as error:
            parser.error(str(error))
        rows = show(against.measure(commit, program, max(1, options.rounds), options.only))
        slower = [row.work for row in rows if against.is_regression(row)]
        print(f"\nslower: {'; '.join(slower)}" if slower else "\nno regression")
        return bool(slower)
    if options.compare:
        try:
            found = regressions(*map(load, options.compare))
        except ValueError as error:
            parser.error(str(error))
        print("\n".join(found) or "no regression")
        return bool(found)
    rows = show(measure(max(1, options.rounds)))
    run = {"version": 1, "machine": machine(), "rows": [asdict(row) for row in rows]}
    options.json.write_text(json.dumps(run, indent=1) + "\n")
    options.chart.write_text(chart(rows, machine()))
    return 0


if __name__ == "__main__":
    sys.exit(main())
