"""A library's `settings.toml`: the edition to use, the schedule, and the audit's thresholds."""

import datetime
import zoneinfo
from pathlib import Path
from typing import Annotated

from cronsim import CronSim, CronSimError
from pydantic import Field, field_validator

from tyaga.engine.language.messages import _
from tyaga.engine.values import NonNegative, Positive, Value
from tyaga.engine.values.parsing import DocumentError, parse
from tyaga.models.schema.looks import Letterhead
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.files.toml_files import read_toml, report

SETTINGS_FILE = "settings.toml"


class Settings(Value):
    edition: str | None = None
    """Used unless the command names an edition or a date. By default, the edition in force today."""
    cron: str = "0 2 * * *"
    time_zone: str | None = None
    """Of the schedule, and of "today". By default the schedule runs in UTC and today is the machine's."""
    quiet_s: NonNegative = 30
    """How long the files must stay as they are before the sensor takes them."""
    poll_s: Annotated[int, Field(ge=1)] = 30
    moved_share: NonNegative = 0.05
    """A norm that moves by more than this share of its old value fails an asset check."""
    winter_months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = (11, 12, 1, 2, 3)
    """For trips that give no air temperature."""
    audit_score: Positive = 3.5
    """A trip is flagged past so many robust standard deviations."""
    audit_tolerance: NonNegative = 0.03
    """The least deviation of a norm, a locomotive or a crew that is reported."""
    documents: Letterhead = Letterhead()

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        if name is not None and name not in zoneinfo.available_timezones():
            raise ValueError(_('should be a time zone such as "Europe/Kyiv"'))
        return name

    @field_validator("cron")
    @classmethod
    def _valid_cron(cls, cron: str) -> str:
        try:
            CronSim(cron, datetime.datetime.now())
            if len(cron.split()) != 5:
                raise CronSimError("seconds are not supported")
        except CronSimError:
            raise ValueError(_('should be five cron fields, such as "0 2 * * *"')) from None
        return cron

    def today(self) -> datetime.date:
        return datetime.datetime.now(zoneinfo.ZoneInfo(self.time_zone) if self.time_zone else None).date()


def settings_path(folder: Path) -> Path:
    """In whatever case it is named, as Windows would find it."""
    own = folder / SETTINGS_FILE
    return own if own.exists() else next((path for path in folder.glob("*") if path.name.lower() == SETTINGS_FILE), own)


def read_settings(folder: Path, findings: Findings) -> Settings:
    """The defaults, if the file is absent or has faults."""
    path = settings_path(folder)
    document = read_toml(path, SETTINGS_FILE, findings) if path.is_file() else None
    try:
        return parse(Settings, document or {})
    except DocumentError as error:
        report(error, SETTINGS_FILE, findings)
        return Settings()
