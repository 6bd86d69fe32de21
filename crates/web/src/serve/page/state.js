// The whole view, which lives in the URL's fragment and nowhere else.

/**
 * @typedef {object} State
 * @property {string} view `dashboard`, `edit`, `query`, `combine`, or empty for the files.
 * @property {string} folder
 * @property {string} search
 * @property {string} command The text of the editor.
 * @property {string} q A stack expression.
 * @property {string} series The picks of a combined graph, as JSON.
 * @property {string} last Seconds up to the present.
 * @property {string} from With `to`, a fixed range in Unix seconds. Without any range, each graph has its own.
 * @property {string} to
 * @property {string} live
 */

/** @type {State} */
const EMPTY = { view: "", folder: "", search: "", command: "", q: "", series: "", last: "", from: "", to: "", live: "" };

/** What one view does not hand on to the next. */
export const ELSEWHERE = { view: "", folder: "", search: "", command: "", q: "" };

export let state = read();

/** @type {((before: State) => void)[]} */
const listeners = [];
let pendingWrite = 0;

function read() {
  return { ...EMPTY, ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) };
}

/** @param {State} next */
function become(next) {
  const before = state;
  state = next;
  listeners.forEach((listener) => listener(before));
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
 * @param {Partial<State>} changes
 */
export function leadTo(anchor, changes) {
  const renew = () => (anchor.href = link(changes));
  renew();
  anchor.onfocus = anchor.onpointerdown = renew;
  anchor.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(changes);
  };
  return anchor;
}

addEventListener("popstate", () => {
  clearTimeout(pendingWrite);
  pendingWrite = 0;
  become(read());
});
