#!/usr/bin/env python3
"""Times large jobs beside the installed rrdtool, turn about, and gives their peak memory.

    cargo build --release && benches/large.py [--rounds N] [--program PATH]

Times are processor times, the least of some rounds. Both programs must print the same text.
It needs GNU time, and writes 400 MB to a temporary folder.
"""

from __future__ import annotations

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

OURS = Path(__file__).resolve().parent.parent / "target/release/rrdgraph"
PEER = shutil.which("rrdtool") or sys.exit("the benchmark needs rrdtool")
ENV = {"TZ": "UTC", "LC_ALL": "C.UTF-8"}
END = 1712147400
YEAR = 366 * 86400

Words = list[str]


@dataclass
class Run:
    status: int
    printed: bytes
    seconds: float
    """Of the processor's time."""


def run(argv: Words, variables: dict[str, str] | None = None, stdin: str = os.devnull) -> Run:
    env = ENV | (variables or {})
    with open(stdin, "rb") as given:
        child = subprocess.Popen(
            argv, stdin=given, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=env
        )
    with child:
        assert child.stdout
        printed = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    return Run(child.returncode, printed, usage.ru_utime + usage.ru_stime)


def peak_megabytes(argv: Words) -> float:
    """Taken by a small parent, since a child begins with the peak of its own."""
    run(["/usr/bin/time", "-f", "%M", "-o", "peak", *argv])
    return int(Path("peak").read_text()) / 1024


@cache
def noise() -> bytes:
    """A prime number of values, one in a hundred of them unknown."""
    dice = random.Random(16)
    values = (dice.uniform(0, 1000) if dice.randrange(100) else -float("nan") for _ in range(65537))
    return array("d", values).tobytes()


@cache
def noisy_rrd(step: int, rows: int, sources: int = 1, functions: str = "AVERAGE") -> str:
    """A file that ends at END, with the data sources s0, s1... and an archive for each function."""
    name = f"{step}x{rows}x{sources}x{len(functions.split())}.rrd"
    definitions = [f"DS:s{index}:GAUGE:{2 * step}:U:U" for index in range(sources)]
    archives = [f"RRA:{function}:0.5:1:{rows}" for function in functions.split()]
    create = [PEER, "create", name, "-b", str(END), "-s", str(step), *definitions, *archives]
    subprocess.run(create, check=True)
    length = 8 * rows * sources * len(archives)
    with open(name, "r+b") as file:
        file.seek(-length, os.SEEK_END)
        file.writelines(noise()[: length - done] for done in range(0, length, len(noise())))
    return name


def small_rrds(count: int) -> Words:
    """Files of two days at five minutes, each with other values."""
    rows = 576
    head = Path(noisy_rrd(300, rows)).read_bytes()[: -8 * rows]
    paths = [Path(f"{index}.rrd") for index in range(count)]
    for index, path in enumerate(paths):
        if not path.exists():
            path.write_bytes(head + noise()[8 * (index * 577 % 60_000) :][: 8 * rows])
    return [path.name for path in paths]


def color(index: int) -> str:
    return f"#{index * 9973 % 0xFFFFFF:06x}"


def stacked(files: Words) -> Words:
    return [
        word
        for index, file in enumerate(files)
        for word in (f"DEF:v{index}={file}:s0:AVERAGE", f"AREA:v{index}{color(index)}:STACK")
    ]


def jobs() -> Iterator[tuple[str, Words]]:
    graph = ["graph", "out.png", "-e", str(END)]
    yield "10,000 stacked files", [*graph, "-s", "e-1d", *stacked(small_rrds(10_000))]
    source = f"DEF:a={noisy_rrd(1, 1_000_000)}:s0:AVERAGE"
    for rows in (400, 10_000, 100_000, 1_000_000):
        xport = ["xport", "-e", str(END), "-s", str(END - rows), "-m", str(rows), source, "XPORT:a"]
        yield f"`xport` of {rows:,} rows", xport
    yield "The same as JSON", [*xport, "--json"]
    elements = [f"DEF:a={noisy_rrd(1, YEAR)}:s0:AVERAGE", "LINE:a#f00", "PRINT:a:MAX:%.15le"]
    yield "A year of 1-second rows in 400 columns", [*graph, "-s", "e-1y", *elements]


def parse_options(description: str | None) -> tuple[int, str]:
    """The rounds, and the program."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--rounds", type=int, default=5, help="the best of this many counts")
    parser.add_argument("--program", type=Path, default=OURS)
    options = parser.parse_args()
    return options.rounds, str(options.program.resolve())


def main() -> None:
    rounds, program = parse_options(__doc__)
    print("| Work | rrdtool, ms | rrdgraph, ms | Ratio | rrdtool, MB | rrdgraph, MB |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, words in jobs():
            peer, own = [PEER, *words], [program, *words]
            times = []
            for _ in range(rounds):
                expected, found = run(peer), run(own)
                if expected.status or found.status or found.printed != expected.printed:
                    sys.exit(f"{name}: {found.printed[:300]!r}, not {expected.printed[:300]!r}")
                times.append((expected.seconds, found.seconds))
            theirs, ours = (1000 * min(column) for column in zip(*times))
            peaks = peak_megabytes(peer), peak_megabytes(own)
            memory = " | ".join(f"{peak:.0f}" for peak in peaks)
            print(f"| {name} | {theirs:.1f} | {ours:.1f} | {theirs / ours:.1f} | {memory} |")


if __name__ == "__main__":
    main()
