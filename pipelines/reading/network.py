"""All the sections of a library, one at a time, passing over those that an earlier run has built."""

from collections.abc import Collection
from dataclasses import dataclass

from tyaga.engine.messages import _
from tyaga.models.packing import PackedSection, PackedSections, pack
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.recall import Recall, section_key
from tyaga.pipelines.reading.rows import ChainageRow, ElementRow, SectionRow
from tyaga.pipelines.reading.sections import Tables, build_section
from tyaga.pipelines.reading.surveys import Survey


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


def build_sections(
    tables: Tables, findings: Findings, surveyed: Collection[str] = (), recall: Recall | None = None
) -> Network:
    """`tables` holds all the tables of sections, and `surveyed` names those on which places must be found later."""
    _check_names(tables, findings)
    headings, profile, recall = tables[SectionRow], tables[ElementRow], recall or Recall()
    parts = {kind.table: parsed for kind, parsed in tables.items() if kind is not SectionRow}
    keys = {
        name: section_key(repr(vars(rows[0][1])), {table: part.origin(name) for table, part in parts.items()})
        for name, rows in headings.rows.items()
    }
    known = recall.known(keys.values())
    sections: dict[str, PackedSection] = {}
    surveys: dict[str, Survey] = {}
    for name, key in keys.items():
        if key in known and name not in surveyed:
            sections[name] = known[key]
        else:
            said = len(findings.faults), len(findings.warnings)
            quiet = [part.take(name) for part in parts.values()]
            # Positions mean nothing on a profile or a chainage with a row missing.
            is_whole = profile.rows[name] and name not in profile.broken and name not in tables[ChainageRow].broken
            if is_whole and (built := build_section(headings.rows[name][0], tables, findings)):
                sections[name] = pack(built[0])
                surveys |= {name: built[1]} if name in surveyed else {}
                if all(quiet) and said == (len(findings.faults), len(findings.warnings)):
                    recall.learn(key, sections[name])
        for part in parts.values():
            part.drop(name)
    for part in parts.values():
        part.finish()
    spoilt = findings.spoilt()
    return Network(
        PackedSections({name: own for name, own in sections.items() if ("section", name) not in spoilt}), surveys
    )
