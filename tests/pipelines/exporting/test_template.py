import openpyxl

from tests.libraries import tyaga
from tyaga.pipelines.exporting.example_library import EXAMPLE
from tyaga.pipelines.reading.layout.columns import Choice, Context
from tyaga.pipelines.reading.library import read_library
from tyaga.pipelines.reading.rows import ROW_TYPES


def test_the_template_is_the_example_library_with_notes_and_lists(tmp_path):
    assert tyaga("init", "--excel", tmp_path).exit_code == 0
    reading = read_library(tmp_path)
    assert (reading.library, reading.warnings) == (read_library(EXAMPLE).library, [])
    assert not list(tmp_path.glob("*.csv"))

    book = openpyxl.load_workbook(tmp_path / "library.xlsx")
    for kind, sheet in zip(ROW_TYPES.values(), book.worksheets, strict=False):
        columns = [each for each in kind.columns.values() if each.in_template]
        checks = sheet.data_validations.dataValidation
        for column, heading, check in zip(columns, sheet[1], checks, strict=True):
            assert column.note in heading.comment.text
            if isinstance(column.kind, Choice):
                name, cells = check.formula1.split("!")
                offered = [cell.value for (cell,) in book[name.strip("'")][cells]]
                assert {column.kind.read(label, Context()) for label in offered} >= {
                    column.kind.read(each, Context()) for each in column.kind.options
                }
    assert book["Участки"]["A2"].number_format == "@"


def test_the_template_overwrites_nothing(library):
    assert tyaga("init", "--excel", library.path).exit_code == 2
    assert not (library.path / "library.xlsx").exists()
