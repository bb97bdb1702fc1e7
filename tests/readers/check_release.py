"""Release 0.1.0 reads the text files of today."""

import subprocess

import against
import pytest
import timing
from program import rows, run


@pytest.mark.parametrize("name", ["w.compact", "w.dec"])
@pytest.mark.parametrize("code", ["--poly 0x187 -d 27", "-m 16 -d 28", "-m 64 -d 120"])
def test_it_gets_the_same_words(name, code):
    _, release = timing.build_commit(against.RELEASE)
    run(f"enumerate {code} -n 50 -o {name}")
    checked = subprocess.run(
        [release, "verify", name, *code.split()], capture_output=True, text=True
    )
    assert (checked.returncode, "50 valid" in checked.stderr) == (0, True)
    if "0x187" not in code:
        doubled = subprocess.check_output(
            [release, "convert", "up", name, *code.split()], text=True
        )
        assert rows(doubled) == rows(run(f"convert up {name}").text)
