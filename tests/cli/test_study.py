import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from program import run


def study(arguments):
    lines = run(f"study {arguments} --format csv").text.splitlines()
    return [row | {"trials_per_second": ""} for row in csv.DictReader(lines)]


def test_a_range_has_a_row_for_each_field_that_applies():
    result = study("i3-even -m 6:11 --exhaustive --distinct")
    found = [[int(row[key]) for key in ("m", "trials", "successes", "distinct")] for row in result]
    assert found == [[6, 64, 24, 4], [8, 256, 72, 12], [10, 1024, 360, 60]]
    for row in result:
        assert float(row["bound"]) <= float(row["exact"]) == float(row["rate"])
        assert float(row["ci_low"]) < float(row["rate"]) < float(row["ci_high"])
    assert study("i3-heuristic -m 7 --trials 10")[0]["bound"] == ""


def test_rare_failures_keep_their_precision():
    (row,) = study("i2-odd -m 63 --trials 1000 --confidence 99%")
    assert float(row["failure_high"]) == pytest.approx(1 - 0.005**0.001)
    assert round(float(row["failure_exact"]) * 2**63) in (3, 5, 7)


def test_shards_merge_into_the_unsharded_totals():
    request = "i3-heuristic -m 7:9 --trials 50001 --distinct --seed 3"
    for k in range(3):
        run(f"study {request} --shard {k}/3 -o {k}.json")
    assert study("merge 2.json 0.json 1.json") == study(request)
    assert "3 shards is missing: 2/3;" in run("study merge 0.json 1.json", status=2).message
    assert "twice" in run("study merge 0.json 1.json 1.json", status=2).message
    run(f"study {request} --shard 2/3 --seed 4 -o 2.json")
    assert "different" in run("study merge 0.json 1.json 2.json", status=2).message


@pytest.mark.parametrize("name", ["</text><script>", "=1+1", "a,b"])
def test_a_name_from_a_file_cannot_become_markup(name):
    saved = json.loads(run("study i2-odd -m 5 --format json").text)
    Path("s.json").write_text(json.dumps(saved | {"method": name}))
    run("study merge s.json --plot p.svg", status=2)


@pytest.mark.parametrize(("method", "axis"), [("i2-odd", "failure"), ("i3-even", "success")])
def test_the_plot_has_points_curves_and_the_right_axis(method, axis):
    run(f"study {method} -m 6:13 --trials 1e5 --plot p.svg")
    picture = ElementTree.parse("p.svg").getroot()
    labels = [text.text for text in picture.findall("{*}text")]
    assert {"exact", "the paper's bound", f"probability of {axis}"} <= set(labels)
    assert ("1e-2" in labels) == (axis == "failure")
    assert len(picture.findall("{*}circle")) == 4 + 1


@pytest.mark.parametrize("resaved", [[0], [1], [0, 1]])
def test_causes_are_merged_by_name(resaved):
    request = "i3-heuristic -m 7:8 --trials 9999"
    for k in range(2):
        saved = json.loads(run(f"study {request} --shard {k}/2 --format json").text)
        Path(f"{k}.json").write_text(json.dumps(saved, sort_keys=k in resaved))
    merged, whole = study("merge 0.json 1.json"), study(request)
    assert [list(row.items()) for row in merged] == [list(row.items()) for row in whole]


@pytest.mark.parametrize("failures", [{}, {"other": 0}, {"dependent": 10**6}])
def test_counts_that_do_not_add_up_are_refused(failures):
    saved = json.loads(run("study i2-odd -m 63 --trials 10 --format json").text)
    saved["rows"][0]["failures"] = failures
    Path("s.json").write_text(json.dumps(saved))
    assert "do not add up" in run("study merge s.json", status=2).message


def test_a_shard_is_recorded_as_the_library_reads_it():
    saved = json.loads(run("study i2-odd -m 5 --shard 1e1/2^10 --format json").text)
    assert (saved["shard"], saved["shards"]) == (10, 1024)


def test_a_request_without_its_distance_is_refused():
    saved = json.loads(run("study i2-odd -m 5 --trials 10 --format json").text)
    Path("s.json").write_text(json.dumps(saved | {"request": "edited"}))
    run("study merge s.json", status=2)
