"""Checks the direction of the includes. Usage: layers.py ROOT."""

import graphlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder may include those before it.
LAYERS = [
    "kernels",
    "engine/include",
    "engine/util",
    "engine/field",
    "engine/code",
    "engine/word",
    "engine/stream",
    "engine/matrix",
    "engine/methods",
    "engine/planner",
    "engine/census",
    "engine/decoding",
    "engine/testing",
    "engine/api",
    "engine/files",
    "engine/tasks",
    "cli",
]
PUBLIC_HEADER = "engine/include/bchmin.h"
# All that the layers above the methods may know of them.
METHOD_INTERFACE = {"engine/methods/method.h", "engine/methods/table.h"}


def layer_of(path: str) -> str | None:
    return next((layer for layer in LAYERS if path.startswith(layer + "/")), None)


def includes_of(root: Path, path: str) -> Iterator[str]:
    """The project's own headers, found as the compiler finds them."""
    for name in re.findall(r'^\s*#\s*include\s*["<](.+)[">]', (root / path).read_text(), re.M):
        for folder in (os.path.dirname(path), "", "engine/include"):
            target = os.path.normpath(os.path.join(folder, name))
            if (root / target).is_file():
                yield target
                break


def fault_in(path: str, target: str) -> str | None:
    own, other = layer_of(path), layer_of(target)
    if own is None or other is None:
        return "one of them is in no layer"
    if LAYERS.index(other) > LAYERS.index(own):
        return f"{other} lies above {own}"
    if own == "cli" and other != "cli" and target != PUBLIC_HEADER:
        return "the program may use only the public header"
    if other == "engine/methods" != own and target not in METHOD_INTERFACE:
        return "only the table of methods may be known above them"
    return None


def methods_named_in_planner(root: Path) -> Iterator[str]:
    methods = "".join(path.read_text() for path in (root / "engine/methods").rglob("*.c"))
    symbols = re.findall(r"^const method (\w+) =", methods, re.M)
    names = [f'"{name}"' for name in re.findall(r'\.name = "([^"]+)"', methods)]
    for path in sorted((root / "engine/planner").glob("*.[ch]")):
        for word in [*symbols, *names, "method_named"]:
            if word in path.read_text():
                yield f"{path.relative_to(root)} has {word}, but the planner names no method"


def faults(root: Path) -> Iterator[str]:
    # A module is a source file with the header of the same name.
    needs: dict[str, set[str]] = {}
    for folder in ("kernels", "engine", "cli"):
        for file in sorted((root / folder).rglob("*.[ch]")):
            path = str(file.relative_to(root))
            for target in includes_of(root, path):
                if fault := fault_in(path, target):
                    yield f"{path} includes {target}, but {fault}"
                if target[:-2] != path[:-2]:
                    needs.setdefault(path[:-2], set()).add(target[:-2])
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as cycle:
        yield "these include one another: " + " <- ".join(cycle.args[1])
    yield from methods_named_in_planner(root)


if __name__ == "__main__":
    found = list(faults(Path(sys.argv[1])))
    print("\n".join(found) or "every include points down")
    sys.exit(bool(found))
