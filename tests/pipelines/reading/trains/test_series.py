import pytest

from tests.pipelines.reading.forms import ONE, read, refusal
from tyaga.engine.stock.catalogue import builtin_locomotives
from tyaga.pipelines.reading.trains.series import match_series, series_hint

KNOWN = ["ВЛ80Т", "ВЛ80С", "2ТЭ116", "ЧС2Т", "ЧМЭ3", "2ЕЛ5К", "Л", "ЭР2"]


@pytest.mark.parametrize(
    ("series", "spellings"),
    [
        ("ВЛ80Т", ["вл80т", "ВЛ-80т", "VL80T", "BЛ 80T", "ВЛ80ᵀ"]),
        ("ВЛ80С", ["VL80S", "ВЛ80C"]),
        ("2ТЭ116", ["2TЭ116", "2ТЕ116", "2te116"]),
        ("ЧС2Т", ["ChS2T"]),
        ("ЭР2", ["ER2", "ЕР2", "ЭP2"]),
        (None, ["ВЛ80", "ТЭ116", "", "-", "(", "2ТЭ1160"]),
    ],
)
def test_spellings(series, spellings):
    assert [match_series(each, KNOWN) for each in spellings] == [series] * len(spellings)


def test_no_series_of_the_catalogue_is_taken_for_another():
    known = list(builtin_locomotives())
    assert [match_series(series.lower(), known) for series in known] == known


def test_a_spelling_that_fits_two_series_is_not_guessed():
    known = ["ТЭ1", "ТЕ1"]
    assert match_series("TE1", known) is None
    assert series_hint("TE1", known) == 'did you mean "ТЭ1" or "ТЕ1"?'
    assert match_series("те-1", known) == "ТЕ1"


def test_in_a_task():
    def tasks(series):
        return {"tasks.csv": ONE["tasks.csv"].replace("ВЛ10", series)}

    assert read(tasks("vl-80t"), ONE).library.tasks["T"].locomotive == "ВЛ80Т"
    assert '"ВЛ80Т"' in refusal(tasks("VL80"), ONE)
