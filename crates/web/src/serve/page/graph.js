// One picture that keeps itself current: it is drawn when it comes into view, and again when its
// width, the range or the theme changes. It has one request out at most, and asks again when that
// returns if more has changed, so dragging redraws as fast as the server can.

import { explain, send } from "./api.js";
import { fill, make, swatch } from "./dom.js";
import { addGestures } from "./gestures.js";

/**
 * @typedef {import("./api.js").Drawn} Drawn
 * @typedef {import("./subject.js").Subject} Subject
 */

/** A tooltip lists no more series than this. */
const MOST_VALUES = 12;

/** @type {Map<Element, Graph>} */
const graphs = new Map();
/** @type {number | undefined} The time under the cursor, in every graph. */
export let cursor;

/** A picture's pixels to one of the page's. */
const density = () => Math.min(devicePixelRatio, 3);

const sight = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) graphs.get(target)?.see(isIntersecting);
  },
  { rootMargin: "300px" },
);
const sizes = new ResizeObserver((entries) => entries.forEach(({ target }) => graphs.get(target)?.update()));

export class Graph {
  /** @type {Drawn | undefined} */
  drawn;
  isInSight = false;
  /** The request that is shown, or on its way. */
  #asked = "";
  /** @type {AbortController | undefined} */
  #pending;
  #image = make("img", { alt: "", draggable: false });
  #line = make("div", { className: "cursor", hidden: true });
  #tip = make("div", { className: "tip", hidden: true });
  #note = make("div", { className: "note" }, make("p", { className: "loading" }, "Drawing…"));
  #warnings = make("ul", { className: "warnings" });
  band = make("div", { className: "band", hidden: true });
  surface = make("div", { className: "surface", tabIndex: 0, role: "group" }, this.#image, this.band, this.#line, this.#tip);
  element = make("div", { className: "graph empty" }, this.surface, this.#note, this.#warnings);

  /**
   * @param {Subject} subject
   * @param {string} label
   * @param {{ large?: boolean, least?: number, remedy?: HTMLElement, report?: (error?: unknown) => void }} options
   *   Under `least` pixels the picture is scaled down. `remedy` is offered with a failure, unless
   *   `report` shows those in the graph's stead.
   */
  constructor(subject, label, options = {}) {
    this.subject = subject;
    this.options = options;
    this.surface.ariaLabel = this.#image.alt = `Graph of ${label}`;
    addGestures(this);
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
  }

  /** @param {boolean} isInSight */
  see(isInSight) {
    this.isInSight = isInSight;
    this.update();
  }

  /** @param {Subject} subject */
  change(subject) {
    this.subject = subject;
    this.#pending?.abort();
    this.update();
  }

  /** Draws again, though the request is the same. */
  renew() {
    this.#asked = "";
    this.update();
  }

  #request() {
    const room = Math.floor(this.element.getBoundingClientRect().width);
    const width = Math.max(room, this.options.least ?? 300);
    const plot = this.options.large ? Math.min(0.5 * width, 0.5 * screen.height, 480) : Math.min(0.42 * width, 170);
    const zoom = Math.floor(density() * (room / width) * 1000) / 1000;
    return this.subject.view({ width, plotHeight: Math.round(plot), zoom });
  }

  async update() {
    if (!this.isInSight || this.#pending || !this.element.clientWidth) return;
    const request = this.#request();
    if (JSON.stringify(request) === this.#asked) return;
    this.#asked = JSON.stringify(request);
    const { signal } = (this.#pending = new AbortController());
    this.element.ariaBusy = "true";
    try {
      await this.#show(await (await send(...request, "POST", signal)).json());
    } catch (error) {
      if (signal.aborted) this.#asked = "";
      else this.#fail(error);
    }
    this.#pending = undefined;
    this.update();
    this.element.ariaBusy = String(Boolean(this.#pending));
  }

  /** @param {Drawn} drawn */
  async #show(drawn) {
    this.#image.src = drawn.picture;
    await this.#image.decode();
    this.drawn = drawn;
    this.element.className = "graph";
    // Stretched by even a fraction of a pixel, it would be blurred.
    this.surface.style.width = `${this.#image.naturalWidth / density()}px`;
    this.surface.style.background = drawn.paper;
    this.surface.dataset.span = `${drawn.start}-${drawn.end}`;
    fill(this.#note);
    fill(this.#warnings, ...drawn.warnings.map((warning) => make("li", {}, warning)));
    this.options.report?.();
    this.showCursor();
  }

  /** @param {unknown} error */
  #fail(error) {
    this.element.classList.add("failed");
    fill(this.#warnings);
    fill(this.#note, !this.options.report && explain(error, () => this.renew(), this.options.remedy));
    this.options.report?.(error);
  }

  /**
   * How far along the picture's width a time lies, from 0 to 1.
   * @param {Drawn} drawn
   * @param {number} time
   */
  static place({ plot, width, start, end }, time) {
    return (plot.left + ((time - start) / (end - start || 1)) * plot.width) / width;
  }

  /**
   * Lays a mark over the plot area, from one time to another.
   * @param {HTMLElement} mark
   * @param {number} from
   * @param {number} to
   */
  cover(mark, from, to) {
    if (!this.drawn) return;
    const { plot, height } = this.drawn;
    const [left, right] = [Graph.place(this.drawn, from), Graph.place(this.drawn, to)];
    const shares = { left, width: right - left, top: plot.top / height, height: plot.height / height };
    for (const [side, share] of Object.entries(shares)) mark.style.setProperty(side, `${100 * share}%`);
    mark.hidden = false;
  }

  showCursor() {
    const { drawn } = this;
    this.#line.hidden = this.#tip.hidden = true;
    if (!drawn || !this.isInSight || cursor === undefined || cursor < drawn.start || cursor > drawn.end) return;
    const share = Graph.place(drawn, cursor);
    const column = Math.max(0, drawn.times.findLastIndex((_, at) => drawn.edges[at] <= share * drawn.width));
    const rows = drawn.series.slice(0, MOST_VALUES).map(({ name, color, values }) =>
      make("div", {}, swatch(color), make("span", {}, name), make("b", {}, values[column])),
    );
    const more = drawn.series.length - rows.length;
    fill(this.#tip, make("time", {}, drawn.times[column]), ...rows, more > 0 && make("div", {}, `and ${more} more`));
    this.cover(this.#line, cursor, cursor);
    this.#tip.ariaLive = document.activeElement === this.surface ? "polite" : "off";
    this.#tip.hidden = false;
    this.#placeTip(share * this.surface.clientWidth, drawn);
  }

  /**
   * Beside the cursor. Where neither side has room, it goes over the legend rather than the data.
   * @param {number} x
   * @param {Drawn} drawn
   */
  #placeTip(x, { plot, height }) {
    const GAP = 12;
    const { clientWidth: roomAcross, clientHeight: roomDown } = this.surface;
    const { offsetWidth: across, offsetHeight: down } = this.#tip;
    const [plotTop, plotBottom] = [plot.top, plot.top + plot.height].map((y) => (y / height) * roomDown);
    const beside = [x + GAP, x - GAP - across].find((left) => left >= 0 && left + across <= roomAcross);
    this.#tip.style.left = `${beside ?? Math.max(0, Math.min(x - across / 2, roomAcross - across))}px`;
    this.#tip.style.top = `${Math.max(0, Math.min(beside === undefined ? plotBottom : plotTop, roomDown - down))}px`;
  }

  get cursor() {
    return cursor;
  }

  /** @param {number} [time] */
  moveCursor(time) {
    cursor = time;
    graphs.forEach((graph) => graph.showCursor());
  }
}

export function allGraphs() {
  return [...graphs.values()];
}
