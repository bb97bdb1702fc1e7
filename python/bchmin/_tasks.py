"""Runs a task of the library: a whole command, on files."""

import ctypes
import logging
import os
import threading
from collections.abc import Callable, Iterable, Mapping
from ctypes import CFUNCTYPE, c_char_p, c_int, c_uint64, c_void_p

from ._library import (
    Incomplete,
    Owned,
    Statistic,
    Status,
    as_bytes,
    attempt,
    exception_for,
    lib,
    settings_of,
    warn,
    warn_of_other_readings,
)
from ._messages import in_python_terms
from ._progress import Progress, Report, reporter
from .types import Written

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

log = logging.getLogger("bchmin")

_MessageHook = CFUNCTYPE(None, c_void_p, c_int, c_char_p)
_ProgressHook = CFUNCTYPE(c_int, c_void_p, c_char_p, c_uint64, c_uint64)
_NOTE, _WARNING, _FAULT = range(3)
_SECONDS_BETWEEN_REPORTS = 0.1


def file_name(path: Path | None) -> bytes | None:
    """To the library "-" is stdin or stdout, but here it is a file like any other."""
    name = None if path is None else as_bytes("a path", os.fspath(path))
    return b"./-" if name == b"-" else name


def existing(path: Path) -> bytes | None:
    os.stat(path)  # for Python's own FileNotFoundError
    return file_name(path)


def all_existing(paths: Path | Iterable[Path]) -> "ctypes.Array[c_char_p]":
    listed = [paths] if isinstance(paths, str | bytes | os.PathLike) else list(paths)
    if not listed:
        raise ValueError("no file is named")
    return (c_char_p * len(listed))(*map(existing, listed))


class Task:
    def __init__(self) -> None:
        self.handle = Owned("task", lib.bchmin_task_new())
        self.notes: list[str] = []
        self.faults: list[str] = []
        self._unsaid: list[tuple[int, bytes]] = []
        self._latest: list[tuple[int, int]] = []
        unsaid, latest = self._unsaid, self._latest

        def on_progress(_user: int, unit: bytes | None, done: int, total: int) -> int:
            if unit:
                latest[:] = [(done, total)]
            return 0

        self._hooks: list[object] = []
        self.add_hook(
            "message", _MessageHook(lambda _user, kind, text: unsaid.append((kind, text)))
        )
        self.add_hook("progress", _ProgressHook(on_progress))

    def add_hook(self, name: str, hook: object) -> None:
        self._hooks.append(hook)
        getattr(lib, f"bchmin_task_on_{name}")(self.handle, hook, None)

    def get(self, statistic: Statistic) -> int:
        return int(lib.bchmin_task_get(self.handle, statistic))

    def written(self) -> Written:
        return Written(
            os.fsdecode(lib.bchmin_task_file(self.handle)),
            self.get(Statistic.WORDS),
            tuple(self.notes),
        )

    def pass_on_messages(self) -> None:
        while self._unsaid:
            kind, message = self._unsaid.pop(0)
            text = in_python_terms(message)
            if kind == _WARNING:
                warn(text.removeprefix("warning: "))
            else:
                (self.notes if kind == _NOTE else self.faults).append(text)
                log.info("%s", text)

    def report_progress(self, report: Report) -> None:
        for done, total in self._latest[:]:
            report(done, total)

    def finish(self, status: int, message: str) -> None:
        """Raises what a call reported, with what the library found that may explain it."""
        self.pass_on_messages()
        if status:
            raise exception_for(status, "; ".join([message, *self.faults]))

    def attempt(
        self,
        name: str,
        options: Mapping[str, object],
        *arguments: object,
        progress: Progress,
        unit: str,
    ) -> tuple[int, str]:
        """The library works on a thread of its own, since Python sees Ctrl-C only between calls."""
        settings, ended = settings_of(options), threading.Event()
        _warn_of_code(settings)
        result: list[tuple[int, str]] = []

        def work() -> None:
            try:
                result.append(attempt(f"task_{name}", self.handle, settings, *arguments))
            finally:
                ended.set()

        with reporter(progress, unit) as report:
            worker = threading.Thread(target=work, name="bchmin", daemon=True)
            try:
                worker.start()
                over = False
                while not over:
                    over = ended.wait(_SECONDS_BETWEEN_REPORTS)
                    self.pass_on_messages()
                    self.report_progress(report)
            except BaseException as stop:
                lib.bchmin_task_cancel(self.handle)
                if worker.ident is not None:
                    ended.wait()
                for _, message in result:
                    stop.add_note(message)
                raise
        worker.join()
        return result[0]

    def run(
        self,
        name: str,
        options: Mapping[str, object],
        *arguments: object,
        progress: Progress,
        unit: str = "words",
        result: Callable[[], object] | None = None,
    ) -> None:
        """`result` gives the `partial` of an Incomplete or of a KeyboardInterrupt."""
        try:
            self.finish(*self.attempt(name, options, *arguments, progress=progress, unit=unit))
        except (Incomplete, KeyboardInterrupt) as stop:
            stop.partial = (result or self.written)()  # type: ignore[union-attr]
            raise


def _warn_of_code(settings: Owned) -> None:
    code = c_void_p()
    if attempt("code_new", settings, ctypes.byref(code))[0] == Status.OK:
        owner = Owned("code", code.value)
        warn_of_other_readings(owner)
