"""Where the package's compiled files are."""

import os
import sys


def compiled_file(name: str) -> str:
    """After `pip install -e` they lie apart from the source, in another folder of the package."""
    for folder in sys.modules[__package__].__path__:
        if os.path.isfile(path := os.path.join(folder, name)):
            return path
    raise ImportError(f"this copy of bchmin lacks its {name}; install it with pip")
