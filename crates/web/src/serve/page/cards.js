// The views that are a grid of graphs: a folder, and the dashboard.

import { about, explain, get } from "./api.js";
import { hasPicksOf, togglePicks } from "./combine.js";
import { fill, icon, iconButton, make, notice, readable } from "./dom.js";
import { Graph } from "./graph.js";
import { ago, endAt } from "./range.js";
import { share } from "./share.js";
import { layOut } from "./shell.js";
import { ELSEWHERE, leadTo, state } from "./state.js";
import { command, expression, fileArgument, legibleLink } from "./subject.js";

/**
 * @typedef {import("./main.js").View} View
 * @typedef {import("./api.js").FileEntry} FileEntry
 * @typedef {{ element: HTMLElement, graph?: Graph, mark: (file: FileEntry) => void, update: () => void }} Card
 */

const PAGE = 48;

/**
 * @param {string} title
 * @param {string[] | string} source A command's arguments, or a link of the stack language.
 * @param {import("./dom.js").Child[]} extras For the card's head.
 * @param {number} [least] The narrowest that the picture can be drawn.
 */
function card(title, source, extras, least) {
  const isLink = typeof source === "string";
  const subject = isLink ? expression(title, source) : command(title, source);
  const editor = isLink ? { view: "query", q: source } : { view: "edit", command: layOut(source) };
  const graph = new Graph(subject, title, { least, remedy: leadTo(make("a", { className: "button" }, "Edit the graph"), editor) });
  const open = leadTo(make("a", { title: `Open ${title}` }, title), editor);
  const head = make("header", {}, make("h2", {}, open), ...extras, iconButton("download", "Download or copy", () => share(subject)));
  return { element: make("article", { className: "card" }, head, graph.element), graph };
}

/**
 * @param {string} title
 * @param {string} mark
 * @param {string} problem
 * @param {string} advice
 */
function brokenCard(title, mark, problem, advice) {
  const head = make("header", {}, make("h2", {}, title), make("span", { className: "badge damaged" }, mark));
  const body = make("div", { className: "problem" }, make("strong", {}, problem), make("p", {}, advice));
  return make("article", { className: "card" }, head, body);
}

/**
 * @param {FileEntry} file
 * @returns {Card}
 */
function fileCard({ path, problem }) {
  const title = readable(state.folder ? path.slice(state.folder.length + 1) : path);
  if (problem) {
    const element = brokenCard(title, "damaged", problem, "Restore the file from a backup, or check that the server may read it.");
    return { element, mark() {}, update() {} };
  }
  const badge = make("button", { className: "badge stale", title: "Go back to its last update" });
  const pick = iconButton("plus", "Add to the combined graph", () => togglePicks(path));
  return {
    ...card(title, [fileArgument(path)], [badge, pick]),
    mark({ state, last_update = 0 }) {
      badge.hidden = state !== "stale";
      badge.textContent = `stale · ${ago(last_update)}`;
      badge.onclick = () => endAt(last_update);
    },
    update() {
      pick.ariaPressed = String(hasPicksOf(path));
      fill(pick, icon(hasPicksOf(path) ? "check" : "plus"));
    },
  };
}

function crumbs() {
  const names = state.folder ? state.folder.split("/") : [];
  return [about.name, ...names].flatMap((name, depth) => [
    depth > 0 && make("span", { className: "muted" }, " / "),
    leadTo(make("a", {}, readable(name)), { ...ELSEWHERE, folder: names.slice(0, depth).join("/") }),
  ]);
}

function nothingFound() {
  const { folder, search } = state;
  /** @type {(text: string, changes: Partial<import("./state.js").State>) => HTMLElement} */
  const way = (text, changes) => make("p", {}, leadTo(make("a", {}, text), changes));
  if (search) {
    const next = folder ? way("Search all folders", { folder: "" }) : way("Clear the search", { search: "" });
    return notice(`No file matches “${search}”`, make("p", {}, "Each word must be somewhere in a file's path."), next);
  }
  if (folder) return notice("This folder has no data files", way("Show all files", ELSEWHERE));
  return notice(
    "There are no data files here yet",
    make("p", {}, "RRD and CSV files appear as soon as they are in this folder. To serve another, run"),
    make("pre", {}, "rrdgraph serve /var/lib/collectd/rrd"),
    about.prometheus && way("Draw a Prometheus query", { view: "query" }),
  );
}

/** @returns {View} */
export function folderView() {
  const { folder, search } = state;
  const count = make("span", { className: "muted", role: "status" }, "Loading…");
  const [grid, end] = [make("div", { className: "grid" }), make("div", { className: "end" })];
  /** @type {Map<string, Card>} */
  let cards = new Map();
  /** @type {FileEntry[]} */
  let files = [];
  let [total, isLoading, isGone] = [0, false, false];

  /** Cards that are there already keep their pictures and their focus. */
  function show() {
    const old = cards;
    cards = new Map();
    for (const file of files) {
      const key = `${file.problem ?? ""}\n${file.path}`;
      const card = cards.get(key) ?? old.get(key) ?? fileCard(file);
      old.delete(key);
      cards.set(key, card);
      card.mark(file);
      card.update();
    }
    for (const { element, graph } of old.values()) {
      graph?.remove();
      element.remove();
    }
    [...cards.values()].forEach(({ element }, at) => grid.children[at] === element || grid.insertBefore(element, grid.children[at] ?? null));
  }

  /** @type {(offset: number, limit: number) => Promise<void>} */
  async function load(offset, limit) {
    if (isLoading || isGone) return;
    isLoading = true;
    try {
      /** @type {import("./api.js").Files} */
      const page = await get("api/v1/rrd/files", { folder, search, offset: String(offset), limit: String(limit) });
      if (isGone) return;
      total = page.total;
      files = [...files.slice(0, offset), ...page.files, ...files.slice(offset + limit, total)];
      show();
      const unread = page.unread ? `; ${page.unread} of the folders cannot be read` : "";
      count.textContent = `${total.toLocaleString()} ${total === 1 ? "file" : "files"}${search && ` matching “${search}”`}${unread}`;
      fill(end, total === 0 && nothingFound());
      if (page.refreshing && total === 0) setTimeout(refresh, 1000);
      // Observing anew reports the end again, if it is still in sight.
      nearEnd.unobserve(end);
      nearEnd.observe(end);
    } catch (error) {
      if (files.length === 0) count.textContent = "";
      fill(end, explain(error, refresh));
    } finally {
      isLoading = false;
    }
  }

  const refresh = () => load(0, Math.min(Math.max(files.length, PAGE), 1000));
  const nearEnd = new IntersectionObserver(
    (entries) => entries.at(-1)?.isIntersecting && files.length < total && load(files.length, PAGE),
    { rootMargin: "1200px" },
  );
  refresh();
  return {
    title: readable(search || folder || about.name),
    element: make("div", {}, make("div", { className: "heading" }, make("h1", {}, ...crumbs()), count), grid, end),
    update: () => cards.forEach((card) => card.update()),
    refresh,
    remove() {
      isGone = true;
      nearEnd.disconnect();
    },
  };
}

/** @returns {View} */
export function dashboardView() {
  /** rrdtool's own layout cuts a legend off where the picture is narrow. */
  const LEAST_WIDTH = 500;
  const body = make("div", {}, make("p", { className: "muted" }, "Loading…"));
  let isGone = false;

  async function load() {
    try {
      /** @type {{ graphs: { title: string, arguments?: string[], link?: string, problem?: string }[] }} */
      const { graphs } = await get("api/v1/rrd/dashboard");
      if (isGone) return;
      const cards = graphs.map(({ title, arguments: words = [], link, problem }) => {
        if (problem) return brokenCard(title, "not shown", problem, "Change the line in the file of graphs, and reload.");
        const isClassic = words.some((word) => word.startsWith("DEF:")) && !words.includes("modern");
        return card(title, link ? legibleLink(link) : words, [], isClassic ? LEAST_WIDTH : undefined).element;
      });
      const empty = notice("The file of graphs has none yet", make("p", {}, "Add a line as for rrdgraph batch, and reload."));
      fill(body, cards.length ? make("div", { className: "grid" }, ...cards) : empty);
    } catch (error) {
      fill(body, explain(error, load));
    }
  }

  load();
  const heading = make("div", { className: "heading" }, make("h1", {}, "Dashboard"));
  return { title: "Dashboard", element: make("div", {}, heading, body), remove: () => (isGone = true) };
}
