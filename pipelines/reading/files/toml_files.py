"""Reading one TOML file of a library."""

import re
import tomllib
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from tyaga.engine.edition.polynomials import split_numbers
from tyaga.engine.language.messages import _, joined, message_of
from tyaga.engine.values.parsing import Document, DocumentError
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.faults import Findings, Owner, Place, UnreadableError
from tyaga.pipelines.reading.files.decimal_commas import decimal_commas, marked
from tyaga.pipelines.reading.files.decoding import decode, first_page, read_bytes

_Parsed = TypeVar("_Parsed")

_TOO_DEEP = _("is nested more than {most} deep", most=size_limits.NESTING)
# tomllib needs memory by the square of a key's depth, so this is looked for first.
_DEEP_KEY = re.compile(
    rf"""(?:^|[\[{{,])[ \t]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){{{size_limits.NESTING}}}""",
    re.MULTILINE,
)
_PARSER_SAYS = (
    _("Invalid value"),
    _("Invalid statement"),
    _("Invalid initial character for a key part"),
    _("Invalid date or datetime"),
    _("Expected newline or end of document after a statement"),
    _("Expected '=' after a key in a key/value pair"),
    _("Expected ']' at the end of a table declaration"),
    _("Cannot overwrite a value"),
    _("Unclosed array"),
    _("Unclosed inline table"),
    _("Unterminated string"),
)
_SLIPS = {
    r"=\s*[+-]?\d+,\d+\s*([#,}]|$)": _("a number takes a decimal point here, not a comma"),
    r"=\s*[«“„‘]": _('text takes straight quotes, "like this"'),
    r"=\s*\d\d?\.\d\d?\.\d{4}": _("a date is written as 2027-01-31"),
    r"=\s*(#|$)": _("the key has no value"),
    r"^[^=#\"']*[А-яІіЇїЄє]": _('a key with Cyrillic letters takes quotes, as in [locomotives."ВЛ10"]'),
    r"=\s*[^\W\d]": _('text takes quotes, "like this"'),
}


def _cause(error: tomllib.TOMLDecodeError) -> str:
    """The parser's own words, of which the place and the common ones are translated."""
    found = re.fullmatch(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", error.args[0], re.DOTALL)
    if not found:
        return str(error.args[0])
    cause = next((each for each in _PARSER_SAYS if each == found[1]), found[1])
    if found[2]:
        return _("{cause} (at line {line}, column {column})", cause=cause, line=found[2], column=found[3])
    return _("{cause} (at end of document)", cause=cause)


def _load(text: str) -> Document:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        # Text pasted from a word processor has hard spaces round its keys, and true minus signs.
        if (plain := re.sub(r"−(?=\d)", "-", re.sub("[\xa0\u2009\u202f]", " ", text))) != text:
            return _load(plain)
        found = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1] if found else ""
        hint = next((hint for slip, hint in _SLIPS.items() if re.search(slip, line[:500])), "")
        raise UnreadableError(joined("; ", _("cannot be read as TOML: {cause}", cause=_cause(error)), hint)) from None
    except RecursionError:
        raise UnreadableError(_TOO_DEEP) from None
    except ValueError:
        raise UnreadableError(_("holds a number that is too long")) from None


def _check_size(value: Any, depth: int) -> None:
    if depth > size_limits.NESTING:
        raise UnreadableError(_TOO_DEEP)
    if isinstance(value, int) and abs(value) >= 2**63:
        raise UnreadableError(_("holds a number that is too long"))
    for each in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        _check_size(each, depth + 1)


def _read(path: Path, file: str, findings: Findings, parse: Callable[[str], _Parsed]) -> _Parsed | None:
    try:
        text = decode(read_bytes(path, size_limits.DOCUMENT_BYTES), first_page(Place(file), findings))
        if _DEEP_KEY.search(text):
            raise UnreadableError(_TOO_DEEP)
        return parse(unicodedata.normalize("NFC", text))
    except UnreadableError as error:
        findings.fault(Place(file), message_of(error))
        return None


def _parse(text: str) -> Document:
    document = _load(text)
    _check_size(document, 0)
    return document


def _parse_figures(text: str) -> tuple[Document, list[tuple[str, str]]]:
    if (with_marks := marked(text)) != text:
        # A fault of syntax is told from the text as it was written.
        with suppress(UnreadableError):
            document = _parse(with_marks)
            if faults := list(decimal_commas(document)):
                return document, faults
    document = _parse(text)
    return document, list(split_numbers(document))


def read_toml(path: Path, file: str, findings: Findings) -> Document | None:
    return _read(path, file, findings, _parse)


def read_figures(path: Path, file: str, findings: Findings) -> tuple[Document, list[tuple[str, str]]] | None:
    """An edition or a locomotive, and the faults of decimal commas in its lists. With any, only its names are sound."""
    return _read(path, file, findings, _parse_figures)


def report(error: DocumentError, file: str, findings: Findings, owner: Owner | None = None) -> None:
    for key, cause in error.faults:
        findings.fault(Place(file, column=key or None), cause, owner)
