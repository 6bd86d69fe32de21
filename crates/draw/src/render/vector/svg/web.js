// Shows the values under the pointer, and lets the legend highlight and hide series.
// All that it knows comes from the data- attributes that web.rs writes.
(() => {
  /** @typedef {ReturnType<typeof read>} Series */

  const script = /** @type {SVGScriptElement | null} */ (document.currentScript);
  const root = /** @type {Element} */ (script?.ownerSVGElement ?? document.documentElement);
  const svg = /** @type {SVGSVGElement} */ (root);
  const readout = /** @type {SVGGElement} */ (svg.querySelector(".readout"));

  /** @param {string | undefined} text */
  const numbers = (text) => (text ? text.split(" ").map(Number) : []);
  /** @type {(box: number[], p: DOMPoint) => boolean} */
  const holds = ([x, y, width, height], p) =>
    p.x >= x && p.x < x + width && p.y >= y && p.y < y + height;

  /** @param {Element} element */
  function read(element) {
    const group = /** @type {SVGGElement} */ (element);
    const { name = "", color = "", entry, values, heights, owner, stack } = group.dataset;
    return {
      group,
      name,
      color,
      owner,
      entry: numbers(entry),
      values: values ? values.split("|") : [],
      heights: numbers(heights),
      stack,
      /** What stands in for it while a layer under it is hidden. */
      lowered: /** @type {SVGGraphicsElement | null} */ (null),
      /** Pales its legend entry while it is hidden. */
      veil: /** @type {Element | null} */ (null),
    };
  }

  const { ink = "", paper = "" } = readout.dataset;
  const zoom = Number(readout.dataset.zoom);
  const area = numbers(readout.dataset.columns);
  const times = (readout.dataset.times ?? "").split("|");
  const even = () => [...times, ""].map((_, index) => area[0] + (index * area[2]) / times.length);
  const edges = readout.dataset.edges ? numbers(readout.dataset.edges) : even();
  const series = [...svg.querySelectorAll(".series")].map(read);
  /** @param {Series} one */
  const ownerOf = (one) => (one.owner ? series[Number(one.owner)] : one);

  /** @type {(parent: Element, tag: string, attributes: object, text?: string) => SVGGraphicsElement} */
  function add(parent, tag, attributes, text = "") {
    const element = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return /** @type {SVGGraphicsElement} */ (parent.appendChild(element));
  }

  /** @type {(row: number, listed: Series[]) => number} Marks a row, and gives the x of its middle. */
  function markRow(row, listed) {
    const [, top, , height] = area;
    const [from, to] = [Math.max(edges[row], area[0]), Math.min(edges[row + 1], area[0] + area[2])];
    const x = (from + to) / 2;
    const wide = to - from >= 8 * zoom;
    const line = { stroke: ink, "stroke-width": wide ? to - from : zoom, opacity: wide ? 0.08 : 0.5 };
    add(readout, "path", { d: `M${x} ${top}v${height}`, ...line });
    for (const { heights, color } of listed) {
      if (heights[row] >= top && heights[row] <= top + height) {
        const dot = { cx: x, cy: heights[row], r: 3.5 * zoom, "stroke-width": zoom };
        add(readout, "circle", { ...dot, fill: color, stroke: paper });
      }
    }
    return x;
  }

  /** @param {number} row */
  function showRow(row) {
    const listed = series.filter((one) => one.values.length > 0 && !ownerOf(one).veil);
    const x = markRow(row, listed);

    const card = add(readout, "g", { "font-size": 10, fill: ink });
    const back = add(card, "rect", { fill: paper, stroke: ink, "stroke-opacity": 0.3, rx: 4, opacity: 0.95 });
    add(card, "text", { x: 8, y: 16, "font-weight": "bold" }, times[row]);
    const values = listed.map((one, line) => {
      add(card, "rect", { x: 8, y: 23 + 14 * line, width: 8, height: 8, rx: 2, fill: one.color });
      const text = add(card, "text", { x: 21, y: 31 + 14 * line }, `${one.name}  `);
      return add(text, "tspan", {}, one.values[row]);
    });
    const width = card.getBBox().width + 18;
    const height = 24 + 14 * listed.length;
    for (const value of values) {
      value.setAttribute("x", `${width - 8}`);
      value.setAttribute("text-anchor", "end");
    }
    back.setAttribute("width", `${width}`);
    back.setAttribute("height", `${height}`);

    const page = svg.viewBox.baseVal;
    const scale = Math.min(zoom, (page.height - 4) / height, (page.width - 4) / width);
    const left = x + 12 + width * scale < page.width ? x + 12 : Math.max(2, x - 12 - width * scale);
    const top = Math.min(area[1], page.height - 2 - height * scale);
    card.setAttribute("transform", `translate(${left} ${top}) scale(${scale})`);
  }

  /** @param {DOMPoint | null} p */
  const entryAt = (p) => p && series.find((one) => holds(one.entry, p));

  /** @param {DOMPoint | null} p */
  function show(p) {
    const chosen = entryAt(p);
    svg.style.cursor = chosen ? "pointer" : "";
    for (const one of series) {
      one.group.style.display = ownerOf(one).veil || one.lowered ? "none" : "";
      (one.lowered ?? one.group).style.opacity = chosen && !chosen.veil && ownerOf(one) !== chosen ? "0.15" : "1";
    }
    readout.replaceChildren();
    if (p && holds(area, p)) showRow(Math.max(0, edges.findIndex((edge) => edge > p.x) - 1));
  }

  /** @type {(one: Series) => (value: number) => number} Its axis, on which values beyond the ends stay there. */
  function axisOf({ group }) {
    const [levels, ys] = [numbers(group.dataset.levels), numbers(group.dataset.ys)];
    return (value) => {
      const next = levels.findIndex((level) => level >= value);
      if (next <= 0) return next === 0 ? ys[0] : ys[ys.length - 1];
      return ys[next - 1] + ((value - levels[next - 1]) / (levels[next] - levels[next - 1])) * (ys[next] - ys[next - 1]);
    };
  }

  /** @type {(one: Series, tops: number[], bases: number[]) => SVGGraphicsElement} Draws a layer as stairs or bars. */
  function redraw({ group, color }, tops, bases) {
    const { line, alpha } = group.dataset;
    const sides = numbers(group.dataset.sides);
    const x = (/** @type {number} */ row, /** @type {number} */ side) =>
      sides[2 * row + side] ?? Math.min(Math.max(edges[row + side], area[0]), area[0] + area[2]);
    const piece = (/** @type {number} */ top, /** @type {number} */ row) => {
      if (Number.isNaN(top)) return "";
      if (!line) return `M${x(row, 0)} ${top}H${x(row, 1)}V${bases[row]}H${x(row, 0)}z`;
      return `${row > 0 && !Number.isNaN(tops[row - 1]) ? "L" : "M"}${x(row, 0)} ${top}H${x(row, 1)}`;
    };
    const paint = line ? { fill: "none", stroke: color, "stroke-width": line, "stroke-opacity": alpha } : { fill: color, "fill-opacity": alpha };
    const path = add(svg, "path", { class: "lowered", d: tops.map(piece).join(""), ...paint });
    group.after(path);
    return path;
  }

  /** Lets the layers of each stack stand on those that are still shown. */
  function restack() {
    /** @type {Map<string, { sums: number[][], hasGap: boolean }>} */
    const stacks = new Map();
    for (const one of series) {
      if (!one.stack) continue;
      const { amounts, piles, heights } = one.group.dataset;
      const under = stacks.get(one.stack) ?? { sums: [times.map(() => 0), times.map(() => 0)], hasGap: false };
      stacks.set(one.stack, under);
      one.lowered?.remove();
      [one.lowered, one.heights] = [null, numbers(heights)];
      if (ownerOf(one).veil) {
        under.hasGap = true;
        continue;
      }
      const y = axisOf(one);
      const ends = numbers(amounts).map((amount, row) => {
        const sums = under.sums[Number(piles === "by-sign" && amount < 0)];
        const base = y(sums[row]);
        return [Number.isNaN(amount) ? NaN : y((sums[row] += amount)), base];
      });
      if (!under.hasGap) continue;
      const [tops, bases] = [0, 1].map((end) => ends.map((both) => both[end]));
      one.lowered = redraw(one, tops, bases);
      if (heights) one.heights = tops;
    }
  }

  /** @param {Series} one */
  function toggle(one) {
    const [x, y, width, height] = one.entry;
    one.veil?.remove();
    const veil = { class: "veil", x, y, width, height, fill: paper, opacity: 0.65 };
    one.veil = one.veil ? null : svg.insertBefore(add(svg, "rect", veil), readout);
    restack();
  }

  /** @param {MouseEvent} event */
  const place = (event) =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
  for (const type of /** @type {const} */ (["pointermove", "mousemove", "pointerdown"])) {
    svg.addEventListener(type, (event) => show(place(event)));
  }
  svg.addEventListener("mouseleave", () => show(null));
  svg.addEventListener("click", (event) => {
    const chosen = entryAt(place(event));
    if (chosen) toggle(chosen);
    show(place(event));
  });
})();
