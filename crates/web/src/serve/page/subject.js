// What a graph shows, and how to ask the server for it: rrdtool's arguments or a stack expression.

import { ZONE, fixedSpan } from "./range.js";
import { quote } from "./shell.js";
import { state } from "./state.js";

/**
 * @typedef {import("./api.js").Parameters} Parameters
 * @typedef {{ width: number, plotHeight: number, zoom: number }} Size The width is that of the whole picture.
 * @typedef {object} Subject
 * @property {string} name For a file that is saved.
 * @property {(size: Size) => [string, Parameters]} view The request for the page's own picture.
 * @property {(format: string) => [string, Parameters]} file The request for a file.
 * @property {() => string} command The shell command that draws it.
 */

export const darkScheme = matchMedia("(prefers-color-scheme: dark)");
export const theme = () => (darkScheme.matches ? "dark" : "light");

const OPTION_OR_ELEMENT = /^(-|[A-Z]+[\d.]*:)/;

/** @param {string} text */
const fileName = (text) => text.replace(/\.(rrd|csv|tsv)$/i, "").replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 60) || "graph";

/**
 * A file's path as an argument, in which it is no option, no element and no pick of a source.
 * @param {string} path
 */
export function fileArgument(path) {
  return OPTION_OR_ELEMENT.test(path) ? `./${path}` : path;
}

/**
 * Of a repeated option the last counts, so what comes before `words` is only a default.
 * @param {string} name
 * @param {string[]} words
 * @returns {Subject}
 */
export function command(name, words) {
  const range = () => {
    const span = fixedSpan();
    if (span) return ["--start", String(span.start), "--end", String(span.end)];
    return state.last ? ["--start", `end-${state.last}s`, "--end", "now"] : [];
  };
  /** @type {(all: string[]) => Parameters} */
  const parameters = (all) => ["--timezone", ZONE, ...all].map((word) => ["arg", word]);
  return {
    name: fileName(name),
    view({ width, plotHeight, zoom }) {
      const size = ["--full-size-mode", "--width", String(width), "--zoom", String(zoom), "--border", "0"];
      const all = parameters(["--theme", theme(), ...words, ...range(), ...size]);
      return ["api/v1/rrd/view", [...all, ["plot_height", String(plotHeight)]]];
    },
    file(format) {
      // Only xport has dates for a spreadsheet and every row, but it takes nothing that draws.
      if (format === "csv" && !words.some((word) => OPTION_OR_ELEMENT.test(word))) {
        return ["api/v1/rrd/xport", parameters(["--csv", ...words, ...range()])];
      }
      return ["api/v1/rrd/graph", parameters([...words, ...range(), "--imgformat", format.toUpperCase()])];
    },
    command: () => ["rrdgraph", `${fileName(name)}.png`, ...words, ...range()].map(quote).join(" "),
  };
}

/**
 * The parameters of a link, with or without its address; or an expression as `q`. No PromQL starts
 * like a URL, or with a name and then `&`, `;` or a single `=`.
 * @param {string} text
 */
function fields(text) {
  const link = text.trim().match(/^(?:https?:\/\/[^?]*|\/[^?]*)?\?(.*)|^([\w.]+(?:=(?!=)|[&;]).*)/s);
  return new URLSearchParams(link ? (link[1] ?? link[2]).replaceAll(";", "&") : { q: text });
}

/**
 * A query string as a person would type it.
 * @param {string} link
 */
export function legibleLink(link) {
  const all = [...fields(link)];
  if (all.length === 1) return all[0][1];
  return all.map(([name, value]) => `${name}=${value.replace(/[%&+;]/g, encodeURIComponent)}`).join("&");
}

/**
 * Of a repeated parameter the first counts, so the page's size and range come before the link's.
 * @param {string} name
 * @param {string} text An expression, or a link.
 * @returns {Subject}
 */
export function expression(name, text) {
  const own = fields(text);
  /** @type {(defaults: Record<string, string>) => Parameters} */
  const unlessOwn = (defaults) => Object.entries(defaults).filter(([key]) => !own.has(key));
  /** @type {() => Parameters} */
  const range = () => {
    const span = fixedSpan();
    if (span) return [["s", String(span.start)], ["e", String(span.end)]];
    return state.last ? [["s", `e-${state.last}s`], ["e", "now"]] : [];
  };
  /** @type {(first: Record<string, string>) => Parameters} */
  const parameters = (first) => [...Object.entries(first), ...range(), ...own, ...unlessOwn({ tz: ZONE, look: "modern" })];
  return {
    name: fileName(name),
    view({ width, plotHeight, zoom }) {
      const size = { layout: "iw", w: String(width), h: String(plotHeight), zoom: String(zoom) };
      return ["api/v1/view", [...parameters({ format: "png", interactive: "0", ...size }), ["theme", theme()]]];
    },
    file: (format) => ["api/v1/graph", parameters({ format, interactive: "0" })],
    command() {
      const options = [...range(), ...unlessOwn({ look: "modern" })].flatMap(([key, value]) => [key.length > 1 ? `--${key}` : `-${key}`, value]);
      return ["rrdgraph", "query", `${fileName(name)}.png`, text, ...options].map(quote).join(" ");
    },
  };
}
