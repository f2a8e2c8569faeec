"""The lines of the result tables against Python's csv module."""

from hypothesis import example, given, settings
from hypothesis import strategies as st

from tyaga.reports.files.csv_files import csv_lines, csv_writer

FIGURES = st.none() | st.floats() | st.integers() | st.floats(-1e-3, 1e-3) | st.floats(-1e4, 1e4)
TEXTS = st.none() | st.booleans() | st.text() | st.sampled_from(["null", "],[", "=1+1", '"', "a,b", "-5", "\r\n", ""])
KINDS = {"a": TEXTS, "b": TEXTS, "c": FIGURES, "d": FIGURES, "e": TEXTS, "f": FIGURES}


@settings(max_examples=300)
@given(st.lists(st.fixed_dictionaries(KINDS) | st.fixed_dictionaries({}, optional=KINDS), max_size=6))
@example([{"c": 0.00001, "d": 10.00001}, {"c": -0.00009, "d": 0.0001}, {"c": 1e16, "d": -0.0}])
def test_lines_are_those_that_the_csv_module_writes(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "lines.csv"
    with csv_writer(path, list(KINDS)) as write:
        write(rows)
    assert b"a,b,c,d,e,f\r\n" + csv_lines(list(KINDS), rows) == path.read_bytes()
