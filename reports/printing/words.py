"""The engine's codes, notes and places in the words of the language now spoken."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager

from tyaga.engine.language import Language, language, pgettext
from tyaga.engine.language.codes import terms
from tyaga.engine.notes import Note
from tyaga.engine.track.chainage import PICKET_M, kilometre_and_picket
from tyaga.engine.track.section import Section
from tyaga.engine.values.rounding import down, up
from tyaga.reports.printing import consumption_words as norming
from tyaga.reports.printing import vocabulary
from tyaga.reports.printing.look import look, looking
from tyaga.reports.printing.numbers import NOTHING, exact, rounded


class Words(Mapping[str, dict[str, str]]):
    """`words[group][code]`. A group is in the language spoken when it is asked for, so keep none in a constant."""

    def __init__(self, source: Callable[[], dict[str, dict[str, str]]]) -> None:
        self._source = source
        self._spoken: dict[Language, dict[str, dict[str, str]]] = {}

    def _groups(self) -> dict[str, dict[str, str]]:
        if language() not in self._spoken:
            self._spoken[language()] = self._source()
        return self._spoken[language()]

    def __getitem__(self, group: str) -> dict[str, str]:
        return self._groups()[group]

    def __iter__(self) -> Iterator[str]:
        return iter(self._groups())

    def __len__(self) -> int:
        return len(self._groups())


WORDS = Words(lambda: terms() | vocabulary.words() | norming.words())


@contextmanager
def in_document_language() -> Iterator[None]:
    """With no language chosen, messages are English and documents Russian. This speaks the document's."""
    with looking(look()):
        yield


def _figure(figure: float, spec: str) -> str:
    return rounded(figure, 10 ** -int(spec[1:-1])) if spec.endswith("f") else exact(figure)


def note_text(note: Note) -> str:
    return note.sentence(_figure)


def place_text(position_m: float | None, section: Section, *, unit: bool = False) -> str:
    """By kilometre and picket if the section has a chainage; else kilometres, with their unit if it is asked for."""
    if position_m is None:
        return NOTHING
    if named := kilometre_and_picket(section, position_m):
        text = pgettext("place", "km {km} pk {picket}", km=named[0], picket=named[1])
        # A line may break between the kilometre and the picket, but not between a number and its unit.
        return " ".join("\N{NO-BREAK SPACE}".join(pair) for pair in (text.split()[:2], text.split()[2:]))
    km = rounded(position_m / 1000, 0.1)
    return pgettext("place", "km {km}", km=km) if unit else km


def stretches_text(stretches_m: Iterable[tuple[float, float]], section: Section) -> str:
    """Their ends are rounded outwards, so that no part of a stretch is left out."""

    def ends(one_m: float, other_m: float) -> list[float]:
        low_m, high_m = sorted((one_m, other_m))
        outer_m = [low_m, high_m] if section.chainage else [down(low_m, PICKET_M), up(high_m, PICKET_M)]
        return outer_m if one_m <= other_m else outer_m[::-1]

    return "; ".join(" — ".join(place_text(at_m, section, unit=True) for at_m in ends(*each)) for each in stretches_m)
