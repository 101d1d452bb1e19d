const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const PAGE_SIZE = 25;
const GROUPS = data.groups;
const ROW_LENGTH = GROUPS.length * data.capacities;

const entries = data.rows.map((row, place) => {
  const entry = Object.fromEntries(data.fields.map((field, k) => [field, row[k]]));
  const [perCity, kind] = GROUPS[Math.floor((place % ROW_LENGTH) / data.capacities)];
  return { ...entry, place, perCity, kind, capacity: (place % data.capacities) + 1 };
});
const find = finder(entries);

const fixed = (digits) => (value) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
const COLUMNS = [
  { title: "instance", field: "instance", order: "place" },
  { title: "best known", field: "value", format: fixed(2) },
  { title: "lead, %", field: "lead", format: fixed(3) },
  { title: "source", field: "source" },
  { title: "optimal", field: "optimal", format: (proved) => (proved ? "proved" : "") },
  { title: "upper bound", field: "upper_bound", format: fixed(2) },
  { title: "ours", field: "ours", format: fixed(2) },
  { title: "published", field: "published", format: (value) => value.toLocaleString("en") },
  { title: "published by", field: "published_source" },
];
const FILTERS = {
  all: () => true,
  optimal: (entry) => entry.optimal,
  bounded: (entry) => entry.upper_bound !== null,
  above: (entry) => entry.lead > 0,
  level: (entry) => entry.lead === 0,
  below: (entry) => entry.lead < 0,
};
// The address holds the view, so that Back, Forward, a reload and a bookmark all restore it.
const USUAL = { search: "", filter: "all", order: "place", direction: "1", page: "0" };
let view, found, isTyping = false;

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function restore() {
  view = { ...USUAL, ...Object.fromEntries(new URLSearchParams(location.search)) };
  if (!Object.hasOwn(FILTERS, view.filter)) view.filter = USUAL.filter;
  byId("search").value = view.search;
  isTyping = false;
  show();
}

// The keystrokes of one search make one step in the history.
function change(changes, typed = false) {
  view = { ...view, page: 0, ...changes };
  show();
  const address = new URL(location.href.split("#")[0]);
  address.search = new URLSearchParams(Object.entries(view).filter(([key, value]) => String(value) !== USUAL[key]));
  history[typed && isTyping ? "replaceState" : "pushState"](null, "", address);
  isTyping = typed;
}

// Blanks come last in either direction. A name of the 2019 competitions, such as a280-n1395, puts its instance first.
function show() {
  // The browser resets the form on coming back from another page, at a moment of its own. So its defaults are the view.
  byId("filter").value = view.filter;
  byId("search").defaultValue = view.search;
  for (const option of byId("filter").options) option.defaultSelected = option.value === view.filter;
  const brief = termsOf(view.search).join("_"), named = data.competition.find((name) => name.split("_", 2).join("_") === brief);
  const key = (entry) => (view.order === "place" && entry.instance === named ? -1 : entry[view.order]);
  found = find(view.search).filter(FILTERS[view.filter]).sort((one, other) => {
    const [a, b] = [key(one), key(other)];
    return (a === null) - (b === null) || view.direction * ((a > b) - (a < b)) || one.place - other.place;
  });
  for (const { cell, field, order = field } of COLUMNS) {
    cell.ariaSort = order !== view.order ? null : view.direction > 0 ? "ascending" : "descending";
  }
  view.page = Math.max(0, Math.min(Math.ceil(found.length / PAGE_SIZE) - 1, parseInt(view.page) || 0));
  drawTable();
  drawMap();
}

function toggleCommand(row, entry) {
  if (row.nextSibling?.className === "command") return row.nextSibling.remove();
  const cell = add(add(row.parentNode, "tr", "", "command"), "td");
  row.after(cell.parentNode);
  cell.colSpan = COLUMNS.length;
  const words = add(cell, "div", entry.ours === null ? "We have no solution." : "Get our solution with ");
  if (entry.ours !== null) add(words, "code", `ttpkit best ${entry.instance} --output best.sol`);
}

function drawTable() {
  const first = view.page * PAGE_SIZE, shown = found.slice(first, first + PAGE_SIZE);
  const body = byId("values").tBodies[0];
  body.replaceChildren();
  for (const entry of shown) {
    const row = add(body, "tr");
    const name = add(add(row, "td"), "button");
    for (const part of entry.instance.split(/(?<=_)/)) name.append(part, document.createElement("wbr"));
    name.onclick = () => toggleCommand(row, entry);
    for (const { field, format = String } of COLUMNS.slice(1)) {
      add(row, "td", entry[field] === null ? "" : format(entry[field]), typeof entry[field] === "number" ? "number" : "");
    }
  }
  const span = `${first + 1} to ${first + shown.length} of ${found.length.toLocaleString("en")}`;
  byId("count").textContent = shown.length ? span : "No instance matches.";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE_SIZE >= found.length;
}

const MAP = { left: 58, top: 28, row: 11 };
const cellWidth = () => (byId("map").clientWidth - MAP.left) / ROW_LENGTH;
const shade = (lead) =>
  lead === null ? data.scale.none : data.scale.shades[data.scale.steps.filter((step) => lead >= step).length];

function drawMap() {
  const canvas = byId("map"), pen = canvas.getContext("2d"), height = MAP.top + MAP.row * data.bases.length;
  canvas.style.height = `${height}px`;
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  const chosen = new Set(found), width = cellWidth();
  const edge = (column) => Math.round(MAP.left + column * width);
  for (const entry of entries) {
    const column = entry.place % ROW_LENGTH, gap = (column + 1) % data.capacities === 0;
    pen.globalAlpha = chosen.has(entry) ? 1 : 0.2;
    pen.fillStyle = shade(entry.lead);
    pen.fillRect(edge(column), MAP.top + MAP.row * Math.floor(entry.place / ROW_LENGTH), edge(column + 1) - edge(column) - gap, MAP.row);
  }
  Object.assign(pen, { globalAlpha: 1, fillStyle: "#222", font: "10px system-ui, sans-serif", textAlign: "right" });
  data.bases.forEach((base, k) => pen.fillText(base, MAP.left - 4, MAP.top + MAP.row * (k + 1) - 2));
  pen.textAlign = "center";
  GROUPS.forEach((words, k) => words.forEach((word, line) => pen.fillText(word, edge((k + 0.5) * data.capacities), 11 * (line + 1))));
}

function entryAt({ offsetX, offsetY }) {
  const column = Math.floor((offsetX - MAP.left) / cellWidth()), row = Math.floor((offsetY - MAP.top) / MAP.row);
  return column >= 0 && column < ROW_LENGTH ? entries[row * ROW_LENGTH + column] : undefined;
}

const described = (entry) => `${entry.instance}: ${entry.lead === null ? "no run" : `${fixed(2)(entry.lead)}%`}`;

function pick(entry) {
  byId("closer").close();
  change({ search: (byId("search").value = entry.instance), filter: "all" });
  byId("choices").scrollIntoView();
}

// A cell is smaller than a finger, so show its group of columns as buttons, with two rows on either side.
function enlarge(touched) {
  const row = Math.floor(touched.place / ROW_LENGTH), column = (touched.place % ROW_LENGTH) - touched.capacity + 1;
  const top = Math.max(0, Math.min(row - 2, data.bases.length - 5)), cells = byId("closer-cells");
  byId("closer-title").textContent = `${touched.perCity} per city, ${touched.kind}: pick a capacity`;
  cells.replaceChildren();
  data.bases.slice(top, top + 5).forEach((base, k) => {
    add(cells, "span", base);
    const first = (top + k) * ROW_LENGTH + column;
    for (const entry of entries.slice(first, first + data.capacities)) {
      const button = add(cells, "button");
      Object.assign(button, { title: described(entry), autofocus: entry === touched, onclick: () => pick(entry) });
      button.style.background = shade(entry.lead);
      add(button, "span", entry.capacity);
    }
  });
  byId("closer").showModal();
}

function drawLegend() {
  const steps = data.scale.steps.map((step) => Math.round(10 * step) / 10);
  data.scale.shades.forEach((colour, k) => {
    const [low, high] = [steps[k - 1], steps[k]];
    const words = low === undefined ? `below ${high}%` : high === undefined ? `over ${low}%` : low === high ? "level" : `${low} to ${high}%`;
    add(add(byId("legend"), "span", `${words} `), "i").style.background = colour;
  });
}

for (const column of COLUMNS) {
  const order = column.order ?? column.field;
  column.cell = add(byId("values").tHead.rows[0], "th");
  add(column.cell, "button", column.title).onclick = () => change({ order, direction: view.order === order ? -view.direction : 1 });
}
let pointer;
byId("search").oninput = (event) => change({ search: event.target.value }, true);
byId("search").onchange = () => (isTyping = false);
byId("filter").oninput = (event) => change({ filter: event.target.value });
byId("choices").onsubmit = (event) => event.preventDefault();
byId("previous").onclick = () => change({ page: view.page - 1 });
byId("next").onclick = () => change({ page: view.page + 1 });
byId("map").onpointerdown = (event) => (pointer = event.pointerType);
byId("map").onmousemove = (event) => (byId("map").title = entryAt(event) ? described(entryAt(event)) : "");
byId("map").onclick = (event) => {
  const entry = entryAt(event);
  if (entry) (pointer === "mouse" && cellWidth() >= 5 ? pick : enlarge)(entry);
};
byId("closer").onclick = (event) => event.target === byId("closer") && byId("closer").close();
addEventListener("resize", drawMap);
addEventListener("popstate", restore);
addEventListener("pageshow", restore);
drawLegend();
restore();
