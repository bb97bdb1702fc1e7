import json
import os
import runpy
import signal
import threading
import tomllib
from pathlib import Path

import bchmin
import numpy as np
import pytest
from program import rows, run


@pytest.mark.parametrize(("m", "dtype"), [(16, np.uint16), (31, np.uint32), (64, np.uint64)])
def test_it_gives_the_programs_words(m, dtype):
    words = bchmin.enumerate(m=m, d=28, n=1e5, seed=5)
    assert (words.shape, words.dtype) == ((10**5, 28), dtype)
    assert words.tobytes() == run(f"enumerate -m {m} -d 28 -n 1e5 --seed 5 --format raw").stdout
    parts = list(bchmin.batches(30000, m=m, d=28, n=10**5, seed=5))
    assert [len(part) for part in parts] == [30000, 30000, 30000, 10000]
    assert np.array_equal(np.concatenate(parts), words)
    assert [bchmin.construct(m=m, t=2).tolist()] == rows(run(f"construct -m {m} -t 2").text)
    assert bchmin.verify(words[:50].tolist(), m=m)


def test_a_list_of_unknown_length_and_a_count():
    assert len(bchmin.enumerate(m=16, d=28, method="i3-even", all=True, translates="one")) == 3612
    with pytest.warns(UserWarning, match="lower bound"):
        assert len(bchmin.enumerate(m=7, d=28, all=True)) == bchmin.count(m=7, d=28) == 16256
    assert (bchmin.count_is_total(m=7, d=28), bchmin.count_is_total(m=7, d=24)) == (False, True)
    assert len(bchmin.construct_compact(m=64, d=2**60)["span"]) == 60


def test_verify_names_the_rows():
    words = bchmin.enumerate(m=16, d=28, n=10).astype(np.int64)
    words[2, 0] ^= 1
    words[4, 0] += 1 << 16
    words[7] = words[3, ::-1]
    verdict = bchmin.verify(words, m=16)
    assert (bool(verdict), verdict.bad, verdict.repeats) == (False, [2, 4], {7: 3})
    assert verdict.reason == "row 2: syndrome S1 is 0x1, not zero"
    assert not bchmin.verify(words[0], m=16, d=24)
    for wrong in (-words, words / 2, [[1, 2], [3]], []):
        with pytest.raises(ValueError, match="words"):
            bchmin.verify(wrong, m=16)


def test_errors_carry_the_librarys_message():
    with pytest.raises(ValueError, match="reducible"):
        bchmin.construct(poly=0x11F, d=6)
    with pytest.raises(ValueError, match="no option 'sed'"):
        bchmin.construct(m=8, d=6, sed=1)
    with pytest.raises(bchmin.Incomplete, match="ran dry") as dry:
        bchmin.enumerate(m=8, d=28, method="i3-even", n=100)
    assert len(dry.value.partial) == 12
    assert bchmin.verify(dry.value.partial, m=8)


def test_studies_and_vectors():
    result = bchmin.study("i3-even", m=10, exhaustive=True, distinct=True)
    assert (result.successes, result.distinct) == (360, 60)
    assert result.failures == {"in_gf4": 4, "not_a_cube": 660}
    assert result.ci_low < result.exact == result.rate < result.ci_high
    printed = run("vectors --code nand-512 --kind miscorrect -n 3").text.splitlines()
    expected = [json.loads(line) | {"zeros": 0} for line in printed]
    assert bchmin.vectors("miscorrect", code="nand-512", n=3) == expected


@pytest.mark.parametrize(
    "endless",
    [
        lambda: bchmin.study("i3-heuristic", m=64, trials=10**15),
        lambda: bchmin.enumerate(m=23, t=16, n=1, time_limit=1e9),
    ],
)
def test_ctrl_c_from_another_thread_stops_it(endless):
    # A shell's background jobs start with SIGINT ignored, and the test would then never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        endless()


def test_there_is_one_version():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert project["version"] == bchmin.__version__ == run("--version").text.split()[1]


@pytest.mark.filterwarnings("ignore:this (counts only|is an estimate)")
@pytest.mark.parametrize("program", sorted(Path(__file__).parents[1].glob("releases/*/program.py")))
def test_a_program_for_an_earlier_release_still_works(program):
    assert len(runpy.run_path(program)["words"]) == 10**4


def test_verify_checks_every_word_when_its_table_is_full():
    words = bchmin.enumerate(m=16, d=28, n=400000)
    with pytest.raises(bchmin.Incomplete, match="compared with the first") as full:
        bchmin.verify(words, m=16, memory="1M")
    assert full.value.partial
    words[[1, 399999], 0] ^= 1
    verdict = bchmin.verify(words, m=16, memory="1M")
    assert (verdict.bad, "compared with the first" in verdict.reason) == ([1, 399999], True)


@pytest.mark.parametrize(
    "words", [[[3, 9], [4, 77]], 5, [5], {"offset": 3, "quadric": [], "span": [9]}]
)
def test_no_code_is_inferred_from_a_word_of_weight_below_3(words):
    for function in (
        bchmin.verify,
        lambda *given, **options: bchmin.save("w.hex", *given, **options),
    ):
        with pytest.raises(ValueError, match="show no code"):
            function(words, m=8)
    assert not Path("w.hex").exists()
    assert bchmin.verify([[3, 9], [4, 77]], m=8, d=2)
    assert not bchmin.verify(words, m=8, d=6)


def test_a_weight_may_not_contradict_a_label():
    bchmin.enumerate_to("w.hex", m=6, t=2, weight=7, n=3)
    assert bchmin.verify_files("w.hex", weight=7)
    with pytest.raises(ValueError, match="says weight=7"):
        bchmin.verify_files("w.hex", weight=9)
