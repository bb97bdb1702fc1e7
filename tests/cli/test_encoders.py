"""verify --any-weight, on the output of an encoder that is written here."""

import random
import re
from pathlib import Path

import numpy as np
import pytest
from program import powers, run

# The synchronisation and idle words of POCSAG.
FIXED = [0x7CD215D8, 0x7A89C197]


def encode(data, generator):
    checks = generator.bit_length() - 1
    rest = data << checks
    while rest >> checks:
        rest ^= generator << rest.bit_length() - 1 - checks
    return data << checks | rest


def pocsag_words():
    source = random.Random(13)
    plain = [encode(source.getrandbits(21), 0x769) for _ in range(196)]
    return [0, *FIXED, *FIXED[:1], *(word << 1 | word.bit_count() % 2 for word in plain)]


def bad_lines(message):
    return [int(line) for line in re.findall(r": line (\d+): ", message)]


@pytest.mark.parametrize(
    ("spell", "flags"),
    [
        ("{:032b}".format, ""),
        ("{:08X}".format, ""),
        ("{:#x}".format, ""),
        ("{:x}".format, "--format hex"),
        ("0x{:016x},".format, ""),
        (lambda word: " ".join(f"{word:032b}"), ""),
        (lambda word: word.to_bytes(4).hex(" "), "--format integer"),
    ],
)
def test_every_codeword_passes_and_each_bad_line_is_named(spell, flags):
    words, request = pocsag_words(), f"verify --code pocsag --any-weight {flags}"
    assert "200 valid codewords" in run(request, "\n".join(map(spell, words))).message
    for bit in range(32):
        words[5 * bit] ^= 1 << bit
    message = run(request, "\n".join(map(spell, words)), status=1).message
    assert bad_lines(message) == [5 * bit + 1 for bit in range(32)]
    assert "line 1: the parity is wrong" in message


def test_long_shortened_and_even_codes():
    generator, source = 0x115F914E07B0C138741C5C4FB23, random.Random(1)
    words = [encode(source.getrandbits(4096), generator) for _ in range(5)]
    request = "verify --code omap-t8 --any-weight"
    run(request, "".join(f"{word:x}\n" for word in words))
    assert "4201 bits, more than 4200" in run(request, f"{1 << 4200:x}", status=1).message
    assert "4199 bits, not 4200" in run(request, "0" * 4199, status=1).message
    run("verify -m 18 -t 2 --any-weight", "1" * (2**18 - 1))
    run("verify --genpoly 0x9bb --any-weight", f"{encode(77, 0x9BB):031b}")
    assert "parity" in run("verify --genpoly 0x9bb --any-weight", "0x769", status=1).message


def test_lists_of_any_weight_and_the_other_formats():
    heavy = [j for j in range(31) if encode(0x1FF00, 0x769) >> j & 1]
    request = "verify --code 31,21 --any-weight"
    run(f"{request} --format log", f"0 3 5 6 8 9 10\n{' '.join(map(str, heavy))}\n" * 2)
    np.save("words.npy", [[powers(0x25)[j] for j in heavy]] * 2)
    assert "2 valid" in run(f"{request} words.npy").message
    for name in ("w.raw", "w.compact", "w.bits"):
        run(f"enumerate --code 31,21 -n 3 -o {name}")
        Path(name).write_bytes(Path(name).read_bytes() * 2)
        assert "6 valid" in run(f"{request} {name}").message


def test_the_messages_point_the_way():
    lines = [f"{word:032b}" for word in pocsag_words()[4:]]
    assert "add --any-weight" in run("verify --code pocsag", "\n".join(lines), status=1).message
    backwards = "\n".join(line[30::-1] + line[31] for line in lines)
    assert "--order low" in run("verify --code pocsag --any-weight", backwards, status=1).message
    assert "--code N,K" in run("verify -m 5 --any-weight", lines[0], status=2).message
    assert "line 2" in run("verify --code pocsag --any-weight", "0\n7CD2G5D8", status=2).message
    assert "line 1" in run("verify --code pocsag --any-weight", "A7G9C197\n0", status=2).message
    assert "1 valid" in run("verify --code pocsag --any-weight", "codeword\n7CD215D8").message
