import re
from string import Formatter

import pytest

from tests.catalogues import source_texts, translations
from tyaga.engine.notes import note

each_language = pytest.mark.parametrize("language", ["ru", "uk"])


def forms(text):
    return (text,) if isinstance(text, str) else text


def figures(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}


@each_language
def test_no_text_lacks_its_translation(language):
    done = {(each.context, each.id) for _, each in translations(language) if all(forms(each.string)) and not each.fuzzy}
    assert {text: files[0] for text, files in source_texts().items() if text not in done} == {}


@each_language
def test_no_translation_outlives_its_text(language):
    assert [
        (file, each.id) for file, each in translations(language) if (each.context, each.id) not in source_texts()
    ] == []


@each_language
def test_a_text_has_one_translation(language):
    seen = {}
    for file, each in translations(language):
        seen.setdefault((each.context, each.id), {})[each.string] = file
    assert {text: found for text, found in seen.items() if len(found) > 1} == {}


@each_language
def test_a_translation_keeps_every_figure_and_has_three_plural_forms(language):
    for file, each in translations(language):
        assert len(forms(each.string)) == (3 if each.pluralizable else 1), (file, each.id)
        for form in forms(each.string):
            assert figures(form) == figures(forms(each.id)[-1]), (file, each.id)


@pytest.mark.parametrize(("language", "foreign"), [("ru", "[іїєґІЇЄҐ]"), ("uk", "[ыэъёЫЭЪЁ]")])
def test_a_translation_has_no_letter_of_the_other_language(language, foreign):
    """Words that the English text itself quotes, such as headings and series, stay as they are."""
    strange = [
        (file, word)
        for file, each in translations(language)
        for word in re.findall(r"\w+", " ".join(forms(each.string)))
        if re.search(foreign, word) and word not in " ".join(forms(each.id))
    ]
    assert strange == []


def test_a_note_rounds_a_half_as_the_sheets_do():
    assert "at km 12.9" in str(note("slow_on_climb", km=12.85))
