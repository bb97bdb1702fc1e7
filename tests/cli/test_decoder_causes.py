"""test-decoder names a cause only where the evidence fits it, and says so where none does."""

import os
import pty
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from planted import LIBRARY, REFERENCE, scores_in
from program import command, run

CODE, CHECKS = "--code 200,152", 48
RIGHT = f"{REFERENCE} 0x11d 6 200 plain"

# The first argument is an expression for the answer. The rest is the command of a right decoder.
WRAPPER = """
import subprocess, sys, time
decoder = subprocess.Popen(sys.argv[2:], stdin=-1, stdout=-1, text=True, bufsize=1)

def decode(word, mask=0):
    print(f"{int(word, 2) ^ mask:0{len(word)}b}", file=decoder.stdin)
    answer = decoder.stdout.readline().strip()
    return answer if answer == "fail" else f"{int(answer, 2) ^ mask:0{len(word)}b}"

def and_later(line, extra):
    print(line, flush=True)
    time.sleep(0.02)
    return extra

for number, word in enumerate(map(str.strip, sys.stdin)):
    right = decode(word)
    flips = 0 if right == "fail" else int(word, 2) ^ int(right, 2)
    print(eval(sys.argv[1]), flush=True)
"""


def wrapped(answer, options=f"{CODE} -n 60", status=1, decoder=RIGHT):
    Path("wrapper.py").write_text(WRAPPER)
    return run(
        f'test-decoder {options} -- {sys.executable} wrapper.py "{answer}" {decoder}', status=status
    ).text


def causes_in(text):
    return re.findall(r"likely cause +(.*)", text)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("word", "corrects nothing: every word comes back unchanged"),
        ("'fail' if flips else right", "corrects nothing: it fails on every word"),
        ("word if right == 'fail' else right", "never says 'fail'"),
        (
            f"'fail' if flips >> {CHECKS} and flips % 2**{CHECKS} else right",
            "both in the data and among the check bits",
        ),
        (
            f"'fail' if flips % 2**{CHECKS} else right",
            "errors among the check bits are not corrected",
        ),
        (f"'fail' if flips >> {CHECKS} else right", "errors in the data are not corrected"),
        ("'fail' if flips.bit_count() > 5 else right", "one error fewer than t"),
        ("'crash' if flips & 1 else right", "cannot handle words that need a flip at position 0"),
        (
            "'uncorrectable' if right == 'fail' and number > 300 else right",
            "the whole corrected word or 'fail'",
        ),
        ("and_later(right, 'done') if number == 150 else right", "extra line"),
        ("and_later(right, right) if number == 150 else right", "extra line"),
        ("and_later(right, 'fail') if number == 150 else right", "extra line"),
        ("'fail' if number == 153 else right", "keeps some state"),
        # Each of these is part of a known fault, or holds one.
        ("'fail' if flips.bit_count() > 4 else right", "no known cause fits"),
        (f"'fail' if (flips % 2**{CHECKS}).bit_count() > 1 else right", "no known cause fits"),
        ("'fail' if flips >> 100 & 1 else right", "no known cause fits"),
        ("'fail' if flips & 1 and word[5] == '1' else right", "no known cause fits"),
        ("word if right == 'fail' and int(word, 2) % 7 == 0 else right", "no known cause fits"),
    ],
)
def test_the_cause_is_the_planted_one_or_is_said_to_be_unknown(answer, cause):
    causes = causes_in(wrapped(answer))
    assert causes
    assert [found for found in causes if cause not in found] == []


def test_words_of_one_sort_do_not_show_that_a_decoder_corrects_nothing():
    text = wrapped(
        "'fail' if flips & 1 else right", f"{CODE} -n 20 --kind correctable --touch first"
    )
    assert [cause for cause in causes_in(text) if "no known cause fits" not in cause] == []


def test_a_perfect_code_and_a_decoder_that_corrects_nothing():
    (cause,) = causes_in(run("test-decoder --code 15,11 -- cat", status=1).text)
    assert "corrects nothing" in cause


@pytest.mark.parametrize(
    ("extended", "mask", "words", "name"),
    [
        (False, 2**CHECKS - 1, "the check bits", "check-bits"),
        (False, 2**200 - 1, "every bit", "all"),
        (False, 2**200 - 2**CHECKS, "the data", "data"),
        (True, 1, "the extension bit", "extension"),
        (
            True,
            2 ** (CHECKS + 1) - 1,
            "the check bits and the extension bit",
            "check-bits,extension",
        ),
    ],
)
def test_inverted_bits_are_recognised_and_the_advice_works(extended, mask, words, name):
    code = "--code 201,152 -n 20" if extended else f"{CODE} -n 20"
    given = {"decoder": RIGHT.replace("plain", "extended") if extended else RIGHT}
    text = wrapped(f"decode(word, {mask})", code, **given)
    assert f"words that have {words} inverted; test it with --xor '{name}'" in text
    assert "finding" not in text
    for spelling in (name, hex(mask), bin(mask), f"{mask:0{200 + extended}b}"):
        wrapped(f"decode(word, {mask})", f"{code} --xor {spelling}", status=0, **given)
    for spelling in (name, hex(mask)):
        assert "leave out --xor" in wrapped("right", f"{code} --xor {spelling}", **given)


def test_any_mask_can_be_given_and_a_bad_one_is_refused():
    wrapped("decode(word, 0x5a5a1)", f"{CODE} -n 20 --xor 5a5a1", status=0)
    assert all(
        "no known cause" in cause or "corrects nothing" in cause
        for cause in causes_in(wrapped("decode(word, 0x5a5a1)"))
    )
    for mask, reason in (
        ("255", "no mask"),
        ("0x", "no mask"),
        ("0x-1", "no mask"),
        ("data,", "no mask"),
        (hex(2**200), "201 bits"),
        ("extension", "has none"),
    ):
        assert reason in run(f"test-decoder {CODE} --xor {mask} -- cat", status=2).message


def test_a_decoder_that_closes_its_output_is_not_said_to_crash():
    text = run("test-decoder --code pocsag -- sh -c 'exec >&-; sleep 60'", status=1).text
    assert (
        "closes its output" in text,
        "signal" in text,
        "crashes," in text.split("finding")[1],
    ) == (True, False, False)


def test_a_prompt_on_the_terminal_is_not_taken_for_a_hang():
    pid, terminal = pty.fork()
    if not pid:
        arguments = command(
            "test-decoder --code pocsag --timeout 50 -o report -- sh -c 'head -1 /dev/tty; cat'"
        )
        os.execv(arguments[0], arguments)
    assert os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == 1
    os.close(terminal)
    (cause,) = causes_in(Path("report").read_text())
    assert "prompts on the terminal" in cause


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGHUP, signal.SIGQUIT, signal.SIGKILL])
def test_no_decoder_outlives_the_test(how):
    decoder = "sh -c 'sleep 600 & echo $! >pid.new; mv pid.new pid; wait'"
    process = subprocess.Popen(
        command(f"test-decoder --code pocsag -- {decoder}"),
        preexec_fn=lambda: [
            signal.signal(s, signal.SIG_DFL) for s in (signal.SIGHUP, signal.SIGQUIT)
        ],
    )
    deadline = time.monotonic() + 60
    while not Path("pid").exists() and time.monotonic() < deadline:
        time.sleep(0.01)
    process.send_signal(how)
    assert process.wait(60) == (130 if how == signal.SIGINT else -how)
    pid = int(Path("pid").read_text())
    while is_alive(pid) and time.monotonic() < deadline:
        time.sleep(0.01)
    assert not is_alive(pid)


def test_the_report_says_what_stands_in_and_what_ran_out():
    text = run(f"test-decoder -m 5 -t 4 -n 3 --junit j.xml -- {REFERENCE} 0x25 4 31 plain").text
    stand_in = "words of weight 11 stand in, as none of weight 9 was found"
    assert re.findall(f"^([a-z]+) .*{stand_in}", text, re.M) == ["undetected", "miscorrect"]
    assert stand_in in Path("j.xml").read_text()
    assert f"for undetected, miscorrect: {stand_in}" in run("vectors -m 5 -t 4 --kind all").message
    text = run(f"test-decoder --code 7,4 -n 20 -- {REFERENCE} 0xb 1 7 plain").text
    for line in text.splitlines()[3:]:
        assert ("ran out" in line) == (int(line.split()[1]) < 20)
    assert scores_in(text)["undetected"][0] == 7


def test_a_function_in_a_library_runs_in_a_process_of_its_own():
    request = "test-decoder --code nand-256 -n 5 --library"
    assert "all 45 answers are right" in run(f"{request} {LIBRARY}:decode").message
    os.symlink(LIBRARY, "here.so")
    crashed = run(f"{request} here.so:crash", status=1).text
    assert ("ended by signal 4" in crashed, scores_in(crashed)["correctable"]) == (
        True,
        (5, 0, None),
    )
    assert (
        "the decoder hangs"
        in run(f"{request} here.so:hang --kind phantom --timeout 0.3", status=1).text
    )
    for name, reason in (
        ("here.so:other", "undefined symbol"),
        ("gone.so:f", "No such file"),
        ("here.so", "FILE:SYMBOL"),
    ):
        assert reason in run(f"{request} {name}", status=2).message
    assert "one of them" in run(f"{request} here.so:decode -- cat", status=2).message
