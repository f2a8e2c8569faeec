"""The sheets of xlsx, xls and ods files, as grids of what a person sees in them."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from tyaga.engine.language.messages import _
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.faults import UnreadableError
from tyaga.pipelines.reading.files.workbooks.ods import ods_sheets
from tyaga.pipelines.reading.files.workbooks.sheets import Sheet
from tyaga.pipelines.reading.files.workbooks.xls import xls_sheets
from tyaga.pipelines.reading.files.workbooks.xlsx import xlsx_sheets

__all__ = ["Sheet", "damage_as_unreadable", "is_workbook", "workbook_sheets"]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """By its content: programs give the name .xls to all three kinds."""
    return data.startswith((_ZIP, _OLE))


@contextmanager
def damage_as_unreadable() -> Iterator[None]:
    """On a damaged file the parsers raise errors of every kind, and calamine even a panic, which is no Exception."""
    try:
        yield
    except (UnreadableError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        cause = str(error)[:100]
        raise UnreadableError(
            _(
                "cannot be read as a workbook: it is damaged, saved in part or protected by a password ({cause})",
                cause=cause,
            )
        ) from error


def workbook_sheets(data: bytes) -> list[Sheet]:
    """Call it, and each sheet's `grid`, within `damage_as_unreadable`."""
    if not is_workbook(data):
        raise UnreadableError(_("is not a workbook, whatever its name says; open it and save it as .xlsx"))
    if data.startswith(_OLE):
        return xls_sheets(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if (size := sum(part.file_size for part in archive.infolist())) > size_limits.UNPACKED_BYTES:
        limit = size_limits.UNPACKED_BYTES // size_limits.MB
        raise UnreadableError(
            _("unpacks to {size} MB, and the limit is {most} MB", size=size // size_limits.MB, most=limit)
        )
    return ods_sheets(archive) if "content.xml" in archive.namelist() else xlsx_sheets(archive, data)
