
function followPointer(features, spotlight, sectors) {
  const { view } = features;
  const { svg } = view;
  const pressed = new Map();
  let travelled = 0;

  // under returns the feature and the sector that an event means. A finger is less exact than a mouse.
  const under = (event) => {
    const part = document.elementFromPoint(event.clientX, event.clientY)?.closest("#map [data-sector]");
    const number = Number(part?.dataset.sector ?? 0);
    const feature = part?.closest(".centers")
      ? features.all[view.data.centers[number - 1]]
      : features.near(view.pointAt(event), event.pointerType === "touch" ? 22 : 12);
    return [feature, feature ? feature.sector : number];
  };
  const leave = () => {
    sectors.mark("hovered", 0);
    spotlight.clear();
  };
  const explainFlag = (event) => {
    const flag = document.elementFromPoint(event.clientX, event.clientY)?.closest("[data-mark]");
    if (!flag) return false;
    leave();
    tip.show(event, ["In the way of a cover", view.data.marks[flag.dataset.mark]]);
    return true;
  };
  const hover = (event) => {
    if (explainFlag(event)) return;
    const [feature, number] = under(event);
    sectors.mark("hovered", number);
    if (feature) return spotlight.point(feature, event);
    spotlight.clear();
    if (number) tip.show(event, sectors.describe(number));
  };
  // A tap on a street asks about that street, so it never lets go of the sector.
  const tap = (event) => {
    const [feature, number] = under(event);
    leave();
    if (explainFlag(event)) return;
    if (!feature) return sectors.toggle(number);
    sectors.pick(number);
    spotlight.hold([feature], view.pointAt(event));
  };
  const drag = (event) => {
    const before = pressed.get(event.pointerId);
    const other = [...pressed.values()].find((press) => press !== before);
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    pressed.set(event.pointerId, event);
    if ((travelled += apart(event, before)) < steady(event)) return;
    svg.classList.add("dragged");
    if (!spotlight.anchor) leave();
    view.pan((event.clientX - before.clientX) / pressed.size, (event.clientY - before.clientY) / pressed.size);
    if (!other) return;
    const between = { clientX: (event.clientX + other.clientX) / 2, clientY: (event.clientY + other.clientY) / 2 };
    view.zoomBy(apart(event, other) / Math.max(apart(before, other), 1), view.pointAt(between));
  };
  const steady = (event) => (event.pointerType === "touch" ? 10 : 4);
  const release = (event) => {
    svg.classList.remove("dragged");
    if (!pressed.delete(event.pointerId) || event.type === "pointercancel" || travelled >= steady(event)) return;
    if (event.pointerType === "touch") return tap(event);
    sectors.toggle(under(event)[1]);
    hover(event);
  };

  svg.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    travelled = pressed.size === 0 ? 0 : Infinity;
    pressed.set(event.pointerId, event);
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => (pressed.has(event.pointerId) ? drag(event) : hover(event)));
  svg.addEventListener("pointerup", release);
  svg.addEventListener("pointercancel", release);
  svg.addEventListener("pointerleave", (event) => event.pointerType === "touch" || leave());
  // One finger scrolls the page up and down, even on the map. Two move the map.
  svg.addEventListener("touchmove", (event) => event.touches.length > 1 && event.cancelable && event.preventDefault(), { passive: false });
  svg.addEventListener("wheel", (event) => {
    // With the whole map in view, the wheel is left to scroll the page down, and back up.
    if (view.showsAll && !event.ctrlKey && (event.deltaY >= 0 || svg.getBoundingClientRect().top < 0)) return;
    event.preventDefault();
    leave();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    view.zoomBy(Math.exp(-clamp(pixels, -200, 200) / 350), view.pointAt(event));
  }, { passive: false });
}

function followKeys(features, spotlight, sectors) {
  const { view } = features;
  const showAll = () => {
    sectors.pick(0);
    sectors.zoomToPicked();
  };
  const zoomIn = () => view.zoomBy(1.6);
  const zoomOut = () => view.zoomBy(1 / 1.6);
  byId("zoom-in").onclick = zoomIn;
  byId("zoom-out").onclick = zoomOut;
  byId("fit").onclick = showAll;

  const describeMiddle = () => {
    const feature = features.near([view.x, view.y], 120);
    if (feature) spotlight.hold([feature]);
    else spotlight.clear();
  };
  const pan = (dx, dy) => () => {
    view.pan(dx, dy);
    describeMiddle();
  };
  // step goes through the features of the picked sector, or through all.
  const step = (by) => () => {
    const { picked } = sectors.marked;
    const among = features.all.filter((feature) => !feature.unseen && (!picked || feature.sector === picked));
    if (!among.length) return;
    const at = among.indexOf(spotlight.lit[0]);
    const next = among.at(at < 0 ? Math.min(by, 0) : (at + by) % among.length);
    view.reach(middleOf([next]));
    spotlight.hold([next]);
  };
  const keys = {
    "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: showAll, n: step(1), N: step(1), p: step(-1), P: step(-1),
    Enter: () => sectors.toggle(spotlight.lit[0]?.sector ?? 0),
    ArrowLeft: pan(80, 0), ArrowRight: pan(-80, 0), ArrowUp: pan(0, 80), ArrowDown: pan(0, -80),
  };
  view.svg.onkeydown = (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };
  view.svg.onfocus = () => view.svg.matches(":focus-visible") && !spotlight.anchor && describeMiddle();
  addEventListener("keydown", (event) => event.key === "Escape" && showAll());
}

if (byId("map")) {
  const svg = byId("map");
  // Paper gets the map as it is now, whatever is zoomed or picked later.
  const overview = svg.cloneNode(true);
  for (const part of overview.querySelectorAll("[id]")) part.remove();
  for (const part of overview.querySelectorAll("[data-sector]")) part.removeAttribute("data-sector");
  overview.id = "overview";
  overview.role = "img";
  svg.closest(".plan").prepend(overview);
  // The tip says more than a centre's title, and the scale must follow the zoom. Both are for readers without scripts.
  for (const part of svg.querySelectorAll("title, .scale")) part.remove();
  for (const part of document.querySelectorAll(".scripted")) part.hidden = false;

  const view = new View(svg, JSON.parse(byId("map-data").textContent));
  const features = new Features(view);
  const spotlight = new Spotlight(features);
  const sectors = new Sectors(view, spotlight);
  followPointer(features, spotlight, sectors);
  followKeys(features, spotlight, sectors);
  followSearch(features, spotlight, sectors);
  for (const list of document.querySelectorAll("#members, #obstacles")) followList(list, features, spotlight);
  if (byId("sectors")) followTable(byId("sectors"), view, sectors);
  if (byId("print-all")) followPrinting(sectors);
}
