"""The decoder and the parity-check matrix of galois."""

import json
import runpy
from pathlib import Path

import galois
import numpy as np
import pytest
from program import run

LENGTH = 200


@pytest.fixture(scope="module", params=[4, 7])
def code(request):
    return galois.BCH(255, d=2 * request.param + 1)


def as_bits(positions):
    return galois.GF2([int(j in positions) for j in reversed(range(LENGTH))])


@pytest.mark.parametrize("touch", ["", "--touch last"])
@pytest.mark.parametrize(
    "kind",
    [
        "undetected",
        "miscorrect",
        "zero-syndromes",
        "outside",
        "correctable",
        "no-split",
        "phantom",
        "too-long",
    ],
)
def test_it_does_what_each_vector_predicts(code, kind, touch):
    lines = run(f"vectors -m 8 -t {code.t} --length {LENGTH} --kind {kind} -n 10 {touch}").text
    for seed, vector in enumerate(map(json.loads, lines.splitlines())):
        sent = code.encode(galois.GF2.Random(code.k - 255 + LENGTH, seed=seed))
        received = sent + as_bits(vector["errors"])
        decoded, found = code.decode(received, output="codeword", errors=True)
        assert found == (-1 if vector["expect"] == "fail" else len(vector["flips"]))
        assert np.array_equal(decoded, received + as_bits(vector["flips"]))
        assert np.array_equal(decoded, sent) == (
            vector["expect"] == "correct" or not vector["errors"]
        )
    assert seed == 9


def test_its_generators_name_the_same_codes(code):
    facts = json.loads(run(f"info --genpoly '{code.generator_poly}' --format json").text)
    assert (facts["k"], facts["t"], int(facts["genpoly"], 16)) == (
        code.k,
        code.t,
        int(code.generator_poly),
    )


def test_the_example_runs(capsys):
    runpy.run_path(Path(__file__).parents[2] / "examples/parity_check.py")
    assert "1000 words of weight 27 are in BCH(255, 155)" in capsys.readouterr().out
