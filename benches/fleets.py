"""Folders of many files, beside a loop over `rrdtool -`: fleets.py PROGRAM [WORK_FOLDER].

Each figure is the least of five runs, by the clock on the wall, with the files in the page cache.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import made_up_fleet

MODELS = 20
PORT = "interface-eth0/if_octets.rrd"


def timed(command: list[str], folder: Path, text: str = "") -> tuple[float, float]:
    """Seconds, and the peak of memory in MB."""
    runs = []
    for _ in range(5):
        started = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", *command],
            cwd=folder,
            input=text,
            text=True,
            capture_output=True,
            check=True,
        )
        runs.append((time.perf_counter() - started, int(done.stderr.split()[-1]) / 1000))
        if "ERROR" in done.stdout:
            sys.exit(done.stdout[:300])
    return min(runs)


def rrdtool_line(file: str, functions: list[str]) -> str:
    """With no picture, so that rrdtool only computes."""
    words = [f"graph /dev/null -s -1d DEF:rx={file}:rx:AVERAGE DEF:tx={file}:tx:AVERAGE"]
    series = ["rx", "tx"]
    if len(functions) > 1:
        words.append("CDEF:most=rx,tx,MAXNAN")
        series.append("most")
    for name in series:
        words += [
            f"VDEF:{name}{n}={name},{it} PRINT:{name}{n}:%le" for n, it in enumerate(functions)
        ]
    return " ".join(words) + "\n"


def main(program: str, work: Path) -> None:
    made_up_fleet.make(work / "models", MODELS, 2)
    models = [work / f"models/web{n + 1}" for n in range(MODELS)]
    everything = ["MINIMUM", "AVERAGE", "MAXIMUM", "LAST", "95,PERCENTNAN", "TOTAL"]
    print("| Work | Files | Seconds | MB | `rrdtool -` | Ratio |\n|---|--:|--:|--:|--:|--:|")
    for count in (1000, 10_000):
        ports = work / f"ports{count}"
        ports.mkdir()
        for n in range(count):
            shutil.copy(models[n % MODELS] / PORT, ports / f"port{n}.rrd")
        for words, functions in [
            (["stats", "."], everything),
            (["../top.png", ".", "--top", "5"], ["AVERAGE"]),
        ]:
            ours, memory = timed([program, *words], ports)
            lines = "".join(rrdtool_line(f"port{n}.rrd", functions) for n in range(count))
            theirs, _ = timed(["rrdtool", "-"], ports, lines)
            print(
                f"| `{' '.join(words)}` | {count} | {ours:.3f} | {memory:.0f} | {theirs:.3f} | {theirs / ours:.1f} |"
            )
    files = len(list(models[0].rglob("*.rrd")))
    host = Path(__file__).parent.parent.resolve() / "golden/collectd/build1"
    ours, memory = timed([program, "host.png", str(host)], work)
    print(
        f"| A real host's sheet | {len(list(host.rglob('*.rrd')))} | {ours:.3f} | {memory:.0f} | | |"
    )
    for count in (10_000, 100_000):
        # Hard links, since copies would take gigabytes.
        for n in range(count // files + 1):
            shutil.copytree(
                models[n % MODELS], work / f"hosts{count}/web{n}", copy_function=os.link
            )
        ours, memory = timed([program, "show", "--list", f"hosts{count}"], work)
        print(f"| The catalogue | {count} | {ours:.3f} | {memory:.0f} | | |")


if __name__ == "__main__":
    if len(sys.argv) > 2:
        main(os.path.abspath(sys.argv[1]), Path(sys.argv[2]).resolve())
    else:
        with tempfile.TemporaryDirectory() as folder:
            main(os.path.abspath(sys.argv[1]), Path(folder))
