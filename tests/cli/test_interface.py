import json
import os
import pty
import re
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from program import PROGRAM, command, powers, rows, run

ROOT = Path(__file__).parents[2]
COMMANDS = [
    "construct",
    "enumerate",
    "count",
    "census",
    "verify",
    "convert",
    "study",
    "vectors",
    "test-decoder",
    "info",
    "list",
]


def test_the_main_job():
    summary = run("enumerate -m 31 -d 28 -n 1e6 -o words.npy").message
    for field in ("1000000 words", "words/s", "trials", "successes", "duplicates", "threads"):
        assert field in summary
    assert f"kernel {run('list kernels').text.split()[0]}" in summary
    words = np.load("words.npy")
    assert (words.shape, words.dtype) == ((10**6, 28), np.uint32)
    assert "1000000 valid, distinct" in run("verify words.npy").message
    assert os.listdir() == ["words.npy"]


@pytest.mark.parametrize("d", [23, 24])
def test_every_format_holds_the_same_words(d):
    request = f"enumerate -m 7 -d {d} -n 300 --translates all"
    words = rows(run(request).text)
    assert words == [sorted(set(word)) for word in words]
    position = {element: j for j, element in enumerate(powers(0x89))} | {0: 127}
    positions = [sorted(position[x] for x in word) for word in words]
    assert rows(run(f"{request} --format log").text, 10) == positions
    for order, degrees in (("high", range(126, -1, -1)), ("low", range(127))):
        columns = [*degrees, 127][: 128 - d % 2]
        lines = run(f"{request} --format bits --order {order}").text.splitlines()[1:]
        assert lines == ["".join(str(int(j in word)) for j in columns) for word in positions]
    raw = np.frombuffer(run(f"{request} --format raw").stdout, "<u2").reshape(300, d)
    assert np.sort(raw).tolist() == words
    for line, word in zip(run(f"{request} --format compact").text.splitlines(), words, strict=True):
        compact = json.loads(line)
        a, b, c, e, v, w = (int(x, 16) for x in compact["quadric"] + compact["span"])
        quadric = (a ^ b, a ^ b ^ c, a ^ b ^ e, c ^ e, c ^ e ^ a, c ^ e ^ b)
        listed = {int(compact["offset"], 16) ^ x ^ y for x in quadric for y in (0, v, w, v ^ w)}
        assert sorted(listed)[d % 2 :] == word


@pytest.mark.parametrize("name", ["w.hex", "w.log", "w.bits", "w.raw", "w.npy", "w.compact"])
@pytest.mark.parametrize("code", ["-m 11 -d 27", "-m 12 -d 992"])
def test_a_file_equals_the_stream_and_verifies(name, code):
    run(f"enumerate {code} -n 50 -o {name}")
    assert Path(name).read_bytes() == run(f"enumerate {code} -n 50 --format {name[2:]}").stdout
    assert "50 valid" in run(f"verify {name} {code if name == 'w.raw' else ''}").message


def test_a_word_of_weight_two_to_the_sixty_is_compact_only():
    word = run("construct -m 64 -d 2^60 --format compact").text
    assert len(json.loads(word)["span"]) == 60
    run("verify -m 64 -d 2^60", word)
    assert "repeats line 1" in run("verify -m 64", word * 2, status=1).message
    assert "compact" in run("construct -m 64 -d 2^60", status=2).message


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("construct --poly 0x11f -d 6", "reducible"),
        ("construct -m 15 -d 28 --method i3-even", "an even m"),
        ("enumerate -m 16 -d 28 -n 1e30", "out of range"),
        ("enumerate -m 16 -d 28", "-n N or --all"),
        ("enumerate -m 16 -d 28 -n 5 --all", "contradict"),
        ("enumerate -m 16 -d 28 -n 5 --shard 3/3", "K/N"),
        ("construct -m 65 -d 6", "from 2 to 64"),
        ("construct -m 8", "no distance"),
        ("construct -d 8", "no field"),
        ("construct -m 8 -d 6 -t 4", "two distances"),
        ("construct -m 8 -d 300", "longer than"),
        ("construct -m 8 -i 4 -s 1", "2i + s <= m"),
        ("construct -m 40 -d 6 --format log", "m <= 32"),
        ("construct -m 30 -d 6 --format bits", "limit"),
        ("construct -m 13 -t 4 --format compact", "Kasami-Lin"),
        ("construct -m 13 -t 4 --length 40", "check bits"),
        ("construct -m 8 -d 6 --kernel mmx", "list kernels"),
        ("construct -m 8 -d 6 --meth gk", "no option --meth"),
        ("construct -m 8 -d 6 --resume", "-o FILE"),
        ("construct -m 8 -d", "needs a value"),
        ("construct -m 8 -d 6 extra", "does not expect"),
        ("vectors -m 8 -t 2 --kind outside", "shortened"),
        ("vectors -m 8 -t 4 --kind zero-syndromes --zeros 3", "at most 2"),
        ("study i3-even -m 64 --exhaustive", "--trials"),
        ("census -m 8 -d 14 --miss 2", "between 0 and 1"),
        ("census -m 8 -d 14 --weight 13", "no word of weight 13"),
        ("census -m 8 -d 14 --weight 300", "more than the code's length"),
        ("census -m 8 -d 14 --length 200 --estimate", "full length"),
        ("census -m 8 -d 14 --precision 0.1", "add --estimate"),
        ("census -m 8 -d 14 --resume", "-o FILE"),
        ("census -m 20", "from 3 to 16"),
        ("census -m 8 extra", "does not expect"),
        ("census merge", "name the shards"),
        ("enumerate -m 8 -d 14 --length 200 --orbits -n 1", "full length"),
        ("enumerate -m 8 -d 14 --orbits --translates all -n 1", "contradict"),
        ("enumerate -m 13 -t 4 --all", "would take about"),
        ("study linear -m 16", "list studies"),
        ("study i2-odd -m 6:10:2", "odd m"),
        ("verify missing.hex", "No such file"),
        ("frobnicate", "no command"),
    ],
)
def test_a_bad_request_gets_one_line(arguments, cause):
    result = run(arguments, status=2)
    assert cause in result.message
    assert (result.message.count("\n"), result.text) == (1, "")


def test_a_method_that_runs_dry_leaves_valid_words():
    request = "enumerate --method i3-even -m 16 -d 28 -n 5000 --format npy"
    assert "ran dry after 3612" in run(f"{request} -o w.npy", status=3).message
    assert np.load("w.npy").shape == (3612, 28)
    assert run(request, status=3).stdout == Path("w.npy").read_bytes()
    assert os.listdir() == ["w.npy"]


def test_count_prints_the_number_alone():
    total, bound = run("count -m 8 -d 6"), run("count -m 7 -d 28")
    assert (total.text, bound.text) == ("5757696\n", "16256\n")
    assert "total" in total.message
    assert "lower bound" in bound.message
    assert run("count -m 7 -d 28 --translates one -q").stdout == b"127\n"


def test_whatever_is_listed_can_be_used():
    for line in run("list distances -m 12").text.splitlines():
        for method in [] if line[0] == "#" else line.split()[3:]:
            run(f"construct -m 12 -d {line.split()[0]} --method {method} -q")
    codes = [line.split()[0] for line in run("list codes").text.splitlines() if line[0] != "#"]
    assert {"nand-512", "dvb-s2-normal-1/2", "pocsag"} <= set(codes)
    run("verify", run("construct --code pocsag --format bits").stdout)


def test_convert_undoes_itself_through_a_pipe():
    light, heavy = run("enumerate -m 12 -d 27 -n 20").text, run("enumerate -m 9 -d 96 -n 2000").text
    lifted = run("convert up --steps 2", light).stdout
    assert "weight 111" in run("verify", lifted).message
    assert rows(run("convert down --steps 2", lifted).text) == rows(light)
    lowered = run("convert down --keep-subspaces", heavy).stdout
    assert rows(run("convert up", lowered).text) == rows(heavy)
    run(
        "verify -m 9 -d 192",
        run("convert up --format compact", heavy[: heavy.index("\n", 99)]).text,
    )
    assert "line 2: no subspace" in run("convert down", light, status=3).message


def test_the_generator_test_answers_for_each_word():
    words = run("enumerate -m 6 -d 6 --all --translates one").stdout
    answers = re.findall(r"line \d+: (yes|no)", run("verify --generator", words).text)
    assert (len(answers), set(answers)) == (315, {"yes", "no"})


def test_a_bar_shows_on_a_terminal_only():
    leader, follower = pty.openpty()
    process = subprocess.Popen(
        command("enumerate -m 16 -d 28 -n 1e12 --format raw -o /dev/null"), stderr=follower
    )
    shown, deadline = b"", time.monotonic() + 60
    while b"left" not in shown and time.monotonic() < deadline:
        shown += os.read(leader, 4096)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130
    assert re.search(rb"\r\[.*\] +\d+% .* words, .*/s, .* left", shown)
    endless = "enumerate -m 16 -d 28 -n 1e12 -o /dev/null --time-limit 0.5"
    assert "\r" not in run(endless, status=3).message
    assert run("construct -m 8 -d 6 -q").message == ""


def test_the_manual_and_the_completion_know_every_flag():
    manual = (ROOT / "docs/bchmin.1.in").read_text().replace("\\-", "-")
    for name in COMMANDS:
        flags = set(re.findall(r"^  (?:-\w, )?(--[a-z-]+)", run(f"{name} --help").text, re.M))
        assert not [flag for flag in flags if flag not in manual]
        script = f"source {ROOT}/cli/completion.bash; COMP_WORDS=(x {name} --); COMP_CWORD=2\n"
        script += f'_bchmin {PROGRAM} -- {name}; echo "${{COMPREPLY[@]}}"'
        assert set(subprocess.check_output(["bash", "-c", script], text=True).split()) == flags


def test_all_says_on_stderr_what_it_leaves_out_and_how_to_get_it():
    request = "enumerate -m 7 -d 7 --length 37 --all"
    family = run(request)
    assert (rows(family.text), "only the Kasami-Lin family" in family.message) == ([], True)
    whole = run(f"{request} {re.search(r'--method [a-z-]+', family.message)[0]}")
    assert (len(rows(whole.text)), "only" in whole.message) == (7, False)


def test_the_summary_names_each_method_that_gave_words():
    assert "method descent+" in run("enumerate -m 7 -d 28 -n 20000 -o /dev/null").message


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("enumerate -m 16 -d 28 -n 5000 --method i3-even", ["--translates all", "--method auto"]),
        ("enumerate -m 16 -d 28 -n 5000 --method i3-even --translates one", ["--method auto"]),
        ("enumerate -m 6 -d 28 -n 999 --method i3-even", []),
        ("enumerate -m 28 -d 2 --all", ["-n 1", "--translates one"]),
        ("enumerate -m 16 -d 28 --all", ["-n 1"]),
        ("enumerate -m 23 -t 16 --all", []),
        ("construct -m 15 -d 28 --method i3-even", ["--method auto"]),
        ("construct -m 23 -t 16 --method i3-even", []),
        ("construct -m 8 -t 20", ["--lightest"]),
        ("construct -m 8 -t 20 --method descent --lightest", None),
        ("construct -m 40 -d 5000000", []),
    ],
)
def test_a_flag_is_advised_only_where_it_would_work(arguments, advice):
    result = subprocess.run(command(f"{arguments} -o /dev/null"), capture_output=True, text=True)
    assert bool(result.returncode) == (advice is not None)
    assert re.findall(r"; (-[\w -]+?) works", result.stderr) == (advice or [])
    assert "; use" not in result.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        "vectors -m 13 -t 16 --length 4304 --kind miscorrect --format masks",
        "vectors -m 7 -t 4 --length 44 --kind miscorrect --format masks",
        "construct -m 26 -d 27 --length 2^23 --format bits",
        "vectors -m 26 -d 27 --length 2^23 --kind undetected --format memh",
    ],
)
def test_advice_suits_the_format_too(arguments):
    message = run(arguments, status=3).message
    changes = [f"-t {t}" for t in re.findall(r"\(t = (\d+)\)", message)]
    changes += [f"--length {n}" for n in re.findall(r"works at length (\d+)", message)]
    assert changes
    for change in changes:
        replaced = r"-[dt] \d+" if change.startswith("-t") else r"--length \S+"
        run(f"{re.sub(replaced, change, arguments)} -o /dev/null")


def test_a_layout_that_cannot_serve_is_refused_before_any_advice():
    arguments = "vectors -m 26 -t 30 --length 2e7 --kind miscorrect --format masks"
    assert "use --format json" in run(arguments, status=2).message
    assert "m <= 32" in run("vectors -m 64 -t 3 --kind miscorrect --format memh", status=2).message
