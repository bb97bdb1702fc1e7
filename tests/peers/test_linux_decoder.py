"""Linux's lib/bch.c, through bchlib, on really encoded data."""

import json
import random
import sys
from pathlib import Path

import bchlib
import pytest
from planted import scores_in
from program import PROGRAM, run

KINDS = ["undetected", "miscorrect", "zero-syndromes", "outside"]
# polynomial, t, data bytes, swap_bits. At m = 6 and t = 5 the ECC has fewer than m t bits.
CODES = [
    (0x201B, 4, 512, False),
    (0x201B, 4, 512, True),
    (0x201B, 8, 512, False),
    (0x1053, 4, 256, True),
    (0x4443, 8, 1024, True),
    (0x201B, 13, 512, False),
    (0x43, 5, 3, False),
    (0x43, 5, 3, True),
]


def xor(a, b):
    return bytearray(x ^ y for x, y in zip(a, b, strict=True))


def positions_in(mask, length, swap):
    ones = (p for p in range(8 * len(mask)) if mask[p // 8] >> (p % 8 if swap else 7 - p % 8) & 1)
    return sorted(length - 1 - p for p in ones)


def check(poly, t, size, swap, arguments, count=3, pad=0):
    peer, source = bchlib.BCH(t, prim_poly=poly, swap_bits=swap), random.Random(t)
    length = 8 * size + peer.ecc_bits - pad
    request = (
        f"vectors --poly {poly:#x} -t {t} --length {length} --format masks -n {count} {arguments}"
    )
    vectors = [json.loads(line) for line in run(request + " --swap-bits" * swap).text.splitlines()]
    assert len({tuple(vector["errors"]) for vector in vectors}) == count
    for vector in vectors:
        data = source.randbytes(size)
        sent = data + peer.encode(data)
        mask = bytes.fromhex(vector["data_mask"] + vector["ecc_mask"])
        assert positions_in(mask, length + pad, swap) == vector["errors"]
        assert vector.get("pad_bits", 0) == pad
        received = xor(sent, mask)
        data, ecc = received[:size], received[size:]
        found = peer.decode(data, ecc)
        if vector["expect"] == "fail":
            assert (found < 0, vector["flips"]) == (True, [])
            continue
        assert found == len(vector["flips"])
        assert not any(peer.syn[: vector.get("zeros", 0)])
        if found:
            peer.correct(data, ecc)
        assert positions_in(xor(received, data + ecc), length + pad, swap) == vector["flips"]
        assert peer.encode(data) == ecc
        assert (data + ecc == sent) == (vector["expect"] == "correct" or not vector["errors"])
        assert (found == 0) == (vector["expect"] == "clean")
    return vectors, length, peer.ecc_bits


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("code", CODES, ids=str)
def test_it_does_what_each_vector_predicts(code, kind):
    t = code[1]
    expected = {
        "undetected": ("clean", 2 * t + 1),
        "miscorrect": ("miscorrect", t + 1),
        "zero-syndromes": ("correct", t - 1 | 1),
        "outside": ("fail", t + 1),
    }
    vectors, _, _ = check(*code, f"--kind {kind}")
    if kind == "zero-syndromes":
        assert len(vectors[1]["errors"]) == t
        vectors = vectors[:1]
    assert {(v["expect"], len(v["errors"])) for v in vectors} == {expected[kind]}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("touch", ["first", "last", "parity"])
def test_an_error_or_a_flip_is_where_it_was_asked_for(kind, touch):
    vectors, length, parity = check(0x201B, 4, 512, False, f"--kind {kind} --touch {touch}", 40)
    wanted = {"first": {0}, "last": {length - 1}, "parity": set(range(parity))}[touch]
    for number, vector in enumerate(vectors):
        assert wanted & set(vector["flips" if kind == "miscorrect" and number % 2 else "errors"])


@pytest.mark.parametrize(
    ("poly", "t", "size"), [(0x201B, 8, 16), (0x201B, 4, 512), (0x402B, 12, 384)]
)
def test_outside_fails_only_because_the_code_is_shortened(poly, t, size):
    vectors, length, _ = check(poly, t, size, False, "--kind outside")
    peer = bchlib.BCH(t, prim_poly=poly)
    longer = (peer.n - peer.ecc_bits) // 8
    masks = [(bytes.fromhex(v["data_mask"]), bytes.fromhex(v["ecc_mask"])) for v in vectors]
    found = [peer.decode(data.rjust(longer, b"\0"), ecc) for data, ecc in masks]
    assert length < peer.n
    assert t in found


def test_the_two_stage_case_is_unseen_by_the_weaker_decoder():
    vectors, _, _ = check(0x201B, 12, 512, False, "--kind zero-syndromes --zeros 8")
    weaker = bchlib.BCH(4, prim_poly=0x201B)
    for vector in vectors:
        number = sum(1 << j for j in vector["errors"]) << 4
        word = number.to_bytes(540, "big")
        assert (vector["zeros"], weaker.decode(word[:-7], word[-7:])) == (8, 0)


def test_a_heavier_word_still_predicts_the_decoder():
    for kind in ("miscorrect", "outside"):
        vectors, _, _ = check(0x201B, 20, 900, False, f"--kind {kind} --lightest", 2)
        assert {(v["weight"], len(v["errors"])) for v in vectors} == {(43, 23)}


@pytest.mark.parametrize("kind", ["correctable", "no-split", "phantom", "too-long"])
@pytest.mark.parametrize("swap", [False, True])
def test_it_agrees_with_the_chosen_locators_up_to_t_4(kind, swap):
    check(0x201B, 4, 512, swap, f"--kind {kind}", 40)


@pytest.mark.parametrize("pad", [1, 3, 7])
@pytest.mark.parametrize("swap", [False, True])
def test_data_that_is_not_whole_bytes_is_padded_in_front(pad, swap):
    for kind in ("correctable", "miscorrect"):
        check(0x11D, 3, 20, swap, f"--kind {kind} --touch last", 4, pad)


def test_its_false_roots_are_found():
    word = sum(1 << j for j in (174, 616, 778, 1415, 2699, 2789, 2843, 3876, 4020))
    adapter = Path(__file__).parents[2] / "examples/decoders/bchlib_adapter.py"
    command = f"{sys.executable} {adapter} 0x201b"
    text = run(f"test-decoder --code omap-t8 -- {command} 8", status=1).text
    assert [kind for kind, score in scores_in(text).items() if score[1]] == ["no-split"]
    assert "lib/bch.c" in text
    run(f"test-decoder --code nand-512 -- {command} 4")
    peer = bchlib.BCH(8, prim_poly=0x201B)
    assert peer.decode(word.to_bytes(525)[:512], word.to_bytes(525)[512:]) == 8


def test_the_manuals_example_runs(monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/testing-decoders.md").read_text()
    example = next(part for part in manual.split("```python")[1:] if "def xor" in part)
    monkeypatch.setenv("PATH", str(Path(PROGRAM).parent))
    names = {}
    exec(example.split("```")[0], names)
    assert names["xor"](b"\x01\x02\x03", "ff") == b"\xfe\x02\x03"


@pytest.mark.parametrize("size", [256, 512, 1024, 2048])
def test_a_nand_preset_is_the_code_that_linux_chooses(size):
    peer = bchlib.BCH(4, m=(1 + 8 * size).bit_length())
    facts = json.loads(run(f"info --code nand-{size} --format json").text)
    assert (int(facts["poly"], 0), facts["n"]) == (peer.prim_poly, 8 * size + peer.ecc_bits)


@pytest.mark.parametrize(
    ("code", "decoder"),
    [("255,231", "0x11d 3"), ("252,228", "0x11d 3"), ("63,45", "0x43 3"), ("31,21", "0x25 2")],
)
def test_the_adapter_takes_a_code_that_nearly_fills_its_field(code, decoder):
    adapter = Path(__file__).parents[2] / "examples" / "decoders" / "bchlib_adapter.py"
    run(f"test-decoder --code {code} -- {sys.executable} {adapter} {decoder}")
