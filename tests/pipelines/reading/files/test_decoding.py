import pytest

from tests.pipelines.reading.forms import ONE, read, refusal, warnings

PROFILE = "Участок;Длина, м;Уклон;Станция\r\nS;1500;0;Южная\r\nS;2000;-3,5;\r\nS;1500;9;Ёлкино\r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp866"])
def test_each_encoding_gives_the_same_names_and_no_warning(encoding):
    reading = read({"profile.csv": PROFILE.encode(encoding)}, ONE)
    assert [each.station for each in reading.library.sections["S"].stations] == ["Южная", "Ёлкино"]
    assert not reading.warnings


@pytest.mark.parametrize("encoding", ["cp1251", "cp866"])
def test_a_file_with_one_letter_follows_the_code_page_of_the_others(encoding):
    files = {name: text.replace("loaded", "84 т").encode(encoding) for name, text in ONE.items()}
    reading = read(files, ONE)
    assert (list(reading.library.consists), reading.warnings) == (["84 т"], [])


def test_a_code_page_that_nothing_settles_is_named():
    sections = "section,speed_kmh,name\nS,80,ад\n".encode("cp1251")
    assert "is read as cp1251" in warnings({"sections.csv": sections}, ONE)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (PROFILE.encode("koi8-r"), "is not text in UTF-8"),
        (PROFILE.encode("cp932"), "is not text in UTF-8"),
        (PROFILE.encode().replace(b"2000", b"2000\xe9"), "line 3 is damaged"),
        (PROFILE.encode().replace(b"2000", b"20\x0000"), "line 3 holds a zero byte"),
        (b"", "is empty"),
    ],
)
def test_other_bytes_are_refused(content, cause):
    assert cause in refusal({"profile.csv": content}, ONE)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_toml_from_notepad(encoding):
    text = "# Настройки\r\nquiet_s\xa0= 5\r"
    assert read({"Settings.TOML": text.encode(encoding)}).settings.quiet_s == 5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("moved_share = 0,05", "a decimal point"),
        ("edition = «ptr-1985»", "straight quotes"),
        ("quiet_s = nan", "quiet_s: should be a finite number"),
        ("quiet_s = " + "9" * 400, "too long"),
        ("quiet_s = " + "9" * 5000, "too long"),
        ("a = " + "[" * 40 + "]" * 40, "nested more than 32"),
        ("a = " + "[" * 50_000, "nested more than 32"),
        ("a." * 200_000 + "a = 1", "nested more than 32"),
        ("#" * 3_000_000, "the limit is 2 MB"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_toml_is_refused_with_its_cause(text, cause):
    assert cause in refusal({"settings.toml": text})
