// One picture that keeps itself current: it is drawn when it comes into view, and again when its
// width or the state changes. It has one request out at most, and asks again when that returns if
// more has changed, so dragging redraws as fast as the server can.

import { Problem, ask, explain } from "./api.js";
import { cursor, leave, moveCursor, onCursor, showTip, xOf } from "./cursor.js";
import { fill, make } from "./dom.js";
import { addGestures } from "./gestures.js";
import { screenParameters } from "./state.js";

/**
 * @typedef {import("./api.js").Drawn} Drawn
 * @typedef {import("./api.js").Parameters} Parameters
 * @typedef {import("./api.js").Subject} Subject
 */

/** A browser has six connections to a server. Two are left for lists, and for seeing that it lives. */
const MOST_AT_ONCE = 4;

/** @type {Map<Element, Graph>} */
const graphs = new Map();
let requestsOut = 0;

/** A picture's pixels to one of the page's. */
const density = () => Math.min(devicePixelRatio, 3);

const sight = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) graphs.get(target)?.see(isIntersecting);
  },
  { rootMargin: "300px" },
);
const sizes = new ResizeObserver((entries) => entries.forEach(({ target }) => graphs.get(target)?.update()));
onCursor(() => graphs.forEach((graph) => graph.showCursor()));

export class Graph {
  /** @type {Drawn | undefined} */
  drawn;
  /** @type {Parameters | undefined} The request of the picture on view, unless a later one has failed. */
  shown;
  /** @type {unknown} */
  failure;
  isInSight = false;
  /** The request that is shown, or on its way. */
  #asked = "";
  /** @type {AbortController | undefined} */
  #pending;
  /** @type {(() => void)[]} */
  #listeners = [];
  #image = make("img", { alt: "", draggable: false });
  #line = make("div", { className: "cursor", hidden: true });
  #tip = make("div", { className: "tip", hidden: true });
  #note = make("div", { className: "note" }, make("p", { className: "loading" }, "Drawing…"));
  #warnings = make("ul", { className: "warnings" });
  band = make("div", { className: "band", hidden: true });
  surface = make("div", { className: "surface", tabIndex: 0, role: "group" }, this.#image, this.band, this.#line, this.#tip);
  element = make("div", { className: "graph empty" }, this.surface, this.#note, this.#warnings);

  /**
   * @param {Subject} subject Nothing is drawn while it is empty.
   * @param {string} label
   * @param {{ large?: boolean, isThumbnail?: boolean, remedy?: HTMLElement, isQuiet?: boolean }} options
   *   `remedy` is offered with a failure, unless the graph `isQuiet` and leaves those to its view.
   */
  constructor(subject, label, options = {}) {
    this.subject = subject;
    this.options = options;
    this.surface.ariaLabel = this.#image.alt = `Graph of ${label}`;
    if (options.isThumbnail) this.surface.removeAttribute("tabindex");
    else addGestures(this);
    graphs.set(this.element, this);
    sight.observe(this.element);
    sizes.observe(this.element);
  }

  remove() {
    this.#pending?.abort();
    graphs.delete(this.element);
    sight.unobserve(this.element);
    sizes.unobserve(this.element);
    this.isInSight = false;
    leave(this);
  }

  /** @param {() => void} listener Is called at once, and whenever a request has ended. */
  watch(listener) {
    this.#listeners.push(listener);
    listener();
  }

  /** @param {boolean} isInSight */
  see(isInSight) {
    this.isInSight = isInSight;
    this.update();
  }

  /** @param {Subject} subject */
  change(subject) {
    if (JSON.stringify(subject) === JSON.stringify(this.subject)) return;
    this.subject = subject;
    this.#pending?.abort();
    if (subject.length === 0) this.#clear();
    this.update();
  }

  /** Draws again, though the request is the same. */
  renew() {
    this.#asked = "";
    this.update();
  }

  /** @returns {Parameters} */
  #request() {
    const width = Math.min(Math.max(Math.floor(this.element.getBoundingClientRect().width), this.options.isThumbnail ? 40 : 240), 2000);
    const plot = this.options.large ? Math.min(0.5 * width, 0.4 * screen.height, 380) : Math.min(0.42 * width, this.options.isThumbnail ? 48 : 170);
    const room = { width: String(width), plot_height: String(Math.round(plot)), density: String(density()) };
    return [...this.subject, ...screenParameters(), ...Object.entries(room)];
  }

  async update() {
    if (!this.isInSight || this.#pending || !this.element.clientWidth || this.subject.length === 0) return;
    const request = this.#request();
    const isDue = JSON.stringify(request) !== this.#asked;
    this.element.ariaBusy = String(isDue);
    if (!isDue || requestsOut >= MOST_AT_ONCE) return;
    this.#asked = JSON.stringify(request);
    const { signal } = (this.#pending = new AbortController());
    requestsOut++;
    try {
      const drawn = await ask(`api/v1/page/${this.subject[0][0] === "q" ? "query" : "graph"}`, request, "POST", signal);
      await this.#show(drawn, request);
    } catch (error) {
      if (signal.aborted) this.#asked = "";
      else this.#fail(error);
    }
    requestsOut--;
    this.#pending = undefined;
    this.#listeners.forEach((listener) => listener());
    // Those that have waited for a turn come before this one's next.
    updateGraphs(this);
  }

  /**
   * @param {Drawn} drawn
   * @param {Parameters} request
   */
  async #show(drawn, request) {
    this.#image.src = drawn.picture;
    await this.#image.decode();
    [this.drawn, this.shown, this.failure] = [drawn, request, undefined];
    // A sheet of several graphs has no plot area to point at.
    this.element.className = drawn.plot.width > 0 ? "graph" : "graph sheet";
    // Stretched by even a fraction of a pixel, it would be blurred.
    this.surface.style.width = `${this.#image.naturalWidth / density()}px`;
    this.surface.style.background = drawn.paper;
    this.surface.dataset.span = `${drawn.start}-${drawn.end}`;
    fill(this.#note);
    fill(this.#warnings, ...drawn.warnings.map((warning) => make("li", {}, warning)));
    if (cursor.graph === this && cursor.underPointer) moveCursor(this, cursor.underPointer(), cursor.underPointer);
    else this.showCursor();
  }

  /** @param {unknown} error */
  #fail(error) {
    [this.shown, this.failure] = [undefined, error];
    this.element.classList.add("failed");
    fill(this.#warnings);
    fill(this.#note, !this.options.isQuiet && explain(error, () => this.renew(), this.options.remedy));
    this.showCursor();
  }

  #clear() {
    this.drawn = this.shown = this.failure = undefined;
    this.#asked = "";
    this.element.className = "graph empty";
    this.#listeners.forEach((listener) => listener());
  }

  /**
   * Lays a mark over the plot area, from one time to another.
   * @param {HTMLElement} mark
   * @param {number} from
   * @param {number} to
   */
  cover(mark, from, to) {
    if (!this.drawn) return;
    const { plot, width, height } = this.drawn;
    const [left, right] = [xOf(this.drawn, from) / width, xOf(this.drawn, to) / width];
    const shares = { left, width: right - left, top: plot.top / height, height: plot.height / height };
    for (const [side, share] of Object.entries(shares)) mark.style.setProperty(side, `${100 * share}%`);
    mark.hidden = false;
  }

  showCursor() {
    const [{ drawn }, { time }] = [this, cursor];
    this.#line.hidden = this.#tip.hidden = true;
    if (!drawn?.times.length || this.options.isThumbnail || !this.shown || !this.isInSight || time === undefined || time < drawn.start || time > drawn.end) return;
    this.cover(this.#line, time, time);
    showTip(this.#tip, this.surface, drawn, time, cursor.graph === this);
  }
}

/** @param {Graph} [last] */
export function updateGraphs(last) {
  graphs.forEach((graph) => graph !== last && graph.update());
  last?.update();
}

/** Asks again for the graphs whose failure may have passed. */
export function retryGraphs() {
  graphs.forEach((graph) => graph.failure instanceof Problem && graph.failure.mayPass && graph.renew());
}

/** @param {Element} parent */
export function removeGraphsIn(parent) {
  graphs.forEach((graph) => parent.contains(graph.element) && graph.remove());
}

/** The one with the cursor or the focus, or else the first that is mostly in the window. */
export function graphLookedAt() {
  const drawn = [...graphs.values()].filter((graph) => graph.isInSight && graph.drawn);
  const hasFocus = (/** @type {Graph} */ graph) => graph.element.closest(".card")?.contains(document.activeElement);
  const isOnView = (/** @type {Graph} */ graph) => {
    const { top, bottom } = graph.element.getBoundingClientRect();
    return top + bottom > 0;
  };
  return drawn.find((graph) => graph === cursor.graph) ?? drawn.find(hasFocus) ?? drawn.find(isOnView) ?? drawn[0];
}
