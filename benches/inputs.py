#!/usr/bin/env python3
"""Times `inspect` on a large tree and an automatic graph of a large CSV file, beside rrdtool.

    benches/inputs.py [--binary PATH] [--rounds N] [--files N] [--rows N]

rrdtool has neither, so it does what its users do: `info` of each file, in one process; and `update`
of a new RRD with the rows, ready made, and then a graph.
"""

import argparse
import math
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
START, STEP = 1_650_000_000, 60
Row = Callable[[int, float], str]


def local(pattern: str, instant: int) -> str:
    return time.strftime(pattern, time.gmtime(instant))


SPELLINGS: dict[str, tuple[str, Row]] = {
    "Unix times": ("time,v", lambda t, v: f"{t},{v:.2f}"),
    "ISO times": ("time,v", lambda t, v: f"{local('%FT%TZ', t)},{v:.2f}"),
    "German dates and commas": ("Zeit;v", lambda t, v: local("%d.%m.%Y %R;", t) + f"{v:.2f}".replace(".", ",")),
}


@dataclass(order=True)
class Timing:
    wall: float
    cpu: float


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def best(rounds: int, folder: Path, command: list[str], proof: tuple[bytes, int], stdin: str = "") -> Timing:
    """The quickest run. Its output must have the text of `proof` that many times."""

    def once() -> Timing:
        given = stdin.encode()
        wall, cpu = time.perf_counter(), cpu_seconds()
        done = subprocess.run(command, input=given, cwd=folder, env={"TZ": "UTC"}, capture_output=True, check=False)
        timing = Timing(time.perf_counter() - wall, cpu_seconds() - cpu)
        if done.returncode or b"ERROR" in done.stdout or done.stdout.count(proof[0]) != proof[1]:
            sys.exit(f"{command} failed: {(done.stderr or done.stdout)[-300:]!r}")
        return timing

    return min(once() for _ in range(rounds))


def report(work: str, theirs: Timing, ours: Timing) -> None:
    print(f"| {work} | {theirs.wall:.2f} | {ours.wall:.2f} | {ours.cpu:.2f} | {theirs.wall / ours.wall:.1f} |")


def inspect(ours: str, peer: str, rounds: int, folder: Path, files: int) -> None:
    archives = [f"RRA:{cf}:0.5:{steps}:100" for cf in ("AVERAGE", "MIN", "MAX") for steps in (1, 6, 24, 288)]
    model = folder / "model"
    subprocess.run([peer, "create", model, "DS:rx:DERIVE:600:0:U", "DS:tx:DERIVE:600:0:U", *archives], check=True)
    names = [f"tree/host{number // 100}/port{number % 100}.rrd" for number in range(files)]
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(model, folder / name)
    theirs = best(rounds, folder, [peer, "-"], (b"last_update", files), "".join(f"info {name}\n" for name in names))
    for flags in ([], ["--json"]):
        timing = best(rounds, folder, [ours, "inspect", *flags, "tree"], (b"tree/host", files))
        report(" ".join(["inspect", *flags, f"of {files:,} files"]), theirs, timing)


def draw(ours: str, peer: str, rounds: int, folder: Path, rows: int) -> None:
    points = [(START + STEP * n, 500 + 300 * math.sin(n / 20_000) + n * 7919 % 10_007 / 100) for n in range(1, rows + 1)]
    updates = (" ".join(f"{t}:{v:.2f}" for t, v in points[at : at + 500]) for at in range(0, rows, 500))
    script = [
        f"create a.rrd -b {START} -s {STEP} DS:v:GAUGE:{2 * STEP}:U:U RRA:AVERAGE:0.5:1:{rows}",
        *(f"update a.rrd {update}" for update in updates),
        f"graphv a.png -w 800 -h 240 -s {START} -e {points[-1][0]} DEF:v=a.rrd:v:AVERAGE LINE:v#00f",
    ]
    theirs = best(rounds, folder, [peer, "-"], (b"image_width", 1), "\n".join(script) + "\n")
    for spelling, (header, row) in SPELLINGS.items():
        (folder / "a.csv").write_text("\n".join([header, *(row(t, v) for t, v in points), ""]))
        timing = best(rounds, folder, [ours, "graphv", "a.png", "a.csv"], (b"image_width", 1))
        report(f"A graph of {rows:,} rows with {spelling}", theirs, timing)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--binary", type=Path, default=TOP / "target/release/rrdgraph")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--files", type=int, default=10_000)
    parser.add_argument("--rows", type=int, default=1_000_000)
    options = parser.parse_args()
    ours, peer = str(options.binary.resolve()), shutil.which("rrdtool") or sys.exit("the benchmark needs rrdtool")
    print("| Work | rrdtool, s | rrdgraph, s | Its CPU time, s | Ratio |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        inspect(ours, peer, options.rounds, Path(folder), options.files)
        draw(ours, peer, options.rounds, Path(folder), options.rows)


if __name__ == "__main__":
    main()
