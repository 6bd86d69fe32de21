#!/usr/bin/env python3
"""Times a graph of large CSV files beside what polars takes only to read them.

    python3 -m venv venv && venv/bin/pip install polars numpy
    venv/bin/python benches/tables.py target/release/rrdgraph

Both are processes. The time is the processor's, the least of three runs, and polars is not charged
for starting Python and importing it, in time or in memory. It leaves dates as text, which is its fastest way.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROWS = 10_000_000
FILES = ["unix", "iso", "uneven", "shuffled", "wide"]
MAKE = """
import sys, numpy, polars
name, rows, path = sys.argv[1], int(sys.argv[2]), sys.argv[3]
random = numpy.random.default_rng(1)
rows, width = (rows // 100, 200) if name == "wide" else (rows, 1)
steps = random.integers(1, 20, rows) if name == "uneven" else numpy.ones(rows, "int64")
times = 1_600_000_000 + steps.cumsum()
times = random.permutation(times) if name == "shuffled" else times
frame = polars.DataFrame({"time": times, **{f"v{n}": random.normal(20, 5, rows).round(2) for n in range(width)}})
if name not in ("unix", "wide"):
    frame = frame.with_columns(polars.from_epoch("time"))
frame.write_csv(path, datetime_format="%Y-%m-%d %H:%M:%S")
"""
READ = "import sys, polars; sys.argv[1:] and polars.read_csv(sys.argv[1])"


def cost(*command: str) -> tuple[float, float]:
    """Seconds of the processor, and megabytes at the peak."""
    runs = []
    for _ in range(3):
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, env={"TZ": "UTC"})
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            sys.exit(f"failed: {command}")
        runs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000))
    return min(runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--rows", type=int, default=ROWS)
    options = parser.parse_args()
    start, floor = cost(sys.executable, "-c", READ)
    print("| File | rrdgraph | polars | Time | Memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "table.csv"))
        for name in FILES:
            subprocess.run([sys.executable, "-c", MAKE, name, str(options.rows), path], check=True)
            ours, our_peak = cost(options.program, str(Path(folder, "out.png")), path)
            theirs, their_peak = cost(sys.executable, "-c", READ, path)
            theirs, their_peak = theirs - start, their_peak - floor
            print(
                f"| {name} | {ours:.2f} s, {our_peak:.0f} MB | {theirs:.2f} s, {their_peak:.0f} MB "
                f"| {ours / theirs:.2f} | {our_peak / their_peak:.2f} |"
            )


if __name__ == "__main__":
    main()
