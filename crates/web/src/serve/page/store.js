// What is remembered in the browser, since the server writes nothing.

import { about } from "./api.js";

/** @typedef {{ name: string, key: "text" | "q", text: string }} Kept */

/**
 * One address may serve several folders, one after another or under several prefixes.
 * @param {string} what
 */
const keyOf = (what) => `rrdgraph ${what} ${location.pathname} ${about.name}`;

/** @param {string} what */
export function recall(what) {
  try {
    return localStorage.getItem(keyOf(what)) ?? "";
  } catch {
    return "";
  }
}

/**
 * It throws if the browser keeps nothing for this page.
 * @param {string} what
 * @param {string} text
 */
export function remember(what, text) {
  localStorage.setItem(keyOf(what), text);
}

/** @returns {Kept[]} */
export function keptGraphs() {
  const isSound = (/** @type {Kept} */ it) => typeof it.name === "string" && typeof it.text === "string" && ["text", "q"].includes(it.key);
  try {
    return JSON.parse(recall("graphs")).filter(isSound);
  } catch {
    return [];
  }
}

/**
 * Keeps a graph in the place of any that has its name.
 * @param {Kept} graph
 */
export function keep(graph) {
  const all = keptGraphs();
  const at = all.findIndex(({ name }) => name === graph.name);
  remember("graphs", JSON.stringify(at < 0 ? [...all, graph] : all.with(at, graph)));
}

/** @param {string} name */
export function forget(name) {
  remember("graphs", JSON.stringify(keptGraphs().filter((graph) => graph.name !== name)));
}
