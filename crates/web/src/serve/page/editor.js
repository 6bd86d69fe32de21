// A command or a stack expression beside its picture, which is redrawn as it is typed.

import { Problem, about, ask, explain } from "./api.js";
import { compareLink } from "./cards.js";
import { fill, icon, make, notice } from "./dom.js";
import { Graph } from "./graph.js";
import { showLast } from "./range.js";
import { shareButtons } from "./share.js";
import { amend, go, state } from "./state.js";

/**
 * @typedef {object} Language
 * @property {"command" | "q"} key Where the state has the text.
 * @property {"text" | "q"} parameter Where the server takes it.
 * @property {string} title
 * @property {string} advice
 * @property {string} example
 */

/** The pause in typing after which the picture is redrawn, in milliseconds. */
const PAUSE = 120;

/** @type {Language} */
export const COMMAND = {
  key: "command",
  parameter: "text",
  title: "Command",
  advice:
    "Name a file for an automatic graph, write the arguments of rrdtool graph, or paste a whole line from a script or from cron. " +
    "Paths count from the folder that is served. The output file, a daemon and font files are left out.",
  example: "--title Load\nDEF:load=sys.rrd:load:AVERAGE\nLINE2:load#cc0000:Load",
};

/** @type {Language} */
export const EXPRESSION = {
  key: "q",
  parameter: "q",
  title: "Prometheus",
  advice: "Write a PromQL query, and after it any words of the stack language, with commas between them. A Byblos link works too.",
  example: "rate(node_cpu_seconds_total[5m]),:stack,$mode,:legend",
};

/**
 * @param {Language} language
 * @returns {import("./main.js").View}
 */
export function editorView({ key, parameter, title, advice, example }) {
  const heading = make("div", { className: "heading" }, make("h1", {}, title));
  const text = make("textarea", { id: "text", ariaLabel: title, placeholder: example, spellcheck: false, autocapitalize: "off" });
  // The same text lies behind the field, unseen but for a mark under the fault.
  const underlay = make("div", { className: "underlay", ariaHidden: "true" });
  const fault = make("div", { id: "fault" });
  const graph = new Graph([], title.toLowerCase(), { large: true, isQuiet: true });
  const blank = notice("Nothing to draw yet", make("p", {}, "The picture appears here as you type."));
  const expand = make("button", { onclick: () => spellOut().catch(report) }, icon("edit"), "Spell out the command");
  let [timer, hasTyped] = [0, false];

  /** @param {unknown} [error] */
  function report(error) {
    // A mark counts the characters of the text that was sent, which may have been typed over since.
    const isCurrent = graph.subject[0]?.[1] === text.value;
    const [start, end] = (isCurrent && error instanceof Problem && error.mark) || [0, 0];
    const characters = [...text.value, "\n"];
    const piece = (/** @type {number} */ from, to = Infinity) => characters.slice(from, to).join("");
    fill(underlay, piece(0, start), end > start && make("mark", {}, piece(start, end)), piece(end));
    underlay.scrollTop = text.scrollTop;
    fill(fault, error === undefined ? overruling() : explain(error, end > start ? undefined : () => graph.renew()));
    text.ariaInvalid = String(error !== undefined);
  }

  function overruling() {
    const own = make("button", { onclick: () => showLast() }, "Use this one's range");
    return graph.drawn?.overruled && make("div", { className: "remark", role: "status" }, "The toolbar's range replaces the one written here.", own);
  }

  /** Replaces an automatic graph by the elements that it stands for. */
  async function spellOut() {
    go({ command: (await ask("api/v1/page/spell", graph.subject, "POST")).text });
  }

  function draw() {
    const isBlank = !state[key].trim();
    [graph.element.hidden, blank.hidden] = [isBlank, !isBlank];
    graph.change(isBlank ? [] : [[parameter, text.value]]);
  }

  function update() {
    if (timer && text.value === state[key]) return;
    if (text.value !== state[key]) text.value = state[key];
    draw();
  }

  text.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = 0;
      // A key that was typed and taken back has wiped the mark, and asks for nothing new.
      if (graph.subject[0]?.[1] === text.value) report(graph.failure);
      if (text.isConnected) draw();
    }, PAUSE);
    (hasTyped ? amend : go)({ [key]: text.value });
    hasTyped = true;
    fill(underlay);
  };
  text.onblur = () => (hasTyped = false);
  text.onscroll = () => (underlay.scrollTop = text.scrollTop);
  text.setAttribute("aria-describedby", fault.id);
  graph.watch(() => {
    expand.hidden = key !== "command" || !graph.shown || Boolean(graph.drawn?.rigid);
    report(graph.failure);
  });

  const unserved = key === "q" && !about.prometheus && " This server has no Prometheus; start it with --prometheus URL.";
  const field = make("div", { className: "field" }, underlay, text);
  const buttons = make("div", { className: "choices" }, expand, compareLink(graph, ""), ...shareButtons(graph));
  const side = make("div", { className: "panel" }, field, fault, buttons, make("p", { className: "muted" }, advice, unserved));
  const picture = make("div", { className: "card" }, graph.element, blank);
  return { title, element: make("div", {}, heading, make("div", { className: "bench" }, picture, side)), update };
}
