"""bchmin.test_decoder, on decoders of POCSAG's code that look up each syndrome."""

import itertools
import signal
from xml.etree import ElementTree

import bchmin
import numpy as np
import pytest
from bchmin import test_decoder  # noqa: F401  (pytest must not collect it)
from planted import LIBRARY
from program import run


def syndrome(word):
    rest = word >> 1
    while rest >> 10:
        rest ^= 0x769 << rest.bit_length() - 11
    return rest, word.bit_count() % 2


BITS = [1 << k for k in range(32)]
PATTERNS = {syndrome(sum(p)): sum(p) for w in range(3) for p in itertools.combinations(BITS, w)}


def decode(bits, refuses=0):
    word = int("".join(map(str, bits)), 2)
    flips = PATTERNS.get(syndrome(word))
    return None if flips is None or flips & refuses else [int(b) for b in f"{word ^ flips:032b}"]


@pytest.mark.parametrize(
    "spell",
    [
        list,
        np.array,
        bytes,
        lambda bits: np.array(bits, float),
        lambda bits: "".join(map(str, bits)),
    ],
)
def test_a_right_function_passes(spell):
    report = bchmin.test_decoder(
        lambda w: spell(d) if (d := decode(w)) else None, code=(32, 21), n=20
    )
    assert report
    assert (report.findings, report.convention, report.scores["detected"].tried) == ([], None, 20)
    assert repr(report) == "DecoderReport(tried=140, wrong=0, findings=0)"


def test_two_faults_are_two_findings_with_their_smallest_inputs():
    report = bchmin.test_decoder(lambda word: decode(word, 1 << 31 | 1), code="pocsag")
    found = {finding.errors[0]: finding for finding in report.findings}
    assert (bool(report), len(report.findings)) == (False, 2)
    assert ("last position" in found[30].cause, "extension bit" in found[31].cause) == (True, True)
    assert found[30].word.tolist() == [1] + [0] * 31
    assert found[31].cause in str(report)
    failed = [
        case.get("name")
        for case in ElementTree.fromstring(report.junit).iter("testcase")
        if len(case)
    ]
    assert failed == [kind for kind, score in report.scores.items() if score.wrong]


def test_a_fault_that_needs_data_keeps_it():
    report = bchmin.test_decoder(
        lambda word: None if sum(word) > 9 else decode(word), code="pocsag"
    )
    assert sum(report.findings[0].word) > 9
    assert "on the data below" in str(report)


def spin():
    while True:
        try:
            sum(range(100))
        except Exception:
            continue


@pytest.mark.parametrize(
    ("action", "symptom", "answer"),
    [
        (lambda: [][0], "crashes", "IndexError"),
        (spin, "hangs", "within 1 s"),
        (lambda: [2] * 32, "malformed", "list"),
        (lambda: ([0] * 32, 0), "malformed", "tuple"),
        (lambda: [0] * 21, "malformed", "data alone"),
    ],
)
def test_the_run_goes_on_after_any_misbehaviour(action, symptom, answer):
    calls, handler = itertools.count(), signal.getsignal(signal.SIGALRM)
    report = bchmin.test_decoder(
        lambda word: action() if next(calls) == 2 else decode(word), code="pocsag", n=3, timeout=1
    )
    (finding,) = report.findings
    assert (symptom in finding.symptom, answer in finding.answer, finding.words) == (True, True, 1)
    assert sum(score.tried for score in report.scores.values()) == 21
    assert (signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL)[0]) == (
        handler,
        0,
    )


def test_it_gives_the_programs_report_and_finds_a_convention():
    assert (
        str(bchmin.test_decoder(lambda w: w, code="nand-512", n=5))
        == run("test-decoder --code nand-512 -n 5 -- cat", status=1).text
    )
    assert "0x25" in bchmin.test_decoder(decode, poly=0x3D, d=6, n=5).convention


def test_bad_requests_and_warnings():
    with pytest.raises(TypeError, match="function"):
        bchmin.test_decoder("decoder.py", code="pocsag")
    with pytest.raises(ValueError, match="timeout"):
        bchmin.test_decoder(decode, code="pocsag", timeout=0)
    with pytest.raises(bchmin.Incomplete, match="nothing was tested"):
        bchmin.test_decoder(decode, kind="no-split", code=(7, 1))
    with pytest.warns(UserWarning, match="octal"):
        bchmin.construct(poly="211", d=6)
    assert bchmin.count(genpoly=0x769, even=True) == 806


def test_a_mask_may_be_a_name_a_number_or_a_row():
    mask = np.array([0] * 21 + [1] * 10 + [0], np.uint8)

    def inverted(word):
        return None if (answer := decode(word ^ mask)) is None else answer ^ mask

    assert "xor='check-bits'" in bchmin.test_decoder(inverted, code="pocsag", n=9).convention
    for xor in ("check-bits", 0x7FE, mask, list(mask)):
        assert bchmin.test_decoder(inverted, code="pocsag", n=9, xor=xor)
    with pytest.raises(ValueError, match="row of 0s and 1s"):
        bchmin.test_decoder(inverted, code="pocsag", xor=[2] * 32)


def test_a_function_in_a_library():
    request = {"code": "nand-256", "n": 3}
    assert bchmin.test_decoder(library=f"{LIBRARY}:decode", **request)
    for name, symptom in (("crash", "crashes"), ("hang", "hangs")):
        report = bchmin.test_decoder(None, "phantom", 0.3, library=f"{LIBRARY}:{name}", **request)
        assert [finding.symptom for finding in report.findings] == [symptom]
    with pytest.raises(ValueError, match="undefined symbol"):
        bchmin.test_decoder(library=f"{LIBRARY}:other", **request)


def test_a_score_says_why_it_has_fewer_vectors():
    score = bchmin.test_decoder(lambda word: word, "undetected", code=(7, 4)).scores["undetected"]
    assert (score.tried, "ran out" in score.remark) == (7, True)
