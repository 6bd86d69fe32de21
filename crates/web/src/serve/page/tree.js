// The side bar: the views, and under them the hosts, or the folders down to the one that is open.

import { about, get } from "./api.js";
import { fill, make, part, readable } from "./dom.js";
import { hostName } from "./hosts.js";
import { ELSEWHERE, drafts, leadTo, state } from "./state.js";

/** @typedef {import("./api.js").Files} Files */

const PAGE = 200;

/** @type {Map<string, number>} How many pages of each list were asked for. */
const pages = new Map();
let [shown, latest] = ["", 0];

/**
 * @param {string} name
 * @param {Partial<import("./state.js").State>} changes
 * @param {boolean} isCurrent
 * @param {import("./dom.js").Child} [aside]
 */
function entry(name, changes, isCurrent, aside) {
  const id = `to-${encodeURIComponent(JSON.stringify(changes))}`;
  const anchor = make("a", { id, ariaCurrent: isCurrent ? "page" : null }, make("span", {}, name), aside);
  const draft = () => (changes.view === "edit" ? { command: drafts.command } : changes.view === "query" ? { q: drafts.q } : {});
  return leadTo(anchor, () => ({ ...ELSEWHERE, ...changes, ...draft() }));
}

/**
 * As much of a list as was asked for, and what makes the button for the rest.
 * @param {string} route
 * @param {Record<string, string>} parameters
 */
async function paged(route, parameters) {
  const key = JSON.stringify(parameters);
  const count = pages.get(key) ?? 1;
  const page = (/** @type {number} */ at) => get(route, { ...parameters, offset: String(at * PAGE), limit: String(PAGE) });
  const onclick = () => {
    pages.set(key, count + 1);
    updateTree();
  };
  const more = (/** @type {number} */ left) => left > 0 && make("li", {}, make("button", { className: "quiet", onclick }, `${left.toLocaleString()} more…`));
  return { all: await Promise.all([...Array(count).keys()].map(page)), more };
}

/**
 * @param {string} folder
 * @returns {Promise<HTMLElement>}
 */
async function branch(folder) {
  const { all, more } = await paged("api/v1/rrd/files", { folder, only: "folders" });
  const items = /** @type {Files[]} */ (all).flatMap(({ folders }) => folders).map(async ({ name, files }) => {
    const path = folder ? `${folder}/${name}` : name;
    const link = entry(readable(name), { view: "files", folder: path }, state.folder === path, make("small", {}, files.toLocaleString()));
    return make("li", {}, link, `${state.folder}/`.startsWith(`${path}/`) && (await branch(path)));
  });
  return make("ul", {}, ...(await Promise.all(items)), more(all[0].folder_total - items.length));
}

async function hostList() {
  const { all, more } = await paged("api/v1/page/hosts", { only: "hosts" });
  const hosts = /** @type {import("./hosts.js").Overview[]} */ (all).flatMap(({ hosts = [] }) => hosts);
  // There is nothing to compare a graph with, unless there are several.
  document.body.classList.toggle("fleet", all[0].total > 1);
  const items = hosts.map(({ host, tally }) => {
    const trouble = tally.damaged ? "damaged" : tally.stale ? "stale" : "";
    return make("li", {}, entry(hostName(host), { host }, !state.view && state.host === host, trouble && make("small", { className: `badge ${trouble}` }, trouble)));
  });
  return items.length > 1 && make("ul", {}, ...items, more(all[0].total - items.length));
}

export async function updateTree() {
  /** @type {[string, string, boolean][]} */
  const views = [
    ["", "Hosts", true],
    ["files", "Files", true],
    ["dashboard", "Dashboard", about.dashboard],
    ["kept", "Kept graphs", true],
    ["edit", "Command", true],
    ["combine", "Combined graph", true],
    ["query", "Prometheus", about.prometheus],
  ];
  const isAt = (/** @type {string} */ view) => state.view === view && !state.folder && !state.host && !state.across;
  const items = views.filter(([, , isOffered]) => isOffered).map(([view, name]) => make("li", {}, entry(name, { view }, isAt(view))));
  const [turn, isInFiles] = [++latest, state.view === "files"];
  // The view says so if the server fails, and what is there already stays.
  const lists = await Promise.all([isInFiles && branch(""), hostList()]).catch(() => undefined);
  if (turn !== latest || (!lists && shown)) return;
  const tree = lists?.[isInFiles ? 0 : 1];
  const described = [...items, tree].map((it) => it && it.outerHTML).join();
  if (described === shown) return;
  shown = described;
  const focused = document.activeElement?.id;
  fill(part("views", HTMLElement), ...items);
  fill(part("tree", HTMLElement), tree);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}
