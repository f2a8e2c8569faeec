"""A database, its tables and its appendix as the release e4fbbae made them, from the small library, approved."""

import lzma
from pathlib import Path

import pytest

from tests.libraries import pdf_text, read_csv

RELEASED = Path(__file__).parents[1] / "data" / "format-0007"


@pytest.fixture
def upgraded(library):
    library.out.mkdir()
    library.db.write_bytes(lzma.decompress((RELEASED / "tyaga.duckdb.xz").read_bytes()))
    return library


def test_a_stored_calculation_keeps_every_figure_and_claims_no_check_that_it_lacked(upgraded):
    upgraded.command("sheets", 1, "--jobs", 1, "--lang", "en")
    for path in sorted((RELEASED / "tables").glob("*.csv")):
        released, now = read_csv(path), upgraded.table(path.stem)
        assert [{column: row[column] for column in old} for old, row in zip(released, now, strict=True)] == released
    assert {row["stop_anywhere_mass_t"] + row["critical_mass_t"] for row in upgraded.table("mass_norms")} == {""}
    sheet = pdf_text(upgraded.out / "sheets" / "T2.pdf")
    assert ("4750" in sheet, "may stop" in sheet, "start again" in sheet) == (True, False, False)
    assert "4750 not checked" in pdf_text(upgraded.out / "appendix.pdf")


def test_the_approved_norms_stay_in_force_until_the_new_ones_are_approved(upgraded):
    appendix = RELEASED / "appendix.pdf"
    assert "Calculation 2" in upgraded.run().output
    upgraded.command("verify", appendix)
    changes = upgraded.command("diff").output
    assert ("stop_anywhere_mass_t" in changes, "engine" in changes) == (True, True)
    upgraded.command("approve", 2, "--by", "Example")
    assert "figures of its cases differ" in upgraded.command("verify", appendix, status=1).output
