#!/usr/bin/env python3
"""Times each feature through each interface, small and large, and lists the worst ratios first.

    cargo build --release && benches/sweep.py [--rounds N] [--program PATH]

Times are of the processor, for one command, and the median of some rounds. What rrdtool can do is held
against rrdtool, as a process or else in pipe mode. What it cannot is held against its plain counterpart
in rrdgraph. Python is swept if this interpreter has the package. SWEEP=WORD keeps the features with a word.
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import shlex
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import serve
from large import END, PEER, Words, color, noisy_rrd, parse_options, run

ZONE = {"TZ": "Europe/Berlin"}
# Each measurement repeats its command for about so many seconds, as a trial of a few shows.
ENOUGH, TRIAL, MOST_TIMES = 0.15, 4, 1000


@dataclass
class Feature:
    name: str
    words: Words
    """After the verb and the output."""
    plain: Words | None = None
    """Its counterpart, if rrdtool lacks it."""
    verb: str = "graph"
    needs_files: bool = False
    """A server or Python would have no such job."""


def features(is_large: bool) -> Iterator[Feature]:
    rows, count, width = (200_000, 20, 1200) if is_large else (2000, 3, 400)
    file, wide = noisy_rrd(60, 200_000), noisy_rrd(300, 3000, count)
    long = ["-e", str(END), "-s", str(END - 60 * rows)]
    # A DEF is reduced to the width, though nothing is drawn.
    whole = [*long, "-w", str(rows)]
    day = ["-e", str(END), "-s", "e-2d", "-w", str(width)]
    fine = f"DEF:x={file}:s0:AVERAGE:step=60"
    for name, rpn in [
        ("Arithmetic", "x,8,*,1000,/,5,+"),
        ("A running sum by PREV", "PREV,UN,0,PREV,IF,x,60,*,ADDNAN"),
        ("NEWDAY, NEWWEEK and NEWMONTH", "x,NEWDAY,+,NEWWEEK,+,NEWMONTH,+"),
        ("LTIME", "LTIME,86400,%,28800,GT,x,UNKN,IF"),
        ("TREND", "x,7200,TRENDNAN"),
        ("PREDICT", "86400,-3,1800,x,PREDICT"),
        ("SORT", "x,x,1,+,x,2,*,3,SORT,POP,+"),
    ]:
        yield Feature(name, [*whole, fine, f"CDEF:y={rpn}", "VDEF:v=y,AVERAGE", "PRINT:v:%lf"])
    yield Feature("A percentile", [*whole, fine, "VDEF:v=x,95,PERCENTNAN", "PRINT:v:%lf"])
    yield Feature("xport", [*long, "-m", str(rows), fine, "XPORT:x"], verb="xport")

    defs = [f"DEF:v{n}={wide}:s{n}:AVERAGE" for n in range(count)]

    def plots(kind: str, tail: str = "", legend: str = "") -> Words:
        return [*day, *defs, *(f"{kind}:v{n}{color(n)}:{legend}{tail}" for n in range(count))]

    lines = plots("LINE1")
    yield Feature("Lines", lines)
    yield Feature("Thick lines", plots("LINE2"))
    yield Feature("Dashed lines", plots("LINE1", ":dashes"))
    yield Feature("Sloped lines", ["-E", *lines])
    yield Feature("Stacked areas", plots("AREA", ":STACK"))
    yield Feature("SVG", ["-a", "SVG", *lines])
    yield Feature("PDF", ["-a", "PDF", *lines])
    yield Feature("A Chinese title", ["-t", "网络流量", *lines])
    yield Feature("--lazy", ["--lazy", *lines], needs_files=True)
    yield Feature(
        "Through rrdcached", ["-d", "unix:socket", *lines, "-s", "e-10d"], needs_files=True
    )
    legend = [*day, defs[0], "LINE:v0#f00"]
    for n in range(200 if is_large else 5):
        legend += [f"COMMENT:row {n}", "GPRINT:v0:MAX:max %6.2lf", "GPRINT:v0:MIN:min %6.2lf\\l"]
    yield Feature("A legend", legend)
    yield Feature("The modern look of lines", ["--look", "modern", *lines], lines)
    yield Feature("The modern look of a legend", ["--look", "modern", *legend], legend)
    yield Feature(
        "The modern look of a stack",
        ["--look", "modern", *plots("AREA", ":STACK")],
        plots("AREA", ":STACK"),
    )
    trend = [fine, "CDEF:y=x,86400,TRENDNAN", "VDEF:v=y,MAXIMUM", "PRINT:v:%lf"]
    total = [fine, "CDEF:y=x,1,+", *trend[2:]]
    yield Feature(
        "--exact-stats of a TREND",
        [*long, "--exact-stats", *trend],
        [*long, "--exact-stats", *total],
    )


def command(feature: Feature, words: Words, number: int = 0) -> Words:
    return [feature.verb, *([f"out{number}.png"] if feature.verb == "graph" else []), *words]


def checked(argv: Words, stdin: str = os.devnull) -> float:
    done = run(argv, ZONE, stdin)
    assert not done.status and b"ERROR" not in done.printed, (argv, done.printed[:300])
    return done.seconds


def as_process(program: str, feature: Feature, words: Words, times: int) -> float:
    return sum(checked([program, *command(feature, words)]) for _ in range(times))


def from_lines(verb: str, program: str, feature: Feature, words: Words, times: int) -> float:
    """Less what a start with one command takes, which a program that runs on pays once."""

    def seconds(count: int) -> float:
        lines = (shlex.join(command(feature, words)) + "\n" for _ in range(count))
        Path("lines").write_text("".join(lines))
        return checked([program, verb, *(["lines"] if verb == "batch" else [])], "lines")

    return max(seconds(times + 1) - seconds(1), 1e-6)


def in_server(port: int, process: int, _: str, feature: Feature, words: Words, times: int) -> float:
    link = serve.link([*words, "--timezone", ZONE["TZ"]], feature.verb)
    tasks = Path(f"/proc/{process}/task")

    def spent() -> float:
        return sum(int(it.read_text().split()[0]) for it in tasks.glob("*/schedstat")) / 1e9

    before = spent()
    for _time in range(times):
        serve.fetch(port, link)
    return max(spent() - before, 1e-6)


def in_python(_: str, feature: Feature, words: Words, times: int) -> float:
    call = getattr(importlib.import_module("rrdgraph"), feature.verb)
    before = time.process_time()
    for _time in range(times):
        call(*command(feature, words)[1:], "--timezone", ZONE["TZ"])
    return time.process_time() - before


Interface = Callable[[str, Feature, Words, int], float]


def median(
    interface: Interface, program: str, feature: Feature, words: Words, rounds: int
) -> float:
    each = interface(program, feature, words, TRIAL) / TRIAL
    times = max(2, min(MOST_TIMES, round(ENOUGH / each)))
    turns = [interface(program, feature, words, times) for _ in range(rounds)]
    return 1000 * statistics.median_low(turns) / times


@contextmanager
def daemon() -> Iterator[None]:
    here = os.getcwd()
    with subprocess.Popen(
        ["rrdcached", "-g", "-l", f"unix:{here}/socket", "-p", f"{here}/pid", "-b", here]
    ) as it:
        while not Path("socket").exists() and it.poll() is None:
            time.sleep(0.05)
        try:
            yield
        finally:
            it.terminate()


def checking(program: str, rounds: int) -> Iterator[tuple[float, str]]:
    """`test` and `compare` of graphs that have not changed, beside the batch that draws them."""
    file = noisy_rrd(300, 3000, 3)
    plots = f"DEF:a={file}:s0:AVERAGE DEF:b={file}:s1:AVERAGE AREA:a#00cc00:In LINE:b#0000ff:Out"
    for size, count in (("small", 20), ("large", 2000)):
        Path(size).mkdir()
        lines = (f"{size}/{n}.png -e {END - 60 * n} -s e-1d -t {n} {plots}\n" for n in range(count))
        Path("graphs").write_text("".join(lines))
        test = [program, "test", "graphs", "--expected", f"{size}-expected"]
        commands = [[program, "batch", "graphs"], test, [program, "compare", f"{size}-old", size]]
        checked(commands[0])
        checked([*test, "--bless"])
        shutil.copytree(size, f"{size}-old")
        turns = [[checked(it) for it in commands] for _ in range(rounds)]
        batch, *others = (1000 * statistics.median(times) for times in zip(*turns))
        for name, ours in zip(("test", "compare"), others):
            yield batch / ours, row(f"`{name}`", size, "process", batch, ours, ours / batch)


def row(feature: str, size: str, interface: str, other: float, ours: float, ratio: float) -> str:
    return f"| {feature} | {size} | {interface} | {other:.2f} | {ours:.2f} | {ratio:.1f} |"


def main() -> None:
    rounds, program = parse_options(__doc__)
    piped: Interface = partial(from_lines, "-")
    tables: tuple[list[tuple[float, str]], ...] = ([], [])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        sized = [(it, size) for size in ("small", "large") for it in features(size == "large")]
        with daemon(), serve.served(program, Path(folder)) as (port, process):
            interfaces: dict[str, Interface] = {
                "process": as_process,
                "pipe": piped,
                "batch": partial(from_lines, "batch"),
            }
            hosts: dict[str, Interface] = {"server": partial(in_server, port, process)}
            if importlib.util.find_spec("rrdgraph"):
                hosts["Python"] = in_python
            for feature, size in sized:
                if os.environ.get("SWEEP", "") not in feature.name:
                    continue
                peers = (
                    {}
                    if feature.plain
                    else {
                        it: median(it, PEER, feature, feature.words, rounds)
                        for it in (as_process, piped)
                    }
                )
                for name, interface in (
                    interfaces | ({} if feature.needs_files else hosts)
                ).items():
                    ours = median(interface, program, feature, feature.words, rounds)
                    if feature.plain:
                        other = median(interface, program, feature, feature.plain, rounds)
                    else:
                        other = peers.get(interface, peers[piped])
                    ratio = ours / other if feature.plain else other / ours
                    line = row(feature.name, size, name, other, ours, ratio)
                    tables[bool(feature.plain)].append((other / ours, line))
        if os.environ.get("SWEEP", "") in "test and compare":
            tables[1].extend(checking(program, rounds))
    for table, headings in zip(
        tables,
        ["rrdtool, ms | rrdgraph, ms | Times as fast", "Plain, ms | With it, ms | Times the cost"],
    ):
        print(f"\n| Feature | Size | Through | {headings} |\n|---|---|---|--:|--:|--:|")
        print("\n".join(line for _, line in sorted(table)))


if __name__ == "__main__":
    main()
