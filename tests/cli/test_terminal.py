"""What a person at a terminal sees."""

import csv
import json
import os
import pty
import re
import signal
import subprocess
from pathlib import Path

import pytest
from program import command, run


def test_no_command_shows_the_help():
    assert run("", status=2).text == run("--help").text


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("enumrate", "'enumerate'"),
        ("enum", "'enumerate'"),
        ("vreify", "'verify'"),
        ("test_decoder", "'test-decoder'"),
        ("enumerate --sed 3", "--seed"),
        ("enumerate -seed 3", "--seed"),
        ("enumerate --time_limit=3", "--time-limit"),
        ("enumerate -M 3", "-m"),
        ("study i2-odd --trails 9", "--trials"),
        ("frobnicate", None),
        ("verify --seed 1", None),
    ],
)
def test_a_mistyped_name_gets_a_suggestion(typed, meant):
    assert re.findall(r"did you mean (\S+)\?", run(typed, status=2).message) == [meant] * bool(
        meant
    )


def test_the_study_table_fits_and_has_every_count():
    request = "study i3-heuristic -m 7:8 --distinct --trials 1e4"
    lines = run(request).text.splitlines()
    assert max(map(len, lines)) <= 100
    for k, row in enumerate(csv.DictReader(run(f"{request} --format csv").text.splitlines())):
        assert lines[2 + k].split()[:3] == [row[key] for key in ("m", "trials", "successes")]
        causes = [row[key] for key in row if key.startswith("failed_")]
        assert lines[k - 2].split() == ["#", row["m"], *causes, row["distinct"]]


def test_a_study_of_completion_records_its_t():
    request = "study completion -m 8 -t 5 --trials 100"
    assert "t = 5" in run(f"{request} --plot p.svg").text
    assert "t = 5" in Path("p.svg").read_text()
    run(f"{request} -o s.json")
    assert json.loads(Path("s.json").read_text())["rows"][0]["t"] == 5
    assert (
        next(csv.DictReader(run("study merge s.json --format csv").text.splitlines()))["t"] == "5"
    )


def interrupted_at(pattern, arguments):
    """Runs it with stderr on a terminal until that shows the pattern, and then presses Ctrl-C."""
    ours, theirs = pty.openpty()
    with subprocess.Popen(command(arguments), stdout=subprocess.DEVNULL, stderr=theirs) as process:
        os.close(theirs)
        seen = ""
        try:
            while not (match := re.search(pattern, seen)):
                seen += os.read(ours, 4096).decode()
        finally:
            process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    os.close(ours)
    return match


def test_ctrl_c_keeps_the_finished_rows_of_a_study():
    Path("p.svg").write_text("precious")
    request = "study i3-even -m 6,8,40 --exhaustive -o s.csv --plot p.svg"
    interrupted_at(r"\] +0% \S+ trials, ", request)
    assert [row["m"] for row in csv.DictReader(Path("s.csv").read_text().splitlines())] == [
        "6",
        "8",
    ]
    assert Path("p.svg").read_text() == "precious"
    assert Path("p.svg.short1").read_text().count("<circle") == 2 + 1


@pytest.mark.parametrize("target", ["", "-o v.json"])
def test_vectors_show_progress(target):
    bar = interrupted_at(r"% (\S+) vectors", f"vectors -m 8 -t 4 --kind random -n 1e12 {target}")
    assert float(bar[1]) > 0
