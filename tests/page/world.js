// What the page is tested against: real files, a real collectd and Prometheus, the server, and browsers.

import { execFile, execFileSync, spawn } from "node:child_process";
import { copyFileSync, cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { chromium } from "playwright-core";

export const TOP = resolve(import.meta.dirname, "../..");
export const PROGRAM = resolve(TOP, process.env.RRDGRAPH ?? "target/release/rrdgraph");
export const NOW = Math.floor(Date.now() / 300_000) * 300;
export const ODD_NAME = `<img src=x onerror=alert(1)> it's "odd" & 100%.rrd`;
const DAY = 86400;

export const folder = mkdtempSync(join(tmpdir(), "rrdgraph-page-"));
export const data = join(folder, "rrd");
const processes = [];

/** Where to put a screenshot. Puppeteer does not make the folder. */
export function screenshot(name) {
  const screenshots = join(TOP, "target/screenshots");
  mkdirSync(screenshots, { recursive: true });
  return join(screenshots, `${name}.png`);
}

/** A day's rhythm with some noise, between 0 and about 1. The same in every run. */
function wave(time, seed) {
  const noise = (scale) => Math.abs((Math.sin(Math.floor(time / scale) * 12.9898 + seed) * 43758.5453) % 1);
  return 0.42 + 0.3 * Math.sin((time / DAY) * 2 * Math.PI + seed / 4) + 0.1 * noise(300) + 0.14 * noise(2700) ** 3;
}

/** An RRD of gauges with a week of samples. `peaks` has each source's greatest value. */
export function makeRrd(name, peaks, end = NOW) {
  const path = join(data, name);
  const times = Array.from({ length: 2016 }, (_, row) => end - (2015 - row) * 300);
  const archives = ["AVERAGE", "MIN", "MAX"].flatMap((cf) => ["1:600", "6:700", "288:400"].map((rows) => `RRA:${cf}:0.5:${rows}`));
  const sources = Object.keys(peaks).map((source) => `DS:${source}:GAUGE:900:U:U`);
  const sample = (time) => [time, ...Object.values(peaks).map((peak, at) => peak * wave(time, name.length + 3 * at))].join(":");
  mkdirSync(dirname(path), { recursive: true });
  execFileSync("rrdtool", ["create", path, "-b", String(times[0] - 300), "-s", "300", ...sources, ...archives]);
  execFileSync("rrdtool", ["update", path, ...times.map(sample)]);
}

/** The process behind each address. */
export const servers = new Map();

/** Starts a program, and gives the address that it prints. */
function start(program, words, pattern, env) {
  const child = spawn(program, words, { env: { ...process.env, TZ: "UTC", RRDGRAPH_FONTS: "bundled", ...env } });
  processes.push(child);
  return new Promise((found, failed) => {
    let said = "";
    const listen = (text) => {
      const address = (said += text).match(pattern)?.[1];
      if (!address) return;
      servers.set(address, child);
      found(address);
    };
    child.stdout.on("data", listen);
    child.stderr.on("data", listen);
    child.on("error", failed).on("exit", () => failed(new Error(`${program} ended: ${said}`)));
  });
}

/** The last of the words may be variables for its environment. */
export function serveAt(address, ...words) {
  const env = typeof words.at(-1) === "object" ? words.pop() : {};
  return start(PROGRAM, ["serve", "--listen", address, "--deadline", "60", ...words], /at (http:\S+)\n/, env);
}

export const serve = (...words) => serveAt("127.0.0.1:0", ...words);

let fleet;

/** Three hosts of the real collector's, one with a damaged file, and a fourth that has long been silent. */
async function makeFleet() {
  await promisify(execFile)(join(TOP, "tests/page/collectd.sh"), [join(folder, "collectd"), "20"]);
  const [host, top] = [join(folder, "collectd/here"), join(folder, "fleet")];
  for (const name of ["web1", "web2", "web3"]) cpSync(host, join(top, name), { recursive: true });
  writeFileSync(join(top, "web2/load/load.rrd"), "RRD\0");
  makeRrd("../fleet/old/load/load.rrd", { shortterm: 3, midterm: 2, longterm: 1 }, 1700000000);
  // The present stays where the collector stopped, so that its files do not turn stale meanwhile.
  const env = { RRDGRAPH_NOW: execFileSync("rrdtool", ["last", join(host, "load/load.rrd")], { encoding: "utf8" }).trim() };
  return { top, env, at: await serve(top, "--public", env) };
}

export const theFleet = () => (fleet ??= makeFleet());

/** The folder of the fleet's static site. */
export async function theSite() {
  const { top, env } = await theFleet();
  await promisify(execFile)(PROGRAM, ["site", top, join(folder, "site")], { env });
  return join(folder, "site");
}

export const installed = (name) => execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim();

async function startPrometheus() {
  const times = Array.from({ length: 2880 }, (_, row) => NOW + 600 - (2879 - row) * 60);
  const series = ["attic", "cellar", "hall"].flatMap((room, at) => times.map((time) => `temp{room="${room}"} ${8 + 7 * at + 6 * wave(time, at)} ${time}\n`));
  writeFileSync(join(folder, "data.om"), `${series.join("")}# EOF\n`);
  const ready = /msg="Listening on" address=(\S+)[^]*Server is ready/;
  return `http://${await start(join(TOP, "tests/cli/query/prometheus.sh"), [folder], ready)}`;
}

export async function build() {
  for (const host of ["db1", "web1", "web2"]) {
    makeRrd(`${host}/interface-eth0/if_octets.rrd`, { rx: 48e6, tx: 19e6 });
    makeRrd(`${host}/load/load.rrd`, { shortterm: 3.1, midterm: 2.4, longterm: 1.9 });
    makeRrd(`${host}/sensors/temperature-cpu.rrd`, { value: 70 });
  }
  makeRrd("web2/ping/ping-gateway.rrd", { value: 12 }, NOW - 9 * DAY);
  makeRrd(`web2/${ODD_NAME}`, { value: 5 });
  writeFileSync(join(data, "web2/cut.rrd"), "RRD\0");
  const readings = Array.from({ length: 48 }, (_, hour) => `${new Date((NOW - (47 - hour) * 3600) * 1000).toISOString()};${hour},5\n`);
  mkdirSync(join(data, "meters"));
  writeFileSync(join(data, "meters/house.csv"), `Time;Temperature (°C)\n${readings.join("")}`);
  writeFileSync(join(data, "meters/shed.csv"), "Day,Litres\n01/02/2024,1\n02/02/2024,2\n03/03/2024,2\n");
  for (let copy = 1; copy <= 60; copy++) {
    mkdirSync(join(data, "zones"), { recursive: true });
    copyFileSync(join(data, "db1/sensors/temperature-cpu.rrd"), join(data, `zones/zone${copy}.rrd`));
  }
  const line = `graph /var/www/load.png --title 'Load of db1' -s -2d DEF:a=${data}/db1/load/load.rrd:shortterm:AVERAGE AREA:a#e8743b:Load`;
  const lines = [
    `${line} 'GPRINT:a:MAX:peak %.2lf'`,
    `net.png ${data}/web1/interface-eth0/if_octets.rrd`,
    "query rooms.png 'temp,$room,:legend' --title 'Rooms & more' --start e-2h",
  ];
  writeFileSync(join(folder, "graphs.txt"), lines.join("\n"));

  const prometheus = await startPrometheus();
  const url = await serve(data, "--public", "--graphs", join(folder, "graphs.txt"), "--prometheus", prometheus);
  const executablePath = process.env.CHROMIUM ?? installed("chromium");
  const offline = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  const args = [...offline, "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return { url, prometheus, browser: await chromium.launch({ executablePath, args }) };
}

export async function clear() {
  const running = processes.filter((child) => child.exitCode === null && child.signalCode === null);
  await Promise.all(running.map((child) => new Promise((ended) => child.on("exit", ended).kill("SIGKILL"))));
  rmSync(folder, { recursive: true });
}
