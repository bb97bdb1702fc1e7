"""Every format gives back its words and its code, with no options."""

import gzip
import json
import os
import random
from pathlib import Path

import numpy as np
import pytest
from program import rows, run

TABLES = [
    f"{form} --values {values}"
    for form in ("npy", "csv")
    for values in ("elements", "positions", "bits")
]
LABELLED = [
    "hex",
    "dec",
    "log",
    "bits",
    "mtx",
    "mtx --order low",
    "npy --values bits --order low",
    *TABLES,
]


@pytest.mark.parametrize("form", LABELLED)
@pytest.mark.parametrize(
    "code",
    ["--poly 0x187 -d 28", "-m 17 -d 5", "-m 8 -t 3 --length 100 --even", "-m 6 -t 2 --weight 7"],
)
def test_a_file_names_its_code(code, form):
    expected = run(f"enumerate {code} -n 3").text
    written = run(f"enumerate {code} -n 3 --format {form}").stdout
    assert run("convert", written).text == expected
    converted = run(f"convert --format {form}", expected).stdout
    # A search leaves the columns of an array unsorted.
    assert run("convert", converted).text == expected if "npy" in form else converted == written


def test_the_words_of_another_polynomial_pass_and_a_plain_compact_word_stays_plain():
    run("enumerate --poly 0x187 -d 28 -n 100 -o p.npy")
    assert (
        "100 valid, distinct words of weight 28 (m = 8, poly 0x187" in run("verify p.npy").message
    )
    run("enumerate --poly 0x187 -d 27 -n 9 -o p.jsonl")
    assert "weight 27 (m = 8, poly 0x187, d = 27)" in run("verify p.jsonl").message
    lines = Path("p.jsonl").read_text().splitlines()
    assert [json.loads(line)["d"] for line in lines] == [27] * 9
    listed = run("convert", lines[4]).text
    assert rows(listed) == rows(run("enumerate --poly 0x187 -d 27 -n 9").text)[4:5]
    assert run("convert", run("convert --format compact", listed).text).text == listed
    assert "leave" in run("verify p.npy --poly 0x11d", status=2).message
    assert "holds elements" in run("verify p.npy --values positions", status=2).message


@pytest.mark.parametrize(
    "code", ["-m 64 -d 28", "-m 33 -d 6", "-m 32 -d 27", "--poly 0x11b -d 6", "-m 12 -d 384"]
)
def test_decimal_elements_of_every_width(code):
    expected = rows(run(f"enumerate {code} -n 70").text)
    assert rows(run(f"enumerate {code} -n 70 --format dec").text, 10) == expected
    run(f"enumerate {code} -n 70 -o w.csv")
    assert rows(run("convert w.csv").text) == expected
    label, *lines = Path("w.csv").read_text().splitlines()
    assert ("values=positions" in label) == (code in ("-m 32 -d 27", "-m 12 -d 384"))
    Path("bare.csv").write_text("\n".join(lines))
    assert rows(run(f"convert bare.csv {code}").text) == expected


@pytest.mark.parametrize("values", ["positions", "bits"])
def test_raw_holds_the_rows_of_npy(values):
    for name in ("w.raw", "w.npy"):
        run(f"enumerate -m 10 -d 27 -n 5000 --values {values} -o {name}")
    assert Path("w.raw").read_bytes() == np.load("w.npy").tobytes()
    assert "5000 valid" in run(f"verify w.raw -m 10 -d 27 --values {values}").message
    damaged = np.load("w.npy")
    damaged[4000, 3] ^= 1 if values == "bits" else 1 << 12
    damaged.tofile("w.raw")
    assert "word 4001:" in run(f"verify w.raw -m 10 -d 27 --values {values}", status=1).message


@pytest.mark.parametrize("form", ["mtx", "npy"])
def test_a_stream_of_unknown_length_gets_its_count(form):
    request = "enumerate -m 16 -d 28 --method i3-even --all --translates one"
    run(f"{request} -o w.{form}")
    assert run(f"{request} --format {form}").stdout == Path(f"w.{form}").read_bytes()
    assert "3612 valid" in run(f"verify w.{form}").message


@pytest.mark.parametrize("name", ["w.hex", "w.npy", "w.mtx", "w.raw", "w.jsonl"])
def test_gzip_holds_the_plain_file_whatever_the_threads(name):
    request = (
        "enumerate -m 16 -d 28 -n 4e4"
        if name in ("w.npy", "w.raw")
        else "enumerate -m 16 -d 28 -n 9000"
    )
    run(f"{request} -o {name}")
    run(f"{request} -o {name}.gz --threads 1")
    packed = Path(f"{name}.gz").read_bytes()
    assert gzip.decompress(packed) == Path(name).read_bytes()
    run(f"{request} -o {name}.gz --threads 3")
    assert Path(f"{name}.gz").read_bytes() == packed
    assert "finished already" in run(f"{request} -o {name}.gz --resume").message
    assert "valid, distinct" in run(f"verify {name}.gz -m 16 -d 28").message
    for zeros in (1, 10**5):
        Path(f"{name}.gz").write_bytes(packed + bytes(zeros))
        assert "valid, distinct" in run(f"verify {name}.gz -m 16 -d 28").message
    Path(f"{name}.gz").write_bytes(packed + bytes(9) + packed)
    assert "damaged gzip" in run(f"verify {name}.gz -m 16 -d 28", status=2).message
    Path(f"{name}.gz").write_bytes(packed[:-5])
    assert "cut short" in run(f"verify {name}.gz -m 16 -d 28", status=2).message
    Path(f"{name}.gz").write_bytes(packed[:-5] + bytes([packed[-5] ^ 1]) + packed[-4:])
    assert "damaged gzip" in run(f"verify {name}.gz -m 16 -d 28", status=2).message


def test_a_short_gzip_run_is_valid_and_resumes_to_the_unbroken_file():
    request = "enumerate -m 19 -d 28 -n 1e5 --method i3-heuristic"
    run(f"{request} -o whole.npy.gz")
    for memory in ("100K", "1M"):
        run(f"{request} -o w.npy.gz --memory {memory} --resume", status=3)
        assert "valid" in run("verify w.npy.gz").message
    assert "resuming" in run(f"{request} -o w.npy.gz --resume").message
    assert Path("w.npy.gz").read_bytes() == Path("whole.npy.gz").read_bytes()


def test_reports_and_vectors_are_gzip_too():
    for k in range(2):
        run(f"study i2-odd -m 5 --trials 100 --shard {k}/2 -o s{k}.json.gz --plot p.svg.gz")
    assert "i2-odd,5,100," in run("study merge s0.json.gz s1.json.gz --format csv").text
    assert gzip.decompress(Path("p.svg.gz").read_bytes()).startswith(b"<svg")
    request = "vectors -m 8 -t 4 --kind correctable -n 8000"
    run(f"{request} -o v.json.gz")
    assert gzip.decompress(Path("v.json.gz").read_bytes()) == run(request).stdout


def test_names_that_release_010_filled_with_hex_still_open():
    text = run("enumerate -m 8 -d 6 -n 5").text
    for name in ("w.csv", "w.gz", "w.mtx", "w.dec", "w.npz"):
        Path(name).write_text(text)
        assert run(f"convert {name}").text == text


def test_dec_still_names_only_the_input_where_nothing_else_does():
    bare = run("construct -m 8 -d 6 --format dec").text.splitlines()[1]
    assert "format=hex" in run("convert up -m 8 --format dec", bare).text
    assert "format=dec" in run("convert up -m 8 --format dec --input-format dec", bare).text


@pytest.mark.parametrize(
    ("arguments", "written"),
    [
        ("construct -m 8 -d 6 -o w.mat", "hex"),
        ("construct -m 8 -d 6 -o w.NPZ --format npy", "npy"),
        ("construct -m 8 -d 6 -o w.csv.gz --format log", "log"),
        ("study i2-odd -m 5 --trials 9 --plot p.png", "svg"),
        ("construct -m 8 -d 6 -o h.alist", "hex"),
        ("construct -m 8 -d 6 -o w.g", "hex"),
        ("census -m 4 -o c.xlsx", "table"),
        ("vectors -m 5 -t 2 --kind undetected -o v.csv", "json"),
        ("construct -m 8 -d 6 -o w.txt", None),
        ("construct -m 8 -d 6 -o w.json", None),
        ("census -m 4 -o c.csv", None),
    ],
)
def test_a_name_that_promises_another_format_gets_a_warning(arguments, written):
    message = run(f"{arguments} -q").message
    assert message.count(f"in the format {written},") == message.count("\n") == bool(written)


def test_convert_refuses_a_bad_word_and_keeps_the_old_file():
    run("enumerate -m 16 -d 28 -n 500 -o w.npy")
    words = np.load("w.npy")
    words[321, 0] ^= 1
    np.save("w.npy", words)
    Path("w.csv").write_text("precious")
    assert "word 322: syndrome" in run("convert w.npy -o w.csv", status=2).message
    assert (Path("w.csv").read_text(), sorted(os.listdir())) == ("precious", ["w.csv", "w.npy"])
    assert "neither up nor down" in run("convert w.npy w.csv", status=2).message


def test_repeats_are_found_across_files_of_any_formats():
    request = "enumerate -m 16 -d 28 -n 600"
    names = ["a.npy", "b.csv.gz", "c.jsonl", "d.raw", "e.mtx"]
    for k, name in enumerate(names):
        run(f"{request} --shard {k}/5 -o {name}")
    assert (
        "600 valid, distinct words of weight 28 in 5 files"
        in run(f"verify {' '.join(names)}").message
    )
    shards = [run(f"{request} --shard {k}/5").text.splitlines()[1:] for k in range(5)]
    words = ["", *(word for shard in shards for word in shard)]
    for k, origin in (
        (7, "word 7 of a.npy"),
        (127, "line 8 of b.csv.gz"),
        (241, "line 1 of c.jsonl"),
        (600, "word 120 of e.mtx"),
    ):
        Path("f.hex").write_text(words[k])
        for last, name in (("f.hex", "f.hex"), ("-", "stdin")):
            message = run(
                f"verify {' '.join(names)} {last} --memory 1M", words[k], status=1
            ).message
            assert f"{name}: line 1: it repeats {origin}" in message
            assert "of 601 words in 6 files, 0 bad and 1 repeated" in message


def test_many_files_may_have_an_empty_shard_but_only_one_code():
    for k in range(3):
        run(f"enumerate -m 8 -d 6 -n 2 --shard {k}/3 -o {k}.npy")
    assert "2 valid" in run("verify 0.npy 1.npy 2.npy").message
    run("construct --poly 0x187 -d 6 -o other.npy")
    assert "check them apart" in run("verify 2.npy other.npy", status=2).message
    assert "cannot read none.npy" in run("verify 2.npy none.npy", status=2).message


def csv_of(words):
    return "".join(",".join(map(str, word)) + "\n" for word in words)


def test_shifts_of_a_word_are_not_taken_for_an_index():
    word = rows(run("construct -m 8 -d 27 --format log").text, 10)[0]
    shifts = [[j - word[0] + k for j in word] for k in range(3)]
    assert (
        "3 valid, distinct words of weight 27"
        in run("verify -m 8 --format csv", csv_of(shifts)).message
    )
    shifts[1][5] ^= 1
    run("verify -m 8 --format csv", csv_of(shifts), status=1)


def test_a_label_is_the_header_that_the_flag_speaks_of():
    run("enumerate -m 8 -d 28 -n 5 -o w.csv")
    assert "5 valid" in run("verify w.csv --header yes").message


def test_what_is_ambiguous_in_a_table_is_said_and_can_be_settled():
    table = csv_of([range(8), range(8, 16)])
    assert "add --header no" in run("verify -m 8 --format dec", table).message
    assert "2 valid" in run("verify -m 8 --format dec --header no", table).message
    one = csv_of([[0, *rows(run("construct -m 8 -d 27").text)[0]]])
    assert "--index yes" in run("verify -m 8 -d 27 --format dec", one, status=1).message
    run("verify -m 8 -d 27 --format dec --index yes", one)
    assert "--values elements" in run("verify -m 8 --format csv", one, status=1).message


def test_a_shortened_matrix_asks_for_its_code():
    bits = run("construct -m 8 -t 2 --length 100 --format bits").text.splitlines()[1]
    assert "--length" in run("verify", bits, status=2).message
    run("verify -m 8 --length 100", bits)


BANNER = "%%MatrixMarket matrix coordinate integer general\n"
BROKEN = {
    "fewer entries": "1 7 3\n1 1 1\n",
    "more entries": "1 7 1\n1 1 1\n1 2 1\n",
    "outside the matrix": "1 7 1\n1 0 1\n",
    "the value 0 or 1": "1 7 1\n1 1 2\n",
    "more rows than entries": "99999999999 7 0\n",
    "the limit for another": "1 7 99999999999\n",
    "not in order": "% bchmin m=3 poly=0xb d=3\n2 7 2\n2 1 1\n1 1 1\n",
}


@pytest.mark.parametrize("cause", BROKEN)
def test_a_broken_matrix_is_refused_with_its_cause(cause):
    assert cause in run("verify", BANNER + BROKEN[cause], status=2).message


@pytest.mark.parametrize("form", ["csv", "csv --values bits", "mtx", "dec"])
def test_no_changed_digit_goes_unseen(form):
    text, draws = run(f"enumerate -m 6 -d 7 -n 3 --format {form}").text, random.Random(form)
    start = text.index("\n", text.index("poly="))
    for place in draws.sample([k for k in range(start, len(text)) if text[k].isdigit()], 8):
        Path("w").write_text(text[:place] + str(int(text[place]) ^ 1) + text[place + 1 :])
        run("convert w", status=2)


def test_a_damaged_matrix_or_label_is_named_as_such():
    bits = [
        list(line) for line in run("enumerate -m 4 -d 5 -n 3 --format bits").text.splitlines()[1:]
    ]
    bits[0][0] += "E+00"
    assert "3 valid" in run("verify", csv_of(bits)).message
    bits[1][4] = "2"
    assert "line 2: '2' is not 0s and 1s" in run("verify", csv_of(bits), status=2).message
    word = json.loads(run("construct -m 8 -d 27 --format compact").text)
    assert "weight 27" in run("verify", json.dumps(word | {"m": 8.0, "d": 27.0})).message
    assert (
        "stdin names its code with d=?"
        in run("verify", json.dumps(word | {"d": None}), status=2).message
    )
