"use strict";

const $ = (id) => document.getElementById(id);
const { totals, pictures } = JSON.parse($("data").textContent);
const TITLES = ["Expected", "Actual", "Difference"];
const MAX_ZOOM = 32;
const BLINK_MS = 600;

// For each view, its figures: a caption, and which pictures lie on top of each other.
const VIEWS = {
  side: TITLES.map((title, index) => [title, [index]]),
  slider: [["Expected on the left, actual on the right", [0, 1]]],
  blink: [["Actual", [0, 1]]],
  marks: [["Difference", [2]]],
};

const stage = $("stage");
const state = { index: 0, view: "side", zoom: 1 };
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const windows = () => [...stage.querySelectorAll(".window")];

// Strings among the children become text, never markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function listItem(picture, index) {
  const detail = picture.pixels ? `, ${picture.pixels} px` : picture.actual_size ? " size" : "";
  const note = element("small", {}, picture.status + detail);
  return element("li", {}, element("button", { onclick: () => select(index) }, picture.name, note));
}

function figure(caption, urls) {
  const layer = (src) =>
    element("div", { className: "layer" }, element("img", { src, alt: caption, draggable: false }));
  const handlers = { onpointermove: point, onclick: click };
  const layers = element("div", { className: "layers", ...handlers }, ...urls.map(layer));
  const frame = element("div", { className: "window", onscroll: scrollTogether }, layers);
  return element("figure", {}, element("figcaption", {}, caption), frame);
}

function draw() {
  const { name, message, views } = pictures[state.index];
  const exist = ([, shown]) => shown.every((index) => views[index]);
  const view = VIEWS[state.view].some(exist) ? state.view : "side";
  $("name").textContent = name;
  $("message").textContent = message;
  $("probe").value = "";
  $("split").hidden = view !== "slider";
  $("tools").hidden = !views.some(Boolean);
  for (const button of $("views").children) {
    button.ariaPressed = button.dataset.view === view;
    button.disabled = !VIEWS[button.dataset.view].some(exist);
  }
  stage.dataset.view = view;
  stage.classList.remove("blinked");
  const urls = (shown) => shown.map((index) => views[index]);
  stage.replaceChildren(...VIEWS[view].filter(exist).map(([title, shown]) => figure(title, urls(shown))));
}

// Redraws once the pictures are decoded, with the given pixel in the middle.
function drawAround(pixel) {
  draw();
  const loaded = [...stage.querySelectorAll("img")].map((image) => image.decode());
  Promise.allSettled(loaded).then(() => centreOn(pixel));
}

function select(index) {
  state.index = clamp(index, 0, pictures.length - 1);
  $("list").querySelectorAll("button").forEach((button, index) => {
    button.ariaCurrent = index === state.index;
    if (index === state.index) button.scrollIntoView({ block: "nearest" });
  });
  drawAround(middleOfDifference());
}

function setView(view) {
  state.view = view;
  drawAround(middleOfView());
}

function setZoom(zoom, pixel = middleOfView()) {
  state.zoom = clamp(zoom, 1, MAX_ZOOM);
  $("zoom").value = `${state.zoom}×`;
  stage.style.setProperty("--zoom", state.zoom);
  stage.classList.toggle("zoomed", state.zoom > 1);
  centreOn(pixel);
}

function setSplit(percent) {
  $("split").value = percent;
  stage.style.setProperty("--split", `${$("split").value}%`);
}

function middleOfDifference() {
  const [x, y, width, height] = pictures[state.index].region ?? [0, 0, 0, 0];
  return [x + width / 2, y + height / 2];
}

// Along an axis that does not scroll yet, zooming heads for the difference.
function middleOfView() {
  const [frame] = windows();
  const [x, y] = middleOfDifference();
  if (!frame) return [x, y];
  const middle = (offset, shown, whole, otherwise) =>
    whole > shown ? (offset + shown / 2) / state.zoom : otherwise;
  return [
    middle(frame.scrollLeft, frame.clientWidth, frame.scrollWidth, x),
    middle(frame.scrollTop, frame.clientHeight, frame.scrollHeight, y),
  ];
}

function centreOn([x, y]) {
  for (const frame of windows()) {
    frame.scrollTo(x * state.zoom - frame.clientWidth / 2, y * state.zoom - frame.clientHeight / 2);
  }
}

function scrollTogether({ target }) {
  if (!target.matches(":hover, :focus")) return;
  for (const frame of windows()) {
    if (frame !== target) frame.scrollTo(target.scrollLeft, target.scrollTop);
  }
}

function pixelUnder({ currentTarget, clientX, clientY }) {
  const { left, top } = currentTarget.getBoundingClientRect();
  return [clientX - left, clientY - top].map((offset) => Math.floor(offset / state.zoom));
}

function colourAt(src, [x, y]) {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  context.drawImage(element("img", { src }), -x, -y);
  const channels = [...context.getImageData(0, 0, 1, 1).data];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

function point(event) {
  const pixel = pixelUnder(event);
  const colours = pictures[state.index].views.slice(0, 2).filter(Boolean).map((src) => colourAt(src, pixel));
  $("probe").value = `${pixel}: ${colours.join(" → ")}`;
  if (event.buttons && stage.dataset.view === "slider") click(event);
}

function click(event) {
  const { left, width } = event.currentTarget.getBoundingClientRect();
  if (stage.dataset.view === "slider") setSplit((100 * (event.clientX - left)) / width);
  else setZoom(state.zoom < MAX_ZOOM ? state.zoom * 4 : 1, pixelUnder(event));
}

function blink() {
  if (stage.dataset.view !== "blink") return;
  stage.querySelector("figcaption").textContent = TITLES[stage.classList.toggle("blinked") ? 0 : 1];
}

const next = () => select(state.index + 1);
const previous = () => select(state.index - 1);
const zoomIn = () => setZoom(state.zoom * 2);
const zoomOut = () => setZoom(state.zoom / 2);
const slide = (by) => () => setSplit($("split").valueAsNumber + by);
const KEYS = {
  ArrowDown: next, j: next, ArrowUp: previous, k: previous,
  Home: () => select(0), End: () => select(Infinity),
  ArrowLeft: slide(-5), ArrowRight: slide(5),
  "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: () => setZoom(1),
  ...Object.fromEntries(Object.keys(VIEWS).map((view, index) => [index + 1, () => setView(view)])),
};

function press(event) {
  const scrolls = /Left|Right/.test(event.key) && stage.dataset.view !== "slider";
  if (event.ctrlKey || event.metaKey || event.altKey || scrolls || !KEYS[event.key]) return;
  event.preventDefault();
  KEYS[event.key]();
}

$("totals").textContent = totals;
if (pictures.length) {
  pictures.forEach((picture, index) => $("list").append(listItem(picture, index)));
  for (const button of $("views").children) button.onclick = () => setView(button.dataset.view);
  $("zoom-in").onclick = zoomIn;
  $("zoom-out").onclick = zoomOut;
  $("split").oninput = () => setSplit($("split").value);
  document.onkeydown = press;
  setInterval(blink, BLINK_MS);
  setSplit(50);
  setZoom(1);
  select(0);
}
