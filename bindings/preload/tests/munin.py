"""Runs Debian's munin-graph with and without the preload, compares the pictures, and times both.

Usage: munin.py LIBRARY [HOSTS]

Only the graphing step runs. What polling would have left behind is written here.
"""

import math
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import rrdtool
from PIL import Image

PERIODS = ["day", "week", "month", "year"]
ARCHIVES = [
    f"RRA:{function}:0.5:{rows}"
    for rows in ["1:576", "6:432", "24:540", "288:450"]
    for function in ["AVERAGE", "MIN", "MAX"]
]

# Each service's own settings, and those of its fields.
SERVICES: dict[str, tuple[list[str], dict[str, list[str]]]] = {
    "load": (["graph_args --base 1000 -l 0", "graph_scale no"], {"load": ["warning 90"]}),
    "cpu": (
        ["graph_args --base 1000 -r --lower-limit 0 --upper-limit 400", "graph_vlabel %"],
        {"system": ["draw AREA"]} | {name: ["draw STACK"] for name in ["user", "nice", "idle"]},
    ),
    "if_eth0": (
        ["graph_vlabel bits in (-) / out (+) per ${graph_period}"],
        {"down": ["graph no", "cdef down,8,*"], "up": ["negative down", "cdef up,8,*"]},
    ),
    "memory": (
        ["graph_args --base 1024 -l 0", "graph_total Total"],
        {name: ["draw AREASTACK"] for name in ["apps", "cache", "buffers", "free"]}
        | {"active": ["draw LINE2"]},
    ),
}


def make_rrd(path: Path, phase: int) -> None:
    """A year of samples, which are dense for the last nine days."""
    end = int(time.time()) // 300 * 300
    start, recent = end - 400 * 86400, end - 9 * 86400
    rrdtool.create(str(path), "-b", str(start - 1), "-s", "300", "DS:42:GAUGE:9000:U:U", *ARCHIVES)
    times = [*range(start, recent, 7200), *range(recent, end + 1, 300)]
    waves = (sum(math.sin(t / period + phase) for period in [700, 13751, 4e5, 3e6]) for t in times)
    rrdtool.update(str(path), *(f"{t}:{50 + 10 * wave:.2f}" for t, wave in zip(times, waves)))


def make_site(site: Path, hosts: list[str]) -> set[str]:
    """Writes the settings, data and list of graphs, and returns the pictures that are due."""
    (site / "db/example").mkdir(parents=True)
    settings = [f"dbdir {site}/db", f"htmldir {site}/www", f"logdir {site}", f"rundir {site}"]
    for host in hosts:
        settings += [f"[example;{host}]", "update no"]
        for service, (own, fields) in SERVICES.items():
            lines = [f"graph_title {service} on {host}", f"graph_order {' '.join(fields)}", *own]
            for phase, (field, more) in enumerate(fields.items()):
                lines += [f"{field}.{line}" for line in [f"label {field}", *more]]
                make_rrd(site / f"db/example/{host}-{service}-{field}-g.rrd", phase)
            settings += [f"{service}.{line}" for line in lines]
    (site / "munin.conf").write_text("\n".join(settings) + "\n")
    store = ["perl", "-MStorable=nstore", "-e", "nstore {}, shift", site / "db/datafile.storable"]
    subprocess.run(store, check=True)
    due = {f"example/{h}/{s}-{p}.png" for h in hosts for s in SERVICES for p in PERIODS}
    (site / "db/graphs").write_text("".join(f"/{name}\n" for name in sorted(due)))
    return due


def munin_graph(site: Path, title: str, preload: str) -> dict[str, Image.Image]:
    """Draws everything anew. Munin refuses to run as root."""
    shutil.rmtree(site / "www", ignore_errors=True)
    env = {"PATH": os.environ["PATH"], "TZ": "UTC", "HOME": str(site), "LD_PRELOAD": preload}
    command = ["/usr/share/munin/munin-graph", "--cron", "--config", site / "munin.conf"]
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run(command, env=env, cwd=site, user="nobody" if os.getuid() == 0 else None, check=True)
    wall, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    files = (site / "www").rglob("*.png")
    pictures = {str(file.relative_to(site / "www")): Image.open(file).convert("L") for file in files}
    print(f"{title}: {len(pictures)} pictures in {wall:.2f} s, {cpu:.2f} s of CPU")
    log = (site / "munin-graph.log").read_text()
    assert "ERROR" not in log, log
    return pictures


def has_rrdtools_tag(picture: Image.Image) -> bool:
    """Whether there is writing down the right edge, where only rrdtool puts any."""
    darkest, lightest = picture.crop((picture.width - 10, 4, picture.width - 2, 100)).getextrema()
    return darkest != lightest


def main(library: str, hosts: str = "1") -> None:
    with tempfile.TemporaryDirectory() as folder:
        site = Path(folder)
        site.chmod(0o777)
        due = make_site(site, [f"host{number}" for number in range(int(hosts))])
        real = munin_graph(site, "librrd", "")
        ours = munin_graph(site, "preload", str(shutil.copy(library, site)))
    assert set(real) == set(ours) == due, (set(real), set(ours))
    for name in due:
        assert real[name].size == ours[name].size, f"{name}: {real[name].size}, {ours[name].size}"
        assert has_rrdtools_tag(real[name]) and not has_rrdtools_tag(ours[name]), name


if __name__ == "__main__":
    main(*sys.argv[1:])
