// A graph with a name, and with what can be done to it.

import { pickButton } from "./combine.js";
import { make } from "./dom.js";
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
 * @param {string} title
 * @param {"text" | "q"} key Whether the text is a command, or is for Prometheus.
 * @param {string} text
 * @param {Child[]} extras For the card's head.
 */
export function card(title, key, text, ...extras) {
  const graph = new Graph([[key, text]], title, { remedy: leadTo(make("a", { className: "button" }, "Edit the graph"), editor(key, text)) });
  const open = leadTo(make("a", { title: `Open ${title}` }, title), editor(key, text));
  const element = make("article", { className: "card" }, make("header", {}, make("h2", {}, open), ...extras, shareIcon(graph, title)), graph.element);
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
 * @param {Child[]} extras
 * @returns {import("./list.js").Item<Health>}
 */
export function filesCard(title, { text, problem }, paths, ...extras) {
  if (problem) {
    const edit = leadTo(make("a", { className: "button" }, "Edit the graph"), editor("text", text));
    // A table is often only in need of an option.
    const advice = paths.every((path) => /\.rrd$/i.test(path)) ? make("p", {}, "Restore the file from a backup, or check that the server may read it.") : edit;
    return { element: brokenCard(title, "damaged", problem, advice) };
  }
  const badge = make("button", { className: "badge stale", title: "Go back to its last update" });
  const pick = pickButton(paths);
  const { element, graph } = card(title, "text", text, badge, ...extras, pick.button);
  /** @type {Health | undefined} */
  let known;
  return {
    element,
    update: pick.update,
    mark(health) {
      const { state, last_update = 0 } = health;
      badge.hidden = state !== "stale";
      badge.textContent = `stale · ${ago(last_update)}`;
      badge.onclick = () => endAt(last_update, graph.drawn);
      // The data of a file that has come back to life lies after the page's present.
      if (known?.state === "stale" && state === "ok") catchUp();
      if (known && known.state !== state && (known.state === "stale" || state === "stale")) graph.renew();
      else if (graph.failure && known?.last_update !== health.last_update) graph.renew();
      known = health;
    },
  };
}
