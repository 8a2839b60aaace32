// This script follows the page's own, and uses its tip.
const byId = (id) => document.getElementById(id);
const clamp = (x, least, most) => Math.min(Math.max(x, least), most);
const grouped = (x) => x.toLocaleString("en", { maximumSignificantDigits: 15 });

// View is the part of the map that shows: its middle (x, y), and the zoom in pixels for a unit of the map.
class View {
  constructor(svg, data) {
    this.svg = svg;
    this.data = data;
    this.whole = [0, 0, svg.viewBox.baseVal.width, svg.viewBox.baseVal.height];
    this.rings = new Map();
    const sized = (group, sizes) => {
      const [natural, least, most] = sizes.split(" ").map(Number);
      return { group, units: (zoom) => clamp(natural * zoom, least, most) / zoom };
    };
    this.strokes = [...svg.querySelectorAll("[data-width]")].map((g) => sized(g, g.dataset.width));
    this.pins = [...svg.querySelectorAll("[data-scale]")].map((g) => sized(g, g.dataset.scale));
    this.fit(this.whole);
    new ResizeObserver(() => (this.showsAll ? this.fit(this.whole) : this.draw())).observe(svg.parentElement);
  }

  zoomToFit([left, top, right, bottom], margin) {
    const { width, height } = this.svg.getBoundingClientRect();
    return Math.min(Math.max(width - margin, 1) / (right - left), Math.max(height - margin, 1) / (bottom - top));
  }

  limited(zoom) {
    const least = this.zoomToFit(this.whole, 0);
    return clamp(zoom, least, Math.max(8 * least, 400 / this.data.spacing));
  }

  moveTo(x, y, zoom) {
    this.zoom = this.limited(zoom);
    this.x = clamp(x, 0, this.whole[2]);
    this.y = clamp(y, 0, this.whole[3]);
    this.showsAll = this.zoom === this.limited(0);
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  fit(box, margin = 0, mostZoom = Infinity) {
    this.moveTo((box[0] + box[2]) / 2, (box[1] + box[3]) / 2, Math.min(this.zoomToFit(box, margin), mostZoom));
  }

  pan(dx, dy) {
    this.moveTo(this.x - dx / this.zoom, this.y - dy / this.zoom, this.zoom);
  }

  // zoomBy keeps a point of the map where it is on the screen. Zooming out ends at the whole map.
  zoomBy(factor, [x, y] = [this.x, this.y]) {
    const zoom = this.limited(this.zoom * factor);
    if (factor < 1 && zoom === this.limited(0)) return this.fit(this.whole);
    this.moveTo(x + ((this.x - x) * this.zoom) / zoom, y + ((this.y - y) * this.zoom) / zoom, zoom);
  }

  pointAt({ clientX, clientY }) {
    const { left, top, width, height } = this.svg.getBoundingClientRect();
    return [this.x + (clientX - left - width / 2) / this.zoom, this.y + (clientY - top - height / 2) / this.zoom];
  }

  // ring circles a vertex, or none if it is -1.
  ring(id, vertex) {
    this.rings.set(id, vertex);
    const r = (this.data.center?.includes(vertex) ? 15 : 9) / this.zoom;
    const [x, y] = this.data.at[vertex] ?? [];
    byId(id).setAttribute("d", vertex < 0 ? "" : `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`);
  }

  draw() {
    this.frame = null;
    const { width, height } = this.svg.getBoundingClientRect();
    const [w, h] = [width / this.zoom, height / this.zoom];
    this.svg.setAttribute("viewBox", `${this.x - w / 2} ${this.y - h / 2} ${w} ${h}`);
    if (this.drawnZoom !== this.zoom) {
      this.drawnZoom = this.zoom;
      this.resize();
      this.drawScale();
    }
  }

  // resize keeps lines and marks within their limits on the screen.
  resize() {
    for (const { group, units } of this.strokes) {
      group.setAttribute("stroke-width", units(this.zoom));
      if (group.hasAttribute("stroke-dasharray")) group.setAttribute("stroke-dasharray", 2 * units(this.zoom));
    }
    for (const { group, units } of this.pins) {
      const scale = units(this.zoom);
      for (const pin of group.children) pin.transform.baseVal.getItem(1).setScale(scale, scale);
      if (group.dataset.legible) group.setAttribute("visibility", scale * this.zoom < group.dataset.legible ? "hidden" : "visible");
    }
    this.rings.forEach((vertex, id) => this.ring(id, vertex));
  }

  drawScale() {
    if (!this.data.scale) return;
    const perPixel = this.data.scale / this.zoom;
    const power = 10 ** Math.floor(Math.log10(150 * perPixel));
    const length = power * ([5, 2].find((first) => first * power <= 150 * perPixel) ?? 1);
    const [count, unit] = this.data.scaleUnit === "m" && length >= 1000 ? [length / 1000, "km"] : [length, this.data.scaleUnit];
    const bar = byId("scale");
    bar.textContent = `${grouped(count)} ${unit}`;
    bar.style.width = length / perPixel + "px";
    bar.hidden = false;
  }
}

// Sectors marks one sector as picked and one as hovered, on the map and in the table. Number 0 is none.
class Sectors {
  constructor(svg) {
    this.svg = svg;
    this.marked = { picked: 0, hovered: 0 };
    this.parts = [[]];
    for (const part of document.querySelectorAll("[data-sector]")) (this.parts[part.dataset.sector] ??= []).push(part);
  }

  row(number) {
    return this.parts[number].at(-1);
  }

  mark(how, number) {
    if (this.marked[how] === number) return;
    for (const part of this.parts[this.marked[how]]) part.classList.remove(how);
    for (const part of this.parts[number]) part.classList.add(how);
    this.marked[how] = number;
  }

  pick(number) {
    this.mark("picked", number);
    this.svg.classList.toggle("picking", number > 0);
    if (!number) return;
    // scrollIntoView would also move the page, and so the map from under the pointer.
    const row = this.row(number);
    const list = row.closest(".scroll");
    const top = row.offsetTop - row.closest("table").tHead.offsetHeight;
    list.scrollTop = clamp(list.scrollTop, row.offsetTop + row.offsetHeight - list.clientHeight, top);
  }

  toggle(number) {
    this.pick(this.marked.picked === number ? 0 : number);
  }
}

function nearestVertex(view, event) {
  const [x, y] = view.pointAt(event);
  let [nearest, least] = [-1, (12 / view.zoom) ** 2];
  view.data.at.forEach((at, v) => {
    const square = (at[0] - x) ** 2 + (at[1] - y) ** 2;
    if (square < least) [nearest, least] = [v, square];
  });
  return nearest;
}

function describeVertex(data, v) {
  const lines = [data.id[v]];
  const owner = data.owner[v];
  if (owner && data.center[owner - 1] === v) lines.push(`centre of sector ${owner}`);
  else if (owner) lines.push(`sector ${owner}, ${grouped(data.distance[v])} from ${data.id[data.center[owner - 1]]}`);
  const passing = data.passing[v];
  if (passing) lines.push(`passed through by ${passing.length > 1 ? "sectors" : "sector"} ${passing.join(", ")}`);
  return lines.concat(data.resources.map((name, r) => `${name} ${grouped(data.demand[v][r])}`));
}

function describeSector(data, number, row) {
  const [, size, cost, ...loads] = row.cells;
  return [
    `Sector ${number}`,
    `centre ${data.id[data.center[number - 1]]}`,
    `size ${size.textContent}, cost ${cost.textContent}`,
    ...loads.map((cell, r) => `${data.resources[r]} ${cell.children[0].textContent} (${cell.children[1].textContent})`),
  ];
}

function followPointer(view, sectors) {
  const { svg, data } = view;
  const pressed = new Map();
  let travelled = 0;

  const under = (event) => {
    const vertex = nearestVertex(view, event);
    const area = document.elementFromPoint(event.clientX, event.clientY)?.closest("#map [data-sector]");
    return [vertex, vertex >= 0 ? data.owner[vertex] : Number(area?.dataset.sector ?? 0)];
  };
  const leave = () => {
    view.ring("hovered", -1);
    sectors.mark("hovered", 0);
    tip.hide();
  };
  const hover = (event) => {
    const [vertex, number] = under(event);
    if (vertex < 0 && !number) return leave();
    view.ring("hovered", vertex);
    sectors.mark("hovered", number);
    tip.show(event, vertex >= 0 ? describeVertex(data, vertex) : describeSector(data, number, sectors.row(number)));
  };
  const drag = (event) => {
    const before = pressed.get(event.pointerId);
    const other = [...pressed.values()].find((press) => press !== before);
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    pressed.set(event.pointerId, event);
    if ((travelled += apart(event, before)) < 4) return;
    svg.classList.add("dragged");
    leave();
    if (other) view.zoomBy(apart(event, other) / Math.max(apart(before, other), 1), view.pointAt(other));
    else view.pan(event.clientX - before.clientX, event.clientY - before.clientY);
  };
  const release = (event) => {
    svg.classList.remove("dragged");
    if (!pressed.delete(event.pointerId) || event.type === "pointercancel" || travelled >= 4) return;
    sectors.toggle(under(event)[1]);
    hover(event);
  };

  svg.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (pressed.size === 0) travelled = 0;
    pressed.set(event.pointerId, event);
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => (pressed.has(event.pointerId) ? drag(event) : hover(event)));
  svg.addEventListener("pointerup", release);
  svg.addEventListener("pointercancel", release);
  svg.addEventListener("pointerleave", (event) => event.pointerType === "touch" || leave());
  svg.addEventListener("wheel", (event) => {
    // With the whole map in view, the wheel is left to scroll the page down, and back up.
    if (view.showsAll && !event.ctrlKey && (event.deltaY >= 0 || svg.getBoundingClientRect().top < 0)) return;
    event.preventDefault();
    leave();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    view.zoomBy(Math.exp(-clamp(pixels, -200, 200) / 350), view.pointAt(event));
  }, { passive: false });
}

function followControls(view, sectors) {
  const { svg, data } = view;
  const showAll = () => {
    sectors.pick(0);
    view.fit(view.whole);
  };
  const zoomIn = () => view.zoomBy(1.6);
  const zoomOut = () => view.zoomBy(1 / 1.6);
  byId("zoom-in").onclick = zoomIn;
  byId("zoom-out").onclick = zoomOut;
  byId("fit").onclick = showAll;
  const keys = {
    "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: showAll,
    ArrowLeft: () => view.pan(80, 0), ArrowRight: () => view.pan(-80, 0), ArrowUp: () => view.pan(0, 80), ArrowDown: () => view.pan(0, -80),
  };
  svg.onkeydown = (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };
  addEventListener("keydown", (event) => event.key === "Escape" && showAll());

  const find = byId("find");
  const names = data.id.map((id) => id.toLowerCase());
  find.oninput = () => {
    const wanted = find.value.trim().toLowerCase();
    const matches = [data.id.indexOf(find.value), names.indexOf(wanted), names.findIndex((name) => name.includes(wanted))];
    const v = wanted ? (matches.find((match) => match >= 0) ?? -1) : -1;
    find.setCustomValidity(wanted && v < 0 ? "No vertex has that name." : "");
    view.ring("found", v);
    if (v < 0) return;
    sectors.pick(data.owner[v]);
    view.moveTo(...data.at[v], Math.max(view.zoom, 40 / data.spacing));
  };
  find.hidden = document.querySelector(".tools").hidden = false;
}

function followTable(table, view, sectors) {
  const body = table.tBodies[0];
  const numberAt = (event) => Number(event.target.closest("tr")?.dataset.sector ?? 0);
  body.onclick = (event) => {
    sectors.toggle(numberAt(event));
    const number = sectors.marked.picked;
    if (number) view.fit(view.data.box[number - 1], 140, 70 / view.data.spacing);
    else view.fit(view.whole);
  };
  body.onkeydown = (event) => event.key === "Enter" && body.onclick(event);
  body.onpointerover = (event) => sectors.mark("hovered", numberAt(event));
  body.onpointerleave = () => sectors.mark("hovered", 0);

  const heads = [...table.tHead.rows[0].cells];
  heads.forEach((head, column) => {
    head.querySelector("button").onclick = () => {
      const before = head.getAttribute("aria-sort");
      const ascending = before ? before === "descending" : column === 0;
      for (const other of heads) other.removeAttribute("aria-sort");
      head.setAttribute("aria-sort", ascending ? "ascending" : "descending");
      const value = (row) => row.cells[column].dataset.value * (ascending ? 1 : -1);
      body.append(...[...body.rows].sort((a, b) => value(a) - value(b)));
    };
  });
}

if (byId("map")) {
  // The tip says more than a centre's title, which is for readers without scripts.
  for (const title of byId("map").querySelectorAll("title")) title.remove();
  const view = new View(byId("map"), JSON.parse(byId("map-data").textContent));
  const sectors = new Sectors(view.svg);
  followPointer(view, sectors);
  followControls(view, sectors);
  if (byId("sectors")) followTable(byId("sectors"), view, sectors);
}
