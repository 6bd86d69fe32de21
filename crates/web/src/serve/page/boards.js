// The graphs that somebody has chosen: the operator's dashboard, and those kept in this browser.

import { get } from "./api.js";
import { brokenCard, card } from "./cards.js";
import { iconButton, make, notice } from "./dom.js";
import { list } from "./list.js";
import { forget, keptGraphs } from "./store.js";

/**
 * @typedef {import("./main.js").View} View
 * @typedef {{ title: string, text?: string, link?: string, problem?: string }} Panel
 */

/**
 * @template Entry
 * @param {string} title
 * @param {() => Promise<Entry[]>} all
 * @param {(entry: Entry) => HTMLElement} item
 * @param {() => HTMLElement} empty
 * @returns {View}
 */
function board(title, all, item, empty) {
  const graphs = list({
    className: "board",
    async load(offset, limit) {
      const entries = await all();
      return { total: entries.length, entries: entries.slice(offset, offset + limit), refreshing: false, empty };
    },
    key: (entry) => JSON.stringify(entry),
    item: (entry) => ({ element: item(entry) }),
  });
  return { ...graphs, title, element: make("div", {}, make("div", { className: "heading" }, make("h1", {}, title)), graphs.element) };
}

export function dashboardView() {
  /** @param {Panel} panel */
  const item = ({ title, text = "", link, problem }) =>
    problem ? brokenCard(title, "not shown", problem, make("p", {}, "Change the line in the file of graphs.")) : card(title, link ? "q" : "text", text).element;
  const empty = () => notice("The file of graphs has none yet", make("p", {}, "Add a line as for rrdgraph batch."));
  return board("Dashboard", async () => (await get("api/v1/rrd/dashboard")).graphs, item, empty);
}

export function keptView() {
  /** @param {import("./store.js").Kept} graph */
  function item({ name, key, text }) {
    const remove = iconButton("close", `Forget ${name}`, () => {
      if (!confirm(`Forget “${name}”?`)) return;
      forget(name);
      view.refresh?.();
    });
    return card(name, key, text, { extras: [remove] }).element;
  }
  const empty = () => notice("No graph is kept in this browser", make("p", {}, "Press a graph's download button, give it a name, and keep it."));
  /** @type {View} */
  const view = board("Kept graphs", async () => keptGraphs(), item, empty);
  return view;
}
