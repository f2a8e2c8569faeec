"""A locomotive's series, however it is typed: `вл80т`, `ВЛ-80т`, `2TЭ116`, `VL80T`."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from tyaga.engine.language.messages import _, any_of
from tyaga.engine.values.parsing import suggestion
from tyaga.pipelines.reading.cells.spelling import LOOK_ALIKES

# How each Cyrillic letter is written in Latin ones; those that are not here stand in no series.
_SOUNDS = dict(zip("абвгдзиіклмнопрстуфыэ", "abvgdziiklmnoprstufye", strict=True))
_SOUNDS |= {"е": "y?e", "є": "y?e", "ё": "y?[eo]", "ж": "zh", "й": "[ijy]", "х": "k?h", "ц": "ts|c", "ч": "ch"}
_SOUNDS |= {"ш": "sh", "щ": "sh?ch", "ю": "[iy]u", "я": "[iy]a"}
# Ukrainian writes Е where Russian writes Э, and І or И for И.
_ONE_ALPHABET = str.maketrans("эєіы", "ееии")


def _bare(text: str) -> str:
    """NFKC lowers the raised letters of ВЛ80ᵀ."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def _pattern(series: str) -> str:
    """Each letter as itself, its look-alike or its sound."""
    letters = []
    for letter in _bare(series):
        plain = letter.translate(_ONE_ALPHABET)
        forms = [re.escape(plain), _SOUNDS.get(letter, "")]
        forms += [latin for latin, own in LOOK_ALIKES.items() if own.translate(_ONE_ALPHABET) == plain]
        forms.append(LOOK_ALIKES.get(letter, "").translate(_ONE_ALPHABET))
        letters.append(f"(?:{'|'.join(filter(None, forms))})")
    return "".join(letters)


def _candidates(text: str, known: Iterable[str]) -> list[str]:
    """The closest spelling decides: a user's own `VL80T` is not the catalogue's ВЛ80Т."""
    bare, names = _bare(text), list(known)
    plain = bare.translate(_ONE_ALPHABET)
    same = [name for name in names if _bare(name) == bare]
    return (same or [name for name in names if re.fullmatch(_pattern(name), plain)]) if bare else []


def match_series(text: str, known: Collection[str]) -> str | None:
    """The one known series that the text names. None if it names none, or may name several."""
    if text in known:
        return text
    found = _candidates(text, known)
    return found[0] if len(found) == 1 else None


def series_hint(text: str, known: Collection[str]) -> str:
    """The end of a message about a series that `match_series` does not find."""
    bare = _bare(text)
    near = _candidates(text, known) or sorted(
        name for name in known if len(bare) > 2 and any(match_series(bare, [name[:end]]) for end in range(len(name)))
    )
    if near:
        names = any_of(f'"{name}"' for name in near[:6])
        return _("did you mean {names}?", names=names)
    cyrillic = {sound: letter for letter, sound in _SOUNDS.items() if len(sound) == 1}
    return suggestion("".join(cyrillic.get(letter, letter) for letter in bare), known)
