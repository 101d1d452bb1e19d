"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const PAGE_SIZE = 25;
const GROUPS = data.perCity.flatMap((count) => Object.keys(data.kinds).map((kind) => [count, kind]));
const ROW_LENGTH = GROUPS.length * data.capacities;

const entries = data.rows.map((row, place) => {
  const entry = Object.fromEntries(data.fields.map((field, k) => [field, row[k]]));
  const [, kind] = GROUPS[Math.floor((place % ROW_LENGTH) / data.capacities)];
  const words = [entry.instance, kind, entry.source, entry.published_source].join(" ");
  return { ...entry, place, words: words.toLowerCase().split(/[\s_]+/) };
});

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
const view = { order: "place", direction: 1, page: 0, found: entries };

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

// A term that is a whole word of any entry must match a whole word: "n279" is not to find n2790.
function search() {
  const terms = byId("search").value.toLowerCase().replace(/\.ttp\b/g, "").split(/[\s_]+/).filter(Boolean);
  const tests = terms.map((typed) => {
    const term = /^\d$/.test(typed) ? `0${typed}` : typed;
    const whole = (entry) => entry.words.includes(term);
    return entries.some(whole) ? whole : (entry) => entry.words.some((word) => word.includes(term));
  });
  view.found = entries.filter(FILTERS[byId("filter").value]).filter((entry) => tests.every((test) => test(entry)));
  sort();
  drawMap();
}

// Blanks come last in either direction.
function sort() {
  view.found.sort((one, other) => {
    const [a, b] = [one[view.order], other[view.order]];
    return (a === null) - (b === null) || view.direction * ((a > b) - (a < b)) || one.place - other.place;
  });
  for (const { cell, field, order = field } of COLUMNS) {
    cell.ariaSort = order !== view.order ? null : view.direction > 0 ? "ascending" : "descending";
  }
  turnTo(0);
}

function toggleReplay(row, entry) {
  if (row.nextSibling?.className === "replay") return row.nextSibling.remove();
  const cell = add(add(row.parentNode, "tr", "", "replay"), "td");
  row.after(cell.parentNode);
  cell.colSpan = COLUMNS.length;
  const words = add(cell, "div", entry.replay ? `Our value replays at the commit ${entry.commit} with ` : "We have no run.");
  add(words, "code", entry.replay ?? "");
}

function turnTo(page) {
  view.page = page;
  const first = page * PAGE_SIZE, shown = view.found.slice(first, first + PAGE_SIZE);
  const body = byId("values").tBodies[0];
  body.replaceChildren();
  for (const entry of shown) {
    const row = add(body, "tr");
    const name = add(add(row, "td"), "button");
    for (const part of entry.instance.split(/(?<=_)/)) name.append(part, document.createElement("wbr"));
    name.onclick = () => toggleReplay(row, entry);
    for (const { field, format = String } of COLUMNS.slice(1)) {
      add(row, "td", entry[field] === null ? "" : format(entry[field]), typeof entry[field] === "number" ? "number" : "");
    }
  }
  const span = `${first + 1} to ${first + shown.length} of ${view.found.length.toLocaleString("en")}`;
  byId("count").textContent = shown.length ? span : "No instance matches.";
  byId("previous").disabled = page === 0;
  byId("next").disabled = first + PAGE_SIZE >= view.found.length;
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
  const found = new Set(view.found), width = cellWidth();
  const edge = (column) => Math.round(MAP.left + column * width);
  for (const entry of entries) {
    const column = entry.place % ROW_LENGTH, gap = (column + 1) % data.capacities === 0;
    pen.globalAlpha = found.has(entry) ? 1 : 0.2;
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
  add(column.cell, "button", column.title).onclick = () => {
    Object.assign(view, { direction: view.order === order ? -view.direction : 1, order });
    sort();
  };
}
byId("choices").oninput = search;
byId("choices").onsubmit = (event) => event.preventDefault();
byId("previous").onclick = () => turnTo(view.page - 1);
byId("next").onclick = () => turnTo(view.page + 1);
byId("map").onmousemove = (event) => {
  const entry = entryAt(event);
  byId("map").title = entry ? `${entry.instance}: ${entry.lead === null ? "no run" : `${fixed(2)(entry.lead)}%`}` : "";
};
byId("map").onclick = (event) => {
  const entry = entryAt(event);
  if (!entry) return;
  byId("search").value = entry.instance;
  byId("filter").value = "all";
  search();
  byId("choices").scrollIntoView();
};
addEventListener("resize", drawMap);
drawLegend();
search();
