"use strict";

/**
 * @typedef {[number, number]} Point
 * @typedef {{ name: string, status: string, message: string, line?: number, pixels?: number,
 *   region?: [number, number, number, number], actual_size?: Point }} Entry
 * @typedef {{ views: { urls: (string | null)[], focus: Point | null } | null, diff: string }} Details
 * @typedef {{ first: number, path: string }} Part
 * @typedef {[caption: string, layers: number[]]} Figure
 */

/** @param {string} id */
const $ = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ ($(id));

/** @type {{ totals: string, entries: Entry[], parts: Part[] }} */
const { totals, entries, parts } = JSON.parse($("data").textContent ?? "");
/** @type {Record<number, Details>} */
const ownDetails = JSON.parse($("details").textContent ?? "");
/** Those of the last part that was loaded. @type {Record<number, Details>} */
let partDetails = {};

const TITLES = ["Expected", "Actual", "Difference"];
const MAX_ZOOM = 32;
const BLINK_MS = 600;
/** What a figure needs besides its picture, across and down. */
const MARGINS = [24, 36];

/**
 * For each view, its figures: a caption, and which pictures lie on top of each other.
 * @type {Record<string, Figure[]>}
 */
const VIEWS = {
  side: TITLES.map((title, index) => [title, [index]]),
  slider: [["Expected on the left, actual on the right", [0, 1]]],
  blink: [["Actual", [0, 1]]],
  marks: [["Difference", [2]]],
};

const stage = $("stage");
const state = { index: 0, view: "side", zoom: 1 };
const viewButtons = [...$("views").querySelectorAll("button")];
const items = entries.map(listItem);

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const windows = () => [...stage.querySelectorAll(".window")];
/** @returns {Details | undefined} */
const details = () => ownDetails[state.index] ?? partDetails[state.index];
const urls = () => details()?.views?.urls ?? [];

/**
 * Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {Entry} entry @param {number} index */
function listItem(entry, index) {
  const amount = entry.pixels ? `, ${entry.pixels} px` : entry.actual_size ? " size" : "";
  const note = element("small", {}, entry.status + amount + (entry.line ? `, line ${entry.line}` : ""));
  return element("li", {}, element("button", { onclick: () => select(index) }, entry.name, note));
}

/** A dashed frame around all that differs. */
function regionFrame() {
  const { region } = entries[state.index];
  if (!region) return "";
  const [left, top, width, height] = region.map((length) => `calc(${length}px * var(--zoom))`);
  const frame = element("div", { className: "region" });
  Object.assign(frame.style, { left, top, width, height });
  return frame;
}

/** @param {Figure} figure */
function figure([caption, shown]) {
  const images = shown.map((index) => element("img", { src: urls()[index] ?? "", alt: caption, draggable: false }));
  const layers = images.map((image) => element("div", { className: "layer" }, image));
  const pile = element("div", { className: "layers", onpointermove: point, onclick: click }, ...layers, regionFrame());
  const frame = element("div", { className: "window", onscroll: scrollTogether }, pile);
  return element("figure", {}, element("figcaption", {}, caption), frame);
}

/** @param {string} diff */
function diffBlock(diff) {
  /** @param {string} text */
  const line = (text) => element(text[0] === "-" ? "del" : text[0] === "+" ? "ins" : "span", {}, text);
  return element("pre", { id: "diff" }, ...diff.split("\n").map(line));
}

function draw() {
  const { name, message, line } = entries[state.index];
  /** @param {Figure} figure */
  const exists = ([, shown]) => shown.every((index) => urls()[index]);
  const view = VIEWS[state.view].some(exists) ? state.view : "side";
  $("name").textContent = name;
  $("message").textContent = line ? `line ${line}: ${message}` : message;
  $("probe").textContent = "";
  $("split").hidden = view !== "slider";
  $("tools").hidden = !urls().some(Boolean);
  for (const button of viewButtons) {
    button.ariaPressed = `${button.dataset.view === view}`;
    button.disabled = !VIEWS[button.dataset.view ?? ""].some(exists);
  }
  stage.dataset.view = view;
  stage.classList.remove("blinked");
  const diff = details()?.diff;
  stage.replaceChildren(...(diff ? [diffBlock(diff)] : VIEWS[view].filter(exists).map(figure)));
}

/** Redraws, and as the pictures load puts this pixel in the middle. @param {Point} pixel */
function drawAround(pixel) {
  draw();
  for (const image of stage.querySelectorAll("img")) image.onload = () => image.isConnected && arrange(pixel);
}

/** Stacks the figures, or sets them in a row if that shows more of each. @param {Point} pixel */
function arrange([x, y]) {
  const [image, count] = [stage.querySelector("img"), windows().length];
  if (!image) return;
  /** @type {(columns: number, rows: number) => number} */
  const share = (columns, rows) =>
    Math.min(1, (stage.clientWidth / columns - MARGINS[0]) / (image.naturalWidth * state.zoom)) *
    Math.min(1, (stage.clientHeight / rows - MARGINS[1]) / (image.naturalHeight * state.zoom));
  stage.classList.toggle("stacked", share(1, count) > share(count, 1));
  for (const frame of windows()) {
    frame.scrollTo(x * state.zoom - frame.clientWidth / 2, y * state.zoom - frame.clientHeight / 2);
  }
}

/** Each part calls this. @param {Record<number, Details>} added */
function addDetails(added) {
  if (!added[state.index]) return;
  partDetails = added;
  drawAround(focusOfChange());
}

function loadPart() {
  const { index } = state;
  const path = parts.findLast((part) => part.first <= index)?.path ?? "";
  const script = element("script", { src: path.split("/").map(encodeURIComponent).join("/") });
  script.onload = () => script.remove();
  script.onerror = () => {
    script.remove();
    if (index === state.index) stage.replaceChildren(`To show this one, keep ${path} beside this page.`);
  };
  document.head.append(script);
}

/** @param {number} index */
function select(index) {
  items[state.index].children[0].ariaCurrent = null;
  state.index = index;
  items[index].children[0].ariaCurrent = "true";
  items[index].scrollIntoView({ block: "nearest" });
  drawAround(focusOfChange());
  if (!details()) loadPart();
}

/** Moves through what the filter leaves. @param {number} by */
function step(by) {
  const listed = items.flatMap((item, index) => (item.hidden ? [] : [index]));
  if (listed.length) select(listed[clamp(listed.indexOf(state.index) + by, 0, listed.length - 1)]);
}

function filter() {
  const wanted = input("filter").value.toLowerCase();
  items.forEach((item, index) => (item.hidden = !entries[index].name.toLowerCase().includes(wanted)));
  if (items[state.index].hidden) step(0);
}

/** @param {string} view */
function setView(view) {
  state.view = view;
  drawAround(middleOfView());
}

/** @param {number} zoom */
function setZoom(zoom, pixel = middleOfView()) {
  state.zoom = clamp(zoom, 1, MAX_ZOOM);
  $("zoom").textContent = `${state.zoom}×`;
  stage.style.setProperty("--zoom", `${state.zoom}`);
  arrange(pixel);
}

/** @param {number} percent */
function setSplit(percent) {
  input("split").valueAsNumber = percent;
  stage.style.setProperty("--split", `${input("split").value}%`);
}

/** @returns {Point} */
function focusOfChange() {
  return details()?.views?.focus ?? [0, 0];
}

/**
 * Zooming heads for the change, unless that has been scrolled out of sight.
 * @returns {Point}
 */
function middleOfView() {
  const [frame] = windows();
  const [x, y] = focusOfChange();
  if (!frame) return [x, y];
  /** @type {(focus: number, offset: number, shown: number) => number} */
  const middle = (focus, offset, shown) =>
    Math.abs(focus * state.zoom - offset - shown / 2) <= shown / 2 ? focus : (offset + shown / 2) / state.zoom;
  return [middle(x, frame.scrollLeft, frame.clientWidth), middle(y, frame.scrollTop, frame.clientHeight)];
}

/** @param {Event} event */
function scrollTogether(event) {
  const moved = /** @type {Element} */ (event.target);
  if (!moved.matches(":hover, :focus")) return;
  for (const frame of windows()) {
    if (frame !== moved) frame.scrollTo(moved.scrollLeft, moved.scrollTop);
  }
}

/** @param {MouseEvent} event */
const boxUnder = (event) => /** @type {Element} */ (event.currentTarget).getBoundingClientRect();

/** @param {MouseEvent} event @returns {Point} */
function pixelUnder(event) {
  const { left, top } = boxUnder(event);
  return [Math.floor((event.clientX - left) / state.zoom), Math.floor((event.clientY - top) / state.zoom)];
}

/** @param {string} src @param {Point} pixel */
function colourAt(src, [x, y]) {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  context?.drawImage(element("img", { src }), -x, -y);
  const channels = [...(context?.getImageData(0, 0, 1, 1).data ?? [])];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

/** @param {MouseEvent} event */
function point(event) {
  const pixel = pixelUnder(event);
  const colours = urls().slice(0, 2).flatMap((src) => (src ? [colourAt(src, pixel)] : []));
  $("probe").textContent = `${pixel}: ${colours.join(" → ")}`;
  if (event.buttons && stage.dataset.view === "slider") click(event);
}

/** @param {MouseEvent} event */
function click(event) {
  const { left, width } = boxUnder(event);
  if (stage.dataset.view === "slider") setSplit((100 * (event.clientX - left)) / width);
  else setZoom(state.zoom < MAX_ZOOM ? state.zoom * 4 : 1, pixelUnder(event));
}

function blink() {
  if (stage.dataset.view !== "blink") return;
  const title = TITLES[stage.classList.toggle("blinked") ? 0 : 1];
  stage.querySelector("figcaption")?.replaceChildren(title);
}

const zoomIn = () => setZoom(state.zoom * 2);
const zoomOut = () => setZoom(state.zoom / 2);
/** @param {number} by */
const slide = (by) => setSplit(input("split").valueAsNumber + by);

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowDown: () => step(1), j: () => step(1), ArrowUp: () => step(-1), k: () => step(-1),
  Home: () => step(-Infinity), End: () => step(Infinity),
  ArrowLeft: () => slide(-5), ArrowRight: () => slide(5),
  "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: () => setZoom(1),
  m: () => stage.classList.toggle("unframed"),
  ...Object.fromEntries(Object.keys(VIEWS).map((view, index) => [index + 1, () => setView(view)])),
};

/** @param {KeyboardEvent} event */
function press(event) {
  const scrolls = /Left|Right/.test(event.key) && stage.dataset.view !== "slider";
  const types = event.target === $("filter") && !/Up|Down/.test(event.key);
  if (event.ctrlKey || event.metaKey || event.altKey || scrolls || types || !KEYS[event.key]) return;
  event.preventDefault();
  KEYS[event.key]();
}

$("totals").textContent = totals;
$("filter").hidden = entries.length < 2;
if (entries.length) {
  for (const item of items) $("list").append(item);
  for (const button of viewButtons) button.onclick = () => setView(button.dataset.view ?? "");
  $("zoom-in").onclick = zoomIn;
  $("zoom-out").onclick = zoomOut;
  $("split").oninput = () => slide(0);
  $("filter").oninput = filter;
  document.onkeydown = press;
  Object.assign(window, { addDetails, onresize: () => arrange(middleOfView()) });
  setInterval(blink, BLINK_MS);
  setSplit(50);
  setZoom(1);
  select(0);
}
