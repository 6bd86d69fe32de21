#!/usr/bin/env python3
"""Checks the rule of the limits: what rrdtool finishes in 10 seconds and 1 GB, rrdgraph finishes.

    cargo build --release && benches/large_limits.py [--seed N] [--refusal SECONDS] [--program PATH] [SHAPE...]

A shape is a kind of command that can grow, with details drawn from the seed. It is run at three
sizes, each time in 1 GB of address space:

1. A large one. Both programs must print the same text.
2. The one at which rrdtool would need all its time or memory, going by the first. If rrdgraph
   fails there, rrdtool is asked, and must fail too.
3. An absurd one, which rrdgraph must finish or refuse within 3 seconds.
"""

import argparse
import os
import re
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random

from large import END, OURS, PEER, YEAR, Words, color, noisy_rrd, run, small_rrds, stacked

KILOBYTES = 1_000_000
PEER_SECONDS, OUR_SECONDS = 10, 30
ABSURD = 300
"""How many times more than rrdtool can do."""

MOST_ELEMENTS, MOST_BYTES = 60_000, 8_000_000
"""So that it is not its length that gets a command refused."""

Shape = Callable[[Random, float], str]
"""Makes a line for pipe mode, whose work is in proportion to the number."""


def many(count: float, element: Callable[[int], str]) -> str:
    most = min(MOST_ELEMENTS, MOST_BYTES // len(element(MOST_ELEMENTS)))
    return " ".join(map(element, range(min(int(count), most))))


def graph(seconds: float, *words: str) -> str:
    start = END - min(int(seconds), 40 * YEAR)
    return " ".join([f"graphv out.png -s {start} -e {END}", *words])


def seconds_def(keys: str = "") -> str:
    return f"DEF:a={noisy_rrd(1, 1_000_000)}:s0:AVERAGE{keys}"


def noisy_lines(width: int, height: int, count: float, element: str, *options: str) -> str:
    """Plots in which every column has another value."""
    plots = many(count, lambda index: element.format(color(index)))
    return graph(width, f"-w {width} -h {height}", *options, seconds_def(), plots)


def long_range(dice: Random, size: float) -> str:
    reduce = dice.choice(["AVERAGE", "MIN", "MAX", "LAST"])
    return graph(size * 2e7, seconds_def(f":reduce={reduce}"), "LINE:a#f00 PRINT:a:MAX:%le")


def short_step(dice: Random, size: float) -> str:
    step = dice.choice([1, 2, 7])
    start = END - min(int(size * 5e6 * step), 40 * YEAR)
    statistic = dice.choice(["TOTAL", "STDEV", "LSLSLOPE"])
    source = seconds_def(f":step={step}:start={start}")
    return graph(400, source, f"CDEF:b=a,8,* VDEF:v=b,{statistic} LINE:b#f00 PRINT:v:%le")


def many_files(dice: Random, size: float) -> str:
    files = small_rrds(1000)
    count = min(int(size * 1000), MOST_ELEMENTS)
    # A file counts anew under each of its names.
    names = [f".{'/' * (1 + index // 1000)}{files[index % 1000]}" for index in range(count)]
    return graph(86400, f"-w {dice.randrange(300, 600)}", *stacked(names))


def long_files(dice: Random, size: float) -> str:
    step = dice.choice([10, 60])
    file = noisy_rrd(step, YEAR // step, sources=2)
    # Each end makes the file count as another.
    one = "DEF:v{0}={1}:s{2}:AVERAGE:end={3} LINE:v{0}#f00 PRINT:v{0}:AVERAGE:%le"
    return graph(365 * 86400, many(size * step / 2, lambda i: one.format(i, file, i % 2, END - i)))


def long_expressions(dice: Random, size: float) -> str:
    piece = dice.choice([",a,+", ",a,UN,a,1,IF,MAX", ",SIN", ",a,2,AVG", ",PREV,ADDNAN"])
    cdefs = many(size * 4, lambda i: f"CDEF:c{i}=a{piece * 40} PRINT:c{i}:MAX:%le")
    return graph(100_000, "-w 100000", seconds_def(), cdefs)


def percentiles(dice: Random, size: float) -> str:
    percent = dice.choice([5, 50, 95])
    vdefs = many(size * 3, lambda i: f"VDEF:v{i}=a,{percent},PERCENTNAN PRINT:v{i}:%le")
    return graph(500_000, "-w 500000", seconds_def(), vdefs)


def trend(dice: Random, size: float) -> str:
    window, operator = dice.randrange(500, 3000), dice.choice(["TREND", "TRENDNAN"])
    cdefs = many(size * 2, lambda i: f"CDEF:c{i}=b,{window},{operator} PRINT:c{i}:MAX:%le")
    return graph(100_000, "-w 100000", seconds_def(), "CDEF:b=a,0,ADDNAN", cdefs)


def prediction(dice: Random, size: float) -> str:
    operator = dice.choice(["a,PREDICT", "a,PREDICTSIGMA"])
    tail = f"-{dice.randrange(5, 20)},{dice.randrange(100, 400)},{operator}"
    # rrdtool's last row takes in a value from past the end.
    cdefs = many(size * 2, lambda i: f"CDEF:c{i}=900,{tail} VDEF:v{i}=c{i},FIRST PRINT:v{i}:%le")
    return graph(50_000, "-w 50000", seconds_def(), cdefs)


def lines(dice: Random, size: float) -> str:
    element = f"LINE{dice.choice([1, 2, 3])}:a{{}}{dice.choice(['', '80'])}"
    options = dice.choice(["", "-E", "-G mono"])
    return noisy_lines(dice.randrange(800, 2000), dice.randrange(200, 700), size * 10, element, options)


def areas(dice: Random, size: float) -> str:
    element = f"AREA:a{{}}{dice.choice(['', '80', '#ffffff'])}"
    return noisy_lines(dice.randrange(800, 2000), dice.randrange(200, 700), size * 20, element)


def ticks(dice: Random, size: float) -> str:
    element = f"TICK:a{{}}:{dice.choice([0.02, 0.2, 1])}"
    return noisy_lines(dice.randrange(800, 2000), 100, size * 100, element)


def wide(dice: Random, size: float) -> str:
    element = dice.choice(["LINE:a", "LINE:500{}", "AREA:500{}", "AREA:500{}80"])
    return noisy_lines(dice.randrange(10_000, 32_000), dice.randrange(50, 400), size * 50, element)


def large_picture(dice: Random, size: float) -> str:
    width = dice.randrange(8000, 16_000)
    return graph(400, f"-w {width} -h {int(size * 800)}", seconds_def(), "AREA:500#f00")


def legends(dice: Random, size: float) -> str:
    text = "".join(dice.choices("abcdefghijklmnopqrstuvwxyz", k=dice.randrange(5, 40)))
    entries = many(size * 500, lambda index: f"GPRINT:a:MAX:{text}{index}=%.2lf%s")
    return graph(400, "-w 8000", seconds_def(), entries)


def export(dice: Random, size: float) -> str:
    options, columns = dice.choice(["", "--json", "-t"]), dice.randrange(1, 5)
    rows = min(int(size * 1e6 / columns), 40 * YEAR)
    xports = many(columns, lambda index: f"XPORT:a:{index}")
    return f"xport -s {END - rows} -e {END} -m {rows} {options} {seconds_def()} {xports}"


SHAPES: list[Shape] = [
    *(long_range, short_step, many_files, long_files, long_expressions, percentiles, trend),
    *(prediction, lines, areas, ticks, wide, large_picture, legends, export),
]


@dataclass
class Outcome:
    text: bytes
    """The start and the end of what was printed."""
    finished: bool
    seconds: float
    kilobytes: int

    def __str__(self) -> str:
        error = re.search(rb"ERROR: (.{0,70})", self.text)
        state = "done" if self.finished else error[1].decode() if error else "killed"
        return f"{state} in {self.seconds:.1f} s and {self.kilobytes // 1000} MB"


def attempt(program: str, line: str, seconds: int) -> Outcome:
    Path("input").write_text(line + "\n")
    caps = f"ulimit -v {KILOBYTES}; ulimit -t {seconds}"
    script = f'{caps}; /usr/bin/time -q -f "%M %U %S" -o usage "$0" - | (head -c 9M; tail -c 9M)'
    printed = run(["sh", "-c", script, program], stdin="input").printed
    text, finished = re.subn(rb"OK u:.*\n\Z", b"", printed)
    kilobytes, user, system = Path("usage").read_text().split()
    return Outcome(text, bool(finished), float(user) + float(system), int(kilobytes))


def faults(program: str, shape: Shape, seed: int, refusal_seconds: int) -> Words:
    def line(size: float) -> str:
        return shape(Random(f"{shape.__name__} {seed}"), size)

    found = []
    theirs, ours = attempt(PEER, line(1), PEER_SECONDS), attempt(program, line(1), OUR_SECONDS)
    print(f"{shape.__name__}: {ours}; rrdtool: {theirs}")
    if not theirs.finished:
        return ["rrdtool failed at the first size"]
    if not ours.finished or ours.text[: 8 << 20] != theirs.text[: 8 << 20]:
        found.append(f"printed {ours.text[:600]!r}, not {theirs.text[:600]!r}")

    size = min(PEER_SECONDS / max(theirs.seconds, 0.01), KILOBYTES / theirs.kilobytes)
    ours = attempt(program, line(size), OUR_SECONDS)
    print(f"    {size:.0f} times that: {ours}")
    if not ours.finished and (theirs := attempt(PEER, line(size), PEER_SECONDS)).finished:
        found.append(f"rrdtool does {size:.0f} times the size: {theirs}")

    ours = attempt(program, line(size * ABSURD), refusal_seconds)
    print(f"    {size * ABSURD:.0f} times: {ours}", flush=True)
    if not ours.finished and not re.match(rb"ERROR: (over the limit|out of memory)", ours.text):
        found.append(f"an absurd size was {ours}")
    return found


def main() -> None:
    shapes = {shape.__name__: shape for shape in SHAPES}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("shapes", nargs="*", metavar="SHAPE", help=", ".join(shapes))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--refusal", type=int, default=3, help="the seconds for an absurd size")
    parser.add_argument("--program", type=Path, default=OURS)
    options = parser.parse_args()
    if unknown := set(options.shapes) - set(shapes):
        parser.error(f"no shape is called {unknown.pop()}")
    program = str(options.program.resolve())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        found = [
            f"{name}: {fault}"
            for name in options.shapes or shapes
            for fault in faults(program, shapes[name], options.seed, options.refusal)
        ]
    sys.exit("\n".join(found) or None)


if __name__ == "__main__":
    main()
