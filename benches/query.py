#!/usr/bin/env python3
"""Times `rrdgraph query` against curl, on a Prometheus that this starts on loopback.

    benches/query.py [--binary PATH] [--runs N] [--baseline-ms MS]
    benches/query.py --serve

The budget for a graph is the time that curl takes to fetch the same query, plus one plain graph.
With --serve it only prints the server's address and waits, for drawing the documentation's pictures.
"""

import argparse
import math
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
POINTS, STEP, END = 700, 60, 1_700_000_040
START = END - POINTS * STEP
SIZES = (100, 1000)
SERVICES = ("api", "auth", "cart", "images", "search", "web")


def wander(seed: str, level: float, noise: float) -> Iterator[float]:
    """A slow wave with noise that has some memory, as a gauge has."""
    generator = random.Random(seed)
    phase, drift = generator.uniform(0, 1.5), 0.0
    for point in range(POINTS):
        drift = 0.9 * drift + generator.gauss(0, noise)
        yield level * (1 + 0.45 * math.sin(point / 130 - 1.5 + phase) + drift)


def series() -> Iterator[tuple[str, Iterator[float]]]:
    for size in SIZES:
        for index in range(size):
            name = f'load_{size}{{host="node{index:03}"}}'
            yield name, wander(name, 1 + index % 100 / 10, 0.015)
    for index, service in enumerate(SERVICES):
        name = f'requests{{service="{service}"}}'
        yield name, wander(name, 300 + 170 * (index * 5 % 6), 0.02)
    yield "latency_seconds", wander("latency", 0.18, 0.04)
    yield "memory_bytes", wander("memory", 9e9, 0.004)


def open_metrics() -> Iterator[str]:
    for name, values in series():
        for point, value in enumerate(values, 1):
            yield f"{name} {value:.4f} {START + point * STEP}\n"
    yield "# EOF\n"


@contextmanager
def prometheus(folder: Path) -> Iterator[str]:
    with open(folder / "data.om", "w") as data:
        data.writelines(open_metrics())
    script = TOP / "tests/cli/query/prometheus.sh"
    server = subprocess.Popen(["bash", script, folder], stderr=subprocess.PIPE, text=True)
    try:
        log = ""
        for line in server.stderr:
            log += line
            address = re.search(r'"Listening on" address=(\S+)', log)
            if address and "Server is ready" in log:
                break
        else:
            sys.exit(f"Prometheus did not start:\n{log}")
        threading.Thread(target=server.stderr.read, daemon=True).start()
        yield f"http://{address[1]}"
    finally:
        server.kill()
        server.wait()


def medians(commands: list[list[str]], runs: int) -> list[float]:
    """Milliseconds for each command. They take turns, so that other load falls on all alike."""

    def once(command: list[str]) -> float:
        started = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return (time.perf_counter() - started) * 1000

    rounds = [[once(command) for command in commands] for _ in range(runs + 1)]
    return [statistics.median(times) for times in zip(*rounds[1:])]


def commands(binary: str, url: str, size: int, folder: Path) -> list[list[str]]:
    """The graph, curl with and without gzip, a plain graph, and the graph in the modern look."""
    form = f"query=load_{size}&start={START + STEP}&end={END}&step={STEP}"
    curl = ["curl", "--noproxy", "*", "-fsS", "-d", form, f"{url}/api/v1/query_range"]
    draw = [binary, "query", str(folder / "graph.png"), "-s", str(START), "-e", str(END)]
    graph = [*draw, f"load_{size}", "--prometheus", url]
    return [graph, [*curl, "--compressed"], curl, [*draw, "1"], [*graph, "--look", "modern"]]


def report(options: argparse.Namespace, url: str, folder: Path) -> None:
    print("| Series | rrdgraph | curl, gzip | curl, plain | Plain graph | Ratio, gzip | Ratio, plain | Modern |")
    print("|---|---|---|---|---|---|---|---|")
    totals = []
    for size in SIZES:
        ours, *curls, graph, modern = medians(commands(options.binary, url, size, folder), options.runs)
        graph = options.baseline_ms or graph
        times = [f"{ms:.1f} ms" for ms in (ours, *curls, graph)]
        ratios = [f"{ours / (curl + graph):.2f}" for curl in curls]
        print("|", " | ".join([str(size), *times, *ratios, f"{modern / ours:.2f}"]), "|")
        totals.append(ours)
    print(f"\nTen times the series take {totals[1] / totals[0]:.1f} times as long.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--binary", default=str(TOP / "target/release/rrdgraph"))
    parser.add_argument("--runs", type=int, default=15)
    parser.add_argument("--baseline-ms", type=float, help="the plain graph's time [default: that of a constant]")
    parser.add_argument("--serve", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, prometheus(Path(folder)) as url:
        if options.serve:
            print(f"export PROMETHEUS_URL={url}  # data from {START} to {END}", flush=True)
            threading.Event().wait()
        report(options, url, Path(folder))


if __name__ == "__main__":
    main()
