#!/usr/bin/env python3
"""Measures `rrdgraph serve` on loopback, beside `rrdgraph batch` and a server that starts rrdtool.

    cargo build --release && benches/serve.py [PROGRAM] [--quick] [--only SECTION]

It needs rrdtool and wrk. The sections are rate, latency, memory, peak and tree. The load comes from the
same machine, and so takes its share of the processors.
"""

import argparse
import http.client
import json
import os
import shlex
import shutil
import subprocess
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

from run import ENV, NOW, PEER, TOP, lines, samples

Words = list[str]
CORES = len(os.sched_getaffinity(0))
SMALL = ["-e", str(NOW), "DEF:a=rrd/net.rrd:in:AVERAGE", "LINE:a#c00:In"]
LARGE = [*SMALL, "-w", "4000", "-h", "2000", "-E", *(f"LINE{n}:a#00c4" for n in range(2, 40))]

# Asks for the links in turn, and reports what was answered and how fast.
WRK_SCRIPT = """
local links, turn = {%s}, 0
function request() turn = turn + 1; return wrk.format("GET", links[turn %% #links + 1]) end
function done(all, latency)
  local e = all.errors
  local failed = e.connect + e.read + e.write + e.status + e.timeout
  print(all.requests, all.duration, failed, latency:percentile(99))
end
"""


@dataclass
class Load:
    requests: int
    per_second: float
    milliseconds_99: float


def link(words: Words, route: str = "graph") -> str:
    return f"/api/v1/rrd/{route}?" + urlencode([("arg", word) for word in words])


def everyday() -> list[Words]:
    """Without the word `graph` and the output file."""
    return [words[2:] for words in samples().values()]


def load(port: int, links: list[str], connections: int, seconds: int) -> Load:
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as script:
        script.write(WRK_SCRIPT % ",".join(f'"{it}"' for it in links))
        script.flush()
        options = f"-t1 -c{connections} -d{seconds} --timeout 60 -s {shlex.quote(script.name)}"
        said = subprocess.check_output(
            ["wrk", *shlex.split(options), f"http://127.0.0.1:{port}"], text=True
        )
    requests, microseconds, failed, slow = map(float, said.splitlines()[-1].split())
    if failed or not requests:
        raise SystemExit(f"requests failed:\n{said}")
    return Load(int(requests), requests / microseconds * 1e6, slow / 1000)


def fetch(port: int, path: str) -> bytes:
    connection = http.client.HTTPConnection("127.0.0.1", port)
    connection.request("GET", path)
    reply = connection.getresponse()
    body = reply.read()
    connection.close()
    if reply.status != 200:
        raise SystemExit(f"{path[:80]}: {body[:300]!r}")
    return body


@contextmanager
def served(program: str, folder: Path, deadline: int = 60) -> Iterator[tuple[int, int]]:
    """The port and the process number of a server."""
    options = ["--listen", "127.0.0.1:0", "--deadline", str(deadline), "--public"]
    command = [program, "serve", str(folder), *options]
    with subprocess.Popen(command, env=ENV, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield int(server.stdout.readline().strip("/\n").rsplit(":", 1)[1]), server.pid
        finally:
            server.kill()


class StartsRrdtool(BaseHTTPRequestHandler):
    """The usual small server. Nearly all of its time is rrdtool's."""

    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        words = parse_qs(urlsplit(self.path).query, keep_blank_values=True)["arg"]
        picture = subprocess.check_output([PEER, "graph", "-", *words], env=ENV, cwd=TOP / "golden")
        self.send_response(200)
        self.send_header("Content-Length", str(len(picture)))
        self.end_headers()
        self.wfile.write(picture)

    def handle(self) -> None:
        # wrk hangs up when its time is over.
        with suppress(ConnectionError):
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        pass


def batch_rate(program: str, graphs: list[Words]) -> float:
    # To stdout, so that the batch is not slowed by a disk that the server does not use.
    text = lines(["graph", "-", *words] for words in graphs).encode()
    start = time.perf_counter()
    subprocess.run(
        [program, "batch"],
        input=text,
        env=ENV,
        cwd=TOP / "golden",
        stdout=subprocess.DEVNULL,
        check=True,
    )
    return len(graphs) / (time.perf_counter() - start)


def processor_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def rate(program: str, quick: bool) -> None:
    """The best of several rounds, turn about. The server has no cache, so each request is drawn."""
    graphs = everyday()
    links, batch, ours, share = [link(words) for words in graphs], 0.0, 0.0, 0.0
    with served(program, TOP / "golden") as (port, process):
        for _ in range(1 if quick else 3):
            batch = max(batch, batch_rate(program, graphs * (2 if quick else 4000 // len(graphs))))
            before, done = processor_seconds(process), load(port, links, 4 * CORES, 2)
            used = (processor_seconds(process) - before) * done.per_second / done.requests / CORES
            ours, share = max((ours, share), (done.per_second, used))
    with ThreadingHTTPServer(("127.0.0.1", 0), StartsRrdtool) as peer:
        threading.Thread(target=peer.serve_forever, daemon=True).start()
        theirs = load(peer.server_port, links, 2 * CORES, 2 if quick else 5).per_second
        peer.shutdown()
    print(
        f"Everyday graphs a second: {ours:.0f}, which is {ours / batch:.0%} of a batch's {batch:.0f},"
    )
    print(f"  and {ours / theirs:.1f} times the {theirs:.0f} of a server that starts rrdtool.")
    print(f"  The load left the server {share:.0%} of the processors.")


def latency(program: str, quick: bool) -> None:
    with served(program, TOP / "golden") as (port, _):
        start = time.perf_counter()
        fetch(port, link(LARGE))
        alone = time.perf_counter() - start
        done = threading.Event()

        def draw_large() -> None:
            while not done.is_set():
                fetch(port, link(LARGE))

        clients = [threading.Thread(target=draw_large) for _ in range(1 if quick else 4 * CORES)]
        for client in clients:
            client.start()
        try:
            small = load(port, [link(SMALL)], CORES, 2 if quick else 8)
        finally:
            done.set()
            for client in clients:
                client.join()
    print(f"99% of {small.requests} small graphs took {small.milliseconds_99:.1f} ms or less,")
    print(f"  while {len(clients)} clients asked for graphs of {1000 * alone:.0f} ms each.")


def memory(program: str, quick: bool) -> None:
    """Small requests of every kind, since each route could leak in its own way."""
    links = [
        link(SMALL),
        link([*SMALL, "-a", "SVG"]),
        link([*SMALL, "--timezone", "Europe/Berlin"], "view"),
        link(["rrd/net.rrd", "-w", "200", "-h", "60"]),
        link(["rrd/sys.rrd:load", "--csv"], "xport"),
        "/api/v1/graph?q=1&w=200&h=64",
        "/api/v1/rrd/files?search=net",
        "/api/v1/rrd/info?file=rrd/net.rrd",
    ]
    total, requests = 200 if quick else 100_000, 0
    with served(program, TOP / "golden") as (port, pid):
        for share in (0.1, 0.4, 0.7, 1):
            while requests < share * total:
                requests += load(port, links, 4 * CORES, 2).requests
            resident = int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0])
            print(f"Resident after {requests} requests: {resident / 1024:.1f} MB.")


def peak(program: str, quick: bool) -> None:
    """Fills the queue with the costliest requests of each kind, and holds the peak to the manual's."""
    cap = 300 + 40 * (CORES + 2) + 300 * min(CORES, 4)
    rows = ["-s", "end-200d", "-S", "1", "DEF:a=net.rrd:in:AVERAGE"]
    noise = [*rows, "CDEF:n=a,POP,TIME,SIN", "-w", "30000", "-h", "400"]
    kinds = {
        "pixels": link([*rows, "LINE:a#c00", "-w3700", "-h3700"]),
        "shapes": link([*noise, "-E", *(f"LINE{2 + n % 5}:n#00c4" for n in range(120))]),
        "vectors": link([*noise, "-a", "PDF", *["AREA:n#00c4"] * 60]),
        "series": link([*rows, *(f"CDEF:c{n}=a,{n},+" for n in range(2000)), "-w4000", "LINE:a#c00"]),
        "tables": link([f"{n}.csv" for n in range(8)]),
        "exports": link(["0.csv", "--csv"], "xport"),
    }
    with tempfile.TemporaryDirectory() as top:
        shutil.copy(TOP / "golden/rrd/net.rrd", top)
        table = "".join(f"{NOW - n},{n % 977}.25,{n % 31},{n}\n" for n in range(600_000))
        for number in range(8):
            Path(top, f"{number}.csv").write_text(f"time,a,b,c\n{table}")
        with served(program, Path(top), deadline=2 if quick else 10) as (port, pid):
            for kind, path in kinds.items():
                with ThreadPoolExecutor(66) as pool:
                    statuses = Counter(pool.map(partial(status, port), [path] * 66))
                most = int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0])
                print(f"Peak after {kind}: {most / 1000:.0f} MB of {cap}; {dict(statuses)}")
                if most / 1000 > cap:
                    raise SystemExit("that is over the cap")


def status(port: int, path: str) -> int:
    route, _, form = path.partition("?")
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("POST", route, form)
        reply = connection.getresponse()
        reply.read()
        return reply.status


def tree(program: str, quick: bool) -> None:
    """Hosts with 20 plugins of 5 files each, as collectd makes them. A host's files are hard links."""
    hosts = 10 if quick else 1000
    with tempfile.TemporaryDirectory() as top:
        for host in range(hosts):
            if host % 100 == 0:
                sample = shutil.copy(TOP / "golden/rrd/net.rrd", f"{top}/.sample{host}")
            for plugin in range(20):
                folder = Path(top, f"host{host}.example.org", f"plugin-{plugin}")
                folder.mkdir(parents=True)
                for kind in range(5):
                    os.link(sample, folder / f"value-{kind}.rrd")
        start = time.perf_counter()
        with served(program, Path(top)) as (port, _):
            fetch(port, "/")
            page = json.loads(fetch(port, "/api/v1/rrd/files?limit=48"))
            fetch(port, link([page["files"][0]["path"]], "view"))
            first = time.perf_counter() - start
            times = []
            # Spread out, so that some meet a new listing.
            for search in ["host7", "plugin-1+value-3", "HOST999.+plugin-19", "e", "nothing"] * (
                1 if quick else 6
            ):
                start = time.perf_counter()
                fetch(port, f"/api/v1/rrd/files?search={search}")
                times.append(1000 * (time.perf_counter() - start))
                time.sleep(0.1)
    print(
        f"On {page['total']} files, the first page with a graph came {1000 * first:.0f} ms after the start."
    )
    print(f"  A search took {sorted(times)[len(times) // 2]:.0f} ms, and {max(times):.0f} at most.")


def main() -> None:
    sections = {section.__name__: section for section in (rate, latency, memory, peak, tree)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program", nargs="?", default=TOP / "target/release/rrdgraph", type=Path)
    parser.add_argument("--quick", action="store_true", help="only show that it runs")
    parser.add_argument("--only", choices=sections)
    given = parser.parse_args()
    for name, section in sections.items():
        if given.only in (None, name):
            section(str(given.program.resolve()), given.quick)


if __name__ == "__main__":
    main()
