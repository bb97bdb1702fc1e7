"""The label of an .npy file follows its data, and must be found however the file comes."""

import gzip
import io
import os
from pathlib import Path

import numpy as np
import pytest
from program import run

CODE = "--poly 0x1002d -d 27"
LABEL = b"\n# bchmin values=positions m=16 poly=0x1002d d=27\n"
NO_TEMPORARY_FILES = {"env": os.environ | {"TMPDIR": "missing"}}


def made(n):
    return run(f"enumerate {CODE} -n {n} --values positions --format npy").stdout


@pytest.mark.parametrize(
    "options", ["-m 8 -d 6", "-m 20 -d 27", "-m 64 -d 120", "-m 16 -d 27 --values bits"]
)
def test_the_file_is_what_numpy_writes_and_then_the_label(options):
    ours, theirs = run(f"enumerate {options} -n 12 --format npy").stdout, io.BytesIO()
    np.save(theirs, np.load(io.BytesIO(ours)))
    assert ours.startswith(theirs.getvalue() + b"\n# bchmin ")


def test_a_short_pipe_and_other_programs_gzip_need_no_temporary_file():
    data = made(5000)
    Path("w.npy.gz").write_bytes(gzip.compress(data))
    assert data.endswith(LABEL)
    for name, stdin in (("", data), ("", gzip.compress(data)), ("w.npy.gz", b"")):
        message = run(f"verify {name}", stdin, **NO_TEMPORARY_FILES).message
        assert "5000 valid, distinct words of weight 27 (m = 16, poly 0x1002d" in message


def test_a_long_pipe_is_copied_unless_its_code_is_named():
    data, check = made(1250000), "verify --no-repeats"
    message = run(check, data).message
    assert ("1250000 valid" in message, "copied to a temporary file" in message) == (True, True)
    assert "TMPDIR" in run(check, data, status=4, **NO_TEMPORARY_FILES).message
    named = f"{check} {CODE} --values positions"
    assert "1250000 valid" in run(named, data, **NO_TEMPORARY_FILES).message
    relabelled = data.removesuffix(b"\n") + b" length=65000\n"
    assert "says length=65000" in run(named, relabelled, status=2).message
    assert "says values=positions" in run(f"{check} {CODE}", data, status=2).message
    run(f"enumerate {CODE} -n 1250000 -o w.npy.gz")
    assert "1250000 valid" in run(f"{check} w.npy.gz", **NO_TEMPORARY_FILES).message


@pytest.mark.parametrize("piped", [False, True])
@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-2], "the label after its data has no end"),
        (lambda data: data[: -len(LABEL) - 1], "less data than its header says"),
        (lambda data: data + data, "cannot be concatenated"),
        (lambda data: data + b"\0", "cannot be concatenated"),
        (lambda data: data[: -len(LABEL)] + b"\0", "cannot be concatenated"),
    ],
)
def test_damage_at_the_end_is_refused(damage, message, piped):
    data = damage(made(3))
    Path("w.npy").write_bytes(data)
    assert message in run("verify" if piped else "verify w.npy", data * piped, status=2).message
