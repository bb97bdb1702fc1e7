import io
import json
import re
import subprocess
from itertools import cycle
from pathlib import Path

import numpy as np
import pytest
from program import command, rows, run

CODE = "-m 13 -d 27"
WORDS = rows(run(f"enumerate {CODE} -n 4").text)
POSITIONS = rows(run(f"enumerate {CODE} -n 4 --format log").text, 10)
LIFTED = run(f"convert up {CODE}", run(f"enumerate {CODE} -n 4").text).text


def table(words, cell="{:x}", between=" ", end="\n"):
    return "".join(between.join(cell.format(x) for x in word) + end for word in words)


def saved(array, save=np.save, **options):
    file = io.BytesIO()
    save(file, array, **options)
    return file.getvalue()


def with_version(file, array, version):
    np.lib.format.write_array(file, array, version)


CLEAN, ARRAY = table(WORDS), np.array(WORDS)
HEX = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "crlf": table(WORDS, end="\r\n"),
    "cr": table(WORDS, end="\r"),
    "no final newline": CLEAN[:-1],
    "blanks and comments": "\n# one\n% two\n// three\n" + table(WORDS, end="  # word\n\n"),
    "title": "Minimum-weight words of BCH(8191, 8022), exported 2024-01-05\n=====\n" + CLEAN,
    "column names": table([range(27)], "pos_{}", ",") + table(WORDS, between=","),
    "hex-like column names": table([range(27)], "e{}", ",") + table(WORDS, between=","),
    "semicolons": "sep=;\n" + table(WORDS, between=";", end=";;\n") + ";;;\n",
    "tabs": table(WORDS, between="\t", end="\t\n"),
    "quoted": table(WORDS, '"{:x}"', ","),
    "upper case": table(WORDS, "0X{:04X}", ", "),
    "no-break spaces": table(WORDS, between="\xa0"),
    "python strings": str([[hex(x) for x in word] for word in WORDS]),
    "unsorted": table(word[::-1] for word in WORDS),
    **{kind: saved(ARRAY.astype(kind)) for kind in ("<u2", ">u2", "<i2", ">i4", "<u8", ">i8")},
    "fortran": saved(np.asfortranarray(ARRAY)),
    "npy 2": saved(ARRAY, with_version, version=(2, 0)),
    "npy 3": saved(ARRAY, with_version, version=(3, 0)),
}
PRINTED = {
    "python lists": str(POSITIONS),
    "python sets": "\n".join(str(set(word)) for word in POSITIONS),
    "numpy print": str(np.array(POSITIONS)),
    "numpy repr": repr(np.array(POSITIONS, np.uint16)),
    "numpy scalars": "\n".join(str(list(word)) for word in np.array(POSITIONS)),
    "numpy savetxt": saved(np.array(POSITIONS), np.savetxt),
    "numpy positions": saved(np.array(POSITIONS)),
    "gap": "words := [ " + ",\n  ".join(f"[ {str(w)[1:-1]} ]" for w in POSITIONS) + " ];;\n",
    "matlab matrix": "[" + table(POSITIONS, "{}", end=";")[:-1] + "]",
    "matlab rows": "W = [" + table(POSITIONS, "{}") + "];\n",
    "matlab display": "\nans =\n\n" + table(POSITIONS, "{:8}"),
}


@pytest.mark.parametrize("name", HEX)
def test_elements_as_people_save_them(name):
    assert "4 valid" in run(f"verify {CODE}", HEX[name]).message
    assert run(f"convert up {CODE}", HEX[name]).text == LIFTED


@pytest.mark.parametrize("name", PRINTED)
def test_positions_as_programs_print_them(name):
    assert "4 valid" in run(f"verify {CODE} --format log", PRINTED[name]).message
    assert run(f"convert up {CODE} --input-format log", PRINTED[name]).text == LIFTED


def test_a_fortran_array_in_a_file_and_a_single_row():
    Path("f.npy").write_bytes(HEX["fortran"])
    assert "4 valid" in run("verify f.npy").message
    assert "1 valid" in run("verify", saved(ARRAY[0])).message


@pytest.mark.parametrize("kind", ["npy", "compact"])
def test_the_field_is_found_when_the_first_word_lacks_its_top_bit(kind):
    for seed in range(40):
        words = run(f"enumerate -m 31 -d 28 -n 2 --seed {seed} --format {kind}").stdout
        assert "m = 31" in run("verify", words).message


def test_a_bad_word_is_named_with_its_line_and_syndrome():
    damaged = [WORDS[0], [WORDS[1][0] ^ 4, *WORDS[1][1:]], WORDS[2][1:], WORDS[0][::-1]]
    message = run(f"verify {CODE}", "# four\n" + table(damaged), status=1).message
    assert "line 3: syndrome S1 is 0x4" in message
    assert "line 4: the weight is 26, not 27" in message
    assert "line 5: it repeats line 2" in message


@pytest.mark.parametrize(
    "first",
    [
        "zz " + table([WORDS[0][1:]]),
        table([WORDS[0][:-1]], end=" 1O2f\n"),
        "1a2 3g\n",
        "#N/A," + table([WORDS[0][1:]], between=","),
        "word 1: " + CLEAN,
        table([WORDS[0]], between="/"),
        table([WORDS[0][:3]]),
        table([range(27)], "{}", ","),
    ],
)
def test_a_damaged_first_row_is_not_taken_for_a_title(first):
    result = subprocess.run(
        command(f"verify {CODE}"), input=first + table(WORDS[1:]), capture_output=True, text=True
    )
    assert result.returncode in (1, 2)
    assert "line 1:" in result.stderr


@pytest.mark.parametrize("text", ["", "\n\n", "# only a comment\n", "A title\n", saved(ARRAY[:0])])
def test_a_file_with_no_words_is_an_error(text):
    assert "no words" in run(f"verify {CODE}", text, status=2).message


def test_a_column_of_numbers_is_not_taken_for_words_of_weight_one():
    assert "add -d" in run("verify -m 13", table(WORDS[:1], between="\n"), status=2).message


def test_digits_alone_ask_for_the_format():
    assert "--format" in run(f"verify {CODE}", table(POSITIONS, "{}"), status=2).message
    run(f"verify {CODE} --format dec", table(WORDS, "{}"))
    assert (
        "--format log"
        in run(f"verify {CODE} --format dec", table(POSITIONS, "{}"), status=1).message
    )


def test_another_convention_is_pointed_out():
    linux = table(rows(run("construct --poly 0x402b -d 27").text))
    assert "--poly 0x402b" in run("verify -m 14 -d 27", linux, status=1).message
    backwards = table([[8190 - j for j in POSITIONS[0]]], "{}")
    assert "--reversed" in run(f"verify {CODE} --format log", backwards, status=1).message
    run(f"verify {CODE} --format log --reversed", backwards)
    from_one = table([[j + 8191 - POSITIONS[0][-1] for j in POSITIONS[0]]], "{}")
    assert "--one-based" in run(f"verify {CODE} --format log", from_one, status=1).message
    run(f"verify {CODE} --format log --one-based", from_one)
    low = run("construct -m 8 -d 27 --format bits --order low").text.splitlines()[1]
    assert "--order low" in run("verify -m 8 -d 27", low, status=1).message


def test_headers_of_shards_join_and_those_of_other_codes_do_not():
    shards = [run(f"enumerate {CODE} -n 9 --shard {k}/2").text for k in range(2)]
    assert "9 valid" in run("verify", "".join(shards)).message
    assert (
        "different" in run("verify", shards[0] + run("construct -m 8 -d 6").text, status=2).message
    )
    assert "leave" in run("verify -d 28", shards[0], status=2).message


BROKEN = {
    "cut short": saved(ARRAY)[:-2],
    "more data": saved(ARRAY) * 2,
    "not integers": saved(ARRAY.astype(float)),
    "negative": saved(-ARRAY),
    "two dimensions": saved(ARRAY.reshape(2, 2, 27)),
    "header of": b"\x93NUMPY\2\0\xff\xff\xff\x7f" + b" " * 99,
    "past the limits": saved(ARRAY).replace(
        b"(4, 27), }" + b" " * 18, b"(4, 27" + b"0" * 18 + b"), }"
    ),
    "JSON nests": '{"offset":' + "[" * 50000,
    "brackets nest": "[" * 10**6 + "1a",
    "limited to 65536": json.dumps({"offset": "0x1", "quadric": [], "span": [], "x": "y" * 70000}),
    "inside brackets": "[[1a, 2b",
    "is not text": CLEAN.encode() + b"\0\1\2",
}


@pytest.mark.parametrize("cause", BROKEN)
def test_broken_input_is_refused_with_its_cause(cause):
    assert cause in run(f"verify {CODE}", BROKEN[cause], status=2).message


def test_an_endless_line_is_refused_in_bounded_memory():
    reader = " ".join(command(f"verify {CODE} --format hex"))
    script = f"ulimit -v 262144; tr '\\0' a < /dev/zero | {reader}"
    result = subprocess.run(["bash", "-c", script], capture_output=True, text=True, timeout=60)
    assert (result.returncode, "past the limit" in result.stderr) == (2, True)


def test_a_full_table_of_repeats_does_not_end_the_check():
    words = np.frombuffer(run("enumerate -m 16 -d 28 -n 3e5 --format raw").stdout, "<u2")
    words = words.reshape(-1, 28).copy()
    check = "verify -m 16 -d 28 --memory 1M"
    message = run(check, saved(words), status=3).message
    assert "of 300000 words, 0 bad and 0 repeated" in message
    remembered = int(re.search(r"compared with the first (\d+)", message)[1])
    words[[1, 299000], 0] ^= 1
    words[299500], words[299600] = words[remembered - 1], words[remembered + 1]
    message = run(check, saved(words), status=1).message
    assert re.findall(r"word (\d+): ", message) == ["2", "299001", "299501"]
    assert "2 bad and 1 repeated" in message
    assert f"compared with the first {remembered + 1}," in message


@pytest.mark.parametrize("kind", ["npy", "raw", "hex", "log"])
def test_a_file_is_read_again_where_its_table_does_not_fit(kind):
    run(f"enumerate -m 16 -d 28 -n 1e5 --format {kind} -o w")
    check = f"verify w -m 16 -d 28 --format {kind} --memory 400K"
    assert "100000 valid, distinct" in run(check).message
    data = Path("w").read_bytes()
    if kind in ("npy", "raw"):
        end = data.rindex(b"\n# bchmin") if kind == "npy" else len(data)
        Path("w").write_bytes(data[: end - 56] + data[end - 112 : end - 56] + data[end:])
        expected = ["word 100000: it repeats word 99999", "0 bad and 1 repeated"]
    else:
        Path("w").write_bytes(data + b"1 2 3\n" + data.splitlines()[90000] + b"\r\n")
        expected = ["the weight is 3", "line 100003: it repeats line 90001", "1 bad and 1 repeated"]
    message = run(check, status=1).message
    assert [message.count(part) for part in expected] == [1] * len(expected)


@pytest.mark.parametrize("cell", ["{:x}", "{:04x}", "{:05x}", "{:04X}", "{:08x}", "{:017x}"])
def test_every_place_of_a_later_line_is_checked(cell):
    first, line, last = (table(WORDS[k : k + 1], cell) for k in range(3))
    assert "3 valid" in run(f"verify {CODE}", first + line + last).message
    cases = [(0, "g"), (1, "\x10"), (len(line) // 2, "-"), (len(line) - 2, "G")]
    ends = [*range(20), *range(len(line) - 12, len(line) - 1)]
    for place, character in [*cases, *zip(ends, cycle("g\x10-G@`"), strict=False)]:
        damaged = line[:place] + character + line[place + 1 :]
        assert "line 2" in run(f"verify {CODE}", first + damaged + last, status=2).message


@pytest.mark.parametrize("command", ["verify", "convert"])
@pytest.mark.parametrize("name", ["w.hex", "w.npy", "w.csv"])
def test_flags_may_not_contradict_the_length_of_a_label(command, name):
    run(f"enumerate -m 8 -t 6 --length 200 -n 5 -o {name}")
    for flags in ("--length 250", "--length 199", "--code 250,202", "--code 255,207"):
        assert "says length=200" in run(f"{command} {name} {flags}", status=2).message
    for flags in ("--length 200", "--code 200,152", "-t 6"):
        run(f"{command} {name} {flags}")


def test_flags_may_not_contradict_the_order_of_a_label():
    run("enumerate -m 8 -t 6 -n 5 -o w.bits")
    assert "says order=high" in run("verify w.bits --order low", status=2).message
    assert "order=low" in run("convert w.bits --order low --format bits").text


def test_no_code_is_inferred_from_a_compact_word_of_weight_2():
    word = '{"offset":"0x3","quadric":[],"span":["0x9"]}'
    assert "add -d D" in run("verify -m 8", word, status=2).message
    run("verify -m 8 -d 2", word)


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
def test_a_first_column_of_weights_is_skipped_and_checked(separator):
    def given(*lines):
        return "".join(line.replace(" ", separator) + "\n" for line in lines)

    words, check = ["5 1 5 7 8 9", "5 2 6 8 9 10", "5 3 7 9 10 11"], "--code 15,7 --one-based"
    for count in (1, 3):
        message = run(f"verify {check}", given(*words[:count])).message
        assert (f"{count} valid" in message, "each word's weight" in message) == (True, True)
    listed = run(f"convert {check} --format log", given(*words)).text
    assert rows(listed, 10)[0] == [0, 4, 6, 7, 8]
    assert "3 valid" in run("verify -m 4 --one-based", given(*words)).message
    run(f"verify {check} --any-weight", given(*words, "6 1 2 5 6 7 10"))
    assert "line 4" in run(f"verify {check}", given(*words, "4 4 8 10 11 12"), status=2).message
    assert "line 2" in run(f"verify {check}", given(words[0], "5 1 2 3 4 5"), status=1).message
    assert "the weight is 6" in run(f"verify {check} --index no", given(*words), status=1).message


def test_a_word_that_begins_like_a_weight_stays_whole():
    message = run("verify -m 4 --format hex", "3 5 9 f\n").message
    assert ("of weight 4" in message, "skipped" in message) == (True, False)
