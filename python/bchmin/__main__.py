"""The `bchmin` command, and `python -m bchmin`. Both become the program that the package holds."""

import os
import sys

from ._location import compiled_file


def main() -> None:
    os.execv(compiled_file("bchmin"), ["bchmin", *sys.argv[1:]])


if __name__ == "__main__":
    main()
