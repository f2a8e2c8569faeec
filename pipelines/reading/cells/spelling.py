"""When two spellings are one name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

LOOK_ALIKES = dict(zip("abcehkmoptxyi", "авсенкмортхуі", strict=True))
"""Latin letters that look like Cyrillic ones, as capitals or in lower case."""
DASHES = "-‐‑‒–—―−"

_TO_CYRILLIC = str.maketrans({**LOOK_ALIKES, "ё": "е"})
_ONE_DASH = str.maketrans(dict.fromkeys(DASHES, "-"))
_FILLERS = {"в", "у", "на", "по", "of", "the", "in"}
# Units of several signs, which must stay one word.
_COMPOUNDS = {
    re.compile(pattern): f" {word} "
    for word, pattern in {
        "kmh": r"(км|km)\s*/\s*(час|ч|год|hr|h)\b",
        "mps": r"\b[мm]\s*/\s*[сs]\b",
        "‰": r"%[оo0]\b|\b[оo0]/[оo0]{2}\b|\bper\s+mille?\b",
        "kwh": r"\b(квт|kw)\s*[·⋅*.×/-]?\s*(час|ч|год|h)\b",
        "mmhg": r"\bмм\.?\s*рт\.?\s*ст\b",
        "celsius": r"°\s*[сc]\b",
        "perhundred": r"\b(тс|tf)\s*(/|на|per)\s*100\s*[тt]\b",
        "kmpk": r"\b(км|km)[\s,+/и]*(пк|pk)\b",
    }.items()
}


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def words(text: str) -> list[str]:
    """The words of a heading or of a choice, whatever their case and the signs between them."""
    text = re.sub(r"['’ʼ`\xad]|(?<=[а-яіїє])-\n", "", _folded(text))
    for pattern, word in _COMPOUNDS.items():
        text = pattern.sub(word, text)
    found = re.findall(r"[^\W\d_]+|\d+|[‰%°+]", text)
    return [word if word.isascii() else word.translate(_TO_CYRILLIC) for word in found if word not in _FILLERS]


def phrase(parts: Iterable[str]) -> str:
    """The same for `Радиус кривой` and `кривой радиус`."""
    return " ".join(sorted(parts))


def phrases(*spellings: str) -> list[str]:
    """Each argument holds spellings with | between them."""
    return [phrase(words(each)) for group in spellings for each in group.split("|") if each]


class Names:
    """Users' own codes, found as they are written, or else whatever their case, dashes and look-alike letters."""

    def __init__(self, known: Iterable[str]) -> None:
        self.known = dict.fromkeys(known)
        self._alike: dict[str, list[str]] = defaultdict(list)
        for name in self.known:
            self._alike[self._key(name)].append(name)

    @staticmethod
    def _key(name: str) -> str:
        # A Russian spreadsheet saves the code 7.3 as 7,3.
        name = re.sub(r"(?<=\d),(?=\d)", ".", _folded(name).translate(_ONE_DASH))
        return re.sub(" ?- ?", "-", name).translate(_TO_CYRILLIC)

    def find(self, name: str) -> str | None:
        if name in self.known:
            return name
        alike = self._alike.get(self._key(name), [])
        return alike[0] if len(alike) == 1 else None
