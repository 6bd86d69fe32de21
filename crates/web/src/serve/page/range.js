// The time range that all graphs share, and the toolbar that sets it.

import { fill, make, part } from "./dom.js";
import { ZONE, catchUp, clock, depth, go, present, state } from "./state.js";

/** @typedef {{ start: number, end: number }} Span */

const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
/** rrdtool takes no time before 1980. */
const EARLIEST = 315619200;

/** @type {[string, string, number][]} */
export const PRESETS = [
  ["1h", "Last hour", HOUR],
  ["6h", "Last 6 hours", 6 * HOUR],
  ["1d", "Last day", DAY],
  ["1w", "Last week", 7 * DAY],
  ["1m", "Last month", 31 * DAY],
  ["1y", "Last year", 365 * DAY],
];

/** @type {() => Span | undefined} */
let drawnSpan = () => undefined;

/** @returns {Span | undefined} */
export function fixedSpan() {
  return state.from && state.to ? { start: Number(state.from), end: Number(state.to) } : undefined;
}

/** What is on view. Where each graph has its own range, that is known only from a drawn one. */
function currentSpan() {
  const last = { start: present - (Number(state.last) || DAY), end: present };
  return fixedSpan() ?? (state.last ? last : (drawnSpan() ?? last));
}

/**
 * The changes of state that show a span.
 * @param {Span} span
 */
export function fixed({ start, end }) {
  const from = Math.max(EARLIEST, Math.round(start));
  return { from: String(from), to: String(Math.max(Math.round(end), from + 10)), last: "", live: "" };
}

/**
 * Asking for the range that is shown already brings it up to date.
 * @param {number} [seconds] Without them, each graph has its own range.
 */
export function showLast(seconds) {
  go({ last: String(seconds ?? ""), from: "", to: "" });
  catchUp();
}

/**
 * Moves the range, and keeps its length.
 * @param {number} time
 */
export function endAt(time, { start, end } = currentSpan()) {
  go(fixed({ start: time - (end - start), end: time }));
}

/** @param {number} share Of the range's length; below 0 is earlier. */
export function pan(share) {
  const { start, end } = currentSpan();
  const shift = (end - start) * share;
  go(fixed({ start: start + shift, end: end + shift }));
}

/**
 * Zooming out does not reach into the future.
 * @param {number} factor
 * @param {number} [pivot] The time that stays in place.
 */
export function zoom(factor, pivot, { start, end } = currentSpan()) {
  if (state.live) return showLast(Math.max(MINUTE, Math.round((end - start) * factor)));
  pivot ??= (start + end) / 2;
  const [from, to] = [pivot + (start - pivot) * factor, pivot + (end - pivot) * factor];
  const excess = Math.max(0, to - Math.max(end, clock()));
  go(fixed({ start: from - excess, end: to - excess }));
}

export function toggleLive() {
  const span = fixedSpan();
  const last = span ? String(span.end - span.start) : state.last;
  go(state.live ? { live: "" } : { live: "1", last, from: "", to: "" });
}

/** @param {number} time In Unix seconds. */
export function ago(time) {
  const seconds = time - clock();
  if (seconds > -MINUTE) return "just now";
  /** @type {[Intl.RelativeTimeFormatUnit, number][]} */
  const units = [["year", 365 * DAY], ["month", 30 * DAY], ["day", DAY], ["hour", HOUR]];
  const [unit, length] = units.find(([, length]) => -seconds >= 2 * length) ?? ["minute", MINUTE];
  return new Intl.RelativeTimeFormat("en").format(Math.round(seconds / length), unit);
}

/** @param {number} time */
function localInput(time) {
  const offset = new Date(time * 1000).getTimezoneOffset() * MINUTE;
  return new Date((time - offset) * 1000).toISOString().slice(0, 19);
}

function setUpDates() {
  const dialog = part("dates-dialog", HTMLDialogElement);
  const [from, to] = [part("from", HTMLInputElement), part("to", HTMLInputElement)];
  /** @type {Map<HTMLInputElement, { text: string, time: number }>} What each field held when it was opened. */
  const opened = new Map();
  // A field cannot tell the two halves of a repeated hour apart, so one that is untouched keeps its time.
  const timeOf = (/** @type {HTMLInputElement} */ field) => {
    const was = opened.get(field);
    return was?.text === field.value ? was.time : Date.parse(field.value) / 1000;
  };
  const entered = () => ({ start: timeOf(from), end: timeOf(to) });
  fill(part("zone", HTMLElement), `Times are those of ${ZONE}.`);
  from.oninput = to.oninput = () => to.setCustomValidity(entered().end <= entered().start ? "The end must come after the start." : "");
  part("dates", HTMLElement).onclick = () => {
    const { start, end } = currentSpan();
    [from.value, to.value, dialog.returnValue] = [localInput(start), localInput(end), ""];
    opened.set(from, { text: from.value, time: start }).set(to, { text: to.value, time: end });
    to.setCustomValidity("");
    dialog.showModal();
  };
  dialog.onclose = () => dialog.returnValue === "show" && go(fixed(entered()));
}

/** @param {() => Span | undefined} drawn Gives the span of the graph that is being looked at. */
export function setUpToolbar(drawn) {
  drawnSpan = drawn;
  const buttons = PRESETS.map(([label, title, seconds]) => make("button", { title, onclick: () => showLast(seconds) }, label));
  const own = make("button", { title: "Each graph's own range", onclick: () => showLast() }, "Auto");
  fill(part("presets", HTMLElement), own, ...buttons);
  const actions = { earlier: () => pan(-0.5), later: () => pan(0.5), wider: () => zoom(2), back: () => history.back(), live: toggleLive };
  for (const [id, action] of Object.entries(actions)) part(id, HTMLElement).onclick = action;
  setUpDates();
}

/** The fixed range in words, if there is one. */
function describeSpan() {
  const span = fixedSpan();
  const format = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
  return span ? format.formatRange(span.start * 1000, span.end * 1000) : "";
}

export function updateToolbar() {
  const values = ["", ...PRESETS.map(([, , seconds]) => String(seconds))];
  [...part("presets", HTMLElement).children].forEach((button, index) => {
    button.ariaPressed = String(!fixedSpan() && state.last === values[index]);
  });
  const dates = part("dates", HTMLElement);
  dates.classList.toggle("chosen", Boolean(fixedSpan()));
  dates.title = describeSpan() || "Pick dates";
  dates.lastElementChild?.replaceChildren(describeSpan());
  part("live", HTMLElement).ariaPressed = String(Boolean(state.live));
  part("back", HTMLButtonElement).disabled = depth() === 0;
}
