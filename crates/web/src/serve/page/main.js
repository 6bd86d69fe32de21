// Shows the view that the state names, and keeps it current.

import { Problem, SILENCE, about, ask, explain, hangUp } from "./api.js";
import { dashboardView, keptView } from "./boards.js";
import { combineView, updateTray } from "./combine.js";
import { cursor } from "./cursor.js";
import { fill, icon, part } from "./dom.js";
import { COMMAND, EXPRESSION, editorView } from "./editor.js";
import { folderView } from "./files.js";
import { graphLookedAt, removeGraphsIn, retryGraphs, updateGraphs } from "./graph.js";
import { hostsView } from "./hosts.js";
import { PRESETS, pan, setUpToolbar, showLast, toggleLive, updateToolbar, zoom } from "./range.js";
import { ELSEWHERE, amend, catchUp, darkScheme, go, leadTo, onChange, place, setClock, state } from "./state.js";
import { updateTree } from "./tree.js";

/**
 * @typedef {object} View
 * @property {string} title
 * @property {HTMLElement} element
 * @property {() => void} [update] The state or the theme has changed.
 * @property {() => void} [refresh] Time has passed.
 * @property {() => void} [remove]
 * @typedef {import("./state.js").State} State
 */

/** How often to look for new files, and to redraw while following the present, in milliseconds. */
const TICK = 5000;
/** How long a server may take to say that it lives. */
const PATIENCE = 8000;
/** So many views stay as they were left, with their pictures, for Back to return to. */
const KEPT_VIEWS = 8;

const VIEWS = new Map([
  ["files", folderView],
  ["dashboard", dashboardView],
  ["kept", keptView],
  ["combine", combineView],
  ["edit", () => editorView(COMMAND)],
  ["query", () => editorView(EXPRESSION)],
]);

const [main, menu, search] = [part("main", HTMLElement), part("menu", HTMLElement), part("search", HTMLInputElement)];
const outage = part("outage", HTMLElement);
/** @type {Map<string, { view: View, top: number }>} By their places, the latest last. */
const visited = new Map();
/** @type {View | undefined} */
let view;
let isAsking = false;

/** @param {State} [before] */
function enter(before) {
  if (before && view) visited.set(place(before), { view, top: scrollY });
  const hadFocus = main.contains(document.activeElement) || menu.ariaExpanded === "true";
  const known = visited.get(place(state));
  visited.delete(place(state));
  for (const [key, { view }] of [...visited].slice(0, -KEPT_VIEWS)) {
    view.remove?.();
    removeGraphsIn(view.element);
    visited.delete(key);
  }
  view = known?.view ?? (VIEWS.get(state.view) ?? hostsView)();
  fill(main, view.element);
  scrollTo(0, known?.top ?? 0);
  known?.view.refresh?.();
  document.title = `${view.title} · rrdgraph`;
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close(""));
  menu.ariaExpanded = "false";
  if (hadFocus) main.focus({ preventScroll: true });
  if (search.value.trim() !== state.search) search.value = state.search;
  search.placeholder = state.view === "files" ? "Search these files" : "Search graphs";
  updateTree();
}

/** @param {State} [before] */
function show(before) {
  if (!before || place(before) !== place(state)) enter(before);
  view?.update?.();
  updateGraphs();
  updateToolbar();
  updateTray();
}

async function askAbout() {
  Object.assign(about, await ask("api/v1/about", [], "GET", AbortSignal.timeout(PATIENCE)));
  setClock(about.now);
}

async function tick() {
  if (document.hidden || isAsking) return;
  isAsking = true;
  const isAlive = await askAbout().then(() => true, () => false);
  isAsking = false;
  if (!isAlive) return outage.hasChildNodes() || fill(outage, explain(new Problem(SILENCE)));
  if (outage.hasChildNodes()) hangUp();
  fill(outage);
  view?.refresh?.();
  updateTree();
  retryGraphs();
  if (state.live) catchUp();
}

function setUpSearch() {
  let timer = 0;
  /** @type {Partial<State>} Where the search began, and an empty one returns to. */
  let origin = ELSEWHERE;
  function find() {
    const words = search.value.trim();
    const { view, folder, host, across, health, command, q } = state;
    const scope = view === "files" ? { view, folder } : {};
    if (!state.search) origin = { view, folder, host, across, health, command, q };
    const isFromHere = (origin.view === "files") === (view === "files");
    (state.search ? amend : go)({ ...ELSEWHERE, ...(words || !isFromHere ? scope : origin), search: words });
  }
  search.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(find, 150);
  };
  search.onkeydown = (event) => (event.key === "Enter" ? main.focus() : undefined);
}

function setUpKeys() {
  const help = () => part("help-dialog", HTMLDialogElement).showModal();
  /** @type {Record<string, () => void>} */
  const keys = {
    "/": () => search.focus(),
    "?": help,
    "[": () => pan(-0.5),
    "]": () => pan(0.5),
    "+": () => zoom(0.5, cursor.time),
    "=": () => zoom(0.5, cursor.time),
    "-": () => zoom(2, cursor.time),
    l: toggleLive,
    Escape: () => (menu.ariaExpanded = "false"),
    ...Object.fromEntries(PRESETS.map(([, , seconds], at) => [at + 1, () => showLast(seconds)])),
  };
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.closest("input, textarea, select, dialog");
    // Many keyboards make brackets with AltGr, which is also reported as Ctrl and Alt.
    const isBrowsers = event.metaKey || (event.ctrlKey && !event.altKey);
    if (isTyping || isBrowsers || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
  part("help", HTMLElement).onclick = help;
  part("skip", HTMLElement).onclick = () => main.focus();
}

/** The ratio changes when the window moves to another screen, or is zoomed. */
function watchPixelRatio() {
  const changed = () => {
    show(state);
    watchPixelRatio();
  };
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { once: true });
}

async function start() {
  try {
    await askAbout();
  } catch (error) {
    fill(main, explain(error));
    setTimeout(start, TICK);
    return;
  }
  if (about.dashboard && !location.href.includes("#")) amend({ view: "dashboard" });
  onChange(show);
  darkScheme.onchange = () => show(state);
  watchPixelRatio();
  document.onvisibilitychange = tick;
  setInterval(tick, TICK);
  show();
}

for (const button of document.querySelectorAll("button[data-icon]")) {
  button.prepend(icon(/** @type {Parameters<typeof icon>[0]} */ (button.getAttribute("data-icon"))));
}
history.scrollRestoration = "manual";
menu.onclick = () => (menu.ariaExpanded = String(menu.ariaExpanded !== "true"));
part("shade", HTMLElement).onclick = () => (menu.ariaExpanded = "false");
leadTo(part("home", HTMLAnchorElement), ELSEWHERE);
setUpToolbar(() => graphLookedAt()?.drawn);
setUpSearch();
setUpKeys();
start();
