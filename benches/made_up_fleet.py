"""Writes the files of made-up hosts, as collectd would: made_up_fleet.py FOLDER HOSTS [DAYS]."""

from __future__ import annotations

import math
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

STEP = 300
# Is given how busy the host is, from 0 to 1.
Value = Callable[[float], float]


def times(factor: float, base: float = 0) -> Value:
    return lambda busy: base + factor * busy


def host_files(cores: int) -> dict[str, dict[str, Value]]:
    """For each file, its sources."""
    states = {"user": times(60), "system": times(15), "wait": times(5), "idle": times(-80, 100)}
    parts = {"used": times(6e9, 2e9), "cached": times(0, 4e9), "free": times(-6e9, 10e9)}
    files = {
        f"cpu-{n}/percent-{name}": {"value": it}
        for n in range(cores)
        for name, it in states.items()
    }
    files |= {f"memory/memory-{name}": {"value": it} for name, it in parts.items()}
    return files | {
        "load/load": {"shortterm": times(4), "midterm": times(3.5), "longterm": times(3)},
        "df-root/df_complex-used": {"value": times(5e9, 30e9)},
        "df-root/df_complex-free": {"value": times(-5e9, 70e9)},
        "interface-eth0/if_octets": {"rx": times(4e7), "tx": times(5e6)},
        "interface-eth0/if_errors": {"rx": times(0), "tx": times(0)},
        "disk-sda/disk_octets": {"read": times(2e6), "write": times(9e6)},
    }


def commands(folder: Path, seed: int, days: int, now: int) -> Iterator[str]:
    """Those of `rrdtool -` that make one host."""
    dice = random.Random(seed)
    size, start = dice.uniform(0.1, 1), now - now % STEP - days * 86400
    stamps = range(start + STEP, now + 1, STEP)
    busy = [
        size * (0.55 + 0.35 * math.sin(t / 13751 + seed / 9) + dice.uniform(-0.1, 0.1))
        for t in stamps
    ]
    archives = " ".join(
        f"RRA:{cf}:0.5:{steps}:600" for cf in ("AVERAGE", "MAX") for steps in (1, 6, 24)
    )
    for name, sources in host_files(2).items():
        path = folder / f"{name}.rrd"
        path.parent.mkdir(parents=True, exist_ok=True)
        is_rate = "octets" in name or "errors" in name
        kind, factor = ("ABSOLUTE", STEP) if is_rate else ("GAUGE", 1)
        defined = " ".join(f"DS:{source}:{kind}:600:0:U" for source in sources)
        yield f"create {path} -b {start} -s {STEP} {defined} {archives}\n"
        rows = [
            ":".join([str(stamp), *(f"{it(share) * factor:.3f}" for it in sources.values())])
            for stamp, share in zip(stamps, busy)
        ]
        for first in range(0, len(rows), 100):
            yield f"update {path} {' '.join(rows[first : first + 100])}\n"


def make(folder: Path, hosts: int, days: int) -> None:
    now = int(time.time())
    lines = (
        line for n in range(1, hosts + 1) for line in commands(folder / f"web{n}", n, days, now)
    )
    done = subprocess.run(
        ["rrdtool", "-"], input="".join(lines), text=True, capture_output=True, check=True
    )
    if "ERROR" in done.stdout:
        sys.exit(done.stdout[done.stdout.index("ERROR") :][:200])


if __name__ == "__main__":
    make(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]) if len(sys.argv) > 3 else 2)
