// A folder, as a graph for each file under it.

import { about, get } from "./api.js";
import { filesCard } from "./cards.js";
import { make, notice, readable } from "./dom.js";
import { counted, list } from "./list.js";
import { ELSEWHERE, leadTo, state } from "./state.js";

/**
 * A paragraph that is a link.
 * @param {string} text
 * @param {Partial<import("./state.js").State>} changes
 */
export function way(text, changes) {
  return make("p", {}, leadTo(make("a", {}, text), changes));
}

/** @param {number} links How many lead out of the folder. */
export function noFiles(links) {
  if (links > 0) {
    return notice(
      "The links in this folder lead out of it",
      make("p", {}, `The server reads nothing outside its folder, and so does not follow ${links === 1 ? "the link" : `these ${links} links`}.`),
      make("p", {}, "Serve a folder that holds the files themselves, or mount them here with mount --bind."),
    );
  }
  return notice(
    "There are no data files here yet",
    make("p", {}, "RRD and CSV files appear as soon as they are in this folder. To serve another, run"),
    make("pre", {}, "rrdgraph serve /var/lib/collectd/rrd"),
    about.prometheus && way("Draw a Prometheus query", { view: "query" }),
  );
}

/** @returns {import("./main.js").View} */
export function folderView() {
  const { folder, search } = state;
  const count = make("span", { className: "muted", role: "status" });
  const names = folder ? folder.split("/") : [];
  const crumbs = [about.name, ...names].flatMap((name, depth) => [
    depth > 0 && make("span", { className: "muted" }, " / "),
    leadTo(make("a", {}, readable(name)), { ...ELSEWHERE, view: "files", folder: names.slice(0, depth).join("/") }),
  ]);

  /** @param {number} links */
  function nothingFound(links) {
    const next = folder ? way("Search all folders", { folder: "" }) : way("Clear the search", { search: "" });
    if (search) return notice(`No file matches “${search}”`, make("p", {}, "Each word must be somewhere in a file's path."), next);
    return folder ? notice("This folder has no data files", way("Show all files", { folder: "" })) : noFiles(links);
  }

  const files = list({
    className: "grid",
    async load(offset, limit) {
      /** @type {import("./api.js").Files} */
      const page = await get("api/v1/rrd/files", { folder, search, offset: String(offset), limit: String(limit) });
      const unread = page.unread ? `; ${page.unread} of the folders cannot be read` : "";
      count.textContent = `${counted(page.total, "file")}${search && ` matching “${search}”`}${unread}`;
      return { ...page, entries: page.files, empty: () => nothingFound(page.links_leading_out) };
    },
    key: ({ path, problem }) => `${problem ?? ""}\n${path}`,
    item: (file) => filesCard(readable(folder ? file.path.slice(folder.length + 1) : file.path), file, [file.path]),
  });
  const heading = make("div", { className: "heading" }, make("h1", {}, ...crumbs), count);
  return { ...files, title: readable(search || folder || about.name), element: make("div", {}, heading, files.element) };
}
