// The page's one state. All of it but the present lives in the URL's fragment.

/**
 * @typedef {object} State
 * @property {string} view `files`, `dashboard`, `kept`, `edit`, `query`, `combine`, or empty for the hosts.
 * @property {string} folder
 * @property {string} host
 * @property {string} across The metric that is compared across hosts.
 * @property {string} search
 * @property {string} health `stale` or `damaged`, to show only what is so.
 * @property {string} command The text of the editor.
 * @property {string} q A stack expression.
 * @property {string} series The picks of a combined graph, as JSON.
 * @property {string} last Seconds up to the present.
 * @property {string} from With `to`, a fixed range in Unix seconds. Without any range, each graph has its own.
 * @property {string} to
 * @property {string} live
 * @typedef {import("./api.js").Parameters} Parameters
 */

/** What one view does not hand on to the next. */
export const ELSEWHERE = { view: "", folder: "", host: "", across: "", search: "", health: "", command: "", q: "" };

/** @type {State} */
const EMPTY = { ...ELSEWHERE, series: "", last: "", from: "", to: "", live: "" };

export const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone.replace("Etc/Unknown", "UTC");
export const darkScheme = matchMedia("(prefers-color-scheme: dark)");

export let state = read();
/** The time that ranges count back from. It stands still between two calls of `catchUp`, so that all requests agree. */
export let present = 0;
/** What was last in each editor, which waits there while other views are looked at. */
export const drafts = { command: state.command, q: state.q };

/** @type {((before: State) => void)[]} */
const listeners = [];
let pendingWrite = 0;
/** The seconds by which the server's clock is ahead of the browser's. */
let skew = 0;

/** What makes no sense in an address is passed over. */
function read() {
  const given = new URLSearchParams(location.hash.slice(1));
  const next = { ...EMPTY };
  for (const key of /** @type {(keyof State)[]} */ (Object.keys(EMPTY))) next[key] = given.get(key) ?? "";
  const isTime = (/** @type {string} */ text) => /^\d{1,11}$/.test(text);
  if (!isTime(next.from) || !isTime(next.to) || Number(next.to) <= Number(next.from)) next.from = next.to = "";
  if (!isTime(next.last) || Number(next.last) === 0 || next.from) next.last = "";
  if (!["stale", "damaged"].includes(next.health)) next.health = "";
  if (next.from) next.live = "";
  if (next.folder) next.view ||= "files";
  return next;
}

/**
 * What decides the view that is shown.
 * @param {State} of
 */
export function place({ view, folder, host, across, search, health }) {
  return JSON.stringify([view, folder, host, across, search, health]);
}

/** @param {State} next */
function become(next) {
  const before = state;
  state = next;
  if (state.view === "edit") drafts.command = state.command;
  if (state.view === "query") drafts.q = state.q;
  if (place(before) !== place(state) || before.last !== state.last || before.live !== state.live) present = clock();
  listeners.forEach((listener) => listener(before));
}

/** The server's time, in Unix seconds. */
export function clock() {
  return Math.floor(Date.now() / 1000 + skew);
}

/** @param {number} time What the server says that it is. */
export function setClock(time) {
  skew = time - Date.now() / 1000 + 0.5;
  present ||= time;
}

/** Moves the present on, for all graphs at once. */
export function catchUp() {
  present = clock();
  become(state);
}

/**
 * The part of every graph's request that comes from the state. The server makes the picture, the
 * downloads and the commands from these same parameters.
 * @returns {Parameters}
 */
export function screenParameters() {
  const { last, from, to } = state;
  const all = { zone: ZONE, theme: darkScheme.matches ? "dark" : "light", now: String(present), last, from, to };
  return Object.entries(all).filter(([, value]) => value);
}

/** @param {Partial<State>} changes */
export function link(changes) {
  const filled = Object.entries({ ...state, ...changes }).filter(([, value]) => value);
  return `#${new URLSearchParams(filled)}`.replaceAll("%2F", "/").replaceAll("%3A", ":");
}

/**
 * Moves on to a view that Back returns from.
 * @param {Partial<State>} changes
 */
export function go(changes) {
  write();
  if (link(changes) === link({})) return;
  history.pushState(depth() + 1, "", link(changes));
  become({ ...state, ...changes });
}

/**
 * Changes the view in place, as typing and dragging do. Browsers ration writes to the history.
 * @param {Partial<State>} changes
 */
export function amend(changes) {
  pendingWrite ||= setTimeout(write, 350);
  become({ ...state, ...changes });
}

function write() {
  if (pendingWrite) history.replaceState(history.state, "", link({}));
  clearTimeout(pendingWrite);
  pendingWrite = 0;
}

/** How many views of this page lie behind. */
export function depth() {
  return Number(history.state);
}

/** @param {(before: State) => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/**
 * Makes an anchor lead to the view as it is at the time of use, with `changes`.
 * @param {HTMLAnchorElement} anchor
 * @param {Partial<State> | (() => Partial<State>)} changes
 */
export function leadTo(anchor, changes) {
  const wanted = () => (typeof changes === "function" ? changes() : changes);
  const renew = () => (anchor.href = link(wanted()));
  renew();
  anchor.onfocus = anchor.onpointerdown = renew;
  anchor.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(wanted());
  };
  return anchor;
}

addEventListener("popstate", () => {
  clearTimeout(pendingWrite);
  pendingWrite = 0;
  become(read());
});
