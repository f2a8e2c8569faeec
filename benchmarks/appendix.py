"""The CPU time and peak memory of `tyaga appendix` as its pages grow.

The network is generated from a seed: it is not railway data.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pikepdf
from generated import edit_one_section, write_network


def command(*arguments: object) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of a command in one process. Its status 1 is a task that failed."""
    process = subprocess.Popen(
        [sys.executable, "-m", "tyaga", *map(str, arguments), "--jobs", "1"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"{arguments} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def measure(sections: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        library, out = Path(folder) / "library", Path(folder) / "out"
        write_network(library, sections)
        command("run", library, "--out", out, "--no-sheets")
        seconds, megabytes = command("appendix", "--out", out)
        with pikepdf.open(out / "appendix.pdf") as pdf:
            pages = len(pdf.pages)
        print(
            f"{sections} generated sections: {pages} pages in {seconds:.0f} CPU s, {seconds / pages:.2f} s a page; "
            f"peak {megabytes:.0f} MB; the PDF has {(out / 'appendix.pdf').stat().st_size / 1e6:.1f} MB",
            flush=True,
        )
        edit_one_section(library)
        command("run", library, "--out", out, "--no-sheets")
        print(f"After one section's edit: {command('appendix', '--out', out)[0]:.0f} CPU s", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", type=int, nargs="*", default=[8, 90], help="About five pages each.")
    for count in parser.parse_args().sections:
        measure(count)
