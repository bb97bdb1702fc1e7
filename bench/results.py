"""A benchmark's rows, and their forms: a table, a chart, and a comparison of two runs."""

import math
from dataclasses import dataclass
from xml.sax.saxutils import escape

# Two runs of the same code on a shared machine differ by up to about this much.
TOLERANCE = 1 / 3


@dataclass(frozen=True)
class Row:
    """`ratio` is ours against the peer; more is better. `target` is the least wanted, or 0."""

    work: str
    kernel: str
    unit: str
    ours: float
    peer_name: str
    peer: float
    ratio: float
    target: float


HEADING = "| work | kernel | ours | peer | ratio | target | |\n|---|---|--:|--:|--:|--:|---|"


def figure(value: float) -> str:
    """Three significant digits."""
    rounded = float(f"{value:.3g}")
    for limit, suffix in ((1e9, " G"), (1e6, " M")):
        if rounded >= limit:
            return f"{rounded / limit:g}{suffix}"
    return f"{rounded:,g}"


def as_line(row: Row) -> str:
    cells = [
        row.work,
        row.kernel,
        f"{figure(row.ours)} {row.unit}",
        f"{row.peer_name}: {figure(row.peer)}",
        figure(row.ratio),
        figure(row.target) if row.target else "",
        "" if not row.target else "met" if row.ratio >= row.target else "**missed**",
    ]
    return f"| {' | '.join(cells)} |"


def regressions(old: list[Row], new: list[Row]) -> list[str]:
    """Compares ratios, which carry over between machines better than rates do."""
    now = {(row.work, row.kernel): row.ratio for row in new}
    shared = [(row, now[row.work, row.kernel]) for row in old if (row.work, row.kernel) in now]
    if not shared:
        raise ValueError("the two runs have no row in common")
    return [
        f"{row.work} ({row.kernel}): the ratio fell from {figure(row.ratio)} to {figure(ratio)}"
        for row, ratio in shared
        if ratio < (1 - TOLERANCE) * row.ratio
    ]


def chart(rows: list[Row], machine: str) -> str:
    """The ratios to NTL and GUAVA, of the fastest kernel, on a logarithmic axis."""
    shown = [r for r in rows if r.peer_name in ("NTL", "GUAVA") and r.kernel == rows[0].kernel]
    left, width, bottom = 290, 430, 64 + 26 * len(shown)

    def x_of(ratio: float) -> float:
        return left + width * max(0.0, math.log10(ratio)) / 6

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="760" height="{bottom + 34}" '
        f'viewBox="0 0 760 {bottom + 34}" font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        '<text x="16" y="24" font-size="16" font-weight="bold">'
        "Times faster than the peer, on one thread</text>",
        f'<text x="16" y="44" fill="#5c6670">{escape(machine)}</text>',
    ]
    for power in range(7):
        x = x_of(10**power)
        parts.append(f'<path d="M{x:.1f} 58V{bottom}" stroke="#e2e5e9"/>')
        parts.append(
            f'<text x="{x:.1f}" y="{bottom + 18}" text-anchor="middle">{10**power:,}</text>'
        )
    for number, row in enumerate(shown):
        y, end = 64 + 26 * number, x_of(row.ratio)
        label = escape(f"{row.work.replace('`', '')}, vs {row.peer_name}")
        parts.append(f'<text x="{left - 8}" y="{y + 14}" text-anchor="end">{label}</text>')
        parts.append(
            f'<rect x="{left}" y="{y}" width="{end - left:.1f}" height="18" fill="#1f4e9c"/>'
        )
        parts.append(f'<text x="{end + 6:.1f}" y="{y + 14}">{figure(row.ratio)}</text>')
    return "\n".join([*parts, "</svg>\n"])
