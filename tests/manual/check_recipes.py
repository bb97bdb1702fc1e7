"""Runs the blocks of code in the manual, page by page, each page in a folder of its own.

A `console` block must also print what it shows, where ... stands for any text. A new block needs no
change here, unless it takes too long or is in a new language.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import galois
import numpy as np
import pandas as pd
import pytest
import scipy.io
from planted import REFERENCE
from program import PROGRAM, rows, run

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path.read_text() for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}
FENCE = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)

# Lines that install or build, and the script that does the same in a folder of its own.
RUN_ELSEWHERE = {
    r"sudo apt-get install (.*\\\n)?": "common.sh",
    r"(sudo )?cmake .*build/local|python3 -m venv|pip install|scripts/build-wheel": "check-install",
    r"cmake .*build/mpi|mpirun": "check-mpi",
    r"scripts/bench|build/bench": "bench",
}
# Sizes that would take minutes, or fill the disk.
SMALLER = {
    "-n 1e13": "-n 1e7",
    "--trials [123]e[678]": "--trials 1e4",
    r":2[78]:2 --exh": ":13:2 --exh",
}
SLURM = {"SLURM_ARRAY_TASK_ID": "17", "SLURM_CPUS_PER_TASK": "1"}

# What the page leaves to the reader.
DECODER = f"""
import subprocess
command = "{REFERENCE} 0x201b 4 4148 plain"
reference = subprocess.Popen(command.split(), stdin=-1, stdout=-1, text=True, bufsize=1)
def decode(bits):
    print("".join(map(str, bits)), file=reference.stdin)
    return reference.stdout.readline()
"""
BENCH = 'module bench;\n{}initial #1 $display("%0d %0d", memory[2], memory[29]);\nendmodule\n'


def shell(script):
    for pattern, elsewhere in RUN_ELSEWHERE.items():
        assert (ROOT / "scripts" / elsewhere).exists()
        script = re.sub(f"^({pattern}).*", ":", script, flags=re.M)
    for pattern, smaller in SMALLER.items():
        script = re.sub(pattern, smaller, script)
    path = os.pathsep.join(
        [os.path.dirname(PROGRAM), os.path.dirname(sys.executable), os.environ["PATH"]]
    )
    return subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script.replace("scripts/run", f"{ROOT}/scripts/run")],
        env=os.environ | SLURM | {"PATH": path},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def run_sh(block):
    result = shell(block)
    assert result.returncode == 0, f"{block}\n{result.stdout[-2000:]}"


def run_console(block):
    for line, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n|\n)*)", block, re.M):
        result = shell(line)
        printed = re.sub(r"^==> .*\n", "", result.stdout, flags=re.M)
        untimed = re.sub(r"in [\d.]+ s, [\d.e+]+ words/s", "...", shown)
        assert re.fullmatch(".*".join(map(re.escape, untimed.split("..."))), printed, re.S), printed
        assert result.returncode == bool(re.search(r"answers are wrong|\d bad", shown)), line


def run_python(block):
    subprocess.run(
        [sys.executable, "-c", DECODER * ("(decode" in block) + block],
        check=True,
        env=os.environ | {"PATH": os.path.dirname(PROGRAM)},
    )


def run_verilog(block):
    Path("bench.v").write_text(BENCH.format(block))
    assert shell("iverilog -o bench bench.v && vvp bench").stdout == "3 3\n"


@pytest.mark.parametrize("page", sorted(name for name, text in PAGES.items() if FENCE.search(text)))
def test_the_blocks_of_a_page(page):
    os.mkdir("docs")
    os.symlink(ROOT / "examples", "examples")
    for language, block in FENCE.findall(PAGES[page]):
        {"sh": run_sh, "console": run_console, "python": run_python, "verilog": run_verilog}[
            language
        ](block)


def test_the_word_that_took_five_minutes():
    word = re.search(r"^55 79 .*", PAGES["vectors.md"], re.M)[0]
    assert "of weight 33" in run("verify --code omap-t16 --format log", word).message


def octave(script):
    return subprocess.check_output(["octave-cli", "--norc", "--eval", script], text=True)


LOADERS = re.findall(r"^\| `(w\.\w+)` \| (\w+) \| `(.*)` \| (.*) \|$", PAGES["files.md"], re.M)


@pytest.mark.parametrize(("name", "language", "recipe", "scope"), LOADERS)
def test_a_recipe_loads_the_widest_words_that_it_is_for(name, language, recipe, scope):
    m = 8 if name == "w.mtx" else 53 if "53" in scope else 64
    request = f"enumerate -m {m} -d 6 -n 9"
    run(f"{request} -o {name}")
    if language == "Python":
        names = {"np": np, "pd": pd, "scipy": scipy}
        exec(recipe, names)
        loaded = names["W"].tolist()
    else:
        loaded = rows(octave(f"d = 6; {recipe}; for w = W', printf('%u ', w); disp(''); end"), 10)
    if name == "w.mtx":
        assert loaded == [
            list(map(int, line)) for line in run(f"{request} --format bits").text.split("\n")[1:-1]
        ]
    else:
        assert [sorted(word) for word in loaded] == rows(run(request).text)


def test_no_recipe_for_loading_is_passed_over():
    assert len(LOADERS) == PAGES["files.md"].count("\n| `w.") > 0


def test_the_recipe_for_saving_keeps_every_digit():
    recipe = re.search(r"`(dlmwrite.*?)`", PAGES["files.md"])[1]
    words = run("enumerate -m 53 -d 6 -n 9 --format dec").text
    Path("in.dec").write_text(words)
    octave(f"W = load('in.dec'); {recipe}")
    assert run("convert w.csv -m 53 --input-values elements --format dec").text == words
    Path("w.mat").write_text("MATLAB 5.0 MAT-file")
    assert recipe in run("verify w.mat", status=2).message


def test_the_recipe_for_galois_tells_words_from_others():
    recipe = re.search(r"`(not \(galois.*?)`", PAGES["files.md"])[1]
    run("enumerate --code 255,231 -n 9 --values bits -o w.npy")
    names = {"galois": galois, "code": galois.BCH(255, 231), "W": np.load("w.npy")}
    assert eval(recipe, names)
    names["W"][3, 7] ^= 1
    assert not eval(recipe, names)


def test_where_the_default_polynomial_is_not_that_of_galois():
    def differs(m):
        return (
            hex(int(galois.matlab_primitive_poly(2, m)))
            not in run(f"info -m {m} -t 1").text.split()
        )

    assert [m for m in range(3, 33) if differs(m)] == [18, 32]
