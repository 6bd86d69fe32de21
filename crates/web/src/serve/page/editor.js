// A command or a stack expression beside its picture, which is redrawn as it is typed.

import { Problem, about, explain, send } from "./api.js";
import { fill, icon, make, notice } from "./dom.js";
import { Graph } from "./graph.js";
import { share } from "./share.js";
import { layOut, split, withoutProgram } from "./shell.js";
import { amend, go, state } from "./state.js";
import { command, expression } from "./subject.js";

/**
 * @typedef {object} Language
 * @property {"command" | "q"} key Where the state has the text.
 * @property {string} title
 * @property {string} advice
 * @property {string} example
 * @property {(text: string) => import("./subject.js").Subject} read
 */

/** The pause in typing after which the picture is redrawn, in milliseconds. */
const PAUSE = 120;

/** @param {string} text */
function argumentsOf(text) {
  const words = split(text);
  if (!words) throw new Problem({ message: "A quote is not closed.", hints: [] });
  return withoutProgram(words);
}

/** @type {Language} */
export const COMMAND = {
  key: "command",
  title: "Command",
  advice: "Name a file for an automatic graph, or write the arguments of rrdtool graph. Paths count from the folder that is served.",
  example: "--title Load\nDEF:load=sys.rrd:load:AVERAGE\nLINE2:load#cc0000:Load",
  read(text) {
    const words = argumentsOf(text);
    return command(words.length === 1 ? words[0] : "graph", words);
  },
};

/** @type {Language} */
export const EXPRESSION = {
  key: "q",
  title: "Prometheus",
  advice: "Write a PromQL query, and after it any words of the stack language, with commas between them. A Byblos link works too.",
  example: "rate(node_cpu_seconds_total[5m]),:stack,$mode,:legend",
  read: (text) => expression("query", text),
};

/**
 * @param {Language} language
 * @returns {import("./main.js").View}
 */
export function editorView({ key, title, advice, example, read }) {
  const heading = make("div", { className: "heading" }, make("h1", {}, title));
  const text = make("textarea", { id: "text", ariaLabel: title, placeholder: example, spellcheck: false, autocapitalize: "off" });
  // The same text lies behind the field, unseen but for a mark under the fault.
  const underlay = make("div", { className: "underlay", ariaHidden: "true" });
  const fault = make("div", { id: "fault" });
  const picture = make("div", { className: "card" });
  const expand = make("button", { onclick: () => spellOut().catch(report), hidden: true }, icon("edit"), "Spell out the command");
  const save = make("button", { onclick: () => graph && share(graph.subject) }, icon("download"), "Download or copy");
  /** @type {Graph | undefined} */
  let graph;
  let [timer, hasTyped] = [0, false];
  /** @type {string | undefined} */
  let shown;

  /** @param {unknown} [error] */
  function report(error) {
    const caret = error instanceof Problem ? error.caret : undefined;
    const found = caret ? text.value.indexOf(caret.text) : -1;
    const offset = (/** @type {number} */ characters) => found + [...(caret?.text ?? "")].slice(0, characters).join("").length;
    const [start, end] = caret && found >= 0 ? [offset(caret.start), offset(caret.end)] : [0, 0];
    fill(underlay, text.value.slice(0, start), end > start && make("mark", {}, text.value.slice(start, end)), `${text.value.slice(end)}\n`);
    underlay.scrollTop = text.scrollTop;
    fill(fault, error !== undefined && explain(error, caret ? undefined : () => graph?.renew()));
    text.ariaInvalid = String(error !== undefined);
  }

  /** Replaces an automatic graph by the elements that it stands for. */
  async function spellOut() {
    const words = [...argumentsOf(text.value), "--explain"];
    const explained = await send("api/v1/rrd/graph", words.map((word) => ["arg", word]), "POST");
    go({ command: layOut(argumentsOf(await explained.text())) });
  }

  function draw() {
    if (shown === state[key]) return;
    shown = state[key];
    save.disabled = !shown.trim();
    expand.hidden = key !== "command" || save.disabled || shown.includes("DEF:");
    if (save.disabled) {
      graph?.remove();
      graph = undefined;
      fill(picture, notice("Nothing to draw yet", make("p", {}, "The picture appears here as you type.")));
      return report();
    }
    try {
      const subject = read(shown);
      graph ??= new Graph(subject, title.toLowerCase(), { large: true, report });
      if (!picture.contains(graph.element)) fill(picture, graph.element);
      graph.change(subject);
      // Only blanks may have changed since a fault was reported.
      if (fault.hasChildNodes()) graph.renew();
    } catch (error) {
      report(error);
    }
  }

  function update() {
    if (text.value === state[key] && shown !== undefined) return;
    text.value = state[key];
    draw();
  }

  text.oninput = () => {
    (hasTyped ? amend : go)({ [key]: text.value });
    hasTyped = true;
    fill(underlay);
    clearTimeout(timer);
    timer = setTimeout(draw, PAUSE);
  };
  text.onblur = () => (hasTyped = false);
  text.onscroll = () => (underlay.scrollTop = text.scrollTop);
  text.setAttribute("aria-describedby", fault.id);
  update();

  const unserved = key === "q" && !about.prometheus && " This server has no Prometheus; start it with --prometheus URL.";
  const field = make("div", { className: "field" }, underlay, text);
  const buttons = make("div", { className: "choices" }, expand, save);
  const side = make("div", { className: "panel" }, field, fault, buttons, make("p", { className: "muted" }, advice, unserved));
  const element = make("div", {}, heading, make("div", { className: "bench" }, picture, side));
  return { title, element, update, remove: () => clearTimeout(timer) };
}
