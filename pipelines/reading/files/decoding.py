"""From a file to its text: Unicode, or one of the two code pages of a Russian or Ukrainian Windows."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path

from tyaga.engine.language.messages import _
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.faults import Findings, Place, UnreadableError, unreadable

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# What Russian and Ukrainian text does not hold, and text in the wrong code page is full of.
_ODD = re.compile(
    r"[^\x00-\x7fА-яЁёІіЇїЄєҐґ№‰°§«»„“”’–—…\xa0]"
    r"|(?<=[а-яёіїєґ])[А-ЯЁІЇЄҐ]|(?<=[А-яЁё])[‰°§№„“«]|(?<=[a-z]{2})[а-я]|[а-я](?=[a-z]{2})"
    r"|[А-я](?=(?:[@-~][А-я]){2}[@-~])"
)
_FOREIGN = re.compile(rb"[\x80-\xff]")
_SAMPLE_BYTES = 200_000


def read_bytes(path: Path, most: int = size_limits.FILE_BYTES) -> bytes:
    try:
        if (size := path.stat().st_size) > most:
            raise UnreadableError(
                _(
                    "has {size:.1f} MB, and the limit is {most} MB",
                    size=size / size_limits.MB,
                    most=most // size_limits.MB,
                )
            )
        return path.read_bytes()
    except OSError as error:
        raise UnreadableError(unreadable(error)) from None


def _from_first_foreign(data: bytes) -> bytes:
    first = _FOREIGN.search(data)
    return data[max(first.start() - 2, 0) :][:_SAMPLE_BYTES] if first else b""


def _is_utf8(data: bytes) -> bool:
    """Also if a few bytes are damaged: a code page would garble all the rest."""
    text = _from_first_foreign(data).decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - damaged >= 2 * damaged


def encodings(data: bytes) -> list[str]:
    """Those that the bytes may be in. Two, where a few letters read well in either code page."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if min(even, odd) * 10 < max(even, odd) > min(len(data), 2000) / 20:
        return ["utf-16-be" if even > odd else "utf-16-le"]
    if _is_utf8(data):
        return ["utf-8"]
    sample = _from_first_foreign(data)
    oddities = {page: len(_ODD.findall(sample.decode(page, "replace"))) for page in ("cp1251", "cp866")}
    least = min(oddities.values())
    if least * 8 > len(_FOREIGN.findall(sample)):
        return []
    return [page for page, count in oddities.items() if count == least]


def decode(data: bytes, choose: Callable[[list[str]], str]) -> str:
    """With \\n for every line end. `choose` settles the code page where the bytes do not."""
    if not (possible := encodings(data)):
        raise UnreadableError(
            _('is not text in UTF-8, UTF-16, cp1251 or cp866; save it again as "CSV UTF-8", or in UTF-8')
        )
    encoding = possible[0] if len(possible) == 1 else choose(possible)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise UnreadableError(
            _("is in {encoding}, but line {line} is damaged or in another encoding", encoding=encoding, line=line)
        ) from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise UnreadableError(_("is damaged or is not text: line {line} holds a zero byte", line=line))
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def first_page(place: Place, findings: Findings) -> Callable[[list[str]], str]:
    """For `decode`: takes the first of the code pages, with a warning."""

    def choose(possible: list[str]) -> str:
        page = possible[0]
        findings.warn(
            place,
            _(
                "has too few letters to tell its code page, and is read as {page}; if names look wrong, save it "
                'again as "CSV UTF-8", or in UTF-8',
                page=page,
            ),
        )
        return page

    return choose
