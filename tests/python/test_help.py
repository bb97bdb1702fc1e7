"""What a user sees of the package: signatures, docstrings, examples, messages and reprs."""

import doctest
import inspect
import pydoc
import re
from pathlib import Path

import bchmin
import numpy as np
import pytest
from bchmin._messages import in_python_terms

PUBLIC = {name: getattr(bchmin, name) for name in bchmin.__all__}
FUNCTIONS = {name: value for name, value in PUBLIC.items() if inspect.isfunction(value)}
FLAG = r"(?<![^\s(])(--[a-z]|-[mdtisno]\b)|'bchmin "


@pytest.mark.parametrize("name", FUNCTIONS)
def test_parameters_are_named_and_described_and_the_examples_hold(name):
    function = FUNCTIONS[name]
    assert "**options" not in pydoc.render_doc(function)
    for parameter in inspect.signature(function).parameters:
        assert re.search(rf"^\s*(\w+, )?{parameter}(, \w+| : .*)?$", function.__doc__, re.M), (
            parameter
        )
    examples = doctest.DocTestParser().get_doctest(function.__doc__, dict(PUBLIC), name, None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert (failed, tried > 0) == (0, True)


def test_the_package_has_an_example_and_names_every_function():
    assert doctest.testmod(bchmin).failed == 0
    assert set(FUNCTIONS) <= set(re.findall(r"\w+", bchmin.__doc__)) & set(dir(bchmin))
    assert bchmin.types.Options is bchmin.Options


@pytest.mark.parametrize(
    ("flags", "python"),
    [
        ("add -t T, -d D, --code N,K or --genpoly G", "add t=T, d=D, code=(N, K) or genpoly=G"),
        ("-n and --all contradict each other", "`n` and all=True contradict each other"),
        ("raise --time-limit, or --memory 2G.", "raise `time_limit`, or memory='2G'."),
        ("(--poly 0x402b) --method i3-even works", "(poly=0x402b) method='i3-even' works"),
        ("--format 'a b' is unknown; add --index no", "format='a b' is unknown; add index=False"),
        ("see 'bchmin list codes'", "see bchmin.available('codes')"),
        ("my--file-m.csv: -n.hex has 1e-10", "my--file-m.csv: -n.hex has 1e-10"),
    ],
)
def test_flags_become_arguments(flags, python):
    assert in_python_terms(flags.encode()) == python


def test_no_message_of_the_library_keeps_a_flag():
    seen = 0
    for path in (Path(__file__).parents[2] / "engine").rglob("*.c"):
        source = re.sub(r'/\*.*?\*/|"\s*\n\s*"', "", path.read_text(), flags=re.S)
        for text in re.findall(r'"((?:[^"\\\n]|\\.)*)"', source):
            seen += bool(re.search(FLAG, text))
            assert not re.search(FLAG, in_python_terms(text.encode())), path
    assert seen > 80


def test_refusals_name_arguments():
    with pytest.raises(ValueError, match=r"^time_limit='-1' is not"):
        bchmin.construct(m=8, d=6, time_limit=-1)
    with pytest.raises(ValueError, match="no option 'thread'; did you mean 'threads'"):
        bchmin.construct(m=8, d=6, thread=1)
    with pytest.raises(ValueError, match="values='elements' needs no positions"):
        bchmin.enumerate_to("w.npy", m=40, d=6, n=1, values="positions")


def test_none_is_the_default_that_the_signature_shows():
    defaults = dict.fromkeys(list(inspect.signature(bchmin.verify).parameters)[1:])
    assert bchmin.verify([0, 1, 2, 3], **defaults | {"m": 4})


def test_large_results_have_short_reprs():
    results = [
        bchmin.verify(np.zeros((10**4, 6), np.uint16), m=8),
        bchmin.verify([[0, 1, 2, 3]] * 10**4, m=8),
        bchmin.vectors("all", code=(255, 231), n=200),
        bchmin.censuses(m=6),
        bchmin.census(m=7, d=22),
        bchmin.studies("i3-heuristic", range(6, 20), trials=100),
        bchmin.study("i3-heuristic", m=7, trials=100),
        bchmin.enumerate_compact(m=64, d=2**60, n=100),
        bchmin.info(m=16, t=100),
    ]
    assert max(len(repr(result)) for result in results) <= 120
