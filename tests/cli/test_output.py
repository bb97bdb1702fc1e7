"""How files reach the disk. strace shows the system calls, and makes chosen ones fail."""

import io
import os
import re
import resource
import stat
import subprocess
from pathlib import Path

import numpy as np
import pytest
from program import command, run

REQUEST = "enumerate -m 16 -d 28 -n 1e5 -o w.npy"


def traced(options, arguments):
    """The exit status, the message, and the calls with the names of their files."""
    tracer = ["strace", "-f", "-y", "-o", "calls", *options.split()]
    result = subprocess.run(
        [*tracer, *command(f"{arguments} --threads 1")], capture_output=True, text=True, timeout=120
    )
    return result.returncode, result.stderr, Path("calls").read_text().splitlines()


@pytest.mark.parametrize(
    "arguments",
    ["enumerate -m 8 -d 6 -n 9", "study i2-odd -m 5", "vectors -m 5 -t 2 --kind undetected"],
)
def test_traced_the_whole_file_is_synced_before_its_name_and_then_the_folder(arguments):
    calls = "write,pwrite64,fsync,fdatasync,rename,renameat,renameat2"
    status, _, lines = traced(f"-e trace={calls}", f"{arguments} -o w")
    steps = []
    for line in lines:
        if call := re.search(r"(write|sync|rename)\w*\((?:.*/w\.partial>|.*\"w\.partial\")", line):
            steps.append(call[1])
        elif re.search(rf"fsync\(\d+<{re.escape(os.getcwd())}>", line):
            steps.append("folder")
    assert (status, steps[-4:]) == (0, ["write", "sync", "rename", "folder"])


@pytest.mark.parametrize("which", [1, 2])
def test_traced_a_failed_sync_keeps_the_old_file(which):
    Path("w.npy").write_text("precious")
    status, message, _ = traced(f"-e inject=fdatasync:error=EIO:when={which}", REQUEST)
    assert (status, "Input/output error" in message) == (4, True)
    assert Path("w.npy").read_text() == "precious"


def with_failing_record(first, arguments):
    record = Path("w.npy.resume").absolute()
    return traced(f"-P {record} -e inject=pwrite64:error=ENOSPC:when={first}+", arguments)[:2]


def test_traced_a_record_that_cannot_be_begun_stops_the_run_and_keeps_the_old_file():
    whole = run(REQUEST.replace("-o w.npy", "--format npy")).stdout
    Path("w.npy").write_text("precious")
    status, message = with_failing_record(1, REQUEST)
    assert (status, "w.npy.resume: No space left" in message) == (4, True)
    assert Path("w.npy").read_text() == "precious"
    run(f"{REQUEST} --resume")
    assert Path("w.npy").read_bytes() == whole


def test_traced_a_record_that_cannot_be_written_again_loses_nothing():
    assert with_failing_record(2, REQUEST)[0] == 0
    assert "100000 valid" in run("verify w.npy").message
    os.remove("w.npy")
    request = "enumerate -m 19 -d 28 -n 1e5 --method i3-heuristic -o w.npy"
    status, message = with_failing_record(3, f"{request} --memory 1M")
    assert (status, "cannot be brought up to date" in message) == (4, True)
    assert "--resume goes on" not in message
    run("verify w.npy")


def test_a_link_is_followed_even_if_it_dangles():
    os.mkdir("sub")
    os.symlink("second", "sub/first")
    os.symlink("../w.hex", "sub/second")
    for weight in (6, 8):
        run(f"construct -m 8 -d {weight} -o sub/first")
        assert all(Path("sub", name).is_symlink() for name in os.listdir("sub"))
        assert f"weight {weight}" in run("verify w.hex").message
    os.symlink("loop", "loop")
    assert "symbolic links" in run("construct -m 8 -d 6 -o loop", status=4).message
    assert Path("loop").is_symlink()


@pytest.mark.parametrize("mode", [0o600, 0o640])
def test_what_stands_in_for_a_private_file_is_private(mode):
    def limited():
        os.umask(0)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10**6, 10**6))

    Path("w.npy").touch()
    os.chmod("w.npy", mode)
    run(REQUEST, status=4, preexec_fn=limited)
    assert {stat.S_IMODE(os.stat(name).st_mode) for name in os.listdir()} == {mode}
    assert len(os.listdir()) == 3
    run("enumerate -m 8 -d 28 -n 99 --method i3-even -o w.npy", status=3)
    assert stat.S_IMODE(os.stat("w.npy.short1").st_mode) == mode


def test_temporary_files_go_where_tmpdir_says():
    stream = "enumerate -m 16 -d 28 -n 50 --method i3-even --format npy"
    fortran = io.BytesIO()
    np.save(fortran, np.asfortranarray(np.load(io.BytesIO(run(stream).stdout))))
    scratch = {"env": os.environ | {"TMPDIR": "scratch"}}
    for arguments, stdin in ((stream, b""), ("verify", fortran.getvalue())):
        assert "in scratch: No such" in run(arguments, stdin, status=4, **scratch).message
        os.mkdir("scratch")
        run(arguments, stdin, **scratch)
        os.rmdir("scratch")


@pytest.mark.parametrize("call", ["fdatasync", "rename,renameat,renameat2", "fchmod", "unlink"])
@pytest.mark.parametrize(
    "arguments",
    [
        "census -m 7 -d 22 -o out.json --resume",
        "census -m 7 -d 22 -o out.json",
        "enumerate -m 8 -d 6 -n 9 -o out.raw --resume",
        "enumerate -m 16 -d 28 -n 999 -o out.npy --resume",
        "enumerate -m 16 -d 28 -n 999 -o out.csv.gz",
        "convert in.hex -o out.raw",
        "vectors -m 5 -t 2 --kind undetected -o out.json",
        "study i2-odd -m 5 --trials 9 --plot out.svg",
    ],
)
def test_traced_the_same_command_finishes_after_a_kill_at_any_step(arguments, call):
    run("enumerate -m 8 -d 6 -n 9 -o in.hex")
    run(arguments)
    (path,) = Path().glob("out*")
    whole = path.read_bytes()
    for when in range(1, 9):
        path.unlink()
        status = traced(f"-e inject={call}:signal=KILL:when={when}", arguments)[0]
        assert "would have kept" not in run(arguments).message or arguments.endswith(".gz")
        assert (list(Path().glob("out*")), path.read_bytes()) == ([path], whole)
        assert not path.stat().st_mode & stat.S_ISVTX or (status and call == "fchmod")
        if status == 0:
            break
    assert (status, when > 1 or call == "unlink") == (0, True)


def test_a_checkpoint_vouches_for_a_stand_in_that_has_no_mark():
    request = "census -m 8 -d 26 -o c.json"
    run(f"{request} --time-limit 0.001", status=3)
    os.rename("c.json", "c.json.partial")
    Path("c.json.checkpoint.partial").write_text('{"format"')
    run(f"{request} --resume")
    assert os.listdir() == ["c.json"]
