"""What one run spares the next never changes what the next one gives."""

import pickle
import shutil
import sqlite3

import pytest

import tyaga
from tyaga.pipelines.reading.library import read_library
from tyaga.pipelines.reading.sections import network
from tyaga.pipelines.reading.sections.section_cache import SectionCache
from tyaga.pipelines.runtime.cache import CACHE_FILE


def run(library):
    return tyaga.run(library.path, out=library.out, sheets=False)


@pytest.fixture
def built(monkeypatch):
    """The names of the sections that are built from their rows."""
    names, build = [], network.build_section

    def counted(heading, *others):
        names.append(heading[1].section)
        return build(heading, *others)

    monkeypatch.setattr(network, "build_section", counted)
    return names


def test_a_row_added_to_one_section_rebuilds_that_section_alone(library, built):
    run(library)
    library.edit("profile.csv", "hill,2000,-3,\n", "hill,1000,-3,\nhill,1000,-2,\n")
    run(library)
    assert built == ["hill", "flat", "hill"]


def test_a_warning_is_given_by_every_run(library):
    library.write("stations.csv", "section,station,siding_m\nflat,X,30\n")
    library.write("curves.csv", "section,from_m,angle_deg\nhill,100,20\n")
    library.edit("profile.csv", "station\nhill,1500,0,A", "station,curve_angle_deg\nhill,1500,0,A,10")
    library.edit("tasks.csv", "T3,flat,ВЛ10,loaded,forward,3000\n", "")
    first = run(library).warnings
    assert [each.partition(",")[0] for each in first] == ["curves.csv", "stations.csv"]
    assert run(library).warnings == first


def test_the_same_cells_under_another_unit_are_another_section(library):
    library.write("limits.csv", "section,from_m,to_m,speed_kmh\nflat,3,5,25\n")
    run(library)
    [before] = library.table("totals", task="T3")
    library.edit("limits.csv", "from_m,to_m", "from_km,to_km")
    run(library)
    [after] = library.table("totals", task="T3")
    # 2 km more at 25 km/h instead of 70 at the most.
    assert float(after["run_min"]) - float(before["run_min"]) > 2


def flip_bits(path):
    with sqlite3.connect(path) as connection:
        connection.execute("UPDATE cache SET value = CAST(replace(CAST(value AS TEXT), '5', '6') AS BLOB)")
    connection.close()


@pytest.mark.parametrize("damage", [flip_bits, lambda path: path.write_bytes(b"no database" * 999)])
def test_tables_come_from_the_database_when_the_cache_is_damaged(library, damage):
    library.write("limits.csv", "section,from_m,to_m,speed_kmh,variant\nhill,3000,3500,25,repairs\n")
    run(library)
    expected = library.tables()
    damage(library.out / CACHE_FILE)
    shutil.rmtree(library.out / "tables")
    assert run(library).computed == 0
    assert library.tables() == expected


def test_workers_read_the_sections_that_one_process_reads(library, monkeypatch):
    library.write("limits.csv", "section,from_m,to_m,speed_kmh\nHILL,3000,3500,25\nflat,0,500,40\nhill,0,900,60\n")
    library.write("stations.csv", "section,station,siding_m\nflat,X,30\n")
    monkeypatch.setattr(network, "_SECTIONS_PER_JOB", 1)
    made = []

    def spread(work, jobs, _worth):
        made.extend(work(pickle.loads(pickle.dumps(job))) for job in jobs)
        return made

    alone, together = read_library(library.path), read_library(library.path, section_cache=SectionCache(spread=spread))
    # The one with a warning is left to the caller.
    assert [list(each) for each in made] == [["hill"], []]
    assert (together.library, together.warnings) == (alone.library, alone.warnings)
