import filecmp
import os
import random
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from program import command, run

# The slow kernel makes each run last long enough to be killed in the middle.
RUNS = {
    "w.npy": "-m 31 -d 28 -n 2e5 --method i3-heuristic",
    "w.hex": "-m 16 -d 56 -n 3e5 --shard 1/2",
    "w.log": "-m 9 -d 27 -n 2e5",
    "w.raw": "-m 64 -d 120 -n 4e4",
    "w.compact": "-m 33 -i 5 -s 4 -n 8e4",
    "w.mtx": "-m 16 -d 27 -n 5e4",
    "w.csv.gz": "-m 16 -d 28 -n 2e5",
}


def size_of(path):
    try:
        return os.path.getsize(path)
    except FileNotFoundError:
        return 0


def cut_short(arguments, name, size, how):
    """Sends the signal once the unfinished file has that size. Returns the exit status."""
    process = subprocess.Popen(
        command(f"{arguments} -o {name} --kernel gf-complete"), stderr=subprocess.DEVNULL
    )
    while size_of(f"{name}.partial") < size and process.poll() is None:
        time.sleep(0.0002)
    process.send_signal(how)
    return process.wait(60)


@pytest.mark.parametrize("name", RUNS)
def test_resume_after_signals_gives_the_unbroken_file(name):
    request, moments = f"enumerate {RUNS[name]}", random.Random(name)
    run(f"{request} -o whole.{name}")
    total, interrupted = size_of(f"whole.{name}"), 0
    statuses = {signal.SIGKILL: -9, signal.SIGINT: 130, signal.SIGTERM: 143}
    for step, how in enumerate(moments.sample(list(statuses), 3)):
        size = int(total * (step + moments.uniform(0.2, 1)) / 5)
        status = cut_short(f"{request} --resume", name, size, how)
        if status == 0:
            break
        interrupted += 1
        assert status == statuses[how]
        assert not os.path.exists(name)
        assert "unfinished" in run(f"verify {name}.partial -m 16 -d 28", status=2).message
    assert interrupted
    run(f"{request} -o {name} --resume --threads 3")
    assert filecmp.cmp(name, f"whole.{name}", shallow=False)
    assert sorted(os.listdir()) == [name, f"whole.{name}"]


def with_room_for(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


REQUEST = "enumerate -m 16 -d 28 -n 1e5 -o w.npy"


@pytest.fixture
def whole():
    run(REQUEST)
    data = Path("w.npy").read_bytes()
    Path("w.npy").write_text("precious")
    return data


def test_a_failed_write_keeps_the_old_file_and_resumes(whole):
    # LLVM's OpenMP runtime cannot start with less than 1,024 bytes.
    for room in (1100, 5000, 1000003, 3000001):
        result = run(
            f"{REQUEST} {'--resume' * (room > 5000)}", status=4, preexec_fn=with_room_for(room)
        )
        assert "File too large" in result.message
        assert Path("w.npy").read_text() == "precious"
    assert "resuming" in run(f"{REQUEST} --resume").message
    assert Path("w.npy").read_bytes() == whole


@pytest.mark.parametrize(
    "change", ["--seed 1", "-n 2e5", "-d 24", "--poly 0x1002d", "--format raw", "--method descent"]
)
def test_resuming_with_other_options_changes_nothing(whole, change):
    run(REQUEST, status=4, preexec_fn=with_room_for(10**6))
    before = {name: Path(name).read_bytes() for name in os.listdir()}
    run(f"{REQUEST} --resume {change}", status=2)
    assert {name: Path(name).read_bytes() for name in os.listdir()} == before
    run(f"{REQUEST} --resume")
    assert "finished already" in run(f"{REQUEST} --resume").message
    run(f"{REQUEST} --resume {change}", status=2)
    assert Path("w.npy").read_bytes() == whole


def test_after_a_restart_only_the_synced_part_is_trusted(whole):
    run(REQUEST, status=4, preexec_fn=with_room_for(10**6))
    lines = Path("w.npy.resume").read_text().splitlines()
    lines[5] = "written 99999 5600072 another-boot"
    Path("w.npy.resume").write_text("\n".join(lines))
    run(f"{REQUEST} --resume")
    assert Path("w.npy").read_bytes() == whole


@pytest.mark.usefixtures("whole")
def test_a_damaged_unfinished_file_is_not_continued():
    run(REQUEST, status=4, preexec_fn=with_room_for(10**6))
    os.truncate("w.npy.partial", 5000)
    assert "does not hold" in run(f"{REQUEST} --resume", status=2).message


def test_a_limit_leaves_valid_words_that_can_be_continued():
    request = "enumerate -m 19 -d 28 -n 1e5 --method i3-heuristic"
    assert "--resume" in run(f"{request} -o w.npy --memory 1M", status=3).message
    run("verify w.npy")
    run(f"{request} -o w.npy --resume")
    assert Path("w.npy").read_bytes() == run(f"{request} --format npy").stdout


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("construct -m 8 -d 7 --method gk", 2),
        ("construct -m 23 -t 16", 3),
        ("enumerate -m 6 -d 28 -n 999", 3),
        ("convert up missing", 2),
        ("vectors -m 23 -t 16 --kind miscorrect", 3),
        ("study i2-odd -m 8", 2),
    ],
)
def test_a_failed_run_never_destroys_a_file(arguments, status):
    Path("old").write_text("precious")
    run(f"{arguments} -o old", status=status)
    assert Path("old").read_text() == "precious"


def test_files_that_are_in_the_way_are_left_alone():
    for name in ("w.hex.partial", "w.hex.resume"):
        Path(name).write_text("precious")
        assert "in the way" in run("construct -m 8 -d 6 -o w.hex", status=2).message
        assert Path(name).read_text() == "precious"
        os.remove(name)


@pytest.mark.parametrize(
    "arguments",
    ["construct -m 8 -d 6", "study i2-odd -m 5", "vectors --code pocsag --kind undetected"],
)
def test_a_failed_write_gives_the_systems_reason(arguments):
    assert "No space left on device" in run(f"{arguments} -o /dev/full", status=4).message
    assert "No such file" in run(f"{arguments} -o missing/file", status=4).message


@pytest.mark.parametrize(
    "arguments",
    ["enumerate -m 32 -d 28 -n 1e18", "vectors --code nand-512 --kind miscorrect -n 1e9"],
)
def test_a_closed_pipe_ends_the_run_quietly(arguments):
    process = subprocess.Popen(command(arguments), stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.readline()
    process.stdout.close()
    assert (process.wait(60), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("kind", ["hex", "log", "dec", "bits", "csv", "raw", "npy", "compact"])
@pytest.mark.parametrize("seed_of_the_old_words", [0, 1])
def test_an_earlier_streams_run_is_continued_only_if_its_words_are_ours(
    kind, seed_of_the_old_words
):
    request, name = "enumerate -m 10 -d 27 -n 3e4", f"w.{kind}"
    run(
        f"{request} -o {name} --seed {seed_of_the_old_words}",
        status=4,
        preexec_fn=with_room_for(10**6),
    )
    record = Path(f"{name}.resume")
    text = re.sub(r"stream=\d+(.*)seed=\d", r"stream=0\1seed=0", record.read_text())
    record.write_text(re.sub(r"synced .*\n(written \d+ \d+) \S+", r"synced 0 0\n\1 other", text))
    Path(name).write_text("precious")
    whole = run(f"{request} --format {kind} --seed {seed_of_the_old_words}").stdout
    run(f"{request} -o {name} --resume", status=3 * seed_of_the_old_words)
    if not seed_of_the_old_words:
        assert (Path(name).read_bytes(), os.listdir()) == (whole, [name])
        return
    closed = Path(f"{name}.short1").read_bytes().removesuffix(b"\n# bchmin m=10 poly=0x409 d=27\n")
    assert (Path(name).read_text(), len(os.listdir())) == ("precious", 2)
    assert 10**6 - 1024 < len(closed) <= 10**6
    assert closed[128:] == whole[128 : len(closed)]
    run(f"verify {name}.short1 -m 10 -d 27 --format {kind}")


@pytest.mark.parametrize(
    "output",
    ["w.mtx --order low", "w.csv.gz --values elements", "w.npy.gz", "w.npy --values bits"],
)
def test_an_earlier_streams_run_is_closed_in_its_own_layout(output):
    request, name = "enumerate -m 10 -d 27 -n 1e5", output.split()[0]
    run(f"{request} -o {output} --seed 1", status=4, preexec_fn=with_room_for(2 * 10**6))
    record = Path(f"{name}.resume")
    record.write_text(re.sub(r"stream=\d+(.*)seed=1", r"stream=2\1seed=0", record.read_text()))
    message = run(f"{request} -o {output} --resume", status=3).message
    closed = run(f"convert {name} --format hex").text
    assert f"Its {closed.count(chr(10)) - 1} words are now the valid file" in message
    assert len(closed) > 10**5
    assert run(f"{request} --seed 1").text.startswith(closed)
