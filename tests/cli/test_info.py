"""info, and the code's name in the other commands."""

import json
from pathlib import Path

import pytest
from program import rows, run


def info(arguments):
    return json.loads(run(f"info {arguments} --format json").text)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("--genpoly 0x769", (5, "0x25", 31, 21, 2, 5, "0x769")),
        ("--code pocsag", (5, "0x25", 32, 21, 2, 6, "0x769")),
        ("-m 5 -t 2 --even", (5, "0x25", 31, 20, 2, 6, "0x9bb")),
        ("--code 250,234", (8, "0x11d", 250, 234, 2, 5, "0x16f63")),
        ("--poly 0x11b -t 2", (8, "0x11b", 255, 239, 2, 5, None)),
        ("-m 64 -d 4", (64, hex(2**64 + 27), 2**64, 2**64 - 65, 1, 4, hex(2**64 + 27))),
        ("-m 40 -d 2^30", (40, info("-m 40 -d 3")["poly"], 2**40, None, 2**29 - 1, 2**30, None)),
    ],
)
def test_info_shows_the_code(arguments, expected):
    facts = info(arguments)
    assert tuple(facts[key] for key in ("m", "poly", "n", "k", "t", "d", "genpoly")) == expected
    table = run(f"info {arguments}").text
    assert all(str(value) in table for value in expected if value)


def test_the_layouts_of_the_hardware_are_named():
    assert "8 ECC bytes for t = 4 and 14 for t = 8" in run("info --code omap-t4").text
    message = run("vectors --code allwinner-512-t28 --kind phantom --format masks").message
    assert ("user bytes" in message, "even number" in message) == (True, True)


def test_summaries_and_vector_files_name_the_code():
    name = "shortened BCH(250, 202), t = 6, poly 0x11d"
    words = run("construct --code 250,202")
    assert name in words.message
    assert name in run("verify --code 250,202", words.text).message
    vectors = run("vectors --code 250,202 --kind all")
    assert name in vectors.message
    codes = [json.loads(line)["code"] for line in vectors.text.splitlines()]
    assert len(codes) == 8
    assert all(
        code.items() <= info("--code 250,202").items() and code["k"] == 202 for code in codes
    )
    assert name in run("vectors --code 250,202 --kind no-split --format memh").text


def test_every_command_takes_the_new_names():
    for name in ("--code 31,21", "--genpoly 0x769"):
        assert run(f"count {name}").text == "186\n"
        assert ",186," in run(f"census {name} --format csv").text
        assert "\ni2-odd,5," in run(f"study i2-odd {name} --trials 9 --format csv").text
        assert run(f"list distances {name}").text == run("list distances -m 5").text
        words = run(f"enumerate {name} -n 3 --format raw").stdout
        assert len(rows(run(f"convert up {name} --input-format raw", words).text)) == 3
    assert "0x89" in run("construct --poly 211 -d 6 -q").message


def test_a_header_may_give_the_polynomial_that_the_dimensions_leave_open():
    run("verify --code 255,239", run("construct --poly 0x171 -t 2").text)


@pytest.mark.parametrize("name", ["w.hex", "w.bits", "w.npy"])
def test_the_even_subcode_has_no_extension_bit(name):
    run(f"enumerate --code 31,20 --even --all -o {name}")
    assert "806 valid, distinct" in run(f"verify {name}").message
    assert "806 valid, distinct" in run(f"verify {name} --genpoly 0x9bb").message
    assert name != "w.bits" or {len(line) for line in Path(name).read_text().split("\n")[1:-1]} == {
        31
    }
    run("enumerate --code pocsag --all -o extended.npy")
    assert "186 bad" in run("verify extended.npy -m 5 -d 6 --even", status=1).message


def test_the_even_subcode_is_counted_as_its_own_code():
    assert run("count -m 5 -t 2 --even").text == "806\n"
    run("count -m 5 -t 2 --even --translates one", status=2)
    for k in range(2):
        run(f"census -m 7 -d 22 --even --shard {k}/2 -o {k}.json")
    # Of the extended code's 243,840 words, 106 in 128 avoid the extension bit.
    assert "7,22,63,22,201930," in run("census merge 0.json 1.json --format csv").text


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("-m 13 -t 8 --data-bytes 512", ("0x201b", 4200, 4096)),
        ("-t 8 --data-bytes 512", ("0x201b", 4200, 4096)),
        ("-t 4 --data-bytes 1017", ("0x201b", 8188, 8136)),
        ("-t 4 --data-bytes 1018", ("0x4443", 8200, 8144)),
        ("-d 10 --data-bytes 512", ("0x201b", 4149, 4096)),
        ("-t 4 --even --data-bytes 512", ("0x201b", 4149, 4096)),
        ("--code nand-512 --data-bytes 520", ("0x201b", 4212, 4160)),
        ("--code 4200,4096 --data-bytes 512", ("0x201b", 4200, 4096)),
        ("--genpoly 0x769 --data-bytes 2", ("0x25", 26, 16)),
        ("--code nand-2048", ("0x8003", 16444, 16384)),
        ("--code nand-2048 -t 40", ("0x8003", 16984, 16384)),
    ],
)
def test_data_bytes_give_the_length(arguments, expected):
    facts = info(arguments)
    assert (facts["poly"], facts["n"], facts["k"]) == expected


def test_every_command_takes_data_bytes():
    code, same = "-m 6 -t 2 --data-bytes 4", "-m 6 -t 2 --length 44"
    for command in ("construct", "count", "census", "vectors --kind all"):
        assert run(f"{command} {code}").text == run(f"{command} {same}").text
    assert run("list codes --data-bytes 4").text == run("list codes").text
    run(f"study i2-even {code} --trials 9")
    words = run(f"enumerate {code} -n 3 --format raw").stdout
    run("verify -t 2 --data-bytes 4 --format raw", words)
    assert (
        "says length=44"
        in run("verify --data-bytes 5", run(f"construct {code}").text, status=2).message
    )
    every = run("census -m 6 --data-bytes 4 --format csv").text.splitlines()[1:]
    assert {row.split(",")[2] for row in every} == {"32"}
    assert "leave one" in run(f"info {code} --length 50", status=2).message
    assert "raise -m" in run("info -m 13 -t 4 --data-bytes 1024", status=2).message
