
// plainLetters holds those that Unicode does not write as a plain letter with an accent.
const plainLetters = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ı: "i", ħ: "h", ς: "σ" };

// folded drops what a reader would not type: case, accents and punctuation.
const folded = (text) => text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f'’]/g, "")
  .replace(/./g, (letter) => plainLetters[letter] ?? letter).replace(/[\s.,-]+/g, " ").trim();

// Index finds features by name or id. The stretches of a street are one entry, so that all its sectors show.
class Index {
  constructor(features) {
    const entries = new Map();
    const add = (key, name, feature, isKey) => {
      if (!entries.has(key)) entries.set(key, { name, folded: folded(name), isKey, features: [] });
      entries.get(key).features.push(feature);
    };
    features.forEach((feature, i) => {
      if (!feature.nameless) add(feature.kind === "street" ? "street " + feature.name : i, feature.name, feature, false);
      if (feature.id) add("id " + i, feature.id, feature, true);
    });
    this.entries = [...entries.values()];
  }

  // find ranks whole names first, then those that start as asked, then those with a word that does, then the rest, and ids last.
  find(text) {
    const wanted = folded(text) || text.trim();
    const words = wanted.split(" ");
    const rank = ({ name, folded, isKey }) => {
      if (name === text || folded === wanted) return name === text ? 0 : 1;
      return 2 + [folded.startsWith(wanted), folded.includes(" " + wanted), true].indexOf(true) + (isKey ? 3 : 0);
    };
    const found = this.entries.filter((entry) => entry.name === text || words.every((word) => entry.folded.includes(word)));
    return found.sort((a, b) => rank(a) - rank(b));
  }
}

function followSearch(features, spotlight, sectors) {
  const mostListed = 6;
  const [field, list, verdict] = [byId("find"), byId("matches"), byId("verdict")];
  let [index, matches, current, hasPicked] = [null, [], 0, false];

  const open = (isOpen) => {
    list.hidden = !isOpen;
    field.setAttribute("aria-expanded", isOpen);
    if (!isOpen) field.removeAttribute("aria-activedescendant");
  };
  const option = (entry, i) => {
    const item = Object.assign(document.createElement("li"), { id: `match-${i}`, role: "option", textContent: entry.name });
    const numbers = sectorsOf(entry.features);
    const where = numbers.length ? `${numbers.length > 1 ? "sectors" : "sector"} ${numbers.join(", ")}` : "";
    item.append(" ", Object.assign(document.createElement("small"), { textContent: where }));
    item.setAttribute("aria-selected", i === current);
    item.onclick = () => {
      go(i);
      open(false);
      field.blur();
    };
    return item;
  };
  const go = (i) => {
    current = (i + matches.length) % matches.length;
    const first = Math.max(0, current - mostListed + 1);
    list.replaceChildren(...matches.slice(first, first + mostListed).map((entry, k) => option(entry, first + k)));
    open(matches.length > 1);
    if (matches.length > 1) field.setAttribute("aria-activedescendant", `match-${current}`);
    verdict.textContent = matches.length > 1 ? `${current + 1} of ${grouped(matches.length)}` : "";
    const found = matches[current].features;
    const numbers = sectorsOf(found);
    const before = sectors.marked.picked;
    // However many letters are typed, a search is one step in the browser's history.
    sectors.pick(numbers.length === 1 ? numbers[0] : 0, hasPicked);
    hasPicked ||= sectors.marked.picked !== before;
    features.view.show(boxOf(found.map((feature) => feature.box)));
    spotlight.hold(found);
  };

  field.oninput = () => {
    index ??= new Index(features.all);
    const text = field.value.trim();
    matches = text ? index.find(text) : [];
    field.setAttribute("aria-invalid", Boolean(text) && !matches.length);
    if (matches.length) return go(0);
    verdict.textContent = text ? `Nothing on the map is called “${text}”.` : "";
    open(false);
    spotlight.clear();
  };
  field.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined || !matches.length) return;
    event.preventDefault();
    go(current + step);
    if (step === 0) open(false);
  };
  field.onfocus = () => spotlight.clear();
  field.onblur = () => {
    hasPicked = false;
    open(false);
    if (matches.length) verdict.textContent = "";
  };
  // The field keeps the focus while a match is clicked, or the list would close before the click ends.
  list.onmousedown = (event) => event.preventDefault();
}
