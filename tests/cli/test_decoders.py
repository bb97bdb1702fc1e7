"""test-decoder, on the reference decoder with planted faults and on commands that misbehave."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from planted import FAULTS, REFERENCE, scores_in
from program import run

POCSAG = f"{REFERENCE} 0x25 2 31 extended"


def script(text):
    Path("decoder.sh").write_text(text)
    return "sh decoder.sh"


@pytest.mark.parametrize(
    ("code", "decoder", "kinds"),
    [
        ("omap-t8", "0x201b 8 4200 plain", 9),
        ("dvb-s2-short-3/4", "0x402b 12 11880 plain", 9),
        ("pocsag", "0x25 2 31 extended", 7),
        ("p25-nid", "0x43 11 63 plain", 7),
        ("200,175 --even", "0x11d 3 200 even", 10),
        ("7,4", "0xb 1 7 plain", 4),
    ],
)
def test_a_right_decoder_passes(code, decoder, kinds):
    result = run(f"test-decoder --code {code} -n 30 --junit j.xml -- {REFERENCE} {decoder}")
    scores = scores_in(result.text)
    assert len(scores) == kinds
    assert all(tried and not wrong for tried, wrong, _ in scores.values())
    assert (
        f"all {sum(tried for tried, _, _ in scores.values())} answers are right" in result.message
    )
    suite = ElementTree.parse("j.xml").find("testsuite")
    assert ([case.get("name") for case in suite], suite.get("failures")) == (list(scores), "0")


@pytest.mark.parametrize(
    ("t", "kind", "n"), [(130, "no-split", 9), (256, "zero-syndromes", 15), (256, "random", 30)]
)
def test_a_right_decoder_passes_at_a_large_t(t, kind, n):
    code = f"-t {t} --data-bytes 512"
    length = json.loads(run(f"info {code} --format json").text)["n"]
    result = run(
        f"test-decoder {code} --kind {kind} -n {n} -- {REFERENCE} 0x201b {t} {length} plain"
    )
    assert scores_in(result.text) == {kind: (n, 0, None)}


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_a_planted_fault_is_found_and_named(fault):
    text = run(f"test-decoder --code {fault.code} -n 40 -- {fault.command}", status=1).text
    assert scores_in(text)[fault.kind][1] > 0
    causes = re.findall(r"likely cause +(.*)", text)
    assert len(causes) == 1
    assert fault.cause in causes[0]
    # The smallest input shows the fault again, and the decoder without it does otherwise.
    errors = re.search(r"on the zero word, at (.*)", text)[1].split()
    length = int(re.search(r"BCH\((\d+)", text)[1])
    extended = "extended" in fault.decoder
    places = {(length - 2 - int(j)) % length if extended else length - 1 - int(j) for j in errors}
    word = "".join("01"[k in places] for k in range(length)) + "\n"
    faulty, right = (
        subprocess.run(
            [REFERENCE, *fault.decoder.split(), name], input=word, text=True, capture_output=True
        ).stdout
        for name in (fault.name, "none")
    )
    assert faulty != right
    assert (right == "fail\n") == ("expected        fail" in text)


def test_the_smallest_input_is_small():
    faults = {fault.name: fault for fault in FAULTS}
    request = "test-decoder --code omap-t8 --kind correctable -n 1 --"
    text = run(f"{request} {faults['misses-last-position'].command}", status=1).text
    assert "1 error on the zero word, at 4199\n" in text


@pytest.mark.parametrize(
    ("action", "answer"),
    [
        (
            "echo 'no <way> & \"so\"' >&2; kill -SEGV $$",
            'signal 11 (Segmentation fault); stderr: no <way> & "so"',
        ),
        ("exit 7", "exited with status 7"),
        ("sleep 60", "no answer within 2 s"),
        ("printf 0101; sleep 60", "no end of line"),
        ("echo 010", "3 bits, not 32"),
        ("echo 000000000000000000000", "as if it were the data alone"),
        (r"printf '\033[2J\377]]>\n'", "neither a word nor 'fail': ?[2J?]]>"),
        (r"printf 'fail\nfail\n'", "more than one line"),
        ("yes | tr -d '\\n'", "a line of over"),
        ("echo crash: IndexError", "crash: IndexError"),
    ],
)
def test_the_run_goes_on_after_any_misbehaviour(action, answer):
    timeout = 2 if "sleep" in action else 60
    decoder = script(
        f"""while read word; do
        if echo >>count && [ $(wc -l <count) = 3 ]; then {action}; else echo $word | {POCSAG}; fi
        done"""
    )
    text = run(
        f"test-decoder --code pocsag -n 2 --timeout {timeout} --junit j.xml -- {decoder}", status=1
    ).text
    assert sorted(scores_in(text).values()) == [(2, 0, None)] * 6 + [(2, 1, 1)]
    assert answer in text
    assert answer in ElementTree.parse("j.xml").find(".//failure").text


def test_a_decoder_that_never_answers_is_given_up():
    text = run("test-decoder --code pocsag --timeout 0.02 -- sleep 60", status=1).text
    assert ("flush" in text, sum(tried for tried, _, _ in scores_in(text).values())) == (True, 2)
    assert run("test-decoder --code pocsag -- true", status=1).text.count("finding") == 1


def test_long_words_do_not_block_either_side():
    request = "test-decoder -m 18 -t 2 --kind undetected -n 3 --"
    assert scores_in(run(f"{request} cat").text) == {"undetected": (3, 0, None)}
    noisy = script("head -c 1000000 /dev/zero >&2; exec cat")
    run(f"{request} {noisy}")


REORDER = """
import subprocess, sys
decoder = subprocess.Popen(sys.argv[2:], stdin=-1, stdout=-1, text=True, bufsize=1)
for line in sys.stdin:
    order = eval(sys.argv[1], {"k": list(range(len(line) - 1))})
    print("".join(line[k] for k in order), file=decoder.stdin)
    answer = decoder.stdout.readline().strip()
    restored = "".join(bit for _, bit in sorted(zip(order, answer)))
    print(answer if answer == "fail" else restored, flush=True)
"""


@pytest.mark.parametrize(
    ("order", "poly", "remark"),
    [
        ("k", "0x171", "the polynomial 0x171"),
        ("k", "0x1f5", "--poly 0x1f5 -d 8 --length 199"),
        ("k[-2::-1] + k[-1:]", "0x11d", "lowest degree first"),
        ("k[::-1]", "0x11d", "lowest degree first and the extension bit first"),
        ("[j ^ 7 for j in k[:192]] + k[198:191:-1] + k[-1:]", "0x11d", "each byte reversed"),
        ("k[24:-1] + k[:24] + k[-1:]", "0x11d", "check bits before the data"),
        ("k[174::-1] + k[198:174:-1] + k[-1:]", "0x11d", "each with the lowest"),
    ],
)
def test_another_convention_is_recognised(order, poly, remark):
    Path("reorder.py").write_text(REORDER)
    decoder = f"{sys.executable} reorder.py '{order}' {REFERENCE} {poly} 3 199 extended"
    text = run(f"test-decoder --code 200,175 -n 10 -- {decoder}", status=1).text
    assert remark in text
    assert "finding" not in text


def test_a_decoder_that_is_just_wrong_gets_no_convention():
    text = run(f"test-decoder --code 255,231 -n 10 -- {script('exec cat')}", status=1).text
    assert ("finding 1" in text, "Most words" in text) == (True, False)


def test_no_shell_reads_the_command_and_a_failed_run_keeps_the_files():
    Path("j.xml").write_text("old")
    request = "test-decoder --code pocsag --junit j.xml"
    assert "no shell" in run(f"{request} -- 'touch made'", status=2).message
    assert "no decoder" in run(request, status=2).message
    assert "seconds" in run(f"{request} --timeout -1 -- cat", status=2).message
    assert "same file" in run(f"{request} -o j.xml -- cat", status=2).message
    assert "shorten the code" in run("test-decoder -m 25 -t 2 -- cat", status=2).message
    assert "t <= 256" in run("test-decoder -m 12 -t 257 -- cat", status=2).message
    assert (os.listdir(), Path("j.xml").read_text()) == (["j.xml"], "old")
    run("test-decoder --code pocsag -n 1 echo -n '$(touch made)'", status=1)
    assert not Path("made").exists()


def test_a_refused_request_leaves_unfinished_files_alone():
    unfinished = "UNFINISH is the marker, and --resume would keep this work"
    for name in ("report.partial", "j.xml.partial"):
        Path(name).write_text(unfinished)
    run("test-decoder -m 12 -t 257 -o report --junit j.xml -- cat", status=2)
    assert [path.read_text() for path in Path().iterdir()] == [unfinished] * 2
