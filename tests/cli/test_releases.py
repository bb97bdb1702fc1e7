"""The files in tests/releases, which earlier releases wrote; see scripts/record-release."""

import csv
import gzip
import io
import json
import os
import re
import resource
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from program import command, powers, rows, run

RELEASES = sorted(path for path in (Path(__file__).parents[1] / "releases").iterdir())


@pytest.fixture(autouse=True, params=[path.name for path in RELEASES])
def release(request, _in_an_empty_folder):
    shutil.copytree(RELEASES[0].with_name(request.param), ".", dirs_exist_ok=True)
    return request.param


FIRST_RELEASE = pytest.mark.parametrize("release", ["0.1.0"], indirect=True)
LATER_RELEASES = pytest.mark.parametrize("release", [p.name for p in RELEASES[1:]], indirect=True)


@pytest.mark.parametrize("kind", ["hex", "log", "bits", "raw", "npy", "compact"])
def test_every_word_format_opens_whole(kind):
    code = "-m 8 -d 12" * (kind == "raw")
    assert "5 valid, distinct words of weight 12" in run(f"verify words.{kind} {code}").message
    halved = run(f"convert down words.{kind} {code} --format hex").text
    assert rows(halved) == rows(Path("halved.hex").read_text())


@LATER_RELEASES
@pytest.mark.parametrize("kind", ["csv", "dec", "mtx", "csv.gz", "npy.gz"])
def test_the_later_formats_open_whole(kind):
    assert run(f"convert words.{kind} --format hex").text == Path("words.hex").read_text()
    assert "finished already" in run(f"enumerate -m 8 -d 12 -n 5 -o words.{kind} --resume").message


@LATER_RELEASES
@pytest.mark.parametrize("values", ["positions", "bits"])
def test_an_npy_file_keeps_its_label(values):
    name, request = f"{values}.npy", "enumerate --poly 0x171 -d 10 --even --length 120 -n 5"
    assert run(f"convert {name} --format hex").text == run(request).text
    assert run("convert --format hex", Path(name).read_bytes()).text == run(request).text
    assert "finished already" in run(f"{request} --values {values} -o {name} --resume").message
    Path(name).write_bytes(Path(name).read_bytes().replace(b"length=120", b"length=121"))
    assert (
        "does not hold" in run(f"{request} --values {values} -o {name} --resume", status=2).message
    )


@LATER_RELEASES
def test_a_census_merges_and_resumes():
    run("census -m 7 -d 20 --shard 1/2 -o new.json")
    for second in ("census.1.json", "new.json"):
        assert " 2674112 " in run(f"census merge census.0.json {second}").text
    assert json.loads(Path("stopped.json.checkpoint").read_text())["rows"][0]["progress"]["jobs"]
    run("census -m 8 -d 26 -o stopped.json --resume")
    assert Path("stopped.json").read_text() == run("census -m 8 -d 26 --format json").text


def test_the_headers_keep_their_meaning():
    assert "5 valid" in run("verify shortened.bits").message
    assert "2 valid, distinct words of weight 35" in run("verify heavier.log").message
    assert rows(run("convert up halved.hex").text) == rows(Path("words.hex").read_text())


def test_study_shards_merge_with_each_other_and_with_new_ones():
    old = [json.loads(Path(f"study.{k}.json").read_text())["rows"] for k in range(2)]
    run("study i3-heuristic -m 7:8 --trials 1000 --distinct --shard 1/2 -o new.json")
    for second in ("study.1.json", "new.json"):
        merged = run(f"study merge study.0.json {second} --format csv").text.splitlines()
        for row, *parts in zip(csv.DictReader(merged), *old, strict=True):
            for key in ("trials", "successes", "distinct"):
                assert int(row[key]) == sum(part[key] for part in parts)
            assert int(row["failed_no_root"]) == sum(part["failures"]["no_root"] for part in parts)


def from_json(text):
    return [json.loads(line) for line in text.splitlines()]


def from_memh(text):
    entries = [int(line, 16) for line in text.splitlines() if not line.startswith("//")]
    ones = [[j for j in range(entry.bit_length()) if entry >> j & 1] for entry in entries]
    outcomes = ["clean", "correct", "miscorrect", "fail"]
    return [
        {"errors": ones[k], "flips": ones[k + 1], "expect": outcomes[entries[k + 2]]}
        for k in range(0, len(entries), 3)
    ]


@pytest.mark.parametrize(
    ("kind", "read"), [("json", from_json), ("masks", from_json), ("memh", from_memh)]
)
def test_a_reader_of_the_old_vectors_reads_the_new_ones(kind, read):
    old = Path(f"vectors.{kind}").read_text()
    new = run(f"vectors -m 8 -t 4 --length 160 --kind miscorrect -n 3 --format {kind}").text
    if kind == "memh":
        name = " The code is shortened BCH(160, 128), t = 4, poly 0x11d."
        assert name in new
        assert new.replace(name, "").splitlines()[:4] == old.replace(name, "").splitlines()[:4]
    alpha = powers(0x11D)
    for before, after in zip(read(old), read(new), strict=True):
        assert before.keys() <= after.keys()
        for vector in (before, after):
            assert (vector["expect"], len(vector["flips"])) == ("miscorrect", 4)
            for exponent in (1, 3, 5, 7):
                syndrome = 0
                for j in vector["errors"] + vector["flips"]:
                    syndrome ^= alpha[j * exponent % 255]
                assert syndrome == 0
            if kind == "masks":
                mask = int(vector["data_mask"] + vector["ecc_mask"], 16)
                assert mask == sum(1 << j for j in vector["errors"])


UNFINISHED = {
    "descent.npy": ("-m 10 -d 28 --method descent", 2000),
    "search.hex": ("-m 13 -t 4", 1000),
    "search.npy": ("-m 13 -t 4", 1000),
    "shard.npy": ("-m 10 -d 6 --length 400 --translates one --shard 1/4 --values positions", 4000),
    "sweep.hex": ("-m 16 -d 28 --method i3-even", 200),
}


def whole_words(name):
    """The bytes of the whole words in an unfinished file, by its format alone."""
    data = Path(f"{name}.partial" if os.path.exists(f"{name}.partial") else name).read_bytes()
    if name.endswith(".hex"):
        return data[data.index(b"\n") : data.rindex(b"\n") + 1]
    row = 2 * int(re.search(rb"'shape': \(\d+, (\d+)", data)[1])
    start = 10 + data[8]
    return data[start : len(data) - (len(data) - start) % row]


def resume(name):
    """Either it goes on and gives a fresh run's file, or it closes the old words into a file."""
    request, n = UNFINISHED[name]
    kept = whole_words(name)
    result = subprocess.run(
        command(f"enumerate {request} -n {n} -o {name} --resume"), capture_output=True, text=True
    )
    data = Path(name).read_bytes()
    assert kept in data
    assert not list(Path().glob(f"{name}.*"))
    count = int(re.search(r"(\d+) valid, distinct", run(f"verify {name}").message)[1])
    if result.returncode == 0:
        assert data == run(f"enumerate {request} -n {n} --format {name[-3:]}").stdout
    else:
        assert (result.returncode, data.partition(kept)[2][:9] in (b"", b"\n# bchmin")) == (3, True)
        assert f"{count} words are now the valid file {name}" in result.stderr
    return result.returncode


@pytest.mark.parametrize(
    ("release", "name"),
    [(r.name, name) for r in RELEASES for name in UNFINISHED if (r / f"{name}.resume").exists()],
    indirect=["release"],
)
@pytest.mark.parametrize("after_a_power_cut", [False, True])
def test_an_unfinished_run_resumes_or_is_closed(name, after_a_power_cut, release):
    if after_a_power_cut:
        record = Path(f"{name}.resume")
        record.write_text(re.sub(r"synced \d+ \d+", "synced 0 0", record.read_text()))
        record.write_text(re.sub(r"(written \d+ \d+) \S+", r"\1 other-boot", record.read_text()))
    # This release chooses other words than 0.1.0 in its searches, and than 0.2.0 in some shards.
    changed = "search" if release == "0.1.0" else "shard"
    assert resume(name) == (3 if name.startswith(changed) else 0)


@LATER_RELEASES
def test_an_unfinished_gzip_file_goes_on_behind_its_longer_header():
    request = "enumerate -m 16 -d 27 -n 100 --values bits"
    assert "after 64 words" in run(f"{request} -o sparse.npy.gz --resume").message
    run(f"{request} -o fresh.npy")
    data = gzip.decompress(Path("sparse.npy.gz").read_bytes())
    assert np.array_equal(np.load(io.BytesIO(data)), np.load("fresh.npy"))
    assert b"#" not in data[:192]
    assert "100 valid" in run("verify sparse.npy.gz").message


def test_other_options_leave_an_unfinished_run_alone():
    before = {path: path.read_bytes() for path in Path().glob("search.hex*")}
    run("enumerate -m 13 -t 4 -n 1000 --seed 1 -o search.hex --resume", status=2)
    assert {path: path.read_bytes() for path in Path().glob("search.hex*")} == before


@pytest.mark.parametrize("kind", ["npy", "compact"])
def test_a_finished_file_counts_as_finished(kind):
    assert "finished already" in run(f"enumerate -m 8 -d 12 -n 5 -o words.{kind} --resume").message


@FIRST_RELEASE
@pytest.mark.parametrize("name", ["sweep.csv", "sweep.gz"])
def test_an_unfinished_run_stays_hex_under_a_name_that_now_means_more(name):
    for suffix in ("", ".resume"):
        os.rename(f"sweep.hex{suffix}", name + suffix)
    request = f"enumerate {UNFINISHED['sweep.hex'][0]} -n 200"
    limit = (resource.RLIMIT_FSIZE, (10**4, 10**4))
    run(f"{request} -o {name} --resume", status=4, preexec_fn=lambda: resource.setrlimit(*limit))
    assert "warning" in run(f"{request} -o {name} --resume").message
    assert Path(name).read_text() == run(request).text
