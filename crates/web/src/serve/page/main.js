// Shows the view that the state names, and keeps it current.

import { about, explain, get } from "./api.js";
import { dashboardView, folderView } from "./cards.js";
import { combineView, updateTray } from "./combine.js";
import { fill, icon, part } from "./dom.js";
import { COMMAND, EXPRESSION, editorView } from "./editor.js";
import { allGraphs, cursor } from "./graph.js";
import { PRESETS, pan, setUpToolbar, showLast, toggleLive, updateToolbar, zoom } from "./range.js";
import { ELSEWHERE, amend, go, leadTo, onChange, state } from "./state.js";
import { darkScheme } from "./subject.js";
import { updateTree } from "./tree.js";

/**
 * @typedef {object} View
 * @property {string} title
 * @property {HTMLElement} element
 * @property {() => void} [update] The state or the theme has changed.
 * @property {() => void} [refresh] Time has passed.
 * @property {() => void} [remove]
 */

/** How often to look for new files, and to redraw while following the present, in milliseconds. */
const TICK = 5000;

const VIEWS = new Map([
  ["dashboard", dashboardView],
  ["combine", combineView],
  ["edit", () => editorView(COMMAND)],
  ["query", () => editorView(EXPRESSION)],
]);

const [main, menu, search] = [part("main", HTMLElement), part("menu", HTMLElement), part("search", HTMLInputElement)];
/** @type {View | undefined} */
let view;
/** @type {Map<string, number>} How far each view was scrolled when it was left. */
const scrolls = new Map();

/** @param {import("./state.js").State} of */
const place = ({ view, folder, search }) => JSON.stringify([view, folder, search]);

/** @param {import("./state.js").State} [before] */
function show(before) {
  if (!before || place(before) !== place(state)) {
    if (before) scrolls.set(place(before), scrollY);
    const hadFocus = main.contains(document.activeElement) || menu.ariaExpanded === "true";
    view?.remove?.();
    allGraphs().forEach((graph) => graph.remove());
    view = (VIEWS.get(state.view) ?? folderView)();
    // The height keeps the place until the cards are back.
    const top = scrolls.get(place(state)) ?? 0;
    view.element.style.minHeight = top ? `${top + innerHeight}px` : "";
    fill(main, view.element);
    scrollTo(0, top);
    document.title = `${view.title} · rrdgraph`;
    menu.ariaExpanded = "false";
    if (hadFocus) main.focus({ preventScroll: true });
    if (search.value.trim() !== state.search) search.value = state.search;
    search.placeholder = state.folder ? "Search this folder" : "Search files";
    updateTree();
  }
  view?.update?.();
  allGraphs().forEach((graph) => graph.update());
  updateToolbar();
  updateTray();
}

function tick() {
  if (document.hidden) return;
  view?.refresh?.();
  updateTree();
  if (state.live) allGraphs().forEach((graph) => graph.renew());
}

function setUpSearch() {
  let timer = 0;
  search.oninput = () => {
    clearTimeout(timer);
    const find = () => (state.search ? amend : go)({ ...ELSEWHERE, folder: state.folder, search: search.value.trim() });
    timer = setTimeout(find, 150);
  };
  search.onkeydown = (event) => event.key === "Enter" ? main.focus() : undefined;
}

function setUpKeys() {
  const help = () => part("help-dialog", HTMLDialogElement).showModal();
  /** @type {Record<string, () => void>} */
  const keys = {
    "/": () => search.focus(),
    "?": help,
    "[": () => pan(-0.5),
    "]": () => pan(0.5),
    "+": () => zoom(0.5, cursor),
    "=": () => zoom(0.5, cursor),
    "-": () => zoom(2, cursor),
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
    Object.assign(about, await get("api/v1/about"));
  } catch (error) {
    fill(main, explain(error, start));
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
setUpToolbar(() => allGraphs().find((graph) => graph.isInSight && graph.drawn)?.drawn);
setUpSearch();
setUpKeys();
start();
