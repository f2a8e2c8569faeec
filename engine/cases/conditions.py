"""All that settles the forces of a case's train, and nothing of where it runs. Cases with equal conditions share it."""

from dataclasses import dataclass
from functools import lru_cache

from tyaga.engine.cases.task import CASES_AT_HAND, Case, Pusher
from tyaga.engine.edition import Edition
from tyaga.engine.edition.running import Season
from tyaga.engine.edition.stock import Track
from tyaga.engine.stock.consist import Consist
from tyaga.engine.stock.locomotive import Locomotive


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """A field with no remark is that of the task, the section or the case."""

    edition: Edition
    consist: Consist
    locomotives: tuple[tuple[str, Locomotive], ...]
    """By each series that the task names."""
    head: tuple[str, ...]
    """The series of each locomotive at the head, the leading one first."""
    pushers: tuple[Pusher, ...]
    """Those of the case's direction."""
    passenger: bool
    mass_step_t: float

    season: Season | None
    power_share: float
    new_line: bool
    min_notch: str | None
    max_notch: str | None
    electric_braking: bool | None
    mass_method: str
    summit_speed: str

    track: Track
    partly_welded: bool
    """Whether any stretch of the section is welded."""
    regeneration: bool
    summer_air_c: float | None
    winter_air_c: float | None
    wind_m_s: float | None
    pressure_hpa: float | None
    altitude_m: float | None
    winter_adhesion_loss: float | None


@lru_cache(CASES_AT_HAND)
def conditions_of(case: Case) -> Conditions:
    task, section = case.task, case.section
    return Conditions(
        edition=case.edition,
        consist=case.consist,
        locomotives=tuple((series, case.by_series(series)) for series in task.series()),
        head=tuple(task.head()),
        pushers=tuple(each for each in task.pushers if each.direction in (None, case.direction)),
        passenger=case.passenger,
        mass_step_t=case.mass_step_t,
        season=task.season,
        power_share=task.power_share,
        new_line=task.new_line,
        min_notch=task.min_notch,
        max_notch=task.max_notch,
        electric_braking=task.electric_braking,
        mass_method=task.mass_method,
        summit_speed=task.summit_speed,
        track=section.track,
        partly_welded=any(each.track == "welded" for each in section.tracks),
        regeneration=section.regeneration,
        summer_air_c=section.summer_air_c,
        winter_air_c=section.winter_air_c,
        wind_m_s=section.wind_m_s,
        pressure_hpa=section.pressure_hpa,
        altitude_m=section.altitude_m,
        winter_adhesion_loss=section.winter_adhesion_loss,
    )
