(() => {
  const svg = document.currentScript?.ownerSVGElement ?? document.documentElement;
  const readout = svg.querySelector(".readout");
  const box = (text) => text?.split(" ").map(Number);
  const holds = ([x, y, width, height], p) =>
    p.x >= x && p.x < x + width && p.y >= y && p.y < y + height;

  const columns = box(readout.dataset.columns);
  const times = readout.dataset.times.split("|");
  const { ink, paper } = readout.dataset;
  const zoom = columns[2] / times.length;
  const page = svg.viewBox.baseVal;
  const series = [...svg.querySelectorAll(".series")].map((group) => ({
    ...group.dataset,
    group,
    entry: box(group.dataset.entry),
    values: group.dataset.values ? group.dataset.values.split("|") : null,
  }));

  function add(parent, tag, attributes, text = "") {
    const element = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  function showColumn(column) {
    const x = columns[0] + (column + 0.5) * zoom;
    add(readout, "path", { d: `M${x} ${columns[1]}v${columns[3]}`, stroke: ink, opacity: 0.6 });

    const listed = series.filter((one) => one.values);
    const longest = (text) => listed.reduce((most, one) => Math.max(most, text(one).length), 0);
    const nameWidth = longest((one) => one.name);
    const valueWidth = longest((one) => one.values[column]);
    const line = (one) => `${one.name.padEnd(nameWidth)}  ${one.values[column].padStart(valueWidth)}`;

    const card = add(readout, "g", { "font-size": 10, fill: ink });
    const back = add(card, "rect", { fill: paper, stroke: ink, "stroke-opacity": 0.35, rx: 3, opacity: 0.94 });
    add(card, "text", { x: 6, y: 14, "font-weight": "bold" }, times[column]);
    listed.forEach((one, row) => {
      add(card, "rect", { x: 6, y: 20 + 13 * row, width: 8, height: 8, fill: one.color });
      add(card, "text", { x: 18, y: 28 + 13 * row }, line(one));
    });

    const width = card.getBBox().width + 12;
    const height = 21 + 13 * listed.length;
    back.setAttribute("width", width);
    back.setAttribute("height", height);
    const scale = Math.min(zoom, (page.height - 4) / height);
    const left = x + 10 + width * scale < page.width ? x + 10 : Math.max(2, x - 10 - width * scale);
    const top = Math.min(columns[1], page.height - 2 - height * scale);
    card.setAttribute("transform", `translate(${left} ${top}) scale(${scale})`);
  }

  function show(p) {
    const chosen = p && series.find((one) => one.entry && holds(one.entry, p));
    for (const one of series) one.group.style.opacity = chosen && one !== chosen ? 0.15 : 1;
    readout.replaceChildren();
    if (p && holds(columns, p)) showColumn(Math.floor((p.x - columns[0]) / zoom));
  }

  const follow = (event) =>
    show(new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse()));
  for (const type of ["pointermove", "mousemove", "pointerdown"]) svg.addEventListener(type, follow);
  svg.addEventListener("mouseleave", () => show(null));
})();
