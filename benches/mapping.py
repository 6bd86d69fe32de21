#!/usr/bin/env python3
"""Times graphs from mapped files beside the same graphs from positioned reads.

    cargo build --release && benches/mapping.py [--rounds N] [--program PATH]

A map is dear to set up and take down, and saves a copy of each row. This shows the size of read
below which it can cost a graph more than 5%, which is MAP_FROM in src/system/files.rs.
"""

import os
import sys
import tempfile
from pathlib import Path

from large import END, color, noisy_rrd, parse_options, run

ALWAYS_MAPPED = {"RRDGRAPH_MAP_FROM": "0"}
NEVER_MAPPED = {"RRDGRAPH_MAP_FROM": str(2**63)}
FILES = 8
ROW_BYTES = 16
LARGEST = 64 << 20


def graph(file: str, rows: int) -> str:
    """A line for pipe mode. A file counts anew under each of its names."""
    defs = (f"DEF:v{index}={'./' * index}{file}:s0:AVERAGE" for index in range(FILES))
    lines = (f"LINE:v{index}{color(index)}" for index in range(FILES))
    return " ".join(["graph", "out.png", f"-s {END - 60 * rows} -e {END}", *defs, *lines]) + "\n"


def cost(program: str, rounds: int, wanted: int, length: int) -> str:
    """How much longer a graph takes if it maps files of some length, for the bytes that it wants."""
    file = noisy_rrd(60, length // ROW_BYTES, sources=ROW_BYTES // 8)
    count = max(1, min(60, (32 << 20) // wanted))
    Path("input").write_text(graph(file, wanted // ROW_BYTES) * count)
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
    print(f"A graph of {FILES} files in pipe mode: of all rows, or the last of {LARGEST >> 20} MiB.\n")
    print("| Of each file | All read, ms | Mapped, ms | Cost | The last read, ms | Mapped, ms | Cost |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for kibibytes in (8, 64, 256, 512, 1024, 2048, 4096, 16384):
            wanted = kibibytes << 10
            costs = " | ".join(cost(program, rounds, wanted, length) for length in (wanted, LARGEST))
            print(f"| {kibibytes:,} KiB | {costs} |", flush=True)


if __name__ == "__main__":
    main()
