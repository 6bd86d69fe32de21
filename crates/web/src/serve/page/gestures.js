// What a pointer and the arrow keys do to a graph.

import { fixed, zoom } from "./range.js";
import { amend, go } from "./state.js";

/** @typedef {import("./graph.js").Graph} Graph */

/** A drag over fewer pixels is a click. */
const LEAST_DRAG = 8;

/** @param {Graph} graph */
export function addGestures(graph) {
  const { surface, band } = graph;
  /** @type {{ x: number, drawn: import("./api.js").Drawn, pans: boolean, moved: boolean } | undefined} */
  let drag;

  /** @type {(x: number, drawn: import("./api.js").Drawn) => number} */
  const timeAt = (x, { plot, width, start, end }) => {
    const box = surface.getBoundingClientRect();
    return start + ((((x - box.left) / box.width) * width - plot.left) / plot.width) * (end - start);
  };
  /** @type {(event: MouseEvent, drawn: import("./api.js").Drawn) => boolean} */
  const isBelowPlot = ({ clientY }, { plot, height }) => {
    const box = surface.getBoundingClientRect();
    return ((clientY - box.top) / box.height) * height > plot.top + plot.height;
  };
  /** @type {(from: number, to: number, drawn: import("./api.js").Drawn) => import("./range.js").Span} */
  const between = (from, to, drawn) => ({
    start: Math.max(drawn.start, timeAt(Math.min(from, to), drawn)),
    end: Math.min(drawn.end, timeAt(Math.max(from, to), drawn)),
  });

  surface.onpointerdown = (event) => {
    const { drawn } = graph;
    if (!drawn || event.button !== 0) return;
    drag = event.isPrimary ? { x: event.clientX, drawn, pans: event.shiftKey || isBelowPlot(event, drawn), moved: false } : undefined;
    surface.setPointerCapture(event.pointerId);
    graph.moveCursor(drag?.pans ? undefined : timeAt(event.clientX, drawn));
  };

  surface.onpointermove = (event) => {
    if (!graph.drawn) return;
    const pans = drag?.pans ?? (event.shiftKey || isBelowPlot(event, graph.drawn));
    surface.classList.toggle("pans", pans);
    graph.moveCursor(pans ? undefined : timeAt(event.clientX, graph.drawn));
    if (!drag || (!drag.moved && Math.abs(event.clientX - drag.x) < LEAST_DRAG)) return;
    const { x, drawn, moved } = drag;
    drag.moved = true;
    if (pans) {
      const shift = timeAt(x, drawn) - timeAt(event.clientX, drawn);
      (moved ? amend : go)(fixed({ start: drawn.start + shift, end: drawn.end + shift }));
    } else {
      const { start, end } = between(x, event.clientX, drawn);
      graph.cover(band, start, Math.max(start, end));
    }
  };

  const endDrag = () => {
    drag = undefined;
    band.hidden = true;
  };
  surface.onpointerup = (event) => {
    const span = drag && !drag.pans && Math.abs(event.clientX - drag.x) >= LEAST_DRAG && between(drag.x, event.clientX, drag.drawn);
    if (span && span.end > span.start) go(fixed(span));
    endDrag();
  };
  surface.onpointercancel = () => {
    endDrag();
    graph.moveCursor();
  };
  // A finger leaves with every tap, and the values should stay to be read.
  surface.onpointerleave = (event) => event.pointerType !== "touch" && graph.moveCursor();
  surface.onblur = () => graph.moveCursor();
  surface.ondblclick = (event) => graph.drawn && zoom(2, timeAt(event.clientX, graph.drawn), graph.drawn);

  surface.onkeydown = (event) => {
    if (!graph.drawn || event.altKey || event.ctrlKey || event.metaKey) return;
    const { start, end } = graph.drawn;
    const [step, at] = [(end - start) / (event.shiftKey ? 10 : 100), graph.cursor ?? end];
    /** @type {Record<string, number | undefined>} */
    const moves = { ArrowLeft: at - step, ArrowRight: at + step, Home: start, End: end, Escape: undefined };
    if (!(event.key in moves)) return;
    const time = moves[event.key];
    event.preventDefault();
    endDrag();
    graph.moveCursor(time && Math.min(Math.max(time, start), end));
  };
}
