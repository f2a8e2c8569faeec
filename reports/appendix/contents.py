"""All that an appendix holds, gathered section by section."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tyaga.engine.edition import Edition
from tyaga.engine.language import _
from tyaga.models.schema.records import Calculation
from tyaga.reports.appendix import brakes, energy, masses, remarks, speeds, times
from tyaga.reports.appendix.grid import Part
from tyaga.reports.appendix.wording import SectionResults, brief
from tyaga.reports.printing.look import look
from tyaga.reports.printing.stamp import Stamp, stamp_of

_FINGERPRINT_DIGITS = 10


@dataclass(frozen=True)
class Appendix:
    """Its texts are in the language that was spoken when it was gathered."""

    stamp: Stamp
    edition: Edition
    fingerprint: str
    sections: dict[str, str]
    """Each one's name, which may be empty."""
    extract_of: int | None
    """If it holds chosen sections, how many the calculation has."""
    parts: Sequence[Part]
    tally: Counter[str]
    """Of runs: `all`, `failed`, `refused`, `fail`, `unverified` and `not_required` for heating, and `derived`."""

    @property
    def title(self) -> str:
        title = (
            _("Appendix to the timetable")
            if self.extract_of is None
            else _("Extract from the appendix to the timetable")
        )
        return _("{title} for {year}", title=title, year=look().timetable_year) if look().timetable_year else title

    @property
    def scope(self) -> str:
        if self.extract_of is None:
            return _("All sections of the calculation: {count}.", count=len(self.sections))
        return _("Chosen sections only: {count} of {all}.", count=len(self.sections), all=self.extract_of)

    @property
    def convention(self) -> str:
        return _(
            "The odd direction is that of the section's profile, unless the library's settings say otherwise. "
            "Each table names the end stations."
        )

    def summary(self) -> list[tuple[str, int]]:
        labels = {
            "all": _("Runs, by direction and variant"),
            "failed": _("of them not computed"),
            "refused": _("refused for faults in the input"),
            "fail": _("with motors that overheat"),
            "unverified": _("with heating unverified"),
            "not_required": _("with no heating check required (§3.3.1)"),
            "derived": _("resting on derived curves"),
        }
        return [(label, self.tally[name]) for name, label in labels.items()]

    def section_title(self, section: str | None) -> str:
        if section is None:
            return _("Refused tasks")
        return " — ".join(filter(None, (_("Section {section}", section=brief(section)), brief(self.sections[section]))))


def gather(calculation: Calculation, sections: Iterable[SectionResults], *, extract: bool) -> Appendix:
    """Only the tables' values are kept, so the sections may come one at a time."""
    library, names = calculation.library, {}
    parts = [(module.part(library.edition), module.tables) for module in (masses, times)]
    parts += [(module.part(), module.tables) for module in (speeds, brakes, energy, remarks)]
    tally = Counter(all=len(library.refusals), refused=len(library.refusals))
    for section in sections:
        names[section.section.section] = section.section.name
        for part, tables in parts:
            part.blocks.extend(tables(part, section))
        for result in section.results:
            tally.update(["all", result.heating.verdict or "none" if result.run.total else "failed"])
            tally["derived"] += bool(result.derived and result.run.total)
    last = parts[-1][0]
    last.blocks[:0] = remarks.refused(last, library.refusals)
    return Appendix(
        stamp_of(calculation),
        library.edition,
        calculation.plan_key[:_FINGERPRINT_DIGITS],
        names,
        len(library.sections) if extract else None,
        [part for part, _tables in parts],
        tally,
    )
