"""xtensor, whose reader of .npy headers is far stricter than NumPy's, loads our files."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from program import rows, run

TESTS = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    program = tmp_path_factory.mktemp("xtensor") / "reader"
    flags = ["-std=c++17", "-Wall", "-Wextra", "-Wconversion", "-Werror"]
    subprocess.run(["c++", *flags, TESTS / "readers/xtensor_reader.cpp", "-o", program], check=True)
    return program


@pytest.mark.parametrize(
    "options",
    [
        "-m 16 -d 28",
        "-m 31 -d 27 --values positions",
        "-m 64 -d 6",
        "--poly 0x171 -d 10 --even --length 120 --values bits --order low",
    ],
)
def test_it_gets_what_numpy_maps(reader, options):
    run(f"enumerate {options} -n 20 -o w.npy")
    words = np.load("w.npy", mmap_mode="r")
    printed = subprocess.check_output([reader, "w.npy", str(words.itemsize)], text=True)
    assert (len(words), rows(printed, 10)) == (20, words.tolist())


def test_it_refuses_a_label_in_the_header(reader):
    old = TESTS / "releases/0.2.0/words.npy"
    assert subprocess.run([reader, old, "2"], capture_output=True).returncode == 1
