"""A real PostgreSQL server on loopback for the tests: one for all of pytest's workers, started on first need.

Run as a script, this is the server's keeper. It stops the server and removes its folder when told to, or when
pytest has ended in any way.
"""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

import psutil
import psycopg
from filelock import FileLock

PASSWORD = "Xq7secret p@ss/w:rd%&Zk9"
"""Of the tests' roles. Its ends are found in any encoding of it."""

_SETTINGS = ("listen_addresses=127.0.0.1", "unix_socket_directories=", "fsync=off", "shared_buffers=32MB")


def shows_password(text):
    return "Xq7secret" in text or "Zk9" in text


def name_of(url):
    return url.rpartition("/")[2]


def program(name):
    """Debian and Homebrew keep the server's programs off the PATH."""
    folders = [
        *sorted(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: float(path.parent.name), reverse=True),
        *Path("/opt/homebrew/opt").glob("postgresql*/bin"),
        *Path("/usr/local/opt").glob("postgresql*/bin"),
        *map(Path, os.get_exec_path()),
    ]
    for folder in folders:
        if shutil.which("initdb", path=folder):
            return folder / name
    raise RuntimeError("the tests need PostgreSQL's server; `make test` installs it")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    def __init__(self, folder, pytest_pid):
        with FileLock(folder / "lock"):
            if not (folder / "ready").exists():
                _start(folder, pytest_pid)
        ready = json.loads((folder / "ready").read_text())
        self.port, self._password = ready["port"], ready["password"]

    def execute(self, *statements, database="postgres"):
        """As the administrator. Returns the rows of the last statement."""
        with psycopg.connect(
            host="127.0.0.1", port=self.port, user="admin", password=self._password, dbname=database, autocommit=True
        ) as connection:
            for statement in statements:
                cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def _new_role(self):
        name = f"test_{secrets.token_hex(6)}"
        self.execute(f"CREATE ROLE {name} LOGIN PASSWORD '{PASSWORD}'")
        return name

    def _url(self, role, database):
        return f"postgresql://{role}:{quote(PASSWORD, safe='')}@127.0.0.1:{self.port}/{database}"

    @contextmanager
    def database(self, options="", owner=None):
        """The URL of a new database for its owner: by default a plain role of the same name."""
        name = self._new_role()
        self.execute(f"CREATE DATABASE {name} OWNER {owner or name} {options}")
        try:
            yield self._url(owner or name, name)
        finally:
            self.execute(f"DROP DATABASE {name} WITH (FORCE)")

    def guest(self, url):
        """The URL of the same database for a role that has been granted nothing."""
        return self._url(self._new_role(), name_of(url))


def _start(folder, pytest_pid):
    log = folder / "log"
    with log.open("w") as file:
        command = [sys.executable, "-P", __file__, folder, str(pytest_pid)]
        keeper = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=file, stderr=file, start_new_session=True, cwd=folder
        )
    (folder / "keeper").write_text(str(keeper.pid))
    deadline = time.monotonic() + 180
    while not (folder / "ready").exists():
        if keeper.poll() is not None or time.monotonic() > deadline:
            keeper.terminate()
            raise RuntimeError(f"PostgreSQL did not start:\n{log.read_text()}")
        time.sleep(0.1)


def stop(folder):
    with suppress(FileNotFoundError, psutil.NoSuchProcess):
        keeper = psutil.Process(int((folder / "keeper").read_text()))
        if str(folder) in keeper.cmdline():
            keeper.terminate()
            while keeper.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.05)
    shutil.rmtree(folder, ignore_errors=True)


def _keep(folder, pytest_process):
    home, port, password = folder / "server", free_port(), secrets.token_hex()
    home.mkdir(mode=0o700, exist_ok=True)
    (home / "password").write_text(password)
    account = {}
    if os.geteuid() == 0:
        # The server refuses to run as root.
        import pwd

        nobody = pwd.getpwnam("nobody")
        account = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        folder.chmod(0o711)
        for path in (home, home / "password"):
            os.chown(path, nobody.pw_uid, nobody.pw_gid)
    options = ["--username=admin", "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8", "--locale=C"]
    subprocess.run([program("initdb"), "--no-sync", *options, "data"], cwd=home, check=True, **account)
    command = [program("postgres"), "-D", "data", "-p", str(port), *(f"--{each}" for each in _SETTINGS)]
    server = subprocess.Popen(command, cwd=home, **account)
    try:
        while subprocess.run([program("pg_isready"), "-q", "-h", "127.0.0.1", "-p", str(port)]).returncode:
            if server.poll() is not None:
                return
            time.sleep(0.1)
        (folder / "starting").write_text(json.dumps({"port": port, "password": password}))
        (folder / "starting").replace(folder / "ready")
        with suppress(psutil.NoSuchProcess):
            while pytest_process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
    finally:
        server.send_signal(signal.SIGQUIT)
        server.wait()
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    _keep(Path(sys.argv[1]), psutil.Process(int(sys.argv[2])))
