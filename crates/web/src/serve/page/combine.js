// Series of several files in one automatic graph.

import { get } from "./api.js";
import { fill, icon, iconButton, make, notice, part, readable, toast } from "./dom.js";
import { Graph } from "./graph.js";
import { share } from "./share.js";
import { layOut } from "./shell.js";
import { ELSEWHERE, go, leadTo, state } from "./state.js";
import { command, fileArgument } from "./subject.js";

/** @typedef {[file: string, source: string, mode: string]} Pick */

const MODES = { line: "Line", stack: "Stacked", right: "Right axis" };

/** @type {Record<string, string | undefined>} */
const FLAGS = { stack: "STACK", right: "yaxis=2" };

/** @returns {Pick[]} */
function picks() {
  try {
    return JSON.parse(state.series).filter((/** @type {unknown[]} */ pick) => pick.length === 3 && pick.every((it) => typeof it === "string"));
  } catch {
    return [];
  }
}

/** @param {Pick[]} all */
function setPicks(all) {
  go({ series: all.length ? JSON.stringify(all) : "" });
}

/** @param {string} path */
export function hasPicksOf(path) {
  return picks().some(([file]) => file === path);
}

/**
 * Picks all of a file's sources, or drops them.
 * @param {string} path
 */
export async function togglePicks(path) {
  const others = () => picks().filter(([file]) => file !== path);
  if (hasPicksOf(path)) return setPicks(others());
  try {
    /** @type {{ sources: { name: string }[] }} */
    const { sources } = await get("api/v1/rrd/info", { file: path });
    setPicks([...others(), ...sources.map(({ name }) => /** @type {Pick} */ ([path, name, "line"]))]);
  } catch (error) {
    toast(`${readable(path)} cannot be added: ${error instanceof Error ? error.message : error}`);
  }
}

/** @param {Pick[]} all */
function words(all) {
  return all.map(([file, source, mode]) => `${fileArgument(file)}:${source}:${FLAGS[mode] ?? "yaxis=1"}`);
}

/**
 * @param {Pick} pick
 * @param {number} at
 */
function row([file, source, mode], at) {
  const name = readable(`${file}: ${source}`);
  const options = Object.entries(MODES).map(([value, label]) => make("option", { value, selected: value === mode }, label));
  const select = make("select", { id: `mode-${at}`, ariaLabel: `How to draw ${name}` }, ...options);
  select.onchange = () => setPicks(picks().with(at, [file, source, select.value]));
  const remove = iconButton("close", `Remove ${name}`, () => setPicks(picks().toSpliced(at, 1)));
  return make("li", {}, make("span", {}, name), select, remove);
}

/** @returns {import("./main.js").View} */
export function combineView() {
  const title = "Combined graph";
  const browse = (/** @type {string} */ text) => leadTo(make("a", {}, text), { view: "", command: "", q: "" });
  const graph = new Graph(command(title, []), "the picked series", { large: true });
  const list = make("ul", { className: "picks" });
  const buttons = make(
    "div",
    { className: "choices" },
    make("button", { onclick: () => setPicks(picks().map(([file, source]) => [file, source, "stack"])) }, "Stack all"),
    make("button", { onclick: () => go({ view: "edit", command: layOut(words(picks())) }) }, icon("edit"), "Edit as a command"),
    make("button", { onclick: () => share(graph.subject) }, icon("download"), "Download or copy"),
  );
  const side = make("div", { className: "panel" }, list, make("p", {}, browse("Add more files")), buttons);
  const bench = make("div", { className: "bench" }, make("div", { className: "card" }, graph.element), side);
  const empty = notice("No series are picked", make("p", {}, "Press + on any graph to put its series here."), make("p", {}, browse("Browse the files")));

  function update() {
    const [all, focused] = [picks(), document.activeElement?.id];
    [bench.hidden, empty.hidden] = [all.length === 0, all.length > 0];
    fill(list, ...all.map(row));
    if (focused) document.getElementById(focused)?.focus();
    if (all.length) graph.subject = command(title, words(all));
  }

  update();
  return { title, element: make("div", {}, make("div", { className: "heading" }, make("h1", {}, title)), bench, empty), update };
}

/** The bar that says what is picked, while more can be. */
export function updateTray() {
  const [all, tray] = [picks(), part("tray", HTMLElement)];
  tray.hidden = all.length === 0 || state.view !== "";
  fill(
    tray,
    make("span", { role: "status" }, `${all.length} series picked`),
    leadTo(make("a", { className: "button primary" }, "Combine"), { ...ELSEWHERE, folder: state.folder, view: "combine" }),
    make("button", { onclick: () => setPicks([]) }, "Clear"),
  );
}
