import pytest

from tyaga.engine.language import speaking
from tyaga.engine.notes import note
from tyaga.models.schema.looks import Look
from tyaga.reports.printing.look import looking
from tyaga.reports.printing.words import WORDS, note_text

STALL = note("stall", km=31.42, grade=12.0, mass_t=14150.0)


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        ("ru", "Поезд останавливается на км 31,4 на подъёме 12,0 ‰. Проходит состав до 14\xa0150 т (это не норма)."),
        ("uk", "Поїзд зупиняється на км 31,4 на підйомі 12,0 ‰. Проходить склад до 14\xa0150 т (це не норма)."),
        (
            "en",
            "The train stalls at km 31.4 on a 12.0‰ climb. The heaviest that passes is 14,150 t. That mass is no norm.",
        ),
    ],
)
def test_a_sheet_words_a_note_as_a_sentence_with_its_decimal_sign(lang, expected):
    with looking(Look(lang=lang)):
        assert note_text(STALL) == expected


def test_a_message_is_english_and_quotes_codes_unless_another_language_is_spoken():
    lacking = note("no_curve", series="ВЛ10", curve="motor_current_a")
    assert str(lacking) == "ВЛ10 has no motor_current_a, so what depends on it is not computed."
    with speaking("uk"):
        assert str(lacking).startswith("у ВЛ10 немає даних «струм двигуна»")
        assert "на км 31,4 на підйомі 12,0 ‰" in str(STALL)


def test_a_name_in_a_note_stays_as_it_was_typed():
    assert note_text(note("unit_with_consist", series="x.{place}")).startswith("x.{place} is a multiple unit")


def test_words_follow_the_language():
    for lang, expected in (("ru", "обратно"), ("en", "back"), ("uk", "назад")):
        with speaking(lang):
            assert WORDS["direction"]["back"] == expected
