// Series of several files in one automatic graph.

import { explain, get } from "./api.js";
import { fill, icon, iconButton, make, notice, part, readable, toast } from "./dom.js";
import { Graph } from "./graph.js";
import { shareButtons, sharedForms } from "./share.js";
import { ELSEWHERE, go, leadTo, state } from "./state.js";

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

/** @param {string[]} paths */
function hasPicksOf(paths) {
  return picks().some(([file]) => paths.includes(file));
}

/**
 * Picks all sources of some files, or drops them.
 * @param {string[]} paths
 */
async function togglePicks(paths) {
  const others = () => picks().filter(([file]) => !paths.includes(file));
  if (hasPicksOf(paths)) return setPicks(others());
  /** @type {Pick[]} */
  const added = [];
  for (const path of paths) {
    try {
      /** @type {{ sources?: { name: string }[] }} */
      const { sources = [] } = await get("api/v1/rrd/info", { file: path });
      added.push(...sources.map(({ name }) => /** @type {Pick} */ ([path, name, "line"])));
    } catch (error) {
      return toast(`${readable(path)} cannot be added: ${error instanceof Error ? error.message : error}`);
    }
  }
  setPicks([...others(), ...added]);
}

/**
 * A card's button for its files, and what keeps that current.
 * @param {string[]} paths
 */
export function pickButton(paths) {
  const button = iconButton("plus", "Add to the combined graph", () => togglePicks(paths));
  const update = () => {
    button.ariaPressed = String(hasPicksOf(paths));
    fill(button, icon(hasPicksOf(paths) ? "check" : "plus"));
  };
  update();
  return { button, update };
}

/**
 * @param {Pick[]} all
 * @returns {import("./api.js").Subject}
 */
function subjectOf(all) {
  // With `./`, no path is taken for an option or an element. The server drops it where it can.
  return all.map(([file, source, mode]) => ["arg", `./${file}:${source}:${FLAGS[mode] ?? "yaxis=1"}`]);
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
  const browse = (/** @type {string} */ text) => leadTo(make("a", {}, text), { view: state.folder ? "files" : "" });
  const graph = new Graph([], "the picked series", { large: true });
  const fault = make("div");
  const edit = async () => {
    const { text } = await sharedForms(subjectOf(picks()));
    go({ ...ELSEWHERE, view: "edit", command: text });
  };
  const list = make("ul", { className: "picks" });
  const buttons = make(
    "div",
    { className: "choices" },
    make("button", { onclick: () => setPicks(picks().map(([file, source]) => [file, source, "stack"])) }, "Stack all"),
    make("button", { onclick: () => edit().catch((error) => fill(fault, explain(error))) }, icon("edit"), "Edit as a command"),
    ...shareButtons(graph),
  );
  const side = make("div", { className: "panel" }, list, make("p", {}, browse("Add more")), buttons, fault);
  const bench = make("div", { className: "bench" }, make("div", { className: "card" }, graph.element), side);
  const empty = notice("No series are picked", make("p", {}, "Press + on any graph to put its series here."), make("p", {}, browse("Browse the graphs")));

  function update() {
    const [all, focused] = [picks(), document.activeElement?.id];
    [bench.hidden, empty.hidden] = [all.length === 0, all.length > 0];
    fill(list, ...all.map(row));
    if (focused) document.getElementById(focused)?.focus();
    if (all.length) graph.change(subjectOf(all));
  }

  update();
  return { title, element: make("div", {}, make("div", { className: "heading" }, make("h1", {}, title)), bench, empty), update };
}

/** The bar that says what is picked, while more can be. */
export function updateTray() {
  const [all, tray] = [picks(), part("tray", HTMLElement)];
  tray.hidden = all.length === 0 || !["", "files"].includes(state.view);
  fill(
    tray,
    make("span", { role: "status" }, `${all.length} series picked`),
    leadTo(make("a", { className: "button primary" }, "Combine"), { ...ELSEWHERE, folder: state.folder, host: state.host, view: "combine" }),
    make("button", { onclick: () => setPicks([]) }, "Clear"),
  );
}
