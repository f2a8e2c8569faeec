"""Where a database is: a file, or a PostgreSQL server. No message here repeats what may be a password."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote, urlencode

from tyaga.engine.language import _
from tyaga.models.errors import StoreRefusedError

_FILE_PREFIX = "duckdb:///"
_SERVER_PREFIX = re.compile(r"postgres(ql)?(\+\w+)?://", re.IGNORECASE)
_OTHER_SCHEME = re.compile(r"([a-z][a-z0-9+]*)://", re.IGNORECASE)
_MISTYPED_URL = re.compile(r"://|^\W*postgres(ql)?(\+\w+)?:|password\s*=|:[^/\\]*@", re.IGNORECASE)
# libpq ends the password at the first @ or /, and would show the rest of it as a host or a database.
_UNAMBIGUOUS = re.compile(r"([^@/?:]*(:[^@/]*)?@)?[^@]*")
_SECRETS = ("password", "sslpassword", "oauth_client_secret", "scram_client_key", "scram_server_key")


@dataclass(frozen=True)
class Address:
    """A database on a PostgreSQL server, as libpq's parameters. As text it is a URL without its secrets."""

    parameters: dict[str, str]
    secrets: dict[str, str] = field(repr=False)

    def __str__(self) -> str:
        rest = dict(self.parameters)
        user, name = (quote(rest.pop(key, ""), safe="") for key in ("user", "dbname"))
        server = ""
        if re.fullmatch(r"[\w.-]+", rest.get("host", "")) and "," not in rest.get("port", ""):
            server = ":".join(filter(None, (rest.pop("host"), rest.pop("port", ""))))
        query = urlencode(sorted(rest.items()), quote_via=quote, safe="/")
        return f"postgresql://{user}{'@' if user else ''}{server}/{name}{'?' if query else ''}{query}"


def _malformed() -> StoreRefusedError:
    return StoreRefusedError(
        _(
            "the database's URL cannot be read. Write it as postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with "
            "%40 for @, %2F for /, %25 for %, %26 for & and %20 for a space, or keep the password in ~/.pgpass"
        )
    )


def _parameters(url: str) -> dict[str, str] | None:
    """None if libpq cannot read the URL. Its own error quotes the URL, so it must not become another's context."""
    try:
        import psycopg
    except ImportError:
        raise StoreRefusedError(
            _("PostgreSQL needs a driver that is not installed; add it with: pip install 'tyaga[postgresql]'")
        ) from None
    try:
        return {key: str(value) for key, value in psycopg.conninfo.conninfo_to_dict(url).items()}
    except (psycopg.Error, UnicodeError):
        return None


def _address(after_scheme: str) -> Address:
    parameters = _parameters(f"postgresql://{after_scheme}")
    if (
        parameters is None
        or not _UNAMBIGUOUS.fullmatch(after_scheme)
        or not re.fullmatch(r"[\d,]*", parameters.get("port", ""))
        or any(re.search(r"password\s*=", value, re.I) for key, value in parameters.items() if key not in _SECRETS)
    ):
        raise _malformed()
    secrets = {key: parameters.pop(key) for key in _SECRETS if key in parameters}
    return Address(parameters, secrets)


def locate(location: str | Path) -> Path | Address:
    """The file that a path or a duckdb:/// URL names, or the database that a postgresql:// URL names."""
    text = str(location).removeprefix(_FILE_PREFIX)
    if server := _SERVER_PREFIX.match(text):
        return _address(text[server.end() :])
    if other := _OTHER_SCHEME.match(text):
        raise StoreRefusedError(
            _(
                "{scheme} databases are not supported; give the path of a DuckDB file or a postgresql:// URL",
                scheme=other[1],
            )
        )
    if _MISTYPED_URL.search(text):
        raise _malformed()
    return Path(text).resolve()
