
// Sectors marks one sector as picked and one as hovered, on the map and in the table. Number 0 is none.
// The picked one is in the page's address, and shows the street names and the list of its printed sheet.
class Sectors {
  constructor(view, spotlight) {
    this.view = view;
    this.spotlight = spotlight;
    this.marked = { picked: 0, hovered: 0 };
    this.parts = [[]];
    for (const part of document.querySelectorAll(".plan [data-sector]")) (this.parts[part.dataset.sector] ??= []).push(part);
    view.afterDrawing.push(() => this.sizeNames());
    addEventListener("popstate", () => this.followAddress());
    this.followAddress();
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

  // pick adds a step to the browser's history, unless it only amends the last one.
  pick(number, amends = false) {
    if (number === this.marked.picked) return;
    this.display(number);
    history[amends ? "replaceState" : "pushState"](null, "", number ? `#sector=${number}` : location.href.split("#")[0]);
  }

  toggle(number) {
    this.pick(this.marked.picked === number ? 0 : number);
  }

  followAddress() {
    const number = Number(location.hash.match(/^#sector=(\d+)$/)?.[1]);
    this.display(this.parts[number] ? number : 0);
    this.zoomToPicked();
  }

  zoomToPicked() {
    this.spotlight.clear();
    if (this.marked.picked) this.view.show(this.view.data.boxes[this.marked.picked - 1]);
    else this.view.fit(this.view.whole);
  }

  display(number) {
    if (this.marked.picked) this.row(this.marked.picked).removeAttribute("aria-current");
    this.mark("picked", number);
    this.view.svg.classList.toggle("picking", number > 0);
    this.borrowFrom(byId(`sheet-${number}`));
    if (!number) return;
    const row = this.row(number);
    row.setAttribute("aria-current", "true");
    // scrollIntoView would also move the page, and so the map from under the pointer.
    const list = row.closest(".scroll");
    const top = row.offsetTop - row.closest("table").tHead.offsetHeight;
    list.scrollTop = clamp(list.scrollTop, row.offsetTop + row.offsetHeight - list.clientHeight, top);
  }

  // borrowFrom copies the names and the list of a sheet, or takes them away if there is none.
  borrowFrom(sheet) {
    const names = sheet?.querySelector(".names").cloneNode(true);
    byId("names").replaceChildren(...(names ? [names] : []));
    const panel = byId("members");
    if (!panel) return;
    panel.hidden = !sheet;
    if (!sheet) return;
    names.setAttribute("transform", names.dataset.toMap);
    for (const path of names.querySelectorAll("[id]")) path.id += "-copy";
    for (const text of names.querySelectorAll("textPath")) text.setAttribute("href", text.getAttribute("href") + "-copy");
    this.sizeNames();
    const list = sheet.querySelector(".members").cloneNode(true);
    list.querySelector("tbody tr")?.setAttribute("tabindex", 0);
    panel.querySelector("h2").textContent = sheet.querySelector("h2 span").textContent;
    panel.querySelector(".scroll").replaceChildren(list);
    panel.querySelector(".scroll").scrollTop = 0;
  }

  // sizeNames never lets names outgrow the room that they have on the sheet, and hides them while they are too small to read.
  sizeNames() {
    const names = byId("names").firstChild;
    if (!names) return;
    const enlargement = this.view.zoom * names.transform.baseVal.getItem(0).matrix.a;
    names.style.fontSize = names.getAttribute("font-size") * Math.min(1, 1.2 / enlargement) + "px";
    names.style.visibility = enlargement < 0.68 ? "hidden" : "visible";
  }

  describe(number) {
    const [head, ...cells] = this.row(number).cells;
    return [`Sector ${number}`, `centre ${head.title}`, ...cells.map((cell) => `${cell.dataset.name} ${cell.dataset.reading ?? cell.textContent}`)];
  }
}

// bringIntoSight scrolls to the map where the lists stand below it, as on a phone.
const bringIntoSight = (view) => view.svg.scrollIntoView({ block: "nearest" });

function followTable(table, view, sectors) {
  const body = table.tBodies[0];
  const numberAt = (event) => Number(event.target.closest("tr")?.dataset.sector ?? 0);
  const choose = (event) => {
    sectors.toggle(numberAt(event));
    sectors.zoomToPicked();
  };
  body.onclick = (event) => {
    choose(event);
    bringIntoSight(view);
  };
  followRowKeys(body, choose);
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

// followRowKeys makes one stop for the Tab key of a table's rows. The arrow keys move among them.
function followRowKeys(holder, choose) {
  holder.onkeydown = (event) => {
    const row = event.target.closest("tbody tr");
    if (!row) return;
    const rows = row.parentElement.rows;
    const next = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling, Home: rows[0], End: rows[rows.length - 1] }[event.key];
    if (next) {
      for (const other of rows) other.tabIndex = other === next ? 0 : -1;
      next.focus();
    } else if (event.key === "Enter" || event.key === " ") {
      choose(event);
    } else {
      return;
    }
    event.preventDefault();
  };
}

// followList lights the features of a row, in the list of a sector or in that of the obstacles.
function followList(list, features, spotlight) {
  const { view } = features;
  const featuresAt = (event) => event.target.closest("[data-features]")?.dataset.features.split(" ").map((i) => features.all[i]);
  const choose = (event) => {
    const some = featuresAt(event);
    if (!some) return;
    view.show(boxOf(some.map((feature) => feature.box)));
    bringIntoSight(view);
    if (some.length === 1 || event.target.closest("tr")) spotlight.hold(some);
    else spotlight.trace(some);
  };
  list.onclick = choose;
  followRowKeys(list, choose);
  const light = (event) => {
    const some = event.target.closest("tr") && featuresAt(event);
    if (!some) return;
    if (event.type === "focusin") view.reach(middleOf(some));
    spotlight.hold(some);
  };
  list.addEventListener("focusin", light);
  list.onpointerover = (event) => event.pointerType === "mouse" && light(event);
  list.onpointerleave = (event) => event.pointerType === "mouse" && spotlight.clear();
}

// followPrinting lets a button print the picked sector's sheet alone. The browser's own command prints them all.
function followPrinting(sectors) {
  const print = (sheet) => {
    for (const part of [document.body, sheet]) part?.classList.toggle("alone", Boolean(sheet));
    window.print();
  };
  addEventListener("afterprint", () => {
    for (const part of document.querySelectorAll(".alone")) part.classList.remove("alone");
  });
  byId("print-all").onclick = () => print(null);
  byId("print-one").onclick = () => print(byId(`sheet-${sectors.marked.picked}`));
}
