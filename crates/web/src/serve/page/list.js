// A long list from the server, which grows as it is scrolled and follows what the server has.

import { explain } from "./api.js";
import { fill, make } from "./dom.js";
import { removeGraphsIn } from "./graph.js";
import { catchUp } from "./state.js";

/**
 * @template Entry
 * @typedef {{ element: HTMLElement, mark?: (entry: Entry) => void, update?: () => void }} Item
 */

const PAGE = 48;
/** The most that the server gives at once. */
const LARGEST_PAGE = 1000;

/**
 * @template Entry
 * @param {object} kind
 * @param {string} kind.className
 * @param {(offset: number, limit: number) => Promise<{ total: number, entries: Entry[], refreshing: boolean, empty: () => HTMLElement }>} kind.load
 * @param {(entry: Entry) => string} kind.key An entry with another key gets another item.
 * @param {(entry: Entry) => Item<Entry>} kind.item
 */
export function list({ className, load, key, item }) {
  const [grid, end] = [make("div", { className }), make("div", { className: "end" })];
  /** @type {Map<string, Item<Entry>>} */
  let items = new Map();
  /** @type {Entry[]} */
  let entries = [];
  /** @type {number | undefined} */
  let total;
  let [isLoading, isWanted, isGone] = [false, false, false];

  /** Items that are there already keep their pictures and their focus. */
  function show() {
    const old = items;
    items = new Map();
    for (const entry of entries) {
      const shown = items.get(key(entry)) ?? old.get(key(entry)) ?? item(entry);
      old.delete(key(entry));
      items.set(key(entry), shown);
      shown.mark?.(entry);
    }
    for (const { element } of old.values()) {
      removeGraphsIn(element);
      element.remove();
    }
    [...items.values()].forEach(({ element }, at) => grid.children[at] === element || grid.insertBefore(element, grid.children[at] ?? null));
  }

  /** @type {(offset: number, limit: number) => Promise<void>} */
  async function fetchPart(offset, limit) {
    // What is asked for meanwhile may differ from what is on its way.
    isWanted ||= isLoading && offset === 0;
    if (isLoading || isGone) return;
    isLoading = true;
    try {
      const page = await load(offset, limit);
      if (isGone) return;
      // The data of a new file lies after the page's present.
      if (total !== undefined && page.total > total) catchUp();
      total = page.total;
      entries = [...entries.slice(0, offset), ...page.entries, ...entries.slice(offset + limit, total)];
      show();
      fill(end, total === 0 && page.empty());
      if (page.refreshing && total === 0) setTimeout(refresh, 1000);
      // Observing anew reports the end again, if it is still in sight.
      nearEnd.unobserve(end);
      nearEnd.observe(end);
    } catch (error) {
      fill(end, explain(error, refresh));
    } finally {
      isLoading = false;
    }
    if (!isWanted) return;
    isWanted = false;
    refresh();
  }

  /** @returns {Promise<void>} */
  function refresh() {
    return fetchPart(0, Math.min(Math.max(entries.length, PAGE), LARGEST_PAGE));
  }

  const nearEnd = new IntersectionObserver(
    (seen) => seen.at(-1)?.isIntersecting && entries.length < (total ?? 0) && fetchPart(entries.length, PAGE),
    { rootMargin: "1200px" },
  );
  refresh();
  return {
    grid,
    element: make("div", {}, grid, end),
    update: () => items.forEach((it) => it.update?.()),
    refresh,
    remove() {
      isGone = true;
      nearEnd.disconnect();
    },
  };
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${number.toLocaleString()} ${noun}${number === 1 ? "" : "s"}`;
}
