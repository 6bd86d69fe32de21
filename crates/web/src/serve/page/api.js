// Talks to the server. Every path is relative, so the page works under any prefix.

import { make, readable } from "./dom.js";

/**
 * @typedef {[string, string][]} Parameters
 * @typedef {Parameters} Subject What a graph is of: a command's `text` or `arg`s, or the `q` of Prometheus.
 * @typedef {{ name: string, prometheus: boolean, dashboard: boolean, signs: boolean, lasting: boolean, now: number }} About
 * @typedef {{ state: string, last_update?: number, problem?: string, stale?: number }} Health
 * @typedef {Health & { path: string, text: string }} FileEntry
 * @typedef {{ total: number, files: FileEntry[], folder_total: number, folders: { name: string, files: number }[],
 *   refreshing: boolean, unread: number, links_leading_out: number }} Files
 * @typedef {{ picture: string, width: number, height: number, paper: string, start: number, end: number,
 *   plot: { left: number, top: number, width: number, height: number }, edges: number[], times: string[],
 *   series: { name: string, color: string, values: string[] }[], warnings: string[], rigid: boolean, overruled: boolean,
 *   file?: string }} Drawn
 * @typedef {{ name: string, files: Record<string, string>, tag: string, command: string, text: string,
 *   cron?: string, line?: string }} Shared
 */

/** The server's account of a failure. */
export class Problem extends Error {
  /**
   * @param {{ message: string, hints: string[], kind?: string, mark?: [number, number],
   *   caret?: { text: string, start: number, end: number } }} told
   */
  constructor({ message, hints, kind = "silent", mark, caret }) {
    super(message);
    this.hints = hints;
    this.kind = kind;
    this.mark = mark;
    this.caret = caret;
  }

  /** Whether the same request may well succeed a little later. */
  get mayPass() {
    return ["silent", "busy", "upstream"].includes(this.kind);
  }
}

export const SILENCE = { message: "The server does not answer.", hints: ["Check that rrdgraph serve is running."] };

/** @type {About} What this server offers; filled in at the start. */
export const about = { name: "", prometheus: false, dashboard: false, signs: false, lasting: true, now: 0 };

/** Ends all requests that are out. */
let line = new AbortController();

/** Gives up on the requests that are out, which a server that has come back may never answer. */
export function hangUp() {
  line.abort();
  line = new AbortController();
}

/**
 * Credentials in the page's own address would make `fetch` refuse.
 * @param {string} path
 */
export function address(path) {
  return new URL(path, location.origin + location.pathname).href;
}

/**
 * @param {string} path
 * @param {Parameters | string} parameters Or a form that is encoded already, and may hold any bytes.
 * @param {"GET" | "POST"} method
 * @param {AbortSignal[]} signals
 */
export async function send(path, parameters, method, ...signals) {
  const signal = AbortSignal.any([line.signal, ...signals]);
  const form = typeof parameters === "string" ? parameters : String(new URLSearchParams(parameters));
  const headers = { "Content-Type": "application/x-www-form-urlencoded" };
  const [url, body] = method === "GET" ? [form ? `${path}?${form}` : path, null] : [path, form];
  for (let attempt = 1; ; attempt++) {
    const response = await fetch(address(url), { method, headers, body, signal, cache: "no-cache" }).catch(() => {
      throw new Problem(SILENCE);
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
 * The JSON of a reply, which may yet break off.
 * @param {string} path
 * @param {Parameters} parameters
 * @param {"GET" | "POST"} method
 * @param {AbortSignal[]} signals
 */
export async function ask(path, parameters, method, ...signals) {
  return (await send(path, parameters, method, ...signals)).json().catch(() => {
    throw new Problem(SILENCE);
  });
}

/**
 * @param {string} path
 * @param {Record<string, string>} parameters Those that are empty are left out.
 */
export function get(path, parameters = {}) {
  return ask(path, Object.entries(parameters).filter(([, value]) => value), "GET");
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
  const isBrief = caret && !caret.text.includes("\n");
  return make(
    "div",
    { className: "problem", role: "alert" },
    make("strong", {}, message),
    isBrief && make("code", {}, piece(0, caret.start), make("mark", {}, piece(caret.start, caret.end) || " "), piece(caret.end)),
    ...hints.map((hint) => make("p", {}, hint)),
    retry && make("div", { className: "choices" }, make("button", { onclick: retry }, "Try again"), remedy),
  );
}
