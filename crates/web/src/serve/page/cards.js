// A graph with a name, and with what can be done to it.

import { pickButton } from "./combine.js";
import { icon, make } from "./dom.js";
import { Graph } from "./graph.js";
import { ago, endAt } from "./range.js";
import { shareIcon } from "./share.js";
import { ELSEWHERE, catchUp, leadTo } from "./state.js";

/**
 * @typedef {import("./api.js").Health} Health
 * @typedef {import("./dom.js").Child} Child
 */

/**
 * The changes of state that open a graph in its editor.
 * @param {"text" | "q"} key
 * @param {string} text
 */
function editor(key, text) {
  return { ...ELSEWHERE, ...(key === "q" ? { view: "query", q: text } : { view: "edit", command: text }) };
}

/**
 * Leads to the same metric of all hosts. Without a topic, the server finds that of the graph's first file.
 * @param {Graph} graph
 * @param {string} look
 * @param {string} [topic] Empty for none.
 */
export function compareLink(graph, look, topic) {
  const [label, across] = ["Compare across hosts", () => topic ?? graph.drawn?.file ?? ""];
  const link = make("a", { className: `button across ${look}`, title: label, ariaLabel: label }, icon("across"), !look && "Compare hosts");
  graph.watch(() => (link.hidden = !across()));
  return leadTo(link, () => ({ ...ELSEWHERE, across: across() }));
}

/**
 * @param {string} title
 * @param {"text" | "q"} key Whether the text is a command, or is for Prometheus.
 * @param {string} text
 * @param {{ extras?: Child[], topic?: string, large?: boolean }} options `extras` go into its head.
 */
export function card(title, key, text, { extras = [], topic, large } = {}) {
  const graph = new Graph([[key, text]], title, { large, remedy: leadTo(make("a", { className: "button" }, "Edit the graph"), editor(key, text)) });
  const open = leadTo(make("a", { title: `Open ${title}` }, title), editor(key, text));
  const compare = !large && compareLink(graph, "icon quiet", topic);
  const head = make("header", {}, make("h2", {}, open), ...extras, compare, shareIcon(graph, title));
  const element = make("article", { className: "card" }, head, graph.element);
  graph.watch(() => element.style.setProperty("--own-width", `${graph.drawn?.rigid ? graph.drawn.width + 2 : 0}px`));
  return { element, graph };
}

/**
 * @param {string} title
 * @param {string} mark
 * @param {string} problem
 * @param {Child[]} advice
 */
export function brokenCard(title, mark, problem, ...advice) {
  const head = make("header", {}, make("h2", {}, title), make("span", { className: "badge damaged" }, mark));
  const body = make("div", { className: "problem" }, make("strong", {}, problem), ...advice);
  return make("article", { className: "card" }, head, body);
}

/**
 * The card of some files, which follows their health.
 * @param {string} title
 * @param {Health & { text: string }} entry
 * @param {string[]} paths
 * @param {string} [topic]
 * @returns {import("./list.js").Item<Health>}
 */
export function filesCard(title, { text, state, problem }, paths, topic) {
  // A file that was too large to look into with all others may yet be drawn alone.
  if (problem && state === "damaged") {
    const edit = leadTo(make("a", { className: "button" }, "Edit the graph"), editor("text", text));
    // A table is often only in need of an option.
    const advice = paths.every((path) => /\.rrd$/i.test(path)) ? make("p", {}, "Restore the file from a backup, or check that the server may read it.") : edit;
    return { element: brokenCard(title, state, problem, advice) };
  }
  const badge = make("button", { className: "badge stale", title: "Go back to its last update" });
  const pick = pickButton(paths);
  const { element, graph } = card(title, "text", text, { extras: [badge, pick.button], topic });
  /** @type {{ stale: number, last_update: number } | undefined} */
  let known;
  return {
    element,
    update: pick.update,
    mark(health) {
      const { state, last_update = 0, stale = Number(state === "stale") } = health;
      badge.hidden = stale === 0;
      badge.disabled = state !== "stale";
      badge.textContent = state === "stale" ? `stale · ${ago(last_update)}` : `${stale} of ${paths.length} stale`;
      badge.onclick = () => endAt(last_update, graph.drawn);
      // The data of a file that has come back to life lies after the page's present.
      if (known && stale < known.stale) catchUp();
      if (known && (stale !== known.stale || (graph.failure && last_update !== known.last_update))) graph.renew();
      known = { stale, last_update };
    },
  };
}
