"""The keyword arguments that several functions share, each typed and described once.

A function takes a group of them as `**options: Unpack[Group]`, which type checkers and editors read
as named parameters. `@named` spells them out for help() and inspect as well.
"""

import inspect
import textwrap
from collections.abc import Callable, Sequence
from typing import Literal, TypedDict, TypeVar, get_args, get_origin

Function = TypeVar("Function", bound=Callable[..., object])


class FieldOptions(TypedDict, total=False):
    m: int
    poly: int | str
    kernel: str


class CodeOptions(FieldOptions, total=False):
    d: int
    t: int
    i: int
    s: int
    length: int
    data_bytes: int
    code: tuple[int, int] | str
    genpoly: int | str
    even: bool


class WordOptions(CodeOptions, total=False):
    weight: int


class Resources(TypedDict, total=False):
    threads: int
    memory: int | str


class Running(Resources, total=False):
    seed: int
    time_limit: float


class Choosing(Running, total=False):
    method: str
    translates: Literal["one", "all"]
    lightest: bool


class Layout(TypedDict, total=False):
    values: Literal["elements", "positions", "bits"]
    order: Literal["high", "low"]


class FileLayout(Layout, total=False):
    format: str


class ConstructOptions(Layout, Choosing, WordOptions, total=False):
    pass


class SearchOptions(ConstructOptions, total=False):
    n: int | float | str
    all: bool
    orbits: bool
    miss: float
    shard: tuple[int, int] | str


class SearchFileOptions(FileLayout, SearchOptions, total=False):
    resume: bool


class SaveOptions(FileLayout, Resources, WordOptions, total=False):
    pass


class Checking(TypedDict, total=False):
    lightest: bool
    any_weight: bool
    no_repeats: bool


class VerifyOptions(Checking, Layout, Resources, WordOptions, total=False):
    pass


class ReadOptions(SaveOptions, total=False):
    one_based: bool
    reversed: bool
    header: bool
    index: bool


class VerifyFileOptions(Checking, ReadOptions, total=False):
    pass


class Conversion(TypedDict, total=False):
    steps: int
    subspace: Sequence[int]


class ConvertOptions(Conversion, CodeOptions, total=False):
    pass


class ConvertFileOptions(Conversion, ReadOptions, total=False):
    keep_subspaces: bool
    input_format: str
    input_values: Literal["elements", "positions", "bits"]


class CountOptions(Running, CodeOptions, total=False):
    translates: Literal["one", "all"]


class CensusOptions(Running, WordOptions, total=False):
    orbits: bool
    miss: float
    estimate: bool
    precision: float
    shard: tuple[int, int] | str
    resume: bool


class StudiesOptions(Resources, total=False):
    poly: int | str
    d: int
    t: int
    data_bytes: int
    code: tuple[int, int] | str
    genpoly: int | str
    trials: int | float | str
    exhaustive: bool
    distinct: bool
    seed: int
    shard: tuple[int, int] | str
    kernel: str


class StudyOptions(StudiesOptions, total=False):
    m: int


class TesterOptions(Running, CodeOptions, total=False):
    n: int | float | str
    touch: Literal["first", "last", "parity"]


class VectorOptions(Choosing, TesterOptions, total=False):
    zeros: int
    shard: tuple[int, int] | str
    swap_bits: bool


DESCRIPTIONS = {
    "m": "The field is GF(2^m), for m from 2 to 64.",
    "poly": "Its polynomial, such as 0x201b, 'x^13+x^4+x^3+x+1' or a galois.Poly. It implies m. "
    "Up to m = 16 the default is MATLAB's, as in galois.BCH. Above that they can differ, as at "
    "m = 18 and 32.",
    "kernel": "The instruction set; see available('kernels'). The default is the fastest.",
    "d": "The distance, and so the weight of the words. An even one means the extended code of "
    "length 2^m, and an odd one the plain code.",
    "t": "The errors that the code corrects; the same as d = 2t + 1.",
    "i": "With s, the paper's distance d(m, s, i).",
    "s": "See i.",
    "length": "Shortens the code to the positions below this.",
    "data_bytes": "Shortens the code to so many bytes and the check bits. Without a field, it "
    "takes the smallest that holds them.",
    "code": "The length and the dimension, such as (255, 239), or a name in available('codes').",
    "genpoly": "The code's generator polynomial, such as 0x769.",
    "even": "Means the even-weight subcode, whose generator has the factor x + 1.",
    "weight": "The weight of the words, if it is not the least.",
    "threads": "The default is all the cores that the process may use.",
    "memory": "For tables, in bytes or as '2G'. The default is half of what the process may use.",
    "seed": "Chooses the words or the draws. The same seed gives the same result on any machine. "
    "The default is 0.",
    "time_limit": "In seconds. Without it, a search gives up after about 30 without a word, and a "
    "census of over five minutes is refused.",
    "method": "A name in available('methods'). The default takes the fastest that can deliver.",
    "translates": "One word from each class of translates, or the whole class.",
    "lightest": "Accepts heavier words if none of weight d is found.",
    "values": "What a row holds: field elements, their positions, or a 0 or 1 for each position. "
    "The default is elements, and positions for CSV.",
    "order": "The degree that a row of bits starts with. The default is the highest, as in galois. "
    "An extension bit is always last.",
    "format": "hex, dec, log, bits, csv, mtx, raw, npy or compact. By default, the file's own.",
    "n": "How many.",
    "all": "Every word of the family or the method; outside the family, of the code.",
    "orbits": "One word from each orbit of x -> a x^(2^k) + b. For a census: finds the orbits even "
    "where a formula gives the total.",
    "miss": "The chance that a census misses any one orbit. The default is 1e-10.",
    "shard": "(k, n) does part k of n, with k from 0. The parts have no word in common.",
    "resume": "Finishes the file of a run that was cut short.",
    "any_weight": "Accepts every codeword, and repeats, as an encoder gives them.",
    "no_repeats": "Does not look for repeats, and so keeps no table.",
    "one_based": "The file's positions count from 1.",
    "reversed": "The file's positions count from the other end.",
    "header": "Whether a table's first line names or numbers its columns. By default its content "
    "decides.",
    "index": "Whether a table's first column numbers its rows. By default its content decides.",
    "steps": "Changes the weight by 2^steps. The default is 1.",
    "subspace": "A basis of the subspace to use. By default one is found for each word.",
    "keep_subspaces": "Records how each word was converted, for the way back.",
    "input_format": "That of the source, if neither its content nor its name shows it.",
    "input_values": "What the source holds, if it does not say.",
    "estimate": "Samples, and gives the total with an interval.",
    "precision": "Of an estimate. The default is 0.01, or what five seconds of work give.",
    "trials": "Independent draws for each m. The default is a million.",
    "exhaustive": "Tries every candidate once.",
    "distinct": "Also counts the successes that were new words.",
    "touch": "Puts an error or a flip at position 0, at the last one, or among the check bits.",
    "zeros": "For zero-syndromes: how many of the first syndromes must vanish.",
    "swap_bits": "Masks put the low bit of each byte first.",
    "confidence": "The level of the intervals.",
    "progress": "True shows a bar. A function is called with the work done and the total, which is "
    "0 if it is not known.",
}

_GROUPS = (
    SearchFileOptions,
    VerifyFileOptions,
    ConvertFileOptions,
    CensusOptions,
    StudyOptions,
    VectorOptions,
)

# The flags that take no value on the command line.
SWITCHES = {
    name for group in _GROUPS for name, kind in group.__annotations__.items() if kind is bool
} - {"header", "index"} | {"generator"}


def _described(name: str, annotation: object) -> str:
    choices = get_args(annotation) if get_origin(annotation) is Literal else ()
    kind = " or ".join(map(repr, choices)) or inspect.formatannotation(annotation)
    text = textwrap.indent(textwrap.fill(DESCRIPTIONS[name], 88), "    ")
    return f"{name} : {kind.replace('collections.abc.', '')}\n{text}\n"


def named(function: Function) -> Function:
    """Puts the shared parameters into the signature, and into the docstring before its examples.

    Release 0.1.0 took any option in any function, and ignored those of no use. So `**options`
    stays in the code, and the signature shows only the options that have an effect.
    """
    signature = inspect.signature(function)
    *own, rest = signature.parameters.values()
    (group,) = get_args(rest.annotation)
    shared = {
        key: group.__annotations__[key] for key in DESCRIPTIONS if key in group.__annotations__
    }
    # With the types of thirty parameters in it, the signature would be too long to read.
    bare = [p.replace(annotation=p.empty) for p in own]
    bare += [inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None) for key in shared]
    function.__signature__ = inspect.Signature(bare)  # type: ignore[attr-defined]
    if function.__doc__:
        text, _, examples = inspect.cleandoc(function.__doc__).partition("\n\n>>>")
        listed = shared | {
            p.name: p.annotation for p in own if p.name in ("confidence", "progress")
        }
        heading = "" if "\nParameters\n" in text else "\nParameters\n----------\n"
        entries = "".join(map(_described, listed, listed.values()))
        function.__doc__ = f"{text}\n{heading}{entries}\nExamples\n--------\n>>>{examples}\n"
    return function
