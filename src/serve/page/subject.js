// What a graph shows, and how to ask the server for it: rrdtool's arguments or a stack expression.

import { ZONE, fixedSpan } from "./range.js";
import { quote } from "./shell.js";
import { state } from "./state.js";

/**
 * @typedef {import("./api.js").Parameters} Parameters
 * @typedef {{ width: number, height: number, zoom: number }} Size That of the whole picture.
 * @typedef {object} Subject
 * @property {string} name For a file that is saved.
 * @property {(size: Size) => [string, Parameters]} view The request for the page's own picture.
 * @property {(format: string) => [string, Parameters]} file The request for a file.
 * @property {() => string} command The shell command that draws it.
 */

export const darkScheme = matchMedia("(prefers-color-scheme: dark)");
export const theme = () => (darkScheme.matches ? "dark" : "light");

/** The size of a picture that is taken away, unless its command says otherwise. */
const [WIDTH, HEIGHT] = ["800", "250"];

/** @param {string} text */
const fileName = (text) => text.replace(/\.(rrd|csv|tsv)$/i, "").replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 60) || "graph";

/**
 * A file's path as an argument, in which it is no option, no element and no pick of a source.
 * @param {string} path
 */
export function fileArgument(path) {
  return /^(-|[A-Z]+[\d.]*:)/.test(path) ? `./${path}` : path;
}

/**
 * Of a repeated option the last counts, so what comes before `words` is only a default.
 * @param {string} name
 * @param {string[]} words
 * @returns {Subject}
 */
export function command(name, words) {
  // An automatic graph ends at a stale file's last update, unless it is given an end.
  const isAutomatic = !words.some((word) => word.startsWith("DEF:"));
  const range = () => {
    const span = fixedSpan();
    if (span) return ["--start", String(span.start), "--end", String(span.end)];
    return state.last ? ["--start", `end-${state.last}s`, ...(isAutomatic ? [] : ["--end", "now"])] : [];
  };
  const taken = () => [...(isAutomatic || words.includes("modern") ? ["--width", WIDTH, "--height", HEIGHT] : []), ...words, ...range()];
  /** @type {(all: string[]) => Parameters} */
  const parameters = (all) => ["--timezone", ZONE, ...all].map((word) => ["arg", word]);
  return {
    name: fileName(name),
    view({ width, height, zoom }) {
      const size = ["--full-size-mode", "--width", String(width), "--height", String(height), "--zoom", String(zoom)];
      return ["api/v1/rrd/view", parameters(["--theme", theme(), ...words, ...range(), ...size])];
    },
    file: (format) => ["api/v1/rrd/graph", parameters([...taken(), "--imgformat", format.toUpperCase()])],
    command: () => ["rrdgraph", `${fileName(name)}.png`, ...taken()].map(quote).join(" "),
  };
}

/**
 * @param {string} q
 * @returns {Subject}
 */
export function expression(q) {
  /** @type {() => Parameters} */
  const range = () => {
    const span = fixedSpan();
    if (span) return [["s", String(span.start)], ["e", String(span.end)]];
    return state.last ? [["s", `e-${state.last}s`]] : [];
  };
  /** @type {(more: Record<string, string>) => Parameters} */
  const parameters = (more) => [["q", q], ...range(), ...Object.entries({ tz: ZONE, look: "modern", ...more })];
  return {
    name: "query",
    view: ({ width, height, zoom }) => [
      "api/v1/view",
      parameters({ theme: theme(), layout: "iw", w: String(width), h: String(Math.round(height * 0.7)), zoom: String(zoom) }),
    ],
    file: (format) => ["api/v1/graph", parameters({ format })],
    command() {
      const options = range().flatMap(([letter, value]) => [`-${letter}`, value]);
      return ["rrdgraph", "query", "query.png", q, "--look", "modern", ...options].map(quote).join(" ");
    },
  };
}
