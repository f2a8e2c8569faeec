"""A locomotive's document as TOML text that a person can edit."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import tomlkit

from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values.parsing import Document

_WIDTH = 116
_INDENT = " " * 4
_PLAIN = re.compile(r'[^\s"\\\x00-\x1f\x7f]+( [^\s"\\\x00-\x1f\x7f]+)*')
"""Text that can be broken into lines at its spaces, and read back the same."""


def _inline(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_inline, value))}]"
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return str(tomlkit.item(int(value) if whole else value).as_string())


def _lines(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH - len(_INDENT), break_long_words=False, break_on_hyphens=False)


def _entry(key: str, value: Any) -> str:
    line = f"{tomlkit.key(key).as_string()} = {_inline(value)}"
    if len(line) > _WIDTH and key == "points":
        pairs = " ".join(_inline(point).replace(" ", "_") + "," for point in value)
        return "points = [\n" + "".join(f"{_INDENT}{each.replace('_', ' ')}\n" for each in _lines(pairs)) + "]"
    if len(line) > _WIDTH and key == "source" and _PLAIN.fullmatch(value):
        return f'source = """\\\n{_INDENT}' + f" \\\n{_INDENT}".join(_lines(value)) + '"""'
    return line


def _tables(document: Document, path: tuple[str, ...]) -> Iterator[str]:
    # The points go last, after what describes them.
    own = sorted(((key, each) for key, each in document.items() if not isinstance(each, dict)), key=_is_points)
    heading = [f"[{'.'.join(tomlkit.key(each).as_string() for each in path)}]"] if path else []
    if own or not document:
        yield "\n".join([*heading, *(_entry(key, each) for key, each in own)])
    for key, each in document.items():
        if isinstance(each, dict):
            yield from _tables(each, (*path, key))


def _is_points(entry: tuple[str, Any]) -> bool:
    return entry[0] == "points"


def document_text(document: Document, comments: Sequence[str] = ()) -> str:
    """With the comments at its head."""
    head = "".join(f"# {line}\n" for comment in comments for line in _lines(re.sub(r"[\x00-\x1f\x7f]", " ", comment)))
    return (head and head + "\n") + "\n\n".join(_tables(document, ())) + "\n"


def locomotive_document(locomotive: Locomotive) -> Document:
    """What a person edits most comes first: the curves of full power, and last the notches and the motor's own."""
    document = locomotive.model_dump(mode="json", exclude_defaults=True)
    order = {"force_kgf": -1, "notches": 1, "drive": 2, "on_ac": 3}
    return dict(sorted(document.items(), key=lambda entry: order.get(entry[0], 0)))
