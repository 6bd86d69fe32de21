#!/usr/bin/env python3
"""Times rrdgraph beside the installed rrdtool, turn about, on the repository's samples.

    cargo build --release && benches/run.py [--rounds N] [--chart FILE.svg] [SECTION...]

The sections are race, growth, batch and calculator. Growth writes 2 GB to a temporary folder.
"""

import argparse
import os
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
OURS = str(TOP / "target/release/rrdgraph")
PEER = shutil.which("rrdtool") or sys.exit("the benchmark needs rrdtool")
ENV = {"TZ": "UTC", "LC_ALL": "C.UTF-8"}
NOW = 1712147696

Words = list[str]
Job = tuple[Words, str]
"""A program with its arguments, and its input."""


def seconds(job: Job) -> float:
    argv, stdin = job
    start = time.perf_counter()
    done = subprocess.run(argv, input=stdin.encode(), env=ENV, capture_output=True, check=False)
    elapsed = time.perf_counter() - start
    if done.returncode or b"ERROR:" in done.stdout:
        sys.exit(f"{argv[0]} failed: {(done.stderr or done.stdout)[-300:]!r}")
    return elapsed


def best(rounds: int, *jobs: Job) -> list[float]:
    """The least time of each job, in milliseconds."""
    times = [[seconds(job) for job in jobs] for _ in range(rounds)]
    return [1000 * min(column) for column in zip(*times)]


def awaited(program: str, commands: list[Words]) -> float:
    """Milliseconds in pipe mode, where each reply is awaited, as a front end does."""
    texts = [lines([words]).encode() for words in commands]
    start = time.perf_counter()
    with subprocess.Popen([program, "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=ENV) as child:
        assert child.stdin and child.stdout
        for text in texts:
            child.stdin.write(text)
            child.stdin.flush()
            last = next((line for line in child.stdout if line.startswith((b"OK", b"ERROR:"))), b"")
            if not last.startswith(b"OK"):
                sys.exit(f"{program} failed: {last!r}")
    return 1000 * (time.perf_counter() - start)


def lines(commands: Iterable[Words]) -> str:
    return "".join(" ".join(f'"{word}"' for word in words) + "\n" for words in commands)


def samples() -> dict[str, Words]:
    """The everyday graphs among the goldens, with their times spelled out for both sides."""
    commands = {}
    for block in (TOP / "golden/seed.txt").read_text().replace("\\\n", "").split("## ")[1:]:
        name, command, *printed = block.splitlines()
        if not (TOP / f"golden/seed/{name}.png").exists():
            continue
        info = dict(line.split(" = ", 1) for line in printed if line)
        words = shlex.split(command)
        pinned = [re.sub(r":(start|end)=(now)?(?=[-+])", rf":\1={NOW}", w) for w in words[words.index("graphv") + 1 :]]
        commands[name] = ["graph", *pinned, "-s", info["graph_start"], "-e", info["graph_end"]]
    return commands


def peak_megabytes(program: str, words: Words) -> float:
    """Read from a program in pipe mode while it waits, so that none of Python's memory counts."""
    with subprocess.Popen([program, "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=ENV, text=True) as child:
        assert child.stdin and child.stdout
        print(lines([words]), end="", file=child.stdin, flush=True)
        next(line for line in child.stdout if line.startswith("OK"))
        status = Path(f"/proc/{child.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def png_bytes(program: str, words: Words) -> int:
    seconds(([program, *words], ""))
    return os.path.getsize("out.png")


def race(rounds: int) -> dict[str, float]:
    graphs = samples()

    def processes(commands: Iterable[Words]) -> list[float]:
        pairs = [best(rounds, ([PEER, *words], ""), ([OURS, *words], "")) for words in commands]
        return [statistics.geometric_mean(column) for column in zip(*pairs)]

    stream = list(graphs.values()) * 20
    turns = [[awaited(program, stream) for program in (PEER, OURS)] for _ in range(rounds)]
    times = {
        "A process for each PNG": processes(graphs.values()),
        "A process for each SVG": processes([*words, "-a", "SVG"] for words in graphs.values()),
        "Pipe mode, awaiting replies": [min(column) / len(stream) for column in zip(*turns)],
        "The forecast graph": processes([graphs["predict"]]),
    }
    print("| Work | rrdtool, ms | rrdgraph, ms | Ratio |\n|---|--:|--:|--:|")
    for name, (theirs, ours) in times.items():
        print(f"| {name} | {theirs:.1f} | {ours:.2f} | {theirs / ours:.1f} |")
    theirs, ours = (peak_megabytes(program, graphs["typical"]) for program in (PEER, OURS))
    print(f"\nPeak memory on the typical graph: {ours:.1f} MB against {theirs:.1f} MB.")
    theirs, ours = (sum(png_bytes(program, words) for words in graphs.values()) for program in (PEER, OURS))
    print(f"PNG bytes: {ours / theirs:.2f} of rrdtool's.\n")
    return {name: theirs / ours for name, (theirs, ours) in times.items()}


def filled_rrd(rows: int) -> str:
    """A file of one-second rows, of which the last million at most have a value."""
    name, filled = f"{rows}.rrd", min(rows, 1_000_000)
    if not os.path.exists(name):
        create = ["create", name, "-b", str(NOW - filled), "-s", "1", "DS:x:GAUGE:600:U:U", f"RRA:AVERAGE:0.5:1:{rows}"]
        update = ["update", name, *(f"{t}:{t * 7919 % 1000}" for t in range(NOW - filled + 50, NOW, 50))]
        seconds(([PEER, "-"], lines([create, update])))
        os.sync()
    return name


def stacked(count: int) -> Words:
    elements = ((f"DEF:v{i}=rrd/net.rrd:in:AVERAGE", f"AREA:v{i}#{i * 9973 % 0xFFFFFF:06x}:STACK") for i in range(count))
    return [word for pair in elements for word in pair]


def computed(rows: int, expression: str) -> Words:
    source = f"DEF:x={filled_rrd(1_000_000)}:x:AVERAGE"
    return ["-s", f"end-{rows}s", "-w", str(rows), source, f"CDEF:y={expression}", "PRINT:y:MAX:%lf"]


GROWTH: list[tuple[str, int, int, Callable[[int], Words]]] = [
    ("Stacked DEFs", 1000, 10_000, stacked),
    ("Width", 1000, 10_000, lambda width: ["-w", str(width), *stacked(4)]),
    ("Rows of a file, drawing one day", 250_000, 250_000_000, lambda rows: [f"DEF:x={filled_rrd(rows)}:x:AVERAGE", "LINE:x#f00"]),
    ("Rows of a CDEF", 100_000, 1_000_000, lambda rows: computed(rows, "x,8,*,x,UN,0,x,IF,+")),
    ("TREND's window, over 50,000 rows", 1000, 10_000, lambda window: computed(50_000, f"x,{window},TRENDNAN")),
    ("PREDICT's window, over 10,000 rows", 100, 1000, lambda window: computed(10_000, f"1000,-7,{window},x,PREDICT")),
]


def growth(rounds: int) -> None:
    print("| What grows | Size | rrdtool, ms | rrdgraph, ms | Ratio | rrdgraph, MB |\n|---|--:|--:|--:|--:|--:|")
    for name, small, large, elements in GROWTH:
        for size in (small, large):
            words = ["graph", "out.png", "-e", str(NOW), *elements(size)]
            theirs, ours = best(rounds, ([PEER, "-"], lines([words])), ([OURS, "-"], lines([words])))
            memory = peak_megabytes(OURS, words)
            print(f"| {name if size == small else ''} | {size:,} | {theirs:.0f} | {ours:.1f} | {theirs / ours:.1f} | {memory:.0f} |")
    print()


def batch(rounds: int) -> None:
    commands = [["graph", f"{index}.png", *words[2:]] for index, words in enumerate(list(samples().values()) * 300)]
    cores = len(os.sched_getaffinity(0))
    # Replacing a picture that has reached the disk costs the most, so every timed run must do that.
    seconds(([OURS, "batch"], lines(commands)))
    os.sync()
    one, every = best(rounds, *(([OURS, "batch", "--jobs", str(jobs)], lines(commands)) for jobs in (1, cores)))
    rate = len(commands) / every * 1000
    print(f"A batch on {cores} cores: {one / every:.2f} times one core; {rate:.0f} graphs a second, {300 * rate:,.0f} in five minutes.\n")


def calculator(rounds: int) -> None:
    subprocess.run(["rustc", "-O", "-o", "empty", "-"], input=b"fn main() {}", check=True)
    rpnl = str(TOP / "target/release/rpnl")
    empty, *ours = best(100 * rounds, (["./empty"], ""), ([rpnl, "1", "2", "+"], ""), ([rpnl, "pi", "tan"], ""))
    print(f"`rpnl 1 2 +` takes {ours[0] / empty:.2f} times an empty Rust process, and `rpnl pi tan` {ours[1] / empty:.2f} times.\n")


def chart(ratios: dict[str, float]) -> str:
    unit, height = 360 / max(ratios.values()), 50 + 28 * len(ratios)
    bars = "".join(
        f'<text x="180" y="{55 + 28 * row}" text-anchor="end">{name}</text>'
        f'<rect x="190" y="{41 + 28 * row}" width="{ratio * unit:.0f}" height="19" fill="#2b7de9"/>'
        f'<text x="{196 + ratio * unit:.0f}" y="{55 + 28 * row}">{ratio:.1f}×</text>\n'
        for row, (name, ratio) in enumerate(ratios.items())
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="610" height="{height}" font-family="sans-serif" font-size="13" fill="#24292f">\n'
        f'<rect width="610" height="{height}" fill="#fff"/><text x="190" y="24" font-weight="bold">Times faster than rrdtool</text>\n{bars}</svg>\n'
    )


def main() -> None:
    sections = {section.__name__: section for section in (race, growth, batch, calculator)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", metavar="SECTION")
    parser.add_argument("--rounds", type=int, default=5, help="the best of this many counts")
    parser.add_argument("--chart", type=lambda name: Path(name).resolve(), help="draw the race's ratios")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(sections):
        parser.error(f"no section is called {unknown.pop()}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.symlink(TOP / "golden/rrd", "rrd")
        for name in options.sections or sections:
            ratios = sections[name](options.rounds)
            if ratios and options.chart:
                options.chart.write_text(chart(ratios))


if __name__ == "__main__":
    main()
