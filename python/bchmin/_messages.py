"""The library's messages name the flags of the command line. This names Python's arguments."""

import difflib
import re

from ._parameters import DESCRIPTIONS, SWITCHES

# The words that follow a flag as its value. Any other word goes on with the sentence.
_CHOICES = (
    "auto|hex|dec|log|bits|integer|csv|mtx|raw|npy|compact|json|masks|memh|table|elements|positions"
    "|high|low|one|all|first|last|parity|yes|no"
)
_NAMES = r"[a-z][a-z0-9]*(?:-[a-z0-9]+)*"
_FLAG = re.compile(
    rf"(?<![^\s(])(?:--(?P<long>{_NAMES})|-(?P<short>[mdtisno]))(?![\w/-]|\.\w)"
    r"(?P<rest> (?:'(?P<quoted>[^']*)'|(?P<number>(?:\d|[A-Z]+\b)(?:[\w^/]|[.,]\w)*)"
    rf"|(?P<word>{_NAMES})))?"
)
_SENTENCES = {
    "'bchmin census --estimate'": "census(estimate=True)",
    "'bchmin census'": "bchmin.census",
    "'bchmin vectors'": "bchmin.vectors",
    "run the command that began it again": "repeat the call that began it",
    "the same command": "the same call",
    "repeat that command": "repeat that call",
    "what --format json writes": "what an output named .json gets",
    "-o FILE": "output=FILE",
}


def _is_value(name: str, word: str) -> bool:
    if name in ("method", "kind", "kernel"):
        return word not in ("and", "or", "is", "to", "with", "that", "for", "names", "needs")
    return re.fullmatch(_CHOICES, word) is not None


def _as_argument(match: re.Match[str]) -> str:
    name, rest = (match["long"] or match["short"]).replace("-", "_"), match["rest"] or ""
    if name in SWITCHES:
        return f"{name}=True{rest}"
    if name in ("header", "index") and match["word"] in ("yes", "no"):
        return f"{name}={match['word'] == 'yes'}"
    if number := match["number"]:
        plain = re.fullmatch(r"0x[0-9a-f]+|[\d.]+(e-?\d+)?|[A-Z]+", number)
        pair = re.fullmatch(r"(\w+)[,/](\w+)", number)
        return f"{name}={number if plain else f'({pair[1]}, {pair[2]})' if pair else repr(number)}"
    if match["quoted"] is not None or (match["word"] and _is_value(name, match["word"])):
        return f"{name}={match['word'] or match['quoted']!r}"
    return f"`{name}`{rest}"


def _as_call(match: re.Match[str]) -> str:
    return f"census({', '.join(flag.strip() for flag in match.groups() if flag)})"


def in_python_terms(message: bytes) -> str:
    text = message.decode(errors="replace")
    for flags, python in _SENTENCES.items():
        text = text.replace(flags, python)
    text = re.sub(r"'bchmin census (-m \S+) (-d \S+)( --even)?'", _as_call, text)
    text = re.sub(r"'bchmin list (\w+)'", r"bchmin.available('\1')", text)
    return _FLAG.sub(_as_argument, text)


def suggestion_for(name: str) -> str:
    close = difflib.get_close_matches(name, DESCRIPTIONS, 1)
    advice = f"did you mean '{close[0]}'?" if close else "help() on the function lists them"
    return f"there is no option '{name}'; {advice}"
