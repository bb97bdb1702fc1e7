"""Python does what the program does, and gives the same bytes."""

import json
import os
import pickle
import signal
import subprocess
import sys
from pathlib import Path

import bchmin
import numpy as np
import pytest
from program import PROGRAM, rows, run

CODE = {"poly": 0x187, "d": 27}


def python(script, **environment):
    done = subprocess.run(
        [sys.executable, "-c", script],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("name", ["w.npy", "w.csv.gz", "w.mtx", "w.hex", "w.jsonl"])
def test_files_are_the_programs(name):
    words = np.sort(bchmin.enumerate(**CODE, n=50))
    run(f"enumerate --poly 0x187 -d 27 -n 50 -o its.{name}")
    written = bchmin.enumerate_to(Path(name), **CODE, n=50)
    assert (written.count, Path(written).read_bytes()) == (50, Path(f"its.{name}").read_bytes())
    bchmin.save(f"saved.{name}", words, poly=0x187)
    bchmin.convert_file(name, "low.npy", values="bits", order="low")
    for path in (name, f"saved.{name}", "low.npy"):
        assert np.array_equal(np.sort(bchmin.load(path)), words)
        assert (bchmin.info(path).poly, bchmin.info(path).d) == (0x187, 27)


@pytest.mark.parametrize(
    "layout", [{"values": "positions"}, {"values": "bits"}, {"values": "bits", "order": "low"}]
)
@pytest.mark.parametrize("d", [27, 28])
def test_arrays_of_positions_and_bits(layout, d):
    words = bchmin.enumerate(m=8, d=d, n=900, **layout)
    bchmin.enumerate_to("w.npy", m=8, d=d, n=900, **layout)
    assert np.array_equal(words, np.load("w.npy"))
    assert bchmin.verify(words, m=8, **layout)
    words[3, 0] ^= 1 if layout["values"] == "bits" else 256
    words[5] = words[1]
    verdict = bchmin.verify(words, m=8, **layout)
    assert (verdict.bad, verdict.repeats) == ([3], {5: 1})
    assert bchmin.verify(words, m=8, d=d, any_weight=True, **layout).bad == [3]


def test_failures_raise_and_lose_nothing():
    words = bchmin.enumerate(m=16, d=28, n=10).astype(np.int64)
    Path("w.npy").write_text("precious")
    for change, reason in ((1, "row 7: syndrome"), (1 << 16, "row 7: .* not an element")):
        words[7, 0] ^= change
        with pytest.raises(ValueError, match=reason):
            bchmin.save("w.npy", words, m=16)
    assert (os.listdir(), Path("w.npy").read_text()) == (["w.npy"], "precious")
    with pytest.raises(FileNotFoundError):
        bchmin.load("none.npy")
    with pytest.raises(OSError, match="cannot write"):
        bchmin.enumerate_to("none/w.npy", m=8, d=6, n=1)
    np.save("w.npy", bchmin.enumerate(m=8, d=27, n=2, values="positions"))
    with pytest.raises(ValueError, match=r"word 1: .* as positions \(format='log'\)"):
        bchmin.load("w.npy", m=8)
    with pytest.warns(UserWarning, match="format hex") as caught:
        bchmin.enumerate_to("w.mat", m=8, d=6, n=1)
    assert caught[0].filename == __file__


def test_a_verdict_on_files_names_the_problems():
    bchmin.enumerate_to("a.npy", m=8, d=6, n=5)
    bchmin.save("b.csv", bchmin.load("a.npy")[3], m=8)
    verdict = bchmin.verify_files(sorted(Path().iterdir()))
    assert (bool(verdict), verdict.words, verdict.bad, verdict.repeated) == (False, 6, 0, 1)
    assert verdict.problems == ("b.csv: line 2: it repeats word 4 of a.npy",)


def test_a_short_file_resumes():
    request = {"m": 19, "d": 28, "n": 10**5, "method": "i3-heuristic"}
    with pytest.raises(bchmin.Incomplete, match="resume=True goes on") as short:
        bchmin.enumerate_to("w.npy", **request, memory="1M")
    assert len(np.load(short.value.partial)) == short.value.partial.count < 10**5
    assert "resuming" in bchmin.enumerate_to("w.npy", **request, resume=True).notes[0]
    assert np.array_equal(np.load("w.npy"), bchmin.enumerate(**request))


def test_compact_words_and_the_theorems_agree_with_the_program():
    compact, words = bchmin.enumerate_compact(**CODE, n=20), bchmin.enumerate(**CODE, n=20)
    assert np.array_equal(bchmin.expand(compact, **CODE), np.sort(words))
    assert bchmin.verify([*compact, bchmin.describe(words[4], **CODE)], **CODE).repeats == {20: 4}
    bchmin.save("w.jsonl", compact, **CODE)
    assert bchmin.load_compact("w.jsonl") == compact
    heavy = bchmin.enumerate(m=10, d=56, n=9)
    bchmin.save("w.hex", heavy, m=10)
    assert bchmin.convert(heavy, "down", m=10).tolist() == rows(run("convert down w.hex").text)
    word = bchmin.construct_compact(m=64, d=2**40)
    lighter = bchmin.convert(word, "down", m=64, subspace=word["span"][:3])
    assert bchmin.verify(lighter, m=64, d=2**37)
    with pytest.raises(bchmin.Incomplete, match="row 0: no subspace"):
        bchmin.convert(bchmin.construct(m=10, d=28), "down", m=10)


def test_masks_and_info_are_the_programs():
    printed = run("vectors -m 8 -t 3 --length 99 --kind miscorrect -n 4 --format masks --swap-bits")
    request = {"m": 8, "t": 3, "length": 99, "n": 4, "swap_bits": True}
    ours = bchmin.vectors("miscorrect", **request, masks=True)
    for vector, line in zip(ours, map(json.loads, printed.text.splitlines()), strict=True):
        found = (vector["data_mask"].hex(), vector["ecc_mask"].hex(), vector["pad_bits"])
        assert found == (line["data_mask"], line["ecc_mask"], line["pad_bits"])
    assert Path(bchmin.vectors_to("v.masks", "miscorrect", **request)).read_text() == printed.text
    assert str(bchmin.info(code="nand-512")) == run("info --code nand-512").text
    with pytest.raises(ValueError, match="past the end"):
        bchmin.masks([4148], code="nand-512")


WORK = {
    "enumerate": (lambda **how: bchmin.enumerate(m=8, d=6, n=70, **how), 70),
    "enumerate_to": (lambda **how: bchmin.enumerate_to("w.npy", m=8, d=6, n=70, **how), 70),
    "studies": (lambda **how: bchmin.studies("i2-odd", [5, 7, 9], trials=100, **how), 300),
    "vectors": (lambda **how: bchmin.vectors("random", m=8, t=2, n=9, **how), 9),
    "verify": (lambda **how: bchmin.verify([[0, 1, 2, 3]] * 4, m=8, **how), 4),
}


@pytest.mark.parametrize("name", WORK)
def test_progress_reaches_the_whole_total(name, capsys):
    (work, total), seen = WORK[name], []
    work(progress=lambda *state: seen.append(state))
    assert (seen[-1], capsys.readouterr().err) == ((total, total), "")
    work(progress=True)
    assert "100%" in capsys.readouterr().err


def test_ctrl_c_keeps_the_finished_rows():
    def press(done, _total):
        if done > 2**6 + 2**8:
            os.kill(os.getpid(), signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt) as stop:
        bchmin.studies("i3-even", [6, 8, 40], exhaustive=True, output="s.json", progress=press)
    kept = stop.value.partial
    assert [row.successes for row in kept] == [24, 72]
    assert kept == bchmin.merge_studies("s.json") == pickle.loads(pickle.dumps(kept))


def test_a_default_pool_works_after_a_call():
    script = """
import multiprocessing, bchmin
def first(seed):
    return bchmin.enumerate(m=16, d=28, n=10**5, seed=seed, threads=2)[-1].tolist()
own = first(0)
with multiprocessing.Pool(2) as pool:
    print(pool.map_async(first, range(3)).get(60)[0] == own == first(0))
"""
    assert python(script) == "True\n"


def test_the_module_runs_the_program_without_loading_the_library():
    done = subprocess.run(
        [sys.executable, "-m", "bchmin", "count", "-m", "8", "-d", "6"], capture_output=True
    )
    assert done.stdout == subprocess.check_output([PROGRAM, "count", "-m", "8", "-d", "6"])
    loaded = python("import bchmin.__main__; print(open('/proc/self/maps').read())")
    assert "python" in loaded
    assert "libgomp" not in loaded


def test_a_decimal_comma_reaches_no_file():
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./de_DE"], check=True)
    script = """
import locale, numpy, bchmin
locale.setlocale(locale.LC_ALL, "de_DE")
assert locale.localeconv()["decimal_point"] == ","
rows = bchmin.studies("i2-odd", [5], trials=100, output="s.csv", plot="p.svg")
assert rows.svg == open("p.svg").read()
numpy.savetxt("w.txt", bchmin.enumerate(m=8, d=6, n=2))
assert bchmin.verify_files("w.txt", m=8, format="dec")
"""
    python(script, LOCPATH=os.getcwd())
    run("study i2-odd -m 5 --trials 100 --plot its.svg")
    assert Path("p.svg").read_text() == Path("its.svg").read_text()
    assert len({line.count(",") for line in Path("s.csv").read_text().splitlines()}) == 1
