// Takes a graph away: as a file, a command, or a tag for another page.

import { about, address, explain, send } from "./api.js";
import { fill, make, part } from "./dom.js";
import { fixedSpan } from "./range.js";

/** @typedef {import("./subject.js").Subject} Subject */

const DAY = 86400;

/**
 * @param {Subject} subject
 * @param {string} format
 */
async function download(subject, format) {
  const response = await send(...subject.file(format), "POST");
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `${subject.name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {Subject} subject
 * @param {string} lifetime Of the signature, if the server needs one.
 */
async function imageTag(subject, lifetime) {
  const [path, parameters] = subject.file("png");
  let link = `${path}?${new URLSearchParams(parameters)}`;
  if (about.signs) {
    const signed = await send("api/v1/sign", Object.entries({ link, lifetime }), "POST");
    link = `.${(await signed.json()).link}`;
  }
  return `<img src="${address(link).replaceAll("&", "&amp;")}" alt="${subject.name}">`;
}

/** @param {Subject} subject */
export function share(subject) {
  const outcome = make("div", { className: "outcome", ariaLive: "polite" });
  /** @type {(label: string, action: () => Promise<unknown>) => HTMLElement} */
  const button = (label, action) =>
    make("button", { type: "button", onclick: () => action().catch((error) => fill(outcome, explain(error))) }, label);
  const unmoving = fixedSpan() && " Its range is fixed; pick a preset for one that follows the present.";
  // There is no clipboard over plain HTTP, so the text is always shown too.
  const copy = async (/** @type {string} */ value, advice = "") => {
    const text = make("textarea", { value, readOnly: true, rows: 5, ariaLabel: "The text to copy" });
    const copied = await navigator.clipboard?.writeText(value).then(() => true, () => false);
    fill(outcome, text, make("p", { className: "muted" }, copied ? "Copied. " : "Copy this text. ", advice, unmoving));
    text.select();
  };
  // To cron, a percent sign ends the command.
  const cronLine = () => `*/5 * * * * cd FOLDER && ${subject.command().replaceAll("%", "\\%")} >/dev/null`;
  const lifetimes = Object.entries({ "a day": DAY, "a month": 30 * DAY, "a year": 365 * DAY });
  const lifetime = make("select", {}, ...lifetimes.map(([label, seconds]) => make("option", { value: String(seconds) }, label)));

  const dialog = part("share-dialog", HTMLDialogElement);
  const form = make(
    "form",
    { method: "dialog" },
    make("h2", {}, "Download"),
    make("div", { className: "choices" }, ...["png", "svg", "pdf", "csv"].map((it) => button(it.toUpperCase(), () => download(subject, it)))),
    make("h2", {}, "Copy"),
    make(
      "div",
      { className: "choices" },
      button("Command", () => copy(subject.command(), "Run it in the folder that is served.")),
      button("Cron line", () => copy(cronLine(), "Put the folder that is served in place of FOLDER.")),
      button("<img> tag", async () => copy(await imageTag(subject, lifetime.value))),
    ),
    about.signs && make("label", {}, "The tag works without the token for", lifetime),
    !about.lasting && make("p", { className: "muted" }, "It ends when the server does. Start that with --token-file to keep it working."),
    outcome,
    make("div", { className: "buttons" }, make("button", {}, "Close")),
  );
  fill(dialog, form).showModal();
}
