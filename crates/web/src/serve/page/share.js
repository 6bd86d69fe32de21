// Takes a graph away: as a file, a command or a tag for another page, or to keep under a name.
// All of these are made by the server, from the request of the picture that is on view.

import { Problem, about, address, ask, explain, send } from "./api.js";
import { fill, icon, iconButton, make, part } from "./dom.js";
import { fixedSpan } from "./range.js";
import { ELSEWHERE, leadTo } from "./state.js";
import { keep, keptGraphs, recall, remember } from "./store.js";

/**
 * @typedef {import("./api.js").Parameters} Parameters
 * @typedef {import("./api.js").Shared} Shared
 * @typedef {import("./graph.js").Graph} Graph
 */

const DAY = 86400;
/** Debian's cron takes no longer command. */
const LONGEST_JOB = 998;

/**
 * @param {Parameters} request
 * @returns {Promise<Shared>}
 */
export function sharedForms(request) {
  return ask("api/v1/page/share", request, "POST");
}

/**
 * @param {Shared} shared
 * @param {string} format
 */
async function download({ files, name }, format) {
  const [path, query] = files[format].split("?");
  const response = await send(path, query, "POST");
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {Shared} shared
 * @param {string} lifetime Of the signature, if the server needs one.
 */
async function imageTag({ tag, name }, lifetime) {
  const link = about.signs ? `.${(await ask("api/v1/sign", Object.entries({ link: tag, lifetime }), "POST")).link}` : tag;
  return `<img src="${address(link).replaceAll("&", "&amp;")}" alt="${name}">`;
}

/** @param {string} [line] */
function oneLine(line) {
  if (line) return line;
  throw new Problem({ message: "An argument has a line break, and so cannot stand on one line.", hints: ["Write \\n in its place."] });
}

/**
 * @param {Parameters} request
 * @param {string} title
 */
function openDialog(request, title) {
  const dialog = part("share-dialog", HTMLDialogElement);
  const outcome = make("div", { className: "outcome", ariaLive: "polite" });
  const isQuery = request[0][0] === "q";
  const name = make("input", { type: "text", value: title, autocomplete: "off" });
  const server = make("input", { type: "text", value: recall("prometheus"), placeholder: "http://localhost:9090", autocomplete: "off" });
  const lifetimes = Object.entries({ "a day": DAY, "a month": 30 * DAY, "a year": 365 * DAY });
  const lifetime = make("select", {}, ...lifetimes.map(([label, seconds]) => make("option", { value: String(seconds) }, label)));
  let turn = 0;
  /** @type {(() => void) | undefined} Makes the text on view again. */
  let again;

  /**
   * An action gives what to show for it. That of one which another has overtaken is dropped.
   * @param {(shared: Shared, isLatest: () => boolean) => Promise<import("./dom.js").Child[]>} action
   */
  async function run(action) {
    const own = ++turn;
    fill(outcome);
    const parameters = /** @type {Parameters} */ ([...request, ["name", name.value], ["prometheus", server.value.trim()]]);
    const shown = await sharedForms(parameters).then((shared) => action(shared, () => own === turn)).catch((error) => [explain(error)]);
    if (own !== turn) return;
    fill(outcome, ...shown).querySelector("textarea")?.select();
    outcome.scrollIntoView({ block: "nearest" });
  }

  /** @type {(label: string, onclick: () => void) => HTMLElement} */
  const button = (label, onclick) => make("button", { type: "button", onclick }, label);

  /** @type {(label: string, write: (shared: Shared) => string | Promise<string>, advise: (text: string) => string) => HTMLElement} */
  const copier = (label, write, advise) =>
    button(label, () => {
      again = () =>
        run(async (shared, isLatest) => {
          const value = await write(shared);
          // There is no clipboard over plain HTTP, so the text is always shown too.
          const copied = isLatest() && (await navigator.clipboard?.writeText(value).then(() => true, () => false));
          const text = make("textarea", { value, readOnly: true, rows: 5, ariaLabel: "The text to copy" });
          return [text, make("p", { className: "muted" }, copied ? "Copied. " : "Copy this text. ", advise(value))];
        });
      again();
    });

  const saver = (/** @type {string} */ format) =>
    button(format.toUpperCase(), () => {
      again = undefined;
      run((shared) => download(shared, format).then(() => []));
    });

  function keepIt() {
    again = undefined;
    run(async ({ text, name: usual }) => {
      const called = name.value.trim() || usual;
      const verb = keptGraphs().some((graph) => graph.name === called) ? "Replaced" : "Kept as";
      keep({ name: called, key: isQuery ? "q" : "text", text });
      const all = leadTo(make("a", {}, "See the kept graphs"), { ...ELSEWHERE, view: "kept" });
      return [make("p", {}, `${verb} “${called}”. `, all)];
    });
  }

  const unmoving = () => (fixedSpan() ? " Its range is fixed; pick a preset for one that follows the present." : "");
  const unaddressed = () => (server.value.trim() ? "" : " Give the address of Prometheus above, or in place of ADDRESS.");
  const aboutCommand = () => `It draws the times that are on the screen.${isQuery ? unaddressed() : " Run it in the folder that is served."}`;
  const aboutCron = (/** @type {string} */ line) =>
    [
      "It writes to your home folder.",
      isQuery && unaddressed(),
      line.includes(" cd FOLDER ") && " Put the folder that is served in place of FOLDER.",
      line.length > LONGEST_JOB && " It is too long for some crons; put the command into a script.",
      unmoving(),
    ].filter(Boolean).join("");
  const aboutLine = () => (about.dashboard ? "Add it to the server's --graphs file." : "Put it in a file, and start the server with --graphs FILE.");

  lifetime.onchange = name.onchange = () => again?.();
  server.onchange = () => {
    again?.();
    remember("prometheus", server.value.trim());
  };
  name.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    keepIt();
  };
  const form = make(
    "form",
    { method: "dialog" },
    make("h2", {}, "Download"),
    make("div", { className: "choices" }, ...["png", "svg", "pdf", "csv"].map(saver)),
    make("h2", {}, "Copy"),
    isQuery && make("label", {}, "Address of Prometheus", server),
    make(
      "div",
      { className: "choices" },
      copier("Command", ({ command }) => command, aboutCommand),
      copier("Cron line", ({ cron }) => oneLine(cron), aboutCron),
      copier("<img> tag", (shared) => imageTag(shared, lifetime.value), unmoving),
    ),
    about.signs && make("label", {}, "The tag works without the token for", lifetime),
    !about.lasting && make("p", { className: "muted" }, "It ends when the server does. Start that with --token-file to keep it working."),
    make("h2", {}, "Keep"),
    make("label", {}, "Name", name),
    make("div", { className: "choices" }, button("Keep in this browser", keepIt), copier("Dashboard line", ({ line }) => oneLine(line), aboutLine)),
    outcome,
    make("div", { className: "buttons" }, make("button", {}, "Close")),
  );
  fill(dialog, form).showModal();
  return name;
}

/**
 * There is nothing to take away until a picture is on view, or after a later one has failed.
 * @param {Graph} graph
 * @param {HTMLButtonElement} button
 */
function whileShown(graph, button) {
  graph.watch(() => (button.disabled = !graph.shown));
  return button;
}

/**
 * That of a card.
 * @param {Graph} graph
 * @param {string} title
 */
export function shareIcon(graph, title) {
  return whileShown(graph, iconButton("download", "Download or copy", () => graph.shown && openDialog(graph.shown, title)));
}

/**
 * Those beside a graph that is being composed.
 * @param {Graph} graph
 */
export function shareButtons(graph) {
  const open = () => graph.shown && openDialog(graph.shown, "");
  return [
    make("button", { onclick: open }, icon("download"), "Download or copy"),
    make("button", { onclick: () => open()?.focus() }, icon("keep"), "Keep"),
  ].map((button) => whileShown(graph, button));
}
