"""Two rates that are timed in turn, and the rows that they make."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import median

from results import Row
from timing import seconds

Rate = Callable[[], float]
DISCARD = "--format raw -o /dev/null"


@dataclass(frozen=True)
class Contest:
    work: str
    unit: str
    ours: Rate
    peer_name: str
    peer: Rate
    target: float

    def run(self, kernel: str, rounds: int) -> Row:
        """The two take turns, so that both see the machine in the same moods."""
        pairs = [(self.ours(), self.peer()) for _ in range(rounds)]
        ours, peer = (median(side) for side in zip(*pairs, strict=True))
        return Row(
            self.work, kernel, self.unit, ours, self.peer_name, peer, ours / peer, self.target
        )


def rate(items: float, arguments: str) -> Rate:
    return lambda: items / seconds(arguments)


def at_most(work: str, unit: str, ours: float, name: str, limit: float, factor: float = 1) -> Row:
    return Row(work, "default", unit, ours, name, limit, limit / ours, 1 / factor)
