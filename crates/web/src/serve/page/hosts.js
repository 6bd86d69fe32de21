// The first screen and what lies behind it: the hosts, a host's graphs, one metric across hosts, and a search.

import { about, get } from "./api.js";
import { card, filesCard } from "./cards.js";
import { fill, make, notice, readable } from "./dom.js";
import { noFiles, way } from "./files.js";
import { Graph } from "./graph.js";
import { counted, list } from "./list.js";
import { ago } from "./range.js";
import { ELSEWHERE, go, leadTo, state } from "./state.js";

/**
 * @typedef {{ files: number, stale: number, damaged: number, last_update: number }} Tally
 * @typedef {{ host: string, graphs: number, tally: Tally, signs: { subject: string, text: string }[] }} Host
 * @typedef {import("./api.js").Health & { host: string, subject: string, topic: string, files: string[], text: string }} HostGraph
 * @typedef {{ total: number, refreshing: boolean, host_total?: number, tally?: Tally, host?: string, hosts?: Host[],
 *   graphs?: HostGraph[], details?: number, across?: { topic: string, text: string }, links_leading_out?: number }} Overview
 */

const TROUBLES = /** @type {const} */ (["stale", "damaged"]);

/**
 * The files that have no host are called after the folder.
 * @param {string} host
 */
export function hostName(host) {
  return readable(host === "/" ? about.name : host);
}

/**
 * @param {Host} entry
 * @param {string} health The filter that goes with it to its graphs.
 * @returns {import("./list.js").Item<Host>}
 */
function hostTile({ host, signs }, health) {
  const [badges, facts] = [make("span", { className: "badges" }), make("p", { className: "muted" })];
  const figures = signs.map(({ subject, text }) => {
    const graph = new Graph([["text", text]], `${subject} on ${hostName(host)}`, { isThumbnail: true, isQuiet: true });
    return make("figure", {}, graph.element, make("figcaption", {}, subject));
  });
  const open = leadTo(make("a", {}, hostName(host)), { ...ELSEWHERE, host, health });
  const head = make("header", {}, make("h2", {}, open), badges);
  return {
    element: make("article", { className: "card host" }, head, make("div", { className: "signs" }, ...figures), facts),
    mark({ graphs, tally }) {
      const badge = (/** @type {string} */ kind, /** @type {string} */ text) => make("span", { className: `badge ${kind}` }, text);
      const troubles = TROUBLES.filter((it) => tally[it] > 0).map((it) => badge(it, tally[it] === tally.files ? it : `${tally[it]} ${it}`));
      fill(badges, ...troubles, troubles.length === 0 && badge("well", "up to date"));
      fill(facts, counted(graphs, "graph"), tally.last_update > 0 && ` · updated ${ago(tally.last_update)}`);
    },
  };
}

/** @returns {import("./main.js").View} */
export function hostsView() {
  const { host, across, search, health } = state;
  const [crumbs, count, more, lead] = [make("h1"), make("span", { className: "muted", role: "status" }), make("p"), make("div", { className: "lead" })];
  const filters = TROUBLES.map((it) => {
    const onclick = () => go({ health: health === it ? "" : it });
    return make("button", { className: `badge filter ${it}`, ariaPressed: String(health === it), hidden: true, onclick });
  });
  let details = "";

  /** @param {Overview} page */
  function nothingFound({ tally, host_total, links_leading_out = 0 }) {
    if (!tally) return notice("Looking at the files…");
    if (!host_total) return noFiles(links_leading_out);
    if (health) return notice(`Nothing here is ${health}`, way("Show all", { health: "" }));
    if (!search) return notice(host ? `There is no host “${hostName(host)}”` : "No host has this graph", way("Show all hosts", ELSEWHERE));
    const advice = make("p", {}, "Each word must be in a graph's host, title, legend or files.");
    return notice(`No graph matches “${search}”`, advice, way("Clear the search", { search: "" }));
  }

  /** @param {Overview} page */
  function describe(page) {
    const here = page.across ? `${page.across.topic} across hosts` : page.host && page.host !== "/" && hostName(page.host);
    const top = leadTo(make("a", {}, readable(about.name)), ELSEWHERE);
    if (crumbs.textContent !== `${top.textContent}${here ? ` / ${here}` : ""}`) fill(crumbs, top, here && make("span", { className: "muted" }, " / "), here);
    count.textContent = page.tally ? `${counted(page.total, page.hosts ? "host" : "graph")}${search && ` matching “${search}”`}` : "";
    filters.forEach((button, at) => {
      const number = page.tally?.[TROUBLES[at]] ?? 0;
      button.textContent = counted(number, `${TROUBLES[at]} file`);
      button.hidden = Boolean(across || search) || (number === 0 && health !== TROUBLES[at]);
    });
    if (page.across && !lead.hasChildNodes()) fill(lead, card(`${page.across.topic}: the highest hosts`, "text", page.across.text, { large: true }).element);
    more.hidden = !page.details;
    unfold.textContent = `Details: ${counted(page.details ?? 0, "more graph")}`;
    all.grid.className = page.hosts ? "hosts" : "grid";
  }

  const all = list({
    className: "grid",
    async load(offset, limit) {
      /** @type {Overview} */
      const page = await get("api/v1/page/hosts", { host, across, search, health, details, offset: String(offset), limit: String(limit) });
      describe(page);
      /** @type {(Host | HostGraph)[]} */
      const entries = page.hosts ?? page.graphs ?? [];
      return { ...page, entries, empty: () => nothingFound(page) };
    },
    key: (it) => JSON.stringify("signs" in it ? [it.host, it.signs] : [it.text, it.files, it.problem]),
    /** @returns {import("./list.js").Item<any>} */
    item(entry) {
      if ("signs" in entry) return hostTile(entry, health);
      const title = (across || search) && entry.host !== "/" ? `${hostName(entry.host)} · ${entry.subject}` : entry.subject;
      return filesCard(title, entry, entry.files, across ? "" : entry.topic);
    },
  });
  const unfold = make("button", {
    onclick() {
      details = "1";
      all.refresh();
    },
  });
  more.hidden = true;
  const element = make("div", {}, make("div", { className: "heading" }, crumbs, count, ...filters), lead, all.element, fill(more, unfold));
  return { ...all, title: search || (host ? hostName(host) : readable(across || about.name)), element };
}
