"""The rows of the driving cards' tables."""

from collections.abc import Callable, Iterator
from typing import Any

from tyaga.engine.consumption.card import Card
from tyaga.engine.notes import Note

Row = dict[str, Any]


def _summary(card: Card) -> Iterator[Row]:
    status = "ok" if card.failure is None else "impossible" if card.failure.code == "too_quick" else "failed"
    message = " ".join(map(Note.english, filter(None, (card.failure, *card.notes))))
    medium = None if card.failure else card.medium
    yield {**dict(card), "status": status, "message": message, "medium": medium, "saving_pct": card.saving_pct}


CARD_TABLES: dict[str, tuple[str, Callable[[Card], Iterator[Row]]]] = {
    "cards": (
        "status message target_min fastest_min run_min medium fastest_amount amount saving_pct heating",
        _summary,
    ),
    "card_phases": ("mode from_m to_m from_kmh to_kmh time_min", lambda card: map(dict, card.phases)),
    "card_curves": (
        "run_min medium amount",
        lambda card: ({**dict(each), "medium": card.medium} for each in card.curve),
    ),
}
