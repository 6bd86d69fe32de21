// The side bar: the views, and the folders down to the one that is open.

import { about, get } from "./api.js";
import { fill, make, part, readable } from "./dom.js";
import { ELSEWHERE, drafts, leadTo, state } from "./state.js";

/** @typedef {import("./api.js").Files} Files */

const PAGE = 200;

/** @type {Map<string, number>} How many pages of each folder's subfolders were asked for. */
const pages = new Map();
let [shown, latest] = ["", 0];

/**
 * @param {string} name
 * @param {Partial<import("./state.js").State>} changes
 * @param {boolean} isCurrent
 * @param {number} [files]
 */
function entry(name, changes, isCurrent, files) {
  const count = files !== undefined && make("small", {}, files.toLocaleString());
  const id = `to-${encodeURIComponent(JSON.stringify(changes))}`;
  const anchor = make("a", { id, title: name, ariaCurrent: isCurrent ? "page" : null }, make("span", {}, name), count);
  const draft = () => (changes.view === "edit" ? { command: drafts.command } : changes.view === "query" ? { q: drafts.q } : {});
  return leadTo(anchor, () => ({ ...ELSEWHERE, ...changes, ...draft() }));
}

/**
 * @param {string} folder
 * @returns {Promise<HTMLElement>}
 */
async function branch(folder) {
  const count = pages.get(folder) ?? 1;
  const page = (/** @type {number} */ at) => get("api/v1/rrd/files", { folder, only: "folders", offset: String(at * PAGE), limit: String(PAGE) });
  /** @type {Files[]} */
  const all = await Promise.all([...Array(count).keys()].map(page));
  const items = all.flatMap(({ folders }) => folders).map(async ({ name, files }) => {
    const path = folder ? `${folder}/${name}` : name;
    const isOpen = `${state.folder}/`.startsWith(`${path}/`);
    return make("li", {}, entry(readable(name), { view: "files", folder: path }, state.view === "files" && state.folder === path, files), isOpen && (await branch(path)));
  });
  const left = all[0].folder_total - items.length;
  const onclick = () => {
    pages.set(folder, count + 1);
    updateTree();
  };
  const more = left > 0 && make("li", {}, make("button", { className: "quiet", onclick }, `${left.toLocaleString()} more…`));
  return make("ul", {}, ...(await Promise.all(items)), more);
}

export async function updateTree() {
  /** @type {[string, string, boolean][]} */
  const views = [
    ["dashboard", "Dashboard", about.dashboard],
    ["kept", "Kept graphs", true],
    ["edit", "Command", true],
    ["combine", "Combined graph", true],
    ["query", "Prometheus", about.prometheus],
  ];
  const items = views.filter(([, , isOffered]) => isOffered).map(([view, name]) => make("li", {}, entry(name, { view }, state.view === view)));
  const top = entry("All files", { view: "files" }, state.view === "files" && !state.folder);
  const turn = ++latest;
  // The view says so if the server fails.
  const folders = await branch("").catch(() => make("ul"));
  const described = [...items, top, folders].map((it) => it.outerHTML).join();
  if (turn !== latest || described === shown) return;
  shown = described;
  const focused = document.activeElement?.id;
  fill(part("views", HTMLElement), ...items);
  fill(part("tree", HTMLElement), top, folders);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}
