// What a pointer and the arrow keys do to a graph.

import { columnAt, cursor, leave, middleOf, moveCursor } from "./cursor.js";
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

  /** @type {(event: PointerEvent, pans: boolean | undefined) => void} */
  const point = ({ clientX, pointerType }, pans) => {
    const under = () => (pans || !graph.drawn ? undefined : timeAt(clientX, graph.drawn));
    // A finger has left by the time that the picture changes.
    moveCursor(graph, under(), pointerType === "touch" ? undefined : under);
  };

  surface.onpointerdown = (event) => {
    const { drawn } = graph;
    if (!drawn || event.button !== 0) return;
    drag = event.isPrimary ? { x: event.clientX, drawn, pans: event.shiftKey || isBelowPlot(event, drawn), moved: false } : undefined;
    surface.setPointerCapture(event.pointerId);
    point(event, drag?.pans);
  };

  surface.onpointermove = (event) => {
    if (!graph.drawn) return;
    const pans = drag?.pans ?? (event.shiftKey || isBelowPlot(event, graph.drawn));
    surface.classList.toggle("pans", pans);
    point(event, pans);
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
    leave(graph);
  };
  // A finger leaves with every tap, and the values should stay to be read.
  surface.onpointerleave = (event) => event.pointerType !== "touch" && leave(graph);
  surface.onblur = () => leave(graph);
  surface.ondblclick = (event) => graph.drawn && zoom(2, timeAt(event.clientX, graph.drawn), graph.drawn);

  surface.onkeydown = (event) => {
    if (!graph.drawn || event.altKey || event.ctrlKey || event.metaKey) return;
    const { drawn } = graph;
    const count = drawn.times.length;
    const isOn = cursor.time !== undefined && cursor.time >= drawn.start && cursor.time <= drawn.end;
    const [step, at] = [event.shiftKey ? Math.ceil(count / 10) : 1, isOn ? columnAt(drawn, Number(cursor.time)) : count];
    /** @type {Record<string, number | undefined>} */
    const moves = { ArrowLeft: at - step, ArrowRight: at + step, Home: 0, End: count, Escape: undefined };
    if (!Object.hasOwn(moves, event.key)) return;
    const column = moves[event.key];
    event.preventDefault();
    endDrag();
    moveCursor(graph, column === undefined ? undefined : middleOf(drawn, Math.min(Math.max(column, 0), count - 1)));
  };
}
