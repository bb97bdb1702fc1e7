"""The faults that can be planted in the reference decoder, and where each must be found."""

import os
import re
from pathlib import Path
from typing import NamedTuple

REFERENCE = str(Path(os.environ["BCHMIN"]).parent / "tests" / "reference-decoder")
LIBRARY = str(Path(REFERENCE).with_name("libreference-library.so"))


class Fault(NamedTuple):
    name: str
    kind: str
    cause: str
    code: str = "omap-t8"
    decoder: str = "0x201b 8 4200 plain"

    @property
    def command(self) -> str:
        return f"{REFERENCE} {self.decoder} {self.name}"


FAULTS = [
    Fault("accepts-removed-roots", "phantom", "a root in the removed part"),
    Fault("accepts-first-removed", "phantom", "the first removed position"),
    Fault("throws-at-low-degrees", "phantom", "degree 1 or 2"),
    Fault("misses-last-position", "correctable", "misses the last position"),
    Fault("misses-first-position", "correctable", "misses the first position"),
    Fault("tracks-wrong-degree", "zero-syndromes", "after a zero discrepancy"),
    Fault("does-not-count-roots", "no-split", "not counted"),
    Fault("takes-constant-for-zero", "no-split", "lib/bch.c"),
    Fault("divides-by-zero", "too-long", "zero coefficient", "pmecc-512-t2", "0x201b 2 4122 plain"),
    Fault("accepts-long-locators", "too-long", "all its roots", "255,231", "0x11d 3 255 plain"),
    Fault("ignores-parity", "detected", "parity", "ofec", "0x11d 2 255 extended"),
]


def scores_in(table: str) -> dict[str, tuple[int, int, int | None]]:
    """By kind: how many were tried, how many were wrong, and the number of the first of those."""
    rows = re.findall(r"^([a-z-]+) +(\d+) +(\d+) +(\d+|-)", table, re.M)
    return {
        kind: (int(n), int(wrong), int(first) if first != "-" else None)
        for kind, n, wrong, first in rows
    }
