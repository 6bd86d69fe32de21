#!/usr/bin/env python3
"""Times the read-only commands beside the installed rrdtool, turn about.

    cargo build --release && benches/reading.py [--rounds N] [PROGRAM]

It writes 100 MB to a temporary folder, and needs GNU time for peak memory.
"""

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from array import array
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
PEER = shutil.which("rrdtool") or sys.exit("the benchmark needs rrdtool")
ENV = {"TZ": "Europe/Berlin", "LC_ALL": "C.UTF-8"}
END = 1712147400
SOURCES = 4
ROWS = 100_000_000 // 8 // SOURCES
SMALL = str(TOP / "golden/rrd/net.rrd")

# A short command is run this many times a round.
STARTS = 100


def make_large_file() -> None:
    """One archive of one-second rows, with rates of every size and one unknown in a hundred."""
    sources = [f"DS:s{number}:GAUGE:9:U:U" for number in range(SOURCES)]
    create = ["create", "large.rrd", "-b", str(END), "-s", "1", *sources]
    subprocess.run([PEER, *create, f"RRA:AVERAGE:0.5:1:{ROWS}"], check=True)
    chance = random.Random(1)
    values = (10 ** chance.uniform(-3, 9) for _ in range(ROWS * SOURCES // 100))
    block = array("d", (value if chance.random() > 0.01 else -float("nan") for value in values))
    with open("large.rrd", "r+b") as file:
        file.seek(-8 * ROWS * SOURCES, os.SEEK_END)
        for _ in range(100):
            block.tofile(file)


def run(argv: list[str]) -> tuple[float, float]:
    """The elapsed and the CPU milliseconds."""
    discard = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(argv[0], argv, ENV, file_actions=discard), 0)
    elapsed = time.perf_counter() - start
    if status:
        sys.exit(f"{' '.join(argv)} failed")
    return 1000 * elapsed, 1000 * (usage.ru_utime + usage.ru_stime)


def measure(argv: list[str], is_long: bool) -> tuple[float, float, float]:
    """The least elapsed and CPU milliseconds, and the peak megabytes."""
    # A child of Python's would count Python's memory.
    watched = run(["/usr/bin/time", "-f", "%M", "-o", "peak", *argv])
    elapsed, cpu = zip(*([watched] if is_long else [run(argv) for _ in range(STARTS)]))
    return min(elapsed), min(cpu), int(Path("peak").read_text()) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program", nargs="?", default=TOP / "target/release/rrdgraph")
    parser.add_argument("--rounds", type=int, default=2, help="the best of this many counts")
    options = parser.parse_args()
    programs = [PEER, os.path.abspath(options.program)]
    jobs = {
        "`info`": f"info {SMALL}",
        "`last`": f"last {SMALL}",
        "`fetch` of a day": f"fetch {SMALL} AVERAGE -e {END}",
        "`fetch` of 100 MB": f"fetch large.rrd AVERAGE -s {END - ROWS} -e {END - 1}",
        "`dump` of 100 MB": "dump large.rrd",
    }
    print("| Work | rrdtool, ms | rrdgraph, ms | Ratio | Of CPU | rrdtool, MB | rrdgraph, MB |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        make_large_file()
        for name, line in jobs.items():
            rounds = [
                [measure([program, *line.split()], "large.rrd" in line) for program in programs]
                for _ in range(options.rounds)
            ]
            theirs, ours = ([min(column) for column in zip(*side)] for side in zip(*rounds))
            times = f"{theirs[0]:.1f} | {ours[0]:.2f}"
            ratios = f"{theirs[0] / ours[0]:.1f} | {theirs[1] / ours[1]:.1f}"
            print(f"| {name} | {times} | {ratios} | {theirs[2]:.1f} | {ours[2]:.1f} |", flush=True)


if __name__ == "__main__":
    main()
