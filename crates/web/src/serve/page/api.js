// Talks to the server. Every path is relative, so the page works under any prefix.

import { make, readable } from "./dom.js";

/**
 * @typedef {[string, string][]} Parameters
 * @typedef {{ name: string, prometheus: boolean, dashboard: boolean, signs: boolean, lasting: boolean }} About
 * @typedef {{ path: string, state: string, last_update?: number, problem?: string }} FileEntry
 * @typedef {{ total: number, files: FileEntry[], folder_total: number,
 *   folders: { name: string, files: number }[], refreshing: boolean, unread: number }} Files
 * @typedef {{ picture: string, width: number, height: number, paper: string, start: number, end: number,
 *   plot: { left: number, top: number, width: number, height: number }, edges: number[], times: string[],
 *   series: { name: string, color: string, values: string[] }[], warnings: string[] }} Drawn
 */

/** The server's account of a failure. */
export class Problem extends Error {
  /** @param {{ message: string, hints: string[], caret?: { text: string, start: number, end: number } }} told */
  constructor({ message, hints, caret }) {
    super(message);
    this.hints = hints;
    this.caret = caret;
  }
}

/** @type {About} What this server offers; filled in at the start. */
export const about = { name: "", prometheus: false, dashboard: false, signs: false, lasting: true };

/**
 * Credentials in the page's own address would make `fetch` refuse.
 * @param {string} path
 */
export function address(path) {
  return new URL(path, location.origin + location.pathname).href;
}

/**
 * @param {string} path
 * @param {Parameters} parameters
 * @param {"GET" | "POST"} method
 * @param {AbortSignal} [signal]
 */
export async function send(path, parameters, method, signal) {
  const form = new URLSearchParams(parameters);
  const [url, body] = method === "GET" ? [`${path}?${form}`, null] : [path, form];
  for (let attempt = 1; ; attempt++) {
    const response = await fetch(address(url), { method, body, signal, cache: "no-cache" }).catch(() => {
      throw new Problem({ message: "The server does not answer.", hints: ["Check that rrdgraph serve is running."] });
    });
    if (response.ok) return response;
    // The server has a new token. Its page then asks for that.
    if (response.status === 401) location.reload();
    if (response.status === 503 && attempt < 4) {
      await new Promise((resume) => setTimeout(resume, attempt * 500));
      continue;
    }
    const fallback = { message: `The server answered ${response.status}.`, hints: [] };
    throw new Problem({ ...fallback, ...(await response.json().catch(() => null)) });
  }
}

/**
 * @param {string} path
 * @param {Record<string, string>} parameters
 */
export async function get(path, parameters = {}) {
  return (await send(path, Object.entries(parameters), "GET")).json();
}

/**
 * The message, the faulty argument with the fault marked, and the hints.
 * @param {unknown} error
 * @param {() => void} [retry]
 * @param {HTMLElement} [remedy]
 */
export function explain(error, retry, remedy) {
  const { message, hints, caret } = error instanceof Problem ? error : new Problem({ message: String(error), hints: [] });
  const characters = [...readable(caret?.text ?? "")];
  const piece = (/** @type {number} */ start, end = Infinity) => characters.slice(start, end).join("");
  return make(
    "div",
    { className: "problem", role: "alert" },
    make("strong", {}, message),
    caret && make("code", {}, piece(0, caret.start), make("mark", {}, piece(caret.start, caret.end) || " "), piece(caret.end)),
    ...hints.map((hint) => make("p", {}, hint)),
    retry && make("div", { className: "choices" }, make("button", { onclick: retry }, "Try again"), remedy),
  );
}
