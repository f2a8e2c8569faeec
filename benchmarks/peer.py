"""ALTRIOS, kept ready to be timed at any moment. A shared machine's speed can halve within seconds."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Peer:
    process: "subprocess.Popen[str]"

    def seconds_per_km(self) -> float:
        """Of CPU, just now."""
        if self.process.stdin and self.process.stdout:
            print(file=self.process.stdin, flush=True)
            if answer := self.process.stdout.readline():
                return float(answer)
        raise SystemExit("ALTRIOS has stopped")


@contextmanager
def started_peer(python: str | None) -> Iterator[Peer | None]:
    """`python` is the interpreter of an environment that has altrios."""
    if python is None:
        yield None
        return
    command = [python, str(Path(__file__).with_name("altrios_walks.py"))]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        peer = Peer(process)
        peer.seconds_per_km()
        yield peer
