"""What a command at the desk has to load before it answers."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize("line", ["--help", "brake distance --speed 80 --grade -6 --wagons 50x88 --lang uk"])
def test_the_desk_loads_none_of_the_heavy_libraries(line):
    command = [sys.executable, "-X", "importtime", "-m", "tyaga", *line.split()]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {row.rpartition("|")[2].strip() for row in log.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"dagster", "weasyprint", "numba", "pandas", "sqlalchemy", "matplotlib"}


def test_a_second_process_compiles_nothing():
    script = (
        "from numba.core import event\n"
        "from tests.cases import case, section\n"
        "from tyaga.engine.mass_norm.search import mass_norm\n"
        "with event.install_recorder('numba:compile') as compiled:\n"
        "    assert mass_norm(case(section([(2000, 0), (9000, 9)]))).mass_norm_t\n"
        "print(len(compiled.buffer))\n"
    )
    counts = [subprocess.check_output([sys.executable, "-c", script], text=True) for _ in range(2)]
    assert counts[1].strip() == "0"
