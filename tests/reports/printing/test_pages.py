import pytest

from tyaga.reports.files.output_folder import file_stems
from tyaga.reports.printing.numbers import exact, rounded, signed
from tyaga.reports.printing.pdf import html_to_pdf


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (rounded(54.05, 0.1), "54,1"),
        (rounded(-0.04, 0.1), "0,0"),
        (rounded(-6.8, 0.1), "−6,8"),
        (rounded(3967, 10), "3970"),
        (rounded(51_180, 50), "51\xa0200"),
        (rounded(None), "—"),
        (exact(13.92), "13,92"),
        (signed(0.5, 0.1), "+0,5"),
    ],
)
def test_numbers_are_rounded_and_printed_the_russian_way(text, expected):
    assert text == expected


def test_file_names_are_safe_and_never_collide():
    names = ["T1", "t1", "a/b", "a\\b", "../x", "..", "CON", "nul.1", "АД-ВЛ10", "я" * 300, "я" * 301]
    stems = file_stems(names)
    assert len({stem.casefold() for stem in stems.values()}) == len(names)
    assert stems["АД-ВЛ10"] == "АД-ВЛ10"
    for stem in stems.values():
        assert not set(stem) & set('/\\:*?"<>|')
        assert stem.split(".")[0].upper() not in ("", "CON", "NUL")
        assert len(stem.encode()) < 200


def test_a_page_cannot_pull_in_a_local_file(tmp_path):
    style = tmp_path / "style.css"
    style.write_text("p::after { content: 'leaked' }")
    assert html_to_pdf(f'<link rel="stylesheet" href="{style.as_uri()}"><p>text</p>') == html_to_pdf("<p>text</p>")
