#!/usr/bin/env python3
"""Times graphs from mapped files beside the same graphs from positioned reads.

    cargo build --release && benches/mapping.py [--rounds N] [--program PATH]

A map is dear to set up and take down, and saves a copy of each row. This shows the size of file
from which it costs a graph less than 5%, which is MAP_FROM in src/system/files.rs.
"""

import os
import sys
import tempfile
from pathlib import Path

from large import END, NEVER_MAPPED, color, noisy_rrd, parse_options, run

ALWAYS_MAPPED = {"RRDGRAPH_MAP_FROM": "0"}
FILES = 8


def graph(file: str, rows: int) -> str:
    """A line for pipe mode. A file counts anew under each of its names."""
    defs = (f"DEF:v{index}={'./' * index}{file}:s0:AVERAGE" for index in range(FILES))
    lines = (f"LINE:v{index}{color(index)}" for index in range(FILES))
    return " ".join(["graph", "out.png", f"-s {END - 60 * rows} -e {END}", *defs, *lines]) + "\n"


def cost(program: str, rounds: int, file: str, rows: int) -> str:
    """How much longer a graph of that many rows takes if its files are mapped."""
    count = max(3, min(100, 2_000_000 // rows))
    Path("input").write_text(graph(file, rows) * count)
    times = []
    for _ in range(rounds):
        runs = [run([program, "-"], way, "input") for way in (NEVER_MAPPED, ALWAYS_MAPPED)]
        if any(done.printed.count(b"OK") != count for done in runs):
            sys.exit(f"{file}: {runs}")
        times.append([done.seconds / count for done in runs])
    read, mapped = (min(column) for column in zip(*times))
    return f"{1000 * read:.2f} | {1000 * mapped:.2f} | {mapped / read - 1:+.0%}"


def main() -> None:
    rounds, program = parse_options(__doc__)
    print(f"A graph of {FILES} files in pipe mode, over their last 400 rows and over all.\n")
    print("| A file | Read, ms | Mapped, ms | Cost | All rows read, ms | Mapped, ms | Cost |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for kibibytes in (16, 64, 256, 1024, 4096, 16384, 65536):
            rows = kibibytes * 1024 // 16
            file = noisy_rrd(60, rows, sources=2)
            costs = " | ".join(cost(program, rounds, file, drawn) for drawn in (400, rows))
            print(f"| {kibibytes:,} KiB | {costs} |")


if __name__ == "__main__":
    main()
