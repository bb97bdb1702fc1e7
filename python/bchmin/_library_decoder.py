"""A decoder that is a C function. The program loads it, in a process of its own."""

import subprocess
import threading

from ._library import Reply
from ._location import compiled_file


class LibraryDecoder:
    def __init__(self, name: str) -> None:
        self._command = [compiled_file("bchmin"), "--serve-library", name]
        self._process: subprocess.Popen[bytes] | None = None

    def stop(self) -> int:
        """Gives the exit status, which is negative for a signal."""
        process, self._process = self._process, None
        if process is None:
            return 0
        process.kill()
        process.communicate()
        return process.returncode

    def ask(self, word: bytes, seconds: float | None) -> tuple[Reply, bytes]:
        process = self._process = self._process or subprocess.Popen(
            self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        assert process.stdin
        assert process.stdout
        hung = threading.Event()

        def give_up() -> None:
            hung.set()
            process.kill()

        timer = threading.Timer(seconds or threading.TIMEOUT_MAX, give_up)
        timer.start()
        try:
            process.stdin.write(word + b"\n")
            process.stdin.flush()
            line = process.stdout.readline()
        except BrokenPipeError:
            line = b""
        finally:
            timer.cancel()
            timer.join()
        if line.endswith(b"\n") and not hung.is_set():
            return Reply.ANSWERED, line
        status = self.stop()
        if hung.is_set():
            return Reply.HUNG, f"no answer within {seconds:g} s".encode()
        ending = f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"
        return Reply.CRASHED, f"it {ending}".encode()

    def require_function(self, seconds: float | None) -> None:
        if (answer := self.ask(b"", seconds)[1].decode(errors="replace").strip()) != "fail":
            raise ValueError(f"cannot load {self._command[-1]}: {answer.removeprefix('crash: ')}")
