"""Testing a decoder that is a Python function, or a C function in a shared library."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import byref, c_char_p, c_void_p
from functools import partial
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Incomplete, Reply, Statistic, Status, as_bytes, call, handle, lib, report_of
from ._library_decoder import LibraryDecoder
from ._messages import in_python_terms
from ._parameters import TesterOptions, named
from ._progress import Progress, reporter
from .types import DecoderReport, Finding, Score

Decoder = Callable[[NDArray[np.uint8]], ArrayLike | None]

# As in the program: the first call may have to compile, so it gets this many timeouts.
_FIRST_TIMEOUTS = 12


class _Timeout(BaseException):
    """No Exception, so that a decoder's own `except Exception` does not swallow it."""


def _interrupt(*_: object) -> None:
    raise _Timeout


@contextmanager
def _time_limit(seconds: float | None) -> Iterator[None]:
    """Signals reach only the main thread. An alarm of the caller's is put off, and not lost."""
    usable = threading.current_thread() is threading.main_thread()
    if seconds is None or not usable or signal.getsignal(signal.SIGALRM) is None:
        yield
        return
    start, handler = time.monotonic(), signal.signal(signal.SIGALRM, _interrupt)
    left, interval = signal.getitimer(signal.ITIMER_REAL)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    finally:
        signal.signal(signal.SIGALRM, handler)
        if left:
            signal.setitimer(
                signal.ITIMER_REAL, max(left - (time.monotonic() - start), 1e-6), interval
            )


def _as_bits(line: bytes) -> NDArray[np.uint8]:
    return np.frombuffer(line, np.uint8) & np.uint8(1)


def _as_reply(answer: object) -> tuple[Reply, bytes]:
    if answer is None:
        return Reply.ANSWERED, b"fail"
    if isinstance(answer, str):
        return Reply.ANSWERED, answer.encode(errors="replace")
    if isinstance(answer, bytes) and max(answer, default=0) > 1:
        return Reply.ANSWERED, answer
    try:
        bits = np.asarray(list(answer) if isinstance(answer, bytes) else answer)
        if bits.ndim == 1 and bits.dtype.kind in "biuf" and ((bits == 0) | (bits == 1)).all():
            return Reply.ANSWERED, (bits.astype(np.uint8) + ord("0")).tobytes()
    except (TypeError, ValueError):
        pass
    return Reply.MALFORMED, f"a {type(answer).__name__} that is no row of 0s and 1s".encode()


def _ask(decode: Decoder, word: bytes, seconds: float | None) -> tuple[Reply, bytes]:
    try:
        with _time_limit(seconds):
            answer = decode(_as_bits(word))
    except _Timeout:
        return Reply.HUNG, f"no answer within {seconds:g} s".encode()
    except (Exception, SystemExit) as error:
        return Reply.ANSWERED, f"crash: {error!r}".encode(errors="replace")
    return _as_reply(answer)


@contextmanager
def _asking(
    decode: Decoder | None, library: str | None, seconds: float | None
) -> Iterator[Callable[[bytes, float | None], tuple[Reply, bytes]]]:
    if callable(decode) and library is None:
        yield partial(_ask, decode)
        return
    if decode is not None or library is None:
        raise TypeError(
            "decode must be a function from a received word to a corrected one, "
            "unless `library` takes its place"
        )
    decoder = LibraryDecoder(library)
    try:
        decoder.require_function(seconds)
        yield decoder.ask
    finally:
        decoder.stop()


def _mask_text(xor: int | str | ArrayLike) -> bytes:
    if isinstance(xor, str):
        return as_bytes("xor", xor)
    if isinstance(xor, int | np.integer):
        return hex(xor).encode()
    reply, text = _as_reply(xor)
    if reply != Reply.ANSWERED:
        raise ValueError("xor is a name such as 'check-bits', an integer, or a row of 0s and 1s")
    return text


def _report_of(tester: c_void_p) -> DecoderReport:
    scores: dict[str, Score] = {}
    findings: list[Finding] = []
    while row := lib.bchmin_tester_score(tester, len(scores)):
        s = row.contents
        remark = lib.bchmin_tester_score_remark(tester, len(scores)).decode()
        scores[s.kind.decode()] = Score(
            s.tried, s.wrong, s.first_wrong or None, bool(s.given_up), remark
        )
    while row := lib.bchmin_tester_finding(tester, len(findings)):
        f = row.contents
        texts = ("symptom", "cause", "locator", "expected", "answer")
        findings.append(
            Finding(
                words=f.words,
                kinds=tuple(kind for k, kind in enumerate(scores) if f.kinds >> k & 1),
                word=_as_bits(f.word),
                errors=f.errors[: f.error_count],
                **{name: getattr(f, name).decode() for name in texts},
            )
        )
    convention = in_python_terms(lib.bchmin_tester_remark(tester)) or None
    return DecoderReport(
        scores,
        findings,
        convention,
        report_of("tester_report", tester, "table"),
        report_of("tester_report", tester, "junit"),
    )


@named
def test_decoder(
    decode: Decoder | None = None,
    kind: str = "all",
    timeout: float | None = 5,
    *,
    library: str | None = None,
    xor: int | str | ArrayLike | None = None,
    progress: Progress = False,
    **options: Unpack[TesterOptions],
) -> DecoderReport:
    """Runs a decoder on `n` vectors of each kind, by default 200, and says what is wrong with it.

    The function runs in this process. So a hang is caught only in the main thread and in Python
    code, and a crash in compiled code ends the interpreter. A `library` has neither limit.

    Parameters
    ----------
    decode
        Gets a received word as an array of 0s and 1s, highest degree first and the extension bit
        last. It returns the corrected word, or None where it fails. An exception is a finding.
    kind
        As for `vectors`.
    timeout
        A call that takes more seconds is a finding. The first may take twelve times as long.
    library
        In place of `decode`: "FILE:SYMBOL" of a C function `int f(unsigned char *bits, size_t n)`.
        It corrects the bits in place, or returns a negative number. It runs in its own process.
    xor
        The decoder's words are codewords plus this: 'check-bits', 'data' or 'all' for parts that
        are stored inverted, a row of 0s and 1s, or those bits as one integer.

    >>> report = test_decoder(lambda word: word, code="nand-512")
    >>> bool(report), report.scores["undetected"].wrong
    (False, 0)
    """
    if timeout is not None and not 0 < timeout < math.inf:
        raise ValueError("timeout must be a positive number of seconds, or None")
    word, seconds = c_char_p(), timeout and _FIRST_TIMEOUTS * timeout
    with (
        _asking(decode, library, seconds) as ask,
        handle("tester", {**options, "kind": kind}) as tester,
        reporter(progress, "words") as report,
    ):
        if xor is not None:
            call("tester_set_xor", tester, _mask_text(xor))
        try:
            while not lib.bchmin_tester_get(tester, Statistic.FINISHED):
                call("tester_next", tester, byref(word))
                if word.value is not None:
                    reply, text = ask(word.value, seconds)
                    call("tester_answer", tester, reply, text, len(text), allow=Status.BAD_WORD)
                    seconds = timeout
                report(
                    lib.bchmin_tester_get(tester, Statistic.TRIALS),
                    lib.bchmin_tester_get(tester, Statistic.PLANNED),
                )
            if not lib.bchmin_tester_get(tester, Statistic.TRIALS):
                raise Incomplete("no vector of this kind was found, so nothing was tested")
        except Incomplete as error:
            call("tester_stop", tester)
            error.partial = _report_of(tester)
            raise
        return _report_of(tester)


# pytest would take it for a test in any module that imports it by name.
test_decoder.__test__ = False  # type: ignore[attr-defined]
