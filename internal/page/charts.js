// A chart shows the reading that is nearest to the pointer. This script follows map.js, and uses its tip.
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
