"""Libraries in the database: each stored as a new version beside the old ones, with the plan to calculate it."""

from collections.abc import Iterable
from functools import cache, partial
from typing import TypeVar

import sqlalchemy as sa

from tyaga.engine.cases.task import Library, Task
from tyaga.engine.edition import Edition
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values import Value, digest
from tyaga.engine.values.version import engine_version
from tyaga.models.schema import tables
from tyaga.models.schema.records import Contents, Entry, Item, Plan, StoredDocument
from tyaga.models.schema.value_store import ValueStore
from tyaga.models.store.packing import PackedSection, PackedSections, pack, packed

_Value = TypeVar("_Value", bound=Value)
_SECTIONS_PER_READ = 200


def _contents(library: Library, library_sections: dict[str, PackedSection]) -> Contents:
    """Tasks keep their order, which is that of the result tables."""
    items = [
        *(Item(kind="section", name=name, version=each.version) for name, each in sorted(library_sections.items())),
        *(
            Item(kind="consist", name=name, version=each.fingerprint())
            for name, each in sorted(library.consists.items())
        ),
        *(
            Item(kind="locomotive", name=name, version=each.fingerprint())
            for name, each in sorted(library.locomotives.items())
        ),
        *(Item(kind="task", name=name, version=each.fingerprint()) for name, each in library.tasks.items()),
    ]
    return Contents(items=tuple(items), refusals=library.refusals)


def _versions(contents: Contents, kind: str) -> dict[str, str]:
    return {item.name: item.version for item in contents.items if item.kind == kind}


def _plan(library: Library, library_sections: dict[str, PackedSection], contents: Contents) -> Plan:
    """Each result's key hashes just what the result depends on, so an edit redoes just the results it touches."""
    sections, consists, locomotives, tasks = (
        _versions(contents, kind) for kind in ("section", "consist", "locomotive", "task")
    )
    edition, engine = library.edition, engine_version()
    norms = edition.norms_fingerprint()
    profile_norms = digest(
        edition.straightening.fingerprint(),
        edition.resistance.model_dump(include={"curve", "curve_750", "curve_1067", "cant"}),
    )
    amended = {series: each.amended(edition).fingerprint() for series, each in library.locomotives.items()}
    profile_key, entries = cache(partial(digest, engine, profile_norms)), []
    for name, task in library.tasks.items():
        section, consist = sections[task.section], consists.get(task.consist, "")
        inputs = digest(
            engine,
            norms,
            section,
            [amended[series] for series in task.series()],
            consist,
            task.fingerprint(without={"task", "direction"}),
        )
        entries += [
            Entry(
                task=name,
                direction=direction,
                variant=variant,
                task_version=tasks[name],
                section_version=section,
                locomotive_version=locomotives[task.locomotive],
                consist_version=consist,
                profile_key=profile_key(section, direction),
                norm_key=digest(inputs, direction, ""),
                result_key=digest(inputs, direction, variant),
            )
            for direction in task.directions()
            for variant in ("", *library_sections[task.section].variants[direction])
        ]
    return Plan(
        library_version=contents.fingerprint(),
        edition_version=edition.fingerprint(),
        engine_version=engine,
        entries=tuple(entries),
    )


def save_library(connection: sa.Connection, library: Library) -> tuple[str, Plan]:
    """Store what is new in a library, and return the key of its plan with the plan."""
    sections = packed(library.sections)
    contents = _contents(library, sections)
    plan = _plan(library, sections, contents)
    key = digest(plan.library_version, plan.edition_version, plan.engine_version)
    if not tables.plans.save(connection, {key: plan}):
        return key, plan

    def keyed(kind: str) -> list[tuple[str, str]]:
        return list(_versions(contents, kind).items())

    def document(name: str, value: Locomotive | Edition) -> StoredDocument:
        return StoredDocument(name=name, document=value.model_dump_json(exclude_defaults=True))

    tables.sections.save(connection, PackedSections({each.version: each for each in sections.values()}))
    tables.consists.save(connection, {version: library.consists[name] for name, version in keyed("consist")})
    tables.tasks.save(connection, {version: library.tasks[name] for name, version in keyed("task")})
    tables.locomotives.save(
        connection, {version: document(name, library.locomotives[name]) for name, version in keyed("locomotive")}
    )
    tables.editions.save(connection, {plan.edition_version: document(library.edition.name, library.edition)})
    tables.libraries.save(connection, {plan.library_version: contents})
    return key, plan


def load_edition(connection: sa.Connection, version: str) -> Edition:
    return Edition.model_validate_json(tables.editions.load(connection, [version])[version].document)


def last_edition(connection: sa.Connection, name: str) -> Edition | None:
    """An edition as the last calculation by it had it."""
    calculations, plans, editions = tables.calculations, tables.plans.table, tables.editions.table
    version = connection.scalar(
        sa.select(editions.c.key)
        .join_from(calculations, plans, plans.c.key == calculations.c.plan_key)
        .join(editions, editions.c.key == plans.c.edition_version)
        .where(editions.c.name == name)
        .order_by(calculations.c.number.desc())
        .limit(1)
    )
    return load_edition(connection, version) if version else None


def load_library(connection: sa.Connection, plan: Plan, known: Iterable[tuple[Plan, Library]] = ()) -> Library:
    """The library of a plan, exactly as it was stored. What the `known` ones have too is not loaded again."""
    sections: dict[str, PackedSection] = {}
    tasks: dict[str, Task] = {}
    for other, library in known:
        sections |= {each.version: each for each in packed(library.sections).values()}
        tasks |= {entry.task_version: library.tasks[entry.task] for entry in other.entries}
    contents = tables.libraries.load(connection, [plan.library_version])[plan.library_version]

    def by_name(kind: str, store: ValueStore[_Value]) -> dict[str, _Value]:
        versions = _versions(contents, kind)
        values = store.load(connection, versions.values())
        return {name: values[version] for name, version in versions.items()}

    lacking = [version for version in _versions(contents, "section").values() if version not in sections]
    for start in range(0, len(lacking), _SECTIONS_PER_READ):
        loaded = tables.sections.load(connection, lacking[start : start + _SECTIONS_PER_READ])
        sections |= {version: pack(section, version) for version, section in loaded.items()}
    tasks |= tables.tasks.load(connection, set(_versions(contents, "task").values()) - tasks.keys())
    locomotives = by_name("locomotive", tables.locomotives)
    return Library(
        sections=PackedSections({name: sections[version] for name, version in _versions(contents, "section").items()}),
        consists=by_name("consist", tables.consists),
        locomotives={name: Locomotive.model_validate_json(each.document) for name, each in locomotives.items()},
        tasks={name: tasks[version] for name, version in _versions(contents, "task").items()},
        edition=load_edition(connection, plan.edition_version),
        refusals=contents.refusals,
    )
