"""The text of each note, by its code. Stored results hold the codes, so none is ever removed."""

from tyaga.engine.notes.texts import brakes, cards, heating, mass, running, stock

TEXTS = {
    code: text for subject in (brakes, cards, heating, mass, running, stock) for code, text in subject.TEXTS.items()
}
