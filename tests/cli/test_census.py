import csv
import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest
from program import command, powers, rows, run

DATA = Path(__file__).parents[2] / "data"


def table(arguments, status=0):
    return list(csv.DictReader(run(f"census {arguments} --format csv", status=status).text.split()))


def tsv(name):
    lines = (line for line in (DATA / name).read_text().splitlines() if line[0] != "#")
    return list(csv.DictReader(lines, delimiter="\t"))


def test_every_code_of_a_length_has_its_published_row():
    published = [row for row in tsv("minimum_weight_counts.tsv") if row["m"] == "7"]
    found = table("-m 7")
    assert ",".join(list(found[0])[:10]) == "m,d,k,weight,words,orbits,status,miss,low,high"
    columns = ("d", "k", "weight", "words")
    assert [[row[c] for c in columns] for row in found] == [
        [row[c] for c in columns] for row in published
    ]
    assert {(row["status"], row["miss"]) for row in found} == {("exact", ""), ("probable", "1e-10")}


def test_the_quickest_unpublished_totals_hold_for_another_seed():
    for row in tsv("length_256_counts.tsv"):
        if row["d"] in ("18", "30", "54"):
            (found,) = table(f"-m 8 -d {row['d']} --seed 77")
            assert (found["words"], found["orbits"]) == (row["words"], row["orbits"])


def test_a_formula_that_was_only_fitted_says_so():
    assert "not proved" in run("census -m 20 -d 8").message
    assert "not proved" not in run("census -m 20 -d 6").message


def test_saved_orbits_are_words_with_the_stabilisers_that_they_claim():
    run("census -m 6 -d 12 -o c.json")
    (row,) = json.loads(Path("c.json").read_text())["rows"]
    power = powers(int(row["poly"], 16))
    log = {x: j for j, x in enumerate(power)}
    total = 0
    for orbit in row["representatives"]:
        run("verify -m 6 -d 12", orbit["word"])
        word = {int(x, 16) for x in orbit["word"].split()}
        images = (
            {x and power[(log[x] * 2**k + a) % 63] for x in word}
            for k in range(6)
            for a in range(63)
        )
        fixing = sum({x ^ b for x in image} == word for image in images for b in range(64))
        assert fixing == orbit["stabiliser"]
        total += 64 * 63 * 6 // fixing
    assert (row["words"], row["orbits"]) == (str(total), len(row["representatives"]))
    assert os.listdir() == ["c.json"]


def test_shards_merge_in_any_order_and_only_all_together():
    for k in range(3):
        run(f"census -m 8 -d 14 --shard {k}/3 -o {k}.json")
    run("census -m 8 -d 14 --shard 2/3 --seed 1 -o other.json")
    assert json.loads(Path("0.json").read_text())["rows"][0]["status"] == "partial"
    assert table("merge 2.json 0.json 1.json") == table("-m 8 -d 14")
    assert "is missing: 1/3;" in run("census merge 0.json 2.json", status=2).message
    assert "are missing: 0/3, 1/3;" in run("census merge 2.json", status=2).message
    assert "1/3 is given twice" in run("census merge 0.json 1.json 1.json", status=2).message
    assert "different" in run("census merge 0.json 1.json other.json", status=2).message


@pytest.mark.parametrize(
    ("pattern", "replacement", "cause"),
    [
        (r'"word": "00', '"word": "7f', "no word of the code"),
        (r'"word": "00 ', '"word": "', "elements"),
        (r'"d": "20"', '"d": "22"', "was changed"),
        (r'"jobs": \d+', '"jobs": 99999', "does not fit"),
        (r'"weight": 20', '"weight": 18', "elements"),
        (r'"version": 1', '"version": 2', "version 1"),
        (r'"poly": "0x89", "d": "', '"skip": "1", "d": "', "lacks"),
        (r"\]\}\n$", "", "not JSON"),
    ],
)
def test_a_damaged_file_gives_no_total(pattern, replacement, cause):
    saved = run("census -m 7 -d 20 --format json").text
    Path("c.json").write_text(re.sub(pattern, replacement, saved, count=1))
    result = run("census merge c.json", status=2)
    assert (cause in result.message, result.text) == (True, "")


def test_a_census_that_is_cut_short_keeps_the_old_file_and_goes_on():
    request = "census -m 8 -d 46 -o c.csv"
    Path("c.csv").write_text("precious")
    assert "--resume" in run(f"{request} --time-limit 0.01 --threads 1", status=3).message
    assert Path("c.csv").read_text() == "precious"
    assert ",partial," in Path("c.csv.short1").read_text()
    assert "--resume" in run(request, status=2).message
    assert "another census" in run(f"{request} --resume --seed 1", status=2).message
    assert json.loads(Path("c.csv.checkpoint").read_text())["rows"][0]["progress"]["jobs"] > 0
    run(f"{request} --resume")
    assert ",10118400,29,probable," in Path("c.csv").read_text()
    assert sorted(os.listdir()) == ["c.csv", "c.csv.short1"]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_long_census_survives_a_signal(how):
    request = "census -m 9 -d 22 -o c.json --threads 1 --time-limit"
    process = subprocess.Popen(command(f"{request} 1000"), stderr=subprocess.DEVNULL)
    deadline = time.monotonic() + 100
    while not os.path.exists("c.json.checkpoint") and time.monotonic() < deadline:
        time.sleep(0.05)
    process.send_signal(how)
    assert process.wait(60) == (130 if how == signal.SIGINT else -how)

    def jobs():
        return json.loads(Path("c.json.checkpoint").read_text())["rows"][0]["progress"]["jobs"]

    before = jobs()
    run(f"{request} 0.1 --resume", status=3)
    assert jobs() > before > 0


def test_what_is_out_of_reach_says_how_long_and_what_works():
    result = run("census -m 13 -t 4", status=3)
    assert re.search(r"would take about [\d.]+ (hours|days).*--estimate", result.message)
    assert table("-m 13 -t 4", status=3)[0]["words"] == ""
    (estimate,) = table("-m 13 -t 4 --estimate --precision 0.1 --confidence 99%")
    assert estimate["status"] == "estimate"
    assert int(estimate["low"]) < int(estimate["words"]) < int(estimate["high"])


def test_count_outside_the_family_is_the_codes_total_or_nothing():
    probable, absent = run("count -m 8 -d 10"), run("count -m 7 -d 30")
    assert (probable.text, "probably" in probable.message) == ("66215680\n", True)
    assert (absent.text, "true minimum weight" in absent.message) == ("0\n", True)
    assert run("count -m 6 -d 10 --translates one").text == "217\n"
    assert run("count -m 7 -d 7 --length 37").text == "7\n"
    for hopeless in ("-m 13 -t 8", "-m 40 -t 20"):
        result = run(f"count {hopeless}", status=3)
        assert (result.text, "census --estimate" in result.message) == ("", True)
    assert run("count -m 64 -d 10", status=3).text == run("count -m 40 -d 5e6", status=3).text == ""
    whole = re.search(r"'bchmin (census .*?)'", run("count -m 7 -d 28").message)[1]
    assert " 186944 " in run(whole).text


def test_enumerate_lists_the_true_minimum_weight_and_counts_its_orbits():
    every = run("enumerate -m 7 -d 30 --method census --all")
    assert "124460 words of weight 32 from 4 orbits" in every.message
    assert "124460 valid, distinct" in run("verify", every.stdout).message
    assert len(rows(run("enumerate -m 7 -d 30 --method census --all --orbits").text)) == 4
    assert len(rows(run("enumerate -m 7 -t 10 --all").text)) == 243840 * 22 // 128
    assert "--method census" in run("enumerate -m 7 -d 28 --all").message


def test_the_manuals_tables_are_the_checked_totals():
    manual = (DATA.parent / "docs/census.md").read_text().replace(",", "")
    shown = re.findall(
        r"\((\d+) (\d+)\) \| `-m (\d) -d (\d+)` \| (\d+) \| (\d+) \| (\d+) \|", manual
    )
    by_code = {(m, d): (k, weight, words, orbits) for _, k, m, d, weight, words, orbits in shown}
    computed = [row for m in range(3, 8) for row in table(f"-m {m}")]
    for row in computed + [{"m": "8", **row} for row in tsv("length_256_counts.tsv")]:
        assert by_code[row["m"], row["d"]] == (row["k"], row["weight"], row["words"], row["orbits"])
    for row in tsv("minimum_weight_counts.tsv"):
        assert by_code[row["m"], row["d"]][:3] == (row["k"], row["weight"], row["words"])


@pytest.mark.parametrize(
    ("code", "family", "total"),
    [
        ("--code 512,484", 50434240, 851028160),
        ("-m 7 -d 27", 3556, 186944 * 28 // 128),
        ("-m 7 -d 28 --even", 12700, 186944 * 100 // 128),
        ("-m 10 -d 8", 812507520, 1024 * 1023 * 1020 * (1024**2 + 6 * 1024 + 68) // 40320),
    ],
)
def test_a_count_of_the_family_alone_warns_even_when_quiet(code, family, total):
    result = run(f"count {code} -q")
    assert result.text == f"{family}\n"
    assert re.search(f"warning: .* lower bound: .* has {total};", result.message)
    assert run("count -m 8 -d 6 -q").message == ""


@pytest.mark.parametrize("command", ["count", "census"])
@pytest.mark.parametrize("code", ["256,239", "128,64", "60,36"])
def test_the_summary_names_the_code(command, code):
    assert f"BCH({code.replace(',', ', ')})" in run(f"{command} --code {code}").message


def test_advice_on_an_estimate_is_given_only_where_it_works():
    assert (
        "--estimate' is within reach" in run("count -m 9 -d 20 --time-limit 0.05", status=3).message
    )
    assert ",estimate," in run("census -m 9 -d 20 --estimate --precision 0.5 --format csv").text
    assert "--estimate' is out of reach" in run("count -m 13 -t 20", status=3).message
    run("census -m 13 -t 20 --estimate", status=3)
    assert "estimate" not in run("count -m 13 -t 8 --length 4200", status=3).message
    assert "estimate" not in run("enumerate -m 10 -d 28 --length 200 --all").message


@pytest.mark.parametrize(
    ("code", "formula"),
    [("-m 7 -d 8", "a closed form gives 774192"), ("-m 6 -d 12", "family alone has 30240")],
)
def test_a_finished_search_that_disagrees_with_a_formula_is_reported(code, formula):
    run(f"census {code} --orbits -o c.json")
    saved = json.loads(Path("c.json").read_text())
    saved["rows"][0]["representatives"].pop()
    Path("c.json").write_text(json.dumps(saved))
    result = run("census merge c.json --format csv", status=3)
    assert (formula in result.message, ",partial," in result.text) == (True, True)


def test_a_careless_search_that_misses_an_orbit_is_reported():
    result = run("census -m 9 -d 6 --orbits --miss 0.9 -o c.csv", status=3)
    assert ("missed an orbit" in result.message, "--resume" in result.message) == (True, False)
