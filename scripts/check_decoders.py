"""Runs test-decoder on the planted faults and on the adapters; see check-decoders."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from planted import FAULTS, Fault, scores_in

QUICK = sys.argv[1:] == ["--quick"]
RANDOM_PATTERNS = 1000 if QUICK else 200_000
EXAMPLES = Path(__file__).resolve().parents[1] / "examples" / "decoders"
PYTHON, OCTAVE = [sys.executable], ["octave-cli", "-q", str(EXAMPLES / "octave_adapter.m")]

# The code, the command, and the kinds other than `random` in which the manual says that it errs.
ADAPTERS = [
    ("nand-512", [*PYTHON, str(EXAMPLES / "bchlib_adapter.py"), "0x201b", "4"], set[str]()),
    ("omap-t8", [*PYTHON, str(EXAMPLES / "bchlib_adapter.py"), "0x201b", "8"], {"no-split"}),
    ("255,231", [*PYTHON, str(EXAMPLES / "bchlib_adapter.py"), "0x11d", "3"], set[str]()),
    ("255,231", ["./itpp_adapter", "255", "3"], {"too-long"}),
    ("255,231", [*PYTHON, str(EXAMPLES / "galois_adapter.py"), "0x11d", "3"], set[str]()),
    ("250,202", [*PYTHON, str(EXAMPLES / "galois_adapter.py"), "0x11d", "6"], set[str]()),
    ("255,231", [*OCTAVE, "255", "231", "3", "285"], set[str]()),
    ("250,202", [*OCTAVE, "250", "202", "6", "285"], {"outside", "phantom"}),
]
QUICK_ADAPTERS = 4


def examine(options: str, command: list[str]) -> dict[str, tuple[int, int, int | None]]:
    arguments = [os.environ["BCHMIN"], "test-decoder", *options.split(), "--", *command]
    result = subprocess.run(arguments, capture_output=True, text=True, check=False)
    if result.returncode > 1:
        raise RuntimeError(result.stderr)
    return scores_in(result.stdout)


def row_for(fault: Fault) -> str:
    first = examine(f"--code {fault.code} --kind {fault.kind}", fault.command.split())[fault.kind][
        2
    ]
    if not first:
        raise RuntimeError(f"{fault.name} was not found")
    options = f"--code {fault.code} --kind random -n {RANDOM_PATTERNS}"
    tried, wrong, _ = examine(options, fault.command.split())["random"]
    random = f"{tried / wrong:,.0f} ({wrong:,} in {tried:,})" if wrong else f"none in {tried:,}"
    return f"| {fault.name} | `{fault.code}` | `{fault.kind}` | {first} | {random} |"


print("| fault | code | kind | first wrong vector | random patterns for each find |")
with ThreadPoolExecutor(os.cpu_count()) as pool:
    for row in pool.map(row_for, FAULTS):
        print(row, flush=True)
for code, command, expected in ADAPTERS[: QUICK_ADAPTERS if QUICK else None]:
    scores = examine(f"--code {code}", command)
    wrong = {kind: f"{score[1]} of {score[0]}" for kind, score in scores.items() if score[1]}
    name = next(Path(part).name for part in command if "adapter" in part)
    print(f"{name}, {code}: {wrong or 'right'}", flush=True)
    if wrong.keys() - {"random"} != expected:
        sys.exit("that is not what docs/testing-decoders.md says")
