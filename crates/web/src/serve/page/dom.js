// Builds elements. Text only ever becomes text nodes, so nothing that a file says is read as HTML.

/** @typedef {Node | string | false | null | undefined} Child */

const ICONS = {
  menu: "M4 6h16M4 12h16M4 18h16",
  left: "M15 5l-7 7 7 7",
  right: "M9 5l7 7-7 7",
  out: "M16 16l5 5M8 11h6M4 11a7 7 0 1 0 14 0 7 7 0 1 0-14 0",
  undo: "M9 14L4 9l5-5M4 9h10a5.5 5.5 0 0 1 0 11h-3",
  calendar: "M4 6h16v14H4zM4 11h16M8 3v5M16 3v5",
  plus: "M12 5v14M5 12h14",
  check: "M5 13l4 4L19 7",
  close: "M6 6l12 12M18 6L6 18",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  edit: "M4 20l1-4L16 5l3 3L8 19z",
  keep: "M7 4h10v16l-5-4-5 4z",
  across: "M3 17l5-6 4 3 8-9M3 9l5-3 5 12 8-4",
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Child[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  return fill(element, ...children);
}

/**
 * Replaces an element's children.
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => child || []));
  return parent;
}

/**
 * An element of index.html.
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function part(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  const space = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(space, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(space, "path")).setAttribute("d", ICONS[name]);
  return svg;
}

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => void} onclick
 */
export function iconButton(name, label, onclick) {
  return make("button", { className: "icon quiet", title: label, ariaLabel: label, onclick }, icon(name));
}

/** @param {string} color */
export function swatch(color) {
  const element = make("i", { className: "swatch" });
  element.style.background = color;
  return element;
}

/**
 * What stands in place of graphs that are not there.
 * @param {string} heading
 * @param {Child[]} advice
 */
export function notice(heading, ...advice) {
  return make("div", { className: "notice" }, make("h2", {}, heading), ...advice);
}

/**
 * A name as a person should see it. The server sends bytes that are not UTF-8 as private
 * characters, which are shown as Latin-1.
 * @param {string} name
 */
export function readable(name) {
  return name.replace(/[\u{10FF80}-\u{10FFFF}]/gu, (c) => String.fromCharCode(Number(c.codePointAt(0)) & 0xff));
}

let toastTimer = 0;

/** @param {string} text */
export function toast(text) {
  const element = fill(part("toast", HTMLElement), text);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(element), 4000);
}
