"""Each layer, and each package within it, imports only those below it (docs/development/architecture.md)."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
ALLOWED = {
    "engine": {"engine"},
    "migrations": {"migrations", "models"},
    "models": {"models", "engine", "migrations"},
    "reports": {"reports", "engine", "models"},
    "pipelines": {"pipelines", "engine", "models", "reports", "migrations"},
}
# From the lowest level up. A package imports only those on lower levels.
LEVELS = {
    "engine": (
        "language | values | edition kernel notes | stock | track | braking cases | train | simulation | mass_norm"
        " | results | calculation_note consumption"
    ),
    "models": "atomic errors | connections | schema | transfer | database | store | history",
    "reports": (
        "files printing version | brakes change_sheet consumption running_chart | appendix site tables task_sheet"
        " | calculation_note route_sheet stock"
    ),
    "pipelines": (
        "runtime | computing publishing reading | consumption exporting | importing orchestration | definitions"
    ),
    "pipelines/reading": "faults size_limits | cells | files layout | rows settings | sections | trains | library",
}
PACKAGES = sorted({path.parent for layer in (*ALLOWED, "tyaga") for path in (ROOT / layer).rglob("*.py")})
MOST_MODULES = 15


def imports(part):
    """Of a folder or of a module."""
    folder = ROOT / part
    for path in folder.rglob("*.py") if folder.is_dir() else [folder.with_suffix(".py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("folder", LEVELS)
def test_a_package_imports_only_those_on_lower_levels(folder):
    levels = {name: level for level, names in enumerate(LEVELS[folder].split("|")) for name in names.split()}
    held = {path.relative_to(ROOT / folder).parts[0].removesuffix(".py") for path in (ROOT / folder).rglob("*.py")}
    assert held - {"__init__"} == levels.keys()
    prefix = f"tyaga.{folder.replace('/', '.')}."
    used = {
        (own, name.removeprefix(prefix).split(".")[0])
        for own in levels
        for name in imports(f"{folder}/{own}")
        if name.startswith(prefix)
    }
    assert {(own, other) for own, other in used if own != other and levels[other] >= levels[own]} == set()


def test_each_package_is_small_and_says_what_it_is_for():
    packages = [each for each in PACKAGES if each != ROOT / "migrations" / "versions"]
    assert [each for each in packages if len(list(each.glob("[!_]*.py"))) > MOST_MODULES] == []
    assert [each for each in packages if not ast.get_docstring(ast.parse((each / "__init__.py").read_bytes()))] == []


@pytest.mark.parametrize("folder", ALLOWED)
def test_a_layer_imports_only_those_below_it(folder):
    assert {name.split(".")[1] for name in imports(folder) if name.startswith("tyaga.")} <= ALLOWED[folder]


def test_the_engine_knows_no_database_pipeline_or_frames():
    assert not {name.split(".")[0] for name in imports("engine")} & {"sqlalchemy", "duckdb", "dagster", "pandas"}
