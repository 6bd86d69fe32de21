#!/usr/bin/env python3
"""Times the Python package beside python3-rrdtool and matplotlib, in one process.

    /usr/bin/python3 -m venv --system-site-packages venv
    venv/bin/pip install ./bindings/python numpy matplotlib && venv/bin/python benches/python.py
"""

import io
import os
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy
import rrdgraph
import rrdtool
from matplotlib.figure import Figure
from run import ENV, NOW, TOP, samples

ROUNDS = 9


def best(*works: Callable[[], object]) -> list[float]:
    """The least milliseconds of each, as they take turns."""

    def once(work: Callable[[], object]) -> float:
        start = time.perf_counter()
        work()
        return 1000 * (time.perf_counter() - start)

    return [min(times) for times in zip(*([once(work) for work in works] for _ in range(ROUNDS)))]


def everyday() -> None:
    graphs = [["-", *words[2:]] for words in samples().values()]
    pairs = [best(partial(rrdtool.graphv, it), partial(rrdgraph.graphv, it)) for it in graphs]
    theirs, ours = (statistics.geometric_mean(column) for column in zip(*pairs))
    print(f"A lone graph: {ours:.2f} ms against {theirs:.2f}, or {theirs / ours:.1f} times.")

    def draw(rounds: int, graphv: Callable[[list[str]], object] = rrdgraph.graphv) -> None:
        for words in graphs * rounds:
            graphv(words)

    totals = best(partial(draw, 5, rrdtool.graphv), partial(draw, 5))
    theirs, ours = (total / 5 / len(graphs) for total in totals)
    print(f"A graph in a loop: {ours:.2f} ms against {theirs:.2f}, or {theirs / ours:.1f} times.")

    with ThreadPoolExecutor(2) as pool:
        one, two = best(lambda: draw(40), lambda: list(pool.map(draw, [20, 20])))
    print(f"Two threads: {one / two:.2f} times one.")


def points(count: int, is_even: bool) -> None:
    dice = numpy.random.default_rng(1)
    gaps = numpy.ones(count, int) if is_even else dice.integers(1, 6, count)
    times, values = NOW - gaps.sum() + gaps.cumsum(), dice.normal(size=count).cumsum()

    def by_matplotlib() -> None:
        figure = Figure(figsize=(9, 3.2), dpi=100)
        axes = figure.subplots()
        axes.plot(times.astype("datetime64[s]"), values, label="walk")
        axes.legend(loc="lower left")
        figure.savefig(io.BytesIO(), format="png")

    def by_rrdgraph() -> None:
        data = {"walk": (times, values)}
        rrdgraph.plot(data, width=900, height=320, full_size_mode=True).to_bytes()

    ours, theirs = best(by_rrdgraph, by_matplotlib)
    job = f"{count:,} {'even' if is_even else 'uneven'} points to a PNG of 900 by 320"
    print(f"{job}: {ours:.0f} ms against matplotlib's {theirs:.0f}, or {theirs / ours:.1f} times.")


if __name__ == "__main__":
    os.environ.update(ENV)
    os.chdir(TOP / "golden")
    everyday()
    points(1_000_000, is_even=True)
    points(10_000_000, is_even=False)
