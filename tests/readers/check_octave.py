"""Octave loads our files and multiplies them by galois's parity-check matrix; we read its own."""

import subprocess

import galois
import numpy as np
import pytest
from program import run

REQUEST = "enumerate -m 8 -t 4 -n 40"
MTX = "A = load('{}'); W = full(sparse(A(2:end, 1), A(2:end, 2), A(2:end, 3), A(1, 1), A(1, 2)));"
POSITIONS = "W = zeros(40, 255); for k = 1:40, W(k, 255 - P(k, :)) = 1; end;"
LOADERS = {
    "w.mtx": MTX.format("w.mtx"),
    "w.csv --values bits": "W = csvread('w.csv', 1, 0);",
    "w.csv": "P = csvread('w.csv', 1, 0);" + POSITIONS,
    "w.log": "P = load('w.log');" + POSITIONS,
    "w.raw --values bits": "W = fread(fopen('w.raw'), [255, Inf], 'uint8')';",
    "w.raw --values positions": "P = fread(fopen('w.raw'), [9, Inf], 'uint16')';" + POSITIONS,
}


def octave(script):
    return subprocess.check_output(["octave-cli", "--norc", "--eval", script], text=True)


@pytest.mark.parametrize("output", LOADERS)
def test_it_loads_codewords(output):
    run(f"{REQUEST} -o {output}")
    np.savetxt("H.txt", np.array(galois.BCH(255, d=9).H), "%d")
    figures = "printf('%d ', size(W), unique(sum(W, 2)), nnz(mod(W * load('H.txt')', 2)))"
    assert octave(LOADERS[output] + figures).split() == ["40", "255", "9", "0"]


@pytest.mark.parametrize(
    "save",
    [
        "save('-ascii', 'W.txt', 'W')",
        "save('-ascii', '-double', '-tabs', 'W.txt', 'W')",
        "save('W.txt', 'W')",
        "save('-zip', 'W.txt', 'W')",
        "W = logical(W); save('W.txt', 'W')",
        "csvwrite('W.txt', W)",
        "dlmwrite('W.txt', W, ' ')",
        "fputs(fopen('W.txt', 'w'), mat2str(W))",
    ],
)
def test_we_read_what_it_saves(save):
    run(f"{REQUEST} -o w.mtx")
    octave(LOADERS["w.mtx"] + save + "; fclose all;")
    assert run("convert W.txt").text == run(REQUEST).text
