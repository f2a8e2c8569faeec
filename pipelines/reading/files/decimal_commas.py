"""Decimal commas in the lists of a TOML file, where `[0,9]` is read as two numbers. Only the text can show them."""

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from tyaga.engine.edition.polynomials import polynomial_key
from tyaga.engine.language.messages import _

_MARK = "\0list "
_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?(?:"{3,5}|\Z)|"(?:\\.|[^"\\\n])*+"?|'{3}.*?(?:'{3,5}|\Z)|'[^'\n]*+'?|\#[^\n]*+'''
    r"|(?P<numbers>\[(?:[-−+\d\s,.;eE_]|\#[^\n]*+)*+\])",
    re.DOTALL,
)
"""Strings and comments, which are passed over, and lists of nothing but numbers."""
_SPLIT = re.compile(r"(?<![\w.+−-])([-−+]?\d[\d_]*+),(\d++(?:[eE][-−+]?\d++)?)(?![._])")
"""A comma with no space, after a whole number and before digits."""
_SPACED = re.compile(r"\d[^\S\n]*+,[^\S\n]++[-−+\d]|;")
_SHOWN_LETTERS = 60


def marked(text: str) -> str:
    """With each list that could hold a decimal comma turned into a string, which a parser gives back with its key."""

    def mark(token: re.Match[str]) -> str:
        written = re.sub(r"#[^\n]*", "", token["numbers"] or "")
        return json.dumps(_MARK + written) if _SPLIT.search(written) else token[0]

    return _TOKEN.sub(mark, text)


def _numbers(written: str) -> list[float]:
    return [float(each) for each in re.findall(r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?", written.replace("−", "-"))]


def _doubtful(written: str, key: str, *, is_row: bool) -> re.Match[str] | None:
    """The first comma that may be a decimal one.

    A list typed with no spaces at all is taken as it stands where a split number would show: a table's row has a set
    length, and other lists rise. Nothing shows it in a polynomial, unless only zeros follow and it changes nothing.
    """
    splits = list(_SPLIT.finditer(written))
    if with_zero := next((each for each in splits if re.match(r"0\d", each[2])), None):
        return with_zero
    if _SPACED.search(written):
        return splits[0]
    if polynomial_key(key.removesuffix(".coefficients")):
        return splits[0] if any(_numbers(written[splits[0].start(2) :])) else None
    return None if is_row or all(one <= other for one, other in pairwise(_numbers(written))) else splits[0]


def decimal_commas(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """The faults of a document that was parsed from a marked text."""
    if isinstance(value, dict):
        for name, each in value.items():
            yield from decimal_commas(each, f"{key}.{name}" if key else name)
    elif isinstance(value, list):
        for number, each in enumerate(value, 1):
            yield from decimal_commas(each, f"{key}[{number}]")
    elif isinstance(value, str) and value.startswith(_MARK):
        written = value.removeprefix(_MARK)
        if split := _doubtful(written, key, is_row=key.endswith("]")):
            yield (
                key,
                _(
                    "{written} looks like a number with a decimal comma, which a list takes for two numbers; write "
                    "{number}, or put a space after the comma if two are meant",
                    written=split[0][:_SHOWN_LETTERS],
                    number=f"{split[1]}.{split[2]}"[:_SHOWN_LETTERS],
                ),
            )
