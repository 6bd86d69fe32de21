// The time that all graphs mark, and the tip that lists a graph's values there.

import { fill, make, swatch } from "./dom.js";

/**
 * @typedef {import("./api.js").Drawn} Drawn
 * @typedef {import("./graph.js").Graph} Graph
 */

/** The other graphs' tips stay within their cards. */
const MOST_ROWS_ASIDE = 12;
/** About what a series takes in a tip, across and down. */
const CELL = [190, 18];
const GAP = 12;

/**
 * @type {{ time?: number, graph?: Graph, underPointer?: () => number | undefined }}
 * While a pointer rests on the graph, `underPointer` gives the time that lies under it now.
 */
export let cursor = {};

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export function onCursor(listener) {
  listeners.push(listener);
}

/**
 * @param {Graph} graph
 * @param {number} [time]
 * @param {() => number | undefined} [underPointer]
 */
export function moveCursor(graph, time, underPointer) {
  cursor = time === undefined ? {} : { time, graph, underPointer };
  listeners.forEach((listener) => listener());
}

/**
 * One graph loses the focus only after a tap has given the cursor to the next.
 * @param {Graph} graph
 */
export function leave(graph) {
  if (cursor.graph === graph) moveCursor(graph);
}

/**
 * The x of a time, in the picture's pixels.
 * @param {Drawn} drawn
 * @param {number} time
 */
export function xOf({ plot, start, end }, time) {
  return plot.left + ((time - start) / (end - start || 1)) * plot.width;
}

/**
 * @param {Drawn} drawn
 * @param {number} time
 */
export function columnAt(drawn, time) {
  const x = xOf(drawn, time);
  return Math.max(0, drawn.times.findLastIndex((_, at) => drawn.edges[at] <= x));
}

/**
 * The time in the middle of as much of a column as is shown.
 * @param {Drawn} drawn
 * @param {number} column
 */
export function middleOf({ edges, plot, start, end }, column) {
  const share = (/** @type {number} */ x) => Math.min(Math.max((x - plot.left) / plot.width, 0), 1);
  return start + ((share(edges[column]) + share(edges[column + 1])) / 2) * (end - start);
}

/**
 * @param {HTMLElement} tip
 * @param {HTMLElement} surface Which holds it.
 * @param {Drawn} drawn
 * @param {number} time
 * @param {boolean} isPointedAt Then it has all series that the window has room for.
 */
export function showTip(tip, surface, drawn, time, isPointedAt) {
  const isWhole = isPointedAt && drawn.series.length > MOST_ROWS_ASIDE;
  const [across, down] = [Math.floor((innerWidth - 40) / CELL[0]), Math.floor(innerHeight / CELL[1]) - 4];
  const [column, listed] = [columnAt(drawn, time), drawn.series.slice(0, isWhole ? across * down : MOST_ROWS_ASIDE)];
  const lines = listed.map(({ name, color, values }) => make("div", {}, swatch(color), make("span", {}, name), make("b", {}, values[column])));
  const rows = make("div", { className: "rows" }, ...lines);
  const columns = Math.max(1, Math.min(across, Math.ceil(lines.length / Math.min(down, 20))));
  rows.style.gridTemplateRows = `repeat(${Math.ceil(lines.length / columns)}, auto)`;
  const more = drawn.series.length - lines.length;
  fill(tip, make("time", {}, drawn.times[column]), rows, more > 0 && `and ${more} more`);
  tip.classList.toggle("whole", isWhole);
  tip.ariaLive = document.activeElement === surface ? "polite" : "off";
  tip.hidden = false;

  // It goes beside the cursor. Where neither side has room, it goes over the legend rather than the data.
  const box = surface.getBoundingClientRect();
  const room = isWhole
    ? { left: 4 - box.left, top: 4 - box.top, right: document.documentElement.clientWidth - 4 - box.left, bottom: innerHeight - 4 - box.top }
    : { left: 0, top: 0, right: box.width, bottom: box.height };
  const { offsetWidth: width, offsetHeight: height } = tip;
  const [x, plotTop, plotBottom] = [xOf(drawn, time), drawn.plot.top, drawn.plot.top + drawn.plot.height].map((it) => (it * box.width) / drawn.width);
  const beside = [x + GAP, x - GAP - width].find((left) => left >= room.left && left + width <= room.right);
  tip.style.left = `${beside ?? Math.max(room.left, Math.min(x - width / 2, room.right - width))}px`;
  tip.style.top = `${Math.max(room.top, Math.min(beside === undefined ? plotBottom : plotTop, room.bottom - height))}px`;
}
