"""Progress, for a bar or for the caller's own function."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

Report = Callable[[int, int], object]
Progress = bool | Report


@contextmanager
def reporter(progress: Progress, unit: str) -> Iterator[Report]:
    """A function that takes the work done and the total."""
    if callable(progress) or not progress:
        yield progress if callable(progress) else lambda done, total: None
        return
    from tqdm.auto import tqdm  # it takes a while to import, and few calls want a bar

    with tqdm(unit=f" {unit}", unit_scale=True) as bar:

        def show(done: int, total: int) -> None:
            if done < bar.n:
                bar.reset()
            bar.total = total or None
            bar.update(done - bar.n)

        yield show
