"""What an earlier run worked out from files and results, kept in the output folder to spare the next one the work.

Everything here can be made again, so a cache that is missing, damaged, busy or full is no error.
"""

import sqlite3
import zlib
from collections.abc import Collection, Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

CACHE_FILE = ".tyaga-cache"

_PATIENCE_S = 2


def _checksum(key: str, value: bytes) -> int:
    return zlib.crc32(value, zlib.crc32(key.encode()))


class Cache:
    """One kind of thing. A key must stand for all that its value depends on, the code that made it included."""

    def __init__(self, out: Path, kind: str) -> None:
        self.path, self.kind = out / CACHE_FILE, kind

    def _execute(self, statement: str, rows: list[tuple[Any, ...]], *, writes: bool = False) -> list[Any]:
        """Once for each row of parameters. Reading creates nothing."""
        if not rows or not (writes or self.path.is_file()):
            return []
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, _PATIENCE_S)) as connection, connection:
                connection.executescript(
                    "PRAGMA page_size = 16384; PRAGMA synchronous = OFF; CREATE TABLE IF NOT EXISTS cache "
                    "(kind TEXT, key TEXT, checksum INTEGER, value BLOB, PRIMARY KEY (kind, key))"
                )
                return [found for row in rows for found in connection.execute(statement, (self.kind, *row))]
        except (sqlite3.OperationalError, OSError):
            return []
        except sqlite3.Error:
            with suppress(OSError):
                self.path.unlink()
            return []

    def get(self, keys: Collection[str]) -> dict[str, bytes]:
        """Those that are there, and whole."""
        found = self._execute(
            "SELECT key, checksum, value FROM cache WHERE kind = ? AND key = ?", [(key,) for key in keys]
        )
        return {
            key: value for key, checksum, value in found if type(value) is bytes and checksum == _checksum(key, value)
        }

    def put(self, values: Mapping[str, bytes]) -> None:
        rows = [(key, _checksum(key, value), value) for key, value in values.items()]
        self._execute("INSERT OR REPLACE INTO cache VALUES (?, ?, ?, ?)", rows, writes=True)

    def keep_only(self, keys: Collection[str]) -> None:
        stale = [row for row in self._execute("SELECT key FROM cache WHERE kind = ?", [()]) if row[0] not in keys]
        self._execute("DELETE FROM cache WHERE kind = ? AND key = ?", stale)
