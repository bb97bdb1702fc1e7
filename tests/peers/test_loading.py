"""NumPy, pandas and SciPy load our files, and galois's parity-check matrix annuls what they got.
The other way round, we read what they save."""

import gzip
import io
import lzma
from functools import cache
from pathlib import Path

import galois
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from program import powers, rows, run

# The options, the positions, and whether an extension bit follows them.
CODES = {
    "plain": ("-m 8 -t 4", 255, False),
    "extended": ("-m 8 -d 10", 255, True),
    "shortened": ("-m 8 -t 4 --length 200", 200, False),
}
LOGARITHM = {element: j for j, element in enumerate(powers(0x11D))} | {0: 255}


@cache
def parity_checks():
    """Compiling galois's arithmetic would take far longer than this one matrix does without it."""
    field = galois.GF(2**8, compile="python-calculate")
    galois.GF2.compile("python-calculate")
    checks = np.array(galois.BCH(255, d=9, extension_field=field).H, int)
    for compiled in (field, galois.GF2):
        compiled.compile("auto")
    return checks


def as_bits(table, values, length, extended):
    if values == "bits":
        return table
    bits = np.zeros((len(table), length + extended), int)
    for row, word in zip(bits, table.tolist(), strict=True):
        positions = word if values == "positions" else [LOGARITHM[x] for x in word]
        row[[length if j == 255 else length - 1 - j for j in positions]] = 1
    return bits


def assert_words(bits, length, extended, count=300):
    assert bits.shape == (count, length + extended)
    assert not (bits[:, :length] @ parity_checks()[:, -length:].T % 2).any()
    assert set(bits.sum(axis=1)) == {9 + extended}
    assert len(np.unique(bits, axis=0)) == count


def from_raw(path, values):
    return np.fromfile(path, np.uint8 if values == "bits" else "<u2").reshape(300, -1)


LOADERS = [
    ("w.npy", lambda path, _: np.load(path)),
    ("w.npy", lambda path, _: np.load(path, mmap_mode="r")),
    ("w.npy.gz", lambda path, _: np.load(gzip.GzipFile(path))),
    ("w.raw", from_raw),
    ("w.csv", lambda path, _: pd.read_csv(path).to_numpy()),
    ("w.csv", lambda path, _: pd.read_csv(path, comment="#", header=None).to_numpy()),
    ("w.csv.gz", lambda path, _: pd.read_csv(path).to_numpy()),
    ("w.csv.gz", lambda path, _: np.loadtxt(path, int, delimiter=",")),
]


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("values", ["elements", "positions", "bits"])
def test_arrays_and_tables(code, values):
    options, length, extended = CODES[code]
    for name, load in LOADERS:
        run(f"enumerate {options} -n 300 --values {values} -o {name}")
        assert_words(as_bits(load(name, values), values, length, extended), length, extended)


@pytest.mark.parametrize("code", CODES)
def test_dec_and_mtx_and_the_low_order(code):
    options, length, extended = CODES[code]
    for name in ("w.dec", "w.mtx", "w.mtx.gz"):
        run(f"enumerate {options} -n 300 -o {name}")
    bits = as_bits(np.loadtxt("w.dec", int), "elements", length, extended)
    assert_words(bits, length, extended)
    for name in ("w.mtx", "w.mtx.gz"):
        assert np.array_equal(scipy.io.mmread(name).toarray(), bits)
    run("convert w.dec -o low.mtx --order low")
    run("convert w.mtx -o low.npy --order low --values bits")
    bits[:, :length] = bits[:, length - 1 :: -1]
    assert np.array_equal(scipy.io.mmread("low.mtx").toarray(), bits)
    assert np.array_equal(np.load("low.npy"), bits)


def made(request):
    return np.load(io.BytesIO(run(f"enumerate {request} --format npy").stdout))


def read_back(name, options):
    return rows(run(f"convert {name} {options} --format hex").text)


@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize("header", [False, True])
@pytest.mark.parametrize(
    ("d", "values", "count"),
    [
        (8, "elements", 3),
        (27, "elements", 2),
        (27, "positions", 5),
        (28, "positions", 5),
        (27, "bits", 2),
        (28, "bits", 4),
    ],
)
def test_what_pandas_saves(d, values, count, header, index):
    request = f"-m 8 -d {d} -n {count}"
    pd.DataFrame(made(f"{request} --values {values}")).to_csv("w.csv", header=header, index=index)
    told = "" if values == "bits" else f"-m 8 --input-values {values}"
    assert read_back("w.csv", told) == rows(run(f"enumerate {request}").text)
    message = run(f"verify w.csv {told.replace('input-', '')}").message
    assert f"{count} valid, distinct words of weight {d}" in message
    assert ("numbers the columns" in message, "as an index" in message) == (header, index)


def test_frames_that_were_worked_on():
    run("enumerate -m 8 -d 27 -n 6 -o ours.csv")
    expected, frame = (
        read_back("ours.csv", ""),
        pd.DataFrame(made("-m 8 -d 27 -n 6 --values positions")),
    )
    pd.read_csv("ours.csv").to_csv("again.csv")
    assert read_back("again.csv", "") == expected
    frame.iloc[::-2].to_csv("some.csv.gz", sep="\t")
    assert read_back("some.csv.gz", "-m 8") == expected[::-2]
    frame.rename_axis("word").add_prefix("p").to_csv("named.csv")
    frame.rename_axis("word").iloc[::-1].to_csv("turned.csv")
    assert read_back("named.csv", "-m 8") == read_back("turned.csv", "-m 8")[::-1] == expected


SAVERS = {
    "uint8.npy": lambda name, bits: np.save(name, galois.GF2(bits)),
    "bool.npy": lambda name, bits: np.save(name, bits.astype(bool)),
    "float.npy": lambda name, bits: np.save(name, bits.astype(">f4")),
    "fortran.npy": lambda name, bits: np.save(name, np.asfortranarray(bits, float)),
    "floats.txt": np.savetxt,
    "floats.txt.gz": np.savetxt,
    "floats.csv": lambda name, bits: np.savetxt(name, bits, delimiter=","),
    "commas.txt": lambda name, bits: np.savetxt(name, bits, "%d", ","),
    "ascii.txt": lambda name, bits: np.savetxt(name, bits, " %.8e", ""),
    "repr.txt": lambda name, bits: Path(name).write_text(repr(galois.GF2(bits[:3]))),
    "rows.mtx": lambda name, bits: scipy.io.mmwrite(name, scipy.sparse.csr_array(bits)),
    "columns.mtx": lambda name, bits: scipy.io.mmwrite(name, scipy.sparse.csc_array(bits * 1.0)),
    "unsigned.mtx": lambda name, bits: scipy.io.mmwrite(
        name, scipy.sparse.csr_array(bits.astype(np.uint64)), field="unsigned-integer"
    ),
    "pattern.mtx": lambda name, bits: scipy.io.mmwrite(
        name, scipy.sparse.csr_array(bits), field="pattern"
    ),
}


@pytest.mark.parametrize("name", SAVERS)
@pytest.mark.parametrize("code", ["-m 8 -d 27", "-m 6 -d 24", "-m 7 -d 6 --even"])
def test_the_length_of_a_row_of_bits_gives_the_code(name, code):
    SAVERS[name](name, made(f"{code} -n 3 --values bits"))
    assert run(f"convert {name} --format hex").text == run(f"enumerate {code} -n 3").text


def test_a_container_that_we_do_not_read_is_named():
    np.savez("w.npz", made("-m 8 -d 6 -n 2"))
    scipy.io.savemat("w.mat", {"W": made("-m 8 -d 6 -n 2")})
    Path("w.xz").write_bytes(lzma.compress(b"0 1 2 3"))
    for name, kind in (("w.npz", "a zip archive"), ("w.mat", "a MATLAB file"), ("w.xz", "xz")):
        assert f"{name} is {kind}" in run(f"verify {name}", status=2).message
