import pickle
import warnings

import bchmin
import pytest


def test_a_census_has_its_counts_and_its_orbits():
    found = bchmin.census(m=7, d=30)
    assert (found.k, found.weight, found.words, found.orbits) == (43, 32, 124460, 4)
    assert (found.status, found.miss, found.low) == ("probable", 1e-10, None)
    assert bchmin.verify(found.representatives, m=7, d=30, weight=32)
    assert sum(128 * 127 * 7 // int(order) for order in found.stabilisers) == found.words
    assert len(repr(found)) < 150


def test_every_code_of_a_length():
    assert [row.words for row in bchmin.censuses(m=5)] == [1240, 992, 620, 496, 62]
    assert [row.d for row in bchmin.censuses(m=5, length=20)] == [4, 6, 8]
    with pytest.raises(ValueError, match="call census"):
        bchmin.censuses(m=5, d=4)


def test_an_estimate_and_a_limit():
    rough = bchmin.census(m=8, d=14, estimate=True, precision=0.1, confidence=0.9999)
    assert (rough.status, rough.orbits) == ("estimate", None)
    assert rough.low < 159479040 < rough.high
    with pytest.raises(bchmin.Incomplete, match="would take") as caught:
        bchmin.census(m=13, t=8)
    assert (caught.value.partial.status, caught.value.partial.words) == ("partial", None)


def test_count_outside_the_family_is_never_a_false_zero():
    assert bchmin.count(m=6, d=10) == 13888
    assert bchmin.count(m=6, d=10, translates="one") == 217
    assert bchmin.count(m=7, d=30) == 0
    with pytest.raises(bchmin.Incomplete, match=r"census\(estimate=True\)"):
        bchmin.count(m=13, t=8)


def test_orbits_and_every_word():
    assert bchmin.enumerate(m=7, d=22, all=True, orbits=True).shape == (3, 22)
    words = bchmin.enumerate(m=7, d=22, all=True, method="census")
    assert (len(words), bool(bchmin.verify(words, m=7))) == (243840, True)


def test_a_part_or_an_estimate_is_never_taken_for_the_total():
    with pytest.raises(bchmin.Incomplete, match="only a part") as caught:
        bchmin.count(m=8, d=38, shard=(0, 100))
    assert caught.value.partial.status == "partial"
    with pytest.warns(UserWarning, match="an estimate"):
        rough = bchmin.count(m=8, d=14, estimate=True, precision=0.1, confidence=0.9999)
    assert rough.low < 159479040 < rough.high
    assert str(pickle.loads(pickle.dumps(rough))) == repr(rough)
    assert repr(rough).startswith(f"Estimate({int(rough)}, low=")
    with pytest.warns(
        UserWarning, match=r"only the Kasami-Lin family.* has 851028160.* census\(m=9, d=8\) counts"
    ):
        assert bchmin.count(code=(512, 484)) == 50434240
    with warnings.catch_warnings(action="error"):
        assert bchmin.count(m=8, d=6, shard=(0, 100)) == 5757696
