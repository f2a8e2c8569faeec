"""All the sections of a library, one at a time, passing over those that an earlier run has built."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from tyaga.engine.language.messages import _
from tyaga.models.store.packing import PackedSection, PackedSections, pack
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.rows import ROW_TYPES, ChainageRow, ElementRow, SectionRow
from tyaga.pipelines.reading.rows.parsing import Parsed, parse_rows
from tyaga.pipelines.reading.rows.sources import Source
from tyaga.pipelines.reading.sections.section import Tables, build_section
from tyaga.pipelines.reading.sections.section_cache import SectionCache, section_key
from tyaga.pipelines.reading.sections.survey import Survey

_SECTIONS_PER_JOB = 100


@dataclass(frozen=True)
class Network:
    """The sound sections."""

    sections: PackedSections
    surveys: dict[str, Survey]
    """What finds places on a section, for those that it was asked for."""


def _check_names(tables: Tables, findings: Findings) -> None:
    headings, profile = tables[SectionRow], tables[ElementRow]
    for part in tables.values() if headings.whole else ():
        for name, place in part.places.items():
            if name not in headings.places:
                # Not owned by a section: these rows may be the missing part of any.
                findings.fault(
                    place.at("section"),
                    _('there is no section "{name}"; {hint}', name=name, hint=findings.hint(name, headings.places)),
                )
    for name, rows in headings.rows.items():
        for place, __ in rows[1:]:
            findings.fault(
                place.at("section"),
                _('"{name}" is already defined at {place}', name=name, place=rows[0][0]),
                ("section", name),
            )
        if name not in profile.places and name not in profile.broken and profile.whole:
            findings.fault(
                rows[0][0].at("section"), _('"{name}" has no rows in the profile table', name=name), ("section", name)
            )


def _build(name: str, tables: Tables, findings: Findings) -> tuple[PackedSection, Survey, bool] | None:
    """With whether there was nothing to say of it."""
    said, profile = (len(findings.faults), len(findings.warnings)), tables[ElementRow]
    quiet = [part.take(name) for part in tables.values()]
    # Positions mean nothing on a profile or a chainage with a row missing.
    is_whole = profile.rows[name] and name not in profile.broken and name not in tables[ChainageRow].broken
    if not (is_whole and (built := build_section(tables[SectionRow].rows[name][0], tables, findings))):
        return None
    return pack(built[0]), built[1], all(quiet) and said == (len(findings.faults), len(findings.warnings))


def _quiet_sections(job: tuple[Parsed[SectionRow], list[Source]]) -> dict[str, PackedSection]:
    """A worker's part. A section that it would have something to say of is left to be built again by the caller."""
    (headings, sources), findings = job, Findings()
    names = Names(headings.places)
    kinds = [kind for kind in ROW_TYPES.values() if kind.owner == "section" and kind is not SectionRow]
    tables: Tables = {SectionRow: headings, **{kind: parse_rows(sources, kind, findings, names) for kind in kinds}}
    built = {name: _build(name, tables, findings) for name in list(headings.rows)}
    return {name: own[0] for name, own in built.items() if own and own[2]}


def _job(names: Sequence[str], tables: Tables) -> tuple[Parsed[SectionRow], list[Source]]:
    headings = Parsed(
        {name: tables[SectionRow].rows[name] for name in names},
        {name: tables[SectionRow].places[name] for name in names},
    )
    return headings, [source for part in tables.values() for source in part.sources_of(names)]


def _recalled(keys: dict[str, str], tables: Tables, section_cache: SectionCache) -> dict[str, PackedSection]:
    """By key: those that an earlier run has built, and of many others those that workers can."""
    known = section_cache.known(keys.values())
    lacking = [name for name, key in keys.items() if key not in known]
    if section_cache.spread and len(lacking) >= 2 * _SECTIONS_PER_JOB:
        batches = [lacking[start : start + _SECTIONS_PER_JOB] for start in range(0, len(lacking), _SECTIONS_PER_JOB)]
        for built in section_cache.spread(_quiet_sections, (_job(batch, tables) for batch in batches), len(batches)):
            for name, section in built.items():
                section_cache.learn(keys[name], section)
                known[keys[name]] = section
    return known


def build_sections(
    tables: Tables, findings: Findings, surveyed: Collection[str] = (), section_cache: SectionCache | None = None
) -> Network:
    """`tables` holds all the tables of sections, and `surveyed` names those on which places must be found later."""
    _check_names(tables, findings)
    section_cache, parts = (
        section_cache or SectionCache(),
        {kind.table: own for kind, own in tables.items() if kind is not SectionRow},
    )
    keys = {
        name: section_key(repr(vars(rows[0][1])), {table: part.origin(name) for table, part in parts.items()})
        for name, rows in tables[SectionRow].rows.items()
    }
    known = _recalled(keys, tables, section_cache)
    sections: dict[str, PackedSection] = {}
    surveys: dict[str, Survey] = {}
    for name, key in keys.items():
        if key in known and name not in surveyed:
            sections[name] = known[key]
        elif built := _build(name, tables, findings):
            sections[name], survey, quiet = built
            if name in surveyed:
                surveys[name] = survey
            if quiet:
                section_cache.learn(key, sections[name])
        for part in parts.values():
            part.drop(name)
    for part in parts.values():
        part.finish()
    spoilt = findings.spoilt()
    sound = {name: own for name, own in sections.items() if ("section", name) not in spoilt}
    return Network(PackedSections(sound), surveys)
