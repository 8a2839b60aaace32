"use strict";

// The tip shows lines of text beside the pointer. Names reach the page only as textContent.
const tip = {
  element: document.getElementById("tip"),
  show(event, lines) {
    const element = this.element;
    // A screen reader reads the tip out whenever it changes, so a tip that only moves keeps its text.
    if (element.hidden || this.text !== lines.join("\n")) {
      element.replaceChildren(...lines.map((text) => Object.assign(document.createElement("div"), { textContent: text })));
    }
    this.text = lines.join("\n");
    element.hidden = false;
    const beside = (at, size, room) => Math.max(4, at + 16 + size < room ? at + 16 : at - 12 - size);
    element.style.left = beside(event.clientX, element.offsetWidth, innerWidth) + "px";
    element.style.top = beside(event.clientY, element.offsetHeight, innerHeight) + "px";
  },
  hide() {
    this.element.hidden = true;
  },
};
addEventListener("scroll", () => tip.hide());

// A chart shows the reading that is nearest to the pointer.
for (const chart of document.querySelectorAll(".chart")) {
  const readings = JSON.parse(chart.nextElementSibling.textContent);
  const cursor = chart.querySelector(".cursor");
  chart.onpointermove = (event) => {
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
    const [at, ...lines] = readings.reduce((best, next) => (Math.abs(next[0] - x) <= Math.abs(best[0] - x) ? next : best));
    cursor.setAttribute("transform", `translate(${at})`);
    cursor.setAttribute("visibility", "visible");
    tip.show(event, lines);
  };
  chart.onpointerleave = () => {
    cursor.setAttribute("visibility", "hidden");
    tip.hide();
  };
}
