#!/usr/bin/env python3
"""Rewrites hot.ld, which has the linker put the functions that everyday graphs run side by side.

    link/order.py [PROGRAM]

It needs valgrind, and a release build with its symbols, which it makes unless one is given.
A list that has gone stale costs some page faults, and nothing else.
"""

import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
RRDS = TOP / "golden/rrd"

GRAPH = [
    *("--end", "1712147696", "--start", "end-1d", "--title", "Traffic", "-v", "bits/s", "-l", "0"),
    *("--width", "500", "--height", "120", *["--color", "FONT#111111"] * 20),
    f"DEF:in={RRDS}/net.rrd:in:AVERAGE",
    f"DEF:out={RRDS}/net.rrd:out:MAX",
    "CDEF:bits=in,UN,0,in,IF,8,*",
    "VDEF:peak=bits,MAXIMUM",
    *("AREA:bits#00cc00:In", "LINE1:out#0000ff:Out:STACK", "HRULE:peak#ff0000", r"COMMENT:Now\:"),
    *("GPRINT:bits:LAST:%6.2lf %s", r"GPRINT:peak:%6.2lf %s\l"),
]
VARIATIONS = [
    [],
    ["--slope-mode", "--color", "BACK#ffffff00", "--watermark", "Site", "--border", "0"],
    ["--font", "DEFAULT:0:DejaVuSans", "--start", "end-1y", "--alt-autoscale-max", "--rigid"],
    ["--font", "TITLE:11:Arial", "--font", "LEGEND:8:Courier", "--pango-markup"],
    ["--imgformat", "SVG"],
    ["--slope-mode", "--upper-limit", "9", "--rigid", "--vertical-label", "°C", "LINE2:in#000"],
    ["VDEF:p=in,95,PERCENT", "CDEF:t=in,1800,TREND", "TICK:t#f008:1", "AREA:t#f00#00f", "LINE:t#000:dashes"],
]

# Each graph uses a few of the many small functions for options, operators and aggregates.
TABLES = ["*6script7options5table*", "*6script7options6values*", "*3rpn5table*", "*3rpn9aggregate*"]

# Valgrind has no AVX-512, so it never sees those functions run.
UNSEEN = ["*vectorize_avx512*"]


def functions(program: Path, variation: list[str], folder: str) -> set[str]:
    command = [str(program), "graph", "out", *GRAPH, *variation]
    # The first run may have to index the installed fonts.
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    profile = Path(folder, "profile")
    options = ["--demangle=no", "--compress-strings=no", f"--callgrind-out-file={profile}"]
    subprocess.run(["valgrind", "--tool=callgrind", *options, *command], cwd=folder, check=True, capture_output=True)
    return set(map(without_hashes, re.findall(r"^fn=(_R[^'\n]+)", profile.read_text(), re.MULTILINE)))


def without_hashes(symbol: str) -> str:
    """They change from build to build, and so do the references back past them."""
    return re.sub(r"\..*|(?<=Cs)[0-9A-Za-z]{10,11}(?=_)|(?<=B)[0-9A-Za-z]{1,2}(?=_)", "*", symbol)


def built() -> Path:
    build = "cargo rustc --release --package rrdgraph --bin rrdgraph -- -C strip=none"
    subprocess.run(build.split(), cwd=TOP, check=True)
    return TOP / "target/release/rrdgraph"


def main() -> None:
    program = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else built()
    with tempfile.TemporaryDirectory() as folder:
        uses = Counter(name for variation in VARIATIONS for name in functions(program, variation, folder))
    most_used_first = sorted(uses, key=lambda name: (-uses[name], name))
    names = ["main", *TABLES, *most_used_first, *UNSEEN]
    sections = "*crt*.o(.text*)\n" + "".join(f"*(.text*.{name})\n" for name in names)
    script = f"/* Written by order.py. */\nSECTIONS {{ .text.hot : {{\n{sections}}} }} INSERT BEFORE .text;\n"
    (TOP / "link/hot.ld").write_text(script)


if __name__ == "__main__":
    main()
