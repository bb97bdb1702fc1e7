import re

import pytest
from program import rows, run


@pytest.mark.parametrize(
    ("words", "direction"),
    [
        ("-m 7 -d 28 --all", "up"),
        ("-m 7 -d 28 --all --format compact", "up"),
        ("-m 5 -d 4 --all", "up"),
        ("-m 5 -d 8 --all", "down"),
    ],
)
def test_results_that_merge_are_counted(words, direction):
    result = run(f"convert {direction} --format hex", run(f"enumerate {words}").stdout)
    converted = [tuple(word) for word in rows(result.text)]
    counted = re.search(r"(\d+) of the (\d+) results repeat", result.message)
    assert int(counted[1]) == len(converted) - len(set(converted)) > 0
    assert int(counted[2]) == len(converted)


def test_distinct_results_get_no_remark():
    assert "repeat" not in run("convert up", run("enumerate -m 16 -d 28 -n 99").stdout).message


@pytest.mark.parametrize("source", ["hex", "compact"])
@pytest.mark.parametrize("between", ["hex", "log"])
@pytest.mark.parametrize(
    ("words", "there", "back"),
    [
        ("-m 7 -d 28 -n 2000", "up", "down"),
        ("-m 7 -d 27 -n 500", "up", "down"),
        ("-m 8 -d 28 -n 500 --translates all", "up --steps 2", "down --steps 2"),
        ("-m 5 -d 6 --all", "up", "down"),
        ("-m 4 -d 4 -n 4 --translates all", "up", "down"),
        ("-m 6 -d 24 -n 500", "down", "up"),
    ],
)
def test_keep_subspaces_gives_the_input_back(words, there, back, source, between):
    original = rows(run(f"enumerate {words}").text)
    given = run(f"enumerate {words} --format {source}").stdout
    if source == "compact":
        there += " " + " ".join(words.split()[:4])
    once = run(f"convert {there} --keep-subspaces --format {between}", given).stdout
    returned = run(f"convert {back} --keep-subspaces --format hex", once).text
    assert rows(returned) == original
    again = run(f"convert {there} --format {between}", returned).text
    assert rows(again) == rows(once.decode())


def test_a_shift_is_undone_when_the_same_subspace_is_named():
    word = "# bchmin format=hex m=3 poly=0xb d=2\n1 3\n"
    lifted = run("convert up --subspace 1 --keep-subspaces", word).text
    assert "shift=1" in lifted
    assert rows(run("convert down --subspace 1", lifted).text) == [[1, 3]]
