"""check.py PROGRAM FOLDER: holds rrdgraph's numbers of what gather.sh left to Munin's and the machine's."""

import json
import math
import os
import subprocess
import sys
import time
from pathlib import Path

PROGRAM, FOLDER = sys.argv[1], Path(sys.argv[2])
END = int(time.time()) + 30
START = END - 330


def stats(*arguments):
    command = [PROGRAM, "stats", "--json", "-s", str(START), "-e", str(END), *map(str, arguments)]
    return json.loads(subprocess.check_output(command))["series"]


def by_name(*arguments):
    return {row["series"]: row for row in stats(*arguments)}


def assert_near(what, ours, theirs, share=1e-6, room=1e-9):
    print(f"{what}: {ours:.6g}, and {theirs:.6g}")
    assert math.isclose(ours, theirs, rel_tol=share, abs_tol=room), what


def munin_averages(plugin):
    command = ["perl", "-e", Path(__file__).with_name("munin_averages.pl").read_text()]
    if os.getuid() == 0:
        command = ["setpriv", "--reuid", "munin", "--regid", "munin", "--clear-groups", *command]
    variables = {
        "PATH": os.environ["PATH"],
        "REQUEST_METHOD": "GET",
        "MUNIN_CONFIG": str(FOLDER / "munin.conf"),
        "PATH_INFO": f"/lan/gpu-cpu-01/{plugin}-pinpoint={START},{END}.png",
    }
    said = subprocess.run(command, env=variables, capture_output=True, check=False).stderr.decode()
    lines = [line.split()[-2:] for line in said.splitlines() if "average " in line]
    assert lines, said
    return {field: float(value) for field, value in lines}


def check_munin():
    for plugin in sorted(path.name for path in (FOLDER / "plugins").iterdir()):
        rows = [it for it in stats(f"{FOLDER}/munin/lan/gpu-cpu-01-{plugin}-*") if it["file"]]
        ours = {row["file"].split("-")[-2]: row["average"] for row in rows}
        theirs = munin_averages(plugin)
        assert len(ours) == len(theirs), (plugin, ours, theirs)
        # Munin renames the fields that have a cdef, so they are paired by their values.
        for one, other in zip(sorted(ours.values()), sorted(theirs.values())):
            assert_near(f"Munin's {plugin}", one, other)


def check_collectd():
    host = FOLDER / "collectd/web1"
    total = int(Path("/proc/meminfo").read_text().split()[1]) * 1024
    [memory] = stats(host / "memory", "--sum")
    assert memory["unit"] == "B"
    assert_near("memory", memory["max"], total, share=0.01)
    cores = sum(row["average"] for row in stats(f"{host}/cpu-*/*.rrd")) / 100
    assert_near("cores", cores, len(list(host.glob("cpu-*"))), share=0.1)
    disk = os.statvfs("/")
    used = disk.f_blocks - disk.f_bfree
    [space] = stats(host / "df-root", "--graph", "Disk space")
    assert_near("disk space", space["last"], 100 * used / (used + disk.f_bavail), room=2)
    up = float(Path("/proc/uptime").read_text().split()[0])
    assert_near("uptime", stats(host / "uptime")[0]["last"], up / 86400, room=0.01)
    sheet = subprocess.check_output([PROGRAM, "show", host], text=True)
    places = [
        sheet.index(f"\n{title}") for title in ("CPU\n", "Load average", "Memory\n", "Disk space")
    ]
    assert places == sorted(places), sheet


def check_mrtg():
    rows = by_name(FOLDER / "mrtg")
    for name, unit, value in [
        ("Uplink In", "bit/s", 8000),
        ("Uplink Out", "bit/s", 2000),
        ("Processor User", "%", 94),
    ]:
        assert rows[name]["unit"] == unit, rows[name]
        # The counters are read to the second.
        assert_near(f"MRTG's {name}", rows[name]["average"], value, share=0.15)


check_collectd()
check_munin()
check_mrtg()
