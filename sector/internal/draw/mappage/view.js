// The scripts of the map follow the page's own, and use its tip. They start at the end of controls.js.
const byId = (id) => document.getElementById(id);
const clamp = (x, least, most) => Math.min(Math.max(x, least), most);
const grouped = (x) => x.toLocaleString("en", { maximumSignificantDigits: 15 });

// View is the part of the map that shows: its middle (x, y), and the zoom in pixels for a unit of the map.
class View {
  constructor(svg, data) {
    this.svg = svg;
    this.data = data;
    this.whole = [0, 0, svg.viewBox.baseVal.width, svg.viewBox.baseVal.height];
    this.afterDrawing = [];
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

  // onScreen is the reverse of pointAt.
  onScreen([x, y]) {
    const { left, top, width, height } = this.svg.getBoundingClientRect();
    return { clientX: left + width / 2 + (x - this.x) * this.zoom, clientY: top + height / 2 + (y - this.y) * this.zoom };
  }

  // reach moves to a point, unless that is well within sight.
  reach([x, y]) {
    const { width, height } = this.svg.getBoundingClientRect();
    const isFar = Math.abs(x - this.x) * this.zoom > 0.47 * width || Math.abs(y - this.y) * this.zoom > 0.47 * height;
    if (isFar) this.moveTo(x, y, this.zoom);
  }

  // show fits a box with some of its surroundings.
  show(box) {
    this.fit(box, Math.min(140, this.svg.clientWidth / 6), 110 / this.data.spacing);
  }

  draw() {
    this.frame = null;
    const { width, height } = this.svg.getBoundingClientRect();
    if (!width) return; // The map is hidden while the page is printed.
    const [w, h] = [width / this.zoom, height / this.zoom];
    this.svg.setAttribute("viewBox", `${this.x - w / 2} ${this.y - h / 2} ${w} ${h}`);
    if (this.drawnZoom !== this.zoom) {
      this.drawnZoom = this.zoom;
      this.resize();
      this.drawScale();
    }
    for (const follow of this.afterDrawing) follow();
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
