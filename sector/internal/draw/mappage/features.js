
// Features are the streets, areas, places and bins of the map. Each has lines of points; that of a place or a bin has one point.
class Features {
  constructor(view) {
    this.view = view;
    this.all = view.data.features;
    for (const feature of this.all) feature.box = boxOf(feature.lines.flat().map(([x, y]) => [x, y, x, y]));
  }

  // near returns the feature that a point of the map means, if one is within so many pixels.
  // Places and bins lie on streets, so they win only on their own marks. An area wins if nothing else is near.
  near(at, pixels) {
    const { zoom, data } = this.view;
    const markRadius = clamp((data.spacing * zoom) / 9, 1.5, 6);
    let [nearest, least, area] = [null, pixels, null];
    for (const feature of this.all) {
      if (feature.unseen) continue;
      const [left, top, right, bottom] = feature.box;
      if (Math.max(left - at[0], at[0] - right, top - at[1], at[1] - bottom) * zoom > pixels) continue;
      if (feature.kind === "area") {
        if (encloses(feature.lines, at)) area ??= feature;
        continue;
      }
      let distance = zoom * distanceToLine(at, feature.lines[0]);
      const radius = feature.marks ? 9 : markRadius;
      if (isPoint(feature) && distance <= radius) distance -= radius;
      if (distance < least) [nearest, least] = [feature, distance];
    }
    return nearest ?? area;
  }

  // outline returns a path that traces features, and rings those that are points.
  outline(features) {
    return features.flatMap((feature) => feature.lines.map((line) => {
      if (!isPoint(feature)) return "M" + line.join(" ");
      const [[x, y]] = line;
      const r = (feature.center ? 15 : 9) / this.view.zoom;
      return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
    })).join("");
  }

  // describe returns the lines of a tip for one feature, or for several of one name.
  describe(features) {
    const { resources, lengthUnit, marks } = this.view.data;
    const total = (some, figure, unit) => {
      const sum = Number(some.reduce((sum, feature) => sum + figure(feature), 0).toPrecision(12));
      return `${grouped(unit === "m" && sum >= 10 ? Math.round(sum) : sum)} ${unit}`.trim();
    };
    const figures = (some) => [
      ...(some[0].demand ? resources.map(({ name, unit }, r) => `${name} ${total(some, (f) => f.demand[r], unit)}`) : []),
      ...(some[0].length ? [`length ${total(some, (f) => f.length ?? 0, lengthUnit)}`] : []),
    ];
    const [first] = features;
    if (features.length === 1) return [first.name, ...(first.notes ?? []), ...figures(features), ...(first.marks ?? []).map((i) => marks[i])];
    const sectors = sectorsOf(features);
    const counted = `${features.length} ${{ street: "stretches", bin: "bins", area: "areas", place: "places" }[first.kind]}`;
    if (sectors.length <= 1) return [first.nameless ? "(no name)" : first.name, first.sector ? `sector ${first.sector}, ${counted}` : counted, ...figures(features)];
    const line = (number) => [`sector ${number}`, figures(features.filter((f) => f.sector === number)).join(", ")].filter(Boolean).join(": ");
    const mostLines = 8;
    return [first.name, ...sectors.slice(0, mostLines).map(line), ...(sectors.length > mostLines ? [`and ${sectors.length - mostLines} more sectors`] : [])];
  }
}

const isPoint = (feature) => feature.lines[0]?.length === 1;
const sectorsOf = (features) => [...new Set(features.map((feature) => feature.sector))].filter(Boolean).sort((a, b) => a - b);

// A box is left, top, right and bottom. boxOf returns the least one round some others.
function boxOf(boxes) {
  const join = (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
  return boxes.reduce(join, [Infinity, Infinity, -Infinity, -Infinity]);
}

// middleOf returns a point on the middle one of some features, or amid it if it is an area.
function middleOf(features) {
  const { kind, lines: [line], box } = features[features.length >> 1];
  if (kind === "area") return [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
  const [a, b] = [line[(line.length - 1) >> 1], line[line.length >> 1]];
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

function distanceToLine([x, y], line) {
  let least = Infinity;
  line.forEach(([toX, toY], i) => {
    const [fromX, fromY] = line[Math.max(i - 1, 0)];
    const [dx, dy] = [toX - fromX, toY - fromY];
    const share = clamp(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
    least = Math.min(least, Math.hypot(fromX + share * dx - x, fromY + share * dy - y));
  });
  return least;
}

// encloses counts how often a ray from the point crosses the rings.
function encloses(rings, [x, y]) {
  let inside = false;
  for (const ring of rings) {
    ring.forEach(([toX, toY], i) => {
      const [fromX, fromY] = ring.at(i - 1);
      if (fromY > y !== toY > y && x < fromX + ((y - fromY) / (toY - fromY)) * (toX - fromX)) inside = !inside;
    });
  }
  return inside;
}

// Spotlight traces some features and describes them in the tip, so that the two never disagree.
class Spotlight {
  constructor(features) {
    this.features = features;
    this.lit = [];
    this.anchor = null;
    features.view.afterDrawing.push(() => this.draw());
    addEventListener("scroll", () => this.anchor && this.draw());
  }

  // trace shows features that the tip cannot sum up.
  trace(lit) {
    this.clear();
    this.lit = lit;
    this.draw();
  }

  // point puts the tip beside the pointer.
  point(feature, event) {
    this.light([feature], null);
    tip.show(event, this.lines);
  }

  // hold ties the tip to a point of the map, with which it moves.
  hold(lit, anchor = middleOf(lit)) {
    this.light(lit, anchor);
  }

  clear() {
    this.light([], null);
    tip.hide();
  }

  light(lit, anchor) {
    [this.lit, this.anchor, this.lines] = [lit, anchor, lit.length ? this.features.describe(lit) : []];
    this.draw();
  }

  draw() {
    const { view } = this.features;
    const outline = this.features.outline(this.lit);
    for (const path of byId("spotlight").children) path.setAttribute("d", outline);
    if (!this.anchor) return;
    const at = view.onScreen(this.anchor);
    const { left, top, right, bottom } = view.svg.getBoundingClientRect();
    const shows = at.clientX >= left && at.clientX <= right && at.clientY >= Math.max(top, 0) && at.clientY <= Math.min(bottom, innerHeight);
    if (shows) tip.show(at, this.lines);
    else tip.hide();
  }
}
